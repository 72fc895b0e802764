"""Finding shared k-mers by sorting. Only the ends of each segment are looked at, so a long repeat costs no more.

The index of `engine/seeds/kmers.py` cannot serve. It samples k-mers, drops repeats and holds a k-mer in 64 bits, while
a plot must show every match, repeats above all, for any k and any alphabet.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dotplot.codes import CodedPair, Codes
from engine.analysis.dotplot.segments import MAX_SEGMENTS, Integers, TooManySegmentsError, border_keys
from engine.base.job import Job
from engine.seeds.kmers import spread

Kmers = NDArray[np.uint64]

# Sorting goes in pieces of about this many k-mers, which stay in cache and can be cancelled between.
BUCKET = 1 << 16
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def kmer_borders(pair: CodedPair, k: int, job: Job) -> Iterator[Integers]:
    """The border keys of the segments of equal k-mers. Advances the job by 1 in all."""
    m = len(pair.a)
    # Letters that equal nothing fence both sequences, so every k-mer has two neighbours and none spans both.
    fence_a, fence_b = np.array([[pair.letters], [pair.letters + 1]], pair.a.dtype)
    text = np.concatenate([fence_a, pair.a, fence_a, fence_b, pair.b, fence_b])
    kmers, is_clear = _kmers(text, pair.letters, k, job)
    for positions in _buckets(kmers, is_clear, job):
        count, groups = _ranks(kmers, positions, job)
        in_a = positions <= m
        copies_a, copies_b = (np.bincount(side, minlength=count) for side in np.split(groups, [in_a.sum()]))
        is_shared = (copies_a > 0) & (copies_b > 0)
        # The copies of one k-mer meet on at least this many diagonals.
        if (copies_a + copies_b - 1).max(initial=0, where=is_shared) > MAX_SEGMENTS:
            raise TooManySegmentsError
        job.check()
        kept = is_shared[groups]
        positions, groups, in_a = positions[kept], groups[kept], in_a[kept]
        i, j = positions[in_a] - 1, positions[~in_a] - (m + 3)
        borders = []
        # A segment starts where the letters before the k-mers differ, and ends where those after them do.
        for neighbour, past in ((-1, 0), (k, 1)):
            job.check()
            kinds = groups * (pair.letters + 2) + text[positions + neighbour]
            of_a, of_b = _unlike_pairs(kinds[in_a], kinds[~in_a], pair.letters + 2)
            borders.append(border_keys(i[of_a] + past, j[of_b] + past, m))
        yield np.concatenate(borders)
        job.advance(len(kept) / len(kmers))


def _kmers(text: Codes, letters: int, k: int, job: Job) -> tuple[Kmers, NDArray[np.bool_]]:
    """A number for the k-mer at each position, equal only for equal k-mers, and whether it holds letters alone.

    Two overlapping k-mers make a longer one. Where they no longer fit 64 bits, their ranks stand in for them.
    """
    is_clear = text < letters
    kmers = np.where(is_clear, text, 0).astype(np.uint64)
    span, bits = 1, (letters - 1).bit_length()
    while span < k:
        if 2 * bits > 64:
            bits = _rank_in_place(kmers, is_clear, job).bit_length()
        step = min(span, k - span)
        for start in range(0, len(kmers) - step, BUCKET):
            job.check()
            later = kmers[start + step : start + step + BUCKET]
            earlier = kmers[start : start + len(later)]
            earlier[:] = earlier << np.uint64(bits) | later
        kmers, is_clear = kmers[:-step], is_clear[:-step] & is_clear[step:]
        span, bits = span + step, 2 * bits
    return kmers, is_clear


def _rank_in_place(kmers: Kmers, wanted: NDArray[np.bool_], job: Job) -> int:
    """Number the distinct k-mers from 0, and return how many there are."""
    count = 0
    for positions in _buckets(kmers, wanted, job):
        distinct, ranks = _ranks(kmers, positions, job)
        kmers[positions] = ranks + count
        count += distinct
    return count


def _ranks(kmers: Kmers, positions: Integers, job: Job) -> tuple[int, Integers]:
    """How many distinct k-mers these positions hold, and the rank of each position's k-mer among them."""
    if len(positions) <= 2 * BUCKET:
        distinct, ranks = np.unique(kmers[positions], return_inverse=True)
        return len(distinct), ranks
    # A k-mer with very many copies has overfilled the bucket, so this too goes in pieces.
    pieces = [slice(start, start + BUCKET) for start in range(0, len(positions), BUCKET)]
    seen = []
    for piece in pieces:
        job.check()
        seen.append(np.unique(kmers[positions[piece]]))
    distinct, ranks = np.unique(np.concatenate(seen)), np.empty(len(positions), np.int64)
    for piece in pieces:
        job.check()
        ranks[piece] = distinct.searchsorted(kmers[positions[piece]])
    return len(distinct), ranks


def _buckets(kmers: Kmers, wanted: NDArray[np.bool_], job: Job) -> Iterator[Integers]:
    """The wanted positions, rising, in groups that keep equal k-mers together."""
    count = len(kmers) // BUCKET + 1
    pieces: list[list[NDArray[np.int32]]] = []
    for start in range(0, len(kmers), 8 * BUCKET):
        job.check()
        positions = np.flatnonzero(wanted[start : start + 8 * BUCKET]) + start
        labels = ((kmers[positions] * _GOLDEN_RATIO >> 32) * np.uint64(count) >> 32).astype(np.uint16)
        ends = np.cumsum(np.bincount(labels, minlength=count))
        pieces.append(np.split(positions[np.argsort(labels, kind="stable")].astype(np.int32), ends[:-1]))
    for bucket in zip(*pieces, strict=True):
        job.check()
        yield np.concatenate(bucket, dtype=np.int64)


def _unlike_pairs(a: Integers, b: Integers, group_size: int) -> tuple[Integers, Integers]:
    """The indices of all values of `a` and `b` that differ but are in one group of `group_size` numbers."""
    order_a, order_b = np.argsort(a, kind="stable"), np.argsort(b, kind="stable")
    a, b = a[order_a], b[order_b]
    group = a - a % group_size
    starts = np.concatenate([b.searchsorted(group), b.searchsorted(a + 1)])
    counts = np.concatenate([b.searchsorted(a), b.searchsorted(group + group_size)]) - starts
    if counts.sum() > MAX_SEGMENTS:
        raise TooManySegmentsError
    owners, partners = spread(starts, counts)
    return order_a[owners % max(len(a), 1)], order_b[partners]
