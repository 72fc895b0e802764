"""Every command of the app. The bindings and the palette are made from these tables.

A key belongs to one command, and so means the same in every view. A command without a key is found by name.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from engine import InputError
from tui.app.actions import cursor, fields, general, lessons, moving, paths, sequences, settings, stepping, tabs
from tui.app.actions.help import show_help
from tui.app.state.questions import Choice, Pick
from tui.app.state.session import ONE_ALIGNMENT_NEEDED, Session
from tui.app.state.tabs.tab import Tab

Action = Callable[[Session], None]
_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn"}


class Command(NamedTuple):
    """`keys` are a character or Textual's name of a key, and then any synonym. The palette also searches `words`."""

    keys: str
    title: str
    run: Action
    words: str = ""

    @property
    def shown_key(self) -> str:
        key = self.keys.partition(" ")[0]
        return _KEY_NAMES.get(key, key.title() if len(key) > 1 else key)


class Group(NamedTuple):
    """Where the commands do not apply, the palette first brings their `tab`."""

    heading: str
    applies: Callable[[Session], bool]
    commands: Sequence[Command]
    tab: Callable[[Session], Tab] | None = None


def _named(title: str, run: Action, words: str = "") -> Command:
    return Command("", title, run, words)


def _setting(title: str, name: str, value: str, words: str = "") -> Command:
    return _named(title, partial(settings.choose, name=name, value=value), words)


def _view(number: int, title: str, words: str) -> Command:
    return Command(str(number), title, partial(general.show_tab, number=number), words)


def _outside_fields(session: Session) -> bool:
    return session.focus != "panel"


def show_palette(session: Session) -> None:
    """The command last chosen comes first, so that Enter repeats it; then those of the view in use."""

    def run(chosen: tuple[Group, Command]) -> None:
        group, command = chosen
        session.last_command = command.title
        if session.focus == "panel" and group is not ANYWHERE:
            session.focus = "tab"
        if group.tab and not group.applies(session):
            if session.study.split and group.tab(session) not in session.possible_tabs.values():
                raise InputError(ONE_ALIGNMENT_NEEDED)
            session.show(group.tab(session))
            session.tab.catch_up()
        command.run(session)

    def rank(listed: tuple[Group, Command]) -> tuple[bool, bool, int]:
        group, command = listed
        nearness = 1 if not group.tab else 0 if group.applies(session) else 2
        return command.title != session.last_command, group in (ANYWHERE, CURSOR), nearness

    form = [
        _named(f"Form: {field.label}", partial(fields.go_to, field=field), fields.words_for(field))
        for field in fields.named_fields(session)
    ]
    groups = *GROUPS, BY_NAME, Group("Form", _outside_fields, form)
    listed = [(group, each) for group in groups for each in group.commands if each.run is not show_palette]
    choices = [
        Choice(each.title, f"{each.shown_key:<2} {each.words}", (group, each))
        for group, each in sorted(listed, key=rank)
    ]
    session.ask(Pick("Commands", choices, run))


