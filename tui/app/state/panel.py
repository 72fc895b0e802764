"""The entry panel and the form: their fields with what each shows, and which one is being edited."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from engine import Record
from engine.sequences.letters import guess_type
from tui.app.state.entry import LONGEST_EDITED, Entry
from tui.app.state.form import Field, Form, fields_of, in_form_words, shown_value, value_of, with_value
from tui.app.state.inputs import SIDES
from tui.app.state.study import Study

_RANGES = {f"{side}_range": side for side in SIDES}
_ENTRY_FIELDS = [
    *(Field(side, "", side, typed=True, blank="type or paste letters") for side in SIDES),
    *(Field(name, f"Range of {side.upper()}", "Part", typed=True, blank="all") for name, side in _RANGES.items()),
]
_TYPE_SAMPLE = 100_000
_FIRST_LETTERS, _LAST_LETTERS = 20, 10


class Row(NamedTuple):
    """`text` is what can be edited, and `default` stands in for it when it is empty."""

    field: Field
    text: str
    default: str
    errors: tuple[str, ...]


class Panel:
    """`entries` counts the times that the field's text was set by anything but typing in it."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.field = _ENTRY_FIELDS[0]
        self.last_parameter = "preset"
        self.is_untouched = True
        self.entries = 0

    @property
    def fields(self) -> list[Field]:
        return [*_ENTRY_FIELDS, *fields_of({**self._chosen, **self.study.inputs.form}, self.study.checked.in_force)]

    @property
    def _chosen(self) -> Form:
        return self.study.checked.inputs.chosen

    def rows(self, is_edited: bool) -> list[Row]:
        """A field that its own edit has made idle stays until it is left."""
        fields = self.fields
        if is_edited and self.field not in fields:
            fields.append(self.field)
        return [self._row(field) for field in fields]

    def enter(self, name: str) -> None:
        fields = self.fields
        self.field = next((each for each in fields if each.name == name), fields[len(_ENTRY_FIELDS)])
        self.is_untouched = True
        self.entries += 1
        if self.field.leads_by_name:
            self.last_parameter = self.field.name

    def move(self, down: int) -> None:
        fields = [row.field for row in self.rows(True)]
        self.enter(fields[(fields.index(self.field) + down) % len(fields)].name)

    def text_of(self, field: Field) -> str:
        inputs = self.study.inputs
        if field.name in SIDES:
            return inputs.entry(field.name).editable_text
        if field.name in _RANGES:
            return inputs.entry(_RANGES[field.name]).range
        return value_of(inputs.form, field.name, self.study.checked.in_force)

    def type_of(self, record: Record) -> str:
        checked = self.study.checked
        in_force = checked.in_force
        is_checked = any(record is each for each in checked.records.values()) and not checked.errors
        if in_force and in_force.type and not in_force.scoring.translate and is_checked:
            return in_force.type
        return record.molecule or record.cut_from or guess_type(record.letters[:_TYPE_SAMPLE])

    def place_among(self, choices: Sequence[str]) -> int | None:
        """Where the field's value stands, or the default that stands in for it."""
        value = self.text_of(self.field) or self._chosen.get(self.field.name, "")
        if not value and "" not in choices:
            value = shown_value(self.field, "", self.study.checked.in_force)
        return next((place for place, choice in enumerate(choices) if choice.lower() == value.lower()), None)

    def step_choice(self, step: int) -> None:
        if self.field.choices:
            choices = self.field.choices()
            place = self.place_among(choices)
            self.choose(choices[0 if place is None else (place + step) % len(choices)])

    def choose(self, value: str) -> None:
        self.store(value)
        self.entries += 1

    def store(self, text: str) -> None:
        """Take the field's new text. All the typing between entering and leaving a field is one change to undo."""
        name, study = self.field.name, self.study
        change: dict[str, object]
        if name in SIDES:
            entry = study.inputs.entry(name)
            # A correction keeps the range; new letters do not.
            old = entry.editable_text
            is_correction = len(text) > 1 and (not self.is_untouched or _keeps_half(old, text))
            change = {name: Entry(text, range=entry.range if is_correction else "")}
            if self.is_untouched and (entry.path or len(entry.text) > LONGEST_EDITED):
                study.say(f"{name.upper()} is now typed text. Esc, then Z, brings back what was there.")
        elif name in _RANGES:
            change = {_RANGES[name]: replace(study.inputs.entry(_RANGES[name]), range=text)}
        else:
            change = {"form": with_value(study.inputs.form, name, text, study.checked.in_force)}
        study.edit(undoable=self.is_untouched, then=None, **change)
        self.is_untouched = False

    def _row(self, field: Field) -> Row:
        checked, text = self.study.checked, self.text_of(field)
        errors = tuple(in_form_words(error) for error in checked.errors if error.field == field.name)
        if field.name not in SIDES:
            default = shown_value(field, "" if field.typed else text, checked.in_force)
            if not text and field.name in self._chosen:
                default += " (auto)"
            return Row(field, text, default, errors)
        entry, record = self.study.inputs.entry(field.name), self.study.newest_records.get(field.name)
        letters = entry.text if record is None else record.letters
        if len(letters) > _FIRST_LETTERS + _LAST_LETTERS:
            letters = f"{letters[:_FIRST_LETTERS]}…{letters[-_LAST_LETTERS:]}"
        return Row(field, text, letters or entry.path or field.blank, errors)


def _keeps_half(old: str, new: str) -> bool:
    half = len(old) // 2
    return half > 0 and (new.startswith(old[:half]) or new.endswith(old[-half:]))
