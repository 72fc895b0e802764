"""The best score and path of the affine model with numpy alone, in six calls a row and with no tiles.

Values are those of `engine/dp/kernels/walk_back.py`, in which extending a gap is free. With P the value of a pair,

    H(i, j) = max(P(i, j), max(highest P to the left in row i, highest H above in column j) - o)

This leaves out a gap in A straight after one in B, as the two score the same in the other order.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem, dearest_gap_letter
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.walk_back import Rows, Scored, walk_back
from engine.dp.table.traceback import Path
from engine.scoring.scheme import Scheme

Values = NDArray[np.int32]

# A larger table is kept as every so-manyth row, and the rows between are filled again for the traceback.
MOST_CELLS_KEPT = 1 << 21
_SECONDS_A_ROW = 4e-6
_SECONDS_A_CELL = 4e-9
_OUTSIDE = -(2**30)


def row_by_row_seconds(m: int, n: int) -> float:
    """About how long the fill and the traceback take."""
    return m * (_SECONDS_A_ROW + n * _SECONDS_A_CELL) * (1 if m * n <= MOST_CELLS_KEPT else 1.5)


def most_letters(scheme: Scheme, bits: int = 32) -> int:
    """How long A and B may be together, for every value to fit so many bits.

    Each letter adds at most its gap cost and one pair. No value is lower than two openings and one pair.
    """
    room = 2 ** (bits - 1) - 1 - 3 * scheme.open - int(np.abs(scheme.pairs).max())
    return room // (dearest_gap_letter(scheme) + max(int(scheme.pairs.max()), 0) + 1)


def pair_gains(scheme: Scheme) -> Values:
    return (scheme.pairs + scheme.unpaired_a[:, None] + scheme.unpaired_b).astype(np.int32)


class _Checkpoint(NamedTuple):
    row: Values
    highest: Values  # in each column, down to this row


class RowByRow:
    """For a problem with letters on both sides, and no band or blocked pairs. Any thread may ask for a path."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self._problem, scheme, m, n = problem, problem.scheme, problem.m, problem.n
        self._gains = pair_gains(scheme)
        self._profile = self._gains.take(problem.b, axis=1)
        self._a_costs, self._b_costs = np.zeros(m + 1, np.int32), np.zeros(n + 1, np.int32)
        self._a_costs[1:], self._b_costs[1:] = (
            scheme.unpaired_a[problem.a].cumsum(),
            scheme.unpaired_b[problem.b].cumsum(),
        )
        self._left_edge = self._edge(self._a_costs, problem.free.a_start)
        self._height = m if m * n <= MOST_CELLS_KEPT else math.isqrt(m)
        top_edge = self._edge(self._b_costs, problem.free.b_start)
        self._checkpoints = [_Checkpoint(top_edge, top_edge)]
        self.best, self._end = -(2**40), (0, 0)
        job.begin("Filling the table", m)
        for top in range(0, m, self._height):
            self._last_rows, highest = self._fill(top, min(top + self._height, m), n)
            self._checkpoints.append(_Checkpoint(self._last_rows[-1].copy(), highest))
            self._note_best_end(self._last_rows, top)
            job.advance(self._height)

    def path(self, prefer: tuple[int, ...], job: Job) -> Path:
        """An empty local alignment is a path of no steps from the corner."""
        problem, (i, j) = self._problem, self._end
        a, b, gains = problem.a.tolist(), problem.b.tolist(), self._gains.ravel().tolist()
        costs = self._a_costs.tolist(), self._b_costs.tolist()
        pair = Scored(a, b, gains, len(self._gains), *costs, problem.scheme.open, problem.local)
        steps = bytearray(i + j)
        first_step = len(steps)
        position = i, j, first_step, DIAGONAL, 0
        job.begin("Tracing the path", i)
        for top in reversed(range(0, i, self._height)):
            values = self._last_rows if top + self._height >= problem.m else self._fill(top, i, j)[0]
            rows = Rows(values.ravel().data, values.shape[1], top, self._checkpoints[top // self._height].highest.data)
            position = walk_back(rows, pair, prefer, position, steps)
            i, j, first_step, _, _ = position
            job.advance(self._height)
            if i > top or not j:
                break
        del steps[:first_step]
        if not problem.may_start(i, j):  # the rest is one gap along an edge of the table
            steps[:0], i, j = bytes([UP if i else LEFT]) * (i + j), 0, 0
        return Path(i, j, np.frombuffer(steps, np.uint8))

    def _edge(self, costs: Values, is_free: bool) -> Values:
        if is_free or self._problem.local:
            return costs
        edge = np.full(len(costs), -self._problem.scheme.open, np.int32)
        edge[0] = 0
        return edge

    def _fill(self, top: int, bottom: int, right: int) -> tuple[Values, Values]:
        """Rows `top` to `bottom` as far as column `right`, and the highest value of each column down to there."""
        problem, checkpoint, columns = self._problem, self._checkpoints[top // self._height], slice(right + 1)
        rows, highest = np.empty((bottom - top + 1, right + 1), np.int32), checkpoint.highest[columns].copy()
        rows[0] = checkpoint.row[columns]
        pair, gap, opening = np.empty_like(highest), np.empty_like(highest), np.full_like(highest, problem.scheme.open)
        profile, pair_inside, b_costs = list(self._profile[:, :right]), pair[1:], self._b_costs[columns]
        edges, letters = self._left_edge[top + 1 : bottom + 1].tolist(), problem.a[top:bottom].tolist()
        # On short rows even looking these names up again would show.
        add, subtract, larger, running_maximum = np.add, np.subtract, np.maximum, np.maximum.accumulate
        for row, above, letter, edge in zip(rows[1:], rows[:-1, :-1], letters, edges, strict=True):
            pair[0] = edge
            add(above, profile[letter], pair_inside)
            if problem.local:
                larger(pair, add(b_costs, edge, gap), out=pair)
            running_maximum(pair, 0, None, gap)
            larger(gap, highest, out=gap)
            larger(pair, subtract(gap, opening, gap), out=row)
            larger(highest, row, out=highest)
        return rows, highest

    def _note_best_end(self, rows: Values, top: int) -> None:
        """Of equal ends, the first in row order is kept."""
        problem, bottom = self._problem, top + len(rows) - 1
        # Each as the first cell of a part of `rows` that reaches to their last.
        corners = []
        if problem.local:
            corners.append((top, 0))
        elif problem.free.a_end:
            corners.append((top, problem.n))
        if bottom == problem.m and not problem.local:
            corners.append((bottom, 0 if problem.free.b_end else problem.n))
        for first_i, first_j in corners:
            scores = rows[first_i - top :, first_j:] - self._b_costs[first_j:]
            scores -= self._a_costs[first_i : bottom + 1, None]
            down, across = divmod(int(scores.argmax()), scores.shape[1])
            best, end = scores.item(down, across), (first_i + down, first_j + across)
            if best > self.best or (best == self.best and end < self._end):
                self.best, self._end = best, end


def in_diagonals(problem: Problem, low: int, high: int, prefer: tuple[int, ...], job: Job) -> tuple[int, Steps]:
    """The best global score and path among the cells with `low` <= j - i <= `high`. Values must fit 31 bits.

    Rows lie `width` apart in memory, so each one's cells come just after those of the row above and one spare cell.
    """
    scheme, m, n, width = problem.scheme, problem.m, problem.n, high - low + 1
    values = np.full(m * width + n + 2, _OUTSIDE, np.int32)
    values[0], values[1 : min(high, n) + 1] = 0, -scheme.open
    top_edge = np.full(n + 1, _OUTSIDE, np.int32)
    top_edge[: high + 1] = values[: min(high, n) + 1]
    highest, gains = top_edge.copy(), pair_gains(scheme)
    profile = list(gains.take(np.append(problem.b[:1], problem.b), axis=1))
    add, larger, running_maximum, opening = np.add, np.maximum, np.maximum.accumulate, np.int32(scheme.open)
    for i, letter in enumerate(problem.a.tolist(), 1):
        if not i % 1024:
            job.check()
        first, stop = max(i + low, 0), min(i + high, n) + 1
        row, column_best = values[i * width + first : i * width + stop], highest[first:stop]
        if first:
            add(values[(i - 1) * width + first - 1 : (i - 1) * width + stop - 1], profile[letter][first:stop], row)
        else:
            add(values[(i - 1) * width : (i - 1) * width + stop - 1], profile[letter][1:stop], row[1:])
            row[0] = -opening
        gap = larger(running_maximum(row), column_best)
        gap -= opening
        larger(row, gap, out=row)
        larger(column_best, row, out=column_best)
    a_costs, b_costs = (
        np.append(0, each.cumsum()).tolist() for each in (scheme.unpaired_a[problem.a], scheme.unpaired_b[problem.b])
    )
    pair = Scored(
        problem.a.tolist(), problem.b.tolist(), gains.ravel().tolist(), len(gains), a_costs, b_costs, scheme.open, False
    )
    steps = bytearray(m + n)
    i, j, written, _, _ = walk_back(
        Rows(values.data, width, 0, top_edge.data), pair, prefer, (m, n, m + n, DIAGONAL, 0), steps
    )
    steps[:written] = bytes([UP if i else LEFT]) * (i + j)
    return values.item(m * width + n) - a_costs[m] - b_costs[n], np.frombuffer(steps, np.uint8)
