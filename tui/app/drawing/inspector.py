"""The arithmetic of the cursor's cell, candidate by candidate."""

from engine import Grid
from engine.pairwise.grid import Candidate
from engine.pairwise.reliability import chance_words
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from tui.app.drawing.cells import letter_at, term_role
from tui.app.drawing.legend import table_keys
from tui.app.drawing.recurrence import KEY_TO_THE_LAYERS, recurrence_lines
from tui.app.state.tabs.grid import GridTab
from tui.app.state.view import View
from tui.app.state.wording import cell_name, signed
from tui.app.style.lines import Line, faded, fitted, paragraph, rule, width_of

_MOST_SHOWN = 24


def inspector_lines(tab: GridTab, width: int, height: int) -> list[Line]:
    """A title, then the recurrence or as many of its terms as fit, and in any spare lines a key to the table."""
    study, candidates, rows = tab.study, tab.candidates, height - 1
    if not (view := study.view) or not rows:
        return []
    has_recurrence = view.result.settings.scoring.is_affine and rows >= tab.most_terms
    if candidates:
        body = recurrence_lines(view, candidates, width, rows) if has_recurrence else []
        body = body or _table(candidates, view, width, rows)
    else:
        is_coming = bool({"cells", "whole"} & study.tasks.running.keys())
        is_draft = bool(study.solved and study.solved.draft)
        body = paragraph(_why_empty(view, candidates is not None, is_coming, is_draft), width, "dim")
    keys = table_keys(tab)
    if has_recurrence and not view.grid.is_one_table:
        keys.append([(KEY_TO_THE_LAYERS, "dim")])
    # The key stays at the foot, wherever the cursor is.
    key = _flowed(keys, width)[: max(rows - max(tab.most_terms, len(body)), 0)]
    title, *overflow = _flowed(_title(tab, view), width - 3)
    body = (body + overflow + [[]] * rows)[: rows - len(key)]
    lines = [rule(title[1:], [], width), *body, *key]
    return faded(lines) if study.is_faded else lines


def cell_in_brief(tab: GridTab, view: View) -> list[Line]:
    """The cell's value and the terms that give it, for the grid's title where the inspector has no line."""
    winners = [_entry(each, view, False)[1:] for each in tab.candidates or () if each.best]
    return [_title(tab, view)[0], *winners]


def _flowed(parts: list[Line], width: int) -> list[Line]:
    lines: list[Line] = []
    for part in filter(None, parts):
        if lines and width_of(lines[-1]) + 2 + width_of(part) <= width:
            lines[-1] += [("  ", ""), *part]
        else:
            lines.append([(" ", ""), *part])
    return lines


def _title(tab: GridTab, view: View) -> list[Line]:
    grid, (i, j) = view.grid, view.cursor
    value = [(cell_name(grid, i, j), "strong"), (_layer_name(grid, view.layer), "")]
    if best := next((each for each in tab.candidates or () if each.best), None):
        value += [(" = ", ""), (format_number(best.total), "strong")]
    on_path = view.is_on_path and view.alignment.length > 0 and not view.stepper
    passed = tab.path_in(view.layer)
    where = "on the path" if passed is None or view.cursor in passed else "the path is in another layer"
    chance = chances.at(i, j) if (chances := view.cell_chances) else None
    paired = [] if chance is None else [(f"chance of the pair {chance_words(chance)}", "dim")]
    letters = _letter(grid, grid.a, i, "A"), _letter(grid, grid.b, j, "B")
    return [value, *letters, [(where, "dim")] if on_path else [], paired]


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


def _table(candidates: list[Candidate], view: View, width: int, height: int) -> list[Line]:
    """In full if there is room; else without the source cells; else the winners first and a count of the rest."""
    for with_sources in (True, False):
        entries = [_entry(each, view, with_sources) for each in candidates]
        for rows in range(min(2, height), height + 1):
            if lines := _columns(entries, width, rows):
                return lines
    entries = [_entry(each, view, False) for each in sorted(candidates, key=lambda each: not each.best)]
    for count in range(min(len(entries) - 1, _MOST_SHOWN), 0, -1):
        if lines := _columns([*entries[:count], [(f" and {len(entries) - count} more", "dim")]], width, height):
            return lines
    return entries[:height]


def _columns(entries: list[Line], width: int, height: int) -> list[Line]:
    """The entries down the columns; nothing if they do not fit."""
    # In two rows an odd one out goes first and alone, which keeps a direction's opening above its extension.
    spare = len(entries) % 2 if height == 2 else 0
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


def _entry(candidate: Candidate, view: View, with_source: bool) -> Line:
    grid, total, role = view.grid, format_number(candidate.total), "" if candidate.best else "dim"
    colour = term_role(view.cursor, candidate.source) if candidate.source else role
    line = [("*" if candidate.best else " ", "strong"), (candidate.label, colour)]
    if not candidate.source:
        return [*line, (f": {total}", role)]
    if with_source:
        line.append((f" from {cell_name(grid, *candidate.source)}{_layer_name(grid, candidate.source_layer)}", "dim"))
    change = signed(candidate.change)
    return [*line, (f": {format_number(candidate.source_value)} {change[0]} {change[1:]} = {total}", role)]
