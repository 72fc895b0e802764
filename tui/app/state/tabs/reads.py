"""Many reads against one reference: a verdict for each, and its place under a map of the reference."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

import engine
from engine import InputError, Job
from engine.reading import Reading
from engine.writing import larger_findings, read_summary, sample_facts, sample_summary
from engine.writing.dots import ticks
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words
from tui.app.state.study import Solved, Study
from tui.app.state.tabs.listing import Cell, ListTab
from tui.app.state.wording import change_words
from tui.app.style.features import feature_lines
from tui.app.style.lines import Line, clipped, paragraph, round_number, ruler
from tui.commands.invocation import check_command_line

if TYPE_CHECKING:
    from engine.internal import CheckedRead, CheckResult, Sample

VERDICT_ROLES = {"matches": "accent", "differs": "gold", "no match": "error", "poor": "dim"}
_VERDICT_WIDTH, _PADDING = 8, 2
_MOST_DIFFERENCES_SHOWN = 4


class ReadsTab(ListTab):
    """The reads are checked against the reference that the app was opened with, whatever A and B become."""

    TITLE = "Reads"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, paths: Sequence[str], min_quality: int) -> None:
        super().__init__(study)
        self.result: CheckResult | None = None
        self.opened: int | None = None
        self._paths, self._min_quality, self._reference = paths, min_quality, study.inputs.b
        self._name_width = 0

    @property
    def row_count(self) -> int:
        """The reads, and then the files that are judged together."""
        return len(self.result.reads) + len(self.result.samples) if self.result else 0

    def row(self, place: int) -> list[Cell]:
        assert self.result
        if sample := self._sample_at(place):
            verdict: Line = [(sample.verdict, VERDICT_ROLES[sample.verdict])]
            return [clipped(os.path.basename(sample.file), self._name_width), verdict, self._sample_bar(sample)]
        read = self.result.reads[place]
        return [clipped(read.id, self._name_width), [(read.verdict, VERDICT_ROLES[read.verdict])], self._bar(read)]

    def command(self) -> str:
        return check_command_line(self._paths, self._reference.source("b"), self._min_quality)

    def catch_up(self) -> None:
        found = self.study.tasks.fetch("reads", "Checking the reads", self, self._check)
        self.result = None if isinstance(found, InputError) else found
        if not (result := self.result):
            self.note = found if isinstance(found, InputError) else "Checking the reads…"
            return
        if not self.row_count:
            self.note = InputError("; ".join(map(in_form_words, result.failures)) or "there are no reads")
            return
        names = [*(read.id for read in result.reads), *(os.path.basename(each.file) for each in result.samples)]
        self._name_width = max(min(max(map(len, names)), self.width // 4), 4)
        counts = Counter[str]([*(read.verdict for read in result.reads), *(each.verdict for each in result.samples)])
        positions = self._map_positions()
        title = "  ".join(f"{verdict}: {counts[verdict]:,}" for verdict in VERDICT_ROLES if counts[verdict])
        if result.failures:
            title += f"  not checked: {len(result.failures):,} (! says why)"
        features, _ = feature_lines(result.reference, positions, min(max(self.height // 8, 2), 4))
        margin = " " * (self.width - len(positions) - 1)
        above = [[(margin, ""), *line] for line in features if line]
        headings = ("read".ljust(self._name_width), "verdict".ljust(_VERDICT_WIDTH), self._ruler(positions))
        self.lay_out(title, headings, [self._coverage(positions), [], *self._details(result)], above)

    def open_row(self) -> None:
        """Make the chosen read A, with the cursor on its first difference, or else where it is mixed."""
        assert self.result
        if sample := self._sample_at(self.place):
            raise InputError(
                f"these {sample.reads:,} reads are judged together, and have no one alignment; e exports all"
            )
        read, self.opened = self.result.reads[self.place], self.place
        path, index = read.source
        namesakes = sum(other.id == read.id and other.source.path == path for other in self.result.reads[: self.place])
        held = Reading(read.record, namesakes_before=namesakes)
        entry = Entry(path=path, id=read.id if index else None, index=index or None, held=held)

        def go_to_first_difference(solved: Solved) -> None:
            if first := next((each for each in read.differences if each.confident), None):
                solved.view.go_to_difference_near(first.position)
            elif read.mixed:
                alignment = solved.view.alignment
                column = int(alignment.cells[0].searchsorted(alignment.a.index(read.mixed[0].read_start))) - 1
                solved.view.go_to_column(max(min(column, alignment.column_count - 1), 0))

        form = {"preset": "auto"} | ({"circular": "true"} if self.result.reference.circular else {})
        self.study.edit(a=entry, b=self._reference, form=form, then=go_to_first_difference)
        # The read is now aligned afresh, and the headline counts the differences of that alignment.
        summary = read_summary(read)
        findings = f". In the check's own alignment: {summary}" if read.alignment else f", {summary}"
        self.study.say(f"Read {self.place + 1} of {self.row_count}, {read.id}: {read.verdict}{findings}.", "gold")

    def _check(self, job: Job) -> "CheckResult":
        return engine.check(self._paths, self._reference.cut("b"), min_quality=self._min_quality, job=job)

    def _sample_at(self, place: int) -> "Sample | None":
        assert self.result
        return self.result.samples[place - len(self.result.reads)] if place >= len(self.result.reads) else None

    def _sample_bar(self, sample: "Sample") -> Line:
        if not sample.covered:
            return [(sample.summary, "dim")]
        positions = self._map_positions()
        bar = [(" ", "")] * len(positions)
        spans = [(start, end, "accent") for start, end in sample.covered]
        for start, end, role in spans + [(each.b_start, each.b_end, "gold") for each in sample.structural_variants]:
            for place in _places(positions, start, end):
                bar[place] = "═", role
        for each in sorted(sample.differences, key=lambda each: each.confident):
            bar[_place(positions, each.position)] = ("×", "gold") if each.confident else ("?", "dim")
        return bar

    def _map_positions(self) -> NDArray[np.int64]:
        """The first position under each character of the map."""
        assert self.result
        reference = self.result.reference
        width = max(self.width - self._name_width - _VERDICT_WIDTH - 3 * _PADDING, 1)
        first, length = (
            (1, reference.whole_length) if reference.crosses_origin else (reference.offset + 1, len(reference))
        )
        return first + np.arange(width) * length // width

    def _ruler(self, positions: NDArray[np.int64]) -> str:
        marks = ticks(int(positions[0]), int(positions[-1]), len(positions) // 9)
        return ruler(((_place(positions, mark), f"▏{round_number(mark)}") for mark in marks), len(positions))

    def _bar(self, read: "CheckedRead") -> Line:
        if not (read.alignments or read.mixed):
            return [(read.summary, "dim")]
        positions = self._map_positions()
        bar = [(" ", "")] * len(positions)
        for segment in read.alignments:
            for place in _places(positions, segment.b_start, segment.b_end):
                bar[place] = "─", "accent" if segment in read.in_order else "gold"
        for segment in read.alignments:
            head, arrow = (segment.b_start, "◀") if segment.strand == "-" else (segment.b_end, "▶")
            bar[_place(positions, head)] = arrow, "accent" if segment in read.in_order else "gold"
        marks = {
            place: ("≈", "warning") for each in read.mixed for place in _places(positions, each.ref_start, each.ref_end)
        }
        doubts = {_place(positions, each.position): ("?", "dim") for each in read.differences}
        sure = {_place(positions, each.position): ("×", "gold") for each in read.differences if each.confident}
        for place, mark in (doubts | marks | sure).items():
            bar[place] = mark
        return bar

    def _coverage(self, positions: NDArray[np.int64]) -> Line:
        assert self.result
        covered, reference = self.result.covered, self.result.reference
        is_covered = np.zeros(len(positions), bool)
        for first, last in covered:
            is_covered[_place(positions, first) : _place(positions, last) + 1] = True
        share = 100 * sum(last + 1 - first for first, last in covered) // len(reference)
        label = f" {share}% covered".ljust(self.width - len(positions) - 1)
        return [(label, "dim"), *(("▀", "accent") if each else ("·", "faint") for each in is_covered)]

    def _details(self, result: "CheckResult") -> list[Line]:
        """The chosen read in words, always in as many lines, so that the list holds still."""
        place = min(self.place, self.row_count - 1)
        if sample := self._sample_at(place):
            title = f"{sample.reads:,} reads, depth {sample.depth:.0f}: {sample_summary(sample)}"
            changes = [(words, "gold") for words in sample_facts(sample, result.reference.whole_length)]
            listed = 0
        else:
            read = result.reads[place]
            where = f", {read.ref_start}-{read.ref_end} ({read.strand})" if read.alignment else ""
            title, listed = f"{read.id}{where}: {read_summary(read)}", len(read.stretches)
            changes = [(words, "gold") for words in larger_findings(read)]
            for change in sorted(read.stretches, key=lambda change: not change.confident):
                changes.append((change_words(change), "gold" if change.confident else "dim"))
        lines = paragraph(title, self.width, "strong")[:1]
        # Where some are left out, the last line says how many.
        shown = changes if len(changes) <= _MOST_DIFFERENCES_SHOWN else changes[: _MOST_DIFFERENCES_SHOWN - 1]
        lines += [[("   " + clipped(words, self.width - 4), role)] for words, role in shown]
        if left_out := len(changes) - len(shown):
            where_listed = "Enter, then 7, lists them" if left_out <= listed else "e exports them"
            lines.append([(f"   and {left_out:,} more: {where_listed}", "dim")])
        return lines + [[]] * (_MOST_DIFFERENCES_SHOWN + 1 - len(lines))


def _places(positions: NDArray[np.int64], start: int, end: int) -> list[int]:
    """Over the origin, if `start` is the greater."""
    last = _place(positions, end) + (len(positions) if start > end else 0)
    return [place % len(positions) for place in range(_place(positions, start), last + 1)]


def _place(positions: NDArray[np.int64], position: int) -> int:
    return max(int(positions.searchsorted(position, "right")) - 1, 0)
