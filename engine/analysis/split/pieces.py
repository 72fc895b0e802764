"""A piece: some bases of A, and those of one strand of B that they belong with."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.strands import Strand
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.marks import subroutine
from engine.native.parameters import Written
from engine.native.vectors import eight_letters, pointer
from engine.scoring.karlin_altschul import OF_DEFAULT_SCORES, UNGAPPED_LAMBDA, ungapped_lambda
from engine.seeds.kmers import NO_BASE, Bases, Integers

Gains = NDArray[np.int8]

# Pieces are judged by the default scores, whatever the user's.
MATCH = 2
MISMATCH = -3
GAP_OPEN = 5
GAP_EXTEND = 2
# A long indel is one event, and says no more against a likeness than one of this length.
_LONGEST_PRICED_GAP = 5
# An indel as long as an event loses more than unrelated bases do, so that the piece is cut there.
_EVENT_PENALTY = 60
# What a junction must gain over going straight on: more than a replaced guide or primer site loses.
COST_OF_A_JUNCTION = 130
# The E-value of a piece: a plate of unrelated reads should show none.
_MOST_EXPECTED = 0.0002
# A read that gains this share of a perfect score is found, however plain its letters.
_NEARLY_WHOLE = 0.8
# A shorter read cannot be told from chance in a genome.
SHORTEST_READ = 30
_NO_PAIRS: Gains = np.empty(0, np.int8)


@dataclass(frozen=True, eq=False)
class Piece:
    """A from index `i` up to `end_i`, with the strand from `j` up to `end_j`.

    Once it is aligned it has `steps`, and for each of them `gains`, in which an unknown base counts for nothing.
    """

    strand: Strand
    i: int
    end_i: int
    j: int
    end_j: int
    steps: Steps = field(default_factory=lambda: np.empty(0, np.uint8))
    gains: Gains = field(default_factory=lambda: np.empty(0, np.int8))
    proven: bool = False

    def __repr__(self) -> str:
        return f"<Piece {self.i}-{self.end_i} on {'-' if self.strand.reverse else '+'}{self.j}-{self.end_j}>"

    @property
    def length(self) -> int:
        """Count its bases of A."""
        return self.end_i - self.i

    @property
    def is_aligned(self) -> bool:
        """Tell whether it has a path yet."""
        return len(self.steps) > 0

    @property
    def diagonals(self) -> tuple[int, int]:
        """Find the lowest and highest `j - i` of its path. Gaps that cancel out take it beyond those of its ends."""
        gaps = self.steps[self.steps != DIAGONAL]
        drift, first = np.where(gaps == LEFT, 1, -1).cumsum(), self.j - self.i
        reached = first + int(drift.min(initial=0)), first + int(drift.max(initial=0)), self.end_j - self.end_i
        return min(reached), max(reached)

    @cached_property
    def score(self) -> int:
        """Add up its gains."""
        return int(self.gains.sum())

    def columns(self, start: int, stop: int) -> "Piece | None":
        """Cut it to these columns, from their first pair to their last. A part of an optimal path is optimal too."""
        if (start, stop) == (0, len(self.steps)) and stop and self.steps[0] == self.steps[-1] == DIAGONAL:
            return self
        is_pair = self.steps[start:stop] == DIAGONAL
        if not is_pair.any():
            return None
        start, stop = start + int(is_pair.argmax()), stop - int(is_pair[::-1].argmax())
        (down, across), (rows, columns) = letters_in(self.steps[:start]), letters_in(self.steps[start:stop])
        i, j = self.i + down, self.j + across
        return Piece(
            self.strand, i, i + rows, j, j + columns, self.steps[start:stop], self.gains[start:stop], self.proven
        )

    def columns_at(self, indices: Integers) -> Integers:
        """Find the column that holds each of these indices of A."""
        deleted, rows = np.flatnonzero(self.steps == LEFT), indices - self.i
        return rows + (deleted - np.arange(len(deleted))).searchsorted(rows, "right")

    def within(self, start: int, stop: int) -> "Piece | None":
        """Cut it to the indices of A from `start` up to `stop`."""
        if start <= self.i and self.end_i <= stop:
            return self
        return self.columns(*self.columns_at(np.clip([start, stop], self.i, self.end_i)).tolist())

    def turned(self, a_length: int, strand: Strand) -> "Piece":
        """Return the same pairs as A's other strand has them. `strand` is the other one of B."""
        i, j = a_length - self.end_i, len(strand) - self.end_j
        end_j = j + self.end_j - self.j
        return Piece(strand, i, i + self.length, j, end_j, self.steps[::-1], self.gains[::-1], self.proven)

    def moved(self, i: int = 0, end_i: int = 0, j: int = 0, end_j: int = 0) -> "Piece":
        """Move its ends by so much. It is then no longer aligned."""
        return Piece(self.strand, self.i + i, self.end_i + end_i, self.j + j, self.end_j + end_j)

    def grown(self, before: Gains = _NO_PAIRS, after: Gains = _NO_PAIRS) -> "Piece":
        """Add pairs at its ends. Only matches are sure to leave its path optimal."""
        if not len(before) and not len(after):
            return self
        grown = self.moved(-len(before), len(after), -len(before), len(after))
        if not (self.is_aligned and (before == MATCH).all() and (after == MATCH).all()):
            return grown
        steps = np.full(len(before) + len(self.steps) + len(after), DIAGONAL, np.uint8)
        steps[len(before) : len(steps) - len(after)] = self.steps
        return replace(grown, steps=steps, gains=np.concatenate([before, self.gains, after]), proven=self.proven)


