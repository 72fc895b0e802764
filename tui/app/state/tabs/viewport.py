"""Which cells are on screen, and where."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine import Grid

Kind = Literal["spacious", "numbers", "colours", "pixels"]

# The positions of B, and its letters.
HEADER_LINES = 2
# A's letter between two spaces, with no position.
BARE_GUTTER = 3


class Zoom(NamedTuple):
    """Every `down`-th row and `across`-th column is drawn."""

    kind: Kind
    down: int = 1
    across: int = 1

    @property
    def has_numbers(self) -> bool:
        return self.kind in ("spacious", "numbers")

    @property
    def is_sampled(self) -> bool:
        return self.down > 1 or self.across > 1

    def cell_size(self, digits: int) -> tuple[int, float]:
        """In characters and in lines."""
        sizes = {"spacious": (digits + 4, 2.0), "numbers": (digits + 3, 1.0), "colours": (2, 1.0), "pixels": (1, 0.5)}
        return sizes[self.kind]


@dataclass(frozen=True)
class Viewport:
    """`digits` is the length of the longest number. `gutter` and `header` are the left and the top edge."""

    zoom: Zoom
    rows: range
    columns: range
    cell_width: int
    cell_height: float
    gutter: int
    digits: int
    header: int = HEADER_LINES

    @property
    def arrow_room(self) -> int:
        """How many arrows can follow the longest number, in a cell of one line."""
        return min(self.cell_width - self.digits - 1, 2)

    @property
    def is_roomy(self) -> bool:
        return self.arrow_room == 2 and self.gutter > BARE_GUTTER

    @property
    def width(self) -> int:
        """A table that has given up its positions also does without the space after its last column."""
        return self.gutter + len(self.columns) * self.cell_width - (self.gutter == BARE_GUTTER)

    @property
    def cell_lines(self) -> int:
        return int(len(self.rows) * self.cell_height)

    @property
    def height(self) -> int:
        return self.header + self.cell_lines

    def is_whole(self, grid: Grid) -> bool:
        return len(self.rows) * self.zoom.down > grid.m and len(self.columns) * self.zoom.across > grid.n

    def place_of(self, cell: tuple[int, int]) -> tuple[int, int]:
        """The row and column drawn for a cell; out of range if it is off screen."""
        i, j = cell
        return (i - self.rows.start) // self.zoom.down, (j - self.columns.start) // self.zoom.across

    def cell_at(self, x: int, y: int) -> tuple[int, int] | None:
        row, column = int((y - self.header) // self.cell_height), (x - self.gutter) // self.cell_width
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.columns)
        return (self.rows[row], self.columns[column]) if inside else None


def gutter_of(grid: Grid) -> int:
    return len(str(grid.a.record.highest_position)) + 4


def zooms(grid: Grid, width: int, height: int) -> list[Zoom]:
    """From the closest to the first that shows the whole table."""
    width, height = max(width - gutter_of(grid), 1), max(height - HEADER_LINES, 1)
    levels = [Zoom("spacious"), Zoom("numbers"), Zoom("colours")]
    if grid.m >= height or 2 * (grid.n + 1) > width:
        down, across = grid.m // (2 * height) + 1, grid.n // width + 1
        steps = (2**power for power in range((max(down, across) - 1).bit_length() + 1))
        levels += [Zoom("pixels", min(step, down), min(step, across)) for step in steps]
    return levels


def whole_views(grid: Grid, digits: int) -> Iterator[Viewport]:
    """Every way to show all of a table's numbers, from the roomiest to the narrowest, which has no arrows."""
    rows, columns, gutter = range(grid.m + 1), range(grid.n + 1), gutter_of(grid)
    for spare in (6, 5, 4):
        yield Viewport(Zoom("spacious"), rows, columns, digits + spare, 2, gutter, digits)
    for spare in (4, 3, 2, 1):
        for edge in (gutter, BARE_GUTTER) if spare < 4 else (gutter,):
            yield Viewport(Zoom("numbers"), rows, columns, digits + spare, 1, edge, digits)


def framed(
    grid: Grid, zoom: Zoom, digits: int, size: tuple[int, int], cursor: tuple[int, int], before: Viewport | None
) -> Viewport:
    """A view that holds the cursor. It stays where it was `before` if it can."""
    gutter, (cell_width, cell_height) = gutter_of(grid), zoom.cell_size(digits)
    (width, height), (i, j) = size, cursor
    count_down, count_across = int((height - HEADER_LINES) / cell_height), (width - gutter - 1) // cell_width
    if not zoom.has_numbers:  # only numbers need the spare column
        count_across = (width - gutter) // cell_width
    top, left = (before.rows.start, before.columns.start) if before and before.zoom == zoom else (None, None)
    rows = _window(top, max(count_down, 1), zoom.down, i, grid.m)
    columns = _window(left, max(count_across, 1), zoom.across, j, grid.n)
    return Viewport(zoom, rows, columns, cell_width, cell_height, gutter, digits)


def _window(first: int | None, count: int, step: int, cursor: int, last: int) -> range:
    """It moves by half a screen at a time: most keys then repaint a few lines, not all."""
    start, cursor = None if first is None else first // step, cursor // step
    if start is None or not start < cursor < start + count:
        start = cursor - count // 2
    start = max(0, min(start, last // step + 1 - count))
    return range(start * step, min((start + count) * step, last + 1), step)