ANYWHERE = Group(
    "Anywhere",
    lambda _: True,
    [
        Command(": ctrl+p", "Find a command by name", show_palette),
        Command("up k", "Cursor up", lambda s: cursor.move(s, -1, 0)),
        Command("down j", "Cursor down", lambda s: cursor.move(s, 1, 0)),
        Command("left h", "Cursor left", lambda s: cursor.move(s, 0, -1)),
        Command("right l", "Cursor right", lambda s: cursor.move(s, 0, 1)),
        Command("tab", "Cursor to the next pane or field", lambda s: cursor.switch_pane(s, 1)),
        Command("shift+tab", "Cursor to the pane or field before", lambda s: cursor.switch_pane(s, -1)),
        Command("enter", "Open what is under the cursor", cursor.open_here),
        Command("escape", "Back; or stop the work", general.go_back, "cancel, leave"),
    ],
)
CURSOR = Group(
    "Cursor",
    _outside_fields,
    [
        Command("n", "Next of what the view is about", lambda s: cursor.go_on(s, 1)),
        Command("N", "Previous of what the view is about", lambda s: cursor.go_on(s, -1)),
        Command("pageup", "Cursor a page up", lambda s: cursor.turn_page(s, -1, 0)),
        Command("pagedown", "Cursor a page down", lambda s: cursor.turn_page(s, 1, 0)),
        _named("Cursor a page left", lambda s: cursor.turn_page(s, 0, -1)),
        _named("Cursor a page right", lambda s: cursor.turn_page(s, 0, 1)),
        Command("home", "Cursor to the start", lambda s: cursor.go_to_end(s, last=False)),
        Command("end", "Cursor to the end", lambda s: cursor.go_to_end(s, last=True)),
    ],
)
SEQUENCES = Group(
    "Sequences",
    _outside_fields,
    [
        Command("o", "Open a file as A", lambda s: sequences.pick_file(s, "a"), "load, import, query, FASTA"),
        Command("O", "Open a file as B", lambda s: sequences.pick_file(s, "b"), "load, reference, GenBank"),
        _named(
            "Check a clone, or place primers: open reads",
            sequences.pick_reads,
            "or a folder; Sanger, AB1, nanopore, plasmid, verify, oligo, PCR",
        ),
        _named("Annotation: open a GFF3 file for B", sequences.pick_annotation, "features, genes"),
        Command("a", "Edit A", lambda s: s.edit_field("a"), "type, paste"),
        Command("b", "Edit B", lambda s: s.edit_field("b"), "type, paste"),
        Command("p", "Edit the parameters", lambda s: s.edit_field(s.panel.last_parameter), "settings, options"),
        Command("s", "Load a sample", sequences.pick_sample, "example, demo"),
        Command("x", "Swap A and B", settings.swap, "exchange"),
        Command("G", "Plain global alignment, or automatic settings", settings.switch_auto),
        Command("Z", "Undo a change of sequence or setting", settings.undo),
        _named("Reverse complement of A", settings.turn, "other strand, flip, revcomp"),
        _named("Translate: DNA against protein, on or off", settings.translate, "codons, frame"),
        _named("Widen the band, or prove a draft", settings.widen, "exact"),
        _named("Convert between similarity and distance", settings.convert),
    ],
)
VIEWS = Group(
    "Views",
    _outside_fields,
    [
        _view(1, "Grid, or the split alignment", "table, DP matrix"),
        _view(2, "Dot plot", "repeats, dotplot"),
        _view(3, "Differences", "mutations, variants, SNPs, edits, introns"),
        _view(4, "Compare modes and matrices", "BLOSUM, PAM"),
        _view(5, "Hits: further local alignments", "suboptimal, all sites"),
        _view(6, "Reads and their verdicts, or primers", ""),
        _view(7, "Ranking from the search of a file", ""),
        _view(8, "What became of each site, domain or gene", "features, active, conserved, kept"),
        _named("Search a file with A", tabs.pick_database, "database, BLAST, homologues"),
        _named("Significance: bits and E-value", settings.weigh, "chance, evalue, p-value, statistics, shuffle"),
        _named("Largest difference first", lambda s: tabs.sort_list(s, by_size=True), "biggest, longest"),
        _named("Sort by position, or largest first", tabs.sort_list, "order, size"),
        Command("+ =", "Zoom in", lambda s: cursor.zoom_in(s, 1)),
        Command("-", "Zoom out", lambda s: cursor.zoom_in(s, -1)),
        Command("z", "Zoom to the whole, and back", cursor.switch_whole, "numbers, overview"),
    ],
)
PLACES = Group(
    "Places",
    _outside_fields,
    [
        Command("g", "Go to a position or a cell", moving.ask_place, "jump"),
        Command("/", "Find a motif; IUPAC codes work", moving.ask_motif, "pattern, restriction site"),
        _named("Feature: go to one by name", moving.pick_feature, "gene, CDS, annotation"),
        _named("Next difference", lambda s: s.blocks.go_to_difference(1), "substitution, indel, mismatch"),
        _named("Previous difference", lambda s: s.blocks.go_to_difference(-1)),
        _named("Next cluster of differences", lambda s: s.blocks.move_along_track(1), "bar of the track"),
        _named("Previous cluster of differences", lambda s: s.blocks.move_along_track(-1), "bar of the track"),
        _named("Next read", lambda s: tabs.next_read(s, 1)),
        _named("Previous read", lambda s: tabs.next_read(s, -1)),
        _named("Walk the path forward", lambda s: moving.walk(s, 1)),
        _named("Walk the path back", lambda s: moving.walk(s, -1)),
    ],
)
PATHS = Group(
    "Other paths",
    _outside_fields,
    [
        _named("Next optimal alignment", lambda s: paths.next_tie(s, 1), "tie, co-optimal"),
        _named("Previous optimal alignment", lambda s: paths.next_tie(s, -1), "tie"),
        _named("Upmost optimal alignment", lambda s: paths.show_extreme(s, "upmost"), "high road"),
        _named("Downmost optimal alignment", lambda s: paths.show_extreme(s, "downmost"), "low road"),
        _named("Count the optimal alignments", paths.count, "ties, how many"),
        _named("Best alignment that ends at the cursor", paths.show_ending, "traceback from here"),
        _named("Best whole alignment through the cursor", paths.show_through),
        _named("Score my alignment", paths.ask_rows, "own, homework"),
    ],
)
ALIGNMENT = Group(
    "Alignment",
    _outside_fields,
    [
        Command("m", "Select a stretch of the alignment", cursor.select, "mark, region, slide"),
        _named("Colour the differences", lambda s: s.blocks.emphasise("differences"), "color, highlight"),
        _named("Colour what is conserved", lambda s: s.blocks.emphasise("conservation"), "color, highlight"),
        _named("Colour by residue", lambda s: s.blocks.emphasise("residues"), "color, bases, chemistry"),
        _named("Chromatogram: show or hide", lambda s: s.blocks.switch_trace(), "Sanger trace, peaks"),
        _named("Show differences only", lambda s: s.blocks.switch_differences(), "hide identical letters"),
        _named("Show each column's score", lambda s: s.blocks.switch_scores()),
        _named("Three- or one-letter names under codons", lambda s: s.blocks.switch_names(), "amino acids"),
    ],
)
STEPPING = Group(
    "Step-through",
    _outside_fields,
    [
        Command("space", "Play or pause the fill, then the traceback", stepping.play, "animate"),
        _named("Step forward through the fill", lambda s: stepping.step(s, 1)),
        _named("Step back", lambda s: stepping.step(s, -1)),
        _named("Skip to the traceback", lambda s: stepping.skip(s, to_traceback=True)),
        _named("Skip to the first cell", lambda s: stepping.skip(s, to_traceback=False)),
        _named("Faster play", lambda s: stepping.change_speed(s, 0.5), "speed"),
        _named("Slower play", lambda s: stepping.change_speed(s, 2), "speed"),
        _named("Order of the fill: row, column, anti-diagonal", stepping.next_order),
        _named("Suffix or prefix table", stepping.switch_direction, "direction, backward"),
        _named("Practice: fill the table yourself", lessons.practise, "exercise, quiz, homework"),
        _named("Hirschberg's method, step by step", lessons.halve, "linear space"),
    ],
)
GRID = Group(
    "Grid",
    lambda s: s.tab is s.grid and _outside_fields(s),
    [
        Command("v", "Next layer of the grid", lambda s: s.grid.next_layer(), "Gotoh, affine"),
        _named("Confidence: the chance of each pair", tabs.show_chances, "probability, reliable, sure"),
        _named("Layers side by side", lambda s: s.grid.switch_side_by_side(), "Gotoh, three matrices"),
        _named("Tint the cells of all optimal alignments", lambda s: s.grid.switch_tint()),
    ],
    lambda s: s.grid,
)
DOTS = Group(
    "Dot plot",
    lambda s: s.tab is s.dots and _outside_fields(s),
    [
        _named("Align just the part in view", tabs.align_dots_in_view, "dot plot"),
        _named("Window: longer", lambda s: s.dots.change_window(1), "dot plot, word size"),
        _named("Window: shorter", lambda s: s.dots.change_window(-1), "dot plot, word size"),
        _named("Threshold: higher", lambda s: s.dots.change_threshold(1), "dot plot, less noise"),
        _named("Threshold: lower", lambda s: s.dots.change_threshold(-1), "dot plot, more dots"),
        _named("Default window and threshold", lambda s: s.dots.restore(), "dot plot, reset"),
        _named("K-mers only, or similar windows", lambda s: s.dots.switch_kmers(), "dot plot, exact"),
        _named("Weigh windows by the matrix", lambda s: s.dots.switch_matrix(), "dot plot"),
        _named("Path as a line, as points, or hidden", lambda s: s.dots.next_path(), "dot plot"),
        _named("Chain of anchors: show or hide", lambda s: s.dots.switch_chain(), "dot plot"),
        _named("Seeds and their anchors: show or hide", lambda s: s.dots.switch_seeds(), "dot plot"),
        _named("Braille or blocks", lambda s: s.dots.switch_drawing(), "dot plot"),
        _named("Plain reversed, or reverse complement", lambda s: s.dots.switch_reversed(), "dot plot"),
        _named("Self plot: A against itself, or against B", lambda s: s.dots.switch_alone(), "dot plot"),
    ],
    lambda s: s.dots,
)
APP = Group(
    "App",
    _outside_fields,
    [
        Command("e", "Export this view to a file", general.export, "save, write, report, send, HTML"),
        _named("Export in any format", partial(general.export, everything=True), "save, SAM, SVG, LaTeX"),
        _named("Copy", general.copy, "clipboard"),
        Command("!", "Notices", general.show_notices, "warnings"),
        Command("?", "Help: the keys of this view", show_help),
        _named("Restart the work", lambda s: s.study.start_again(), "again, reload"),
        _named("Fold the form away, or keep it", general.fold_panel, "hide panel, sidebar"),
        _named("Dark or light background", general.switch_background, "theme, colours, colors"),
        _named("Redraw the screen", lambda s: s.host.press("ctrl+l"), "Ctrl+L"),
        _named("Suspend to the shell; fg returns", lambda s: s.host.press("ctrl+z"), "Ctrl+Z"),
        Command("q", "Quit", general.quit, "exit, Ctrl+C"),
    ],
)
BY_NAME = Group(
    "Settings",
    _outside_fields,
    [
        _setting("Global mode (Needleman-Wunsch)", "mode", "global"),
        _setting("Local mode (Smith-Waterman)", "mode", "local"),
        _setting("Overlap mode (semi-global)", "mode", "overlap"),
        _setting("Fit mode: all of A inside B", "mode", "fit", "glocal"),
        _setting("Textbook scores: 1/-1, 2 a gap letter", "preset", "textbook", "homework, course"),
        _setting("Edit distance", "preset", "edit", "Levenshtein"),
        _setting("Splice: a transcript or protein on its gene", "splice", "true", "introns, mRNA, cDNA, exons"),
        _setting("Circular B, such as a plasmid", "circular", "true", "origin"),
        _named("Split alignment: find rearrangements", settings.split, "inversions, moved blocks, genomes"),
        _named("Linear gap: set the cost of each letter", fields.set_linear_gap),
        _named("Gap penalty: edit it", lambda s: s.edit_field("gaps"), "affine"),
        _named("Substitution matrix or scores: edit them", lambda s: s.edit_field("pairs"), "BLOSUM, PAM"),
    ],
)

GROUPS = (ANYWHERE, CURSOR, SEQUENCES, VIEWS, PLACES, PATHS, ALIGNMENT, STEPPING, GRID, DOTS, APP)
# No value or field's name starts with these, so they keep their meaning where typing would search the form.
KEYS_PAST_THE_FORM: dict[str, Action] = {":": show_palette, "!": general.show_notices, "?": show_help}
