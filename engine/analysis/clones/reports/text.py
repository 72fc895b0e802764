"""A check of reads as text for people: the verdicts, then the differences, then what the reads leave open."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.outcome import CheckResult, Disagreement
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.sanger.checked_read import CheckedRead, Leftover
from engine.analysis.clones.verdict import VERDICTS, Verdict
from engine.analysis.split.reports.phrases import event_words
from engine.base.text import counted, printable, shortened
from engine.variants.listing import Difference
from engine.variants.structural import OUT_OF_ORDER, StructuralVariant
from engine.writing.layout import PLAIN, Layout, Role
from engine.writing.phrases import range_words

_WIDTH = 80
_ROLES: dict[str, Role] = {"matches": "path", "differs": "different", "no match": "gap", "poor": "gap"}
_PLURALS = {"matches": "match", "differs": "differ"}
_MOST_FEATURES, _MOST_FEATURES_OF_SAMPLES, _MOST_READS_NAMED = 40, 4, 3
# Disagreements closer than this are reported as one.
_NEAR = 20


def report_lines(result: CheckResult, layout: Layout) -> Iterator[str]:
    labels = read_labels(result.reads, [read.id for read in result.reads])
    if result.samples:
        yield from _samples(result, layout)
        if not result.reads:
            yield from ("", *_coverage(result, layout, _MOST_FEATURES_OF_SAMPLES))
            return
        yield ""
    yield from headline(result, layout)
    yield from _verdict_table(result.reads, layout)
    for section in (_differences(result, labels, layout), open_facts(result, labels, layout)):
        if lines := list(section):
            yield from ("", *lines)


def open_facts(result: CheckResult, labels: list[str], layout: Layout) -> Iterator[str]:
    """What the reads leave open: doubts, disagreements, and what they do not cover."""
    yield from _doubts(result.reads, labels, layout)
    yield from _disagreements(result, labels, layout)
    yield from _coverage(result, layout)


def joint_findings(result: CheckResult, labels: list[str], layout: Layout) -> tuple[list[str], list[str], list[str]]:
    """The report's lines on where the reads disagree, how much of the reference matches, and what they cover."""
    parts = _disagreements(result, labels, layout), _matching_share(result, layout), _coverage(result, layout)
    return list(parts[0]), list(parts[1]), list(parts[2])


def read_summary(read: CheckedRead) -> str:
    """A match says nothing of the bases that the read does not cover."""
    if read.verdict != "matches":
        return read.summary
    return f"{read.summary}, over {share_words(read.reference_share)} of the reference"


def sample_summary(sample: Sample) -> str:
    if sample.verdict != "matches":
        return sample.summary
    return f"{sample.summary}, over {share_words(sample.reference_share)} of the reference"


def share_words(share: float) -> str:
    """Only all is "all"."""
    if share >= 1:
        return "all"
    return f"{min(round(100 * share), 99)}%" if share >= 0.01 else "under 1%"


def read_labels(reads: Sequence[CheckedRead], names: Sequence[str]) -> list[str]:
    """Each read's name, with its file or its number where others have the same."""
    labels = list(map(printable, names))
    for suffixes in ([_file_name(read) for read in reads], [f"read {k + 1}" for k in range(len(reads))]):
        copies = Counter(labels)
        labels = [
            f"{printable(name)} ({suffix})" if copies[label] > 1 else label
            for name, label, suffix in zip(names, labels, suffixes, strict=True)
        ]
    return labels


def _file_name(read: CheckedRead) -> str:
    return printable(os.path.basename(read.source.path or ""))


def sample_labels(samples: Sequence[Sample]) -> list[str]:
    """Each file's name, with its folder where others have the same."""
    names = [os.path.basename(sample.file) for sample in samples]
    copies = Counter(names)
    return [printable(name if copies[name] == 1 else each.file) for name, each in zip(names, samples, strict=True)]


