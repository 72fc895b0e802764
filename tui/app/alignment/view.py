"""The alignment in wrapped blocks. Only the blocks on screen are made, so its length costs nothing."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.alignment import Alignment, Column
from engine.errors import InputError
from tui.app.alignment.colours import ROLES
from tui.app.alignment.summary import fractions, headline
from tui.app.drawing.lines import Line, clipped, joined, one_cell_each, padded, paragraph, rule, signed
from tui.app.drawing.pane import Pane
from tui.app.keys import ARROWS, key
from tui.app.state.view import View

if TYPE_CHECKING:
    from tui.app.desk import Desk

_HEAD, _BLOCK = 2, 4
_PAGE = 3


class _Layout(NamedTuple):
    """`pitch` is the width of a character's slot: more than 1 to make room for the column `scores`."""

    alignment: Alignment
    starts: Sequence[int]
    name_width: int
    digits: int
    pitch: int
    scores: list[float] | None

    @property
    def margin(self) -> int:
        return self.name_width + self.digits + 3

    def block_of(self, column: int) -> int:
        return max(bisect_right(self.starts, column) - 1, 0)

    def columns(self, block: int) -> range:
        return range(
            self.starts[block], self.starts[block + 1] if block + 1 < len(self.starts) else self.alignment.length
        )


