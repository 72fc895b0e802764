"""The entry panel and the form: their fields with what each shows, and which one is being edited."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine import InputError, Record
from engine.sequences.letters import guess_type
from tui.app.state.entry import LONGEST_EDITED, Entry
from tui.app.state.form import (
    FIELDS,
    Field,
    Form,
    choice_needed_for,
    fields_named_in,
    fields_of,
    in_form_words,
    is_read,
    label_of,
    shown_value,
    value_of,
    with_value,
)
from tui.app.state.inputs import SIDES
from tui.app.state.meanings import explanation
from tui.app.state.study import Study
from tui.app.state.tabs.dots import DotPlotTab

_RANGES = {f"{side}_range": side for side in SIDES}
_SEQUENCE_FIELDS = [Field(side, "", side, typed=True, blank="type or paste letters") for side in SIDES]
_RANGE_FIELDS = [
    Field(name, f"Range of {side.upper()}", "More", typed=True, blank="all") for name, side in _RANGES.items()
]
DOT_FIELDS = [Field(name, name.title(), "Dot plot", typed=True) for name in ("window", "threshold")]
MORE = Field("more", "More", "More")
# Most pairs need none of these. They stand below the rest, and show only while they make a difference.
_FOLDED = (
    *("split", "strand", "circular", "free_ends", "type", "translate", "splice", "distance"),
    *("pairs", "transition", "ambiguity", "gap_convention", "joined_gaps", "prefer"),
)
# Groups that have no bearing on the dot plot.
_OF_THE_TABLE = ("Pairs", "Gaps", "Band")
_BY_NAME = {field.name: field for field in FIELDS}
EVERY_FIELD = [
    *_SEQUENCE_FIELDS,
    *DOT_FIELDS,
    *(field for field in FIELDS if field.name not in _FOLDED),
    MORE,
    *_RANGE_FIELDS,
    *(replace(_BY_NAME[name], group=MORE.group) for name in _FOLDED),
]
_EVERY_NAME = {field.name for field in EVERY_FIELD}
_TYPE_SAMPLE = 100_000
_FIRST_LETTERS, _LAST_LETTERS = 20, 10


class Row(NamedTuple):
    """`text` is what can be edited, and `default` stands in for it when it is empty."""

    field: Field
    label: str
    text: str
    default: str
    errors: tuple[str, ...]


class Panel:
    """`entries` counts the times that the field's text was set by anything but typing in it."""

    def __init__(self, study: Study, dots: DotPlotTab, shows_dots: Callable[[], bool]) -> None:
        self.study, self._dots, self._shows_dots = study, dots, shows_dots
        self.field = EVERY_FIELD[0]
        self.is_untouched = True
        self.is_unfolded = False
        self.entries = 0
        self._last_parameter, self._last_of_dots = "preset", DOT_FIELDS[0].name

    @property
    def fields(self) -> list[Field]:
        """Those that suit the model and the view, folded or not."""
        in_use = fields_of(self._form, self.study.checked.in_force)
        others = [*_SEQUENCE_FIELDS, MORE, *_RANGE_FIELDS, *(DOT_FIELDS if self._shows_dots() else ())]
        names = {field.name for field in (*in_use, *others)}
        return [field for field in EVERY_FIELD if field.name in names]

    @property
    def errors(self) -> list[InputError]:
        of_dots = self._dots.error if self._shows_dots() else None
        return [*self.study.checked.errors, *filter(None, [of_dots])]

    @property
    def field_at_fault(self) -> str | None:
        return next((error.field for error in self.errors if error.field in _EVERY_NAME), None)

    @property
    def last_parameter(self) -> str:
        """Where the form opens: on an error, or else where it was left in this view."""
        return self.field_at_fault or (self._last_of_dots if self._shows_dots() else self._last_parameter)

    @property
    def sources(self) -> tuple[object, ...]:
        """What the panel is drawn from. While these are the very same objects, and no field is entered, it stands."""
        study, dots = self.study, self._dots
        of_pair = study.inputs, study.checked, study.checked.errors, *map(study.newest_records.get, SIDES)
        of_result = study.solved, study.solved and study.solved.exact
        of_dots = self._shows_dots(), dots.plot, dots.error, *dots.texts.values()
        return self.field, self.is_unfolded, *of_pair, *of_result, *of_dots

    @property
    def _chosen(self) -> Form:
        return self.study.checked.inputs.chosen

    @property
    def _form(self) -> Form:
        return {**self._chosen, **self.study.inputs.form}

    def rows(self, is_edited: bool) -> list[Row]:
        """The fields on show. One that was reached by name, or that its own edit made idle, stays until it is left."""
        fields = self.fields
        shown = {field.name for field in fields if self.is_unfolded or self._matters(field)}
        shown = shown.union(*map(fields_named_in, self.errors), [self.field.name] if is_edited else [])
        folded = sum(field.name not in shown for field in fields)
        more = Row(MORE, MORE.label, "", "all shown" if self.is_unfolded else f"{folded} fields folded", ())
        return [more if field is MORE else self._row(field, is_edited) for field in EVERY_FIELD if field.name in shown]

    def explanation(self) -> str:
        """Of the field in hand: what its value does, or what it would take to use it."""
        field, in_force = self.field, self.study.checked.in_force
        if needed := choice_needed_for(self._form, field.name, in_force):
            other, value = _BY_NAME[needed[0]], needed[1]
            if other.name == "pairs":  # which is folded, so its name would mean nothing
                return f"not in use; a value switches to scores by {value}"
            return f"not in use; a value sets {other.label} to {shown_value(other, value, None)}"
        if not is_read(self._form, field.name):
            return "these settings have no use for it"
        if field.name in SIDES or field is MORE:
            return explanation(field.name, "")
        default = "" if field in DOT_FIELDS or "" in (field.choices or tuple)() else shown_value(field, "", in_force)
        return explanation(field.name, self.text_of(field) or self._chosen.get(field.name) or default)

    def enter(self, name: str) -> None:
        self.field = next(each for each in EVERY_FIELD if each.name == name)
        self.is_untouched = True
        self.entries += 1
        if self._shows_dots() and name not in SIDES:
            self._last_of_dots = name
        elif self.field.leads_by_name:
            self._last_parameter = name

    def move(self, down: int) -> None:
        fields = [row.field for row in self.rows(True)]
        self.enter(fields[(fields.index(self.field) + down) % len(fields)].name)

    def switch_folding(self) -> None:
        self.is_unfolded = not self.is_unfolded

    def text_of(self, field: Field) -> str:
        inputs = self.study.inputs
        if field.name in SIDES:
            return inputs.entry(field.name).editable_text
        if field.name in _RANGES:
            return inputs.entry(_RANGES[field.name]).range
        if field in DOT_FIELDS:
            return self._dots.texts[field.name]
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
        if self.field is MORE:
            self.switch_folding()
        elif self.field.choices:
            choices = self.field.choices()
            place = self.place_among(choices)
            self.choose(choices[0 if place is None else (place + step) % len(choices)])

    def choose(self, value: str) -> None:
        """Take one of the field's choices. What is typed next replaces it, and is undone apart from it."""
        self.store(value)
        self.enter(self.field.name)

    def store(self, text: str) -> None:
        """Take the field's new text. All the typing between entering and leaving a field is one change to undo."""
        name, study = self.field.name, self.study
        if self.field in DOT_FIELDS:
            self._dots.store(name, text)
            self.is_untouched = False
            return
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

    def _matters(self, field: Field) -> bool:
        """Whether the field shows while the form is folded."""
        if self._shows_dots() and field.group in _OF_THE_TABLE:
            return False
        if field.group != MORE.group or field is MORE:
            return True
        if field.name == "pairs":  # the fields above show which way it is set
            return False
        if self.text_of(field):
            return True
        # The heading of each sequence gives the type that was guessed.
        return field.name != "type" and shown_value(field, "", self.study.checked.in_force) != field.blank

    def _row(self, field: Field, is_edited: bool) -> Row:
        text, label = self.text_of(field), label_of(field, self._form)
        errors = tuple(in_form_words(error) for error in self.errors if error.field == field.name)
        if field in DOT_FIELDS:
            return Row(field, label, text, f"{self._dots.value_in_use(field.name)} (auto)".lstrip(), errors)
        if field.name not in SIDES:
            default = shown_value(field, "" if field.typed else text, self.study.checked.in_force)
            if not text and field.name in self._chosen:
                default += " (auto)"
            return Row(field, label, text, default, errors)
        entry, record = self.study.inputs.entry(field.name), self.study.newest_records.get(field.name)
        letters = entry.text if record is None else record.letters
        # The heading has the name, and a header would push the letters out of sight.
        if text.lstrip().startswith(">") and not (is_edited and field == self.field):
            text = letters
        if len(letters) > _FIRST_LETTERS + _LAST_LETTERS:
            letters = f"{letters[:_FIRST_LETTERS]}…{letters[-_LAST_LETTERS:]}"
        return Row(field, label, text, letters or entry.path or field.blank, errors)


def _keeps_half(old: str, new: str) -> bool:
    half = len(old) // 2
    return half > 0 and (new.startswith(old[:half]) or new.endswith(old[-half:]))
