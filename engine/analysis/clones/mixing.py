"""The places at which a clone is mixed, from all of its traces and pile-ups."""

from collections.abc import Iterator, Sequence
from statistics import mean

from engine.analysis.clones.clone import MixedPlace
from engine.analysis.clones.pileup.sample import ONE_MOLECULE, Sample
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.traces.mixtures import SecondAllele
from engine.sequences.coding import codons_of
from engine.variants.annotating import Annotator, feature_index
from engine.variants.listing import from_vcf
from engine.variants.variant import Reference


def mixed_places(reads: Sequence[CheckedRead], samples: Sequence[Sample], reference: Reference) -> list[MixedPlace]:
    """In the reference's order. What two reads both show is one place, and so are the bases of one codon."""
    alike: dict[object, list[MixedPlace]] = {}
    for place in _of_each(reads, samples):
        alike.setdefault(place.second or place[:2], []).append(place)
    places = [same[0]._replace(second_share=mean(each.second_share for each in same)) for same in alike.values()]
    by_codon: dict[object, list[MixedPlace]] = {}
    for place in sorted(places, key=lambda each: each[:2]):
        by_codon.setdefault(_codon_of(place, reference) or place, []).append(place)
    return [_with_effects(_as_one(same, reference), same, reference) for same in by_codon.values()]


def _of_each(reads: Sequence[CheckedRead], samples: Sequence[Sample]) -> Iterator[MixedPlace]:
    for read in reads:
        yield from (MixedPlace(each.ref_start, each.ref_end, each.second_share, each.second) for each in read.mixed)
    for sample in samples:
        for each, doubt in zip(sample.differences, sample.doubts, strict=True):
            if doubt == "second allele":
                second = SecondAllele(each.position, each.ref, each.alt)
                yield MixedPlace(each.position, each.end, each.share or 0, second)
        for event, (_, share) in zip(sample.structural_variants, sample.support, strict=True):
            if share < ONE_MOLECULE:
                yield MixedPlace(event.b_start, event.b_end, share, None)


def _codon_of(place: MixedPlace, reference: Reference) -> tuple[int, ...] | None:
    """The positions of a codon that holds this mixed base."""
    if place.ref_start != place.ref_end or (place.second and len(place.second.ref) != len(place.second.alt)):
        return None
    index, position = feature_index(reference.record), place.ref_start
    features = (index.features[number] for number in sorted(index.overlapping(position, position)))
    codons = (codon for each in features for codon in codons_of(each, reference.record, position, position))
    return next((codon.positions for codon in codons), None)


def _as_one(bases: list[MixedPlace], reference: Reference) -> MixedPlace:
    if len(bases) == 1:
        return bases[0]
    start, end, second = bases[0].ref_start, bases[-1].ref_end, None
    new = {each.ref_start: each.second.alt for each in bases if each.second}
    # Bases on both sides of an intron, or with a third allele, cannot be spelled as one change.
    if len(new) == len(bases) and end - start < 3:
        first = reference.record.index(start) - 1
        ref = reference.letters(first, first + end - start + 1)
        second = SecondAllele(start, ref, "".join(new.get(start + k, base) for k, base in enumerate(ref)))
    return MixedPlace(start, end, mean(each.second_share for each in bases), second)


def _with_effects(place: MixedPlace, parts: list[MixedPlace], reference: Reference) -> MixedPlace:
    variants = [from_vcf(*each.second, reference) for each in parts if each.second]
    if len({each.start for each in variants}) < len(parts):
        return place
    effects = Annotator(reference).effects(variants, [True] * len(variants))
    return place._replace(effects=tuple(dict.fromkeys(effect for own in effects for effect in own)))
