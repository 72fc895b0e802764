"""Further local hits on a circular B: each is the best, over all rotations, that shares no pair with earlier ones."""

from collections.abc import Iterator

import numpy as np

from engine.base.job import Job
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.dp.table.traceback import trace
from engine.pairwise.alignment import Alignment
from engine.pairwise.circular.crossing import best_crossing, window
from engine.pairwise.pair import Pair


def circular_hits(pair: Pair, table: Table, job: Job) -> Iterator[Alignment]:
    """`table` is the pair's whole table. A hit that runs over its edge comes on a B that is rotated otherwise."""
    n = len(pair.b)
    while True:
        crossing = best_crossing(table.problem, table.best, pair.threads, job)
        rotation = crossing.centring_rotation(n) if crossing else 0
        its_table = Table(model_for(window(table.problem, rotation, n)), pair.threads, job) if crossing else table
        if not (ends := its_table.ends(job, first_only=True)):
            return
        path = trace(its_table, (*ends[0], 0), pair.prefer, job)
        hit = Alignment(pair.a, pair.b.rotated(rotation), its_table.model, path, its_table.best, True, pair.provenance)
        yield hit
        job.begin("Looking for the next hit")
        rows, columns = hit.paired_cells.T
        table = table.without_pairs(np.stack([rows, (columns + rotation - 1) % n + 1], axis=1), job)
