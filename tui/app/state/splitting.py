"""When a pair is answered by a split alignment, and of which records."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import engine
from engine import InputError, Job, Record, Settings
from engine.analysis.split import takes_split
from engine.pairwise.auto.choosing import LONGEST_TYPED, Chosen
from engine.pairwise.auto.splicing import which_is_transcript
from engine.reading import every_record, read_records
from engine.sequences.guessing import can_be_dna
from tui.app.state.collinear import is_plainly_collinear
from tui.app.state.entry import Entry
from tui.commands.invocation import Launch

if TYPE_CHECKING:
    from engine import SplitResult

Records = list[Record]

_SHORTEST_GENOME = 100_000
_LONG_CONTIG, _LONGER_THAN_READS = 10_000, 1_000_000
# An assembly covers its reference about once, and reads cover it many times.
_MOST_DEPTH = 2
# Between distant relatives, a stretch without a segment has more likely diverged than been replaced.
_LEAST_IDENTITY = 0.9


def without_contigs_as_reads(launch: Launch) -> Launch:
    """The launch as a pair, if its one file of "reads" holds chromosomes or contigs."""
    if len(launch.reads) != 1 or not (launch.a_source and launch.b_source and launch.b):
        return launch
    a, b = Entry(path=launch.reads[0]), Entry.launched(launch.b, launch.b_source, as_text=False)
    if a.is_file and _is_assembly(a, b):
        return replace(launch, reads=(), a_source=replace(launch.a_source, id=None))
    return launch


def _is_assembly(a: Entry, b: Entry) -> bool:
    def lengths(path: str) -> Iterator[int]:
        return map(len, read_records(Path(path)))

    assert a.path and b.held
    total = longest = 0
    try:
        in_b = len(b.held.record)
        if in_b < _LONGER_THAN_READS and b.path and b.is_whole_file:
            in_b = sum(lengths(b.path))
        for record in read_records(Path(a.path)):
            total, longest = total + len(record), max(longest, len(record))
            if record.quality:
                return False
            if longest >= _LONGER_THAN_READS:
                return True
            if total > _MOST_DEPTH * in_b:
                return False
    except InputError:  # the check names the fault
        return False
    return total >= _SHORTEST_GENOME and longest >= _LONG_CONTIG


def all_records(entry: Entry, taken: Record, side: str, notices: list[str], job: Job) -> Records:
    """Those of its file, unless one was chosen."""
    if not (entry.path and entry.is_whole_file):
        return [taken]
    records = []
    for each in every_record(
        Path(entry.path), side, range=None, circular=False, type=None, on_notice=notices.append, job=job
    ):
        if isinstance(each, InputError):
            notices.append(each.message)
        else:
            records.append(each)
    return records


def is_genome(records: Records) -> bool:
    return sum(map(len, records)) >= _SHORTEST_GENOME


def may_be_rearranged(a: Record, b: Record, settings: Settings) -> bool:
    """Whether it is worth a look, which an exercise, a protein and a transcript are not."""
    if max(len(a), len(b)) <= 2 * LONGEST_TYPED or not (a.letters and b.letters):
        return False
    scoring = settings.scoring
    return settings.type in (None, "dna") and not (scoring.translate or scoring.models) and all(map(can_be_dna, (a, b)))


def rearrangement(a: Record, b: Record, settings: Settings, job: Job) -> "SplitResult | None":
    """The split alignment, if one alignment would misreport the pair."""
    if is_plainly_collinear(a, b) or not takes_split(settings):
        return None
    is_ring = settings.circular or max(a, b, key=len).circular
    if not is_ring and which_is_transcript(a, b, job):  # introns are no deletions
        return None
    result = engine.split_align(a, b, settings, job=job)
    if result.is_rearranged:
        return result
    kinds = {each.kind for each in result.structural_variants}
    if not kinds or result.summary.identity < _LEAST_IDENTITY:
        return None
    return result


def is_transcript(chosen: Chosen) -> bool:
    return "splice" in chosen.options
