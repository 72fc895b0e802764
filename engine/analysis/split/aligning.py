"""Aligning a piece between its ends, and finding out how far a likeness goes on beyond them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import (
    GAP_EXTEND,
    GAP_OPEN,
    MATCH,
    MISMATCH,
    Gains,
    Piece,
    column_gains,
    has_a_gain_each,
    letters_in,
    pair_gains,
    score_columns,
)
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.methods.between_ends import BetweenEnds
from engine.dp.methods.small_table import SmallTable, path_of
from engine.native.kernel import kernel
from engine.native.parameters import Written
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Scheme
from engine.scoring.scoring import Scoring
from engine.seeds.kmers import NO_BASE, Bases

SCORING = Scoring(match=MATCH, mismatch=MISMATCH, gap_open=GAP_OPEN, gap_extend=GAP_EXTEND)

# Reaching an end is worth this score: just more than three substitutions in the last three bases cost.
END_BONUS = 10
# Short of the end, a smaller gain may be a few bases that match by chance.
LEAST_GAIN = 8
# A's last bases vouch for an indel if chance would put them so near only once in so many times.
_ODDS_AGAINST_CHANCE = 256
# A shorter piece is aligned at once, and may hide an event that matters beside its length.
_LONGEST_ALIGNED_IF_ROUGH = 10_000
# Most extensions end within a few bases, so the first table is small.
_FIRST_WINDOW = 64
# Windows double up to this size, beyond which a table's cells cost more than the calls that they save.
_LARGEST_WINDOW = 512
# A window has so many more bases of B than of A, to leave room for deletions.
_WINDOW_SLACK = 24


class Aligner:
    """Aligns bases under the default scores.

    With `rough`, a long piece is not aligned, but taken to be alike throughout.
    """

    def __init__(self, threads: int, rough: bool = False) -> None:
        self._rough = rough
        exact, lenient = (Scheme(SCORING.with_defaults("dna"), "ACGTN", "dna") for _ in range(2))
        self._exact = BetweenEnds(exact, threads)
        # A likeness may go on beyond a run of unknown bases.
        lenient.pairs[NO_BASE] = lenient.pairs[:, NO_BASE] = 0
        nothing = np.empty(0, np.uint8)
        open_ended = Problem(nothing, nothing, lenient, free=FreeEnds(a_end=True, b_end=True))
        self._open_ended = SmallTable(open_ended, (0, 1, 2))

    def aligned(self, piece: Piece, a: Bases, job: Job) -> Piece:
        """Give the piece the best path between its ends."""
        if self._rough and piece.length > _LONGEST_ALIGNED_IF_ROUGH:
            return _taken_for_alike(piece)
        a, b = a[piece.i : piece.end_i], piece.strand.between(piece.j, piece.end_j)
        if len(a) == len(b) and (a == b).all() and NO_BASE not in a:  # as most contigs of a draft are
            return replace(_taken_for_alike(piece), proven=True)
        # Read along B's forward strand, so that ties fall as they do in any other alignment.
        direction = -1 if piece.strand.reverse else 1
        steps, proven = self._exact.steps(a[::direction], b[::direction], job)
        return replace(piece, steps=steps[::direction], gains=column_gains(steps[::direction], a, b), proven=proven)

    def extension(self, a: Bases, b: Bases, job: Job, a_ends: bool, b_ends: bool) -> Steps:
        """Find the columns that carry an alignment on from the first bases of both.

        `a_ends` and `b_ends` say that the sequence itself ends with these bases, which is worth reaching.
        """
        if a_ends and (after_gap := _exact_after_gap(a, b)) is not None:
            return after_gap
        found, size = [np.empty(0, np.uint8)], _FIRST_WINDOW
        while len(a) and len(b):
            window = a[:size], b[: size + _WINDOW_SLACK]
            steps = self.through_window(*window, job)
            gains = np.empty(len(steps), np.int8)
            count, rows, columns, score, best, best_score = _survey(steps, *window, gains)
            steps, gains, is_near_best = steps[:count], gains[:count], score + END_BONUS > best_score
            is_at_end = (a_ends and rows == len(a)) or (b_ends and columns == len(b))
            if is_at_end and is_near_best and steps[-1] == DIAGONAL:
                # It ends on a known base.
                return np.concatenate([*found, steps[: len(gains.tobytes().rstrip(b"\0"))]])
            may_go_on = size < len(a) and size < len(b) and (is_near_best or best > size // 2)
            if may_go_on and size < _LARGEST_WINDOW:
                size *= 2
            elif may_go_on and best > size // 2:
                found.append(steps[:best])
                rows, columns = letters_in(steps[:best])
                a, b = a[rows:], b[columns:]
            else:
                # The path may open with a gap although the first bases match, as they can beyond B's origin.
                matches = _first_matches(a[:size], b[:size])
                is_beyond_chance = best_score >= MATCH * matches + LEAST_GAIN
                return np.concatenate([*found, steps[:best] if is_beyond_chance else _columns((DIAGONAL, matches))])
        return np.concatenate(found)

    def through_window(self, a: Bases, b: Bases, job: Job) -> Steps:
        """Find the best path from the first bases of both to the end of either."""
        paired = min(len(a), len(b))
        if np.count_nonzero(pair_gains(a[:paired], b[:paired]) < 0) <= 1:
            return np.full(paired, DIAGONAL, np.uint8)
        steps = path_of(self._open_ended.align(bytearray(a.tobytes() + b.tobytes()), len(a), job)).steps
        return steps if len(steps) else np.full(1, DIAGONAL, np.uint8)


class _Survey(NamedTuple):
    """A path's steps, the bases of A and of B in them and their score; and the count and score of its best start."""

    steps: int
    rows: int
    columns: int
    score: int
    best: int
    best_score: int


