"""From one sequence to the aligned pieces that explain it."""

from itertools import pairwise

import numpy as np

from engine.analysis.split.aligning import Aligner, longest_gap_before
from engine.analysis.split.junctions import closed, merged, related_parts
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.overlaps import without_overlaps
from engine.analysis.split.pieces import MATCH, Piece, column_gains, gaps_between, least_score, letters_in
from engine.analysis.split.series import best_series, pieces_of
from engine.analysis.split.straightening import without_detours, without_slips
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, Steps
from engine.seeds.anchors import Anchors
from engine.seeds.chaining import least_beyond_chance
from engine.seeds.kmers import Bases

# What the first series leaves out gets a series of its own, and so on.
_ROUNDS = 3
_SHORTEST_HOLE = 20
_LONGEST_WITH_FEW_CHANCE_ANCHORS = 500_000
# A piece is extended this far into the next, so that their scores can say where the junction is.
# A short one that it passes altogether was only another copy of a repeat.
_MOST_OVERLAP = 100
_MOST_PAST_A_SHORT_PIECE = 1000
_LONGEST_LAST_DELETION = 1000
_MOST_OVER_THE_ORIGIN = 5000
# So many bases on each side of B's origin, and no more than twice that missing there, show that B is circular.
_BASES_ACROSS_ORIGIN = 12
# So many bases at A's start that go on from its end show that A is circular.
_BASES_ACROSS_A = 8


