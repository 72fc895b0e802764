"""What is left of a mixed trace when the reference is taken out of it, and the one change that would give it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.traces.diagonals import UNKNOWN, Diagonal, Strand
from engine.analysis.clones.traces.peaks import NEARBY, Peaks
from engine.sequences.letters import reverse_complement
from engine.variants.listing import as_in_vcf
from engine.variants.normalising import normalised
from engine.variants.variant import Reference, Variant

# Over more calls than this, the two alleles drift out of step.
_COMPARED = 60
# Fewer calls than this fit somewhere by chance.
_LEAST_COMPARED = 20
# A weak allele's peak is lost in the noise at a few calls.
_LEAST_IDENTITY = 0.85
# After a longer insertion, too little of a read is left to show the reference again.
_LONGEST_INSERTION = 300
# A mismatch this close to the junction is part of the change, as where a cut was repaired with a few new bases.
_JUNCTION = 4
# A junction that is ragged for longer is no single change.
_MOST_REPLACED = 12


class SecondAllele(NamedTuple):
    """As a `Difference` spells it."""

    position: int
    ref: str
    alt: str


def other_bases(peaks: Peaks, diagonal: Diagonal, calls: range) -> NDArray[np.int64]:
    """At each call the tallest peak that is not the reference's, or the reference's if it stands alone."""
    first, second = peaks.order[calls, :2].T
    # Once a mixture is known, a lower peak will do: single heights vary widely.
    is_double = peaks.ratios[calls] >= 0.3 * np.median(peaks.ratios[calls][peaks.is_double[calls]])
    return np.where((first == diagonal.bases(calls)) & is_double, second, first)


def shift_of(others: NDArray[np.int64], strand: Strand, index: int) -> int | None:
    """How far beyond `index` the strand has these bases. Of equally good places the nearest, also over the origin."""
    others = others[:_COMPARED]
    hits = strand.hits(others[:, None] == np.arange(4))
    if len(others) < _LEAST_COMPARED or hits.max() < _LEAST_IDENTITY * len(others):
        return None
    shifts = np.flatnonzero(hits == hits.max()) - index
    if strand.is_circular:
        shifts = (shifts + _LONGEST_INSERTION) % len(strand) - _LONGEST_INSERTION
    return int(shifts[abs(shifts).argmin()])


def find_indel(peaks: Peaks, diagonal: Diagonal, stretch: range) -> Variant | None:
    """The change that gives the second allele. It counts in calls, on the read's strand."""
    calls = range(stretch.start - NEARBY, stretch.stop)
    others, own = other_bases(peaks, diagonal, calls), diagonal.bases(calls)
    candidates = [(0, length) for length in _insertion_lengths(others[NEARBY:], own[NEARBY:])]
    shift = shift_of(others[NEARBY:], diagonal.strand, stretch.start + diagonal.shift)
    if shift and shift > 0:
        candidates.append((shift, 0))
    indels = []
    for deleted, added in candidates:
        beyond = diagonal.strand.bases(calls.start + diagonal.shift + deleted, len(calls) - added)
        before, after = (others != own)[: len(beyond)], (others[added:] != beyond) & (beyond != UNKNOWN)
        costs = (np.cumsum(before) - before) - (np.cumsum(after) - after)
        costs = costs[: 3 * NEARBY]
        at = int(np.flatnonzero(costs == costs.min())[-1])
        start, stop = at - _ragged(before[:at][::-1]), at + _ragged(after[at:])
        if stop - start <= _MOST_REPLACED:
            inserted = "".join("ACGT"[base] for base in others[start : stop + added])
            indels.append(Variant(calls.start + start, deleted + stop - start, inserted))
    # In a tandem repeat several fit, and the shortest is the likeliest.
    return min(indels, key=lambda each: each.size + len(each.new), default=None)


def _ragged(mismatches: NDArray[np.bool_]) -> int:
    """How many bases lie between a junction and the first run of matches."""
    count = 0
    while mismatches[count : count + _JUNCTION].any():
        count += 1
    return count


def _insertion_lengths(others: NDArray[np.int64], own: NDArray[np.uint8]) -> list[int]:
    own = own[own != UNKNOWN][:_COMPARED]
    lengths = []
    for length in range(1, min(len(others) - _LEAST_COMPARED, _LONGEST_INSERTION) + 1):
        rest = others[length : length + len(own)]
        if len(rest) >= _LEAST_COMPARED and np.count_nonzero(rest == own[: len(rest)]) >= _LEAST_IDENTITY * len(rest):
            lengths.append(length)
    return lengths


def spelled_substitution(diagonal: Diagonal, call: int, base: int) -> SecondAllele:
    strand, position = diagonal.strand, diagonal.position(call)
    ref = strand.reference.letters[strand.reference.index(position) - 1]
    return SecondAllele(position, ref, "TGCA"[base] if strand.is_reverse else "ACGT"[base])


def spelled_indel(diagonal: Diagonal, indel: Variant) -> SecondAllele | None:
    """What `find_indel` found, normalised on the reference's forward strand. None if it changes nothing."""
    strand, start, new = diagonal.strand, indel.start + diagonal.shift, indel.new
    if strand.is_reverse:
        start, new = len(strand) - start - indel.size, reverse_complement(new)
    reference = Reference(strand.reference, range(start, start + indel.size))
    variants = normalised([Variant(start, indel.size, new)], reference)
    return SecondAllele(*as_in_vcf(variants[0], reference)[:3]) if variants else None
