"""The records of the reference, and which of them explains some reads best."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.given import Sequences
from engine.reading.references import dna_references
from engine.seeds.kmers import Hashes, Sampling, as_bases, kmer_hashes, other_strand
from engine.sequences.record import Record

# Long enough to be rare in a genome by chance, and short enough for a noisy read to hold many.
_KMERS = Sampling(k=16, step=1)


class References:
    """`records` are DNA, with distinct IDs. `notices` say what was skipped or assumed in reading them."""

    def __init__(self, given: Sequences, job: Job) -> None:
        self.notices: list[str] = []
        self._job = job
        self.records = dna_references(given, "reads", self.notices, job)
        self.notices += (
            f"the reference, {shortened(record.id)}, is itself a Sanger read; the reference comes after the reads"
            for record in self.records
            if record.trace
        )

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
