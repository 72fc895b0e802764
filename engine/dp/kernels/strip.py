"""Sweeping a strip of rows of the affine table from its left border to its right one.

`column.py` has the recurrence. Here it is kept within narrow integers: a lane holds a value less a base, which moves
after every CHUNK columns. So the scores may be of any size, and `lanes.py` proves that the differences fit.
"""

from typing import NamedTuple

from engine.dp.core.problem import NOTHING
from engine.dp.kernels.band import RowSpan, rows_inside
from engine.dp.kernels.blocked import BlockedPairs, blocked_pairs, first_beyond, swap_gains
from engine.dp.kernels.column import ColumnInputs, fill_column
from engine.dp.kernels.lanes import CHUNK, LANE_TYPES, Setup, Subproblem
from engine.dp.kernels.striped import (
    Channels,
    Strip,
    channels,
    lay_out_strip,
    only_in_rows,
    place_of,
    read_border,
    strip_size,
    write_border,
)
from engine.native.kernel import kernel
from engine.native.marks import pasted, subroutine
from engine.native.parameters import LaneArray, ThreeAxes, Written
from engine.native.vectors import (
    Pointer,
    Vector,
    ahead,
    lanes_of,
    larger,
    last_lane,
    load,
    minus,
    pointer,
    running_maximum,
    shift_in,
    splat,
    store,
    where_above,
)
from engine.scoring.scheme import Scores

# No path reaches a cell whose value is below this.
_REACHED = NOTHING // 2


class Outputs(NamedTuple):
    """What a sweep keeps beside the bottom border. An empty `rights` or `bases` is not written."""

    tile: int  # the width of a tile
    rights: Scores  # each tile's right border, as [tile, channel, row]
    peaks: Scores  # each tile's highest value, in local mode
    columns: LaneArray  # for the traceback: every column of G as the lanes hold it, if there are `bases`
    bases: Scores  # each column's base, less the gap costs of B so far


class _AlongB(NamedTuple):
    """What a strip meets on its way. Its left border is column 0 here, and column j of the table."""

    j: int
    letters: Pointer
    costs: Pointer  # of leaving each letter unpaired
    border: Channels  # the top border ahead of the sweep, and the bottom border behind it
    blocked: BlockedPairs


class _KeptColumns(NamedTuple):
    wanted: bool
    columns: Pointer
    bases: Pointer


class _Cursor(NamedTuple):
    """How far a sweep has come. The strip holds the values of this column."""

    column: int
    cost: int  # of leaving B's letters up to this column unpaired
    above: int  # H on the top border in this column, plus `cost`
    base: int
    rows: RowSpan  # inside the band
    next_blocked: int


