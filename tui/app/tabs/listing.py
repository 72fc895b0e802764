"""A tab that is a table with one row chosen."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tui.app.drawing.lines import Line, fitted, padded, rule
from tui.app.keys import key
from tui.app.tabs.tab import Tab

if TYPE_CHECKING:
    from tui.app.desk import Desk

_HEAD = 2
# A row may end in a bar of these.
BAR = "▇"


class ListTab(Tab):
    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self.place = self._top = 0

    @property
    def row_count(self) -> int:
        raise NotImplementedError

    def row(self, place: int) -> list[str]:
        """A short row's last text runs on across the remaining columns."""
        raise NotImplementedError

    def moved(self) -> None:
        """Another row was chosen."""

    def table(self, title: str, headings: Sequence[str], width: int, height: int) -> list[Line]:
        """A heading that starts with > is of a column of numbers."""
        room = max(height - _HEAD, 1)
        self.place = max(0, min(self.place, self.row_count - 1))
        self._top = min(max(self._top, self.place - room + 1), self.place)
        rows = [[heading.lstrip(">") for heading in headings]]
        rows += map(self.row, range(self._top, min(self._top + room, self.row_count)))
        sizes = [
            min(max(len(row[at]) for row in rows if at < len(row) - (len(row) < len(headings))), width // 3)
            for at in range(len(headings))
        ]
        lines = [rule([(self.HEADING, "strong"), (f"  {title}", "dim")], [], width, self.is_active)]
        for place, row in enumerate(rows, self._top - 1):
            texts = [
                text.rjust(size) if heading[:1] == ">" else padded(text, size)
                for text, size, heading in zip(row[:-1], sizes, headings, strict=False)
            ]
            text = "  ".join([*texts, padded(row[-1], width)])
            if place < self._top:
                lines.append([(f"  {text}", "dim")])
            elif place == self.place:
                lines.append(fitted([(f"▸ {text}", "chosen")], width, "chosen"))
            else:
                plain, bar, _ = text.partition(BAR)
                role = "stale" * self.study.is_faded
                lines.append([(f"  {plain}", role), (bar * text.count(BAR), role or "accent")])
        return lines

    def clicked(self, x: int, y: int) -> None:
        self.desk.active = self
        if y >= _HEAD and (place := self._top + y - _HEAD) < self.row_count:
            self.desk.press("enter") if place == self.place else self.move(place - self.place, 0)

    @key({"up k": (-1, 0), "down j": (1, 0)}, "choose a row", "Up Down jk")
    def move(self, down: int, across: int) -> None:
        if self.row_count:
            self.place = max(0, min(self.place + down, self.row_count - 1))
            self.moved()

    @key({"pageup": -1, "pagedown": 1, "home": -(10**9), "end": 10**9}, "by a page, or to an end", "PgUp PgDn Home End")
    def page(self, pages: int) -> None:
        self.move(pages * max(self.size.height - _HEAD, 1), 0)
