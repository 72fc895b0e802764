"""A small pair in one call: fill its whole table, a vector of a row at a time, and walk back.

It has no tiles or borders, whose upkeep would take far longer than the cells of a pair of reads. As in `column.py`,
each value has had added to it the cost of leaving all letters up to its cell unpaired, so extending a gap is free. A
pair's gain is its score plus its two letters' gap costs. With P the value of a pair,

    H(i, j) = max(P(i, j), max(highest P to the left in row i, highest H above in column j) - o)

This leaves out a gap in A straight after one in B, as the two score the same in the other order.
"""

from collections.abc import Callable
from typing import cast

import numpy as np

from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.kernels.walk_back import Scored, walk_back
from engine.native.kernel import kernel
from engine.native.marks import inlined, subroutine
from engine.native.parameters import LaneArray, Written
from engine.native.vectors import (
    BYTES,
    Pointer,
    ahead,
    aligned,
    lanes_of,
    larger,
    last_lane,
    load,
    minus,
    plus,
    pointer,
    running_maximum,
    shift_in,
    splat,
    store,
    where_above,
)
from engine.scoring.scheme import Scores

# Numbers read from the lanes are widened, so that each variable has one type.
_wide = cast(Callable[[int], int], np.int64)
_MATCH, _MISMATCH, _INSERTION, _DELETION, _ZERO = b"=XID0"
# How many of `numbers` come before the gap costs.
_HEADER = 10


@inlined
def room_size(m: int, n: int, letters: int) -> int:
    """The rows of the table, a row for each letter, and five for the costs and the like. Each is padded."""
    return (m + letters + 5) * (n + BYTES) + m


def _fits(codes: bytearray, lengths: Scores, numbers: LaneArray, output: bytearray) -> bool:
    letters = numbers.item(0)
    has_numbers = len(numbers) == _HEADER + 2 * letters * (letters + 1)
    return has_numbers and len(lengths) == 2 and len(output) == 3 * len(codes)


