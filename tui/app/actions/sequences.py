"""Bringing sequences in: from files, samples and pastes."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from engine import InputError, Job
from engine.reading import RecordSummary, list_records, parse_text, read_annotation, read_records
from engine.sequences.guessing import can_be_dna
from engine.sequences.names import short_name
from samples import SAMPLES, Sample
from tui.app.actions.reads import open_as_reads
from tui.app.actions.settings import split
from tui.app.state.entry import Entry
from tui.app.state.form import with_auto
from tui.app.state.questions import Choice, Pick, PickFile
from tui.app.state.session import Session

_LONGEST_PATH = 4096


def pick_file(session: Session, side: str) -> None:
    as_reads = partial(open_as_reads, session) if side == "a" else None
    session.ask(PickFile(f"Open a file as {side.upper()}", partial(open_file, session, side), as_reads))


def pick_reads(session: Session) -> None:
    check = partial(open_as_reads, session)
    session.ask(PickFile("Check reads: a folder, or files", lambda path: check([path]), check))


def pick_annotation(session: Session) -> None:
    """Read B's file again, with the features from a GFF3 file."""
    entry, as_text = session.study.inputs.b, session.study.inputs.form.get("type") == "text"
    if not entry.is_file:
        raise InputError("a GFF3 file names its sequences; open B from its file first, with O")

    def use(annotated: Entry) -> None:
        session.close()
        session.study.edit(b=annotated)
        session.show(session.features)

    def read(path: str) -> None:
        def work(job: Job) -> Entry:
            return replace(entry, annotation=read_annotation(path, job), held=None).loaded("B", as_text, job)

        session.study.tasks.start("dialog", "Reading the annotation", work, use, session.complain)

    session.ask(PickFile("Open a GFF3 file with B's features", read))


def pick_sample(session: Session) -> None:
    choices = [Choice(sample.title, sample.description, sample) for sample in SAMPLES]
    session.ask(Pick("Samples", choices, partial(_load_sample, session)))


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
        _offer_records(session, side, Entry(entry.text, entry.path, annotation=entry.annotation), or_file=True)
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
