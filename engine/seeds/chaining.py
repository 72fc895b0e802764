"""The best chain of anchors: a sketch of the alignment, in which a matched letter counts 1.

Comparing every anchor with every other is quadratic. So where there are many, close neighbours are first joined into
blocks, in linear time, and the blocks are chained.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.scoring.free_ends import FreeEnds
from engine.seeds.anchors import Anchors
from engine.seeds.kmers import Integers, spread
from engine.seeds.partial_order import Links, chain_of_indices

Costs = NDArray[np.float64]

# Only this many of the heaviest blocks take part.
MOST_BLOCKS = 3000
BLOCKS_FROM_ANCHORS = 300
# An anchor's neighbour in a block is among the next so many anchors, and the link to it costs no more than this.
_NEIGHBOURS = 24
_DEAREST_LINK_IN_A_BLOCK = 64
_BOXES_AT_ONCE, MOST_BOXES_IN_BATCHES = 64, 1200
# A rough chain is made of so many of the heaviest blocks, each linked to only a few neighbours.
ROUGH_BLOCKS, _ROUGH_REACH = 400, 4

# A link costs about what chance would find nearby, and then something for each letter that it passes.
_LINK_COST = 5
COST_OF_A_GAP_LETTER = 0.75
_COST_OF_AN_UNMATCHED_PAIR = 0.04
# A likeness is beyond chance if unrelated sequences would show it less often than this.
MOST_EXPECTED = 0.002


class AnchorChain(NamedTuple):
    """Anchors in order along both sequences. Neighbours may overlap a little, as they do at an indel in a repeat."""

    anchors: Anchors
    score: float

    @property
    def a_span(self) -> range:
        return range(self.anchors.i[0], self.anchors.end_i[-1])

    @property
    def b_span(self) -> range:
        return range(self.anchors.j[0], self.anchors.end_j[-1])


class Corners(NamedTuple):
    """A chain that is not local also pays for the way from (0, 0) and on to (m, n), except along free ends."""

    m: int
    n: int
    free: FreeEnds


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


# What it costs to go on from one box to each of some later ones; infinite where that cannot be.
LinkCosts = Callable[[Boxes, Boxes], Costs]


def chain_boxes(
    boxes: Boxes,
    weights: Costs,
    link_costs: LinkCosts,
    job: Job,
    end_costs: tuple[Costs, Costs] | None = None,
    reach: int | None = None,
) -> tuple[list[int], float]:
    """The indices of the best chain, and its score. A box can be followed only by those listed after it.

    `end_costs` are those of starting at each box, and of ending there. Without them the chain is local. With
    a `reach`, boxes are in the order of A, and each is linked only to so many on either side of its end there.
    """
    count = len(weights)

    def links() -> Iterator[Links]:
        if reach:
            yield from _links_within(reach, boxes, link_costs, job)
            return
        for box in range(count - 1):
            job.check()
            costs = link_costs(boxes.take(box), boxes.take(np.s_[box + 1 :]))
            followers = np.flatnonzero(costs < np.inf)
            yield box, box + 1 + followers, costs[followers]

    if not end_costs:
        chain = chain_of_indices(weights, links())
        return list(chain.points), float(chain.score)

    # The two ends are points after the boxes.
    start, end, (opening, closing) = count, count + 1, end_costs

    def with_ends() -> Iterator[Links]:
        yield start, np.arange(count), opening
        yield from links()
        yield from ((box, np.array([end]), closing[box : box + 1]) for box in range(count))

    chain = chain_of_indices(np.append(weights, (0, 0)), with_ends(), first=start, last=end)
    return list(chain.points[1:-1]), float(chain.score)


def _links_within(reach: int, boxes: Boxes, link_costs: LinkCosts, job: Job) -> Iterator[Links]:
    """Priced for many boxes at once: one box has too few links to pay for numpy's calls."""
    count = len(boxes.i)
    middles = boxes.i.searchsorted(boxes.end_i)
    firsts = np.maximum(middles - reach, np.arange(1, count + 1))
    counts = (np.minimum(middles + reach, count) - firsts).clip(0)
    for start in range(0, count - 1, _BOXES_AT_ONCE):
        job.check()
        stop = min(start + _BOXES_AT_ONCE, count - 1)
        owners, followers = spread(firsts[start:stop], counts[start:stop])
        before = Boxes(*(column[start:stop].repeat(counts[start:stop]) for column in boxes))
        costs = link_costs(before, boxes.take(followers))
        possible = np.flatnonzero(costs < np.inf)
        followers, costs = followers[possible], costs[possible]
        edges = owners[possible].searchsorted(np.arange(stop - start + 1)).tolist()
        for box, (first, last) in enumerate(pairwise(edges), start):
            yield box, followers[first:last], costs[first:last]


