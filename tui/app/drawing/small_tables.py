"""Plain tables of numbers: the layers side by side, practice, and Hirschberg's method."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest

from engine import Grid
from engine.pairwise.alignment import Column
from engine.scoring.numbers import format_number
from tui.app.drawing.cells import letter_at
from tui.app.state.halving import BACKWARD, FORWARD, HALVES, SUM, Halving
from tui.app.state.practice import Practice
from tui.app.state.tabs.grid import GridTab
from tui.app.state.view import View
from tui.app.style.lines import Line, Span, clipped, fitted, paragraph

Cell = tuple[int, int]
Painter = Callable[[int, int], Span]
_PAIR_LAYER = "ends in a pair"
_FEWEST_COLUMNS, _MOST_TABLES = 3, 4


def layer_lines(tab: GridTab, view: View, size: int = 5) -> tuple[str, list[Line]]:
    """What is out of sight, and the layers around the cursor.

    The affine model keeps no layer for pairs, so that one is worked out here. It goes by the number None.
    """
    grid, cursor, width = view.grid, view.cursor, tab.width
    every: list[int | None] = [*range(1, len(grid.layers)), 0]
    if not any(name.endswith(_PAIR_LAYER) for name in grid.layers):
        every.insert(0, None)
    count = max(1, min(len(every), _MOST_TABLES, width // (_gutter(grid) + _FEWEST_COLUMNS * size + 1)))
    layers = every[max(every.index(view.layer) + 1 - count, 0) :][:count]
    # Two above two show more columns, where there is the height for that.
    is_cut = width // count - 1 < _gutter(grid) + (grid.n + 1) * size
    across = -(-count // 2) if is_cut and 2 * (grid.m + 5) <= tab.height else count
    rows, columns = _window(grid, cursor, size, width // across - 1, tab.height - 4)
    if not grid.ready(rows, columns):
        return "", paragraph("Being worked out…", width, "dim")

    tables = [grid.pair_values(rows, columns) if each is None else grid.values(rows, columns, each) for each in layers]
    numbers = (value for table in tables for value in table.ravel().tolist() if not math.isnan(value))
    if (needed := max(map(len, map(format_number, numbers)), default=0) + 2) > size:
        return layer_lines(tab, view, needed)
    sources = {(*each.source, each.source_layer) for each in tab.candidates or () if each.best and each.source}

    def is_passed(layer: int | None, i: int, j: int) -> bool:
        if (place := view.place_of(i, j)) is None or (view.stepper and place not in view.stepper.traced):
            return False
        if layer is None:
            column = place - 1 if grid.direction == "prefix" else place
            is_start = not 0 <= column < view.alignment.column_count
            return bool(view.optimal_grid) and (is_start or view.alignment.kinds[column] < Column.A_ONLY)
        return not layer or (i, j) in (tab.path_in(layer) or ())

    def paint(layer: int | None, i: int, j: int) -> Span:
        value = tables[layers.index(layer)][i - rows.start, j - columns.start].item()
        is_unfilled = view.stepper and not view.stepper.has_filled(i, j)
        text = "·" if is_unfilled else "-" if math.isnan(value) else format_number(value)
        if is_unfilled or math.isnan(value):
            sign, role = " ", "faint"
        else:
            sign, role = ("•", "path") if is_passed(layer, i, j) else (" ", "")
        if (i, j) == cursor:
            return f"[{text}]", "cursor" if layer == view.layer else "path" if role == "path" else "strong"
        return text + sign, f"{role} source".strip() if (i, j, layer) in sources else role

    shown = []
    if count < len(every):
        shown.append(f"{count} of {len(every)}")
    if len(columns) <= grid.n:
        shown.append(f"{len(columns)} of {grid.n + 1:,} columns")
    names = [_PAIR_LAYER if layer is None else grid.layers[layer] for layer in layers]
    painters, lines = [partial(paint, each) for each in layers], []
    for first in range(0, count, across):
        part = slice(first, first + across)
        lines += [[], *_beside(grid, rows, columns, size, width, names[part], painters[part])]
    return ", ".join(shown), lines[1:]


def practice_lines(practice: Practice, width: int, height: int) -> list[Line]:
    grid, asked = practice.grid, practice.asked
    text, role = (practice.outcome, "strong") if practice.is_done else practice.feedback
    below = paragraph(text or "Type each value in turn, and then trace the path back.", width, role or "dim")[:4]
    size = max(2, *map(len, map(format_number, [0, *practice.known.values()]))) + 2
    count = max(1, min(len(practice.layers), width // (_gutter(grid) + _FEWEST_COLUMNS * size + 1)))
    layers = practice.layers[max(practice.layers.index(asked[2] if asked else 0) + 1 - count, 0) :][:count]

    def paint(layer: int, i: int, j: int) -> Span:
        if (i, j, layer) == asked:
            return "[?]", "cursor"
        if (value := practice.known.get((i, j, layer))) is None:
            return "· ", "faint"
        if not layer and (i, j) in practice.path:
            return (
                (f"[{format_number(value)}]", "cursor")
                if (i, j) == practice.focus
                else (f"{format_number(value)}•", "path")
            )
        return f"{format_number(value)} ", ""

    rows, columns = _window(grid, practice.focus, size, width // count - 1, height - 9)
    names = [grid.layers[layer] if len(practice.layers) > 1 else "" for layer in layers]
    table = _beside(grid, rows, columns, size, width, names, [partial(paint, layer) for layer in layers])
    return [*table, [], *below]


def halving_lines(halving: Halving, width: int, height: int) -> list[Line]:
    grid, split, phase, midpoints = halving.grid, halving.split, halving.phase, halving.midpoints
    first = halving.splits[0]
    size = max(len(format_number(number)) for number in (*first.forward, *first.backward, *first.sums, -1)) + 2
    rows, columns = _window(grid, halving.focus, size, width - 8, height - 10)

    def paint(i: int, j: int) -> Span:
        if (i, j) in midpoints:
            return "• ", "path"
        parts = () if not split else split.halves if phase == HALVES else (split.rect,)
        if not split or not any(top <= i <= bottom and left <= j <= right for top, left, bottom, right in parts):
            return "", ""
        if phase != HALVES and i == split.row:
            return "= ", "strong"
        return (
            "↓ " if phase == FORWARD and i < split.row else "↑ " if phase == BACKWARD and i > split.row else "· "
        ), "dim"

    lines = [[(" " * 7, ""), *line] for line in _table(grid, rows, columns, size, paint)]
    held = {"forward": split.forward, "backward": split.backward, "sum": split.sums} if split else {}
    for name, numbers in list(held.items())[: min(phase, SUM) + 1]:
        assert split
        line = [(f" {name}".ljust(7 + _gutter(grid)), "dim")]
        for j in columns:
            text = format_number(numbers[j - split.rect.left]) if split.rect.left <= j <= split.rect.right else ""
            is_best = name == "sum" and j == split.column
            line.append((f"[{text}]".rjust(size), "cursor") if is_best else (f"{text} ".rjust(size), ""))
        lines.append(line)
    lines += [[]] * (len(rows) + 6 - len(lines))
    return [*lines, *paragraph(halving.words, width, "accent")]


def _gutter(grid: Grid) -> int:
    return len(str(grid.a.record.highest_position)) + 3


def _window(grid: Grid, focus: Cell, size: int, width: int, height: int) -> tuple[range, range]:
    def around(index: int, count: int, last: int) -> range:
        start = max(0, min(index - count // 2, last + 1 - count))
        return range(start, min(start + count, last + 1))

    return around(focus[0], max(height, 1), grid.m), around(focus[1], max((width - _gutter(grid)) // size, 1), grid.n)


def _table(grid: Grid, rows: range, columns: range, size: int, paint: Painter) -> list[Line]:
    gutter = _gutter(grid)
    positions = (str(grid.b.position(j) if j else 0) for j in columns)
    lines = [
        [(" " * gutter + "".join(f"{text[1 - size :]} ".rjust(size) for text in positions), "dim")],
        [(" " * gutter + "".join(f"{letter_at(grid, grid.b, j)} ".rjust(size) for j in columns), "strong")],
    ]
    for i in rows:
        edge = [
            (str(grid.a.position(i) if i else 0).rjust(gutter - 2), "dim"),
            (f" {letter_at(grid, grid.a, i)}", "strong"),
        ]
        lines.append([*edge, *((text.rjust(size), role) for text, role in (paint(i, j) for j in columns))])
    return lines


def _beside(
    grid: Grid, rows: range, columns: range, size: int, width: int, names: Sequence[str], painters: Sequence[Painter]
) -> list[Line]:
    each = min(width // len(names), max(_gutter(grid) + len(columns) * size + 3, *(len(name) + 3 for name in names)))
    tables = [
        [[(" " + clipped(name, each - 2), "strong")], *_table(grid, rows, columns, size, paint)]
        for name, paint in zip(names, painters, strict=True)
    ]
    return [[span for line in lines for span in fitted(line or [], each)] for lines in zip_longest(*tables)]
