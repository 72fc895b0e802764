"""One page of help for the view in use."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest

from tui.app.state.form import Field, shown_value
from tui.app.state.inputs import SIDES
from tui.app.state.meanings import MEANINGS, purpose
from tui.app.state.questions import Read
from tui.app.state.session import Session
from tui.app.state.subject import subject_of
from tui.app.style.lines import Line, fitted, paragraph

_KEYS_WIDTH, _COLUMN_WIDTH = 11, 38
# What the view shows, what Enter does in it, and the names of its own commands.
_VIEWS = {
    "Grid": (
        "The table of scores, A down and B across, with the best path marked. A * after a number is several arrows.",
        "this cell's numbers",
        ":layers :practice :hirschberg :score my :count :upmost :suffix :walk :significance :confidence",
    ),
    "Dot plot": (
        "A dot for each place where A and B are alike. Lines are shared stretches.",
        "this place in the grid",
        ":align :window :threshold :k-mers :path :chain :seeds :self :braille",
    ),
    "Differences": (
        "What A has in the place of B's letters, at B's positions.",
        "this one in the grid",
        ":largest :sort :feature :chromatogram :copy",
    ),
    "Features": (
        "What the other sequence has at each site, domain or gene. Sure is the chance that the letters pair so.",
        "this one in the alignment",
        ":annotation :feature :copy",
    ),
    "Compare": (
        "The same pair in each mode, and for proteins under other matrices.",
        "switch to this row",
        ":significance :convert :substitution :gap",
    ),
    "Hits": ("Further local alignments, best first.", "this hit in the grid", ":significance :local :fit :copy"),
    "Reads": (
        "Each clone's verdict and changes. Right and Left choose the finding to stack, and n the read.",
        "open the chosen read",
        ":clone :primer :copy",
    ),
    "Primers": ("Where each primer anneals, and the products.", "open this site", ":primer :copy"),
    "Search": ("The records of a file, ranked by their score with A.", "align A with this one", ":search :copy"),
    "Split": (
        "What was flipped, moved, lost or gained, and then the aligned segments.",
        "open this segment",
        ":sort :largest :copy",
    ),
}
_ALIGNMENT = (
    "| is identical, : similar and . different. A digit below is a chance in tenths. The grid shares the cursor.",
    ":colour :cluster :feature :chromatogram :show differences :show each :copy",
)
_GENERAL = (
    ("a b", "type or paste A, B"),
    ("o O", "open a file as A, B"),
    ("s", "load a sample"),
    ("p", "parameters"),
    ("x", "swap A and B"),
    ("G", "plain global, or auto"),
    ("Z", "undo"),
    ("1 to 8", "the views"),
    ("e", "export"),
    ("!", "notices"),
    ("? q", "this help, quit"),
)
_IN_A_SEQUENCE = (
    ("a letter", "replace the sequence; after Left or Right, correct it"),
    ("Enter", "choose a file or a record; after a typed path, open it"),
    ("Ctrl+U", "clear it"),
    ("Down Up", "the next field, the one before"),
    ("Esc", "leave; then Z takes the change back"),
)
_IN_THE_FORM = (
    ("Down Up", "the next field, the one before"),
    ("a name", "and Enter: go to any field, folded or not, or take a choice"),
    ("Right Left", "the next choice, the one before; Enter lists them"),
    ("Ctrl+U", "clear a typed value, so that the default holds"),
    ("Esc", "leave; then Z takes the change back"),
)


def show_help(session: Session) -> None:
    if session.focus == "panel":
        field = session.panel.field
        session.ask(Read(f"Help: {field.label or field.name.upper()}", partial(_field_lines, field)))
        return
    title = session.tab.TITLE
    about, enter, names = _VIEWS[title]
    if session.focus == "alignment":
        title, (about, names) = "Alignment", _ALIGNMENT
    own = [("Arrows", "move; so do h j k l"), ("PgUp PgDn", "a page"), ("Home End", "to the start, the end")]
    if subject := subject_of(session):
        own.append(("n N", f"next, previous {subject}"))
    own += [("Enter", enter), ("Esc", "back; or stop the work")]
    if session.tab in (session.grid, session.dots):
        own.append(("+ - z", "zoom in, out, to the whole"))
    if not session.study.split:
        own += [("Tab", "to the alignment and back"), ("g / m", "go to, find, select")]
    if session.tab is session.grid:
        own += [("Space", "play or pause the fill"), ("v", "next layer")]
    session.ask(Read(f"Keys: {title}", partial(_lines, about, own, names)))


def _field_lines(field: Field, width: int) -> list[Line]:
    """What the field is for, what its choices mean, and the keys."""
    about = purpose(field.name)
    choices = [(shown_value(field, value, None), meaning) for value, meaning in MEANINGS.get(field.name, {}).items()]
    return [
        *paragraph(f"{about[0].upper()}{about[1:]}.", width, "strong"),
        *_table(choices, "bold", width),
        [],
        *_table(_IN_A_SEQUENCE if field.name in SIDES else _IN_THE_FORM, "key", width),
    ]


def _table(rows: Sequence[tuple[str, str]], role: str, width: int) -> list[Line]:
    indent = max((len(name) for name, _ in rows), default=0) + 3
    lines: list[Line] = []
    for name, text in rows:
        first, *rest = paragraph(text, width, indent=indent)
        lines += [[(f" {name}".ljust(indent), role), first[1]], *rest]
    return lines


def _lines(about: str, own: list[tuple[str, str]], names: str, width: int) -> list[Line]:
    left, right = (
        [[(f" {keys:<{_KEYS_WIDTH - 1}}", "key"), (what, "")] for keys, what in rows] for rows in (own, _GENERAL)
    )
    keys = [*left, *right]
    if width >= 2 * _COLUMN_WIDTH:
        keys = [[*fitted(one or [], _COLUMN_WIDTH + 2), *(other or [])] for one, other in zip_longest(left, right)]
    return [
        *paragraph(about, width, "strong"),
        [],
        *keys,
        [],
        *paragraph("The rest goes by name: press : and type a word. : then Enter repeats it.", width),
        *paragraph(names.replace(" :", "  :"), width, "key"),
    ]
