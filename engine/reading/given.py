"""What scripts pass for sequences: letters, records, paths, open files, and lists or dicts of those."""

import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Number
from typing import IO, Any

from engine.base.errors import InputError
from engine.base.job import Job
from engine.reading.choosing import read_sequence
from engine.reading.records import read_records
from engine.reading.sides import all_records
from engine.reading.source import Origin
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record, SequenceLike, as_record, one_or_many

OneSequence = SequenceLike | os.PathLike[str] | IO[str] | IO[bytes] | Mapping[str, SequenceLike]
Sequences = OneSequence | Mapping[str, OneSequence] | Iterable[OneSequence]


def is_source(given: object) -> bool:
    """Whether it is for the readers: a path, an open file, or text."""
    return isinstance(given, str | os.PathLike) or hasattr(given, "readline")


def one_record(given: Any, name: str, type: SequenceType | None = None) -> Record:
    """Take the one sequence that is given. A file's first record is read, and its notices become warnings."""
    if _is_file(given, type):
        reading = read_sequence(given, type=type)
        for notice in reading.notices:
            warnings.warn(notice, stacklevel=4)
        return reading.record
    if not isinstance(given, (str, Record)) and isinstance(given, Mapping):
        if len(given) != 1:
            raise InputError(f"{name} is one sequence, and this dict has {len(given):,}", name.lower())
        (given,) = each_given(given)
    return as_record(given, name)


def each_given(given: Any) -> Iterator[Any]:
    """Yield each sequence or file of one or many. A dict's sequences are records, named by its keys."""
    for each in [given] if isinstance(given, Mapping) else one_or_many(given):
        if type(each) in (str, Record) or not isinstance(each, Mapping):
            yield each
            continue
        for name, sequence in each.items():
            is_count = isinstance(sequence, Number | None)  # as in a Counter, whose keys are the sequences
            yield name if is_count else replace(one_record(sequence, str(name)), id=str(name))


def every_given(given: Any, side: str, notices: list[str], job: Job) -> list[Record]:
    """Take all the sequences, and every record of the files, with their features. `side` is "a" or "b"."""
    records = []
    for each in each_given(given):
        if is_source(each) and (not isinstance(each, str) or Origin.of(each).is_file):
            records += all_records(each, side, None, notices, job)
        else:
            records.append(as_record(each, side.upper()))
    return records


def streamed(given: Any, type: SequenceType | None, on_notice: Callable[[str], Any], job: Job) -> Iterator[Any]:
    """Yield a database's sequences as they are needed, without features. A lone `str` is a path."""
    for each in each_given(given):
        if _is_file(each, type) or (each is given and isinstance(given, str)):
            yield from read_records(each, type=type, on_notice=on_notice, job=job)
        else:
            yield each


def with_distinct_ids(records: list[Record]) -> Iterator[Record]:
    """The second that is called x becomes x#2, as it is where a record is chosen by its ID."""
    seen, taken = Counter[str](), {record.id for record in records}
    for record in records:
        seen[record.id] += 1
        if seen[record.id] == 1:
            yield record
            continue
        while (name := f"{record.id}#{seen[record.id]}") in taken:
            seen[record.id] += 1
        yield replace(record, id=name)


def _is_file(given: Any, type: SequenceType | None) -> bool:
    """A `str` is a path only by a dot or a slash, which no sequence but a text may hold."""
    if isinstance(given, str):
        return ("." in given or "/" in given) and type != "text" and Origin.of(given).is_file
    return not isinstance(given, Record) and is_source(given)
