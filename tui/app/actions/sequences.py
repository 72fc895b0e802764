"""Keys that change the sequences or the settings."""

import os
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError
from engine.job import Job
from engine.reading import RecordSummary, list_records, parse_text
from engine.scoring.numbers import format_number
from engine.scoring.settings import Settings
from engine.sequences.pairing import looks_like_dna
from samples import SAMPLES, Sample
from tui.app.actions.base import Actions
from tui.app.alignment.summary import measure
from tui.app.dialogs.chooser import Choice, Chooser
from tui.app.dialogs.files import FilePicker
from tui.app.keys import key
from tui.app.state.entry import Entry
from tui.app.state.form import is_on, with_options

_LONGEST_PATH = 4096


class SequenceActions(Actions):
    HEADING = "Sequences and settings"

    _next_pasted = "a"

    @key({"a": "a", "b": "b"}, "edit A or B, and its range")
    @key({"p": "preset"}, "the parameters")
    def edit(self, field: str) -> None:
        self.desk.sidebar.enter(field)

    @key({"o": "a", "O": "b"}, "open a file as A or as B")
    def pick_file(self, side: str) -> None:
        self.desk.open(FilePicker(self.desk, f"Open a file as {side.upper()}", lambda path: self.open_file(side, path)))

    @key("s", "load a sample")
    def pick_sample(self) -> None:
        choices = [Choice(sample.title, sample.description, sample) for sample in SAMPLES]
        self.desk.open(Chooser(self.desk, "Samples", choices, self._load_sample))

    @key("x", "swap A and B")
    def swap(self) -> None:
        self.study.edit(a=self.study.inputs.b, b=self.study.inputs.a)

    @key("r", "reverse-complement A")
    def turn(self) -> None:
        study = self.study
        if (in_force := study.checked.in_force) and in_force.type != "dna" and not study.inputs.form.get("strand"):
            raise InputError(f"only nucleotides have another strand, and these are read as {in_force.type}")
        strand = study.inputs.form.get("strand")
        is_reverse = strand == "reverse" or (strand == "both" and self.solved.result.strand == "-")
        study.set_options(strand="" if is_reverse else "reverse")

    @key("t", "DNA against protein, on or off")
    def translate(self) -> None:
        inputs, records = self.study.inputs, self.study.checked.records
        form = {**inputs.form, "translate": "" if is_on(inputs.form, "translate") else "true"}
        if form["translate"] and list(map(looks_like_dna, records.values())) == [False, True]:
            self.study.edit(a=inputs.b, b=inputs.a, form=form)
            self.study.say("A and B changed places: the DNA is A.")
        else:
            self.study.edit(form=form)

    @key("w", "double the band's width")
    def widen(self) -> None:
        typed = self.study.inputs.form.get("band", "").strip()
        if not (width := int(typed) if typed.isdecimal() else self.solved.result.band_width):
            raise InputError("there is no band to widen; the form sets one")
        self.study.set_options(band=str(2 * width))

    @key("~", "convert similarity to the equivalent distance, or the reverse")
    def convert(self) -> None:
        if not (same := self.solved.equivalent):
            raise InputError("only a global alignment with affine, tabled or per-letter gaps has an equivalent scheme")
        if same.scoring.matrix:
            raise InputError(
                f"the equivalent replaces each entry w of the matrix by {format_number(same.constant)} - w and gives "
                f"{format_number(same.score)}; the form can hold that matrix only as a file"
            )
        result, other = self.solved.result, Settings(same.scoring)
        self.study.edit(form=with_options(self.study.inputs.form, other.to_options()))
        before = f"{measure(result.settings)} {format_number(result.score)}".capitalize()
        after = f"{measure(other)} {format_number(same.score)}"
        self.study.say(f"{before} is now {after}, with the same alignments. Z goes back.")

    @key("Z", "undo a change of sequence or setting")
    def undo(self) -> None:
        if not self.study.undo():
            raise InputError("there is nothing to undo")

    def paste(self, text: str, side: str | None = None) -> None:
        """With no side, pastes go to A and B in turn, and two records or more fill both."""
        if not text.strip():
            return
        if not side and text.lstrip().startswith(">") and ("\n>" in text.lstrip() or "\r>" in text.lstrip()):
            self.study.edit(a=Entry(text, index=0), b=Entry(text, index=1))
            self.study.say("Pasted the first two records as A and B. Z undoes.")
            return
        taken = side or self._next_pasted
        self._next_pasted = "b" if taken == "a" else "a"
        # Dropping a file on a terminal pastes its path.
        path = text.strip().strip("'\"")
        if len(path) < _LONGEST_PATH and "/" in path and os.path.isfile(os.path.expanduser(path)):
            self.open_file(taken, path)
            return
        self._use(taken, Entry(text))
        if not side:
            self.study.say(f"Pasted as {taken.upper()}; the next paste is {self._next_pasted.upper()}. Z undoes.")

    def open_file(self, side: str, path: str) -> None:
        self._offer_records(side, Entry(path=path), or_file=False)

    def choose_record_or_file(self, side: str) -> None:
        entry = self.study.inputs.entry(side)
        if entry.is_file or ">" in entry.text:
            self._offer_records(side, Entry(entry.text, entry.path), or_file=True)
        else:
            self.pick_file(side)

    def _offer_records(self, side: str, entry: Entry, or_file: bool) -> None:
        """If there is just one record, take it; or with `or_file` ask for another file."""
        desk, dialog = self.desk, self.desk.dialog

        def choose(record: RecordSummary) -> None:
            self._use(side, replace(entry, id=record.id, index=record.index))

        def offer(choices: list[Choice[RecordSummary]]) -> None:
            if len(choices) > 1:
                desk.open(Chooser(desk, f"Choose a record as {side.upper()}", choices, choose))
            elif or_file:
                self.pick_file(side)
            else:
                desk.close()
                self._use(side, entry)

        failed = dialog.complain if dialog else self.study.complain
        self.study.tasks.start("dialog", "Listing the records", lambda job: _records(entry, job), offer, failed)

    def _use(self, side: str, entry: Entry) -> None:
        self.study.edit(a=entry) if side == "a" else self.study.edit(b=entry)

    def _load_sample(self, sample: Sample) -> None:
        kept = {name: text for name, text in self.study.inputs.form.items() if name == "threads"}
        self.study.edit(a=Entry(path=str(sample.a)), b=Entry(path=str(sample.b)), form=kept | sample.options)
        self.study.say(sample.description)
        if sample.a == sample.b:
            self.desk.show_tab("Dot plot")


def _records(entry: Entry, job: Job) -> list[Choice[RecordSummary]]:
    if entry.path:
        summaries = list(list_records(Path(entry.path), job))
    else:
        records = parse_text(entry.text, name="pasted")[0]
        summaries = [RecordSummary(each.id, each.description, len(each), index) for index, each in enumerate(records)]
    return [Choice(each.id, f"{each.length:>9,}  {each.description}", each) for each in summaries]
