"""One line of text being edited. It has no blinking cursor, and costs the same to draw at any length."""

from tui.app.drawing.lines import Line, fitted, one_cell_each

_AS_SPACES = str.maketrans("\r\n\t", "   ")


class Editor:
    """It starts with all `selected`, so that typing replaces the text and an arrow keeps it."""

    def __init__(self, text: str = "", selected: bool = True) -> None:
        self.text, self.caret, self.selected = text, len(text), selected and bool(text)

    def insert(self, text: str) -> None:
        self._replace(self.caret, self.caret, text)

    def take(self, key: str) -> bool:
        """Whether the key is one for editing."""
        moves = {"left": self.caret - 1, "right": self.caret + 1, "home": 0, "end": len(self.text)}
        if key in moves:
            self.caret, self.selected = max(0, min(moves[key], len(self.text))), False
        elif key == "backspace":
            self._replace(max(self.caret - 1, 0), self.caret, "")
        elif key == "delete":
            self._replace(self.caret, self.caret + 1, "")
        elif key == "ctrl+u":
            self._replace(0, len(self.text), "")
        elif key == "space" or len(key) == 1:
            self.insert(" " if key == "space" else key)
        else:
            return False
        return True

    def lines(self, width: int, most: int = 1, placeholder: str = "") -> list[Line]:
        """At most `most` lines of exactly `width` cells, with the caret in view."""
        if not self.text:
            return [fitted([(placeholder[:1] or " ", "field caret"), (placeholder[1:], "field dim")], width, "field")]
        if most == 1:
            starts = range(first := max(0, self.caret - width + 1), first + 1)
        else:
            first = max(0, self.caret // width - most + 1) * width
            starts = range(first, min(first + most * width, len(self.text) + 1), width)
        return [fitted(self._line(start, width), width, "field") for start in starts]

    def _line(self, start: int, width: int) -> Line:
        text, caret = one_cell_each(self.text[start : start + width].translate(_AS_SPACES)), self.caret - start
        if self.selected or not 0 <= caret < width:
            return [(text, "chosen" if self.selected else "field")]
        return [(text[:caret], "field"), (text[caret : caret + 1] or " ", "field caret"), (text[caret + 1 :], "field")]

    def _replace(self, start: int, stop: int, text: str) -> None:
        if self.selected:
            start, stop, self.selected = 0, len(self.text), False
        self.text, self.caret = self.text[:start] + text + self.text[stop:], start + len(text)
