"""What a change of parameters did to the alignment."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Alignment, Record
from engine.pairwise.alignment import Column
from engine.sequences.axis import Axis


class Revision(NamedTuple):
    """How an alignment departs from the `earlier` one of the same two sequences.

    `moved` says of each column whether a letter of it had another partner, or had one and has none, or the reverse.
    `dropped` counts the earlier pairs whose letters both lie outside the alignment now.
    """

    earlier: Alignment
    moved: NDArray[np.bool_]
    moved_columns: NDArray[np.int64]
    dropped: int

    @classmethod
    def of(cls, earlier: Alignment, alignment: Alignment) -> "Revision":
        """Compare by place in the records, so that neither the strand nor a rotation confuses the letters."""
        old_a, old_b = _letters(earlier)
        was_pair = earlier.kinds < Column.A_ONLY
        old_a, old_b = old_a[was_pair], old_b[was_pair]
        partner_of_a, partner_of_b = np.zeros(len(earlier.a) + 1, np.int64), np.zeros(len(earlier.b) + 1, np.int64)
        partner_of_a[old_a], partner_of_b[old_b] = old_b, old_a

        a, b = _letters(alignment)
        is_new_pair = (partner_of_a[a] != b) | (earlier.strand != alignment.strand)
        lost_partner = np.where(np.diff(alignment.cells[0]) > 0, partner_of_a[a], partner_of_b[b]) > 0
        moved = np.where(alignment.kinds < Column.A_ONLY, is_new_pair, lost_partner)
        is_kept = _are_aligned(alignment.a, alignment.cells[0])[old_a]
        is_kept |= _are_aligned(alignment.b, alignment.cells[1])[old_b]
        return cls(earlier, moved, np.flatnonzero(moved), int(np.count_nonzero(~is_kept)))


def is_same_pair(one: Alignment, other: Alignment) -> bool:
    """Whether two alignments are of the same letters, from the same places of their records."""

    def same(first: Record, second: Record) -> bool:
        return (first.id, first.span, first.letters) == (second.id, second.span, second.letters)

    return same(one.a.record, other.a.record) and same(one.b.record, other.b.record)


def _numbers(axis: Axis) -> NDArray[np.int64]:
    """For each index of the axis, its letter's number in the record, counted from 1. Index 0 has no letter."""
    return np.append(0, axis.along(np.arange(1, len(axis) + 1)))


def _letters(alignment: Alignment) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each column, the number of the last letter of A up to it, and that of B."""
    rows, columns = alignment.cells
    return _numbers(alignment.a)[rows[1:]], _numbers(alignment.b)[columns[1:]]


def _are_aligned(axis: Axis, indices: NDArray[np.int64]) -> NDArray[np.bool_]:
    """For each letter's number, whether the alignment's row holds it."""
    inside = np.zeros(len(axis) + 1, bool)
    inside[_numbers(axis)[indices[0] + 1 : indices[-1] + 1]] = True
    return inside
