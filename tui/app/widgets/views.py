"""The right side of the screen: the tab in use, the inspector, the alignment and its ties."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container

from tui.app.drawing.alignment import alignment_lines
from tui.app.drawing.bars import note_lines
from tui.app.drawing.dots import dot_lines
from tui.app.drawing.grid import GridPicture
from tui.app.drawing.inspector import inspector_lines
from tui.app.drawing.ties import tie_lines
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
        self.canvas, self.inspector, self.alignment, self.ties = Pane(id="canvas"), Pane(), Pane(), Pane()
        self.table: PageTable | None = None
        self._grid_picture = GridPicture()

    def compose(self) -> ComposeResult:
        yield from (self.canvas, self.inspector, self.alignment, self.ties)

    def show(self, session: Session) -> None:
        look, grid, layout = look_of(session.appearance), session.grid, session.layout
        if self.table:
            self.table.display = isinstance(session.tab, ListTab) and not session.tab.note
        self.canvas.show_in(layout.tab, self._tab_lines(session, look) if layout.tab.height else [], look)
        for pane, area, draw in (
            (self.inspector, layout.inspector, inspector_lines),
            (self.ties, layout.ties, tie_lines),
        ):
            pane.show_in(area, draw(grid, area.width, area.height) if area.height else [], look)
        lines = alignment_lines(session.blocks, session.keys_move_alignment, look) if layout.alignment.height else []
        self.alignment.show_in(layout.alignment, lines, look)

    def cell_at(self, session: Session, x: int, y: int) -> tuple[int, int] | None:
        return self._grid_picture.cell_at(session.grid, x, y)

    def _tab_lines(self, session: Session, look: Look) -> list[Line]:
        tab, has_keys = session.tab, session.focus == "tab"
        if tab.note:
            return note_lines(tab, has_keys)
        if isinstance(tab, ListTab):
            return self._list_lines(tab, session, look)
        if tab is session.grid:
            explains = session.shows_inspector and not session.layout.inspector.height
            return self._grid_picture.lines(session.grid, look, has_keys, explains)
        return dot_lines(session.dots, has_keys)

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
