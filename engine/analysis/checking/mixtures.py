"""A second sequence in a chromatogram."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.checking.placing import Placer
from engine.sequences.record import Record


class SecondAllele(NamedTuple):
    """As a `Difference` spells it."""

    position: int
    ref: str
    alt: str


class Mixture(NamedTuple):
    """`share` is the weaker sequence's part of the signal. `second` is None unless one change explains the mixture."""

    ref_start: int
    ref_end: int
    share: float
    second: SecondAllele | None
    read_start: int
    read_end: int


def find_mixtures(read: Record, good: range, placer: Placer) -> tuple[Mixture, ...]:
    return ()


def part_to_judge(good: range, mixtures: Sequence[Mixture]) -> range:
    """The good part, without the bases whose calls a mixture may have garbled."""
    return good
