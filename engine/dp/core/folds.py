"""An intron, shown as its two ends around its length: GTAAG..269..TTCAG."""

_END = 5


def hidden_columns(start: int, stop: int) -> slice:
    """Of the intron from column `start` up to `stop`. The label takes the place of the columns before them."""
    return slice(start + _END + len(_label(stop - start)), stop - _END)


def folded(other: str, gene: str, introns: list[tuple[int, int]]) -> tuple[str, str]:
    """The rows with each intron's label written into the gene's, and the other left blank beside it.

    An intron is its place in the rows, which may lie before their start, and its length.
    """
    for place, length in introns:
        other = _overwritten(other, place, " " * length)
        gene = _overwritten(gene, place + _END, _label(length))
    return other, gene


def _label(length: int) -> str:
    return f"..{length}.."


def _overwritten(row: str, place: int, text: str) -> str:
    text, place = text[max(-place, 0) :], max(place, 0)
    return (row[:place] + text + row[place + len(text) :])[: len(row)]
