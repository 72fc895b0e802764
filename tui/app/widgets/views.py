"""The right side of the screen: the tab in use, the inspector, and the alignment."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container

from tui.app.drawing.alignment import alignment_lines
from tui.app.drawing.bars import note_lines
from tui.app.drawing.dots import dot_lines
from tui.app.drawing.grid import GridPicture
from tui.app.drawing.inspector import Inspector
from tui.app.drawing.trace import trace_lines
from tui.app.state.session import Session
from tui.app.state.tabs.listing import ListTab
from tui.app.style.lines import Line, rule
from tui.app.style.look import Look, look_of
from tui.app.widgets.pane import Pane

if TYPE_CHECKING:  # imported when a list is first shown, which saves 20 ms at launch
    from tui.app.widgets.table import PageTable


class Views(Container):
    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.inspector, self.alignment = Pane(id="canvas"), Pane(), Pane()
        self.table: PageTable | None = None
        self._grid_picture, self._inspector = GridPicture(), Inspector()

    def compose(self) -> ComposeResult:
        yield from (self.canvas, self.inspector, self.alignment)

    def show(self, session: Session) -> None:
        tab, look, has_keys = session.tab, look_of(session.appearance), session.focus == "tab"
        is_list = isinstance(tab, ListTab) and not tab.note
        if self.table:
            self.table.display = is_list
        if isinstance(tab, ListTab) and is_list:
            self.canvas.show(self._list_lines(tab, session, look), look)
        elif tab.note:
            self.canvas.show(note_lines(tab, has_keys), look)
        elif tab is session.grid:
            self.canvas.show(self._grid_picture.lines(session.grid, look, has_keys), look)
        else:
            self.canvas.show(dot_lines(session.dots, has_keys), look)
        self.inspector.show_all(
            self._inspector.lines(session.grid, session.height) if session.shows_inspector else [], look
        )
        lines = alignment_lines(session.blocks, session.focus == "alignment", look) + [[]] * session.blocks.height
        self.alignment.show_all(lines[: session.blocks.height] if session.shows_alignment else [], look)

    def cell_at(self, session: Session, x: int, y: int) -> tuple[int, int] | None:
        return self._grid_picture.cell_at(session.grid, x, y)

    def _list_lines(self, tab: ListTab, session: Session, look: Look) -> list[Line]:
        """The table lies over the canvas, which shows the title above it and the remarks below."""
        from tui.app.drawing.lists.pages import page_of
        from tui.app.widgets.table import PageTable

        if not self.table:
            self.table = PageTable()
            self.mount(self.table)
        page = page_of(tab, look)
        self.table.styles.offset = 0, 1 + len(page.above)
        self.table.show(page, tab.place, tab.width, session.study.is_faded, look)
        more = [(f"{tab.place + 1:,} of {tab.row_count:,}", "dim")] if len(page.rows) < tab.row_count else []
        title = rule([(tab.TITLE, "strong"), (f"  {page.title}", "dim")], more, tab.width, session.focus == "tab")
        traces = (line for each in page.traced for line in trace_lines(each, look))
        return [title, *page.above, *[[]] * (bool(page.headings) + len(page.rows)), *page.remarks, *traces]
