"""Cutting a piece in which an event lies, and pairing the last few bases beside a junction."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.split.aligning import END_BONUS, LEAST_GAIN, Aligner
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import (
    Gains,
    Piece,
    column_gains,
    gaps_between,
    letters_in,
    pair_gains,
)
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL
from engine.native.kernel import kernel
from engine.native.parameters import Written
from engine.seeds.kmers import Bases, Integers

# Fifty unrelated bases lose about 50 even where they are aligned at their best.
_LOSS_OF_UNRELATED_BASES = 30
# More bases than this between a small difference and a junction gain enough for the extension to take them.
_MOST_BASES_CLOSED = 12
# A longer indel costs more than END_BONUS and so few bases can make good.
_LONGEST_INDEL_CLOSED = 4
# Unrelated bases do not keep up their score for longer than this.
_LONGEST_CHANCE_EDGE = 30


def closed(pieces: list[Piece], a: Bases, aligner: Aligner, job: Job) -> list[Piece]:
    """Pair the few bases that a small difference beside a junction has left out."""
    pieces = list(pieces)
    for at in range(len(pieces) - 1):
        left, right = pieces[at : at + 2]
        in_a, in_b = gaps_between(left, right)
        is_insertion = in_b is not None and -SHORTEST_EVENT < in_b < in_a
        gap = in_b if in_b is not None and is_insertion else in_a
        if not 0 < gap <= _MOST_BASES_CLOSED:
            continue
        rows, columns = (gap + _LONGEST_INDEL_CLOSED, gap) if is_insertion else (gap, gap + _LONGEST_INDEL_CLOSED)
        rows = min(rows, in_a)
        onwards = a[left.end_i : left.end_i + rows], left.strand.between(left.end_j, left.end_j + columns)
        backwards = a[right.i - rows : right.i][::-1], right.strand.between(right.j - columns, right.j)[::-1]
        if min(map(len, (*onwards, *backwards))) < gap:
            continue
        after, before = (pair_gains(own[:gap], theirs[:gap]) for own, theirs in (onwards, backwards))
        totals = np.append(0, after.cumsum()) + np.append(before.cumsum()[::-1], 0)
        cut = int(totals.argmax())
        choices = [(int(totals[cut]), left.grown(after=after[:cut]), right.grown(before[: gap - cut][::-1]))]
        for bases in (onwards, backwards):
            steps = aligner.through_window(*bases, job)
            score, (down, across) = int(column_gains(steps, *bases).sum()), letters_in(steps)
            if len(steps) and steps[-1] == DIAGONAL and (across if is_insertion else down) == gap:
                if bases is onwards:
                    choices.append((score, left.moved(end_i=down, end_j=across), right))
                else:
                    choices.append((score, left, right.moved(i=-down, j=-across)))
        score, left, right = max(choices, key=lambda choice: choice[0])
        if score > -END_BONUS:
            pieces[at : at + 2] = left, right
    return pieces


def related_parts(piece: Piece) -> Iterator[Piece]:
    """Cut an aligned piece at its long indels and its stretches of unrelated bases."""
    edges, waiting, fall = [0, len(piece.steps)], [(0, len(piece.steps))], np.empty(2, np.int64)
    gains = np.ascontiguousarray(piece.gains)
    while waiting:
        start, stop = waiting.pop()
        if _deepest_fall(gains[start:stop], fall) < _LOSS_OF_UNRELATED_BASES:
            continue
        peak, trough = (start + fall).tolist()
        waiting += [(start, peak), (trough, stop)]
        if max(letters_in(piece.steps[peak:trough])) >= SHORTEST_EVENT:
            before, after = gains[start:peak][::-1], gains[trough:stop]
            edges += [peak - _chance_columns(before), trough + _chance_columns(after)]
    edges.sort()
    return filter(None, map(piece.columns, edges[::2], edges[1::2]))


def _has_two_ends(gains: Gains, fall: Integers) -> bool:
    return len(fall) == 2


@kernel(_has_two_ends)
def _deepest_fall(gains: Gains, fall: Written[Integers]) -> int:
    """Return the most that any stretch of columns loses. `fall` gets the start and stop of the first such."""
    loss = peak = deepest = 0
    for column, gain in enumerate(gains):
        loss -= gain
        if loss <= 0:
            loss, peak = 0, column + 1
        elif loss > deepest:
            deepest, fall[0], fall[1] = loss, peak, column + 1
    return deepest


def is_alike_throughout(piece: Piece) -> bool:
    """Tell whether no event lies inside an aligned piece."""
    return [part.length for part in related_parts(piece)] == [piece.length]


def _chance_columns(inwards: Gains) -> int:
    """Count the columns at a cut edge, up to a difference, that gain no more than chance would."""
    edge = inwards[:_LONGEST_CHANCE_EDGE]
    weak = np.flatnonzero((edge.cumsum() < LEAST_GAIN) & (edge < 0))
    return int(weak[-1]) + 1 if len(weak) else 0
