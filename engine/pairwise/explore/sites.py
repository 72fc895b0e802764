"""Further hits in fit mode: each is the best fit of all of A into an interval of B that no earlier hit uses.

Barring only the pairs of earlier hits, as for local hits, would list one site again and again, a little shifted.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, UP
from engine.dp.methods.fill import Fill
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.dp.table.traceback import Path, trace
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair


def sites_in(pair: Pair, fill: Fill, floor: int | None, job: Job) -> Iterator[Alignment]:
    """Best first, while their raw scores are above `floor`. `fill` is the pair's table."""
    problem, model, n = fill.problem, fill.model, len(pair.b)
    # Each free interval's best fit: its negated score, the interval, and its path. If B is circular, indices pass n.
    waiting: list[tuple[int, int, int, Path]] = []

    def offer(table: Table, start: int, stop: int) -> None:
        if floor is not None and table.best <= floor:
            return
        path = trace(table, (*table.ends(job, first_only=True)[0], 0), pair.prefer, job)
        if (path.steps == DIAGONAL).any():
            heapq.heappush(waiting, (-table.best, start, stop, path._replace(j=start + path.j)))

    def table_of(interval: Problem) -> Table:
        if fill.seeds and not fill.proven:
            return Fill(interval, "seeds", pair.threads, job).optimal_table(job)
        return Table(model_for(interval), pair.threads, job)

    offer(fill.optimal_table(job), 0, n)
    letters = np.tile(problem.b, 2) if pair.is_circular else problem.b
    while waiting:
        negated, start, stop, path = heapq.heappop(waiting)
        end = path.j + int(np.count_nonzero(path.steps != UP))
        if path.j < n < end:
            turned = replace(pair, b=pair.b.rotated(path.j))
            yield Alignment(
                pair.a,
                turned.b,
                model_for(turned.problem()),
                path._replace(j=0),
                -negated,
                fill.proven,
                pair.provenance,
            )
        else:
            yield Alignment(pair.a, pair.b, model, path._replace(j=path.j % n), -negated, fill.proven, pair.provenance)
        job.begin("Looking for the next hit")
        is_uncut_circle = pair.is_circular and stop - start == n
        left_over = [(end, path.j + n)] if is_uncut_circle else [(start, path.j), (end, stop)]
        for first, last in left_over:
            if first < last:
                offer(table_of(replace(problem, b=letters[first:last])), first, last)
