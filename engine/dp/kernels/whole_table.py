"""A small pair in one call: fill its whole table, a vector of a row at a time, and walk back.

It has no tiles or borders, whose upkeep would take far longer than the cells of a pair of reads. As in `column.py`,
each value has had added to it the cost of leaving all letters up to its cell unpaired, so extending a gap is free. A
pair's gain is its score plus its two letters' gap costs. With P the value of a pair,

    H(i, j) = max(P(i, j), max(highest P to the left in row i, highest H above in column j) - o)

This leaves out a gap in A straight after one in B, as the two score the same in the other order.

Most pairs of reads are alike, so a global alignment first tries the one vector of diagonals in `middle_band.py`.
"""

from collections.abc import Callable
from typing import cast

import numpy as np

from engine.dp.core.steps import LEFT, UP
from engine.dp.kernels.middle_band import fill_middle_band
from engine.dp.kernels.walk_back import Filled, Scored, walk_back, write_cigar
from engine.native.kernel import kernel
from engine.native.marks import inlined, pasted, subroutine
from engine.native.parameters import LaneArray, TwoAxes, Written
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
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Scores

# Numbers read from the lanes are widened, so that each variable has one type.
_wide = cast(Callable[[int], int], np.int64)
# How many of `numbers` come before the gap costs.
_HEADER = 10
# A pair's score, its path's first cell and its last, and its number of identities.
FOUND = 6
_LINE_BREAK = ord("\n")


@inlined
def room_size(m: int, n: int, letters: int) -> int:
    """The rows of the table, a row for each letter, and six for the costs and the like. Each is padded."""
    return (m + letters + 6) * (n + BYTES) + m


def _has_all(numbers: LaneArray) -> bool:
    letters = numbers.item(0)
    return bool(len(numbers) == _HEADER + 2 * letters * (letters + 1))


def _fits(codes: bytearray, lengths: Scores, numbers: LaneArray, output: bytearray, found: Scores) -> bool:
    return _has_all(numbers) and len(lengths) == 2 and len(output) == 3 * len(codes) and len(found) == FOUND + 2


@kernel(_fits, (np.int16, np.int32))
def align_small(
    codes: bytearray,
    lengths: Scores,
    numbers: LaneArray,
    output: bytearray,
    found: Written[Scores],
    room: Written[LaneArray],
) -> None:
    """Aligns one pair. `codes` starts with the letters of A and then those of B, whose `lengths` are m and n.

    The steps reach up to index m + n of `output`, and the CIGAR up to three times that. `found` gets the pair's
    numbers, and then where those two begin.

    `numbers` holds the number of letters, the opening, whether local, the four free ends and the three preferred
    steps; then each letter's gap cost in A, the same in B, the pairs' gains, and whether each pair is identical. Its
    type is that of the lanes.
    """
    m, n = lengths[0], lengths[1]
    # One prepared call serves pairs of many lengths, so these are checked here.
    assert min(m, n) > 0 and m + n <= len(codes) and room_size(m, n, numbers[0]) <= len(room)
    starts = _align(pointer(codes), m, n, pointer(numbers), pointer(output), pointer(found), pointer(room))
    found[FOUND], found[FOUND + 1] = starts


def text_size(codes: bytearray, lengths: Scores) -> int:
    """A letter takes at most one step and two characters of a CIGAR, and a pair two line breaks."""
    return 3 * len(codes) + 2 * len(lengths)


def _batch_fits(
    codes: bytearray, lengths: Scores, numbers: LaneArray, text: bytearray, found: Scores, room: LaneArray
) -> bool:
    has_letters = lengths.shape[1] == 2 and lengths.min() >= 0 and lengths.sum() == len(codes)
    has_output = len(text) >= text_size(codes, lengths) and found.shape == (len(lengths), FOUND)
    longest = int(lengths.max())
    return (
        _has_all(numbers) and has_letters and has_output and len(room) >= room_size(longest, longest, numbers.item(0))
    )


@kernel(_batch_fits, (np.int16, np.int32))
def align_batch(
    codes: bytearray,
    lengths: TwoAxes[Scores],
    numbers: LaneArray,
    text: bytearray,
    found: TwoAxes[Written[Scores]],
    room: Written[LaneArray],
) -> int:
    """As `align_small`, for pairs that lie end to end in `codes`. Gives the length of the `text`.

    That has two lines for each pair: its steps, and its CIGAR. A pair that has an empty side, or a code outside the
    alphabet, is left out: its lines are empty, and its numbers are not written.
    """
    a, output, given, space = pointer(codes), pointer(text), pointer(numbers), pointer(room)
    written = 0
    for index in range(len(lengths)):
        m, n, highest_code = lengths[index, 0], lengths[index, 1], 0
        for at in range(m + n):
            highest_code = max(highest_code, a[at])
        own, first_step, cigar_start = ahead(output, written + 1), m + n, 3 * (m + n)
        if min(m, n) > 0 and highest_code < given[0]:
            first_step, cigar_start = _align(a, m, n, given, own, ahead(pointer(found), index * FOUND), space)
        for start, stop in (first_step, m + n), (cigar_start, 3 * (m + n)):
            for at in range(stop - start):
                output[written + at] = own[start + at]
            written += stop - start + 1
            output[written - 1] = _LINE_BREAK
        a = ahead(a, m + n)
    return written


