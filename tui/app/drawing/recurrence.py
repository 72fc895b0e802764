"""The recurrence as a textbook writes it, with the numbers of one cell in it."""

from engine import Grid
from engine.pairwise.grid import Candidate
from engine.scoring.numbers import format_number
from tui.app.drawing.cells import letter_at, term_role
from tui.app.state.view import View
from tui.app.state.wording import cell_name, signed
from tui.app.style.lines import Line, width_of

# Gotoh's layers by their usual letters.
_LAYERS = "HEF"
KEY_TO_THE_LAYERS = "E ends in a gap in A, F in a gap in B"


def recurrence_lines(view: View, candidates: list[Candidate], width: int, height: int) -> list[Line]:
    """For linear and affine gaps. Nothing, if it does not fit."""
    grid, is_distance = view.grid, view.result.settings.scoring.distance
    rows = [(_term(each, view, is_distance), *_numbers(each)) for each in candidates]
    sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
    terms: list[Line] = []
    for candidate, (term, before, change, total) in zip(candidates, rows, strict=True):
        colour = term_role(view.cursor, candidate.source) if candidate.source else ""
        cell, space, added = term.partition(" ")
        sum_ = f"{before:>{sizes[1]}} {change:<{sizes[2]}} {'=' if change else ' '} " if sizes[2] else ""
        terms.append(
            [
                (cell, colour),
                (f"{space}{added}".ljust(sizes[0] - len(cell)) + f" = {sum_}", "" if candidate.best else "dim"),
                (total.rjust(sizes[3]) + " *" * candidate.best, "strong" if candidate.best else "dim"),
            ]
        )
    head = f" {_cell(grid, view.layer, view.cursor)} = {'min' if is_distance else 'max'} "
    longest = max(map(width_of, terms))
    if len(head) + 2 + longest <= width and len(terms) <= height:
        middle, braces = (len(terms) - 1) // 2, _brace(len(terms))
        return [
            [(head if row == middle else " " * len(head), "strong"), (f"{braces[row]} ", "dim"), *term]
            for row, term in enumerate(terms)
        ]
    if 1 + longest <= width and len(terms) < height:
        return [[(head, "strong"), ("of", "")], *([(" ", ""), *term] for term in terms)]
    return []


def _brace(height: int) -> str:
    if height < 3:
        return "{" if height == 1 else "╭╰"
    return "╭" + "".join("┤" if row == (height - 1) // 2 else "│" for row in range(1, height - 1)) + "╰"


def _cell(grid: Grid, layer: int, cell: tuple[int, int]) -> str:
    return _LAYERS[layer] + cell_name(grid, *cell).replace(" ", "")


def _term(candidate: Candidate, view: View, is_distance: bool) -> str:
    grid, (i, j) = view.grid, view.cursor
    if not (source := candidate.source):
        return candidate.label
    before = _cell(grid, candidate.source_layer, source)
    if source[0] != i and source[1] != j:
        return f"{before} + s({letter_at(grid, grid.a, i)},{letter_at(grid, grid.b, j)})"
    gap = "gap" if grid.is_one_table else "extend" if candidate.source_layer else "new gap"
    return f"{before} {'+' if is_distance else '-'} {gap}"


def _numbers(candidate: Candidate) -> tuple[str, str, str]:
    """The source's value, what is added to it, and the total."""
    total, change = format_number(candidate.total), signed(candidate.change)
    if not candidate.source:
        return "", "", total
    return format_number(candidate.source_value), f"{change[0]} {change[1:]}", total
