"""The differences of a read, A, from its reference, B."""

from dataclasses import dataclass, field
from typing import Literal

from engine.analysis.variants.annotating import Annotator
from engine.analysis.variants.changes import Change, Reference, changes_as_aligned, left_aligned
from engine.analysis.variants.effects import Effect
from engine.analysis.variants.residues import codon_residue
from engine.base.text import counted, shortened
from engine.pairwise.alignment import Alignment
from engine.sequences.quality import good_indices, phred_scores

DifferenceKind = Literal["substitution", "insertion", "deletion"]

MIN_QUALITY = 20
LETTERS_SHOWN = 24


@dataclass(frozen=True)
class Difference:
    """The reference has `ref` at `position`, and the read has `alt`, both on the reference's forward strand.

    In DNA a gap is left-aligned and comes with the base before it, or at the very start with the base after it, as in
    VCF. Otherwise it stands as aligned, `ref` or `alt` is empty, and an insertion follows `position`.
    `length` counts the letters substituted, inserted or deleted. `column` is the first in the alignment, from 0.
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

    def __str__(self) -> str:
        return ", ".join([self.words, *map(str, self.effects)])


def differences(alignment: Alignment, min_quality: int = MIN_QUALITY) -> list[Difference]:
    """From B to A, in the alignment's order: one for each substituted letter, and one for each gap."""
    if not isinstance(alignment, Alignment):
        raise TypeError(f"differences takes an Alignment, not {type(alignment).__name__}")
    reference, changes = Reference(alignment), changes_as_aligned(alignment)
    if not changes:
        return []
    if is_dna_pair(alignment):
        # N against N is no match, but neither is it a difference.
        changes = [each for each in changes if each.size != 1 or each.new != reference.letter(each.start)]
        changes = left_aligned(changes, reference)
    read, annotator = _Read(alignment, min_quality), Annotator(reference)
    evidence = list(map(read.evidence, changes))
    confident = [is_confident for _, is_confident, _ in evidence]
    effects = annotator.effects(changes, confident) if is_dna_pair(alignment) else [()] * len(changes)
    spell = _as_vcf if is_dna_pair(alignment) else _as_aligned
    found = []
    for change, (quality, is_confident, is_good), its_effects in zip(changes, evidence, effects, strict=True):
        kind: DifferenceKind = "substitution" if change.is_substitution else "insertion" if change.new else "deletion"
        position, ref, alt, words = spell(change, reference, alignment)
        features, length = annotator.feature_names(change), change.size or len(change.new)
        facts = quality, is_confident, features, its_effects, kind, length, change.column, is_good
        found.append(Difference(position, ref, alt, *facts, words, change))
    return found


def is_dna_pair(alignment: Alignment) -> bool:
    return alignment.type == "dna" and not alignment.translated


class _Read:
    """A's letters and qualities along the alignment."""

    def __init__(self, alignment: Alignment, min_quality: int) -> None:
        axis, record = alignment.a, alignment.a.record
        self._letters, self._min_quality = axis.letters, min_quality
        self._is_dna = alignment.type == "dna" or alignment.translated
        self._scores = phred_scores(record.quality)[:: -1 if axis.reverse else 1].tobytes() if record.quality else b""
        self._good = good_indices(axis) if self._is_dna else range(len(axis))

    def evidence(self, change: Change) -> tuple[int | None, bool, bool]:
        """The lowest quality, whether it is confident, and whether it is in the good part."""
        start, good = max(change.read_start, 0), self._good
        stop = start + len(change.new)
        if change.new:
            is_good = start < good.stop and good.start < stop
        else:  # a deletion has no bases, so its neighbours speak for it
            start, stop = max(start - 1, 0), min(start + 1, len(self._letters))
            is_good = good.start <= start and stop <= good.stop
        quality = min(self._scores[start:stop], default=None)
        is_clear = not (self._is_dna and self._letters[start:stop].strip("ACGTU"))
        return quality, is_clear and (quality is None or quality >= self._min_quality), is_good


def _as_vcf(change: Change, reference: Reference, alignment: Alignment) -> tuple[int, str, str, str]:
    start, ref, alt = change.start, reference.letters(change.start, change.stop), change.new
    if change.is_substitution:
        position = reference.position(start)
        return position, ref, alt, f"{position} {ref}>{alt}"
    is_first = not (start or reference.is_ring) or (change.size and reference.position(start) == 1)
    if not is_first:
        start -= 1
        ref, alt = reference.letter(start) + ref, reference.letter(start) + alt
    elif change.stop < reference.stop:
        ref, alt = ref + reference.letter(change.stop), alt + reference.letter(change.stop)
    position = reference.position(start)
    size = f"{change.size:,} deleted" if change.size else f"{len(change.new):,} inserted"
    return position, ref, alt, f"{position} {shown(ref)}>{shown(alt)} ({size})"


def _as_aligned(change: Change, reference: Reference, alignment: Alignment) -> tuple[int, str, str, str]:
    ref, alt = reference.letters(change.start, change.stop), change.new
    position = reference.position(change.start if ref else change.start - 1)
    if not alt:
        return position, ref, alt, f"{position} {shown(ref)} ({len(ref):,} deleted)"
    if not ref:
        size = counted(len(alt), "base") if alignment.translated else f"{len(alt):,}"
        shift = ", frameshift" * (alignment.translated and len(alt) % 3 > 0)
        return position, ref, alt, f"{position} +{shown(alt)} ({size} inserted{shift})"
    if alignment.translated:
        residue = codon_residue(alignment, change.column)
        return position, ref, residue, f"{position} {ref}>{residue} ({alt})"
    return position, ref, alt, f"{position} {ref}>{alt}"


def shown(letters: str) -> str:
    return shortened(letters, LETTERS_SHOWN) or "-"
