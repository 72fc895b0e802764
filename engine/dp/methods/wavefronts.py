"""The exact method for a similar pair whose work follows its differences and not its length.

1. Scout: follow the leading diagonals only. That gives the cost of some alignment, or shows that the pair is too
   different for this method to pay.
2. Compute every wavefront from which the last cell can still be reached at that cost, and keep a few checkpoints.
   For a long pair, drop the diagonals whose cost so far, with the least that is still to come, is more than that.
3. Trace back. Between two checkpoints the path can stray only so far, so a narrow cone is computed again and kept.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.fronts import Costs, Front
from engine.dp.kernels.loading import load_kernel
from engine.dp.methods.remaining_cost import RemainingCost
from engine.dp.table.traceback import Path

# The scout looks up after each stride, which is the cost of a gap of this many letters.
STRIDE = 64
# A cone that is kept whole has about this many points.
CONE_POINTS = 50_000
CHECKPOINTS = 32
DIAGONALS_PER_THREAD = 2500

_BYTES_OF_CHECKPOINTS = 24 << 20
_POINTS_BETWEEN_CHECKS = 4_000_000
_NO_ROW = 2**31


class Wavefronts:
    """The three steps, for alignments that cost at most `most_cost`."""

    def __init__(self, problem: Problem, costs: Costs, most_cost: int, threads: int = 1) -> None:
        self._threads = threads
        self._m, self._n, self._costs, self._most_cost = problem.m, problem.n, costs, most_cost
        self._letters = costs.padded_letters(problem, most_cost)
        self._cone_height = max(math.isqrt(CONE_POINTS * costs.extend // 2), 2 * costs.dearest_step)

    def load(self) -> None:
        self._advance(Front(self._costs, 0, 0), 0, 0, 0, _NO_ROW, Job())

    def scout(self, patience: int, job: Job) -> int | None:
        """A cost at which the last cell can be reached. None if that seems to be more than the most.

        It also gives up after spending `patience` without finding similar letters again.
        """
        m, n, costs, most = self._m, self._n, self._costs, self._most_cost
        stride = max(STRIDE * costs.extend, costs.dearest_step)
        # Unrelated DNA takes about half of the cheaper edit for each letter.
        least_progress = 3 * stride / costs.cheapest_edit
        front, progress, stalled = Front(costs, -2 * STRIDE, 2 * STRIDE), 0, 0
        job.begin("Following the differences")
        while front.cost < most * min(1, 0.2 + progress / (m + n)) and stalled <= patience:
            if self._advance(front, min(front.cost + stride, most), n - m, _NO_ROW, m, job):
                return front.cost
            i, j = front.leader()
            if i >= m or j >= n:
                cost = front.cost + costs.of_gap(n - m - (j - i))
                return cost if cost <= most else None
            if i + j - progress >= 2 * least_progress:
                front, stalled = front.moved(j - i - 2 * STRIDE, j - i + 2 * STRIDE), 0
            else:  # perhaps at a long gap, so make room for one
                front, stalled = front.moved(front.low - STRIDE, front.high + STRIDE), stalled + stride
            progress = i + j
        return None

    def remaining_cost(self, job: Job) -> RemainingCost:
        def bound(m: int, n: int, job: Job) -> RemainingCost:
            return RemainingCost(*self._letters, m, n, self._costs, self._most_cost, job)

        load_kernel(RemainingCost, job, lambda: bound(0, 0, Job()))
        return bound(self._m, self._n, job)

    def to_last_cell(self, enough: int, remaining: RemainingCost | None, job: Job) -> tuple[list[Front], int]:
        """Checkpoints on the way, and the least cost."""
        job.begin("Proving the best score", enough)
        if remaining:
            return self._pruned_checkpoints(enough, remaining, job)
        return self._checkpoints(Front(self._costs, 0, 0), self._n - self._m, enough, self._m, job)

    def path(self, checkpoints: list[Front], cost: int, prefer: tuple[int, ...], job: Job) -> Path:
        steps = np.full(self._m + self._n, DIAGONAL, np.uint8)
        walk = np.array([self._m, self._n, cost, DIAGONAL, len(steps)], np.int64)
        job.begin("Tracing the path")
        self._walk_back(checkpoints, np.array(prefer, np.int64), walk, steps, job.quiet())
        i, j, _, _, place = walk.tolist()
        steps[place - i - j : place] = UP if i else LEFT  # the rest is one gap along an edge of the table
        return Path(0, 0, steps[place - i - j :])

    def _checkpoints(self, start: Front, diagonal: int, cost: int, row: int, job: Job) -> tuple[list[Front], int]:
        """From `start` until `row` is reached on `diagonal`, or `cost` is spent. Also gives the cost at the end."""
        spacing = max(self._cone_height - self._costs.opening, (cost - start.cost) // CHECKPOINTS + 1)
        checkpoints, front = [start], start.towards(diagonal, cost)
        while True:
            stop = min(front.cost + spacing, cost)
            low, high = self._diagonals_in_reach(start, stop, diagonal, cost - front.cost)
            if self._advance_in_threads(front, range(low, high + 1), stop, diagonal, cost, row, job) or stop == cost:
                return checkpoints, front.cost
            checkpoints.append(front.moved(*self._diagonals_in_reach(start, stop, diagonal, cost - stop)))

    def _pruned_checkpoints(self, enough: int, remaining: RemainingCost, job: Job) -> tuple[list[Front], int]:
        """A diagonal goes only if it must cost more than `enough`, so every tied path is still there to be traced."""
        costs, diagonal = self._costs, self._n - self._m
        checkpoints = [front := Front(costs, 0, 0)]
        while True:
            stride = max(self._cone_height - costs.opening, (front.high - front.low) * costs.extend // 16)
            stop = min(front.cost + stride, enough)
            low, high = self._diagonals_in_reach(front, stop, diagonal, enough - front.cost)
            front = front.moved(low, high)
            if self._advance_in_threads(front, range(low, high + 1), stop, diagonal, enough, self._m, job):
                return checkpoints, front.cost
            # A path's last step may have begun at a lower cost than the front's.
            rows, to_spare = front.rows, enough - stop + costs.dearest_step
            kept = np.flatnonzero((rows >= 0) & (remaining.from_rows(rows) <= to_spare))
            front = front.moved(low + int(kept[0]), low + int(kept[-1]))
            if (stop - checkpoints[-1].cost) / enough * _BYTES_OF_CHECKPOINTS >= front.reach.nbytes:
                checkpoints.append(front)

    def _diagonals_in_reach(self, start: Front, cost: int, diagonal: int, cost_to_spare: int) -> tuple[int, int]:
        """The first and last that can be reached from `start` at `cost`, and can lead on to `diagonal`."""
        costs = self._costs
        spread = (cost - start.cost + costs.dearest_step) // costs.extend + 1
        radius = (cost_to_spare + costs.dearest_step) // costs.extend + 1
        return max(start.low - spread, diagonal - radius), min(start.high + spread, diagonal + radius)

    def _walk_back(
        self, checkpoints: list[Front], prefer: NDArray[np.int64], walk: NDArray[np.int64], steps: Steps, job: Job
    ) -> None:
        from engine.dp.kernels.wavefront import walk_back

        for start in reversed(checkpoints):
            i, j, cost, _, _ = walk.tolist()
            # The walk asks about costs down to one opening below its own, and a checkpoint has few of the gaps'.
            least_cost = start.cost + self._costs.opening + 1 if start.cost >= 0 else 0
            if not (i and j) or cost < least_cost:
                continue
            if cost - start.cost > self._cone_height:
                self._walk_back(self._checkpoints(start, j - i, cost, _NO_ROW, job)[0], prefer, walk, steps, job)
            else:
                cone = start.towards(j - i, cost, history=cost - start.cost)
                self._advance(cone, cost, j - i, cost, _NO_ROW, job)
                walk_back(*self._letters, cone.reach, cone.shape, least_cost, prefer, walk, steps)

    def _advance(self, front: Front, last_cost: int, diagonal: int, cost: int, row: int, job: Job) -> bool:
        """Take `front` on to `last_cost`. True if it stopped sooner or then, because it reached `row` on `diagonal`."""
        from engine.dp.kernels.wavefront import advance

        while front.cost < last_cost:
            before = front.cost
            stop = min(last_cost, before + 1 + _POINTS_BETWEEN_CHECKS // (front.high - front.low + 1))
            reached = advance(*self._letters, front.reach, front.shape, before + 1, stop, diagonal, cost, row)
            front.cost = stop if reached < 0 else reached
            job.advance(front.cost - before)
            if reached >= 0:
                return True
        return False

    def _advance_in_threads(
        self, front: Front, diagonals: range, last_cost: int, diagonal: int, cost: int, row: int, job: Job
    ) -> bool:
        """Each thread takes a share of the diagonals, and a margin as wide as a gap can grow before they meet again."""
        count = min(self._threads, len(diagonals) // DIAGONALS_PER_THREAD)
        if count < 2:
            return self._advance(front, last_cost, diagonal, cost, row, job)
        cuts = [diagonals.start + len(diagonals) * number // count for number in range(count + 1)]
        margin = len(diagonals) // count // 16 + 1

        def advanced(low: int, end: int, stop: int) -> tuple[Front, bool]:
            part = front.moved(low - margin, end - 1 + margin)
            its_row = row if low <= diagonal < end else _NO_ROW
            return part, self._advance(part, stop, diagonal, cost, its_row, job.quiet())

        with ThreadPoolExecutor(count) as pool:
            while (before := front.cost) < last_cost:
                stop = min(last_cost, before + margin * self._costs.extend)
                parts = list(pool.map(advanced, cuts, cuts[1:], [stop] * count))
                for (part, arrived), (low, end) in zip(parts, pairwise(cuts), strict=True):
                    front.take(part, low, end - 1)
                    if arrived:
                        return True
                job.advance(stop - before)
        return False
