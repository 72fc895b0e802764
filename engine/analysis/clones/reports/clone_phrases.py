"""What a clone has, and what it leaves open, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.evidence import Interval, intervals_of
from engine.analysis.clones.labels import gravity
from engine.analysis.clones.reports.read_phrases import difference_words, larger_findings, share_words
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.stacking import read_name
from engine.base.text import printable, shortened
from engine.sequences.coding import CodingSequence
from engine.sequences.record import Record
from engine.variants.annotating import feature_index
from engine.writing.phrases import range_words

_MOST_PLACES = 8


def clone_summary(clone: Clone) -> str:
    """Why it has its verdict. A match says nothing of the bases that are not confirmed."""
    if clone.verdict != "matches":
        return clone.summary
    wanted = sum(each.length for each in clone.differences if each.expected and each.kind != "insertion")
    confirmed = sum(end - start + 1 for start, end in clone.confirmed)
    share = clone.reference_share * (confirmed + wanted) / confirmed
    return f"{clone.summary}, over {share_words(round(share, 9))} of the reference"


def clone_facts(clone: Clone, reference: Record) -> Iterator[str]:
    """All that there is to say of one clone, a line for each thing."""
    yield from clone_findings([clone])
    for sample in clone.samples:
        yield from sample_facts(sample, reference.whole_length)
    for title, words in (("doubtful", doubts(clone)), ("not confirmed", unconfirmed(clone, reference))):
        if words:
            yield f"{title}: {', '.join(words)}"
    yield from failed_reads(clone)


def clone_findings(alike: Sequence[Clone], with_qualities: bool = True) -> list[str]:
    """What the reads of these clones surely show, and the expected changes that they do not.

    The clones have the same findings. A pile-up has words of its own.
    """
    clone, findings = alike[0], []
    if clone.reads:
        for same in zip(*([each for each in one.stretches if each.confident] for one in alike), strict=True):
            words = difference_words(same if with_qualities else [replace(same[0], quality=None)])
            findings.append(", ".join(words + ["as expected"] * same[0].expected))
        codons = [each for each in clone.mixed if each.effects and 0 <= each.ref_end - each.ref_start < 3]
        findings += map(_mixed_codon_words, codons)
        told = {position for each in codons for position in range(each.ref_start, each.ref_end + 1)}
        findings += dict.fromkeys(line for read in clone.reads for line in larger_findings(read, told))
    for change in clone.missing:
        findings.append(
            f"the expected {printable(change)} " + ("was not read" if change in clone.unread else "is not there")
        )
    return findings


def _mixed_codon_words(place: MixedPlace) -> str:
    assert place.second
    effects = ", ".join(
        f"{printable(str(each))}{'' if each.kind == 'missense' else f' ({each.kind})'}" for each in place.effects
    )
    where, bases = range_words(place.ref_start, place.ref_end), f"{place.second.ref}>{place.second.alt}"
    return f"mixed at {where} (~{5 * round(20 * place.share)}%): second allele has {bases}, {effects}"


def doubts(clone: Clone) -> list[str]:
    """The doubtful differences of its reads, each with what it would do, the gravest first."""
    doubtful = [each for each in clone.stretches if not each.confident and each.depth is None]
    words = []
    for each in sorted(doubtful, key=lambda each: gravity(each.effects)):
        effects = f" ({printable(', '.join(map(str, each.effects)))})" if each.effects else ""
        words.append(each.words + ("" if each.quality is None else f" Q{each.quality}") + effects)
    return words


def unconfirmed(clone: Clone, reference: Record) -> list[str]:
    """The intervals that are neither confirmed nor changed. Those in a CDS come first, with their codons."""
    if not clone.confirmed:
        return []
    is_unknown = np.ones(reference.whole_length, bool)
    for start, end in clone.confirmed + clone.changed:
        is_unknown[start - 1 : end] = False
    places = [(_codons_words(each, reference), range_words(*each)) for each in intervals_of(is_unknown)]
    places.sort(key=lambda place: not place[0])
    return at_most(_MOST_PLACES, [f"{bases} ({codons})" if codons else bases for codons, bases in places])


def _codons_words(interval: Interval, reference: Record) -> str:
    index, words = feature_index(reference), []
    genes = [
        index.features[number] for number in sorted(index.overlapping(*interval)) if index.features[number].is_coding
    ]
    if len(genes) > 2:
        return f"{len(genes):,} genes"
    for gene in genes:
        if runs := [run for run, _ in CodingSequence(gene, reference).indices(*interval)]:
            first, last = min(run.start for run in runs) // 3 + 1, (max(run.stop for run in runs) - 1) // 3 + 1
            words.append(f"{shortened(gene.name)} codon{'s' * (last > first)} {range_words(first, last)}")
    return " and ".join(words)


def failed_reads(clone: Clone) -> Iterator[str]:
    """The reads that say less than their length promises. A lone read's row says why it failed."""
    for read, name in zip(clone.reads, _short_names(clone), strict=True):
        if read.verdict in ("poor", "no match") and name:
            yield f"{name} is {'poor' if read.verdict == 'poor' else 'no match'}: {read.summary}"
        elif read.unreadable_from is not None and read.alignment:
            yield f"{name or 'the read'} is unreadable from its base {read.unreadable_from} on"


def _short_names(clone: Clone) -> Sequence[str]:
    return (
        [printable(read_name(read)) for read in clone.reads]
        if len(clone.reads) + len(clone.samples) > 1
        else [""] * len(clone.reads)
    )
