"""Telling primers from reads."""

from collections.abc import Sequence
from statistics import median

from engine.sequences.record import Record

SHORTEST_OLIGO = 6
LONGEST_PRIMER = 100
_LONGEST_USUAL_PRIMER = 50


def are_primers(records: Sequence[Record]) -> bool:
    """Whether they are short and have no qualities. A few may be long, as with a tail for Gibson assembly."""
    if not records or any(each.quality or each.trace or len(each) > LONGEST_PRIMER for each in records):
        return False
    return median(map(len, records)) <= _LONGEST_USUAL_PRIMER
