"""Drawing the entry panel and the form."""

from itertools import groupby

from engine.scoring.numbers import format_number
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.letters import guess_type
from engine.sequences.record import Record
from tui.app.alignment.colours import coloured
from tui.app.drawing.lines import Line, clipped, fitted, one_cell_each, padded, paragraph, rule
from tui.app.editor import Editor
from tui.app.state.entry import LONGEST_EDITED
from tui.app.state.form import Field, value_of
from tui.app.state.study import SIDES, Study

_LABEL_WIDTH = 13
_TYPE_SAMPLE = 100_000
_UNITS = {"dna": "nt DNA", "protein": "aa protein", "text": "letters"}
_SPARKS = "▁▂▃▄▅▆▇█"


class Rows:
    """`owners` names the field that each line belongs to."""

    def __init__(
        self, study: Study, fields: list[Field], active: Field | None, editor: Editor, width: int, roomy: bool
    ) -> None:
        self.lines: list[Line] = []
        self.owners: list[str] = []
        # Held so that their ids stay their own while these rows are cached.
        self._sources = study.inputs, study.checked, study.solved
        self._study, self._active, self._editor, self._width = study, active, editor, width
        self._in_force = study.checked.in_force
        self._letter_lines = 3 if roomy else 2
        for group, members in groupby(fields, lambda field: field.group):
            if roomy and self.lines:
                self._add([[]])
            self._add([self._heading(group)])
            for field in members:
                self._add(self._letters(field) if field.name in SIDES else [self._row(field)], field.name)
                for error in study.checked.errors:
                    if error.field == field.name:
                        self._add(paragraph(str(error), width, "error"), field.name)
            if group == "Gaps" and self._in_force and not study.checked.errors:
                self._add(self._gap_notes(self._in_force.scoring))

    def _add(self, lines: list[Line], owner: str = "") -> None:
        self.lines += lines
        self.owners += [owner] * len(lines)

    def _heading(self, group: str) -> Line:
        is_active = bool(self._active and self._active.group == group)
        if group not in SIDES:
            return rule([(group, "strong")], [], self._width, is_active)
        title, size = [(group.upper(), "gold")], ""
        if (record := self._study.checked.records.get(group)) is not None:
            size = f"{len(record):,} {_UNITS[self._type(record)]}"
            if record.id != group.upper():
                title.append((" " + clipped(record.id, self._width - len(size) - 8), "strong"))
        return rule(title, [(size, "dim")] if size else [], self._width, is_active)

    def _type(self, record: Record) -> str:
        in_force = self._in_force
        if in_force and in_force.type and not in_force.scoring.translate and not self._study.checked.errors:
            return in_force.type
        return record.cut_from or guess_type(record.letters[:_TYPE_SAMPLE])

    def _letters(self, field: Field) -> list[Line]:
        width, most = self._width - 2, self._letter_lines
        entry, record = self._study.inputs.entry(field.name), self._study.checked.records.get(field.name)
        letters = entry.text if record is None else record.letters
        is_edited = field == self._active and len(self._editor.text) <= LONGEST_EDITED
        if is_edited and (self._editor.text or not (entry.text or entry.path)):
            lines = self._editor.lines(width, most, field.blank)
        elif not letters:
            lines = [[(clipped(entry.path or field.blank, width), "dim")]]
        else:
            if len(letters) > most * width:
                letters = letters[: most * width - 11] + "…" + letters[-10:]
            letters, type = one_cell_each(letters), "text" if record is None else self._type(record)
            lines = [coloured(letters[start : start + width], type) for start in range(0, len(letters), width)]
            if field == self._active:
                role = "chosen" if is_edited else "field"  # selected, unless typing would add to it
                lines = [[(text, role) for text, _ in line] for line in lines]
            lines = [fitted([(text, f"field {role}") for text, role in line], width, "field") for line in lines]
        return [[(" ", ""), *line] for line in lines]

    def _row(self, field: Field) -> Line:
        inputs, width = self._study.inputs, self._width - _LABEL_WIDTH - 2
        is_range = field.group in SIDES
        value = inputs.entry(field.group).range if is_range else value_of(inputs.form, field.name, self._in_force)
        shown = shown_value(field, value, self._in_force)
        if field != self._active:
            is_own = bool(value if is_range else inputs.form.get(field.name))
            return [(" " + field.label.ljust(_LABEL_WIDTH), "dim"), (clipped(shown, width + 1), "strong" * is_own)]
        label = ("▸" + field.label.ljust(_LABEL_WIDTH), "key")
        if field.typed:
            return [label, *self._editor.lines(width, 1, shown)[0]]
        return [label, (f"‹{padded(shown, width - 2)}›", "chosen")]

    def _gap_notes(self, scoring: Scoring) -> list[Line]:
        solved = self._study.solved
        if scoring.gap_model != "none":
            return paragraph(_gap_costs(scoring), self._width, "accent")
        scores = solved.scores_by_gap_limit if solved else None
        if not scores or not (known := [score for score in scores if score is not None]):
            return []
        low, span = min(known), max(known) - min(known) or 1
        sparks = "".join(" " if score is None else _SPARKS[round(7 * (score - low) / span)] for score in scores)
        return [[(" best by K    ", "dim"), (sparks, "accent")], [(" tab 4 has the chart", "dim")]]


def shown_value(field: Field, value: str, in_force: Settings | None) -> str:
    """A value in words; for a blank one, the default that stands in for it."""
    if value:
        return {"true": "yes", "false": "no"}.get(value.lower(), value)
    default = in_force.to_options().get(field.name, "") if in_force else ""
    if field.name == "type" and default:
        return f"{default} (guessed)"
    return shown_value(field, default, None) if default else field.blank


def _gap_costs(scoring: Scoring) -> str:
    if scoring.gap_model == "per-letter":
        return "the matrix prices each unpaired letter"
    one, two = (format_number(scoring.gap_cost(length)) for length in (1, 2))
    return f"gap of 1 {'residue ' * scoring.translate}costs {one}; 2 cost {two}"
