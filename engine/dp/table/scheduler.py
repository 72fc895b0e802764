"""Filling a rectangle piece by piece, over threads. A piece needs only the pieces above it and to its left."""

import heapq
import threading
from collections.abc import Callable, Sequence

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border, Swept
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect, Region, cells_inside
from engine.dp.models.contract import Model

BorderSource = Callable[[int, int], Border]

# A piece is large enough to hide the cost of calling it, and small enough to cancel at once.
_FAST_PIECE_CELLS = 32 << 20
_PLAIN_PIECE_CELLS = 1 << 20
# Starting a thread can cost a millisecond.
THREADS_FROM_CELLS = 64 << 20


class Scheduler:
    """Cuts `rect` into rows of pieces at the table rows `cuts`, and hands each filled piece to `keep`, one at a time.

    Pieces run in anti-diagonal order, so the borders waiting to be used are about as long as the shorter side.
    """

    def __init__(
        self,
        model: Model,
        rect: Rect,
        top: BorderSource,
        left: BorderSource,
        cuts: Sequence[int],
        tile: int,
        threads: int,
    ) -> None:
        self._model, self._rect, self._top, self._left, self._cuts, self._tile = model, rect, top, left, cuts, tile
        band = model.problem.band
        area = cells_inside(rect, band)
        # In a region far narrower than a tile, each piece waits for the one before.
        is_narrow = band is not None and 4 * area < tile * max(rect.height, rect.width)
        self._threads = threads if model.sweeps_fast and area > THREADS_FROM_CELLS and not is_narrow else 1
        tiles = (_FAST_PIECE_CELLS if model.sweeps_fast else _PLAIN_PIECE_CELLS) // tile**2
        tiles_across = area // max(rect.height, 1) // tile + 1
        if band or self._threads > 1:  # short pieces follow a band closely, and give every thread one to take
            tiles = min(tiles, tiles_across // (2 * self._threads))
        self._piece_width = tile * min(max(tiles, 1), 64)
        self._pieces = [self._pieces_inside(row, band) for row in range(len(cuts) - 1)]
        self._next_piece = [pieces.start for pieces in self._pieces]
        self._bottoms: dict[tuple[int, int], Border] = {}
        self._rights: dict[int, Border] = {}
        self._ready: list[tuple[int, int]] = []
        self._busy_rows: set[int] = set()
        self._left_to_do = sum(map(len, self._pieces))
        self._failure: BaseException | None = None
        self._changed = threading.Condition(threading.Lock())

    def run(self, keep: Callable[[Rect, Swept], None], job: Job, stage: str | None) -> None:
        """With a `stage` the job shows this work's progress; without, it is only asked whether to stop."""
        if stage:
            job.begin(stage, self._left_to_do)
        for row in range(len(self._pieces)):
            self._queue_if_ready(row)
        arguments = (keep, job, bool(stage))
        workers = [threading.Thread(target=self._work, args=arguments, daemon=True) for _ in range(self._threads - 1)]
        for worker in workers:
            worker.start()
        self._work(*arguments)
        for worker in workers:
            worker.join()
        if self._failure:
            raise self._failure

    def _pieces_inside(self, row: int, band: Region | None) -> range:
        first, last = 0, self._rect.width
        if band:
            first = max(first, band.columns(self._cuts[row])[0] - self._rect.left)
            last = min(last, band.columns(self._cuts[row + 1])[1] - self._rect.left)
        if first > last:
            return range(0)
        end = min(last, max(self._rect.width - 1, 0)) // self._piece_width + 1
        return range(max(first - 1, 0) // self._piece_width, end)

    def _queue_if_ready(self, row: int) -> None:
        """Queue the row's next piece, if the piece above it is done or lies outside the band."""
        if (
            row == len(self._pieces)
            or row in self._busy_rows
            or (piece := self._next_piece[row]) not in self._pieces[row]
        ):
            return
        if row == 0 or self._next_piece[row - 1] >= min(piece + 1, self._pieces[row - 1].stop):
            self._busy_rows.add(row)
            heapq.heappush(self._ready, (row + piece, row))

    def _work(self, keep: Callable[[Rect, Swept], None], job: Job, reports: bool) -> None:
        try:
            while (row := self._take()) is not None:
                piece = self._next_piece[row]
                rect, swept = self._sweep(row, piece, job)
                with self._changed:
                    keep(rect, swept)
                    self._finish(row, piece, swept)
                    job.advance(1 if reports else 0)
        except BaseException as error:  # noqa: BLE001  `run` raises it, once every thread has stopped
            with self._changed:
                self._failure = self._failure or error
                self._changed.notify_all()

    def _take(self) -> int | None:
        with self._changed:
            while self._left_to_do and not self._failure:
                if self._ready:
                    return heapq.heappop(self._ready)[1]
                self._changed.wait()
        return None

    def _sweep(self, row: int, piece: int, job: Job) -> tuple[Rect, Swept]:
        first = self._rect.left + piece * self._piece_width
        rect = Rect(self._cuts[row], first, self._cuts[row + 1], min(first + self._piece_width, self._rect.right))
        top = self._bottoms.pop((row - 1, piece), None) if row else self._top(rect.left, rect.right)
        left = self._rights.pop(row, None) if piece else self._left(rect.top, rect.bottom)
        # Only a band skips pieces, and only two-channel models take a band.
        if top is None:
            top = np.full((2, rect.width + 1), NOTHING)
        if left is None:
            left = np.full((2, rect.height + 1), NOTHING)
        return rect, self._model.sweep(rect, top, left, self._tile, job)

    def _finish(self, row: int, piece: int, swept: Swept) -> None:
        if row + 1 < len(self._pieces) and piece in self._pieces[row + 1]:
            self._bottoms[row, piece] = swept.bottom
        if piece + 1 in self._pieces[row]:
            self._rights[row] = swept.rights[-1].copy()
        self._next_piece[row] += 1
        self._left_to_do -= 1
        self._busy_rows.remove(row)
        self._queue_if_ready(row)
        self._queue_if_ready(row + 1)
        if len(self._ready) > 1 or not self._left_to_do:
            self._changed.notify_all()
