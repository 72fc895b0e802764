"""Keys for practice, and for Hirschberg's method."""

from functools import partial
from typing import TYPE_CHECKING

from tui.app.state.halving import Halving
from tui.app.state.practice import Practice
from tui.app.state.questions import AskBriefly
from tui.app.state.session import Session

if TYPE_CHECKING:
    from engine.analysis.hirschberg import Split


def halve(session: Session) -> None:
    view = session.solved.view

    def show(splits: "list[Split]") -> None:
        view.reset()
        view.lesson = Halving(view.grid, splits)
        session.show(session.grid)

    from engine.analysis.hirschberg import hirschberg

    session.study.ask("Halving the table", partial(hirschberg, view.result), show)


def practise(session: Session) -> None:
    """Start, or go on after a pause."""
    view = session.solved.view
    if not isinstance(practice := view.lesson, Practice) or practice.is_done:
        practice = Practice(view.result.grid, view.result.settings.scoring.distance)
        view.reset()
        view.lesson = practice
    session.show(session.grid)
    _ask(session, practice)


def _ask(session: Session, practice: Practice) -> None:
    def take(text: str) -> None:
        practice.answer(text)
        _ask(session, practice)

    if practice.is_done:
        session.close()
    else:
        session.ask(AskBriefly(*practice.question, "", take))
