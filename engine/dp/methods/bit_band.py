"""A band of the table in which a set of cells is one Python integer, so that one operation moves them all.

Each diagonal is a run of m + 1 bits, one for each row, and the lowest diagonal comes first.
"""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import Problem

Cells = int
# In a table of pair costs, where there is no pair.
_NO_PAIR = 255


class BitBand:
    """The diagonals between the table's first and last cell, and `margin` more on each side."""

    def __init__(self, m: int, n: int, margin: int) -> None:
        self.m, self.n = m, n
        self.low, self.high = max(min(0, n - m) - margin, -m), min(max(0, n - m) + margin, n)
        self.size = (self.high - self.low + 1) * (m + 1)
        # Some lie outside the table. No step leads from them to its last cell.
        self.all: Cells = (1 << self.size) - 1
        self.top_row = _evenly_spaced(self.high - self.low + 1, m + 1)
        self.below_top = self.all ^ self.top_row

    def bit(self, i: int, j: int) -> int:
        return (j - i - self.low) * (self.m + 1) + i

    def cell(self, bit: int) -> tuple[int, int]:
        diagonal, i = divmod(bit, self.m + 1)
        return i, i + diagonal + self.low

    def column(self, j: int) -> Cells:
        first, last = max(0, j - self.high), min(self.m, j - self.low)
        return _evenly_spaced(last - first + 1, self.m) << self.bit(last, j)

    def after(self, cells: Cells) -> Cells:
        """The cells below these, and those to their right."""
        return (cells >> self.m & self.below_top) | (cells << self.m + 1 & self.all)

    def before(self, cells: Cells) -> Cells:
        """The cells above these, and those to their left."""
        return (cells & self.below_top) << self.m | cells >> self.m + 1

    def first_in_row_order(self, cells: Cells) -> int:
        """The bit of that cell."""
        row = self.top_row
        while not (found := cells & row):
            row <<= 1
        return (found & -found).bit_length() - 1

    def by_next_pair(self, problem: Problem, table: NDArray[np.uint8], count: int) -> list[Cells]:
        """For each number below `count`, the cells whose next two letters have that entry in `table`."""
        m, n, diagonals = self.m, self.n, self.high - self.low + 1
        width = m + diagonals
        profile = np.full((len(table) + 1, width), _NO_PAIR, np.uint8)
        profile[:-1, -self.low : n - self.low] = table.take(problem.b, axis=1)
        rows = profile.take(np.concatenate((problem.a, (-1,))), axis=0)
        entries = np.ndarray((diagonals, m + 1), np.uint8, rows, 0, (1, width + 1)).ravel()
        return [int.from_bytes(np.packbits(entries == each, None, "little").data, "little") for each in range(count)]


def _evenly_spaced(count: int, stride: int) -> Cells:
    cells, made = 1, 1
    while made < count:
        cells, made = cells | cells << made * stride, 2 * made
    return cells >> (made - count) * stride
