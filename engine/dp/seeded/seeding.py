"""Seed and chain, the first two steps of FASTA and BLAST. `corridors.py` has the third.

Pearson and Lipman (1988), PNAS 85:2444-2448. Altschul et al. (1990), J. Mol. Biol. 215:403-410.
"""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.regions import Rect
from engine.scoring.free_ends import FreeEnds
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import COST_OF_A_GAP_LETTER, Corners, chain_anchors, least_beyond_chance, twice_round
from engine.seeds.kmers import Bases, Sampling, as_bases, match_chance

_RESIDUE_BITS = 5
_RESIDUE_MATCH_CHANCE = 0.07
# A few typed letters get shorter k-mers, so that they have seeds to show.
_CELLS_OF_AN_EXERCISE = 10_000
_SHORTEST_K = 3


class Seeds(NamedTuple):
    """All anchors, under the released name `words`, and the `chain` of those that the corridor follows.

    An anchor goes from cell (i, j) of the grid to cell (i + length, j + length).
    """

    words: Anchors
    chain: Anchors


def find_seeds(problem: Problem, job: Job) -> Seeds:
    job.begin("Finding shared k-mers")
    anchors, _ = _anchors_in(problem, Rect(0, 0, problem.m, problem.n), job)
    return chained(problem, anchors, job)


def chained(problem: Problem, anchors: Anchors, job: Job) -> Seeds:
    corners = None if problem.local else Corners(problem.m, problem.n, problem.free)
    chain = chain_anchors(anchors, job, corners, _gap_letter(problem))
    return Seeds(anchors, chain.anchors if chain else anchors)


def chain_across(problem: Problem, hole: Rect, job: Job) -> Anchors | None:
    """A closer look between two anchors, where shorter k-mers mean something. None if chance explains all."""
    anchors, chance = _anchors_in(problem, hole, job)
    chain = chain_anchors(anchors, job, Corners(hole.height, hole.width, FreeEnds()), _gap_letter(problem))
    best_part = chain and chain_anchors(chain.anchors, job)
    if not (chain and best_part and best_part.score >= least_beyond_chance(hole.height, hole.width, chance)):
        return None
    return chain.anchors._replace(i=chain.anchors.i + hole.top, j=chain.anchors.j + hole.left)


def seeded_rotation(problem: Problem, anchors: Anchors, job: Job) -> int:
    """Where to open a circular B so that the best chain lies whole in it: 0, unless that chain passes the origin."""
    n = problem.n
    chain = chain_anchors(twice_round(anchors, n), job, gap_letter=_gap_letter(problem))
    if not chain:
        return 0
    # The letters of A on either side of the chain need room too.
    room = max(n - len(chain.b_span), 0)
    before, after = chain.a_span.start, problem.m - chain.a_span.stop
    if before + after > room:
        before, after = (room * each // (before + after) for each in (before, after))
    start, length = (chain.b_span.start - before) % n, min(before + len(chain.b_span) + after, n)
    return int(start - (n - length) // 2) % n if start + length > n else 0


def letters_for_kmers(problem: Problem, rect: Rect) -> tuple[Bases, Bases]:
    """A's and B's. Nucleotides become bases; other letters that share a number only make more seeds."""
    scheme = problem.scheme
    numbers = as_bases(scheme.letters) if scheme.type == "dna" else scheme.plain_codes % (1 << _RESIDUE_BITS)
    table = numbers.tobytes().ljust(256, b"\0")
    a, b = problem.a[rect.top : rect.bottom], problem.b[rect.left : rect.right]
    return np.frombuffer(a.tobytes().translate(table), np.uint8), np.frombuffer(b.tobytes().translate(table), np.uint8)


def _anchors_in(problem: Problem, rect: Rect, job: Job) -> tuple[Anchors, float]:
    """Counted from the rectangle's corner; and how likely two of its letters are to match."""
    a, b = letters_for_kmers(problem, rect)
    if problem.scheme.type == "dna":
        chance = match_chance(a, b)
        sampling = Sampling.for_scanning(len(a), len(b), chance)
    else:
        chance = _RESIDUE_MATCH_CHANCE
        sampling = Sampling.for_lengths(len(a), len(b), chance, _RESIDUE_BITS)
    if len(a) * len(b) <= _CELLS_OF_AN_EXERCISE:
        sampling = sampling._replace(k=min(sampling.k, max(min(len(a), len(b)) // 5, _SHORTEST_K)))
    return find_anchors(a, b, sampling, job), chance


def _gap_letter(problem: Problem) -> float:
    """Where the scores make gaps cheap, a chain must bridge long ones too."""
    scheme = problem.scheme
    if (best_pair := int(scheme.pairs.max(initial=0))) <= 0:
        return COST_OF_A_GAP_LETTER
    return min(COST_OF_A_GAP_LETTER, int(min(scheme.unpaired_a.min(), scheme.unpaired_b.min())) / best_pair)
