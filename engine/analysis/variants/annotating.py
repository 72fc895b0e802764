"""Finding the features that each change lies in, and its effects on those that code."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from engine.analysis.variants.changes import Change, Reference
from engine.analysis.variants.effects import Effect, codon_effect, gap_effect, substituted_bases
from engine.sequences.coding import CodingSequence

_BIN = 1024


class Annotator:
    def __init__(self, reference: Reference) -> None:
        self._reference, self._features = reference, reference.record.features
        self._touched = cache(self._find_touched)
        self._bins: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for number, feature in enumerate(self._features):
            for start, end, _ in feature.spans:
                for bin in range(start // _BIN, end // _BIN + 1):
                    self._bins[bin].append((start, end, number))

    def feature_names(self, change: Change) -> tuple[str, ...]:
        """In the file's order, each name once."""
        return tuple(dict.fromkeys(self._features[number].name for number in self._touched(change)))

    def shortest_span_around(self, first: int, last: int) -> tuple[int, int] | None:
        """Of any feature that holds both positions."""
        spans = [(start, end) for start, end, _ in self._bins.get(first // _BIN, ()) if start <= first <= last <= end]
        return min(spans, key=lambda span: span[1] - span[0], default=None)

    def effects(self, changes: Sequence[Change], confident: Sequence[bool]) -> list[tuple[Effect, ...]]:
        """For each change. A doubtful base has no say in the effect of a confident one in the same codon."""
        inside: defaultdict[int, list[int]] = defaultdict(list)
        for k, change in enumerate(changes):
            for number in self._touched(change):
                if self._features[number].is_coding:
                    inside[number].append(k)
        found: list[list[Effect | None]] = [[] for _ in changes]
        reference = self._reference
        for number in sorted(inside):
            coding = CodingSequence(self._features[number], reference.record)
            own = {
                k: substituted_bases(coding, [changes[k]], reference)
                for k in inside[number]
                if changes[k].size == len(changes[k].new) == 1
            }
            every = {index: base for bases in own.values() for index, base in bases.items()}
            sure = {index: base for k, bases in own.items() if confident[k] for index, base in bases.items()}
            for k in inside[number]:
                bases = sure if confident[k] else every
                if k in own:
                    found[k] += [codon_effect(coding, index // 3, bases) for index in own[k]]
                else:
                    found[k].append(gap_effect(coding, changes[k], reference, bases))
        return [tuple(dict.fromkeys(filter(None, effects))) for effects in found]

    def _find_touched(self, change: Change) -> list[int]:
        """An insertion is in a feature if both its neighbours are."""
        if not self._features:
            return []
        if change.size:
            return sorted(self._over(change.start, change.stop))
        if not self._reference.is_ring and not 0 < change.start < self._reference.stop:
            return []
        return sorted(self._over(change.start - 1, change.start) & self._over(change.start, change.start + 1))

    def _over(self, start: int, stop: int) -> set[int]:
        return {
            number
            for first, last in self._reference.stretches(start, stop)
            for bin in range(first // _BIN, last // _BIN + 1)
            for span_start, span_end, number in self._bins.get(bin, ())
            if span_start <= last and first <= span_end
        }
