"""The variants that an alignment shows, with what its read says of each."""

from collections.abc import Iterable

import numpy as np

from engine.pairwise.alignment import Alignment, Column
from engine.sequences.axis import Axis
from engine.sequences.quality import good_indices, phred_scores
from engine.variants.normalising import normalised
from engine.variants.uncalled import is_in_run
from engine.variants.variant import Evidence, Reference, Variant

MIN_QUALITY = 20


def is_dna_pair(alignment: Alignment) -> bool:
    return alignment.type == "dna" and not alignment.translated


def variants_as_aligned(alignment: Alignment, first: int = 0, stop: int | None = None) -> list[Variant]:
    """One for each mismatch and each indel, in all columns or in some. Against a protein, `new` is bases."""
    kinds, (rows, columns), read = alignment.kinds[first:stop], alignment.cells, alignment.a.letters
    kinds = np.where(kinds == Column.FRAMESHIFT, np.uint8(Column.A_ONLY), kinds)
    differs = alignment.differs[first:stop]
    goes_on = np.append(False, (kinds[1:] == kinds[:-1]) & (kinds[1:] >= Column.A_ONLY))[: len(kinds)]
    starts = np.flatnonzero(differs & ~goes_on) + first
    stops = np.flatnonzero(differs & ~np.append(goes_on[1:], False)[: len(kinds)]) + first + 1
    edges = (each.tolist() for each in (starts, rows[starts], rows[stops], columns[starts], columns[stops]))
    return [Variant(j, end_j - j, read[i:end_i], i, column) for column, i, end_i, j, end_j in zip(*edges, strict=True)]


def called(variants: Iterable[Variant], alignment: Alignment, min_quality: int = MIN_QUALITY) -> list[Variant]:
    """These variants of the alignment, each with its evidence. In DNA they are normalised, outside runs of N."""
    if is_dna_pair(alignment):
        reference = Reference(alignment)
        # N against N is no match, but neither is it a difference.
        variants = (each for each in variants if each.size != 1 or each.new != reference.letter(each.start))
        variants = (each for each in normalised(variants, reference) if not _is_uncalled(each, alignment))
    read = Read(alignment.a, min_quality, is_dna=alignment.type == "dna" or alignment.translated)
    return [each._replace(evidence=read.evidence(each)) for each in variants]


def _is_uncalled(variant: Variant, alignment: Alignment) -> bool:
    a, b = alignment.a, alignment.b
    is_one_pair = variant.is_substitution and not variant.is_replacement
    return is_one_pair and (is_in_run(a, variant.read_start) or is_in_run(b, variant.start % len(b)))


class Read:
    """The letters and qualities of A along an axis."""

    def __init__(self, axis: Axis, min_quality: int, is_dna: bool = True) -> None:
        self._letters, self._min_quality, self._is_dna = axis.letters, min_quality, is_dna
        self._scores = axis.along(phred_scores(axis.record.quality)).tobytes() if axis.record.quality else b""
        # A circular read that was reopened has no ends to be poor.
        self._good = good_indices(axis) if is_dna and not axis.rotation else range(len(axis))

    def evidence(self, variant: Variant) -> Evidence:
        """A variant is as good as the worst of its bases. A deletion has none, so its neighbours speak for it."""
        start, good = max(variant.read_start, 0), self._good
        stop = start + len(variant.new)
        if variant.new:
            is_good = start < good.stop and good.start < stop
        else:
            start, stop = max(start - 1, 0), min(start + 1, len(self._letters))
            is_good = good.start <= start and stop <= good.stop
        quality = min(self._scores[start:stop], default=None)
        has_iupac_code = self._is_dna and bool(self._letters[start:stop].strip("ACGTU"))
        is_low_quality = quality is not None and quality < self._min_quality
        return Evidence(confident=not (has_iupac_code or is_low_quality), quality=quality, in_good_part=is_good)
