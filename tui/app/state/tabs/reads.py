"""Clones against their reference: a verdict for each, over the chosen one's reads and findings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile

import engine
from engine import InputError, Job
from engine.analysis.clones import VERDICTS, CheckResult, Sample, Verdict, read_name, read_summary
from engine.base.text import printable
from engine.reading import Reading
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words
from tui.app.state.solved import Solved
from tui.app.state.study import Study
from tui.app.state.tabs.listing import ListTab
from tui.app.state.tabs.piled_reads import first_reads
from tui.app.state.tabs.read_sites import ChosenClone, Finding
from tui.app.state.wording import cut_short
from tui.commands.invocation import Wanted, check_command_line


@dataclass(frozen=True, eq=False)
class CheckedReads:
    """All that is worked out off the screen's thread. `counts` are of the clones with each verdict."""

    result: CheckResult
    counts: dict[Verdict, int]
    against: str

    @property
    def tally(self) -> str:
        return "  ".join([*(f"{verdict}: {count:,}" for verdict, count in self.counts.items()), self.against])


class ReadsTab(ListTab):
    """A row is a clone. They are checked against the `reference` that they were opened with, whatever A and B become.

    `site` and `read` are the numbers of the chosen finding and read, within the `chosen` clone. `piled` has the reads
    to stack if that is a pile-up. `opened` is the clone and read that were last made A.
    """

    TITLE = "Reads"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, paths: Sequence[str], min_quality: int, wanted: Wanted) -> None:
        super().__init__(study)
        self.opened: tuple[int, int] | None = None
        self.site = self.read = 0
        # Kept apart from the check, which is forgotten on quitting.
        self.answer: list[str] = []
        self.reference = self._opened_b = study.inputs.b
        self._paths, self._min_quality, self._wanted = paths, min_quality, wanted
        self.checked: CheckedReads | None = None
        self.chosen: ChosenClone | None = None
        self.piled: Sample | InputError | None = None

    @property
    def result(self) -> CheckResult | None:
        return self.checked.result if self.checked else None

    @property
    def row_count(self) -> int:
        return len(self.checked.result.clones) if self.checked else 0

    @property
    def finding(self) -> Finding | None:
        return self.chosen.findings[self.site] if self.chosen and self.chosen.findings else None

    @property
    def is_b_its_own(self) -> bool:
        """Whether B is still its reference, or the record of that which came with a read."""
        return self.study.inputs.b == self._opened_b

    def command(self) -> str:
        return check_command_line(self._paths, self.reference.source("b"), self._min_quality, wanted=self._wanted)

    def move(self, down: int, across: int = 0) -> None:
        super().move(down)
        if across:
            self.next_difference(across)

    def next_difference(self, step: int) -> None:
        """Go along the chosen clone's findings, then on to the next clone that has any, and round again."""
        if not (self.checked and self.row_count):
            return
        chosen, clones = self._follow_row(), self.checked.result.clones
        if 0 <= self.site + step < len(chosen.findings):
            self._choose_site(self.site + step)
            return
        step = 1 if step > 0 else -1
        for place in ((self.place + step * k) % len(clones) for k in range(1, len(clones) + 1)):
            clone = clones[place]
            may_have = clone.verdict != "matches" or clone.stretches or clone.samples or len(clone.reads) > 1
            if may_have and ChosenClone(clone, self.checked.result).findings:
                self.place = place
                self._choose_site(0 if step > 0 else len(self._follow_row().findings) - 1)
                return
        self.study.say("No clone has a difference to show.")

    def next_read(self, step: int) -> None:
        """Go along the chosen clone's reads, and then on to the next row."""
        if not self.row_count:
            return
        if 0 <= self.read + step < len(self._follow_row().clone.reads):
            self._choose_read(self.read + step)
        elif 0 <= self.place + step < self.row_count:
            self.place += step
            self._choose_read(0 if step > 0 else max(len(self._follow_row().clone.reads) - 1, 0))

    def open_next_read(self, step: int) -> None:
        """Open the read after the one that was opened, past any pile-ups and round again."""
        if self.opened and self.result:
            every = [(place, k) for place, clone in enumerate(self.result.clones) for k in range(len(clone.reads))]
            self.place, read = every[(every.index(self.opened) + step) % len(every)]
            self._choose_read(read)
        self.open_row()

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
        self.show_list()
        chosen, self.piled = self._follow_row(), None
        if chosen.clone.samples and (chosen.findings or chosen.clone.confirmed):
            work = partial(first_reads, chosen.clone, chosen.result.reference)
            self.piled = self.study.tasks.fetch("piled reads", "Stacking the reads", (checked, self.place), work)

    def open_row(self) -> None:
        """Make the chosen read A and its record B, with the cursor on the chosen finding or the read's first."""
        assert self.result
        chosen = self._follow_row()
        if not chosen.clone.reads:
            count = sum(sample.reads for sample in chosen.clone.samples)
            raise InputError(f"these {count:,} reads are judged together, and have no one alignment; e exports all")
        read, self.opened = chosen.clone.reads[self.read], (self.place, self.read)
        path, index = read.source
        earlier = takewhile(lambda other: other is not read, self.result.reads)
        namesakes = sum(other.id == read.id and other.source.path == path for other in earlier)
        held = Reading(read.record, namesakes_before=namesakes)
        label = read_name(read) if read.is_whole_file else ""
        entry = Entry(path=path, id=read.id if index else None, index=index or None, held=held, label=label)
        here = range(finding.position, finding.position + finding.length) if (finding := self.finding) else range(0)
        is_there = bool(here) and self.read in chosen.covering(here[0])

        def go_to_difference(solved: Solved) -> None:
            view = solved.view
            mixture = next((each for each in read.mixed if each.ref_start in here or each.ref_end in here), None)
            wanted = [each for each in read.differences if each.position in here]
            if mixture:
                column = int(view.alignment.cells[0].searchsorted(view.alignment.a.index(mixture.read_start))) - 1
                view.go_to_column(max(min(column, view.alignment.column_count - 1), 0))
            elif is_there and not wanted:
                view.go_to_place(int(view.alignment.cells[1].searchsorted(view.grid.b.index(here[0]))))
            elif wanted := wanted or [each for each in read.differences if each.confident]:
                view.go_to_difference_near(wanted[0].position)

        record = chosen.result.reference
        self._opened_b = self.reference
        if self.reference.is_whole_file and record.id != self.reference.cut("b").id:
            self._opened_b = replace(self.reference, id=record.id, held=Reading(record))
        form = {"preset": "auto"} | ({"circular": "true"} if record.circular else {})
        self.study.edit(a=entry, b=self._opened_b, form=form, then=go_to_difference)
        # The read is now aligned afresh, and the headline counts the differences of that alignment.
        summary = read_summary(read)
        findings = f". In the check's own alignment: {summary}" if read.alignment else f", {summary}"
        number = sum(len(clone.reads) for clone in self.result.clones[: self.place]) + self.read + 1
        which = f"Read {number} of {len(self.result.reads)}, {chosen.names[self.read]}"
        self.study.say(f"{which}: {read.verdict}{findings}.", "hint")

    def _check(self, job: Job) -> CheckedReads:
        """Check the reads against every record of the reference's file, unless one was chosen."""
        given, (sheet, expect) = self.reference, self._wanted
        reference = given.file if given.is_whole_file else given.cut("b")
        result = engine.check(
            self._paths, reference, min_quality=self._min_quality, sheet=sheet, expect=expect, job=job
        )
        counts = Counter(clone.verdict for clone in result.clones)
        against = f"not checked: {len(result.failures):,} (! says why)  " if result.failures else ""
        if len(result.by_reference) > 1:
            against += f"against {len(result.by_reference):,} records"
        else:
            record = result.reference
            shape = "circular" if record.circular else "linear"
            against += f"against {printable(cut_short(record.id, 40))} ({record.whole_length:,} nt, {shape})"
        return CheckedReads(result, {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}, against)

    def _follow_row(self) -> ChosenClone:
        """Give the clone of the chosen row. A newly chosen one brings its gravest finding."""
        assert self.result
        clone = self.result.clones[self.place]
        if not self.chosen or self.chosen.clone is not clone:
            self.chosen = ChosenClone(clone, self.result)
            self.site, self.read = 0, next((k for k, read in enumerate(clone.reads) if read.alignments), 0)
            if findings := self.chosen.findings:
                self._choose_site(min((not each.confident, each.gravity, k) for k, each in enumerate(findings))[-1])
        return self.chosen

    def _choose_site(self, site: int) -> None:
        """Choose a finding of the chosen clone, and a read that shows it."""
        chosen = self._follow_row()
        self.site, witnesses = site, chosen.witnesses(chosen.findings[site])
        if witnesses and self.read not in witnesses:
            self.read = witnesses[0]

    def _choose_read(self, read: int) -> None:
        """Choose a read of the chosen clone. If it lies elsewhere than the chosen finding, it brings its own first."""
        chosen, self.read = self._follow_row(), read
        if (finding := self.finding) and read not in chosen.covering(finding.position):
            own = [(not each.confident, k) for k, each in enumerate(chosen.findings) if read in each.reads]
            self.site = min(own)[1] if own else self.site
