"""The one screen: which panes show, which has the keys, and when they are redrawn."""

from collections.abc import Callable
from typing import TypeVar

from textual.app import ComposeResult
from textual.containers import Container
from textual.screen import Screen
from textual.timer import Timer

from engine.errors import InputError
from tui.app.actions.base import Actions
from tui.app.actions.general import GeneralActions
from tui.app.actions.moving import MovingActions
from tui.app.actions.paths import PathActions
from tui.app.actions.sequences import SequenceActions
from tui.app.actions.stepping import SteppingActions
from tui.app.alignment.view import AlignmentView
from tui.app.bars import KeyBar, StatusBar, TooSmall, TopBar
from tui.app.dialogs.dialog import Dialog
from tui.app.dialogs.line import LinePrompt
from tui.app.drawing.look import Look
from tui.app.drawing.pane import Pane
from tui.app.grid.inspector import Inspector
from tui.app.grid.view import GridView
from tui.app.keys import dispatch
from tui.app.sidebar.view import Sidebar
from tui.app.state.study import Inputs, Study
from tui.app.state.tasks import Tasks
from tui.app.tabs.tab import Tab, tab_class
from tui.invocation import Launch

_Tab = TypeVar("_Tab", bound=Tab)

_SIDEBAR_FROM_WIDTH = 100
_PROGRESS_SECONDS = 0.2


class Desk(Screen[None]):
    """Keys only change state. Drawing follows once the waiting keys are dealt with, so none can pile up."""

    def __init__(self, inputs: Inputs, look: Look, launch: Launch) -> None:
        super().__init__()
        self.look, self.launch = look, launch
        always_counts = bool({"count", "all"} & launch.options.keys())
        self.study = Study(inputs, Tasks(self._post), always_counts, launch.matrix)
        self.sidebar, self.grid, self.alignment = Sidebar(self), GridView(self), AlignmentView(self)
        self.tab: Tab = self.grid
        self.active: Pane = self.grid
        self.dialog: Dialog | None = None
        self.prompt: LinePrompt | None = None
        self.wants_sidebar: bool | None = None
        self.sequences = SequenceActions(self)
        self.actions: list[Actions] = [
            GeneralActions(self),
            self.sequences,
            MovingActions(self),
            PathActions(self),
            SteppingActions(self),
        ]
        self._tabs: dict[type[Tab], Tab] = {GridView: self.grid}
        self._inspector, self._status, self._too_small = Inspector(self), StatusBar(self), TooSmall(self)
        self._views = Container(self.grid, self._inspector, self.alignment, id="views")
        self._bars = TopBar(self), KeyBar(self)
        self._redraw_due = False
        self._progress_timer: Timer | None = None

    def compose(self) -> ComposeResult:
        self._arrange()
        yield self._bars[0]
        yield Container(self.sidebar, self._views, id="body")
        yield self._status
        yield self._bars[1]
        yield self._too_small

    def on_mount(self) -> None:
        self.study.catch_up()
        if self.launch.a and not self.launch.b:
            self.show_tab("Dot plot")
        elif "hits" in self.launch.options:
            self.show_tab("Hits")

    def on_resize(self) -> None:
        self.changed()

    def on_unmount(self) -> None:
        self.study.tasks.forget()

    @property
    def is_settled(self) -> bool:
        """Whether all work is done and drawn."""
        return self.study.is_idle and not self._redraw_due

    @property
    def listener(self) -> Pane | LinePrompt:
        """What gets the next key first."""
        return self.dialog or self.prompt or self.active

    def press(self, key: str) -> None:
        self.study.say("")
        self.study.tasks.note_key()
        listener = self.listener
        try:
            if not (dispatch(listener, key) or listener.typed(key)):
                any(dispatch(target, key) for target in (self.tab, self.alignment, *self.actions))
        except InputError as error:
            (self.dialog or self.prompt or self.study).complain(error)
        self.changed()

    def paste(self, text: str) -> None:
        if not self.listener.pasted(text):
            self.sequences.paste(text)
        self.changed()

    def show_tab(self, title: str) -> None:
        self.active = self.tab = self.tab_of(tab_class(title))

    def tab_of(self, kind: type[_Tab]) -> _Tab:
        """Made when first asked for."""
        if not isinstance(tab := self._tabs.get(kind), kind):
            tab = self._tabs[kind] = kind(self)
            tab.display = False
            self._views.mount(tab, before=0)
        return tab

    def open(self, dialog: Dialog) -> None:
        self.close()
        self.dialog = dialog
        dialog.fit(self.app.size)
        self.mount(dialog)

    def ask(self, title: str, note: str, text: str, submit: Callable[[str], None]) -> None:
        self.prompt = LinePrompt(title, note, text, submit, self.close)

    def close(self) -> None:
        self.prompt = None
        if self.dialog:
            self.study.tasks.cancel("dialog")
            self.dialog.remove()
            self.dialog = None

    def changed(self) -> None:
        if not self._redraw_due:
            self._redraw_due = True
            self.app.call_later(self._redraw)

    def _post(self, callback: Callable[[], None]) -> None:
        def call() -> None:
            callback()
            self.changed()

        self.app.call_later(call)

    def _redraw(self) -> None:
        self._redraw_due = False
        self.study.catch_up()
        self._arrange()
        for pane in (self.sidebar, self.tab, self._inspector, self.alignment, self._status, *self._bars, self.dialog):
            if pane and pane.display:
                pane.repaint()
        if self.study.tasks.running and not self._progress_timer:
            self._progress_timer = self.set_timer(_PROGRESS_SECONDS, self._poll)

    def _poll(self) -> None:
        self._progress_timer = None
        self.changed()

    def _arrange(self) -> None:
        width, height = self.app.size
        is_wanted = width >= _SIDEBAR_FROM_WIDTH if self.wants_sidebar is None else self.wants_sidebar
        shown: dict[Pane, bool] = {tab: tab is self.tab for tab in self._tabs.values()}
        shown[self.sidebar] = is_wanted or self.active is self.sidebar
        shown[self._inspector] = self.tab is self.grid
        shown[self.alignment] = self.active is self.alignment or height >= self.tab.ALIGNMENT_FROM_HEIGHT
        shown[self._too_small] = not TooSmall.is_enough(width, height)
        if self.dialog:
            shown[self.dialog] = not shown[self._too_small]
        for pane, is_shown in shown.items():
            if pane.display != is_shown:
                pane.display = is_shown
        heights = {self.alignment: self.alignment.wanted_height(height), self._status: len(self._status.lines(width))}
        if self.tab is self.grid:
            heights[self._inspector] = self._inspector.wanted_height(height)
        for pane, lines in heights.items():
            if not pane.styles.height or pane.styles.height.value != lines:
                pane.styles.height = lines
        if self.dialog:
            self.dialog.fit(self.app.size)
