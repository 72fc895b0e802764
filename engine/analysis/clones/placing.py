"""Placing reads on one reference, by split alignment."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.split.collinear import bridged, collinear_runs
from engine.analysis.split.events import Events, Query
from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.splitting import Splitter, split_settings
from engine.base.job import Job
from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.sequences.record import Record


class Placement(NamedTuple):
    """`alignments` are the segments of `split` in the read's order, joined over deletions and insertions.

    Those in `in_order` keep the reference's order. `is_repeated` says that another place fits the read just as well.
    `over_its_origin` joins the end of a circular read to its start, if an indel or a replacement lies there.
    """

    split: SplitResult
    alignments: tuple[Alignment, ...]
    in_order: tuple[Alignment, ...]
    is_repeated: bool
    over_its_origin: Alignment | None


class Placer:
    """Places reads on one reference. A read can show that the reference is circular."""

    def __init__(self, reference: Record, job: Job) -> None:
        self._reference, self._job = reference, job
        self._splitter = Splitter([reference], split_settings(Settings(threads=1)), job)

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
        closing = self._over_its_origin(read, query, events)
        return Placement(split, tuple(alignments), tuple(in_order or alignments), query.has_rival, closing)

    def _over_its_origin(self, read: Record, query: Query, events: Events) -> Alignment | None:
        """On the read opened elsewhere: from the last piece into the first."""
        first, last, m = query.pieces[0], query.pieces[-1], len(query.bases)
        if not query.is_circular and (first.i, last.end_i) == (0, m):
            return None  # it may just stop short of its own start: what lies between is not covered
        kinds = ("deletion", "insertion", "replacement")
        event = next((each for each in events.found if each.kind in kinds and each.end_i == first.i + m), None)
        if (
            not event
            or first.strand is not last.strand
            or event.high - event.low != (first.j - last.end_j) % len(first.strand)
        ):
            return None
        left, right = last.columns(len(last.steps) - 1, len(last.steps)), first.columns(0, 1)
        assert left and right
        turn = left.i

        def opened(text: str) -> str:
            part = text[query.offset : query.offset + m]
            return part[turn:] + part[:turn]

        record = replace(
            read, letters=opened(read.letters), quality=read.quality and opened(read.quality), offset=0, tail=0
        )
        left = replace(left, i=0, end_i=1)
        right = replace(right, i=right.i + m - turn, end_i=right.end_i + m - turn)
        piece = bridged(left, right, event.high - event.low)
        turned = Query(np.roll(query.bases, -turn), True, [])
        alignments = self._splitter.segments.alignments(record, turned, piece, self._job) if piece else []
        return alignments[0] if len(alignments) == 1 else None
