"""Gathering reads from files and folders, where one bad file must not hide the others."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import counted, printable, shortened
from engine.reading.cleaning import build_record
from engine.reading.given import is_source
from engine.reading.minknow import is_sample_folder
from engine.reading.notices import JoinedLinesNotice, Notices
from engine.reading.source import Origin, Source
from engine.reading.unpacking import PACKED_ENDING
from engine.sequences.guessing import can_be_dna
from engine.sequences.oligos import are_primers
from engine.sequences.pairing import as_dna
from engine.sequences.record import Record, as_record

_PACKED = rf"(?:{PACKED_ENDING})?\Z"
_TRACE_ENDING = re.compile(rf"\.(?:ab1|abi|abif){_PACKED}", re.IGNORECASE)
_SEQUENCE_ENDING = re.compile(
    rf"\.(?:ab1|abi|abif|scf|fa|fas|fasta|fna|faa|fsa|fq|fastq|bam|seq|gb|gbk|genbank|ape|embl|dna|2bit){_PACKED}",
    re.IGNORECASE,
)
# What sequencing services send beside a trace: the same base calls, without the trace or its qualities.
_COPY_ENDING = re.compile(rf"\.(?:seq|txt|fa|fas|fasta|scf|phd|phd\.1){_PACKED}", re.IGNORECASE)
# An order form may list the primers, which are no reads.
TABLE_ENDING = re.compile(r"\.(?:csv|tsv|xls[xm])\Z", re.IGNORECASE)
_NAMES_SHOWN = 3
_OLIGOS_LOOKED_AT = 20


class ReadSource(NamedTuple):
    """A read's file, or None if it has none, and its index there as `read_sequence` takes it."""

    path: str | None
    record_index: int


Read = tuple[Record, ReadSource]


