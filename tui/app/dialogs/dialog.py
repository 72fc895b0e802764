"""The frame of every dialog."""

from typing import TYPE_CHECKING, ClassVar

from textual.geometry import Size

from engine.errors import InputError
from tui.app.drawing.lines import Line, clipped, fitted, paragraph, spread
from tui.app.drawing.pane import Pane
from tui.app.keys import key

if TYPE_CHECKING:
    from tui.app.desk import Desk


class Dialog(Pane):
    """An `InputError` from one of its keys is shown inside it, and it stays open with all that was typed."""

    ROLE = "box"
    WIDTH: ClassVar[int] = 76

    def __init__(self, desk: "Desk", title: str) -> None:
        super().__init__(desk)
        self.title, self.error = title, ""
        self._box = Size(0, 0)

    def body(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def wanted_height(self, width: int) -> int:
        raise NotImplementedError

    def fit(self, screen: Size) -> None:
        width = min(self.WIDTH, screen.width - 2)
        height = min(self.wanted_height(width - 2) + len(self._error_lines(width - 2)) + 2, screen.height - 4)
        if self._box != (box := Size(max(width, 4), max(height, 3))):
            self._box, self.styles.width, self.styles.height = box, *box

    def complain(self, error: InputError) -> None:
        self.error = str(error)

    def draw(self, width: int, height: int) -> list[Line]:
        edge, errors = ("─", "accent"), self._error_lines(width - 2)
        room = max(height - 2 - len(errors), 1)
        body = (self.body(width - 2, room) + [[]] * room)[:room] + errors
        title = [("╭─ ", "accent"), (clipped(self.title, width - 7), "strong"), (" ", "")]
        return [
            spread(title, [("╮", "accent")], width, edge),
            *([("│", "accent"), *fitted(line, width - 2), ("│", "accent")] for line in body),
            spread([("╰", "accent")], [("╯", "accent")], width, edge),
        ]

    def typed(self, key: str) -> bool:
        return True

    def pasted(self, text: str) -> bool:
        return True

    @key("escape", "close", "Esc")
    def dismiss(self) -> None:
        if self.desk.dialog is self:
            self.desk.close()

    def _error_lines(self, width: int) -> list[Line]:
        return paragraph(self.error, width, "error")[:4]
