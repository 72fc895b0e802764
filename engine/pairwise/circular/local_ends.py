"""The best local score in each column, with affine gaps, where each column gives its own bonus to a start.

The vector kernel knows only starts that are worth 0, and keeps no column's best.
"""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.models.common import lanes_for, narrowed
from engine.native.kernel import kernel
from engine.native.parameters import LaneArray, TwoAxes, Written
from engine.scoring.scheme import Codes, Scores

_CELLS_AT_ONCE = 1 << 23


class _Rows(NamedTuple):
    """What a sweep needs for each row, from row 0."""

    profile: TwoAxes[LaneArray]  # [letter of B, row]: the pair's score
    paid: LaneArray  # what the letters of A down to here cost unpaired
    best: Written[LaneArray]  # H in the last column filled
    gap_in_a: Written[LaneArray]  # E, likewise
    room: TwoAxes[Written[LaneArray]]  # for two more columns


def local_ends(problem: Problem, bonus: Scores, job: Job) -> Scores:
    m, n, scheme = problem.m, problem.n, problem.scheme
    lane = lanes_for(scheme.largest_step * (m + n + 2))
    rows = _Rows(
        np.ascontiguousarray(scheme.pairs[problem.a].T, lane),
        np.append(0, scheme.unpaired_a[problem.a].cumsum()).astype(lane),
        narrowed(np.full(m + 1, NOTHING), lane),
        narrowed(np.full(m + 1, NOTHING), lane),
        np.empty((2, m + 1), lane),
    )
    # Column 0 has nothing to its left, so any letter will do for it.
    b, starts, ends = np.append(problem.b[:1], problem.b), bonus.astype(lane), np.empty(n + 1, np.int64)
    blocked_rows, blocked_from = problem.blocked[:, 0].copy(), problem.blocked[:, 1].searchsorted(np.arange(n + 2))
    b_costs = scheme.unpaired_b.astype(lane)
    job.begin("Comparing the rotations", n)
    step = max(_CELLS_AT_ONCE // (m + 1), 1)
    for first in range(0, n + 1, step):
        some = slice(first, first + step)
        _sweep(rows, ends[some], b[some], starts[some], blocked_rows, blocked_from[first:], b_costs, scheme.open)
        job.advance(min(step, n - first))
    return ends


def _fits(rows: _Rows, ends: Scores, b: Codes, starts: LaneArray, blocked_from: Scores) -> bool:
    height = rows.profile.shape[1] + 1
    has_rows = len(rows.paid) == len(rows.best) == len(rows.gap_in_a) == height and rows.room.shape == (2, height)
    return has_rows and len(ends) == len(starts) == len(b) < len(blocked_from)


@kernel(_fits, (np.int32, np.int64))
def _sweep(
    rows: _Rows,
    ends: Written[Scores],
    b: Codes,
    starts: LaneArray,
    blocked_rows: Scores,
    blocked_from: Scores,
    b_costs: LaneArray,
    gap_open: int,
) -> None:
    """Fills a column for each letter of `b`, and writes its best score to `ends`.

    Each loop does one thing and casts its sums back to the lane's type, so that all but the scan are vectorised.
    """
    profile, paid, best, gap_in_a, room = rows
    lane, paired, above = best.dtype.type, room[0], room[1]
    opening = lane(gap_open)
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
