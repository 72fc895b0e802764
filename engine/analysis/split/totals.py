"""Adding up the columns of segments: for each one's score, and for the summary of all."""

import numpy as np
from numpy.typing import NDArray

from engine.analysis.split.outcome import SplitSummary
from engine.analysis.split.pieces import MATCH, MISMATCH, Gains, Piece, run_length
from engine.analysis.split.strands import Target
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import pointer
from engine.scoring.scheme import Codes, Scheme
from engine.seeds.kmers import Integers
from engine.sequences.letters import NUCLEOTIDES
from engine.variants.variant import Variant


def path_score(steps: Steps, a: Codes, b: Codes, scheme: Scheme) -> int:
    """Scores a path from the first letters of `a` and `b`, under a scheme for `NUCLEOTIDES`."""
    pairs, in_gaps = np.zeros(scheme.pairs.shape, np.int64), np.zeros((2, len(scheme.pairs)), np.int64)
    gaps = _count_letters(steps, a, b, pairs, in_gaps)
    unpaired = in_gaps[0] @ scheme.unpaired_a + in_gaps[1] @ scheme.unpaired_b
    return int(np.vdot(pairs, scheme.pairs) - scheme.open * gaps - unpaired)


def _are_of_one_alphabet(pairs: Integers, in_gaps: Integers) -> bool:
    return pairs.shape == (len(NUCLEOTIDES), len(NUCLEOTIDES)) and in_gaps.shape == (2, len(NUCLEOTIDES))


@kernel(_are_of_one_alphabet)
def _count_letters(
    steps: Steps, a: Codes, b: Codes, pairs: Written[TwoAxes[Integers]], in_gaps: Written[TwoAxes[Integers]]
) -> int:
    """Counts each pair of letters along a path, and each letter of A and of B against a gap. Returns its gaps."""
    column = i = j = gaps = 0
    while column < len(steps):
        kind, length = steps[column], run_length(steps, column)
        down, across = length * (kind != LEFT), length * (kind != UP)
        assert i + down <= len(a) and j + across <= len(b)
        if kind == DIAGONAL:
            for at in range(length):
                pairs[a[i + at], b[j + at]] += 1
        else:
            gaps += 1
            for letter in a[i : i + down]:
                in_gaps[0, letter] += 1
            for letter in b[j : j + across]:
                in_gaps[1, letter] += 1
        column, i, j = column + length, i + down, j + across
    return gaps


class Tally:
    """The counts of a summary."""

    def __init__(self) -> None:
        self.not_called = self._pairs = self._matches = self._substitutions = self._gaps = self._gap_columns = 0
        self._paired: dict[Target, np.ndarray] = {}

    def add(self, piece: Piece) -> None:
        strand = piece.strand
        if strand.target not in self._paired:
            self._paired[strand.target] = np.zeros(len(strand), bool)
        # Both are read along B's forward strand.
        direction = -1 if strand.reverse else 1
        steps, gains = piece.steps[::direction], piece.gains[::direction]
        first, _ = strand.forward_span(piece.j, piece.end_j)
        pairs, matches, substitutions, gaps = _count_columns(steps, gains, first, self._paired[strand.target])
        self._pairs += pairs
        self._matches += matches
        self._substitutions += substitutions
        self.not_called += pairs - matches - substitutions
        self._gaps += gaps
        self._gap_columns += len(steps) - pairs

    def add_junction(self, variant: Variant) -> None:
        if variant.event:
            return
        if variant.is_substitution and not variant.is_replacement:
            self._substitutions += 1
        else:
            self._gaps += 1
            self._gap_columns += max(variant.size, len(variant.new))

    def summary(self) -> SplitSummary:
        columns = self._matches + self._substitutions + self._gap_columns
        in_b = sum(int(np.count_nonzero(each)) for each in self._paired.values())
        identity = self._matches / columns if columns else 0.0
        return SplitSummary(self._pairs, in_b, self._substitutions, self._gaps, identity)


def _starts_inside(steps: Steps, gains: Gains, first: int, is_paired: NDArray[np.bool_]) -> bool:
    return len(steps) == len(gains) and 0 <= first < len(is_paired)


@kernel(_starts_inside)
def _count_columns(
    steps: Steps, gains: Gains, first: int, is_paired: Written[NDArray[np.bool_]]
) -> tuple[int, int, int, int]:
    """Counts pairs, matches, substitutions and gaps. Marks B's paired bases from the `first` on, round its origin."""
    column = pairs = matches = substitutions = gaps = 0
    j = first
    while column < len(steps):
        kind, length = steps[column], run_length(steps, column)
        if kind == DIAGONAL:
            length, of_run = min(length, len(is_paired) - j), pointer(gains[column:])
            for at in range(length):
                matches += of_run[at] == MATCH
                substitutions += of_run[at] == MISMATCH
            is_paired[j : j + length] = True
            pairs += length
        else:
            gaps += 1
        column, j = column + length, (j + length * (kind != UP)) % len(is_paired)
    return pairs, matches, substitutions, gaps
