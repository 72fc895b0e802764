"""The traceback through one tile: sweep it again, this time keeping H, and walk back over that.

The gap layers E and F are not kept. The few values of them that the walk asks for are worked out from H.
Within a strip, cell (y, x) lies y rows below and x columns to the right of the strip's corner.
"""

from typing import NamedTuple

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.band import RowSpan, is_inside, rows_inside
from engine.dp.kernels.blocked import BlockedPairs, blocked_pairs
from engine.dp.kernels.lanes import CHUNK, LANE_TYPES, TRACE_HEIGHT, Setup, Subproblem
from engine.dp.kernels.strip import Outputs, sweep_strip
from engine.dp.kernels.striped import (
    Channels,
    Strip,
    channels,
    lay_out_strip,
    only_in_rows,
    place_of,
    room_for_strip,
    strip_size,
)
from engine.native.kernel import kernel
from engine.native.marks import inlined, pasted, subroutine
from engine.native.parameters import LaneArray, ThreeAxes, TwoAxes, Written
from engine.native.vectors import Pointer, lanes_of, larger, last_lane, load, pointer, running_maximum, splat
from engine.scoring.scheme import Scores


class Walk(NamedTuple):
    """Where the walk stands. The cell is counted from the tile's corner."""

    i: int
    j: int
    steps_taken: int
    last_step: int
    gap_value: int  # after an UP or LEFT step, what that gap must be worth in this cell
    finished: bool  # a local alignment starts here


class _KeptStrip(NamedTuple):
    """A swept strip with all its columns. Its corner is the table's cell (strip.i, j)."""

    strip: Strip
    j: int
    columns: Pointer
    bases: Pointer
    top: Channels
    left: Channels


