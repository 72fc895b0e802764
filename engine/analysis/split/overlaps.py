"""Placing each junction exactly, where two pieces both hold the bases around it."""

from bisect import bisect_right
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import Gains, Piece, gaps_between
from engine.analysis.split.strands import Strand, Target
from engine.dp.core.steps import LEFT, UP, Steps
from engine.seeds.kmers import Integers

# An A that goes round B so often holds every base again, whichever piece wins an overlap.
_ROUNDS_OF_A_MULTIMER = 1.5
# A cut can hide a small indel in a repeat. That must not buy a false deletion and a false duplication.
_WORTH_OF_A_POINT = 4


def without_overlaps(pieces: list[Piece]) -> list[Piece]:
    """Give each base of A to the piece that explains it best, and on a tie so that B's bases are used once each."""
    claims = _Claims(pieces) if any(left.end_i > right.i for left, right in pairwise(pieces)) else None
    kept = pieces[:1]
    for piece in pieces[1:]:
        left = kept[-1]
        if not (right := piece.within(left.i, piece.end_i)):
            continue
        if left.end_i > right.i:
            kept[-1:] = filter(None, _cut(left, right, left.end_i - right.i, LEFT, claims))
        else:
            kept.append(right)
        if len(kept) > 1 and (overlap := _overlap_in_b(*kept[-2:])):
            kept[-2:] = filter(None, _cut(kept[-2], kept[-1], overlap, UP, None))
    return kept


def _overlap_in_b(left: Piece, right: Piece) -> int:
    """Count the bases of B that both hold, if too few for a duplication. An insertion may end as those before it do."""
    _, in_b = gaps_between(left, right)
    return -in_b if in_b is not None and -SHORTEST_EVENT < in_b < 0 else 0


class _Claims:
    """For each base of B, how many pieces hold it for certain, and how many only if they win an overlap."""

    # Both counts share one number, and no base has so many claims.
    _CERTAIN = 1 << 16

    def __init__(self, pieces: list[Piece]) -> None:
        self._counts: dict[Target, _Counts] = defaultdict(_Counts)
        self._on_strand: Counter[Strand] = Counter()
        starts = [0, *(piece.end_i for piece in pieces[:-1])]
        stops = [*(piece.i for piece in pieces[1:]), pieces[-1].end_i]
        for piece, start, stop in zip(pieces, starts, stops, strict=True):
            self._on_strand[piece.strand] += max(min(piece.end_i, stop) - max(piece.i, start), 0)
            self._add(piece.strand, piece.j, piece.end_j, 1)
            self.win(piece.strand, piece.j + max(start - piece.i, 0), piece.end_j - max(piece.end_i - stop, 0))

    def is_stronger(self, one: Piece, other: Piece) -> bool:
        """Tell whether `one` is the likelier to have stayed in place."""
        return (self._on_strand[one.strand], one.length) >= (self._on_strand[other.strand], other.length)

    def win(self, strand: Strand, start: int, stop: int) -> None:
        """Note that a piece holds these bases for certain."""
        self._add(strand, start, stop, self._CERTAIN)

    def lose(self, strand: Strand, start: int, stop: int) -> None:
        """Note that a piece has given these bases up."""
        self._add(strand, start, stop, -1)

    def worth(self, strand: Strand, indices: Integers, if_held: int) -> Integers:
        """Rate bases: 2 for one that no other piece could hold, 1 if another may, and `if_held` if one does."""
        if self._on_strand[strand] > _ROUNDS_OF_A_MULTIMER * len(strand):  # then every base is held again
            return np.zeros(len(indices), np.int64)
        counts = self._counts[strand.target].at((-1 - indices if strand.reverse else indices) % len(strand))
        return np.where(counts >= self._CERTAIN, if_held, np.where(counts > 1, 1, 2))

    def _add(self, strand: Strand, start: int, stop: int, amount: int) -> None:
        """Add to the counts of a stretch, which may run over the origin."""
        first, last = strand.forward_span(start, start + min(max(stop - start, 0), len(strand)))
        self._counts[strand.target].add(first, min(last, len(strand)), amount)
        self._counts[strand.target].add(0, last - len(strand), amount)


