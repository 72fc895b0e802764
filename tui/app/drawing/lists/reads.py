"""A verdict for each clone, over the chosen one's reads, findings, bases and traces."""

from collections import Counter
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from engine.analysis.clones import CheckResult, Clone
from tui.app.drawing.lists.page import Cell, Page, side_by_side
from tui.app.drawing.lists.read_map import ReadMap
from tui.app.drawing.lists.read_stack import ReadStack, StackRoom
from tui.app.drawing.lists.read_words import VERDICT_ROLES, VERDICT_SIGNS, detail_lines, row_words
from tui.app.drawing.traced import Traced
from tui.app.state.tabs.read_sites import ChosenClone, Finding
from tui.app.state.tabs.reads import CheckedReads, ReadsTab
from tui.app.style.lines import Line, clipped, clipped_apart, padded, tails_apart, width_of

# That of "no match".
_VERDICT_WIDTH = 8
# The table leaves so much between two columns.
_PADDING = 2
# The tab's name, the ends of the rule, and the number of the row.
_BESIDE_TITLE = 11
# Beside its name, a clone in a column needs a sign, three spaces, and room for a change such as "G216fs +1".
_BESIDE_NAME = 13
# The list leaves so many lines to the chosen clone: enough for its verdict and two stacked reads.
_LEAST_BELOW = 7
# Where the list can spare them, so many lines hold its reads, findings and traces too.
_AMPLE_BELOW = 21
# The list spares no lines for the traces unless it keeps so many.
_LEAST_LISTED = 4
# So many clones say how much room the details need.
_CLONES_MEASURED = 50
# More stacked reads of a pile-up say no more.
_PILED_DEPTH = 8


class _Plan(NamedTuple):
    """What follows from the size alone, so that the list holds still as the cursor moves.

    The clones are in so many `columns`. `is_mapped` says that each row has a map, and `lines` what each part may take.
    """

    columns: int
    is_mapped: bool
    name_width: int
    names: dict[str, str]
    words_width: int
    read_width: int
    lines: Counter[str]

    @property
    def margin(self) -> int:
        """Where the map starts."""
        if self.is_mapped:
            return self.name_width + _VERDICT_WIDTH + self.words_width + 3 * _PADDING + 1
        return self.read_width + _VERDICT_WIDTH + 2 * _PADDING + 1


class _Drawn(NamedTuple):
    """The last page of a check, with the size and the choices that it was drawn for, and the map of each record."""

    size: tuple[int, int]
    plan: _Plan
    maps: dict[str, ReadMap]
    chosen: object
    page: Page


_drawn: WeakKeyDictionary[CheckedReads, _Drawn] = WeakKeyDictionary()


def reads_page(tab: ReadsTab) -> Page:
    """Draw the clones, unless the last page still holds."""
    assert tab.checked and tab.chosen
    size, last = (tab.width, tab.height), _drawn.get(tab.checked)
    chosen = tab.place, tab.site, tab.read, type(tab.piled)
    if not last or (last.size, last.chosen) != (size, chosen):
        plan, maps = (last.plan, last.maps) if last and last.size == size else (_planned(tab.checked.result, *size), {})
        if (record := tab.chosen.result.reference).id not in maps:
            maps[record.id] = ReadMap(record, plan.margin, max(tab.width - plan.margin - 1, 1), plan.lines["map"])
        page = _page(tab, tab.checked, tab.chosen, plan, maps[record.id])
        last = _drawn[tab.checked] = _Drawn(size, plan, maps, chosen, page)
    return last.page


