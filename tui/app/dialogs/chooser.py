"""A list that narrows as you type."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from tui.app.dialogs.dialog import Dialog
from tui.app.drawing.lines import Line, clipped, fitted, padded
from tui.app.editor import Editor
from tui.app.keys import key

if TYPE_CHECKING:
    from tui.app.desk import Desk

T = TypeVar("T")

_MOST_ROWS = 16


class Choice(NamedTuple, Generic[T]):
    label: str
    detail: str
    value: T


class Chooser(Dialog, Generic[T]):
    HINTS = "Enter choose  Up/Down move  Esc close"
    PLACEHOLDER = "type to filter"

    def __init__(self, desk: "Desk", title: str, choices: Sequence[Choice[T]], chosen: Callable[[T], None]) -> None:
        super().__init__(desk, title)
        self.choices = self.matches = choices
        self.editor = Editor()
        self.place = self._top = 0
        self._chosen = chosen

    def wanted_height(self, width: int) -> int:
        return 2 + max(min(len(self.choices), _MOST_ROWS), 1)

    def body(self, width: int, height: int) -> list[Line]:
        rows = max(height - 2, 1)
        self._top = min(max(self._top, self.place - rows + 1), self.place)
        shown = self.matches[self._top : self._top + rows]
        longest = max((len(choice.label) for choice in shown), default=0)
        label_width = min(longest, width - 3 if not any(choice.detail for choice in shown) else width * 3 // 5)
        count = f" {len(self.matches):>{len(f'{len(self.choices):,}')},}"
        lines = [[(" ", ""), *self.editor.lines(width - 2 - len(count), 1, self.PLACEHOLDER)[0], (count, "dim")], []]
        for place, choice in enumerate(shown, self._top):
            label, detail = padded(choice.label, label_width), clipped(choice.detail, width - label_width - 3)
            if place == self.place:
                lines.append(fitted([(f"▸{label}  {detail}", "chosen")], width, "chosen"))
            else:
                lines.append([(f" {label}  ", "strong"), (detail, "dim")])
        return lines if shown else [*lines, [(" Nothing matches.", "dim")]]

    def narrow(self) -> None:
        words = self.editor.text.casefold().split()
        found = (
            each for each in self.choices if all(map(f"{each.label} {each.detail}".casefold().__contains__, words))
        )
        start = self.editor.text.casefold()
        self.matches = sorted(found, key=lambda each: not each.label.casefold().startswith(start))

    def typed(self, key: str) -> bool:
        before = self.editor.text
        if self.editor.take(key) and self.editor.text != before:
            self.edited()
        return True

    def pasted(self, text: str) -> bool:
        self.editor.insert(text.strip())
        self.edited()
        return True

    def edited(self) -> None:
        self.place, self.error = 0, ""
        self.narrow()

    def clicked(self, x: int, y: int) -> None:
        if 3 <= y < self.size.height - 1 and self._top + y - 3 < len(self.matches):
            self.place = self._top + y - 3
            self.desk.press("enter")

    @key({"up": (-1, 0), "down": (1, 0), "pageup": (-10, 0), "pagedown": (10, 0)}, "move")
    def move(self, down: int, across: int) -> None:
        self.place = max(0, min(self.place + down, len(self.matches) - 1))

    @key("enter", "choose")
    def confirm(self) -> None:
        if self.matches:
            self._chosen(self.matches[self.place].value)
            self.dismiss()
