"""The reference from end to end in one line, and where each read lies along it."""

from collections.abc import Sequence

import numpy as np

from engine import Record
from engine.analysis.clones import CheckedRead, Clone, share_words
from engine.analysis.dotplot import ticks
from tui.app.style.features import feature_lines
from tui.app.style.lines import Line, clipped, round_number, ruler


class ReadMap:
    """It is `width` characters wide, after a `margin`."""

    def __init__(self, reference: Record, margin: int, width: int, feature_rows: int) -> None:
        self._margin = margin
        first, length = (
            (1, reference.whole_length) if reference.crosses_origin else (reference.offset + 1, len(reference))
        )
        # The first position under each character.
        self._positions = positions = first + np.arange(width) * length // width
        features = feature_lines(reference, positions, feature_rows)[0] if feature_rows else []
        self.features = [[(" " * margin, ""), *line] for line in features if line]
        marks = ticks(int(positions[0]), int(positions[-1]), width // 9)
        self.ruler = ruler(((self._place(mark), f"▏{round_number(mark)}") for mark in marks), width)

    def read_bar(self, read: CheckedRead) -> Line:
        """Draw where a read lies, with its differences."""
        if not (read.alignments or read.mixed):
            return [(clipped(read.summary, len(self._positions)), "dim")]
        return self._marked(self._arrows([read]), read)

    def clone_bar(self, clone: Clone) -> Line:
        """Draw where a clone's reads lie, with what they show together."""
        bar = self._arrows(clone.reads)
        for sample in clone.samples:
            spans = [(start, end, "accent") for start, end in sample.covered]
            spans += [(each.b_start, each.b_end, "change") for each in sample.structural_variants]
            for start, end, role in spans:
                for place in self._places(start, end):
                    bar[place] = "═", role
        return self._marked(bar, clone)

    def confirmed(self, clone: Clone, chosen: int | None) -> Line:
        """Draw what a clone's reads confirm, with a pointer at the `chosen` position."""
        bar = [("·", "faint")] * len(self._positions)
        for first, last in clone.confirmed:
            for place in self._places(first, last):
                bar[place] = "▀", "accent"
        if chosen is not None:
            bar[self._place(chosen)] = "▴", "strong"
        share = share_words(clone.reference_share) if clone.confirmed else "nothing"
        return [(f" {share} confirmed".ljust(self._margin), "dim"), *bar]

    def _arrows(self, reads: Sequence[CheckedRead]) -> Line:
        """Draw an arrow for each segment of the reads."""
        bar = [(" ", "")] * len(self._positions)
        segments = [
            (each, "accent" if each in read.in_order else "change") for read in reads for each in read.alignments
        ]
        for segment, role in segments:
            for place in self._places(segment.b_start, segment.b_end):
                bar[place] = "─", role
        for segment, role in segments:
            head, arrow = (segment.b_start, "◀") if segment.strand == "-" else (segment.b_end, "▶")
            bar[self._place(head)] = arrow, role
        return bar

    def _marked(self, bar: Line, one: "CheckedRead | Clone") -> Line:
        """Put the differences and mixtures of a read or a clone on its bar."""
        marks = {place: ("≈", "warning") for each in one.mixed for place in self._places(each.ref_start, each.ref_end)}
        doubts = {self._place(each.position): ("?", "dim") for each in one.differences}
        sure = {self._place(each.position): ("×", "change") for each in one.differences if each.confident}
        for place, mark in (doubts | marks | sure).items():
            bar[place] = mark
        return bar

    def _places(self, start: int, end: int) -> list[int]:
        """The characters over some positions: over the origin, if `start` is the greater."""
        width = len(self._positions)
        last = self._place(end) + (width if start > end else 0)
        return [place % width for place in range(self._place(start), last + 1)]

    def _place(self, position: int) -> int:
        """The character over a position."""
        return max(int(self._positions.searchsorted(position, "right")) - 1, 0)
