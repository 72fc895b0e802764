"""The alignment in wrapped blocks, with the reference's features and the read's quality above each."""

from weakref import WeakKeyDictionary

import numpy as np

from engine import Alignment
from engine.pairwise.alignment import Column
from engine.scoring.numbers import format_number
from engine.variants.residues import changed_residues, codon_residues
from tui.app.drawing.summary import count_lines, headline, intron_line
from tui.app.drawing.trace import mixture_line, trace_lines
from tui.app.drawing.traced import Traced
from tui.app.drawing.track import track_line
from tui.app.state.blocks import Blocks, Parts, Wrapping
from tui.app.state.outline import Outline
from tui.app.state.view import View
from tui.app.state.wording import measure, signed
from tui.app.style.colours import ROLES
from tui.app.style.features import feature_lines, overlapping
from tui.app.style.lines import BARS, Line, faded, joined, one_cell_each, padded, paragraph, rule
from tui.app.style.look import Look

_MARK_ROLES: dict[int, str] = {Column.IDENTICAL: "dim", Column.FRAMESHIFT: "error"}
_MOST_KEPT = 100
_HIGHEST_QUALITY = 60
_drawn: WeakKeyDictionary[Wrapping, dict[object, list[Line]]] = WeakKeyDictionary()


def alignment_lines(blocks: Blocks, has_keys: bool, look: Look) -> list[Line]:
    study, wrapping, parts, width = blocks.study, blocks.wrapping, blocks.parts, blocks.width
    if not (solved := study.solved) or not wrapping:
        return [rule([("Alignment", "dim")], [], width, has_keys)]
    view, settings = solved.view, solved.result.settings
    if view.hides_path:
        is_scored = view.stepper and view.stepper.traced
        title = [
            (f"{measure(settings)} {format_number(view.alignment.score)}", "strong")
            if is_scored
            else ("Alignment", "dim")
        ]
        return [rule(title, [], width, has_keys), *paragraph("It appears when the traceback is done.", width, "dim")]
    title = joined(headline(solved, study.stale, blocks.changes, width), width - 4, (" · ", "faint"))
    lines = [rule(title, [], width, has_keys)]
    if not view.alignment.length:
        why = "no pair of regions scores above 0" if settings.mode == "local" else "it has no columns"
        return lines + paragraph(f"The alignment is empty: {why}.", width, "dim")
    body = count_lines(view.outline, width, parts.counts)
    if parts.mixtures:
        body.append(mixture_line(view, solved.mixtures, width))
    if parts.introns:
        body.append(intron_line(view.outline, width))
    if parts.track:
        body.append([(" ", ""), *track_line(view.outline, blocks.track_width, view.column)])
    kept, current = _drawn.setdefault(wrapping, {}), wrapping.block_of(view.column)
    if len(kept) > _MOST_KEPT:
        kept.clear()
    for block in blocks.in_view:
        asked = block, parts, blocks.differences_only, blocks.three_letters
        if asked not in kept:
            above = _lines_above(wrapping, block, parts, view.outline, blocks.three_letters)
            kept[asked] = above + _rows(wrapping, block, view.outline, blocks.differences_only, blocks.three_letters)
        own = _with_cursor(kept[asked], wrapping, block, view) if block == current else kept[asked]
        body += own[: parts.block_lines]
    if parts.lane_height and (trace := view.alignment.a.record.trace):
        indices, margin = _read_indices(wrapping, current), wrapping.margin + wrapping.pitch - 1
        is_reverse = view.alignment.a.reverse
        traced = Traced(trace, indices, is_reverse, solved.mixtures, margin, wrapping.pitch, parts.trace_height)
        body += trace_lines(traced, look)
    return lines + (faded(body) if study.is_faded else body)


def _read_indices(wrapping: Wrapping, block: int) -> tuple[int | None, ...]:
    """For each character of A's row, its base's index in the read; None for a gap."""
    alignment, columns = wrapping.alignment, wrapping.columns(block)
    each, rows = alignment.shown_columns(columns.start, columns.stop), alignment.cells[0]
    indices = rows[each] + 1 + np.arange(len(each)) - each.searchsorted(each)  # a codon has three in one column
    positions = np.where(indices <= rows[each + 1], alignment.a.position(indices), 0)
    return tuple(position - 1 if position else None for position in positions.tolist())


