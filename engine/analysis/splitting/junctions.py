"""Joining pieces between which nothing has happened, and cutting those in which something has."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.splitting.aligning import END_BONUS, LEAST_GAIN
from engine.analysis.splitting.outcome import SHORTEST_EVENT
from engine.analysis.splitting.pieces import Gains, Piece, gaps_between, is_mostly_unknown, letters_in, pair_gains
from engine.seeds.kmers import Bases

# Fifty unrelated bases lose about 50 even where they are aligned at their best.
_LOSS_OF_UNRELATED_BASES = 30
_MOST_BASES_CLOSED = 12
_LONGEST_CHANCE_EDGE = 30
_NO_PAIRS: Gains = np.empty(0, np.int8)


def merged(pieces: list[Piece], a: Bases) -> list[Piece]:
    """Neighbours between which there is no event become one piece."""
    kept = pieces[:1]
    for right in pieces[1:]:
        left = kept[-1]
        in_a, in_b = gaps_between(left, right)
        if in_b is not None and abs(in_a - in_b) < SHORTEST_EVENT and _is_bridged(left, in_a, in_b, a):
            end_j = left.end_j + in_b + right.end_j - right.j
            kept[-1] = Piece(left.strand, left.i, right.end_i, left.j, max(end_j, left.end_j))
        else:
            kept.append(right)
    return kept


def _is_bridged(left: Piece, in_a: int, in_b: int, a: Bases) -> bool:
    if max(in_a, in_b) < SHORTEST_EVENT:
        return True
    between = a[left.end_i : left.end_i + in_a], left.strand.between(left.end_j, left.end_j + in_b)
    return any(map(is_mostly_unknown, between))


def closed(pieces: list[Piece], a: Bases) -> list[Piece]:
    """The few bases that a substitution beside a junction leaves out are paired after all."""
    pieces = list(pieces)
    for at in range(len(pieces) - 1):
        left, right = pieces[at : at + 2]
        in_a, in_b = gaps_between(left, right)
        gap = in_b if in_b is not None and -SHORTEST_EVENT < in_b < in_a else in_a
        if not 0 < gap <= _MOST_BASES_CLOSED:
            continue
        after, before = left.strand.between(left.end_j, left.end_j + gap), right.strand.between(right.j - gap, right.j)
        if len(after) < gap or len(before) < gap:
            continue
        onwards = pair_gains(a[left.end_i : left.end_i + gap], after)
        backwards = pair_gains(a[right.i - gap : right.i], before)
        totals = np.append(0, onwards.cumsum()) + np.append(backwards[::-1].cumsum()[::-1], 0)
        if totals[cut := int(totals.argmax())] > -END_BONUS:
            pieces[at : at + 2] = left.grown(_NO_PAIRS, onwards[:cut]), right.grown(backwards[cut:], _NO_PAIRS)
    return pieces


def related_parts(piece: Piece) -> Iterator[Piece]:
    """An aligned piece without its long indels and its stretches of unrelated bases."""
    scores, edges = np.append(0, piece.gains.cumsum(dtype=np.int32)), [0, len(piece.steps)]
    waiting = [(0, len(scores))]
    while waiting:
        start, stop = waiting.pop()
        part = scores[start:stop]
        losses = np.maximum.accumulate(part) - part
        trough = int(losses.argmax())
        if losses[trough] < _LOSS_OF_UNRELATED_BASES:
            continue
        peak, trough = start + trough - int(part[trough::-1].argmax()), start + trough
        waiting += [(start, peak + 1), (trough, stop)]
        if max(letters_in(piece.steps[peak:trough])) >= SHORTEST_EVENT:
            before, after = piece.gains[start:peak][::-1], piece.gains[trough : stop - 1]
            edges += [peak - _chance_columns(before), trough + _chance_columns(after)]
    edges.sort()
    return filter(None, map(piece.columns, edges[::2], edges[1::2]))


def _chance_columns(inwards: Gains) -> int:
    """How many columns at a cut edge, up to a difference, gain no more than chance would."""
    edge = inwards[:_LONGEST_CHANCE_EDGE]
    weak = np.flatnonzero((edge.cumsum() < LEAST_GAIN) & (edge < 0))
    return int(weak[-1]) + 1 if len(weak) else 0
