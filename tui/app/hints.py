"""Which keys the key bar offers, most useful first. Each hint is "keys what", and hints are two spaces apart."""

from tui.app.state.inputs import SIDES
from tui.app.state.practice import Practice
from tui.app.state.session import Session

_BY_TAB = {
    "Grid": (
        "a/b edit  o open  p parameters  +/- zoom  n next  e export  s samples  ]/[ walk  v layer  | all layers  "
        "Space step through  E practice  g go to  / find  c/C story  m my alignment  Tab alignment"
    ),
    "Dot plot": (
        "Enter grid  +/- zoom  A align this part  w/W window  t/T threshold  K k-mers  i path  c chain  v drawing  "
        "@ A on A"
    ),
    "Hits": "Down/Up choose  Enter show in the grid  Tab alignment  1 grid  e export",
    "Compare": "Down/Up choose  Enter switch to it  Tab alignment  1 grid",
    "Edits": "Down/Up choose  Enter show in the grid  n next alignment  e export  1 grid",
    "Differences": "Down/Up choose  Tab alignment  F feature  Enter show in the grid  e export  1 grid",
    "Reads": "Down/Up choose  Enter open  i next read  e export  ! notices",
    "Split": "Down/Up choose  Enter open  Right sort  e export  G one alignment  p parameters",
    "Search": "Down/Up choose  Enter open the pair  f search a file  a edit the query  1 grid",
}
_ALIGNMENT = "Tab back  Right/Left column  Down/Up line  }/{ difference  d differences only  n next  y copy  e export"
_LONG_GRID = (
    "}/{ difference  7 list  z numbers  G global  Tab alignment  g go to  / find  +/- zoom  p parameters  "
    "o open  e export  s samples"
)
_COURSE = (
    "Space step through  E practice  X Hirschberg  a/b edit  p parameters  n next  e export  m my alignment  ]/[ walk"
)
_HALVING = "./, step  </> first/last  Esc leave"
_STEPPING = "Space play/pause  ./, step  f order  )/( speed  > traceback  Esc leave  V direction"


def hints(session: Session) -> str:
    view, field = session.study.view, session.panel.field
    if session.focus == "panel":
        if field.name in SIDES:
            return "Esc to the grid  Tab next field  Enter file or record  Ctrl+U clear"
        if field.choices:
            return "Esc to the grid  Down/Up field  Right/Left change  Enter list"
        return "Esc to the grid  Down/Up field"
    own = _BY_TAB[session.tab.TITLE]
    if session.focus == "alignment":
        own = _ALIGNMENT
    elif session.tab is session.grid and view and view.lesson:
        own = _HALVING
        if isinstance(view.lesson, Practice):
            own = f"E {'start again' if view.lesson.is_done else 'go on'}  Esc leave"
    elif session.tab is session.grid and view and not view.is_plain:
        own = _STEPPING if view.stepper else f"Esc back to the best  {own}"
    elif session.tab is session.grid and not session.shows_inspector:
        own = _LONG_GRID if session.study.checked.chosen else _LONG_GRID.replace("G global", "G auto")
    elif session.tab is session.grid and view and view.result.settings.preset == "textbook":
        own = _COURSE
    elif session.tab is session.search and not session.search.searched:
        own = "Enter choose the file  a edit the query  1 grid"
    if session.study.segment and session.focus == "tab" and "Esc" not in own:
        own = f"Esc back to the split  {own}"
    if session.reads and session.tab is not session.reads:
        own = f"i next read  8 reads  {own}"
    return f"? help  : commands  q quit  {own}"
