"""From one sequence to the aligned pieces that explain it."""

from concurrent.futures import Executor
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.split.aligning import Aligner
from engine.analysis.split.choosing import best_pieces
from engine.analysis.split.extending import BASES_ACROSS_ORIGIN, Extender
from engine.analysis.split.junctions import closed, related_parts
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.overlaps import without_overlaps
from engine.analysis.split.pieces import Piece, gaps_between, least_score
from engine.analysis.split.series import best_series, pieces_of
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.seeds.anchors import Anchors
from engine.seeds.chaining import least_beyond_chance
from engine.seeds.kmers import Bases, other_strand

# What one round leaves out gets a series of its own in the next. A fourth finds nothing more in bacterial genomes.
_ROUNDS = 3
# A shorter stretch of A cannot hold a piece that is beyond chance.
_SHORTEST_HOLE = 20
# On a longer B, chance anchors are so many that sifting them is quicker than chaining them.
_LONGEST_WITH_FEW_CHANCE_ANCHORS = 500_000


class _Round(NamedTuple):
    """The anchors to choose from and those chosen, and the pieces before and after they were extended."""

    anchors: Anchors
    series: Anchors
    seeds: list[Piece]
    candidates: list[Piece]


class Explanation:
    """`pieces` are in A's order and share no base of it. A target that `a` shows to be circular is marked so.

    A is taken for linear. The work is done on the strand of A that runs with B, so both strands get the same answer.
    Given a `worker`, the first pieces are aligned there until `pieces` is asked for.
    """

    def __init__(
        self, a: Bases, is_circular: bool, strands: Strands, aligner: Aligner, job: Job, worker: Executor | None = None
    ) -> None:
        self._is_circular, self._strands, self._aligner = is_circular, strands, aligner
        self._job, self._quiet = job, job.quiet()
        self._anchors, self._is_turned = strands.anchors_along_b(a, self._quiet)
        self._a = other_strand(a) if self._is_turned else a
        self._extender = Extender(self._a, aligner, self._quiet)
        is_long = strands.length > _LONGEST_WITH_FEW_CHANCE_ANCHORS
        self._first = self._round(self._sifted(self._anchors) if is_long else self._anchors, [])
        align = partial(self._aligned, self._first.candidates, job)
        self._first_aligned = worker.submit(align).result if worker else align

    @cached_property
    def pieces(self) -> list[Piece]:
        """Finish the search, and give its pieces as `a` has them."""
        if not self._is_turned:
            return self._found
        return [each.turned(len(self._a), self._strands.other(each.strand)) for each in reversed(self._found)]

    @cached_property
    def least_score(self) -> float:
        """Work out the score that a piece needs to be beyond chance."""
        return least_score(*self._by_chance)

    @cached_property
    def _jump_cost(self) -> float:
        return least_beyond_chance(*self._by_chance) + 2

    @cached_property
    def _by_chance(self) -> tuple[int, int, float]:
        """Return the lengths of A and B, and the chance that two of their bases match."""
        return max(len(self._a), 1), self._strands.length, self._strands.match_chance(self._a)

    def meets_a_repeat(self) -> bool:
        """Tell whether an event's worth of A has anchors in more than one place."""
        long = self._anchors.take(np.flatnonzero(self._anchors.length >= self._jump_cost))
        return int(long.length.sum()) - _bases_covered(long) >= SHORTEST_EVENT

    def has_rival(self) -> bool:
        """Tell whether anchors away from the pieces explain as much of A as those along them."""
        anchors, is_own = self._anchors, np.zeros(len(self._anchors.i), bool)
        numbers = self._strands.number_at(anchors.j)
        diagonals = anchors.j - self._strands.starts[numbers] - anchors.i
        for piece in self._found:
            low, high = piece.diagonals
            is_along = (diagonals - low) % len(piece.strand) <= high - low
            is_own |= is_along & (numbers == self._strands.strands.index(piece.strand))
        own, others = (anchors.take(np.flatnonzero(each)) for each in (is_own, ~is_own))
        if not len(others.i) or others.length.sum() < _bases_covered(own):
            return False
        series = best_series(others, self._strands, self._jump_cost, self._quiet)
        is_as_simple = len(pieces_of(series, self._strands)) <= len(self.pieces)
        return is_as_simple and _bases_covered(series) >= _bases_covered(own)

    @cached_property
    def _found(self) -> list[Piece]:
        """Each round extends, aligns and chooses."""
        this, aligned = self._first, self._first_aligned()
        if not aligned:
            return []
        for rounds_left in reversed(range(_ROUNDS)):
            pieces = best_pieces(aligned, len(self._a), self.least_score)
            self._notice_circles(pieces)
            unused = self._in_holes(this.anchors, this.series, pieces)
            if pieces:  # what lies beyond them is mostly a read's adapters
                unused = self._sifted(unused, spared=(pieces[0].i, pieces[-1].end_i))
            is_whole = len(pieces) == len(this.candidates) == 1 and not len(unused.i)
            if is_whole or pieces == this.seeds or not rounds_left:
                break
            this = self._round(unused, pieces)
            aligned = self._aligned(this.candidates, self._quiet)
        return without_overlaps(self._aligned(closed(pieces, self._a, self._aligner, self._quiet), self._quiet))

    def _round(self, anchors: Anchors, pieces: list[Piece]) -> _Round:
        """Extend the pieces so far, and those of the anchors' best series."""
        if not (pieces or len(anchors.i)):
            return _Round(anchors, anchors, [], [])
        series = best_series(anchors, self._strands, self._jump_cost, self._quiet)
        seeds = sorted([*pieces, *pieces_of(series, self._strands)], key=lambda each: (each.i, -each.end_i))
        return _Round(anchors, series, seeds, self._extender.extended(seeds))

    def _sifted(self, anchors: Anchors, spared: tuple[int, int] = (0, 0)) -> Anchors:
        """Drop those that look like chance, unless they start between the `spared` indices of A."""
        if not len(anchors.i):
            return anchors
        return self._strands.with_like_flanks(anchors, self._a, self._jump_cost - 4, spared)

    def _aligned(self, pieces: list[Piece], job: Job) -> list[Piece]:
        """Align those that are not yet aligned, and cut them where an event lies inside."""
        parts = []
        for piece in pieces:
            if piece.is_aligned:
                parts.append(piece)
            else:
                parts += related_parts(self._aligner.aligned(piece, self._a, self._quiet))
                job.advance(piece.length)
        return parts

    def _notice_circles(self, pieces: list[Piece]) -> None:
        """Mark B as circular if A runs over its end into its start, or if A's own ends meet in it."""
        for left, right in pairwise(pieces):
            in_a, in_b = gaps_between(left, right)
            if in_b is not None and left.strand.target.is_circular is None and in_a < SHORTEST_EVENT:
                missing = in_b + len(left.strand)
                if missing <= 2 * BASES_ACROSS_ORIGIN and -in_a < BASES_ACROSS_ORIGIN + SHORTEST_EVENT:
                    left.strand.target.is_circular = True
        if pieces and (target := pieces[0].strand.target).is_circular is None:
            _, in_b = gaps_between(pieces[-1], pieces[0])
            ends_meet = len(pieces) > 1 and in_b is not None and abs(in_b) <= 2 * BASES_ACROSS_ORIGIN
            paired = sum(piece.length for piece in pieces if piece.strand.target is target)
            if (ends_meet or self._is_circular) and 4 * paired >= len(target):
                target.is_circular = True

    def _in_holes(self, anchors: Anchors, tried: Anchors, pieces: list[Piece]) -> Anchors:
        """Return the anchors not yet tried, cut to the stretches of A that no piece holds."""
        edges = [0, *(edge for piece in pieces for edge in (piece.i, piece.end_i)), len(self._a)]
        holes = [hole for hole in zip(edges[::2], edges[1::2], strict=True) if hole[1] - hole[0] >= _SHORTEST_HOLE]
        if not holes or not len(tried.i):
            return anchors.take(np.s_[:0])
        starts, stops = np.array(holes).T
        hole = stops.searchsorted(anchors.i + _SHORTEST_HOLE // 2).clip(0, len(stops) - 1)
        i = np.maximum(anchors.i, starts[hole])
        length = np.minimum(anchors.end_i, stops[hole]) - i
        cells, cells_tried = anchors.j * len(self._a) + anchors.i, np.sort(tried.j * len(self._a) + tried.i)
        is_new = cells_tried.take(cells_tried.searchsorted(cells), mode="clip") != cells
        cut = Anchors(i, anchors.j + i - anchors.i, length, length)
        return cut.take(np.flatnonzero(is_new & (length >= _SHORTEST_HOLE // 2)))


def _bases_covered(anchors: Anchors) -> int:
    """Count the bases of A that are in any of the anchors."""
    order = np.argsort(anchors.i)
    starts, ends = anchors.i[order], anchors.end_i[order]
    return int((ends - np.maximum(starts, np.append(0, np.maximum.accumulate(ends))[:-1])).clip(0).sum())
