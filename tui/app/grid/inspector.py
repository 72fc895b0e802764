"""The arithmetic of the cursor's cell, candidate by candidate."""

from engine.grid import Candidate, Grid
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from tui.app.drawing.lines import Line, fitted, joined, paragraph, rule, signed, width_of
from tui.app.drawing.pane import Pane
from tui.app.grid.cells import letter_at
from tui.app.state.view import View


class Inspector(Pane):
    def draw(self, width: int, height: int) -> list[Line]:
        if not (view := self.study.view):
            return []
        is_filled = not view.stepper or view.stepper.has_filled(*view.cursor)
        candidates = view.candidates() if is_filled else None
        if candidates:
            body = _table(candidates, view.grid, width - 1, height - 1)
        else:
            body = paragraph(_why_empty(view, is_filled, candidates is not None), width, "dim")
        lines = [rule(joined(_title(view, candidates), width - 4), [], width), *body]
        return [[(text, "stale") for text, _ in line] for line in lines] if self.study.is_faded else lines


def _title(view: View, candidates: list[Candidate] | None) -> list[Line]:
    grid, (i, j) = view.grid, view.cursor
    value = [(f"({i}, {j})", "strong"), (f" {grid.layers[view.layer]}", "")]
    if best := next((each for each in candidates or () if each.best), None):
        value += [(" = ", ""), (format_number(best.total), "gold")]
    on_path = view.is_on_path and view.alignment.length > 0 and not view.stepper
    return [value, _letter(grid, grid.a, i, "A"), _letter(grid, grid.b, j, "B"), [("on the path", "dim")] * on_path]


def _letter(grid: Grid, axis: Axis, index: int, name: str) -> Line:
    number = index + (grid.direction == "suffix")
    if not 1 <= number <= len(axis):
        return []
    return [(f"{name} {axis.position(number)} ", "dim"), (letter_at(grid, axis, index), "strong")]


def _why_empty(view: View, is_filled: bool, is_known: bool) -> str:
    i, j = view.cursor
    if not is_filled:
        return "Not filled yet."
    if not view.grid.inside(range(i, i + 1), range(j, j + 1))[0, 0]:
        return "Outside the band; w widens it."
    return "No alignment ends here in this layer." if is_known else "Worked out when it is on screen at a close zoom."


def _table(candidates: list[Candidate], grid: Grid, width: int, height: int) -> list[Line]:
    """In full if there is room; else without the source cells; else the winners first and a count of the rest."""
    for with_sources in (True, False):
        entries = [_entry(each, grid, with_sources) for each in candidates]
        if lines := _columns(entries, width, height):
            return lines
    entries = [_entry(each, grid, False) for each in sorted(candidates, key=lambda each: not each.best)]
    for count in range(len(entries) - 1, 0, -1):
        if lines := _columns([*entries[:count], [(f"  and {len(entries) - count} more", "dim")]], width, height):
            return lines
    return entries[:height]


def _columns(entries: list[Line], width: int, height: int) -> list[Line]:
    """The entries down the columns, as evenly as they fit; nothing if they do not."""
    # An odd one out goes first and alone, which keeps a direction's opening above its extension.
    spare = -len(entries) % height
    entries = [*entries[:1], *[[]] * spare, *entries[1:]]
    columns = [entries[start : start + height] for start in range(0, len(entries), height)]
    sizes = [max(map(width_of, column)) + 1 for column in columns]
    if sum(sizes) - 1 > width:
        return []
    slack = min((width - sum(sizes)) // len(sizes), 4)
    rows = (
        [fitted(column[y], size + max(slack, 0)) for column, size in zip(columns, sizes, strict=True)]
        for y in range(height)
    )
    return [[(" ", ""), *(span for cell in row for span in cell)] for row in rows]


def _entry(candidate: Candidate, grid: Grid, with_source: bool) -> Line:
    total, role = format_number(candidate.total), "" if candidate.best else "dim"
    line = [("*" if candidate.best else " ", "gold"), (candidate.label, "gold" if candidate.best else "dim")]
    if not candidate.source:
        return [*line, (f" {total}", role)]
    if with_source:
        line.append((" from ({}, {}) {}:".format(*candidate.source, grid.layers[candidate.source_layer]), "dim"))
    change = signed(candidate.change)
    return [*line, (f" {format_number(candidate.source_value)} {change[0]} {change[1:]} = {total}", role)]
