"""Keys that change the sequences or the settings."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from engine import InputError, Job, Settings
from engine.internal import can_be_dna, format_number, looks_like_dna
from engine.reading import RecordSummary, list_records, parse_text, read_records
from engine.writing import short_name
from samples import SAMPLES, Sample
from tui.app.actions.reads import open_as_reads
from tui.app.state.entry import Entry
from tui.app.state.form import is_on, with_auto, with_options, with_value
from tui.app.state.questions import Choice, Pick, PickFile
from tui.app.state.session import Session
from tui.app.state.wording import measure

_LONGEST_PATH = 4096
_CHOSEN_BY_AUTO = ("preset", "mode", "free_ends", "strand", "circular", "split")


def pick_file(session: Session, side: str) -> None:
    as_reads = partial(open_as_reads, session) if side == "a" else None
    session.ask(PickFile(f"Open a file as {side.upper()}", partial(open_file, session, side), as_reads))


def pick_reads(session: Session) -> None:
    check = partial(open_as_reads, session)
    session.ask(PickFile("Check reads: a folder, or files", lambda path: check([path]), check))


def pick_sample(session: Session) -> None:
    choices = [Choice(sample.title, sample.description, sample) for sample in SAMPLES]
    session.ask(Pick("Samples", choices, partial(_load_sample, session)))


def swap(session: Session) -> None:
    session.study.edit(a=session.study.inputs.b, b=session.study.inputs.a)


def turn(session: Session) -> None:
    study = session.study
    if (in_force := study.checked.in_force) and in_force.type != "dna" and not study.inputs.form.get("strand"):
        raise InputError(f"only nucleotides have another strand, and these are read as {in_force.type}")
    strand = study.inputs.form.get("strand") or study.checked.inputs.chosen.get("strand")
    is_reverse = strand == "reverse" or (strand == "both" and session.solved.result.strand == "-")
    study.set_options(strand="forward" if is_reverse else "reverse")


def switch_auto(session: Session) -> None:
    """Between the settings that suit the pair, and all of A against all of B as they stand."""
    form = session.study.inputs.form
    kept = {name: text for name, text in form.items() if name not in _CHOSEN_BY_AUTO}
    if form.get("preset") == "auto" or form.get("split"):
        session.study.edit(form=kept | {"mode": "global"})
        if not session.study.split:  # otherwise the status line is needed to say what this hides
            session.study.say("Plain global: all of A against all of B. G chooses the settings again.")
    else:
        session.study.edit(form=with_auto(kept))


def split(session: Session) -> None:
    """Without the settings that a split alignment finds for itself."""
    study = session.study
    if study.segment:
        study.close_segment()
    elif not study.split or study.stale:
        dropped = ("mode", "free_ends", "strand", "band", "prefer")
        kept = {name: text for name, text in study.inputs.form.items() if name not in dropped}
        study.edit(form=with_auto(kept) | {"split": "true"})
    session.show(session.split)


def choose(session: Session, name: str, value: str) -> None:
    """As if it were chosen in the form."""
    study = session.study
    form = with_value(study.inputs.form, name, value, study.checked.in_force)
    study.edit(form=form | {"free_ends": ""} if name == "mode" else form)


def translate(session: Session) -> None:
    inputs, records = session.study.inputs, session.study.checked.records
    turns_on = not is_on({**session.study.checked.inputs.chosen, **inputs.form}, "translate")
    form = {**inputs.form, "translate": "true" if turns_on else ""}
    if not turns_on and form.get("preset") == "auto":
        form["preset"] = ""  # it would turn translation on again
    if turns_on and list(map(looks_like_dna, records.values())) == [False, True]:
        session.study.edit(a=inputs.b, b=inputs.a, form=form)
        session.study.say("A and B changed places: the DNA is A.")
    else:
        session.study.edit(form=form)


def widen(session: Session) -> None:
    typed = session.study.inputs.form.get("band", "").strip()
    if typed.lower() == "seeds":
        session.study.set_options(band="")
        return
    if not (width := int(typed) if typed.isdecimal() else session.solved.result.band_width):
        raise InputError("there is no band to widen; the form sets one")
    session.study.set_options(band=str(2 * width))


def convert(session: Session) -> None:
    if not (same := session.solved.equivalent):
        raise InputError("only a global alignment with affine, tabled or per-letter gaps has an equivalent scheme")
    if same.scoring.matrix:
        raise InputError(
            f"the equivalent replaces each entry w of the matrix by {format_number(same.constant)} - w and gives "
            f"{format_number(same.score)}; the form can hold that matrix only as a file"
        )
    result, other = session.solved.result, Settings(same.scoring)
    session.study.edit(form=with_options(session.study.inputs.spelled_out(), other.to_options()))
    before = f"{measure(result.settings)} {format_number(result.score)}".capitalize()
    after = f"{measure(other)} {format_number(same.score)}"
    session.study.say(f"{before} is now {after}, with the same alignments. Z goes back.")


def undo(session: Session) -> None:
    if not session.study.undo():
        raise InputError("there is nothing to undo")


def paste(session: Session, text: str, side: str | None = None) -> None:
    """With no side, pastes go to A and B in turn, and two records or more fill both."""
    if not text.strip():
        return
    if not side and text.lstrip().startswith(">") and ("\n>" in text.lstrip() or "\r>" in text.lstrip()):
        session.study.edit(a=Entry(text, index=0), b=Entry(text, index=1))
        session.study.say("Pasted the first two records as A and B. Z undoes.")
        return
    taken = side or session.next_pasted
    session.next_pasted = "b" if taken == "a" else "a"
    # Dropping a file on a terminal pastes its path.
    path = text.strip().strip("'\"")
    if len(path) < _LONGEST_PATH and "/" in path and os.path.isfile(os.path.expanduser(path)):
        open_file(session, taken, path)
        return
    if len(path) < _LONGEST_PATH and "/" in path and not side and os.path.isdir(os.path.expanduser(path)):
        session.next_pasted = taken
        open_as_reads(session, [path])
        return
    _use(session, taken, Entry(text))
    if not side:
        session.study.say(f"Pasted as {taken.upper()}; the next paste is {session.next_pasted.upper()}. Z undoes.")


def open_file(session: Session, side: str, path: str) -> None:
    _offer_records(session, side, Entry(path=path), or_file=False)


def choose_record_or_file(session: Session, side: str) -> None:
    entry = session.study.inputs.entry(side)
    if entry.is_file or ">" in entry.text:
        _offer_records(session, side, Entry(entry.text, entry.path), or_file=True)
    else:
        pick_file(session, side)


def _offer_records(session: Session, side: str, entry: Entry, or_file: bool) -> None:
    """If there is just one record, take it; or with `or_file` ask for another file."""

    def choose(record: RecordSummary | tuple[str] | None) -> None:
        if record and not isinstance(record, RecordSummary):
            open_as_reads(session, record)
            return
        _use(session, side, replace(entry, id=record.id, index=record.index) if record else entry)
        if not record:
            split(session)

    def listed(job: Job) -> list[Choice]:
        choices = _records(entry, job)
        return _with_check(choices, entry.path, job) if side == "a" and entry.path and len(choices) > 1 else choices

    def offer(choices: list[Choice]) -> None:
        if len(choices) > 1:
            whole = [Choice("all records", "of DNA, in a split alignment", None)] if entry.path else []
            session.ask(Pick(f"Choose a record as {side.upper()}", [*choices, *whole], choose))
        elif or_file:
            pick_file(session, side)
        else:
            session.close()
            _use(session, side, entry)

    session.study.tasks.start("dialog", "Listing the records", listed, offer, session.complain)


def _with_check(choices: list[Choice], path: str, job: Job) -> list[Choice]:
    """Records with qualities are surely reads, and the offer then comes first."""
    try:
        first = next(read_records(Path(path), job=job))
    except InputError:  # another record may still be chosen
        return choices
    check = [Choice("check all as reads", "against B, with a verdict for each", (path,))] if can_be_dna(first) else []
    return check + choices if first.quality else choices + check


def _use(session: Session, side: str, entry: Entry) -> None:
    session.study.edit(a=entry) if side == "a" else session.study.edit(b=entry)


def _load_sample(session: Session, sample: Sample) -> None:
    kept = {name: text for name, text in session.study.inputs.form.items() if name == "threads"}
    session.study.edit(a=Entry(path=str(sample.a)), b=Entry(path=str(sample.b)), form=with_auto(kept | sample.options))
    session.study.say(sample.description)
    if sample.a == sample.b:
        session.show(session.dots)


def _records(entry: Entry, job: Job) -> list[Choice]:
    if entry.path:
        summaries = list(list_records(Path(entry.path), job))
    else:
        records = parse_text(entry.text, name="pasted")[0]
        summaries = [RecordSummary(each.id, each.description, len(each), index) for index, each in enumerate(records)]
    return [Choice(short_name(each.id), f"{each.length:>9,}  {each.description}", each) for each in summaries]
