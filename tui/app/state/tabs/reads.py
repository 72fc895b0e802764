"""Many reads against one reference: a verdict for each, under a map of the reference and over their bases."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import engine
from engine import InputError, Job
from engine.analysis.clones import CheckResult, read_name, read_summary
from engine.reading import Reading
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words
from tui.app.state.study import Solved, Study
from tui.app.state.tabs.listing import Cell, ListTab
from tui.app.state.tabs.read_map import ReadMap
from tui.app.state.tabs.read_stack import Finding, ReadStack, Site, StackRoom, sites_of
from tui.app.state.tabs.read_words import Facts, detail_lines, facts, first_lines, row_names
from tui.app.state.traced import Traced
from tui.app.style.lines import Line, clipped, width_of
from tui.commands.invocation import check_command_line

VERDICT_ROLES = {"matches": "accent", "differs": "gold", "no match": "error", "poor": "dim"}
_VERDICT_WIDTH, _PADDING = 8, 2
# The title, the headings and the coverage.
_FIXED_LINES = 3
_BESIDE_TITLE = 11
_SUMMARY_FROM_WIDTH = 120
# So many reads say how much room the details need.
_READS_MEASURED = 100


class _Checked(NamedTuple):
    """All that is worked out off the screen's thread."""

    result: CheckResult
    names: list[str]
    sites: list[Site]
    stack: ReadStack
    tally: str


class _Plan(NamedTuple):
    """What follows from the size alone, so that the list holds still as the cursor moves."""

    size: tuple[int, int]
    name_width: int
    summary_width: int
    map: ReadMap
    facts: list[Line]
    details: int
    spacing: int
    stack: StackRoom | None


