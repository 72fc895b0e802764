"""Cells in which no pair may end, because an earlier local hit has that pair (Waterman and Eggert)."""

from typing import NamedTuple

from engine.dp.kernels.striped import Strip, place_of
from engine.native.marks import inlined, subroutine
from engine.native.vectors import Pointer, ahead, pointer
from engine.scoring.scheme import Scores


class BlockedPairs(NamedTuple):
    """The rows of `Subproblem.blocked`."""

    total: int
    i: Pointer
    j: Pointer
    gains: Pointer


@inlined
def blocked_pairs(blocked: Scores) -> BlockedPairs:
    total, data = blocked.shape[1], pointer(blocked)
    return BlockedPairs(total, data, ahead(data, total), ahead(data, 2 * total))


@inlined
def first_beyond(blocked: BlockedPairs, index: int, j: int) -> int:
    """The first blocked pair to the right of column j, searching on from `index`."""
    while index < blocked.total and blocked.j[index] <= j:
        index += 1
    return index


@subroutine
def swap_gains(strip: Strip, gains: Pointer, blocked: BlockedPairs, first: int, end: int) -> None:
    """Put these pairs' useless gains into one column of the profile. A second call puts the true gains back."""
    for index in range(first, end):
        row = blocked.i[index] - strip.i - 1
        if 0 <= row < strip.height:
            at = place_of(strip, row)
            gains[at], blocked.gains[index] = blocked.gains[index], gains[at]