@subroutine
def _align(
    a: Pointer, m: int, n: int, given: Pointer, steps: Pointer, found: Pointer, room: Pointer
) -> tuple[int, int]:
    """Does the work of `align_small`, and gives where the steps and the CIGAR begin."""
    b = ahead(a, m)
    letters, opening, local = _wide(given[0]), _wide(given[1]), given[2] != 0
    free = FreeEnds(given[3] != 0, given[4] != 0, given[5] != 0, given[6] != 0)
    prefer = _wide(given[7]), _wide(given[8]), _wide(given[9])
    unpaired_a, unpaired_b = ahead(given, _HEADER), ahead(given, _HEADER + letters)
    gains, lanes = ahead(given, _HEADER + 2 * letters), lanes_of(given)
    width = (n // lanes + 2) * lanes
    # Column 1 of every row starts a vector. The band reads up to a vector to the left of `profile`.
    b_letters = ahead(aligned(room), lanes - 1)
    highest = ahead(b_letters, width)
    profile = ahead(highest, width + lanes)
    b_costs = ahead(profile, letters * width + lanes)
    values = ahead(b_costs, width)
    a_costs = ahead(values, (m + 1) * width)
    pair = Scored(a, b, m, n, gains, letters, unpaired_a, unpaired_b, a_costs, b_costs, opening, local)

    _fill_profile(profile, width, pair, b_letters)
    is_filled = False
    if not (local or free.a_start or free.a_end or free.b_start or free.b_end):
        is_filled, table = fill_middle_band(ahead(values, 1), pair, profile, width, ahead(highest, 1))
    if not is_filled:
        table = _fill_table(values, pair, profile, width, highest, free)

    i, j, written = walk_back(table, pair, prefer, steps, m + n)
    may_start_here = local or (i > 0 and free.a_start) or (i == 0 and free.b_start)
    if not may_start_here:  # the rest is one gap along an edge of the table
        for index in range(written - i - j, written):
            steps[index] = UP if i else LEFT
        i, j, written = 0, 0, written - i - j
    identical = ahead(gains, letters * letters)
    identities, cigar_start = write_cigar(pair, identical, table.end_i, table.end_j, steps, written, m + n)
    for index, number in enumerate((table.best, i, j, table.end_i, table.end_j, identities)):
        found[index] = number
    return written, cigar_start


@pasted
def _fill_profile(profile: Pointer, width: int, pair: Scored, b_letters: Pointer) -> None:
    """A row for each letter of A, with what it gains in each column.

    Columns outside B gain nothing, so none past its end beats the cells before it.
    """
    lanes, nothing = lanes_of(profile), splat(profile, 0)
    for j in range(1, width, lanes):
        store(b_letters, j, splat(profile, pair.letters))
    for j in range(pair.n):
        b_letters[j + 1] = pair.b[j]
    store(profile, 1 - lanes, nothing)
    for row in range(pair.letters):
        gains = ahead(pair.gains, row * pair.letters)
        for j in range(1, width, lanes):
            codes, found = load(b_letters, j), nothing
            for letter in range(pair.letters - 1, -1, -1):
                found = where_above(codes, splat(profile, letter), found, splat(profile, gains[letter]))
            store(profile, row * width + j, found)


@subroutine
def _fill_table(
    values: Pointer, pair: Scored, profile: Pointer, width: int, highest: Pointer, free: FreeEnds
) -> Filled:
    a, b, m, n, _, _, unpaired_a, unpaired_b, a_costs, b_costs, opening, local = pair
    a_costs[0] = b_costs[0] = values[0] = 0
    for j in range(1, width):
        b_costs[j] = b_costs[j - 1] + (unpaired_b[b[j - 1]] if j <= n else 0)
        values[j] = highest[j] = b_costs[j] if local or free.b_start else -opening

    best, end_i, end_j = 0, 0, 0
    if not local:
        best, end_j = values[n] - b_costs[n], n
    for i in range(1, m + 1):
        row = ahead(values, i * width)
        a_costs[i] = a_costs[i - 1] + unpaired_a[a[i - 1]]
        row[0] = a_costs[i] if local or free.a_start else -opening
        peak = _fill_row(row, width, n, ahead(profile, a[i - 1] * width), highest, b_costs, a_costs[i], opening, local)
        # Of equal ends, the first in row order is taken.
        if local:
            may_hold_the_end, first_column = peak > best, 0
        elif i < m:
            may_hold_the_end, first_column = free.a_end, n
        else:
            may_hold_the_end, first_column = True, 0 if free.b_end else n
            if not free.a_end:  # the end in row 0 was not allowed
                best = -(2**40)
        if may_hold_the_end:
            for j in range(first_column, n + 1):
                if row[j] - a_costs[i] - b_costs[j] > best:
                    best, end_i, end_j = row[j] - a_costs[i] - b_costs[j], i, j
                    if local and best == peak:
                        break
    return Filled(values, width, best, end_i, end_j)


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
