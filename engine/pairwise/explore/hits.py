"""Further local hits: each is the best that shares no pair with those before.

Waterman and Eggert (1987), J. Mol. Biol. 197:723-728.
"""

from collections.abc import Iterator

from engine.base.job import Job
from engine.dp.table.table import Table
from engine.dp.table.traceback import trace
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair


def hits_in(pair: Pair, table: Table, proven: bool, job: Job) -> Iterator[Alignment]:
    model = table.model
    while ends := table.ends(job, first_only=True):
        path = trace(table, (*ends[0], 0), pair.prefer, job)
        hit = Alignment(pair.a, pair.b, model, path, table.best, proven, pair.provenance)
        yield hit
        # The band's proof covers the best alignment only.
        proven = not table.problem.band or table.problem.band.covers_table
        job.begin("Looking for the next hit")
        table = table.without_pairs(hit.paired_cells, job)
