"""What A has in the place of the reference's letters, at the reference's positions, and B's introns."""

from bisect import bisect_right
from collections.abc import Sequence

from engine import Difference, InputError
from engine.internal import counted
from engine.writing import difference_count_words
from tui.app.state.outline import Intron
from tui.app.state.tabs.listing import Cell, ListTab
from tui.app.state.wording import effect_words, quality_words
from tui.app.style.lines import clipped

_HEADINGS = (">in B", "kind", "B > A", "quality", "feature")


class DifferencesTab(ListTab):
    """The chosen row follows the cursor, so the list opens where the user is."""

    TITLE = "Differences"

    _rows: Sequence[Difference | Intron] = ()
    _listed: object = None
    _columns: tuple[bool, ...] = ()
    _followed: object = None

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def row(self, place: int) -> list[Cell]:
        change, role = self._rows[place], "accent"
        if isinstance(change, Intron):
            texts = f"{change.first}-{change.last}", f"intron of {len(change.columns):,}", change.ends, "", ""
        else:
            where, _, letters = change.words.partition(" ")
            if change.kind != "substitution":
                letters = ">".join(clipped(each, self.width // 8) or "-" for each in (change.ref, change.alt))
            texts = where, _kind(change), letters, quality_words(change), effect_words(change)
            role = "" if change.confident else "dim"
        return [[(text, role)] for text, is_shown in zip(texts, self._columns, strict=True) if is_shown]

    def command(self) -> str:
        return self.study.inputs.command("align", format="differences")

    def catch_up(self) -> None:
        if not (view := self.study.view):
            self.note = self.waiting
            return
        alignment, changes, introns = view.alignment, self.study.changes(), view.outline.introns
        if changes is None or isinstance(changes, InputError):
            self._rows, self._listed = (), None
            self.note = changes or "Listing the differences…"
            return
        if self._listed is not changes:
            self._listed, self._rows = changes, sorted([*changes, *introns], key=_column)
        has_poor_ends = len(view.outline.good_columns) < alignment.column_count
        good = " in the read's good part" if has_poor_ends else ""
        if not self._rows:
            self.note = f"No differences{good or ' in the part that is aligned'}."
            return
        if self._followed != (alignment, view.cursor):
            self._followed = alignment, view.cursor
            before = bisect_right(self._rows, view.column, key=_column) - 1
            is_on_a_row = view.change_at_cursor(changes) or any(view.column in each.columns for each in introns)
            self.place = before if before >= 0 and is_on_a_row else before + 1
        self._columns = True, True, True, bool(alignment.a.record.quality), bool(alignment.b.record.features)
        headings = [heading for heading, is_shown in zip(_HEADINGS, self._columns, strict=True) if is_shown]
        also = f", and {counted(len(introns), 'intron')}" if introns else ""
        self.lay_out(f"{difference_count_words(changes)}{good}{also}", headings)

    def moved(self) -> None:
        if view := self.study.view:
            view.go_to_column(_column(self._rows[self.place]))
            self._followed = view.alignment, view.cursor


def _column(row: Difference | Intron) -> int:
    return row.columns.start if isinstance(row, Intron) else row.column


def _kind(change: Difference) -> str:
    if change.kind == "replacement":
        return f"{len(change.ref):,} replaced by {len(change.alt):,}"
    return change.kind if change.kind == "substitution" else f"{change.kind} of {change.length:,}"
