"""Everything that the app shows and remembers. Actions change it, and the screen follows."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from engine import InputError
from engine.pairwise.auto.choosing import LONGEST_TYPED
from engine.reading import hold_primers
from samples import SAMPLES
from tui.app.state.appearance import Appearance
from tui.app.state.blocks import Blocks
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words, with_auto
from tui.app.state.inputs import Inputs
from tui.app.state.layout import Area, Layout, around_grid, around_tab, fitting_view
from tui.app.state.panel import Panel
from tui.app.state.questions import Question
from tui.app.state.solved import Solved
from tui.app.state.splitting import without_contigs_as_reads
from tui.app.state.study import Study
from tui.app.state.tabs.compare import CompareTab
from tui.app.state.tabs.differences import DifferencesTab
from tui.app.state.tabs.dots import DotPlotTab
from tui.app.state.tabs.features import FeaturesTab
from tui.app.state.tabs.grid import GridTab
from tui.app.state.tabs.hits import HitsTab
from tui.app.state.tabs.search import SearchTab
from tui.app.state.tabs.split import SplitTab
from tui.app.state.tabs.tab import Tab
from tui.app.state.tasks import Post, Tasks
from tui.app.state.weighing import follow_confidence
from tui.commands.invocation import NOTHING_WANTED, Launch, Wanted
from tui.commands.options import LISTING_NAMES

if TYPE_CHECKING:
    from tui.app.state.tabs.primers import PrimersTab
    from tui.app.state.tabs.reads import ReadsTab

Focus = Literal["tab", "alignment", "panel"]
ONE_ALIGNMENT_NEEDED = "this needs one alignment: Enter on a row opens its segment, and G aligns all of A with B"
NO_READS = "there is no list of reads; :clone opens some"
_HITS_AT_ONCE = 10
_PANEL_FROM_WIDTH = 100
# As #side in the style sheet.
_PANEL_WIDTH = 34
# The tabs above, and the status and the keys below.
_BARS = 3


@dataclass(frozen=True)
class Host:
    """What only the running app can do."""

    post: Post
    screenshot: Callable[[], str]
    copy: Callable[[str], None]
    press: Callable[[str], None]
    quit: Callable[[], None]


class Session:
    def __init__(self, launch: Launch, appearance: Appearance, host: Host) -> None:
        launch = without_contigs_as_reads(launch)
        self.launch, self.appearance, self.host = launch, appearance, host
        always_counts = bool({"count", "all"} & launch.options.keys())
        self.study = study = Study(_inputs(launch), Tasks(host.post), always_counts, launch.matrix, launch.min_quality)
        self.grid, self.dots = GridTab(study), DotPlotTab(study, appearance)
        self.panel, self.blocks = Panel(study, self.dots, lambda: self.tab is self.dots), Blocks(study)
        self.hits = HitsTab(study, self.launch_number("hits", _HITS_AT_ONCE))
        self.compare, self.search = CompareTab(study), SearchTab(study)
        self.differences, self.split = DifferencesTab(study), SplitTab(study)
        self.tab: Tab = self.dots if launch.a and not launch.b else self.hits if "hits" in launch.options else self.grid
        self.features = FeaturesTab(study)
        if launch.opens_on_features:
            self.tab = self.features
        self.focus: Focus = "tab"
        self.reads: ReadsTab | None = None
        self.primers: PrimersTab | None = None
        self.opened_read: Entry | None = None
        self._listed_paths: Sequence[str | None] = ()
        self.motif_found_in: Inputs | None = None
        if launch.reads:
            self.open_reads(launch.reads, launch.wanted)
        self.question: Question | None = None
        self.width, self.height = 80, 24
        self.layout = Layout()
        self.wants_panel: bool | None = None
        self._table_needs_all_width = self.has_drawn_a_result = False
        self.next_pasted = "a"
        self.last_command = ""
        self.motif = ""
        self.motif_place = -1
        self.given_rows = "", ""

    @property
    def solved(self) -> Solved:
        """The result, if it is that of the present inputs."""
        if self.study.split:
            raise InputError(ONE_ALIGNMENT_NEEDED)
        if not self.study.solved or self.study.stale:
            errors = self.study.checked.errors
            why = f": {in_form_words(errors[0])}" if errors else "; wait for it"
            raise InputError(f"there is no result yet{why}")
        return self.study.solved

    @property
    def possible_tabs(self) -> dict[int, Tab]:
        """By their keys. A split alignment takes the grid's place, and the tabs that need one alignment go."""
        opened = self.reads or self.primers
        every = self.grid, self.dots, self.differences, self.compare, self.hits, opened, self.search, self.features
        tabs: dict[int, Tab] = {number: tab for number, tab in enumerate(every, 1) if tab}
        if not (split := self.study.split):
            return tabs
        # The dot plot is of one record against one.
        kept = opened, self.features, self.dots if len(split.a) == len(split.b) == 1 else None
        return {1: self.split} | {number: tab for number, tab in tabs.items() if tab in kept}

    @property
    def numbered_tabs(self) -> dict[int, Tab]:
        """Those in the top line. The key of one that has nothing to show still leads to it, and it says why."""
        return {number: tab for number, tab in self.possible_tabs.items() if tab.applies or tab is self.tab}

    @property
    def shows_a_read(self) -> bool:
        """Whether A is still the read that was opened from the list."""
        return bool(self.reads and self.reads.opened is not None and self.opened_read == self.study.inputs.a)

    @property
    def list_behind(self) -> Tab | None:
        """The reads or the primers, while another tab shows the row that was opened from them."""
        listed = self.reads or self.primers
        return listed if self.tab is not listed and self.opened_read == self.study.inputs.a else None

    @property
    def unchecked_read(self) -> str | None:
        """A's path, if it is a lone read that could be checked against B, and no list is open."""
        a, records = self.study.inputs.a, self.study.checked.records
        if self.reads or self.primers or self.study.stale or not (self.study.solved and a.is_whole_file):
            return None
        is_read = bool(records["a"].trace or records["a"].quality)
        is_reference = not records["b"].trace and len(records["b"]) > LONGEST_TYPED
        is_dna = self.study.solved.result.settings.type == "dna" and not self.study.solved.result.alignment.translated
        return os.path.expanduser(a.path) if a.path and is_read and is_reference and is_dna else None

    @property
    def shows_panel(self) -> bool:
        if self.focus == "panel" or self.panel.field_at_fault:
            return True
        if self.wants_panel is not None:
            return self.wants_panel
        wide_tabs = self.reads, self.primers, self.split, self.features
        is_in_the_way = self.tab in wide_tabs or self._table_needs_all_width
        return self.width >= _PANEL_FROM_WIDTH and not is_in_the_way

    @property
    def is_grid_folded(self) -> bool:
        """Whether a long pair's alignment has taken all the room of the first tab."""
        return self.tab is self.grid and bool(self.layout.alignment.height) and not self.layout.tab.height

    @property
    def keys_move_alignment(self) -> bool:
        return self.focus == "alignment" or (self.focus == "tab" and self.is_grid_folded)

    @property
    def shows_inspector(self) -> bool:
        """Whether the cursor's cell is explained, in a pane of its own or in the grid's title."""
        is_lesson = bool(self.study.view and self.study.view.lesson)
        return self.tab is self.grid and self.grid.is_explained and not (is_lesson or self.is_grid_folded)

    @property
    def input_paths(self) -> list[str]:
        """The files and folders that it was opened with, and those in use now."""
        launch, inputs, searched = self.launch, self.study.inputs, self.search.searched
        paths = [
            *(source.argument for source in (launch.a_source, launch.b_source) if source),
            *launch.reads,
            launch.wanted.sheet,
            inputs.a.path,
            inputs.b.path,
            *(entry.annotation.path for entry in (inputs.a, inputs.b) if entry.annotation),
            inputs.form.get("matrix"),
            searched.path if searched else None,
            *self._listed_paths,
        ]
        return [path for path in paths if path]

    @property
    def notices(self) -> list[str]:
        of_reads = self.reads.result.notices if self.reads and self.reads.result else ()
        if self.primers and (placed := self.primers.result):
            of_reads = *placed.notices, *placed.failures
        return list(dict.fromkeys([*map(in_form_words, of_reads), *self.study.notices]))

    def launch_number(self, name: str, default: int) -> int:
        text = self.launch.options.get(name, "")
        return int(text) if text.isdecimal() else default

    def catch_up(self, window: tuple[int, int], status_lines: int = 1) -> None:
        """Lay out the panes, and start the work that they need. Called once for any number of changes."""
        self.width, self.height = window
        self.study.catch_up()
        self._keep_to_the_tabs()
        if self.has_drawn_a_result:  # the sums would compete with the first screen
            follow_confidence(self.study)
        self.grid.follow_result()
        self._table_needs_all_width = self.tab is self.grid and self._is_folding_worth_it()
        width = max(self.width - _PANEL_WIDTH * self.shows_panel, 1)
        height = max(self.height - _BARS - (status_lines - 1), 1)
        if self.study.split:
            layout = Layout(Area(0, 0, width, height))
        elif self.tab is self.grid:
            layout = around_grid(self.grid, self.blocks, width, height, self.focus == "alignment")
        else:
            layout = around_tab(self.tab, self.blocks, width, height, self.focus == "alignment")
        self.layout, self.grid.whole, self.grid.lists_ties = layout, layout.whole, bool(layout.ties.height)
        if layout.tab.height:
            self.tab.width, self.tab.height = layout.tab.width, layout.tab.height
            self.tab.catch_up()

    def run(self, action: Callable[["Session"], None]) -> None:
        """Do what a key or a click asks. A refusal is shown in the open question, or else in the status line."""
        self.study.say("")
        self.study.tasks.note_key()
        if self.question:
            self.question.error = ""
        was_asked_for = self.grid.is_asked_for
        try:
            action(self)
        except InputError as error:
            self.complain(error)
        if self.grid.is_asked_for != was_asked_for:
            # Keys that were typed ahead come before the next frame, and what they move depends on the layout.
            self.catch_up((self.width, self.height))

    def complain(self, error: InputError) -> None:
        if self.question:
            self.question.error = in_form_words(error)
        else:
            self.study.complain(error)

    def show(self, tab: Tab) -> None:
        self.tab, self.focus, self.motif_found_in = tab, "tab", None
        self._keep_to_the_tabs()

    def open_reads(self, paths: Sequence[str], wanted: Wanted = NOTHING_WANTED) -> None:
        """Check these files or folders against B, or place them if they are primers, in place of any that were open."""
        from tui.app.state.tabs.primers import PrimersTab
        from tui.app.state.tabs.reads import ReadsTab

        reference = self.study.inputs.b.held
        self.reads = self.primers = self.opened_read = None
        self._listed_paths = *paths, self.study.inputs.b.path
        if reference and wanted == NOTHING_WANTED and hold_primers(paths, reference.record):
            self.primers = PrimersTab(self.study, paths)
            self.show(self.primers)
        else:
            self.reads = ReadsTab(self.study, paths, self.launch.min_quality, wanted)
            self.show(self.reads)

    def edit_field(self, name: str) -> None:
        self.panel.enter(name)
        self.focus = "panel"

    def ask(self, question: Question) -> None:
        self.close()
        self.question = question

    def close(self) -> None:
        self.study.tasks.cancel("dialog")
        self.question = None

    def _is_folding_worth_it(self) -> bool:
        """Whether the table fits, with its arrows if it can, only without the form."""
        beside, alone = (fitting_view(self.grid, self.width - form, self.height - _BARS) for form in (_PANEL_WIDTH, 0))
        return bool(alone) and not (beside and beside.arrow_room)

    def _keep_to_the_tabs(self) -> None:
        tabs = self.possible_tabs
        if self.tab not in tabs.values():
            self.tab = tabs[1]
        if self.study.split and self.focus == "alignment":
            self.focus = "tab"


def _inputs(launch: Launch) -> Inputs:
    form = with_auto({name: text for name, text in launch.options.items() if name not in LISTING_NAMES})
    if not launch.a:
        return Inputs(Entry(path=str(SAMPLES[0].a)), Entry(path=str(SAMPLES[0].b)), form)
    as_text = form.get("type") == "text"
    a = Entry.launched(launch.a, launch.a_source, as_text)
    return Inputs(a, Entry.launched(launch.b, launch.b_source, as_text) if launch.b else a, form)
