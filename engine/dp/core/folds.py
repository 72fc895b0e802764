"""An intron, shown as its two ends around its length: GTAAG..269..TTCAG."""

_END = 5


def hidden_columns(start: int, stop: int) -> slice:
    """Of the intron from column `start` up to `stop`. The label takes the place of the columns before them."""
    return slice(start + _END + len(_label(stop - start)), stop - _END)


def folded(a: str, b: str, first_column: int, introns: list[list[int]]) -> tuple[str, str]:
    """Rows that start at `first_column`, with each intron's label written into B and A left blank over it."""
    for start, stop in introns:
        a = _overwritten(a, start - first_column, " " * (stop - start))
        b = _overwritten(b, start + _END - first_column, _label(stop - start))
    return a, b


def _label(length: int) -> str:
    return f"..{length}.."


def _overwritten(row: str, place: int, text: str) -> str:
    text, place = text[max(-place, 0) :], max(place, 0)
    return (row[:place] + text + row[place + len(text) :])[: len(row)]
