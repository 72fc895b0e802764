"""Filling the table by hand: each value, and then the traceback."""

import math

from engine import Grid, InputError
from engine.pairwise.grid import Candidate
from engine.scoring.numbers import format_number, parse_number
from tui.app.state.wording import cell_name, signed

MOST_CELLS = 2500
_MOVES = {"d": "diagonal", "u": "up", "l": "left"}

Cell = tuple[int, int]
Node = tuple[int, int, int]


class Practice:
    """`known` are the values typed so far. The traceback follows the student, who may take any move that ties."""

    def __init__(self, grid: Grid, lower_is_better: bool) -> None:
        if (grid.m + 1) * (grid.n + 1) * len(grid.layers) > 3 * MOST_CELLS:
            raise InputError(f"practice is for tables of up to {MOST_CELLS:,} cells; type shorter sequences")
        self.grid, self._best = grid, "lowest" if lower_is_better else "highest"
        self.layers = [0] if grid.is_one_table else [*range(1, len(grid.layers)), 0]
        rows, columns = range(grid.m + 1), range(grid.n + 1)
        tables = {layer: grid.values(rows, columns, layer).tolist() for layer in self.layers}
        self._values = {
            (i, j, layer): tables[layer][i][j]
            for i in rows
            for j in columns
            for layer in self.layers
            if not math.isnan(tables[layer][i][j])
        }
        self._to_fill = list(self._values)[::-1]
        self.known: dict[Node, float] = {}
        self.path: list[Cell] = []
        self._nodes: set[Node] = set()
        self.mistakes = self.shown = 0
        self.feedback = "", ""

    @property
    def asked(self) -> Node | None:
        return self._to_fill[-1] if self._to_fill else None

    @property
    def focus(self) -> Cell:
        return self.asked[:2] if self.asked else self.path[-1]

    @property
    def is_done(self) -> bool:
        return not self.asked and any(not each.source for each in self._best_moves())

    @property
    def question(self) -> tuple[str, str]:
        """Its title, and a note on how to answer."""
        name = cell_name(self.grid, *self.focus)
        if not self.asked:
            return f"Back from {name}:", "d for diagonal, u for up, l for left; Enter alone shows it"
        if len(self.layers) > 1:
            _, _, layer = self.asked
            name += f" {self.grid.layers[layer]}"
        return f"{name} =", "type its value; Enter alone shows it, Esc pauses"

    @property
    def outcome(self) -> str:
        score, measure = format_number(self.grid.alignment.score), "distance" if self._best == "lowest" else "score"
        return f"Done: an optimal path, with {measure} {score}. Wrong entries: {self.mistakes}. Shown: {self.shown}."

    def answer(self, text: str) -> None:
        """A blank answer asks to be shown."""
        (self._take_value if self.asked else self._take_move)(text.strip().lower())

    def _take_value(self, text: str) -> None:
        node = self._to_fill[-1]
        value, candidates = self._values[node], self.grid.explain(*node)
        if text and (typed := float(parse_number(text, "the answer"))) != value:
            self.mistakes += 1
            loser = next((each for each in candidates if each.total == typed), None)
            why = f"{text} is what '{loser.label}' gives, but another is better" if loser else f"No move gives {text}"
            how = f"Take the {self._best} of" if len(candidates) > 1 else "There is only one way here"
            self.feedback = f"{why}. {how}: {self._sums(candidates)}.", "error"
            return
        if not text:
            self.shown += 1
        winners = self._sums([each for each in candidates if each.best])
        self.feedback = f"{'Right,' if text else 'It is'} {format_number(value)}: {winners}.", "accent"
        self.known[self._to_fill.pop()] = value
        if not self._to_fill:
            rows, columns = self.grid.alignment.cells
            self.path = [(int(rows[-1]), int(columns[-1]))]
            self._nodes = {(*self.path[0], 0)}

    def _take_move(self, text: str) -> None:
        moves = self._best_moves()
        if text and not any(name.startswith(text) for name in _MOVES.values()):
            raise InputError("type d for diagonal, u for up or l for left")
        taken = [each for each in moves if each.source and (not text or self._direction(each) == _MOVES[text[0]])]
        if not taken:
            self.mistakes += 1
            node = min(self._nodes)
            value, sums = format_number(self._values[node]), self._sums(self.grid.explain(*node))
            self.feedback = f"Going {_MOVES[text[0]]} does not give this cell's {value}. Its moves: {sums}.", "error"
            return
        if not text:
            self.shown += 1
        source = taken[0].source
        assert source
        self.feedback = f"{'Right' if text else 'The move is'}: {self._sums(taken[:1])}.", "accent"
        self._nodes = {(*source, each.source_layer) for each in taken if each.source == source}
        self.path.append(source)

    def _best_moves(self) -> list[Candidate]:
        return [each for node in sorted(self._nodes) for each in self.grid.explain(*node) if each.best]

    def _direction(self, move: Candidate) -> str:
        assert move.source
        (i, j), (from_i, from_j) = self.path[-1], move.source
        return "left" if i == from_i else "up" if j == from_j else "diagonal"

    @staticmethod
    def _sums(candidates: list[Candidate]) -> str:
        def sum_of(move: Candidate) -> str:
            if not move.source:
                return f"{move.label} here with 0"
            change = signed(move.change)
            return f"{move.label} ({format_number(move.source_value)} {change[0]} {change[1:]})"

        return ", ".join(map(sum_of, candidates))
