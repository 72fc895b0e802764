"""The best chain of anchors: a sketch of the alignment, in which a matched letter counts 1.

Comparing every anchor with every other is quadratic. So where there are many, close neighbours are first joined into
blocks, in linear time, and the blocks are chained.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.scoring.free_ends import FreeEnds
from engine.seeds.anchors import Anchors
from engine.seeds.kmers import Integers, spread
from engine.seeds.links import (
    COST_OF_AN_UNMATCHED_PAIR,
    Chains,
    Neighbours,
    find_neighbours,
    join_neighbours,
    link_collinear,
    link_listed,
)
from engine.seeds.links import Boxes as Boxes
from engine.seeds.links import Costs as Costs

# Only this many of the heaviest blocks take part.
MOST_BLOCKS = 3000
# Fewer anchors are quickly chained one by one.
BLOCKS_FROM_ANCHORS = 300
# A caller's links are priced for so many boxes at once: one box has too few to pay for numpy's calls.
_BOXES_AT_ONCE = 64
# Neighbours are found for so many anchors in a few milliseconds, between checks for cancellation.
_ANCHORS_AT_ONCE = 1 << 16
# What a link pays for each letter by which it changes diagonal.
COST_OF_A_GAP_LETTER = 0.75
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


# What it costs to go on from each box to the one at the same index; infinite where that cannot be.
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
    opening, closing = end_costs or (None, None)
    chains = Chains.of_single_boxes(weights, opening)
    firsts, stops = followers_within(reach, boxes) if reach else (np.arange(1, count + 1), np.full(count, count))
    for start in range(0, count - 1, _BOXES_AT_ONCE):
        job.check()
        some = np.s_[start : start + _BOXES_AT_ONCE]
        owners, followers = spread(firsts[some], np.maximum(stops[some] - firsts[some], 0))
        owners += start
        link_listed(chains, owners, followers, link_costs(boxes.take(owners), boxes.take(followers)))
    return chains.best(closing)


def followers_within(reach: int, boxes: Boxes) -> tuple[Integers, Integers]:
    """For boxes in A's order, the range of the later ones that are among so many on either side of each one's end."""
    count, middles = len(boxes.i), boxes.i.searchsorted(boxes.end_i)
    return np.maximum(middles - reach, np.arange(1, count + 1)), np.minimum(middles + reach, count)


def chain_anchors(
    anchors: Anchors, job: Job, corners: Corners | None = None, gap_letter: float = COST_OF_A_GAP_LETTER
) -> AnchorChain | None:
    """The best collinear chain. None if there are no anchors."""
    if not len(anchors.i):
        return None
    # A place in the longer sequence has few anchors, since k-mers with many copies in the shorter are left out.
    blocks = in_blocks(anchors, anchors.i if np.ptp(anchors.i) > np.ptp(anchors.j) else anchors.j, job, gap_letter)
    order = np.argsort(-blocks.weights, kind="stable")[:MOST_BLOCKS]
    order = order[np.lexsort((blocks.boxes.j[order], blocks.boxes.i[order]))]
    boxes, weights = blocks.boxes.take(order), blocks.weights[order]
    opening, closing = _corner_costs(boxes, corners, gap_letter) if corners else (None, None)
    chains = Chains.of_single_boxes(weights if corners else np.maximum(weights, 1), opening)
    job.check()
    link_collinear(chains, boxes, np.array([gap_letter], float))
    chosen, score = chains.best(closing)
    return AnchorChain(always_advancing(blocks.members(order[chosen])), score)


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
        firsts = self.firsts[blocks]
        return self.anchors.take(spread(firsts, self.stops[blocks] - firsts)[1])


def in_blocks(
    anchors: Anchors,
    places: Integers,
    job: Job,
    gap_letter: float = COST_OF_A_GAP_LETTER,
    borders: Integers | None = None,
) -> Blocks:
    """Joins neighbours, which are sought in the order of `places`: the anchors' starts in A or in B.

    Two anchors are joined if each is the other's nearest, and the link is cheap. Not so in a tandem repeat, where
    anchors lie side by side and only the whole chain can tell which is right. No block passes one of B's `borders`.
    """
    count = len(anchors.i)
    if count < BLOCKS_FROM_ANCHORS:
        own = np.arange(count)
        return Blocks(anchors, own, own + 1, Boxes.of(anchors), anchors.matched.astype(float))
    anchors = anchors.take(np.argsort(places, kind="stable"))
    parts = np.zeros(count, np.int64) if borders is None else borders.searchsorted(anchors.j, "right")
    boxes, neighbours, price = Boxes.of(anchors), Neighbours.none(count), np.array([gap_letter], float)
    for first in range(0, count, _ANCHORS_AT_ONCE):
        job.check()
        find_neighbours(neighbours, boxes, parts, price, first, min(first + _ANCHORS_AT_ONCE, count))
    heads, gains = np.arange(count), anchors.matched.astype(float)
    join_neighbours(neighbours, boxes, price, heads, gains)
    order = np.argsort(heads, kind="stable")
    firsts = np.flatnonzero(heads[order] == order)
    return Blocks.of(anchors.take(order), firsts, np.add.reduceat(gains[order], firsts))


def always_advancing(anchors: Anchors) -> Anchors:
    """Where two blocks overlap, some anchors of the second end before the first does. They are dropped."""
    end_i, end_j = anchors.end_i, anchors.end_j
    advances = (end_i[1:] > np.maximum.accumulate(end_i)[:-1]) & (end_j[1:] > np.maximum.accumulate(end_j)[:-1])
    return anchors.take(np.flatnonzero(np.append(True, advances)))


def _corner_costs(boxes: Boxes, corners: Corners, gap_letter: float) -> tuple[Costs, Costs]:
    def to_corner(down: Integers, across: Integers, a_is_free: bool, b_is_free: bool) -> Costs:
        gap = np.maximum(0 if a_is_free else down - across, 0 if b_is_free else across - down)
        return gap * gap_letter + np.minimum(down, across) * COST_OF_AN_UNMATCHED_PAIR

    m, n, free = corners
    opening = to_corner(boxes.i, boxes.j, free.a_start, free.b_start)
    return opening, to_corner(m - boxes.end_i, n - boxes.end_j, free.a_end, free.b_end)
