"""What the user has entered, and how far it can be understood."""

import os
from dataclasses import dataclass, field, replace

from engine import InputError, Job, Record, Settings
from engine.internal import Chosen, Matrix, Pair, choose_settings
from tui.app.state.entry import Entry
from tui.app.state.form import Form, is_on, options_of
from tui.commands.invocation import command_line

SIDES = ("a", "b")
_USUAL_CHOICES = ("global", "forward")


@dataclass(frozen=True)
class Inputs:
    a: Entry
    b: Entry
    form: Form
    chosen: Form = field(default_factory=dict)  # by the preset "auto", or for a draft

    def entry(self, side: str) -> Entry:
        return self.a if side == "a" else self.b

    def command(self, name: str | None = None, **more: str) -> str:
        """The command line for the app, or for a printing command."""
        return command_line(name, self.a.source("a"), self.b.source("b"), self.spelled_out() | more)

    def spelled_out(self) -> dict[str, str]:
        """The options, with the choices of the preset "auto" in its place."""
        options = options_of({**self.chosen, **{name: text for name, text in self.form.items() if text}})
        if self.chosen and options.get("preset") == "auto":
            del options["preset"]
        return {name: text for name, text in options.items() if self.form.get(name) or text not in _USUAL_CHOICES}


@dataclass
class Checked:
    """As far as the inputs could be understood.

    `given` are the settings as typed, `settings` have the choices of the preset "auto", and `in_force` all defaults.
    """

    inputs: Inputs
    records: dict[str, Record] = field(default_factory=dict)
    given: Settings | None = None
    settings: Settings | None = None
    in_force: Settings | None = None
    errors: list[InputError] = field(default_factory=list)
    chosen: Chosen | None = None


def check(checked: Checked, first_matrix: Matrix | None, job: Job) -> Checked:
    """Fill in all that follows from its inputs, the records first."""
    inputs = checked.inputs
    for side in SIDES:
        try:
            entry = inputs.entry(side).loaded(side.upper(), inputs.form.get("type") == "text", job)
            checked.inputs = replace(checked.inputs, a=entry) if side == "a" else replace(checked.inputs, b=entry)
            checked.records[side] = entry.cut(side, is_on(inputs.form, "circular"))
        except InputError as error:
            error.field = error.field if error.field == f"{side}_range" else side
            checked.errors.append(error)
    try:
        checked.given = checked.settings = _settings(options_of(inputs.form), first_matrix)
        if not checked.errors and checked.settings.preset == "auto":
            checked.chosen = chosen = choose_settings(checked.records["a"], checked.records["b"], checked.settings, job)
            checked.settings, checked.inputs = chosen.settings, replace(checked.inputs, chosen=chosen.options)
        if not checked.errors:
            checked.in_force = Pair.checked(checked.records["a"], checked.records["b"], checked.settings).settings
    except InputError as error:
        checked.errors.append(error)
    return checked


def _settings(options: dict[str, str], first_matrix: Matrix | None) -> Settings:
    """A matrix file is read afresh, so that a change to it shows. One that came through a pipe cannot be."""
    name = options.get("matrix", "").strip()
    if not first_matrix or name != first_matrix.name or os.path.isfile(os.path.expanduser(name)):
        return Settings.from_options(options)
    settings = Settings.from_options(options | {"matrix": ""})
    return replace(settings, scoring=replace(settings.scoring, matrix=first_matrix))
