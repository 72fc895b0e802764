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

# A longer read reaches out of the repeat, and its anchors there place it.
_LONGEST_READ = 2000
# The tables of all contigs together take about a second to fill.
_MOST_CELLS = 10**9
# K-mers of this length seldom come up twice within a unit by chance.
_K = 10
# So many k-mers that come up again make a tandem repeat, and fewer may be one chance match.
_FEWEST_REPEATED = 6
# A repeat of longer units has too few copies in a read to mislead its anchors.
_LONGEST_UNIT = 200


class Fitter:
    """Aligns a short A whole, with all of one record of B."""

    def __init__(self, strands: Strands) -> None:
        self._strands = strands
        self._scheme = Scheme(SCORING.with_defaults("dna"), "ACGTN", "dna")

    def at_least_as_good(self, a: Bases, found: Explanation, contigs: int, job: Job) -> list[Piece]:
        """Return the pieces found, or the one fit if that is better. A draft's `contigs` share a limit on the work."""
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
        """Fit all of A into the strand, and return the score and the piece."""
        b = strand.between(0, len(strand) + min(2 * len(a), len(strand)))
        fill = Fill(Problem(a, np.array(b), self._scheme, free=FreeEnds(b_start=True, b_end=True)), None, 1, job)
        path = fill.path((DIAGONAL, UP, LEFT), job)
        assert path is not None
        end_j, gains = path.j + letters_in(path.steps)[1], column_gains(path.steps, a, b[path.j :])
        whole = Piece(strand, 0, len(a), path.j, end_j, path.steps, gains, proven=True)
        return fill.best, whole.columns(0, len(path.steps))


def _has_tandem_repeat(a: Bases) -> bool:
    """Tell whether several k-mers come up again soon after."""
    if len(a) < 2 * _K:
        return False
    windows = np.lib.stride_tricks.sliding_window_view(a, _K)
    starts = np.flatnonzero(windows.max(axis=1) < NO_BASE)
    kmers = windows[starts] @ 4 ** np.arange(_K)
    order = np.argsort(kmers, kind="stable")
    is_repeated = (np.diff(kmers[order]) == 0) & (np.diff(starts[order]) <= _LONGEST_UNIT)
    return int(np.count_nonzero(is_repeated)) >= _FEWEST_REPEATED
