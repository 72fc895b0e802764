"""The way in to the compiled affine kernels. Each is imported when first called, since that imports numba."""

import threading
from collections.abc import Hashable

import numpy as np

from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect, cells_inside
from engine.dp.core.steps import Steps, Trail
from engine.dp.kernels.lanes import TRACE_HEIGHT, BandLimit, Setup, Subproblem, setup_for, useless_gain
from engine.dp.kernels.loading import is_too_small_for_any_kernel, kernel_pays
from engine.scoring.scheme import Scores

# About what the same work takes with numpy.
_NUMPY_SECONDS_A_CELL = 2.4e-8
_NUMPY_SECONDS_A_ROW = 6e-5
# The lanes of `side_by_side.py`, which have 16 bits.
_SIDE_BY_SIDE = 32
_NONE_BLOCKED = np.empty((3, 0), np.int64)


class VectorKernel:
    def __init__(self, problem: Problem, setup: Setup) -> None:
        self._problem, self._setup = problem, setup
        self._scratch = threading.local()
        # Each lane width has machine code of its own.
        self.code: Hashable = VectorKernel, setup.gains.dtype

    @classmethod
    def if_worthwhile(cls, problem: Problem, repeats: int = 1) -> "VectorKernel | None":
        """`repeats` is how many sequences B is made of: numpy would go through the rows once for each."""
        cells = cells_inside(Rect(0, 0, problem.m, problem.n), problem.band)
        numpy_seconds = cells * _NUMPY_SECONDS_A_CELL + repeats * problem.m * _NUMPY_SECONDS_A_ROW
        if not (problem.m and problem.n) or is_too_small_for_any_kernel(numpy_seconds):
            return None
        kernel = cls(problem, setup_for(problem))
        return kernel if kernel_pays(kernel.code, numpy_seconds) else None

    def sweep(self, rect: Rect, top: Border, left: Border, tile: int) -> Swept:
        from engine.dp.kernels.strip import sweep_rect

        tiles = -(-rect.width // tile)
        swept = Swept(top.copy(), np.empty((tiles, 2, rect.height + 1), np.int64), np.full(tiles, NOTHING))
        sweep_rect(self._setup_in(rect), self._subproblem(rect, swept.bottom, left), tile, swept.rights, swept.peaks)
        return swept

    def trace(
        self, rect: Rect, top: Border, left: Border, trail: Trail, prefer: tuple[int, ...]
    ) -> tuple[Steps, Trail]:
        from engine.dp.kernels.tracing import Walk, trace_tile

        steps = np.empty(rect.height + rect.width, np.uint8)
        size = (rect.width + 1) * TRACE_HEIGHT
        # Fresh memory for every tile would cost more in page faults than the sweep itself.
        if len(getattr(self._scratch, "columns", ())) < size:
            self._scratch.columns = np.empty(size, self._setup.gains.dtype)
        walk = Walk(rect.height, rect.width, 0, *trail.state, False)
        tile = self._subproblem(rect, top, left)
        walk = trace_tile(self._setup_in(rect), tile, prefer, walk, self._scratch.columns, steps)
        trail = Trail(rect.top + walk.i, rect.left + walk.j, (walk.last_step, walk.gap_value), walk.finished)
        return steps[: walk.steps_taken], trail

    def best_of_each(self, left: Border, ends: Scores) -> Scores:
        """A's best score against each of the sequences that B is made of. `ends` says where each one ends."""
        problem, scheme = self._problem, self._problem.scheme
        lengths, letters = np.diff(ends, prepend=0), len(scheme.pairs)
        if self._suits_side_by_side(lengths):
            from engine.dp.kernels.side_by_side import local_scores

            pairs = np.full((letters, _SIDE_BY_SIDE), -(2**15), np.int16)
            pairs[:, :letters] = np.maximum(scheme.pairs, -(2**15))
            return local_scores(pairs, scheme.open, scheme.extend, problem.a, problem.b, ends, np.argsort(-lengths))
        from engine.dp.kernels.batch import best_of_each

        return best_of_each(self._setup, problem.free, problem.a, left, problem.b, ends)

    def _suits_side_by_side(self, lengths: Scores) -> bool:
        problem, scheme = self._problem, self._problem.scheme
        if not problem.local or scheme.scoring.gap_model != "affine" or len(scheme.pairs) >= _SIDE_BY_SIDE:
            return False
        fits_16_bits = max(problem.m * int(scheme.pairs.max()), scheme.open + 2 * scheme.extend) < 2**15
        # Lanes wait for the longest of their group, so a few long sequences do better one by one.
        keeps_lanes_busy = 2 * lengths.sum() > _SIDE_BY_SIDE * lengths.max()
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
        return Subproblem(rect.top, rect.left, a, b, np.ascontiguousarray(top), np.ascontiguousarray(left), blocked)
