"""The backbone of a record of A: the heaviest series of its pieces that keeps B's order. The others have moved."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.split.intervals import Intervals
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Target
from engine.base.job import Job
from engine.seeds.chaining import Boxes, Costs, chain_boxes
from engine.seeds.kmers import Integers

# A piece of 30 bases vouches for a deletion of 30,000 beside it, and no more.
_COST_OF_A_DELETED_BASE = 0.001
# A dimer may have lost this share of one round.
_SLACK_OF_A_COPY = 0.1
# Of two ways to turn a linear record's middle, this prefers the one that turns fewer bases.
_WEIGHT_OF_A_TURNED_BASE = 0.001
# A series may skip this many blocks, which bounds the work for a draft genome.
_REACH = 500


@dataclass(eq=False)
class Block:
    """A piece on B's forward strand, from index `low` up to `high`. On a circle, indices go on round after round."""

    piece: Piece
    number: int
    low: int
    high: int

    @classmethod
    def of(cls, piece: Piece, number: int) -> "Block":
        return cls(piece, number, *piece.strand.forward_span(piece.j, piece.end_j))

    @property
    def target(self) -> Target:
        return self.piece.strand.target

    @property
    def reverse(self) -> bool:
        return self.piece.strand.reverse

    @property
    def length(self) -> int:
        return self.high - self.low

    def move_to(self, low: int) -> None:
        self.low, self.high = low, low + self.length


class Series(NamedTuple):
    """`blocks` in the order in which B's forward strand runs through them, and the `members` among them.

    Each member is its index and its start in B. Round a circle the last is the first once more, `copies` rounds on.
    """

    blocks: list[Block]
    members: list[tuple[int, int]]
    copies: int = 1


# How many bases that are used elsewhere lie between each of some starts and stops.
Taken = Callable[[Integers, Integers], Integers]


def backbone(blocks: list[Block], taken: Callable[[Target], Taken], is_closed: bool, job: Job) -> Series:
    """`blocks` are one record's, in its order. Of the two strands, the one that leaves less to explain is taken.

    A closed record was reopened in its backbone.
    """
    if is_closed:
        target, reverse = blocks[0].target, blocks[0].reverse
        return _round_the_circle(blocks[::-1] if reverse else blocks, target, reverse, taken(target), True, job)
    bases: Counter[Target] = Counter()
    for block in blocks:
        bases[block.target] += block.length
    ((target, _),) = bases.most_common(1)
    choices = []
    for reverse in sorted({block.reverse for block in blocks if block.target is target}):
        in_order = blocks[::-1] if reverse else blocks
        if target.is_circular:
            choices.append(_round_the_circle(in_order, target, reverse, taken(target), False, job))
        else:
            nodes = [
                (at, each.low) for at, each in enumerate(in_order) if (each.target, each.reverse) == (target, reverse)
            ]
            choices.append(Series(in_order, _heaviest(in_order, nodes, taken(target), 1, job)))
    return min(choices, key=_left_to_explain)


def series_within(blocks: list[Block], placed: Intervals, job: Job) -> Series:
    """Among neighbours that are off the backbone: the longest, and those that moved with it."""
    longest = max(blocks, key=lambda block: block.length)
    in_order, length = blocks[::-1] if longest.reverse else blocks, len(longest.target)
    nodes = []
    for at, block in enumerate(in_order):
        if block.piece.strand is longest.piece.strand:
            rounds = round((longest.low - block.low) / length) if longest.target.is_circular else 0
            nodes.append((at, block.low + rounds * length))

    def taken(start: Integers, stop: Integers) -> Integers:
        count = placed.counts(start, stop)
        return np.where(count < SHORTEST_EVENT, 0, count)

    return Series(in_order, _heaviest(in_order, nodes, taken, np.inf, job))


