"""What the reads say together: which intervals they cover, and where they contradict each other."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.evidence import Interval, intervals_of
from engine.analysis.clones.outcome import Disagreement, Uncovered
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.pairwise.alignment import Alignment
from engine.sequences.quality import phred_scores
from engine.sequences.record import Record
from engine.variants.listing import Difference

Allele = tuple[int, str, str]  # position, ref and alt

# A read that ends just after an indel may hide it among its last bases.
INDEL_MARGIN = 5


def covered_by(reads: Sequence[CheckedRead], samples: Sequence[Sample], length: int) -> tuple[Interval, ...]:
    """The intervals that any of them covers."""
    is_covered = np.zeros(length, bool)
    of_reads = covered_intervals((each for read in reads for each in read.alignments), length)
    for start, end in chain(of_reads, *(each.covered for each in samples)):
        is_covered[start - 1 : end] = True
    return intervals_of(is_covered)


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


def disagreements(clones: Sequence[Clone], reads: Sequence[CheckedRead], min_quality: int) -> Iterator[Disagreement]:
    """Where reads of one clone contradict each other. Each goes by its index in `reads`."""
    indices = {id(read): index for index, read in enumerate(reads)}
    for clone in clones:
        own = [indices[id(read)] for read in clone.reads]
        for difference, *sides in _disagreements(clone.reads, min_quality) if len(own) > 1 else ():
            yield Disagreement(difference, *(tuple(own[number] for number in side) for side in sides))


def _disagreements(reads: Sequence[CheckedRead], min_quality: int) -> Iterator[Disagreement]:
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
