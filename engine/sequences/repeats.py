"""Simple repeats: microsatellites, poly-A tails and runs of one residue."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.sequences.letters import SequenceType

# For each type: the longest unit, and the fewest letters of a repeat.
_LIMITS = {"dna": (6, 12), "protein": (3, 8)}
_FEWEST_UNITS = 4


class SimpleRepeats(NamedTuple):
    """`name` is of the longest one, such as "a simple repeat, (CA)n", and empty if there is none."""

    mask: NDArray[np.bool_]
    name: str


def simple_repeats(letters: str, type: SequenceType) -> SimpleRepeats:
    codes = np.frombuffer(letters.encode("ascii", "replace"), np.uint8)
    edges, longest, unit = np.zeros(len(codes) + 1, np.int32), 0, ""
    longest_unit, shortest = _LIMITS.get(type, (0, 0))
    for period in range(1, min(longest_unit + 1, len(codes))):
        goes_on = (codes[period:] == codes[:-period]) & (codes[period:] != ord("N" if type == "dna" else "X"))
        starts, stops = np.flatnonzero(np.diff(goes_on, prepend=False, append=False)).reshape(-1, 2).T
        lengths = stops + period - starts
        is_long = lengths >= max(shortest, _FEWEST_UNITS * period)
        np.add.at(edges, starts[is_long], 1)
        np.add.at(edges, stops[is_long] + period, -1)
        if is_long.any() and (length := int(lengths[is_long].max())) > longest + period:
            first = int(starts[lengths.argmax()])
            longest, unit = length, letters[first : first + period]
    return SimpleRepeats(edges.cumsum()[:-1] > 0, _name(unit, type))


def _name(unit: str, type: SequenceType) -> str:
    if type == "dna" and unit in ("A", "T", "U"):
        return "a poly-A tract"
    return f"a simple repeat, ({unit})n" if unit else ""
