"""The dot plot with its axes, title and legend."""

from functools import partial

from engine import Record
from engine.analysis.dotplot import DotPlot, Kind, strand_labels
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from tui.app.drawing.axes import round_positions
from tui.app.drawing.dot_picture import SPARSE, legend_sign, picture
from tui.app.state.form import in_form_words
from tui.app.state.tabs.dot_area import PlotArea, Side
from tui.app.state.tabs.dots import DotPlotTab
from tui.app.style.lines import Line, joined, one_cell_each, rule, ruler


def dot_lines(tab: DotPlotTab, has_keys: bool) -> list[Line]:
    plot, area = tab.plot, tab.area
    assert plot and area
    i, j = tab.cursor
    place = f"A {plot.a.position(i + 1)}  B {plot.b.position(j + 1)}"
    dots = picture(tab.raster) if tab.raster else [[(" ", "")] * area.across.size] * area.down.size
    lines = _with_axes(plot, area, dots, tab.cursor, tab.gutter)
    return [
        rule(
            [("Seeds", "strong"), ("  the shared k-mers that the heuristic found", "dim")]
            if tab.shows_seeds
            else _title(plot),
            [(place, "")],
            tab.width,
            has_keys,
        ),
        *lines,
        _legend(tab, plot, dots),
    ]


def _title(plot: DotPlot) -> Line:
    name = "A against itself" if plot.a == plot.b else "Dot plot"
    settings = f"window {plot.window}  threshold {format_number(plot.threshold)}"
    if plot.matrix:
        settings += " by the matrix"
    elif plot.threshold == plot.window > 1:
        settings = f"k-mers of {plot.window}"
    return [(name, "strong"), (f"  {settings}", "")]


def _legend(tab: DotPlotTab, plot: DotPlot, dots: list[Line]) -> Line:
    sign, (forward, reverse) = partial(legend_sign, area=tab.area, style=tab.style), strand_labels(plot)
    parts = [[(sign("forward"), "forward"), (f" {forward}", "dim")]]
    if tab.shows_seeds:
        kind: Kind = "reverse" if len(plot.reverse_segments) else "forward"
        parts = [[(sign(kind), kind), (" seeds left out of the chain", "dim")]]
    elif plot.window > 1:
        parts.append([(sign("reverse"), "reverse"), (f" {reverse}", "dim")])
    if any(role == SPARSE for line in dots for _, role in line):
        parts.append([(sign("forward"), SPARSE), (" only short matches", "dim")])
    if tab.path_as:
        parts.append([(sign("path"), "trail"), (f" path as {tab.path_as}", "dim")])
    if tab.shows_chain or tab.shows_seeds:
        parts.append([(sign("chain"), "chain"), (f" {(not tab.shows_seeds and plot.chain_notice) or 'chain'}", "dim")])
    parts += [[(in_form_words(notice), "warning")] for notice in plot.notices]
    return [(" ", ""), *joined(parts, tab.width - 1)]


def _labels(record: Record, side: Side, most: int) -> dict[int, str]:
    """Round positions, by their place along a side."""
    marks = round_positions(Axis(record), range(side.letters.start + 1, side.letters.stop + 1), most)
    return {side.place(side.letters.start + letter): text for letter, text in marks.items()}


def _with_axes(plot: DotPlot, area: PlotArea, lines: list[Line], cursor: tuple[int, int], gutter: int) -> list[Line]:
    """Two lines above, one below, and `gutter` characters to the left."""
    down, across, a, b = area.down, area.across, plot.a, plot.b
    places = _labels(b, across, across.size // (len(str(b.highest_position)) + 5))
    labels = _labels(a, down, max(down.size // 3, 1))
    if area.is_closest:
        top = (
            "".join(f" {letter}" for letter in one_cell_each(b.letters[across.letters.start : across.letters.stop])),
            "strong",
        )
    else:
        top = "".join("┬" if x in places else "─" for x in range(across.size)), "faint"
    margin = " " * (gutter - 1)
    framed = [
        [(margin + " " + ruler(places.items(), across.size + 1), "dim")],
        [(margin + "╭", "faint"), top, ("╮", "faint")],
    ]
    i, j = cursor
    for y, line in enumerate(lines):
        if y == down.place(i):
            x = across.place(j)
            sign, _ = line[x]
            line = [*line[:x], ("+" if sign == " " else sign, "cursor"), *line[x + 1 :]]
        edge = (
            (one_cell_each(a.letters[down.letter(y)]), "strong")
            if area.is_closest
            else ("┤" if y in labels else "│", "faint")
        )
        framed.append([(labels.get(y, "").rjust(gutter - 2) + " ", "dim"), edge, *line, ("│", "faint")])
    return [*framed, [(margin + "╰" + "─" * across.size + "╯", "faint")]]
