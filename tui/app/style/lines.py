"""A line is a list of (text, role). Text is never markup, and `Look` turns roles into styles."""

import textwrap
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, set_cell_size

from engine.base.text import printable, shortened_apart

Span = tuple[str, str]
Line = list[Span]
BARS = "▁▂▃▄▅▆▇█"


def width_of(line: Line) -> int:
    return cell_len("".join([text for text, _ in line]))


def fitted(line: Line, width: int, role: str = "") -> Line:
    """The line cut or padded to exactly `width` cells."""
    kept: Line = []
    for text, own_role in line:
        size = cell_len(text)
        if size > width:
            return [*kept, (set_cell_size(text, max(width, 0)), own_role)]
        kept.append((text, own_role))
        width -= size
    return [*kept, (" " * width, role)]


def spread(left: Line, right: Line, width: int, fill: Span = (" ", "")) -> Line:
    """`left` and `right` at either end. Without room for both, `right` is dropped."""
    if width_of(left) + width_of(right) > width:
        right = []
    sign, role = fill
    return [*left, (sign * (width - width_of(left) - width_of(right)), role), *right]


def rule(left: Line, right: Line, width: int, active: bool = False) -> Line:
    """A pane's top edge, with its title. The pane that has the keys gets a heavy one."""
    stroke = ("━", "accent") if active else ("─", "faint")
    left = [stroke, (" ", ""), *left, (" ", "")] if left else []
    return spread(left, [(" ", ""), *right, (" ", ""), stroke] if right else [], width, stroke)


def joined(parts: Iterable[Line], width: int, separator: Span = ("  ", "")) -> Line:
    """As many of the parts as fit."""
    line: Line = []
    for part in filter(None, parts):
        longer = [*line, separator, *part] if line else part
        if width_of(longer) <= width or not line:
            line = longer
    return line


def paragraph(text: str, width: int, role: str = "", indent: int = 1) -> list[Line]:
    lines = textwrap.wrap(printable(text), max(width - indent - 1, 1), break_on_hyphens=False)
    return [[(" " * indent, ""), (line, role)] for line in lines]


def faded(lines: list[Line]) -> list[Line]:
    """As a result is drawn once it is out of date."""
    return [[(text, "stale") for text, _ in line] for line in lines]


def clipped(text: str, width: int) -> str:
    """A user's text made harmless, and at most `width` cells long."""
    text = printable(text[: 2 * width + 2])
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 1, 0)) + "…"


def clipped_apart(names: Sequence[str], width: int) -> list[str]:
    """Like `clipped` for each name, but those that differ still do."""
    for length in range(width, 0, -1):  # a wide character takes two cells
        short = shortened_apart(names, length, "…")
        if all(cell_len(name) <= width for name in short):
            return short
    return [clipped(name, width) for name in names]


def tails_apart(names: Sequence[str], width: int) -> list[str]:
    """Like `clipped_apart`, but it keeps the ends, where the names of one clone's reads differ."""
    tails = [name[::-1] for name in clipped_apart([printable(name)[::-1] for name in names], width)]
    # Backwards, a number that tells two apart would be misread.
    return clipped_apart(names, width) if any("#" in name for name in tails) else tails


def padded(text: str, width: int) -> str:
    return set_cell_size(clipped(text, width), width)


def one_cell_each(letters: str) -> str:
    """Letters that keep their columns: one that is wide, or has no width, shows as a question mark."""
    if letters.isascii() and letters.isprintable():
        return letters
    return "".join(letter if letter.isprintable() and cell_len(letter) == 1 else "?" for letter in letters)


def round_number(number: int) -> str:
    """As short as it can be written exactly: 500k, 1.5M."""
    for unit, size in (("M", 10**6), ("k", 10**3)):
        if number >= size and number * 100 % size == 0 and number >= 10_000:
            return f"{number / size:g}{unit}"
    return str(number)


def ruler(labels: Iterable[tuple[int, str]], width: int) -> str:
    """Labels that start at the given offsets, less those that would touch or stick out."""
    text = ""
    for offset, label in labels:
        first_free = len(text) + 1 if text else 0
        if offset >= first_free and offset + len(label) <= width:
            text = text.ljust(offset) + label
    return text
