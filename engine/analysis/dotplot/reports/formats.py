"""A dot plot as text, JSON or SVG."""

from collections.abc import Callable
from functools import partial

from engine.analysis.dotplot.plot import DotPlot
from engine.analysis.dotplot.reports.characters import PIXELS_PER_CHARACTER, Style, draw, symbol
from engine.analysis.dotplot.reports.labels import axis_ticks, sequence_label, settings_label, strand_labels
from engine.analysis.dotplot.reports.svg import to_svg
from engine.base.errors import InputError, check_made_by
from engine.base.messages import named
from engine.base.text import printable
from engine.sequences.axis import Axis
from engine.sequences.record import Record

__all__ = ["to_json", "to_svg", "to_text"]

_LINES_ROUND_THE_PLOT = 7


def format_dotplot(plot: DotPlot, format: str = "text", *, dense: bool = False) -> str:
    """What `alignscope dotplot` prints.

    Args:
        plot: what `dotplot` returns.
        format: "text", "svg" or "json".
        dense: leave short repeats out of a picture, as `DotPlot.raster` does.

    >>> format_dotplot(dotplot("GATTACA"), "svg").count("</svg>")
    1
    """
    check_made_by("dotplot", DotPlot, plot)
    writers: dict[str, Callable[[DotPlot], str]] = {
        "text": partial(to_text, dense=dense),
        "svg": partial(to_svg, dense=dense),
        "json": to_json,
    }
    if format not in writers:
        raise InputError(named("format") + f" takes text, svg or json, not '{printable(format)}'", "format")
    return writers[format](plot)


def to_json(plot: DotPlot) -> str:
    """The settings and every hit, as `DotPlot.forward` and `DotPlot.reverse` give them."""
    content = {
        "a": {"id": plot.a.id, "length": plot.a.whole_length},
        "b": {"id": plot.b.id, "length": plot.b.whole_length},
        "type": plot.type,
        "window": plot.window,
        "threshold": plot.threshold,
        "matrix": plot.matrix,
        "forward": plot.forward().tolist(),
        "reverse": plot.reverse().tolist(),
        **({"reversed": True} if plot.reversed else {}),
    }
    import json  # the app's first screen imports this room

    return json.dumps(content) + "\n"


def to_text(plot: DotPlot, width: int = 80, height: int = 40, ascii: bool = False, dense: bool = False) -> str:
    """The plot with axes and a legend, in about `width` by `height` characters. Short sequences are spelled out."""
    gutter = len(f"{plot.a.highest_position:,}")
    lines, columns = max(height - _LINES_ROUND_THE_PLOT, 4), max(width - gutter - 3, 8)
    style: Style = "ascii" if ascii else "blocks"
    # Letters are worth some scrolling, but other alphabets' may be wider than a column.
    fits = len(plot.a) <= max(lines, columns // 2) and 2 * len(plot.b) <= columns - 2
    if fits and (plot.a.letters + plot.b.letters).isascii():
        signs = "\\/X" if ascii else "╲╱╳"
        body = _spelled_out(plot, gutter, ("." if ascii else "·") + signs)
    else:
        signs = symbol("forward", style) + symbol("reverse", style) + symbol("both", style)
        body = _framed(plot, gutter, lines, columns, style, dense)
    forward, reverse = strand_labels(plot)
    forward_sign, reverse_sign, both_sign = list(signs)
    legend = f"{forward_sign} {forward}"
    if plot.window > 1:
        legend += f"   {reverse_sign} {reverse}   {both_sign} both"
    heading = [f"A (down)    {sequence_label(plot.a)}", f"B (across)  {sequence_label(plot.b)}"]
    text = "".join(line.rstrip() + "\n" for line in (*heading, settings_label(plot, dense), *body, legend))
    return text.encode("ascii", "backslashreplace").decode() if ascii else text


def _spelled_out(plot: DotPlot, gutter: int, signs: str) -> list[str]:
    m, n = len(plot.a), len(plot.b)
    pixels = plot.raster(range(m), range(n), m, n).tolist()
    rows = [
        f"{plot.a.position(i + 1):>{gutter},} {letter} {' '.join(signs[flags] for flags in pixels[i])}"
        for i, letter in enumerate(plot.a.letters)
    ]
    margin = " " * (gutter + 3)
    return [
        margin + _ruler(_marks(plot.b, 2 * n, _label_room(plot)), 2 * n),
        margin + " ".join(plot.b.letters),
        *rows,
    ]


def _framed(plot: DotPlot, gutter: int, lines: int, columns: int, style: Style, dense: bool) -> list[str]:
    m, n = len(plot.a), len(plot.b)
    # A character is twice as high as wide. The scales are equal unless that would leave a mere strip.
    scale = min(2 * lines / max(m, 1), columns / max(n, 1), 2)
    lines, columns = max(round(m * scale / 2), lines // 3), max(round(n * scale), columns // 3)
    high, wide = PIXELS_PER_CHARACTER[style]
    rows = draw(plot.raster(range(m), range(n), lines * high, columns * wide, dense=dense), style)
    down, across = _marks(plot.a, lines, 3), _marks(plot.b, columns, _label_room(plot))
    level, upright, top_tick, side_tick = list("-|++" if style == "ascii" else "─│┴┤")
    top_left, top_right, bottom_left, bottom_right = list("++++" if style == "ascii" else "┌┐└┘")
    margin = " " * (gutter + 1)
    framed = [
        f"{margin} {_ruler(across, columns)}",
        margin + top_left + "".join(top_tick if x in across else level for x in range(columns)) + top_right,
    ]
    for y, row in enumerate(rows):
        dots = "".join(character for character, _ in row)
        framed.append(f"{down.get(y, ''):>{gutter}} {side_tick if y in down else upright}{dots}{upright}")
    return [*framed, margin + bottom_left + level * columns + bottom_right]


def _label_room(plot: DotPlot) -> int:
    return len(f"{plot.b.highest_position:,}") + 3


def _marks(record: Record, size: int, room: int) -> dict[int, str]:
    """Labels by the character that they belong to, about `room` apart or more."""
    marks = axis_ticks(Axis(record), range(len(record)), min(size // room, 10))
    return {index * size // len(record): f"{position:,}" for index, position in marks.items()}


def _ruler(marks: dict[int, str], size: int) -> str:
    """Labels centred on their marks. One that would touch the last is left out."""
    line = ""
    for x, label in marks.items():
        start = max(min(x - len(label) // 2, size + 1 - len(label)), 0)
        if not line or start > len(line):
            line = line.ljust(start) + label
    return line
