"""A dot plot as an SVG figure."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.analysis.dotplot.plot import DotPlot
from engine.analysis.dotplot.raster import Path, dense_mask, segment_mask
from engine.analysis.dotplot.reports.labels import axis_ticks, sequence_label, settings_label, strand_labels
from engine.analysis.dotplot.segments import Segments
from engine.sequences.axis import Axis

# A strand with more runs than this is drawn as pixels, which bounds the size of the file.
MAX_LINES = 20_000

# Okabe and Ito's blue and orange, which colour-blind readers can tell apart. The green is a pale halo.
_BLUE, _ORANGE, _GREEN, _INK = "#0072B2", "#E69F00", "#99D8C7", "#222222"
_SIDE, _LEFT, _TOP, _RIGHT, _BOTTOM = 720, 110, 70, 40, 70
_PIXEL = 2
_LARGEST_LETTER, _SMALLEST_LETTER = 36, 12


@dataclass(frozen=True)
class _Frame:
    """The plot's area in SVG units. The scales are equal unless that would leave a mere strip."""

    rows: int
    columns: int

    def _side(self, letters: int) -> int:
        return round(max(letters * min(_SIDE / max(self.rows, self.columns), _LARGEST_LETTER), _SIDE / 5))

    @property
    def height(self) -> int:
        return self._side(self.rows)

    @property
    def width(self) -> int:
        return self._side(self.columns)

    @property
    def down(self) -> float:
        return self.height / self.rows

    @property
    def across(self) -> float:
        return self.width / self.columns

    @property
    def line_width(self) -> float:
        return max(1.5, min(self.down, self.across) / 3)


def to_svg(plot: DotPlot, path: Path | None = None, chain: Segments | None = None, dense: bool = False) -> str:
    """The whole plot, with an alignment's path and a chain behind the hits if they are given."""
    frame = _Frame(max(len(plot.a), 1), max(len(plot.b), 1))
    forward, reverse = strand_labels(plot)
    layers = [(forward, _BLUE, _runs(plot.forward_segments, frame, _BLUE, dense))]
    if plot.window > 1:
        layers.append((reverse, _ORANGE, _runs(plot.reverse_segments, frame, _ORANGE, dense)))
    if path is not None:
        layers.append(("alignment", "#BBBBBB", _stroke(_path_line(path, frame), "#BBBBBB", 6)))
    if chain is not None:
        layers.append(("best chain", _GREEN, _stroke(_lines(chain, frame), _GREEN, frame.line_width + 7)))
    legend, x = [], 0
    for label, colour, _ in layers:
        y = frame.height + 26
        legend += [_stroke(f"M{x} {y - 4}h16", colour, 4), _text(label, x + 24, y, "start")]
        x += 40 + 7 * len(label)
    legend.append(_text(settings_label(plot, dense), 0, frame.height + 50, "start"))
    width, height = _LEFT + max(frame.width, x, 400) + _RIGHT, _TOP + max(frame.height, 400) + _BOTTOM
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{_INK}">',
        f"<title>Dot plot of {_escaped(sequence_label(plot.a))} against {_escaped(sequence_label(plot.b))}</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
        f'<g transform="translate({_LEFT} {_TOP})">',
        *_axes(plot, frame),
        *(drawing for _, _, drawing in reversed(layers)),
        *legend,
        "</g></svg>\n",
    ]
    return "\n".join(parts)


def _axes(plot: DotPlot, frame: _Frame) -> Iterator[str]:
    a, b = plot.a, plot.b
    # Letters take the place nearest the frame when there is room for them.
    is_spelled = min(frame.down, frame.across) >= _SMALLEST_LETTER
    away = 24 if is_spelled else 8
    if is_spelled:
        yield from (_text(letter, -11, (i + 0.5) * frame.down + 4) for i, letter in enumerate(a.letters))
        yield from (_text(letter, (j + 0.5) * frame.across, -7) for j, letter in enumerate(b.letters))
    grid = ""
    for i, position in axis_ticks(Axis(a), range(len(a)), frame.height // 60).items():
        y = (i + 0.5) * frame.down
        grid += f"M-4 {y:.1f}H{frame.width}"
        yield _text(f"{position:,}", -away, y + 4, "end")
    for j, position in axis_ticks(Axis(b), range(len(b)), frame.width // 85).items():
        x = (j + 0.5) * frame.across
        grid += f"M{x:.1f} -4V{frame.height}"
        yield _text(f"{position:,}", x, -away - 2)
    yield _stroke(grid, "#E4E4E4", 1)
    yield _stroke(f"M0 0H{frame.width}V{frame.height}H0Z", _INK, 1)
    yield _text(f"B: {sequence_label(b)}", 0, -48, "start")
    yield f'<g transform="rotate(-90)">{_text(f"A: {sequence_label(a)}", 0, 24 - _LEFT, "end")}</g>'


def _runs(segments: Segments, frame: _Frame, colour: str, dense: bool) -> str:
    if len(segments) <= MAX_LINES and not (dense and max(frame.down, frame.across) < 1):
        return _stroke(_lines(segments, frame), colour, frame.line_width)
    height, width = frame.height // _PIXEL, frame.width // _PIXEL
    mask = (dense_mask if dense else segment_mask)(segments, range(frame.rows), range(frame.columns), height, width)
    y, x = np.nonzero(np.diff(mask, axis=1, prepend=False, append=False))
    stretches = zip(x[::2].tolist(), y[::2].tolist(), (x[1::2] - x[::2]).tolist(), strict=True)
    outline = "".join(f"M{left} {row}.5h{length}" for left, row, length in stretches)
    scale = f"{frame.width / width:.4f} {frame.height / height:.4f}"
    return f'<path d="{outline}" stroke="{colour}" transform="scale({scale})"/>'


def _lines(segments: Segments, frame: _Frame) -> str:
    """From the middle of each run's first pair to that of its last. Round ends make a dot of a single pair."""
    x, y = (segments.j + 0.5) * frame.across, (segments.i + 0.5) * frame.down
    wide, high = (segments.length - 1) * segments.step * frame.across, (segments.length - 1) * frame.down
    return "".join(
        "M{:.1f} {:.1f}l{:.1f} {:.1f}".format(*line) for line in np.column_stack([x, y, wide, high]).tolist()
    )


def _path_line(path: Path, frame: _Frame) -> str:
    """Through the path's cells, rounded to whole units so that a long one has few points."""
    points = np.column_stack([np.asarray(path[1]) * frame.across, np.asarray(path[0]) * frame.down]).round()
    moved = np.diff(points, axis=0, prepend=np.nan).any(axis=1)
    return "".join(f"{'L' if k else 'M'}{x:.0f} {y:.0f}" for k, (x, y) in enumerate(points[moved].tolist()))


def _stroke(outline: str, colour: str, width: float) -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="{width:.3g}" stroke-linecap="round" stroke-linejoin="round"'
    return f'<path d="{outline}" {style}/>'


def _text(words: str, x: float, y: float, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{_escaped(words)}</text>'


def _escaped(words: str) -> str:
    """Text made safe for markup."""
    from html import escape  # the app's first screen imports this room

    return escape(words)
