"""General gap costs: a gap of k letters costs g(k), from a table, a logarithm or any function that never falls.

A pair scores w. No cell can extend its neighbour's gap, so each tries every length k:

    P(i, j) = H(i-1, j-1) + w                                                       ends in a pair
    H(i, j) = max(P(i, j), max over k of P(i, j-k) - g(k), max over k of P(i-k, j) - g(k), ...)

The dots stand for gaps that hold letters of both sequences: general_separate.py and general_joined.py price them in
two ways. This file has what they share. Time grows as mn(m + n).

Source: Waterman, Smith and Beyer (1976), "Some biological sequence metrics", Adv. Math. 20:367-387.
"""

import sys
from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from engine.base.errors import LimitError
from engine.base.job import Job
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.models.common import BEST, PAIR, check_cells
from engine.dp.models.contract import Model
from engine.dp.models.traits import open_and_extend
from engine.scoring.numbers import format_number
from engine.scoring.options import GAP_FUNCTION, GAP_TABLE, LOG_GAPS
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

MAX_CELLS = 2_000**2
MAX_LETTERS = 10_000
_COSTS_IN_A_TITLE = 4


class GeneralModel(Model):
    """A gap may reach back any distance, so the table is filled whole and has no use for borders."""

    serves = GAP_TABLE, LOG_GAPS, GAP_FUNCTION
    leaf = sys.maxsize

    def __init__(self, problem: Problem, longest_gap: int, gap_row: Callable[..., None]) -> None:
        """`gap_row` takes a row whose P is known, and the costs from the longest gap down. It fills the rest."""
        super().__init__(problem)
        m, n = problem.m, problem.n
        field = next(model.switch.name for model in problem.scheme.scoring.models if model in self.serves)
        check_cells(problem, MAX_CELLS, "general gap costs", field, "affine gaps")
        if max(m, n) > MAX_LETTERS:
            raise LimitError(
                f"{'A' if m > n else 'B'} has {max(m, n):,} letters and the limit for general gap costs is "
                f"{MAX_LETTERS:,}; try a range, or affine gaps",
                field,
            )
        self._costs = problem.scheme.gap_costs(longest_gap)
        self._gap_row = gap_row

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        if scoring.gap_costs:
            return f"table {','.join(map(format_number, scoring.gap_costs))}"
        return open_and_extend(scoring, " ln k") if scoring.gap_log else "a function"

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        if scoring.gap_costs:
            first = ",".join(map(format_number, scoring.gap_costs[:_COSTS_IN_A_TITLE]))
            return f"gap {first},..." if len(scoring.gap_costs) > _COSTS_IN_A_TITLE else f"gap {first}"
        if scoring.gap_log:
            return f"gap {format_number(scoring.gap_open or 0)}+{format_number(scoring.gap_extend or 0)} ln k"
        return "gaps by function"

    @abstractmethod
    def _workspace(self, rows: int, columns: int) -> tuple[np.ndarray, ...]:
        """The arrays that `gap_row` takes after the values, the row and the costs."""

    def _keep_for_moves(self, workspace: tuple[np.ndarray, ...], transposed: bool) -> None:
        """Take from a finished fill whatever `moves` needs beside the values."""

    def top_edge(self, left: int, right: int) -> Border:
        return np.empty((0, right - left + 1), np.int64)

    def left_edge(self, top: int, bottom: int) -> Border:
        return self.top_edge(top, bottom)

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        problem = self.problem
        # The table is filled with the shorter sequence across: rows are then short, and the workspace small.
        transposed = rect.width > rect.height
        columns, rows = sorted((rect.height + 1, rect.width + 1))
        free_row, free_column = problem.may_start(0, 1), problem.may_start(1, 0)
        if transposed:
            free_row, free_column = free_column, free_row
        values = np.full((len(self.layers), rows, columns), NOTHING)
        values[PAIR, 0, : columns if free_row else 1] = values[PAIR, : rows if free_column else 1, 0] = 0
        workspace, reversed_costs = self._workspace(rows, columns), self._costs[::-1].copy()
        job.begin("Filling the table", rows * (columns + (rows - 1) / 2))
        for i in range(rows):
            if i:
                line = Rect(0, i - 1, rect.bottom, i) if transposed else Rect(i - 1, 0, i, rect.right)
                paired = values[BEST, i - 1, :-1] + problem.pair_scores(line).ravel()
                values[PAIR, i, 1:] = np.maximum(paired, 0 if problem.local else NOTHING)
            values[BEST, i] = values[PAIR, i]
            self._gap_row(values, i, reversed_costs, *workspace)
            job.advance(columns + i)
        self._keep_for_moves(workspace, transposed)
        return values.swapaxes(1, 2) if transposed else values


def best_split(before: Scores, after: Scores, costs: Scores) -> tuple[int, int, int]:
    """The best `before[s] + after[t] - costs[s + t]`, with its s and t: one gap that runs through a cell."""
    best = NOTHING, 0, 0
    for s in np.flatnonzero(before > NOTHING // 2).tolist():
        totals = after - costs[s : s + len(after)]
        t = int(totals.argmax())
        if (score := int(before[s] + totals[t])) > best[0]:
            best = score, s, t
    return best
