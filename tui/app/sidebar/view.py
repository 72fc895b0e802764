"""The entry panel and the form, as one column of fields."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from tui.app.dialogs.chooser import Choice, Chooser
from tui.app.drawing.lines import Line, fitted
from tui.app.drawing.pane import Pane
from tui.app.editor import Editor
from tui.app.keys import key
from tui.app.sidebar.rows import Rows, shown_value
from tui.app.state.entry import LONGEST_EDITED, Entry
from tui.app.state.form import MEANINGS, Field, fields_of, value_of, with_value
from tui.app.state.study import SIDES

if TYPE_CHECKING:
    from tui.app.desk import Desk

_ENTRY_FIELDS = [
    Field(name, label, side, typed=True, blank=blank)
    for side in SIDES
    for name, label, blank in ((side, "", "type or paste letters"), (f"{side}_range", "Range", "all"))
]


class Sidebar(Pane):
    ROLE = "panel"
    HEADING = "Entry panel and form"

    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self.field = _ENTRY_FIELDS[0]
        self._editor = Editor()
        self._is_untouched = True
        self._top = 0
        self._rows: tuple[object, Rows] | None = None

    @property
    def fields(self) -> list[Field]:
        fields = [*_ENTRY_FIELDS, *fields_of(self.study.inputs.form, self.study.checked.in_force)]
        return fields if self.field in fields or not self.is_active else [*fields, self.field]

    def hints(self) -> str:
        if self.field.name in SIDES:
            return "Esc to the grid  Tab next field  Enter file or record  Ctrl+U clear"
        return "Esc to the grid  Up/Down field" + "  Left/Right change  Enter list" * bool(self.field.choices)

    def enter(self, name: str) -> None:
        """Give the keys to a field."""
        self.field = next((each for each in self.fields if each.name == name), self.field)
        self.desk.active, self._is_untouched = self, True
        self._editor = Editor(self._text())

    def draw(self, width: int, height: int) -> list[Line]:
        study, editor, active = self.study, self._editor, self.field if self.is_active else None
        state = (id(study.inputs), id(study.checked), id(study.solved), len(study.checked.errors), study.stale)
        state_of_editor = active, editor.text, editor.caret, editor.selected
        if not self._rows or self._rows[0] != (state, state_of_editor, width, height):
            rows = Rows(study, self.fields, active, editor, width - 1, roomy=height >= 36)
            self._rows = (state, state_of_editor, width, height), rows
        rows = self._rows[1]
        if own := [y for y, owner in enumerate(rows.owners) if active and owner == active.name]:
            self._top = min(max(self._top, own[-1] + 3 - height), max(own[0] - 1, 0))
        self._top = max(0, min(self._top, len(rows.lines) - height))
        lines = (rows.lines[self._top :] + [[]] * height)[:height]
        if self._top + height < len(rows.lines):
            lines[-1] = [(" ↓ more", "dim")]
        return [[*fitted(line, width - 1), ("│", "faint")] for line in lines]

    def clicked(self, x: int, y: int) -> None:
        owners = self._rows[1].owners if self._rows else []
        if self._top + y < len(owners) and (name := owners[self._top + y]):
            self.enter(name)
            if not self.field.typed:
                self.confirm()

    @key({"down tab": (1, 0), "up shift+tab": (-1, 0)}, "next and previous field", "Down Up Tab")
    def move(self, down: int, across: int) -> None:
        if self.is_active:
            fields = self.fields
            self.enter(fields[(fields.index(self.field) + down) % len(fields)].name)
        else:
            self._top += down

    @key({"left": -1, "right": 1}, "change a choice, or move in the text", "Left Right")
    def sideways(self, step: int) -> None:
        field, editor = self.field, self._editor
        if not field.choices or (field.typed and editor.text and not editor.selected):
            editor.take("left" if step < 0 else "right")
            return
        choices = field.choices()
        place = self._place_among(choices)
        self._choose(choices[0 if place is None else (place + step) % len(choices)])

    @key("enter", "list the choices; on a sequence, open a file or choose a record", "Enter")
    def confirm(self) -> None:
        field, text = self.field, self._editor.text.strip()
        if field.name in SIDES:
            if not self._is_untouched and os.path.isfile(os.path.expanduser(text)):
                self.desk.sequences.open_file(field.name, text)
            elif self._is_untouched:
                self.desk.sequences.choose_record_or_file(field.name)
            self.leave()
        elif field.choices:
            meanings = MEANINGS.get(field.name, {})
            choices = [Choice(shown_value(field, each, None), meanings.get(each, ""), each) for each in field.choices()]
            chooser = Chooser(self.desk, field.label, choices, self._choose)
            chooser.place = self._place_among(field.choices()) or 0
            self.desk.open(chooser)
        else:
            self.move(1, 0)

    @key("escape", "back to the grid", "Esc")
    def leave(self) -> None:
        self.desk.active = self.desk.tab

    def typed(self, key: str) -> bool:
        before = self._editor.text
        if self.field.typed:
            self._editor.take(key)
            is_summarised = self.field.name in SIDES and self._is_untouched and not before
            if self._editor.text != before or (is_summarised and key in ("backspace", "delete", "ctrl+u")):
                self._store(self._editor.text)
        elif key == "space":
            self.sideways(1)
        elif len(key) == 1:
            self.confirm()
            self.desk.press(key)
        return True

    def pasted(self, text: str) -> bool:
        editor, side = self._editor, self.field.name
        if side not in SIDES:
            if not self.field.typed or len(text) > LONGEST_EDITED:
                return False
            editor.insert(" ".join(text.split()))
        elif editor.selected or not editor.text or text.lstrip().startswith(">"):
            self.desk.sequences.paste(text, side)
            self.enter(side)
            is_text = self.study.inputs.entry(side).text == text
            self._editor = Editor(text, selected=False) if is_text else Editor()
            return True
        else:
            editor.insert(text)
        self._store(editor.text)
        return True

    def _text(self) -> str:
        field, inputs = self.field, self.study.inputs
        if field.group not in SIDES:
            return value_of(inputs.form, field.name, self.study.checked.in_force)
        entry = inputs.entry(field.group)
        return entry.editable_text if field.name in SIDES else entry.range

    def _place_among(self, choices: Sequence[str]) -> int | None:
        """Where the field's value stands, or the default that stands in for it."""
        value = self._text()
        if not value and "" not in choices:
            value = shown_value(self.field, "", self.study.checked.in_force)
        return next((place for place, choice in enumerate(choices) if choice.lower() == value.lower()), None)

    def _choose(self, value: str) -> None:
        self._store(value)
        self._editor = Editor(value)

    def _store(self, text: str) -> None:
        field, study = self.field, self.study
        change: dict[str, object]
        if field.group in SIDES:
            entry = study.inputs.entry(field.group)
            if field.name not in SIDES:
                change = {field.group: replace(entry, range=text)}
            else:
                # A correction keeps the range; new letters do not.
                change = {field.group: Entry(text, range=entry.range if len(text) > 1 else "")}
                if self._is_untouched and (entry.path or len(entry.text) > LONGEST_EDITED):
                    study.say(f"{field.group.upper()} is now typed text. Esc, then Z, brings back what was there.")
        else:
            change = {"form": with_value(study.inputs.form, field.name, text, study.checked.in_force)}
        study.edit(undoable=self._is_untouched, then=None, **change)
        self._is_untouched = False
