"""The places of a check that are worth a look, and the reads to show at each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.clone_phrases import mixed_codon_words, mixed_codons
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.reports.read_phrases import difference_words, variant_finding
from engine.analysis.clones.reports.sample_phrases import placed_findings
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.traces.mixtures import Mixture
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.variants.listing import Difference

MOST_STACKED = 8
_LEAST_OTHERS = 2


class Place(NamedTuple):
    """`reads` are the numbers of those that show the finding. A sample's finding has the `sample`'s number instead."""

    position: int
    words: str
    reads: tuple[int, ...] = ()
    is_doubtful: bool = False
    mixture: Mixture | None = None
    sample: int | None = None
    length: int = 1


def places(result: CheckResult) -> list[Place]:
    """In the reference's order, the samples' first."""
    of_samples = [
        Place(each.position, each.words, is_doubtful=each.is_doubtful, sample=number)
        for number, sample in enumerate(result.samples)
        if sample.verdict != "no match"
        for each in sorted(placed_findings(sample))
    ]
    clones = {id(read): clone for clone in result.clones for read in clone.reads}
    of_reads = [*_differences(result.reads, clones), *_larger(result.reads, clones)]
    return of_samples + sorted(of_reads, key=lambda place: place.position)


def chosen_reads(place: Place, result: CheckResult) -> tuple[list[int], int]:
    """Reads with the finding, then some without it to compare them with; and how many more lie there."""
    own = set(place.reads)
    others = [
        number
        for number, read in enumerate(result.reads)
        if number not in own and _reaches(read.alignments, place.position)
    ]
    # Another read of the same clone is the best to compare with.
    showing = {id(result.reads[number]) for number in own}
    mates = {id(read) for clone in result.clones if showing & set(map(id, clone.reads)) for read in clone.reads}
    others.sort(key=lambda number: id(result.reads[number]) not in mates)
    chosen = [*place.reads[: MOST_STACKED - min(len(others), _LEAST_OTHERS)], *others][:MOST_STACKED]
    return chosen, len(own) + len(others) - len(chosen)


def sample_as_reads(sample: Sample, position: int, result: CheckResult) -> CheckResult:
    """The file's first reads that lie there, whatever they show, in the form that can be stacked."""
    reads: list[CheckedRead] = []
    for record, alignments in sample.aligned_reads or ():
        if there := tuple(each for each in alignments if _reaches([each], position)):
            reads.append(CheckedRead(record, ReadSource(None, 0), sample.verdict, "", range(0), alignments=there))
            if len(reads) == MOST_STACKED:
                break
    return replace(result, reads=tuple(reads))


def _reaches(alignments: Sequence[Alignment], position: int) -> bool:
    return any(
        each.b_start <= position <= each.b_end
        if each.b_start <= each.b_end
        else not each.b_end < position < each.b_start
        for each in alignments
    )


def _differences(reads: Sequence[CheckedRead], clones: dict[int, Clone]) -> Iterator[Place]:
    """Each as sure as its clone has it. One that the clone's other reads outweigh is left out."""
    found: defaultdict[tuple[int, str, str, bool], dict[int, Difference]] = defaultdict(dict)
    for number, read in enumerate(reads):
        own = {(part.position, part.ref, part.alt) for part in read.differences}
        for each in clones[id(read)].stretches:
            if any((part.position, part.ref, part.alt) in own for part in each.differences):
                found[each.position, each.ref, each.alt, each.confident][number] = each
    for (position, _, _, confident), same in found.items():
        differences = list(same.values())
        words = ", ".join(difference_words(differences))
        yield Place(position, words, tuple(same), not confident, length=differences[0].length)


def _larger(reads: Sequence[CheckedRead], clones: dict[int, Clone]) -> Iterator[Place]:
    """Mixtures and structural variants. A mixed codon is one place, whichever of its clone's reads show it."""
    by_codon: defaultdict[tuple[str, MixedPlace], dict[int, Mixture]] = defaultdict(dict)
    for number, read in enumerate(reads):
        clone = clones[id(read)]
        for mixture in read.mixed:
            if codon := _codon_with(mixture, clone):
                by_codon[clone.name, codon].setdefault(number, mixture)
            else:
                start = mixture.ref_end if read.strand == "-" else mixture.ref_start
                yield Place(start, mixture_words(mixture, read.strand), (number,), mixture=mixture)
        for variant in read.structural_variants:
            if words := variant_finding(variant, read):
                yield Place(variant.b_start, words, (number,))
    for (_, codon), seen in by_codon.items():
        first, length = next(iter(seen.values())), codon.ref_end - codon.ref_start + 1
        yield Place(codon.ref_start, mixed_codon_words(codon), tuple(seen), mixture=first, length=length)


def _codon_with(mixture: Mixture, clone: Clone) -> MixedPlace | None:
    """The clone's mixed codon that this mixed base is a part of."""
    codons = mixed_codons(clone) if mixture.ref_start == mixture.ref_end else []
    return next((each for each in codons if each.ref_start <= mixture.ref_start <= each.ref_end), None)
