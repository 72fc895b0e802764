"""Beside the grid: the whole table in small with the view marked on it."""

import numpy as np

from engine import Alignment
from engine.analysis.dotplot import PIXELS_PER_CHARACTER, Style, draw
from tui.app.state.tabs.viewport import Viewport
from tui.app.style.lines import Line

_PATH_SAMPLES = 2_000


class Minimap:
    """`width` and `height` are those of the map inside its frame."""

    def __init__(self, alignment: Alignment, width: int, ascii: bool) -> None:
        self.alignment, self.width, self.height = alignment, width, width // 2
        self._rows, self._columns = len(alignment.a) + 1, len(alignment.b) + 1
        style: Style = "ascii" if ascii else "braille"
        high, wide = PIXELS_PER_CHARACTER[style]
        pixels = np.zeros((self.height * high, width * wide), np.uint8)
        places = np.linspace(0, alignment.column_count, _PATH_SAMPLES)
        before = places.astype(np.int64)
        after = np.minimum(before + 1, alignment.column_count)
        i, j = (
            (cells[before] + (places - before) * (cells[after] - cells[before]) + 0.5) * size // total
            for cells, size, total in zip(alignment.cells, pixels.shape, (self._rows, self._columns), strict=True)
        )
        pixels[i.astype(np.int64), j.astype(np.int64)] = bool(alignment.column_count)
        self._characters = [[character for character, _ in row] for row in draw(pixels, style)]

    def lines(self, port: Viewport) -> list[Line]:
        down, across = _covered(port.rows, self.height, self._rows), _covered(port.columns, self.width, self._columns)
        # The frame is heavy along the view, which also shows it without colour.
        edge = [("━", "accent") if x in across else ("─", "faint") for x in range(self.width)]
        lines = [[("╭", "faint"), *edge, ("╮", "faint")]]
        for y, row in enumerate(self._characters):
            cells = [(text, "route window" if y in down and x in across else "route") for x, text in enumerate(row)]
            lines.append([("┃", "accent") if y in down else ("│", "faint"), *cells, ("│", "faint")])
        return [*lines, [("╰" + "─" * self.width + "╯", "faint")]]

    def cell_at(self, x: int, y: int) -> tuple[int, int] | None:
        if not (1 <= x <= self.width and 1 <= y <= self.height):
            return None
        return (2 * y - 1) * self._rows // (2 * self.height), (2 * x - 1) * self._columns // (2 * self.width)


def _covered(indices: range, size: int, total: int) -> range:
    """The characters nearest to these rows or columns. They touch an end of the map only if the view does."""
    first, stop = indices.start, min(indices[-1] + indices.step, total)
    lowest, highest = int(first > 0), size - (stop < total)
    start = min(max(round(first * size / total), lowest), highest - 1) if first else 0
    return range(start, max(min(round(stop * size / total), highest), start + 1))
