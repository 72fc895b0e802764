"""One verdict for a clone, from the sum of the weights of all its reads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.evidence import Weights, intervals_of
from engine.analysis.clones.expected import Expected
from engine.analysis.clones.labels import change_labels, difference_label, gravity, is_same_indel
from engine.analysis.clones.mixing import mixed_places
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.sanger.checked_read import LEAST_UNEXPLAINED, CheckedRead
from engine.analysis.clones.verdict import Verdict
from engine.base.text import counted
from engine.sequences.record import Record
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, described, from_vcf
from engine.variants.normalising import slack
from engine.variants.variant import Evidence, Reference, Variant

# No one read is surer than this: beyond it, a mix-up of tubes is likelier than a wrong call.
_MOST_OF_ONE_READ = 50

Allele = tuple[int, str, str]  # position, ref and alt
Mask = NDArray[np.bool_]


class _Witness(NamedTuple):
    """A read or a pile-up: its weight for the reference at each base, and for each difference that it shows."""

    for_reference: NDArray[np.int16]
    claims: dict[Allele, tuple[int, Difference]]


class _Call(NamedTuple):
    """A variant that the clone may have. It is the likelier reading if `weight` is above 0."""

    variant: Variant
    weight: int


class Scales:
    """Weighs clones against one reference. A weight of `min_quality` confirms a base, or makes a change confident."""

    def __init__(self, record: Record, min_quality: int) -> None:
        self._record, self._reference = record, Reference(record)
        self._sure = max(min_quality, 1)
        self._most = max(_MOST_OF_ONE_READ, min_quality)

    def clone(
        self, named: Clone, reads: Sequence[CheckedRead], samples: Sequence[Sample], expected: Sequence[Expected]
    ) -> Clone:
        """Fills in all but the name, files and reference that `named` has."""
        members: list[CheckedRead | Sample] = [*reads, *samples]
        witnesses = list(map(self._witness, members))
        mixed = mixed_places(reads, samples, self._reference)
        calls = list(self._calls(witnesses, mixed))
        is_changed = self._mask([each.variant for each in calls if each.variant.evidence.confident], mixed)
        total = np.sum([each.for_reference for each in witnesses], axis=0)
        is_confirmed = (total >= self._sure) & ~self._mask([each.variant for each in calls if each.weight > 0], mixed)
        differences, stretches = self._listed([each.variant for each in calls], expected)
        sure = [each for each in differences if each.confident], [each for each in stretches if each.confident]
        missing = [each for each in expected if not any(map(each.is_made_by, sure))]
        is_settled = is_confirmed | is_changed
        events = {event.on_reference: event for member in members for event in member.structural_variants}
        clone = replace(
            named,
            confirmed=intervals_of(is_confirmed),
            reference_share=float(is_confirmed.mean()),
            differences=tuple(differences),
            stretches=tuple(stretches),
            mixed=tuple(mixed),
            structural_variants=tuple(sorted(events.values(), key=lambda each: each.b_start)),
            copies=max(member.copies for member in members),
            missing=tuple(each.words for each in missing),
            unread=tuple(each.words for each in missing if not is_settled[list(each.indices)].all()),
            changed=intervals_of(is_changed),
            open=intervals_of(self._was_read(reads, samples) & ~is_settled),
            reads=tuple(reads),
            samples=tuple(samples),
        )
        likelier = [
            each for each, call in zip(differences, calls, strict=True) if call.weight > 0 and not each.confident
        ]
        clone = replace(clone, changes=tuple(change_labels(clone, self._record)))
        verdict, summary = self._verdict(clone, likelier)
        return replace(clone, verdict=verdict, summary=summary)

    def _witness(self, member: CheckedRead | Sample) -> _Witness:
        weights = _strongest(member.weights, self._record.whole_length).clip(-self._most, self._most)
        claims = {}
        for each in member.differences:
            if each.confident:
                weight = self._most if each.quality is None else max(each.quality, self._sure)
            elif each.depth is not None:  # a pile-up's doubt lies in its weights
                weight = min(-int(weights[self._site(self._variant(each))].min()), self._sure - 1)
            else:  # an IUPAC code, or a read without qualities, claims nothing
                is_spelled = not each.variant.new.strip("ACGTU")
                weight = min(each.quality or 0, self._sure - 1) if is_spelled else 0
            claims[each.position, each.ref, each.alt] = min(max(weight, 0), self._most), each
        return _Witness(weights, claims)

    def _calls(self, witnesses: Sequence[_Witness], mixed: Sequence[MixedPlace]) -> Iterator[_Call]:
        """Each difference of any witness that the others do not outweigh, and that is not one side of a mixture."""
        is_mixed_site = self._mask([], [each for each in mixed if 0 <= each.ref_end - each.ref_start < 3])
        second_alleles = {each.second for each in mixed}
        for allele in sorted({allele for each in witnesses for allele in each.claims}):
            claims = [each.claims[allele] for each in witnesses if allele in each.claims]
            _, best = max(claims, key=lambda claim: claim[0])
            site = self._site(variant := self._variant(best))
            if allele in second_alleles or (not variant.growth and is_mixed_site[site].all()):
                continue
            against = [self._against(each, site, allele) for each in witnesses if allele not in each.claims]
            weight = sum(weight for weight, _ in claims) - sum(against)
            # Two reads that are both sure and disagree are of two molecules, however the sum comes out.
            is_confident = weight >= self._sure and max(against, default=0) < self._sure
            if weight >= 0 or (best.confident and weight > -self._sure):
                quality = None if best.quality is None else best.quality if len(witnesses) == 1 else max(weight, 0)
                evidence = Evidence(is_confident, quality, True, best.depth, best.share)
                yield _Call(variant._replace(evidence=evidence), max(weight, int(best.confident)))

    def _against(self, witness: _Witness, site: NDArray[np.intp], allele: Allele) -> int:
        """Its weight for the reference over the site, or for another substitution there."""
        position, ref, alt = allele
        others = (
            weight
            for (*place, new), (weight, _) in witness.claims.items()
            if place == [position, ref] and len(new) == len(alt)
        )
        return max(int(witness.for_reference[site].min()), max(others, default=0))

    def _listed(
        self, variants: list[Variant], expected: Sequence[Expected]
    ) -> tuple[list[Difference], list[Difference]]:
        """The variants as differences, and with close ones joined. Each says whether it was expected."""

        def marked(difference: Difference, is_known: bool = False) -> Difference:
            return replace(difference, expected=is_known or any(each.part_of(difference) for each in expected))

        differences = list(map(marked, described(variants, self._reference)))
        # The sure bases of a codon that a doubtful one completes are no change of their own.
        begun = {at for each in expected if each.effect and each.is_made_by(differences) for at in each.indices}
        differences = [marked(each, each.kind == "substitution" and each.change.start in begun) for each in differences]
        stretches = [
            replace(each, expected=all(part.expected for part in each.differences) or _is_just(each, expected))
            for each in join_differences(differences, self._reference)
        ]
        whole = {part.change for each in stretches if each.expected for part in each.differences}
        return [marked(each, each.change in whole or each.expected) for each in differences], stretches

    def _verdict(self, clone: Clone, likelier: list[Difference]) -> tuple[Verdict, str]:
        members: list[CheckedRead | Sample] = [*clone.reads, *clone.samples]
        if _has_unwanted_change(clone):
            return "differs", ", ".join(clone.changes)
        if not clone.confirmed or any(each.verdict == "poor" for each in clone.samples):
            worst = min(members, key=lambda each: each.verdict != "no match")
            summary = worst.summary if worst.verdict in ("poor", "no match") else "nothing is confirmed"
            return "no match" if worst.verdict == "no match" else "poor", summary
        if likelier or clone.unread:
            likelier.sort(key=lambda each: gravity(each.effects))
            doubts = dict.fromkeys(f"perhaps {difference_label(each, self._record)}" for each in likelier)
            return "poor", ", ".join([*doubts, *clone.changes])
        strangers = sum(each.verdict == "no match" for each in members)
        remarks = [f"{counted(strangers, 'read')} of something else"] if strangers else []
        return "matches", ", ".join([*clone.changes, *remarks]) or "identical"

    def _variant(self, difference: Difference) -> Variant:
        return from_vcf(difference.position, difference.ref, difference.alt, self._reference)

    def _site(self, variant: Variant) -> NDArray[np.intp]:
        """The indices of the bases that tell the variant from the reference: an indel's take in its repeat."""
        start, stop, length = variant.start, variant.stop, self._record.whole_length
        if not (variant.size and variant.new):
            stop += slack(variant, Reference(self._record, range(start, stop)))
        if start == stop:
            start, stop = start - 1, stop + 1
        if not self._reference.is_circular:
            start, stop = max(start, 0), min(stop, len(self._record))
        return (np.arange(start, stop) + self._record.offset) % length

    def _mask(self, variants: Sequence[Variant], mixed: Sequence[MixedPlace]) -> Mask:
        mask = np.zeros(self._record.whole_length, bool)
        for variant in variants:
            mask[self._site(variant)] = True
        for start, end, *_ in mixed:
            mask[np.arange(start - 1, start + (end - start) % len(mask)) % len(mask)] = True
        return mask

    def _was_read(self, reads: Sequence[CheckedRead], samples: Sequence[Sample]) -> Mask:
        mask = np.zeros(self._record.whole_length, bool)
        for start, end in covered_intervals((each for read in reads for each in read.alignments), len(mask)):
            mask[start - 1 : end] = True
        for sample in samples:
            mask |= _strongest(sample.weights, len(mask)) != 0
        return mask


