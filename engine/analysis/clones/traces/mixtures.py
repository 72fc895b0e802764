"""A second sequence in a chromatogram. docs/clones.md has the method."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.traces.diagonals import UNKNOWN, Diagonal, Strand, best_diagonal
from engine.analysis.clones.traces.peaks import NEARBY, Peaks, Stretch
from engine.analysis.clones.traces.second_allele import (
    SecondAllele,
    find_indel,
    other_bases,
    shift_of,
    spelled_indel,
    spelled_substitution,
)
from engine.sequences.record import Record

__all__ = ["Mixture", "SecondAllele", "SecondPeaks", "find_second_peaks", "mixtures_against", "part_to_judge"]

# A shorter trace is all noisy start and end.
_LEAST_CALLS = 60
# Twice this many calls place a site in a plasmid beyond chance.
_FLANK = 12
# Further on, a base caller that is confused by two sequences may have dropped or added a call.
_EXAMINED = 100
# Two sequences give no third peak, but noise does at a few calls.
_MOST_TRIPLES = 0.12
# A weak allele's peak is lost at a few calls.
_LEAST_FIT = 0.85
# Here a read's own noisy start is well over.
_PAST_THE_START = 40
# In a read's last calls, second peaks are no sign of a second sequence.
_FADING_END = 80
# A primer that lacks a base or two echoes the whole read.
_LONGEST_SHADOW = 2
# From this share on, the weaker allele's peak is at times the taller.
_GARBLING_SHARE = 0.25
# An aligner gets over fewer garbled calls than this.
_LONGEST_PATCH = 40
# The weight that a shifted copy of the reference needs: chance gives it once in 10,000 traces, with all shifts tried.
_ECHO_WEIGHT = 65
# Unless they spell an indel, second peaks must stand at this share of a stretch's calls. Two sequences differ at 0.75.
_DENSE = 0.5
# In multiples of the noise, the second peak that leaves a site open.
_OPEN_WEIGHT = 4
# In multiples of the noise, the second peak that makes a site mixed.
_MIXED_WEIGHT = 6
# Even quiet traces of one sequence have a stray peak now and then, of up to this part of the call's tallest.
_TALLEST_STRAY = 0.25
# A mixed site bears out the open ones this close to it, as the bases of a codon are changed together.
_WITHIN_A_CODON = 2
# The first calls of any read are noisy.
_NOISY_START = 30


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


class SecondPeaks(NamedTuple):
    """A trace's mixtures, and the positions in the read whose second peak is above the noise, mixed or not."""

    mixtures: tuple[Mixture, ...] = ()
    open_calls: tuple[int, ...] = ()


class _Found(NamedTuple):
    calls: range
    diagonal: Diagonal
    share: float
    second: SecondAllele | None = None


def find_second_peaks(read: Record, reference: Record) -> SecondPeaks:
    """Searches the whole trace, since a mixture lowers the qualities and so is just what trimming cuts off.

    All of the trace is evidence, but only a region's own mixtures are reported.
    """
    if not (read.trace and reference.letters) or len(read.trace.peaks) < _LEAST_CALLS:
        return SecondPeaks()
    peaks, mixtures = Peaks(read.trace), []
    search, is_free = _Search(peaks, reference), np.ones(len(peaks), bool)
    stretches = list(search.stretches(is_free))
    weights = peaks.second_peak_weights(is_free)
    for calls, diagonal, share, second in (*stretches, *search.sites(weights)):
        if inside := [call for call in calls if 1 <= read.index(call + 1) <= len(read)]:
            first, last = diagonal.position(inside[0]), diagonal.position(inside[-1])
            start, end = (last, first) if diagonal.strand.is_reverse else (first, last)
            mixtures.append(Mixture(start, end, round(share, 2), second, inside[0] + 1, inside[-1] + 1))
    mixtures.sort(key=lambda each: each.read_start)
    return SecondPeaks(tuple(mixtures), tuple((np.flatnonzero(weights >= _OPEN_WEIGHT) + 1).tolist()))


def mixtures_against(read: Record, reference: Record) -> tuple[Mixture, ...]:
    """Finds the mixtures of a trace, in the read's order."""
    return find_second_peaks(read, reference).mixtures


