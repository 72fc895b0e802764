"""A Sanger trace round the cursor. Each channel has a lane of its own, so it needs no colour to be read."""

from collections.abc import Sequence

import numpy as np

from engine.internal import Column, Mixture, Trace, reverse_complement
from engine.writing import mixture_words
from tui.app.state.view import View
from tui.app.style.colours import ROLES
from tui.app.style.lines import BARS, Line, clipped

_CHARACTERS_A_BASE = 5
_MARGIN = 4
_MIXED = "≈"


def mixture_line(view: View, mixtures: Sequence[Mixture], width: int) -> Line:
    """The mixture nearest to the cursor, in words."""
    axis = view.alignment.a
    here = axis.position(min(max(view.cursor[0], 1), len(axis)))
    nearest = min(mixtures, key=lambda each: max(each.read_start - here, here - each.read_end))
    number = f" {mixtures.index(nearest) + 1}/{len(mixtures)}" if len(mixtures) > 1 else ""
    words = mixture_words(nearest, axis.strand).partition(";")[0]  # the rest is about the check's list
    return [(clipped(f" {_MIXED}{number} {words}", width - 1), "warning")]


def trace_lines(view: View, trace: Trace, mixtures: Sequence[Mixture], width: int, lane_height: int) -> list[Line]:
    """Turned like the alignment: a reverse read is mirrored, and its channels are complemented."""
    axis, count = view.alignment.a, (width - _MARGIN - 1) // _CHARACTERS_A_BASE
    here = min(max(view.cursor[0], 1), len(axis))
    # It moves by a third of its width at a time, so that most keys repaint one line.
    stride = max(count // 3, 1)
    first = max(1, min(here // stride * stride + stride // 2 - count // 2, len(axis) - count + 1))
    indices = range(first, min(first + count, len(axis) + 1))
    # Each character's place among the read's bases, and then among the trace's samples.
    along = first + (np.arange(len(indices) * _CHARACTERS_A_BASE) - _CHARACTERS_A_BASE // 2) / _CHARACTERS_A_BASE
    bases = np.interp(along, [first - 1, indices.stop], [axis.position(first - 1), axis.position(indices.stop)])
    samples = np.interp(bases - 1, np.arange(len(trace.peaks)), trace.peaks)
    signals = {}
    for letter in "ACGT":
        channel = trace.channels[reverse_complement(letter) if axis.reverse else letter]
        signals[letter] = np.maximum(np.interp(samples, np.arange(len(channel)), channel), 0)
    highest = max(float(np.max(list(signals.values()))), 1)
    lines = [_calls(view, mixtures, indices, here)]
    for letter, signal in signals.items():
        levels = np.rint(signal / highest * lane_height * len(BARS)).astype(int).tolist()
        for row in range(lane_height - 1, -1, -1):
            bars = "".join((" " + BARS)[max(0, min(level - row * len(BARS), len(BARS)))] for level in levels)
            role = ROLES["dna"][letter]
            lines.append([(f" {' ' if row else letter} ", f"{role} bold"), ("│", "faint"), (bars, role)])
    return lines


def _calls(view: View, mixtures: Sequence[Mixture], indices: range, here: int) -> Line:
    """The read's bases over their peaks. Where the reference has another, it stands before: `C>T`."""
    alignment, line = view.alignment, [("    ", "")]
    rows, columns = alignment.cells
    for index in indices:
        letter, column = alignment.a.letters[index - 1], int(rows.searchsorted(index)) - 1
        is_aligned = 0 <= column < alignment.column_count
        kind = alignment.kinds[column] if is_aligned else Column.IDENTICAL
        if kind == Column.IDENTICAL or alignment.translated:
            text, role = f"  {letter}  ", "strong" if is_aligned else "faint"
        else:
            old = "-" if kind == Column.A_ONLY else alignment.b.letters[columns[column]]
            text, role = f"{old}>{letter}  ", "gold"
        if index == here:
            text, role = (f" [{letter}] " if text[0] == " " else text), "cursor"
        position = alignment.a.position(index)
        if any(each.read_start <= position <= each.read_end for each in mixtures):
            line += [(text[:-1], role), (_MIXED, "warning")]
        else:
            line.append((text, role))
    return line
