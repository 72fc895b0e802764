"""Finding the features that each change lies in, and its effects on those that code."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from engine.sequences.annotation import Feature
from engine.sequences.coding import CodingSequence
from engine.sequences.feature_types import MATURE_PEPTIDES
from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.variants.effects import (
    codon_effect,
    indel_effect,
    is_inversion,
    joint_effects,
    replacement_effect,
    substituted_bases,
)
from engine.variants.peptides import peptides_of, with_peptides
from engine.variants.sliding import Slide
from engine.variants.variant import Reference, Variant

_BIN = 1024


class FeatureIndex:
    """The spans of a record's features, binned by position. A feature goes by its number in the file."""

    def __init__(self, features: tuple[Feature, ...]) -> None:
        self.features = features
        self.peptides = [feature for feature in features if feature.type in MATURE_PEPTIDES]
        self._bins: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for number, feature in enumerate(features):
            for start, end, _ in feature.spans:
                for bin in range(start // _BIN, end // _BIN + 1):
                    self._bins[bin].append((start, end, number))

    def overlapping(self, first: int, last: int) -> set[int]:
        return {
            number
            for bin in range(first // _BIN, last // _BIN + 1)
            for start, end, number in self._bins.get(bin, ())
            if start <= last and first <= end
        }

    def shortest_span_around(self, first: int, last: int) -> tuple[int, int] | None:
        """Of any feature that holds both positions."""
        spans = [(start, end) for start, end, _ in self._bins.get(first // _BIN, ()) if start <= first <= last <= end]
        return min(spans, key=lambda span: span[1] - span[0], default=None)


_last_index = FeatureIndex(())


def feature_index(record: Record) -> FeatureIndex:
    """Reads come many to a reference, so the last index is kept. A record's cuts share its features and its index."""
    global _last_index
    index, features = _last_index, tuple(record.features)
    if index.features is not features:  # by identity: hashing a genome's features takes as long as indexing them
        index = _last_index = FeatureIndex(features)
    return index


class Annotator:
    """For the changes of one alignment. With an `index`, only its features count."""

    def __init__(self, reference: Reference, index: FeatureIndex | None = None) -> None:
        self.index = index or feature_index(reference.record)
        self._reference, self._features = reference, self.index.features
        self.touched = cache(self._find_touched)
        # A large change touches many features, and these take as long as it is.
        self._slide = cache(lambda indel: Slide(indel, reference, {}, reference.first, reference.stop))
        self._inverts = cache(lambda change: is_inversion(reference.letters(change.start, change.stop), change.new))

    def feature_names(self, change: Variant) -> tuple[str, ...]:
        """In the file's order, each name once."""
        return tuple(dict.fromkeys(self._features[number].name for number in self.touched(change)))

    def annotated(self, variants: Sequence[Variant]) -> list[Variant]:
        """Each with its features and effects. One that spells a structural variant has those of that."""
        if not self._features:
            return list(variants)
        small = [each for each in variants if not each.event]
        effects = iter(self.effects(small, [each.evidence.confident for each in small]))
        return [
            each if each.event else each._replace(features=self.feature_names(each), effects=next(effects))
            for each in variants
        ]

    def effects(self, changes: Sequence[Variant], confident: Sequence[bool]) -> list[tuple[Effect, ...]]:
        """The effects of each change. A doubtful base has no say in that of a confident one in the same codon.

        An inversion has no effect on a CDS that it turns round whole.
        """
        inside: defaultdict[int, list[int]] = defaultdict(list)
        for k, change in enumerate(changes):
            for number in self.touched(change):
                if self._features[number].is_coding:
                    inside[number].append(k)
        found: list[list[Effect | None]] = [[] for _ in changes]
        reference = self._reference
        for number in sorted(inside):
            coding = CodingSequence(self._features[number], reference.record)
            snps = {
                k: substituted_bases(coding, [changes[k]], reference)
                for k in inside[number]
                if changes[k].size == len(changes[k].new) == 1
            }
            all_bases = {index: base for bases in snps.values() for index, base in bases.items()}
            sure_bases = {index: base for k, bases in snps.items() if confident[k] for index, base in bases.items()}
            peptides = peptides_of(coding, self.index.peptides)
            for k in inside[number]:
                bases, own = sure_bases if confident[k] else all_bases, []
                if k in snps:
                    own = [codon_effect(coding, index // 3, bases) for index in snps[k]]
                elif not changes[k].is_substitution:
                    own = [indel_effect(coding, self._slide(changes[k]), reference, bases)]
                elif not (self._inverts(changes[k]) and self._holds(changes[k], coding.feature)):
                    own = [replacement_effect(coding, changes[k], reference, bases)]
                found[k] += with_peptides(own, peptides)
        return [tuple(dict.fromkeys(filter(None, effects))) for effects in found]

    def joint_effects(self, parts: Sequence[Variant]) -> tuple[Effect, ...]:
        """The effects of close changes as one: a second indel may restore the reading frame."""
        found: list[Effect | None] = []
        for number in sorted({number for part in parts for number in self.touched(part)}):
            if self._features[number].is_coding:
                coding = CodingSequence(self._features[number], self._reference.record)
                own = joint_effects(coding, parts, self._reference)
                found += with_peptides(own, peptides_of(coding, self.index.peptides))
        return tuple(dict.fromkeys(filter(None, found)))

    def _holds(self, change: Variant, feature: Feature) -> bool:
        """Whether all of the feature lies in the change."""
        intervals = self._reference.intervals(change.start, change.stop)
        return all(any(first <= span.start and span.end <= last for first, last in intervals) for span in feature.spans)

    def _find_touched(self, change: Variant) -> list[int]:
        """An insertion is in a feature if both its neighbours are."""
        if not self._features:
            return []
        if change.size:
            return sorted(self._over(change.start, change.stop))
        if not self._reference.is_circular and not 0 < change.start < self._reference.stop:
            return []
        return sorted(self._over(change.start - 1, change.start) & self._over(change.start, change.start + 1))

    def _over(self, start: int, stop: int) -> set[int]:
        intervals = self._reference.intervals(start, stop)
        return {number for first, last in intervals for number in self.index.overlapping(first, last)}
