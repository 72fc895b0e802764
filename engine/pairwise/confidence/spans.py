"""The cells that are summed: all that the band allows, or for a long pair a corridor around the path."""

from typing import NamedTuple

import numpy as np

from engine.dp.core.regions import Rect, Region, cells_inside
from engine.dp.kernels.sums import Indices
from engine.pairwise.alignment import Alignment

# So many are summed in about a quarter of a second.
MOST_CELLS = 2**24
# How far a corridor reaches from the path: the first that keeps to those cells, or else the last.
_REACHES = (2048, 1024, 512, 256, 128, 64, 32)


class Spans(NamedTuple):
    """Rows from `top` on, each with the columns `first` to `last`. `reach` is a corridor's, and otherwise None."""

    top: int
    first: Indices
    last: Indices
    reach: int | None = None

    @property
    def widths(self) -> Indices:
        return self.last - self.first + 1

    def holds(self, rows: Indices, columns: Indices) -> bool:
        """Whether all these cells are inside."""
        rows = rows - self.top
        if len(rows) and (rows.min() < 0 or rows.max() >= len(self.first)):
            return False
        return bool(((self.first[rows] <= columns) & (columns <= self.last[rows])).all())


def spans_to_sum(alignment: Alignment) -> Spans:
    m, n, band = len(alignment.a), len(alignment.b), alignment.asked_band
    if cells_inside(Rect(0, 0, m, n), band) <= MOST_CELLS:
        return _within(Spans(0, np.zeros(m + 1, np.int64), np.full(m + 1, n)), band)
    for reach in _REACHES[:-1]:
        if reach * alignment.column_count <= MOST_CELLS:
            spans = _within(corridor(alignment, reach), band)
            if spans.widths.sum() <= MOST_CELLS:
                return spans
    return _within(corridor(alignment, _REACHES[-1]), band)


def corridor(alignment: Alignment, reach: int) -> Spans:
    """The cells within `reach` of the path along their row or their column, and a square at each of its ends."""
    rows, columns = alignment.cells
    top, bottom = max(rows.item(0) - reach, 0), min(rows.item(-1) + reach, len(alignment.a))
    # The path's first and last column in each row, from `reach` above the corridor to as far below it.
    around = np.arange(top - reach, bottom + reach + 1).clip(rows[0], rows[-1])
    enters, leaves = columns[rows.searchsorted(around)], columns[rows.searchsorted(around, "right") - 1]
    first = np.minimum(enters[reach:-reach] - reach, enters[: -2 * reach])
    last = np.maximum(leaves[reach:-reach] + reach, leaves[2 * reach :])
    return Spans(top, np.maximum(first, 0), np.minimum(last, len(alignment.b)), reach)


def _within(spans: Spans, band: Region | None) -> Spans:
    if not band or band.covers_table:
        return spans
    first, last = band.column_spans(spans.top, spans.top + len(spans.first) - 1)
    last = np.minimum(spans.last, last)
    return spans._replace(first=np.minimum(np.maximum(spans.first, first), last + 1), last=last)
