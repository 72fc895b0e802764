"""The peaks under each call of a chromatogram. Indices count its calls from 0, and bases are 0 to 3 for ACGT."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.sequences.annotation import Trace

Heights = NDArray[np.float32]

# The calls on each side that show the noise and the usual peak. A mixed codon is too few of them to matter.
NEARBY = 15
# The first calls of any read are noisy.
NOISY_START = 30
# A peak under this part of a call's tallest is not told from the baseline, however quiet the trace.
_SECOND_PEAK = 0.14
# Noise seldom reaches this many times its usual height.
_ABOVE_NOISE = 3
# The dyes bleed into each other by about this part of a peak, so a lower noise nearby is luck.
_LEAST_NOISE = 0.04
# An upper quartile of more than this many times the median is not of noise, but of mixed calls yet to be found.
_WIDEST_NOISE = 5
# Under this part of its usual signal, a read has ended.
_ENDED = 0.2
# A read whose signal falls under this part of what it was just before is fading.
_FADING = 0.5
# An instrument evens out the tallest peaks, so those of a mixture may grow by a little less than this.
_RAISED = 1.04
# Peaks that fall away by less than this part of their height have run together, and are no measure for others.
_RESOLVED = 0.5
# A shoulder or a dye blob stands out from its flanks less than this well, beside the trace's own peaks.
_ON_THE_BEAT = 0.55
# A bubble in the capillary lifts all channels, and disturbs this many calls to each side.
_REACH_OF_A_BUBBLE = 2
# Fewer mixed calls in a row than this can be told from the noise one by one.
_SHORTEST_STRETCH = 10
# The calls on each side of an onset whose heights are compared. Single peaks vary too much for fewer.
_COMPARED = 60


class Stretch(NamedTuple):
    """Calls with second peaks well above the noise before them. `density` is the share of the first that have one."""

    calls: range
    density: float


class Peaks:
    """`heights` and `present` have a row for each call and a column for each base."""

    def __init__(self, trace: Trace) -> None:
        self.heights, falls = _heights_and_falls(trace)
        self.order = np.argsort(-self.heights, axis=1, kind="stable")
        calls = np.arange(len(self))[:, None]
        self.ranked = self.heights[calls, self.order]
        self.ratios = self.ranked[:, 1] / np.maximum(self.ranked[:, 0], 1)
        self.totals = self.ranked @ np.ones(4, np.float32)
        self.is_tall = self.totals > _ENDED * _quantile(self.totals, 0.75)
        self.present = self.heights >= _SECOND_PEAK * self.ranked[:, :1]
        self.is_double = (self.ratios >= _SECOND_PEAK) & self.is_tall
        first, second = falls[calls, self.order[:, :2]].T
        self._falls = np.minimum(first, second).clip(0)
        self.is_on_beat = self._falls >= _ON_THE_BEAT * np.maximum(_usual(first), _RESOLVED)

    def __len__(self) -> int:
        return len(self.heights)

    def second_peak_weights(self, is_mixed: NDArray[np.bool_]) -> Heights:
        """Measures each call's second peak in multiples of the noise on its noisier side. Mixed calls are no noise.

        A peak counts as far as it falls away to its sides. Two alleles share one base's signal, whereas an artefact
        comes on top of a full peak, so it counts again for as much as the first peak is short.
        """
        first, second = self.ranked[:, 0], self.ranked[:, 1]
        usual = np.maximum(_usual(first), 1)
        others = np.pad(second * ~is_mixed, NEARBY)
        sides = np.minimum(_running(others, NEARBY, 0.75), _WIDEST_NOISE * _running(others, NEARBY, 0.5))
        # What a call's lesser peaks have beyond the signal of a whole base belongs to no allele.
        surplus = _running(np.pad(self.totals - first - usual, _REACH_OF_A_BUBBLE), 2 * _REACH_OF_A_BUBBLE + 1, 1)
        noise = np.maximum(
            np.maximum(sides[: len(self)], sides[NEARBY + 1 :]), np.maximum(surplus, _LEAST_NOISE * usual)
        )
        weights: Heights = self._falls * (second + (usual - first).clip(0, second)) / noise
        return weights * self.is_tall

    def stretches(self) -> Iterator[Stretch]:
        """Finds where second peaks set in well above the noise and on the beat, and how far they go on."""
        # Both are for the calls from NEARBY on. Two sequences agree at some bases, so a third of the calls will do.
        levels = _running(np.where(self.is_tall & self.is_on_beat, self.ratios, 0), 2 * NEARBY, 2 / 3)[NEARBY:]
        # The last few calls may be quiet by chance, as in a homopolymer, so those further back have a say too.
        earlier = _running(np.pad(self.ratios[NOISY_START:], (NOISY_START + 2 * NEARBY, 0)), 3 * NEARBY, 0.5)
        noises = np.maximum(_running(self.ratios, NEARBY, 0.75), earlier)[: len(levels)]
        last = 0
        for step in np.flatnonzero(levels >= np.maximum(_ABOVE_NOISE * noises, _SECOND_PEAK)).tolist():
            is_above = self.is_double & (self.ratios >= np.sqrt(levels[step] * noises[step]))
            # A call with a second peak outweighs two without, for the same reason.
            sums = np.append(0, np.where(is_above, 2, -1).cumsum())
            start = step + NEARBY + int(sums[step + NEARBY :][: 2 * NEARBY].argmin())
            if start > last:
                last, stop = start, start + int(sums[start:].argmax())
                if stop - start >= _SHORTEST_STRETCH:
                    yield Stretch(range(start, stop), float(is_above[start:stop][:_COMPARED].mean()))

    def stretch_from(self, start: int) -> range:
        """Returns the calls from this one on for as long as second peaks go on, with pauses."""
        return range(start, start + int(np.where(self.is_double[start:], 2, -1).cumsum().argmax()) + 1)

    def fades(self, calls: range) -> bool:
        """Tells whether the signal of these calls is well under that of the calls before them."""
        return _growth(self.totals, calls) < _FADING

    def are_raised(self, bases: NDArray[np.uint8], calls: range) -> bool:
        """Tells whether the peaks of these bases, one for each call of the trace, are raised from these calls on."""
        return _growth(self.heights[np.arange(len(self)), bases % 4], calls) >= _RAISED

    def triple_share(self, calls: range) -> float:
        """Returns the part of these calls that have a third peak."""
        first, second, third, _ = self.ranked[calls].T
        return float(np.mean((third >= _SECOND_PEAK * first) & (third >= second / _ABOVE_NOISE)))

    def weaker_share(self, calls: range) -> float:
        """Returns the part of the signal that is not the tallest peak's, where there are several."""
        is_double = self.is_double[calls]
        first, second, third, fourth = self.ranked[calls][is_double if is_double.any() else ~is_double].T
        rest = second + third - 2 * fourth  # the lowest channel is the baseline
        return min(float(np.median(rest / np.maximum(first - fourth + rest, 1))), 0.5)


