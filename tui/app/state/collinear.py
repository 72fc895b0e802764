"""A glance that spares most small pairs the split alignment, whose import alone would slow the launch."""

from engine import Record
from engine.sequences.axis import Axis
from engine.sequences.letters import reverse_complement
from engine.sequences.quality import good_indices

# An event of 50 bases covers four whole tiles, or shifts all later ones further than the search reaches.
_SHORTEST_EVENT, _TILE, _MISSES, _REACH = 50, 10, 4, 20


def is_plainly_collinear(a: Record, b: Record) -> bool:
    """Whether A follows B, on one strand, too closely to hold a structural variant. False only means: look."""
    if a.letters == b.letters:
        return True
    if len(a) - len(b) >= _SHORTEST_EVENT or (a.circular and len(b) - len(a) >= _SHORTEST_EVENT):
        return False
    good, twice_round = good_indices(Axis(a)), b.letters * 2
    letters = a.letters[good.start : good.stop]
    return _follows(letters, twice_round) or _follows(reverse_complement(letters), twice_round)


def _follows(a: str, b: str) -> bool:
    shift, misses = None, 0
    for i in range(0, len(a) - _TILE + 1, _TILE):
        tile = a[i : i + _TILE]
        if shift is None:
            j = b.find(tile)
        elif b.startswith(tile, i + shift):
            j = i + shift
        else:
            j = b.find(tile, max(i + shift - _REACH, 0), i + shift + _REACH + _TILE)
        if j >= 0:
            shift, misses = j - i, 0
        elif (misses := misses + 1) == _MISSES:
            return False
    return True
