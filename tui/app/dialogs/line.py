"""A short question in the status line. Unlike a dialog it covers nothing, so the screen is not sent again."""

from collections.abc import Callable

from engine.errors import InputError
from tui.app.drawing.lines import Line, paragraph
from tui.app.editor import Editor
from tui.app.keys import key


class LinePrompt:
    """`submit` gets the text, and calls `close` if it is content. Its `InputError` shows above what was typed."""

    def __init__(self, title: str, note: str, text: str, submit: Callable[[str], None], close: Callable[[], None]):
        self._title, self._note, self._submit, self._close = title, note, submit, close
        self._editor, self._error = Editor(text), ""

    def hints(self) -> str:
        return "Enter go  Esc cancel"

    def lines(self, width: int) -> list[Line]:
        title = f" {self._title} "
        field = self._editor.lines(max(width - len(title) - 1, 1), 1, self._note)[0]
        return [*paragraph(self._error, width, "error"), [(title, "key"), *field]]

    def complain(self, error: InputError) -> None:
        self._error = str(error)

    def typed(self, key: str) -> bool:
        if self._editor.take(key):
            self._error = ""
        return True

    def pasted(self, text: str) -> bool:
        self._editor.insert(" ".join(text.split()))
        return True

    @key("enter", "go")
    def confirm(self) -> None:
        self._submit(self._editor.text)

    @key("escape", "cancel")
    def dismiss(self) -> None:
        self._close()
