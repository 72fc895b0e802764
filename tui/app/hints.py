"""Which keys the key bar offers, most useful first. Each hint is "keys what", and hints are two spaces apart."""

from tui.app.state.inputs import SIDES
from tui.app.state.panel import MORE
from tui.app.state.practice import Practice
from tui.app.state.session import Session
from tui.app.state.subject import subject_of

_BY_TAB = {
    "Grid": (
        "a/b edit  o open  p parameters  e export  +/- zoom  s samples  Space play  v layer  g go to  / find  "
        "Tab alignment"
    ),
    "Dot plot": "+/- zoom  p window, threshold  Enter grid  :align this part  e export  z whole",
    "Hits": "Enter show in the grid  e export  Tab alignment",
    "Compare": "Enter switch to it  Tab alignment",
    "Differences": "Enter grid  e export  :sort by size  Tab alignment",
    "Features": "Enter show it  e export  Tab alignment",
    "Reads": "Right/Left finding  e export  Enter open  ! notices",
    "Primers": "Enter open  e export  ! notices",
    "Split": "Enter open  e export  :sort order  G one alignment  p parameters",
    "Search": "Enter open the pair  e export  a edit the query  :search again",
}
_ALIGNMENT = "Tab back  m select  e export  Right/Left column  Down/Up line  g go to  / find"
_SELECTING = "Esc drop the selection  e export  :copy it  Right/Left extend  g go to"
_LONG_GRID = "z numbers  p parameters  e export  G global  Tab alignment  g go to  / find  +/- zoom  o open  s samples"
_COURSE = "Space play  p parameters  :practice it  a/b edit  e export  :hirschberg steps  :score my alignment"
_HALVING = "Home/End first/last  Esc leave"
_STEPPING = "Space play/pause  Esc leave  End traceback  :faster play  :order of the fill"


def hints(session: Session) -> str:
    field = session.panel.field
    if session.focus != "panel":
        subject = subject_of(session)
        onward = f"n next {subject}  " if subject and not session.tab.note else ""
        return f"? help  : commands  q quit  {onward}{_of_view(session)}"
    if field.name in SIDES:
        help = "? help  " if session.panel.is_untouched else ""
        return f"{help}Esc leave  Tab next field  Enter file or record  Ctrl+U clear"
    own = "Enter show or fold  " if field is MORE else "Right/Left change  " if field.choices else ""
    return f"? help  Esc leave  Down/Up field  {own}a-z any field by name{'  Enter list' if field.choices else ''}"


def _of_view(session: Session) -> str:
    view, own = session.study.view, _BY_TAB[session.tab.TITLE]
    if session.focus == "alignment":
        own = _SELECTING if view and view.selection else _ALIGNMENT
    elif session.tab is session.grid and view and view.lesson:
        own = _HALVING
        if isinstance(view.lesson, Practice):
            own = f":practice {'again' if view.lesson.is_done else 'on'}  Esc leave"
    elif session.tab is session.grid and view and not view.is_plain:
        # A tie is as good as the first.
        is_tie = view.tie_number > 1 and not view.label
        own = _STEPPING if view.stepper else f"Esc back to the {'first' if is_tie else 'best'}  {own}"
    elif session.tab is session.grid and not session.shows_inspector:
        own = _LONG_GRID if session.study.checked.chosen else _LONG_GRID.replace("G global", "G auto")
        if session.is_grid_folded:
            own = "Tab grid  " + own.replace("  Tab alignment", "")
        elif view and view.doubts:
            own = own.replace("z numbers", "z numbers  v chances/scores")
    elif session.tab is session.grid and view and view.result.settings.preset == "textbook":
        own = _COURSE
    elif session.tab is session.search and not session.search.searched:
        own = "Enter choose the file  a edit the query"
    elif session.tab is session.features and session.study.split:
        own = "1 back to the split  e export"
    if subject_of(session) == "site":
        own = "  ".join(["Esc end the search", *(hint for hint in own.split("  ") if not hint.startswith("Esc"))])
    if session.study.segment and session.focus == "tab" and "Esc" not in own:
        own = f"Esc back to the split  {own}"
    if (listed := session.list_behind) and session.focus == "tab" and "Esc" not in own:
        own = f"Esc back to the {listed.TITLE.lower()}  {own}"
    return own