def part_to_judge(good: range, mixtures: Sequence[Mixture]) -> range:
    """Returns the good part, without the bases whose calls a mixture may have garbled."""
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

    def stretches(self, is_free: NDArray[np.bool_]) -> Iterator[_Found]:
        """Finds the mixed stretches, and takes their calls out of `is_free`."""
        for stretch in self._peaks.stretches():
            if is_free[stretch.calls.start] and (found := self._in_stretch(stretch)):
                is_free[found.calls.start : found.calls.stop] = False
                yield found
        if is_free.all() and (found := self._throughout()):
            is_free[found.calls] = False
            yield found

    def sites(self, weights: NDArray[np.float32]) -> Iterator[_Found]:
        """Finds the calls that are mixed by themselves, from the weights of their second peaks."""
        peaks = self._peaks
        is_open = (weights >= _OPEN_WEIGHT) & peaks.is_on_beat
        is_open[:_NOISY_START] = is_open[-NEARBY:] = False
        is_mixed = is_open & (weights >= _MIXED_WEIGHT) & (peaks.ratios >= _TALLEST_STRAY)
        is_borne_out = np.convolve(is_mixed, np.ones(2 * _WITHIN_A_CODON + 1), "same") > 0
        return filter(None, map(self._at_site, np.flatnonzero(is_open & is_borne_out).tolist()))

    def _in_stretch(self, stretch: Stretch) -> _Found | None:
        peaks, calls = self._peaks, stretch.calls
        head = calls[:_EXAMINED]
        diagonal = best_diagonal(peaks, range(calls.start - NEARBY, calls.start), self._strands)
        if not diagonal or np.count_nonzero(diagonal.bases(head) != UNKNOWN) < _FLANK:
            return None
        is_of_two = peaks.triple_share(head) <= _MOST_TRIPLES and self._fits(diagonal, head)
        if is_of_two and (indel := find_indel(peaks, diagonal, calls)):
            calls = range(min(indel.start, calls[-1]), calls.stop)
            return _Found(calls, diagonal, self._share(diagonal, head), spelled_indel(diagonal, indel))
        if stretch.density < _DENSE or peaks.fades(calls):
            return None
        # Noise may set in suddenly too, but it neither takes from the first peaks nor spells the reference again.
        is_shared = peaks.is_shared(calls) and peaks.is_tall[calls.start :].sum() >= _FADING_END
        if is_shared or diagonal.echo(peaks, head) >= _ECHO_WEIGHT:
            return _Found(calls, diagonal, peaks.weaker_share(head))
        return None

    def _throughout(self) -> _Found | None:
        """Finds a mixture with no clean start. Only two readings of the reference tell it from a failed read."""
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
            if diagonal and self._fits(diagonal, around) and diagonal.strand.holds(site + diagonal.shift):
                others = set(peaks.order[site, :2].tolist()) - {int(diagonal.bases(calls)[0])}
                second = spelled_substitution(diagonal, site, *others) if len(others) == 1 else None
                return _Found(calls, diagonal, peaks.weaker_share(calls), second)
        return None

    def _fits(self, diagonal: Diagonal, calls: range) -> bool:
        is_known = diagonal.bases(calls) != UNKNOWN
        return bool(
            is_known.sum() >= _FLANK and np.mean(diagonal.bits(self._peaks, calls)[is_known] >= 0) >= _LEAST_FIT
        )

    def _share(self, diagonal: Diagonal, calls: range) -> float:
        """Measures the share by allele. Near a half, the taller peak is now one allele's and now the other's."""
        own, others = diagonal.bases(calls), other_bases(self._peaks, diagonal, calls)
        differ = (own != others) & (own != UNKNOWN)
        if not differ.any():
            return self._peaks.weaker_share(calls)
        heights, rows = self._peaks.heights[calls], np.flatnonzero(differ)
        mine, theirs = heights[rows, own[rows]], heights[rows, others[rows]]
        share = float(np.median(mine / np.maximum(mine + theirs, 1)))
        return min(share, 1 - share)