@kernel(_fits, (np.int16, np.int32))
def align_small(
    codes: bytearray, lengths: Scores, numbers: LaneArray, output: bytearray, room: Written[LaneArray]
) -> tuple[int, int, int, int, int]:
    """The best score, the path's first cell, and where its steps and its CIGAR begin in `output`.

    `codes` starts with the letters of A and then those of B, whose `lengths` are m and n. The steps reach up to index
    m + n of `output`, and the CIGAR up to three times that.

    `numbers` holds the number of letters, the opening, whether local, the four free ends and the three preferred
    steps; then each letter's gap cost in A, the same in B, the pairs' gains, and whether each pair is identical. Its
    type is that of the lanes.
    """
    m, n, a, given, steps = lengths[0], lengths[1], pointer(codes), pointer(numbers), pointer(output)
    b = ahead(a, m)
    letters, opening, local = _wide(given[0]), _wide(given[1]), given[2] != 0
    # One prepared call serves pairs of many lengths, so these are checked here.
    assert min(m, n) > 0 and m + n <= len(codes) and room_size(m, n, letters) <= len(room)
    free_a_start, free_a_end, free_b_start, free_b_end = given[3] != 0, given[4] != 0, given[5] != 0, given[6] != 0
    prefer = _wide(given[7]), _wide(given[8]), _wide(given[9])
    unpaired_a, unpaired_b = ahead(given, _HEADER), ahead(given, _HEADER + letters)
    gains, lanes = ahead(given, _HEADER + 2 * letters), lanes_of(given)
    width = (n // lanes + 2) * lanes
    # Column 1 of every row starts a vector.
    values = ahead(aligned(pointer(room)), lanes - 1)
    profile = ahead(values, (m + 1) * width)
    highest = ahead(profile, letters * width)
    b_costs, b_letters = ahead(highest, width), ahead(highest, 2 * width)
    a_costs = ahead(b_letters, width)

    # Columns past B's end gain and cost nothing, so none of them beats the cells before it.
    a_costs[0] = b_costs[0] = values[0] = 0
    for j in range(1, width):
        b_costs[j] = b_costs[j - 1] + (unpaired_b[b[j - 1]] if j <= n else 0)
        values[j] = highest[j] = b_costs[j] if local or free_b_start else -opening
        b_letters[j] = b[j - 1] if j <= n else letters
    for letter in range(letters):
        _fill_profile(ahead(profile, letter * width), ahead(gains, letter * letters), letters, b_letters, n)

    best, end_i, end_j = 0, 0, 0
    if not local:
        best, end_j = values[n] - b_costs[n], n
    for i in range(1, m + 1):
        row = ahead(values, i * width)
        a_costs[i] = a_costs[i - 1] + unpaired_a[a[i - 1]]
        row[0] = a_costs[i] if local or free_a_start else -opening
        peak = _fill_row(row, width, n, ahead(profile, a[i - 1] * width), highest, b_costs, a_costs[i], opening, local)
        # Of equal ends, the first in row order is taken.
        if local:
            may_hold_the_end, first_column = peak > best, 0
        elif i < m:
            may_hold_the_end, first_column = free_a_end, n
        else:
            may_hold_the_end, first_column = True, 0 if free_b_end else n
            if not free_a_end:  # the end in row 0 was not allowed
                best = -(2**40)
        if may_hold_the_end:
            for j in range(first_column, n + 1):
                if row[j] - a_costs[i] - b_costs[j] > best:
                    best, end_i, end_j = row[j] - a_costs[i] - b_costs[j], i, j
                    if local and best == peak:
                        break

    pair = Scored(a, b, gains, letters, a_costs, b_costs, opening, local)
    i, j, written = walk_back(values, width, pair, prefer, end_i, end_j, steps, m + n)
    may_start_here = local or (i > 0 and free_a_start) or (i == 0 and free_b_start)
    if not may_start_here:  # the rest is one gap along an edge of the table
        for index in range(written - i - j, written):
            steps[index] = UP if i else LEFT
        i, j, written = 0, 0, written - i - j
    identical = ahead(gains, letters * letters)
    return best, i, j, written, _write_cigar(pair, identical, end_i, end_j, steps, written, m + n)


@subroutine
def _fill_profile(profile: Pointer, gains: Pointer, letters: int, b_letters: Pointer, n: int) -> None:
    """What one letter of A gains in each column."""
    for j in range(1, n + 1, lanes_of(profile)):
        codes, found = load(b_letters, j), splat(profile, 0)
        for letter in range(letters - 1, -1, -1):
            found = where_above(codes, splat(profile, letter), found, splat(profile, gains[letter]))
        store(profile, j, found)


@subroutine
def _write_cigar(pair: Scored, identical: Pointer, i: int, j: int, output: Pointer, first_step: int, size: int) -> int:
    """Backwards from the path's last cell. Gives where the text begins."""
    operation, count, start = 0, 0, 3 * size
    for index in range(size - 1, first_step - 2, -1):
        following, operation = operation, 0
        if index >= first_step:
            if output[index] == DIAGONAL:
                i, j = i - 1, j - 1
                operation = _MATCH if identical[pair.a[i] * pair.letters + pair.b[j]] else _MISMATCH
            elif output[index] == UP:
                i, operation = i - 1, _INSERTION
            else:
                j, operation = j - 1, _DELETION
        if count and operation != following:
            start -= 1
            output[start] = following
            while count:
                start -= 1
                output[start], count = _ZERO + count % 10, count // 10
        count += 1
    return start


@subroutine
def _fill_row(
    row: Pointer,
    width: int,
    n: int,
    gains: Pointer,
    highest: Pointer,
    b_costs: Pointer,
    a_cost: int,
    opening: int,
    local: bool,
) -> int:
    """In local mode, gives the row's best score."""
    above, opened, row_cost, peak = ahead(row, -width), splat(row, opening), splat(row, a_cost), splat(row, 0)
    from_left, corner = splat(row, row[0]), _wide(above[0])
    for j in range(1, n + 1, lanes_of(row)):
        over = load(above, j)
        pair, corner = plus(shift_in(over, corner), load(gains, j)), last_lane(over)
        fresh_start = plus(load(b_costs, j), row_cost)
        if local:
            pair = larger(pair, fresh_start)
        from_left, from_above = larger(running_maximum(pair), splat(row, last_lane(from_left))), load(highest, j)
        best = larger(pair, minus(larger(from_left, from_above), opened))
        store(row, j, best)
        store(highest, j, larger(from_above, best))
        if local:
            peak = larger(peak, minus(best, fresh_start))
    return last_lane(running_maximum(peak)) if local else 0
