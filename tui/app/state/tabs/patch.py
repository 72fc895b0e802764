"""The values on screen, and what each cell stands for."""

from collections.abc import Container
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine import Alignment, Grid, Job
from engine.pairwise.confidence.chances import Chances
from engine.pairwise.reliability import RELIABLE
from engine.scoring.numbers import format_number
from tui.app.state.appearance import HEAT_LEVELS
from tui.app.state.solved import Solved
from tui.app.state.tabs.viewport import Viewport

Paint = NDArray[np.uint8]

# A cell's paint is its level of heat, or one of these. MISSED is the true optimum, where a band kept the path from it.
TIE, PATH, OUTSIDE, NO_VALUE, UNFILLED, MISSED = range(HEAT_LEVELS, HEAT_LEVELS + 6)
# In the picture of the chances, the paint of the least one that is drawn. The other levels follow it.
CLOUD = MISSED + 1
# Where each level begins. A rival is spread over many cells, so the small chances need most of the shades.
_CLOUD_FROM = (0.002, 0.01, 0.03, 0.1, 0.25, 0.5, RELIABLE)


@dataclass(frozen=True, eq=False)
class Patch:
    """`heat` is the paint before any path. `texts` and `arrows` are there when the zoom shows numbers."""

    heat: Paint
    extremes: tuple[float, float] | None = None
    texts: list[list[str]] | None = None
    arrows: list[list[int]] | None = None
    digits: int = 0
    is_of_chances: bool = False

    @classmethod
    def pending(cls, port: Viewport) -> "Patch":
        return cls(np.full((len(port.rows), len(port.columns)), UNFILLED, np.uint8))

    @classmethod
    def of_chances(cls, chances: Chances, grid: Grid, port: Viewport) -> "Patch":
        """Each place shows the likeliest pair among the cells that it stands for."""
        rows, columns = (range(each.start, each.start + len(each) * each.step) for each in (port.rows, port.columns))
        picture = np.nan_to_num(chances.picture(rows, columns, len(port.rows), len(port.columns)))
        levels = np.digitize(picture, _CLOUD_FROM)
        heat = np.where(levels, CLOUD + levels - 1, 0).astype(np.uint8)
        heat[(levels == 0) & ~grid.inside(port.rows, port.columns)] = OUTSIDE
        return cls(heat, is_of_chances=True)

    @classmethod
    def read(cls, grid: Grid, port: Viewport, layer: int, lower_is_better: bool, job: Job) -> "Patch":
        rows, columns = port.rows, port.columns
        if rows.step == columns.step == 1:
            values = grid.values(rows, columns, layer, job)
        elif (band := grid.automatic_band_width) and band <= min(rows.step, columns.step):
            # The path would hide the band's colours, and for two genomes they take half a minute of every core.
            values = np.full((len(rows), len(columns)), np.nan)
        else:
            values = grid.overview(rows, columns, job)
        known = ~np.isnan(values)
        heat, extremes = np.full(values.shape, NO_VALUE, np.uint8), None
        if known.any():
            low, high = float(values[known].min()), float(values[known].max())
            extremes = worst, best = (high, low) if lower_is_better else (low, high)
            heat[known] = np.rint((values[known] - worst) / (best - worst or 1) * (HEAT_LEVELS - 1))
        heat[~grid.inside(rows, columns)] = OUTSIDE
        if not port.zoom.has_numbers:
            return cls(heat, extremes)
        texts = [[format_number(value) if value == value else "" for value in row] for row in values.tolist()]
        arrows = grid.arrows(rows, columns, layer, job).tolist()
        return cls(heat, extremes, texts, arrows, max(map(len, chain(*texts))))


def painted(
    patch: Patch, port: Viewport, solved: Solved, tints_ties: bool, passed: Container[tuple[int, int]] | None
) -> Paint:
    """Of the path's cells, only those in `passed` are marked, if it is given."""
    view, paint, rows, columns = solved.view, patch.heat.copy(), port.rows, port.columns
    places = range(view.alignment.column_count + 1)
    if patch.is_of_chances:
        # The path would hide its rivals, so it is drawn only where it has none.
        paint[_path_mask(view.alignment, places, rows, columns) & (paint == CLOUD + len(_CLOUD_FROM) - 1)] = PATH
        return paint
    if view.stepper:
        paint[view.stepper.fill.steps(rows, columns) > view.stepper.step] = UNFILLED
        places = view.stepper.traced
    elif tints_ties and solved.ties and (view.grid.a, view.grid.b) == (solved.result.grid.a, solved.result.grid.b):
        paint[solved.ties.mask(rows, columns)] = TIE
    if (optimum := missed_optimum(solved)) and not view.stepper:
        paint[_path_mask(optimum, range(optimum.column_count + 1), rows, columns)] = MISSED
    if view.alignment.length:
        mask = _path_mask(view.alignment, places, rows, columns)
        if passed is not None:
            mask[mask] = [(rows[row], columns[column]) in passed for row, column in np.argwhere(mask).tolist()]
        paint[mask] = PATH
    return paint


def missed_optimum(solved: Solved) -> Alignment | None:
    """The best alignment outside the band, if it is a path of the table on show."""
    optimum, grid = solved.unbanded, solved.view.grid
    return optimum if optimum and (optimum.a, optimum.b) == (grid.a, grid.b) else None


def _path_mask(alignment: Alignment, places: range, rows: range, columns: range) -> NDArray[np.bool_]:
    i, j = (cells[places.start : places.stop] for cells in alignment.cells)
    # A path never turns back, so the part on screen is one slice of it.
    first = max(i.searchsorted(rows.start), j.searchsorted(columns.start))
    end = min(i.searchsorted(rows[-1] + rows.step), j.searchsorted(columns[-1] + columns.step))
    mask = np.zeros((len(rows), len(columns)), bool)
    mask[(i[first:end] - rows.start) // rows.step, (j[first:end] - columns.start) // columns.step] = True
    return mask
