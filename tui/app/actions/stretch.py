"""Writing a stretch of the alignment as text, as FASTA or as a figure."""

from itertools import pairwise

import numpy as np

from engine import Alignment
from engine.pairwise.alignment import Column
from engine.writing.layout import Layout
from engine.writing.phrases import fraction
from engine.writing.rows import one_word
from tui.app.state.form import parameters
from tui.app.state.outline import Outline
from tui.app.state.places import stretch_positions
from tui.app.state.solved import Solved
from tui.app.state.wording import band_doubt, measure_words
from tui.app.state.wrapping import Lettering, Wrapping, row_names
from tui.app.style.lines import clipped_apart, padded

# As the printed alignment has them.
_CHARACTERS_A_LINE = 60
_LONGEST_ROW_NAME = 20
_LONGEST_TITLE_NAME = 30


class Stretch:
    """The selected columns, or else all, as they are on show now. It may be written off the screen's thread."""

    def __init__(self, solved: Solved, lettering: Lettering) -> None:
        view = solved.view
        self.alignment: Alignment = view.alignment
        self.columns = view.selection or range(view.alignment.column_count)
        self._outline: Outline = view.outline
        self._lettering, self._label = lettering, view.label
        self._result, self._significance = solved.result, solved.significance(view.alignment)
        self._names = row_names(view.alignment, solved.inputs.a.read_name)

    def text(self, layout: Layout) -> str:
        """The rows with their positions."""
        alignment, columns, lines = self.alignment, self.columns, []
        wrapping = self._wrapping()
        a, b = (padded(name, wrapping.name_width) for name in clipped_apart(self._names, wrapping.name_width))
        for start, stop in pairwise([*alignment.line_starts(_CHARACTERS_A_LINE, columns), columns.stop]):
            rows = alignment.shown(start, stop, self._lettering.three_letters)
            lines += [
                "",
                f"{a} {rows.a_first:>{wrapping.digits}} {rows.a} {rows.a_last}",
                " " * (wrapping.margin - 1) + rows.marks,
                f"{b} {rows.b_first:>{wrapping.digits}} {rows.b} {rows.b_last}",
            ]
        return layout.text(lines[1:])

    def fasta(self, sides: str) -> str:
        """The letters of one side, or the gapped rows of both."""
        alignment, columns, lines = self.alignment, self.columns, []
        rows = alignment.stretch(columns.start, columns.stop)
        each = zip(
            "ab", (alignment.a, alignment.b), alignment.cells, stretch_positions(alignment, columns), strict=True
        )
        for side, axis, cells, positions in each:
            if side in sides:
                letters = axis.letters[cells[columns.start] : cells[columns.stop]]
                row = getattr(rows, side) if len(sides) > 1 else letters
                lines.append(f">{one_word(axis.record)} {positions}{' reverse-complement' if axis.reverse else ''}")
                lines += (row[start : start + _CHARACTERS_A_LINE] for start in range(0, len(row), _CHARACTERS_A_LINE))
        return "\n".join(lines) + "\n"

    def figure(self) -> str:
        from tui.app.style.slide import slide

        names = clipped_apart(self._names, _LONGEST_TITLE_NAME)
        a, b = map(" ".join, zip(names, stretch_positions(self.alignment, self.columns), strict=True))
        captions = f"{a} against {b}", " · ".join(filter(None, self._facts()))
        return slide(self._wrapping(), self.columns, self._outline, self._lettering, captions)

    def _wrapping(self) -> Wrapping:
        return Wrapping.unbroken(self.alignment, self._names, _LONGEST_ROW_NAME)

    def _facts(self) -> list[str]:
        """The settings and the outcome. Those who see a slide cannot ask the app for its doubts, so they go with it."""
        alignment, result, found = self.alignment, self._result, self._significance
        kinds = alignment.kinds[self.columns.start : self.columns.stop]
        identity = fraction(int(np.sum(kinds == Column.IDENTICAL)), int(np.sum(kinds < len(Column))))
        is_whole = len(self.columns) == alignment.column_count
        return [
            f"identity {identity}" + ("" if is_whole else " here"),
            measure_words(alignment) + ("" if is_whole else " in all"),
            f"E {found.evalue_text}" if found else "",
            found.verdict if found else "",
            self._label,
            "" if result.proven_optimal else band_doubt(result.settings),
            "A reverse-complemented" if alignment.a.reverse else "",
            parameters(result.settings).replace("  ", ", "),
        ]
