"""Opening files or folders as reads, to be checked against B."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine import InputError, Job, Record
from engine.base.text import shortened
from engine.pairwise.auto.choosing import LONGEST_TYPED
from engine.reading import Gathering, Reading
from engine.sequences.guessing import can_be_dna
from tui.app.state.entry import Entry
from tui.app.state.form import with_auto
from tui.app.state.questions import PickFile
from tui.app.state.session import Session
from tui.commands.invocation import as_one_of_all


def open_as_reads(session: Session, paths: Sequence[str]) -> None:
    """If B is no fit reference, ask for one."""
    paths = [os.path.expanduser(path) for path in paths]
    reference = session.reads.reference if session.reads and session.reads.is_b_its_own else session.study.inputs.b
    _check_against(session, paths, reference, is_chosen=False)


def _check_against(session: Session, paths: list[str], reference: Entry, is_chosen: bool) -> None:
    def read(job: Job) -> tuple[Entry, Entry] | None:
        try:
            b = reference.loaded("B", False, job)
            _check_reference(record := b.cut("b"))
        except InputError:
            if not is_chosen:
                return None
            raise
        if not is_chosen and (record.trace or len(record) <= LONGEST_TYPED):  # another read, or an exercise
            return None
        gathering = Gathering(paths, [record], job)
        if not (first := next(iter(gathering), None)):
            raise InputError(gathering.failures[0] if gathering.failures else "there are no reads")
        if b.held and b.is_whole_file:
            b = replace(b, held=as_one_of_all(b.held))
        record, (path, index) = first
        return Entry(path=path, id=record.id if index else None, index=index or None, held=Reading(record)), b

    def show(pair: tuple[Entry, Entry] | None) -> None:
        if not pair:
            _ask_for_reference(session, paths)
            return
        session.close()
        kept = {name: text for name, text in session.study.inputs.form.items() if name == "threads"}
        session.study.edit(a=pair[0], b=pair[1], form=with_auto(kept))
        session.open_reads(paths)

    session.study.tasks.start("dialog", "Opening the reads", read, show, session.complain)


def _check_reference(record: Record) -> None:
    """Refuse what the check would, without its advice on the order of a command's arguments."""
    from engine.analysis.clones import check_reference

    if record.letters and not can_be_dna(record):
        raise InputError(f"the reference, {shortened(record.id)}, is not DNA")
    check_reference(record)


def _ask_for_reference(session: Session, paths: list[str]) -> None:
    """It often lies beside the reads."""
    folder = paths[0] if os.path.isdir(paths[0]) else os.path.dirname(paths[0])
    check = partial(_check_against, session, paths, is_chosen=True)
    typed = os.path.join(folder, "") if os.path.normpath(folder) != os.curdir else ""
    session.ask(PickFile("Now the reference to check them against", lambda path: check(Entry(path=path)), typed=typed))
