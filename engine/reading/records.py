"""Going through all the records of a file or a text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.base.errors import InputError
from engine.base.job import Job
from engine.reading.annotating import with_annotation
from engine.reading.cleaning import build_record, count_letters
from engine.reading.notices import Notices
from engine.reading.source import Location, Origin, Source
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record


@dataclass(frozen=True, slots=True)
class RecordSummary:
    """A record without its letters. `index` counts from 0 and is what `read_sequence` takes."""

    id: str
    description: str
    length: int
    index: int


def read_records(
    source: Source,
    *,
    type: SequenceType | None = None,
    features: bool = False,
    on_notice: Callable[[str], None] | None = None,
    job: Job | None = None,
    annotation: Location | None = None,
) -> Iterator[Record]:
    """Stream the records of a file. Empty ones are skipped.

    Args:
        source: a path, an open file, which is read whole, or "-" for standard input.
        type: "dna", "protein" or "text"; guessed if left out.
        features: read the features too, which takes far longer than the letters.
        on_notice: gets each notice. They come summed, after the last record.
        job: a `Job`, to follow the work or to stop it.
        annotation: a GFF3 file with their features, which are then read.

    >>> [record.id for record in read_records("samples/hba_human.fa")]
    ['HBA_HUMAN']
    """
    origin, notices = Origin.file(with_annotation(source, annotation, job)), Notices()
    yield from _filled_records(origin, notices, type == "text", features or bool(origin.annotation), job)
    if on_notice:
        for notice in notices.lines(origin.label):
            on_notice(notice)


def parse_text(text: str, *, name: str, type: SequenceType | None = None) -> tuple[list[Record], tuple[str, ...]]:
    """The records in typed or pasted text, and the notices. Letters with no header are called `name`."""
    if not text.strip():
        return [Record(name, "")], ()
    notices = Notices()
    records = list(_filled_records(Origin(name, "", text=text), notices, type == "text", True, None))
    return records, notices.lines()


def list_records(source: Location, job: Job | None = None) -> Iterator[RecordSummary]:
    """Stream a summary of each record. Letters are only counted, so one bad record does not hide the others."""
    origin = Origin.of(source)
    with origin.blamed(), origin.entries(Notices(), False, job) as entries:
        index = -1
        for index, entry in enumerate(entries):
            yield RecordSummary(entry.id, entry.description, count_letters(entry), index)
        if index < 0:
            raise InputError("it is empty")


def count_records(source: Location, job: Job | None = None) -> int:
    """With the empty and the bad ones."""
    origin = Origin.of(source)
    with origin.blamed(), origin.entries(Notices(), False, job) as entries:
        return sum(1 for _ in entries)


def _filled_records(
    origin: Origin, notices: Notices, as_text: bool, features: bool, job: Job | None
) -> Iterator[Record]:
    in_file, found = origin.is_file, False
    with origin.blamed(), origin.entries(notices, as_text, job) as entries:
        for entry in entries:
            record = build_record(entry, notices, as_text=as_text, in_file=in_file, features=features)
            if record.letters:
                found = True
                yield record
            else:
                notices.count("skipped", "empty record")
        if not found:
            raise InputError("it is empty: no record has any letters" if in_file else "there are no sequence letters")
