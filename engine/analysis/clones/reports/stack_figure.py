"""Stacked reads as SVG, with Sanger traces under their letters."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.stacking import GAP, UNCOVERED, Stack, StackedRead, stack_reads
from engine.sequences.annotation import Trace
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from engine.writing.figures import markup_text
from engine.writing.layout import PLAIN

_FLANK, _LEAST_LEAD = 16, 3
WIDTH, LEFT = 1000, 204
_PITCH, _LINE, _TRACE_HEIGHT = 24, 20, 64
_POINTS_A_BASE = 8
_NAME_CELLS = 25


def stack_svg(stack: Stack, reference_name: str, records: Sequence[Record], traced: Collection[int]) -> str:
    """`records` and `traced` go by the rows' `number`."""
    parts, y = list(_ruler(stack)), _LINE
    if stack.reference.strip():
        parts += [row_name(reference_name, y + 15), _letters(stack.reference, y, "bases reference")]
        y += _LINE + 4
    for row in stack.reads:
        record = records[row.number]
        trace = record.trace if row.number in traced else None
        parts += _changed_columns(row.letters, stack.reference, y)
        parts += [row_name(row.name, y + 15, row.strand), _letters(row.letters, y, "bases")]
        if trace:
            indices, calls = _with_unaligned(row, record)
            parts += [_letters(calls, y, "bases unaligned"), *_curves(trace, indices, row.strand, y + _LINE)]
        y += _LINE + (_TRACE_HEIGHT + 8 if trace else 0)
    frame = (
        f'<rect class="centre" x="{LEFT + stack.centre * _PITCH}" y="{_LINE}" width="{_PITCH}" height="{y - _LINE}"/>'
    )
    return f'<svg viewBox="0 0 {WIDTH} {y + 2}" role="img" aria-label="Stacked reads">{frame}{"".join(parts)}</svg>\n'


def stack_in_view(result: CheckResult, position: int, length: int = 1) -> Stack:
    """As many columns as a figure holds. The longer a change is, the further left it starts."""
    wide = stack_reads(result, position, 2 * _FLANK)
    start = max(wide.centre - max(_FLANK - length // 2, _LEAST_LEAD), 0)
    view = slice(start, start + 2 * _FLANK + 1)
    rows = (row._replace(letters=row.letters[view], indices=row.indices[view]) for row in wide.reads)
    shown = tuple(row for row in rows if row.letters.strip())
    return Stack(wide.positions[view], wide.reference[view], shown, wide.centre - start)


def unplaced_stack(record: Record, name: str, position: int) -> Stack:
    """A read by itself, as it was sequenced, round one of its own positions."""
    indices = range(max(position - 1 - _FLANK, 0), min(position + _FLANK, len(record)))
    row = StackedRead(0, name, "+", record.letters[indices.start : indices.stop], tuple(indices))
    return Stack(tuple(k + 1 for k in indices), UNCOVERED * len(indices), (row,), position - 1 - indices.start)


def row_name(name: str, y: int, strand: str = "") -> str:
    """A long name loses its middle, since the files of one plate differ at their ends."""
    shown = name
    for kept in range(_NAME_CELLS // 2, 0, -1):
        if PLAIN.cells(shown) > _NAME_CELLS:
            shown = f"{name[:kept]}\N{HORIZONTAL ELLIPSIS}{name[-kept:]}"
    arrow = {"+": " &#8594;", "-": " &#8592;"}.get(strand, "")
    return f'<text class="name" x="{LEFT - 6}" y="{y}">{markup_text(shown)}{arrow}</text>'


def _middle(column: int) -> int:
    return LEFT + column * _PITCH + _PITCH // 2


def _ruler(stack: Stack) -> Iterator[str]:
    for column, position in enumerate(stack.positions):
        is_round = position and position % 10 == 0 and abs(column - stack.centre) > 2
        if column == stack.centre or (is_round and column < len(stack.positions) - 1):
            yield f'<text class="tick" x="{_middle(column)}" y="14">{position}</text>'


def _letters(letters: str, y: int, classes: str) -> str:
    columns = [column for column, letter in enumerate(letters) if letter != UNCOVERED]
    places = " ".join(str(_middle(column)) for column in columns)
    text = markup_text(letters.replace(UNCOVERED, ""))
    return f'<text class="{classes}" x="{places}" y="{y + 15}">{text}</text>' if columns else ""


def _changed_columns(letters: str, reference: str, y: int) -> Iterator[str]:
    for column, pair in enumerate(zip(letters.replace("U", "T"), reference.replace("U", "T"), strict=True)):
        if pair[0] != pair[1] and UNCOVERED not in pair:
            kind = "gap" if GAP in pair else "changed"
            yield f'<rect class="{kind}" x="{LEFT + column * _PITCH}" y="{y}" width="{_PITCH}" height="{_LINE - 1}"/>'


def _with_unaligned(row: StackedRead, record: Record) -> tuple[list[int | None], str]:
    """The row's indices, continued beyond its ends, and the calls there. A mixture is often just what was cut off."""
    indices, calls = list(row.indices), [UNCOVERED] * len(row.indices)
    known = [(column, index) for column, index in enumerate(indices) if index is not None]
    step = -1 if row.strand == "-" else 1
    for column, letter in enumerate(row.letters):
        if known and letter == UNCOVERED and not known[0][0] < column < known[-1][0]:
            nearest, index = known[0 if column < known[0][0] else -1]
            index += step * (column - nearest)
            if 0 <= index < len(record):
                call = record.letters[index]
                indices[column], calls[column] = index, (call if step > 0 else reverse_complement(call)).lower()
    return indices, "".join(calls)


def _curves(trace: Trace, indices: Sequence[int | None], strand: str, top: int) -> Iterator[str]:
    """Each base's signal is stretched over its column, with its peak in the middle. A gap breaks the curves."""
    columns = np.array([column for column, index in enumerate(indices) if index is not None])
    if not len(columns):
        return
    offsets = np.linspace(-0.5, 0.5, _POINTS_A_BASE + 1) * (-1 if strand == "-" else 1)
    calls = np.array([index for index in indices if index is not None])[:, None] + offsets
    samples = np.interp(calls, np.arange(len(trace.peaks)), trace.peaks)
    signals = {
        base: np.interp(samples, np.arange(len(signal)), signal).clip(0)
        for base, signal in trace.channels.items()
        if len(signal)
    }
    highest = max([1.0, *(signal.max() for signal in signals.values())])
    for base, signal in signals.items():
        heights = np.rint(top + _TRACE_HEIGHT * (1 - signal / highest)).astype(int)
        path, last = [], None
        for column, ys in zip(columns.tolist(), heights, strict=True):
            if column - 1 != last:
                path.append(f"M{LEFT + column * _PITCH} {ys[0]}l")
            path += [f"{_PITCH // _POINTS_A_BASE} {rise} " for rise in np.diff(ys).tolist()]
            last = column
        channel = reverse_complement(base) if strand == "-" else base
        yield f'<path class="{channel}" d="{"".join(path)}"/>'
