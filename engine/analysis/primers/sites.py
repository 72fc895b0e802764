"""Every site of one primer, on both strands."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.analysis.primers.scanning import LONGEST_INDEL, MATCH, MISMATCH, Template
from engine.base.job import Job
from engine.pairwise.solving import align
from engine.scoring.scoring import Scoring
from engine.sequences.letters import BASE_SETS, reverse_complement
from engine.sequences.record import Record
from engine.variants.annotating import feature_index

MOST_SITES = 500
# What 20 bases with three mismatches score. A long reference needs more, to keep chance sites rare.
_LEAST_SCORE = 11
_CHANCE_SITES = 0.1
# A mutagenic primer may skip or add bases. Its far arm then looks like a tail, unless gaps are tried.
_SHORTEST_ARM = 8
_WITH_GAPS = Scoring(match=MATCH, mismatch=MISMATCH, gap_open=5, gap_extend=0.25, ambiguity="match")


@dataclass(frozen=True)
class PrimerSite:
    """The annealed part lies from `start` to `end` of the forward `reference`, over the origin if `start` is greater.

    `tail` is the 5' part that does not anneal, and `loose_end` the 3' part. The two `rows` are the annealed part and
    the reference, both read 5' to 3' along the primer.
    """

    primer: Record
    strand: str
    start: int
    end: int
    score: float
    tail: str
    loose_end: str
    rows: tuple[str, str]
    features: tuple[str, ...]
    reference: Record

    @property
    def mismatches(self) -> int:
        return sum("-" not in column and not pairs(*column) for column in zip(*self.rows, strict=True))

    @property
    def gaps(self) -> int:
        """The bases that one has and the other lacks."""
        return sum(row.count("-") for row in self.rows)


class _Annealed(NamedTuple):
    """The primer's letters from `first` to `last` on the strand's from `start` to `stop`, as slices."""

    first: int
    last: int
    start: int
    stop: int
    score: float
    rows: tuple[str, str]


def pairs(in_primer: str, in_reference: str) -> bool:
    """A degenerate base of the primer pairs with any that it stands for. An unknown one of the reference does not."""
    return not BASE_SETS[in_reference] & ~BASE_SETS[in_primer]


def least_score(reference_length: int) -> int:
    return max(_LEAST_SCORE, math.ceil(math.log(2 * reference_length / _CHANCE_SITES, 4)))


def primer_sites(primer: Record, template: Template, job: Job) -> tuple[list[PrimerSite], int]:
    """Find the best `MOST_SITES` of each strand, in the reference's order, and how many are left out."""
    # A degenerate base is easier to match by chance, so the threshold rises by what it gives away.
    given_away = sum(math.log(BASE_SETS[code].bit_count(), 4) for code in primer.letters)
    least = min(least_score(template.length) + round(given_away), len(primer))
    sites, left_out = {}, 0
    for strand in "+-":
        numbers, lefts, scores = template.places(primer.letters, strand, least, job)
        left_out += max(len(scores) - MOST_SITES, 0)
        for index in np.argsort(-scores, kind="stable")[:MOST_SITES]:
            job.check()
            site = _site_at(primer, strand, template, int(numbers[index]), int(lefts[index]))
            sites[numbers[index], site.start, site.end, strand, len(site.tail)] = site
    return [sites[key] for key in sorted(sites)], left_out


def _site_at(primer: Record, strand: str, template: Template, number: int, left: int) -> PrimerSite:
    """Anneal the primer whose leftmost base lies at this index of this record."""
    reference, right = template.records[number], left + len(primer)
    low, letters = template.around(number, left - LONGEST_INDEL, right + LONGEST_INDEL)
    high = low + len(letters)
    letters, diagonal = (letters, left - low) if strand == "+" else (reverse_complement(letters), high - right)
    annealed = _with_gaps(primer.letters, letters, _gapless(primer.letters, letters, diagonal))
    if strand == "+":
        first, stop = low + annealed.start, low + annealed.stop
    else:
        first, stop = high - annealed.stop, high - annealed.start
    start, end = (reference.position(index % len(reference) + 1) for index in (first, stop - 1))
    tail, loose_end = primer.letters[: annealed.first], primer.letters[annealed.last :]
    features = _feature_names(reference, start, end)
    return PrimerSite(primer, strand, start, end, annealed.score, tail, loose_end, annealed.rows, features, reference)


def _gapless(primer: str, letters: str, diagonal: int) -> _Annealed:
    """The best stretch. Of equal ones it takes that which reaches furthest to the 3' end and leaves most as tail."""
    score, first, last = max(_stretches(primer, letters, diagonal))
    start, stop = diagonal + first, diagonal + last
    return _Annealed(first, last, start, stop, score, (primer[first:last], letters[start:stop]))


def _stretches(primer: str, letters: str, diagonal: int) -> Iterator[tuple[int, int, int]]:
    score = first = 0
    for index in range(max(-diagonal, 0), min(len(primer), len(letters) - diagonal)):
        if score <= 0:
            score, first = 0, index
        score += MATCH if pairs(primer[index], letters[diagonal + index]) else MISMATCH
        yield score, first, index + 1


def _with_gaps(primer: str, letters: str, gapless: _Annealed) -> _Annealed:
    if max(gapless.first, len(primer) - gapless.last) < _SHORTEST_ARM:
        return gapless
    if set(letters) - set("ACGTU"):  # a run of N would pair with anything
        return gapless
    found = align(primer, letters, _WITH_GAPS, mode="local", type="dna")
    rows = found.a_aligned, found.b_aligned
    gapped = _Annealed(found.a_start - 1, found.a_end, found.b_start - 1, found.b_end, found.score, rows)
    is_same_site = gapped.start < gapless.stop and gapless.start < gapped.stop
    return gapped if found.gaps and is_same_site and gapped.score > gapless.score else gapless


def _feature_names(reference: Record, start: int, end: int) -> tuple[str, ...]:
    if not reference.features:
        return ()
    index = feature_index(reference)
    spans = [(start, end)] if start <= end else [(start, reference.whole_length), (1, end)]
    touched = sorted({each for span in spans for each in index.overlapping(*span)})
    return tuple(dict.fromkeys(reference.features[each].name for each in touched))
