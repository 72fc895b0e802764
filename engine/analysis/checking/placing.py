"""Placing reads on one reference, by split alignment."""

from dataclasses import replace
from typing import NamedTuple

from engine.analysis.splitting.collinear import collinear_runs
from engine.analysis.splitting.events import Events
from engine.analysis.splitting.outcome import SplitResult
from engine.analysis.splitting.splitting import Splitter, split_settings
from engine.base.job import Job
from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.sequences.record import Record


class Placement(NamedTuple):
    """`alignments` are the segments of `split` in the read's order, joined over deletions and insertions.

    Those in `in_order` keep the reference's order. `is_repeated` says that another place fits the read just as well.
    """

    split: SplitResult
    alignments: tuple[Alignment, ...]
    in_order: tuple[Alignment, ...]
    is_repeated: bool


class Placer:
    """For reads of about `letters` bases in all. A read can show that the reference is circular."""

    def __init__(self, reference: Record, letters: int, job: Job) -> None:
        self._reference, self._job = reference, job
        self._splitter = Splitter([reference], split_settings(Settings(threads=1)), letters, job)

    @property
    def is_circular(self) -> bool:
        (target,) = self._splitter.strands.targets
        return bool(target.is_circular)

    @property
    def reference(self) -> Record:
        return replace(self._reference, circular=True) if self.is_circular else self._reference

    def place(self, read: Record, positions: range) -> Placement | None:
        """For these positions of the read. None if nothing aligns beyond chance."""
        start = read.index(positions[0]) - 1
        query = self._splitter.explain(
            read, self._job.quiet(), range(start, start + len(positions)), look_for_rival=True
        )
        if not query.pieces:
            return None
        segments, events = self._splitter.segments, Events([query], self._job)
        split = segments.result([read], [query], self._splitter.strands.targets, events, self._job)
        alignments, in_order = [], []
        for first, run in collinear_runs(query, events.found):
            rounds = segments.alignments(read, query, run, self._job)
            alignments += rounds
            if first in query.backbone:
                in_order += rounds
        return Placement(split, tuple(alignments), tuple(in_order or alignments), query.has_rival)
