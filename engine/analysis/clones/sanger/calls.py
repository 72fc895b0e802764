"""How much one read's calls weigh: for each variant that it shows, and for the reference everywhere else."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.analysis.clones.evidence import WITHOUT_QUALITY, Weights
from engine.pairwise.alignment import Alignment
from engine.seeds.kmers import NO_BASE, Bases, as_bases
from engine.sequences.letters import BASE_SETS
from engine.sequences.quality import good_indices, phred_scores
from engine.variants.calling import called, variants_as_aligned
from engine.variants.joining import MOST_BASES_BETWEEN
from engine.variants.normalising import slack
from engine.variants.variant import Evidence, Reference, Variant

# Peaks that are out of place spoil the calls this far to each side, whatever their own qualities say.
_NEIGHBOURS = 2
# So a call is at most this much better than the worst of them: ten times less likely to be wrong.
_ABOVE_A_NEIGHBOUR = 10
# A read's last bases are compared with the reference shifted by up to this much, the unit of the longest arrays.
_LONGEST_UNIT = 400
# In that comparison a mismatch undoes so many matches, so that an imperfect array still counts as one.
_MISMATCH_PENALTY = 4
# A shift that fits none of so many last bases is followed no further.
_FIRST_LOOK = 16
# It stands where a shift leaves the bases at hand, as it equals none of them.
_OFF_THE_END = 255
# The polymerase slips by units up to this long. A longer one that is lost or gained shows in calls of its own.
_LONGEST_SLIP = 6


class Calls:
    """The calls of a read along one of its alignments."""

    def __init__(self, alignment: Alignment, min_quality: int) -> None:
        self._alignment, self._reference, self._min_quality = alignment, Reference(alignment), min_quality
        axis, quality = alignment.a, alignment.a.record.quality
        self._has_qualities = bool(quality)
        own = axis.along(phred_scores(quality)) if quality else np.full(len(axis), max(WITHOUT_QUALITY, min_quality))
        if alignment.b.record.trace:
            own = _no_better_than_the_control(own, alignment)
        self._own = np.where(as_bases(axis.letters) == NO_BASE, 0, own).astype(np.int16)
        # An N between calls without qualities is only masked, and says nothing of its neighbours.
        self._trusted = np.minimum(self._own, _lowest_nearby(own.astype(np.int16)) + _ABOVE_A_NEIGHBOUR)

    def variants(self, as_aligned: Sequence[Variant] | None = None) -> list[Variant]:
        """Those that it shows, normalised and weighed. A base that the reference's IUPAC code allows is none."""
        given = variants_as_aligned(self._alignment) if as_aligned is None else as_aligned
        found = called((each for each in given if not self._is_allowed(each)), self._alignment, self._min_quality)
        return [each._replace(evidence=self._evidence(each)) for each in found]

    def _is_allowed(self, variant: Variant) -> bool:
        if not variant.size == len(variant.new) == 1:
            return False
        return variant.new in "ACGTU" and bool(
            BASE_SETS[variant.new] & BASE_SETS.get(self._reference.letter(variant.start), 0)
        )

    def _evidence(self, variant: Variant) -> Evidence:
        if variant.size == len(variant.new) == 1 and variant.new not in "ACGTU":
            return variant.evidence  # a code is no call, whatever its quality
        weight = self._weight(variant)
        return variant.evidence._replace(
            confident=weight >= self._min_quality, quality=weight if self._has_qualities else None
        )

    def _weight(self, variant: Variant) -> int:
        """One poor call excuses one base. So k bases are as good as the k-th worst call where they might lie."""
        start, bases = max(variant.read_start, 0), max(variant.size, len(variant.new))
        stop = start + len(variant.new)
        if variant.growth:
            start, stop = start - bases, stop + slack(variant, self._reference) + bases
            # The calls beside an insertion are there either way, so they have a say only as its neighbours.
            start, stop = (start + 1, stop - 1) if variant.new else (start, stop)
        calls = np.sort((self._trusted if bases == 1 else self._own)[max(start, 0) : stop])
        return int(calls[min(bases, len(calls)) - 1]) if len(calls) else 0

    def weights(self, variants: Sequence[Variant], open_ends: tuple[bool, bool], open_calls: Sequence[int]) -> Weights:
        """Weighs each base of the reference that it spans.

        `open_ends` are those at which nothing goes on. `open_calls` are the positions in the read that have a second
        peak, and so confirm nothing whatever their qualities.
        """
        alignment, reference = self._alignment, self._reference
        rows, columns = alignment.cells
        first, stop = int(columns[0]), int(columns[-1])
        bases, is_pair = as_bases(reference.letters(first, stop)), (np.diff(rows) > 0) & (np.diff(columns) > 0)
        values = np.zeros(stop - first, np.int16)
        values[columns[:-1][is_pair] - first] = self._trusted[rows[:-1][is_pair]]
        # A homopolymer is one site, as good as its worst call. A run of N in the reference is none.
        runs = np.flatnonzero(np.append(True, bases[1:] != bases[:-1]))
        lengths = np.diff(runs, append=len(bases))
        worst = np.where((bases[runs] == NO_BASE) & (lengths > 1), 0, np.minimum.reduceat(values, runs))
        values = _worst_in_tandems(np.repeat(worst, lengths).astype(np.int16), bases)
        if open_calls:
            is_open = np.isin(rows[:-1], [alignment.a.index(position) - 1 for position in open_calls])
            values[columns[:-1][is_pair & is_open] - first] = 0
        low, high = first - _LONGEST_UNIT, stop + _LONGEST_UNIT
        if not reference.is_circular:
            low, high = max(low, 0), min(high, reference.stop)
        if open_ends[0] and low < first:
            values[: _unanchored(bases[::-1], as_bases(reference.letters(low, first))[::-1])] = 0
        if open_ends[1] and stop < high:
            values[len(values) - _unanchored(bases, as_bases(reference.letters(stop, high))) :] = 0
        self._take_out(variants, values, first)
        return Weights(reference.position(first) - 1, values)

    def _take_out(self, variants: Sequence[Variant], values: NDArray[np.int16], first: int) -> None:
        """Gives each variant's site its weight against the reference, and leaves open where else it might lie."""
        stops = [each.stop + slack(each, self._reference) for each in variants]
        for number, (variant, stop) in enumerate(zip(variants, stops, strict=True)):
            if not variant.growth:
                continue
            # An indel and the differences close to it can be aligned in other ways nearly as well.
            low, high = variant.start - _NEIGHBOURS, stop + _NEIGHBOURS
            if number and variant.start - stops[number - 1] <= MOST_BASES_BETWEEN:
                low = variants[number - 1].start - _NEIGHBOURS
            if number + 1 < len(variants) and variants[number + 1].start - stop <= MOST_BASES_BETWEEN:
                high = stops[number + 1] + _NEIGHBOURS
            values[max(low - first, 0) : max(high - first, 0)] = 0
        for variant, stop in zip(variants, stops, strict=True):
            values[max(variant.start - first, 0) : max(stop - first, 0)] = -self._weight(variant)


