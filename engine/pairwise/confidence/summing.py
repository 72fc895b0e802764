"""Running the forward and the backward sums in bounded memory.

The forward pass keeps only the last row of each strip. The backward pass fills each strip again from the row above it.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.base.errors import LimitError
from engine.base.job import Job
from engine.base.messages import RANGES
from engine.dp.core.problem import Problem
from engine.dp.kernels import sums
from engine.dp.kernels.sums import Ends, Floats, Flow, Indices, Pairs, Strip, Total, Weights
from engine.pairwise.confidence.spans import Spans

# A strip of so many cells stays in the processor's cache.
_USUAL_STRIP = 2**15
# A strip and the kept rows then take about 200 MB.
_LARGEST_STRIP = 2**21
# A pair with a lower chance is not kept.
_LEAST_KEPT = 1e-10
# So many pairs are kept at most, the likeliest of each strip.
_MOST_KEPT = 2**22
# But no fewer than this for each row.
_FEWEST_KEPT_IN_A_ROW = 4


class Summed(NamedTuple):
    """Row i has the pairs from `starts[i - top]` up to the next start. The other two are by row, and by column."""

    top: int
    starts: Indices
    columns: Indices
    chances: Floats
    unpaired_a: Floats
    unpaired_b: Floats


def log_weights(problem: Problem, lambda_: float) -> list[Floats]:
    """Of the pairs, the unpaired letters of A and of B, and a gap's opening."""
    scheme = problem.scheme
    gains = scheme.pairs, -scheme.unpaired_a, -scheme.unpaired_b, np.array([-scheme.open])
    return [each * (lambda_ * scheme.unit / 1000) for each in gains]


def summed(problem: Problem, spans: Spans, lambda_: float, job: Job) -> Summed:
    limit = sums.LARGEST_LOG_WEIGHT
    pairs, of_a, of_b, opening = (np.exp(each.clip(-limit, limit)) for each in log_weights(problem, lambda_))
    weights = Weights(pairs, of_a, of_b, opening, sums.INVERSE_POWERS)
    given = problem.a, problem.b, weights, Ends(problem.local, *problem.free)
    strips = _Strips(spans)
    job.begin("Summing over all alignments", 2 * strips.count)

    # In local mode the total starts with the empty alignment.
    total = Total(np.array([float(problem.local)]), np.array([0 if problem.local else sums.NO_EXPONENT]))
    for number in range(strips.count):
        sums.sum_forward(*given, strips.started(number), total)
        strips.keep_last_row(number)
        job.advance(1)

    flow = Flow(np.zeros(problem.m + 1), *np.zeros((3, problem.n + 1)))
    columns, chances = np.empty(strips.room, np.int64), np.empty(strips.room)
    in_a_row, found = max(_MOST_KEPT // len(spans.first), _FEWEST_KEPT_IN_A_ROW), []
    for number in reversed(range(strips.count)):
        strip = strips.started(number)
        sums.sum_forward(*given, strip, Total(total.weight.copy(), total.exponent.copy()))
        counts = np.zeros(len(strip.first), np.int64)
        start = sums.sum_backward(*given, strip, total, flow, Pairs(counts, columns, chances))
        found.append(_likeliest(Pairs(counts[1:], columns[start:], chances[start:]), in_a_row))
        job.advance(1)
    counts, columns, chances = map(np.concatenate, zip(*reversed(found), strict=True))
    return Summed(spans.top, np.append(0, counts.cumsum()), columns, chances, flow.unpaired_a, flow.unpaired_b)


def _likeliest(pairs: Pairs, in_a_row: int) -> Pairs:
    kept, most = np.flatnonzero(pairs.chances >= _LEAST_KEPT), in_a_row * len(pairs.counts)
    if len(kept) > most:
        kept = np.sort(kept[pairs.chances[kept].argpartition(-most)[-most:]])
    counts = np.diff(kept.searchsorted(pairs.counts.cumsum()), prepend=0)
    return Pairs(counts, pairs.columns[kept], np.minimum(pairs.chances[kept], 1))


class _Strips:
    """The spans cut into strips, which take turns in one array."""

    def __init__(self, spans: Spans) -> None:
        # An empty row stands above the first strip.
        self._top, self._first, self._last = spans.top - 1, np.append(0, spans.first), np.append(-1, spans.last)
        self._widths = self._last - self._first + 1
        # With this size, the kept rows take as much room as one strip.
        size = max(math.isqrt(int(self._widths @ self._widths.astype(float))), _USUAL_STRIP)
        if size > _LARGEST_STRIP:
            raise LimitError("the gaps of this alignment are too long to sum over their rivals; try " + RANGES)
        self._ends = self._widths.cumsum()
        cuts = self._ends.searchsorted(np.arange(size, self._ends[-1], size), "right") - 1
        self._rows = list(pairwise(sorted({0, *cuts.tolist(), len(spans.first)})))
        self.count, self.room = len(self._rows), max(map(self._cells, range(len(self._rows))))
        self._sums, self._exponents = np.empty((self.room, 3)), np.empty(self.room, np.int64)
        self._top_rows = [(np.empty((0, 3)), np.empty(0, np.int64))]

    def started(self, number: int) -> Strip:
        """The strip with its top row in place."""
        (top, bottom), (top_sums, top_exponents) = self._rows[number], self._top_rows[number]
        self._sums[: len(top_sums)], self._exponents[: len(top_sums)] = top_sums, top_exponents
        rows = slice(top, bottom + 1)
        return Strip(self._top + top, self._first[rows], self._last[rows], self._sums, self._exponents)

    def keep_last_row(self, number: int) -> None:
        end = self._cells(number)
        row = slice(end - self._widths.item(self._rows[number][1]), end)
        self._top_rows.append((self._sums[row].copy(), self._exponents[row].copy()))

    def _cells(self, number: int) -> int:
        top, bottom = self._rows[number]
        return int(self._ends[bottom] - self._ends[top] + self._widths[top])