def chain_anchors(
    anchors: Anchors, job: Job, corners: Corners | None = None, gap_letter: float = COST_OF_A_GAP_LETTER
) -> AnchorChain | None:
    """The best collinear chain. None if there are no anchors."""
    if not len(anchors.i):
        return None
    link_costs = partial(collinear_costs, gap_letter=gap_letter)
    # A place in the longer sequence has few anchors, since k-mers with many copies in the shorter are left out.
    blocks = in_blocks(anchors, anchors.i if np.ptp(anchors.i) > np.ptp(anchors.j) else anchors.j, link_costs, job)
    order = np.argsort(-blocks.weights, kind="stable")[:MOST_BLOCKS]
    order = order[np.lexsort((blocks.boxes.j[order], blocks.boxes.i[order]))]
    boxes, weights = blocks.boxes.take(order), blocks.weights[order]
    if corners:
        chosen, score = chain_boxes(boxes, weights, link_costs, job, _corner_costs(boxes, corners, gap_letter))
    else:
        if len(order) > 2 * ROUGH_BLOCKS and gap_letter > 0 and weights.min() >= 1:
            kept = _contenders(boxes, weights, highest_chain_score(anchors), gap_letter, job)
            order, boxes, weights = order[kept], boxes.take(kept), weights[kept]
        # Few boxes have few links each, which are priced sooner in batches.
        reach = len(order) if len(order) <= MOST_BOXES_IN_BATCHES else None
        chosen, score = chain_boxes(boxes, np.maximum(weights, 1), link_costs, job, reach=reach)
    return AnchorChain(always_advancing(blocks.members(order[chosen])), score)


def _contenders(boxes: Boxes, weights: Costs, highest: int, gap_letter: float, job: Job) -> Integers:
    """The boxes that may be in a local chain as good as a rough one.

    Such a chain can pay for only so many gap letters, so it finds all its weight on the diagonals near each box.
    """
    heavy, link_costs = np.sort(np.argsort(-weights)[:ROUGH_BLOCKS]), partial(collinear_costs, gap_letter=gap_letter)
    _, reached = chain_boxes(boxes.take(heavy), weights[heavy], link_costs, job, reach=_ROUGH_REACH)
    reached -= 1  # for rounding
    diagonals, radius = boxes.j - boxes.i, (highest - reached) / gap_letter
    order = np.argsort(diagonals)
    ordered, sums = diagonals[order], np.append(0, weights[order].cumsum())
    nearby = sums[ordered.searchsorted(diagonals + radius, "right")] - sums[ordered.searchsorted(diagonals - radius)]
    return np.flatnonzero(nearby >= reached)


def highest_chain_score(anchors: Anchors) -> int:
    """The letters of A that are in any anchor: a chain counts each once at most."""
    order = np.argsort(anchors.i)
    starts, ends = anchors.i[order], np.maximum.accumulate(anchors.end_i[order])
    return int((ends - np.maximum(starts, np.append(0, ends[:-1]))).sum())


def least_beyond_chance(m: int, n: int, match_chance: float) -> float:
    """The score that a local chain needs, on either strand, to mean something."""
    return math.log(2 * m * n / MOST_EXPECTED) / -math.log(match_chance)


def twice_round(anchors: Anchors, circle_length: int) -> Anchors:
    """The anchors on a circular B written twice, so that a chain can pass its origin."""
    return Anchors.joined([anchors, anchors._replace(j=anchors.j + circle_length)])


class Blocks(NamedTuple):
    """Block b has the anchors from `firsts[b]` up to `stops[b]`."""

    anchors: Anchors
    firsts: Integers
    stops: Integers
    boxes: Boxes
    weights: Costs

    @classmethod
    def of(cls, anchors: Anchors, firsts: Integers, weights: Costs) -> "Blocks":
        stops = np.append(firsts[1:], len(anchors.i))
        boxes = Boxes(anchors.i[firsts], anchors.j[firsts], anchors.end_i[stops - 1], anchors.end_j[stops - 1])
        return cls(anchors, firsts, stops, boxes, weights)

    def members(self, blocks: Integers) -> Anchors:
        return self.anchors.take(np.concatenate([np.arange(self.firsts[each], self.stops[each]) for each in blocks]))


