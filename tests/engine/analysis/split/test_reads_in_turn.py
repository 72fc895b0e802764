"""Reads that are aligned in a second thread get the pieces that they get one by one."""

import random

import pytest

from engine import CancelledError, Job, Record, Settings
from engine.analysis.split.splitting import Splitter, split_settings
from engine.sequences.letters import reverse_complement
from tests.engine.plain import letters, mutated


def splitter_and_reads():
    rng = random.Random(5)
    plasmid = letters(rng, 3000)
    reads = ["", "ACGT", letters(rng, 400)]
    for _ in range(30):
        start = rng.randrange(3000)
        part = (2 * plasmid)[start : start + rng.randrange(300, 2500)]
        if rng.random() < 0.3:
            part = part[:100] + reverse_complement(part[100:200]) + part[200:]
        reads.append(letters(rng, 60) + mutated(rng, part, 0.05) + letters(rng, 60))
    rng.shuffle(reads)
    splitter = Splitter([Record("plasmid", plasmid, circular=True)], split_settings(Settings()), Job())
    return splitter, [Record(f"read_{number}", each) for number, each in enumerate(reads)]


def paths(query):
    return query.record.id, [(each.strand.reverse, each.i, each.j, each.steps.tobytes()) for each in query.pieces]


def test_the_pieces_and_their_order_are_the_same():
    splitter, reads = splitter_and_reads()
    one_by_one = [paths(splitter.explain(read, Job())) for read in reads]
    assert list(map(paths, splitter.explain_each(reads, Job()))) == one_by_one
    assert {len(pieces) for _, pieces in one_by_one} >= {0, 1, 3}


def test_the_work_can_be_stopped():
    (splitter, reads), job = splitter_and_reads(), Job()
    queries = splitter.explain_each(reads, job)
    next(queries)
    job.cancel()
    with pytest.raises(CancelledError):
        list(queries)