def letters_in(steps: Steps) -> tuple[int, int]:
    """Count the bases of A, and of B, that a path holds."""
    return int(np.count_nonzero(steps != LEFT)), int(np.count_nonzero(steps != UP))


def gaps_between(left: Piece, right: Piece) -> tuple[int, int | None]:
    """Count the bases of A and of B from one's end to the other's start. Between two strands, B has no count.

    An overlap is negative. On a circular strand it is one only if it is the shorter way round, and they share bases.
    """
    in_a, in_b = right.i - left.end_i, right.j - left.end_j
    if left.strand is not right.strand:
        return in_a, None
    if left.strand.target.is_circular:
        length = len(left.strand)
        in_b %= length
        shared_up_to = max(left.end_j - left.j + right.end_j - right.j - SHORTEST_EVENT, SHORTEST_EVENT)
        if length - in_b <= min(length // 2, shared_up_to):
            in_b -= length
    return in_a, in_b


def pair_gains(a: Bases, b: Bases) -> Gains:
    """Score each base of `a` against the one of `b` at the same index."""
    gains = np.where(a == b, np.int8(MATCH), np.int8(MISMATCH))
    gains[(a | b) >= NO_BASE] = 0
    return gains


def column_gains(steps: Steps, a: Bases, b: Bases) -> Gains:
    """Score each column of a path from the first bases of `a` and `b`."""
    gains = np.empty(len(steps), np.int8)
    if len(steps):
        _score_path(steps, a[: len(steps)], b[: len(steps)], gains)
    return gains


def has_a_gain_each(steps: Steps, gains: Gains) -> bool:
    """Tell whether there is room for the gains of these steps."""
    return len(steps) == len(gains)


@kernel(has_a_gain_each)
def _score_path(steps: Steps, a: Bases, b: Bases, gains: Written[Gains]) -> None:
    score_columns(steps, a, b, gains)


@subroutine
def score_columns(steps: Steps, a: Bases, b: Bases, gains: Gains) -> tuple[int, int]:
    """Write the gain of each step, and count the bases of A and of B that they hold."""
    column = i = j = 0
    while column < len(steps):
        kind, length = steps[column], run_length(steps, column)
        down, across = length * (kind != LEFT), length * (kind != UP)
        assert i + down <= len(a) and j + across <= len(b)
        of_a, of_b, of_run = pointer(a[i:]), pointer(b[j:]), pointer(gains[column:])
        if kind == DIAGONAL:
            for at in range(length):
                gain = MATCH if of_a[at] == of_b[at] else MISMATCH
                of_run[at] = gain if of_a[at] | of_b[at] < NO_BASE else 0
        else:
            for at in range(length):
                of_run[at] = 0
            cost = GAP_OPEN + GAP_EXTEND * min(length, _LONGEST_PRICED_GAP)
            # Both ends of a gap bear some of it, so that a poor stretch holds the gap whole.
            of_run[0] = 1 - (cost if length < SHORTEST_EVENT else _EVENT_PENALTY)
            of_run[length - 1] -= 1
        column, i, j = column + length, i + down, j + across
    return i, j


@subroutine
def run_length(steps: Steps, first: int) -> int:
    """Count the equal steps from the `first` on."""
    kinds, stop = pointer(steps), first + 1
    while stop + 8 <= len(steps) and eight_letters(kinds, stop) == eight_letters(kinds, stop - 1):
        stop += 8
    while stop < len(steps) and kinds[stop] == kinds[first]:
        stop += 1
    return stop - first


def least_score(m: int, n: int, match_chance: float) -> float:
    """Work out the score that a piece needs to be beyond chance, by Karlin and Altschul.

    Gaps lower lambda more where matches are easy.
    """
    (gapped, k), ungapped = OF_DEFAULT_SCORES["dna"], UNGAPPED_LAMBDA["dna"]
    own = ungapped_lambda(np.array([MATCH, MISMATCH]), np.array([match_chance, 1 - match_chance]))
    least = math.log(k * 2 * m * n / _MOST_EXPECTED) / (own * gapped / ungapped * (1.25 - match_chance))
    return min(least, _NEARLY_WHOLE * MATCH * max(m, SHORTEST_READ))


def is_mostly_unknown(bases: Bases) -> bool:
    """Tell whether over half of the bases are unknown, as in a scaffold's gap."""
    return 2 * int(np.count_nonzero(bases == NO_BASE)) > len(bases)