def _no_better_than_the_control(qualities: NDArray[np.integer], alignment: Alignment) -> NDArray[np.integer]:
    """Lowers each call's quality to that of the reference's call opposite, where the reference is itself a read.

    The poor ends of that read say nothing at all.
    """
    if not (control := alignment.b.record.quality):
        return qualities
    rows, columns = (each[:-1] for each in alignment.cells)
    good, columns = good_indices(alignment.b), columns % len(control)
    opposite = alignment.b.along(phred_scores(control))[columns] * ((good.start <= columns) & (columns < good.stop))
    lowered = qualities.copy()
    np.minimum.at(lowered, np.minimum(rows, len(lowered) - 1), opposite)
    return lowered


def _lowest_nearby(qualities: NDArray[np.int16]) -> NDArray[np.int16]:
    """For each call, the lowest quality among it and its neighbours."""
    padded = np.pad(qualities, _NEIGHBOURS, mode="edge")
    return np.minimum.reduce([padded[shift : shift + len(qualities)] for shift in range(2 * _NEIGHBOURS + 1)])


def _worst_in_tandems(values: NDArray[np.int16], bases: Bases) -> NDArray[np.int16]:
    """Gives the bases of each tandem repeat of a short unit the lowest value among them."""
    width = len(bases) + 1
    repeats = np.zeros((_LONGEST_SLIP - 1, width), bool)
    for unit, row in enumerate(repeats, 2):
        row[1 : max(width - unit, 1)] = bases[unit:] == bases[:-unit]
    flat = repeats.ravel()
    starts, stops = np.flatnonzero(flat[1:] != flat[:-1]).reshape(-1, 2).T
    units, lengths = starts // width + 2, stops - starts
    is_tandem = lengths >= units
    starts, lengths = starts[is_tandem] % width, (lengths + units)[is_tandem]
    if len(starts):
        offsets = lengths.cumsum() - lengths
        indices = np.repeat(starts - offsets, lengths) + np.arange(lengths.sum())
        np.minimum.at(values, indices, np.repeat(np.minimum.reduceat(values[indices], offsets), lengths))
    return values


def _unanchored(spanned: Bases, beyond: Bases) -> int:
    """How many of the last bases that a read spans would fit the reference as well after an indel.

    That is a few by chance, and all of a repeat that it ends in. `beyond` are the reference's bases after them.
    """
    length = len(spanned)
    backwards = np.full(2 * _LONGEST_UNIT + length, _OFF_THE_END, np.uint8)
    backwards[_LONGEST_UNIT - len(beyond) : _LONGEST_UNIT + length] = np.append(spanned, beyond)[::-1]
    # Row r holds the reference backwards from the read's end, shifted by r - _LONGEST_UNIT.
    shifted = sliding_window_view(backwards, length)
    own = shifted[_LONGEST_UNIT]
    fits = np.ascontiguousarray(shifted[:, :_FIRST_LOOK].T) == own[:_FIRST_LOOK, None]
    fits[:, _LONGEST_UNIT] = False
    gains = fits.astype(np.int8) * np.int8(1 + _MISMATCH_PENALTY) - np.int8(_MISMATCH_PENALTY)
    for before, after in pairwise(gains):  # several times quicker than cumsum over so short an axis
        after += before
    reaches, gaining = np.zeros(len(shifted), np.intp), np.flatnonzero(gains.max(axis=0) > 0)
    reaches[gaining] = gains[:, gaining].argmax(axis=0) + 1
    for row in np.flatnonzero(gains[-1] > 0).tolist():
        reaches[row] = np.where(shifted[row] == own, 1, -_MISMATCH_PENALTY).cumsum().argmax() + 1
    units = np.abs(np.arange(len(reaches)) - _LONGEST_UNIT)
    # A repeat's first unit has no copy before it, and is a part of the site all the same.
    reaches += np.where((reaches >= units) & (np.arange(len(reaches)) > _LONGEST_UNIT), units, 0)
    return min(max(1, int(reaches.max())), length)
