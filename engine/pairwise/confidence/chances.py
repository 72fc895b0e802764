"""The chance of every pair and every gap of one table, and the questions that this answers."""

from collections.abc import Iterator

import numpy as np

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import with_gist
from engine.dp.core.steps import DIAGONAL, UP
from engine.dp.kernels.sums import LARGEST_LOG_WEIGHT, Columns, Floats, Indices
from engine.native.kernel import kernel
from engine.native.parameters import TwoAxes, Written
from engine.pairwise.alignment import Alignment
from engine.pairwise.confidence.spans import corridor, spans_to_sum
from engine.pairwise.confidence.summing import log_weights, summed
from engine.pairwise.reliability import Confidence
from engine.scoring.weighing import Lambda, weighing_lambda

# A pair with this chance in the outer half of a corridor shows that the corridor may be too narrow.
_SERIOUS_RIVAL = 0.01


def why_no_confidence(alignment: Alignment) -> str | None:
    """What to say in place of the chances, if its scoring has none. It takes no time."""
    try:
        _lambda_of(alignment)
    except InputError as error:
        return error.message
    return None


def with_confidence(alignment: Alignment, job: Job) -> Alignment:
    return alignment.carrying(Chances(alignment, job).of(alignment, job))


class Chances:
    """The sums over the table that an alignment lies in. Immutable; any thread may ask it things.

    Attributes:
        lambda_, lambda_source: every alignment weighs exp(lambda_ * score); and in words, where that comes from.
        reach: how far from the path the sums go, for a long pair. None if they hold every alignment.
        caveats: sentences on what the sums leave out.

    Rows and columns are the grid's, so cell (i, j) pairs letter i of A with letter j of B.
    """

    def __init__(self, alignment: Alignment, job: Job) -> None:
        self.lambda_, self.lambda_source = _lambda_of(alignment)
        self._axes, self._spans = (alignment.a, alignment.b), spans_to_sum(alignment)
        self._summed = summed(alignment.problem, self._spans, self.lambda_, job)
        self.reach = self._spans.reach
        self.caveats = tuple(self._caveats(alignment))

    def of(self, alignment: Alignment, job: Job | None = None) -> Confidence:
        """For an alignment of the same pair and settings. One that leaves the summed cells gets sums of its own.

        A gap's column has the chance that its letter stands against a gap, wherever that gap lies.
        """
        rows, columns = alignment.cells
        is_inside = not self.reach or self._spans.holds(rows, columns)
        if (alignment.a, alignment.b) != self._axes or not is_inside:
            return Chances(alignment, job or Job())._of_columns(alignment)
        return self._of_columns(alignment)

    def at(self, i: int, j: int) -> float | None:
        """The chance of one cell's pair. None in row 0 and column 0, and outside the band or the corridor."""
        chance = self.values(range(i, i + 1), range(j, j + 1)).item()
        return None if np.isnan(chance) else chance

    def values(self, rows: range, columns: range) -> Floats:
        """`at` for each of these consecutive cells, with NaN for None."""
        return self.picture(rows, columns, len(rows), len(columns))

    def picture(self, rows: range, columns: range, height: int, width: int) -> Floats:
        """The greatest chance in each of `height` by `width` pixels, and NaN where no cell has one.

        Pixel y starts at row `rows.start + y * len(rows) // height`, and likewise across. Each has at least one cell.
        The ranges have no step, and may reach past the table.
        """
        if not (rows and columns and rows.step == columns.step == 1 and height > 0 and width > 0):
            raise ValueError("a picture needs consecutive rows and columns, and at least one pixel")
        spans, found = self._spans, self._summed
        tops, bottoms = _pixel_edges(rows, height)
        lefts, rights = _pixel_edges(columns, width)
        pixels = np.full((height, width), np.nan)
        # Row 0 and column 0 hold no pair.
        tops, bottoms = np.maximum(tops, max(spans.top, 1)) - spans.top, bottoms - spans.top
        edges = tops, np.minimum(bottoms, len(spans.first)), np.maximum(lefts, 1), rights
        _draw(pixels, edges, (spans.first, spans.last, found.starts), found.columns, found.chances)
        return pixels

    def _of_columns(self, alignment: Alignment) -> Confidence:
        found, steps, (rows, columns) = self._summed, alignment.steps, (each[1:] for each in alignment.cells)
        chances = np.where(steps == UP, found.unpaired_a[rows], found.unpaired_b[columns])
        is_pair = steps == DIAGONAL
        # A row has at most one of the alignment's pairs.
        paired_with, of_rows = np.zeros(len(found.starts) - 1, np.uint32), np.zeros(len(found.starts) - 1)
        paired_rows = rows[is_pair] - found.top
        paired_with[paired_rows] = columns[is_pair]
        on_path = np.flatnonzero(found.columns == paired_with.repeat(np.diff(found.starts)))
        of_rows[self._rows_of(on_path)] = found.chances[on_path]
        chances[is_pair] = of_rows[paired_rows]
        chances = chances.round(10)  # or a half could be shown as four tenths
        chances.flags.writeable = False
        return Confidence(chances, self.lambda_, self.lambda_source, self.reach, self.caveats)

    def _rows_of(self, kept: Indices) -> Indices:
        """The rows of some kept pairs, counted from the top of the spans."""
        return self._summed.starts.searchsorted(kept, "right") - 1

    def _caveats(self, alignment: Alignment) -> Iterator[str]:
        if self.reach:
            rivals = np.flatnonzero(self._summed.chances >= _SERIOUS_RIVAL)
            cells = self._rows_of(rivals) + self._spans.top, self._summed.columns[rivals]
            within = f"the pair is long, so its chances are from a corridor of {self.reach:,} letters around the path"
            is_narrow = not corridor(alignment, self.reach // 2).holds(*cells)
            yield within + ("; rivals come near its edge, so some chances may be too high" if is_narrow else "")
        if alignment.settings.band and not alignment.proven_optimal:
            yield "the chances count only the alignments inside the band, which may have left out better ones"
        if alignment.settings.circular and alignment.b.record.whole_length == len(alignment.b) > 1:
            yield f"the chances are those of B opened before position {alignment.b.position(1):,}"
        logs = log_weights(alignment.problem, self.lambda_)
        if max(np.abs(each).max(initial=0) for each in logs) > LARGEST_LOG_WEIGHT:
            largest = LARGEST_LOG_WEIGHT / self.lambda_
            yield f"for the chances, a score or a cost beyond {largest:.4g} counts as that much"


def _lambda_of(alignment: Alignment) -> Lambda:
    scoring, none = alignment.scoring, "there is no confidence"
    if not scoring.is_affine:
        cause = f"{none} for {scoring.models[-1].name}"
        raise InputError(with_gist(f"{cause}; only affine and linear gaps have one", cause), "confidence")
    if not (found := weighing_lambda(scoring, alignment.type)):
        raise InputError(f"{none}, as these scores do not favour equal letters", "confidence")
    return found


def _pixel_edges(cells: range, pixels: int) -> tuple[Indices, Indices]:
    """Each pixel's first cell, and the one after its last."""
    edges = cells.start + np.arange(pixels + 1) * len(cells) // pixels
    return edges[:-1], np.maximum(edges[1:], edges[:-1] + 1)


def _fits(pixels: Floats, edges: tuple[Indices, ...], rows: tuple[Indices, ...]) -> bool:
    (height, width), (first, last, starts) = pixels.shape, rows
    return list(map(len, edges)) == [height, height, width, width] and len(first) == len(last) == len(starts) - 1


@kernel(_fits)
def _draw(
    pixels: TwoAxes[Written[Floats]],
    edges: tuple[Indices, Indices, Indices, Indices],
    rows: tuple[Indices, Indices, Indices],
    columns: Columns,
    chances: Floats,
) -> None:
    """Set each pixel that has a summed cell to the greatest chance in it."""
    (tops, bottoms, lefts, rights), (first, last, starts) = edges, rows
    for y in range(len(tops)):
        # Rows only move right, so the pixels that end before one row's span end before all the next.
        first_pixel = 0
        for row in range(tops[y], bottoms[y]):
            while first_pixel < len(lefts) and rights[first_pixel] <= first[row]:
                first_pixel += 1
            kept = starts[row]
            for x in range(first_pixel, len(lefts)):
                if lefts[x] > last[row]:
                    break
                if max(lefts[x], first[row]) >= min(rights[x], last[row] + 1):
                    continue
                greatest = pixels[y, x] if pixels[y, x] > 0 else 0.0
                while kept < starts[row + 1] and columns[kept] < lefts[x]:
                    kept += 1
                for each in range(kept, starts[row + 1]):
                    if columns[each] >= rights[x]:
                        break
                    greatest = max(greatest, chances[each])
                pixels[y, x] = greatest
