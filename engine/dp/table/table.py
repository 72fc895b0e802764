"""One model's table: filled once, and any part of it recomputed on demand within a memory budget."""

import copy
import threading
from collections import OrderedDict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.base.memory import reuse_freed_memory
from engine.dp.core.borders import Swept
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect
from engine.dp.models.contract import Model
from engine.dp.table.block import LARGEST_FAST_TILE, Block, BorderedRect, Part
from engine.scoring.scheme import Scores

BORDER_BUDGET = 192 << 20
PART_BUDGET = 12 << 20
CACHE_BUDGET = 96 << 20
# Filling this many cells again takes a few milliseconds with the vector kernel.
_QUICK_CELLS = (4 * LARGEST_FAST_TILE) ** 2


@dataclass(frozen=True)
class Leaf:
    """A rectangle small enough to hold all its values."""

    rect: Rect
    values: Scores

    @property
    def bytes(self) -> int:
        return self.values.nbytes


class Table:
    """Safe to read from several threads. With `corner` only the cells up to that one are filled.

    With `score_only` no borders are kept, and `best` is the only cheap thing to ask.
    """

    def __init__(
        self, model: Model, threads: int, job: Job, *, corner: tuple[int, int] | None = None, score_only: bool = False
    ) -> None:
        self.model, self.problem, self.threads = model, model.problem, threads
        self.rect = Rect(0, 0, *(corner or (self.problem.m, self.problem.n)))
        self._empty_the_cache()
        reuse_freed_memory()
        bordered = BorderedRect(self.rect, model.top_edge, model.left_edge)
        self._root = self._fill(bordered, 0 if score_only else BORDER_BUDGET, job, "Filling the table")

    @property
    def best(self) -> int:
        """The optimal raw score; NOTHING if there is no alignment at all."""
        if isinstance(self._root, Leaf):
            return max(int(self._values_at_ends(self._root).max()), NOTHING)
        return max(self._root.peaks.values(), default=NOTHING)

    def ends(self, job: Job, first_only: bool = False) -> list[tuple[int, int]]:
        """The cells where an optimal alignment ends, in row order. An empty local alignment has none."""
        problem, best = self.problem, self.best
        if problem.local and best <= 0:
            return []
        if not (problem.local or problem.free.a_end or problem.free.b_end):
            return [(problem.m, problem.n)]
        return self._ends_in(self._root, best, first_only, job)

    def reader(self, job: Job) -> "CellReader":
        return CellReader(self, job)

    def leaf_at(self, i: int, j: int, job: Job) -> Leaf:
        region = self._root
        while isinstance(region, Block):
            region = self._open(region, region.part_at(i, j), job)
        return region

    def bordered_rect_at(self, i: int, j: int, longest: int, job: Job) -> BorderedRect:
        """A rectangle that owns the cell. Its sides are at most `longest`, or a leaf's if that is more."""
        region = self._root
        while isinstance(region, Block):
            part = region.part_at(i, j)
            if region.size <= max(longest, self.model.leaf):
                return region.bordered_part(part)
            region = self._open(region, part, job)
        return BorderedRect(self.rect, self.model.top_edge, self.model.left_edge)

    def is_quick(self, rect: Rect) -> bool:
        """Whether the values in `rect` are no more than a few milliseconds away."""
        root = self._root
        if isinstance(root, Leaf) or root.size**2 <= _QUICK_CELLS:
            return True
        return all(root.bordered_part(part).rect in self._cache for part in root.parts_in(rect))

    def prepare(self, rect: Rect, job: Job) -> None:
        """Make a view of `rect` quick. One that spans more parts than the cache holds is left as it is."""
        root = self._root
        if isinstance(root, Block) and not self.is_quick(rect) and max(rect.height, rect.width) < root.size:
            for part in root.parts_in(rect):
                self._open(root, part, job, "Recomputing this part of the table")

    def sample(self, rows: range, columns: range, job: Job) -> Scores:
        """The best layer at every given row and column; in a huge view, at cells close by."""
        region = self._root
        if isinstance(region, Block) and region.overview and (near := region.overview.near(rows, columns)) is not None:
            return near
        while isinstance(region, Block):
            first, last = region.part_at(rows[0], columns[0]), region.part_at(rows[-1], columns[-1])
            if first != last or region.size <= LARGEST_FAST_TILE:
                return _swept_sample(region, region.bordered_part(first, last), rows, columns, job)
            region = self._open(region, first, job)
        return region.values[0][np.ix_(np.array(rows) - region.rect.top, np.array(columns) - region.rect.left)]

    def without_pairs(self, cells: NDArray[np.int64], job: Job) -> "Table":
        """The table in which no pair ends in any of these cells."""
        model = type(self.model)(self.problem.without_pairs(cells))
        if isinstance(self._root, Leaf):
            return Table(model, self.threads, job)
        table = copy.copy(self)
        table.model, table.problem, table._root = model, model.problem, self._root.refilled(model, cells, job)
        table._empty_the_cache()
        return table

    def _empty_the_cache(self) -> None:
        self._cache: OrderedDict[Rect, Block | Leaf] = OrderedDict()
        self._cached_bytes = 0
        self._lock = threading.Lock()

    def _fill(self, bordered: BorderedRect, budget: int, job: Job, stage: str | None) -> Block | Leaf:
        job.check()
        rect = bordered.rect
        if max(rect.height, rect.width) > self.model.leaf:
            return Block(self.model, bordered, budget, self.threads).fill(job, stage)
        top, left = bordered.top(rect.left, rect.right), bordered.left(rect.top, rect.bottom)
        return Leaf(rect, self.model.fill(rect, top, left, job))

    def _open(self, block: Block, part: Part, job: Job, stage: str | None = None) -> Block | Leaf:
        """The part filled again, or from the cache."""
        bordered = block.bordered_part(part)
        with self._lock:
            if bordered.rect in self._cache:
                self._cache.move_to_end(bordered.rect)
                return self._cache[bordered.rect]
        region = self._fill(bordered, PART_BUDGET, job, stage)
        with self._lock:
            if self._cache.setdefault(bordered.rect, region) is region:
                self._cached_bytes += region.bytes
            while self._cached_bytes > CACHE_BUDGET:
                self._cached_bytes -= self._cache.popitem(last=False)[1].bytes
        return region

    def _values_at_ends(self, leaf: Leaf) -> Scores:
        """The leaf's own values where an alignment may end, and NOTHING elsewhere."""
        problem, rect, best = self.problem, leaf.rect, leaf.values[0]
        allowed = np.full(best.shape, problem.local)
        if rect.bottom == problem.m and problem.free.b_end:
            allowed[-1] = True
        if rect.right == problem.n and problem.free.a_end:
            allowed[:, -1] = True
        if rect.bottom == problem.m and rect.right == problem.n:
            allowed[-1, -1] = True
        first_row, first_column = _first_owned(rect)
        allowed[: first_row - rect.top] = allowed[:, : first_column - rect.left] = False
        return np.where(allowed, best, NOTHING)

    def _ends_in(self, region: Block | Leaf, best: int, first_only: bool, job: Job) -> list[tuple[int, int]]:
        if isinstance(region, Leaf):
            cells = np.argwhere(self._values_at_ends(region) == best)[: 1 if first_only else None] + region.rect[:2]
            return [(i, j) for i, j in cells.tolist()]
        ends: list[tuple[int, int]] = []
        for part in sorted(part for part, peak in region.peaks.items() if peak == best):
            if first_only and ends and part[0] > region.part_at(*ends[0])[0]:
                break
            ends += self._ends_in(self._open(region, part, job), best, first_only, job)
        return sorted(ends)[: 1 if first_only else None]