def _left_to_explain(series: Series) -> float:
    """The bases off the backbone. On a linear B, a long middle is turned in place rather than both ends moved."""
    blocks, members = series.blocks, series.members
    bases = float(sum(block.length for block in blocks) - sum(blocks[at].length for at, _ in members))
    if blocks[members[0][0]].target.is_circular:
        return bases
    for (at, _), (next_at, _) in pairwise(members):
        left, right = blocks[at], blocks[next_at]
        for block in blocks[at + 1 : next_at]:
            is_between = block.target is left.target and block.high > left.high and block.low < right.low
            if is_between and block.reverse != left.reverse:
                bases -= (1 - _WEIGHT_OF_A_TURNED_BASE) * block.length
    return bases


def _round_the_circle(
    blocks: list[Block], target: Target, reverse: bool, taken: Taken, is_closed: bool, job: Job
) -> Series:
    """The series on one strand of a circular target, from one of its blocks round to that block again."""
    length = len(target)
    own = [at for at, block in enumerate(blocks) if (block.target, block.reverse) == (target, reverse)]
    held = Intervals(length)
    for block in blocks:
        if block.target is target:
            held.add(block.low, block.high)
    # One round is what A holds of B, since every copy may have the same deletion.
    one_round = max(held.count(0, length), length // 4, 1)
    on_both = sum(block.length for block in blocks if block.target is target) / one_round
    on_this = sum(blocks[at].length for at in own) / one_round
    copies = max(min(math.floor(on_both + _SLACK_OF_A_COPY), math.ceil(on_this - _SLACK_OF_A_COPY)), 1)
    first = own[0] if is_closed else max(own, key=lambda at: blocks[at].length)
    in_order, start = [*blocks[first:], *blocks[: first + 1]], blocks[first].low
    nodes, passed = [(0, start)], 0
    for at, block in enumerate(in_order[1:-1], 1):
        passed += in_order[at - 1].length
        if (block.target, block.reverse) == (target, reverse):
            nearest = block.low + round((start + passed * length / one_round - block.low) / length) * length
            nodes += [(at, nearest + rounds * length) for rounds in (-1, 0, 1)]
    nodes.append((len(blocks), start + copies * length))
    # What a linear A leaves out between its own ends is no deletion.
    origin = None if is_closed else len(blocks) - first
    return Series(in_order, _heaviest(in_order, nodes, taken, 1, job, origin, has_fixed_ends=True), copies)


def _heaviest(
    blocks: Sequence[Block],
    nodes: list[tuple[int, int]],
    taken: Taken,
    cost_of_a_taken_base: float,
    job: Job,
    origin: int | None = None,
    has_fixed_ends: bool = False,
) -> list[tuple[int, int]]:
    """The nodes that cover most of B. `origin` is the index of the block that follows A's own origin."""
    if len(nodes) == (2 if has_fixed_ends else 1):
        return nodes
    order, starts = np.array(nodes).T
    lengths = np.array([blocks[at].length for at, _ in nodes])

    def link_costs(before: Boxes, after: Boxes) -> Costs:
        gap, count = after.j - before.end_j, taken(before.end_j, after.j)
        skipping = _COST_OF_A_DELETED_BASE * gap + np.where(count > 0, cost_of_a_taken_base, 0) * np.maximum(count, 1)
        if origin is not None:
            skipping[(before.i < origin) & (origin <= after.i)] = 0
        follows = (after.i > before.i) & (after.end_j > before.end_j)
        return np.where(follows, np.where(gap < 0, -gap, skipping), np.inf)

    boxes, weights = Boxes(order, starts, order + 1, starts + lengths), lengths + 0.5
    if not has_fixed_ends:
        chosen, _ = chain_boxes(boxes, weights, link_costs, job, reach=_REACH)
        return [nodes[each] for each in chosen]
    opening = np.append(0, np.full(len(nodes) - 1, np.inf))
    chosen, score = chain_boxes(boxes, weights, link_costs, job, (opening, opening[::-1]), reach=_REACH)
    return [nodes[each] for each in chosen] if score > -np.inf else [nodes[0], nodes[-1]]