class ReadsTab(ListTab):
    """The reads are checked against the reference that they were opened with, whatever A and B become.

    `site` is the number of the chosen difference, and `traced` what is drawn under the page.
    """

    TITLE = "Reads"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, paths: Sequence[str], min_quality: int) -> None:
        super().__init__(study)
        self.opened: int | None = None
        self.site = 0
        # Kept apart from the check, which is forgotten on quitting.
        self.answer: list[str] = []
        self.traced: Traced | None = None
        self._paths, self._min_quality, self._reference = paths, min_quality, study.inputs.b
        self._checked: _Checked | None = None
        self._plan: _Plan | None = None
        # The row that the site was chosen for, and the row and site that the page shows.
        self._followed: int | None = None
        self._shown: tuple[int, int] | None = None

    @property
    def result(self) -> CheckResult | None:
        return self._checked.result if self._checked else None

    @property
    def row_count(self) -> int:
        """The reads, and then the files that are judged together."""
        return len(self._checked.names) if self._checked else 0

    def row(self, place: int) -> list[Cell]:
        assert self._checked and self._plan
        result, plan = self._checked.result, self._plan
        if place < len(result.reads):
            read = result.reads[place]
            verdict, summary, bar = read.verdict, read.summary, plan.map.read_bar(read)
        else:
            sample = result.samples[place - len(result.reads)]
            verdict, summary, bar = sample.verdict, sample.summary, plan.map.sample_bar(sample)
        name = clipped(self._checked.names[place], plan.name_width)
        if not plan.summary_width:
            return [name, [(verdict, VERDICT_ROLES[verdict])], bar]
        is_placed = bar != [(summary, "dim")]
        return [
            name,
            [(verdict, VERDICT_ROLES[verdict])],
            clipped(summary, plan.summary_width),
            bar if is_placed else "",
        ]

    def command(self) -> str:
        return check_command_line(self._paths, self._reference.source("b"), self._min_quality)

    def move(self, down: int, across: int = 0) -> None:
        super().move(down)
        if across:
            self.next_difference(across)

    def next_difference(self, step: int) -> None:
        """Along the reference and round again, on to a read that has it."""
        if not self._checked:
            return
        if not (sites := self._checked.sites):
            self.study.say("No read has a difference to show.")
            return
        self._follow_row()
        self.site = (self.site + step) % len(sites)
        if self.place not in sites[self.site].findings:
            self.place = self._followed = next(iter(sites[self.site].findings))

    def catch_up(self) -> None:
        found = self.study.tasks.fetch("reads", "Checking the reads", self, self._check)
        if found is not self._checked:
            self._checked, self._plan, self.traced = None if isinstance(found, InputError) else found, None, None
        if not (checked := self._checked):
            self.note = found if isinstance(found, InputError) else "Checking the reads…"
            return
        self.answer = [checked.tally]
        if not self.row_count:
            self.note = InputError("; ".join(map(in_form_words, checked.result.failures)) or "there are no reads")
            return
        if not self._plan or self._plan.size != (self.width, self.height):
            self._plan, self._shown = _planned(checked, self.width, self.height), None
        self.place, self.site = min(self.place, self.row_count - 1), min(self.site, max(len(checked.sites) - 1, 0))
        self._follow_row()
        if self._shown != (self.place, self.site):
            self._shown = self.place, self.site
            self._show(checked, self._plan)

    def open_row(self) -> None:
        """Make the chosen read A, with the cursor on the chosen difference, its own first, or where it is mixed."""
        assert self._checked
        result, name = self._checked.result, self._checked.names[self.place]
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
        here = self._checked.sites[self.site].position if self._checked.sites else None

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

    def _check(self, job: Job) -> _Checked:
        result = engine.check(self._paths, self._reference.cut("b"), min_quality=self._min_quality, job=job)
        counts = Counter[str]([*(read.verdict for read in result.reads), *(each.verdict for each in result.samples)])
        tally = "  ".join(f"{verdict}: {counts[verdict]:,}" for verdict in VERDICT_ROLES if counts[verdict])
        if result.failures:
            tally += f"  not checked: {len(result.failures):,} (! says why)"
        reference = result.reference
        shape = "circular" if reference.circular else "linear"
        tally += f"  against {clipped(reference.id, 40)} ({reference.whole_length:,} nt, {shape})"
        names = row_names(result)
        return _Checked(result, names, sites_of(result), ReadStack(result, names), tally)

    def _follow_row(self) -> None:
        """A newly chosen read that lacks the chosen difference brings its own first, a confident one if it can."""
        assert self._checked
        sites, place = self._checked.sites, self.place
        is_first = self._followed is None
        if sites and self._followed != place and (is_first or place not in sites[self.site].findings):
            own = [(not site.findings[place].confident, k) for k, site in enumerate(sites) if place in site.findings]
            self.site = min(own)[1] if own else self.site
        self._followed = place

    def _show(self, checked: _Checked, plan: _Plan) -> None:
        site = checked.sites[self.site] if checked.sites else None
        details = detail_lines(checked.result, self.place, checked.names[self.place], self.width, plan.details)
        blank: list[Line] = [[]]
        lines = [plan.map.coverage(site.position if site else None), *plan.facts, *blank * plan.spacing]
        lines += details + blank * (plan.details - len(details) + plan.spacing)
        self.traced = None
        if room := plan.stack:
            stack: list[Line] = []
            if subject := self._subject(checked, site):
                stack, self.traced = checked.stack.drawn(*subject, self.place, self.width, plan.name_width, room)
            lines += stack + blank * (0 if room.trace else 2 + sum(room) - len(stack))
        summary = ["".ljust(plan.summary_width)] if plan.summary_width else []
        headings = ["read".ljust(plan.name_width), "verdict".ljust(_VERDICT_WIDTH), *summary, plan.map.ruler]
        self.lay_out(clipped(checked.tally, self.width - _BESIDE_TITLE), headings, lines, plan.map.features)

    def _subject(self, checked: _Checked, site: Site | None) -> tuple[str, Finding] | None:
        """What the stack shows: the chosen difference, or with none at all, where the chosen read starts."""
        if site:
            finding = site.findings.get(self.place)
            number = f"Difference {self.site + 1:,} of {len(checked.sites):,}"
            if not finding:
                row, finding = next(iter(site.findings.items()))
                number += f", in {checked.names[row]}"
            return f"{number}: {finding.words}", finding
        reads = checked.result.reads
        if self.place < len(reads) and (start := reads[self.place].ref_start):
            return f"{checked.names[self.place]} from {start}", Finding(start, self.width, "")
        return None


