"""A pair under the band "seeds": its strand and rotation, and its further hits."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.methods.fill import Fill
from engine.dp.seeded.corridors import MARGIN
from engine.dp.seeded.seeding import Seeds, chained, find_seeds, seeded_rotation
from engine.pairwise.alignment import Alignment
from engine.pairwise.circular.opening import opened
from engine.pairwise.pair import Pair
from engine.seeds.anchors import Anchors

# A strand is aligned unless the other has this many times more letters in shared k-mers, and in its chain.
_FAR_MORE = 2
# A chain's weight only estimates its score, so hits are put in order among so many.
_HITS_AHEAD = 8


def likely_strands(pair: Pair, job: Job, score_only: bool) -> list[tuple[Pair, Fill]]:
    """Each strand whose seeds give it a chance, forward first, with a circular B opened and the corridor filled."""
    strands = [(each, each.problem()) for each in pair.strands()]
    seeds = [find_seeds(problem, job) for _, problem in strands]
    support = np.array([[anchors.matched.sum() for anchors in each] for each in seeds])
    is_likely = (_FAR_MORE * support >= support.max(axis=0)).any(axis=1)
    filled = []
    for at in np.flatnonzero(is_likely).tolist():
        (each, problem), its_seeds = strands[at], seeds[at]
        if each.is_circular and (turned := _opened(each, problem, its_seeds, job)).b != each.b:
            each, problem = turned, turned.problem()
            its_seeds = find_seeds(problem, job)
        fill = Fill(problem, its_seeds, pair.threads, job, score_only)
        fill.proven &= bool(is_likely.all()) and not (pair.is_circular and pair.settings.floats_on_b)
        filled.append((each, fill))
    return filled


def _opened(pair: Pair, problem: Problem, seeds: Seeds, job: Job) -> Pair:
    if not pair.settings.floats_on_b:
        return opened(pair, job)
    return replace(pair, b=pair.b.rotated(seeded_rotation(problem, seeds.words, job)))


def chain_notices(fill: Fill) -> Iterator[str]:
    if fill.seeds and not len(fill.seeds.chain.i) and not fill.proven:
        yield "no shared words were found outside repeats, so the corridor runs straight from corner to corner"


def seeded_hits(pair: Pair, fill: Fill, job: Job) -> Iterator[Alignment]:
    """Local hits that share no pair. Each has a chain of its own, from the k-mers that those before have not used."""
    found = enumerate(_in_order_of_chains(pair, fill, job))
    waiting = [(-hit.score, number, hit) for number, hit in islice(found, _HITS_AHEAD)]
    heapq.heapify(waiting)
    while waiting:
        yield heapq.heappop(waiting)[2]
        for number, hit in islice(found, 1):
            heapq.heappush(waiting, (-hit.score, number, hit))


def _in_order_of_chains(pair: Pair, fill: Fill, job: Job) -> Iterator[Alignment]:
    proven = fill.proven
    while (seeds := fill.seeds) and (path := fill.path(pair.prefer, job)) is not None:
        hit = Alignment(pair.a, pair.b, fill.model, path, fill.best, proven, pair.provenance._replace(is_seeded=True))
        yield hit
        job.begin("Looking for the next hit")
        anchors = _not_along(hit, seeds.words)
        if not len(anchors.i):
            return
        problem = fill.problem.without_pairs(hit.paired_cells)
        fill, proven = Fill(problem, chained(problem, anchors, job), pair.threads, job), False


def _not_along(hit: Alignment, anchors: Anchors) -> Anchors:
    """The anchors whose middle is not on the hit's path or close beside it."""
    (rows, columns), i, j = hit.cells, anchors.i + anchors.length // 2, anchors.j + anchors.length // 2
    at = rows.searchsorted(i).clip(0, len(rows) - 1)
    return anchors.take(np.flatnonzero((rows[at] != i) | (abs(columns[at] - j) > min(MARGIN, len(rows) // 8))))
