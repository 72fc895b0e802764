"""Turning segments and paths into pixels, at any zoom."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dotplot.segments import Integers, Segments
from engine.seeds.kmers import spread

FORWARD, REVERSE, CHAIN, PATH = 1, 2, 4, 8

Pixels = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Path = tuple[Integers, Integers]
"""The i and the j of every grid cell that an alignment visits, in order. Cell (i, j) follows i and j letters."""

# Past this many crossings of pixel rows, segments that start and end in the same pixels are drawn once.
EXACT_CROSSINGS = 300_000
_SEGMENTS_AT_ONCE = 1 << 14
_DENSE_SHARE = 1 / 12


@dataclass(frozen=True)
class _Axis:
    """Letters onto pixels. Drawing uses at most one pixel a letter, and is stretched afterwards."""

    letters: range
    size: int

    @property
    def drawn(self) -> int:
        return min(self.size, len(self.letters))

    def pixel(self, index: Integers) -> Integers:
        return (index - self.letters.start) * self.drawn // len(self.letters)

    def first_letter(self, pixel: Integers) -> Integers:
        return self.letters.start - (-pixel * len(self.letters) // self.drawn)

    def holds(self, index: Integers) -> Mask:
        return (index >= self.letters.start) & (index < self.letters.stop)


def segment_mask(segments: Segments, rows: range, columns: range, height: int, width: int) -> Mask:
    """The pixels that hold a letter pair of some segment."""
    down, across = _Axis(rows, height), _Axis(columns, width)
    if not down.drawn or not across.drawn:
        return np.zeros((height, width), np.bool_)
    # Each segment adds 1 where its part of a pixel row starts and takes it away after the end.
    steps = np.zeros(down.drawn * (across.drawn + 1), np.int64)
    pieces = (slice(start, start + _SEGMENTS_AT_ONCE) for start in range(0, len(segments), _SEGMENTS_AT_ONCE))
    crossings = 0
    for piece in pieces:
        top, bottom, shift = _clipped(segments, piece, rows, columns)
        first, last = down.pixel(top), down.pixel(bottom)
        crossings += int((last - first).sum())
        if crossings > EXACT_CROSSINGS:
            left, right = across.pixel(shift + segments.step * top), across.pixel(shift + segments.step * bottom)
            ends = ((first * down.drawn + last) * across.drawn + left) * across.drawn + right
            kept = np.unique(ends, return_index=True)[1]
            top, bottom, shift, first, last = top[kept], bottom[kept], shift[kept], first[kept], last[kept]
        segment, y = spread(first, last - first + 1)
        enters, leaves = (
            np.maximum(top[segment], down.first_letter(y)),
            np.minimum(bottom[segment], down.first_letter(y + 1) - 1),
        )
        left, right = [across.pixel(shift[segment] + segments.step * i) for i in (enters, leaves)]
        if segments.step < 0:
            left, right = right, left
        np.add.at(steps, y * (across.drawn + 1) + left, 1)
        np.add.at(steps, y * (across.drawn + 1) + right + 1, -1)
    return _stretched(steps.reshape(down.drawn, -1).cumsum(axis=1)[:, :-1] > 0, height, width)


def dense_mask(segments: Segments, rows: range, columns: range, height: int, width: int) -> Mask:
    """The pixels whose segments add up to a fair share of a line across them. Short repeats alone seldom do."""
    down, across = _Axis(rows, height), _Axis(columns, width)
    if not down.drawn or not across.drawn:
        return np.zeros((height, width), np.bool_)
    enough = min(len(rows) / down.drawn, len(columns) / across.drawn) * _DENSE_SHARE
    is_long = segments.length >= enough
    top, bottom, shift = _clipped(segments.take(np.flatnonzero(~is_long)), slice(None), rows, columns)
    pixel = down.pixel(top) * across.drawn + across.pixel(shift + segments.step * top)
    pairs = np.bincount(pixel, bottom - top + 1, down.drawn * across.drawn).reshape(down.drawn, -1)
    of_long_segments = segment_mask(segments.take(np.flatnonzero(is_long)), rows, columns, height, width)
    return of_long_segments | _stretched(pairs >= enough, height, width)


def _clipped(segments: Segments, piece: slice, rows: range, columns: range) -> tuple[Integers, Integers, Integers]:
    """The first and last row in view of each segment that shows, and the shift in its j = shift + step * i."""
    i, step = segments.i[piece], segments.step
    shift = segments.j[piece] - step * i
    enters, leaves = [step * (column - shift) for column in (columns[0], columns[-1])]
    if step < 0:
        enters, leaves = leaves, enters
    top = np.maximum(np.maximum(i, rows[0]), enters)
    bottom = np.minimum(np.minimum(i + segments.length[piece] - 1, rows[-1]), leaves)
    shows = top <= bottom
    return top[shows], bottom[shows], shift[shows]


def path_letters(path: Path, connected: bool) -> Path:
    """The letters, counted from 0, that the path pairs. If `connected`, a gap runs on beside the last pair.

    A path on A's other strand may be given with falling i.
    """
    i, j = (np.asarray(cells, np.int64) for cells in path)
    moves_i, moves_j = i[1:] != i[:-1], j[1:] != j[:-1]
    rises = len(i) == 0 or i[0] <= i[-1]
    rows, columns = np.maximum(i[1:] - rises, 0), np.maximum(j[1:] - 1, 0)
    return (rows, columns) if connected else (rows[moves_i & moves_j], columns[moves_i & moves_j])


def overlay(
    pixels: Pixels,
    rows: range,
    columns: range,
    *,
    path: Path | None = None,
    connected: bool = True,
    chain: Segments | None = None,
) -> Pixels:
    """A copy of the raster of `rows` and `columns`, with the PATH and CHAIN flags added."""
    height, width = pixels.shape
    marked = pixels.copy()
    down, across = _Axis(rows, height), _Axis(columns, width)
    if chain is not None:
        marked[segment_mask(chain, rows, columns, height, width)] |= CHAIN
    if path is not None and down.drawn and across.drawn:
        i, j = path_letters(path, connected)
        shows = down.holds(i) & across.holds(j)
        mask = np.zeros((down.drawn, across.drawn), np.bool_)
        mask[down.pixel(i[shows]), across.pixel(j[shows])] = True
        marked[_stretched(mask, height, width)] |= PATH
    return marked


def _stretched(mask: Mask, height: int, width: int) -> Mask:
    rows, columns = np.arange(height) * mask.shape[0] // height, np.arange(width) * mask.shape[1] // width
    return np.asarray(mask[rows][:, columns])
