"""Base qualities, and the part of a read that can be trusted."""

import numpy as np
from numpy.typing import NDArray

from engine.sequences.axis import Axis
from engine.sequences.record import Record

ERROR_CUTOFF = 0.01

# What a base of each quality adds in Mott's method. Whole numbers keep quality 20 at exactly 0.
_GAINS = np.round(1e9 * (ERROR_CUTOFF - 10 ** (-np.arange(256) / 10))).astype(np.int64)


def phred_scores(quality: str) -> NDArray[np.uint8]:
    return np.frombuffer(quality.encode("ascii"), np.uint8) - np.uint8(33)


def good_part(record: Record) -> range:
    """The positions that are left when a read's poor ends are trimmed. There may be none.

    By Mott's method: the region with the greatest sum of 0.01 less each base's chance of error. Without qualities,
    from the first to the last base that is not N.
    """
    if record.quality is None:
        start, stop = len(record) - len(record.letters.lstrip("N")), len(record.letters.rstrip("N"))
    else:
        sums = np.append(0, _GAINS[phred_scores(record.quality)].cumsum())
        lowest = np.minimum.accumulate(sums)
        gains = sums - lowest
        # Of equally good regions, the longest. `lowest` never rises, so a search finds where each began.
        stops = np.flatnonzero(gains == gains.max())
        starts = np.searchsorted(-lowest, -lowest[stops])
        longest = (stops - starts).argmax()
        start, stop = int(starts[longest]), int(stops[longest])
    first = Axis(record).position(start + 1)
    return range(first, first + max(stop - start, 0))


def good_indices(axis: Axis) -> range:
    """The good part as indices from 0 into the axis's letters. Its positions may cross a circular record's origin."""
    if not (good := good_part(axis.record)):
        return range(0)
    first = axis.index(good[0])
    return range(first - len(good), first) if axis.reverse else range(first - 1, first - 1 + len(good))
