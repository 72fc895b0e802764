"""The best local score in each column, with affine gaps, where each column gives its own bonus to a start.

The vector kernel knows only starts that are worth 0, and keeps no column's best.
"""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.kernels.lanes import LaneArray
from engine.dp.models.common import Twins, lanes_for, narrowed
from engine.scoring.scheme import Codes, Scores

_CELLS_AT_ONCE = 1 << 23
_NUMPY_SECONDS_A_CELL, _NUMPY_SECONDS_A_COLUMN = 6e-9, 1.5e-5


class _Rows(NamedTuple):
    """What a sweep needs for each row, from row 0."""

    profile: LaneArray  # [letter of B, row]: the pair's score
    paid: LaneArray  # what the letters of A down to here cost unpaired
    best: LaneArray  # H in the last column filled
    gap_in_a: LaneArray  # E, likewise


def local_ends(problem: Problem, bonus: Scores, job: Job) -> Scores:
    m, n, scheme = problem.m, problem.n, problem.scheme
    lane = lanes_for(scheme.largest_step * (m + n + 2))
    rows = _Rows(
        np.ascontiguousarray(scheme.pairs[problem.a].T, lane),
        np.append(0, scheme.unpaired_a[problem.a].cumsum()).astype(lane),
        narrowed(np.full(m + 1, NOTHING), lane),
        narrowed(np.full(m + 1, NOTHING), lane),
    )
    # Column 0 has nothing to its left, so any letter will do for it.
    b, starts, ends = np.append(problem.b[:1], problem.b), bonus.astype(lane), np.empty(n + 1, np.int64)
    blocked_rows, blocked_from = problem.blocked[:, 0].copy(), problem.blocked[:, 1].searchsorted(np.arange(n + 2))
    costs = scheme.unpaired_b.astype(lane), lane(scheme.open)
    sweep = Twins(_with_numpy, _as_loops, n * (_NUMPY_SECONDS_A_COLUMN + m * _NUMPY_SECONDS_A_CELL))

    def fill(first: int, stop: int) -> None:
        sweep(rows, ends[first:stop], b[first:stop], starts[first:stop], blocked_rows, blocked_from[first:], *costs)

    sweep.load(job, lambda: fill(0, 0))
    job.begin("Comparing the rotations", n)
    step = max(_CELLS_AT_ONCE // (m + 1), 1)
    for first in range(0, n + 1, step):
        fill(first, first + step)
        job.advance(min(step, n - first))
    return ends


def _with_numpy(
    rows: _Rows,
    ends: Scores,
    b: Codes,
    starts: LaneArray,
    blocked_rows: Scores,
    blocked_from: Scores,
    b_costs: LaneArray,
    opening: int,
) -> None:
    profile, paid, best, gap_in_a = rows
    for j, letter in enumerate(b):
        gap_in_a[:] = np.maximum(best - opening, gap_in_a) - b_costs[letter]
        best[1:] = best[:-1] + profile[letter]
        best[0] = best[blocked_rows[blocked_from[j] : blocked_from[j + 1]]] = starts[j]
        np.maximum(best, np.maximum(gap_in_a, starts[j]), out=best)
        ends[j] = best.max()
        np.maximum(best, np.maximum.accumulate(best + paid) - paid - opening, out=best)


def _as_loops(
    rows: _Rows,
    ends: Scores,
    b: Codes,
    starts: LaneArray,
    blocked_rows: Scores,
    blocked_from: Scores,
    b_costs: LaneArray,
    opening: int,
) -> None:
    """Each loop does one thing and casts its sums back to the lane's type, so that all but the scan are vectorised."""
    profile, paid, best, gap_in_a = rows
    lane, paired, above = best.dtype.type, np.empty_like(best), np.empty_like(best)
    for j in range(len(b)):
        scores, cost, start = profile[b[j]], b_costs[b[j]], starts[j]
        for i in range(len(scores)):
            paired[i + 1] = best[i] + scores[i]
        paired[0] = start
        for at in range(blocked_from[j], blocked_from[j + 1]):
            paired[blocked_rows[at]] = start
        highest = start
        for i in range(len(best)):
            gap = lane(max(lane(best[i] - opening), gap_in_a[i]) - cost)
            value = max(paired[i], gap, start)
            gap_in_a[i], best[i], above[i] = gap, value, value + paid[i]
            highest = max(highest, value)
        ends[j] = highest
        running = above[0]
        for i in range(len(best)):
            running = above[i] = max(running, above[i])
        for i in range(len(best)):
            best[i] = max(best[i], lane(above[i] - paid[i] - opening))
