"""Text to scroll through: the help, built from the key bindings, and the notices."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from tui.app.dialogs.dialog import Dialog
from tui.app.drawing.lines import Line, paragraph, rule
from tui.app.keys import Binding, bindings_of, key
from tui.app.tabs.tab import TABS, tab_class

if TYPE_CHECKING:
    from tui.app.desk import Desk

_KEYS_WIDTH = 17


class Reader(Dialog):
    HINTS = "Up/Down scroll  Space next page  Esc close"
    WIDTH = 88

    def __init__(self, desk: "Desk", title: str, lines: Callable[[int], list[Line]]) -> None:
        super().__init__(desk, title)
        self._lines, self._top = lines, 0

    def wanted_height(self, width: int) -> int:
        return len(self._lines(width))

    def body(self, width: int, height: int) -> list[Line]:
        lines = self._lines(width)
        self._top = max(0, min(self._top, len(lines) - height))
        shown = lines[self._top : self._top + height]
        return [*shown[:-1], [(" ↓ more", "dim")]] if self._top + height < len(lines) else shown

    @key({"up k": (-1, 0), "down j": (1, 0), "home": (-999, 0), "end": (999, 0)}, "scroll")
    def move(self, down: int, across: int) -> None:
        self._top = max(self._top + down, 0)

    @key({"pageup": -1, "pagedown space": 1}, "by a page")
    def page(self, step: int) -> None:
        self.move(step * (self.size.height - 3), 0)

    @key("q ? ! enter", "close")
    def leave(self) -> None:
        self.dismiss()


def key_groups(desk: "Desk") -> dict[str, list[Binding]]:
    """Every binding by heading, those of the view in use first."""
    owners = [
        type(desk.active),
        *map(type, desk.actions),
        type(desk.alignment),
        *map(tab_class, TABS),
        type(desk.sidebar),
    ]
    return {vars(owner)["HEADING"]: bindings_of(owner) for owner in owners}


def help_lines(desk: "Desk", width: int) -> list[Line]:
    lines: list[Line] = []
    for heading, bindings in key_groups(desk).items():
        lines += [[], rule([(heading, "gold")], [], width)]
        for binding in bindings:
            first, *rest = paragraph(binding.help, width, indent=_KEYS_WIDTH + 1)
            lines += [[(" " + binding.shown.ljust(_KEYS_WIDTH), "key"), first[1]], *rest]
    return lines[1:]
