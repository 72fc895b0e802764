"""The wavefront algorithm: for each cost and diagonal, the furthest row that a path of at most that cost reaches.

A match is free, a mismatch costs x, and a gap costs o to open and e for each letter. Diagonal k holds the cells with
j - i = k. Costs never fall along a diagonal, so a cell costs at most s exactly if its row is at most best[s][k].

    up[s][k]   = max(best[s-o-e][k+1], up[s-e][k+1]) + 1              ends in a gap in B
    left[s][k] = max(best[s-o-e][k-1], left[s-e][k-1])                ends in a gap in A
    best[s][k] = max(best[s-1][k], best[s-x][k] + 1, up[s][k], left[s][k]), and then on along any matches

Where a path may start in cell (i, j), it enters that diagonal at the cost of the i + j letters that it leaves out.

The rows of `reach` are three ring buffers, indexed by cost: `depth` rows of best, then `gap_depth` each of up and
left. What a lower cost left in a buffer is still true of a higher one, so nothing is ever cleared. Both sequences are
followed by letters that match nothing, so no edge of the table needs a check.

Ukkonen (1985), Inf. Control 64:100-118. Marco-Sola et al. (2021), Bioinformatics 37:456-463.
"""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.marks import inlined, pasted
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import (
    BYTES,
    Pointer,
    ahead,
    eight_letters,
    lanes_above,
    lanes_of,
    larger,
    load,
    plus,
    pointer,
    splat,
    store,
    trailing_zeros,
)
from engine.scoring.scheme import Codes, Scores

_BITS = 64


def _fits_front(a: Codes, b: Codes, reach: NDArray[np.int32], shape: NDArray[np.int64]) -> bool:
    _, opening, _, depth, gap_depth, first_diagonal, lowest, highest, *starts = shape.tolist()
    has_rows = len(reach) == depth + (2 * gap_depth if opening else 0)
    has_diagonals = first_diagonal < lowest and highest + BYTES // reach.itemsize < first_diagonal + reach.shape[1]
    return has_rows and has_diagonals and len(starts) == 5 and a.item(-1) != b.item(-1)


def _fits_walk(
    a: Codes, b: Codes, reach: NDArray[np.int32], shape: Scores, prefer: Scores, walk: Scores, steps: Steps
) -> bool:
    i, j, _, _, place = walk.tolist()
    has_walk = i <= len(a) and j <= len(b) and i + j <= place <= len(steps)
    return has_walk and len(prefer) == 3 and _fits_front(a, b, reach, shape)


@kernel(_fits_front)
def advance(
    a: Codes,
    b: Codes,
    reach: TwoAxes[Written[NDArray[np.int32]]],
    shape: NDArray[np.int64],
    first_cost: int,
    last_cost: int,
    goal_diagonal: int,
    goal_cost: int,
    goal_row: int,
) -> int:
    """Compute the wavefronts of these costs, on the diagonals from which `goal_cost` suffices to reach the goal's.

    Returns the first cost that reaches the goal's row, or -1. `shape` is `Front.shape`.
    """
    mismatch, opening, extend, depth, gap_depth = shape[0], shape[1], shape[2], shape[3], shape[4]
    first_diagonal, lowest, highest, width = shape[5], shape[6], shape[7], reach.shape[1]
    bests = ahead(pointer(reach), -first_diagonal)
    ups, lefts = ahead(bests, depth * width), ahead(bests, (depth + gap_depth) * width)
    left_out, a_start, b_start, local, last_entry = shape[8], shape[9], shape[10], shape[11], shape[12]
    one, no_row = splat(bests, 1), splat(bests, -1)
    for cost in range(first_cost, last_cost + 1):
        from_start, to_goal = max(cost - opening, 0) // extend, (goal_cost - cost) // extend
        skipped = cost // left_out if left_out else 0
        low = max(max(-(skipped if a_start else from_start), goal_diagonal - to_goal), lowest)
        high = min(min(skipped if b_start else from_start, goal_diagonal + to_goal), highest)

        best, cheaper = _row(bests, cost, depth, width), _row(bests, cost - 1, depth, width)
        paired, opened = _row(bests, cost - mismatch, depth, width), _row(bests, cost - opening - extend, depth, width)
        up, shorter_up = _row(ups, cost, gap_depth, width), _row(ups, cost - extend, gap_depth, width)
        left, shorter_left = _row(lefts, cost, gap_depth, width), _row(lefts, cost - extend, gap_depth, width)
        for start in range(low, high + 1, _BITS):
            moved = 0  # a bit for each diagonal that has gained on the cost before; the others stand at a mismatch
            for k in range(start, min(start + _BITS, high + 1), lanes_of(bests)):
                by_up, by_left = load(opened, k + 1), load(opened, k - 1)
                if opening:  # otherwise a gap may as well open anew at each letter
                    by_up, by_left = larger(by_up, load(shorter_up, k + 1)), larger(by_left, load(shorter_left, k - 1))
                    store(up, k, plus(by_up, one))
                    store(left, k, by_left)
                rows, before = larger(plus(larger(load(paired, k), by_up), one), by_left), load(cheaper, k)
                store(best, k, larger(rows, before))
                moved |= lanes_above(rows, larger(before, no_row)) << (k - start)
            if cost == 0:
                best[0], moved = 0, 1
            while moved and mismatch > 1:
                k = start + trailing_zeros(moved)
                best[k] = _end_of_matches(pointer(a), ahead(pointer(b), k), best[k])
                moved &= moved - 1
        if mismatch == 1:  # then all have moved, and a plain loop is quicker
            for k in range(low, high + 1):
                if best[k] >= 0:
                    best[k] = _end_of_matches(pointer(a), ahead(pointer(b), k), best[k])
        if cost <= last_entry and local:
            for k in range(low, high + 1):
                if best[k] < (skipped - k) >> 1:
                    best[k] = _end_of_matches(pointer(a), ahead(pointer(b), k), (skipped - k) >> 1)
        elif cost <= last_entry:
            if a_start and low == -skipped <= high and best[low] < skipped:
                best[low] = _end_of_matches(pointer(a), ahead(pointer(b), low), skipped)
            if b_start and low <= skipped == high and best[high] < 0:
                best[high] = _end_of_matches(pointer(a), ahead(pointer(b), high), 0)
        if low <= goal_diagonal <= high and best[goal_diagonal] >= goal_row:
            return cost
    return -1


