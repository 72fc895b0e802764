"""A CDS as it is read: its bases, codons and residues, and where each lies in the record."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from engine.sequences.annotation import Feature, Span
from engine.sequences.axis import Axis
from engine.sequences.codons import start_codons, translate
from engine.sequences.letters import NUCLEOTIDES, reverse_complement
from engine.sequences.record import Record

_NO_BASE = re.compile(f"[^{NUCLEOTIDES}]")


class Codon(NamedTuple):
    """`positions` are in the order in which they are read. `number` counts from 1."""

    positions: tuple[int, int, int]
    number: int
    residue: str


class CodingSequence:
    """An index counts the coding bases from 0, at the first whole codon. Bases that a cut record lacks are N.

    A stop that the file marks on one or two bases is completed with A, as the poly(A) tail completes it.
    """

    def __init__(self, feature: Feature, record: Record) -> None:
        self.feature, self._axis = feature, Axis(record)
        self._parts: list[tuple[int, Span]] = []  # each span, after the index of its first base
        self.length = 1 - feature.codon_start
        for span in feature.spans:
            self._parts.append((self.length, span))
            self.length += span.end - span.start + 1
        self._recoded = dict(self._recoded_codons())
        self._tail = "A" * (-self.length % 3) if self._recoded.get(self.length // 3) == "*" else ""

    @cached_property
    def bases(self) -> str:
        return "".join(map(self._read, self.feature.spans))[self.feature.codon_start - 1 :] + self._tail

    @cached_property
    def protein(self) -> str:
        """With its stop, if it has one."""
        return self.translated(self.bases, 0)

    @cached_property
    def has_start(self) -> bool:
        feature = self.feature
        if feature.codon_start != 1 or feature.lacks_start:
            return False
        codon = self.bases_at(0, 3)
        if feature.starts_with_met or self._recoded.get(0) == "M":
            return len(codon) == 3 and "N" not in codon
        return codon in start_codons(feature.genetic_code)

    def translated(self, bases: str, index: int) -> str:
        """Bases that stand at `index`, the start of a codon.

        In the first place the CDS's own start codon is read as M, and so is ATG. Any other starts far less well, if
        at all, so a change to it is a lost start.
        """
        residues = self.recoded(translate(bases, self.feature.genetic_code), bases, index)
        return "M" + residues[1:] if index == 0 and self.has_start and bases[:3] == self.bases_at(0, 3) else residues

    def recoded(self, residues: str, bases: str, index: int) -> str:
        """The residues of bases that stand at `index`, with /transl_except applied to codons that are unchanged."""
        for codon, residue in self._recoded.items():
            k = codon - index // 3
            if 0 <= k < len(residues) and bases[3 * k : 3 * k + 3] == self.bases_at(3 * codon, 3 * codon + 3):
                residues = residues[:k] + residue + residues[k + 1 :]
        return residues

    def bases_at(self, start: int, stop: int) -> str:
        bases = ""
        for before, span in self._parts:
            low, high = max(start - before, 0), min(stop - before - 1, span.end - span.start)
            if low <= high:
                first, last = sorted((_position(span, low), _position(span, high)))
                bases += self._read(Span(first, last, span.strand))
        return bases + self._tail[max(start - self.length, 0) : max(stop - self.length, 0)]

    @cached_property
    def codon_after(self) -> str:
        """The three bases that follow the CDS in the record."""
        if self._tail:
            return "AAA"
        last, record = self.feature.spans[-1], self._axis.record
        positions = [_position(last, last.end - last.start + 1 + k) for k in range(3)]
        if record.circular:
            positions = [(position - 1) % record.whole_length + 1 for position in positions]
        return "".join(self._read(Span(position, position, last.strand)) for position in positions)

    def indices(self, first: int, last: int) -> list[tuple[range, str]]:
        """The ranges of indices, each with its strand, that the positions from `first` to `last` hold."""
        ranges = []
        for before, span in self._parts:
            low, high = max(first, span.start), min(last, span.end)
            start = before + (span.end - high if span.strand == "-" else low - span.start)
            if held := range(max(start, 0), start + high - low + 1):
                ranges.append((held, span.strand))
        return ranges

    def position(self, index: int) -> int:
        """The bases that complete a stop lie nowhere, and are given the last position."""
        index = min(index, self.length - 1)
        before, span = next((before, span) for before, span in reversed(self._parts) if before <= index)
        return _position(span, index - before)

    def _recoded_codons(self) -> Iterator[tuple[int, str]]:
        """Each by its number from 0. Positions that are not one codon of this CDS mark nothing."""
        for positions, residue in self.feature.recodings:
            codons = [{run.start // 3 for run, _ in self.indices(each, each)} for each in positions]
            for codon in set.intersection(*codons) if codons else ():
                yield codon, residue

    def _read(self, span: Span) -> str:
        letters, size = self._axis.letters, span.end - span.start + 1
        first, last = self._axis.index(span.start), self._axis.index(span.end)
        if 1 <= first <= last <= len(letters) and last - first + 1 == size and span.start >= 1:
            bases = letters[first - 1 : last]
        else:
            bases = "".join(map(self._letter, range(span.start, span.end + 1)))
        bases = _NO_BASE.sub("N", bases).replace("U", "T")
        return reverse_complement(bases) if span.strand == "-" else bases

    def _letter(self, position: int) -> str:
        index = self._axis.index(position)
        is_held = 1 <= index <= len(self._axis) and 1 <= position <= self._axis.record.whole_length
        return self._axis.letters[index - 1] if is_held else "N"


def codons_of(feature: Feature, record: Record, first: int, last: int) -> list[Codon]:
    """The codons that touch the positions from `first` to `last`, by number. Only a CDS has any.

    If `first` is the greater, the positions run over the origin.
    """
    if not feature.is_coding or record.molecule == "protein":
        return []
    coding = CodingSequence(feature, record)
    windows = [(first, last)] if first <= last else [(first, record.whole_length), (1, last)]
    codons = {}
    for held, _ in (found for window in windows for found in coding.indices(*window)):
        start, stop = held.start // 3 * 3, (held.stop + 2) // 3 * 3
        for k, residue in enumerate(coding.translated(coding.bases_at(start, stop), start), start // 3):
            at = coding.position
            codons[k] = Codon((at(3 * k), at(3 * k + 1), at(3 * k + 2)), k + 1, residue)
    return [codons[k] for k in sorted(codons)]


def _position(span: Span, bases_before: int) -> int:
    return span.end - bases_before if span.strand == "-" else span.start + bases_before