def samples_headline(result: CheckResult, layout: Layout) -> Iterator[str]:
    tally = _tally(Counter(sample.verdict for sample in result.samples))
    return _title(counted(len(result.samples), "sample"), tally, result, layout)


def _samples(result: CheckResult, layout: Layout) -> Iterator[str]:
    yield from samples_headline(result, layout)
    for sample, label in zip(result.samples, sample_labels(result.samples), strict=True):
        start = f"{label}:"
        words = f"{sample.verdict} ({counted(sample.reads, 'read')}, depth {sample.depth:,.0f}):".split()
        for line in _wrapped(start, [*words, *sample_summary(sample).split()], "    ", layout):
            yield layout.paint(line, _ROLES[sample.verdict])
        for fact in sample_facts(sample, result.reference.whole_length):
            yield from _wrapped(" ", fact.split(), "      ", layout)


def _tally(counts: Counter[Verdict]) -> list[str]:
    return [f"{n:,} {_PLURALS.get(each, each) if n > 1 else each}" for each in VERDICTS if (n := counts[each])]


def headline(result: CheckResult, layout: Layout) -> Iterator[str]:
    counts = Counter(read.verdict for read in result.reads)
    yield from _title(counted(len(result.reads), "read"), _tally(counts), result, layout)
    yield from _matching_share(result, layout)


def _matching_share(result: CheckResult, layout: Layout) -> Iterator[str]:
    reference = result.reference
    if any(read.verdict == "matches" for read in result.reads):
        matching = (each for read in result.reads if read.verdict == "matches" for each in read.alignments)
        bases = sum(end - start + 1 for start, end in covered_intervals(matching, reference.whole_length))
        words = f"matches covers {share_words(bases / reference.whole_length)} of the reference."
        yield from _wrapped("What", words.split(), "  ", layout)


def _title(subject: str, tally: list[str], result: CheckResult, layout: Layout) -> Iterator[str]:
    reference = result.reference
    if result.failures:
        tally = [*tally, f"{len(result.failures):,} not checked"]
    shape = "circular" if reference.circular else "linear"
    start = f"{subject} against {printable(reference.id)}"
    start += f" ({reference.whole_length:,} nt, {shape}):"
    return (layout.paint(line, "strong") for line in _wrapped(start, _with_commas(tally), "  ", layout))


def _verdict_table(reads: Sequence[CheckedRead], layout: Layout) -> Iterator[str]:
    rows = [["Read", "Verdict", "Covers", "", "File"]]
    for read in reads:
        place = f"{read.ref_start}-{read.ref_end} ({read.strand})" if read.alignment else ""
        rows.append([printable(read.id), read.verdict, place, read_summary(read), _file_name(read)])
    # A sequencing service names a chromatogram's file after the sample, and the read after its own order number.
    is_one_file = len({_file_name(read) for read in reads}) < 2
    if is_one_file or all(_file_name(read).startswith(printable(read.id) + ".") for read in reads):
        rows = [row[:-1] for row in rows]
    widths = [max(map(layout.cells, column)) for column in zip(*rows, strict=True)]
    for number, row in enumerate(rows):
        name, verdict, *rest = map(layout.padded, row, widths)
        cells = [name, layout.paint(verdict, _ROLES.get(verdict.rstrip())), *rest]
        yield layout.paint("  ".join(cells).rstrip(), None if number else "label")


def _differences(result: CheckResult, labels: list[str], layout: Layout) -> Iterator[str]:
    """Reads with the same findings share one entry."""
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for index, read in enumerate(result.reads):
        changes = tuple((each.position, each.ref, each.alt) for each in _confident(read))
        if (unpaired := tuple(larger_findings(read))) or changes:
            groups[changes, unpaired].append(index)
    for indices in groups.values():
        first, *others = _with_commas([labels[index] for index in indices])
        yield from (layout.paint(line, "strong") for line in _wrapped(first, others, "", layout))
        for same in zip(*(_confident(result.reads[index]) for index in indices), strict=True):
            first, *others = _with_commas(difference_words(same))
            yield from _wrapped(f"  {first}", others, "      ", layout)
        for line in larger_findings(result.reads[indices[0]]):
            yield from _wrapped(" ", line.split(), "      ", layout)


