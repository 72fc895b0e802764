"""The exact method that needs no tiles: for a lone answer that numpy gives before the vector kernel could be ready."""

import math

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.kernels.first_use import numpy_stands_in, wants_only_the_alignment
from engine.dp.kernels.loading import seconds_spent_in_batch
from engine.dp.methods.method import Method, Optimum, Task
from engine.dp.methods.row_by_row import RowByRow, most_letters, row_by_row_seconds
from engine.dp.methods.small_table import SmallTable, is_small, path_of
from engine.dp.table.traceback import Path, trace

# Some hundred whole rows are held at once.
_LONGEST_ROW = 100_000
_USUAL_ORDER = DIAGONAL, UP, LEFT


def _attempt(task: Task, job: Job) -> Optimum | None:
    problem = task.problem
    m, n, scheme = problem.m, problem.n, problem.scheme
    if task.best is not None or not (m and n and scheme.scoring.is_affine) or len(problem.blocked):
        return None
    if n > _LONGEST_ROW or m + n > most_letters(scheme):
        return None
    if is_small(m, n) and seconds_spent_in_batch() and wants_only_the_alignment():
        return _one_of_many(problem, job)
    if not numpy_stands_in(row_by_row_seconds(m, n), lambda: _use_the_kernel(task)):
        return None
    rows = RowByRow(problem, job)
    return Optimum(rows.best, rows.path)


def _one_of_many(problem: Problem, job: Job) -> Optimum:
    """Together they may pay for the kernel that takes a small table whole."""
    codes = bytearray(problem.a.tobytes() + problem.b.tobytes())
    usual = SmallTable(problem, _USUAL_ORDER).align(codes, problem.m, job)

    def path(prefer: tuple[int, ...], job: Job) -> Path:
        return path_of(usual if prefer == _USUAL_ORDER else SmallTable(problem, prefer).align(codes, problem.m, job))

    raw_score, *_ = usual
    return Optimum(raw_score, path)


def _use_the_kernel(task: Task) -> None:
    problem, job = task.problem, Job()
    trace(Task(problem, 1).table(None, job), (problem.m, problem.n, 0), _USUAL_ORDER, job)


# It depends on the cache and not on the pair, so estimates leave it out.
WITHOUT_KERNEL = Method("row by row", _attempt, lambda task, edited: math.inf)