def _planned(checked: _Checked, width: int, height: int) -> _Plan:
    result, names = checked.result, checked.names
    name_width = max(min(max(width_of([(name, "")]) for name in names), width // 3), len("reference") - 3)
    summaries = [*(read.summary for read in result.reads), *(each.summary for each in result.samples)]
    summary_width = min(max(map(len, summaries)), width // 4) if width >= _SUMMARY_FROM_WIDTH else 0
    margin = name_width + _VERDICT_WIDTH + 3 * _PADDING - 1 + (summary_width + _PADDING if summary_width else 0)
    read_map = ReadMap(result, margin, max(width - margin - 1, 1), min(max(height // 8, 2), 4))
    said = facts(result, names, width)
    lines = _shared_out(checked, said, width, height - _FIXED_LINES - len(read_map.features))
    shown = first_lines(said.warnings, lines["warnings"]) + first_lines(said.coverage, lines["coverage"])
    stack = None
    if lines["stack"]:
        stack = StackRoom(lines["stack"] - 2, lines["features"], lines["ruler"], max(lines["trace"] - 1, 0))
    return _Plan(
        (width, height), name_width, summary_width, read_map, shown, lines["details"], lines["blank"] // 2, stack
    )


def _shared_out(checked: _Checked, said: Facts, width: int, room: int) -> Counter[str]:
    """The lines of each part. Each wish is granted, most useful first, as far as there is room for it."""
    result, count = checked.result, len(checked.names)
    measured = enumerate(checked.names[:_READS_MEASURED])
    details = max(len(detail_lines(result, place, name, width)) for place, name in measured)
    # One more than cover a site, for a read that only comes near it.
    covering = (len(checked.stack.covering(site.position)) for site in checked.sites[:_READS_MEASURED])
    segments = sum(len(read.alignments) for read in result.reads)
    depth = max(min(max(covering, default=segments) + 1, segments), 1)
    stack = 2 + depth if checked.sites or segments else 0
    features = 4 if result.reference.features else 0
    trace = 13 if any(read.record.trace for read in result.reads) else 0
    # The part, the lines that it would like, and the fewest that are of use.
    wishes = [
        ("list", min(count, max(room // 3, 4)), 1),
        ("warnings", min(len(said.warnings), 2), 1),
        ("details", min(details, 4), 1),
        ("stack", min(stack, 5), 3),
        ("features", min(features, 2), 2),
        ("warnings", min(len(said.warnings), 6), 1),
        ("coverage", min(len(said.coverage), 1), 1),
        ("ruler", 1, 1),
        ("details", min(details, 8), 1),
        ("stack", min(stack, 10), 3),
        ("coverage", min(len(said.coverage), 5), 1),
        ("list", count, 1),
        ("trace", min(trace, 5), 5),
        ("blank", 2, 2),
        ("features", min(features, 3), 2),
        ("trace", min(trace, 9), 9),
        ("warnings", len(said.warnings), 1),
        ("details", details, 1),
        ("stack", stack, 3),
        ("coverage", len(said.coverage), 1),
        ("features", features, 2),
        ("trace", trace, 13),
    ]
    lines = Counter[str]()
    for part, wanted, least in wishes:
        granted = min(wanted, lines[part] + room - lines.total())
        if granted >= least and (lines["stack"] or part not in ("features", "ruler", "trace")):
            lines[part] = max(granted, lines[part])
    return lines
