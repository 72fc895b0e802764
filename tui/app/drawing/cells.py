"""Drawing the cells and their edges at each zoom."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from engine import Grid
from engine.pairwise.grid import DIAGONAL_ARROW, LEFT_ARROW, UP_ARROW
from engine.sequences.axis import Axis
from tui.app.drawing.axes import round_positions
from tui.app.state.appearance import CLOUD_LEVELS, HEAT_LEVELS
from tui.app.state.tabs.patch import CLOUD, MISSED, NO_VALUE, OUTSIDE, PATH, TIE, UNFILLED, Patch
from tui.app.state.tabs.viewport import BARE_GUTTER, Viewport
from tui.app.style.lines import Line, Span, one_cell_each, ruler
from tui.app.style.look import Look

# The role of each kind of paint.
ROLES = (
    *(f"heat{level}" for level in range(HEAT_LEVELS)),
    *("tie", "path", "outside", "blank", "blank", "missed"),
    *(f"cloud{level}" for level in range(CLOUD_LEVELS)),
)
MISSED_SIGN, SEVERAL_ARROWS = "◆", "*"

_ARROWS = {"prefix": ("←", "↖", "↑"), "suffix": ("→", "↘", "↓")}
_BITS = LEFT_ARROW, DIAGONAL_ARROW, UP_ARROW
_SIGNS = {PATH: "•", MISSED: MISSED_SIGN, TIE: "·", OUTSIDE: "░"}
_SHADES = " .:-=+"
_CLOUD_SIGNS = "..::+##"


def letter_at(grid: Grid, axis: Axis, index: int) -> str:
    """The letter that a row or column adds: in the suffix table, the one that follows it."""
    place = index - 1 if grid.direction == "prefix" else index
    return one_cell_each(axis.letters[place]) if 0 <= place < len(axis) else " "


def term_role(cell: tuple[int, int], source: tuple[int, int]) -> str:
    """The colour that a candidate's cell shares with its term of the recurrence."""
    return "from_left" if cell[0] == source[0] else "from_above" if cell[1] == source[1] else "from_diagonal"


def has_crowded_cell(port: Viewport, patch: Patch) -> bool:
    """Whether some cell has more arrows than fit beside its number."""
    if port.zoom.kind != "numbers" or not (port.arrow_room and patch.texts and patch.arrows):
        return False
    cells = zip(chain(*patch.texts), chain(*patch.arrows), strict=True)
    return any(len(text) + bits.bit_count() >= port.cell_width for text, bits in cells)


