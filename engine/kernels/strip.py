"""The hot loop: one strip of rows of the affine table, a column at a time.

A column is striped over the lanes (Farrar): lane l holds rows l*S to l*S + S - 1, so each step of the loop is one
vector with no dependence between its lanes. Gaps that cross from lane to lane are found by one running maximum at
the end of the column, and applied while the next column reads it.

Two changes of variable keep the loop to seven operations on narrow integers. Every value has the gap costs of the
letters so far added back, which makes extending a gap free. And every value is held relative to a base that is
reset each CHUNK columns, so the scores themselves may be any size; `lanes.py` proves that the differences fit.
"""

from typing import Any

import numpy as np

from engine.kernels.jit import compiled
from engine.kernels.lanes import CHUNK, Setup
from engine.kernels.vectors import (
    BYTES,
    larger,
    last_lane,
    load,
    minus,
    plus,
    running_maximum,
    shift_in,
    splat,
    store,
    where_above,
    where_within,
)
from engine.models.problem import NOTHING

# Columns of the work array. OPENED is the best layer less the opening cost; ACROSS the best open gap along the row.
OPENED, ACROSS, ROW_COST, ROW_NUMBER, PROFILE = range(5)
_REAL = NOTHING // 2


@compiled
def new_work(setup: Setup, height: int) -> Any:
    """Room for one strip, aligned so that no vector straddles two cache lines."""
    size = (PROFILE + len(setup.pairs) + 1) * (min(height, setup.strip_height) + BYTES)
    room = np.empty(size + BYTES, setup.lane.dtype)
    return room[-np.int64(room.ctypes.data) % BYTES // room.itemsize :]


@compiled
def prepare_strip(setup: Setup, work: Any, a: Any) -> None:
    """Lay out the query profile and the row costs for the letters `a`."""
    lanes = BYTES // work.itemsize
    segments = (len(a) + lanes - 1) // lanes
    size = segments * lanes
    # A pair this bad loses to two gaps, so lower scores need no room.
    useless = -setup.open - 1
    cost, row = 0, 0
    for lane in range(lanes):
        for at in range(lane, size, lanes):
            work[ROW_NUMBER * size + at] = row
            if row < len(a):
                letter_cost = setup.a_costs[a[row]]
                cost += letter_cost
                for other in range(len(setup.pairs)):
                    gain = setup.pairs[a[row], other] + letter_cost + setup.b_costs[other] + setup.open
                    work[(PROFILE + other) * size + at] = max(gain, useless)
            else:
                for other in range(len(setup.pairs)):
                    work[(PROFILE + other) * size + at] = useless
            work[ROW_COST * size + at] = cost
            row += 1


@compiled
def _rows_inside(setup: Setup, i: int, height: int, j: int) -> tuple[int, int]:
    """Which rows of the strip below row i are inside the band in column j: first and end, from 0."""
    first = -((setup.reach - j * setup.m) // setup.n) - i - 1
    end = (setup.reach + j * setup.m) // setup.n - i
    return min(max(first, 0), height), min(max(end, 0), height)


@compiled
def sweep_strip(
    setup: Setup,
    work: Any,
    b: Any,
    i: int,
    j: int,
    height: int,
    row: Any,
    left: Any,
    offset: int,
    blocked: Any,
    tile: int,
    rights: Any,
    peaks: Any,
) -> None:
    """Fill the strip whose corner is cell (i, j). `row` holds its top border, and afterwards its bottom one.

    Its rows start at `offset` in `left` and in `rights`, which gets a border every `tile` columns.
    """
    lanes = BYTES // work.itemsize
    segments = (height + lanes - 1) // lanes
    size = segments * lanes
    opening, nothing, local, b_costs = setup.open, setup.nothing, setup.local, setup.b_costs
    across_at, cost_at, number_at = ACROSS * size, ROW_COST * size, ROW_NUMBER * size
    last_at = (height - 1) % segments * lanes + (height - 1) // segments
    last_cost = np.int64(work[cost_at + last_at])
    all_nothing, all_opening, all_lowest = splat(work, nothing), splat(work, opening), splat(work, setup.lowest)

    corner = row[0, 0]
    base = corner - setup.anchor
    first, end = _rows_inside(setup, i, height, j)
    if corner < _REAL and first < end:
        base = left[0, offset + first + 1] + work[cost_at + first % segments * lanes + first // segments] - setup.anchor
    number = 0
    for lane in range(lanes):
        for at in range(lane, size, lanes):
            work[at] = work[across_at + at] = nothing
            if first <= number < end:
                shift = work[cost_at + at] - base
                work[at] = left[0, offset + number + 1] + shift - opening
                work[across_at + at] = left[1, offset + number + 1] + shift
            number += 1
    row[0, 0] = left[0, offset + height]
    row[1, 0] = row[0, 0] - opening

    column_cost, next_blocked = 0, 0
    for start in range(0, len(b), min(CHUNK, tile)):
        stop = min(start + min(CHUNK, tile), len(b))
        last_first, last_end = _rows_inside(setup, i, height, j + stop)
        masked = end < height or last_first > 0
        if first == height or last_end == 0:
            for column in range(start + 1, stop + 1):
                column_cost += b_costs[b[column - 1]]
                corner = row[0, column] + column_cost
                row[0, column] = row[1, column] = NOTHING
            first, end = last_first, last_end
        else:
            # The new base comes from the first real cell, which lies above and left of all the others.
            reference, cost, column = corner, column_cost, start
            if reference < _REAL and first < end:
                reference = work[first % segments * lanes + first // segments] + opening + base
            while reference < _REAL and column < stop:
                cost += b_costs[b[column]]
                column += 1
                reference = row[0, column] + cost
            change = splat(work, reference - setup.anchor - base)
            base = reference - setup.anchor
            for at in range(0, 2 * size, lanes):
                value = load(work, at)
                store(work, at, where_above(value, all_nothing, minus(value, change), all_nothing))

            from_above, best, cost_at_start = all_nothing, all_lowest, column_cost
            for column in range(start + 1, stop + 1):
                letter = b[column - 1]
                column_cost += b_costs[letter]
                profile_at = (PROFILE + letter) * size
                first_blocked = next_blocked
                while next_blocked < len(blocked) and blocked[next_blocked, 1] <= j + column:
                    next_blocked += 1
                for index in range(first_blocked, next_blocked):
                    number = blocked[index, 0] - i - 1
                    if 0 <= number < height and blocked[index, 1] == j + column:
                        at = profile_at + number % segments * lanes + number // segments
                        blocked[index, 2], work[at] = work[at], -opening - 1

                was_first, was_count = splat(work, first), splat(work, end - first)
                diagonal = larger(load(work, size - lanes), from_above)
                if masked:
                    numbers = minus(load(work, number_at + size - lanes), was_first)
                    diagonal = where_within(numbers, was_count, diagonal, all_nothing)
                    first, end = _rows_inside(setup, i, height, j + column)
                diagonal = shift_in(diagonal, max(corner - base - opening, nothing))
                now_first, now_count = splat(work, first), splat(work, end - first)
                zero = splat(work, max(column_cost - base, setup.lowest))
                down, highest = all_nothing, all_lowest
                for at in range(0, size, lanes):
                    before = larger(load(work, at), from_above)
                    if masked:
                        numbers = load(work, number_at + at)
                        before = where_within(minus(numbers, was_first), was_count, before, all_nothing)
                    across = larger(load(work, across_at + at), before)
                    store(work, across_at + at, across)
                    value = larger(plus(diagonal, load(work, profile_at + at)), across)
                    diagonal = before
                    if local:
                        row_costs = load(work, cost_at + at)
                        value = larger(value, plus(zero, row_costs))
                        plain = minus(value, row_costs)
                        if masked:
                            plain = where_within(minus(numbers, now_first), now_count, plain, all_lowest)
                        highest = larger(highest, plain)
                    value = minus(larger(value, down), all_opening)
                    if masked:
                        value = where_within(minus(numbers, now_first), now_count, value, all_nothing)
                    store(work, at, value)
                    down = larger(down, value)
                entering = running_maximum(shift_in(down, max(row[1, column] + column_cost - base, nothing)))
                from_above = minus(entering, all_opening)
                best = larger(best, minus(highest, splat(work, column_cost - cost_at_start)))

                corner = row[0, column] + column_cost
                if first < end == height:
                    store(work, (PROFILE + len(b_costs)) * size, from_above)
                    opened = max(work[last_at], work[(PROFILE + len(b_costs)) * size + last_at % lanes])
                    row[0, column] = opened + opening + base - last_cost - column_cost
                    row[1, column] = last_lane(larger(entering, down)) + base - last_cost - column_cost
                else:
                    row[0, column] = row[1, column] = NOTHING
                for index in range(first_blocked, next_blocked):
                    number = blocked[index, 0] - i - 1
                    if 0 <= number < height and blocked[index, 1] == j + column:
                        work[profile_at + number % segments * lanes + number // segments] = blocked[index, 2]

            for at in range(0, size, lanes):
                value = larger(load(work, at), from_above)
                if masked:
                    numbers = minus(load(work, number_at + at), splat(work, first))
                    value = where_within(numbers, splat(work, end - first), value, all_nothing)
                store(work, at, value)
            if local:
                peaks[start // tile] = max(
                    peaks[start // tile], last_lane(running_maximum(best)) + base - cost_at_start
                )

        if len(rights) and (stop % tile == 0 or stop == len(b)):
            index = start // tile
            rights[index, 0, offset] = corner - column_cost if corner > _REAL else NOTHING
            if offset == 0:
                rights[index, 1, 0] = rights[index, 0, 0] - opening
            number = 0
            for lane in range(lanes):
                for at in range(lane, min(size, lane + (height - number) * lanes), lanes):
                    best_here = gap_here = NOTHING
                    if first <= number < end:
                        shift = base - work[cost_at + at] - column_cost
                        best_here = work[at] + opening + shift
                        gap_here = max(work[at], work[across_at + at]) + shift
                    number += 1
                    rights[index, 0, offset + number] = best_here
                    rights[index, 1, offset + number] = gap_here


@compiled
def sweep_rect(
    setup: Setup, a: Any, b: Any, i: int, j: int, row: Any, left: Any, blocked: Any, tile: int, rights: Any, peaks: Any
) -> None:
    """`sweep_strip` for a rectangle of any height, with `a` down its side and `b` along its top."""
    work = new_work(setup, len(a))
    for offset in range(0, len(a), setup.strip_height):
        letters = a[offset : offset + setup.strip_height]
        prepare_strip(setup, work, letters)
        sweep_strip(setup, work, b, i + offset, j, len(letters), row, left, offset, blocked, tile, rights, peaks)
