"""The words and numbers round a drawn dot plot."""

import itertools

from engine.analysis.dotplot.plot import DotPlot
from engine.base.text import counted, printable
from engine.sequences.axis import Axis
from engine.sequences.record import Record

_LONGEST_NAME = 40


def ticks(first: int, last: int, most: int) -> range:
    """At most `most` round positions from `first` to `last`."""
    steps = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    choices = (range(first + -first % step, last + 1, step) for step in steps)
    return next(positions for positions in choices if len(positions) <= max(most, 1))


def axis_ticks(axis: Axis, letters: range, most: int) -> dict[int, int]:
    """About `most` round positions, by their index from 0 in `letters`. Over the origin they start again.

    Their spacing follows the number of letters and not their place, so it holds still while a view scrolls.
    """
    if not letters:
        return {}
    low, high = axis.span(letters.start, letters.stop)
    lowest = axis.record.span[0]
    step = ticks(lowest, lowest + len(letters) - 1, most).step
    runs = [(low, high)] if low <= high else [(low, axis.record.whole_length), (1, high)]
    return {axis.index(at) - 1: at for start, end in runs for at in range(start + -start % step, end + 1, step)}


def sequence_label(record: Record) -> str:
    name = printable(record.id)
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 3] + "..."
    if record.offset or record.tail:
        return "{}, {:,}-{:,}".format(name, *record.span)
    return f"{name}, {counted(len(record), 'letter')}"


def settings_label(plot: DotPlot, dense: bool) -> str:
    scale = f" by {printable(plot.matrix)}" if plot.matrix else ""
    label = f"{plot.type}, window {plot.window}, threshold {plot.threshold}{scale}"
    return f"{label}, short repeats left out" if dense else label


def strand_labels(plot: DotPlot) -> tuple[str, str]:
    """The legend's entries for forward and for reverse hits."""
    reverse = "reverse complement" if plot.type == "dna" and not plot.reversed else "reversed"
    return f"forward ({plot.forward_count:,})", f"{reverse} ({plot.reverse_count:,})"
