"""The way in to the compiled affine kernels."""

import threading

import numpy as np

from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import Steps, Trail
from engine.dp.kernels import side_by_side
from engine.dp.kernels.batch import best_of_each, borders_size
from engine.dp.kernels.lanes import TRACE_HEIGHT, BandLimit, Setup, Subproblem, setup_for, useless_gain
from engine.dp.kernels.strip import sweep_rect
from engine.dp.kernels.striped import room_for_strip
from engine.dp.kernels.tracing import TraceRoom, Walk, trace_tile
from engine.scoring.scheme import Scores

_NONE_BLOCKED = np.empty((3, 0), np.int64)


class VectorKernel:
    """For a problem with letters on both sides."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._setup = problem, setup_for(problem)
        self._scratch = threading.local()

    def sweep(self, rect: Rect, top: Border, left: Border, tile: int) -> Swept:
        tiles = -(-rect.width // tile)
        swept = Swept(top.copy(), np.empty((tiles, 2, rect.height + 1), np.int64), np.full(tiles, NOTHING))
        part, room = self._subproblem(rect, swept.bottom, left), room_for_strip(self._setup, rect.height)
        sweep_rect(self._setup_in(rect), part, tile, swept.rights, swept.peaks, room)
        return swept

    def trace(
        self, rect: Rect, top: Border, left: Border, trail: Trail, prefer: tuple[int, ...]
    ) -> tuple[Steps, Trail]:
        steps = np.empty(rect.height + rect.width, np.uint8)
        size = (rect.width + 1) * TRACE_HEIGHT
        # Fresh memory for every tile would cost more in page faults than the sweep itself.
        if len(getattr(self._scratch, "columns", ())) < size:
            self._scratch.columns = np.empty(size, self._setup.gains.dtype)
        walk = Walk(rect.height, rect.width, 0, *trail.state, False)
        tile = self._subproblem(rect, top.copy(), left)
        room, (first, second, third) = TraceRoom.of(self._setup, tile, self._scratch.columns), prefer
        walk = trace_tile(self._setup_in(rect), tile, (first, second, third), walk, room, steps)
        trail = Trail(rect.top + walk.i, rect.left + walk.j, (walk.last_step, walk.gap_value), bool(walk.finished))
        return steps[: walk.steps_taken], trail

    def best_of_each(self, left: Border, ends: Scores) -> Scores:
        """A's best score against each of the sequences that B is made of. `ends` says where each one ends."""
        problem, lengths, best = self._problem, np.diff(ends, prepend=0), np.empty(len(ends), np.int64)
        if self._suits_side_by_side(lengths):
            order = np.argsort(-lengths)
            best[order] = self._side_by_side(np.column_stack([ends - lengths, ends])[order])
            return best
        borders = np.empty(borders_size(problem.a, problem.b, ends), np.int64)
        room = room_for_strip(self._setup, problem.m)
        best_of_each(self._setup, problem.free, problem.a, left, problem.b, ends, best, borders, room)
        return best

    def _side_by_side(self, spans: Scores) -> Scores:
        problem, scheme, letters = self._problem, self._problem.scheme, len(self._problem.scheme.pairs)
        pairs = np.full((letters, side_by_side.LANES), -(2**15), np.int16)
        pairs[:, :letters] = np.maximum(scheme.pairs, -(2**15))
        scores, room = np.empty(len(spans), np.int64), np.empty(side_by_side.room_size(pairs, problem.a), np.int16)
        side_by_side.local_scores(pairs, scheme.open, scheme.extend, problem.a, problem.b, spans, scores, room)
        return scores

    def _suits_side_by_side(self, lengths: Scores) -> bool:
        problem, scheme = self._problem, self._problem.scheme
        if not problem.local or scheme.scoring.gap_model != "affine" or len(scheme.pairs) >= side_by_side.LANES:
            return False
        fits_16_bits = max(problem.m * int(scheme.pairs.max()), scheme.open + 2 * scheme.extend) < 2**15
        # Lanes wait for the longest of their group, so a few long sequences do better one by one.
        keeps_lanes_busy = 2 * lengths.sum() > side_by_side.LANES * lengths.max()
        return fits_16_bits and bool(keeps_lanes_busy)

    def _setup_in(self, rect: Rect) -> Setup:
        band = self._problem.band
        if not band or band.covers_table:
            return self._setup
        return self._setup._replace(band=BandLimit(rect.left, band.row_spans(rect.left, rect.right)))

    def _subproblem(self, rect: Rect, top: Border, left: Border) -> Subproblem:
        problem = self._problem
        cells, blocked = problem.blocked_in(rect), _NONE_BLOCKED
        if len(cells):
            blocked = np.full((3, len(cells)), useless_gain(self._setup.opening))
            blocked[:2] = cells.T
        a, b = problem.a[rect.top : rect.bottom], problem.b[rect.left : rect.right]
        return Subproblem(rect.top, rect.left, a, b, top, left, blocked)
