"""At most K gaps: the best sum of pair scores, where gaps are joined, counted, and cost nothing.

A pair scores w. Each limit k from 0 to K has three layers, and opening a gap uses up one of the k:

    P[k](i, j) = H[k](i-1, j-1) + w                                                    ends in a pair
    G[k](i, j) = max(P[k-1](i-1, j), G[k](i-1, j), P[k-1](i, j-1), G[k](i, j-1))       ends in a gap, for k > 0
    H[k](i, j) = max(P[k](i, j), G[k](i, j))                                           best

Source: Sankoff (1972), "Matching sequences under deletion/insertion constraints", PNAS 69:4-6.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from engine.base.errors import InputError, LimitError
from engine.base.job import Job
from engine.base.messages import named, use
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import DIAGONAL, Steps
from engine.dp.models.common import check_cells, pair_moves
from engine.dp.models.contract import Crossing, Model, Move, Values
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.options import GAP_LIMIT
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

MAX_GAPS = 200
# Cells times the number of limits from 0 to K.
MAX_WORK = 2 * 10**10
_VALUES_IN_A_LEAF = 1 << 20


class GapLimitModel(Model):
    """The layers are H[K] to H[0], P[K] to P[0], and G[K] to G[1]. So layer 0 is H[K], the best of all.

    A border holds each H[k], and then each max(G[k], P[k-1]): the best value from which a gap can cross it.
    """

    serves = (GAP_LIMIT,)

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._limit = limit = problem.scheme.scoring.max_gaps or 0
        if limit > MAX_GAPS:
            raise LimitError(
                named("max_gaps") + f" goes up to {MAX_GAPS}; for any number, price them by " + named("gap_open"),
                "max_gaps",
            )
        if not limit and problem.m != problem.n:
            raise InputError(
                f"no alignment has 0 gaps, since A has {problem.m:,} letters and B {problem.n:,}; "
                + use("max_gaps", 1)
                + " or more",
                "max_gaps",
            )
        check_cells(problem, MAX_WORK // (limit + 1), named("max_gaps", limit), "max_gaps", "fewer gaps")
        # The numbers of the layers P[K] and G[K].
        self._first_pair, self._first_gap = limit + 1, 2 * (limit + 1)
        names = [f"at most {_gaps(k)}" for k in range(limit, -1, -1)]
        self.layers = (
            *names,
            *(f"{name}, ends in a pair" for name in names),
            *(f"{name}, ends in a gap" for name in names[:-1]),
        )
        self.leaf = min(2 * self.leaf, isqrt(_VALUES_IN_A_LEAF // len(self.layers)))

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        return f"none, but at most {_gaps(scoring.max_gaps)}"

    @classmethod
    def gap_examples(cls, scoring: Scoring) -> str:
        return ""

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return f"at most {_gaps(scoring.max_gaps)}"

    @classmethod
    def gap_note(cls, scoring: Scoring) -> str:
        return ""

    def check_given(self, steps: Steps) -> None:
        gaps = int(np.count_nonzero(np.diff(steps != DIAGONAL, prepend=False, append=False))) // 2
        if gaps > self._limit:
            counted = f"the alignment has {_gaps(gaps)}"
            raise InputError(f"{counted}, more than " + named("max_gaps", self._limit), "max_gaps")

    def top_edge(self, left: int, right: int) -> Border:
        edge = np.zeros((2 * self._limit + 1, right - left + 1), np.int64)
        # With 0 gaps, only the corner of the table can be reached along an edge.
        edge[self._limit, 1 if left == 0 else 0 :] = NOTHING
        return edge

    def left_edge(self, top: int, bottom: int) -> Border:
        return self.top_edge(top, bottom)

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        job.check()
        # Row by row in memory, since that is how it is worked through.
        values = np.empty((rect.height + 1, len(self.layers), rect.width + 1), np.int64)
        best, pair, gap = np.split(values, (self._first_pair, self._first_gap), axis=1)
        best[0], best[1:, :, 0] = top[: self._first_pair], left[: self._first_pair, 1:].T
        gap[0], gap[1:, :, 0] = top[self._first_pair :], left[self._first_pair :, 1:].T
        pair[0] = pair[:, :, 0] = NOTHING
        if rect[:2] == (0, 0):
            pair[0, :, 0], gap[0, :, 0] = 0, NOTHING
        _fill_rows(values, self.problem.pair_scores(rect), self._limit)
        return values.swapaxes(0, 1)

    def borders(self, values: Scores, top: Border, left: Border) -> tuple[Border, Border]:
        return self._border(values[:, -1]), self._border(values[:, :, -1])

    def _border(self, line: Scores) -> Border:
        best, pair, gap = np.split(line, (self._first_pair, self._first_gap))
        return np.concatenate([best, np.maximum(gap, pair[1:])])

    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterator[Move]:
        index = layer % self._first_pair  # K - k
        if layer < self._first_gap:
            yield from pair_moves(self.problem, i, j, index)
        if index < self._limit and not self._first_pair <= layer < self._first_gap:
            for rows, columns in ((1, 0), (0, 1)):
                if rows <= i and columns <= j:
                    yield Move("open", rows, columns, self._first_pair + index + 1, 0)
                    yield Move("extend", rows, columns, self._first_gap + index, 0)

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        return np.zeros(len(steps), np.int64)

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        mirror, limit = (self.problem.m - i, self.problem.n - j), self._limit
        for index in range(limit + 1):
            rest = limit - index
            halves = [(index, self._first_pair + rest), (self._first_pair + index, rest)]
            if rest:
                # Both halves count the gap that runs through the cell.
                halves.append((self._first_gap + index, self._first_gap + rest - 1))
            for before, after in halves:
                yield Crossing(prefix(i, j, before) + suffix(*mirror, after), (i, j, before), (*mirror, after))

    def scores_by_gap_limit(self, values: Values) -> list[int | None]:
        scores = [values(self.problem.m, self.problem.n, layer) for layer in range(self._limit, -1, -1)]
        return [score if score > NOTHING // 2 else None for score in scores]


def _gaps(count: int | None) -> str:
    return "1 gap" if count == 1 else f"{count} gaps"


@kernel(lambda values, pairs, limit: values.shape == (len(pairs) + 1, 3 * limit + 2, pairs.shape[1] + 1))
def _fill_rows(values: ThreeAxes[Written[Scores]], pairs: TwoAxes[Scores], limit: int) -> None:
    """The equations. `values[row, layer, column]` has its first row and column given, and `fewer` is P[k-1]."""
    group = limit + 1
    for i in range(1, len(values)):
        row, above, scores = values[i], values[i - 1], pairs[i - 1]
        for index in range(limit, -1, -1):
            best, pair, diagonal = row[index], row[group + index], above[index]
            for j in range(len(scores)):
                best[j + 1] = pair[j + 1] = max(diagonal[j] + scores[j], NOTHING)
            if index == limit:
                continue
            gap, gap_above = row[2 * group + index], above[2 * group + index]
            fewer, fewer_above = row[group + index + 1], above[group + index + 1]
            running = gap[0]
            for j in range(len(scores)):
                running = max(running, max(gap_above[j + 1], fewer_above[j + 1], fewer[j]))
                gap[j + 1], best[j + 1] = running, max(running, pair[j + 1])
