"""Every site of one primer, on both strands."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.pairwise.solving import align
from engine.scoring.scoring import Scoring
from engine.sequences.letters import BASE_SETS, reverse_complement
from engine.sequences.motifs import base_sets
from engine.sequences.record import Record
from engine.variants.annotating import feature_index

MATCH, MISMATCH = 1, -2
MOST_SITES = 500
# What 20 bases with three mismatches score. A long reference needs more, to keep chance sites rare.
_LEAST_SCORE = 11
_CHANCE_SITES = 0.1
# A mutagenic primer may skip or add bases. Its far arm then looks like a tail, unless gaps are tried.
_SHORTEST_ARM, _LONGEST_INDEL = 8, 30
_WITH_GAPS = Scoring(match=MATCH, mismatch=MISMATCH, gap_open=5, gap_extend=0.25, ambiguity="match")
_CHUNK = 1 << 18


@dataclass(frozen=True)
class PrimerSite:
    """The annealed part lies from `start` to `end` of the forward reference, over the origin if `start` is greater.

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


def primer_sites(primer: Record, reference: Record, job: Job) -> tuple[list[PrimerSite], int]:
    """The best `MOST_SITES` of each strand, in the reference's order, and how many are left out."""
    length = len(reference)
    # A degenerate base is easier to match by chance, so the threshold rises by what it gives away.
    given_away = sum(math.log(BASE_SETS[code].bit_count(), 4) for code in primer.letters)
    least = min(least_score(length) + round(given_away), len(primer))
    margin = min(len(primer) + _LONGEST_INDEL, length) if is_whole_circle(reference) else 0
    strands, found = {}, []
    for strand, letters in (("+", reference.letters), ("-", reverse_complement(reference.letters))):
        strands[strand] = letters = letters[length - margin :] + letters + letters[:margin]
        diagonals, scores = _good_diagonals(primer.letters, letters, least, job)
        # On a circle, the margins hold the same diagonals again.
        own = (diagonals >= margin) & (diagonals < margin + length) if margin else slice(None)
        found.append((strand, diagonals[own], scores[own]))
    best = [
        (strand, int(diagonals[index]))
        for strand, diagonals, scores in found
        for index in np.argsort(-scores, kind="stable")[:MOST_SITES]
    ]
    sites = {}
    for strand, diagonal in best:
        job.check()
        annealed = _with_gaps(primer.letters, strands[strand], _gapless(primer.letters, strands[strand], diagonal))
        first, last = (annealed.start - margin) % length, (annealed.stop - 1 - margin) % length
        if strand == "-":
            first, last = length - 1 - last, length - 1 - first
        start, end = reference.position(first + 1), reference.position(last + 1)
        tail, loose_end = primer.letters[: annealed.first], primer.letters[annealed.last :]
        features = _feature_names(reference, start, end)
        site = PrimerSite(primer, strand, start, end, annealed.score, tail, loose_end, annealed.rows, features)
        sites[start, end, strand, annealed.first] = site
    return [sites[key] for key in sorted(sites)], sum(len(scores) for _, _, scores in found) - len(best)


def is_whole_circle(reference: Record) -> bool:
    return reference.circular and len(reference) == reference.whole_length


def _good_diagonals(primer: str, letters: str, least: int, job: Job) -> tuple[NDArray[np.int64], NDArray[np.int16]]:
    """Where the primer's first base lies when some stretch of it scores `least` without gaps, and those scores."""
    overhang = len(primer) - 1
    diagonals, scores = [], []
    for first in range(-overhang, len(letters), _CHUNK):
        job.check()
        count = min(_CHUNK, len(letters) - first)
        piece = "-" * max(-first, 0) + letters[max(first, 0) : first + count + overhang]
        bases = base_sets(piece.ljust(count + overhang, "-"))
        against = {
            code: np.where(bases & np.uint8(255 - BASE_SETS[code]), np.int16(MISMATCH), np.int16(MATCH))
            for code in set(primer)
        }
        running, best, zero = np.zeros((3, count), np.int16)
        for offset, code in enumerate(primer):
            running += against[code][offset : offset + count]
            np.maximum(running, zero, out=running)
            np.maximum(best, running, out=best)
        good = np.flatnonzero(best >= least)
        diagonals.append(first + good)
        scores.append(best[good])
    return np.concatenate(diagonals), np.concatenate(scores)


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
    start = max(gapless.start - gapless.first - _LONGEST_INDEL, 0)
    around = letters[start : gapless.stop + len(primer) - gapless.last + _LONGEST_INDEL]
    if set(around) - set("ACGTU"):  # a run of N would pair with anything
        return gapless
    found = align(primer, around, _WITH_GAPS, mode="local", type="dna")
    rows = found.a_aligned, found.b_aligned
    gapped = _Annealed(
        found.a_start - 1, found.a_end, start + found.b_start - 1, start + found.b_end, found.score, rows
    )
    is_same_site = gapped.start < gapless.stop and gapless.start < gapped.stop
    return gapped if found.gaps and is_same_site and gapped.score > gapless.score else gapless


def _feature_names(reference: Record, start: int, end: int) -> tuple[str, ...]:
    if not reference.features:
        return ()
    index = feature_index(reference)
    spans = [(start, end)] if start <= end else [(start, reference.whole_length), (1, end)]
    touched = sorted({each for span in spans for each in index.overlapping(*span)})
    return tuple(dict.fromkeys(reference.features[each].name for each in touched))
