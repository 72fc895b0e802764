"""Samples taken while a table is filled, so that a picture of a huge one needs no second fill."""

import numpy as np

from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect
from engine.scoring.scheme import Scores

_MOST_SAMPLES_A_SIDE = 1024
# A view of up to this many cells is computed exactly.
EXACT_UP_TO_CELLS = 2 * 10**8
# So is one of up to this many, if the samples lie too far apart for it.
_SAMPLED_FROM_CELLS = 10**11


class Overview:
    """The best layer of a table, along some of the rows where tiles end."""

    def __init__(self, table: Rect, tile: int) -> None:
        self._row_step = tile * (table.height // tile // _MOST_SAMPLES_A_SIDE + 1)
        self._column_step = table.width // _MOST_SAMPLES_A_SIDE + 1
        self._length = table.width // self._column_step + 1
        self._rows: dict[int, Scores] = {}

    def take(self, piece: Rect, bottom: Scores) -> None:
        if piece.bottom % self._row_step:
            return
        if piece.bottom not in self._rows:
            self._rows[piece.bottom] = np.full(self._length, NOTHING)
        samples = bottom[-piece.left % self._column_step :: self._column_step]
        first = -(-piece.left // self._column_step)
        self._rows[piece.bottom][first : first + len(samples)] = samples

    def near(self, rows: range, columns: range) -> Scores | None:
        """The samples nearest to these cells; None where computing them is better."""
        height, width = len(rows) * rows.step, len(columns) * columns.step
        samples_are_sparse = 2 * rows.step < self._row_step or 2 * columns.step < self._column_step
        if not self._rows or height * width <= (_SAMPLED_FROM_CELLS if samples_are_sparse else EXACT_UP_TO_CELLS):
            return None
        kept = np.array(sorted(self._rows))
        nearest = kept[np.abs(kept - np.array(rows)[:, None]).argmin(axis=1)]
        picks = np.minimum((np.array(columns) + self._column_step // 2) // self._column_step, self._length - 1)
        return np.array([self._rows[row][picks] for row in nearest.tolist()])
