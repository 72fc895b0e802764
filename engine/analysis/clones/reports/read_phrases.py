"""What one read shows, in words."""

import os
from collections import Counter
from collections.abc import Container, Iterator, Sequence

from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.sanger.checked_read import CheckedRead, Leftover
from engine.analysis.split.reports.phrases import event_words
from engine.base.text import counted, printable
from engine.variants.listing import Difference
from engine.variants.structural import OUT_OF_ORDER, StructuralVariant
from engine.writing.phrases import range_words


def read_summary(read: CheckedRead) -> str:
    """A match says nothing of the bases that the read does not cover."""
    if read.verdict != "matches":
        return read.summary
    return f"{read.summary}, over {share_words(read.reference_share)} of the reference"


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


def larger_findings(read: CheckedRead, told: Container[int] = ()) -> Iterator[str]:
    """What the differences cannot say: a mixture, a multimer, events out of order, and bases that belong nowhere.

    Mixed bases at the positions `told` are left out.
    """
    mixed = (each for each in read.mixed if each.ref_start != each.ref_end or each.ref_start not in told)
    longest_first = sorted(mixed, key=lambda each: each.read_start - each.read_end)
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
