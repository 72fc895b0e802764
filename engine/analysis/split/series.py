"""The best series of anchors along A, in which a jump to anywhere in B has a price. A matched base counts 1."""

from functools import partial

import numpy as np

from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.seeds.anchors import Anchors
from engine.seeds.chaining import Boxes, Costs, chain_boxes, collinear_costs, in_blocks
from engine.seeds.kmers import Integers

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


def best_series(anchors: Anchors, strands: Strands, jump_cost: float, job: Job) -> Anchors:
    """Choose the series, in the order of A. Neighbours may overlap, as both copies of a repeat do at a junction."""
    if not len(anchors.i):
        return anchors
    # No series beats one anchor that holds all the others' bases of A, as in an exact read or contig.
    if len(spanning := np.flatnonzero(anchors.length == anchors.end_i.max() - anchors.i.min())):
        return anchors.take(spanning[[anchors.j[spanning].argmin()]])
    blocks = in_blocks(anchors, anchors.i, partial(_within_a_strand, strands=strands), job)
    order = _not_overshadowed(blocks.boxes, blocks.weights, jump_cost)
    link_costs = partial(_link_costs, strands=strands, jump_cost=jump_cost)
    chosen, _ = chain_boxes(blocks.boxes.take(order), blocks.weights[order], link_costs, job, reach=_REACH)
    return blocks.members(order[chosen]) if chosen else anchors.take(np.s_[:0])


def pieces_of(series: Anchors, strands: Strands) -> list[Piece]:
    """Make a piece of each run of anchors that has no jump, long indel or long hole."""
    if not len(series.i):
        return []
    numbers = strands.number_at(series.j)
    down, across = series.i[1:] - series.end_i[:-1], series.j[1:] - series.end_j[:-1]
    goes_on = (np.diff(numbers) == 0) & (abs(down - across) < SHORTEST_EVENT) & (down <= _LONGEST_HOLE)
    goes_on &= (np.diff(series.end_i) > 0) & (np.diff(series.end_j) > 0)
    firsts = np.flatnonzero(np.append(True, ~goes_on))
    lasts, offsets = np.append(firsts[1:], len(numbers)) - 1, strands.starts[numbers[firsts]]
    rows = (
        numbers[firsts],
        series.i[firsts],
        series.end_i[lasts],
        series.j[firsts] - offsets,
        series.end_j[lasts] - offsets,
    )
    return [Piece(strands.strands[number], *ends) for number, *ends in np.array(rows).T.tolist()]


def _not_overshadowed(boxes: Boxes, weights: Costs, jump_cost: float) -> Integers:
    """List the blocks in A's order, without those that lie in A well inside another."""
    order = np.lexsort((boxes.j, -weights, boxes.i))
    starts, ends = boxes.i[order], boxes.end_i[order]
    margin = 2 * int(jump_cost)
    earlier = starts.searchsorted(starts - margin)
    reached = np.append(0, np.maximum.accumulate(ends))[earlier]
    return order[reached < ends + margin]


def _within_a_strand(before: Boxes, after: Boxes, strands: Strands) -> Costs:
    """Price the links inside a block, which never leaves its strand."""
    costs = collinear_costs(before, after)
    near = np.flatnonzero(costs < np.inf)
    costs[near[strands.number_at(before.j[near]) != strands.number_at(after.j[near])]] = np.inf
    return costs


def _link_costs(before: Boxes, after: Boxes, strands: Strands, jump_cost: float) -> Costs:
    """Price each link between blocks as an indel or as a jump, whichever is cheaper."""
    down, across = after.i - before.end_i, after.j - before.end_j
    is_same_strand = strands.number_at(after.j) == strands.number_at(before.j)
    goes_on = is_same_strand & (after.end_j > before.end_j) & (after.j >= before.j)
    distance = abs(strands.on_forward_strand(after.j) - strands.on_forward_strand(before.end_j))
    jump = jump_cost + _COST_OF_DOUBLING_THE_DISTANCE * np.log2(distance + 1)
    jump -= np.where(goes_on, _OFF_FOR_GOING_ON, np.where(is_same_strand, _OFF_FOR_SAME_STRAND, 0))
    between = np.minimum(down, across).clip(0)
    indel = _INDEL_COST + _COST_OF_A_GAP_LETTER * abs(down - across) + _COST_OF_AN_UNMATCHED_PAIR * between
    # Bases of A that both hold count once.
    costs = np.where(goes_on, np.minimum(jump, indel), jump) + np.maximum(-down, 0)
    return np.where(after.end_i > before.end_i, costs, np.inf)
