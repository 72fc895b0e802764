"""The orders in which a table can be filled by hand, for stepping through one."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

Order = Literal["row", "column", "anti-diagonal"]
ORDERS: tuple[Order, ...] = ("row", "column", "anti-diagonal")

_Index = TypeVar("_Index", int, NDArray[np.int64])


@dataclass(frozen=True)
class FillOrder:
    """Numbers the cells of an m by n table from 0. A suffix table is filled `backwards`, from (m, n)."""

    m: int
    n: int
    order: Order = "row"
    backwards: bool = False

    def __len__(self) -> int:
        return (self.m + 1) * (self.n + 1)

    def cell(self, step: int) -> tuple[int, int]:
        if self.order == "row":
            i, j = divmod(step, self.n + 1)
        elif self.order == "column":
            j, i = divmod(step, self.m + 1)
        else:
            diagonal = bisect_right(range(self.m + self.n + 1), step, key=self._before_diagonal) - 1
            i = max(0, diagonal - self.n) + step - self._before_diagonal(diagonal)
            j = diagonal - i
        return (self.m - i, self.n - j) if self.backwards else (i, j)

    def steps(self, rows: range, columns: range) -> NDArray[np.int64]:
        """The step at which each of these cells is filled."""
        i, j = np.array(rows)[:, None], np.array(columns)[None, :]
        if self.backwards:
            i, j = self.m - i, self.n - j
        if self.order == "row":
            return i * (self.n + 1) + j
        if self.order == "column":
            return j * (self.m + 1) + i
        return self._before_diagonal(i + j) + np.minimum(i, self.n - j)

    def _before_diagonal(self, diagonal: _Index) -> _Index:
        """The cells with i + j below `diagonal`: a triangle, less its corners that stick out of the table."""
        return _triangle(diagonal) - _triangle(diagonal - self.m - 1) - _triangle(diagonal - self.n - 1)


def _triangle(side: _Index) -> _Index:
    """1 + 2 + ... + side, which is 0 for a negative side."""
    side = (side + abs(side)) // 2  # max(side, 0), for a number or an array
    return side * (side + 1) // 2
