"""A verdict for each read, under a map of the reference and over their bases."""

from collections import Counter
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.drawing.lists.read_map import ReadMap
from tui.app.drawing.lists.read_stack import ReadStack, StackRoom
from tui.app.drawing.lists.read_words import Facts, detail_lines, facts, first_lines
from tui.app.state.tabs.read_sites import Finding, Site
from tui.app.state.tabs.reads import CheckedReads, ReadsTab
from tui.app.style.lines import Line, clipped, width_of

_VERDICT_ROLES = {"matches": "accent", "differs": "gold", "no match": "error", "poor": "dim"}
# That of "no match".
_VERDICT_WIDTH = 8
# The table leaves so much between two columns.
_PADDING = 2
# The title, the headings and the coverage.
_FIXED_LINES = 3
# The tab's name and the ends of the rule.
_BESIDE_TITLE = 11
# In a narrower window the map needs the room.
_SUMMARY_FROM_WIDTH = 120
# So many reads say how much room the details need.
_READS_MEASURED = 100


class _Plan(NamedTuple):
    """What follows from the size alone, so that the list holds still as the cursor moves."""

    name_width: int
    summary_width: int
    map: ReadMap
    facts: list[Line]
    details: int
    spacing: int
    stack: StackRoom | None


class _Drawn(NamedTuple):
    """The last page of a check, with the size and the row and site that it was drawn for."""

    size: tuple[int, int]
    plan: _Plan
    chosen: tuple[int, int]
    page: Page


_drawn: WeakKeyDictionary[CheckedReads, _Drawn] = WeakKeyDictionary()


def reads_page(tab: ReadsTab) -> Page:
    """Draw the reads, unless the last page still holds."""
    assert tab.checked
    size, chosen, last = (tab.width, tab.height), (tab.place, tab.site), _drawn.get(tab.checked)
    if not last or (last.size, last.chosen) != (size, chosen):
        plan = last.plan if last and last.size == size else _planned(tab.checked, *size)
        last = _drawn[tab.checked] = _Drawn(size, plan, chosen, _page(tab, tab.checked, plan))
    return last.page


def _page(tab: ReadsTab, checked: CheckedReads, plan: _Plan) -> Page:
    """Draw the list, and under it the chosen read's findings and the stack."""
    site = checked.sites[tab.site] if checked.sites else None
    details = detail_lines(checked.result, tab.place, checked.names[tab.place], tab.width, plan.details)
    blank: list[Line] = [[]]
    lines = [plan.map.coverage(site.position if site else None), *plan.facts, *blank * plan.spacing]
    lines += details + blank * (plan.details - len(details) + plan.spacing)
    traced = None
    if room := plan.stack:
        stack: list[Line] = []
        if subject := _subject(tab, checked, site):
            reads = ReadStack(checked.result, checked.names, checked.spans)
            stack, traced = reads.drawn(*subject, tab.place, tab.width, plan.name_width, room)
        lines += stack + blank * (0 if room.trace else 2 + sum(room) - len(stack))
    summary = ["".ljust(plan.summary_width)] if plan.summary_width else []
    headings = ["read".ljust(plan.name_width), "verdict".ljust(_VERDICT_WIDTH), *summary, plan.map.ruler]
    title = clipped(checked.tally, tab.width - _BESIDE_TITLE)
    return laid_out(tab, title, headings, partial(_row, checked, plan), lines, plan.map.features)._replace(
        traced=traced
    )


def _subject(tab: ReadsTab, checked: CheckedReads, site: Site | None) -> tuple[str, Finding] | None:
    """Choose what the stack shows: the chosen difference, or with none at all, where the chosen read starts."""
    if site:
        finding = site.findings.get(tab.place)
        number = f"Difference {tab.site + 1:,} of {len(checked.sites):,}"
        if not finding:
            row, finding = next(iter(site.findings.items()))
            number += f", in {checked.names[row]}"
        return f"{number}: {finding.words}", finding
    reads = checked.result.reads
    if tab.place < len(reads) and (start := reads[tab.place].ref_start):
        return f"{checked.names[tab.place]} from {start}", Finding(start, tab.width, "")
    return None


def _row(checked: CheckedReads, plan: _Plan, place: int) -> list[Cell]:
    """The cells of a read or a sample."""
    result = checked.result
    if place < len(result.reads):
        read = result.reads[place]
        verdict, summary, bar = read.verdict, read.summary, plan.map.read_bar(read)
    else:
        sample = result.samples[place - len(result.reads)]
        verdict, summary, bar = sample.verdict, sample.summary, plan.map.sample_bar(sample)
    name = clipped(checked.names[place], plan.name_width)
    if not plan.summary_width:
        return [name, [(verdict, _VERDICT_ROLES[verdict])], bar]
    is_placed = bar != [(summary, "dim")]
    return [
        name,
        [(verdict, _VERDICT_ROLES[verdict])],
        clipped(summary, plan.summary_width),
        bar if is_placed else "",
    ]


def _planned(checked: CheckedReads, width: int, height: int) -> _Plan:
    """Lay the parts out for a window of this size."""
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
    return _Plan(name_width, summary_width, read_map, shown, lines["details"], lines["blank"] // 2, stack)


def _shared_out(checked: CheckedReads, said: Facts, width: int, room: int) -> Counter[str]:
    """Share the lines among the parts. Each wish is granted, most useful first, as far as there is room."""
    result, count = checked.result, len(checked.names)
    measured = enumerate(checked.names[:_READS_MEASURED])
    details = max(len(detail_lines(result, place, name, width)) for place, name in measured)
    # One more than cover a site, for a read that only comes near it.
    covering = (len(checked.spans.covering(site.position)) for site in checked.sites[:_READS_MEASURED])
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
