"""One block of the alignment: what stands above its rows, the rows themselves, and what stands below."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Alignment
from engine.pairwise.alignment import Column
from engine.pairwise.reliability import DOUBTFUL, RELIABLE, Confidence
from engine.variants.residues import codon_residues
from tui.app.state.outline import Emphasis, Outline
from tui.app.state.wording import signed
from tui.app.state.wrapping import Lettering, Parts, Wrapping
from tui.app.style.colours import ROLES
from tui.app.style.features import block_feature_lines
from tui.app.style.lines import BARS, Line, clipped_apart, one_cell_each, padded, ruler

# A quality bar is full from this Phred score on.
_HIGHEST_QUALITY = 60
_LETTERS_A_TICK = 10
# An exercise would otherwise have one tick, or none.
_LETTERS_A_CLOSE_TICK = 5
_CLOSE_TICKS_UP_TO_LENGTH = 30
# The role of the letters, and that of the sign between them, by the kind of column. None is for any other kind.
_EMPHASES: dict[Emphasis, dict[int | None, tuple[str, str]]] = {
    "differences": {Column.IDENTICAL: ("dim", "faint"), None: ("differs", "change")},
    "conservation": {
        Column.IDENTICAL: ("conserved", "dim"),
        Column.SIMILAR: ("strong", "dim"),
        None: ("dim", "faint"),
    },
    "residues": {Column.IDENTICAL: ("", "dim"), None: ("", "change")},
}
# What is left of a role where the column is likelier wrong than right. A difference stays in sight.
_SET_BACK = {"differs": "change", "change": "change", "conserved": "dim"}


class Block(NamedTuple):
    """`marks` has a span for the margin, and then one for each character, whose column is in `each`.

    So has `chances`, which gives those of the columns that are not reliable, in tenths.
    """

    above: list[Line]
    a: Line
    marks: Line
    b: Line
    below: list[Line]
    each: list[int]
    chances: Line

    @property
    def lines(self) -> list[Line]:
        return [*self.above, self.a, self.marks, self.b, *self.below]


def drawn_block(
    wrapping: Wrapping,
    columns: range,
    parts: Parts,
    outline: Outline,
    lettering: Lettering,
    confidence: Confidence | None = None,
) -> Block:
    """Draw these columns with the lines that `parts` asks for, but for the spare one below."""
    alignment = wrapping.alignment
    # The column under each character. A codon has three.
    each = alignment.shown_columns(columns.start, columns.stop)
    above = _feature_lines(wrapping, each, parts.features) if parts.features else []
    if parts.quality:
        above.append(_labelled(wrapping, "quality", _qualities(outline, each)))
    if parts.residues:
        residues = codon_residues(alignment, columns.start, columns.stop, lettering.three_letters)
        label = "reads as" if residues.strip() else ""
        above.append(_labelled(wrapping, label, [(letter, "change") for letter in residues]))
    if parts.ruler:
        above.append(_ruler_line(wrapping, each))
    below = [_scores_line(wrapping, each)] if parts.scores else []
    chances: list[float] = confidence.columns[each].tolist() if confidence else [1] * len(each)
    rows = _rows(wrapping, columns, each, outline, lettering, chances)
    return Block(above, *rows, below, each.tolist(), _chances_line(wrapping, chances))


def indices_in_a(alignment: Alignment, each: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each character of A's row, the index of its letter on A's axis; 0 for a gap."""
    rows = alignment.cells[0]
    indices = rows[each] + 1 + np.arange(len(each)) - each.searchsorted(each)  # a codon has three in one column
    return np.where(indices <= rows[each + 1], indices, 0)


def _labelled(wrapping: Wrapping, label: str, characters: Line) -> Line:
    """A line with a span for each character of the rows, after a label in the margin."""
    lead = " " * (wrapping.pitch - 1)
    return [(f" {padded(label, wrapping.margin - 2)} ", "faint"), *((lead + text, role) for text, role in characters)]


def _ruler_line(wrapping: Wrapping, each: NDArray[np.int64]) -> Line:
    """Round positions of A, each with a tick over its letter. A folded intron has none."""
    alignment, pitch = wrapping.alignment, wrapping.pitch
    step = _LETTERS_A_CLOSE_TICK if len(alignment.a) <= _CLOSE_TICKS_UP_TO_LENGTH else _LETTERS_A_TICK
    indices = indices_in_a(alignment, each)
    positions = alignment.a.position(indices)
    has_tick = (indices > 0) & (positions % step == 0) & (alignment.kinds[each] < len(Column))
    labels = (((place + 1) * pitch - 1, f"╷{positions[place]}") for place in np.flatnonzero(has_tick).tolist())
    return [(" " * wrapping.margin + ruler(labels, len(each) * pitch + wrapping.digits + 1), "faint")]


