"""The best local or fitted alignment that runs over B's last letter into its first, and uses no letter twice.

Every such alignment lies in B written out twice. The best one there is the answer unless it goes more than once
round. Then its score is only a bound, and the starts are searched by branch and bound: the narrower a range of
starts, the fewer letters its window holds twice, and for a single start none.

That search, which a dimer needs, takes the time of tens to hundreds of tables.
"""

import heapq
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base.errors import LimitError
from engine.base.job import Job
from engine.base.messages import named
from engine.dp.core.problem import Problem
from engine.dp.core.steps import UP
from engine.dp.methods.fill import Fill
from engine.dp.table.traceback import trace
from engine.pairwise.circular.bounds import bounds_by_start
from engine.scoring.scheme import Scores


class Placement(NamedTuple):
    """An alignment of `length` letters of B that starts after `start` of them, and after `a_start` letters of A."""

    score: int
    start: int
    length: int
    a_start: int

    def centring_rotation(self, b_length: int) -> int:
        """The rotation that opens B opposite this alignment."""
        return (self.start - (b_length - self.length) // 2) % b_length


def window(problem: Problem, start: int, length: int) -> Problem:
    """The problem for `length` letters of the circular B after the first `start`: at most twice round."""
    n, start = problem.n, start % problem.n
    blocked = np.concatenate([problem.blocked + np.array([0, turn * n - start]) for turn in range(3)])
    blocked = blocked[(blocked[:, 1] > 0) & (blocked[:, 1] <= length)]
    b = np.concatenate([problem.b[start : start + length], np.resize(problem.b, max(start + length - n, 0))])
    return replace(problem, b=b, blocked=blocked)


def best_in_window(
    problem: Problem, start: int, length: int, threads: int, job: Job, floor: int | None = None
) -> Placement | None:
    """The best alignment in a `window`, if there is one above `floor`. It may use letters twice."""
    try:
        table = Fill(window(problem, start, length), None, threads, job).optimal_table(job)
    except LimitError as error:
        raise LimitError(named("circular") + " writes B out up to twice, and " + error.message, error.field) from None
    if (floor is not None and table.best <= floor) or not (ends := table.ends(job, first_only=True)):
        return None
    path = trace(table, (*ends[0], 0), (0, 1, 2), job)
    return Placement(table.best, (start + path.j) % problem.n, int(np.count_nonzero(path.steps != UP)), path.i)


def best_crossing(problem: Problem, floor: int, threads: int, job: Job) -> Placement | None:
    """The best alignment over any rotation, if it beats `floor`, which is at least the score of B as it lies."""
    n, best = problem.n, None
    reach = _reach(problem, floor)
    # Ranges of starts, the highest bound first.
    ranges = [(-ceiling(problem), n - reach + 1, n - 1)] if reach > 1 else []
    while ranges and -ranges[0][0] > floor:
        bound, first, last = heapq.heappop(ranges)
        length = last - first + reach
        if not (found := best_in_window(problem, first, length, threads, job, floor)):
            continue
        if found.length <= n:
            best, floor = found, found.score
            continue
        bounds = np.full(last - first + 1, min(-bound, found.score))
        if found := best_in_window(problem, found.start, n, threads, job, floor):
            best, floor = found, found.score
        if bounds[0] <= floor:
            continue
        if problem.scheme.scoring.takes_band:
            bounds = np.minimum(bounds, bounds_by_start(window(problem, first, last - first + n), n, threads, job))
            if found := best_in_window(problem, first + int(bounds.argmax()), n, threads, job, floor):
                best, floor = found, found.score
        for half in np.array_split(np.flatnonzero(bounds > floor), 2):
            if len(half):
                heapq.heappush(ranges, (-int(bounds[half].max()), first + int(half[0]), first + int(half[-1])))
    return best


def ceiling(problem: Problem) -> int:
    """No rotation scores more: each letter earns its best pair once at most."""
    gains = np.maximum(problem.scheme.pairs, 0)
    a_counts, b_counts = _counts(problem)
    a_best, b_best = gains[:, b_counts > 0].max(axis=1, initial=0), gains[a_counts > 0].max(axis=0, initial=0)
    return int(min(a_counts @ a_best, b_counts @ b_best))


def _reach(problem: Problem, floor: int) -> int:
    """The most letters of B in an alignment that beats `floor`: those beyond A's length are paid for as gaps."""
    if not (problem.m and problem.n):
        return 0
    cheapest = int(problem.scheme.unpaired_b[_counts(problem)[1] > 0].min())
    if not (problem.scheme.scoring.takes_band and cheapest > 0):
        return problem.n
    return min(problem.n, problem.m + max(ceiling(problem) - floor, 0) // cheapest)


def _counts(problem: Problem) -> tuple[Scores, Scores]:
    letters = len(problem.scheme.letters)
    return np.bincount(problem.a, minlength=letters), np.bincount(problem.b, minlength=letters)
