"""A second sequence in a chromatogram.

Each second peak is weighed against the trace's own noise nearby. An indel in the last 25 calls is missed, and so is a
foreign sequence that is mixed in from the first base.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.traces.diagonals import UNKNOWN, Diagonal, Strand, best_diagonal
from engine.analysis.clones.traces.peaks import NEARBY, NOISY_START, Heights, Peaks, Stretch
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
# A read fades over so many of its last calls, and second peaks there are by themselves no sign of a second sequence.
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
_OPEN_WEIGHT = 3.5
# In multiples of the noise, the second peak that makes a site mixed.
_MIXED_WEIGHT = 5.5
# Even quiet traces of one sequence have a stray peak now and then, of up to this part of the call's tallest.
_TALLEST_STRAY = 0.25
# The bases of a codon are changed together, so mixed sites this close to a call bear out its second peak.
_WITHIN_A_CODON = 2
# Each adds this part to its weight. One is then about enough to make an open site mixed.
_BORNE_OUT = 0.6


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
    is_second_stronger: bool = False

    @property
    def second_share(self) -> float:
        """The second allele's part of the signal. It is the greater where a mutant carries a little of its parent."""
        return round(1 - self.share, 2) if self.is_second_stronger else self.share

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
    share: float  # of the sequence that is not the reference, where that is known, and else of the weaker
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
    is_site, weights = _mixed_sites(peaks, is_free)
    sites = filter(None, map(search.at_site, np.flatnonzero(is_site).tolist()))
    for calls, diagonal, share, second in (*stretches, *sites):
        if inside := [call for call in calls if 1 <= read.index(call + 1) <= len(read)]:
            first, last = diagonal.position(inside[0]), diagonal.position(inside[-1])
            start, end = (last, first) if diagonal.strand.is_reverse else (first, last)
            weaker, is_stronger = round(min(share, 1 - share), 2), second is not None and share > 0.5
            mixtures.append(Mixture(start, end, weaker, second, inside[0] + 1, inside[-1] + 1, is_stronger))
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


def _mixed_sites(peaks: Peaks, is_free: NDArray[np.bool_]) -> tuple[NDArray[np.bool_], Heights]:
    """Finds the free calls that are mixed by themselves, and weighs the second peak of every free call."""
    may_be_mixed = peaks.is_on_beat.copy()
    may_be_mixed[:NOISY_START] = may_be_mixed[-NEARBY:] = False
    is_no_stray = may_be_mixed & (peaks.ratios >= _TALLEST_STRAY)
    is_mixed, is_no_noise = np.zeros(len(peaks), bool), ~is_free
    # Sites that lie close together pass for each other's noise. So each one that is found may reveal more, and the
    # open calls around it are no longer taken for noise.
    while True:
        weights = peaks.second_peak_weights(is_no_noise) * is_free
        is_mixed |= is_no_stray & (weights >= _MIXED_WEIGHT)
        is_new = is_no_stray & ~is_no_noise & (weights >= _OPEN_WEIGHT) & (_count_within(is_mixed, NEARBY) > 0)
        if not is_new.any():
            break
        is_no_noise |= is_new
    near = _count_within(is_mixed, _WITHIN_A_CODON)
    return may_be_mixed & (near > 0) & (weights * (1 + _BORNE_OUT * near) >= _MIXED_WEIGHT), weights


def _count_within(is_site: NDArray[np.bool_], reach: int) -> NDArray[np.floating]:
    """Counts the sites that lie within so many calls of each call."""
    return np.convolve(is_site, np.ones(2 * reach + 1), "same")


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

    def _in_stretch(self, stretch: Stretch) -> _Found | None:
        peaks, calls = self._peaks, stretch.calls
        head = calls[:_EXAMINED]
        diagonal = best_diagonal(peaks, range(calls.start - NEARBY, calls.start), self._strands)
        if not diagonal or not diagonal.strand.holds(calls.start + _FLANK + diagonal.shift):
            return None
        is_of_two = peaks.triple_share(head) <= _MOST_TRIPLES and self._fits(diagonal, head)
        if is_of_two and (indel := find_indel(peaks, diagonal, calls)):
            calls = range(min(indel.start, calls[-1]), calls.stop)
            return _Found(calls, diagonal, self._share(diagonal, head), spelled_indel(diagonal, indel))
        if stretch.density < _DENSE or peaks.fades(calls):
            return None
        # Noise may set in suddenly too, but it comes on top of the reference's peaks, and does not spell it again.
        is_raised = peaks.are_raised(diagonal.bases(range(len(peaks))), calls)
        may_be_noise = is_raised or peaks.is_tall[calls.start :].sum() < _FADING_END
        if not may_be_noise or diagonal.echo(peaks, head) >= _ECHO_WEIGHT:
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

    def at_site(self, site: int) -> _Found | None:
        peaks, calls = self._peaks, range(site, site + 1)
        # An indel that both alleles have may lie on one side.
        for flanks in ((_FLANK, _FLANK), (2 * _FLANK, 0), (0, 2 * _FLANK)):
            around = range(site - flanks[0], min(site + flanks[1] + 1, len(peaks)))
            diagonal = best_diagonal(peaks, around, self._strands)
            if diagonal and self._fits(diagonal, around) and diagonal.strand.holds(site + diagonal.shift):
                own, share = int(diagonal.bases(calls)[0]), peaks.weaker_share(calls)
                others = set(peaks.order[site, :2].tolist()) - {own}
                second = spelled_substitution(diagonal, site, *others) if len(others) == 1 else None
                return _Found(calls, diagonal, 1 - share if peaks.order[site, 1] == own else share, second)
        return None

    def _fits(self, diagonal: Diagonal, calls: range) -> bool:
        is_known = diagonal.bases(calls) != UNKNOWN
        return bool(
            is_known.sum() >= _FLANK and np.mean(diagonal.bits(self._peaks, calls)[is_known] >= 0) >= _LEAST_FIT
        )

    def _share(self, diagonal: Diagonal, calls: range) -> float:
        """Measures the second allele's share. Near a half, the taller peak is now one allele's and now the other's."""
        own, others = diagonal.bases(calls), other_bases(self._peaks, diagonal, calls)
        differ = (own != others) & (own != UNKNOWN)
        if not differ.any():
            return self._peaks.weaker_share(calls)
        heights, rows = self._peaks.heights[calls], np.flatnonzero(differ)
        mine, theirs = heights[rows, own[rows]], heights[rows, others[rows]]
        return 1 - float(np.median(mine / np.maximum(mine + theirs, 1)))
