"""Hits held as diagonal segments, so that memory follows what was found and not the size of the grid.

They are not the anchors of `engine/seeds`: a segment may lie on either strand and hold mismatches, and `DotPlot` hands
its segments to the user.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import LimitError

Integers = NDArray[np.int64]

MAX_SEGMENTS = 2_000_000


class TooManySegmentsError(LimitError):
    def __init__(self) -> None:
        super().__init__(
            f"the plot has more than {MAX_SEGMENTS:,} runs of hits on one strand: "
            "try a longer window with a higher threshold, or a range",
            "threshold",
        )


@dataclass(frozen=True, eq=False)
class Segments:
    """Segment s pairs A[i[s] + k] with B[j[s] + step * k] for each k below length[s].

    Indices count from 0 into the plotted letters. `step` is 1 for forward segments and -1 for reverse ones.
    """

    i: Integers
    j: Integers
    length: Integers
    step: int = 1

    def __post_init__(self) -> None:
        for array in (self.i, self.j, self.length):
            array.flags.writeable = False

    def __len__(self) -> int:
        return len(self.i)

    def take(self, indices: NDArray[np.intp]) -> "Segments":
        return Segments(self.i[indices], self.j[indices], self.length[indices], self.step)

    def mirrored(self, columns: int) -> "Segments":
        """The same segments with the `columns` letters of B counted from the other end."""
        return Segments(self.i, columns - 1 - self.j, self.length, -self.step)


def border_keys(i: Integers, j: Integers, rows: int) -> Integers:
    """One number for each position, which sorts by diagonal and then down it. `rows` is the length of A."""
    return np.asarray((j - i + rows) * (rows + 1) + i)


def segments_between(borders: Iterable[Integers], rows: int, window: int) -> Segments:
    """The segments, from the keys of each one's first hit and of the position after its last, in any order.

    Segments that touch, as those cut by the edge of a tile do, are joined.
    """
    kept, count, join_at = [np.empty(0, np.int64)], 0, 2 * MAX_SEGMENTS
    for keys in borders:
        kept.append(keys)
        count += len(keys)
        if count > join_at:
            kept = [_joined(kept)]
            count = len(kept[0])
            join_at = count + MAX_SEGMENTS
    keys = _joined(kept)
    diagonals, i = np.divmod(keys[::2], rows + 1)
    return Segments(i, diagonals - rows + i, keys[1::2] - keys[::2] + window - 1)


def _joined(borders: list[Integers]) -> Integers:
    keys = np.concatenate(borders)
    keys.sort()
    twins = np.flatnonzero(keys[1:] == keys[:-1])
    keys = np.delete(keys, np.concatenate([twins, twins + 1]))
    if len(keys) > 2 * MAX_SEGMENTS:
        raise TooManySegmentsError
    return keys