def in_blocks(anchors: Anchors, places: Integers, link_costs: LinkCosts, job: Job) -> Blocks:
    """Neighbours are sought in the order of `places`, which are the anchors' starts in A or in B.

    Two anchors are joined if each is the other's nearest, and the link is cheap. Not so in a tandem repeat, where
    anchors lie side by side and only the whole chain can tell which is right.
    """
    count = len(anchors.i)
    if count < BLOCKS_FROM_ANCHORS:
        return Blocks.of(anchors, np.arange(count), anchors.matched.astype(float))
    anchors = anchors.take(np.argsort(places, kind="stable"))
    each, own = Boxes.of(anchors), np.arange(count)
    following, previous = own.copy(), own.copy()
    to_next, from_previous = np.full((2, count), np.inf)
    has_rival = np.zeros(count, bool)
    for apart in range(1, min(_NEIGHBOURS + 1, count)):
        job.check()
        before, after = each.take(np.s_[:-apart]), each.take(np.s_[apart:])
        is_cheap = link_costs(before, after) <= _DEAREST_LINK_IN_A_BLOCK
        distance = np.where(is_cheap, abs(after.i - before.end_i) + abs(after.j - before.end_j), np.inf)
        overlap = _overlap(before, after)
        has_rival[:-apart] |= 2 * overlap > anchors.length[:-apart]
        has_rival[apart:] |= 2 * overlap > anchors.length[apart:]
        better = np.flatnonzero(distance < to_next[:-apart])
        following[better], to_next[better] = better + apart, distance[better]
        better = np.flatnonzero(distance < from_previous[apart:])
        previous[better + apart], from_previous[better + apart] = better, distance[better]
    is_joined = (previous != own) & (following[previous] == own) & ~has_rival & ~has_rival[previous]
    heads = np.where(is_joined, previous, own)
    while (heads != (further := heads[heads])).any():
        heads = further
    order = np.argsort(heads, kind="stable")
    firsts = np.flatnonzero(~is_joined[order])
    gains = anchors.matched - np.where(is_joined, link_costs(each.take(previous), each), 0)
    return Blocks.of(anchors.take(order), firsts, np.add.reduceat(gains[order], firsts))


def always_advancing(anchors: Anchors) -> Anchors:
    """Where two blocks overlap, some anchors of the second end before the first does. They are dropped."""
    end_i, end_j = anchors.end_i, anchors.end_j
    advances = (end_i[1:] > np.maximum.accumulate(end_i)[:-1]) & (end_j[1:] > np.maximum.accumulate(end_j)[:-1])
    return anchors.take(np.flatnonzero(np.append(True, advances)))


def collinear_costs(before: Boxes, after: Boxes, gap_letter: float = COST_OF_A_GAP_LETTER) -> Costs:
    follows = (after.i >= before.i) & (after.j > before.j) & (after.end_i > before.end_i) & (after.end_j > before.end_j)
    down, across = after.i - before.end_i, after.j - before.end_j
    between = np.minimum(down, across)
    # Letters that two anchors share count once.
    passed = np.maximum(between * _COST_OF_AN_UNMATCHED_PAIR, -between)
    return np.where(follows, _LINK_COST + passed + np.abs(down - across) * gap_letter, np.inf)


def _corner_costs(boxes: Boxes, corners: Corners, gap_letter: float) -> tuple[Costs, Costs]:
    def to_corner(down: Integers, across: Integers, a_is_free: bool, b_is_free: bool) -> Costs:
        gap = np.maximum(0 if a_is_free else down - across, 0 if b_is_free else across - down)
        return gap * gap_letter + np.minimum(down, across) * _COST_OF_AN_UNMATCHED_PAIR

    m, n, free = corners
    opening = to_corner(boxes.i, boxes.j, free.a_start, free.b_start)
    return opening, to_corner(m - boxes.end_i, n - boxes.end_j, free.a_end, free.b_end)


def _overlap(one: Boxes, other: Boxes) -> Integers:
    """How many letters they share, in the sequence where they share fewer."""
    in_a = np.minimum(one.end_i, other.end_i) - np.maximum(one.i, other.i)
    return np.minimum(in_a, np.minimum(one.end_j, other.end_j) - np.maximum(one.j, other.j))
