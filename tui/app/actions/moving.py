"""Keys that move the shared cursor from any view."""

import re

from engine.errors import InputError
from engine.sequences.axis import Axis
from engine.sequences.letters import reverse_complement, upper_case
from tui.app.actions.base import Actions
from tui.app.drawing.lines import clipped
from tui.app.keys import key
from tui.app.state.view import View

_GO_TO_NOTE = "a position in A: 120   in B: b 95   a cell: 120 95"
_PLACE = re.compile(r"(?:([ab])\s*:?\s*)?(\d+(?:,\d{3})*)(?:[\s,;]+(\d+(?:,\d{3})*))?")


class MovingActions(Actions):
    HEADING = "Finding a place"

    _motif = ""
    _found: tuple[str, int] | None = None

    @key({"]": 1, "[": -1}, "walk the path")
    def walk(self, step: int) -> None:
        if view := self.study.view:
            view.go_to_place(view.place + step * view.is_on_path)

    @key("g", "go to a position or a cell")
    def ask_place(self) -> None:
        self.desk.ask("Go to", _GO_TO_NOTE, "", self._go_to)

    @key("/", "find a motif in A, then in B")
    def ask_motif(self) -> None:
        self.desk.ask("Find", "letters to look for in A, then in B", self._motif, self._find)

    @key(";", "find it again")
    def find_again(self) -> None:
        if not self._motif:
            self.ask_motif()
            return
        view, motif = self.solved.view, self._motif
        axes = {"A": view.grid.a, "B": view.grid.b}
        side, index = self._found or ("A", -1)
        for name, start in ((side, index + 1), ("B" if side == "A" else "A", 0), (side, 0)):
            if (index := axes[name].letters.find(motif, start)) >= 0:
                self._found = name, index
                _go_to_letter(view, name, index + 1)
                self.study.say(
                    f"{clipped(motif, 30)} at {name} {axes[name].position(index + 1)}. Press ; for the next."
                )
                self._arrive()
                return
        other = reverse_complement(motif) if view.result.settings.type == "dna" else motif
        hint = f", but its reverse complement {clipped(other, 30)} is" * any(
            other in axis.letters for axis in axes.values()
        )
        raise InputError(f"{clipped(motif, 30)} is not in A or B{hint}")

    def _find(self, text: str) -> None:
        self._motif, self._found = upper_case("".join(text.split())), None
        if not self._motif:
            raise InputError("type some letters")
        self.find_again()

    def _go_to(self, text: str) -> None:
        if not (found := _PLACE.fullmatch(text.strip().strip("()").lower())):
            raise InputError("write a position such as 120 or b 95, or a cell such as 120 95")
        view, (side, first, second) = self.solved.view, found.groups()
        grid = view.grid
        # 120,950 is a position if A is that long, and otherwise a cell.
        if not (side or second) and first.count(",") == 1 and _number(first) > grid.a.record.whole_length:
            first, second = first.split(",")
        if second:
            view.go_to(_index(grid.a, "A", first), _index(grid.b, "B", second))
        else:
            name = (side or "a").upper()
            _go_to_letter(view, name, _index(grid.a if name == "A" else grid.b, name, first))
        self._arrive()

    def _arrive(self) -> None:
        self.desk.close()
        self.desk.grid.centre()
        if self.desk.tab is not self.desk.grid and self.desk.active is not self.desk.alignment:
            self.desk.show_tab("Grid")


def _number(digits: str) -> int:
    return int(digits.replace(",", "")[:20])


def _index(axis: Axis, name: str, text: str) -> int:
    position = _number(text)
    first, last = axis.record.offset + 1, axis.record.offset + len(axis)
    if position and not first <= position <= last:
        raise InputError(f"{name} spans {first}-{last}, so it has no position {position}")
    return axis.index(position) if position else 0


def _go_to_letter(view: View, side: str, index: int) -> None:
    """To where the path takes this letter; if it does not, to the nearest cell of the letter's row or column."""
    index = max(index - (view.grid.direction == "suffix"), 0)
    view.go_to_place(int(view.alignment.cells[side == "B"].searchsorted(index)))
    view.go_to(*((index, view.cursor[1]) if side == "A" else (view.cursor[0], index)))
