"""The arithmetic of the cursor's cell, candidate by candidate."""

from engine.grid import Candidate, Grid
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from tui.app.drawing.lines import Line, fitted, joined, paragraph, rule, signed, width_of
from tui.app.drawing.pane import Pane
from tui.app.grid.cells import cell_name, letter_at
from tui.app.state.view import View

_FEWEST_ROWS, _MOST_SHOWN = 2, 24


class Inspector(Pane):
    _rows_for: tuple[object, int] = None, _FEWEST_ROWS

    def wanted_height(self, screen_height: int) -> int:
        """It grows when a cell needs more lines, and keeps them for this table, so that the grid holds still."""
        view, width, most = self.study.view, self.size.width, max(_FEWEST_ROWS, (screen_height - 12) // 4)
        if not view or not width:
            return 1 + _FEWEST_ROWS
        asked = view.grid.layers, view.grid.a, view.grid.b, width
        rows = self._rows_for[1] if self._rows_for[0] == asked else _FEWEST_ROWS
        entries = [_entry(each, view.grid, False) for each in view.candidates() or ()]
        while rows < most and not (len(entries) <= rows or _columns(entries, width, rows)):
            rows += 1
        self._rows_for = asked, rows
        return 1 + min(rows, most)

    def draw(self, width: int, height: int) -> list[Line]:
        if not (view := self.study.view):
            return []
        is_filled = not view.stepper or view.stepper.has_filled(*view.cursor)
        candidates = view.candidates() if is_filled else None
        if candidates:
            body = _table(candidates, view.grid, width, height - 1)
        else:
            is_coming = bool({"cells", "whole"} & self.study.tasks.running.keys())
            body = paragraph(_why_empty(view, is_filled, candidates is not None, is_coming), width, "dim")
        lines = [rule(joined(_title(view, candidates), width - 4), [], width), *body]
        return [[(text, "stale") for text, _ in line] for line in lines] if self.study.is_faded else lines


def _title(view: View, candidates: list[Candidate] | None) -> list[Line]:
    grid, (i, j) = view.grid, view.cursor
    value = [(cell_name(grid, i, j), "strong"), (f" {grid.layers[view.layer]}", "")]
    if best := next((each for each in candidates or () if each.best), None):
        value += [(" = ", ""), (format_number(best.total), "gold")]
    on_path = view.is_on_path and view.alignment.length > 0 and not view.stepper
    return [value, _letter(grid, grid.a, i, "A"), _letter(grid, grid.b, j, "B"), [("on the path", "dim")] * on_path]


def _letter(grid: Grid, axis: Axis, index: int, name: str) -> Line:
    number = index + (grid.direction == "suffix")
    if not 1 <= number <= len(axis):
        return []
    return [(f"{name} {axis.position(number)} ", "dim"), (letter_at(grid, axis, index), "strong")]


def _why_empty(view: View, is_filled: bool, is_known: bool, is_coming: bool) -> str:
    i, j = view.cursor
    if not is_filled:
        return "Not filled yet."
    if not view.grid.inside(range(i, i + 1), range(j, j + 1))[0, 0]:
        return "Outside the band; w widens it."
    if is_known:
        return "No alignment ends here in this layer."
    return "Being worked out…" if is_coming else "Worked out when it is on screen at a close zoom."


def _table(candidates: list[Candidate], grid: Grid, width: int, height: int) -> list[Line]:
    """In full if there is room; else without the source cells; else the winners first and a count of the rest."""
    for with_sources in (True, False):
        entries = [_entry(each, grid, with_sources) for each in candidates]
        for rows in range(_FEWEST_ROWS, height + 1):
            if lines := _columns(entries, width, rows):
                return lines
    entries = [_entry(each, grid, False) for each in sorted(candidates, key=lambda each: not each.best)]
    for count in range(min(len(entries) - 1, _MOST_SHOWN), 0, -1):
        if lines := _columns([*entries[:count], [(f" and {len(entries) - count} more", "dim")]], width, height):
            return lines
    return entries[:height]


def _columns(entries: list[Line], width: int, height: int) -> list[Line]:
    """The entries down the columns; nothing if they do not fit."""
    # In two rows an odd one out goes first and alone, which keeps a direction's opening above its extension.
    spare = len(entries) % 2 if height == _FEWEST_ROWS else 0
    entries = [*entries[:1], *[[]] * spare, *entries[1:]]
    columns = [entries[start : start + height] for start in range(0, len(entries), height)]
    sizes = [max(map(width_of, column)) + 1 for column in columns]
    if sum(sizes) - 1 > width:
        return []
    slack = max(0, min((width - sum(sizes)) // len(sizes), 4))
    lines: list[Line] = [[] for _ in range(height)]
    for column, size in zip(columns, sizes, strict=True):
        for line, entry in zip(lines, column, strict=False):
            line += fitted(entry, size + slack)
    return lines


def _entry(candidate: Candidate, grid: Grid, with_source: bool) -> Line:
    total, role = format_number(candidate.total), "" if candidate.best else "dim"
    line = [("*" if candidate.best else " ", "gold"), (candidate.label, "gold" if candidate.best else "dim")]
    if not candidate.source:
        return [*line, (f": {total}", role)]
    if with_source:
        line.append((f" from {cell_name(grid, *candidate.source)} {grid.layers[candidate.source_layer]}", "dim"))
    change = signed(candidate.change)
    return [*line, (f": {format_number(candidate.source_value)} {change[0]} {change[1:]} = {total}", role)]