def _strongest(weights: Sequence[Weights], length: int) -> NDArray[np.int16]:
    """One read's weight at each base. Where it passes twice, as a dimer does, a change in either copy counts."""
    highest, lowest = np.zeros((2, length), np.int16)
    for start, values in weights:
        for first in range(0, len(values), length):
            own = values[first : first + length]
            indices = np.arange(start + first, start + first + len(own)) % length
            highest[indices], lowest[indices] = np.maximum(highest[indices], own), np.minimum(lowest[indices], own)
    return np.where(lowest < 0, lowest, highest)


def _is_just(stretch: Difference, expected: Sequence[Expected]) -> bool:
    """Whether a joined replacement is an expected change, and does nothing else."""
    wanted = {each.effect for each in expected}
    of_genes = {(each.feature, each.change) for each in stretch.effects if not each.precursor}
    has_only_wanted = bool(of_genes) and of_genes <= wanted
    has_indel = any(part.kind != "substitution" for part in stretch.parts)
    return (has_only_wanted and has_indel) or any(
        each.alleles == {(stretch.position, stretch.ref, stretch.alt)} for each in expected
    )


def _has_unwanted_change(clone: Clone) -> bool:
    """Whether anything is sure that was not expected, or anything expected is surely not there."""
    confident = [each for each in clone.differences if each.confident]
    wanted = [each for each in confident if each.expected]
    has_event = any(not any(is_same_indel(event, each) for each in wanted) for event in clone.structural_variants)
    has_strange_bases = any(
        read.moved or read.unexplained >= LEAST_UNEXPLAINED for read in clone.reads if read.alignment
    )
    is_rearranged = (
        has_event or has_strange_bases or clone.copies > 1 or any(each.breakpoints for each in clone.samples)
    )
    return is_rearranged or bool(clone.mixed) or len(wanted) < len(confident) or clone.missing != clone.unread
