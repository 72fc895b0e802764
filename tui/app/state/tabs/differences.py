"""What A has in the place of the reference's letters, at the reference's positions, and a gene's introns."""

from bisect import bisect_right
from collections.abc import Sequence

from engine import Alignment, Difference, InputError, writing
from engine.base.text import counted
from engine.writing.phrases import difference_count_words
from tui.app.state.outline import Intron
from tui.app.state.tabs.listing import Cell, ListTab
from tui.app.state.wording import effect_words, quality_words
from tui.app.style.lines import clipped

_HEADINGS = (">in B", "kind", "B > A", "quality", "feature", "B becomes")


class DifferencesTab(ListTab):
    """The chosen row follows the cursor, so the list opens where the user is."""

    TITLE = "Differences"

    _rows: Sequence[Difference | Intron] = ()
    _listed: object = None
    _columns: tuple[bool, ...] = ()
    _followed: object = None
    # The first column is headed "in B", which a gene against a protein is not.
    _intron_side = ""
    # The list is shown in this order of the rows.
    _order: Sequence[int] = ()
    is_by_size = False

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def row(self, place: int) -> list[Cell]:
        number, role = self._order[place], "accent"
        change, becomes = self._rows[number], ""
        if self._columns[-1] and (view := self.study.view):
            following = self._rows[number + 1 : number + 2]
            becomes = _part_way(view.alignment, _column(following[0]) if following else view.alignment.column_count)
        if isinstance(change, Intron):
            texts = (
                f"{self._intron_side}{change.first}-{change.last}",
                f"intron of {len(change.columns):,}",
                change.ends,
                "",
                "",
            )
        else:
            where, _, letters = change.words.partition(" ")
            if change.kind != "substitution":
                letters = ">".join(clipped(each, self.width // 8) or "-" for each in (change.ref, change.alt))
            texts = where, _kind(change), letters, self._quality(change), effect_words(change)
            role = "" if change.confident else "dim"
        return [[(text, role)] for text, is_shown in zip((*texts, becomes), self._columns, strict=True) if is_shown]

    def _quality(self, change: Difference) -> str:
        """A second peak lowers a call's quality, and is then the finding."""
        mixtures = self.study.solved.mixtures if self.study.solved else ()
        if any(each.ref_start == each.ref_end == change.position for each in mixtures):
            return f"{quality_words(change).removesuffix(' doubtful')} mixed".strip()
        return quality_words(change)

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
        self._intron_side = "in A " if alignment.traits.skips_in == "a" else ""
        has_poor_ends = len(view.outline.good_columns) < alignment.column_count
        # A few letters are followed edit by edit, as an exercise on edit distance asks.
        is_short = alignment.column_count <= writing.SHORT_COLUMNS and not view.is_long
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
        has_quality, has_features = bool(alignment.a.record.quality), bool(alignment.b.record.features)
        self._columns = True, True, True, has_quality, has_features, is_script and not self.is_by_size
        headings = [heading for heading, is_shown in zip(_HEADINGS, self._columns, strict=True) if is_shown]
        order = ", largest first" if self.is_by_size else ""
        also = f", and {counted(len(introns), 'intron')}" if introns else ""
        self.lay_out(f"{difference_count_words(changes)}{good}{also}{order}", headings)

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


def _part_way(alignment: Alignment, done: int) -> str:
    """A's letters as far as the columns that are done, and B's from there."""
    rows, columns = alignment.cells
    return alignment.a.letters[rows[0] : rows[done]] + alignment.b.letters[columns[done] : columns[-1]] or "nothing"


def _kind(change: Difference) -> str:
    if change.kind == "replacement":
        return f"{len(change.ref):,} replaced by {len(change.alt):,}"
    return change.kind if change.kind == "substitution" else f"{change.kind} of {change.length:,}"