class _Counts:
    """A count for each index, kept by stretches, so that a contig need not pay for all of B."""

    def __init__(self) -> None:
        self._starts, self._counts = [0], [0]

    def add(self, start: int, stop: int, amount: int) -> None:
        """Add to the counts from `start` up to `stop`."""
        if start < stop:
            for at in range(self._cut_at(start), self._cut_at(stop)):
                self._counts[at] += amount

    def at(self, indices: Integers) -> Integers:
        """Look up some indices, which lie close together."""
        if not len(indices):
            return indices
        near = slice(bisect_right(self._starts, int(indices.min())) - 1, bisect_right(self._starts, int(indices.max())))
        return np.array(self._counts[near])[np.array(self._starts[near]).searchsorted(indices, "right") - 1]

    def _cut_at(self, index: int) -> int:
        """Make a stretch start at this index, and return its number."""
        at = bisect_right(self._starts, index)
        if self._starts[at - 1] == index:
            return at - 1
        self._starts.insert(at, index)
        self._counts.insert(at, self._counts[at - 1])
        return at


def _cut(
    left: Piece, right: Piece, overlap: int, gap: int, claims: _Claims | None
) -> tuple[Piece | None, Piece | None]:
    """Share out an overlap, which is in A's bases if `gap` is LEFT, and in B's if it is UP.

    Cut c gives the first c to `left`.
    """
    of_left = _given_up(left.steps[::-1], left.gains[::-1], overlap, gap)
    left_columns, left_scores, left_bases = (each[::-1] for each in of_left)
    right_columns, right_scores, right_bases = _given_up(right.steps, right.gains, overlap, gap)
    losses = left_scores + right_scores
    _, in_b = gaps_between(left, right)
    is_in_order = in_b is not None and in_b > -min(left.length, right.length)
    # In order, the event goes as far left in B as it can. Otherwise the piece that has moved is kept short.
    prefers_left = left.strand.reverse
    # In a tandem repeat, every cut leaves the same bases of B held.
    is_tandem = is_in_order and (in_b or 0) < 0
    if claims and not is_tandem:
        is_left_stronger = claims.is_stronger(left, right)
        if not is_in_order:
            prefers_left = is_left_stronger
        # Where either would hold a base again, that falls to the copy, and not to the piece that has stayed.
        if_held = (-1, 0) if is_left_stronger else (0, -1)
        worth_left = claims.worth(left.strand, left.end_j - 1 - np.arange(left_bases[0]), if_held[0])
        worth_right = claims.worth(right.strand, right.j + np.arange(right_bases[-1]), if_held[1])
        lost = np.append(0, worth_left.cumsum())[left_bases] + np.append(0, worth_right.cumsum())[right_bases]
        losses = _WORTH_OF_A_POINT * losses + lost
    cuts = np.flatnonzero(losses == losses.min())
    cut = cuts[-1] if prefers_left else cuts[0]
    if claims:
        end_j, j = left.end_j - int(left_bases[cut]), right.j + int(right_bases[cut])
        claims.win(left.strand, left.end_j - int(left_bases[0]), end_j)
        claims.lose(left.strand, end_j, left.end_j)
        claims.lose(right.strand, right.j, j)
        claims.win(right.strand, j, right.j + int(right_bases[-1]))
    stop, start = len(left.steps) - int(left_columns[cut]), int(right_columns[cut])
    return left.columns(0, stop), right.columns(start, len(right.steps))


def _given_up(steps: Steps, gains: Gains, overlap: int, gap: int) -> tuple[Integers, Integers, Integers]:
    """Count the columns, the score and the bases of B that go if a path gives up its first 0 to `overlap` bases."""
    with_a_base = np.flatnonzero(steps[: 4 * (overlap + SHORTEST_EVENT)] != gap)
    if len(with_a_base) <= overlap:
        with_a_base = np.append(np.flatnonzero(steps != gap), np.full(overlap + 1, len(steps)))
    columns = with_a_base[: overlap + 1]
    scores, in_b = (np.append(0, each.cumsum()) for each in (gains[: columns[-1]], steps[: columns[-1]] != UP))
    return columns, scores[columns], in_b[columns]
