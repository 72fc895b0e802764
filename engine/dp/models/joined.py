"""Joined affine gaps: all the unpaired letters between two pairs, of A and of B, are one gap.

A pair scores w. A gap of k letters costs o + ke, and opens only after a pair, so that it is never priced as two:

    P(i, j) = H(i-1, j-1) + w                                               ends in a pair
    G(i, j) = max(P(i-1, j) - o, G(i-1, j), P(i, j-1) - o, G(i, j-1)) - e   ends in a gap
    H(i, j) = max(P(i, j), G(i, j))                                         best

Where the mode lets an alignment start, 0 is a candidate for P too. The code allows a pair of several letters of A,
which translated.py needs: a gap's *phase* is then its number of A's letters modulo that height. Here it is always 0.

Source: Zuker and Somorjai (1989), "The alignment of protein structures in three dimensions", Bull. Math. Biol. 51.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.base.messages import drop
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import UP, Steps
from engine.dp.models.common import BEST, PAIR, check_cells, pair_moves
from engine.dp.models.contract import Crossing, Model, Move, Values
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.options import JOINED_GAPS, Declaration
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

GAP = 2
MAX_CELLS = 10**11


class GapPrices(NamedTuple):
    """A gap costs `open` and the price of each letter, and `frameshift` more unless its phase is 0."""

    open: int
    letter_of_a: int
    letter_of_b: int
    frameshift: int = 0


class JoinedModel(Model):
    """The layers are H, P, and a G for each phase.

    A border holds every layer. A top border also holds H for the rows above it, where a tall pair may start.
    """

    serves: tuple[Declaration, ...] = (JOINED_GAPS,)
    layers: tuple[str, ...] = ("best", "ends in a pair", "ends in a gap")

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._check_size()
        self._prices = prices = self._gap_prices()
        self._phases = phases = problem.pair_height
        self._phase_costs = [prices.frameshift if phase else 0 for phase in range(phases)]
        # What the letter of A costs that brings a gap into each phase.
        self._up_costs = np.array(
            [prices.letter_of_a + self._phase_costs[phase] - self._phase_costs[phase - 1] for phase in range(phases)]
        )
        self._gap_moves = [list(self._moves_into(phase)) for phase in range(phases)]

    def _check_size(self) -> None:
        check_cells(self.problem, MAX_CELLS, JOINED_GAPS.name, "joined_gaps", drop("joined_gaps"))

    def _gap_prices(self) -> GapPrices:
        scheme = self.problem.scheme
        return GapPrices(scheme.open, scheme.extend, scheme.extend)

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        return super().gap_formula(scoring) + ", joined"

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return super().gap_title(scoring) + " joined"

    def top_edge(self, left: int, right: int) -> Border:
        columns, free = np.arange(left, right + 1), self.problem.may_start(0, 1)
        edge = np.full((len(self.layers) + self._phases - 1, len(columns)), NOTHING)
        edge[GAP, columns > 0] = -self._prices.open - self._prices.letter_of_b * (1 if free else columns[columns > 0])
        return _with_starts(edge, free | (columns == 0))

    def left_edge(self, top: int, bottom: int) -> Border:
        rows, free = np.arange(top, bottom + 1), self.problem.may_start(1, 0)
        edge = np.full((len(self.layers), len(rows)), NOTHING)
        for phase, phase_cost in enumerate(self._phase_costs):
            lengths = np.full_like(rows, phase or self._phases) if free else rows
            possible = (lengths > 0) & (lengths <= rows) & (lengths % self._phases == phase)
            edge[GAP + phase, possible] = -self._prices.open - phase_cost - self._prices.letter_of_a * lengths[possible]
        return _with_starts(edge, free | (rows == 0))

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        job.check()
        layers, earlier = len(self.layers), self._phases - 1
        with_earlier_rows = np.empty((layers, earlier + rect.height + 1, rect.width + 1), np.int64)
        with_earlier_rows[BEST, :earlier] = top[layers:]
        values = with_earlier_rows[:, earlier:]
        values[:, 0], values[:, 1:, 0] = top[:layers], left[:, 1:]
        floor = 0 if self.problem.local else NOTHING
        pairs = self.problem.pair_scores(rect)
        _fill_rows(with_earlier_rows, pairs, self._prices.open, self._up_costs, self._prices.letter_of_b, floor)
        return values

    def borders(self, values: Scores, top: Border, left: Border) -> tuple[Border, Border]:
        last_rows = np.concatenate([top[len(self.layers) :], values[BEST, -self._phases :]])
        return np.concatenate([values[:, -1], last_rows[-self._phases : -1]]), values[:, :, -1]

    def moves(self, i: int, j: int, layer: int, values: Values) -> list[Move]:
        moves = list(pair_moves(self.problem, i, j)) if layer < GAP else []
        for phase, gap_moves in enumerate(self._gap_moves):
            if layer in (BEST, GAP + phase):
                moves += gap_moves if i and j else [move for move in gap_moves if move.rows <= i and move.columns <= j]
        return moves

    def _moves_into(self, phase: int) -> Iterator[Move]:
        before = (phase - 1) % self._phases
        up, left, opening = -int(self._up_costs[phase]), -self._prices.letter_of_b, self._prices.open
        note = ""
        if phase == 1:
            note = ", frameshift"
        elif before and not phase:
            note = ", back in frame"
        if not before:
            yield Move(f"open{note}", 1, 0, PAIR, up - opening)
        yield Move(f"extend{note}", 1, 0, GAP + before, up)
        if not phase:
            yield Move("open", 0, 1, PAIR, left - opening)
        yield Move("extend", 0, 1, GAP + phase, left)

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        costs = np.where(steps == UP, self._prices.letter_of_a, self._prices.letter_of_b)
        costs[0] += self._prices.open
        ups = np.flatnonzero(steps == UP)
        if phase := len(ups) % self._phases:
            costs[ups[-phase]] += self._prices.frameshift
        return -costs

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        mirror, phase_costs = (self.problem.m - i, self.problem.n - j), self._phase_costs
        refunds = {(BEST, PAIR): 0, (PAIR, BEST): 0}
        for first, second in product(range(self._phases), repeat=2):
            # Both halves of a gap through the cell paid to open, and for a phase. The whole gap pays once.
            shifted = phase_costs[first] + phase_costs[second] - phase_costs[(first + second) % self._phases]
            refunds[GAP + first, GAP + second] = self._prices.open + shifted
        for (before, after), refund in refunds.items():
            yield Crossing(prefix(i, j, before) + suffix(*mirror, after) + refund, (i, j, before), (*mirror, after))


def _with_starts(edge: Border, starts: np.ndarray) -> Border:
    edge[PAIR, starts] = 0
    edge[BEST] = edge.max(axis=0)
    return edge


def _fits(values: Scores, pairs: Scores, up_costs: Scores) -> bool:
    (rows, columns), phases = pairs.shape, len(up_costs)
    return len(values) >= GAP + phases and values.shape[1:] == (phases + rows, columns + 1)


@kernel(_fits)
def _fill_rows(
    values: ThreeAxes[Written[Scores]],
    pairs: TwoAxes[Scores],
    opening: int,
    up_costs: Scores,
    left_cost: int,
    floor: int,
) -> None:
    """The equations, a row at a time, in short loops that can become vector code.

    `values` starts with the given rows and column, and `pairs` holds each w. `floor` is 0 in local mode, where an
    alignment may start anywhere.
    """
    phases, width = len(up_costs), pairs.shape[1]
    for i in range(phases, values.shape[1]):
        best, pair, pair_above = values[BEST, i], values[PAIR, i], values[PAIR, i - 1]
        diagonal, scores = values[BEST, i - phases], pairs[i - phases]
        for j in range(width):
            best[j + 1] = pair[j + 1] = max(diagonal[j] + scores[j], floor)
        for phase in range(phases):
            before = (phase + phases - 1) % phases
            gap, gap_above, up_cost = values[GAP + phase, i], values[GAP + before, i - 1], up_costs[phase]
            open_up = NOTHING if before else -opening
            open_left = NOTHING if phase else -opening - left_cost
            for j in range(width):
                up = max(gap_above[j + 1], pair_above[j + 1] + open_up) - up_cost
                gap[j + 1] = max(up, pair[j] + open_left, NOTHING)
            running = gap[0]
            for j in range(width):
                running = max(running - left_cost, gap[j + 1])
                gap[j + 1] = running
            for j in range(width):
                best[j + 1] = max(best[j + 1], gap[j + 1])
