"""A check as text for people: each clone's verdict, then its differences, then what its reads leave open."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.labels import gravity
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.reports.clone_phrases import (
    broken_off,
    clone_findings,
    clone_summary,
    doubtful_of,
    doubts,
    failed_reads,
    open_in_genes,
    unconfirmed,
)
from engine.analysis.clones.reports.read_phrases import read_labels
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.stacking import read_name
from engine.analysis.clones.verdict import VERDICTS
from engine.base.text import counted, printable, shortened
from engine.sequences.record import Record
from engine.writing.layout import PLAIN, Layout, Role

_WIDTH = 80
_ROLES: dict[str, Role] = {"matches": "path", "differs": "different", "no match": "gap", "poor": "gap"}
_PLURALS = {"matches": "match", "differs": "differ"}
# How many names fit a line or two: of features that reads or a pile-up leave out, and of a clone's reads.
_MOST_FEATURES = 40
_MOST_FEATURES_OF_SAMPLES = 4
_MOST_READS_NAMED = 3
_MOST_DISAGREEMENTS = 8
# Where long names leave a row under so many characters for its changes, it runs on for the second figure.
_LEAST_ROOM, _AMPLE_ROOM = 30, 48


def report_lines(result: CheckResult, layout: Layout) -> Iterator[str]:
    """The report on each record of the reference, one after the other."""
    for number, part in enumerate(result.by_reference):
        yield from [""] * bool(number)
        yield from headline(part, layout, failures=0 if number else len(result.failures))
        if part.reads or len(part.clones) > 1:
            yield from _verdict_table(part.clones, part.reference, layout)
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
    yield from _of_each("Doubtful", ((alike, doubts(alike)) for alike in _with_same_doubts(clones)), layout)
    yield from _of_each("Disagree", _disagreements(result), layout)
    # A lone read's row says where it ends.
    several = (clone for clone in clones if not broken_off(clone))
    yield from _of_each("Cut short", (([clone], list(failed_reads(clone))) for clone in several), layout)
    # What a clone with an unwanted change leaves open no longer matters, unless it is all that was asked about.
    kept = (clone for clone in clones if clone.verdict != "differs" or len(clones) == 1)
    yield from _of_each("Unconfirmed", (([clone], unconfirmed(clone, reference)) for clone in kept), layout)
    if len(clones) <= 1:
        yield from _coverage(result, layout, _MOST_FEATURES if result.reads else _MOST_FEATURES_OF_SAMPLES)


def _with_same_doubts(clones: Sequence[Clone]) -> list[list[Clone]]:
    """The clones that have doubtful differences, in groups with the same ones. The gravest come first."""
    groups: defaultdict[object, list[Clone]] = defaultdict(list)
    for clone in clones:
        if doubtful := doubtful_of(clone):
            groups[tuple((each.words, each.effects) for each in doubtful)].append(clone)
    return sorted(groups.values(), key=lambda alike: gravity(doubtful_of(alike[0])[0].effects))


def _of_each(title: str, facts: Iterable[tuple[Sequence[Clone], list[str]]], layout: Layout) -> Iterator[str]:
    """An entry for each group of clones that has something to say, all under one title."""
    for alike, words in facts:
        if words:
            *names, last = _with_commas([printable(clone.name) for clone in alike])
            # Only a phrase that no line could hold is broken.
            parts = (each.split(" ") if len(each) > _AMPLE_ROOM else [each] for each in _with_commas(words))
            yield from _fact(title, [*names, f"{last}:", *chain.from_iterable(parts)], layout, hanging="  ")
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


def _verdict_table(clones: Sequence[Clone], reference: Record, layout: Layout) -> Iterator[str]:
    noun = noun_for(clones)
    rows = [
        [noun.capitalize(), "Verdict", "Covers"],
        *([printable(each.name), each.verdict, place_of(each)] for each in clones),
    ]
    rows = [row if noun == "read" else row[:2] for row in rows]
    widths = [max(map(layout.cells, column)) for column in zip(*rows, strict=True)]
    margin = sum(widths) + 2 * len(widths)
    if (room := (layout.width or _WIDTH) - margin) < _LEAST_ROOM:
        room = _AMPLE_ROOM
    yield layout.paint("  ".join(map(layout.padded, rows[0], widths)).rstrip(), "label")
    for row, clone in zip(rows[1:], clones, strict=True):
        name, verdict, *rest = map(layout.padded, row, widths)
        start, *words = row_words(clone, reference, room).split(" ")
        first, *others = _wrapped(start, words, "", replace(layout, width=room))
        yield "  ".join([name, layout.paint(verdict, _ROLES[clone.verdict]), *rest, first]).rstrip()
        yield from (" " * margin + line for line in others)


def place_of(clone: Clone) -> str:
    """Where on the reference each of its reads lies."""
    return ", ".join(f"{each.ref_start}-{each.ref_end} ({each.strand})" for each in clone.reads if each.alignment)


def row_words(clone: Clone, reference: Record, room: int) -> str:
    """Why a clone has its verdict, and where its read breaks off. A match always says what is open in its genes."""
    summary, remarks = _fitted(clone, room), open_in_genes(clone, reference)
    rest = [*broken_off(clone), *remarks]
    if remarks and len("; ".join([summary, *rest])) > room:
        summary = summary.removesuffix(" of the reference")
    return "; ".join([summary, *rest])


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


def _disagreements(result: CheckResult) -> Iterator[tuple[list[Clone], list[str]]]:
    """Where a clone's reads contradict each other, and neither outweighs. Places that divide them alike are joined."""
    labels = read_labels(result.reads, list(map(read_name, result.reads)))
    for clone in result.clones:
        places: defaultdict[str, list[str]] = defaultdict(list)
        for difference, *sides in result.unsettled(clone):
            names = " against ".join(_group_words([labels[index] for index in side]) for side in sides)
            places[names].append(str(difference.position))
        for names, positions in places.items():
            yield [clone], [f"{names} at {', '.join(at_most(_MOST_DISAGREEMENTS, positions))}"]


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


def _fact(title: str, words: Sequence[str], layout: Layout, hanging: str = "") -> Iterator[str]:
    indent = PLAIN.fact("", "")
    first, *rest = _wrapped(indent + words[0], words[1:], indent + hanging, layout)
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