class TraceRoom(NamedTuple):
    """The memory that the traceback of one tile works in."""

    strip: Written[LaneArray]
    columns: Written[LaneArray]  # every column of one strip
    bases: Written[Scores]  # of those columns
    border: TwoAxes[Written[Border]]
    tops: ThreeAxes[Written[Scores]]  # each strip's top border
    peak: Written[Scores]

    @classmethod
    def of(cls, setup: Setup, tile: Subproblem, columns: LaneArray) -> "TraceRoom":
        height, width = min(TRACE_HEIGHT, setup.strip_height), len(tile.b)
        borders = np.empty((-(-len(tile.a) // height) + 1, 2, width + 1), np.int64)
        bases, peak = np.empty(width + 1, np.int64), np.zeros(1, np.int64)
        return cls(room_for_strip(setup, height), columns, bases, borders[0], borders[1:], peak)


def _fits(setup: Setup, tile: Subproblem, walk: Walk, memory: TraceRoom, steps: Steps) -> bool:
    height, columns = min(TRACE_HEIGHT, setup.strip_height), len(tile.b) + 1
    has_strip = len(memory.strip) >= strip_size(setup, height) and len(memory.columns) >= columns * height
    has_borders = memory.tops.shape == (-(-len(tile.a) // height), 2, columns) and memory.border.shape == (2, columns)
    has_walk = walk.i <= len(tile.a) and walk.j < columns and len(steps) >= walk.steps_taken + walk.i + walk.j
    has_rest = len(memory.bases) == columns and len(memory.peak) == 1
    return tile.fits(setup) and has_strip and has_borders and has_walk and has_rest


@kernel(_fits, LANE_TYPES)
def trace_tile(
    setup: Setup, tile: Subproblem, prefer: tuple[int, int, int], walk: Walk, memory: TraceRoom, steps: Written[Steps]
) -> Walk:
    """Walk from the tile's last cell to its top or left border, writing `steps` in the order taken."""
    height, width = min(TRACE_HEIGHT, setup.strip_height), len(tile.b)
    room, scratch, bases, border, tops, peak = memory
    no_rights = tops[:0]

    # On the way down, keep each strip's top border.
    _copy_border(tile.top, border, width)
    for number in range(len(tops)):
        _copy_border(border, tops[number], width)
        if number + 1 < len(tops):
            offset = number * height
            strip = lay_out_strip(setup, room, tile.i + offset, tile.a[offset : offset + height])
            part = Subproblem(tile.i, tile.j, tile.a, tile.b, border, tile.left, tile.blocked)
            sweep_strip(strip, setup.b_costs, part, Outputs(width + CHUNK, no_rights, peak, scratch, bases[:0]))

    # On the way up, sweep each strip as far as the walk has come, keep its columns, and walk through it.
    while walk.i and walk.j and not walk.finished:
        number = (walk.i - 1) // height
        offset, top = number * height, tops[number]
        _copy_border(top, border, walk.j)
        strip = lay_out_strip(setup, room, tile.i + offset, tile.a[offset : walk.i])
        part = Subproblem(tile.i, tile.j, tile.a, tile.b[: walk.j], border, tile.left, tile.blocked)
        sweep_strip(strip, setup.b_costs, part, Outputs(width + CHUNK, no_rights, peak, scratch, bases))
        kept = _KeptStrip(
            strip, tile.j, pointer(scratch), pointer(bases), channels(top, 0), channels(tile.left, offset)
        )
        walk = _walk_through_strip(setup, tile, kept, prefer, walk, pointer(steps))
    return walk


@subroutine
def _copy_border(source: Border, copy: Border, last: int) -> None:
    for column in range(last + 1):
        copy[0, column], copy[1, column] = source[0, column], source[1, column]


@subroutine
def _walk_through_strip(
    setup: Setup, tile: Subproblem, kept: _KeptStrip, prefer: tuple[int, ...], walk: Walk, steps: Pointer
) -> Walk:
    offset, blocked = kept.strip.i - tile.i, blocked_pairs(tile.blocked)
    i, x, taken, last_step, gap_value, _ = walk
    y, blocked_end = i - offset, blocked.total
    while y and x:
        best, a, b = _best(kept, y, x), tile.a[offset + y - 1], tile.b[x - 1]
        while blocked_end and blocked.j[blocked_end - 1] > tile.j + x:
            blocked_end -= 1
        if last_step != DIAGONAL and best - setup.opening != gap_value:
            step = last_step  # the gap cannot have opened here, so it goes on
        elif setup.local and best == 0:
            return Walk(offset + y, x, taken, last_step, gap_value, True)
        else:
            step = prefer[2]  # if neither of the others gives the value, this one must
            for choice in range(2):
                candidate = prefer[choice]
                wanted = gap_value if candidate == last_step != DIAGONAL else best
                if candidate == UP:
                    fits = _gap_in_b(kept, y, x) == wanted
                elif candidate == LEFT:
                    fits = _gap_in_a_is(wanted, kept, pointer(tile.b), pointer(setup.b_costs), y, x)
                elif _may_pair(kept, blocked, blocked_end, y, x):
                    fits = _best(kept, y - 1, x - 1) + setup.pairs[a, b] == wanted
                else:
                    fits = False
                if fits:
                    step = candidate
                    break

        if step != last_step:
            gap_value = best
        if step == UP:
            y, gap_value = y - 1, gap_value + setup.a_costs[a]
        elif step == LEFT:
            x, gap_value = x - 1, gap_value + setup.b_costs[b]
        else:
            y, x = y - 1, x - 1
        steps[taken], taken, last_step = step, taken + 1, step
    return Walk(offset + y, x, taken, last_step, gap_value, False)


@pasted
def _may_pair(kept: _KeptStrip, blocked: BlockedPairs, blocked_end: int, y: int, x: int) -> bool:
    """The blocked pairs of this column, if there are any, are the last ones before `blocked_end`."""
    i, j, index = kept.strip.i + y, kept.j + x, blocked_end - 1
    while index >= 0 and blocked.j[index] == j:
        if blocked.i[index] == i:
            return False
        index -= 1
    return is_inside(kept.strip.band, i - 1, j - 1)


@inlined
def _best(kept: _KeptStrip, y: int, x: int) -> int:
    """H at a cell inside the band."""
    if y == 0:
        return kept.top.best[x]
    if x == 0:
        return kept.left.best[y]
    strip = kept.strip
    at = place_of(strip, y - 1)
    return kept.columns[x * strip.size + at] + strip.opening + kept.bases[x] - strip.row_costs[at]


@subroutine
def _gap_in_b(kept: _KeptStrip, y: int, x: int) -> int:
    """F at a cell: the best gap that opens in a row above it, or that crosses the top border."""
    strip, gap = kept.strip, kept.top.gap[x]
    rows_above = RowSpan(rows_inside(strip.band, strip.i, y, kept.j + x).first, y - 1)
    if rows_above.first < rows_above.end:
        highest = splat(strip.opened, strip.nothing)
        for at in range(0, strip.size, lanes_of(strip.opened)):
            opened, row_numbers = load(kept.columns, x * strip.size + at), load(strip.row_numbers, at)
            highest = larger(highest, only_in_rows(strip, row_numbers, rows_above, opened, highest))
        gap = max(gap, last_lane(running_maximum(highest)) + kept.bases[x])
    return gap - strip.row_costs[place_of(strip, y - 1)]


@subroutine
def _gap_in_a_is(wanted: int, kept: _KeptStrip, b: Pointer, b_costs: Pointer, y: int, x: int) -> bool:
    """Whether E at a cell is `wanted`: look left for the cell where such a gap opens."""
    cost = 0
    for column in range(x - 1, -1, -1):
        if not is_inside(kept.strip.band, kept.strip.i + y, kept.j + column):
            break
        cost += b_costs[b[column]]
        best = _best(kept, y, column)
        if best - cost < wanted:  # a gap that opens further left is worth no more than H here
            break
        opened = best - kept.strip.opening if column else kept.left.gap[y]
        if opened - cost == wanted:
            return True
    return False
