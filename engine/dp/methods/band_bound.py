"""An upper bound on the score of any path that leaves a band.

1. Credit each letter with half the best score that it could get in a pair. No path scores more than the credits of
   all letters, less the credits and gap costs of those that it leaves unpaired.
2. A path through (i, j) leaves at least |i - j| letters unpaired before that cell, and likewise after it.
3. That loss is linear in i and j, except where it bends at the diagonals through the first and the last cell. So
   among the cells outside the band it is least where two lines cross: the band's edge, the table's, or those diagonals.

All sums are doubled, to keep the halves whole.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Band
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Codes, Scores

_CHUNK = 1 << 16


class _Letters:
    """The credits of one sequence's letters, and the least that an unpaired one loses."""

    def __init__(self, codes: Codes, counts: Scores, best_pair: Scores, gap_costs: Scores) -> None:
        total = counts.sum(axis=0)
        # A rare letter that pairs badly, such as N, would otherwise make every gap look cheap.
        common = total * 100 >= total.sum()
        self.least_credit = max(0, int(best_pair[common].min())) if common.any() else 0
        self.cost = 2 * int(gap_costs[total > 0].min())
        self._codes, self._credits = codes, np.maximum(best_pair, self.least_credit)
        self._before_chunk = np.append(0, (counts @ self._credits).cumsum())

    def credit(self, length: int) -> int:
        """Of the first `length` letters together."""
        chunk = length // _CHUNK
        return int(self._before_chunk[chunk] + self._credits[self._codes[chunk * _CHUNK : length]].sum())

    def loss(self, free: bool) -> int:
        """For each unpaired letter. At a free end it pays no gap cost."""
        return self.least_credit + (0 if free else self.cost)


class LeavingBound:
    """For a problem in which neither sequence is empty."""

    def __init__(self, problem: Problem) -> None:
        self._problem, scheme = problem, problem.scheme
        a_counts, b_counts = (_counts(codes, len(scheme.letters)) for codes in (problem.a, problem.b))
        a_best = scheme.pairs[:, b_counts.any(axis=0)].max(axis=1)
        b_best = scheme.pairs[a_counts.any(axis=0)].max(axis=0)
        self._a = _Letters(problem.a, a_counts, a_best, scheme.unpaired_a)
        self._b = _Letters(problem.b, b_counts, b_best, scheme.unpaired_b)
        self._free = FreeEnds(True, True, True, True) if problem.local else problem.free
        self._credit = self._a.credit(problem.m) + self._b.credit(problem.n)

    def of_alignments(self, band: Band) -> int:
        """No alignment with a cell outside the band scores more than this."""
        if any(self._free):
            fewest_gaps = 0
        elif band.m == band.n:
            fewest_gaps = 2  # one to leave the main diagonal, and one to come back
        else:
            fewest_gaps = 1
        bound = self._bound(band, band.m, band.n, self._credit, self._free)
        return bound - fewest_gaps * self._problem.scheme.open

    def of_paths_to(self, band: Band, i: int, j: int) -> int:
        """No path that reaches (i, j) by way of a cell outside the band scores more than this."""
        free = self._free._replace(a_end=False, b_end=False)
        return self._bound(band, i, j, self._a.credit(i) + self._b.credit(j), free)

    def narrowest_below(self, score: int) -> int:
        """The least width at which every alignment that leaves the band scores less than `score`."""
        m, n = self._problem.m, self._problem.n
        low, high = 1, min(m, n)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if self.of_alignments(Band(middle, m, n)) < score else (middle + 1, high)
        return low

    def _bound(self, band: Band, end_i: int, end_j: int, credit: int, free: FreeEnds) -> int:
        a_before, a_after = self._a.loss(free.a_start), self._a.loss(free.a_end)
        b_before, b_after = self._b.loss(free.b_start), self._b.loss(free.b_end)
        bound = NOTHING
        for i, j, denominator in _corners_outside(band, end_i, end_j):
            # How many more letters of A than of B lie before the corner, and after it.
            before, after = i - j, (end_i - end_j) * denominator - (i - j)
            loss = max(before * a_before, -before * b_before) + max(after * a_after, -after * b_after)
            bound = max(bound, (credit * denominator - loss) // (2 * denominator))
        return bound


def _corners_outside(band: Band, end_i: int, end_j: int) -> Iterator[tuple[int, int, int]]:
    """The crossings of step 3, up to the cell (end_i, end_j). Each is (i, j) as numerators, and their denominator."""
    # A line (p, q, r) is p*i + q*j = r. The cells that an edge lets in have p*i + q*j >= r.
    table_edges = [(1, 0, 0), (0, 1, 0), (-1, 0, -end_i), (0, -1, -end_j)]
    diagonals = [(1, -1, 0), (1, -1, end_i - end_j)]
    for side in (1, -1):
        edges = [(side * band.n, -side * band.m, band.reach + 1), *table_edges]
        for (p1, q1, r1), (p2, q2, r2) in combinations(edges + diagonals, 2):
            i, j, denominator = r1 * q2 - r2 * q1, p1 * r2 - p2 * r1, p1 * q2 - p2 * q1  # Cramer's rule
            if denominator < 0:
                i, j, denominator = -i, -j, -denominator
            if denominator and all(p * i + q * j >= r * denominator for p, q, r in edges):
                yield i, j, denominator


def _counts(codes: Codes, letters: int) -> Scores:
    """How often each letter occurs in each chunk of the sequence, as [chunk, letter]."""
    return np.array([np.bincount(codes[at : at + _CHUNK], minlength=letters) for at in range(0, len(codes), _CHUNK)])
