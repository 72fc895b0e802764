"""Whether A is a transcript of B."""

import numpy as np

from engine.base.job import Job
from engine.pairwise.pair import Pair
from engine.scoring.options import SHORTEST_INTRON
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import Boxes, Costs, chain_boxes
from engine.seeds.kmers import Sampling, as_bases, match_chance

TRANSCRIPT = "A is a transcript of B, which has introns"

_LONGEST_TRANSCRIPT = 120_000
_MOST_CELLS = 5 * 10**9
_USUAL_ENDS = (("GT", "AG"), ("CT", "AC"))
# Exons that meet in A may leave this many letters between their shared k-mers.
_MOST_UNMATCHED = 30
_SHORTEST_EXON = 20
_MOST_EXONS = 400


def count_introns(pair: Pair, job: Job) -> int:
    """How many of the anchors' jumps in B have an intron's ends; 0 unless most have them.

    A deletion in a clone has them by chance about one time in a hundred.
    """
    a, b = pair.a.letters.replace("U", "T"), pair.b.letters.replace("U", "T")
    if not len(a) < min(len(b) - SHORTEST_INTRON + 1, _LONGEST_TRANSCRIPT) or len(a) * len(b) > _MOST_CELLS:
        return 0
    bases = as_bases(a), as_bases(b)
    anchors = _exons(find_anchors(*bases, Sampling.for_lengths(len(a), len(b), match_chance(*bases)), job), job)
    skipped = np.diff(anchors.j - anchors.i)
    jumps, introns = np.flatnonzero(abs(skipped) >= SHORTEST_INTRON).tolist(), 0
    for exon in jumps:
        ends = int(anchors.i[exon] + anchors.length[exon]), int(anchors.i[exon + 1])
        if skipped[exon] > 0 and ends[1] - ends[0] <= _MOST_UNMATCHED:
            cuts = range(max(min(ends) - 1, int(anchors.i[exon])), max(ends) + 2)
            introns += _is_intron(a, b, cuts, int(anchors.j[exon] - anchors.i[exon]), int(skipped[exon]))
    return introns if 2 * introns > len(jumps) else 0


def _exons(anchors: Anchors, job: Job) -> Anchors:
    """The chain of long anchors in which the distance between them costs nothing."""

    def link_costs(before: Boxes, after: Boxes) -> Costs:
        overlap = np.maximum(np.maximum(before.end_i - after.i, before.end_j - after.j), 0)
        shorter = np.minimum(before.end_i - before.i, after.end_i - after.i)
        return np.where(2 * overlap < shorter, overlap, np.inf)

    longest = np.argsort(-anchors.matched)[:_MOST_EXONS]
    longest = longest[anchors.matched[longest] >= _SHORTEST_EXON]
    exons = anchors.take(longest[np.argsort(anchors.i[longest])])
    chain, _ = chain_boxes(Boxes.of(exons), exons.matched.astype(float), link_costs, job)
    return exons.take(np.array(chain, np.int64))


def _is_intron(a: str, b: str, cuts: range, diagonal: int, length: int) -> bool:
    """Whether one of the best places to cut A has the usual ends in B."""

    def matches(cut: int) -> int:
        places = ((i, i + diagonal + (length if i >= cut else 0)) for i in cuts)
        return sum(a[i : i + 1] == b[j : j + 1] for i, j in places)

    scores = list(map(matches, cuts))
    best = (cut + diagonal for cut, score in zip(cuts, scores, strict=True) if score == max(scores))
    return any((b[j : j + 2], b[j + length - 2 : j + length]) in _USUAL_ENDS for j in best)
