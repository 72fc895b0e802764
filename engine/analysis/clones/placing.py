"""Placing reads on one reference, by split alignment."""

from bisect import bisect_right
from dataclasses import replace
from typing import NamedTuple

from engine.analysis.split.collinear import bridged_backbone, collinear_runs
from engine.analysis.split.describing import structural_variant
from engine.analysis.split.events import Event, events_of
from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult
from engine.analysis.split.segments import junction_variants
from engine.analysis.split.splitting import Splitter, overlap_notice, split_settings
from engine.base.job import Job
from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.variants.structural import StructuralVariant
from engine.variants.variant import Variant

# With a barcode and its flanks.
LONGEST_ADAPTER = 150


class Placement(NamedTuple):
    """`alignments` are the segments of `split` in the read's order, joined over deletions and insertions.

    Those in `in_order` keep the reference's order. `is_repeated` says that another place fits the read just as well.
    `reopened` are the same alignments on a whole circular read that was reopened, and else the very same.
    """

    split: SplitResult
    alignments: list[Alignment]
    in_order: list[Alignment]
    is_repeated: bool
    reopened: list[Alignment]
    # The small variants beside a block that was turned or moved, which lie in no alignment.
    beside_blocks: list[Variant]
    # If there are events: the backbone as one alignment for each round, and the events in its gaps.
    backbone: list[Alignment]
    events: list[Event]
    beyond_backbone: list[StructuralVariant]
    is_closed: bool  # whether the read is a whole circular molecule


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

    def place(self, read: Record, positions: range, may_close: bool = True) -> Placement | None:
        """For these positions of the read. None if nothing aligns beyond chance.

        A raw read may go once round, but must not be closed to a circle: its adapters would be an insertion.
        The bases between a read's end and its own start count as deleted only if its file calls it circular.
        """
        start = read.index(positions[0]) - 1
        query = self._splitter.explain(
            read, self._job.quiet(), range(start, start + len(positions)), look_for_rival=True
        )
        if not query.pieces:
            return None
        segments, job = self._splitter.segments, self._job
        query = self._splitter.closed(query, job, may_stop_short=True) if may_close else query
        events = events_of([query], job)
        split = segments.result([query], self._splitter.strands.targets, events, job)
        split = replace(split, notices=tuple(filter(None, [overlap_notice(query)])))
        runs = list(collinear_runs(query, events.found))
        pieces, starts = [run.piece for run in runs], [run.piece.i for run in runs]
        alignments = segments.as_given(query, pieces, job)

        def keeps_order(alignment: Alignment) -> bool:
            return runs[bisect_right(starts, query.index_of(alignment.a_start)) - 1].first in query.backbone

        bridged = {id(event) for run in runs for event in run.bridged}
        small = (event for event in events.found if event.size < SHORTEST_EVENT and id(event) not in bridged)
        whole = bridged_backbone(query)
        beyond = (each for each in events.found if each.i < whole.i or each.end_i > whole.end_i)
        return Placement(
            split,
            alignments,
            list(filter(keeps_order, alignments)) or alignments,
            query.has_rival,
            segments.reopened(query, pieces, job) if query.turn else alignments,
            [each.variant for event in small for each in junction_variants(event)],
            segments.reopened(query, [whole], job) if events.found else [],
            events.found,
            [structural_variant(each) for each in beyond if each.size >= SHORTEST_EVENT],
            query.is_closed,
        )
