"""Every command of the app with its keys. The bindings, the help and the palette are all made from these tables."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from engine import InputError
from tui.app.actions import export, fields, general, lessons, moving, paths, sequences, settings, stepping, tabs
from tui.app.state.questions import Choice, Pick, Read
from tui.app.state.session import ONE_ALIGNMENT_NEEDED, Session
from tui.app.state.tabs.listing import ListTab
from tui.app.style.lines import Line, paragraph, rule

Action = Callable[[Session], None]
_FAR = 10**9
_KEYS_WIDTH = 15
_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn", "comma": ","}


class Command(NamedTuple):
    """`keys` are characters or Textual's key names, with spaces between them."""

    keys: str
    title: str
    run: Action

    @property
    def shown_keys(self) -> str:
        return " ".join(_KEY_NAMES.get(key, key.title() if len(key) > 1 else key) for key in self.keys.split())


class Group(NamedTuple):
    heading: str
    applies: Callable[[Session], bool]
    commands: Sequence[Command]


def _arrows(move: Callable[[Session, int, int], None], row: str = "up", next_row: str = "down") -> list[Command]:
    return [
        Command("up k", f"Cursor {row}", lambda s: move(s, -1, 0)),
        Command("down j", f"Cursor {next_row}", lambda s: move(s, 1, 0)),
        Command("left h", "Cursor left", lambda s: move(s, 0, -1)),
        Command("right l", "Cursor right", lambda s: move(s, 0, 1)),
    ]


def _outside_fields(session: Session) -> bool:
    return session.focus != "panel"


def _turn_pages(session: Session, pages: int) -> None:
    if isinstance(session.tab, ListTab):
        session.tab.turn_pages(pages)


def show_help(session: Session) -> None:
    groups = _for_listing(session)
    session.ask(Read("Keys", lambda width: list(_help_lines(groups, width))[1:]))


def show_palette(session: Session) -> None:
    def run(chosen: tuple[Group, Command]) -> None:
        group, command = chosen
        if group is PANEL:
            session.edit_field(session.panel.field.name)
        elif session.focus == "panel":
            session.focus = "tab"
        if not group.applies(session):
            if session.study.split and group is not DOTS:
                raise InputError(ONE_ALIGNMENT_NEEDED)
            session.show(next(tab for tab in session.tabs if group.heading == tab.TITLE))
            session.tab.catch_up()
        command.run(session)

    groups = [group for group in _for_listing(session) if group not in (LISTS, SPLIT) or group.applies(session)]
    listed = [(group, command) for group in groups for command in group.commands if command.run is not show_palette]
    choices = [Choice(each.title, f"{each.shown_keys:<13}  {group.heading}", (group, each)) for group, each in listed]
    choices.sort(key=lambda choice: choice.label.startswith("Cursor"))
    session.ask(Pick("Commands", choices, run))


def _for_listing(session: Session) -> list[Group]:
    """Each group once, those that apply here first."""
    groups = [group for group in (*GROUPS, BY_NAME) if group is not _ALIGNMENT_FIRST]
    return sorted(groups, key=lambda group: (not group.applies(session), group is not EVERYWHERE))


def _help_lines(groups: Sequence[Group], width: int) -> Iterator[Line]:
    for group in groups:
        yield from ([], rule([(group.heading, "gold")], [], width))
        for command in group.commands:
            (_indent, first), *rest = paragraph(command.title, width, indent=_KEYS_WIDTH + 1)
            yield from ([(" " + command.shown_keys.ljust(_KEYS_WIDTH), "key"), first], *rest)


_TAB_NAMES = (
    "the grid",
    "the dot plot",
    "further hits",
    "modes and matrices side by side",
    "the edits",
    "the search of a file",
    "the differences",
    "the reads",
)

