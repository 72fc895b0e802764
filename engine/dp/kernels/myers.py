"""Edit distance by bit vectors: a column of 64 cells is two words, that say where its values rise and fall by one.

A strip has a word in each lane of a vector. Each lane works one column behind the lane above, whose last row it needs.
Cells that are left out count as reached by gaps, so a value is never too low, and is exact on any path that matters.

Myers (1999), J. ACM 46:395-415, in the form of Hyyrö (2003), Nordic J. Comput. 10:29-39.
"""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import (
    ahead,
    both,
    doubled,
    either,
    flipped,
    just_one,
    last_lane,
    load,
    plus,
    pointer,
    shift_in,
    splat,
    store,
    top_bit,
    widened,
)
from engine.scoring.scheme import Codes, Scores

LANES = 8
HEIGHT = 64 * LANES


def _fits_sweep(
    a_bits: Scores, b_bits: NDArray[np.int8], row: NDArray[np.int32], span: Scores, strips: int, moves: Scores
) -> bool:
    (i, first, last), n = span.tolist(), b_bits.shape[1] - 2 * LANES
    has_letters = len(a_bits) == len(b_bits) == 3 and i + strips * HEIGHT <= 64 * a_bits.shape[1]
    has_moves = not len(moves) or (strips == 1 and len(moves) >= (last - first + HEIGHT + LANES) * 3 * LANES)
    return has_letters and has_moves and 0 <= first <= last <= n <= len(row) - LANES


@kernel(_fits_sweep)
def sweep_bits(
    a_bits: TwoAxes[Scores],
    b_bits: TwoAxes[NDArray[np.int8]],
    row: Written[NDArray[np.int32]],
    span: Written[Scores],
    strips: int,
    goal_diagonal: int,
    goal_cost: int,
    moves: Written[Scores],
) -> None:
    """Take `row`, the values by column, down some strips. `span` holds its row, and its first and last column.

    Only cells from which `goal_cost` suffices to reach the goal's diagonal are followed. Each of three bits of a
    letter's code has a row in `a_bits`, 64 letters to a word, and in `b_bits`, as 0 or -1 and last letter first.
    Unless `moves` is empty, it gets for each step the cells that a DIAGONAL, an UP and a LEFT move fits.
    """
    a, b, values, kept = pointer(a_bits), pointer(b_bits), pointer(row), pointer(moves)
    a_words, b_length, n = a_bits.shape[1], b_bits.shape[1], b_bits.shape[1] - 2 * LANES
    i, first, last = span[0], span[1], span[2]
    for _ in range(strips):
        while first < last and values[first] + abs(first - i - goal_diagonal) > goal_cost:
            first += 1
        while first < last and values[last] + abs(last - i - goal_diagonal) > goal_cost:
            last -= 1
        # Values never fall along a diagonal, so none beyond the last one's can matter.
        end = min(last + HEIGHT, n)
        for j in range(last + 1, end + LANES):
            values[j] = values[j - 1] + 1

        a_0, a_1, a_2 = load(a, i // 64), load(a, a_words + i // 64), load(a, 2 * a_words + i // 64)
        rises_down, falls_down = splat(a, -1), splat(a, 0)
        started, rise_out, fall_out = falls_down, falls_down, falls_down
        above = values[first]
        below = values[first] = above + HEIGHT
        for j in range(first + 1, end + LANES):
            letters = ahead(b, n + LANES - j)
            differ = either(just_one(a_0, widened(letters, 0)), just_one(a_1, widened(letters, b_length)))
            started = shift_in(started, -1)
            matches = both(started, flipped(either(differ, just_one(a_2, widened(letters, 2 * b_length)))))
            change, above = values[j] - above, values[j]
            rise_in, fall_in = shift_in(rise_out, max(change, 0)), shift_in(fall_out, max(-change, 0))

            # The addition carries a free diagonal step down through the rows that rise.
            free = either(matches, fall_in)
            carried = just_one(plus(both(free, rises_down), rises_down), rises_down)
            same_as_diagonal = either(carried, either(free, falls_down))
            rises_right = either(falls_down, flipped(either(same_as_diagonal, rises_down)))
            falls_right = both(rises_down, same_as_diagonal)
            rise_out, fall_out = top_bit(rises_right), top_bit(falls_right)
            rises_above, falls_above = either(doubled(rises_right), rise_in), either(doubled(falls_right), fall_in)
            rises_down = either(falls_above, flipped(either(same_as_diagonal, rises_above)))
            falls_down = both(rises_above, same_as_diagonal)

            if j - LANES >= first:
                below += last_lane(rise_out) - last_lane(fall_out)
                values[j - LANES + 1] = below
            if len(moves):
                step = ahead(kept, (j - first - 1) * 3 * LANES)
                store(step, DIAGONAL * LANES, either(matches, flipped(same_as_diagonal)))
                store(step, UP * LANES, rises_down)
                store(step, LEFT * LANES, rises_right)
        i, last = i + HEIGHT, end
    span[0], span[1], span[2] = i, first, last


def _fits_walk(
    a: Codes, b: Codes, moves: Scores, top: int, first: int, prefer: Scores, walk: Scores, steps: Steps
) -> bool:
    i, j, _, place = walk.tolist()
    is_in_strip = i <= min(top + HEIGHT, len(a)) and j <= len(b) and (j - first + LANES) * 3 * LANES <= len(moves)
    return is_in_strip and len(prefer) == 3 and i + j <= place <= len(steps)


@kernel(_fits_walk)
def walk_bits(
    a: Codes,
    b: Codes,
    moves: Scores,
    top: int,
    first: int,
    prefer: Scores,
    walk: Written[Scores],
    steps: Written[Steps],
) -> None:
    """Go on with a traceback up to row `top`, through a strip whose `moves` begin after column `first`.

    `walk` holds i, j, the cost still to explain, and where in `steps` the last one was written.
    """
    i, j, cost, place, kept = walk[0], walk[1], walk[2], walk[3], pointer(moves)
    while i > top and j:
        lane, bit, step = (i - top - 1) >> 6, (i - top - 1) & 63, UP  # only UP fits in the first column
        if j > first:
            for choice in range(3):
                step = prefer[choice]
                if kept[((j - first - 1 + lane) * 3 + step) * LANES + lane] >> bit & 1:
                    break
        cost -= step != DIAGONAL or a[i - 1] != b[j - 1]
        i, j, place = i - (step != LEFT), j - (step != UP), place - 1
        steps[place] = step
    walk[0], walk[1], walk[2], walk[3] = i, j, cost, place
