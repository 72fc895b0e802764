"""Regions of the table: rectangles, bands and corridors. Rows i follow A, and columns j follow B."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Rect(NamedTuple):
    """Cells from (top, left) to (bottom, right), both included. Its first row and column are its given borders."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def width(self) -> int:
        return self.right - self.left


class Band(NamedTuple):
    """The cells of an m by n table with |i*n - j*m| <= width * max(m, n)."""

    width: int
    m: int
    n: int

    @property
    def reach(self) -> int:
        """The most that |i*n - j*m| may be."""
        return min(self.width * max(self.m, self.n), self.m * self.n)

    @property
    def covers_table(self) -> bool:
        return self.width >= min(self.m, self.n)

    def holds(self, i: int, j: int) -> bool:
        return abs(i * self.n - j * self.m) <= self.reach

    def columns(self, i: int) -> tuple[int, int]:
        """The first and last column inside, in row i."""
        if self.covers_table:
            return 0, self.n
        return max(0, -((self.reach - i * self.n) // self.m)), min(self.n, (self.reach + i * self.n) // self.m)

    def rows(self, j: int) -> tuple[int, int]:
        """The first and last row inside, in column j."""
        return Band(self.width, self.n, self.m).columns(j)

    def mask(self, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> NDArray[np.bool_]:
        inside: NDArray[np.bool_] = np.abs(rows[:, None] * self.n - columns * self.m) <= self.reach
        return inside

    def mirrored(self) -> "Band":
        """As seen from the table's last cell."""
        return self

    @property
    def usual_height(self) -> int:
        """About how many rows of a column are inside."""
        return 2 * self.reach // self.n

    def column_spans(self, top: int, bottom: int) -> NDArray[np.int64]:
        """`columns` of these rows, as [first or last, row]. They may reach past the table."""
        centres = np.arange(top, bottom + 1) * self.n
        return np.array([-((self.reach - centres) // self.m), (self.reach + centres) // self.m])

    def row_spans(self, left: int, right: int) -> NDArray[np.int64]:
        """Likewise `rows` of these columns."""
        return Band(self.width, self.n, self.m).column_spans(left, right)

    def cells_in(self, rect: Rect) -> int:
        across = min(rect.width, 2 * self.reach // self.m + 1)
        down = min(rect.height, 2 * self.reach // self.n + 1)
        return min(rect.height * across, rect.width * down)


@dataclass(frozen=True, eq=False)
class Corridor:
    """A region of an m by n table that only ever moves right as it goes down. It answers what a `Band` answers.

    Strip s starts at row `tops[s]`, and holds the columns `first[s]` to `last[s]`. It shares a column with the next.
    The corridor must begin in a cell on the table's edge where an alignment may start, and stop in one where it may
    end. Strips above its beginning hold 0 to -1, and those below its end n + 1 to n.
    """

    m: int
    n: int
    tops: NDArray[np.int64]
    first: NDArray[np.int64]
    last: NDArray[np.int64]

    def __post_init__(self) -> None:
        if self.tops[0] != 0 or (self._heights < 1).any():
            raise ValueError("a corridor's strips must start at row 0, and go down within the table")
        if (np.diff(self.first) < 0).any() or (np.diff(self.last) < 0).any():
            raise ValueError("a corridor may not move left")
        is_used = (self.last >= 0) & (self.first <= self.n)
        first, last = self.first[is_used], self.last[is_used]
        if not len(first) or (first > last).any() or (first[1:] > last[:-1]).any():
            raise ValueError("each strip of a corridor must share a column with the next")
        if self.first[0] < 0 or self.last[-1] > self.n:
            raise ValueError("a corridor's columns must lie within the table")
        if (not is_used[0] and first[0] > 0) or (not is_used[-1] and last[-1] < self.n):
            raise ValueError("a corridor must reach the table's edge at both ends")

    @property
    def covers_table(self) -> bool:
        return bool(self.first[-1] == 0 and self.last[0] == self.n)

    def holds(self, i: int, j: int) -> bool:
        first, last = self.columns(i)
        return first <= j <= last

    def columns(self, i: int) -> tuple[int, int]:
        strip = self.tops.searchsorted(i, "right") - 1
        return self.first.item(strip), self.last.item(strip)

    def rows(self, j: int) -> tuple[int, int]:
        edges = self._edges
        return edges.item(self.last.searchsorted(j)), edges.item(self.first.searchsorted(j, "right")) - 1

    def mask(self, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> NDArray[np.bool_]:
        strips = self.tops.searchsorted(rows, "right")[:, None] - 1
        return (self.first[strips] <= columns) & (columns <= self.last[strips])

    def mirrored(self) -> "Corridor":
        tops = self.m + 1 - self._edges[:0:-1]
        return Corridor(self.m, self.n, tops, self.n - self.last[::-1], self.n - self.first[::-1])

    @cached_property
    def usual_height(self) -> int:
        return int(np.median(self.last - self.first))

    def column_spans(self, top: int, bottom: int) -> NDArray[np.int64]:
        strips = self.tops.searchsorted(np.arange(top, bottom + 1), "right") - 1
        return np.array([self.first[strips], self.last[strips]])

    def row_spans(self, left: int, right: int) -> NDArray[np.int64]:
        spans = np.empty((2, right - left + 1), np.int64)
        spans[0] = self._edges_after(self.last, left - 1, right - 1)
        spans[1] = self._edges_after(self.first, left, right) - 1
        return spans

    def cells_in(self, rect: Rect) -> int:
        start, stop = self.tops.searchsorted((rect.top + 1, rect.bottom), "right").tolist()
        heights = np.diff(self._edges[start - 1 : stop + 1].clip(rect.top + 1, rect.bottom + 1))
        first, last = self.first[start - 1 : stop], self.last[start - 1 : stop]
        return int(heights @ np.maximum(np.minimum(last, rect.right) - np.maximum(first - 1, rect.left), 0))

    @cached_property
    def _edges(self) -> NDArray[np.int64]:
        return np.append(self.tops, self.m + 1)

    @property
    def _heights(self) -> NDArray[np.int64]:
        return np.diff(self._edges)

    def _edges_after(self, side: NDArray[np.int64], left: int, right: int) -> NDArray[np.int64]:
        """For each of these columns, the top of the first strip whose `side` lies right of it."""
        start, stop = side.searchsorted((left, right), "right").tolist()
        changes = np.empty(stop - start + 2, np.int64)
        changes[0], changes[1:-1], changes[-1] = left, side[start:stop], right + 1
        return self._edges[start : stop + 1].repeat(changes[1:] - changes[:-1])


# The cells to which a fill is confined.
Region = Band | Corridor


def cells_inside(rect: Rect, band: Region | None) -> int:
    """About how many cells of `rect` must be filled."""
    return rect.height * rect.width if not band or band.covers_table else band.cells_in(rect)


def columns_inside(rect: Rect, band: Region | None) -> NDArray[np.int64]:
    """For each row below the top border: the first column to fill and one past the last, counted from `rect.left`."""
    spans = np.empty((rect.height, 2), np.int64)
    if not band or band.covers_table:
        spans[:] = 1, rect.width + 1
        return spans
    first, last = band.column_spans(rect.top + 1, rect.bottom)
    spans[:, 0], spans[:, 1] = first, last + 1
    return np.minimum(np.maximum(spans - rect.left, 1), rect.width + 1)