def _feature_lines(wrapping: Wrapping, each: NDArray[np.int64], rows: int) -> list[Line]:
    lines, left_out = block_feature_lines(wrapping.alignment, each, rows, wrapping.pitch)
    labels = [f"+{left_out} more" if left_out else "", *[""] * (rows - 1)]
    lead = " " * (wrapping.pitch - 1), "faint"
    return [[*_labelled(wrapping, label, []), lead, *line] for label, line in zip(labels, lines, strict=True)]


def _qualities(outline: Outline, each: NDArray[np.int64]) -> Line:
    qualities = outline.qualities(each)
    assert qualities is not None
    line = []
    for column, quality in zip(each.tolist(), qualities.tolist(), strict=True):
        bar = BARS[min(max(quality, 0) * len(BARS) // _HIGHEST_QUALITY, len(BARS) - 1)]
        role = "warning" if quality < outline.min_quality and column in outline.good_columns else "faint"
        line.append((" " if outline.alignment.kinds[column] == Column.B_ONLY else bar, role))
    return line


def _scores_line(wrapping: Wrapping, each: NDArray[np.int64]) -> Line:
    if not wrapping.scores:
        return []
    shown, widths = np.unique(each, return_counts=True)
    sizes = zip(shown.tolist(), (widths * wrapping.pitch).tolist(), strict=True)
    texts = (signed(wrapping.scores[column]).rjust(size) for column, size in sizes)
    return [(" " * wrapping.margin + "".join(texts), "")]


def _chances_line(wrapping: Wrapping, chances: list[float]) -> Line:
    digits = [
        (" " if each >= RELIABLE else str(int(each * 10)), "warning" if each < DOUBTFUL else "dim") for each in chances
    ]
    return _labelled(wrapping, "chance" if min(chances, default=1) < RELIABLE else "", digits)


def _column_roles(kind: int, is_poor: bool, is_doubtful: bool, emphasis: Emphasis) -> tuple[str, str]:
    """The role of a column's letters, which is empty for their own colours, and that of the sign between them."""
    if is_poor:
        return "faint", "faint"
    if kind >= len(Column):
        return "dim", "accent"
    if kind == Column.FRAMESHIFT:
        return "differs", "error"
    roles = _EMPHASES[emphasis]
    letters, sign = roles.get(kind, roles[None])
    return (_SET_BACK.get(letters, "faint"), _SET_BACK.get(sign, "faint")) if is_doubtful else (letters, sign)


def _rows(
    wrapping: Wrapping,
    columns: range,
    each: NDArray[np.int64],
    outline: Outline,
    lettering: Lettering,
    chances: list[float],
) -> tuple[Line, Line, Line]:
    """A's row, the marks, and B's row. Doubtful columns are set back, and a read's poor ends also in small letters."""
    alignment, lead = wrapping.alignment, " " * (wrapping.pitch - 1)
    shown = alignment.shown(columns.start, columns.stop, lettering.three_letters)
    is_poor = [column not in outline.good_columns for column in each.tolist()]
    roles = [
        _column_roles(kind, poor, chance < DOUBTFUL, lettering.emphasis)
        for kind, poor, chance in zip(shown.kinds, is_poor, chances, strict=True)
    ]
    a_name, b_name = clipped_apart(wrapping.names, wrapping.name_width)
    a_type = "dna" if alignment.translated else alignment.type
    b_type = "text" if alignment.translated and lettering.three_letters else alignment.type

    def row(name: str, letters: str, first: int, last: int, own_roles: dict[str, str]) -> Line:
        line = [(f" {padded(name, wrapping.name_width)} {first:>{wrapping.digits}} ", "dim")]
        for letter, kind, (role, _) in zip(letters, shown.kinds, roles, strict=True):
            if lettering.hides_identical and kind == Column.IDENTICAL:
                letter, role = ".", "faint"
            line += [(lead, ""), (letter, role or own_roles.get(letter, ""))]
        return [*line, (f" {last}", "dim")]

    a_letters = zip(one_cell_each(shown.a), is_poor, strict=True)
    a = "".join(letter.lower() if poor else letter for letter, poor in a_letters)
    marks = [(lead + mark, role) for mark, (_, role) in zip(shown.marks, roles, strict=True)]
    return (
        row(a_name, a, shown.a_first, shown.a_last, ROLES[a_type]),
        [(" " * wrapping.margin, "faint"), *marks],
        row(b_name, one_cell_each(shown.b), shown.b_first, shown.b_last, ROLES[b_type]),
    )