class AlignmentView(Pane):
    HEADING = "Alignment"
    HINTS = "Tab back  Left/Right column  Up/Down line  {/} difference  d differences only  n next  y copy  e export"

    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self._differences_only = self.three_letters = False
        self._top = 0
        self._layout_for: tuple[object, _Layout] | None = None
        self._blocks: dict[tuple[int, bool, bool], list[Line]] = {}

    def wanted_height(self, screen_height: int) -> int:
        most = (screen_height - 8) // 8 + 1 if self.is_active else max(1, (screen_height - 20) // 10)
        view = self.study.view
        blocks = max(1, min(most, len(self._laid_out(view).starts))) if view and self.size.width else 1
        return _HEAD + _BLOCK * blocks - (screen_height < 30 and not (view and view.shows_column_scores))

    def draw(self, width: int, height: int) -> list[Line]:
        if not (solved := self.study.solved):
            return [rule([(self.HEADING, "dim")], [], width, self.is_active)]
        view = solved.view
        title = joined(headline(solved, self.study.stale), width - 4, (" · ", "faint"))
        lines = [rule(title, [], width, self.is_active)]
        if not view.alignment.length:
            why = "no pair of regions scores above 0" if solved.result.settings.mode == "local" else "it has no columns"
            return lines + paragraph(f"The alignment is empty: {why}.", width, "dim")
        body = [[(" ", ""), *joined(fractions(view.alignment, width - 1), width - 1)]]
        layout, count = self._laid_out(view), max((height - _HEAD + 1) // _BLOCK, 1)
        current = layout.block_of(view.column)
        self._top = max(0, min(max(self._top, current - count + 1), current, len(layout.starts) - count))
        for block in range(self._top, min(self._top + count, len(layout.starts))):
            body += self._with_cursor(layout, block, view) if block == current else self._block(layout, block)
        if self.study.is_faded:
            body = [[(text, "stale") for text, _ in line] for line in body]
        return lines + body

    def clicked(self, x: int, y: int) -> None:
        self.desk.active = self
        if (view := self.study.view) and y >= _HEAD:
            layout, block = self._laid_out(view), self._top + (y - _HEAD) // _BLOCK
            if block < len(layout.starts):
                columns, offset = layout.columns(block), (x - layout.margin) // layout.pitch
                before = bisect_right(columns, offset, key=lambda column: view.alignment.width(columns[0], column))
                view.go_to_column(columns[max(before - 1, 0)])

    @key(ARROWS, "by a column or a line", "arrows hjkl")
    @key({"pageup": (-_PAGE, 0), "pagedown": (_PAGE, 0)}, "by three lines", "PgUp PgDn")
    def move(self, down: int, across: int) -> None:
        if (view := self.study.view) and view.alignment.length:
            layout = self._laid_out(view)
            block = layout.block_of(view.column)
            target = max(0, min(block + down, len(layout.starts) - 1))
            view.go_to_column(view.column + layout.starts[target] - layout.starts[block] + across)

    @key({"home": False, "end": True}, "first and last column", "Home End")
    def go_to_end(self, last: bool) -> None:
        if view := self.study.view:
            view.go_to_column(view.alignment.length * last)

    @key({"}": 1, "{": -1}, "next and previous difference")
    def go_to_difference(self, step: int) -> None:
        if not (view := self.study.view):
            return
        kinds, column = view.alignment.kinds, view.column
        onward = kinds[column + 1 :] if step > 0 else kinds[:column][::-1]
        differs = onward != Column.IDENTICAL
        if len(onward) and kinds[column] >= Column.A_ONLY:
            differs &= np.logical_or.accumulate(onward != kinds[column])  # one gap is one difference
        if not differs.any():
            self.study.say(f"No difference {'after' if step > 0 else 'before'} this column.")
            return
        view.go_to_column(column + step * (1 + int(differs.argmax())))

    @key("d", "differences only")
    def switch_differences(self) -> None:
        self._differences_only = not self._differences_only

    @key("D", "each column's score")
    def switch_scores(self) -> None:
        if view := self.study.view:
            view.shows_column_scores = not view.shows_column_scores

    @key("T", "one- or three-letter residue names under codons")
    def switch_names(self) -> None:
        if not (self.study.view and self.study.view.alignment.translated):
            raise InputError("three-letter names are for DNA against protein")
        self.three_letters = not self.three_letters

    def _laid_out(self, view: View) -> _Layout:
        alignment, width, scores = view.alignment, self.size.width, None
        shown = view.result, alignment
        if view.shows_column_scores:
            found = self.study.tasks.fetch("scores", "Scoring columns", shown, lambda _: _scores(alignment))
            scores = found if isinstance(found, tuple) else None
        asked = shown, width, bool(scores)
        if not self._layout_for or self._layout_for[0] != asked:
            records = alignment.a.record, alignment.b.record
            digits = len(str(max(record.offset + len(record) for record in records)))
            name_width = min(max(len(record.id) for record in records), 10 if width < 100 else 16) if width > 60 else 1
            if len({clipped(record.id, name_width) for record in records}) == 1:
                name_width = 1  # the names would not tell the rows apart
            numbers, pitch = scores or (None, 1)
            room = max((width - name_width - 2 * digits - 5) // pitch, 3)
            starts = alignment.line_starts(room - room % 10 if room > 40 else room)
            self._layout_for = asked, _Layout(alignment, starts, name_width, digits, pitch, numbers)
            self._blocks.clear()
        return self._layout_for[1]

    def _with_cursor(self, layout: _Layout, block: int, view: View) -> list[Line]:
        """The cursor sits between the rows: repainting their many colours would cost too many bytes."""
        a, marks, b, below = self._block(layout, block)
        first, last = (view.alignment.width(layout.starts[block], view.column + more) for more in (0, 1))
        if view.is_on_path:
            own = [(text, "cursor") for text, _ in marks[1 + first : 1 + last]]
            marks = [*marks[: 1 + first], *own, *marks[1 + last :]]
        pointer = (
            " " * (layout.margin + (first + last + 1) // 2 * layout.pitch - 1) + "▴",
            "gold" if view.is_on_path else "faint",
        )
        return [a, marks, b, below or [pointer]]

    def _block(self, layout: _Layout, block: int) -> list[Line]:
        asked = block, self._differences_only, self.three_letters
        if asked not in self._blocks:
            if len(self._blocks) > 100:
                self._blocks.clear()
            self._blocks[asked] = self._made(layout, layout.columns(block))
        return self._blocks[asked]

    def _made(self, layout: _Layout, columns: range) -> list[Line]:
        alignment, lead = layout.alignment, " " * (layout.pitch - 1)
        stretch = alignment.stretch(columns.start, columns.stop, self.three_letters)
        type = self.study.solved.result.settings.type or "text" if self.study.solved else "text"
        b_type = "text" if alignment.translated and self.three_letters else "protein" if alignment.translated else type

        def row(side: str, letters: str, first: int, last: int, roles: dict[str, str]) -> Line:
            name = side.upper() if layout.name_width == 1 else getattr(alignment, side).record.id
            line = [(f" {padded(name, layout.name_width)} {first:>{layout.digits}} ", "dim")]
            for letter, kind in zip(one_cell_each(letters), stretch.kinds, strict=True):
                role = "differs" if kind == Column.FRAMESHIFT else roles.get(letter, "")
                if self._differences_only:
                    letter, role = (".", "faint") if kind == Column.IDENTICAL else (letter, "differs")
                line += [(lead, ""), (letter, role)]
            return [*line, (f" {last}", "dim")]

        marks = [(" " * layout.margin, "dim")]
        for mark, kind in zip(stretch.marks, stretch.kinds, strict=True):
            marks.append((lead + mark, {Column.IDENTICAL: "dim", Column.FRAMESHIFT: "error"}.get(Column(kind), "gold")))
        below: Line = []
        if layout.scores:
            widths = (alignment.width(column, column + 1) * layout.pitch for column in columns)
            texts = (signed(layout.scores[column]).rjust(size) for column, size in zip(columns, widths, strict=True))
            below = [(" " * layout.margin + "".join(texts), "accent")]
        return [
            row("a", stretch.a, stretch.a_first, stretch.a_last, ROLES[type]),
            marks,
            row("b", stretch.b, stretch.b_first, stretch.b_last, ROLES[b_type]),
            below,
        ]


def _scores(alignment: Alignment) -> tuple[list[float], int]:
    """The column scores, and the room that one needs."""
    scores = alignment.column_scores
    return scores, 1 + max(map(len, map(signed, set(scores))), default=0)