class Explanation:
    """`pieces` are in A's order and share no base of it. A target that `a` shows to be circular is marked so."""

    def __init__(self, a: Bases, is_circular: bool, strands: Strands, aligner: Aligner, job: Job) -> None:
        self._a, self._is_circular, self._strands, self._aligner, self._job = a, is_circular, strands, aligner, job
        self._quiet = job.quiet()
        m, n, match_chance = max(len(a), 1), strands.length, strands.match_chance(a)
        self._jump_cost, self.least_score = (
            least_beyond_chance(m, n, match_chance) + 2,
            least_score(m, n, match_chance),
        )
        self._extended: set[tuple[object, ...]] = set()
        self._refused_joins: set[object] = set()
        self._anchors = unused = strands.anchors(a, self._quiet)
        if strands.length > _LONGEST_WITH_FEW_CHANCE_ANCHORS:
            unused = strands.with_like_flanks(unused, a, shorter_than=self._jump_cost - 4)
        pieces: list[Piece] = []
        for _ in range(_ROUNDS):
            if not len(unused.i):
                break
            series = _spanning_anchor(unused) or best_series(unused, strands, self._jump_cost, self._quiet)
            pieces = self._settled(_advancing(sorted([*pieces, *pieces_of(series, strands)], key=lambda each: each.i)))
            unused = self._in_holes(unused, series, pieces)
        self.pieces = without_overlaps(self._across_the_origin_of_a(pieces), len(a), is_circular)

    def meets_a_repeat(self) -> bool:
        """Whether an event's worth of A has anchors in more than one place."""
        long = self._anchors.take(np.flatnonzero(self._anchors.length >= self._jump_cost))
        return int(long.length.sum()) - _bases_covered(long) >= SHORTEST_EVENT

    def has_rival(self) -> bool:
        """Whether anchors away from the pieces explain as much of A as those along them."""
        anchors, is_own = self._anchors, np.zeros(len(self._anchors.i), bool)
        numbers = self._strands.number_at(anchors.j)
        diagonals = anchors.j - self._strands.starts[numbers] - anchors.i
        for piece in self.pieces:
            low, high = sorted((piece.j - piece.i, piece.end_j - piece.end_i))
            is_along = (diagonals - low) % len(piece.strand) <= high - low
            is_own |= is_along & (numbers == self._strands.strands.index(piece.strand))
        own, others = (anchors.take(np.flatnonzero(each)) for each in (is_own, ~is_own))
        if not len(others.i) or others.length.sum() < _bases_covered(own):
            return False
        series = best_series(others, self._strands, self._jump_cost, self._quiet)
        is_as_simple = len(pieces_of(series, self._strands)) <= len(self.pieces)
        return is_as_simple and _bases_covered(series) >= _bases_covered(own)

    def _settled(self, pieces: list[Piece]) -> list[Piece]:
        """Extended, aligned, cut where they are unrelated, and without those that chance explains."""
        a = self._a
        self._notice_circles(pieces)
        pieces = self._all_extended(merged(pieces, a))
        self._notice_circles(pieces)
        pieces = self._beyond_chance(self._aligned(merged(closed(pieces, a, self._aligner, self._quiet), a), self._job))
        pieces = self._aligned(without_detours(pieces, a, self._aligner, self._quiet), self._quiet)
        pieces = without_slips(pieces, a, self._aligner, self._quiet, self._refused_joins)
        # What was cut or dropped may have left room to extend into.
        return self._aligned(closed(self._all_extended(pieces), a, self._aligner, self._quiet), self._quiet)

    def _aligned(self, pieces: list[Piece], job: Job) -> list[Piece]:
        parts = []
        for piece in pieces:
            if piece.is_aligned:
                parts.append(piece)
            else:
                parts += related_parts(self._aligner.aligned(piece, self._a, self._quiet))
                job.advance(piece.length)
        return _advancing(sorted(parts, key=lambda each: each.i))

    def _all_extended(self, pieces: list[Piece]) -> list[Piece]:
        extended: list[Piece] = []
        for at, piece in enumerate(pieces):
            self._job.check()
            left, right = extended[-1] if extended else None, pieces[at + 1] if at + 1 < len(pieces) else None
            first, stop = 0, len(self._a)
            if left and left.length >= SHORTEST_EVENT:
                first = max(left.end_i - _MOST_OVERLAP, left.i + 1)
            elif left:
                first = max(left.i - _MOST_PAST_A_SHORT_PIECE, 0)
            if right and right.length >= SHORTEST_EVENT:
                stop = min(right.i + _MOST_OVERLAP, right.end_i - 1)
            elif right:
                stop = min(right.end_i + _MOST_PAST_A_SHORT_PIECE, stop)
            # No anchor runs over B's origin, so what seemed to follow may only be another copy of a repeat.
            if piece.j == 0:
                first = max(min(first, piece.i - _MOST_OVER_THE_ORIGIN), 0)
            if piece.end_j == len(piece.strand):
                stop = min(max(stop, piece.end_i + _MOST_OVER_THE_ORIGIN), len(self._a))
            piece = self._extended_within(piece, first, stop, is_first=not left, is_last=not right)
            while extended and extended[-1].i >= piece.i and extended[-1].end_i <= piece.end_i:
                extended.pop()
            if not extended or piece.end_i > extended[-1].end_i:
                extended.append(piece)
        return extended

    def _extended_within(self, piece: Piece, first: int, stop: int, is_first: bool, is_last: bool) -> Piece:
        before = self._onwards(piece, -1, piece.i - first, is_first)[::-1]
        after = self._onwards(piece, 1, stop - piece.end_i, is_last)
        (up, left), (down, right) = letters_in(before), letters_in(after)
        a, strand = self._a, piece.strand
        if (before == DIAGONAL).all() and (after == DIAGONAL).all():
            piece = piece.grown(
                column_gains(before, a[piece.i - up :], strand.between(piece.j - left, piece.j)),
                column_gains(after, a[piece.end_i :], strand.between(piece.end_j, piece.end_j + right)),
            )
        else:
            piece = piece.moved(-up, down, -left, right)
        self._extended |= {self._end_of(piece, -1), self._end_of(piece, 1)}
        return piece

    def _end_of(self, piece: Piece, direction: int) -> tuple[object, ...]:
        cell = (piece.end_i, piece.end_j) if direction > 0 else (piece.i, piece.j)
        return piece.strand, piece.strand.target.is_circular, direction, *cell

    def _onwards(self, piece: Piece, direction: int, room: int, a_ends: bool) -> Steps:
        """The extension from the piece's end, or backwards from its start, over at most `room` bases of A."""
        if room <= 0 or self._end_of(piece, direction) in self._extended:
            return np.empty(0, np.uint8)
        strand, target = piece.strand, piece.strand.target
        a = self._a[piece.end_i : piece.end_i + room] if direction > 0 else self._a[piece.i - room : piece.i][::-1]
        j, reach = (piece.end_j if direction > 0 else piece.j), min(2 * room + _LONGEST_LAST_DELETION, len(strand))
        start, stop = sorted((j, j + direction * reach))
        b = strand.between(start, stop)[::direction]
        if target.is_circular is None and len(b) < min(_BASES_ACROSS_ORIGIN, reach):
            round_the_origin = strand.between(start, stop, round_the_origin=True)[::direction]
            steps = self._aligner.extension(a, round_the_origin, self._quiet, a_ends, False)
            score = int(column_gains(steps, a, round_the_origin).sum())
            if score >= MATCH * (len(b) + _BASES_ACROSS_ORIGIN):
                target.is_circular = True
                return steps
        return self._aligner.extension(a, b, self._quiet, a_ends, len(b) < reach)

    def _notice_circles(self, pieces: list[Piece]) -> None:
        """B is circular if A runs over its end into its start, or if A's own ends meet in it."""
        for left, right in pairwise(pieces):
            in_a, in_b = gaps_between(left, right)
            if in_b is not None and left.strand.target.is_circular is None and in_a < SHORTEST_EVENT:
                missing = in_b + len(left.strand)
                if missing <= 2 * _BASES_ACROSS_ORIGIN and -in_a < _BASES_ACROSS_ORIGIN + SHORTEST_EVENT:
                    left.strand.target.is_circular = True
        if pieces and (target := pieces[0].strand.target).is_circular is None:
            _, in_b = gaps_between(pieces[-1], pieces[0])
            ends_meet = len(pieces) > 1 and in_b is not None and abs(in_b) <= 2 * _BASES_ACROSS_ORIGIN
            paired = sum(piece.length for piece in pieces if piece.strand.target is target)
            if (ends_meet or self._is_circular) and 4 * paired >= len(target):
                target.is_circular = True

    def _beyond_chance(self, pieces: list[Piece]) -> list[Piece]:
        """A piece must explain enough that its neighbours do not; one that is out of order, an event's worth."""
        kept: list[Piece] = []
        for at, piece in enumerate(pieces):
            left, right = kept[-1] if kept else None, pieces[at + 1] if at + 1 < len(pieces) else None
            own = min(piece.end_i, right.i if right else piece.end_i) - max(piece.i, left.end_i if left else 0)
            least = self.least_score
            if left and right and not _lies_between(left, piece, right):
                least = max(least, SHORTEST_EVENT)
                if piece.length < SHORTEST_EVENT:
                    continue
            if (piece.score >= least or self._ends_after_an_indel(left, piece, right)) and own > 0:
                kept.append(piece)
        return kept

    def _ends_after_an_indel(self, left: Piece | None, piece: Piece, right: Piece | None) -> bool:
        if left and piece.end_i == len(self._a):
            in_a, in_b = gaps_between(left, piece)
        elif right and piece.i == 0:
            in_a, in_b = gaps_between(piece, right)
        else:
            return False
        is_one_indel = in_b is not None and min(in_a, in_b) <= 0 < max(in_a, in_b) and in_b > -SHORTEST_EVENT
        return is_one_indel and max(in_a, in_b or 0) <= longest_gap_before(piece.score // MATCH)

    def _in_holes(self, anchors: Anchors, tried: Anchors, pieces: list[Piece]) -> Anchors:
        """The anchors not yet tried, cut to the stretches of A that no piece holds."""
        starts = np.array([0, *(piece.end_i for piece in pieces)])
        stops = np.array([*(piece.i for piece in pieces), len(self._a)])
        is_hole = stops - starts >= _SHORTEST_HOLE
        if not is_hole.any() or not len(tried.i):
            return anchors.take(np.s_[:0])
        starts, stops = starts[is_hole], stops[is_hole]
        hole = stops.searchsorted(anchors.i + _SHORTEST_HOLE // 2).clip(0, len(stops) - 1)
        i = np.maximum(anchors.i, starts[hole])
        length = np.minimum(anchors.end_i, stops[hole]) - i
        is_new = ~np.isin(anchors.j * len(self._a) + anchors.i, tried.j * len(self._a) + tried.i)
        cut = Anchors(i, anchors.j + i - anchors.i, length, length)
        return cut.take(np.flatnonzero(is_new & (length >= _SHORTEST_HOLE // 2)))

    def _across_the_origin_of_a(self, pieces: list[Piece]) -> list[Piece]:
        """A circular A that was opened beside a junction has too few bases there to be placed by themselves."""
        if not pieces:
            return pieces
        a, first, last = self._a, pieces[0], pieces[-1]
        head, tail, fewest = first.i, len(a) - last.end_i, 1 if self._is_circular else _BASES_ACROSS_A
        if not tail and 0 < head < SHORTEST_EVENT:
            b = last.strand.between(last.end_j, last.end_j + head + _MOST_OVERLAP)
            steps = self._aligner.extension(
                a[: min(first.end_i - 1, head + _MOST_OVERLAP)], b, self._quiet, False, False
            )
            rows, columns = letters_in(steps)
            if rows >= fewest:
                piece = Piece(last.strand, 0, rows, last.end_j, last.end_j + columns)
                return [self._aligner.aligned(piece, a, self._quiet), *pieces]
        if not head and 0 < tail < SHORTEST_EVENT:
            b = first.strand.between(first.j - tail - _MOST_OVERLAP, first.j)[::-1]
            start = max(last.i + 1, last.end_i - _MOST_OVERLAP)
            rows, columns = letters_in(self._aligner.extension(a[start:][::-1], b, self._quiet, False, False))
            if rows >= fewest:
                piece = Piece(first.strand, len(a) - rows, len(a), first.j - columns, first.j)
                return [*pieces, self._aligner.aligned(piece, a, self._quiet)]
        return pieces


def _spanning_anchor(anchors: Anchors) -> Anchors | None:
    """No series beats one anchor that holds all the others' bases of A, as in an exact read or contig."""
    longest = np.flatnonzero(anchors.length == anchors.end_i.max() - anchors.i.min())
    return anchors.take(longest[[anchors.j[longest].argmin()]]) if len(longest) else None


def _bases_covered(anchors: Anchors) -> int:
    """Of A."""
    order = np.argsort(anchors.i)
    starts, ends = anchors.i[order], anchors.end_i[order]
    return int((ends - np.maximum(starts, np.append(0, np.maximum.accumulate(ends))[:-1])).clip(0).sum())


def _advancing(pieces: list[Piece]) -> list[Piece]:
    """Of pieces in the order of their starts, those that do not lie inside another in A."""
    kept: list[Piece] = []
    for piece in pieces:
        if kept and piece.i == kept[-1].i and piece.end_i > kept[-1].end_i:
            kept[-1] = piece
        elif not kept or piece.end_i > kept[-1].end_i:
            kept.append(piece)
    return kept


def _lies_between(left: Piece, piece: Piece, right: Piece) -> bool:
    """Whether it goes on in B from one neighbour, or leads on to the other, about as it does in A."""
    gaps = gaps_between(left, piece), gaps_between(piece, right)
    return any(
        in_b is not None and -SHORTEST_EVENT < in_b <= 2 * max(in_a, 0) + 10 * SHORTEST_EVENT for in_a, in_b in gaps
    )
