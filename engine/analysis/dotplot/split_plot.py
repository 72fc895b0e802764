"""A split alignment's segments as a dot plot, with each side's records laid end to end."""

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np

from engine.analysis.dotplot.anchor_plot import on_records
from engine.analysis.dotplot.raster import FORWARD, REVERSE, Pixels, segment_mask
from engine.analysis.dotplot.segments import Segments
from engine.dp.core.steps import DIAGONAL
from engine.pairwise.alignment import Alignment
from engine.sequences.record import Record

if TYPE_CHECKING:
    from engine.analysis.split.outcome import SplitResult


class EndToEnd:
    """`starts` counts the letters before each record, by its ID."""

    def __init__(self, records: Sequence[Record]) -> None:
        self.records = {record.id: record for record in records}
        *starts, self.length = accumulate(map(len, records), initial=0)
        self.starts = dict(zip(self.records, starts, strict=True))

    def letters(self, id: str, start: int, end: int) -> list[range]:
        """Where some positions of a record lie: in two parts, if they run over its origin."""
        record, before = self.records[id], self.starts[id]
        first, last = (before + max(0, min(record.index(each), len(record)) - 1) for each in (start, end))
        if first <= last:
            return [range(first, last + 1)]
        return [range(first, before + len(record)), range(before, last + 1)]


class SplitPlot:
    """A runs down. Its records are in the order of their partners in B, so that contigs form a line."""

    def __init__(self, result: "SplitResult") -> None:
        self.b = EndToEnd(result.b)
        # A record's longest segment comes last, and so decides.
        places = {
            each.a_id: self.b.starts[each.b_id] + each.b_start
            for each in sorted(result.alignments, key=lambda each: each.column_count)
        }
        self.a = EndToEnd(sorted(result.a, key=lambda record: places.get(record.id, np.inf)))
        runs = [self._runs_of(each) for each in result.alignments]
        self._strands = {FORWARD: _together(runs, 1), REVERSE: _together(runs, -1)}

    def raster(self, height: int, width: int) -> Pixels:
        pixels = np.zeros((height, width), np.uint8)
        for flag, runs in self._strands.items():
            pixels[segment_mask(runs, range(self.a.length), range(self.b.length), height, width)] |= flag
        return pixels

    def _runs_of(self, alignment: Alignment) -> Segments:
        """Its stretches without a gap."""
        is_pair = np.concatenate([[False], alignment.steps == DIAGONAL, [False]])
        edges = np.flatnonzero(is_pair[1:] != is_pair[:-1])
        (rows, columns), first = alignment.cells, edges[::2]
        runs = on_records(alignment.a, alignment.b, Segments(rows[first], columns[first], edges[1::2] - first))
        i, j = runs.i + self.a.starts[alignment.a_id], runs.j + self.b.starts[alignment.b_id]
        return Segments(i, j, runs.length, runs.step)


def _together(parts: Sequence[Segments], step: int) -> Segments:
    arrays = [np.stack([each.i, each.j, each.length]) for each in parts if each.step == step]
    i, j, length = np.concatenate([np.empty((3, 0), np.int64), *arrays], axis=1)
    return Segments(i, j, length, step)
