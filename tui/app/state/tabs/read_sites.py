"""One clone as the app shows it: its reads' names, the places worth a look, and which reads cover a place."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import InputError, Record
from engine.analysis.clones import (
    CheckedRead,
    CheckResult,
    Clone,
    codons_words,
    effects_label,
    expected_on,
    gravity,
    is_same_indel,
    mixture_finding,
    placed_findings,
    read_name,
)
from engine.base.text import printable
from engine.writing.phrases import range_words
from tui.app.state.wording import change_words

# An open site that shows no change comes after every finding that does.
_LEAST_GRAVE = 100


class Finding(NamedTuple):
    """What a clone has at a position, over `length` bases of the reference.

    `reads` are the numbers of those of its reads that show it. The lower its `gravity`, the sooner it is shown.
    """

    position: int
    length: int
    words: str
    reads: tuple[int, ...] = ()
    confident: bool = True
    gravity: int = 0


class ChosenClone:
    """`result` holds only this clone, on its own record. The `findings` are in that record's order."""

    def __init__(self, clone: Clone, whole: CheckResult) -> None:
        part = next(each for each in whole.by_reference if each.reference.id == clone.reference_id)
        self.clone, self.names = clone, read_names(clone.reads)
        numbers = {id(read): number for number, read in enumerate(clone.reads)}

        def own(indices: Sequence[int]) -> tuple[int, ...]:
            return tuple(numbers[id(part.reads[index])] for index in indices)

        disagreements = tuple(
            each._replace(seen_in=own(each.seen_in), absent_from=own(each.absent_from))
            for each in part.unsettled(clone)
        )
        self.result = replace(
            part, clones=(clone,), reads=clone.reads, samples=clone.samples, disagreements=disagreements
        )
        self.findings = _findings(clone, self.result)
        segments = [
            (number, each.b_start, each.b_end) for number, read in enumerate(clone.reads) for each in read.alignments
        ]
        self._numbers, self._starts, self._ends = np.array(segments, np.int64).reshape(-1, 3).T

    def covering(self, position: int) -> list[int]:
        """The numbers of its reads that cover a position."""
        length = self.result.reference.whole_length
        is_inside = (position - self._starts) % length <= (self._ends - self._starts) % length
        return list(dict.fromkeys(self._numbers[is_inside].tolist()))

    def witnesses(self, finding: Finding) -> Sequence[int]:
        """The reads that show a finding, or else those that lie there."""
        return finding.reads or self.covering(finding.position)


def read_names(reads: Sequence[CheckedRead]) -> list[str]:
    """Name the reads. Namesakes come with their folder or file, or else their number."""
    names, paths = list(map(read_name, reads)), [read.source.path or "" for read in reads]
    homes = [
        os.path.dirname(path) if os.path.basename(path) == name else path
        for name, path in zip(names, paths, strict=True)
    ]
    labels = names
    for suffixes in (list(map(os.path.basename, homes)), [f"read {k + 1}" for k in range(len(names))]):
        copies = Counter(labels)
        labels = [
            f"{name} ({suffix})" if copies[label] > 1 and suffix else label
            for name, label, suffix in zip(names, labels, suffixes, strict=True)
        ]
    return list(map(printable, labels))


def _findings(clone: Clone, result: CheckResult) -> list[Finding]:
    """Gather a clone's findings, one for each position."""
    reference, found = result.reference, dict[int, Finding]()
    every = (*_of_samples(clone), *_mixtures(clone, reference), *_changes(clone, result), *_missing(clone, reference))
    every += tuple(_open_codons(clone, reference))
    for finding in sorted(every, key=lambda each: not each.confident):
        if 1 <= reference.index(finding.position) <= len(reference):
            found.setdefault(finding.position, finding)
    return sorted(found.values())


def _of_samples(clone: Clone) -> Iterator[Finding]:
    """What its pile-ups show, each with its share of the reads."""
    for sample in clone.samples:
        for each in placed_findings(sample) if sample.verdict != "no match" else ():
            yield Finding(each.position, 1, each.words, confident=not each.is_doubtful)


def _mixtures(clone: Clone, reference: Record) -> Iterator[Finding]:
    """Where its traces start to be mixed. A mixed codon is one finding."""
    for place in clone.mixed:
        is_codon = 0 <= place.ref_end - place.ref_start < 3
        seen = [
            (number, read, each)
            for number, read in enumerate(clone.reads)
            for each in read.mixed
            if place.ref_start == each.ref_start
            or (is_codon and place.ref_start <= each.ref_start <= place.ref_end)
            or (each.second and each.second == place.second)
        ]
        if is_codon and seen and place.effects and place.second:
            words = f"mixed at {place.ref_start}: second allele has {place.second.ref}>{place.second.alt}"
            words += f", {effects_label(place.effects, reference)}"
            yield Finding(place.ref_start, len(place.second.ref), words, tuple(dict.fromkeys(k for k, *_ in seen)))
            continue
        for number, read, each in seen:
            start = each.ref_end if read.strand == "-" else each.ref_start
            yield Finding(start, 1, mixture_finding(each, read.strand), (number,))


def _changes(clone: Clone, result: CheckResult) -> Iterator[Finding]:
    """The differences and structural variants of its reads together, and where they disagree."""
    if not clone.reads:
        return
    alleles = [{(each.position, each.ref, each.alt) for each in read.differences} for read in clone.reads]
    for each in clone.stretches:
        parts = {(part.position, part.ref, part.alt) for part in each.differences}
        reads = tuple(number for number, own in enumerate(alleles) if own & parts)
        words = change_words(each) + ", as expected" * each.expected
        yield Finding(
            each.position, max(len(each.ref), len(each.alt)), words, reads, each.confident, gravity(each.effects)
        )
    for event in clone.structural_variants:
        if not any(is_same_indel(event, each) for each in clone.differences):
            reads = tuple(number for number, read in enumerate(clone.reads) if event in read.structural_variants)
            yield Finding(event.b_start, 1, f"{event.kind} at {event.b_start}", reads)
    for each, seen_in, _ in result.disagreements:
        yield Finding(each.position, 1, f"{change_words(each)}, where the reads disagree", seen_in, confident=False)


def _missing(clone: Clone, reference: Record) -> Iterator[Finding]:
    """The places of the expected changes that it lacks."""
    for change in clone.missing:
        with suppress(InputError):  # it was expected of another record
            indices = expected_on(change, reference).indices
            words = f"the expected {printable(change)} {'was not read' if change in clone.unread else 'is not there'}"
            yield Finding(reference.position(min(indices) + 1), len(indices), words)


def _open_codons(clone: Clone, reference: Record) -> Iterator[Finding]:
    """The coding bases that a match has read but not confirmed, where its traces are worth a look."""
    for first, last in clone.open if clone.verdict == "matches" and len(clone.reads) > 1 else ():
        if codons := codons_words((first, last), reference):
            words = f"{range_words(first, last)} ({codons}) is not confirmed"
            yield Finding(first, last - first + 1, words, confident=False, gravity=_LEAST_GRAVE)
