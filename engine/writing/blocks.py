"""An alignment as wrapped blocks with positions."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, starmap

import numpy as np

from engine.base.text import shortened
from engine.pairwise.alignment import Alignment, Column, Stretch
from engine.writing.layout import Layout, Role

_USUAL_COLUMNS, _MOST_COLUMNS = 60, 1000
_FEW_LINES, _LINES_AT_ONCE = 20, 1000
_ROLES: dict[int, Role] = {
    Column.SIMILAR: "similar",
    Column.DIFFERENT: "different",
    Column.A_ONLY: "gap",
    Column.B_ONLY: "gap",
    Column.FRAMESHIFT: "different",
}


def block_lines(alignment: Alignment, layout: Layout, notes: Sequence[str] | None = None) -> Iterator[str]:
    """Each block starts with a blank line. `notes` has a word to put under each column."""
    longest_name = min(20, (layout.width or 80) // 4)
    names = [shortened(axis.record.id, longest_name) for axis in (alignment.a, alignment.b)]
    name_width = max(map(layout.cells, names))
    digits = len(str(_highest_position(alignment)))
    letters = set(alignment.a.letters + alignment.b.letters) if not _is_ascii(alignment) else {"-"}
    pitch = max(map(layout.cells, letters))
    if notes:
        pitch = max(pitch, *map(len, notes)) + 1

    margin = " " * (name_width + digits + 2)
    room = (layout.width - len(margin) - digits - 1 if layout.width else _USUAL_COLUMNS) // pitch
    columns = min(room // 10 * 10 if room >= 20 else max(room, 3), _MOST_COLUMNS)
    edges = [*alignment.line_starts(columns), alignment.column_count]
    a_name, b_name = (layout.padded(name, name_width) for name in names)
    for (start, stop), part in zip(pairwise(edges), _parts(alignment, edges, layout), strict=True):
        a, marks, b = part.a, part.marks, part.b
        if pitch > 1 or (layout.painter and part.kinds.count(Column.IDENTICAL) < len(part.kinds)):
            a, marks, b = (_row(row, part, pitch, layout) for row in (a, marks, b))
        yield ""
        yield f"{a_name} {part.a_first:>{digits}} {a} {part.a_last}"
        yield margin + marks
        yield f"{b_name} {part.b_first:>{digits}} {b} {part.b_last}"
        if alignment.weighed:
            tenths = alignment.weighed.digits(start, stop)
            yield margin + layout.paint("".join(digit.rjust(pitch) for digit in tenths), "label")
        if notes:
            yield margin + "".join(note.rjust(pitch) for note in _shown(notes, alignment, start, stop))


def _parts(alignment: Alignment, edges: list[int], layout: Layout) -> Iterator[Stretch]:
    """What `Alignment.shown` gives for each line. A genome has so many that they are cut from longer stretches."""
    if not alignment.has_even_columns or len(edges) <= _FEW_LINES:
        yield from (alignment.shown(start, stop, layout.three_letter_names) for start, stop in pairwise(edges))
        return
    for first in range(0, len(edges) - 1, _LINES_AT_ONCE):
        some = np.array(edges[first : first + _LINES_AT_ONCE + 1])
        a, marks, b, kinds, *_ = alignment.stretch(some.item(0), some.item(-1))
        ends = []
        for axis, indices in zip((alignment.a, alignment.b), alignment.cells, strict=True):
            before, last = indices[some[:-1]], indices[some[1:]]
            ends += [axis.position(np.minimum(before + 1, last)).tolist(), axis.position(last).tolist()]
        for line, *positions in zip(starmap(slice, pairwise((some - some[0]).tolist())), *ends, strict=True):
            yield Stretch(a[line], marks[line], b[line], kinds[line], *positions)


def _shown(notes: Sequence[str], alignment: Alignment, start: int, stop: int) -> list[str]:
    return [notes[column] for column in alignment.shown_columns(start, stop).tolist()]


def _highest_position(alignment: Alignment) -> int:
    return max(max(part.a_end, part.b_end) for part in alignment.split_at_origin(of_a_too=True))


def _is_ascii(alignment: Alignment) -> bool:
    return alignment.a.letters.isascii() and alignment.b.letters.isascii()


def _row(row: str, part: Stretch, pitch: int, layout: Layout) -> str:
    runs = groupby(zip(part.kinds, row, strict=True), key=lambda column: _ROLES.get(column[0]))
    return "".join(
        layout.paint("".join(layout.padded(letter, pitch, left=True) for _, letter in run), role) for role, run in runs
    )
