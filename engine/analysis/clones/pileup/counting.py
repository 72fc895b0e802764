"""Counting what many reads show at each base of one reference. Indices are of its forward strand, from 0."""

from collections import Counter
from functools import cached_property

import numpy as np

from engine.analysis.clones.pileup.repeats import TandemArrays
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Strand
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.seeds.kmers import NO_BASE, Bases, Integers, other_strand
from engine.variants.variant import Variant

_BASES = "ACGTN"
# Indels of up to this many bases are nearly all errors, and so many that they are counted in arrays.
_SHORT = 2
# The columns of `Pileup.counts`: four bases, the short deletions, and the insertions of one base and of two.
DELETED, _INSERTED = 4, 4 + _SHORT
_NEW = [*"ACGT", *[""] * _SHORT, *"ACGT", *(first + second for first in "ACGT" for second in "ACGT")]
_SIZES = [1] * 4 + [1, 2] + [0] * 20


def short_allele(start: int, column: int) -> Variant:
    """What a column of `Pileup.counts` counts."""
    return Variant(start, _SIZES[column], _NEW[column])


def repeats_of(bases: Integers) -> tuple[Integers, Integers]:
    """The columns of `Pileup.counts` for each base inserted once, and twice."""
    return _INSERTED + bases, _INSERTED + 4 + 5 * bases


class Pileup:
    """Each count is kept for the forward and for the reverse reads. Indels are left-aligned."""

    def __init__(self, forward: Strand) -> None:
        self.forward = forward
        self.depths = np.zeros((2, len(forward)), np.int32)
        self.counts = np.zeros((2, len(forward), len(_NEW)), np.int32)
        self.longer: tuple[Counter[Variant], Counter[Variant]] = Counter(), Counter()
        self.arrays = TandemArrays(forward.bases)

    def add(self, piece: Piece, read: Bases) -> None:
        strand, length = int(piece.strand.reverse), len(self.forward)
        low, high = piece.strand.forward_span(piece.j, piece.end_j)
        steps, own = piece.steps, read[piece.i : piece.end_i]
        if strand:
            steps, own = steps[::-1], other_strand(own)
        for first in range(0, high, length):
            self.depths[strand, max(low - first, 0) : high - first] += 1

        in_reference = np.flatnonzero(steps[steps != UP] == DIAGONAL)
        shown = own[steps[steps != LEFT] == DIAGONAL]
        unlike = np.flatnonzero(shown != self.forward.between(low, high)[in_reference])
        places, bases = (low + in_reference[unlike]) % length, shown[unlike]
        is_called = bases != NO_BASE
        np.add.at(self.counts[strand], (places[is_called], bases[is_called]), 1)
        np.add.at(self.depths[strand], places[~is_called], -1)

        runs = np.flatnonzero(np.append(True, steps[1:] != steps[:-1]))
        kinds, sizes = steps[runs], np.diff(runs, append=len(steps))
        down, across = sizes * (kinds != LEFT), sizes * (kinds != UP)
        rows, starts = down.cumsum() - down, low + across.cumsum() - across
        self.arrays.add(strand, low, high, starts, down - across)
        self._add_deletions(strand, starts[kinds == LEFT], sizes[kinds == LEFT])
        self._add_insertions(strand, starts[kinds == UP], sizes[kinds == UP], rows[kinds == UP], own)

    def carriers(self, indel: Variant) -> Integers:
        """The reads of each strand that have one of the `longer` indels."""
        return np.array([strand[indel] for strand in self.longer])

    @cached_property
    def indel_variance(self) -> float:
        """Of a read's length from its short indels, for each base. To be asked when all reads are added."""
        reads = self.counts[:, :, DELETED:].sum(axis=(0, 1), dtype=np.int64)
        squares = [(len(new) - size) ** 2 for size, new in zip(_SIZES, _NEW, strict=True)][DELETED:]
        return (int(reads @ squares) + 1) / (int(self.depths.sum()) + 1)

    def _add_deletions(self, strand: int, starts: Integers, sizes: Integers) -> None:
        starts = (starts - self._room_to_the_left(starts, sizes, self.forward.bases, starts)) % len(self.forward)
        is_short = sizes <= _SHORT
        np.add.at(self.counts[strand], (starts[is_short], DELETED + sizes[is_short] - 1), 1)
        for start, size in zip(starts[~is_short].tolist(), sizes[~is_short].tolist(), strict=True):
            self.longer[strand][Variant(start, size, "")] += 1

    def _add_insertions(self, strand: int, starts: Integers, sizes: Integers, rows: Integers, own: Bases) -> None:
        shifts = self._room_to_the_left(starts, sizes, own, rows)
        starts = (starts - shifts) % len(self.forward)
        first, second = (own[rows + (offset - shifts) % sizes] for offset in range(_SHORT))
        is_short = (sizes <= _SHORT) & ((first | second) < NO_BASE)
        columns = _INSERTED + np.where(sizes == 1, first, 4 + 4 * first + second)
        np.add.at(self.counts[strand], (starts[is_short], columns[is_short]), 1)
        for start, size, row, shift in np.array([starts, sizes, rows, shifts]).T[sizes > _SHORT].tolist():
            new = "".join(_BASES[own[row + (offset - shift) % size]] for offset in range(size))
            self.longer[strand][Variant(start, 0, new)] += 1

    def _room_to_the_left(self, starts: Integers, sizes: Integers, source: Bases, firsts: Integers) -> Integers:
        """How far each indel can move. Its bases are those of `source` from its index in `firsts` on."""
        bases = self.forward.bases
        shifts, live = np.zeros(len(starts), np.int64), np.arange(len(starts))
        most = np.full(len(starts), len(bases)) if self.forward.target.is_circular else starts
        while len(live):
            back = shifts[live] + 1
            last = source.take(firsts[live] + -back % sizes[live], mode="wrap")
            live = live[(bases.take(starts[live] - back, mode="wrap") == last) & (back <= most[live])]
            shifts[live] += 1
        return shifts
