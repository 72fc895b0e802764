"""The records of a reference that reads or primers are held to."""

from typing import Any

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.choosing import read_sequence
from engine.reading.given import Sequences, each_given, is_source, with_distinct_ids
from engine.reading.many import first_names
from engine.reading.records import read_records
from engine.reading.source import Origin
from engine.sequences.guessing import can_be_dna
from engine.sequences.pairing import as_dna
from engine.sequences.record import Record, as_record


def check_reference(reference: Record, comes_after: str = "reads") -> None:
    if not reference.letters:
        raise InputError("the reference is empty", "b")
    if not can_be_dna(reference):
        name = shortened(reference.id)
        raise InputError(f"the reference, {name}, is not DNA; it comes after the {comes_after}", "b")


def dna_references(given: Sequences, comes_after: str, notices: list[str], job: Job) -> list[Record]:
    """Read every record that is DNA, with its features and a distinct ID."""
    every = [record for each in each_given(given) for record in _records_of(each, notices, job)]
    if not every:
        raise InputError("the reference has no records", "b")
    usable = [record for record in every if record.letters and can_be_dna(record)] or every[:1]
    check_reference(usable[0], comes_after)
    if others := [record.id for record in every if not (record.letters and can_be_dna(record))]:
        notices.append(f"skipped {first_names(others)} of the reference: not DNA")
    records = []
    for record in usable:
        record, changes = as_dna(record, "b", "the reference")
        notices += (each for each in changes if each not in notices)
        records.append(record)
    return list(with_distinct_ids(records))


def _records_of(given: Any, notices: list[str], job: Job) -> list[Record]:
    if not is_source(given):
        return [as_record(given, "reference")]
    if not isinstance(given, str) or Origin.of(given).is_file:
        return list(read_records(given, features=True, on_notice=notices.append, job=job))
    reading = read_sequence(given, job=job)
    notices += reading.notices
    return [reading.record]
