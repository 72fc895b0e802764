"""The intervals of the reference that some alignments cover."""

from collections.abc import Iterable

import numpy as np

from engine.analysis.clones.evidence import Interval
from engine.pairwise.alignment import Alignment
from engine.variants.uncalled import uncalled_indices


def covered_intervals(alignments: Iterable[Alignment], length: int) -> tuple[Interval, ...]:
    """A run of N covers nothing."""
    intervals = []
    for start, end in (span for alignment in alignments for span in _called_spans(alignment)):
        intervals += [(start, end)] if start <= end else [(start, length), (1, end)]
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + 1:
            last_start, last_end = merged.pop()
            merged.append((last_start, max(end, last_end)))
        else:
            merged.append((start, end))
    return tuple(merged)


def _called_spans(alignment: Alignment) -> list[Interval]:
    uncalled = uncalled_indices(alignment)
    if not len(uncalled):
        return [(alignment.b_start, alignment.b_end)]
    _, columns = alignment.cells
    starts, stops = np.append(columns[0], uncalled + 1), np.append(uncalled, columns[-1])
    return [alignment.b.span(int(starts[k]), int(stops[k])) for k in np.flatnonzero(starts < stops)]
