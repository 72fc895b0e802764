"""A page of a list.

Textual's DataTable measures every row that it holds, and a list may have a million. So it gets only the page in view.
"""

from collections.abc import Sequence

from rich.text import Text
from textual import events
from textual.widgets import DataTable

from tui.app.drawing.lists.page import BAR, Cell, Page
from tui.app.style.lines import Line, clipped, width_of
from tui.app.style.look import Look
from tui.app.widgets.messages import RowClicked, RowsScrolled

_WHEEL_STEP = 3


class PageTable(DataTable[Text], can_focus=False):
    def __init__(self) -> None:
        super().__init__(cursor_type="row")
        self._top = 0
        self._shown: object = None

    def show(self, page: Page, place: int, width: int, is_faded: bool, look: Look) -> None:
        asked = page.headings, page.rows, width, is_faded, look
        self._top = page.top
        if self._shown != asked:
            self._shown = asked
            self.clear(columns=True)
            is_table = self.show_header = bool(page.headings)
            self.cursor_type, self.cell_padding = ("row", 1) if is_table else ("cell", 0)
            headings = page.headings or [""] * len(page.rows[0])
            sizes = _column_widths(page, width, 2) if is_table else [width // len(headings)] * len(headings)
            for heading, size in zip(headings, sizes, strict=True):
                self.add_column(_cell(heading.lstrip(">"), heading, size, "", look), width=size)
            for row in page.rows:
                cells = zip(row, headings, sizes, strict=True)
                self.add_row(*(_cell(*cell, "stale" if is_faded else "", look) for cell in cells))
            self.styles.height = len(page.rows) + is_table
        column, line = (0, place - page.top) if page.headings else divmod(place - page.top, len(page.rows))
        self.move_cursor(row=line, column=column, scroll=False)

    def on_click(self, event: events.Click) -> None:
        event.prevent_default()
        if not self.show_header:
            column = min(event.x // self.ordered_columns[0].width, len(self.columns) - 1)
            self.post_message(RowClicked(self._top + column * self.row_count + event.y))
        elif 0 < event.y <= self.row_count:
            self.post_message(RowClicked(self._top + event.y - 1))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(RowsScrolled(_WHEEL_STEP))

    def on_mouse_scroll_up(self) -> None:
        self.post_message(RowsScrolled(-_WHEEL_STEP))


def _column_widths(page: Page, width: int, padding: int) -> list[int]:
    """The last column takes what is left."""
    rows: list[Sequence[Cell]] = [[heading.lstrip(">") for heading in page.headings], *page.rows]
    columns = list(zip(*rows, strict=True))[:-1]
    sizes = [min(max(width_of(_as_line(cell)) for cell in column), width // 3) for column in columns]
    return [*sizes, max(width - sum(sizes) - padding * len(page.headings), 1)]


def _as_line(cell: Cell) -> Line:
    if not isinstance(cell, str):
        return cell
    return [(cell, "accent" if cell.startswith(BAR) else "")]


def _cell(cell: Cell, heading: str, size: int, role: str, look: Look) -> Text:
    line = _as_line(cell)
    if len(line) == 1:
        line = [(clipped(text, size), own) for text, own in line]
    text = look.rich([(text, role or own) for text, own in line])
    text.justify = "right" if heading.startswith(">") else "left"
    return text