def _with_cursor(lines: list[Line], wrapping: Wrapping, block: int, view: View) -> list[Line]:
    """The cursor sits between the rows: repainting their many colours would cost too many bytes."""
    *above, marks, b, below = lines
    first, last = (view.alignment.width(wrapping.columns(block).start, view.column + more) for more in (0, 1))
    if view.is_on_path:
        own = [(text, "cursor") for text, _ in marks[1 + first : 1 + last]]
        marks = [*marks[: 1 + first], *own, *marks[1 + last :]]
    indent = " " * (wrapping.margin + (first + last + 1) // 2 * wrapping.pitch - 1)
    return [*above, marks, b, below or [(indent + "▴", "strong" if view.is_on_path else "faint")]]


def _lines_above(wrapping: Wrapping, block: int, parts: Parts, outline: Outline, three_letters: bool) -> list[Line]:
    alignment, columns = wrapping.alignment, wrapping.columns(block)
    # The column under each character. A codon has three.
    each = alignment.shown_columns(columns.start, columns.stop)
    labelled: list[tuple[str, Line]] = []
    lines: list[Line] = []
    lead, room = " " * (wrapping.pitch - 1), wrapping.margin - 1
    if parts.features:
        features, left_out = _features(alignment, each, parts.features, wrapping.pitch)
        for y, line in enumerate(features):
            label = f"+{left_out} more" if left_out and not y else ""
            lines.append([(f" {padded(label, room - 1)} {lead}", "faint"), *line])
    if parts.quality:
        labelled.append(("quality", _qualities(outline, each)))
    if parts.residues:
        residues = codon_residues(alignment, columns.start, columns.stop, three_letters)
        labelled.append(("reads as" if "".join(residues).strip() else "", [(letter, "change") for letter in residues]))
    return lines + [
        [(f" {padded(label, room - 1)} ", "faint"), *((lead + text, role) for text, role in line)]
        for label, line in labelled
    ]


def _features(alignment: Alignment, each: np.ndarray, rows: int, pitch: int) -> tuple[list[Line], int]:
    record = alignment.b.record
    # A gap in B has the position before it.
    positions = np.array([alignment.b.position(max(index, 1)) for index in alignment.cells[1][each + 1].tolist()])
    changed = {feature: changed_residues(alignment, feature) for feature in overlapping(record.features, positions)}
    return feature_lines(record, positions, rows, changed, pitch)


def _qualities(outline: Outline, each: np.ndarray) -> Line:
    qualities = outline.qualities(each)
    assert qualities is not None
    line = []
    for column, quality in zip(each.tolist(), qualities.tolist(), strict=True):
        bar = BARS[min(max(quality, 0) * len(BARS) // _HIGHEST_QUALITY, len(BARS) - 1)]
        role = "warning" if quality < outline.min_quality and column in outline.good_columns else "faint"
        line.append((" " if outline.alignment.kinds[column] == Column.B_ONLY else bar, role))
    return line


def _rows(wrapping: Wrapping, block: int, outline: Outline, differences_only: bool, three_letters: bool) -> list[Line]:
    """A's row, the marks, B's row, and the columns' scores if they are shown."""
    alignment, columns, lead = wrapping.alignment, wrapping.columns(block), " " * (wrapping.pitch - 1)
    segment = alignment.shown(columns.start, columns.stop, three_letters)
    a_type = "dna" if alignment.translated else alignment.type
    b_type = "text" if alignment.translated and three_letters else alignment.type
    good = range(*(alignment.width(columns.start, max(end, columns.start)) for end in _ends(outline, columns)))

    def row(side: str, letters: str, first: int, last: int, roles: dict[str, str]) -> Line:
        name = side.upper() if wrapping.name_width == 1 else wrapping.names[side == "b"]
        line = [(f" {padded(name, wrapping.name_width)} {first:>{wrapping.digits}} ", "dim")]
        for place, (letter, kind) in enumerate(zip(one_cell_each(letters), segment.kinds, strict=True)):
            role = "differs" if kind == Column.FRAMESHIFT else roles.get(letter, "")
            if kind >= len(Column):
                role = "dim"
            elif differences_only:
                letter, role = (".", "faint") if kind == Column.IDENTICAL else (letter, "differs")
            if side == "a" and place not in good:
                letter, role = letter.lower(), "faint"
            line += [(lead, ""), (letter, role)]
        return [*line, (f" {last}", "dim")]

    marks = [(" " * wrapping.margin, "dim")]
    for place, (mark, kind) in enumerate(zip(segment.marks, segment.kinds, strict=True)):
        role = "accent" if kind >= len(Column) else _MARK_ROLES.get(kind, "change")
        marks.append((lead + mark, role if place in good else "faint"))
    below: Line = []
    if wrapping.scores:
        shown, widths = np.unique(alignment.shown_columns(columns.start, columns.stop), return_counts=True)
        sizes = zip(shown.tolist(), (widths * wrapping.pitch).tolist(), strict=True)
        texts = (signed(wrapping.scores[column]).rjust(size) for column, size in sizes)
        below = [(" " * wrapping.margin + "".join(texts), "accent")]
    return [
        row("a", segment.a, segment.a_first, segment.a_last, ROLES[a_type]),
        marks,
        row("b", segment.b, segment.b_first, segment.b_last, ROLES[b_type]),
        below,
    ]


def _ends(outline: Outline, columns: range) -> tuple[int, int]:
    """Where the read's good part starts and stops, as far as these columns go."""
    return min(outline.good_columns.start, columns.stop), min(outline.good_columns.stop, columns.stop)
