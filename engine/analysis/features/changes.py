"""The effects of an alignment's differences, for each CDS by itself: a genome has many genes of one name."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.pairwise.alignment import Alignment
from engine.sequences.annotation import Feature
from engine.sequences.feature_types import MATURE_PEPTIDES
from engine.sequences.letters import reverse_complement
from engine.variants.annotating import Annotator, FeatureIndex
from engine.variants.calling import MIN_QUALITY, Read, variants_as_aligned
from engine.variants.effect import Effect
from engine.variants.fate import Side
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, described, differences
from engine.variants.normalising import normalised
from engine.variants.variant import Reference, Variant


def effects_by_gene(alignment: Alignment, side: Side) -> Iterator[tuple[int, list[Effect]]]:
    """Give the number of each changed CDS or mature peptide, and its effects in the list of differences."""
    reference, every = (Reference(alignment), differences(alignment)) if side == "b" else _from_a_to_b(alignment)
    annotator = Annotator(reference)
    inside: defaultdict[int, list[Difference]] = defaultdict(list)
    for difference in join_differences((each for each in every if each.confident and each.in_good_part), reference):
        for number in {number for part in difference.differences for number in annotator.touched(part.variant)}:
            inside[number].append(difference)
    features = annotator.index.features
    for number, joined in inside.items():
        if (feature := features[number]).is_coding:
            yield number, _effects(joined, annotator_of(reference, feature))
        elif feature.type in MATURE_PEPTIDES:
            genes = [features[other] for other in inside if features[other].is_coding]
            yield (
                number,
                [each for each in _effects(joined, annotator_of(reference, feature, *genes)) if each.precursor],
            )


def annotator_of(reference: Reference, *features: Feature) -> Annotator:
    return Annotator(reference, FeatureIndex(features))


def _effects(joined: Sequence[Difference], annotator: Annotator) -> list[Effect]:
    parts = [part.variant for each in joined for part in each.differences]
    of_parts, found = iter(annotator.effects(parts, [True] * len(parts))), list[Effect]()
    for difference in joined:
        alone = [effect for _ in difference.differences for effect in next(of_parts)]
        has_indel = any(part.kind != "substitution" for part in difference.parts)
        found += annotator.joint_effects([part.variant for part in difference.parts]) if has_indel else alone
    return found


def _from_a_to_b(alignment: Alignment) -> tuple[Reference, list[Difference]]:
    """Read the same columns with A as the reference, on its forward strand."""
    a, in_b, read = alignment.a, Reference(alignment), Read(alignment.b, MIN_QUALITY)

    def forward(start: int, stop: int) -> range:
        low = a.rotation + (len(a) - stop if a.reverse else start)
        return range(low, low + stop - start)

    variants = []
    for each in variants_as_aligned(alignment):
        new = in_b.letters(each.start, each.stop)
        place = forward(each.read_start, each.read_start + len(each.new))
        variant = Variant(
            place.start, len(place), reverse_complement(new) if a.reverse else new, each.start, each.column
        )
        variants.append(variant._replace(evidence=read.evidence(variant)))
    reference = Reference(a.record, forward(*alignment.cells[0][[0, -1]].tolist()), is_circular=a.rotation > 0)
    return reference, described(normalised(variants[:: -1 if a.reverse else 1], reference), reference)
