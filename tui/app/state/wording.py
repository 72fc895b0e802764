"""A result in a few words."""

from collections.abc import Sequence
from itertools import takewhile

from engine import Alignment, Difference, Grid, Settings
from engine.pairwise.alignment import Column
from engine.scoring.numbers import format_number
from engine.writing.phrases import fraction


def signed(number: float) -> str:
    """The number with its sign, also a plus."""
    return f"{'-' if number < 0 else '+'}{format_number(abs(number))}"


def cut_short(text: str, length: int) -> str:
    """The text in at most so many characters."""
    return text if len(text) <= length else text[: length - 1] + "…"


def measure(settings: Settings) -> str:
    return "distance" if settings.scoring.distance else "score"


def measure_words(alignment: Alignment) -> str:
    """Such as "score 282"."""
    return f"{'distance' if alignment.scoring.distance else 'score'} {format_number(alignment.score)}"


def band_doubt(settings: Settings) -> str:
    return f"not proven: {settings.doubt}" if settings.band == "seeds" else settings.doubt


def identity(alignment: Alignment) -> str:
    return fraction(alignment.identities, alignment.length)


def span(alignment: Alignment, side: str) -> str:
    start, end = (alignment.a_start, alignment.a_end) if side == "a" else (alignment.b_start, alignment.b_end)
    rows, columns = alignment.cells
    indices = rows if side == "a" else columns
    if indices[-1] <= indices[0]:
        return "none"
    return f"{start}-{end} (-)" if side == "a" and alignment.strand == "-" else f"{start}-{end}"


def cell_name(grid: Grid, i: int, j: int) -> str:
    """As the edges number it and `g` takes it: by position in the records, and 0 before the first letter."""
    return f"({grid.a.position(i) if i else 0}, {grid.b.position(j) if j else 0})"


def coverage(alignment: Alignment) -> tuple[str, str]:
    """How much of A and of B lies between the first pair and the last. Only all of it is 100%."""
    if not alignment.length:
        return "0%", "0%"
    is_pair = alignment.kinds < Column.A_ONLY
    first, stop = int(is_pair.argmax()), len(is_pair) - int(is_pair[::-1].argmax())
    a, b = (
        percent(int(cells[stop] - cells[first]) if is_pair.any() else 0, len(axis))
        for cells, axis in zip(alignment.cells, (alignment.a, alignment.b), strict=True)
    )
    return a, b


def spans(alignment: Alignment) -> list[str]:
    """For a row of a list: the positions in A and in B, each with the share that is aligned."""
    return [f"{share:>4} {span(alignment, side)}" for side, share in zip("ab", coverage(alignment), strict=True)]


def percent(part: int, whole: int) -> str:
    share = 100 * part / whole if whole else 0
    return "<1%" if 0 < share < 1 else f"{min(round(share), 99) if part < whole else round(share)}%"


def quality_words(change: Difference) -> str:
    quality = "" if change.quality is None else f"Q{change.quality}"
    return quality if change.confident else f"{quality} doubtful"


def effect_words(change: Difference) -> str:
    return ", ".join(map(str, change.effects or change.features))


def change_words(change: Difference) -> str:
    """Such as "757 C>T, KanR P100L, Q55"."""
    return ", ".join(filter(None, [change.words, effect_words(change), quality_words(change).strip()]))


def told_apart(names: Sequence[str], kept: int = 0) -> list[str]:
    """Without the words that all start with, but for the last `kept` of those. Each name keeps a word."""
    words = [name.split(" ") for name in names]
    shared = takewhile(lambda each: len(set(each)) == 1, zip(*(each[:-1] for each in words), strict=False))
    first = max(len(list(shared)) - kept, 0)
    return [" ".join(each[first:]) for each in words]
