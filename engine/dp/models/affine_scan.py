"""Gotoh's recurrence a row at a time with numpy, for tables too small to be worth loading compiled code.

The pair and F need only the row above, so numpy finds them for a whole row at once. E needs the cell to the left,
but can be had from a prefix scan. With C(j) the cost of leaving the first j letters of B unpaired,

    E(i, j) = max over k < j of H(i, k) - o - (C(j) - C(k))
            = (max over k < j of H(i, k) + C(k)) - C(j) - o

and the bracket is a running maximum along the row. H(i, k) may be taken without its own E, since opening a gap
straight after another never beats extending that one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect, columns_inside
from engine.scoring.scheme import Scores


class ScannedRow(NamedTuple):
    """H, E and F in those columns of a row that are inside the band."""

    columns: slice
    best: Scores
    gap_in_a: Scores
    gap_in_b: Scores


def scan_rows(problem: Problem, rect: Rect, top: Border, left: Border, b_costs_so_far: Scores) -> Iterator[ScannedRow]:
    """The rows of `rect` below its top border. `b_costs_so_far` is C for each of its columns."""
    opening, a_costs = problem.scheme.open, problem.scheme.unpaired_a
    profile = problem.scheme.pairs[:, problem.b[rect.left : rect.right]]
    blocked: dict[int, list[int]] = {}
    for i, j in problem.blocked_in(rect).tolist():
        blocked.setdefault(i - rect.top, []).append(j - rect.left - 1)
    # H in the last row filled, and the best value from which a gap can go down from there.
    last_row, gap_going_down = top[0].copy(), top[1].copy()
    letters, spans = problem.a[rect.top : rect.bottom].tolist(), columns_inside(rect, problem.band).tolist()
    for row, (letter, (first, end)) in enumerate(zip(letters, spans, strict=True), 1):
        pair_scores = profile[letter]
        if row in blocked:
            pair_scores = pair_scores.copy()
            pair_scores[blocked[row]] = NOTHING
        here, one_left = slice(first, end), slice(first - 1, end - 1)

        pair = last_row[one_left] + pair_scores[one_left]
        gap_in_b = gap_going_down[here] - a_costs[letter]
        best = np.maximum(pair, gap_in_b)
        if problem.local:
            np.maximum(best, 0, out=best)

        last_row[here] = best
        # A gap that crosses the left border has paid to open already.
        last_row[first - 1] = left[1, row] + opening if first == 1 else NOTHING
        best_opening = np.maximum.accumulate(last_row[one_left] + b_costs_so_far[one_left])
        gap_in_a = best_opening - b_costs_so_far[here] - opening
        np.maximum(best, gap_in_a, out=best)

        last_row[here], last_row[0] = best, left[0, row]
        gap_going_down[here] = np.maximum(gap_in_b, best - opening)
        yield ScannedRow(here, best, gap_in_a, gap_in_b)
