"""The arithmetic of the cursor's cell, candidate by candidate."""

from engine import Grid
from engine.pairwise.grid import Candidate
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from tui.app.drawing.cells import letter_at
from tui.app.state.tabs.grid import GridTab
from tui.app.state.view import View
from tui.app.state.wording import cell_name, signed
from tui.app.style.lines import Line, faded, fitted, joined, paragraph, rule, width_of

_FEWEST_ROWS, _MOST_SHOWN = 2, 24


class Inspector:
    """It grows when a cell needs more lines, and keeps them for this table, so that the grid holds still."""

    def __init__(self) -> None:
        self._rows, self._sized_for = _FEWEST_ROWS, object()

    def lines(self, tab: GridTab, screen_height: int) -> list[Line]:
        study, candidates, width = tab.study, tab.candidates, tab.width
        if not (view := study.view):
            return [[]] * (1 + _FEWEST_ROWS)
        rows = self._rows_needed(view.grid, candidates or [], width, max(_FEWEST_ROWS, (screen_height - 12) // 4))
        if candidates:
            body = _table(candidates, view.grid, width, rows)
        else:
            is_coming = bool({"cells", "whole"} & study.tasks.running.keys())
            is_draft = bool(study.solved and study.solved.draft)
            body = paragraph(_why_empty(view, candidates is not None, is_coming, is_draft), width, "dim")
        lines = [rule(joined(_title(tab, view), width - 4), [], width), *(body + [[]] * rows)[:rows]]
        return faded(lines) if study.is_faded else lines

    def _rows_needed(self, grid: Grid, candidates: list[Candidate], width: int, most: int) -> int:
        asked = grid.layers, grid.a, grid.b, width
        if self._sized_for != asked:
            self._rows, self._sized_for = _FEWEST_ROWS, asked
        entries = [_entry(each, grid, False) for each in candidates]
        while self._rows < most and not (len(entries) <= self._rows or _columns(entries, width, self._rows)):
            self._rows += 1
        return min(self._rows, most)


def _title(tab: GridTab, view: View) -> list[Line]:
    grid, (i, j) = view.grid, view.cursor
    value = [(cell_name(grid, i, j), "strong"), (_layer_name(grid, view.layer), "")]
    if best := next((each for each in tab.candidates or () if each.best), None):
        value += [(" = ", ""), (format_number(best.total), "strong")]
    on_path = view.is_on_path and view.alignment.length > 0 and not view.stepper
    passed = tab.path_in(view.layer)
    where = "on the path" if passed is None or view.cursor in passed else "the path is in another layer"
    return [value, _letter(grid, grid.a, i, "A"), _letter(grid, grid.b, j, "B"), [(where, "dim")] if on_path else []]


def _layer_name(grid: Grid, layer: int) -> str:
    return "" if grid.is_one_table else f" {grid.layers[layer]}"


def _letter(grid: Grid, axis: Axis, index: int, name: str) -> Line:
    number = index + 1 if grid.direction == "suffix" else index
    if not 1 <= number <= len(axis):
        return []
    return [(f"{name} {axis.position(number)} ", "dim"), (letter_at(grid, axis, index), "strong")]


def _why_empty(view: View, is_known: bool, is_coming: bool, is_draft: bool) -> str:
    i, j = view.cursor
    if not view.is_filled:
        return "Not filled yet."
    if not view.grid.inside(range(i, i + 1), range(j, j + 1))[0, 0]:
        if is_draft:  # the form has no band for w to widen
            return "Skipped by the seeds."
        return "Skipped by the seeds; :widen fills it." if view.result.seeds else "Outside the band; :widen doubles it."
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
    line = [("*" if candidate.best else " ", "strong"), (candidate.label, "strong" if candidate.best else "dim")]
    if not candidate.source:
        return [*line, (f": {total}", role)]
    if with_source:
        line.append((f" from {cell_name(grid, *candidate.source)}{_layer_name(grid, candidate.source_layer)}", "dim"))
    change = signed(candidate.change)
    return [*line, (f": {format_number(candidate.source_value)} {change[0]} {change[1:]} = {total}", role)]
