"""The genes that a breakpoint cuts in two."""

from engine.sequences.coding import CodingSequence
from engine.variants.annotating import feature_index
from engine.variants.effect import Effect
from engine.variants.variant import Reference


def broken_genes(reference: Reference, index: int) -> dict[int, Effect]:
    """For each CDS that holds the bases on both sides of `index`, by its number in the file: the codon that is cut."""
    if not reference.is_circular and not 0 < index < reference.stop:
        return {}
    features, (left, right) = feature_index(reference.record), map(reference.position, (index - 1, index))
    effects = {}
    for number in sorted(features.overlapping(left, left) & features.overlapping(right, right)):
        if (feature := features.features[number]).is_coding:
            coding = CodingSequence(feature, reference.record)
            bases = [run.start for position in (left, right) for run, _ in coding.indices(position, position)]
            if bases and (codon := max(bases) // 3) < len(coding.protein):
                effects[number] = Effect(feature.name, "disrupted", f"{coding.protein[codon]}{codon + 1}?")
    return effects
