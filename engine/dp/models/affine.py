"""Needleman-Wunsch (global) and Smith-Waterman (local) alignment, with Gotoh's affine gaps: the usual model.

A gap costs o to open and e for each letter, and w is the score of pairing letter i of A with letter j of B.

    E(i, j) = max(H(i, j-1) - o, E(i, j-1)) - e          ends in a gap in A
    F(i, j) = max(H(i-1, j) - o, F(i-1, j)) - e          ends in a gap in B
    H(i, j) = max(H(i-1, j-1) + w, E(i, j), F(i, j))     the best of all

Smith-Waterman adds 0 to the candidates for H, so that an alignment can start anywhere. Linear gaps have o = 0, and
per-letter gaps also take e from the letter.

`fill_cell_by_cell` is these three lines as code, and fills the cells that are shown. The vector kernel
(`engine/dp/kernels/column.py`) gives the same numbers for the borders of a large table.

Needleman and Wunsch (1970), J. Mol. Biol. 48:443-453. Smith and Waterman (1981), J. Mol. Biol. 147:195-197.
Gotoh (1982), J. Mol. Biol. 162:705-708.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect, columns_inside
from engine.dp.core.steps import UP, Steps
from engine.dp.kernels.vector_kernel import VectorKernel
from engine.dp.models.contract import START, Crossing, Model, Move, Tracer, Values
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.scheme import Codes, Scores

# The layers H, E and F.
BEST, GAP_IN_A, GAP_IN_B = 0, 1, 2


def _fits(values: Scores, pair_scores: Scores, a_costs: Scores, b_costs: Scores, spans: Scores) -> bool:
    m, n = len(a_costs), len(b_costs)
    return values.shape == (3, m + 1, n + 1) and pair_scores.shape == (m, n) and spans.shape == (m, 2)


@kernel(_fits)
def fill_cell_by_cell(
    values: ThreeAxes[Written[Scores]],
    pair_scores: TwoAxes[Scores],
    a_costs: Scores,
    b_costs: Scores,
    opening: int,
    local: bool,
    spans: TwoAxes[Scores],
) -> None:
    """Fill `values[layer, i, j]` from its first row and column.

    `spans` has the columns of each row that are inside the band. The other cells are left as they are.
    """
    H, E, F = values[BEST], values[GAP_IN_A], values[GAP_IN_B]
    fresh_start = 0 if local else NOTHING
    for i in range(1, len(H)):
        for j in range(spans[i - 1, 0], spans[i - 1, 1]):
            pair = H[i - 1, j - 1] + pair_scores[i - 1, j - 1]
            gap_in_a = max(H[i, j - 1] - opening, E[i, j - 1]) - b_costs[j - 1]
            gap_in_b = max(H[i - 1, j] - opening, F[i - 1, j]) - a_costs[i - 1]
            E[i, j], F[i, j] = gap_in_a, gap_in_b
            H[i, j] = max(pair, gap_in_a, gap_in_b, fresh_start)


class AffineModel(Model):
    """A gap in A is a run of left moves, a gap in B one of up moves.

    A border has two channels: H, and the best value from which a gap that crosses the border can go on. That is
    max(H - o, F) along a row, and max(H - o, E) down a column.
    """

    layers = ("best", "gap in A", "gap in B")
    leaf = 128

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._open = problem.scheme.open

    # An alignment that was found another way needs its model only for wording, so the rest is made on demand.
    @cached_property
    def _a_costs(self) -> "_RunningCost":
        return _RunningCost(self.problem.a, self.problem.scheme.unpaired_a)

    @cached_property
    def _b_costs(self) -> "_RunningCost":
        return _RunningCost(self.problem.b, self.problem.scheme.unpaired_b)

    @cached_property
    def _kernel(self) -> VectorKernel:
        return VectorKernel(self.problem)

    @property
    def sweeps_fast(self) -> bool:
        return self.problem.m > 0 and self.problem.n > 0

    @property
    def tracer(self) -> Tracer | None:
        return self._kernel.trace if self.sweeps_fast else None

    def top_edge(self, left: int, right: int) -> Border:
        band = self.problem.band
        return self._edge(self._b_costs, left, right, self.problem.free.b_start, band.columns(0) if band else None)

    def left_edge(self, top: int, bottom: int) -> Border:
        band = self.problem.band
        return self._edge(self._a_costs, top, bottom, self.problem.free.a_start, band.rows(0) if band else None)

    def _edge(self, costs: "_RunningCost", first: int, last: int, free: bool, inside: tuple[int, int] | None) -> Border:
        """Cells `first` to `last` of row 0 or column 0. `inside` are the first and the last in the band."""
        edge = np.zeros((2, last - first + 1), np.int64)
        if not (free or self.problem.local):
            edge[0] = -self._open - costs.between(first, last)
            if first == 0:
                edge[0, 0] = 0  # the table's corner has opened no gap
        edge[1] = edge[0] - self._open
        if inside:
            edge[:, : max(0, inside[0] - first)] = edge[:, max(0, inside[1] + 1 - first) :] = NOTHING
        return edge

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        values = np.full((3, rect.height + 1, rect.width + 1), NOTHING)
        values[BEST, 0], values[BEST, :, 0] = top[0], left[0]
        self._fill_inside(values, rect, top, left)
        # Along the edges of the table, a path that may not start there is one long gap.
        if rect.top == 0 and not self.problem.may_start(0, 1):
            values[GAP_IN_A, 0, 1:] = top[0, 1:]
        if rect.left == 0 and not self.problem.may_start(1, 0):
            values[GAP_IN_B, 1:, 0] = left[0, 1:]
        if self.problem.band:  # a gap from outside it has had costs taken from NOTHING
            np.maximum(values, NOTHING, out=values)
        return values

    def _fill_inside(self, values: Scores, rect: Rect, top: Border, left: Border) -> None:
        problem, scheme = self.problem, self.problem.scheme
        a_costs = scheme.unpaired_a[problem.a[rect.top : rect.bottom]]
        b_costs = scheme.unpaired_b[problem.b[rect.left : rect.right]]
        pair_scores, spans = problem.pair_scores(rect), columns_inside(rect, problem.band)
        # The borders' second channels stand in for F and E while the cells next to them are filled.
        values[GAP_IN_B, 0], values[GAP_IN_A, :, 0] = top[1], left[1]
        fill_cell_by_cell(values, pair_scores, a_costs, b_costs, self._open, problem.local, spans)
        values[GAP_IN_B, 0] = values[GAP_IN_A, :, 0] = NOTHING

    def sweep(self, rect: Rect, top: Border, left: Border, tile: int, job: Job) -> Swept:
        if rect.height and rect.width and self.sweeps_fast:
            return self._kernel.sweep(rect, top, left, tile)
        return super().sweep(rect, top, left, tile, job)

    def borders(self, values: Scores, top: Border, left: Border) -> tuple[Border, Border]:
        bottom = self._border(values[BEST, -1], values[GAP_IN_B, -1])
        return bottom, self._border(values[BEST, :, -1], values[GAP_IN_A, :, -1])

    def _border(self, best: Scores, gap: Scores) -> Border:
        return np.stack([best, np.maximum(gap, best - self._open)])

    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterator[Move]:
        problem = self.problem
        if layer == BEST:
            if problem.may_start(i, j):
                yield START
            if (pair := problem.pair_score(i, j)) is not None:
                yield Move("", 1, 1, BEST, pair, True)
        if (i == 0 or j == 0) and problem.may_start(i, j):
            return
        if i and layer != GAP_IN_A:
            yield from self._gap_moves(1, 0, GAP_IN_B, problem.scheme.unpaired_a.item(problem.a.item(i - 1)))
        if j and layer != GAP_IN_B:
            yield from self._gap_moves(0, 1, GAP_IN_A, problem.scheme.unpaired_b.item(problem.b.item(j - 1)))

    def _gap_moves(self, rows: int, columns: int, layer: int, cost: int) -> Iterator[Move]:
        if self._open:
            yield Move("open", rows, columns, BEST, -self._open - cost)
            yield Move("extend", rows, columns, layer, -cost)
        else:
            yield Move("", rows, columns, BEST, -cost)

    def forced_pairs(self, i: int, j: int, values: Values, ceiling: int | None) -> int:
        reach = min((i - 1) % self.leaf, (j - 1) % self.leaf, i, j)  # as far as this leaf goes
        if reach < 2 or values(i, j, BEST) in (values(i, j, GAP_IN_A), values(i, j, GAP_IN_B)):
            return 0
        # Back along the diagonal from (i, j), a pair is forced wherever H beats both gaps and a fresh start.
        square = values.rectangle(Rect(i - reach, j - reach, i, j))
        best, gap_in_a, gap_in_b = square.diagonal(axis1=1, axis2=2)[:, ::-1]
        forced = (best > np.maximum(np.maximum(gap_in_a, gap_in_b), 0 if self.problem.local else NOTHING))[:-1]
        if ceiling is not None:
            forced &= best[1:] < ceiling
        return reach if forced.all() else int(forced.argmin())

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        problem, up = self.problem, steps == UP
        costs = np.empty(len(steps), np.int64)
        costs[up] = problem.scheme.unpaired_a[problem.a[i : i + up.sum()]]
        costs[~up] = problem.scheme.unpaired_b[problem.b[j : j + (~up).sum()]]
        opens_a_gap = np.append(True, steps[1:] != steps[:-1])
        return -costs - np.where(opens_a_gap, self._open, 0)

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        mirror = self.problem.m - i, self.problem.n - j
        for layer in (BEST, GAP_IN_A, GAP_IN_B):
            # A gap that runs through the cell was opened on both sides.
            refund = 0 if layer == BEST else self._open
            yield Crossing(prefix(i, j, layer) + suffix(*mirror, layer) + refund, (i, j, layer), (*mirror, layer))


class _RunningCost:
    """What it costs to leave the first k letters of a sequence unpaired, opening aside."""

    def __init__(self, codes: Codes, costs: Scores) -> None:
        self._codes, self._costs = codes, costs
        self._same_for_all = int(costs.max(initial=0)) if len(set(costs.tolist())) <= 1 else None

    def between(self, first: int, last: int) -> Scores:
        if self._same_for_all is not None:
            return np.arange(first, last + 1) * self._same_for_all
        return self._sums[first : last + 1]

    @cached_property
    def _sums(self) -> Scores:
        return np.append(0, self._costs[self._codes].cumsum())