class Gathering:
    """Iterating gives each read of DNA once. `notices` then says what was skipped, and `failures` what went wrong.

    If they `are_oligos`, each line of a plain list is one.
    """

    def __init__(
        self, sources: Iterable[Source | Record], references: Sequence[Record], job: Job, are_oligos: bool = False
    ) -> None:
        self.notices: list[str] = []
        self.failures: list[str] = []
        self._sources, self._job = list(sources), job
        self._are_oligos = are_oligos
        self._references = {(each.id, each.letters) for each in references}
        self._letters_of_references = {each.letters for each in references}
        self._seen_files: set[str] = set()
        self._skipped: dict[str, list[str]] = {}

    def __iter__(self) -> Iterator[Read]:
        # A pattern such as *.fa names the reference too. As a read it would seem to confirm every base.
        references, found = [], False
        for source in self._sources:
            for read in self._reads_of(source):
                record, read_source = read
                if read_source.path and self._is_reference(record):
                    references.append(read)
                else:
                    found = True
                    yield read
        if found or self.failures:
            for _, source_of_copy in references:
                self._skip("the reference itself", str(source_of_copy.path))
        else:
            yield from references
        for why, names in self._skipped.items():
            self.notices.append(f"skipped {first_names(names)}: {why}")

    def _reads_of(self, source: Any) -> Iterator[Read]:
        if not is_source(source):
            record = as_record(source, "read")
            if can_be_dna(record):
                yield self._as_read(record), ReadSource(None, 0)
            else:
                self.failures.append(_not_dna([record.id]))
            return
        origin = Origin.of(source)
        if origin.path and os.path.isdir(origin.path):
            yield from self._in_folder(origin.path)
        elif not isinstance(source, str | os.PathLike):
            path = getattr(source, "name", None)
            path = path if isinstance(path, str) and os.path.isfile(path) else None
            named = replace(origin, name=Origin.file(path).name) if path else origin
            yield from ((record, at._replace(path=path)) for record, at in self._in_file(named, self.failures))
        elif origin.is_file or "\n" in origin.text or can_be_dna(Record("", "".join(origin.text.split()))):
            yield from self._in_file(origin, self.failures)
        else:
            self.failures.append(f"{origin.label}: no such file or folder")

    def _in_folder(self, folder: str) -> Iterator[Read]:
        try:
            names = sorted((name for name in os.listdir(folder) if not name.startswith(".")), key=_natural_order)
        except OSError as error:
            self.failures.append(f"{printable(folder)}: {(error.strerror or str(error)).lower()}")
            return
        traces = {_TRACE_ENDING.sub("", name) for name in names if _TRACE_ENDING.search(name)}
        found, failures_before = False, len(self.failures)
        for name in names:
            path = os.path.join(folder, name)
            is_named_as_sequence = bool(_SEQUENCE_ENDING.search(name))
            if os.path.isdir(path) and is_sample_folder(path):
                found = True
                yield from self._in_folder(path)
            elif os.path.isdir(path):
                self._skip(
                    "a folder inside a folder is not searched" if name != "unclassified" else "of no barcode", name
                )
            elif _COPY_ENDING.search(name) and _COPY_ENDING.sub("", name) in traces:
                self._skip("the trace of the same name is checked", name)
            elif TABLE_ENDING.search(name):
                self._skip("a table is read only if it is named", name)
            elif os.path.exists(path) and not os.path.isfile(path):
                self._skip("not readable as DNA", name)
            else:
                if os.path.realpath(path) in self._seen_files:
                    found = True
                faults: list[str] = []
                has_reads = False
                for read in self._in_file(Origin.file(path), faults):
                    record, _ = read
                    if self._is_reference(record) or self._is_map_of_reference(record):
                        self._skip("the reference itself", name)
                    else:
                        found = has_reads = True
                        yield read
                if is_named_as_sequence or has_reads:
                    self.failures += faults
                elif faults:
                    self._skip("not readable as DNA", name)
        if not found and len(self.failures) == failures_before:
            cause = f"no reads among the folder's {counted(len(names), 'item')}" if names else "the folder is empty"
            self.failures.append(f"{printable(folder)}: {cause}")

    def _in_file(self, origin: Origin, faults: list[str]) -> Iterator[Read]:
        if origin.path:
            if (real_path := os.path.realpath(origin.path)) in self._seen_files:
                self._skip("named twice, checked once", origin.path)
                return
            self._seen_files.add(real_path)
        notices, index, found = Notices(), -1, False
        others: list[str] = []
        origin = replace(origin, lists_oligos=self._are_oligos)
        try:
            with origin.blamed(), origin.entries(notices, False, self._job) as entries:
                for index, entry in enumerate(entries):
                    try:
                        record = build_record(entry, notices, as_text=False, in_file=origin.is_file)
                    except InputError as error:
                        faults.append(origin.prefix + error.message)
                        continue
                    if can_be_dna(record):
                        found = True
                        yield self._as_read(record), ReadSource(origin.path, index)
                    else:
                        others.append(record.id)
                if index < 0:
                    raise InputError("it is empty")
        except InputError as error:
            faults.append(error.message)
        if others:
            faults.append(origin.prefix + _not_dna(others))
        if found:
            self.notices += notices.lines(origin.label)

    def _as_read(self, record: Record) -> Record:
        record, changes = as_dna(record, "a", "a read")
        self.notices += [change for change in changes if change not in self.notices]
        return record

    def _is_reference(self, record: Record) -> bool:
        return record.quality is None and (record.id, record.letters) in self._references

    def _is_map_of_reference(self, record: Record) -> bool:
        """The same plasmid as another program saved it."""
        return bool(record.features) and record.letters in self._letters_of_references

    def _skip(self, why: str, path: str) -> None:
        self._skipped.setdefault(why, []).append(os.path.basename(path))


def hold_primers(paths: Sequence[str], reference: Record) -> bool:
    """Whether the files hold primers, and not reads. Bare lines count singly unless they are plainly one sequence."""
    gathering, first = Gathering(paths, [reference], Job()), []
    for record, _ in islice(gathering, _OLIGOS_LOOKED_AT):
        if record.quality:
            return False
        first.append(record)
    if any(isinstance(each, JoinedLinesNotice) for each in gathering.notices):
        singly = Gathering(paths, [reference], Job(), are_oligos=True)
        first = [record for record, _ in islice(singly, _OLIGOS_LOOKED_AT)]
    return are_primers(first)


def file_stem(path: str) -> str:
    """A file's name without its folder, and without the endings that say its format."""
    name = os.path.basename(path)
    return _SEQUENCE_ENDING.sub("", name) or name


def first_names(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(shortened, names[:_NAMES_SHOWN])) + more


def _not_dna(names: list[str]) -> str:
    return f"{first_names(names)} {'are proteins' if names[1:] else 'is a protein'} or other text; a read must be DNA"


def _natural_order(name: str) -> list[str | int]:
    """So that clone2 comes before clone10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", name))]