@kernel(has_a_gain_each)
def _survey(steps: Steps, a: Bases, b: Bases, gains: Written[Gains]) -> _Survey:
    """Score a path until it has left its diagonal by an event's worth. What lies beyond is another piece."""
    count = drift = 0
    for step in steps:
        drift += 1 if step == UP else -1 if step == LEFT else 0
        if abs(drift) >= SHORTEST_EVENT:
            break
        count += 1
    rows, columns = score_columns(steps[:count], a, b, gains)
    score = best = best_score = 0
    for column in range(count):
        score += gains[column]
        if score > best_score:
            best, best_score = column + 1, score
    return _Survey(count, rows, columns, score, best, best_score)


def _first_matches(a: Bases, b: Bases) -> int:
    """Count the matches before the first difference or unknown base."""
    for count, (own, other) in enumerate(zip(a.data, b.data, strict=False)):
        if own != other or own == NO_BASE:
            return count
    return min(len(a), len(b))


def _taken_for_alike(piece: Piece) -> Piece:
    """Give the piece a made-up path of matches, with one gap in the middle."""
    more = piece.length - (piece.end_j - piece.j)
    pairs = piece.length - max(more, 0)
    steps = _columns((DIAGONAL, pairs // 2), (UP if more > 0 else LEFT, abs(more)), (DIAGONAL, pairs - pairs // 2))
    return replace(piece, steps=steps, gains=np.full(len(steps), MATCH, np.int8))


def longest_gap_before(matches: int) -> int:
    """Return the longest indel that so many exact bases at the very end of A vouch for."""
    return 4 ** min(matches, _FIRST_WINDOW) // _ODDS_AGAINST_CHANCE


def _exact_after_gap(a: Bases, b: Bases) -> Steps | None:
    """Find one indel and then A's last few bases, where those are too few to pay for it but too many for chance."""
    paired = min(len(a), len(b))
    if np.count_nonzero(a[:paired] != b[:paired]) <= 2 or (a[-_FIRST_WINDOW:] == NO_BASE).any():
        return None
    last, ahead = a[-_FIRST_WINDOW:].tobytes(), b.tobytes()
    kept = next(count for count in range(min(len(last), len(b)), -1, -1) if last.endswith(ahead[:count]))
    deleted = ahead.find(last) if len(a) == len(last) else 0
    for kind, gap, matches in ((LEFT, deleted, len(a)), (UP, len(a) - kept, kept)):
        if 0 < gap <= longest_gap_before(matches):
            return _columns((kind, gap), (DIAGONAL, matches))
    return None


def _columns(*runs: tuple[int, int]) -> Steps:
    """Spell out runs, each a kind of step and a count."""
    return np.frombuffer(bytearray().join(bytes([kind]) * count for kind, count in runs), np.uint8)
