"""The best series of anchors along A, in which a jump to anywhere in B has a price. A matched base counts 1."""

import math
from typing import NamedTuple

import numpy as np

from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import TwoAxes, Written
from engine.seeds.anchors import Anchors
from engine.seeds.chaining import followers_within, in_blocks
from engine.seeds.kmers import Integers
from engine.seeds.links import Boxes, Chains, Costs, improves, offer

# A jump is cheaper where B's order goes on, so that a deletion is preferred to another copy of a repeat.
_OFF_FOR_GOING_ON = 4
# It is a little cheaper if it stays on the strand, which settles ties between inverted repeats.
_OFF_FOR_SAME_STRAND = 1
# Of two copies of a repeat, the nearer is taken.
_COST_OF_DOUBLING_THE_DISTANCE = 0.05
# An indel between two anchors costs less than any jump, so that a noisy read keeps to its diagonal.
_INDEL_COST = 2
# At this rate an indel costs as much as a jump when it is about as long as an event.
_COST_OF_A_GAP_LETTER = 0.25
# Bases between two anchors are mostly alike, and cost only enough that the nearer anchor wins.
_COST_OF_AN_UNMATCHED_PAIR = 0.04
# A block is compared with so many that start before its end, and so many after, which keeps the time linear.
_REACH = 100
# A longer stretch without anchors is not aligned unless the likeness is seen to go on into it.
_LONGEST_HOLE = 300
# So many blocks are linked in a few milliseconds, between checks for cancellation.
_BLOCKS_AT_ONCE = 4096
# The series of a logarithm is in powers of at most a third. Those beyond this one are lost in rounding.
_LAST_POWER = 33
_LN_2 = math.log(2)


class _Places(NamedTuple):
    """For each block: the number of its strand, where it starts and ends on the forward one, and its followers."""

    strand: Integers
    start: Integers
    end: Integers
    first_follower: Integers
    stop_follower: Integers


def best_series(anchors: Anchors, strands: Strands, jump_cost: float, job: Job) -> Anchors:
    """Choose the series, in the order of A. Neighbours may overlap, as both copies of a repeat do at a junction."""
    if not len(anchors.i):
        return anchors
    # No series beats one anchor that holds all the others' bases of A, as in an exact read or contig.
    if len(spanning := np.flatnonzero(anchors.length == anchors.end_i.max() - anchors.i.min())):
        return anchors.take(spanning[[anchors.j[spanning].argmin()]])
    blocks = in_blocks(anchors, anchors.i, job, borders=strands.starts)
    order = _not_overshadowed(blocks.boxes, blocks.weights, jump_cost)
    boxes, chains = blocks.boxes.take(order), Chains.of_single_boxes(blocks.weights[order])
    start, end = strands.on_forward_strand(boxes.j), strands.on_forward_strand(boxes.end_j)
    places = _Places(strands.number_at(boxes.j), start, end, *followers_within(_REACH, boxes))
    for first in range(0, len(order), _BLOCKS_AT_ONCE):
        job.check()
        _link_blocks(chains, boxes, places, np.array([jump_cost]), first, min(first + _BLOCKS_AT_ONCE, len(order)))
    chosen, _ = chains.best()
    return blocks.members(order[chosen]) if chosen else anchors.take(np.s_[:0])


def pieces_of(series: Anchors, strands: Strands) -> list[Piece]:
    """Make a piece of each run of anchors that has no jump, long indel or long hole."""
    if not len(series.i):
        return []
    rows = np.empty((len(series.i), 5), np.int64)
    count = _join_runs(series, strands.number_at(series.j), strands.starts, rows)
    return [Piece(strands.strands[number], *ends) for number, *ends in rows[:count].tolist()]


def _has_a_row_for_each(series: Anchors, numbers: Integers, rows: Integers) -> bool:
    return {*map(len, (*series, numbers))} == {len(rows)} and rows.shape[1] == 5


@kernel(_has_a_row_for_each)
def _join_runs(series: Anchors, numbers: Integers, starts: Integers, rows: Written[TwoAxes[Integers]]) -> int:
    """Write a row for each piece, with its strand's number, i, end_i, j and end_j. Count them."""
    count = 0
    for at, number in enumerate(numbers):
        i, j, length = series.i[at], series.j[at] - starts[number], series.length[at]
        goes_on = False
        if count and number == rows[count - 1, 0]:
            down, across = i - rows[count - 1, 2], j - rows[count - 1, 4]
            goes_on = abs(down - across) < SHORTEST_EVENT and down <= _LONGEST_HOLE and min(down, across) > -length
        if not goes_on:
            rows[count, 0], rows[count, 1], rows[count, 3] = number, i, j
            count += 1
        rows[count - 1, 2], rows[count - 1, 4] = i + length, j + length
    return count


def _not_overshadowed(boxes: Boxes, weights: Costs, jump_cost: float) -> Integers:
    """List the blocks in A's order, without those that lie in A well inside another."""
    order = np.lexsort((boxes.j, -weights, boxes.i))
    starts, ends = boxes.i[order], boxes.end_i[order]
    margin = 2 * int(jump_cost)
    earlier = starts.searchsorted(starts - margin)
    reached = np.append(0, np.maximum.accumulate(ends))[earlier]
    return order[reached < ends + margin]


def _are_blocks(chains: Chains, boxes: Boxes, places: _Places, jump_cost: Costs, first: int, stop: int) -> bool:
    return len({*map(len, (*chains, *boxes, *places))}) == len(jump_cost) == 1 and 0 <= first <= stop <= len(boxes.i)


@kernel(_are_blocks)
def _link_blocks(chains: Chains, boxes: Boxes, places: _Places, jump_cost: Costs, first: int, stop: int) -> None:
    """Link the blocks from `first` up to `stop` to their followers, by an indel or a jump, whichever is cheaper."""
    for before in range(first, stop):
        for after in range(places.first_follower[before], places.stop_follower[before]):
            if boxes.end_i[after] <= boxes.end_i[before]:
                continue
            down, across = boxes.i[after] - boxes.end_i[before], boxes.j[after] - boxes.end_j[before]
            off, indel = 0, np.inf
            if places.strand[after] == places.strand[before]:
                off = _OFF_FOR_SAME_STRAND
                if boxes.end_j[after] > boxes.end_j[before] and boxes.j[after] >= boxes.j[before]:
                    off, between = _OFF_FOR_GOING_ON, max(min(down, across), 0)
                    indel = _INDEL_COST + _COST_OF_A_GAP_LETTER * abs(down - across)
                    indel += _COST_OF_AN_UNMATCHED_PAIR * between
            # Bases of A that both hold count once.
            shared = max(-down, 0)
            # Most links lose whatever their distance, and are spared its logarithm.
            if improves(chains, before, after, min(jump_cost[0] - off, indel) + shared):
                doublings = _log2(abs(places.start[after] - places.end[before]) + 1)
                jump = jump_cost[0] + _COST_OF_DOUBLING_THE_DISTANCE * doublings - off
                offer(chains, before, after, min(jump, indel) + shared)


@inlined
def _log2(number: int) -> float:
    """Take a logarithm by the series of artanh, as kernels have no C library to ask."""
    whole = 0
    while number >> (whole + 1):
        whole += 1
    ratio = (number - (1 << whole)) / (number + (1 << whole))
    total = 0.0
    for odd in range(_LAST_POWER, 0, -2):
        total = total * ratio * ratio + 1 / odd
    return whole + 2 * ratio * total / _LN_2
