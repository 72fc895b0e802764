"""A filled rectangle that remembers only the borders of its parts."""

import copy
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect, cells_inside
from engine.dp.models.contract import Model
from engine.dp.table.checkpoints import Checkpoints
from engine.dp.table.overview import Overview
from engine.dp.table.scheduler import BorderSource, Scheduler

Part = tuple[int, int]

# Tile sides for a fast model: the smallest keeps a column of the kernel's state in the first-level cache.
SMALLEST_FAST_TILE = 1024
LARGEST_FAST_TILE = 4096
_FILL_TO_TRACEBACK_RATIO = 48
_GENOME_SIDE = 1 << 19


@dataclass(frozen=True)
class BorderedRect:
    """A rectangle and its two given borders: all that is needed to fill it."""

    rect: Rect
    top: BorderSource
    left: BorderSource


class Block:
    """Square parts of side `size`, each a whole number of tiles.

    Their borders fit in `budget` bytes; with 0, none is kept.
    `peaks` holds, for each part, the best value at which an alignment may end there.
    """

    def __init__(self, model: Model, bordered: BorderedRect, budget: int, threads: int) -> None:
        self.model, self.bordered, self.rect, self._threads = model, bordered, bordered.rect, threads
        problem, rect = model.problem, bordered.rect
        fits_32_bits = problem.scheme.largest_step * (problem.m + problem.n + 2) < 2**31
        top_channels, left_channels = len(bordered.top(rect.left, rect.left)), len(bordered.left(rect.top, rect.top))
        area = cells_inside(rect, problem.band)
        bytes_if_all_kept = area * (top_channels + left_channels) * (4 if fits_32_bits else 8)
        # Parts of side s keep one row and one column in every s.
        least_size = bytes_if_all_kept / budget if budget else math.inf
        self.tile = tile = _tile_side(model, rect, area, least_size)
        tiles = max(1, math.ceil(max(rect.height, rect.width) / tile))
        # A part must be smaller than its block, unless no part will ever be opened.
        self.size = tile * (min(max(1, math.ceil(least_size / tile)), math.ceil(tiles / 2)) if budget else tiles)
        self.bytes = bytes_if_all_kept // self.size + 4096
        self.peaks: dict[Part, int] = {}
        self._bottoms = Checkpoints(top_channels, fits_32_bits)
        self._rights = Checkpoints(left_channels, fits_32_bits)
        self.overview = Overview(rect, tile) if budget and rect[:2] == (0, 0) else None

    def fill(self, job: Job, stage: str | None = None) -> "Block":
        self.scheduler(self.bordered, self.tile_cuts(self.rect)).run(self._keep, job, stage)
        return self

    def scheduler(self, bordered: BorderedRect, cuts: list[int]) -> Scheduler:
        return Scheduler(self.model, bordered.rect, bordered.top, bordered.left, cuts, self.tile, self._threads)

    def tile_cuts(self, rect: Rect) -> list[int]:
        return [*range(rect.top, max(rect.bottom, rect.top + 1), self.tile), rect.bottom]

    def part_at(self, i: int, j: int) -> Part:
        """The part that owns a cell. A border belongs to the part before it."""
        return max(i - 1 - self.rect.top, 0) // self.size, max(j - 1 - self.rect.left, 0) // self.size

    def parts_in(self, rect: Rect) -> Iterator[Part]:
        (first_row, first_column), (last_row, last_column) = self.part_at(*rect[:2]), self.part_at(*rect[2:])
        return (
            (row, column) for row in range(first_row, last_row + 1) for column in range(first_column, last_column + 1)
        )

    def bordered_part(self, first: Part, last: Part | None = None) -> BorderedRect:
        """One part with its borders, or the rectangle of all the parts from `first` to `last`."""
        (row, column), (last_row, last_column) = first, last or first
        top, left = self.rect.top + row * self.size, self.rect.left + column * self.size
        bottom = min(self.rect.top + (last_row + 1) * self.size, self.rect.bottom)
        right = min(self.rect.left + (last_column + 1) * self.size, self.rect.right)

        def along_top(low: int, high: int) -> NDArray[np.int64]:
            parts = [(row - 1, each) for each in range(self.part_at(0, low)[1], self.part_at(0, high)[1] + 1)]
            return self._bottoms.get(parts, low, high)

        def along_left(low: int, high: int) -> NDArray[np.int64]:
            parts = [(each, column - 1) for each in range(self.part_at(low, 0)[0], self.part_at(high, 0)[0] + 1)]
            return self._rights.get(parts, low, high)

        rect = Rect(top, left, bottom, right)
        return BorderedRect(rect, along_top if row else self.bordered.top, along_left if column else self.bordered.left)

    def refilled(self, model: Model, cells: NDArray[np.int64], job: Job) -> "Block":
        """This block under a model that differs only in `cells`. Only the parts that can change are filled again."""
        block = copy.copy(self)
        block.model, block.peaks, block.overview = model, dict(self.peaks), None
        block._bottoms, block._rights = self._bottoms.copy(), self._rights.copy()
        last_row, last_column = self.part_at(self.rect.bottom, self.rect.right)
        # Numbering the parts row by row lets numpy find the distinct ones.
        touched = np.unique((cells[:, 0] - 1) // self.size * (last_column + 1) + (cells[:, 1] - 1) // self.size)
        stale = {divmod(part, last_column + 1) for part in touched.tolist()}
        while stale:
            row, column = part = min(stale)
            stale.remove(part)
            bordered = block.bordered_part(part)
            block._bottoms.drop(part)
            block._rights.drop(part)
            block.peaks.pop(part, None)
            block.scheduler(bordered, block.tile_cuts(bordered.rect)).run(block._keep, job, None)
            if row < last_row and not block._bottoms.same_as(self._bottoms, part):
                stale.add((row + 1, column))
            if column < last_column and not block._rights.same_as(self._rights, part):
                stale.add((row, column + 1))
        return block

    def _keep(self, piece: Rect, swept: Swept) -> None:
        """Store those borders of a finished piece that are also borders of parts."""
        problem, block, band = self.model.problem, self.rect, self.model.problem.band
        row = (piece.top - block.top) // self.size
        is_bottom_of_part = piece.bottom < block.bottom and (piece.bottom - block.top) % self.size == 0
        may_hold_an_end = problem.local or piece.bottom == problem.m or piece.right == problem.n
        for index, right in enumerate(swept.rights):
            first = piece.left + index * self.tile
            last = min(first + self.tile, piece.right)
            part = row, (first - block.left) // self.size
            bottom = swept.bottom[:, first - piece.left : last - piece.left + 1]
            if is_bottom_of_part:
                self._bottoms.put(part, first, bottom, band.columns(piece.bottom) if band else None)
            if last < block.right and (last - block.left) % self.size == 0:
                self._rights.put(part, piece.top, right, band.rows(last) if band else None)
            if may_hold_an_end:
                peak = _best_end(problem, (piece.bottom, last), bottom, right, swept.peaks[index])
                if peak > self.peaks.get(part, NOTHING // 2):
                    self.peaks[part] = peak
        if self.overview:
            self.overview.take(piece, swept.bottom[0])


def _best_end(problem: Problem, last_cell: tuple[int, int], bottom: Border, right: Border, highest: int) -> int:
    """The best value in a tile at which an alignment may end."""
    in_last_row, in_last_column = last_cell[0] == problem.m, last_cell[1] == problem.n
    best = highest if problem.local else NOTHING
    if in_last_row and in_last_column:
        best = max(best, bottom[0, -1])
    if in_last_row and problem.free.b_end:
        best = max(best, bottom[0].max())
    if in_last_column and problem.free.a_end:
        best = max(best, right[0].max())
    return int(best)


def _tile_side(model: Model, rect: Rect, area: int, least_for_budget: float) -> int:
    if not model.sweeps_fast or max(rect.height, rect.width) <= SMALLEST_FAST_TILE:
        return model.leaf
    # Larger tiles mean fewer calls and borders, but the traceback recomputes those along the path.
    wanted = max(least_for_budget, area / (rect.height + rect.width) / _FILL_TO_TRACEBACK_RATIO)
    # Along the narrow corridor of two genomes, the calls cost more than the cells.
    tile = SMALLEST_FAST_TILE * (2 if min(rect.height, rect.width) >= _GENOME_SIDE else 1)
    while tile < min(wanted, LARGEST_FAST_TILE) and 4 * tile <= min(rect.height, rect.width):
        tile *= 2
    return tile
