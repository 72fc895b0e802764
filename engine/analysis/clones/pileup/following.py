"""Aligning a noisy read between known ends, in a band that follows the best score of each row.

To prove a path best takes work that grows with the square of its differences, and a nanopore read has hundreds. The
band keeps the columns that trail their row's best by at most `_DROP`, and so gives the whole table's path unless that
trails by more. A better path does so where it takes a long gap early, as it may in a tandem repeat. The band's own path
then has to drift as far, and so one that drifts is not trusted.

The values are those of `dp/kernels/whole_table.py`, to which the cost of all letters so far has been added:

    H(i, j) = max(P(i, j), max(highest P to the left in row i, highest H above in column j) - o)

Only one row of them is kept, and for each cell the four bits that the way back needs.

Zhang, Berman and Miller (1998), J. Comput. Biol. 5:197-210.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.split.aligning import Aligner
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import GAP_EXTEND, GAP_OPEN, MATCH, MISMATCH, Piece, column_gains
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.native.kernel import kernel
from engine.native.marks import inlined, subroutine
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import (
    BYTES,
    Pointer,
    ahead,
    aligned,
    lanes_above,
    larger,
    last_lane,
    load,
    minus,
    plus,
    pointer,
    running_maximum,
    shift_in,
    splat,
    store,
    where_within,
)
from engine.seeds.kmers import NO_BASE, Bases, Integers

# Nearly twice the cost of the longest indel that a piece holds.
_DROP = 200
# Errors alone seldom take a path an event's worth off its diagonal within so many columns.
_DRIFT_WINDOW = 512
_LANES = BYTES // 2
# The band moves once in so many rows. It can gain a vector each time, and so catches up after a deletion.
_STRIP = _LANES // 2
# Twice the columns that a likeness needs. It also keeps the values within 16 bits.
_WIDEST = 512
# The bits of a longer read would take more than about 25 MB.
_LONGEST = 200_000
# The value of a cell outside the band.
_OUTSIDE = -20_000
# A vector of cells has a word of bits for each of these.
_ENDS_IN_A_GAP, _LEFT_BEATS_UP, _LEFT_GOES_ON, _UP_GOES_ON = range(4)
_WORDS = 4


class _Row(NamedTuple):
    """Index c is of column c + 1. `costs` alone counts from the band's first column."""

    values: Pointer
    highest: Pointer
    bases: Pointer
    costs: Pointer


class Follower(Aligner):
    """Aligns a piece in the band, and exactly if the band loses it."""

    def aligned(self, piece: Piece, a: Bases, job: Job) -> Piece:
        """Give the piece a path between its ends, which is not proven to be the best."""
        job.check()
        own, b = a[piece.i : piece.end_i], piece.strand.between(piece.j, piece.end_j)
        direction = -1 if piece.strand.reverse else 1  # ties fall as they do along the forward strand
        steps = followed(own[::direction], b[::direction])
        if steps is None:
            return super().aligned(piece, a, job)
        return replace(piece, steps=steps[::direction], gains=column_gains(steps[::direction], own, b), proven=False)


