"""The reference from end to end in one line, and where each read lies along it."""

from typing import TYPE_CHECKING

import numpy as np

from engine.analysis.dotplot import ticks
from tui.app.style.features import feature_lines
from tui.app.style.lines import Line, round_number, ruler

if TYPE_CHECKING:
    from engine.analysis.clones import CheckedRead, CheckResult, Sample


class ReadMap:
    """It is `width` characters wide, after a `margin`."""

    def __init__(self, result: "CheckResult", margin: int, width: int, feature_rows: int) -> None:
        self._result, self._margin, reference = result, margin, result.reference
        first, length = (
            (1, reference.whole_length) if reference.crosses_origin else (reference.offset + 1, len(reference))
        )
        # The first position under each character.
        self._positions = positions = first + np.arange(width) * length // width
        features, _ = feature_lines(reference, positions, feature_rows)
        self.features = [[(" " * margin, ""), *line] for line in features if line]
        marks = ticks(int(positions[0]), int(positions[-1]), width // 9)
        self.ruler = ruler(((self._place(mark), f"▏{round_number(mark)}") for mark in marks), width)

    def read_bar(self, read: "CheckedRead") -> Line:
        """Draw where a read lies, with its differences."""
        if not (read.alignments or read.mixed):
            return [(read.summary, "dim")]
        bar = [(" ", "")] * len(self._positions)
        for segment in read.alignments:
            for place in self._places(segment.b_start, segment.b_end):
                bar[place] = "─", "accent" if segment in read.in_order else "gold"
        for segment in read.alignments:
            head, arrow = (segment.b_start, "◀") if segment.strand == "-" else (segment.b_end, "▶")
            bar[self._place(head)] = arrow, "accent" if segment in read.in_order else "gold"
        marks = {place: ("≈", "warning") for each in read.mixed for place in self._places(each.ref_start, each.ref_end)}
        doubts = {self._place(each.position): ("?", "dim") for each in read.differences}
        sure = {self._place(each.position): ("×", "gold") for each in read.differences if each.confident}
        for place, mark in (doubts | marks | sure).items():
            bar[place] = mark
        return bar

    def sample_bar(self, sample: "Sample") -> Line:
        """Draw what a pile-up covers, with its differences."""
        if not sample.covered:
            return [(sample.summary, "dim")]
        bar = [(" ", "")] * len(self._positions)
        spans = [(start, end, "accent") for start, end in sample.covered]
        for start, end, role in spans + [(each.b_start, each.b_end, "gold") for each in sample.structural_variants]:
            for place in self._places(start, end):
                bar[place] = "═", role
        for each in sorted(sample.differences, key=lambda each: each.confident):
            bar[self._place(each.position)] = ("×", "gold") if each.confident else ("?", "dim")
        return bar

    def coverage(self, chosen: int | None) -> Line:
        """Draw what any read covers, with a pointer at the `chosen` position."""
        covered, bar = self._result.covered, [("·", "faint")] * len(self._positions)
        for first, last in covered:
            for place in self._places(first, last):
                bar[place] = "▀", "accent"
        if chosen is not None:
            bar[self._place(chosen)] = "▴", "gold"
        share = 100 * sum(last + 1 - first for first, last in covered) // len(self._result.reference)
        return [(f" {share}% covered".ljust(self._margin), "dim"), *bar]

    def _places(self, start: int, end: int) -> list[int]:
        """The characters over some positions: over the origin, if `start` is the greater."""
        width = len(self._positions)
        last = self._place(end) + (width if start > end else 0)
        return [place % width for place in range(self._place(start), last + 1)]

    def _place(self, position: int) -> int:
        """The character over a position."""
        return max(int(self._positions.searchsorted(position, "right")) - 1, 0)