@inlined
def _row(layer: Pointer, cost: int, depth: int, width: int) -> Pointer:
    return ahead(layer, (cost + depth) % depth * width)


@inlined
def _end_of_matches(a: Pointer, b: Pointer, i: int) -> int:
    while True:
        differences = eight_letters(a, i) ^ eight_letters(b, i)
        if differences:
            return i + (trailing_zeros(differences) >> 3)
        i += 8


@kernel(_fits_walk)
def walk_back(
    a: Codes,
    b: Codes,
    reach: TwoAxes[NDArray[np.int32]],
    shape: NDArray[np.int64],
    first_cost: int,
    prefer: NDArray[np.int64],
    walk: Written[NDArray[np.int64]],
    steps: Written[Steps],
) -> None:
    """Go on with a traceback until it meets an edge of the table, or would ask about a cost below `first_cost`.

    `reach` has every wavefront of best from `first_cost` on, and the latest of all three layers before that.
    `walk` holds i, j, the cost still to explain, the last step taken and where in `steps` that was written. After an
    UP or LEFT step, the cost includes that gap's opening. `steps` starts out all DIAGONAL.
    The choices are those of `tracing.py`.
    """
    mismatch, opening, extend, depth, width = shape[0], shape[1], shape[2], shape[3], reach.shape[1]
    first_diagonal = shape[5]
    bests = ahead(pointer(reach), -first_diagonal)
    i, j, cost, last_step, place = walk[0], walk[1], walk[2], walk[3], walk[4]
    left_out, local = shape[8], shape[11]
    least_cost = first_cost + opening if first_cost else 0
    while i and j and cost >= least_cost:
        if last_step == prefer[0] == DIAGONAL:  # a match always fits
            start = cost // left_out if local else 0  # there, as i + j, a local path's score is 0
            while min(i, j) > 8 and i + j - 16 >= start:
                if eight_letters(pointer(a), i - 8) != eight_letters(pointer(b), j - 8):
                    break
                i, j, place = i - 8, j - 8, place - 8
        if local and last_step == DIAGONAL and cost == left_out * (i + j):
            break
        is_match = a[i - 1] == b[j - 1]
        cell_cost = cost if last_step == DIAGONAL else cost - opening
        step = last_step  # if the gap cannot have opened here, it goes on
        if last_step == DIAGONAL or _reaches(bests, cell_cost, depth, width, i, j):
            for choice in range(3):
                step = prefer[choice]
                wanted = cost if step == last_step else cell_cost
                if step == DIAGONAL:
                    fits = is_match or _reaches(bests, cell_cost - mismatch, depth, width, i - 1, j - 1)
                else:
                    fits = _gap_reaches(bests, shape, width, first_cost, step, wanted, i, j)
                if fits:
                    break

        if step != last_step:
            cost = cell_cost
        if step == DIAGONAL:
            i, j, cost = i - 1, j - 1, cost - (0 if is_match else mismatch)
        else:
            i, j, cost = i - (step == UP), j - (step == LEFT), cost - extend
        place, last_step = place - 1, step
        steps[place] = step
    walk[0], walk[1], walk[2], walk[3], walk[4] = i, j, cost, last_step, place


@pasted
def _gap_reaches(
    bests: Pointer, shape: Scores, width: int, first_cost: int, step: int, cost: int, i: int, j: int
) -> bool:
    """Whether a path that ends in this kind of gap reaches cell (i, j) at `cost`: look back for where the gap opens."""
    opening, extend, depth, gap_depth = shape[1], shape[2], shape[3], shape[4]
    while cost >= first_cost:
        i, j, cost = i - (step == UP), j - (step == LEFT), cost - extend
        if min(i, j) < 0 or not _reaches(bests, cost, depth, width, i, j):
            return False
        if _reaches(bests, cost - opening, depth, width, i, j):
            return True
    return _reaches(ahead(bests, (depth + (step - UP) * gap_depth) * width), cost, gap_depth, width, i, j)


@inlined
def _reaches(layer: Pointer, cost: int, depth: int, width: int, i: int, j: int) -> bool:
    """Whether cell (i, j) costs at most `cost` in this layer."""
    return cost >= 0 and _row(layer, cost, depth, width)[j - i] >= i
