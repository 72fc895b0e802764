"""The fewest edits with which a word's worth of a read fits into each block of a long target.

This is the recurrence of `myers.py` with a free start in every column, and with a block of the target in each lane.
"""

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.parameters import LaneArray, Written
from engine.native.vectors import (
    BYTES,
    ahead,
    both,
    doubled,
    either,
    flipped,
    just_one,
    lanes_of,
    larger,
    load,
    minus,
    plus,
    pointer,
    splat,
    store,
    top_bit,
)
from engine.scoring.scheme import Codes

BLOCK = 2048
# No best fit of a word's letters spans more of the target than twice as many.
_RUN_UP = 128
# The matches of so many columns are laid out at once, which keeps them in the first-level cache.
_COLUMNS_AT_ONCE = 128


def room_size(matches: LaneArray) -> int:
    return _COLUMNS_AT_ONCE * BYTES // matches.itemsize


def _fits(
    matches: LaneArray, length: int, target: Codes, blocks: tuple[int, int], fewest: NDArray[np.int32], room: LaneArray
) -> bool:
    has_blocks = 0 <= blocks[0] < blocks[1] <= len(fewest) == -(-len(target) // BLOCK)
    return has_blocks and 0 < length <= 8 * matches.itemsize and len(room) >= room_size(matches)


@kernel(_fits, lanes=(np.int32, np.int64))
def fewest_edits(
    matches: LaneArray,
    length: int,
    target: Codes,
    blocks: tuple[int, int],
    fewest: Written[NDArray[np.int32]],
    room: Written[LaneArray],
) -> None:
    """Note for each block in the range `blocks` a count of edits that no fit which ends there is below.

    `matches` has a word for each letter's code, whose highest `length` bits say which letters of the read it matches.
    The other bits are set: those rows match anything, and so cost nothing.
    """
    words, of_letter, letters, lanes = pointer(room), pointer(matches), pointer(target), lanes_of(pointer(room))
    for group in range(blocks[0], blocks[1], lanes):
        rises_down, falls_down = splat(words, -1 << (8 * BYTES // lanes - length)), splat(words, 0)
        saved = most_saved = falls_down  # against leaving every letter unpaired
        for column in range(-_RUN_UP, BLOCK, _COLUMNS_AT_ONCE):
            for lane in range(lanes):
                start, of_lane = (group + lane) * BLOCK + column, ahead(words, lane)
                if 0 <= start <= len(target) - _COLUMNS_AT_ONCE:
                    for at in range(_COLUMNS_AT_ONCE):
                        of_lane[at * lanes] = of_letter[letters[start + at]]
                else:  # further letters beyond either end can only lower the count
                    for at in range(_COLUMNS_AT_ONCE):
                        of_lane[at * lanes] = of_letter[letters[min(max(start + at, 0), len(target) - 1)]]
            if column == 0:
                most_saved = saved
            for at in range(_COLUMNS_AT_ONCE):
                free = load(words, at * lanes)
                carried = just_one(plus(both(free, rises_down), rises_down), rises_down)
                same_as_diagonal = either(carried, either(free, falls_down))
                rises_right = either(falls_down, flipped(either(same_as_diagonal, rises_down)))
                falls_right = both(rises_down, same_as_diagonal)
                saved = minus(plus(saved, top_bit(falls_right)), top_bit(rises_right))
                most_saved = larger(most_saved, saved)
                rises_above = doubled(rises_right)
                rises_down = either(doubled(falls_right), flipped(either(same_as_diagonal, rises_above)))
                falls_down = both(rises_above, same_as_diagonal)
        store(words, 0, most_saved)
        for lane in range(min(lanes, blocks[1] - group)):
            fewest[group + lane] = length - words[lane]
