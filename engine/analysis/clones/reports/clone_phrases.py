"""What a clone has, and what it leaves open, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.evidence import Interval, intervals_of
from engine.analysis.clones.labels import effects_label, gravity
from engine.analysis.clones.reports.read_phrases import difference_words, larger_findings, share_words
from engine.analysis.clones.reports.sample_phrases import at_most, sample_facts
from engine.analysis.clones.stacking import read_name
from engine.base.text import counted, printable, shortened
from engine.sequences.annotation import Feature
from engine.sequences.coding import CodingSequence
from engine.sequences.record import Record
from engine.variants.annotating import feature_index
from engine.variants.listing import Difference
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


def broken_off(clone: Clone) -> list[str]:
    """Where a clone's only read becomes unreadable, for its row."""
    if len(clone.reads) != 1 or clone.samples or not clone.reads[0].alignment:
        return []
    return [f"unreadable from its base {first} on"] if (first := clone.reads[0].unreadable_from) else []


def open_in_genes(clone: Clone, reference: Record) -> list[str]:
    """What a match leaves open in coding sequence, for its row: the gravest doubt, and how many codons."""
    if clone.verdict != "matches":
        return []
    harmful = [each for each in doubtful_of(clone) if any(effect.kind != "silent" for effect in each.effects)]
    words = [f"{effects_label(each.effects, reference)} not ruled out" for each in harmful[:1]]
    codons = {
        (id(gene), codon)
        for interval in _unknown(clone, reference)
        for gene in _genes_in(interval, reference)
        for run, _ in CodingSequence(gene, reference).indices(*interval)
        for codon in range(run.start // 3, (run.stop - 1) // 3 + 1)
    }
    return words + [f"{counted(len(codons), 'codon')} open"] * bool(codons)


def clone_facts(clone: Clone, reference: Record) -> Iterator[str]:
    """All that there is to say of one clone, a line for each thing."""
    yield from clone_findings([clone])
    for sample in clone.samples:
        yield from sample_facts(sample, reference.whole_length)
    for title, words in (("doubtful", doubts([clone])), ("not confirmed", unconfirmed(clone, reference))):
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
        codons = mixed_codons(clone)
        findings += map(mixed_codon_words, codons)
        told = {position for each in codons for position in range(each.ref_start, each.ref_end + 1)}
        findings += dict.fromkeys(line for read in clone.reads for line in larger_findings(read, told))
    for change in clone.missing:
        findings.append(
            f"the expected {printable(change)} " + ("was not read" if change in clone.unread else "is not there")
        )
    return findings


def mixed_codons(clone: Clone) -> list[MixedPlace]:
    """Its mixed places that lie within one codon, and whose second allele is known."""
    return [each for each in clone.mixed if each.second and each.effects and 0 <= each.ref_end - each.ref_start < 3]


def mixed_codon_words(place: MixedPlace) -> str:
    """The second allele of a mixed codon, with its amino acid."""
    assert place.second
    effects = ", ".join(
        f"{printable(str(each))}{'' if each.kind == 'missense' else f' ({each.kind})'}" for each in place.effects
    )
    where, bases = range_words(place.ref_start, place.ref_end), f"{place.second.ref}>{place.second.alt}"
    return f"mixed at {where} (~{5 * round(20 * place.second_share)}%): second allele has {bases}, {effects}"


def doubtful_of(clone: Clone) -> list[Difference]:
    """The doubtful differences of its reads, the gravest first."""
    doubtful = (each for each in clone.stretches if not each.confident and _is_called_by_reads(each))
    return sorted(doubtful, key=lambda each: gravity(each.effects))


def _is_called_by_reads(stretch: Difference) -> bool:
    """Tells whether single reads claim it. A pile-up lists its own doubts, and an N only leaves its base open."""
    return any(each.depth is None and each.alt != "N" for each in stretch.differences)


def doubts(alike: Sequence[Clone]) -> list[str]:
    """The doubtful differences that these clones share, each with what it would do."""
    words = []
    for same in zip(*map(doubtful_of, alike), strict=True):
        qualities = [each.quality for each in same if each.quality is not None]
        quality = f" Q{range_words(min(qualities), max(qualities))}" if qualities else ""
        effects = f" ({printable(', '.join(map(str, same[0].effects)))})" if same[0].effects else ""
        words.append(same[0].words + quality + effects)
    return words


def unconfirmed(clone: Clone, reference: Record) -> list[str]:
    """The intervals that are neither confirmed nor changed. Those in a CDS come first, with their codons."""
    if not clone.confirmed:
        return []
    places = [(codons_words(each, reference), range_words(*each)) for each in _unknown(clone, reference)]
    places.sort(key=lambda place: not place[0])
    return at_most(_MOST_PLACES, [f"{bases} ({codons})" if codons else bases for codons, bases in places])


def _unknown(clone: Clone, reference: Record) -> tuple[Interval, ...]:
    """The intervals that are neither confirmed nor changed, whether they were read or not."""
    is_unknown = np.ones(reference.whole_length, bool)
    for start, end in clone.confirmed + clone.changed:
        is_unknown[start - 1 : end] = False
    return intervals_of(is_unknown)


def _genes_in(interval: Interval, reference: Record) -> list[Feature]:
    index = feature_index(reference)
    features = (index.features[number] for number in sorted(index.overlapping(*interval)))
    return [each for each in features if each.is_coding]


def codons_words(interval: Interval, reference: Record) -> str:
    """The codons that an interval touches, or nothing outside every CDS."""
    genes, words = _genes_in(interval, reference), []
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
