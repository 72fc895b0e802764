"""The differences of a read, A, from its reference, B."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.base.text import counted, shortened
from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result, as_alignment
from engine.sequences.quality import good_indices, phred_scores
from engine.variants.annotating import Annotator
from engine.variants.effects import Effect
from engine.variants.residues import codon_residue
from engine.variants.uncalled import is_in_run
from engine.variants.variant import Reference, Variant, changes_as_aligned, left_aligned

DifferenceKind = Literal["substitution", "insertion", "deletion", "replacement"]

MIN_QUALITY = 20
LETTERS_SHOWN = 24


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
    change: Variant = field(repr=False, compare=False)
    end: int = field(repr=False, compare=False)
    parts: tuple["Difference", ...] = field(default=(), repr=False, compare=False)
    # In a pile-up: how many reads show the place, and the part of them that have this difference.
    depth: int | None = field(default=None, repr=False)
    share: float | None = field(default=None, repr=False)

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
    if not isinstance(alignment, Alignment):
        raise TypeError(f"differences takes an Alignment, not {type(alignment).__name__}")
    reference, changes = Reference(alignment), changes_as_aligned(alignment)
    if not changes:
        return []
    if is_dna_pair(alignment):
        # N against N is no match, but neither is it a difference.
        changes = [each for each in changes if each.size != 1 or each.new != reference.letter(each.start)]
        changes = [each for each in left_aligned(changes, reference) if not _is_uncalled(each, alignment)]
    read, annotator = _Read(alignment, min_quality), Annotator(reference)
    evidence = list(map(read.evidence, changes))
    if is_dna_pair(alignment):
        spell, effects = _as_vcf, annotator.effects(changes, [each.confident for each in evidence])
    else:
        spell, effects = _as_aligned, [() for _ in changes]
    found = []
    for change, its_evidence, its_effects in zip(changes, evidence, effects, strict=True):
        position, ref, alt, words = spell(change, reference, alignment)
        difference = Difference(
            position=position,
            ref=ref,
            alt=alt,
            quality=its_evidence.quality,
            confident=its_evidence.confident,
            features=annotator.feature_names(change),
            effects=its_effects,
            kind=_kind(change),
            length=change.size or len(change.new),
            column=change.column,
            in_good_part=its_evidence.in_good_part,
            words=words,
            change=change,
            end=reference.position(change.stop - 1) if change.size else position,
        )
        found.append(difference)
    return found


def _is_uncalled(change: Variant, alignment: Alignment) -> bool:
    a, b = alignment.a, alignment.b
    return change.is_substitution and (is_in_run(a, change.read_start) or is_in_run(b, change.start % len(b)))


def _kind(change: Variant) -> DifferenceKind:
    if change.is_substitution:
        return "substitution"
    return "insertion" if change.new else "deletion"


def is_dna_pair(alignment: Alignment) -> bool:
    return alignment.type == "dna" and not alignment.translated


class _Evidence(NamedTuple):
    """`quality` is the lowest Phred score of the read's bases."""

    quality: int | None
    confident: bool
    in_good_part: bool


class _Read:
    """A's letters and qualities along the alignment."""

    def __init__(self, alignment: Alignment, min_quality: int) -> None:
        axis, record = alignment.a, alignment.a.record
        self._letters, self._min_quality = axis.letters, min_quality
        self._is_dna = alignment.type == "dna" or alignment.translated
        self._scores = phred_scores(record.quality)[:: -1 if axis.reverse else 1].tobytes() if record.quality else b""
        self._good = good_indices(axis) if self._is_dna else range(len(axis))

    def evidence(self, change: Variant) -> _Evidence:
        start, good = max(change.read_start, 0), self._good
        stop = start + len(change.new)
        if change.new:
            is_good = start < good.stop and good.start < stop
        else:  # a deletion has no bases, so its neighbours speak for it
            start, stop = max(start - 1, 0), min(start + 1, len(self._letters))
            is_good = good.start <= start and stop <= good.stop
        quality = min(self._scores[start:stop], default=None)
        has_iupac_code = self._is_dna and bool(self._letters[start:stop].strip("ACGTU"))
        is_low_quality = quality is not None and quality < self._min_quality
        return _Evidence(quality, confident=not (has_iupac_code or is_low_quality), in_good_part=is_good)


def _as_vcf(change: Variant, reference: Reference, alignment: Alignment) -> tuple[int, str, str, str]:
    start, ref, alt = change.start, reference.letters(change.start, change.stop), change.new
    if change.is_substitution:
        position = reference.position(start)
        return position, ref, alt, f"{position} {ref}>{alt}"
    starts_linear_reference = start == 0 and not reference.is_circular
    deletes_first_base = change.size > 0 and reference.position(start) == 1
    if not (starts_linear_reference or deletes_first_base):
        start -= 1
        ref, alt = reference.letter(start) + ref, reference.letter(start) + alt
    elif change.stop < reference.stop:
        ref, alt = ref + reference.letter(change.stop), alt + reference.letter(change.stop)
    position = reference.position(start)
    size = f"{change.size:,} deleted" if change.size else f"{len(change.new):,} inserted"
    return position, ref, alt, f"{position} {shown(ref)}>{shown(alt)} ({size})"


def _as_aligned(change: Variant, reference: Reference, alignment: Alignment) -> tuple[int, str, str, str]:
    ref, alt = reference.letters(change.start, change.stop), change.new
    position = reference.position(change.start if ref else change.start - 1)
    if not alt:
        return position, ref, alt, f"{position} {shown(ref)} ({len(ref):,} deleted)"
    if not ref:
        size = counted(len(alt), "base") if alignment.translated else f"{len(alt):,}"
        shift = ", frameshift" if alignment.translated and len(alt) % 3 else ""
        return position, ref, alt, f"{position} +{shown(alt)} ({size} inserted{shift})"
    if alignment.translated:
        residue = codon_residue(alignment, change.column)
        return position, ref, residue, f"{position} {ref}>{residue} ({alignment.codon(change.column)})"
    return position, ref, alt, f"{position} {ref}>{alt}"


def shown(letters: str) -> str:
    return shortened(letters, LETTERS_SHOWN) or "-"
