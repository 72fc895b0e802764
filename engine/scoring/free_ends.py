"""Which ends of the two sequences may hang over at no cost."""

from typing import NamedTuple


class FreeEnds(NamedTuple):
    a_start: bool = False
    a_end: bool = False
    b_start: bool = False
    b_end: bool = False
