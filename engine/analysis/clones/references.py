"""The records of the reference, and which of them explains some reads best."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.choosing import read_sequence
from engine.reading.many import first_names
from engine.reading.records import read_records
from engine.reading.source import Location, Origin
from engine.seeds.kmers import Hashes, Sampling, as_bases, kmer_hashes, other_strand
from engine.sequences.guessing import can_be_dna
from engine.sequences.pairing import as_dna
from engine.sequences.record import Record, SequenceLike, as_record, one_or_many

# Long enough to be rare in a genome by chance, and short enough for a noisy read to hold many.
_KMERS = Sampling(k=16, step=1)


def check_reference(reference: Record) -> None:
    if not reference.letters:
        raise InputError("the reference is empty", "b")
    if not can_be_dna(reference):
        raise InputError(f"the reference, {shortened(reference.id)}, is not DNA; it comes after the reads", "b")


class References:
    """`records` are DNA, with distinct IDs. `notices` say what was skipped or assumed in reading them."""

    def __init__(self, given: Location | SequenceLike | Iterable[Location | SequenceLike], job: Job) -> None:
        self.notices: list[str] = []
        self._job = job
        every = [record for each in one_or_many(given) for record in self._records_of(each)]
        if not every:
            raise InputError("the reference has no records", "b")
        usable = [record for record in every if record.letters and can_be_dna(record)] or every[:1]
        check_reference(usable[0])
        if others := [record.id for record in every if not (record.letters and can_be_dna(record))]:
            self.notices.append(f"skipped {first_names(others)} of the reference: not DNA")
        self.records: list[Record] = []
        namesakes = Counter[str]()
        for record in usable:
            record, changes = as_dna(record, "b", "the reference")
            self.notices += (each for each in changes if each not in self.notices)
            namesakes[record.id] += 1
            self.records.append(
                record if namesakes[record.id] == 1 else replace(record, id=f"{record.id}#{namesakes[record.id]}")
            )
            if record.trace:
                name = shortened(record.id)
                self.notices.append(
                    f"the reference, {name}, is itself a Sanger read; the reference comes after the reads"
                )

    def _records_of(self, given: Location | SequenceLike) -> list[Record]:
        if not isinstance(given, str | os.PathLike):
            return [as_record(given, "reference")]
        if Origin.of(given).is_file:
            return list(read_records(given, features=True, on_notice=self.notices.append, job=self._job))
        reading = read_sequence(given, job=self._job)
        self.notices += reading.notices
        return [reading.record]

    def named(self, name: str) -> int | None:
        """The number of the record with this ID or accession, in any case."""
        for fold in str, str.casefold:
            for number, record in enumerate(self.records):
                if fold(name) in map(fold, (record.id, *record.accessions)):
                    return number
        return None

    def best_for(self, reads: Sequence[Record]) -> list[int]:
        """The numbers of the records that hold most of the reads' k-mers. Several only if they tie."""
        if len(self.records) == 1:
            return [0]
        own = np.sort(kmer_hashes(as_bases("N".join(read.letters for read in reads)), _KMERS, self._job.quiet()))
        held = [np.count_nonzero(each.take(each.searchsorted(own), mode="clip") == own) for each in self._kmers]
        best = np.flatnonzero(np.equal(held, max(held))).tolist()
        return best if max(held) else best[:1]

    @cached_property
    def _kmers(self) -> list[Hashes]:
        """Each record's, sorted, from both strands and over the origin that any of them may turn out to have."""
        found = []
        for record in self.records:
            bases = as_bases(record.letters + record.letters[: _KMERS.k - 1] + "N")
            hashes = kmer_hashes(np.append(bases, other_strand(bases)), _KMERS, self._job.quiet())
            found.append(np.sort(hashes) if len(hashes) else np.zeros(1, np.uint64))
        return found
