"""Choosing an exact method for a problem, and filling tables only when something asks for them."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Literal

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem, dearest_gap_letter
from engine.dp.core.regions import Band, Corridor, Rect, Region, cells_inside
from engine.dp.methods.band_bound import LeavingBound
from engine.dp.methods.beyond_limit import PATIENT_CELLS, seeded_score
from engine.dp.methods.method import Method, Optimum, Task
from engine.dp.methods.shortcuts import bit_vector_seconds, by_bit_vectors, by_wavefronts, wavefront_seconds
from engine.dp.methods.similarity import edited_share, kmer_drift
from engine.dp.methods.windows import Windows, is_read_in_target, is_short_read_in_target
from engine.dp.models.choose import model_for
from engine.dp.models.contract import Model
from engine.dp.seeded.corridors import seeded_corridor
from engine.dp.seeded.seeding import Seeds, find_seeds
from engine.dp.table.table import Table
from engine.dp.table.traceback import Path, trace
from engine.scoring.settings import BandSetting

# From this size on, similar sequences get a proven band unasked. For a score alone, a twentieth of it is enough.
AUTOMATIC_FROM_CELLS = 2 * 10**9

# An automatic band is widened until cells this far from the path are provably exact, so the first view needs no wait.
EXACT_MARGIN = 400


def _by_proven_band(task: Task, job: Job) -> Optimum | None:
    if may_get_windows(task) and (found := Windows(task).by_shared_pieces(job)):
        return found
    if is_short_read_in_target(task.problem):
        return Windows(task).by_fewest_edits(job)
    if not _may_get_a_band(task):
        return None
    reached = task.best
    if reached is None:
        if (drift := kmer_drift(task.problem)) is None:
            return None
        reached = _trial_score(task, drift, job)
    band = None if reached is None else _automatic_band(task, reached)
    return Optimum(region=band) if band else None


def _band_seconds(task: Task, edited: float) -> float:
    m, n = task.problem.m, task.problem.n
    # An edit costs about as much as two letters of a gap, and a path that leaves the band must come back.
    width = edited * min(m, n) + abs(m - n) + EXACT_MARGIN
    return task.table_seconds(2 * width * max(m, n)) if _may_get_a_band(task) and 4 * width < min(m, n) else math.inf


# The first that answers is taken, and the full table if none does.
METHODS = [
    Method("wavefronts", by_wavefronts, wavefront_seconds),
    Method("bit vectors", by_bit_vectors, bit_vector_seconds),
    Method("proven band", _by_proven_band, _band_seconds),
]


def fill_seconds(task: Task) -> float:
    """A rough time for the exact answer; infinite if it would be refused."""
    edited, whole = edited_share(task.problem), task.table_seconds(task.problem.m * task.problem.n)
    return min(whole, *(method.seconds(task, edited) for method in METHODS))


class Fill:
    """A problem's best score and path under the band setting, and its tables. Any thread may ask for those.

    `skipped` says that the user asked for no band, and cells were left out only to save time: every value that they
    are shown must then be the full table's. `proven` says that no path outside the band scores more than `best`, and
    `ceiling` is the most that any path could score. `seeds` are those that the corridor follows, if it does.
    """

    def __init__(
        self, problem: Problem, band: BandSetting | Seeds | Corridor, threads: int, job: Job, score_only: bool = False
    ) -> None:
        self.problem, self._task = problem, Task(problem, threads, score_only)
        if band == "seeds":
            band = find_seeds(problem, job)
        self.seeds = band if isinstance(band, Seeds) else None
        self._filling = threading.Lock()
        self._untried = list(METHODS) if band is None else []
        found = self._next_optimum(self._task, job)
        self.skipped = found is not None
        self._optimum = found or Optimum(region=self._asked_band(band, job))
        # One table holds every optimal path, one the cells near the diagonal, and one any other cell that was read.
        self._optimal = self._optimum.table
        self._banded: Table | None = None
        self._unbanded: Table | None = None
        best = self._optimum.best
        self.best: int = self.optimal_table(job).best if best is None else best
        self.ceiling = self.best
        if self.band and not self.band.covers_table:
            outside = self._bound.of_alignments(self.band) if isinstance(self.band, Band) else -NOTHING
            self.ceiling = max(self.best, outside)
        self.proven = self.ceiling == self.best

    @property
    def method(self) -> str:
        """The name of the one of `METHODS` that gave the answer, or "table"."""
        return self._optimum.method

    @property
    def has_table(self) -> bool:
        """Whether any table has been filled and kept so far."""
        return bool(self._optimal or self._banded or self._unbanded)

    @property
    def band(self) -> Region | None:
        """The band that the user asked for."""
        return None if self.skipped else self._optimum.region

    @property
    def band_width(self) -> int | None:
        """The width of the band in which cells are shown: the user's, or an automatic one."""
        return self._shown_band.width if self._shown_band else None

    @cached_property
    def model(self) -> Model:
        return self._optimal.model if self._optimal else model_for(self.problem)

    @property
    def table(self) -> Table:
        """`optimal_table`, for a caller with no job to cancel."""
        return self.optimal_table(Job())

    def path(self, prefer: tuple[int, ...], job: Job) -> Path | None:
        """The preferred optimal path. An empty local alignment has none."""
        if self._optimum.path:
            return self._optimum.path(prefer, job)
        table = self.optimal_table(job)
        ends = table.ends(job, first_only=True)
        return trace(table, (*ends[0], 0), prefer, job) if ends else None

    def optimal_table(self, job: Job) -> Table:
        """A table that holds every optimal path. Its other cells may be too low."""
        if not self._optimal:
            with self._one_thread_filling(job):
                self._optimal = self._optimal or self._fill_optimal_region(job)
        return self._optimal

    def mirrored(self, job: Job) -> "Fill":
        """The suffix table. A band is the same from both ends, and so is its proof."""
        band = self.band.mirrored() if isinstance(self.band, Corridor) else self.band_width
        mirror = Fill(self.problem.mirrored(), band, self._task.threads, job)
        mirror.skipped |= self.skipped
        return mirror

    def exact_table_if_ready(self, rect: Rect) -> Table | None:
        """A table whose values in `rect` are the true ones, if one is at hand."""
        if not self.skipped:
            return self._optimal
        if unbanded := self._unbanded_over(rect):
            return unbanded
        table = self._banded
        return table if table and (not table.problem.band or self._is_exact_in_band(table, rect)) else None

    def exact_table(self, rect: Rect, job: Job) -> Table:
        """A table whose values in `rect` are the true ones. If none is at hand, one is filled."""
        if table := self.exact_table_if_ready(rect):
            return table
        if not self._shown_band or _is_small_and_inside(rect, self._shown_band):
            self._banded_table(job).prepare(rect, job)
            if table := self.exact_table_if_ready(rect):
                return table
        # It reaches a little past `rect`, so that scrolling on does not start another fill at once.
        corner = min(rect.bottom * 9 // 8 + 4096, self.problem.m), min(rect.right * 9 // 8 + 4096, self.problem.n)
        self._unbanded = None  # frees the old one first
        self._unbanded = table = self._task.table(None, job, corner)
        return table

    def table_for_overview(self, rect: Rect, job: Job) -> Table:
        return self._unbanded_over(rect) or self._banded_table(job)

    def _next_optimum(self, task: Task, job: Job) -> Optimum | None:
        while self._untried:
            method = self._untried[0]
            found = method.attempt(task, job)
            del self._untried[0]  # only now, so that a method that was cancelled is tried again
            if found:
                return found._replace(method=method.name)
        return None

    def _asked_band(self, band: int | Literal["auto"] | Seeds | Corridor | None, job: Job) -> Region | None:
        if isinstance(band, Seeds):
            return seeded_corridor(self.problem, job, band.chain)
        if isinstance(band, Corridor):
            return band
        m, n = self.problem.m, self.problem.n
        if band != "auto":
            return Band(band, m, n) if band else None
        if not (m and n):
            return Band(1, m, n)
        reached = _trial_score(self._task, kmer_drift(self.problem), job)
        return Band(max(m, n) if reached is None else self._bound.narrowest_below(reached), m, n)

    def _fill_optimal_region(self, job: Job) -> Table:
        if self._banded:
            return self._banded
        lacks_region = self.skipped and not self._optimum.region
        if lacks_region and (later := self._next_optimum(self._task._replace(best=self.best), job)):
            self._optimum = self._optimum._replace(region=later.region, table=later.table)
        region = self._optimum.region
        table = self._optimum.table or self._task.table(region, job)
        if not self.skipped or region is None or isinstance(region, Band):
            self._banded = table
        return table

    @cached_property
    def _shown_band(self) -> Band | None:
        if isinstance(self._optimum.region, Band):
            return self._optimum.region
        return _automatic_band(self._task, self.best) if self.skipped and _may_get_a_band(self._task) else None

    def _banded_table(self, job: Job) -> Table:
        if not self._banded:
            with self._one_thread_filling(job):
                self._banded = self._banded or self._task.table(self._shown_band, job)
        return self._banded

    @contextmanager
    def _one_thread_filling(self, job: Job) -> Iterator[None]:
        while not self._filling.acquire(timeout=0.02):
            job.check()
        try:
            yield
        finally:
            self._filling.release()

    def _unbanded_over(self, rect: Rect) -> Table | None:
        unbanded = self._unbanded
        return (
            unbanded if unbanded and rect.bottom <= unbanded.rect.bottom and rect.right <= unbanded.rect.right else None
        )

    @cached_property
    def _bound(self) -> LeavingBound:
        return LeavingBound(self.problem)

    def _is_exact_in_band(self, table: Table, rect: Rect) -> bool:
        """Whether the band's values in `rect` are the full table's.

        Suppose that a path from outside the band matched one of them. Two more gaps would take it on to the last
        cell of `rect`. If it would arrive with more than the bound allows such a path there, it cannot exist.
        """
        band = table.problem.band
        if not (isinstance(band, Band) and _is_small_and_inside(rect, band) and table.is_quick(rect)):
            return False
        best = table.reader(Job()).rectangle(rect)[0]
        to_corner = np.arange(rect.height, -1, -1)[:, None] + np.arange(rect.width, -1, -1)
        scheme = self.problem.scheme
        lowest = (best - (to_corner + 2) * dearest_gap_letter(scheme)).min() - 4 * scheme.open
        return bool(lowest > self._bound.of_paths_to(band, rect.bottom, rect.right))


def _is_small_and_inside(rect: Rect, band: Band) -> bool:
    is_inside = band.holds(rect.top, rect.right) and band.holds(rect.bottom, rect.left)
    return is_inside and max(rect.height, rect.width) <= 4 * EXACT_MARGIN


def may_get_windows(task: Task) -> bool:
    return _is_large(task) and is_read_in_target(task.problem)


def _is_large(task: Task) -> bool:
    return task.problem.m * task.problem.n >= AUTOMATIC_FROM_CELLS // (20 if task.score_only else 1)


def _may_get_a_band(task: Task) -> bool:
    m, n = task.problem.m, task.problem.n
    return _is_large(task) and task.problem.scheme.scoring.takes_band and 2 * min(m, n) >= max(m, n)


def _trial_score(task: Task, drift: int | None, job: Job) -> int | None:
    """The best score in a narrow band. The optimal path must reach it, which says how far out that path can lie."""
    m, n = task.problem.m, task.problem.n
    width = min(m, n) // 32 + 8 if drift is None else drift + min(min(m, n) // 32, 128) + 8
    band = Band(width, m, n)
    if task.is_past_limit and cells_inside(Rect(0, 0, m, n), band) > PATIENT_CELLS:
        return seeded_score(task, job)
    return task._replace(score_only=True).table(band, job).best


def _automatic_band(task: Task, reached: int) -> Band | None:
    """A band outside which every path scores well below `reached`, if it is narrow enough to save time."""
    problem = task.problem
    most_lost_in_a_step = max(int(problem.scheme.pairs.max()), 0) + 3 * dearest_gap_letter(problem.scheme)
    margin = 0 if task.score_only else EXACT_MARGIN * most_lost_in_a_step
    width = LeavingBound(problem).narrowest_below(reached - margin)
    return Band(width, problem.m, problem.n) if 4 * width < min(problem.m, problem.n) else None
