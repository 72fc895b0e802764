"""The kernels of chaining: what a link between two boxes costs, and the best chain that ends in each box.

A kernel takes no float but in an array, so `gap_letter` is an array of one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import Written
from engine.seeds.anchors import Anchors
from engine.seeds.kmers import Integers

Costs = NDArray[np.float64]

# A link costs about what chance would find nearby.
_LINK_COST = 5
# Letters between two anchors are mostly alike, and cost only enough that the nearer anchor wins.
COST_OF_AN_UNMATCHED_PAIR = 0.04
# An anchor's neighbour in a block is among the next so many anchors, which keeps the time linear.
_NEIGHBOURS = 24
# A dearer link is left for the whole chain to judge.
_DEAREST_LINK_IN_A_BLOCK = 64
_NONE = -1


class Boxes(NamedTuple):
    """The cells where each of some anchors, or blocks of them, starts and ends."""

    i: Integers
    j: Integers
    end_i: Integers
    end_j: Integers

    @classmethod
    def of(cls, anchors: Anchors) -> "Boxes":
        return cls(anchors.i, anchors.j, anchors.end_i, anchors.end_j)

    def take(self, which: Integers | slice | int) -> "Boxes":
        return Boxes(self.i[which], self.j[which], self.end_i[which], self.end_j[which])


class Chains(NamedTuple):
    """For each box: its own weight, the score of the best chain so far that ends in it, and the box before it there."""

    weights: Costs
    scores: Written[Costs]
    previous: Written[Integers]

    @classmethod
    def of_single_boxes(cls, weights: Costs, opening: Costs | None = None) -> "Chains":
        """The chains before any link is offered. `opening` is the cost of starting at each box."""
        return cls(weights, weights.copy() if opening is None else weights - opening, np.full(len(weights), _NONE))

    def best(self, closing: Costs | None = None) -> tuple[list[int], float]:
        """The boxes of the best chain, and its score. Without the costs of `closing` it is local, and may be empty."""
        scores = self.scores if closing is None else self.scores - closing
        if closing is None and not (scores > 0).any():
            return [], 0.0
        backwards, previous = [int(scores.argmax())], self.previous.data
        while previous[backwards[-1]] != _NONE:
            backwards.append(previous[backwards[-1]])
        return backwards[::-1], float(scores[backwards[0]])


@inlined
def improves(chains: Chains, before: int, after: int, cost: float) -> bool:
    """Whether a link at this cost would make a better chain end in `after`."""
    return chains.weights[after] - cost + chains.scores[before] > chains.scores[after]


@inlined
def offer(chains: Chains, before: int, after: int, cost: float) -> None:
    """Takes a link if it is better than those offered earlier. All links into `before` must have been offered."""
    if improves(chains, before, after, cost):
        chains.scores[after] = chains.weights[after] - cost + chains.scores[before]
        chains.previous[after] = before


def _are_links(chains: Chains, owners: Integers, followers: Integers, costs: Costs) -> bool:
    return len({*map(len, chains)}) == 1 and len(owners) == len(followers) == len(costs)


@kernel(_are_links)
def link_listed(chains: Chains, owners: Integers, followers: Integers, costs: Costs) -> None:
    """Offers these links, in their order."""
    for link in range(len(costs)):
        offer(chains, owners[link], followers[link], costs[link])


def _are_chains_of(chains: Chains, boxes: Boxes, gap_letter: Costs) -> bool:
    return len({*map(len, (*chains, *boxes))}) == len(gap_letter) == 1


@kernel(_are_chains_of)
def link_collinear(chains: Chains, boxes: Boxes, gap_letter: Costs) -> None:
    """Offers a link from each box to every later one."""
    price = gap_letter[0]
    for after in range(len(boxes.i)):
        for before in range(after):
            offer(chains, before, after, _collinear_cost(boxes, before, after, price))


@inlined
def _collinear_cost(boxes: Boxes, before: int, after: int, gap_letter: float) -> float:
    """What a link costs. It is infinite unless `after` goes on from `before` in both sequences."""
    i, j, end_i, end_j = boxes
    follows = (i[after] >= i[before]) & (j[after] > j[before])
    follows &= (end_i[after] > end_i[before]) & (end_j[after] > end_j[before])
    down, across = i[after] - end_i[before], j[after] - end_j[before]
    between = min(down, across)
    # Letters that two anchors share count once.
    passed = max(between * COST_OF_AN_UNMATCHED_PAIR, -between)
    return _LINK_COST + passed + abs(down - across) * gap_letter if follows else np.inf


class Neighbours(NamedTuple):
    """For each anchor, the nearest ones before and after it that a cheap link reaches, and whether it has a rival.

    A rival pairs most of the same letters in another way.
    """

    previous: Written[Integers]
    following: Written[Integers]
    has_rival: Written[NDArray[np.bool_]]

    @classmethod
    def none(cls, count: int) -> "Neighbours":
        return cls(np.full(count, _NONE), np.full(count, _NONE), np.zeros(count, bool))


def _are_anchors(found: Neighbours, boxes: Boxes, parts: Integers, gap_letter: Costs, first: int, stop: int) -> bool:
    return len({*map(len, (*found, *boxes, parts))}) == len(gap_letter) == 1 and 0 <= first <= stop <= len(parts)


@kernel(_are_anchors)
def find_neighbours(found: Neighbours, boxes: Boxes, parts: Integers, gap_letter: Costs, first: int, stop: int) -> None:
    """Compares the anchors from `first` up to `stop` with a few before each. Neighbours are in the same part of B."""
    i, j, end_i, end_j = boxes
    previous, following, has_rival = found
    for after in range(first, stop):
        for before in range(after - 1, max(after - _NEIGHBOURS, 0) - 1, -1):
            in_a = min(end_i[before], end_i[after]) - max(i[before], i[after])
            in_b = min(end_j[before], end_j[after]) - max(j[before], j[after])
            if min(in_a, in_b) > 0:
                has_rival[before] |= 2 * min(in_a, in_b) > end_i[before] - i[before]
                has_rival[after] |= 2 * min(in_a, in_b) > end_i[after] - i[after]
            is_cheap = _collinear_cost(boxes, before, after, gap_letter[0]) <= _DEAREST_LINK_IN_A_BLOCK
            if is_cheap and parts[before] == parts[after]:
                distance = _distance(boxes, before, after)
                if following[before] == _NONE or distance < _distance(boxes, before, following[before]):
                    following[before] = after
                if previous[after] == _NONE or distance < _distance(boxes, previous[after], after):
                    previous[after] = before


@inlined
def _distance(boxes: Boxes, before: int, after: int) -> int:
    return abs(boxes.i[after] - boxes.end_i[before]) + abs(boxes.j[after] - boxes.end_j[before])


def _are_blocks(found: Neighbours, boxes: Boxes, gap_letter: Costs, heads: Integers, gains: Costs) -> bool:
    return len({*map(len, (*found, *boxes, heads, gains))}) == len(gap_letter) == 1


@kernel(_are_blocks)
def join_neighbours(
    found: Neighbours, boxes: Boxes, gap_letter: Costs, heads: Written[Integers], gains: Written[Costs]
) -> None:
    """Joins anchors without rivals that are each other's nearest. The later one takes the head, and pays the link."""
    previous, following, has_rival = found
    for after in range(len(heads)):
        before = previous[after]
        if before != _NONE and following[before] == after and not (has_rival[before] or has_rival[after]):
            heads[after] = heads[before]
            gains[after] -= _collinear_cost(boxes, before, after, gap_letter[0])
