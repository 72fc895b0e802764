"""Actions on the app as a whole."""

from engine import InputError
from tui.app.state.questions import Read
from tui.app.state.session import NO_READS, ONE_ALIGNMENT_NEEDED, Session
from tui.app.state.subject import subject_of
from tui.app.style.lines import paragraph

_READS_NUMBER = 6


def show_tab(session: Session, number: int) -> None:
    if number == _READS_NUMBER and (path := session.unchecked_read):
        session.open_reads([path])
    if not (tab := session.possible_tabs.get(number)):
        raise InputError(NO_READS if number == _READS_NUMBER else ONE_ALIGNMENT_NEEDED)
    if tab is session.grid and session.is_grid_folded:
        session.grid.is_asked_for = True
    session.show(tab)


def go_back(session: Session) -> None:
    study = session.study
    if session.focus == "panel":
        session.focus = "tab"
    elif subject_of(session) == "site":
        session.motif_found_in = None
    elif study.view and study.view.selection:
        study.view.anchor = None
    elif study.view and not study.view.is_plain:
        study.view.reset()
    elif study.segment and session.focus == "tab":
        study.close_segment()
        session.show(session.split)
    elif study.tasks.slow or "proof" in study.tasks.running:
        study.tasks.stop()
    elif session.focus == "tab" and (listed := session.list_behind):
        session.show(listed)
    elif session.focus == "tab" and study.view and study.view.earlier:
        study.view.earlier = None
    elif session.focus == "tab" and session.tab is session.grid and study.view and study.view.is_long:
        session.grid.put_away()
    else:
        session.focus = "tab"


def fold_panel(session: Session) -> None:
    session.wants_panel = not session.shows_panel


def switch_background(session: Session) -> None:
    session.appearance = session.appearance._replace(dark=not session.appearance.dark)


def show_notices(session: Session) -> None:
    notices = session.notices or ["Nothing was dropped, changed or assumed."]
    session.ask(Read("Notices", lambda width: [line for each in notices for line in paragraph(each, width)]))


def quit(session: Session) -> None:
    session.study.tasks.forget()
    session.host.quit()


def export(session: Session, everything: bool = False) -> None:
    from tui.app.actions.export import offer_files  # the first screen need not wait for the writers

    offer_files(session, everything)


def copy(session: Session) -> None:
    from tui.app.actions.export import offer_copies

    offer_copies(session)
