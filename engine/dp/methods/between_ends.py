"""Many global alignments of similar pairs under one scheme, each by the quickest exact method."""

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.fronts import Costs
from engine.dp.methods.fill import Fill, fill_seconds
from engine.dp.methods.method import Task
from engine.dp.methods.small_table import SmallTable, is_small, path_of
from engine.scoring.scheme import Codes, Scheme

_USUAL_ORDER = DIAGONAL, UP, LEFT
# A proof that would take longer than this, and than so long for each letter, is given up for the band "seeds".
_MOST_SECONDS, _MOST_SECONDS_A_LETTER = 1.0, 5e-6
_ALWAYS_PROVEN_CELLS = 10**10


class BetweenEnds:
    """For affine gaps."""

    def __init__(self, scheme: Scheme, threads: int) -> None:
        nothing = np.empty(0, np.uint8)
        like = Problem(nothing, nothing, scheme)
        self._scheme, self._threads, self._costs = scheme, threads, Costs.of(like)
        self._small = SmallTable(like, _USUAL_ORDER)

    def steps(self, a: Codes, b: Codes, job: Job) -> tuple[Steps, bool]:
        """The best path, and whether it is proven to be."""
        before = after = 0
        if costs := self._costs:  # where every match scores the same, some best path takes those at the ends
            after = _matches_at_start(a[::-1], b[::-1], costs)
            before = _matches_at_start(a[: len(a) - after], b[: len(b) - after], costs)
        a, b = (np.ascontiguousarray(each[before : len(each) - after]) for each in (a, b))
        steps, proven = self._inner_steps(Problem(a, b, self._scheme), job)
        whole = np.full(before + len(steps) + after, DIAGONAL, np.uint8)
        whole[before : before + len(steps)] = steps
        return whole, proven

    def _inner_steps(self, problem: Problem, job: Job) -> tuple[Steps, bool]:
        m, n, costs = problem.m, problem.n, self._costs
        if not (m and n):
            return np.full(m + n, UP if m else LEFT, np.uint8), True
        if (
            costs
            and m == n
            and costs.mismatch * np.count_nonzero(~_matches(problem.a, problem.b, costs)) < 2 * costs.of_gap(1)
        ):
            return np.full(m, DIAGONAL, np.uint8), True
        if is_small(m, n) and m + n <= self._small.most_letters:
            return path_of(self._small.align(bytearray(problem.a.tobytes() + problem.b.tobytes()), m, job)).steps, True
        patience = _MOST_SECONDS + _MOST_SECONDS_A_LETTER * m
        can_prove = m * n <= _ALWAYS_PROVEN_CELLS or fill_seconds(Task(problem, self._threads)) <= patience
        fill = Fill(problem, None if can_prove else "seeds", self._threads, job)
        path = fill.path(_USUAL_ORDER, job)
        assert path is not None
        return path.steps, fill.proven


def _matches(a: Codes, b: Codes, costs: Costs) -> np.ndarray:
    in_a, in_b = a.tobytes().translate(costs.a_codes.ljust(256)), b.tobytes().translate(costs.b_codes.ljust(256))
    return np.frombuffer(in_a, np.uint8) == np.frombuffer(in_b, np.uint8)


def _matches_at_start(a: Codes, b: Codes, costs: Costs) -> int:
    length, size = min(len(a), len(b)), 1024
    while True:
        is_match = _matches(a[: min(size, length)], b[: min(size, length)], costs)
        if size >= length or not is_match.all():
            return int(np.append(~is_match, True).argmax())
        size *= 8
