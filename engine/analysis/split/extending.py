"""Extending pieces for as long as the likeness goes on, and joining those that meet."""

import numpy as np

from engine.analysis.split.aligning import Aligner
from engine.analysis.split.junctions import is_alike_throughout
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import MATCH, Piece, column_gains, gaps_between, is_mostly_unknown, letters_in
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, Steps
from engine.seeds.kmers import Bases

# So many bases that go on over B's origin show that B is circular: chance gives them once in 16 million times.
BASES_ACROSS_ORIGIN = 12
# A's last bases are sought so far ahead in B. After a longer deletion they need an anchor of their own.
_LONGEST_LAST_DELETION = 1000
# A longer A is an assembly, with little noise, and its pieces take too long to align on trial.
_MOST_ALIGNED_ON_TRIAL = 50_000


class Extender:
    """A neighbour is no obstacle, so a piece goes straight on where the anchors led to another copy of a repeat."""

    def __init__(self, a: Bases, aligner: Aligner, job: Job) -> None:
        self._a, self._aligner, self._job = a, aligner, job

    def extended(self, pieces: list[Piece]) -> list[Piece]:
        """Extend pieces that are in A's order. One that another has passed stays as it is, to keep the time linear."""
        outer: list[Piece] = []
        passed: list[Piece] = []
        for piece in pieces:
            self._job.check()
            # The last piece is taken up to this one, and through it only if they are not in line.
            if outer and not self._joined(outer[-1], piece):
                outer[-1] = self._forwards(outer[-1], piece.i + SHORTEST_EVENT)
            if outer and not self._joined(outer[-1], piece):
                outer[-1] = self._forwards(outer[-1], piece.end_i + SHORTEST_EVENT)
                if piece.end_i <= outer[-1].end_i:
                    passed.append(piece)
                    continue
            whole = self._joined(outer[-1], piece) if outer else None
            while not whole:
                piece = self._backwards(piece, outer[-1].i if outer else 0, is_first=not outer)
                if not outer:
                    break
                whole = self._joined(outer[-1], piece) or self._without_slip(outer[-1], piece)
                if whole or piece.i > outer[-1].i:
                    break
                passed.append(outer.pop())
            if whole:
                outer[-1] = whole
            else:
                outer.append(piece)
        if outer:
            outer[-1] = self._forwards(outer[-1], len(self._a), is_last=True)
        return outer + passed

    def _joined(self, left: Piece, right: Piece) -> Piece | None:
        """Make one piece of two, unless an event lies between them."""
        in_a, in_b = gaps_between(left, right)
        if in_b is None or abs(in_a - in_b) >= SHORTEST_EVENT:
            return None
        if right.end_i <= left.end_i:
            return left
        if max(in_a, in_b) >= SHORTEST_EVENT:
            between = self._a[left.end_i : right.i], left.strand.between(left.end_j, left.end_j + in_b)
            if not any(map(is_mostly_unknown, between)):
                return None
        return left.moved(end_i=right.end_i - left.end_i, end_j=max(in_b + right.end_j - right.j, 0))

    def _without_slip(self, left: Piece, right: Piece) -> Piece | None:
        """Make one piece of two that overlap in a tandem repeat, if that shows no event: noisy anchors slip there."""
        in_a, in_b = gaps_between(left, right)
        if in_b is None or max(in_a, in_b) >= 0 or len(self._a) > _MOST_ALIGNED_ON_TRIAL:
            return None
        if min(left.end_j - left.j, right.end_j - right.j) <= -in_b:
            return None
        whole = left.moved(end_i=right.end_i - left.end_i, end_j=in_b + right.end_j - right.j)
        whole = self._aligner.aligned(whole, self._a, self._job)
        return whole if is_alike_throughout(whole) else None

    def _forwards(self, piece: Piece, stop: int, is_last: bool = False) -> Piece:
        """Extend a piece's end, at most up to the index `stop` of A."""
        a = self._a[piece.end_i : stop]
        steps, b = self._extension(piece, a, 1, is_last)
        if (steps == DIAGONAL).all():
            return piece.grown(after=column_gains(steps, a, b))
        down, across = letters_in(steps)
        return piece.moved(end_i=down, end_j=across)

    def _backwards(self, piece: Piece, start: int, is_first: bool) -> Piece:
        """Extend a piece's start, at most back to the index `start` of A."""
        a = self._a[start : piece.i][::-1]
        steps, b = self._extension(piece, a, -1, is_first)
        if (steps == DIAGONAL).all():
            return piece.grown(before=column_gains(steps, a, b)[::-1])
        down, across = letters_in(steps)
        return piece.moved(i=-down, j=-across)

    def _extension(self, piece: Piece, a: Bases, direction: int, a_ends: bool) -> tuple[Steps, Bases]:
        """Align `a` with the bases of B beyond the piece, and return those too. This may show that B is circular."""
        if not len(a):
            return np.empty(0, np.uint8), a
        strand, target = piece.strand, piece.strand.target
        j, reach = (piece.end_j if direction > 0 else piece.j), 2 * len(a) + _LONGEST_LAST_DELETION
        start, stop = sorted((j, j + direction * min(reach, len(strand))))
        b = strand.between(start, stop)[::direction]
        if target.is_circular is None and len(b) < min(BASES_ACROSS_ORIGIN, stop - start):
            round_the_origin = strand.between(start, stop, round_the_origin=True)[::direction]
            steps = self._aligner.extension(a, round_the_origin, self._job, a_ends, False)
            if column_gains(steps, a, round_the_origin).sum() >= MATCH * (len(b) + BASES_ACROSS_ORIGIN):
                target.is_circular = True
                return steps, round_the_origin
        return self._aligner.extension(a, b, self._job, a_ends, len(b) < stop - start), b
