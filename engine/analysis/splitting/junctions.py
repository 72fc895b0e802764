"""Where one piece ends and the next begins."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.analysis.splitting.aligning import END_BONUS
from engine.analysis.splitting.outcome import SHORTEST_EVENT
from engine.analysis.splitting.pieces import Gains, Piece, gaps_between, is_mostly_unknown, letters_in, pair_gains
from engine.analysis.splitting.strands import Strand, Target
from engine.dp.core.steps import LEFT, UP
from engine.seeds.kmers import Bases, Integers

# Fifty unrelated bases lose about 50 even where they are aligned at their best.
_LOSS_OF_UNRELATED_BASES = 30
_MOST_BASES_CLOSED = 12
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
            edges += [peak, trough]
    edges.sort()
    return filter(None, map(piece.columns, edges[::2], edges[1::2]))


def without_overlaps(pieces: list[Piece]) -> list[Piece]:
    """Each base of A goes to the piece that explains it best, and on a tie so that B's bases are used once each."""
    if not any(left.end_i > right.i or _overlap_in_b(left, right) for left, right in pairwise(pieces)):
        return pieces
    claims, kept = _Claims(pieces), pieces[:1]
    for right in pieces[1:]:
        left = kept[-1]
        if left.end_i > right.i:
            kept[-1:] = filter(None, _cut(left, right, left.end_i - right.i, LEFT, claims))
        else:
            kept.append(right)
        if len(kept) > 1 and (overlap := _overlap_in_b(*kept[-2:])):
            kept[-2:] = filter(None, _cut(kept[-2], kept[-1], overlap, UP, None))
    return kept


def _overlap_in_b(left: Piece, right: Piece) -> int:
    """An insertion may end as the bases before it do. They are too few to be a duplication."""
    _, in_b = gaps_between(left, right)
    return -in_b if in_b is not None and -SHORTEST_EVENT < in_b < 0 else 0


class _Claims:
    """For each base of B, whether a piece holds it for certain, or only if it wins an overlap."""

    _CERTAIN = 100

    def __init__(self, pieces: list[Piece]) -> None:
        self._counts: dict[Target, NDArray[np.int32]] = {}
        starts = [0, *(piece.end_i for piece in pieces)]
        stops = [*(piece.i for piece in pieces[1:]), pieces[-1].end_i]
        for piece, start, stop in zip(pieces, starts, stops, strict=False):
            self._add(piece.strand, piece.j, piece.end_j, 1)
            self.settle(piece.strand, piece.j + max(start - piece.i, 0), piece.end_j - max(piece.end_i - stop, 0))

    def settle(self, strand: Strand, start: int, stop: int) -> None:
        self._add(strand, start, stop, self._CERTAIN)

    def worth(self, strand: Strand, indices: Integers) -> Integers:
        """2 for a base that no other piece could hold, 1 if another may, and 0 if one does."""
        counts = self._along(strand)[indices % len(strand)]
        return np.where(counts >= self._CERTAIN, 0, np.where(counts > 1, 1, 2))

    def _add(self, strand: Strand, start: int, stop: int, amount: int) -> None:
        first, length = start % len(strand), min(max(stop - start, 0), len(strand))
        self._along(strand)[first : first + length] += amount
        self._along(strand)[: max(first + length - len(strand), 0)] += amount

    def _along(self, strand: Strand) -> NDArray[np.int32]:
        if strand.target not in self._counts:
            self._counts[strand.target] = np.zeros(len(strand), np.int32)
        return self._counts[strand.target][:: -1 if strand.reverse else 1]


def _cut(
    left: Piece, right: Piece, overlap: int, gap: int, claims: _Claims | None
) -> tuple[Piece | None, Piece | None]:
    """The overlap is in A's bases if `gap` is LEFT, and in B's if it is UP. Cut c gives the first c to `left`."""
    left_columns, left_scores, left_bases = _given_up(left.steps[::-1], left.gains[::-1], overlap, gap)
    right_columns, right_scores, right_bases = _given_up(right.steps, right.gains, overlap, gap)
    left_columns, left_scores, left_bases = left_columns[::-1], left_scores[::-1], left_bases[::-1]
    losses = left_scores + right_scores
    cuts = np.flatnonzero(losses == losses.min())
    if claims:
        of_left = claims.worth(left.strand, left.end_j - 1 - np.arange(left_bases[0]))
        of_right = claims.worth(right.strand, right.j + np.arange(right_bases[-1]))
        lost = np.append(0, of_left.cumsum())[left_bases[cuts]] + np.append(0, of_right.cumsum())[right_bases[cuts]]
        cuts = cuts[lost == lost.min()]
    # Along one strand the event goes as far left in B as it can. Otherwise the shorter piece is kept short.
    gives_most_to_left = left.strand.reverse if _is_in_order(left, right) else left.length >= right.length
    cut = cuts[-1] if gives_most_to_left else cuts[0]
    if claims:
        claims.settle(left.strand, left.end_j - int(left_bases[0]), left.end_j - int(left_bases[cut]))
        claims.settle(right.strand, right.j + int(right_bases[cut]), right.j + int(right_bases[-1]))
    return left.columns(0, len(left.steps) - int(left_columns[cut])), right.columns(
        int(right_columns[cut]), len(right.steps)
    )


def _is_in_order(left: Piece, right: Piece) -> bool:
    _, in_b = gaps_between(left, right)
    return in_b is not None and in_b > -max(left.length, right.length)


def _given_up(steps: NDArray[np.uint8], gains: Gains, overlap: int, gap: int) -> tuple[Integers, Integers, Integers]:
    """For a path that gives up its first 0 to `overlap` bases: the columns, the score and the bases of B that go."""
    columns = np.append(np.flatnonzero(steps != gap)[: overlap + 1], np.full(overlap + 1, len(steps)))[: overlap + 1]
    scores, in_b = (np.append(0, each.cumsum()) for each in (gains[: columns[-1]], steps[: columns[-1]] != UP))
    return columns, scores[columns], in_b[columns]
