"""A check as text for people: each clone's verdict, then its differences, then what its reads leave open."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.outcome import CheckResult, Disagreement
from engine.analysis.clones.reports.clone_phrases import (
    clone_findings,
    clone_summary,
    doubts,
    failed_reads,
    unconfirmed,
)
from engine.analysis.clones.reports.read_phrases import read_labels
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.stacking import read_name
from engine.analysis.clones.verdict import VERDICTS
from engine.base.text import counted, printable, shortened
from engine.writing.layout import PLAIN, Layout, Role
from engine.writing.phrases import range_words

_WIDTH = 80
_ROLES: dict[str, Role] = {"matches": "path", "differs": "different", "no match": "gap", "poor": "gap"}
_PLURALS = {"matches": "match", "differs": "differ"}
# How many names fit a line or two: of features that reads or a pile-up leave out, and of reads that agree.
_MOST_FEATURES = 40
_MOST_FEATURES_OF_SAMPLES = 4
_MOST_READS_NAMED = 3
# A row keeps so many characters for its changes, however long the names are.
_LEAST_ROOM = 48
# Disagreements closer than this are reported as one.
_NEAR = 20


def report_lines(result: CheckResult, layout: Layout) -> Iterator[str]:
    """The report on each record of the reference, one after the other."""
    for number, part in enumerate(result.by_reference):
        yield from [""] * bool(number)
        yield from headline(part, layout, failures=0 if number else len(result.failures))
        if part.reads or len(part.clones) > 1:
            yield from _verdict_table(part.clones, layout)
        for section in (_samples(part, layout), _findings(part.clones, layout), open_facts(part, layout)):
            if lines := list(section):
                yield from ("", *lines)


def headline(result: CheckResult, layout: Layout, failures: int = 0) -> Iterator[str]:
    """How many clones have each verdict. They are called reads or samples if each is just one."""
    reference, counts = result.reference, Counter(clone.verdict for clone in result.clones)
    tally = [f"{n:,} {_PLURALS.get(each, each) if n > 1 else each}" for each in VERDICTS if (n := counts[each])]
    tally += [f"{failures:,} not checked"] if failures else []
    start = f"{counted(len(result.clones), noun_for(result.clones))} against {printable(reference.id)}"
    start += f" ({reference.whole_length:,} nt, {'circular' if reference.circular else 'linear'}):"
    return (layout.paint(line, "strong") for line in _wrapped(start, _with_commas(tally), "  ", layout))


def noun_for(clones: Sequence[Clone]) -> str:
    kinds = {(len(clone.reads), len(clone.samples)) for clone in clones}
    return "read" if kinds <= {(1, 0)} else "sample" if kinds == {(0, 1)} else "clone"


def open_facts(result: CheckResult, layout: Layout) -> Iterator[str]:
    """What the reads leave open. Only the reads of one clone add up to a coverage."""
    clones, reference = result.clones, result.reference
    yield from _of_each("Doubtful", ((clone, doubts(clone)) for clone in clones), layout)
    yield from _disagreements(result, read_labels(result.reads, list(map(read_name, result.reads))), layout)
    yield from _of_each("Cut short", ((clone, list(failed_reads(clone))) for clone in clones), layout)
    # What a clone with an unwanted change leaves open no longer matters, unless it is all that was asked about.
    kept = (clone for clone in clones if clone.verdict != "differs" or len(clones) == 1)
    yield from _of_each("Unconfirmed", ((clone, unconfirmed(clone, reference)) for clone in kept), layout)
    if len(clones) <= 1:
        yield from _coverage(result, layout, _MOST_FEATURES if result.reads else _MOST_FEATURES_OF_SAMPLES)


def _of_each(title: str, facts: Iterable[tuple[Clone, list[str]]], layout: Layout) -> Iterator[str]:
    for clone, words in facts:
        if words:
            # Only a phrase that no line could hold is broken.
            parts = (each.split(" ") if len(each) > _LEAST_ROOM else [each] for each in _with_commas(words))
            yield from _fact(title, [f"{printable(clone.name)}:", *chain.from_iterable(parts)], layout)
            title = ""


def _samples(result: CheckResult, layout: Layout) -> Iterator[str]:
    for clone in result.clones:
        for sample in clone.samples:
            verdict, summary = (
                (sample.verdict, sample.summary) if clone.reads else (clone.verdict, clone_summary(clone))
            )
            words = f"{verdict} ({counted(sample.reads, 'read')}, depth {sample.depth:,.0f}): {summary}".split()
            for line in _wrapped(f"{printable(clone.name)}:", words, "    ", layout):
                yield layout.paint(line, _ROLES[verdict])
            for fact in sample_facts(sample, result.reference.whole_length):
                yield from _wrapped(" ", fact.split(), "      ", layout)


def _verdict_table(clones: Sequence[Clone], layout: Layout) -> Iterator[str]:
    noun = noun_for(clones)
    rows = [
        [noun.capitalize(), "Verdict", "Covers"],
        *([printable(each.name), each.verdict, place_of(each)] for each in clones),
    ]
    rows = [row if noun == "read" else row[:2] for row in rows]
    widths = [max(map(layout.cells, column)) for column in zip(*rows, strict=True)]
    room = max((layout.width or _WIDTH) - sum(widths) - 2 * len(widths), _LEAST_ROOM)
    for row, clone in zip(rows, [None, *clones], strict=True):
        name, verdict, *rest = map(layout.padded, row, widths)
        cells = [
            name,
            layout.paint(verdict, _ROLES.get(verdict.rstrip())),
            *rest,
            _fitted(clone, room) if clone else "",
        ]
        yield layout.paint("  ".join(cells).rstrip(), None if clone else "label")


def place_of(clone: Clone) -> str:
    """Where on the reference each of its reads lies."""
    return ", ".join(f"{each.ref_start}-{each.ref_end} ({each.strand})" for each in clone.reads if each.alignment)


def _fitted(clone: Clone, room: int) -> str:
    """Its summary, with only as many of its changes as there is room for."""
    if clone.verdict != "differs":
        return clone_summary(clone)
    shown = (", ".join(at_most(count, list(clone.changes))) for count in range(min(len(clone.changes), room), 1, -1))
    return next((each for each in shown if len(each) <= room), ", ".join(at_most(1, list(clone.changes))))


def _findings(clones: Sequence[Clone], layout: Layout) -> Iterator[str]:
    """Clones with the same findings share one entry, in which a quality is their range."""
    groups: defaultdict[object, list[Clone]] = defaultdict(list)
    for clone in clones:
        if findings := clone_findings([clone], with_qualities=False):
            groups[tuple(findings)].append(clone)
    for alike in groups.values():
        first, *others = _with_commas([printable(clone.name) for clone in alike])
        yield from (layout.paint(line, "strong") for line in _wrapped(first, others, "", layout))
        for line in clone_findings(alike):
            yield from _wrapped(" ", line.split(" "), "      ", layout)


def _disagreements(result: CheckResult, labels: list[str], layout: Layout) -> Iterator[str]:
    places: list[list[Disagreement]] = []
    for each in result.disagreements:
        if not places or each.difference.position - places[-1][-1].difference.position > _NEAR:
            places.append([])
        places[-1].append(each)
    # Places that divide the reads into the same groups share a line.
    spans_by_grouping: defaultdict[str, list[str]] = defaultdict(list)
    for place in places:
        shown: defaultdict[int, list[int]] = defaultdict(list)
        for number, each in enumerate(place):
            for index in each.seen_in:
                shown[index].append(number)
        groups: defaultdict[tuple[int, ...], list[str]] = defaultdict(list)
        for index in sorted({index for each in place for index in (*each.seen_in, *each.absent_from)}):
            groups[tuple(shown[index])].append(labels[index])
        ordered = (groups[key] for key in sorted(groups, key=lambda key: not key))
        start, end = place[0].difference.position, place[-1].difference.position
        spans_by_grouping[" against ".join(map(_group_words, ordered))].append(range_words(start, end))
    for number, (group_words, spans) in enumerate(spans_by_grouping.items()):
        *firsts, last = _with_commas(spans)
        yield from _fact("" if number else "Disagree", ["at", *firsts, f"{last}:", *group_words.split(" ")], layout)


def _group_words(labels: list[str]) -> str:
    return ", ".join(labels) if len(labels) <= _MOST_READS_NAMED else counted(len(labels), "read")


def _coverage(result: CheckResult, layout: Layout, most: int = _MOST_FEATURES) -> Iterator[str]:
    length, bases = result.reference.whole_length, sum(end - start + 1 for start, end in result.covered)
    spans = [f"{start}-{end}" for start, end in result.covered]
    if not result.reads:
        spans = at_most(most, spans)
    amount = f"(all {length:,} bases)" if bases == length else f"({bases:,} of {length:,} bases)"
    yield from _fact("Covered", [*_with_commas(spans), amount] if spans else ["nothing"], layout)
    # A name that several features share may be covered at another place, and then comes with its position.
    copies = Counter(feature.name for feature in result.reference.features)
    for title, is_whole in (("Partly", False), ("Not covered", True)):
        features = [each.feature for each in result.uncovered if (each.bases == each.length) == is_whole]
        missing = Counter(feature.name for feature in features)
        names = list(
            dict.fromkeys(
                shortened(each.name) + (f" at {each.spans[0].start}" if missing[each.name] < copies[each.name] else "")
                for each in features
            )
        )
        names = at_most(most, names)
        if names:
            yield from _fact(title, _with_commas(names), layout)


def _fact(title: str, words: Sequence[str], layout: Layout) -> Iterator[str]:
    indent = PLAIN.fact("", "")
    first, *rest = _wrapped(indent + words[0], words[1:], indent, layout)
    yield from (layout.fact(title, first[len(indent) :]), *rest)


def _with_commas(items: Sequence[str]) -> list[str]:
    return [*(f"{item}," for item in items[:-1]), *items[-1:]]


def _wrapped(start: str, words: Iterable[str], indent: str, layout: Layout) -> Iterator[str]:
    """Unlike `textwrap`, this keeps each name whole and counts wide characters."""
    line = start
    for word in words:
        if layout.cells(f"{line} {word}") > (layout.width or _WIDTH):
            yield line
            line = indent + word
        else:
            line += f" {word}"
    yield line
