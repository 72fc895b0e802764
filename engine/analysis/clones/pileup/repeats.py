"""Tandem arrays, each as one site: errors scatter a gap along it, so a read's length is counted between its flanks."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from engine.analysis.clones.evidence import intervals_of
from engine.seeds.kmers import NO_BASE, Bases, Integers

# Losing a longer unit is a structural variant, which is found as such.
_LONGEST_UNIT = 60
# So many bases in a row hardly ever recur one unit further on by chance.
_SEED = 10
# A read must go on so far on both sides for the array's ends to be fixed in it.
FLANK = 6
# An array is followed so far over the origin.
_OVER_THE_ORIGIN = 500


class TandemArray(NamedTuple):
    """Its indices, with its flanks; and for each strand how many of the reads that span it are longer by how much."""

    start: int
    stop: int
    unit: int
    growths: tuple[Counter[int], Counter[int]]


class TandemArrays:
    """The arrays of a reference. Homopolymers are left out, as their gaps are all counted at their first base."""

    def __init__(self, bases: Bases) -> None:
        self._length = len(bases)
        units = _units(np.append(bases, bases[: min(_OVER_THE_ORIGIN, len(bases) // 2)]))
        self.found = [
            TandemArray(first - 1, last, int(units[first - 1 : last].min()), (Counter(), Counter()))
            for first, last in intervals_of(units > 0)
            if first + FLANK <= len(bases)
        ]
        self._starts, self._stops = np.array([each[:2] for each in self.found], np.int64).reshape(-1, 2).T

    def add(self, strand: int, low: int, high: int, places: Integers, growths: Integers) -> None:
        """Counts a read that lies from `low` to `high`, whose gaps begin at the ascending `places`."""
        totals = np.append(0, growths.cumsum())
        for origin in range(0, high, self._length):
            starts, stops = self._starts + origin, self._stops + origin
            spanned = np.flatnonzero((starts >= low) & (stops - FLANK <= high))
            grown = totals[places.searchsorted(stops[spanned])] - totals[places.searchsorted(starts[spanned])]
            for index, growth in zip(spanned.tolist(), grown.tolist(), strict=True):
                self.found[index].growths[strand][growth] += 1


def _units(bases: Bases) -> Integers:
    """Gives each base the shortest unit of an array that it lies in or flanks, or 0."""
    units = np.zeros(len(bases), np.int8)
    for unit in range(min(_LONGEST_UNIT, len(bases) - _SEED), 1, -1):
        is_seed = (bases[unit:] == bases[:-unit]) & (bases[unit:] != NO_BASE)
        for _ in range(_SEED - 1):
            is_seed = is_seed[1:] & is_seed[:-1]
        for first, last in intervals_of(is_seed):
            start, stop = first - 1, last + _SEED - 1 + unit
            if (bases[start:stop] != bases[start]).any():
                units[max(start - FLANK, 0) : stop + FLANK] = unit
    return units.astype(np.int64)