def followed(a: Bases, b: Bases) -> Steps | None:
    """Find a path from the first bases of both to the last, or None if the band loses it."""
    if len(a) > _LONGEST:
        return None
    steps, room = np.full(len(a) + len(b), DIAGONAL, np.uint8), np.empty(_room_size(len(b)), np.int16)
    strips, bits = np.empty((len(a) // _STRIP + 1, 3), np.int64), np.empty(_bits_size(len(a)), np.uint32)
    first = follow(a, b, room, strips, bits, steps)
    return steps[first:] if first >= 0 else None


@inlined
def _padded(columns: int) -> int:
    return (columns + _LANES - 1) // _LANES * _LANES


def _room_size(n: int) -> int:
    return 3 * _padded(n) + _WIDEST + _LANES


def _bits_size(m: int) -> int:
    return m * _WORDS * _WIDEST // _LANES


def _fits(
    a: Bases, b: Bases, room: NDArray[np.int16], strips: Integers, bits: NDArray[np.uint32], steps: Steps
) -> bool:
    has_room = len(room) == _room_size(len(b)) and len(bits) == _bits_size(len(a))
    return has_room and strips.shape == (len(a) // _STRIP + 1, 3) and len(steps) == len(a) + len(b)


@kernel(_fits)
def follow(
    a: Bases,
    b: Bases,
    room: Written[NDArray[np.int16]],
    strips: TwoAxes[Written[Integers]],
    bits: Written[NDArray[np.uint32]],
    steps: Written[Steps],
) -> int:
    """Write the path at the end of `steps`, which start out all DIAGONAL. Return where it begins, or -1.

    The matches at both ends are taken first, as `BetweenEnds` takes them, so that ties fall alike.
    """
    shorter, before, after = min(len(a), len(b)), 0, 0
    while after < shorter and a[len(a) - 1 - after] == b[len(b) - 1 - after] != NO_BASE:
        after += 1
    while before + after < shorter and a[before] == b[before] != NO_BASE:
        before += 1
    a, b = a[before : len(a) - after], b[before : len(b) - after]
    if len(a) and len(b) and not _fill(a, b, aligned(pointer(room)), strips, pointer(bits)):
        return -1
    first = _walk_back(len(a), len(b), strips, pointer(bits), steps, len(steps) - after) - before
    return -1 if _drifts(ahead(pointer(steps), first), len(steps) - first) else first


@subroutine
def _fill(a: Bases, b: Bases, room: Pointer, strips: Integers, bits: Pointer) -> bool:
    """Fill the band, and tell whether it kept the last cell. A strip gets its first column, width and first word."""
    columns = _padded(len(b))
    row = _Row(room, ahead(room, columns), ahead(room, 2 * columns), ahead(room, 3 * columns))
    first, stop = 0, min(_padded(_DROP // GAP_EXTEND + _STRIP), columns)
    for c in range(columns):
        row.values[c] = row.highest[c] = -GAP_OPEN if c < stop else _OUTSIDE
        row.bases[c] = b[c] if c < len(b) and b[c] != NO_BASE else -1
    for c in range(_WIDEST):
        row.costs[c] = GAP_EXTEND * c

    corner, edge = 0, -GAP_OPEN  # left of the band: in the row above, and in all that follow
    word = taken_off = peak = 0
    for top in range(0, len(a), _STRIP):
        strip, bottom = strips[top // _STRIP], min(top + _STRIP, len(a))
        strip[0], strip[1], strip[2] = first, stop - first, word
        for i in range(top, bottom):
            _fill_row(row, a[i], corner, first, stop, ahead(bits, word))
            corner, word = edge, word + (stop - first) // _LANES * _WORDS
        best = _best_of(row, first, stop)
        score = taken_off + best - GAP_EXTEND * (bottom + first + 1)
        peak, taken_off = max(peak, score), taken_off + best
        if score < peak - _DROP:
            return False
        low, high = _lowered(row, best, first, stop)
        if bottom == len(a):
            break
        corner = edge = edge - best if low == 0 else _OUTSIDE
        first, stop = low, min(max(stop, high + _LANES), columns)
        if stop - first > _WIDEST:
            return False
    last = len(b) - 1
    return last < stop and row.values[last] - row.costs[last - first] >= -_DROP


@inlined
def _fill_row(row: _Row, base: int, corner: int, first: int, stop: int, bits: Pointer) -> None:
    values, highest, bases, _ = row
    own, one, opening = splat(values, base), splat(values, 1), splat(values, GAP_OPEN)
    match, mismatch = splat(values, MATCH + 2 * GAP_EXTEND), splat(values, MISMATCH + 2 * GAP_EXTEND)
    from_left = splat(values, _OUTSIDE)
    for c in range(first, stop, _LANES):
        above, from_above = load(values, c), load(highest, c)
        gains = where_within(minus(load(bases, c), own), one, match, mismatch)
        pair, corner = plus(shift_in(above, corner), gains), last_lane(above)
        from_left = larger(running_maximum(pair), splat(values, last_lane(from_left)))
        best = larger(pair, minus(larger(from_left, from_above), opening))
        store(values, c, best)
        store(highest, c, larger(from_above, best))
        bits[_ENDS_IN_A_GAP] = lanes_above(best, pair)
        bits[_LEFT_BEATS_UP] = lanes_above(from_left, from_above)
        bits[_LEFT_GOES_ON] = lanes_above(from_left, pair)
        # On a tie, a gap in B opens after a pair, but goes on rather than open after a gap in A.
        bits[_UP_GOES_ON] = lanes_above(from_above, larger(pair, minus(best, one)))
        bits = ahead(bits, _WORDS)


@inlined
def _best_of(row: _Row, first: int, stop: int) -> int:
    """Find the highest value, once the cost of the band's own columns is taken off again."""
    best = splat(row.values, _OUTSIDE)
    for c in range(first, stop, _LANES):
        best = larger(best, minus(load(row.values, c), load(row.costs, c - first)))
    return last_lane(running_maximum(best))


@inlined
def _lowered(row: _Row, best: int, first: int, stop: int) -> tuple[int, int]:
    """Take `best` off the values, and find from where to where the vectors hold one within `_DROP` of it."""
    low, high, taken, least = stop, first, splat(row.values, best), splat(row.values, -_DROP - 1)
    for c in range(first, stop, _LANES):
        values = minus(load(row.values, c), taken)
        store(row.values, c, values)
        store(row.highest, c, minus(load(row.highest, c), taken))
        if lanes_above(minus(values, load(row.costs, c - first)), least):
            low, high = min(low, c), c + _LANES
    return low, high


@subroutine
def _walk_back(i: int, j: int, strips: Integers, bits: Pointer, steps: Steps, written: int) -> int:
    """Write the steps to cell (i, j) backwards from before `written`, preferring DIAGONAL and then UP."""
    step = DIAGONAL
    while i and j:
        strip = strips[(i - 1) // _STRIP]
        cell = (i - 1) % _STRIP * strip[1] + j - 1 - strip[0]
        words, lane = ahead(bits, strip[2] + cell // _LANES * _WORDS), 1 << cell % _LANES
        if step == LEFT:
            step = LEFT if words[_LEFT_GOES_ON] & lane else DIAGONAL
        elif step == UP and words[_UP_GOES_ON] & lane:
            step = UP
        elif words[_ENDS_IN_A_GAP] & lane:
            step = LEFT if words[_LEFT_BEATS_UP] & lane else UP
        else:
            step = DIAGONAL
        i, j, written = i - (step != LEFT), j - (step != UP), written - 1
        steps[written] = step
    for index in range(written - i - j, written):  # the rest is one gap along an edge of the table
        steps[index] = UP if i else LEFT
    return written - i - j


@subroutine
def _drifts(steps: Pointer, count: int) -> bool:
    """Tell whether one sequence has an event's worth of bases more than the other in some window of the path."""
    drift = 0
    for column in range(count):
        drift += (steps[column] == UP) - (steps[column] == LEFT)
        if column >= _DRIFT_WINDOW:
            drift -= (steps[column - _DRIFT_WINDOW] == UP) - (steps[column - _DRIFT_WINDOW] == LEFT)
        if abs(drift) >= SHORTEST_EVENT:
            return True
    return False
