"""What the view in use is about, and so what `n` goes to the next of."""

from typing import Literal

from tui.app.state.halving import Halving
from tui.app.state.session import Session

Subject = Literal["site", "step", "difference", "read", "tie", "hit", "row", ""]


def subject_of(session: Session) -> Subject:
    tab, study, view = session.tab, session.study, session.study.view
    if tab is session.grid and view and (view.stepper or isinstance(view.lesson, Halving)):
        return "step"
    if session.motif_found_in is study.inputs:
        return "site"
    if session.focus == "alignment":
        return "difference"
    if tab is session.reads or (session.shows_a_read and tab in (session.grid, session.dots, session.differences)):
        return "read"
    if tab is session.grid:
        return "tie" if session.shows_inspector else "difference"
    if tab is session.dots:
        return ""
    return "difference" if tab is session.differences else "hit" if tab in (session.hits, session.search) else "row"
