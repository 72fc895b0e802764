"""Counting what many reads show at each base of one reference. Indices are of its forward strand, from 0."""

from collections import Counter

import numpy as np

from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Strand
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.seeds.kmers import NO_BASE, Bases, Integers, other_strand
from engine.variants.variant import Variant

_BASES = "ACGTN"
# Indels of up to this many bases are nearly all errors, and so many that they are counted in arrays.
_SHORT = 2
# The columns of `Pileup.counts`: four bases, the short deletions, and the insertions of one base and of two.
_DELETED, _INSERTED = 4, 4 + _SHORT
_NEW = [*"ACGT", *[""] * _SHORT, *"ACGT", *(first + second for first in "ACGT" for second in "ACGT")]
_SIZES = [1] * 4 + [1, 2] + [0] * 20


class Pileup:
    """Each count is kept for the forward and for the reverse reads. Indels are left-aligned."""

    def __init__(self, forward: Strand) -> None:
        self.forward = forward
        self.depths = np.zeros((2, len(forward)), np.int32)
        self.counts = np.zeros((2, len(forward), len(_NEW)), np.int32)
        self.longer: tuple[Counter[Variant], Counter[Variant]] = Counter(), Counter()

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
        self._add_deletions(strand, starts[kinds == LEFT], sizes[kinds == LEFT])
        self._add_insertions(strand, starts[kinds == UP], sizes[kinds == UP], rows[kinds == UP], own)

    def alleles(self, least_share: float) -> dict[Variant, Integers]:
        """The carriers on each strand: of every longer indel, and of whatever else that share of the reads has."""
        least = np.maximum(least_share * self.depths.sum(axis=0), 1)
        found = {}
        for column, (size, new) in enumerate(zip(_SIZES, _NEW, strict=True)):
            counts = self.counts[:, :, column]
            for start in np.flatnonzero(counts.sum(axis=0) >= least).tolist():
                found[Variant(start, size, new)] = counts[:, start].astype(np.int64)
        forward, reverse = self.longer
        return found | {each: np.array([forward[each], reverse[each]]) for each in forward.keys() | reverse.keys()}

    def error_rates(self) -> tuple[float, float]:
        """Of substitutions and of indels, for each base read."""
        bases = int(self.depths.sum()) + 1
        return int(self.counts[:, :, :_DELETED].sum()) / bases, int(self.counts[:, :, _DELETED:].sum()) / bases

    def _add_deletions(self, strand: int, starts: Integers, sizes: Integers) -> None:
        starts = (starts - self._room_to_the_left(starts, sizes, self.forward.bases, starts)) % len(self.forward)
        is_short = sizes <= _SHORT
        np.add.at(self.counts[strand], (starts[is_short], _DELETED + sizes[is_short] - 1), 1)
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
