"""Asking for a line or two of text, or for a yes."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from tui.app.dialogs.dialog import Dialog
from tui.app.drawing.lines import Line, paragraph
from tui.app.editor import Editor
from tui.app.keys import key

if TYPE_CHECKING:
    from tui.app.desk import Desk


class Prompt(Dialog):
    """`submit` gets one text for each field, and closes the dialog if it is content."""

    HINTS = "Enter go on  Esc close"

    def __init__(self, desk: "Desk", title: str, note: str, texts: list[str], submit: Callable[..., None]) -> None:
        super().__init__(desk, title)
        self.editors = [Editor(text) for text in texts]
        self._note, self._submit, self._place = note, submit, 0

    def wanted_height(self, width: int) -> int:
        return len(paragraph(self._note, width)) + 1 + len(self.editors)

    def body(self, width: int, height: int) -> list[Line]:
        lines = [*paragraph(self._note, width, "dim"), []]
        for place, editor in enumerate(self.editors):
            line = editor.lines(width - 2)[0]
            lines.append(
                [("▸", "key"), *line] if place == self._place else [(" ", ""), *((text, "field") for text, _ in line)]
            )
        return lines

    def typed(self, key: str) -> bool:
        if self.editors[self._place].take(key):
            self.error = ""
        return True

    def pasted(self, text: str) -> bool:
        self.editors[self._place].insert(" ".join(text.strip().splitlines()))
        return True

    @key({"down tab": (1, 0), "up shift+tab": (-1, 0)}, "other field")
    def move(self, down: int, across: int) -> None:
        self._place = (self._place + down) % len(self.editors)

    @key("enter", "go on")
    def confirm(self) -> None:
        if self._place + 1 < len(self.editors) and not self.editors[self._place + 1].text:
            self._place += 1
        else:
            self._submit(*(editor.text for editor in self.editors))


class Question(Dialog):
    """A no goes back to the dialog that `refused` opens."""

    HINTS = "y yes  n no"

    def __init__(
        self, desk: "Desk", title: str, text: str, agreed: Callable[[], None], refused: Callable[[], None]
    ) -> None:
        super().__init__(desk, title)
        self._text, self._agreed, self._refused = text, agreed, refused

    def wanted_height(self, width: int) -> int:
        return len(self.body(width, 0))

    def body(self, width: int, height: int) -> list[Line]:
        return [*paragraph(self._text, width), [], [(" y", "key"), (" yes   ", ""), ("n", "key"), (" no", "")]]

    @key({"y Y": True, "n N": False}, "answer")
    def answer(self, yes: bool) -> None:
        self.dismiss()
        self._agreed() if yes else self._refused()
