"""General gap costs, separate: s letters of A and t of B between two pairs cost g(s) + g(t).

The maxima are over every length k:

    P(i, j) = H(i-1, j-1) + w                 ends in a pair
    E(i, j) = max P(i, j-k) - g(k)            gap in A
    F(i, j) = max P(i-k, j) - g(k)            gap in B
    H(i, j) = max(P(i, j), E(i, j), F(i, j), max E(i-k, j) - g(k), max F(i, j-k) - g(k))

Source: Waterman, Smith and Beyer (see general.py). Here a gap starts from P and not from H, so that a long gap is
never priced as two short ones.
"""

from collections.abc import Iterator

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import LEFT, UP, Steps
from engine.dp.models.common import BEST, PAIR, pair_moves
from engine.dp.models.contract import Crossing, Move, Values
from engine.dp.models.general import GeneralModel, best_split
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, Written
from engine.scoring.scheme import Scores

GAP_IN_A, GAP_IN_B = 2, 3
# For a run of up or of left moves: the layer that it ends in, and the layer of a gap in the other sequence.
_OWN_LAYER = {UP: GAP_IN_B, LEFT: GAP_IN_A}
_OTHER_LAYER = {UP: GAP_IN_A, LEFT: GAP_IN_B}


class SeparateGeneralModel(GeneralModel):
    """Only H lets a gap in one sequence follow a gap in the other, so at most two gaps lie between two pairs."""

    layers = ("best", "ends in a pair", "gap in A", "gap in B")

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, max(problem.m, problem.n), _gap_row)

    def _workspace(self, rows: int, columns: int) -> tuple[np.ndarray, ...]:
        return ()

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        values = super().fill(rect, top, left, job)
        if rect.width > rect.height:
            # It was filled transposed, which swaps E and F. Swapping back by columns needs no second table.
            for column in values.transpose(2, 0, 1):
                column[[GAP_IN_A, GAP_IN_B]] = column[[GAP_IN_B, GAP_IN_A]]
        return values

    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterator[Move]:
        if layer in (BEST, PAIR):
            yield from pair_moves(self.problem, i, j)
        value = values(i, j, layer)
        for step, reach in ((UP, i), (LEFT, j)):
            if not reach or layer not in (BEST, _OWN_LAYER[step]):
                continue
            line = _cells_before(values, i, j, step)
            for source in (PAIR, _OTHER_LAYER[step]) if layer == BEST else (PAIR,):
                totals = line[source, 1:] - self._costs[1 : reach + 1]
                first = int(totals.argmax())
                for index in np.flatnonzero(totals == value).tolist() if totals[first] == value else (first,):
                    length = index + 1
                    note = f"gap of {length}{'' if source == PAIR else ' after a gap'}"
                    rows, columns = (length, 0) if step == UP else (0, length)
                    yield Move(note, rows, columns, source, -self._costs.item(length))

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        gains = np.empty(len(steps), np.int64)
        for kind in (steps == UP, steps == LEFT):
            gains[kind] = -np.diff(self._costs[: kind.sum() + 1])
        return gains

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        mirror = self.problem.m - i, self.problem.n - j
        for step, other in _OTHER_LAYER.items():
            behind, ahead = _cells_before(prefix, i, j, step), _cells_before(suffix, *mirror, step)
            for before, after in ((PAIR, PAIR), (PAIR, other), (other, PAIR)):
                score, s, t = best_split(behind[before], ahead[after], self._costs)
                nodes = (*_back(i, j, step, s), before), (*_back(*mirror, step, t), after)
                yield Crossing(score, *nodes, (step,) * (s + t))


def _back(i: int, j: int, step: int, length: int) -> tuple[int, int]:
    return (i - length, j) if step == UP else (i, j - length)


def _cells_before(values: Values, i: int, j: int, step: int) -> Scores:
    """[layer, distance] from a cell back to the edge of the table."""
    if step == UP:
        return values.rectangle(Rect(0, j, i, j))[:, ::-1, 0]
    return values.rectangle(Rect(i, 0, i, j))[:, 0, ::-1]


def _fits(values: Scores, i: int, reversed_costs: Scores) -> bool:
    layers, rows, columns = values.shape
    return layers > GAP_IN_B and i < rows and len(reversed_costs) >= max(rows, columns)


@kernel(_fits)
def _gap_row(values: ThreeAxes[Written[Scores]], i: int, reversed_costs: Scores) -> None:
    """E (`left`), F (`up`) and H for row i, whose P is known.

    Two adjacent gaps cost the same in either order, so one order gives H.
    """
    width, longest = values.shape[2], len(reversed_costs) - 1
    best, pair, left, up = values[BEST, i], values[PAIR, i], values[GAP_IN_A, i], values[GAP_IN_B, i]
    for source in range(i):
        above, cost = values[PAIR, source], reversed_costs[longest - (i - source)]
        for j in range(width):
            up[j] = max(up[j], above[j] - cost)
    for j in range(width):
        cost_from = reversed_costs[longest - j :]
        after_pair = after_up = NOTHING
        for source in range(j):
            after_pair = max(after_pair, pair[source] - cost_from[source])
            after_up = max(after_up, up[source] - cost_from[source])
        left[j] = after_pair
        best[j] = max(pair[j], up[j], after_pair, after_up)
