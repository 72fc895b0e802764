"""What A has in the place of the reference's letters, at the reference's positions, and a gene's introns."""

from bisect import bisect_right
from collections.abc import Sequence

from engine import Difference, InputError
from tui.app.state.outline import Intron
from tui.app.state.tabs.listing import ListTab


class DifferencesTab(ListTab):
    """The chosen row follows the cursor, so the list opens where the user is."""

    TITLE = "Differences"

    _rows: Sequence[Difference | Intron] = ()
    _listed: object = None
    _followed: object = None
    # The list is shown in this order of the rows.
    _order: Sequence[int] = ()
    changes: Sequence[Difference] = ()
    is_by_size = has_poor_ends = is_script = False

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def row(self, place: int) -> Difference | Intron:
        """The difference or the intron at a place in the list."""
        return self._rows[self._order[place]]

    def next_column(self, place: int) -> int | None:
        """The column of the row that follows this one along the alignment, if any does."""
        following = self._order[place] + 1
        return _column(self._rows[following]) if following < len(self._rows) else None

    def command(self) -> str:
        return self.study.inputs.command("align", format="differences")

    def catch_up(self) -> None:
        from engine.writing.edit_script import SHORT_COLUMNS

        if not (view := self.study.view):
            self.note = self.waiting
            return
        alignment, changes, introns = view.alignment, self.study.changes(), view.outline.introns
        if changes is None or isinstance(changes, InputError):
            self._rows, self._listed = (), None
            self.note = changes or "Listing the differences…"
            return
        has_poor_ends = len(view.outline.good_columns) < alignment.column_count
        # A few letters are followed edit by edit, as an exercise on edit distance asks.
        is_short = alignment.column_count <= SHORT_COLUMNS and not view.is_long
        is_script = is_short and not (alignment.translated or introns or has_poor_ends)
        listed = changes
        if is_script:
            changes = sorted((each for change in changes for each in change.differences), key=_column)
        if self._listed is not listed:
            self._listed, self._rows = listed, sorted([*changes, *introns], key=_column)
            self._order = self._ordered()
            if self.is_by_size and self._rows:
                self.place = 0
                self.moved()
        good = " in the read's good part" if has_poor_ends else ""
        if not self._rows:
            self.note = f"No differences{good or ' in the part that is aligned'}."
            if self.study.solved and self.study.solved.mixtures:
                self.note = "The trace is mixed: see below. Its main base calls show no difference."
            return
        if self._followed != (alignment, view.cursor):
            self._followed = alignment, view.cursor
            before = bisect_right(self._rows, view.column, key=_column) - 1
            is_on_a_row = view.change_at_cursor(changes) or any(view.column in each.columns for each in introns)
            number = min(before if before >= 0 and is_on_a_row else before + 1, len(self._rows) - 1)
            self.place = self._order.index(number)
        self.changes, self.has_poor_ends, self.is_script = changes, has_poor_ends, is_script
        self.show_list()

    def sort(self, by_size: bool) -> None:
        self.is_by_size, self.place = by_size, 0
        self._order = self._ordered()
        if self._rows:
            self.moved()

    def _ordered(self) -> Sequence[int]:
        numbers = range(len(self._rows))
        return sorted(numbers, key=lambda number: -_size(self._rows[number])) if self.is_by_size else numbers

    def moved(self) -> None:
        if view := self.study.view:
            view.go_to_column(_column(self._rows[self._order[self.place]]))
            self._followed = view.alignment, view.cursor


def _column(row: Difference | Intron) -> int:
    return row.columns.start if isinstance(row, Intron) else row.column


def _size(row: Difference | Intron) -> int:
    """An intron is no difference, and so comes last."""
    return 0 if isinstance(row, Intron) else max(len(row.ref), len(row.alt))
