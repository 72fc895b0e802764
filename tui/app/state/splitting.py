"""Which records a split alignment is made of."""

from dataclasses import replace
from pathlib import Path

from engine import InputError, Job, Record
from engine.analysis.collinearity import LONGER_THAN_READS, is_assembly
from engine.reading import every_record, read_records
from tui.app.state.entry import Entry
from tui.commands.invocation import Launch

Records = list[Record]


def without_contigs_as_reads(launch: Launch) -> Launch:
    """The launch as a pair, if its one file of "reads" holds chromosomes or contigs."""
    if len(launch.reads) != 1 or any(launch.wanted) or not (launch.a_source and launch.b_source and launch.b):
        return launch
    a, b = Entry(path=launch.reads[0]), Entry.launched(launch.b, launch.b_source, as_text=False)
    if a.is_file and _is_assembly(a, b):
        return replace(launch, reads=(), a_source=replace(launch.a_source, id=None))
    return launch


def _is_assembly(a: Entry, b: Entry) -> bool:
    """Read as much of the two files as tells contigs from reads."""
    assert a.path and b.held
    try:
        in_b = len(b.held.record)
        if in_b < LONGER_THAN_READS and b.path and b.is_whole_file:
            in_b = sum(map(len, read_records(Path(b.path))))
        return is_assembly(read_records(Path(a.path)), in_b)
    except InputError:  # the check names the fault
        return False


def all_records(entry: Entry, taken: Record, side: str, notices: list[str], job: Job) -> Records:
    """Those of its file, unless one was chosen."""
    if not (entry.path and entry.is_whole_file):
        return [taken]
    records = []
    for each in every_record(
        entry.file, side, range=None, circular=False, type=None, on_notice=notices.append, job=job
    ):
        if isinstance(each, InputError):
            notices.append(each.message)
        else:
            records.append(each)
    return records
