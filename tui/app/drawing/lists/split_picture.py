"""A split alignment's plot in characters, with its frame, the borders between records, and the chosen part."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.dotplot import PIXELS_PER_CHARACTER, EndToEnd, SplitPlot, Style, draw, symbol, ticks
from engine.sequences.names import readable_name
from tui.app.drawing.dot_picture import ROLES
from tui.app.state.tabs.dot_area import Side
from tui.app.state.wording import told_apart
from tui.app.style.lines import Line, clipped_apart, joined, round_number, ruler

# The labels, the frame and the legend.
_LINES_AROUND = 4
# Room for a label such as 1.25M or chr XVI.
_GUTTER = 8
# With more records, lines would cover the plot, and only the frame has their borders.
_MOST_RULED = 6


class Mark(NamedTuple):
    """Letters of A and of B, as laid end to end."""

    a: Sequence[range]
    b: Sequence[range]


class _Edge:
    """One side of the frame. Places count characters."""

    def __init__(self, records: EndToEnd, size: int, most_labels: int, marked: Sequence[range]) -> None:
        side = Side(range(records.length), size)
        self.marked = {place for each in marked for place in range(side.place(each[0]), side.place(each[-1]) + 1)}
        starts = list(map(side.place, records.starts.values()))
        self.ruled = set(starts[1:]) if len(starts) <= _MOST_RULED else set()
        first, *others = records.records.values()
        if others:
            self.ticks = set(starts[1:])
            self.labels = dict(zip(starts, _record_labels(records), strict=True)) if self.ruled else {}
        else:
            positions = ticks(first.offset + 1, first.highest_position, most_labels)
            self.labels = {side.place(first.index(each) - 1): round_number(each) for each in positions}
            self.ticks = set(self.labels)

    def labels_within(self, width: int) -> dict[int, str]:
        return dict(zip(self.labels, clipped_apart(list(self.labels.values()), width), strict=True))

    def sign(self, place: int, plain: str, tick: str) -> tuple[str, str]:
        """The frame's character at one place, with its role."""
        if place in self.marked:
            return "█", "strong"
        return tick if place in self.ticks else plain, "faint"


def _record_labels(records: EndToEnd) -> list[str]:
    """Name the records as shortly as "chr I" and "chr II"."""
    names = told_apart([readable_name(each).partition(" (")[0] for each in records.records.values()], kept=1)
    return [name.replace("chromosome", "chr") for name in names]


def plot_lines(plot: SplitPlot, mark: Mark, width: int, height: int, style: Style) -> list[Line]:
    """Draw the plot in its frame, with the chosen part marked."""
    rows, columns = max(height - _LINES_AROUND, 1), max(width - _GUTTER - 2, 1)
    down, across = _Edge(plot.a, rows, max(rows // 3, 2), mark.a), _Edge(plot.b, columns, columns // 9, mark.b)
    high, wide = PIXELS_PER_CHARACTER[style]
    margin = " " * _GUTTER
    labels = list(across.labels_within(14).items())
    left = down.labels_within(_GUTTER - 1)
    above = ruler(labels, columns + 1) if labels else f"{len(plot.b.records):,} records"
    lines: list[Line] = [
        [("B".rjust(_GUTTER), "strong"), (" " + above, "dim")],
        [
            ("A ".rjust(_GUTTER), "strong"),
            ("╭", "faint"),
            *(across.sign(x, "─", "┬") for x in range(columns)),
            ("╮", "faint"),
        ],
    ]
    for y, row in enumerate(draw(plot.raster(rows * high, columns * wide), style)):
        label = left.get(y, "").rjust(_GUTTER - 1)
        line = [(label + " ", "dim"), down.sign(y, "│", "┤")]
        for x, (sign, kind) in enumerate(row):
            role = ROLES[kind]
            if kind == "empty" and (x in across.ruled or y in down.ruled):
                sign, role = "│" if x in across.ruled else "─", "faint"
            line.append((sign, f"{role} window" if x in across.marked and y in down.marked else role))
        lines.append([*line, ("│", "faint")])
    legend = [
        [(symbol("forward", style), "forward"), (" same strand", "dim")],
        [(symbol("reverse", style), "reverse"), (" reversed", "dim")],
        [("█", "strong"), (" chosen", "dim")],
        [("A's records in B's order", "dim")] if len(plot.a.records) > 1 else [],
    ]
    return [*lines, [(f"{margin}╰{'─' * columns}╯", "faint")], [("  ", ""), *joined(legend, width - 2)]]
