"""Every record of one file in turn, where a bad record must not hide the others."""

from collections.abc import Callable, Iterator

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.cleaning import build_record
from engine.reading.notices import Notices
from engine.reading.ranges import cut_range, parse_range
from engine.reading.source import Origin, Source
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record


def every_record(
    source: Source,
    side: str,
    *,
    range: str | None,
    circular: bool,
    type: SequenceType | None,
    on_notice: Callable[[str], None],
    job: Job,
) -> Iterator[Record | InputError]:
    """Each record, cut to `range`, or in its place why it cannot be used. `side` is "a" or "b".

    A fault after which the file cannot be followed any further is raised.
    """
    origin, notices, is_empty = Origin.of(source), Notices(), True
    span = parse_range(range, f"{side}_range") if range else None
    as_text, in_file = type == "text", origin.is_file
    with origin.blamed(side), origin.entries(notices, as_text, job) as entries:
        for entry in entries:
            is_empty = False
            try:
                record = build_record(entry, notices, as_text=as_text, in_file=in_file)
                if not record.letters:
                    raise InputError(f"the record {shortened(entry.id)} is empty")
                yield cut_range(record, span, f"{side}_range", circular) if span else record
            except InputError as error:
                yield InputError(origin.prefix + error.message, error.field or side)
        if is_empty:
            raise InputError("it is empty")
    for notice in notices.lines(origin.label):
        on_notice(notice)
