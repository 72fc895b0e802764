"""A tab that is a table with one row chosen."""

from tui.app.state.study import Study
from tui.app.state.tabs.tab import Tab

# The title and the headings.
_LINES_ABOVE = 2
# Remarks give way to so many rows.
_LEAST_ROWS = 4


class ListTab(Tab):
    """`place` is the chosen row, and `top` the first on screen."""

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self.place = self.top = 0

    @property
    def row_count(self) -> int:
        raise NotImplementedError

    def moved(self) -> None:
        """Another row was chosen."""

    def move(self, down: int, across: int = 0) -> None:
        if self.row_count:
            self.place = max(0, min(self.place + down, self.row_count - 1))
            self.moved()

    def turn_pages(self, pages: int) -> None:
        self.move(pages * max(self.height - _LINES_ABOVE, 1))

    def show_list(self) -> None:
        """Put the list in the place of any note."""
        self.place, self.note = max(0, min(self.place, self.row_count - 1)), ""

    def scroll(self, other_lines: int) -> range:
        """Bring the chosen row into view beside so many other lines, and give the rows on screen.

        The page moves by half its height at a time: most keys then repaint two rows, not all.
        """
        count, top, height = self.row_count, self.top, self.height - _LINES_ABOVE
        room = max(height - other_lines, min(count, height, _LEAST_ROWS), 1)
        if not top <= self.place < top + room:
            top = self.place - room // 2
        self.top = max(0, min(top, count - room))
        return range(self.top, min(self.top + room, count))
