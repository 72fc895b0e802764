"""Keys that every view shares. Each does its one job on whichever pane has the cursor."""

from engine import InputError
from tui.app.actions import fields, moving, paths, stepping, tabs
from tui.app.state.session import ONE_ALIGNMENT_NEEDED, Session
from tui.app.state.subject import subject_of
from tui.app.state.tabs.listing import ListTab

_FAR = 10**9
_BLOCKS_A_PAGE, _DOTS_A_PAGE = 3, 8


def move(session: Session, down: int, across: int) -> None:
    if session.focus == "panel":
        session.panel.move(down) if down else session.panel.step_choice(across)
    elif session.keys_move_alignment:
        session.blocks.move(down, across)
    elif down or session.tab is session.reads or not isinstance(session.tab, ListTab):
        session.tab.move(down, across)


def turn_page(session: Session, down: int, across: int) -> None:
    if session.keys_move_alignment:
        session.blocks.move(_BLOCKS_A_PAGE * down, across * session.blocks.width)
    elif isinstance(session.tab, ListTab):
        session.tab.turn_pages(down)
    elif session.tab is session.dots:
        session.dots.move(_DOTS_A_PAGE * down, _DOTS_A_PAGE * across)
    else:
        session.grid.turn_page(down, across)


def go_to_end(session: Session, last: bool) -> None:
    far = _FAR if last else -_FAR
    if subject_of(session) == "step":
        stepping.skip(session, to_traceback=last)
    elif session.keys_move_alignment:
        session.blocks.go_to_end(last)
    elif session.tab is session.grid:
        session.grid.go_to_end(last)
    else:
        move(session, far, 0 if isinstance(session.tab, ListTab) else far)


def go_on(session: Session, step: int) -> None:
    match subject_of(session):
        case "site":
            moving.find_again(session, step)
        case "step":
            stepping.step(session, step)
        case "tie":
            paths.next_tie(session, step)
        case "read" if session.reads and session.tab is session.reads:
            session.reads.next_read(step)
        case "read":
            tabs.next_read(session, step)
        case "difference" if session.focus == "alignment" or session.tab is session.grid:
            session.blocks.go_to_difference(step)
        case "":
            raise InputError("the plot has nothing to step through; + zooms in on the nearest dot")
        case _:
            session.tab.move(step, 0)


def switch_pane(session: Session, step: int) -> None:
    if session.focus == "panel":
        session.panel.move(step)
    elif session.study.split:
        raise InputError(ONE_ALIGNMENT_NEEDED)
    elif session.is_grid_folded:
        session.focus, session.grid.is_asked_for = "tab", True
    else:
        session.focus = "tab" if session.focus == "alignment" else "alignment"


def open_here(session: Session) -> None:
    if session.focus == "panel":
        fields.confirm(session)
    elif session.tab is session.dots:
        tabs.show_dot_in_grid(session)
    elif session.tab is session.grid:
        session.grid.show_numbers()
        _bring_the_grid(session)
    else:
        tabs.open_row(session)


def zoom_in(session: Session, steps: int) -> None:
    session.dots.zoom_in(steps) if _zooms_the_plot(session) else session.grid.zoom_out(-steps)
    _bring_the_grid(session)


def switch_whole(session: Session) -> None:
    session.dots.switch_whole() if _zooms_the_plot(session) else session.grid.switch_whole()
    _bring_the_grid(session)


def _bring_the_grid(session: Session) -> None:
    if session.is_grid_folded:
        session.focus = "tab"


def _zooms_the_plot(session: Session) -> bool:
    if isinstance(session.tab, ListTab):
        raise InputError("only the grid and the dot plot zoom")
    return session.tab is session.dots


def select(session: Session) -> None:
    """Start a selection at the cursor, or drop the one there is. Every move then sets its other end."""
    view = session.solved.view
    if not view.alignment.length or view.hides_path:
        raise InputError("there is no alignment on show to select from")
    if view.selection:
        view.anchor = None
    else:
        view.go_to_column(view.column)
        view.anchor, session.focus = view.column, "alignment"