class CellReader:
    """Reads values, fastest when neighbours are read in turn. Each thread makes its own."""

    def __init__(self, table: Table, job: Job) -> None:
        self._table, self._job = table, job
        self._top = self._left = 0
        self._first_row = self._first_column = 0
        self._last_row = self._last_column = -1
        self._recent: list[Leaf] = []

    def __call__(self, i: int, j: int, layer: int) -> int:
        if not (self._first_row <= i <= self._last_row and self._first_column <= j <= self._last_column):
            self._move_to_leaf_at(i, j)
        value: int = self._values.item(layer, i - self._top, j - self._left)
        return value

    def rectangle(self, rect: Rect) -> Scores:
        self(rect.top, rect.left, 0)  # moves to the leaf that owns this cell
        if rect.bottom <= self._last_row and rect.right <= self._last_column:
            return self._slice(rect)
        values = np.empty((len(self._values), rect.height + 1, rect.width + 1), np.int64)
        i = rect.top
        while i <= rect.bottom:
            j = rect.left
            while j <= rect.right:
                self(i, j, 0)
                bottom, right = min(rect.bottom, self._last_row), min(rect.right, self._last_column)
                into = np.s_[:, i - rect.top : bottom + 1 - rect.top, j - rect.left : right + 1 - rect.left]
                values[into] = self._slice(Rect(i, j, bottom, right))
                j = right + 1
            i = bottom + 1
        return values

    def row(self, i: int, left: int, right: int) -> Scores:
        """Sweeping down to the row is far quicker than opening every leaf along it."""
        model = self._table.model
        if not model.sweeps_fast or left == right:
            return self.rectangle(Rect(i, left, i, right))[:, 0].copy()
        values, j = np.empty((len(model.layers), right - left + 1), np.int64), left
        while j < right:
            bordered = self._table.bordered_rect_at(i, j + 1, LARGEST_FAST_TILE, self._job)
            rect = bordered.rect._replace(bottom=i, right=min(bordered.rect.right, right))
            borders = bordered.top(rect.left, rect.right), bordered.left(rect.top, i)
            bottom = model.sweep(rect, *borders, LARGEST_FAST_TILE, self._job).bottom
            values[:, j - left : rect.right + 1 - left], j = bottom[:, j - rect.left :], rect.right
            self._job.check()
        return values

    def _slice(self, rect: Rect) -> Scores:
        top, left = rect.top - self._top, rect.left - self._left
        return self._values[:, top : top + rect.height + 1, left : left + rect.width + 1]

    def _move_to_leaf_at(self, i: int, j: int) -> None:
        leaf = next((leaf for leaf in self._recent if _owns(leaf.rect, i, j)), None)
        if leaf is None:
            leaf = self._table.leaf_at(i, j, self._job)
            self._recent = [leaf, *self._recent[:3]]
        self._values = leaf.values
        self._top, self._left, self._last_row, self._last_column = leaf.rect
        self._first_row, self._first_column = _first_owned(leaf.rect)


