"""The exact fit of a read in a repeat, where anchors are missing or lead to the wrong copy."""

import numpy as np

from engine.analysis.split.aligning import SCORING
from engine.analysis.split.explaining import Explanation
from engine.analysis.split.junctions import is_alike_throughout
from engine.analysis.split.pieces import COST_OF_A_JUNCTION, MATCH, Piece, column_gains, letters_in
from engine.analysis.split.strands import Strand, Strands
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.methods.fill import Fill
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Scheme
from engine.seeds.kmers import NO_BASE, Bases

_LONGEST_READ, _MOST_CELLS = 2000, 10**9
# A tandem repeat has so many k-mers that came up not long before.
_K, _FEWEST_REPEATED, _LONGEST_UNIT = 10, 6, 200


class Fitter:
    def __init__(self, strands: Strands) -> None:
        self._strands = strands
        self._scheme = Scheme(SCORING.with_defaults("dna"), "ACGTN", "dna")

    def at_least_as_good(self, a: Bases, found: Explanation, contigs: int, job: Job) -> list[Piece]:
        """Its pieces, or the one fit if that explains A better. A draft's `contigs` share one limit on the work."""
        pieces = found.pieces
        score = sum(piece.score for piece in pieces) - COST_OF_A_JUNCTION * max(len(pieces) - 1, 0)
        is_small = len(a) <= _LONGEST_READ and contigs * len(a) * self._strands.length <= _MOST_CELLS
        if score == MATCH * len(a) or not is_small or len(self._strands.targets) > 1:
            return pieces
        if not (_has_tandem_repeat(a) or (len(pieces) > 1 and found.meets_a_repeat())):
            return pieces
        fits = [self._fit(a, strand, job) for strand in self._strands.strands]
        _, best = max(fits, key=lambda fit: fit[0])
        is_better = best and best.score >= max(score, found.least_score) and is_alike_throughout(best)
        return [best] if best and is_better else pieces

    def _fit(self, a: Bases, strand: Strand, job: Job) -> tuple[int, Piece | None]:
        b = strand.between(0, len(strand) + min(2 * len(a), len(strand)))
        fill = Fill(Problem(a, np.array(b), self._scheme, free=FreeEnds(b_start=True, b_end=True)), None, 1, job)
        path = fill.path((DIAGONAL, UP, LEFT), job)
        assert path is not None
        end_j, gains = path.j + letters_in(path.steps)[1], column_gains(path.steps, a, b[path.j :])
        whole = Piece(strand, 0, len(a), path.j, end_j, path.steps, gains, proven=True)
        return fill.best, whole.columns(0, len(path.steps))


def _has_tandem_repeat(a: Bases) -> bool:
    if len(a) < 2 * _K:
        return False
    windows = np.lib.stride_tricks.sliding_window_view(a, _K)
    starts = np.flatnonzero(windows.max(axis=1) < NO_BASE)
    kmers = windows[starts] @ 4 ** np.arange(_K)
    order = np.argsort(kmers, kind="stable")
    is_repeated = (np.diff(kmers[order]) == 0) & (np.diff(starts[order]) <= _LONGEST_UNIT)
    return int(np.count_nonzero(is_repeated)) >= _FEWEST_REPEATED