def _heights_and_falls(trace: Trace) -> tuple[Heights, Heights]:
    """Measures each channel's peak at each call, and the part of its height by which it falls away to the sides.

    A peak on the beat falls on both sides, a neighbour's shoulder on one, and a dye blob on neither.
    """
    half = max(round(_quantile(np.diff(trace.peaks), 0.5) / 2), 2)
    length, margin = len(trace.channels["A"]), 2 * half
    padded = np.zeros((4, length + 2 * margin), np.float32)
    padded[:, margin:-margin] = [trace.channels[base] for base in "ACGT"]
    signal = np.maximum(padded, 0).ravel()
    centres = trace.peaks.clip(0, length - 1)[:, None] + margin + padded.shape[1] * np.arange(4)
    # Two alleles drift apart by a few samples. A maximum at the window's edge is a neighbour's flank.
    reach = max(2 * half // 3, 1)
    steps = sliding_window_view(signal, 2 * reach + 1)[centres - reach].argmax(2) - reach
    is_summit = abs(steps) < reach
    tops = centres + steps * is_summit
    heights = signal[tops]
    left, right = (np.minimum(signal[tops + side * (half // 2 + 1)], signal[tops + side * half]) for side in (-1, 1))
    is_spike = signal[tops - 1] + signal[tops + 1] < heights * (half > 3)
    return heights, (is_summit & ~is_spike) * (1 - (left + right) / np.maximum(2 * heights, 1))


def _quantile(values: NDArray[np.number], share: float) -> float:
    """Returns the value that this share of the values lie under. It is many times faster than numpy's."""
    return float(np.sort(values)[round(share * (len(values) - 1))])


def _running(values: NDArray[np.floating], width: int, share: float) -> Heights:
    """Returns that quantile of each window of values, by the window's first index."""
    quantiles: Heights = np.sort(sliding_window_view(values, width))[:, round(share * (width - 1))].astype(np.float32)
    return quantiles


def _usual(values: Heights) -> Heights:
    """Returns the median of the values near each call."""
    return _running(np.pad(values, NEARBY, mode="reflect"), 2 * NEARBY + 1, 0.5)


def _growth(values: Heights, calls: range) -> float:
    """Returns the mean value of the first of these calls, as a multiple of the mean before them."""
    before = values[max(calls.start - _COMPARED, 0) : calls.start]
    return float(values[calls[:_COMPARED]].mean() / max(before.mean(), 1))
