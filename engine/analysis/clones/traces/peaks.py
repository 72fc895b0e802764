"""The peaks under each call of a chromatogram. Indices count its calls from 0, and bases are 0 to 3 for ACGT."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.sequences.annotation import Trace

# As parts of the tallest peak of a call. A second peak that stands alone needs more than one of many.
SECOND_PEAK, _LONE_SECOND_PEAK = 0.14, 0.25
_TALL = 0.2  # of the read's usual signal
_SHARP = 0.5  # of the sharpness of the peaks nearby
_ABOVE_NOISE = 3
CLEAN_BEFORE, _ONSET_WINDOW, _LEAST_DOUBLES = 14, 24, 8
_NOISY_START, _NOISY_END, _NEARBY = 30, 15, 15


class Peaks:
    """`heights` and `present` have a row for each call and a column for each base."""

    def __init__(self, trace: Trace) -> None:
        signal = np.array([trace.channels[base] for base in "ACGT"], np.float32).T.clip(0)
        half = max(round(float(np.median(np.diff(trace.peaks))) / 2), 2)
        padded = np.pad(signal, ((2 * half, 2 * half), (0, 0)))
        centres = trace.peaks.clip(0, len(signal) - 1)[:, None] + 2 * half
        # Two alleles drift apart by a few samples. A maximum at the window's edge is a neighbour's flank.
        reach = max(2 * half // 3, 1)
        steps = padded[centres + np.arange(-reach, reach + 1)].argmax(1) - reach
        is_summit = abs(steps) < reach
        tops = centres + np.where(is_summit, steps, 0)

        def beside(step: int) -> NDArray[np.float32]:
            return padded[tops + step, np.arange(4)]

        heights = beside(0)
        # By the steeper side: the other may lean on a taller peak of the same base.
        self._sharpness = is_summit * (1 - np.minimum(beside(-half), beside(half)) / np.maximum(heights, 1))
        self._is_spike = beside(-1) + beside(1) < heights * (half > 3)
        self.heights = heights
        self.order = np.argsort(-heights, axis=1, kind="stable")
        self.ranked = np.take_along_axis(heights, self.order, 1)
        self.ratios = self.ranked[:, 1] / np.maximum(self.ranked[:, 0], 1)
        self.totals = heights.sum(1)
        self.is_tall = self.totals > _TALL * np.percentile(self.totals, 75)
        self.present = heights >= SECOND_PEAK * self.ranked[:, :1]
        self.is_double = (self.ratios >= SECOND_PEAK) & self.is_tall

    def __len__(self) -> int:
        return len(self.heights)

    def onsets(self) -> Iterator[int]:
        """The calls at which second peaks set in suddenly, with the signal still tall."""
        sums, at = np.append(0, self.is_double.cumsum()), np.arange(CLEAN_BEFORE, len(self) - _ONSET_WINDOW)
        is_step = (sums[at] - sums[at - CLEAN_BEFORE] <= 1) & (sums[at + _ONSET_WINDOW] - sums[at] >= _LEAST_DOUBLES)
        for onset in at[is_step & self.is_double[at]].tolist():
            before, after = slice(onset - CLEAN_BEFORE, onset), slice(onset, onset + _ONSET_WINDOW)
            level = np.median(self.ratios[after][self.is_double[after]])
            is_sudden = level >= _ABOVE_NOISE * np.percentile(self.ratios[before], 75)
            if is_sudden and np.median(self.totals[after]) >= 2 * _TALL * np.median(self.totals[before]):
                yield onset

    def stretch_from(self, onset: int) -> range:
        """As far as second peaks go on. Two sequences agree at a quarter of their bases, so there are pauses."""
        return range(onset, onset + int(np.where(self.is_double[onset:], 2, -1).cumsum().argmax()) + 1)

    def lone_sites(self, is_free: NDArray[np.bool_]) -> Iterator[int]:
        """The free calls that have two sharp peaks in quiet surroundings."""
        sites = np.flatnonzero((self.ratios >= _LONE_SECOND_PEAK) & self.is_tall & is_free)
        for site in sites[(sites >= _NOISY_START) & (sites < len(self) - _NOISY_END)].tolist():
            if self.ranked[site, 2] > self.ranked[site, 1] / _ABOVE_NOISE or not self._is_sharp(site, site):
                continue
            sides = np.arange(site - _NEARBY, site), np.arange(site + 1, site + _NEARBY + 1)
            if not all(self.is_tall[side].mean() > 0.8 for side in sides):
                continue
            nearby = np.concatenate(sides)
            nearby = nearby[is_free[nearby]]
            if len(nearby) < _NEARBY:
                continue
            # Two alleles share one base's signal, whereas an artefact comes on top of it.
            is_shared = self.totals[site] < 2 * np.median(self.totals[nearby])
            if is_shared and np.percentile(self.ratios[nearby], 75) < min(self.ratios[site] / 5, 0.08):
                yield site

    def are_sharp(self, calls: range) -> bool:
        """Whether most double peaks of these calls are as narrow as the peaks before them, unlike a dye blob."""
        doubles = [call for call in calls if self.is_double[call]]
        return sum(self._is_sharp(call, calls.start) for call in doubles) > 0.5 * len(doubles)

    def triple_share(self, calls: range) -> float:
        """The part of these calls that have a third peak."""
        first, second, third, _ = self.ranked[calls].T
        return float(np.mean((third >= SECOND_PEAK * first) & (third >= second / _ABOVE_NOISE)))

    def weaker_share(self, calls: range) -> float:
        """The part of the signal that is not the tallest peak's, where there are several."""
        first, second, third, fourth = self.ranked[calls][self.is_double[calls]].T
        rest = second + third - 2 * fourth  # the lowest channel is the baseline
        return min(float(np.median(rest / np.maximum(first - fourth + rest, 1))), 0.5)

    def _is_sharp(self, call: int, clean_until: int) -> bool:
        before = np.arange(max(clean_until - _NEARBY, 0), clean_until + 1)
        usual = max(float(np.percentile(self._sharpness[before, self.order[before, 0]], 75)), 0.4)
        two = self.order[call, :2]
        return bool(self._sharpness[call, two].min() >= _SHARP * usual and not self._is_spike[call, two].any())
