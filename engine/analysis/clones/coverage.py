"""What the reads say together: which intervals they cover, and where they contradict each other."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.outcome import CheckedRead, Disagreement, Uncovered
from engine.pairwise.alignment import Alignment
from engine.sequences.quality import phred_scores
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.variants.uncalled import uncalled_indices

Interval = tuple[int, int]
Allele = tuple[int, str, str]  # position, ref and alt

# A read that ends just after an indel may hide it among its last bases.
INDEL_MARGIN = 5


def covered_intervals(alignments: Iterable[Alignment], length: int) -> tuple[Interval, ...]:
    """A run of N covers nothing."""
    intervals = []
    for start, end in (span for alignment in alignments for span in _called_spans(alignment)):
        intervals += [(start, end)] if start <= end else [(start, length), (1, end)]
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + 1:
            last_start, last_end = merged.pop()
            merged.append((last_start, max(end, last_end)))
        else:
            merged.append((start, end))
    return tuple(merged)


def _called_spans(alignment: Alignment) -> list[Interval]:
    uncalled = uncalled_indices(alignment)
    if not len(uncalled):
        return [(alignment.b_start, alignment.b_end)]
    _, columns = alignment.cells
    starts, stops = np.append(columns[0], uncalled + 1), np.append(uncalled, columns[-1])
    return [alignment.b.span(int(starts[k]), int(stops[k])) for k in np.flatnonzero(starts < stops)]


def uncovered_features(reference: Record, covered: Sequence[Interval]) -> Iterator[Uncovered]:
    """`covered` are in order and apart, as `covered_intervals` gives them."""
    starts = [start for start, _ in covered]
    totals = list(accumulate(end - start + 1 for start, end in covered))

    def covered_up_to(position: int) -> int:
        last = bisect_right(starts, position) - 1
        return totals[last] - max(covered[last][1] - position, 0) if last >= 0 else 0

    for feature in reference.features:
        length = inside = 0
        for start, end, _ in feature.spans:
            length += end - start + 1
            inside += covered_up_to(end) - covered_up_to(start - 1)
        if inside < length:
            yield Uncovered(feature, length - inside, length)


def disagreements(reads: Sequence[CheckedRead], min_quality: int) -> Iterator[Disagreement]:
    carriers: defaultdict[Allele, dict[int, Difference]] = defaultdict(dict)
    for index, read in enumerate(reads):
        for each in read.differences:
            if each.confident:
                carriers[each.position, each.ref, each.alt][index] = each
    alleles = sorted(carriers)
    for allele, without in zip(alleles, reads_without(alleles, reads, min_quality), strict=True):
        if without:
            seen_in = tuple(carriers[allele])
            yield Disagreement(carriers[allele][seen_in[0]], seen_in, tuple(without))


def reads_without(alleles: Sequence[Allele], reads: Sequence[CheckedRead], min_quality: int) -> list[list[int]]:
    """For each allele, the reads that clearly show something else at its place."""
    rows = [(position, len(ref), 0 if len(ref) == len(alt) else INDEL_MARGIN) for position, ref, alt in alleles]
    sites = np.array(rows, np.int64).reshape(-1, 3)
    without: list[list[int]] = [[] for _ in alleles]
    for index, read in enumerate(reads):
        own = {(each.position, each.ref, each.alt) for each in read.differences}
        for site in sorted({site for each in read.alignments for site in clearly_read(each, sites, min_quality)}):
            if alleles[site] not in own:
                without[site].append(index)
    return without


def clearly_read(alignment: Alignment, sites: NDArray[np.int64], min_quality: int) -> list[int]:
    """Which sites the read spans, with a confident base or a gap at the first position. Rows: start, length, margin."""
    rows, columns = alignment.cells
    starts, lengths, margins = sites.T
    offsets = (starts - alignment.b_start) % alignment.b.record.whole_length
    spanned = np.flatnonzero((offsets >= margins) & (offsets + lengths + margins <= columns[-1] - columns[0]))
    bases = rows[columns.searchsorted(columns[0] + offsets[spanned] + 1)] - 1
    is_clear = np.isin(np.frombuffer(alignment.a.letters.encode(), np.uint8)[bases], list(b"ACGTU"))
    if quality := alignment.a.record.quality:
        scores = phred_scores(quality)
        is_clear &= (scores[::-1] if alignment.a.reverse else scores)[bases] >= min_quality
    return spanned[is_clear].tolist()