@dataclass
class Cells:
    """`cursor` and `sources` are places in the viewport. Each source has its role."""

    grid: Grid
    port: Viewport
    patch: Patch
    paint: list[list[int]]
    cursor: tuple[int, int]
    sources: dict[tuple[int, int], str]
    look: Look

    def __post_init__(self) -> None:
        self._cursor_row, self._cursor_column = self.cursor

    def lines(self) -> list[Line]:
        port, lines = self.port, self._header()
        if port.zoom.kind == "pixels":
            return lines + [self._edge(row) + self._pixels(row) for row in range(0, len(port.rows), 2)]
        for row in range(len(port.rows)):
            if port.zoom.kind == "colours":
                lines.append(self._edge(row) + self._colours(row))
            elif port.zoom.kind == "numbers":
                lines.append(self._edge(row) + self._numbers(row))
            else:
                pair = [self._edge(row) + self._numbers(row), [(" " * port.gutter, ""), *self._arrows_beside(row)]]
                lines += pair[::-1] if self.grid.direction == "prefix" else pair
        return lines

    @cached_property
    def _row_labels(self) -> dict[int, str]:
        """By line, where a line holds two rows of pixels."""
        rows = self.port.rows
        marks = round_positions(self.grid.a, rows, max(len(rows) // 4, 2))
        return {place // 2: text for place, text in marks.items()}

    def _position(self, axis: Axis, index: int) -> str:
        """Row 0 has no letter, and so no place in the record."""
        position = axis.position(index)
        return str(position) if index or position == 0 else ""

    def _header(self) -> list[Line]:
        port, axis, size = self.port, self.grid.b, self.port.cell_width
        columns, margin = port.columns, (" " * port.gutter, "")
        longest = max(len(self._position(axis, j)) for j in (columns[0], columns[-1], axis.origin or columns[0]))
        # Labels end where the numbers do.
        after = {"spacious": " ", "numbers": " " * (1 + port.arrow_room)}.get(port.zoom.kind, "")
        if port.zoom.kind == "spacious" and self.grid.direction == "suffix":
            after = "   "
        if longest < size and port.zoom.has_numbers:
            positions = "".join((self._position(axis, j) + after)[:size].rjust(size) for j in columns)
        else:
            room = len(columns) * size
            marks = round_positions(axis, columns, room // (longest + 4))
            labels = (((place + 1) * size - 1 - len(after), f"▏{text}") for place, text in sorted(marks.items()))
            positions = ruler(labels, room)
        letters = [(letter_at(self.grid, axis, j) + after).rjust(size) if columns.step == 1 else " " for j in columns]
        here = self._cursor_column
        own = letters[here] if columns.step == 1 else "↓"
        lines = [
            [margin, (positions, "dim")],
            [margin, ("".join(letters[:here]), "strong"), (own, "chosen"), ("".join(letters[here + 1 :]), "strong")],
        ]
        return lines[-port.header :]

    def _edge(self, row: int) -> Line:
        port, i = self.port, self.port.rows[row]
        is_pixels = port.zoom.kind == "pixels"
        is_here = row == self._cursor_row - (self._cursor_row % 2 if is_pixels else 0)
        letter = ("→" if is_here else " ") if is_pixels else letter_at(self.grid, self.grid.a, i)
        position = self._row_labels.get(row // 2, "") if is_pixels else self._position(self.grid.a, i)
        position = position if port.gutter > BARE_GUTTER else ""
        return [(position.rjust(port.gutter - 3), "dim"), (f" {letter} ", "chosen" if is_here else "strong")]

    def _role(self, row: int, column: int) -> str:
        code = self.paint[row][column]
        if (row, column) == self.cursor:
            return "cursor"
        if source := self.sources.get((row, column)):
            # Without colour the path is reversed, and stays so.
            return f"path {source}" if code == PATH and self.look.depth == "none" else source
        return ROLES[code]

    def _bits(self, row: int, column: int) -> int:
        return self.patch.arrows[row][column] if self.patch.arrows and self.paint[row][column] != UNFILLED else 0

    def _numbers(self, row: int) -> Line:
        size, glyphs = self.port.cell_width, _ARROWS[self.grid.direction]
        is_spacious = self.port.zoom.kind == "spacious"
        shown = _BITS[:1] if is_spacious else _BITS
        arrows = ["".join(glyph for glyph, bit in zip(glyphs, shown, strict=False) if bits & bit) for bits in range(8)]
        line: list[Span] = []
        for column, code in enumerate(self.paint[row]):
            if self.patch.heat[row, column] == OUTSIDE:
                text = MISSED_SIGN.center(size) if code == MISSED else "░" * size
            elif code == UNFILLED or not self.patch.texts:
                text = ("· " if is_spacious else "· " + " " * self.port.arrow_room).rjust(size)
            else:
                text = self._cell_text(self.patch.texts[row][column] or "-", arrows[self._bits(row, column)])
                text += _SIGNS[code] if code in (TIE, MISSED) else " "
            line.append((text[:size], self._role(row, column)))
        return self._bracketed(line) if row == self._cursor_row else line

    def _cell_text(self, number: str, arrows: str) -> str:
        """All of a cell but its last character. A space always parts an arrow from the number after it."""
        size, room = self.port.cell_width - 1, self.port.arrow_room
        if self.port.zoom.kind == "spacious":
            is_prefix = self.grid.direction == "prefix"
            return f" {arrows:1}{number:>{size - 2}}" if is_prefix else f"{number:>{size - 2}} {arrows:1}"
        if not room:
            arrows = ""
        elif len(number + arrows) > size:
            arrows = SEVERAL_ARROWS
        return (number + arrows.ljust(room)).rjust(size)

    def _bracketed(self, line: Line) -> Line:
        """In a full cell the opening bracket takes the last place of the cell before. Neither hides a value."""
        here, spare = self._cursor_column, " ·░" + MISSED_SIGN
        (own, _), before = line[here], line[:here]
        own = own[:-1] + "]" if own[-1] in spare else own
        if own[0] in spare:
            own = "[" + own[1:]
        elif before:
            neighbour, role = before[-1]
            if neighbour[-1] in spare:
                own, before[-1] = "[" + own, (neighbour[:-1], role)
        return [*before, (own, "cursor"), *line[here + 1 :]]

    def _arrows_beside(self, row: int) -> Line:
        """The spacious zoom's other line, with the arrows to the neighbouring row."""
        size, (_, diagonal, upright) = self.port.cell_width, _ARROWS[self.grid.direction]
        line = []
        for column, code in enumerate(self.paint[row]):
            bits = self._bits(row, column)
            slanted, straight = diagonal if bits & DIAGONAL_ARROW else " ", upright if bits & UP_ARROW else " "
            is_prefix = self.grid.direction == "prefix"
            text = f" {slanted}{straight:>{size - 3}} " if is_prefix else f"{straight:>{size - 3}} {slanted} "
            is_outside, role = self.patch.heat[row, column] == OUTSIDE, self._role(row, column).removesuffix(" source")
            line.append(("░" * size if is_outside and code != MISSED else text, role))
        return line

    def _colours(self, row: int) -> Line:
        line = [(self._sign(code) * 2, ROLES[code]) for code in self.paint[row]]
        if row == self._cursor_row:
            line[self._cursor_column] = "[]", "cursor"
        return line

    def _pixels(self, row: int) -> Line:
        pairs = zip(self.paint[row], self.paint[min(row + 1, len(self.paint) - 1)], strict=True)
        if self.look.has_pixels:
            line = [_half_blocks(upper, lower) for upper, lower in pairs]
        else:
            other = max if self.patch.is_of_chances else min
            codes = (next((code for code in (PATH, MISSED, TIE) if code in pair), other(pair)) for pair in pairs)
            line = [(self._sign(code), ROLES[code]) for code in codes]
        if row == self._cursor_row - self._cursor_row % 2:
            line[self._cursor_column] = "X", "cursor"
        return line

    def _sign(self, code: int) -> str:
        if code >= CLOUD and not self.look.has_pixels:
            return _CLOUD_SIGNS[code - CLOUD]
        if code < HEAT_LEVELS and self.look.depth == "none":
            return _SHADES[code * len(_SHADES) // HEAT_LEVELS]
        return _SIGNS.get(code, " ")


def _half_blocks(upper: int, lower: int) -> Span:
    if upper == lower:
        return "░" if upper == OUTSIDE else "·" if upper == NO_VALUE else " ", ROLES[upper]
    return "▀", f"{ROLES[lower]} ink:{ROLES[upper]}"
