"""Where a read or a sample clearly has the reference's allele, which is all that GT 0 may mean."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.coverage import INDEL_MARGIN, clearly_read
from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.evidence import Interval
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.sequences.record import Record
from engine.variants.normalising import slack
from engine.variants.variant import Reference
from engine.writing.vcf_lines import Line

Mask = NDArray[np.bool_]


class Sites:
    """The lines of a VCF, each as the letters that tell its alleles apart: an indel's take in its repeat."""

    def __init__(self, lines: Sequence[Line], reference: Record) -> None:
        self._reference = reference
        rows = np.array([self._row(line) for line in lines], np.int64).reshape(-1, 4)
        self._starts, self._stops, self._margins, destinations = rows.T
        self._firsts = reference.position(self._starts + 1)
        self._copied = np.flatnonzero(destinations)
        self._destinations = destinations[self._copied]

    def _row(self, line: Line) -> tuple[int, int, int, int]:
        """The line's start and stop, the margin that a read needs round them, and where a copied block now stands."""
        start, variant = self._reference.index(line.position) - 1, line.variant
        stop = max(start + len(line.ref), variant.stop)
        if not line.is_spelled:
            return start, stop, 0 if variant.size else INDEL_MARGIN, (variant.event and variant.event.b_before) or 0
        if not variant.growth:
            return start, stop, 0, 0
        repeat = slack(variant, Reference(self._reference, range(variant.start, variant.stop)))
        return start, max(stop, variant.stop + repeat), INDEL_MARGIN, 0

    def unchanged_in_read(self, read: CheckedRead, own: Sequence[Line], min_quality: int) -> Mask:
        sites = np.column_stack([self._firsts, self._stops - self._starts, self._margins])
        is_clear = np.zeros(len(sites), bool)
        for segment in read.in_order:
            is_clear[clearly_read(segment, sites, min_quality)] = True
        for mixture in read.mixed:
            start, stop = self._reference.index(mixture.ref_start) - 1, self._reference.index(mixture.ref_end)
            is_clear &= ~self._touched([(start, stop if start < stop else stop + len(self._reference))])
        return is_clear & self._unchanged(covered_intervals(read.in_order, self._reference.whole_length), own)

    def unchanged_in_sample(self, sample: Sample, own: Sequence[Line]) -> Mask:
        return self._unchanged(sample.covered, own)

    def _unchanged(self, covered: Sequence[Interval], own: Iterable[Line]) -> Mask:
        length = self._reference.whole_length
        lasts = self._firsts + self._stops - self._starts - 1
        is_same = _inside(covered, self._firsts, np.minimum(lasts, length))
        is_same &= (lasts <= length) | _inside(covered, np.ones_like(lasts), lasts - length)
        is_same[self._copied] &= _inside(covered, self._destinations, np.minimum(self._destinations + 1, length))
        return is_same & ~self._touched([(line.variant.start, line.variant.stop) for line in own])

    def _touched(self, spans: Sequence[tuple[int, int]]) -> Mask:
        """An insertion right after a substituted base leaves that base alone; after an indel it is another allele."""
        rounds = (-len(self._reference), 0, len(self._reference)) if self._reference.circular else (0,)
        every = sorted((start + shift, stop + shift) for start, stop in spans for shift in rounds)
        starts, stops = np.array(every, np.int64).reshape(-1, 2).T
        furthest = np.maximum.accumulate(np.append(0, stops))
        touched: Mask = furthest[starts.searchsorted(self._stops + (self._margins > 0))] > self._starts
        return touched


def _inside(covered: Sequence[Interval], firsts: NDArray[np.int64], lasts: NDArray[np.int64]) -> Mask:
    starts, ends = np.array([(0, 0), *covered], np.int64).T
    inside: Mask = lasts <= ends[starts.searchsorted(firsts, "right") - 1]
    return inside
