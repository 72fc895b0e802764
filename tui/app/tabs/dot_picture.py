"""A dot plot's picture: which letters are in view, and the characters that show them."""

from dataclasses import dataclass

import numpy as np

from engine.dots import DotPlot, Segments
from engine.dots.draw import PIXELS_PER_CHARACTER, Style, draw, overlay
from engine.dots.labels import ticks
from engine.dots.raster import Path
from tui.app.drawing.lines import Line, one_cell_each, ruler

ROLES = {"empty": "", "forward": "forward", "reverse": "reverse", "both": "both", "chain": "chain", "path": "trail"}
_CLOSE_SIGNS = {"empty": " ", "forward": "╲", "reverse": "╱", "both": "╳", "chain": "#", "path": "•"}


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
class Frame:
    down: Side
    across: Side

    @property
    def is_closest(self) -> bool:
        return self.down.size == len(self.down.letters) and self.across.size == 2 * len(self.across.letters)


def picture(
    plot: DotPlot, frame: Frame, style: Style, path: Path | None, connected: bool, chain: Segments | None
) -> list[Line]:
    rows, columns = frame.down.letters, frame.across.letters
    style = "ascii" if frame.is_closest else style
    high, wide = PIXELS_PER_CHARACTER[style]
    size = (len(rows), len(columns)) if frame.is_closest else (frame.down.size * high, frame.across.size * wide)
    pixels = overlay(plot.raster(rows, columns, *size), rows, columns, path=path, connected=connected, chain=chain)
    if frame.is_closest:
        return [
            [span for _, kind in row for span in ((" ", ""), (_CLOSE_SIGNS[kind], ROLES[kind]))]
            for row in draw(pixels, style)
        ]
    return [[(character, ROLES[kind]) for character, kind in row] for row in draw(pixels, style)]


def with_axes(plot: DotPlot, frame: Frame, lines: list[Line], cursor: tuple[int, int], gutter: int) -> list[Line]:
    """Two lines above, one below, and `gutter` characters to the left."""
    down, across, a, b = frame.down, frame.across, plot.a, plot.b
    first, last = b.offset + across.letters.start + 1, b.offset + across.letters.stop
    marks = ticks(first, last, across.size // (len(str(last)) + 5))
    places = {across.place(mark - b.offset - 1): str(mark) for mark in marks}
    if frame.is_closest:
        top = (
            "".join(f" {letter}" for letter in one_cell_each(b.letters[across.letters.start : across.letters.stop])),
            "strong",
        )
    else:
        top = "".join("┬" if x in places else "─" for x in range(across.size)), "faint"
    marks = ticks(a.offset + down.letters.start + 1, a.offset + down.letters.stop, max(down.size // 3, 1))
    labels = {down.place(mark - a.offset - 1): str(mark) for mark in marks}
    margin = " " * (gutter - 1)
    framed = [
        [(margin + " " + ruler(places.items(), across.size + 1), "dim")],
        [(margin + "╭", "faint"), top, ("╮", "faint")],
    ]
    for y, line in enumerate(lines):
        if y == down.place(cursor[0]):
            x = across.place(cursor[1])
            line = [*line[:x], (line[x][0] if line[x][0] != " " else "+", "cursor"), *line[x + 1 :]]
        edge = (
            (one_cell_each(a.letters[down.letter(y)]), "strong")
            if frame.is_closest
            else ("┤" if y in labels else "│", "faint")
        )
        framed.append([(labels.get(y, "").rjust(gutter - 2) + " ", "dim"), edge, *line, ("│", "faint")])
    return [*framed, [(margin + "╰" + "─" * across.size + "╯", "faint")]]


def nearest_dot(plot: DotPlot, frame: Frame, cursor: tuple[int, int]) -> tuple[int, int]:
    """The closest pair of a run within a character or so of the cursor; otherwise the cursor."""
    (i, j), best, found = cursor, 1.5, cursor
    high, wide = frame.down.step, frame.across.step
    for runs in (plot.forward_segments, plot.reverse_segments):
        if len(runs) and max(high, wide) > 1:
            along = ((i - runs.i) * wide**2 + runs.step * (j - runs.j) * high**2) / (high**2 + wide**2)
            along = np.clip(np.rint(along).astype(np.int64), 0, runs.length - 1)
            rows, columns = runs.i + along, runs.j + runs.step * along
            distances = np.hypot((rows - i) / high, (columns - j) / wide)
            if distances[at := distances.argmin()] < best:
                best, found = distances[at], (int(rows[at]), int(columns[at]))
    return found
