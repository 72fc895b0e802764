"""How text for people is laid out."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

Role = Literal["label", "strong", "path", "similar", "different", "gap"]

_LABEL_WIDTH = 12


@dataclass(frozen=True)
class Layout:
    """With no `width`, alignments have 60 columns a line and tables are not wrapped.

    A `painter` may wrap a piece of text in colour codes. Nothing depends on colour alone.
    """

    width: int | None = None
    ascii: bool = False
    three_letter_names: bool = False
    painter: Callable[[str, Role], str] | None = None

    def paint(self, text: str, role: Role | None) -> str:
        return self.painter(text, role) if self.painter and role and text else text

    def fact(self, label: str, value: str) -> str:
        return f"{self.paint(label.ljust(_LABEL_WIDTH - 1), 'label')} {value}"

    def text(self, lines: Iterable[str]) -> str:
        text = "\n".join([*map(str.rstrip, lines), ""])
        return text.encode("ascii", "backslashreplace").decode() if self.ascii else text

    def cells(self, text: str) -> int:
        """How many terminal columns the text takes."""
        if text.isascii() or self.ascii:
            return len(text.encode("ascii", "backslashreplace"))
        return sum(map(_character_cells, text))

    def padded(self, text: str, width: int, left: bool = False) -> str:
        spaces = " " * (width - self.cells(text))
        return spaces + text if left else text + spaces


def _character_cells(char: str) -> int:
    if unicodedata.combining(char):
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1


PLAIN = Layout()
