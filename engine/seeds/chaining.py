"""The best chain of runs: a sketch of the alignment, in which a matched letter counts 1.

Comparing every run with every other is quadratic. So where there are many, close neighbours are first joined into
blocks, in linear time, and the blocks are chained.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.scoring.free_ends import FreeEnds
from engine.seeds.kmers import Integers, Runs
from engine.seeds.partial_order import Links, chain_of_indices

Costs = NDArray[np.float64]

# Only this many of the heaviest blocks take part.
MOST_BLOCKS = 3000
BLOCKS_FROM_RUNS = 300
# A run's neighbour in a block is among the next so many runs, and the link to it costs no more than this.
_NEIGHBOURS = 24
_DEAREST_LINK_IN_A_BLOCK = 64

# A link costs about what chance would find nearby, and then something for each letter that it passes.
_LINK_COST = 5
COST_OF_A_GAP_LETTER = 0.75
_COST_OF_AN_UNMATCHED_PAIR = 0.04
# A chain is beyond chance if unrelated sequences would show it less often than this.
_MOST_EXPECTED = 0.002


class RunChain(NamedTuple):
    """Runs in order along both sequences. Neighbours may overlap a little, as they do at a gap in a repeat."""

    runs: Runs
    score: float

    @property
    def a_span(self) -> range:
        return range(self.runs.i[0], self.runs.i[-1] + self.runs.length[-1])

    @property
    def b_span(self) -> range:
        return range(self.runs.j[0], self.runs.j[-1] + self.runs.length[-1])


class Corners(NamedTuple):
    """A chain that is not local also pays for the way from (0, 0) and on to (m, n), except along free ends."""

    m: int
    n: int
    free: FreeEnds


class _Blocks(NamedTuple):
    """The cells where each starts and ends."""

    i: Integers
    j: Integers
    end_i: Integers
    end_j: Integers

    @classmethod
    def of(cls, runs: Runs) -> "_Blocks":
        return cls(runs.i, runs.j, runs.i + runs.length, runs.j + runs.length)

    def take(self, which: Integers | slice | int) -> "_Blocks":
        return _Blocks(self.i[which], self.j[which], self.end_i[which], self.end_j[which])


def chain_runs(
    runs: Runs, job: Job, corners: Corners | None = None, gap_letter: float = COST_OF_A_GAP_LETTER
) -> RunChain | None:
    """None if there are no runs."""
    if not len(runs.i):
        return None
    runs, firsts, weights = _in_blocks(runs, gap_letter, job)
    lasts, each = np.append(firsts[1:], len(runs.i)) - 1, _Blocks.of(runs)
    blocks = _Blocks(each.i[firsts], each.j[firsts], each.end_i[lasts], each.end_j[lasts])
    order = np.argsort(-weights, kind="stable")[:MOST_BLOCKS]
    order = order[np.lexsort((blocks.j[order], blocks.i[order]))]
    chosen, score = _best_of_blocks(blocks.take(order), weights[order], corners, gap_letter, job)
    members = np.concatenate([np.arange(firsts[block], lasts[block] + 1) for block in order[chosen]])
    return RunChain(_always_advancing(runs.take(members)), score)


def least_beyond_chance(m: int, n: int, match_chance: float) -> float:
    """The score that a local chain needs, on either strand, to mean something."""
    return math.log(2 * m * n / _MOST_EXPECTED) / -math.log(match_chance)


def twice_round(runs: Runs, ring_length: int) -> Runs:
    """The runs on B written twice, so that a chain can pass its origin."""
    return Runs.joined([runs, runs._replace(j=runs.j + ring_length)])


def _link_costs(before: _Blocks, after: _Blocks, gap_letter: float) -> Costs:
    """Infinite where the one cannot follow the other."""
    follows = (after.i >= before.i) & (after.j > before.j) & (after.end_i > before.end_i) & (after.end_j > before.end_j)
    down, across = after.i - before.end_i, after.j - before.end_j
    between = np.minimum(down, across)
    # Letters that two runs share count once.
    passed = np.maximum(between * _COST_OF_AN_UNMATCHED_PAIR, -between)
    return np.where(follows, _LINK_COST + passed + np.abs(down - across) * gap_letter, np.inf)


def _overlap(one: _Blocks, other: _Blocks) -> Integers:
    """How many letters they share, in the sequence where they share fewer."""
    in_a = np.minimum(one.end_i, other.end_i) - np.maximum(one.i, other.i)
    return np.minimum(in_a, np.minimum(one.end_j, other.end_j) - np.maximum(one.j, other.j))


def _in_blocks(runs: Runs, gap_letter: float, job: Job) -> tuple[Runs, Integers, Costs]:
    """The runs block by block, the index of each block's first, and its score.

    Two runs are joined if each is the other's nearest, and the link is cheap. Not so in a tandem repeat, where runs
    lie side by side and only the whole chain can tell which is right.
    """
    count = len(runs.i)
    if count < BLOCKS_FROM_RUNS:
        return runs, np.arange(count), runs.matched.astype(float)
    # A place in the longer sequence has few runs, since words with many copies in the shorter are left out.
    runs = runs.take(np.argsort(runs.i if np.ptp(runs.i) > np.ptp(runs.j) else runs.j, kind="stable"))
    each, own = _Blocks.of(runs), np.arange(count)
    next_run, previous = own.copy(), own.copy()
    to_next, from_previous = np.full((2, count), np.inf)
    has_rival = np.zeros(count, bool)
    for apart in range(1, min(_NEIGHBOURS + 1, count)):
        job.check()
        before, after = each.take(np.s_[:-apart]), each.take(np.s_[apart:])
        is_cheap = _link_costs(before, after, gap_letter) <= _DEAREST_LINK_IN_A_BLOCK
        distance = np.where(is_cheap, abs(after.i - before.end_i) + abs(after.j - before.end_j), np.inf)
        overlap = _overlap(before, after)
        has_rival[:-apart] |= 2 * overlap > runs.length[:-apart]
        has_rival[apart:] |= 2 * overlap > runs.length[apart:]
        better = np.flatnonzero(distance < to_next[:-apart])
        next_run[better], to_next[better] = better + apart, distance[better]
        better = np.flatnonzero(distance < from_previous[apart:])
        previous[better + apart], from_previous[better + apart] = better, distance[better]
    is_joined = (previous != own) & (next_run[previous] == own) & ~has_rival & ~has_rival[previous]
    heads = np.where(is_joined, previous, own)
    while (heads != (further := heads[heads])).any():
        heads = further
    order = np.argsort(heads, kind="stable")
    firsts = np.flatnonzero(~is_joined[order])
    gains = runs.matched - np.where(is_joined, _link_costs(each.take(previous), each, gap_letter), 0)
    return runs.take(order), firsts, np.add.reduceat(gains[order], firsts)


def _best_of_blocks(
    blocks: _Blocks, weights: Costs, corners: Corners | None, gap_letter: float, job: Job
) -> tuple[list[int], float]:
    def links() -> Iterator[Links]:
        for block in range(len(weights) - 1):
            job.check()
            costs = _link_costs(blocks.take(block), blocks.take(np.s_[block + 1 :]), gap_letter)
            followers = np.flatnonzero(costs < np.inf)
            yield block, block + 1 + followers, costs[followers]

    if not corners:
        chain = chain_of_indices(np.maximum(weights, 1), links())
        return list(chain.points), float(chain.score)

    def to_corner(down: Integers, across: Integers, a_is_free: bool, b_is_free: bool) -> Costs:
        gap = np.maximum((down - across) * (not a_is_free), (across - down) * (not b_is_free))
        return gap * gap_letter + np.minimum(down, across) * _COST_OF_AN_UNMATCHED_PAIR

    # The two corners are points after the blocks.
    start, end, (m, n, free) = len(weights), len(weights) + 1, corners
    closing = to_corner(m - blocks.end_i, n - blocks.end_j, free.a_end, free.b_end)

    def with_corners() -> Iterator[Links]:
        yield start, np.arange(start), to_corner(blocks.i, blocks.j, free.a_start, free.b_start)
        yield from links()
        yield from ((block, np.array([end]), closing[block : block + 1]) for block in range(start))

    chain = chain_of_indices(np.append(weights, (0, 0)), with_corners(), first=start, last=end)
    return list(chain.points[1:-1]), float(chain.score)


def _always_advancing(runs: Runs) -> Runs:
    """Where two blocks overlap, some runs of the second end before the first does. They are dropped."""
    _, _, end_i, end_j = _Blocks.of(runs)
    advances = (end_i[1:] > np.maximum.accumulate(end_i)[:-1]) & (end_j[1:] > np.maximum.accumulate(end_j)[:-1])
    return runs.take(np.flatnonzero(np.append(True, advances)))
