"""Two plain ways to the chances: every alignment one by one, and the textbook's sums of logarithms."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from tests.engine.dp.models.brute import Brute


class Expected(NamedTuple):
    pairs: np.ndarray
    unpaired_a: np.ndarray
    unpaired_b: np.ndarray

    def of(self, alignment):
        rows, columns = alignment.cells
        return [
            (self.pairs[i, j], self.unpaired_a[i], self.unpaired_b[j])[step]
            for step, i, j in zip(alignment.steps, rows[1:], columns[1:], strict=True)
        ]


def _inside(result):
    return result.grid.inside(range(result.grid.m + 1), range(result.grid.n + 1))


def by_listing(result, lambda_):
    brute, inside = Brute(result.grid.a.letters, result.grid.b.letters, result.settings), _inside(result)
    found = Expected(np.zeros(inside.shape), np.zeros(brute.m + 1), np.zeros(brute.n + 1))
    # All empty local alignments are one.
    total = float(brute.local)
    for each in brute.whole:
        if brute.local:
            counts = each.columns[:1] == each.columns[-1:] == "D"
        else:  # a gap along a free edge is an overhang
            counts = not any(_overhangs(brute, *step) for step in zip(each.columns, each.cells[1:], strict=True))
        if counts and all(inside[cell] for cell in each.cells):
            total += (weight := math.exp(lambda_ * each.score / 1000))
            for column, (i, j) in zip(each.columns, each.cells[1:], strict=True):
                found["DUL".index(column)][{"D": (i, j), "U": i, "L": j}[column]] += weight
    return Expected(*(each / total for each in found))


def _overhangs(brute, column, cell):
    side = "UL".find(column)
    if side < 0:
        return False
    across, last = cell[1 - side], (brute.n, brute.m)[side]
    return (across == 0 and brute.free_first[side]) or (across == last and brute.free_last[side])


def by_logarithms(result, lambda_):
    """Forward and backward over the states pair, down and across, for a table of some thousands of cells."""
    problem, inside = result.alignment.problem, _inside(result)
    scheme, m, n, free = problem.scheme, problem.m, problem.n, problem.free
    scale = lambda_ * scheme.unit / 1000
    cells = [cell for cell in product(range(m + 1), range(n + 1)) if inside[cell]]

    def moves_into(i, j):
        """Each as the state that it enters, the cell that it leaves, and its gain from each state there."""
        if i and j and inside[i - 1, j - 1]:
            yield 0, (i - 1, j - 1), np.full(3, scale * problem.pair_score(i, j))
        if i and inside[i - 1, j] and not ((j == 0 and free.a_start) or (j == n and free.a_end)):
            yield 1, (i - 1, j), -scale * (scheme.unpaired_a[problem.a[i - 1]] + scheme.open * np.array([1, 0, 1]))
        if j and inside[i, j - 1] and not ((i == 0 and free.b_start) or (i == m and free.b_end)):
            yield 2, (i, j - 1), -scale * (scheme.unpaired_b[problem.b[j - 1]] + scheme.open * np.array([1, 1, 0]))

    forward, backward = np.full((2, m + 1, n + 1, 3), -np.inf)
    for cell in cells:
        if not problem.local and problem.may_start(*cell):
            forward[cell][0] = 0
        for state, source, gains in moves_into(*cell):
            start = gains[0] if problem.local and state == 0 else -np.inf
            forward[cell][state] = np.logaddexp.reduce(forward[source] + gains, initial=start)
        if problem.may_end(*cell):
            backward[cell][: 1 if problem.local else 3] = 0
    total = np.logaddexp.reduce((forward + backward).ravel(), initial=0 if problem.local else -np.inf)
    for cell in reversed(cells):
        for state, source, gains in moves_into(*cell):
            backward[source] = np.logaddexp(backward[source], gains + backward[cell][state])
    chances = np.exp(forward + backward - total)
    chances[0, :, 0] = chances[:, 0, 0] = 0
    return Expected(chances[..., 0], chances[..., 1].sum(axis=1), chances[..., 2].sum(axis=0))
