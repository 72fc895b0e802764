"""Whether A is a transcript of B."""

import numpy as np

from engine.base.job import Job
from engine.pairwise.pair import Pair
from engine.scoring.options import SHORTEST_INTRON
from engine.seeds.kmers import Runs, Sampling, as_bases, match_chance, shared_runs

TRANSCRIPT = "A is a transcript of B, which has introns"

_LONGEST_TRANSCRIPT = 120_000
_MOST_CELLS = 5 * 10**9
_USUAL_ENDS = (("GT", "AG"), ("CT", "AC"))
# Exons that meet in A may leave this many letters between their shared words.
_MOST_UNMATCHED = 30
_SHORTEST_EXON = 20
_MOST_EXONS = 400


def count_introns(pair: Pair, job: Job) -> int:
    """How many stretches of B the shared words pass over with an intron's ends; 0 unless most such stretches have them.

    A deletion in a clone has them by chance about one time in a hundred.
    """
    a, b = pair.a.letters.replace("U", "T"), pair.b.letters.replace("U", "T")
    if not len(a) < min(len(b) - SHORTEST_INTRON + 1, _LONGEST_TRANSCRIPT) or len(a) * len(b) > _MOST_CELLS:
        return 0
    bases = as_bases(a), as_bases(b)
    runs = _exons(shared_runs(*bases, Sampling.for_lengths(len(a), len(b), match_chance(*bases)), job))
    skipped = np.diff(runs.j - runs.i)
    jumps, introns = np.flatnonzero(abs(skipped) >= SHORTEST_INTRON).tolist(), 0
    for run in jumps:
        ends = int(runs.i[run] + runs.length[run]), int(runs.i[run + 1])
        if skipped[run] > 0 and ends[1] - ends[0] <= _MOST_UNMATCHED:
            cuts = range(max(min(ends) - 1, int(runs.i[run])), max(ends) + 2)
            introns += _is_intron(a, b, cuts, int(runs.j[run] - runs.i[run]), int(skipped[run]))
    return introns if 2 * introns > len(jumps) else 0


def _exons(runs: Runs) -> Runs:
    """The longest runs that keep one order in both. Unlike in a chain, the distance between them costs nothing."""
    kept = np.empty(0, np.int64)
    for run in np.argsort(-runs.matched)[:_MOST_EXONS]:
        if runs.matched[run] < _SHORTEST_EXON:
            break
        middle_i, middle_j = runs.i[run] + runs.length[run] // 2, runs.j[run] + runs.length[run] // 2
        others = runs.take(kept)
        is_before = (middle_i < others.i) & (middle_j < others.j)
        is_after = (middle_i >= others.i + others.length) & (middle_j >= others.j + others.length)
        if (is_before | is_after).all():
            kept = np.append(kept, run)
    return runs.take(kept[np.argsort(runs.i[kept])])


def _is_intron(a: str, b: str, cuts: range, diagonal: int, length: int) -> bool:
    """Whether one of the best places to cut A has the usual ends in B."""

    def matches(cut: int) -> int:
        places = ((i, i + diagonal + length * (i >= cut)) for i in cuts)
        return sum(a[i : i + 1] == b[j : j + 1] for i, j in places)

    scores = list(map(matches, cuts))
    best = (cut + diagonal for cut, score in zip(cuts, scores, strict=True) if score == max(scores))
    return any((b[j : j + 2], b[j + length - 2 : j + length]) in _USUAL_ENDS for j in best)
