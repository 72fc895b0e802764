"""Asking for two gapped rows."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.reading import parse_aligned
from tui.app.dialogs.prompt import Prompt
from tui.app.editor import Editor

if TYPE_CHECKING:
    from tui.app.desk import Desk

_NOTE = "Type or paste two rows with - for gaps: A's, then B's. Gapped FASTA and Clustal can be pasted whole."


class RowsPrompt(Prompt):
    def __init__(self, desk: "Desk", rows: list[str], submit: Callable[[str, str], None]) -> None:
        super().__init__(desk, "Score my alignment", _NOTE, rows, submit)

    def pasted(self, text: str) -> bool:
        if len(text.strip().splitlines()) < 2:
            return super().pasted(text)
        try:
            rows = parse_aligned(text, type="text" if self.study.inputs.form.get("type") == "text" else None)[2:]
        except InputError as error:
            self.complain(error)
            first, *rest = text.strip().splitlines()
            rows = first, " ".join(rest)
        self.editors = [Editor(row, selected=False) for row in rows]
        return True
