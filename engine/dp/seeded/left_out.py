"""Stretches that both sequences have, but that no one chain can hold: inversions and moved blocks."""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.regions import Rect
from engine.dp.seeded.seeding import letters_for_kmers
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import chain_anchors
from engine.seeds.kmers import NO_BASE, Bases, Integers, Sampling, match_chance

SHORTEST_BLOCK = 200
# K-mers of a block cover at least this share of it.
_LEAST_MATCHED = 0.1
_PAIRS_OF_HOLES_TRIED = 4


class LeftOut(NamedTuple):
    """Indices of the grid's A and B."""

    a: range
    b: range
    is_inverted: bool


def largest_left_out(problem: Problem, chain: Anchors, job: Job) -> LeftOut | None:
    """Among the nucleotides that the chain passes over in both sequences."""
    if problem.scheme.type != "dna" or not len(chain.i):
        return None
    a_holes = _holes(chain.i, chain.length, problem.m)
    b_holes = _holes(chain.j, chain.length, problem.n)
    if not (len(a_holes) and len(b_holes)):
        return None
    a, b = letters_for_kmers(problem, Rect(0, 0, problem.m, problem.n))
    (a, a_starts), (b, b_starts) = _end_to_end(a, a_holes), _end_to_end(b, b_holes)
    sampling, found = Sampling.for_scanning(len(a), len(b), match_chance(a, b)), []
    for is_inverted in (False, True):
        anchors = find_anchors(np.where(a < NO_BASE, 3 - a, a)[::-1] if is_inverted else a, b, sampling, job)
        # An anchor may bridge two holes by chance; its middle says where it belongs.
        middles = anchors.i + anchors.length // 2
        in_a = a_starts.searchsorted(len(a) - 1 - middles if is_inverted else middles, "right") - 1
        in_b = b_starts.searchsorted(anchors.j + anchors.length // 2, "right") - 1
        # What lies on the same strand within one hole is in order, and the corridor has looked for it.
        counted = np.where(is_inverted | (a_holes[in_a, 0] != b_holes[in_b, 0]), anchors.matched, 0)
        pairs, pair_of_anchor = np.unique(in_a * len(b_holes) + in_b, return_inverse=True)
        totals = np.bincount(pair_of_anchor, counted, len(pairs))
        for pair in np.argsort(-totals)[:_PAIRS_OF_HOLES_TRIED]:
            block = chain_anchors(anchors.take(np.flatnonzero(pair_of_anchor == pair)), job) if totals[pair] else None
            if block and block.score >= max(_LEAST_MATCHED * len(block.a_span), SHORTEST_BLOCK / 2):
                span, (a_hole, b_hole) = block.a_span, divmod(pairs[pair], len(b_holes))
                span = range(len(a) - span.stop, len(a) - span.start) if is_inverted else span
                in_place = _in_hole(span, a_holes[a_hole], a_starts[a_hole])
                found.append(LeftOut(in_place, _in_hole(block.b_span, b_holes[b_hole], b_starts[b_hole]), is_inverted))
    return max((each for each in found if len(each.a) >= SHORTEST_BLOCK), key=lambda each: len(each.a), default=None)


def _holes(starts: Integers, lengths: Integers, total: int) -> Integers:
    """For each long stretch between anchors: its number along the chain, its start and its stop."""
    holes = np.stack([np.arange(len(starts) + 1), np.append(0, starts + lengths), np.append(starts, total)], axis=1)
    return holes[holes[:, 2] - holes[:, 1] >= SHORTEST_BLOCK]


def _end_to_end(bases: Bases, holes: Integers) -> tuple[Bases, Integers]:
    """The holes' letters, and where each hole starts among them."""
    lengths = holes[:, 2] - holes[:, 1]
    return np.concatenate([bases[start:stop] for _, start, stop in holes]), lengths.cumsum() - lengths


def _in_hole(span: range, hole: Integers, offset: int) -> range:
    _, start, stop = hole.tolist()
    return range(max(start + span.start - offset, start), min(start + span.stop - offset, stop))
