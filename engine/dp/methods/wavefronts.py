"""The exact method for a similar pair whose work follows its differences and not its length.

1. Try a low limit on the cost, and then scout: follow the leading diagonals only. That gives the cost of some
   alignment, or shows that the pair is too different for this method to pay.
2. Compute every wavefront from which the last cell can still be reached at that cost, and keep a few checkpoints.
   For a long pair, drop the diagonals whose cost so far, with the least that is still to come, is more than that.
   With free ends, `best_end.py` takes this step.
3. Trace back. Between two checkpoints the path can stray only so far, so a narrow cone is computed again and kept.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.fronts import Costs, Front
from engine.dp.kernels.wavefront import advance, walk_back
from engine.dp.methods.remaining_cost import RemainingCost
from engine.dp.table.traceback import Path

# The scout looks up after each stride, which is the cost of a gap of this many letters.
STRIDE = 64
# A cone that is kept whole has about this many points.
CONE_POINTS = 50_000
CHECKPOINTS = 32
DIAGONALS_PER_THREAD = 2500
# A low limit takes at most so many points for each letter of A, which is less than the traceback takes.
LOW_POINTS_A_LETTER = 16
NO_ROW = 2**31

_BYTES_OF_CHECKPOINTS = 24 << 20
_POINTS_BETWEEN_CHECKS = 4_000_000


class End(NamedTuple):
    """A cell in which a path may end. `total` is `cost` and that of the letters left out after it."""

    total: int
    i: int
    j: int
    cost: int


def keep_if_room(checkpoints: list[Front], front: Front, enough: int) -> None:
    """Each stretch of the cost has its share of the memory."""
    if (front.cost - checkpoints[-1].cost) * _BYTES_OF_CHECKPOINTS >= front.reach.nbytes * enough:
        checkpoints.append(front)


class Wavefronts:
    """The three steps, for alignments that cost at most `most_cost`."""

    def __init__(self, problem: Problem, costs: Costs, most_cost: int, threads: int = 1) -> None:
        self._threads = threads
        self.m, self.n, self.costs, self.most_cost = problem.m, problem.n, costs, most_cost
        self._letters = costs.padded_letters(problem, most_cost)
        self._cone_height = max(math.isqrt(CONE_POINTS * costs.extend // 2), 2 * costs.dearest_step)

    def below_low_limit(self, job: Job) -> tuple[list[Front], int] | None:
        """As `to_last_cell`, if a limit suffices that takes next to no time.

        In a tandem repeat the scout may follow a neighbouring copy, and so miss a cheap path by far.
        """
        m, diagonal, costs = self.m, self.n - self.m, self.costs
        highest = min(math.isqrt(2 * costs.extend * LOW_POINTS_A_LETTER * m), self.most_cost)
        # Up to here the fronts are two cones, base to base, and can all be kept for the traceback.
        kept_whole = min(2 * self._cone_height, highest)
        start, spare = Front(costs, 0, 0), max(highest // 16 + 1, kept_whole - costs.of_gap(diagonal))
        while (limit := costs.of_gap(diagonal) + spare) <= highest:
            if limit <= kept_whole:
                checkpoints = [front := start.towards(diagonal, limit, history=limit + 1)]
                has_arrived = self.advance(front, limit, diagonal, limit, m, job.quiet())
            else:
                checkpoints, front = self._checkpoints(start, diagonal, limit, m, job.quiet())
                has_arrived = front.rows[diagonal - front.low] >= m
            if has_arrived:
                return checkpoints, front.cost
            # What the rest would take at the same pace, and a little more.
            spare = max(2 * spare, 5 * spare * m // (4 * max(int(front.rows.max()), 1)))
        return None

    def scout(self, patience: int, job: Job, diagonal: int = 0, known: int | None = None) -> int | None:
        """The cost of some alignment, no more than one that is `known`. None if that seems to be more than the most.

        It also gives up after spending `patience` without finding similar letters again.
        It starts near `diagonal` if the letters before that may be left out.
        """
        m, n, costs, most = self.m, self.n, self.costs, self.most_cost
        stride = max(STRIDE * costs.extend, costs.dearest_step)
        # Unrelated DNA takes about half of the cheaper edit for each letter.
        least_progress = 3 * stride / costs.cheapest_edit
        if not (costs.free.b_start if diagonal > 0 else costs.free.a_start):
            diagonal = 0
        front, progress, stalled = Front(costs, diagonal - 2 * STRIDE, diagonal + 2 * STRIDE), abs(diagonal), 0
        entry, least = costs.left_out * max(abs(diagonal) - 2 * STRIDE, 0), most + 1 if known is None else known
        front.cost = entry - 1
        job.begin("Following the differences")
        while front.cost < min(least - 1, entry + most * (0.2 + progress / (m + n))) and stalled <= patience:
            if self.advance(front, min(front.cost + stride, least - 1), n - m, NO_ROW, m, job):
                return front.cost
            i, j = front.leader()
            if i >= m or j >= n:
                least = min(least, front.cost + costs.of_last_letters(n - m - (j - i)))
                break
            if costs.local:  # it may end here
                least = min(least, front.cost + costs.left_out * (m - i + n - j))
            if i + j - progress >= 2 * least_progress:
                front, stalled = front.moved(j - i - 2 * STRIDE, j - i + 2 * STRIDE), 0
            else:  # perhaps at a long gap, so make room for one
                front, stalled = front.moved(front.low - STRIDE, front.high + STRIDE), stalled + stride
            progress = i + j
        return least if least <= most else None

    def remaining_cost(self, job: Job) -> RemainingCost:
        return RemainingCost(*self._letters, self.m, self.n, self.costs, self.most_cost, job)

    def to_last_cell(self, enough: int, remaining: RemainingCost | None, job: Job) -> tuple[list[Front], int]:
        """Checkpoints on the way, and the least cost."""
        job.begin("Proving the best score", enough)
        if remaining:
            return self._pruned_checkpoints(enough, remaining, job)
        checkpoints, last = self._checkpoints(Front(self.costs, 0, 0), self.n - self.m, enough, self.m, job)
        return checkpoints, last.cost

    def path(self, checkpoints: list[Front], end: End, prefer: tuple[int, ...], job: Job) -> Path:
        steps = np.full(end.i + end.j, DIAGONAL, np.uint8)
        walk = np.array([end.i, end.j, end.cost, DIAGONAL, len(steps)], np.int64)
        job.begin("Tracing the path")
        self._walk_back(checkpoints, np.array(prefer, np.int64), walk, steps, job.quiet())
        i, j, _, _, place = walk.tolist()
        if self.costs.free.a_start if i else self.costs.free.b_start:
            return Path(i, j, steps[place:])
        steps[place - i - j : place] = UP if i else LEFT  # the rest is one gap along an edge of the table
        return Path(0, 0, steps[place - i - j :])

    def _checkpoints(self, start: Front, diagonal: int, cost: int, row: int, job: Job) -> tuple[list[Front], Front]:
        """From `start` until `row` is reached on `diagonal`, or `cost` is spent. Also gives the front at the end."""
        spacing = max(self._cone_height - self.costs.opening, (cost - start.cost) // CHECKPOINTS + 1)
        checkpoints, front = [start], start.towards(diagonal, cost)
        while True:
            stop = min(front.cost + spacing, cost)
            low, high = self._diagonals_in_reach(start, stop, diagonal, cost - front.cost)
            if self.advance_in_threads(front, range(low, high + 1), stop, diagonal, cost, row, job) or stop == cost:
                return checkpoints, front
            checkpoints.append(front.moved(*self._diagonals_in_reach(start, stop, diagonal, cost - stop)))

    def _pruned_checkpoints(self, enough: int, remaining: RemainingCost, job: Job) -> tuple[list[Front], int]:
        """A diagonal goes only if it must cost more than `enough`, so every tied path is still there to be traced."""
        costs, diagonal = self.costs, self.n - self.m
        checkpoints = [front := Front(costs, 0, 0)]
        while True:
            stop = self.next_pruning(front, enough)
            low, high = self._diagonals_in_reach(front, stop, diagonal, enough - front.cost)
            front = front.moved(low, high)
            if self.advance_in_threads(front, range(low, high + 1), stop, diagonal, enough, self.m, job):
                return checkpoints, front.cost
            # A path's last step may have begun at a lower cost than the front's.
            rows, to_spare = front.rows, enough - stop + costs.dearest_step
            kept = np.flatnonzero((rows >= 0) & (remaining.from_rows(rows) <= to_spare))
            front = front.moved(low + int(kept[0]), low + int(kept[-1]))
            keep_if_room(checkpoints, front, enough)

    def next_pruning(self, front: Front, enough: int) -> int:
        """The cost up to which `front` goes on before its diagonals are looked at again."""
        stride = max(self._cone_height - self.costs.opening, (front.high - front.low) * self.costs.extend // 16)
        return min(front.cost + stride, enough)

    def _diagonals_in_reach(self, start: Front, cost: int, diagonal: int, cost_to_spare: int) -> tuple[int, int]:
        """The first and last that can be reached from `start` at `cost`, and can lead on to `diagonal`."""
        costs = self.costs
        spread = (cost - start.cost + costs.dearest_step) // costs.extend + 1
        radius = (cost_to_spare + costs.dearest_step) // costs.extend + 1
        if start.cost < start.costs.last_entry:  # a path may enter on any diagonal
            return diagonal - radius, diagonal + radius
        return max(start.low - spread, diagonal - radius), min(start.high + spread, diagonal + radius)

    def _walk_back(
        self, checkpoints: list[Front], prefer: NDArray[np.int64], walk: NDArray[np.int64], steps: Steps, job: Job
    ) -> None:
        for start in reversed(checkpoints):
            i, j, cost, last_step, _ = walk.tolist()
            if self.costs.local and last_step == DIAGONAL and cost == self.costs.left_out * (i + j):
                return  # the score is 0, so the path starts here
            # The walk asks about costs down to one opening below its own.
            first_cost = 0 if start.history else start.cost + 1
            if not (i and j) or (first_cost and cost < first_cost + self.costs.opening):
                continue
            if cost - first_cost >= self._cone_height and not start.history:
                self._walk_back(self._checkpoints(start, j - i, cost, NO_ROW, job)[0], prefer, walk, steps, job)
            else:
                cone = start if start.history else self._cone(start, j - i, cost, job)
                walk_back(*self._letters, cone.reach, cone.shape, first_cost, prefer, walk, steps)

    def _cone(self, start: Front, diagonal: int, cost: int, job: Job) -> Front:
        """The wavefronts from `start` to `cost` that can lead to `diagonal`, and the gaps that are open at `start`."""
        cone = start.towards(diagonal, cost, history=cost - start.cost)
        open_gaps = cone.gap_layers.copy()
        self.advance(cone, cost, diagonal, cost, NO_ROW, job)
        cone.gap_layers[:] = open_gaps
        return cone

    def advance(self, front: Front, last_cost: int, diagonal: int, cost: int, row: int, job: Job) -> bool:
        """Take `front` on to `last_cost`. True if it stopped sooner or then, because it reached `row` on `diagonal`."""
        while front.cost < last_cost:
            before = front.cost
            stop = min(last_cost, before + 1 + _POINTS_BETWEEN_CHECKS // (front.high - front.low + 1))
            reached = advance(*self._letters, front.reach, front.shape, before + 1, stop, diagonal, cost, row)
            front.cost = stop if reached < 0 else reached
            job.advance(front.cost - before)
            if reached >= 0:
                return True
        return False

    def advance_in_threads(
        self, front: Front, diagonals: range, last_cost: int, diagonal: int, cost: int, row: int, job: Job
    ) -> bool:
        """Each thread takes a share of the diagonals, and a margin as wide as a gap can grow before they meet again."""
        count = min(self._threads, len(diagonals) // DIAGONALS_PER_THREAD)
        if count < 2:
            return self.advance(front, last_cost, diagonal, cost, row, job)
        cuts = [diagonals.start + len(diagonals) * number // count for number in range(count + 1)]
        margin = len(diagonals) // count // 16 + 1

        def advanced(low: int, end: int, stop: int) -> tuple[Front, bool]:
            part = front.moved(low - margin, end - 1 + margin)
            its_row = row if low <= diagonal < end else NO_ROW
            return part, self.advance(part, stop, diagonal, cost, its_row, job.quiet())

        with ThreadPoolExecutor(count) as pool:
            while (before := front.cost) < last_cost:
                stop = min(last_cost, before + margin * self.costs.extend)
                parts = list(pool.map(advanced, cuts, cuts[1:], [stop] * count))
                for (part, arrived), (low, end) in zip(parts, pairwise(cuts), strict=True):
                    front.take(part, low, end - 1)
                    if arrived:
                        return True
                job.advance(stop - before)
        return False