def _confident(read: CheckedRead) -> list[Difference]:
    return [each for each in read.stretches if each.confident]


def difference_words(same: Sequence[Difference]) -> list[str]:
    """Of one difference in one or more reads."""
    difference = same[0]
    words = [difference.words]
    for effect in difference.effects:
        words.append(printable(str(effect)) + ("" if effect.kind == "missense" else f" ({effect.kind})"))
    if qualities := sorted({each.quality for each in same if each.quality is not None}):
        words.append(f"Q{range_words(qualities[0], qualities[-1])}")
    named = {effect.feature for effect in difference.effects}
    features = [printable(name) for name in difference.features if name not in named]
    return [*words, *(f"in {name}" for name in features[:1]), *features[1:]]


def larger_findings(read: CheckedRead) -> Iterator[str]:
    """What the differences cannot say: a mixture, a multimer, events out of order, and bases that belong nowhere."""
    longest_first = sorted(read.mixed, key=lambda each: each.read_start - each.read_end)
    yield from (mixture_words(each, read.strand) for each in longest_first)
    if not (read.alignment and read.split):
        return
    if read.copies > 1:
        yield f"goes round the reference {read.copies} times"
    yield from filter(None, (variant_finding(each, read) for each in read.structural_variants))
    if not any(each.kind in OUT_OF_ORDER for each in read.structural_variants):
        for piece in read.moved:
            if found := piece.alignment:
                strand = "" if found.strand == read.strand else ", on the other strand"
                yield f"{_bases_words(piece, 'base')} belong at {found.b_start}-{found.b_end}{strand}"
    for piece in read.leftovers:
        yield _bases_words(piece, "unexplained base") + _whereabouts(piece, read)


def variant_finding(variant: StructuralVariant, read: CheckedRead) -> str | None:
    """None for an event that is listed as a difference."""
    kind = "deletion" if variant.kind == "replacement" else variant.kind
    if not read.split or any((each.kind, each.length) == (kind, variant.length) for each in read.differences):
        return None
    features = f", in {', '.join(map(printable, variant.features))}" if variant.features else ""
    return f"{event_words(variant, read.split)} (read {variant.a_start}-{variant.a_end}){features}"


def _bases_words(piece: Leftover, noun: str) -> str:
    return f"{counted(piece.read_end - piece.read_start + 1, noun)} (read {piece.read_start}-{piece.read_end})"


def _whereabouts(piece: Leftover, read: CheckedRead) -> str:
    if any(each.a_start <= piece.read_start <= each.a_end for each in read.alignments):
        return " are a doubtful insertion"
    earlier = [each for each in read.alignments if each.a_end < piece.read_start]
    neighbour = earlier[-1] if earlier else read.alignments[0]
    reference, follows = neighbour.b.record, bool(earlier) == (neighbour.strand == "+")
    if not reference.circular and (neighbour.b_end == reference.whole_length if follows else neighbour.b_start == 1):
        return f" beyond the reference's {'end' if follows else 'start'}"
    place = f" after {neighbour.b_end}" if follows else f" before {neighbour.b_start}"
    return f"{place}, found nowhere in the reference" if piece.was_sought else place


def _doubts(reads: Sequence[CheckedRead], labels: list[str], layout: Layout) -> Iterator[str]:
    title = "Doubtful"
    for read, label in zip(reads, labels, strict=True):
        doubts = [
            each.words if each.quality is None else f"{each.words} Q{each.quality}"
            for each in read.stretches
            if not each.confident
        ]
        if doubts:
            yield from _fact(title, [f"{label}:", *_with_commas(doubts)], layout)
            title = ""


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
