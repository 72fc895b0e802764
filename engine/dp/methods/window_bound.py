"""Where in a long target a read can reach a given score: a filter that loses nothing.

1. Credit each letter of the read with the best score of any pair. An alignment's loss is the credits less its score.
2. Cut the target into pieces of k letters. Wherever an alignment starts, the next `pieces` of them lie within the
   read's length.
3. Each of those is matched exactly, and so occurs in the read; or an edit spoils it; or the alignment stops short of
   it, having left letters of the read unpaired. The last two have a least price, so the loss limits their number.
4. The loss also limits the letters in gaps, and so how far the path can drift from the diagonals of those matches.

This is the q-gram lemma of Jokinen and Ukkonen (1991), with the q-samples of Sutinen and Tarhio (1995).
"""

import math
from fractions import Fraction

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem
from engine.seeds.kmers import Integers
from engine.seeds.sieve import SharedPieces

# A repeat in both sequences can have more matches than are worth listing.
MOST_MATCHES = 500_000


class WindowBound:
    """The read is the shorter sequence. A diagonal is a position in the target less one in the read."""

    def __init__(self, problem: Problem) -> None:
        scheme, free = problem.scheme, problem.free
        self.read_is_a = problem.m <= problem.n
        if self.read_is_a:
            self.read, self.target, pairs = problem.a, problem.b, scheme.pairs
            read_gaps, target_gaps, has_free_end = scheme.unpaired_a, scheme.unpaired_b, free.a_start or free.a_end
        else:
            self.read, self.target, pairs = problem.b, problem.a, scheme.pairs.T
            read_gaps, target_gaps, has_free_end = scheme.unpaired_b, scheme.unpaired_a, free.b_start or free.b_end
        codes = np.arange(len(pairs), dtype=np.uint8)
        self._same_code = np.where(scheme.identical.diagonal(), scheme.plain_codes, codes)
        is_same, in_read = self._same_code[:, None] == self._same_code, np.zeros(len(codes), bool)
        in_read[self.read] = True
        best_mismatch = int(pairs[in_read][~is_same[in_read]].max(initial=NOTHING))
        # N against N is no better than a mismatch, so it spoils a piece too.
        self.is_match = is_same & (pairs > best_mismatch)
        self._credit, self._open = int(pairs[in_read].max(initial=0)), scheme.open
        # The least that each kind of column loses.
        self._mismatch, self._target_letter = self._credit - best_mismatch, int(target_gaps.min())
        self._read_letter = self._credit + int(read_gaps.min())
        self._end_letter = self._credit if problem.local or has_free_end else self._read_letter

    @property
    def prices_every_edit(self) -> bool:
        """If not, nothing else here may be asked."""
        return min(self._mismatch, self._target_letter, self._end_letter) > 0

    def pieces(self, k: int) -> int:
        return (len(self.read) - k + 1) // k

    def shared_pieces(self, k: int, job: Job) -> SharedPieces:
        return SharedPieces(self.read, self.target, k, self._same_code, self.is_match.any(axis=1), job)

    def fewest_matched(self, k: int, score: int) -> int:
        """How many of the `pieces` after its start an alignment matches exactly, if it reaches `score`."""
        price = min(
            Fraction(self._mismatch),
            # A gap's first two letters can spoil two pieces, and every further k letters one more.
            Fraction(self._open + 2 * self._target_letter, 2),
            Fraction(k * self._target_letter),
            # An unpaired letter of the read can spoil a piece, and also brings the end a letter nearer.
            Fraction((self._open + self._read_letter) * k, k + 1),
            Fraction(k * self._end_letter),
        )
        # The first letter by which the alignment stops short can cost it a whole piece.
        return self.pieces(k) - math.floor(self._loss(score) / price + Fraction(k - 1, k))

    def most_edits(self, score: int) -> int:
        """How many an alignment can have if it reaches `score`. Each letter of the read that it leaves out is one."""
        loss, cheapest = self._loss(score), min(self._mismatch, self._end_letter)
        return max(loss // cheapest, (loss - self._open) // min(cheapest, self._target_letter))

    def drift(self, score: int) -> int:
        """How far apart two diagonals of such an alignment can lie."""
        return max(self._loss(score) - self._open, 0) // min(self._target_letter, self._read_letter)

    def diagonals(self, shared: SharedPieces, score: int) -> tuple[Integers, Integers]:
        """The lowest and highest of some ranges, in order. Each alignment that reaches `score` keeps within one.

        `fewest_matched` must be positive.
        """
        k, numbers, drift = shared.k, shared.numbers, self.drift(score)
        fewest = self.fewest_matched(k, score)
        runs = _close_runs(numbers, fewest, self.pieces(k) - 1)
        edges = np.bincount(runs, minlength=len(numbers) + 1) - np.bincount(runs + fewest, minlength=len(numbers) + 1)
        in_a_run = np.flatnonzero(edges.cumsum())
        if shared.copies_in_read(in_a_run).sum() > MOST_MATCHES:
            # A piece may then match anywhere in the read.
            return numbers[runs + fewest - 1] * k - (len(self.read) - k) - drift, numbers[runs] * k + drift
        diagonals = np.sort(shared.diagonals(in_a_run))
        runs = _close_runs(diagonals, fewest, drift)
        return diagonals[runs + fewest - 1] - drift, diagonals[runs] + drift

    def _loss(self, score: int) -> int:
        return max(self._credit * len(self.read) - score, 0)


def _close_runs(ordered: Integers, count: int, farthest: int) -> Integers:
    """Where `count` neighbours start of which the last is at most `farthest` above the first."""
    lasts = ordered[count - 1 :]
    return np.flatnonzero(lasts - ordered[: len(lasts)] <= farthest)
