"""A second sequence in a chromatogram. docs/clones.md has the method."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.analysis.clones.placing import Placer
from engine.analysis.clones.traces.diagonals import UNKNOWN, Diagonal, Strand, best_diagonal, least_bits
from engine.analysis.clones.traces.peaks import CLEAN_BEFORE, Peaks
from engine.analysis.clones.traces.second_allele import (
    SecondAllele,
    find_indel,
    other_bases,
    shift_of,
    spelled_indel,
    spelled_substitution,
)
from engine.sequences.record import Record

__all__ = ["Mixture", "SecondAllele", "find_mixtures", "mixtures_against", "part_to_judge"]

_LEAST_CALLS, _FLANK = 60, 12
# Further on, a base caller that is confused by two sequences may have dropped or added a call.
_EXAMINED = 100
_MOST_TRIPLES, _LEAST_FIT = 0.12, 0.85
_PAST_THE_START, _FADING_END = 40, 80
_LONGEST_SHADOW = 2  # a primer that lacks a base or two echoes the whole read
_GARBLING_SHARE, _LONGEST_PATCH = 0.25, 40


class Mixture(NamedTuple):
    """`share` is the weaker sequence's part of the signal. `second` is None unless one change explains the mixture.

    It starts at `ref_start` for a forward read, and at `ref_end` for a reverse one. Over the origin of a circular
    reference, `ref_start` is the greater.
    """

    ref_start: int
    ref_end: int
    share: float
    second: SecondAllele | None
    read_start: int
    read_end: int

    @property
    def garbles_calls(self) -> bool:
        """Whether the calls may hop between the sequences for long. Under a weak one, they follow the stronger."""
        return self.share >= _GARBLING_SHARE and self.read_end - self.read_start >= _LONGEST_PATCH


class _Found(NamedTuple):
    calls: range
    diagonal: Diagonal
    share: float
    second: SecondAllele | None = None


def find_mixtures(read: Record, good: range, placer: Placer) -> tuple[Mixture, ...]:
    """The good part is no guide: a mixture lowers the qualities, and so is just what trimming cuts off."""
    return mixtures_against(read, placer.reference)


def mixtures_against(read: Record, reference: Record) -> tuple[Mixture, ...]:
    """In the read's order. All of the trace is evidence, but of a region only what lies in it is reported."""
    if not (read.trace and reference.letters) or len(read.trace.peaks) < _LEAST_CALLS:
        return ()
    mixtures = []
    for calls, diagonal, share, second in _Search(Peaks(read.trace), reference).found():
        if inside := [call for call in calls if 1 <= read.index(call + 1) <= len(read)]:
            first, last = diagonal.position(inside[0]), diagonal.position(inside[-1])
            start, end = (last, first) if diagonal.strand.is_reverse else (first, last)
            mixtures.append(Mixture(start, end, round(share, 2), second, inside[0] + 1, inside[-1] + 1))
    return tuple(sorted(mixtures, key=lambda each: each.read_start))


def part_to_judge(good: range, mixtures: Sequence[Mixture]) -> range:
    """The good part, without the bases whose calls a mixture may have garbled."""
    for each in mixtures:
        if each.garbles_calls:
            before = range(good.start, min(good.stop, each.read_start))
            after = range(max(good.start, each.read_end + 1), good.stop)
            # Where one allele has ended, the other's last bases stand alone and out of step.
            good = after if len(after) > max(len(before), _LONGEST_PATCH) else before
    return good