def _fits(setup: Setup, part: Subproblem, tile: int, rights: Scores, peaks: Scores, room: LaneArray) -> bool:
    tiles, height = -(-len(part.b) // tile), len(part.a)
    has_outputs = rights.shape == (tiles, 2, height + 1) and len(peaks) == tiles
    return part.fits(setup) and has_outputs and len(room) >= strip_size(setup, height)


@kernel(_fits, LANE_TYPES)
def sweep_rect(
    setup: Setup,
    part: Subproblem,
    tile: int,
    rights: ThreeAxes[Written[Scores]],
    peaks: Written[Scores],
    room: Written[LaneArray],
) -> None:
    """Fill a rectangle of any height, strip by strip. `part.top` ends as its bottom border."""
    outputs = Outputs(tile, rights, peaks, room, peaks[:0])
    for offset in range(0, len(part.a), setup.strip_height):
        strip = lay_out_strip(setup, room, part.i + offset, part.a[offset : offset + setup.strip_height])
        sweep_strip(strip, setup.b_costs, part, outputs)


@subroutine
def sweep_strip(strip: Strip, b_costs: Scores, part: Subproblem, outputs: Outputs) -> None:
    """Fill one strip of `part`. `part.top` holds the strip's top border, and afterwards its bottom one."""
    offset, width, chunk = strip.i - part.i, len(part.b), min(CHUNK, outputs.tile)
    along = _AlongB(part.j, pointer(part.b), pointer(b_costs), channels(part.top, 0), blocked_pairs(part.blocked))
    kept = _KeptColumns(len(outputs.bases) > 0, pointer(outputs.columns), pointer(outputs.bases))
    cursor = _start_at_left_border(strip, along, channels(part.left, offset))
    while cursor.column < width:
        tile, stop = cursor.column // outputs.tile, min(cursor.column + chunk, width)
        last_rows = rows_inside(strip.band, strip.i, strip.height, part.j + stop)
        if cursor.rows.first == strip.height or last_rows.end == 0:
            cursor = _skip_chunk(along, cursor, stop, last_rows)
        else:
            cursor = _move_base(strip, along, cursor, stop)
            banded = cursor.rows.end < strip.height or last_rows.first > 0
            cursor, peak = _fill_chunk(strip, along, cursor, stop, banded, kept)
            if strip.local:
                outputs.peaks[tile] = max(outputs.peaks[tile], peak)
        if len(outputs.rights) and (stop % outputs.tile == 0 or stop == width):
            _write_right_border(strip, cursor, channels(outputs.rights[tile], offset), offset == 0)


@pasted
def _start_at_left_border(strip: Strip, along: _AlongB, left: Channels) -> _Cursor:
    corner = first_reached = along.border.best[0]
    rows = rows_inside(strip.band, strip.i, strip.height, along.j)
    if corner < _REACHED and rows.first < rows.end:
        first_reached = left.best[rows.first + 1] + strip.row_costs[place_of(strip, rows.first)]
    base = first_reached - strip.anchor
    read_border(strip, left, rows, base)
    along.border.best[0] = left.best[strip.height]
    along.border.gap[0] = left.best[strip.height] - strip.opening
    return _Cursor(0, 0, corner, base, rows, 0)


@pasted
def _skip_chunk(along: _AlongB, cursor: _Cursor, stop: int, last_rows: RowSpan) -> _Cursor:
    """Pass columns that lie wholly outside the band."""
    cost, above = cursor.cost, cursor.above
    for column in range(cursor.column + 1, stop + 1):
        cost += along.costs[along.letters[column - 1]]
        above = along.border.best[column] + cost
        along.border.best[column] = along.border.gap[column] = NOTHING
    return _Cursor(stop, cost, above, cursor.base, last_rows, cursor.next_blocked)


@pasted
def _move_base(strip: Strip, along: _AlongB, cursor: _Cursor, stop: int) -> _Cursor:
    """Take the new base from the chunk's first reached cell, which lies above and left of all the others."""
    column, cost, first_reached, old_base, rows, next_blocked = cursor
    if first_reached < _REACHED and rows.first < rows.end:
        first_reached = strip.opened[place_of(strip, rows.first)] + strip.opening + old_base
    while first_reached < _REACHED and column < stop:
        cost += along.costs[along.letters[column]]
        column += 1
        first_reached = along.border.best[column] + cost
    base = first_reached - strip.anchor
    change, nothing = splat(strip.opened, base - old_base), splat(strip.opened, strip.nothing)
    for at in range(0, 2 * strip.size, lanes_of(strip.opened)):  # `gap_in_a` lies straight after `opened`
        value = load(strip.opened, at)
        store(strip.opened, at, where_above(value, nothing, minus(value, change), nothing))
    return _Cursor(cursor.column, cursor.cost, cursor.above, base, rows, next_blocked)


@pasted
def _fill_chunk(
    strip: Strip, along: _AlongB, cursor: _Cursor, stop: int, banded: bool, kept: _KeptColumns
) -> tuple[_Cursor, int]:
    """Fill the columns up to `stop`. In local mode the number returned is their highest score."""
    _, cost, above, base, rows, next_blocked = cursor
    next_blocked = first_beyond(along.blocked, next_blocked, along.j + cursor.column)
    lanes, last_row = lanes_of(strip.opened), place_of(strip, strip.height - 1)
    lazy_f, highest = splat(strip.opened, strip.nothing), splat(strip.opened, strip.lowest)
    for column in range(cursor.column + 1, stop + 1):
        letter = along.letters[column - 1]
        cost += along.costs[letter]
        gains = ahead(strip.profile, letter * strip.size)
        first_blocked, next_blocked = next_blocked, first_beyond(along.blocked, next_blocked, along.j + column)
        if first_blocked < next_blocked:
            swap_gains(strip, gains, along.blocked, first_blocked, next_blocked)

        # A lane's first row follows the last row of the lane before it, and the first lane's follows the top border.
        rows_before, lane_ends = rows, larger(load(strip.opened, strip.size - lanes), lazy_f)
        if banded:
            row_numbers = load(strip.row_numbers, strip.size - lanes)
            lane_ends = only_in_rows(strip, row_numbers, rows, lane_ends, splat(strip.opened, strip.nothing))
            rows = rows_inside(strip.band, strip.i, strip.height, along.j + column)
        diagonal = shift_in(lane_ends, max(above - base - strip.opening, strip.nothing))
        zero = splat(strip.opened, max(cost - base, strip.lowest))
        inputs = ColumnInputs(gains, diagonal, lazy_f, zero, rows_before, rows)
        # Three calls, so that the usual cases each get a loop with no test in it.
        if banded:
            leaving, peaks = fill_column(strip, inputs, strip.local, True)
        elif strip.local:
            leaving, peaks = fill_column(strip, inputs, True, False)
        else:
            leaving, peaks = fill_column(strip, inputs, False, False)
        highest = larger(highest, minus(peaks, splat(strip.opened, cost - cursor.cost)))

        # The prefix scan: the gap that enters a lane is the best that leaves the top border or any lane before.
        entering = running_maximum(shift_in(leaving, max(along.border.gap[column] + cost - base, strip.nothing)))
        lazy_f = minus(entering, splat(strip.opened, strip.opening))

        above = along.border.best[column] + cost
        if rows.first < rows.end == strip.height:
            to_score = base - strip.row_costs[last_row] - cost
            along.border.best[column] = _finished_value(strip, last_row, lazy_f) + strip.opening + to_score
            along.border.gap[column] = last_lane(larger(entering, leaving)) + to_score
        else:
            along.border.best[column] = along.border.gap[column] = NOTHING
        if kept.wanted:
            kept.bases[column] = base - cost
            _copy_finished_column(strip, lazy_f, ahead(kept.columns, column * strip.size))
        if first_blocked < next_blocked:
            swap_gains(strip, gains, along.blocked, first_blocked, next_blocked)

    _finish_column(strip, lazy_f, rows)
    peak = last_lane(running_maximum(highest)) + base - cursor.cost
    return _Cursor(stop, cost, above, base, rows, next_blocked), peak


@pasted
def _finished_value(strip: Strip, at: int, lazy_f: Vector) -> int:
    """One value of G in the current column, with the gaps from earlier lanes applied."""
    store(strip.spare, 0, lazy_f)
    return max(strip.opened[at], strip.spare[at % lanes_of(strip.spare)])


@pasted
def _copy_finished_column(strip: Strip, lazy_f: Vector, copy: Pointer) -> None:
    for at in range(0, strip.size, lanes_of(copy)):
        store(copy, at, larger(load(strip.opened, at), lazy_f))


@pasted
def _finish_column(strip: Strip, lazy_f: Vector, rows: RowSpan) -> None:
    """Apply the gaps from earlier lanes to a chunk's last column, as no next column will."""
    nothing = splat(strip.opened, strip.nothing)
    for at in range(0, strip.size, lanes_of(strip.opened)):
        opened = larger(load(strip.opened, at), lazy_f)
        store(strip.opened, at, only_in_rows(strip, load(strip.row_numbers, at), rows, opened, nothing))


@pasted
def _write_right_border(strip: Strip, cursor: _Cursor, right: Channels, is_top_strip: bool) -> None:
    right.best[0] = cursor.above - cursor.cost if cursor.above > _REACHED else NOTHING
    if is_top_strip:  # for any other, the strip above has written this cell's gap
        right.gap[0] = right.best[0] - strip.opening
    write_border(strip, right, cursor.rows, cursor.base - cursor.cost)
