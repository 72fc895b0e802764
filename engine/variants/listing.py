"""The differences of a read, A, from its reference, B."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.base.text import counted, shortened
from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result, as_alignment
from engine.sequences.feature_types import telling_names
from engine.variants.annotating import Annotator
from engine.variants.calling import MIN_QUALITY, called, is_dna_pair, variants_as_aligned
from engine.variants.effect import Effect
from engine.variants.effects import is_inversion
from engine.variants.normalising import trimmed
from engine.variants.residues import codon_residue
from engine.variants.variant import Evidence, Reference, Variant

DifferenceKind = Literal["substitution", "insertion", "deletion", "replacement"]

LETTERS_SHOWN = 24


class Change(NamedTuple):
    """The place of a `Difference` in its alignment: the first five fields of its `Variant`."""

    start: int
    size: int
    new: str
    read_start: int
    column: int

    @classmethod
    def of(cls, variant: Variant) -> "Change":
        return cls(*variant[:5])

    @property
    def stop(self) -> int:
        return self.start + self.size

    @property
    def is_substitution(self) -> bool:
        return bool(self.size and self.new)


@dataclass(frozen=True)
class Difference:
    """One difference from B, the reference, to A, the read.

    Attributes:
        position, ref, alt: what each has there, on the reference's forward strand. In DNA an indel is left-aligned and
            comes with the base before it, or at the very start with the base after it, as in VCF. Otherwise it stands
            as aligned, `ref` or `alt` is empty, and an insertion follows `position`.
        kind, length: "substitution", "insertion", "deletion" or "replacement", and of how many letters.
        end: the last position that is substituted or deleted; for an insertion it is `position`.
        quality, confident, in_good_part: the read's Phred score there, and whether it can be relied on.
        features, effects: the names of the features that it touches, and an `Effect` for each CDS.
        column, words, change: its first column, from 0; its description; and its place in the alignment.
        depth, share: in a pile-up, how many reads cover it, and the share that shows it.
        expected: in a clone, whether it was asked for.
        parts: the close differences that a replacement joins. The reference has `ref` from `position` to `end`, and
            `length` counts those. `quality` is the parts' lowest. It is `confident`, or `in_good_part`, if any part is.

    >>> (lost,) = differences(align("GATACA", "GATTACA"))
    >>> lost.kind, lost.position, lost.ref, lost.alt
    ('deletion', 2, 'AT', 'A')
    """

    position: int
    ref: str
    alt: str
    quality: int | None
    confident: bool
    features: tuple[str, ...]
    effects: tuple[Effect, ...]
    kind: DifferenceKind
    length: int
    column: int
    in_good_part: bool
    words: str
    change: Change = field(repr=False, compare=False)
    end: int = field(repr=False, compare=False)
    parts: tuple["Difference", ...] = field(default=(), repr=False, compare=False)
    # In a pile-up: how many reads show the place, and the part of them that have this difference.
    depth: int | None = field(default=None, repr=False)
    share: float | None = field(default=None, repr=False)
    expected: bool = field(default=False, repr=False)

    @property
    def variant(self) -> Variant:
        """The variant that it reports."""
        evidence = Evidence(self.confident, self.quality, self.in_good_part, self.depth, self.share)
        return Variant(*self.change, evidence, self.features, self.effects)

    @property
    def differences(self) -> tuple["Difference", ...]:
        """The unjoined differences that it stands for: its parts, or itself."""
        return self.parts or (self,)

    def __str__(self) -> str:
        return ", ".join([self.words, *map(str, self.effects)])


def differences(alignment: Alignment | Result, min_quality: int = MIN_QUALITY) -> list[Difference]:
    """From B to A, in the alignment's order: a `Difference` for each substituted letter, and one for each indel.

    Args:
        alignment: what `align` or `solve` returns.
        min_quality: the least Phred score of a `confident` difference, if A has qualities.

    A run of N in either sequence is not called, and so holds no substitutions.

    >>> [str(each) for each in differences(align("GATCACA", "GATTACA"))]
    ['4 T>C']
    """
    alignment = as_alignment(alignment)
    if not (variants := variants_as_aligned(alignment)):
        return []
    reference, variants = Reference(alignment), called(variants, alignment, min_quality)
    if is_dna_pair(alignment):
        return described(variants, reference)
    annotator = Annotator(reference)
    listed = []
    for variant in variants:
        position, ref, alt, words = _as_aligned(variant, reference, alignment)
        names = telling_names([annotator.index.features[number] for number in annotator.touched(variant)], ref, alt)
        listed.append(_difference(variant._replace(features=names), reference, position, ref, alt, words))
    return listed


def described(variants: Sequence[Variant], reference: Reference) -> list[Difference]:
    """Normalised variants of one DNA molecule as differences, with their features and effects."""
    return [
        _difference(each, reference, *as_in_vcf(each, reference)) for each in Annotator(reference).annotated(variants)
    ]


def _difference(variant: Variant, reference: Reference, position: int, ref: str, alt: str, words: str) -> Difference:
    evidence = variant.evidence
    return Difference(
        position=position,
        ref=ref,
        alt=alt,
        quality=evidence.quality,
        confident=evidence.confident,
        features=variant.features,
        effects=variant.effects,
        kind=_kind(variant, len(alt)),
        length=variant.size or len(variant.new),
        column=variant.column,
        in_good_part=evidence.in_good_part,
        words=words,
        change=Change.of(variant),
        end=reference.position(variant.stop - 1) if variant.size else position,
        depth=evidence.depth,
        share=evidence.share,
    )


def _kind(variant: Variant, letters_of_alt: int) -> DifferenceKind:
    """A codon that stands for one residue is a substitution too."""
    if variant.is_substitution:
        return "substitution" if variant.size == letters_of_alt == 1 else "replacement"
    return "insertion" if variant.new else "deletion"


def as_in_vcf(variant: Variant, reference: Reference) -> tuple[int, str, str, str]:
    """The position, ref and alt of a variant in DNA, and those in words."""
    start, ref, alt = variant.start, reference.letters(variant.start, variant.stop), variant.new
    if variant.is_substitution:
        position = reference.position(start)
        if not variant.is_replacement:
            return position, ref, alt, f"{position} {ref}>{alt}"
        size = f"{len(ref):,} inverted" if is_inversion(ref, alt) else f"{len(ref):,} replaced by {len(alt):,}"
        return (
            position,
            ref,
            alt,
            f"{position}-{reference.position(variant.stop - 1)} {shown(ref)}>{shown(alt)} ({size})",
        )
    starts_linear_reference = start == 0 and not reference.is_circular
    deletes_first_base = variant.size > 0 and reference.position(start) == 1
    if not (starts_linear_reference or deletes_first_base):
        start -= 1
        ref, alt = reference.letter(start) + ref, reference.letter(start) + alt
    elif variant.stop < reference.stop:
        ref, alt = ref + reference.letter(variant.stop), alt + reference.letter(variant.stop)
    position = reference.position(start)
    size = f"{variant.size:,} deleted" if variant.size else f"{len(variant.new):,} inserted"
    return position, ref, alt, f"{position} {shown(ref)}>{shown(alt)} ({size})"


def from_vcf(position: int, ref: str, alt: str, reference: Reference) -> Variant:
    """The reverse of `as_in_vcf`, on a record by itself."""
    return trimmed(Variant(reference.record.index(position) - 1, len(ref), alt), reference)


def _as_aligned(variant: Variant, reference: Reference, alignment: Alignment) -> tuple[int, str, str, str]:
    ref, alt = reference.letters(variant.start, variant.stop), variant.new
    position = reference.position(variant.start if ref else variant.start - 1)
    if not alt:
        return position, ref, alt, f"{position} {shown(ref)} ({len(ref):,} deleted)"
    if not ref:
        size = counted(len(alt), "base") if alignment.translated else f"{len(alt):,}"
        shift = ", frameshift" if alignment.translated and len(alt) % 3 else ""
        return position, ref, alt, f"{position} +{shown(alt)} ({size} inserted{shift})"
    if alignment.translated:
        residue = codon_residue(alignment, variant.column)
        return position, ref, residue, f"{position} {ref}>{residue} ({alignment.codon(variant.column)})"
    return position, ref, alt, f"{position} {ref}>{alt}"


def shown(letters: str) -> str:
    return shortened(letters, LETTERS_SHOWN) or "-"
