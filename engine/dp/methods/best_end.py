"""The wavefronts with free ends, or in local mode: a path pays for each letter that it leaves out at either end.

The best end is not known beforehand, so the fronts go on until no diagonal can lead to one that is as good.
"""

from collections.abc import Iterator

import numpy as np

from engine.base.job import Job
from engine.dp.kernels.fronts import Costs, Front
from engine.dp.methods.remaining_cost import RemainingCost
from engine.dp.methods.wavefronts import NO_ROW, End, Wavefronts, keep_if_room

COSTS_AT_ONCE = 32


def to_best_end(waves: Wavefronts, enough: int, remaining: RemainingCost | None, job: Job) -> tuple[list[Front], End]:
    """Checkpoints on the way, and the table's first best end. Some alignment must cost no more than `enough`."""
    m, n = waves.m, waves.n
    costs = waves.costs._replace(last_entry=_last_entry(waves.costs, enough, remaining))
    checkpoints, end = [front := Front(costs, 0, 0)], End(enough + 1, 0, 0, 0)
    job.begin("Proving the best score", enough)
    while front.cost < enough:
        before, stop = front, waves.next_pruning(front, enough)
        low, high = _diagonals_in_reach(before, stop)
        front = before.moved(low, high)
        waves.advance_in_threads(front, range(low, high + 1), stop, 0, NO_ROW, NO_ROW, job)

        rows, diagonals = front.rows, np.arange(low, high + 1)
        # No way from one diagonal to the last is cheaper than leaving letters out.
        to_come = costs.left_out * np.abs(n - m - diagonals)
        short_by = np.maximum(np.minimum(m, n - diagonals) - rows, 0)
        least_total = before.cost + 1 + to_come + 2 * costs.left_out * short_by
        if len(ending := diagonals[(least_total <= enough) & (costs.local | (short_by == 0))]):
            end = min([end, *_ends(waves, before, stop, int(ending[0]), int(ending[-1]), job.quiet())])
            enough = min(enough, end.total)

        if remaining:
            to_come = np.maximum(to_come, remaining.from_rows(rows))
        # A path's last step may have begun at a lower cost than the front's.
        kept = diagonals[(rows >= 0) & (to_come < enough - stop + costs.dearest_step)]
        if not len(kept) and stop >= costs.last_entry:
            break
        front = front.moved(int(kept[0]), int(kept[-1])) if len(kept) else front.moved(0, 0)
        keep_if_room(checkpoints, front, enough)
    return checkpoints, end


def _last_entry(costs: Costs, enough: int, remaining: RemainingCost | None) -> int:
    """The most that a path can pay for its start, if it is to cost no more than `enough`."""
    if not remaining or costs.last_entry < 0:
        return min(costs.last_entry, enough)
    # A path that leaves out t letters at its start is then in row t at most.
    skipped = np.arange(enough // costs.left_out + 1, dtype=np.int32)
    at_least = costs.left_out * skipped + remaining.from_rows(skipped * costs.free.a_start)
    return costs.left_out * int(np.flatnonzero(at_least <= enough)[-1])


def _diagonals_in_reach(start: Front, cost: int) -> tuple[int, int]:
    """The first and last that a path can be on at `cost`, by a gap from `start` or by entering."""
    costs = start.costs
    spread = (cost - start.cost + costs.dearest_step) // costs.extend + 1
    low, high = start.low - spread, start.high + spread
    if start.cost >= costs.last_entry:
        return low, high
    entered = min(cost, costs.last_entry) // costs.left_out
    return min(low, -entered * costs.free.a_start), max(high, entered * costs.free.b_start)


def _ends(waves: Wavefronts, start: Front, last_cost: int, low: int, high: int, job: Job) -> Iterator[End]:
    """The best end on these diagonals in each run of costs after that of `start`, which are computed again."""
    m, n, costs = waves.m, waves.n, waves.costs
    margin = (last_cost - start.cost + costs.dearest_step) // costs.extend + 1
    front, diagonals = start.moved(low - margin, high + margin), np.arange(low, high + 1)
    last_rows = np.minimum(m, n - diagonals)
    is_free = np.where(diagonals < n - m, costs.free.b_end, costs.free.a_end) | (diagonals == n - m)
    while front.cost < last_cost:
        first, stop = front.cost + 1, min(front.cost + COSTS_AT_ONCE, last_cost)
        run = front.moved(front.low, front.high, history=stop - front.cost)
        waves.advance(run, stop, 0, NO_ROW, NO_ROW, job)
        rows = np.minimum(run.rows_since(first, low, high), last_rows)
        spent, at = np.nonzero((rows >= 0) & is_free & (costs.local | (rows == last_rows)))
        if len(at):
            i = rows[spent, at]
            j = i + diagonals[at]
            totals = first + spent + costs.left_out * (m - i + n - j)
            tied = np.flatnonzero(totals == totals.min())
            yield min(End(int(totals[t]), int(i[t]), int(j[t]), first + int(spent[t])) for t in tied)
        front.take(run, front.low, front.high)
