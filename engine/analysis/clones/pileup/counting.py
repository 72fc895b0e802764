"""Counting what many reads show at each base of one reference. Indices are of its forward strand, from 0."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.pileup.repeats import TandemArrays
from engine.analysis.split.pieces import Piece, run_length
from engine.analysis.split.strands import Strand
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import TwoAxes, Written
from engine.seeds.kmers import NO_BASE, Bases, Integers, other_strand
from engine.variants.variant import Variant

_LETTERS = b"ACGTN".ljust(256)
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
        counts = _Counts(
            self.forward.bases, bool(self.forward.target.is_circular), self.depths[strand], self.counts[strand]
        )
        gaps = np.empty((len(steps), 4), np.int64)
        gaps = gaps[: count_differences(steps, own, low, counts, gaps)]
        places, growths, _, _ = gaps.T
        self.arrays.add(strand, low, high, places, growths)
        letters = own.tobytes().translate(_LETTERS).decode()
        for place, growth, row, shift in gaps[abs(growths) > _SHORT].tolist():
            turn = row + -shift % growth
            new = letters[turn : row + growth] + letters[row:turn] if growth > 0 else ""
            self.longer[strand][Variant((place - shift) % length, max(-growth, 0), new)] += 1

    def carriers(self, indel: Variant) -> Integers:
        """The reads of each strand that have one of the `longer` indels."""
        return np.array([strand[indel] for strand in self.longer])

    @cached_property
    def indel_variance(self) -> float:
        """Of a read's length from its short indels, for each base. To be asked when all reads are added."""
        reads = self.counts[:, :, DELETED:].sum(axis=(0, 1), dtype=np.int64)
        squares = [(len(new) - size) ** 2 for size, new in zip(_SIZES, _NEW, strict=True)][DELETED:]
        return (int(reads @ squares) + 1) / (int(self.depths.sum()) + 1)


class _Counts(NamedTuple):
    """The reference's forward strand, and the rows of a pile-up for the reads of one strand."""

    bases: Bases
    is_circular: bool
    depths: Written[NDArray[np.int32]]
    alleles: TwoAxes[Written[NDArray[np.int32]]]


def _fits(steps: Steps, counts: _Counts, gaps: Integers) -> bool:
    has_rows = len(counts.depths) == len(counts.bases) and counts.alleles.shape == (len(counts.bases), len(_NEW))
    return has_rows and gaps.shape == (len(steps), 4)


@kernel(_fits)
def count_differences(steps: Steps, read: Bases, place: int, counts: _Counts, gaps: TwoAxes[Written[Integers]]) -> int:
    """Count the substitutions and short indels of a path that starts at `place`, and return how many gaps it has.

    Each gap gets a row: its place, its growth, its index in the read, and how far it can move left.
    """
    bases, length = counts.bases, len(counts.bases)
    column = row = found = 0
    while column < len(steps):
        kind, size = steps[column], run_length(steps, column)
        assert kind == LEFT or row + size <= len(read)
        if kind == DIAGONAL:
            _count_substitutions(read[row : row + size], place % length, counts)
        else:
            source, first = (read, row) if kind == UP else (bases, place)
            shift = _room_to_the_left(source, first, size, place, counts)
            alleles = counts.alleles[(place - shift) % length]
            if size <= _SHORT and kind == LEFT:
                alleles[DELETED + size - 1] += 1
            elif size <= _SHORT:
                one, other = read[row + -shift % size], read[row + (1 - shift) % size]
                if one != NO_BASE and other != NO_BASE:
                    alleles[_INSERTED + (one if size == 1 else 4 + 4 * one + other)] += 1
            gap = gaps[found]
            gap[0], gap[1], gap[2], gap[3] = place, size if kind == UP else -size, row, shift
            found += 1
        column, row, place = column + size, row + size * (kind != LEFT), place + size * (kind != UP)
    return found


@inlined
def _count_substitutions(paired: Bases, index: int, counts: _Counts) -> None:
    """A base that was not called adds no depth."""
    for base in paired:
        if base != counts.bases[index]:
            if base == NO_BASE:
                counts.depths[index] -= 1
            else:
                counts.alleles[index, base] += 1
        index = index + 1 if index + 1 < len(counts.bases) else 0


@inlined
def _room_to_the_left(source: Bases, first: int, size: int, place: int, counts: _Counts) -> int:
    """Find how far an indel can move. Its bases are those of `source` from index `first` on."""
    bases = counts.bases
    most = len(bases) if counts.is_circular else place
    for back in range(1, most + 1):
        if bases[(place - back) % len(bases)] != source[(first + -back % size) % len(source)]:
            return back - 1
    return most
