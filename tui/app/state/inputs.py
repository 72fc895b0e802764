"""What the user has entered, and how far it can be understood."""

import os
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import engine
from engine import InputError, Job, Record, Settings
from engine.analysis.collinearity import is_genome, may_be_rearranged, rearrangement
from engine.pairwise.auto.choosing import Chosen, choose_settings
from engine.pairwise.auto.splicing import which_is_transcript
from engine.pairwise.pair import Pair
from engine.scoring.matrices import Matrix
from engine.sequences.guessing import can_be_dna
from tui.app.state.entry import Entry
from tui.app.state.form import Form, is_on, options_of, relabel
from tui.app.state.splitting import all_records
from tui.commands.invocation import command_line

if TYPE_CHECKING:
    from engine import SplitResult

SIDES = ("a", "b")
USUAL_CHOICES = ("global", "forward")


@dataclass(frozen=True)
class Inputs:
    a: Entry
    b: Entry
    form: Form
    chosen: Form = field(default_factory=dict)  # by the preset "auto", or for a draft

    def entry(self, side: str) -> Entry:
        return self.a if side == "a" else self.b

    def is_same_as(self, other: "Inputs") -> bool:
        """Whether both hold the very same readings, under the same form."""
        forms = [{name: text for name, text in each.form.items() if text} for each in (self, other)]
        is_same_pair = (self.a, self.b) == (other.a, other.b)
        return is_same_pair and self.a.held is other.a.held and self.b.held is other.b.held and forms[0] == forms[1]

    def command(self, name: str | None = None, **more: str) -> str:
        """The command line for the app, or for a printing command."""
        return command_line(name, self.a.source("a"), self.b.source("b"), self.spelled_out() | more)

    def spelled_out(self) -> dict[str, str]:
        """The options, with the choices of the preset "auto" in its place."""
        options = options_of({**self.chosen, **{name: text for name, text in self.form.items() if text}})
        if (self.chosen or "split" in options) and options.get("preset") == "auto":
            del options["preset"]
        return {name: text for name, text in options.items() if self.form.get(name) or text not in USUAL_CHOICES}


@dataclass
class Checked:
    """As far as the inputs could be understood.

    `given` are the settings as typed, `settings` have the choices of the preset "auto", and `in_force` all defaults.
    `split` is there if it is the answer. `was_swapped` says that a gene was given before its transcript.
    """

    inputs: Inputs
    records: dict[str, Record] = field(default_factory=dict)
    given: Settings | None = None
    settings: Settings | None = None
    in_force: Settings | None = None
    errors: list[InputError] = field(default_factory=list)
    chosen: Chosen | None = None
    split: "SplitResult | None" = None
    was_swapped: bool = False

    @property
    def was_searched(self) -> bool:
        """Whether the preset "auto" has already ruled out a rearrangement."""
        if not (self.chosen and self.given):
            return False
        given = self.given
        return self.chosen.is_chance or not (given.mode or given.free_ends or given.band or given.states_strand)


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
        checked.given = checked.settings = _settings(options_of({**inputs.form, "split": ""}), first_matrix)
        if not checked.errors:
            _put_transcript_first(checked, checked.given, job)
            _choose(checked, checked.given, job)
    except InputError as error:
        relabel(error, inputs.form)
        checked.errors.append(error)
    return checked


def _put_transcript_first(checked: Checked, settings: Settings, job: Job) -> None:
    """Where the pair would then be aligned as a transcript against its gene."""
    inputs, a, b, scoring = checked.inputs, checked.records["a"], checked.records["b"], settings.scoring
    if len(a) <= len(b) or a.circular or settings.circular or is_on(inputs.form, "split"):
        return
    if settings.type not in (None, "dna") or scoring.translate or not all(map(can_be_dna, (a, b))):
        return
    is_open = settings.preset == "auto" and scoring.is_affine and not (scoring.distance or settings.band)
    if (is_open or scoring.given("splice")) and which_is_transcript(a, b, job):
        checked.inputs, checked.records = replace(inputs, a=inputs.b, b=inputs.a), {"a": b, "b": a}
        checked.was_swapped = True


def _choose(checked: Checked, settings: Settings, job: Job) -> None:
    """The settings of one alignment, or else a split alignment."""
    a, b, is_asked = checked.records["a"], checked.records["b"], is_on(checked.inputs.form, "split")
    is_open = settings.preset == "auto" and may_be_rearranged(a, b, settings)
    if is_asked or is_open:
        checked.split = _split_of_files(checked, settings, is_asked, job)
    if not checked.split and settings.preset == "auto":
        chosen = choose_settings(a, b, settings, job)
        if is_open and may_be_rearranged(a, b, settings, chosen):
            checked.split = rearrangement(a, b, settings, job)
        if not checked.split:
            checked.chosen, checked.inputs = chosen, replace(checked.inputs, chosen=chosen.options)
            checked.settings = settings = chosen.settings
    if checked.split:
        checked.inputs, checked.in_force = replace(checked.inputs, chosen={"split": "true"}), checked.split.settings
    else:
        checked.in_force = Pair.checked(a, b, settings).settings


def _split_of_files(checked: Checked, settings: Settings, is_asked: bool, job: Job) -> "SplitResult | None":
    """Of every record. Unasked, only for a genome, and where one of the files has several."""
    inputs, notices = checked.inputs, list[str]()

    def records(side: str) -> list[Record]:
        taken = checked.records[side]
        if inputs.a.path == inputs.b.path or (taken.quality and not is_asked):
            return [taken]
        return all_records(inputs.entry(side), taken, side, notices, job)

    a = records("a")
    if not (is_asked or is_genome(a)):
        return None
    from engine.analysis.split import takes_split

    b = records("b")
    if not is_asked and (len(a) == len(b) == 1 or not takes_split(settings)):
        return None
    result = engine.split_align(a, b, settings, job=job)
    return replace(result, notices=(*notices, *result.notices))


def _settings(options: dict[str, str], first_matrix: Matrix | None) -> Settings:
    """A matrix file is read afresh, so that a change to it shows. One that came through a pipe cannot be."""
    name = options.get("matrix", "").strip()
    if not first_matrix or name != first_matrix.name or os.path.isfile(os.path.expanduser(name)):
        return Settings.from_options(options)
    settings = Settings.from_options(options | {"matrix": ""})
    return replace(settings, scoring=replace(settings.scoring, matrix=first_matrix))