def _page(tab: ReadsTab, checked: CheckedReads, chosen: ChosenClone, plan: _Plan, read_map: ReadMap) -> Page:
    """Draw the list, and under it the chosen clone."""
    clones, room = checked.result.clones, plan.lines
    details = detail_lines(chosen, checked.result, tab.width, room["details"])
    gap, features = _filled([], room["blank"] // 2), read_map.features
    where = _read_lines(tab, chosen, plan, read_map)
    if plan.is_mapped:
        lines = _filled(where, room["reads"] + room["confirmed"]) + gap + _filled(details, room["details"]) + gap
    else:
        lines = gap + _filled(details, room["details"]) + _filled(features, room["map"])
        lines += _filled(where, room["reads"] + room["confirmed"]) + gap
    stack, traced = _stack(tab, chosen, plan)
    if plan.columns > 1:
        counts = (f"{VERDICT_SIGNS[verdict]} {verdict}: {count:,}" for verdict, count in checked.counts.items())
        title, cell = "  ".join([*counts, checked.against]), partial(_cell, clones, plan)
        page = side_by_side(tab, title, cell, plan.columns, room["list"], lines + stack)
    else:
        last = read_map.ruler if plan.is_mapped else "reference"
        headings = ["clone".ljust(plan.name_width), "verdict".ljust(_VERDICT_WIDTH), " " * plan.words_width, last]
        places = tab.scroll(tab.height - 2 - room["list"])
        rows = [_row(clones[place], plan, read_map) for place in places]
        page = Page(checked.tally, headings, rows, places.start, lines + stack, features if plan.is_mapped else ())
    number = f"  {tab.place + 1:,} of {len(clones):,} ─ " if len(page.rows) < len(clones) else ""
    return page._replace(title=clipped(page.title, tab.width - _BESIDE_TITLE - len(number)), traced=traced)


def _filled(lines: list[Line], count: int) -> list[Line]:
    """Add blank lines up to the count."""
    return lines + [[] for _ in range(count - len(lines))]


def _row(clone: Clone, plan: _Plan, read_map: ReadMap) -> list[Cell]:
    """The cells of a clone that has a line to itself."""
    last: Cell = read_map.clone_bar(clone) if plan.is_mapped else clone.reference_id * (clone.verdict != "no match")
    verdict: Line = [(clone.verdict, VERDICT_ROLES[clone.verdict])]
    return [plan.names[clone.name], verdict, row_words(clone, plan.words_width), last]


def _cell(clones: tuple[Clone, ...], plan: _Plan, place: int) -> Line:
    """Draw a clone that shares its line with others."""
    clone = clones[place]
    role = VERDICT_ROLES[clone.verdict]
    name = f" {padded(plan.names[clone.name], plan.name_width)} "
    return [(name, ""), (f"{VERDICT_SIGNS[clone.verdict]} {row_words(clone, plan.words_width)}", role)]


def _read_lines(tab: ReadsTab, chosen: ChosenClone, plan: _Plan, read_map: ReadMap) -> list[Line]:
    """Draw where the chosen clone's reads lie, and what they confirm."""
    lines, reads, most = list[Line](), chosen.clone.reads, plan.lines["reads"]
    name_width = plan.margin - _VERDICT_WIDTH - 2 * _PADDING - 1
    if most and (len(reads) + len(chosen.clone.samples) > 1 or not plan.is_mapped):
        top, names = tab.read // most * most, tails_apart(chosen.names, name_width)
        for number, read in enumerate(reads[top : top + most], top):
            name = f" {padded(names[number], name_width)}  "
            verdict = read.verdict.ljust(_VERDICT_WIDTH + _PADDING), VERDICT_ROLES[read.verdict]
            lines.append([(name, "strong" if number == tab.read else "dim"), verdict, *read_map.read_bar(read)])
        if chosen.clone.samples and len(lines) < most:
            lines.append([(" pile-up".ljust(plan.margin), "dim"), *read_map.clone_bar(chosen.clone)])
    if plan.lines["confirmed"]:
        lines.append(read_map.confirmed(chosen.clone, tab.finding.position if tab.finding else None))
    return lines


def _stack(tab: ReadsTab, chosen: ChosenClone, plan: _Plan) -> tuple[list[Line], list[Traced]]:
    """Stack the reads at the chosen finding, or with none at all, where the chosen read or the pile-up starts."""
    lines, reads = plan.lines, chosen.clone.reads
    if not lines["stack"]:
        return [], []
    if finding := tab.finding:
        title = f"Finding {tab.site + 1:,} of {len(chosen.findings):,}: {finding.words}"
    elif reads and (start := reads[tab.read].ref_start):
        title, finding = f"{chosen.names[tab.read]} from {start}", Finding(start, tab.width, "")
    elif chosen.clone.samples and chosen.clone.confirmed:
        start = chosen.clone.confirmed[0][0]
        title, finding = f"{chosen.clone.name} from {start}", Finding(start, tab.width, "")
    else:
        return [], []
    room = StackRoom(lines["stack"] - 2, lines["features"], lines["ruler"], lines["trace"])
    return ReadStack(chosen, tab.width, plan.read_width, room).drawn(title, finding, tab.read, tab.piled)


def _planned(result: CheckResult, width: int, height: int) -> _Plan:
    """Lay the parts out for a window of this size. Clones that are too many for one column stand side by side."""
    clones, room = result.clones, height - 1
    measured = [ChosenClone(clone, result) for clone in clones[:_CLONES_MEASURED]]
    name_width = min(max(width_of([(clone.name, "")]) for clone in clones), width // 3)
    names = [name for each in measured for name in each.names]
    read_width = min(max(len("reference"), *(width_of([(name, "")]) for name in names), 0), width // 4)
    most_columns = max(width // (name_width + _BESIDE_NAME), 1)
    # The whole list comes first if it can be on screen, and else the traces do.
    fewest_rows, most_rows = -(-len(clones) // most_columns) + 1, room - _AMPLE_BELOW
    if most_rows <= _LEAST_LISTED or most_rows < fewest_rows <= room - _LEAST_BELOW + 1:
        most_rows = max(room - _LEAST_BELOW if most_rows <= _LEAST_LISTED else fewest_rows - 1, 1)
    columns = min(-(-len(clones) // most_rows), most_columns)
    rows = min(-(-len(clones) // columns), most_rows)
    is_mapped = columns == 1 and len(result.by_reference) == 1
    if columns > 1:
        words_width = width // columns - name_width - 4
    else:
        name_width = max(name_width, len("clone"))
        longest = max(width_of([(row_words(each.clone, width // 4), "")]) for each in measured)
        words_width = max(longest, 1) if len(clones) == len(measured) else width // 4
    lines = _shared_out(result, measured, width, room - rows - (columns == 1), is_mapped)
    lines["list"] = rows
    whole = [clone.name for clone in clones]
    short = dict(zip(whole, clipped_apart(whole, name_width), strict=True))
    return _Plan(columns, is_mapped, name_width, short, words_width, read_width, lines)


def _shared_out(
    result: CheckResult, measured: list[ChosenClone], width: int, room: int, is_mapped: bool
) -> Counter[str]:
    """Share the lines among the parts. Each wish is granted, most useful first, as far as there is room."""
    details = max(len(detail_lines(each, result, width)) for each in measured)
    members = max(len(clone.reads) + len(clone.samples) for clone in result.clones)
    reads = 0 if is_mapped and members == 1 else members
    segments = max(sum(len(read.alignments) for read in clone.reads) for clone in result.clones)
    depth = max(segments, _PILED_DEPTH if result.samples else 0)
    stack = 2 + max(depth, 1) if depth or any(each.findings for each in measured) else 0
    features = 4 if any(each.reference.features for each in result.by_reference) else 0
    trace = 13 if any(read.record.trace for read in result.reads) else 0
    # The part, the lines that it would like, and the fewest that are of use.
    wishes = [
        ("details", 1, 1),
        ("stack", min(stack, 4), 3),
        ("features", min(features, 2), 2),
        ("details", min(details, 3), 1),
        ("map", min(features, 1) * is_mapped, 1),
        ("trace", min(trace, 5), 5),
        ("reads", min(reads, 2), 1),
        ("confirmed", 1, 1),
        ("stack", min(stack, 6), 3),
        ("details", min(details, 4), 1),
        ("trace", min(trace, 10), 9),
        ("ruler", 1, 1),
        ("map", min(features, 2), 1),
        ("stack", min(stack, 10), 3),
        ("reads", min(reads, 6), 1),
        ("details", min(details, 8), 1),
        ("blank", 2, 2),
        ("features", min(features, 3), 2),
        ("map", features, 1),
        ("trace", trace, 13),
        ("details", details, 1),
        ("stack", stack, 3),
        ("reads", reads, 1),
        ("features", features, 2),
        ("trace", trace and min(members, 2) * 9, 18),
    ]
    lines = Counter[str]()
    for part, wanted, least in wishes:
        granted = min(wanted, lines[part] + room - lines.total())
        if granted >= least and (lines["stack"] or part not in ("features", "ruler", "trace")):
            lines[part] = max(granted, lines[part])
    return lines