class _Search:
    def __init__(self, peaks: Peaks, reference: Record) -> None:
        self._peaks, self._reference = peaks, reference

    @cached_property
    def _strands(self) -> list[Strand]:
        """Most traces never need them."""
        return [Strand(self._reference, is_reverse) for is_reverse in (False, True)]

    def found(self) -> Iterator[_Found]:
        is_free = np.ones(len(self._peaks), bool)
        for onset in self._peaks.onsets():
            if is_free[onset] and (found := self._from_onset(onset)):
                is_free[found.calls.start : max(found.calls.stop, onset + 1)] = False
                yield found
        if is_free.all() and (found := self._throughout()):
            is_free[found.calls] = False
            yield found
        yield from filter(None, map(self._at_site, self._peaks.lone_sites(is_free)))

    def _from_onset(self, onset: int) -> _Found | None:
        peaks, stretch = self._peaks, self._peaks.stretch_from(onset)
        head = stretch[:_EXAMINED]
        if len(stretch) < CLEAN_BEFORE or not peaks.are_sharp(head[:_LONGEST_PATCH]):
            return None
        diagonal = best_diagonal(peaks, range(onset - CLEAN_BEFORE, onset), self._strands)
        if not diagonal:
            return None
        is_of_two, has_reference = peaks.triple_share(head) <= _MOST_TRIPLES, self._fits(diagonal, head)
        if is_of_two and has_reference and (indel := find_indel(peaks, diagonal, stretch)):
            calls = range(min(indel.start, stretch[-1]), stretch.stop)
            return _Found(calls, diagonal, self._share(diagonal, head), spelled_indel(diagonal, indel))
        # Noise may set in suddenly too, but it neither keeps to two peaks nor spells the reference a second time.
        is_dense = peaks.is_double[head].mean() >= 0.5
        is_foreign = is_of_two and has_reference and peaks.is_tall[onset:].sum() >= _FADING_END
        least_alleles = 1 if is_of_two and not has_reference else 2
        if is_dense and (is_foreign or self._shifted_alleles(diagonal, head) >= least_alleles):
            return _Found(stretch, diagonal, peaks.weaker_share(head))
        return None

    def _throughout(self) -> _Found | None:
        """With no clean start, only two readings of the reference tell a mixture from a failed read."""
        peaks = self._peaks
        head = range(_PAST_THE_START, len(peaks))[:_EXAMINED]
        if peaks.is_double[head].mean() < 0.5 or peaks.triple_share(head) > _MOST_TRIPLES:
            return None
        if not (diagonal := best_diagonal(peaks, head, self._strands)):
            return None
        shift = shift_of(other_bases(peaks, diagonal, head), diagonal.strand, head.start + diagonal.shift)
        if shift is None or abs(shift) <= _LONGEST_SHADOW:
            return None
        return _Found(range(peaks.stretch_from(head.start).stop), diagonal, self._share(diagonal, head))

    def _at_site(self, site: int) -> _Found | None:
        peaks, calls = self._peaks, range(site, site + 1)
        # An indel that both alleles have may lie on one side.
        for flanks in ((_FLANK, _FLANK), (2 * _FLANK, 0), (0, 2 * _FLANK)):
            around = range(site - flanks[0], min(site + flanks[1] + 1, len(peaks)))
            diagonal = best_diagonal(peaks, around, self._strands)
            if diagonal and self._fits(diagonal, around) and (own := int(diagonal.bases(calls)[0])) != UNKNOWN:
                others = set(peaks.order[site, :2].tolist()) - {own}
                second = spelled_substitution(diagonal, site, *others) if len(others) == 1 else None
                return _Found(calls, diagonal, peaks.weaker_share(calls), second)
        return None

    def _fits(self, diagonal: Diagonal, calls: range) -> bool:
        is_known = diagonal.bases(calls) != UNKNOWN
        return bool(
            is_known.sum() >= _FLANK and np.mean(diagonal.bits(self._peaks, calls)[is_known] >= 0) >= _LEAST_FIT
        )

    def _shifted_alleles(self, diagonal: Diagonal, calls: range) -> int:
        """How many stretches of the reference the peaks spell beyond chance."""
        peaks, strand, calls = self._peaks, diagonal.strand, calls[len(calls) // 5 :]  # past any inserted bases
        hits = strand.hits(peaks.present[calls])
        rivals = (Diagonal(strand, index - calls.start) for index in np.argsort(hits)[-4:].tolist())
        return sum(bool(each.bits(peaks, calls).sum() >= least_bits(strand)) for each in rivals)

    def _share(self, diagonal: Diagonal, calls: range) -> float:
        """By allele and not by rank: near a half, the taller peak is now one allele's and now the other's."""
        own, others = diagonal.bases(calls), other_bases(self._peaks, diagonal, calls)
        differ = (own != others) & (own != UNKNOWN)
        if not differ.any():
            return self._peaks.weaker_share(calls)
        heights, rows = self._peaks.heights[calls], np.flatnonzero(differ)
        mine, theirs = heights[rows, own[rows]], heights[rows, others[rows]]
        share = float(np.median(mine / np.maximum(mine + theirs, 1)))
        return min(share, 1 - share)
