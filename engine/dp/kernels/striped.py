"""How a strip of rows is laid out in memory: Farrar's striped columns and query profile.

With S vectors to a column, lane 0 holds rows 0 to S - 1, lane 1 the next S rows, and so on. The rows in one vector
are thus far apart, and none of them needs another's value.

Farrar (2007), Bioinformatics 23:156-161.
"""

from typing import NamedTuple

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING
from engine.dp.kernels.band import Outline, RowSpan, outline_of
from engine.dp.kernels.lanes import Setup
from engine.native.marks import inlined, subroutine
from engine.native.parameters import LaneArray
from engine.native.vectors import BYTES, Pointer, Vector, ahead, aligned, lanes_of, minus, pointer, splat, where_within
from engine.scoring.scheme import Codes

_COLUMNS_BEFORE_PROFILE = 5


class Strip(NamedTuple):
    """The `height` rows below row i of the table. Each pointer is to a striped column of `size` values."""

    i: int
    height: int
    size: int  # the height, rounded up to whole vectors
    opened: Pointer  # H less the opening cost, in the column filled last
    gap_in_a: Pointer  # E, in the same column
    row_costs: Pointer  # the cost of leaving the strip's letters unpaired, down to each row
    row_numbers: Pointer
    spare: Pointer
    profile: Pointer  # one column for each letter that B can have: the gain of pairing it with each row
    # These are the setup's, repeated so that a step of the sweep needs only the strip.
    opening: int
    local: bool
    band: Outline
    nothing: int
    lowest: int
    anchor: int


class Channels(NamedTuple):
    """A border: H, and the best value from which a gap that crosses the border can go on."""

    best: Pointer
    gap: Pointer


@inlined
def channels(border: Border, start: int) -> Channels:
    best = ahead(pointer(border), start)
    return Channels(best, ahead(best, border.shape[1]))


def strip_size(setup: Setup, height: int) -> int:
    """The room that one strip at a time takes, of a rectangle so high."""
    return (_COLUMNS_BEFORE_PROFILE + len(setup.gains)) * (min(height, setup.strip_height) + BYTES) + BYTES


def room_for_strip(setup: Setup, height: int) -> LaneArray:
    return np.empty(strip_size(setup, height), setup.gains.dtype)


@subroutine
def lay_out_strip(setup: Setup, room: LaneArray, i: int, a: Codes) -> Strip:
    """The strip of the letters `a`, below row i. It points into `room`."""
    opened, gains, letters, height = aligned(pointer(room)), pointer(setup.gains), len(setup.gains), len(a)
    lanes = lanes_of(opened)
    size = (height + lanes - 1) // lanes * lanes
    row_costs, row_numbers = ahead(opened, 2 * size), ahead(opened, 3 * size)
    profile = ahead(opened, _COLUMNS_BEFORE_PROFILE * size)
    cost = row = 0
    for lane in range(lanes):
        for at in range(lane, size, lanes):
            if row < height:
                cost += setup.a_costs[a[row]]
                gains_of_row = ahead(gains, a[row] * letters)
                for letter in range(letters):
                    profile[letter * size + at] = gains_of_row[letter]
            else:  # padding, which gets the `useless_gain`
                for letter in range(letters):
                    profile[letter * size + at] = -setup.opening - 1
            row_numbers[at], row_costs[at] = row, cost
            row += 1
    return Strip(
        i,
        height,
        size,
        opened,
        ahead(opened, size),
        row_costs,
        row_numbers,
        ahead(opened, 4 * size),
        profile,
        setup.opening,
        setup.local,
        outline_of(setup.band),
        setup.nothing,
        setup.lowest,
        setup.anchor,
    )


@inlined
def place_of(strip: Strip, row: int) -> int:
    """Where a row of the strip lies within a striped column."""
    lanes = lanes_of(strip.opened)
    vectors = strip.size // lanes
    return row % vectors * lanes + row // vectors


@inlined
def only_in_rows(strip: Strip, row_numbers: Vector, rows: RowSpan, value: Vector, otherwise: Vector) -> Vector:
    """`value` in the lanes whose row number is one of `rows`."""
    past_first = minus(row_numbers, splat(strip.opened, rows.first))
    return where_within(past_first, splat(strip.opened, rows.end - rows.first), value, otherwise)


@subroutine
def read_border(strip: Strip, border: Channels, inside: RowSpan, shift: int) -> None:
    """Make a left border the strip's current column. A lane holds a score plus its row's cost, less `shift`."""
    lanes, row = lanes_of(strip.opened), 0
    for lane in range(lanes):
        for at in range(lane, strip.size, lanes):
            if inside.first <= row < inside.end:
                to_lane = strip.row_costs[at] - shift
                strip.opened[at] = border.best[row + 1] + to_lane - strip.opening
                strip.gap_in_a[at] = border.gap[row + 1] + to_lane
            else:
                strip.opened[at] = strip.gap_in_a[at] = strip.nothing
            row += 1


@subroutine
def write_border(strip: Strip, border: Channels, inside: RowSpan, shift: int) -> None:
    """The reverse of `read_border`: write the strip's current column as a right border."""
    lanes, row = lanes_of(strip.opened), 0
    for lane in range(lanes):
        for at in range(lane, strip.size, lanes):
            if inside.first <= row < inside.end:
                to_score = shift - strip.row_costs[at]
                border.best[row + 1] = strip.opened[at] + strip.opening + to_score
                border.gap[row + 1] = max(strip.opened[at], strip.gap_in_a[at]) + to_score
            elif row < strip.height:
                border.best[row + 1] = border.gap[row + 1] = NOTHING
            row += 1
