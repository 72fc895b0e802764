"""Many reads against one reference: a verdict for each, under a map of the reference and over their bases."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import engine
from engine import InputError, Job
from engine.analysis.clones import CheckResult, read_name, read_summary
from engine.base.text import printable
from engine.reading import Reading
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words
from tui.app.state.study import Solved, Study
from tui.app.state.tabs.listing import ListTab
from tui.app.state.tabs.read_sites import ReadSpans, Site, row_names, sites_of
from tui.app.state.wording import cut_short
from tui.commands.invocation import check_command_line

_VERDICTS = ("matches", "differs", "no match", "poor")


@dataclass(frozen=True, eq=False)
class CheckedReads:
    """All that is worked out off the screen's thread."""

    result: CheckResult
    names: list[str]
    sites: list[Site]
    spans: ReadSpans
    tally: str


class ReadsTab(ListTab):
    """The reads are checked against the reference that they were opened with, whatever A and B become.

    `site` is the number of the chosen difference.
    """

    TITLE = "Reads"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, paths: Sequence[str], min_quality: int) -> None:
        super().__init__(study)
        self.opened: int | None = None
        self.site = 0
        # Kept apart from the check, which is forgotten on quitting.
        self.answer: list[str] = []
        self._paths, self._min_quality, self._reference = paths, min_quality, study.inputs.b
        self.checked: CheckedReads | None = None
        # The row that the site was chosen for.
        self._followed: int | None = None

    @property
    def result(self) -> CheckResult | None:
        return self.checked.result if self.checked else None

    @property
    def row_count(self) -> int:
        """The reads, and then the files that are judged together."""
        return len(self.checked.names) if self.checked else 0

    def command(self) -> str:
        return check_command_line(self._paths, self._reference.source("b"), self._min_quality)

    def move(self, down: int, across: int = 0) -> None:
        super().move(down)
        if across:
            self.next_difference(across)

    def next_difference(self, step: int) -> None:
        """Along the reference and round again, on to a read that has it."""
        if not self.checked:
            return
        if not (sites := self.checked.sites):
            self.study.say("No read has a difference to show.")
            return
        self._follow_row()
        self.site = (self.site + step) % len(sites)
        if self.place not in sites[self.site].findings:
            self.place = self._followed = next(iter(sites[self.site].findings))

    def catch_up(self) -> None:
        found = self.study.tasks.fetch("reads", "Checking the reads", self, self._check)
        self.checked = None if isinstance(found, InputError) else found
        if not (checked := self.checked):
            self.note = found if isinstance(found, InputError) else "Checking the reads…"
            return
        self.answer = [checked.tally]
        if not self.row_count:
            self.note = InputError("; ".join(map(in_form_words, checked.result.failures)) or "there are no reads")
            return
        self.place, self.site = min(self.place, self.row_count - 1), min(self.site, max(len(checked.sites) - 1, 0))
        self._follow_row()
        self.show_list()

    def open_row(self) -> None:
        """Make the chosen read A, with the cursor on the chosen difference, its own first, or where it is mixed."""
        assert self.checked
        result, name = self.checked.result, self.checked.names[self.place]
        if self.place >= len(result.reads):
            count = result.samples[self.place - len(result.reads)].reads
            raise InputError(f"these {count:,} reads are judged together, and have no one alignment; e exports all")
        read, self.opened = result.reads[self.place], self.place
        path, index = read.source
        namesakes = sum(other.id == read.id and other.source.path == path for other in result.reads[: self.place])
        held = Reading(read.record, namesakes_before=namesakes)
        label = read_name(read) if read.is_whole_file else ""
        entry = Entry(path=path, id=read.id if index else None, index=index or None, held=held, label=label)
        self._follow_row()
        here = self.checked.sites[self.site].position if self.checked.sites else None

        def go_to_difference(solved: Solved) -> None:
            mixture = next((each for each in read.mixed if here in (each.ref_start, each.ref_end)), None)
            wanted = [each for each in read.stretches if each.position == here]
            wanted += [each for each in read.differences if each.confident]
            if mixture:
                alignment = solved.view.alignment
                column = int(alignment.cells[0].searchsorted(alignment.a.index(mixture.read_start))) - 1
                solved.view.go_to_column(max(min(column, alignment.column_count - 1), 0))
            elif wanted:
                solved.view.go_to_difference_near(wanted[0].position)

        form = {"preset": "auto"} | ({"circular": "true"} if result.reference.circular else {})
        self.study.edit(a=entry, b=self._reference, form=form, then=go_to_difference)
        # The read is now aligned afresh, and the headline counts the differences of that alignment.
        summary = read_summary(read)
        findings = f". In the check's own alignment: {summary}" if read.alignment else f", {summary}"
        self.study.say(f"Read {self.place + 1} of {self.row_count}, {name}: {read.verdict}{findings}.", "gold")

    def _check(self, job: Job) -> CheckedReads:
        result = engine.check(self._paths, self._reference.cut("b"), min_quality=self._min_quality, job=job)
        counts = Counter[str]([*(read.verdict for read in result.reads), *(each.verdict for each in result.samples)])
        tally = "  ".join(f"{verdict}: {counts[verdict]:,}" for verdict in _VERDICTS if counts[verdict])
        if result.failures:
            tally += f"  not checked: {len(result.failures):,} (! says why)"
        reference = result.reference
        shape = "circular" if reference.circular else "linear"
        tally += f"  against {printable(cut_short(reference.id, 40))} ({reference.whole_length:,} nt, {shape})"
        names = row_names(result)
        return CheckedReads(result, names, sites_of(result), ReadSpans(result), tally)

    def _follow_row(self) -> None:
        """A newly chosen read that lacks the chosen difference brings its own first, a confident one if it can."""
        assert self.checked
        sites, place = self.checked.sites, self.place
        is_first = self._followed is None
        if sites and self._followed != place and (is_first or place not in sites[self.site].findings):
            own = [(not site.findings[place].confident, k) for k, site in enumerate(sites) if place in site.findings]
            self.site = min(own)[1] if own else self.site
        self._followed = place
