"""Passing the user's answer to the open question."""

import os
from typing import Any

from engine import InputError
from engine.base.text import printable
from tui.app.state.questions import Ask, AskBriefly, Confirm, Pick, PickFile
from tui.app.state.session import Session


def answer(session: Session, value: Any) -> None:
    """A question with typed text stays open until its action accepts the text."""
    match session.question:
        case Pick(chosen=act) | Confirm(answered=act):
            session.close()
            act(value)
        case PickFile(as_reads=check) if check and isinstance(value, tuple):
            check(value)
        case PickFile(chosen=act):
            if os.path.isdir(os.path.expanduser(value)):
                raise InputError(f"{printable(value)} is a folder; choose one of its files")
            if not os.path.isfile(os.path.expanduser(value)):
                raise InputError(f"{printable(value)}: no such regular file; check the name and the folder")
            act(value)
        case Ask(submit=submit):
            submit(*value)
        case AskBriefly(submit=act):
            act(value)


def paste_rows(session: Session, text: str) -> None:
    if isinstance(question := session.question, Ask) and question.split:
        question.texts = question.split(text)
