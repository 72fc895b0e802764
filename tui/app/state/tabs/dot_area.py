"""Which letters of a dot plot are in view, and their pixels."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.dotplot import (
    PIXELS_PER_CHARACTER,
    DotPlot,
    Path,
    Pixels,
    Segments,
    Style,
    overlay,
)


@dataclass(frozen=True)
class Side:
    """Some letters of one sequence, spread over `size` characters."""

    letters: range
    size: int

    @classmethod
    def around(cls, cursor: int, length: int, zoom: int, room: int, pitch: int, before: "Side | None") -> "Side":
        """Each step of `zoom` halves the letters in view, until each has `pitch` characters."""
        count = min(length, max(-(-length >> zoom), room // pitch, 1))
        if before and len(before.letters) == count and cursor in before.letters:
            start = before.letters.start
        else:
            start = cursor - count // 2
        start = max(0, min(start, length - count))
        return cls(range(start, start + count), max(min(room, count * pitch), 1))

    @property
    def step(self) -> int:
        return -(-len(self.letters) // self.size)

    def place(self, letter: int) -> int:
        return (2 * (letter - self.letters.start) + 1) * self.size // (2 * len(self.letters))

    def letter(self, place: int) -> int:
        return self.letters.start + (2 * place + 1) * len(self.letters) // (2 * self.size)


@dataclass(frozen=True)
class PlotArea:
    down: Side
    across: Side

    @property
    def size(self) -> tuple[int, int]:
        """Its lines, and the characters of each."""
        return self.down.size, self.across.size

    @property
    def is_closest(self) -> bool:
        return self.down.size == len(self.down.letters) and self.across.size == 2 * len(self.across.letters)


@dataclass(frozen=True, eq=False)
class Raster:
    """The pixels in view: the `dense` ones under the overlays, and `every` match unless each letter has its place."""

    area: PlotArea
    style: Style
    dense: Pixels
    every: Pixels | None


def raster_of(
    plot: DotPlot, area: PlotArea, style: Style, path: Path | None, connected: bool, chain: Segments | None
) -> Raster:
    """Find the pixels of an area of the plot."""
    rows, columns = area.down.letters, area.across.letters
    style = "ascii" if area.is_closest else style
    high, wide = PIXELS_PER_CHARACTER[style]
    size = (len(rows), len(columns)) if area.is_closest else (area.down.size * high, area.across.size * wide)
    dense = plot.raster(rows, columns, *size, dense=True)
    pixels = overlay(dense, rows, columns, path=path, connected=connected, chain=chain)
    return Raster(area, style, pixels, None if area.is_closest else plot.raster(rows, columns, *size))


def nearest_dot(plot: DotPlot, area: PlotArea, cursor: tuple[int, int]) -> tuple[int, int]:
    """The closest pair of a segment within a character or so of the cursor; otherwise the cursor."""
    (i, j), best, found = cursor, 1.5, cursor
    high, wide = area.down.step, area.across.step
    for segments in (plot.forward_segments, plot.reverse_segments):
        if len(segments) and max(high, wide) > 1:
            along = ((i - segments.i) * wide**2 + segments.step * (j - segments.j) * high**2) / (high**2 + wide**2)
            along = np.clip(np.rint(along).astype(np.int64), 0, segments.length - 1)
            rows, columns = segments.i + along, segments.j + segments.step * along
            distances = np.hypot((rows - i) / high, (columns - j) / wide)
            if distances[at := distances.argmin()] < best:
                best, found = distances[at], (int(rows[at]), int(columns[at]))
    return found