def _first_owned(rect: Rect) -> tuple[int, int]:
    """A rectangle's top and left borders belong to its neighbours, except along the edges of the table."""
    return rect.top + 1 if rect.top else 0, rect.left + 1 if rect.left else 0


def _owns(rect: Rect, i: int, j: int) -> bool:
    first_row, first_column = _first_owned(rect)
    return first_row <= i <= rect.bottom and first_column <= j <= rect.right


def _swept_sample(block: Block, bordered: BorderedRect, rows: range, columns: range, job: Job) -> Scores:
    """Fills the rectangle again, in pieces whose bottom borders are the wanted rows."""
    rect = bordered.rect._replace(bottom=rows[-1], right=columns[-1])
    samples = np.full((len(rows), len(columns)), NOTHING)
    wanted = np.array(columns)
    if rows[0] == rect.top:
        samples[0] = [bordered.top(j, j)[0, 0] for j in columns]

    def keep(piece: Rect, swept: Swept) -> None:
        if piece.bottom in rows:
            first, end = wanted.searchsorted((piece.left, piece.right + 1))
            samples[rows.index(piece.bottom), first:end] = swept.bottom[0, wanted[first:end] - piece.left]

    if rect.height:
        cuts = sorted({*block.tile_cuts(rect), *rows})
        block.scheduler(BorderedRect(rect, bordered.top, bordered.left), cuts).run(keep, job, "Drawing the overview")
    return samples
