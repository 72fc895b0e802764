"""For affine gaps, a bound on the alignments from each start that go at most once round a circular B.

When A is longer than B, thousands of starts can score alike, and a window's best score rules none of them out.
So give each start s a bonus, and fill one table in which a path begins with the bonus of its start. An alignment
from s that ends by s + n then scores at most the table's best up to that column, less the bonus of s.

That holds for any bonus. It is tight when the bonus makes all starts equally good, and so it is minus the best score
from s onwards, which the mirrored table gives.
"""

from dataclasses import replace

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.models.choose import model_for
from engine.dp.table.block import SMALLEST_FAST_TILE
from engine.dp.table.scheduler import Scheduler
from engine.pairwise.circular.local_ends import local_ends
from engine.scoring.scheme import Scores


def bounds_by_start(window: Problem, b_length: int, threads: int, job: Job) -> Scores:
    """For each start in the window that has `b_length` letters after it. The mode is local or fit."""

    def best_by_column(problem: Problem, bonus: Scores) -> Scores:
        ends = local_ends(problem, bonus, job) if problem.local else _fitted_ends(problem, bonus, threads, job)
        return np.maximum.accumulate(ends)

    starts = window.n - b_length + 1
    mirrored = replace(window.mirrored(), blocked=(np.array([window.m + 1, window.n + 1]) - window.blocked)[::-1])
    onwards = best_by_column(mirrored, np.zeros(window.n + 1, np.int64))[::-1][:starts]
    # Later starts get what a gap from the last one would bring, which keeps the vector kernel's lanes in range.
    later = -onwards[-1] - window.scheme.unpaired_b[window.b[starts - 1 :]].cumsum()
    bounds: Scores = best_by_column(window, np.append(-onwards, later))[b_length:] + onwards
    return bounds


def _fitted_ends(problem: Problem, bonus: Scores, threads: int, job: Job) -> Scores:
    """The last row of the table whose first row is `bonus`."""
    model, ends = model_for(problem), np.full(problem.n + 1, NOTHING)

    def top(first: int, last: int) -> Border:
        return model.top_edge(first, last) + bonus[first : last + 1]

    def left(first: int, last: int) -> Border:
        return model.left_edge(first, last) + bonus[0]

    def keep(piece: Rect, swept: Swept) -> None:
        if piece.bottom == problem.m:
            ends[piece.left : piece.right + 1] = swept.bottom[0]

    cuts = [*range(0, problem.m, SMALLEST_FAST_TILE), problem.m]
    scheduler = Scheduler(model, Rect(0, 0, problem.m, problem.n), top, left, cuts, SMALLEST_FAST_TILE, threads)
    scheduler.run(keep, job, "Comparing the rotations")
    return ends