EVERYWHERE = Group(
    "Everywhere",
    _outside_fields,
    [
        Command(": ctrl+p", "Find a command by name", show_palette),
        *(
            Command(str(place + 1), f"Show {name}", partial(general.show_tab, place=place))
            for place, name in enumerate(_TAB_NAMES)
        ),
        Command("tab shift+tab", "Switch between the view and the alignment", general.switch_pane),
        Command("escape", "Back to the best alignment, or out of a segment; else stop the work", general.go_back),
        Command("R", "Start the work again", lambda s: s.study.start_again()),
        Command("e", "Export to a file", export.offer_files),
        Command("y", "Copy", export.offer_copies),
        Command("P", "Fold the entry panel and form away, or keep them", general.fold_panel),
        Command("B", "Dark or light background", general.switch_background),
        Command("!", "Show all notices", general.show_notices),
        Command("? f1", "List the keys", show_help),
        Command("ctrl+l", "Redraw the screen", lambda s: s.host.press("ctrl+l")),
        Command("ctrl+z", "Suspend to the shell; fg returns", lambda s: s.host.press("ctrl+z")),
        Command("q", "Quit; so does Ctrl+C", general.quit),
    ],
)
SEQUENCES = Group(
    "Sequences",
    _outside_fields,
    [
        Command("a", "Edit A", lambda s: s.edit_field("a")),
        Command("b", "Edit B", lambda s: s.edit_field("b")),
        Command("p", "Edit the parameters", lambda s: s.edit_field(s.panel.last_parameter)),
        Command("o", "Open a file as A", lambda s: sequences.pick_file(s, "a")),
        Command("O", "Open a file as B", lambda s: sequences.pick_file(s, "b")),
        Command("s", "Load a sample", sequences.pick_sample),
        Command("x", "Swap A and B", settings.swap),
        Command("r", "Reverse complement of A", settings.turn),
        Command("t", "Translate: DNA against protein, on or off", settings.translate),
        Command("G", "Plain global alignment, or automatic settings", settings.switch_auto),
        Command("i", "Next read", lambda s: tabs.next_read(s, 1)),
        Command("I", "Previous read", lambda s: tabs.next_read(s, -1)),
        Command("w", "Double the band's width", settings.widen),
        Command("~", "Convert between similarity and distance", settings.convert),
        Command("Z", "Undo a change of sequence or setting", settings.undo),
    ],
)
PLACES = Group(
    "Places",
    _outside_fields,
    [
        Command("]", "Walk the path forward", lambda s: moving.walk(s, 1)),
        Command("[", "Walk the path back", lambda s: moving.walk(s, -1)),
        Command("g", "Go to a position or a cell", moving.ask_place),
        Command("/", "Find a motif; IUPAC codes work", moving.ask_motif),
        Command("F", "Go to a feature", moving.pick_feature),
        Command(";", "Find the motif again", moving.find_again),
    ],
)
PATHS = Group(
    "Other paths",
    _outside_fields,
    [
        Command("n", "Next optimal alignment", lambda s: paths.next_tie(s, 1)),
        Command("N", "Previous optimal alignment", lambda s: paths.next_tie(s, -1)),
        Command("u", "Upmost optimal alignment", lambda s: paths.show_extreme(s, "upmost")),
        Command("U", "Downmost optimal alignment", lambda s: paths.show_extreme(s, "downmost")),
        Command("#", "Count the optimal alignments", paths.count),
        Command("c", "Best alignment that ends at the cursor", paths.show_ending),
        Command("C", "Best whole alignment through the cursor", paths.show_through),
        Command("m", "Score my alignment", paths.ask_rows),
    ],
)
STEPPING = Group(
    "Step-through",
    _outside_fields,
    [
        Command("space", "Play or pause the fill, then the traceback", stepping.play),
        Command(".", "Step forward", lambda s: stepping.step(s, 1)),
        Command("comma", "Step back", lambda s: stepping.step(s, -1)),
        Command("<", "Skip to the first cell", lambda s: stepping.skip(s, to_traceback=False)),
        Command(">", "Skip to the traceback", lambda s: stepping.skip(s, to_traceback=True)),
        Command("(", "Play slower", lambda s: stepping.change_speed(s, 2)),
        Command(")", "Play faster", lambda s: stepping.change_speed(s, 0.5)),
        Command("f", "Fill by row, column or anti-diagonal", stepping.next_order),
        Command("V", "Prefix or suffix table", stepping.switch_direction),
        Command("E", "Practice: fill the table and trace the path yourself", lessons.practise),
        Command("X", "Hirschberg's method, step by step", lessons.halve),
    ],
)
PANEL = Group(
    "Form",
    lambda s: s.focus == "panel",
    [
        Command("down tab", "Next field", lambda s: s.panel.move(1)),
        Command("up shift+tab", "Previous field", lambda s: s.panel.move(-1)),
        Command("right space", "Next choice", lambda s: s.panel.step_choice(1)),
        Command("left", "Previous choice", lambda s: s.panel.step_choice(-1)),
        Command("enter", "List the choices, files or records", fields.confirm),
        Command("escape", "Leave the form", fields.leave),
        Command("ctrl+p", "Find a command by name", show_palette),
    ],
)
ALIGNMENT = Group(
    "Alignment",
    _outside_fields,
    [
        Command("}", "Next difference: substitution or indel", lambda s: s.blocks.go_to_difference(1)),
        Command("{", "Previous difference", lambda s: s.blocks.go_to_difference(-1)),
        Command("shift+right", "Next bar of the track", lambda s: s.blocks.move_along_track(1)),
        Command("shift+left", "Previous bar of the track", lambda s: s.blocks.move_along_track(-1)),
        Command("Q", "Show or hide the Sanger chromatogram", lambda s: s.blocks.switch_trace()),
        Command("d", "Show differences only", lambda s: s.blocks.switch_differences()),
        Command("D", "Show each column's score", lambda s: s.blocks.switch_scores()),
        Command("T", "One- or three-letter residue names under codons", lambda s: s.blocks.switch_names()),
        *_arrows(lambda s, down, across: s.blocks.move(down, across), "a line up", "a line down"),
        Command("pageup", "Cursor three lines up", lambda s: s.blocks.move(-3, 0)),
        Command("pagedown", "Cursor three lines down", lambda s: s.blocks.move(3, 0)),
        Command("home", "Cursor to the first column", lambda s: s.blocks.go_to_end(last=False)),
        Command("end", "Cursor to the last column", lambda s: s.blocks.go_to_end(last=True)),
    ],
)
GRID = Group(
    "Grid",
    lambda s: s.tab is s.grid and _outside_fields(s),
    [
        Command("+ =", "Zoom in", lambda s: s.grid.zoom_out(-1)),
        Command("- _", "Zoom out", lambda s: s.grid.zoom_out(1)),
        Command("z", "Zoom to the whole table, and back", lambda s: s.grid.switch_whole()),
        Command("v", "Next layer", lambda s: s.grid.next_layer()),
        Command("|", "Layers side by side", lambda s: s.grid.switch_side_by_side()),
        Command("*", "Tint the cells of all optimal alignments", lambda s: s.grid.switch_tint()),
        *_arrows(lambda s, down, across: s.grid.move(down, across)),
        Command("pageup K", "Cursor a screen up", lambda s: s.grid.turn_page(-1, 0)),
        Command("pagedown J", "Cursor a screen down", lambda s: s.grid.turn_page(1, 0)),
        Command("H", "Cursor a screen left", lambda s: s.grid.turn_page(0, -1)),
        Command("L", "Cursor a screen right", lambda s: s.grid.turn_page(0, 1)),
        Command("home", "Cursor to the path's start, then the corner", lambda s: s.grid.go_to_end(last=False)),
        Command("end", "Cursor to the path's end, then the corner", lambda s: s.grid.go_to_end(last=True)),
    ],
)
DOTS = Group(
    "Dot plot",
    lambda s: s.tab is s.dots and _outside_fields(s),
    [
        Command("+ =", "Zoom in on the nearest dot", lambda s: s.dots.zoom_in(1)),
        Command("- _", "Zoom out", lambda s: s.dots.zoom_in(-1)),
        Command("z", "Zoom to the whole plot", lambda s: s.dots.zoom_in(-_FAR)),
        Command("enter", "Show this place in the grid", tabs.show_dot_in_grid),
        Command("A", "Align just the part in view", tabs.align_dots_in_view),
        Command("w", "Longer window", lambda s: s.dots.change_window(1)),
        Command("W", "Shorter window", lambda s: s.dots.change_window(-1)),
        Command("t", "Higher threshold", lambda s: s.dots.change_threshold(1)),
        Command("T", "Lower threshold", lambda s: s.dots.change_threshold(-1)),
        Command("K", "Exact k-mers only, or similar windows", lambda s: s.dots.switch_kmers()),
        Command("M", "Score windows by substitution matrix", lambda s: s.dots.switch_matrix()),
        Command("0", "Default window and threshold", lambda s: s.dots.restore()),
        Command("i", "Draw the path as a line, as points, or not", lambda s: s.dots.next_path()),
        Command("c", "Draw the best chain of anchors", lambda s: s.dots.switch_chain()),
        Command("S", "Show the k-mer seeds and their anchors", lambda s: s.dots.switch_seeds()),
        Command("v", "Draw in braille or blocks", lambda s: s.dots.switch_drawing()),
        Command("\\", "Plain reversed, or reverse complement", lambda s: s.dots.switch_reversed()),
        Command("@", "Plot A against itself", lambda s: s.dots.switch_alone()),
        *_arrows(lambda s, down, across: s.dots.move(down, across)),
        Command("pageup", "Cursor eight up", lambda s: s.dots.move(-8, 0)),
        Command("pagedown", "Cursor eight down", lambda s: s.dots.move(8, 0)),
        Command("H", "Cursor eight left", lambda s: s.dots.move(0, -8)),
        Command("L", "Cursor eight right", lambda s: s.dots.move(0, 8)),
        Command("home", "Cursor to the first corner", lambda s: s.dots.move(-_FAR, -_FAR)),
        Command("end", "Cursor to the last corner", lambda s: s.dots.move(_FAR, _FAR)),
    ],
)
LISTS = Group(
    "Lists",
    lambda s: isinstance(s.tab, ListTab) and _outside_fields(s),
    [
        Command("enter", "Open this row", tabs.open_row),
        Command("up k", "Cursor to the row above", lambda s: s.tab.move(-1, 0)),
        Command("down j", "Cursor to the row below", lambda s: s.tab.move(1, 0)),
        Command("pageup", "Cursor a page up", lambda s: _turn_pages(s, -1)),
        Command("pagedown", "Cursor a page down", lambda s: _turn_pages(s, 1)),
        Command("home", "Cursor to the first row", lambda s: _turn_pages(s, -_FAR)),
        Command("end", "Cursor to the last row", lambda s: _turn_pages(s, _FAR)),
    ],
)
SPLIT = Group(
    "Split",
    lambda s: s.tab is s.split and _outside_fields(s),
    [Command("right left", "Sort by position, or largest first", lambda s: s.split.switch_order())],
)
SEARCH = Group(
    "Search",
    lambda s: s.tab is s.search and _outside_fields(s),
    [Command("f", "Search a file with A", tabs.pick_database)],
)
BY_NAME = Group(
    "Settings, through :",
    _outside_fields,
    [
        *(
            Command("", title, partial(settings.choose, name=name, value=value))
            for title, name, value in (
                ("Global mode (Needleman-Wunsch)", "mode", "global"),
                ("Local mode (Smith-Waterman)", "mode", "local"),
                ("Overlap mode (semi-global)", "mode", "overlap"),
                ("Fit mode: all of A inside B", "mode", "fit"),
                ("Textbook scores: 1/-1, 2 a gap letter", "preset", "textbook"),
                ("Splice: A is a transcript, B has introns", "splice", "true"),
                ("Circular B, such as a plasmid", "circular", "true"),
            )
        ),
        Command("", "Split alignment: inversions, moved blocks and other rearrangements", settings.split),
        Command("", "Edit the gap penalty", lambda s: s.edit_field("gaps")),
        Command("", "Edit the scores or substitution matrix", lambda s: s.edit_field("pairs")),
    ],
)
_ALIGNMENT_FIRST = ALIGNMENT._replace(applies=lambda s: s.focus == "alignment")

# A key runs its command in the first group that applies.
GROUPS = (
    PANEL,
    _ALIGNMENT_FIRST,
    GRID,
    DOTS,
    LISTS,
    SPLIT,
    SEARCH,
    EVERYWHERE,
    SEQUENCES,
    ALIGNMENT,
    PLACES,
    PATHS,
    STEPPING,
)
