"""The alignment on show as the edits that turn A into B."""

from collections.abc import Sequence

from engine import Alignment, InputError
from engine.writing import SHORT_COLUMNS, Edit, edits
from tui.app.state.tabs.listing import ListTab
from tui.app.style.lines import clipped


class EditsTab(ListTab):
    TITLE = "Edits"

    _script: Sequence[Edit] = ()
    _alignment: Alignment | None = None

    @property
    def row_count(self) -> int:
        return len(self._script)

    def row(self, place: int) -> list[str]:
        edit, alignment = self._script[place], self._alignment
        assert alignment
        where = f"{'after' if edit.kind == 'insert' else 'at'} {edit.position}"
        letters = " → ".join(clipped(each, 24) for each in (edit.old, edit.new) if each)
        if alignment.length <= SHORT_COLUMNS:
            last = _string_after(alignment, edit.column + 1)
        else:
            last = str(alignment.b.position(int(alignment.cells[1][edit.column + 1])))
        return [str(place + 1), edit.kind, where, letters, last]

    def command(self) -> str:
        return self.study.inputs.command("align", format="edits")

    def catch_up(self) -> None:
        if not (view := self.study.view):
            self.note = self.waiting
            return
        alignment = view.alignment
        is_short = alignment.length <= SHORT_COLUMNS
        script = self.study.tasks.fetch(
            "edits", "Listing the edits", (view.result, alignment), lambda _: edits(alignment, whole_gaps=not is_short)
        )
        self._script, self._alignment = script if isinstance(script, list) else (), alignment
        if script is None or isinstance(script, InputError):
            self.note = script or "Listing the edits…"
        elif not script:
            self.note = "No edits: the aligned parts of A and B are the same."
        else:
            a, b = "A's reverse complement" if alignment.a.reverse else "A", "B"
            if is_short:
                a, b = (clipped(_string_after(alignment, done), self.width // 3) for done in (0, alignment.length))
            headings = (">#", "edit", "in A", "letters", "gives" if is_short else "in B")
            title = f"{len(script):,} to turn {a} into {b}"
            if view.is_long:  # the alignment's headline then counts joined differences, which are fewer
                title += ", one for each letter" if is_short else ", one for each substitution or indel"
            self.lay_out(title, headings)

    def moved(self) -> None:
        if self.study.view and self._script:
            self.study.view.go_to_column(self._script[self.place].column)


def _string_after(alignment: Alignment, done: int) -> str:
    """B's letters as far as the columns that are done, and A's from there."""
    rows, columns = alignment.cells
    return alignment.b.letters[columns[0] : columns[done]] + alignment.a.letters[rows[done] : rows[-1]] or "nothing"
