"""A check of reads as one HTML page that needs no script and no network."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.reports import read_phrases
from engine.analysis.clones.reports import text as report
from engine.analysis.clones.reports.clone_phrases import clone_findings
from engine.analysis.clones.reports.map_figure import Map
from engine.analysis.clones.reports.places import Place, chosen_reads, places, sample_as_reads
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.reports.stack_figure import stack_in_view, stack_svg, unplaced_stack
from engine.analysis.clones.stacking import read_name
from engine.base.text import counted, shortened
from engine.writing.figures import markup_text
from engine.writing.layout import Layout

_UNWRAPPED = Layout(width=10**9)
# These keep the page of a large run small enough to send by mail.
_MOST_CLONES = 400
_MOST_LINES = 40
_MOST_NAMED = 12
_LONGEST_LINE = 1000
# For each section: how many places are drawn, and how many more are listed.
_MOST_PLACES = {"Differences": (100, 400), "Doubtful differences": (12, 100)}
# With many places, each has fewer traces.
_TRACES, _FEW_TRACES, _MANY_PLACES = 4, 2, 40
_MOST_PLACES_IN_A_NOTEBOOK = 20
_ELSEWHERE = "TSV and JSON list them all"

_STYLE = """
body{font:15px/1.4 system-ui,sans-serif;color:#222;background:#fff;max-width:1000px;margin:2em auto;padding:0 1em;
overflow-wrap:anywhere;print-color-adjust:exact;-webkit-print-color-adjust:exact}
h1{font-size:1.4em;margin:.3em 0}h2{font-size:1.15em;margin:1.6em 0 .4em;border-bottom:1px solid #bbb}
h3{font-size:1em;margin:0}h2,h2+p{break-after:avoid}p{margin:.3em 0}section{margin:1.3em 0}
section,tr,svg{break-inside:avoid}table{border-collapse:collapse;margin:.8em 0}
td,th{text-align:left;vertical-align:top;padding:.2em 1.2em .2em 0}td:first-child{width:17em}
.verdicts td:first-child{width:auto;min-width:7em}
.verdicts{width:100%}.verdicts td{border-top:1px solid #ddd}th,.short{white-space:nowrap}
th,.note{color:#555;font-weight:400}.note{font-size:.87em}
b.matches{color:#00694e}b.differs,.failure{color:#b03f00}b.poor,b.no-match{color:#555}
svg{display:block;width:100%;font:12px "DejaVu Sans Mono",Menlo,Consolas,monospace;font-variant-ligatures:none}
.name{text-anchor:end}.tick{text-anchor:middle;fill:#555}.label{font-size:11px}
.bases{text-anchor:middle;font-size:15px}.reference{font-weight:700}.unaligned{fill:#888}
.centre{fill:#f1f1f1;stroke:#bbb}.changed{fill:#ffb980}.gap{fill:#9fd3f2}
path{fill:none;stroke-width:1.3;stroke-linejoin:round}.ruler{stroke:#222}
.A{stroke:#009e4f;color:#009e4f}.C{stroke:#0060df;color:#0060df}.G{stroke:#111;color:#111}.T{stroke:#e0201b;color:#e0201b}
.coding{fill:#3d6fa3}.feature{fill:#a9b8c6}.read{fill:#ccc;stroke:#666;stroke-width:.5}
.read.matches{fill:#8fd0bb}.read.differs{fill:#f6cba4}
.mixed{fill:#b48ad6}.mark{stroke:#a32000;stroke-width:2}.doubt{stroke:#777;stroke-dasharray:2 2}
@page{margin:15mm}@media print{body{font-size:10pt;margin:0;padding:0}}
"""
_MAP_KEY = (
    "Arrows give the strand. Green reads match and orange ones differ. A solid mark is a difference, a dotted one is "
    "doubtful, and purple is mixed."
)
_STACK_KEY = "All is on the reference's forward strand; &#8592; marks a reverse read, which is turned."
_TRACE_KEY = (
    ' Traces: <b class="A">A</b> <b class="C">C</b> <b class="G">G</b> <b class="T">T</b>, each scaled to its highest '
    "peak in view. Grey small letters are calls beyond the aligned part."
)


def page_pieces(result: CheckResult, notices: Sequence[str]) -> Iterator[str]:
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>Check against {_text(result.reference.id)}</title>\n<style>{_STYLE}</style>\n"
    )
    yield from _sections(result, notices, math.inf)
    yield "</html>\n"


def notebook_page(result: CheckResult) -> str:
    """The page as part of another, whose styles it leaves alone. With many findings, none is drawn."""
    rules = re.findall(r"([^{}]+)({[^{}]*})", _STYLE.partition("@page")[0])
    scope = "div.alignscope.alignscope"  # named twice, to outweigh Jupyter's rules for tables
    scoped = "".join(
        ",".join(f"{scope} {each.removeprefix('body')}" for each in selectors.strip().split(",")) + properties
        for selectors, properties in rules
    )
    body = "".join(_sections(result, result.notices, _MOST_PLACES_IN_A_NOTEBOOK))
    return f'<div class="alignscope"><style>{scoped}</style>\n{body}</div>'


def _sections(result: CheckResult, notices: Sequence[str], most_places: float) -> Iterator[str]:
    """One for each record of the reference. With more than `most_places` that differ, none of them is drawn."""
    for number, part in enumerate(result.by_reference):
        found, told = places(part), replace(part, failures=() if number else result.failures)
        yield from _body(told, () if number else notices, found, is_summary=len(found) > most_places)


def _body(result: CheckResult, notices: Sequence[str], found: list[Place], is_summary: bool) -> Iterator[str]:
    labels = read_phrases.read_labels(result.reads, list(map(read_name, result.reads)))
    sample_labels = read_phrases.sample_labels(result.samples)
    yield from _headline(report.headline(result, _UNWRAPPED, len(result.failures)))
    yield from _paragraphs([f"Not checked: {line}" for line in result.failures], "failure")
    yield from _clone_verdicts(result)
    yield from _facts(report.open_facts(result, _UNWRAPPED))
    yield from _paragraphs([f"Notice: {line}" for line in notices if line not in result.failures], "note")
    yield from _map(result, Map(result, labels, sample_labels, found))
    if is_summary:
        yield from _paragraphs([f'{len(found):,} places differ; format_check(result, "html") draws them.'], "note")
        return
    for title, is_doubtful in zip(_MOST_PLACES, (False, True), strict=True):
        if chosen := [place for place in found if place.is_doubtful == is_doubtful]:
            yield from _places(title, chosen, result, labels, sample_labels)


def _text(words: str) -> str:
    return markup_text(shortened(words, _LONGEST_LINE))


def _paragraphs(lines: list[str], kind: str) -> Iterator[str]:
    return (f'<p class="{kind}">{_text(line)}</p>\n' for line in at_most(_MOST_LINES, lines))


def _headline(lines: Iterable[str]) -> Iterator[str]:
    title, *rest = lines
    yield f"<h1>{_text(title.rstrip(':'))}</h1>\n"
    yield from (f"<p>{_text(line)}</p>\n" for line in rest)


def _verdict_table(titles: Sequence[str], rows: Iterable[tuple[str, str, str, list[str]]]) -> Iterator[str]:
    yield f'<table class="verdicts"><thead><tr>{"".join(f"<th>{each}</th>" for each in titles)}</tr></thead>\n'
    for name, verdict, extent, (summary, *findings) in rows:
        details = "<br>".join(map(_text, at_most(_MOST_NAMED, findings)))
        yield (
            f'<tr><td>{_text(name)}</td><td class="short"><b class="{verdict.replace(" ", "-")}">{verdict}</b></td>'
            f'<td>{_text(summary)}</td><td class="note">{details}</td><td class="note short">{extent}</td></tr>\n'
        )
    yield "</table>\n"


def _clone_verdicts(result: CheckResult) -> Iterator[str]:
    """If there are too many, those that match are the first to be left out."""
    clones, rows = result.clones, []
    shown = sorted(range(len(clones)), key=lambda number: clones[number].verdict == "matches")[:_MOST_CLONES]
    for clone in map(clones.__getitem__, sorted(shown)):
        piles = (f"{counted(each.reads, 'read')}, depth {each.depth:,.0f}" for each in clone.samples)
        facts = (fact for each in clone.samples for fact in sample_facts(each, result.reference.whole_length))
        # The map shows where several reads lie.
        of_reads = counted(len(clone.reads), "read") if len(clone.reads) > 1 else report.place_of(clone)
        extent = ", ".join(filter(None, [of_reads, *piles]))
        summary = report.row_words(clone, result.reference, _LONGEST_LINE)
        rows.append((clone.name, clone.verdict, extent, [summary, *clone_findings([clone]), *facts]))
    noun = report.noun_for(clones)
    titles = noun.capitalize(), "Verdict", "Summary", "Findings", "Covers" if noun == "read" else "Reads"
    yield from _verdict_table(titles, rows)
    if more := len(clones) - len(rows):
        yield f'<p class="note">Left out: {counted(more, f"more {noun}")}; {_ELSEWHERE}.</p>\n'


def _facts(lines: Iterable[str]) -> Iterator[str]:
    indent = len(_UNWRAPPED.fact("", ""))
    facts: list[tuple[str, list[str]]] = []
    for line in lines:
        if title := line[:indent].strip():
            facts.append((title, []))
        facts[-1][1].append(line[indent:])
    yield "<table>\n"
    for title, values in facts:
        yield f"<tr><th>{title}</th><td>{'<br>'.join(map(_text, at_most(_MOST_CLONES, values)))}</td></tr>\n"
    yield "</table>\n"


def _map(result: CheckResult, figure: Map) -> Iterator[str]:
    opened = " The reference is circular, and is cut open at its origin." if result.reference.circular else ""
    left_out = f" Left out for want of room: {', '.join(figure.left_out)}." if figure.left_out else ""
    yield f'<h2>Map</h2>\n<p class="note">{_MAP_KEY}{opened}{left_out}</p>\n{figure.svg}'


def _places(
    title: str, found: list[Place], result: CheckResult, labels: list[str], sample_labels: list[str]
) -> Iterator[str]:
    clone_names = {id(read): clone.name for clone in result.clones if len(clone.reads) > 1 for read in clone.reads}

    def names(place: Place) -> str:
        if place.sample is not None:
            return _text(sample_labels[place.sample])
        named = dict.fromkeys(clone_names.get(id(result.reads[number]), labels[number]) for number in place.reads)
        return _text(", ".join(at_most(_MOST_NAMED, list(named))))

    most_drawn, most_listed = _MOST_PLACES[title]
    drawn, rest = _shared_out(found, most_drawn)
    traces = _TRACES if len(drawn) <= _MANY_PLACES else _FEW_TRACES
    key = _STACK_KEY + (_TRACE_KEY if any(read.record.trace for read in result.reads) else "")
    count = f"{len(drawn):,} of {len(found):,} are drawn. " if rest else ""
    yield f'<h2>{title}</h2>\n<p class="note">{count}{key}</p>\n'
    for place in drawn:
        yield f"<section><h3>{_text(place.words)}</h3>\n<p>In {names(place)}</p>\n"
        yield from _of_reads(place, result, labels, traces) if place.sample is None else _of_sample(place, result)
        yield "</section>\n"
    if rest:
        yield "<h3>Not drawn</h3>\n<table>\n"
        yield from (f"<tr><td>{_text(each.words)}</td><td>{names(each)}</td></tr>\n" for each in rest[:most_listed])
        yield "</table>\n"
    if more := len(rest[most_listed:]):
        yield f'<p class="note">Left out: {more:,} more; {_ELSEWHERE}.</p>\n'


def _shared_out(found: list[Place], most: int) -> tuple[list[Place], list[Place]]:
    """Those to draw and the others, each in order. Reads take turns, so that one bad read cannot fill the page."""
    seen: dict[tuple[int | None, int], int] = {}
    turns = []
    for place in found:
        owners = [(place.sample, number) for number in place.reads or (0,)]
        turns.append(min(seen.get(each, 0) for each in owners))
        seen |= {each: seen.get(each, 0) + 1 for each in owners}
    order = sorted(range(len(found)), key=turns.__getitem__)
    return [found[k] for k in sorted(order[:most])], [found[k] for k in sorted(order[most:])]


def _position(place: Place, result: CheckResult) -> int:
    """An event at the very start may follow position 0."""
    return place.position if result.reference.index(place.position) >= 1 else result.reference.position(1)


def _of_reads(place: Place, result: CheckResult, labels: list[str], most_traces: int) -> Iterator[str]:
    numbers, more = chosen_reads(place, result)
    reads = tuple(result.reads[number] for number in numbers)
    records = [read.record for read in reads]
    stack = stack_in_view(replace(result, reads=reads), _position(place, result), place.length)
    if place.mixture and not any(row.number == 0 for row in stack.reads):
        stack = unplaced_stack(records[0], labels[numbers[0]], place.mixture.read_start)
        yield stack_svg(stack, "", records, {0})
        yield '<p class="note">The read is not aligned here. It is shown as sequenced, with its own positions.</p>\n'
        return
    rows = tuple(row._replace(name=labels[numbers[row.number]]) for row in stack.reads)
    with_trace = [k for k in dict.fromkeys(row.number for row in rows) if records[k].trace]
    # One read without the finding keeps its trace, to compare with.
    contrast = [k for k in with_trace if numbers[k] not in place.reads][:1]
    traced = list(dict.fromkeys([*with_trace[: most_traces - 1], *contrast, *with_trace]))[:most_traces]
    yield stack_svg(stack._replace(reads=rows), result.reference.id, records, traced)
    left_out = [counted(n, noun) for n, noun in ((more, "more read"), (len(with_trace) - len(traced), "trace")) if n]
    if left_out:
        yield f'<p class="note">Left out here: {" and ".join(left_out)}.</p>\n'


def _of_sample(place: Place, result: CheckResult) -> Iterator[str]:
    assert place.sample is not None
    position = _position(place, result)
    few = sample_as_reads(result.samples[place.sample], position, result)
    if few.reads:
        yield stack_svg(stack_in_view(few, position), result.reference.id, [read.record for read in few.reads], ())
        yield f'<p class="note">The first {counted(len(few.reads), "read")} here, whatever they show.</p>\n'
