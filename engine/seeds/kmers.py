"""The k-mer index, and the k-mers that two sequences share.

Long sequences are sampled by a hash of the k-mer, which picks the same k-mers from both.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job

Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
Hashes = NDArray[np.uint64]

NO_BASE = 4
_AS_BASES = bytes({"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}.get(chr(byte), NO_BASE) for byte in range(256))
_COMPLEMENT = bytes([3, 2, 1, 0, NO_BASE]).ljust(256)
_CHUNK = 1 << 16
_MOST_INDEXED = 100_000
_CHANCE_KMERS = 50
# A k-mer with more copies than this in one sequence is a repeat, and says little about where anything belongs.
MOST_COPIES = 12
_MOST_MATCHES = 2_000_000
_MOST_REPEATS_LOOKED_UP = 2000
_MOST_SIEVE_BITS = 24
STRIDED_FROM_LETTERS = 10_000_000
# A match of the whole query meets at least this many of the strided k-mers.
_LEAST_STRIDES = 200
_STRIDED_K = 16
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_NO_KMERS = np.empty(0, np.int64), np.empty(0, np.uint64)


class Sampling(NamedTuple):
    """About one k-mer in `step` is used. A letter that needs more than `bits` bits is in none.

    With `is_strided`, every k-mer of the shorter sequence is used, and every `step`th of the longer.
    """

    k: int
    step: int
    bits: int = 2
    is_strided: bool = False

    @classmethod
    def for_lengths(cls, m: int, n: int, match_chance: float = 0.25, bits: int = 2) -> "Sampling":
        """The shortest k-mers of which few are shared by chance."""
        step = -(-min(m, n) // _MOST_INDEXED) or 1
        k = math.log(max(m * n / step / _CHANCE_KMERS, 1)) / -math.log(match_chance)
        return cls(min(max(math.ceil(k), 16 // bits), 64 // bits), step, bits)

    @classmethod
    def for_scanning(cls, m: int, n: int, match_chance: float) -> "Sampling":
        """As `for_lengths`, but a query's k-mers are sought in a far longer sequence by strides, as megaBLAST does."""
        shorter, longer = sorted((m, n))
        step = min(shorter // _LEAST_STRIDES // 4 * 4, _STRIDED_K)
        if step and shorter <= _MOST_INDEXED and longer >= max(STRIDED_FROM_LETTERS, 16 * shorter):
            return cls(_STRIDED_K, step, is_strided=True)
        return cls.for_lengths(m, n, match_chance)


def as_bases(letters: str) -> Bases:
    """A, C, G and T or U as 0 to 3, and anything else as `NO_BASE`."""
    return np.frombuffer(letters.encode("ascii", "replace").translate(_AS_BASES), np.uint8)


def other_strand(bases: Bases) -> Bases:
    """The reverse complement."""
    return np.frombuffer(bases.tobytes().translate(_COMPLEMENT)[::-1], np.uint8)


def match_chance(a: Bases, b: Bases) -> float:
    """How likely two bases are to be equal, given what each sequence is made of. Either strand of A may be meant."""
    of_a, of_b = (np.bincount(each[:: len(each) // _CHUNK | 1], minlength=4)[:4] + 1 for each in (a, b))
    chance = max(of_a @ of_b, of_a[::-1] @ of_b) / (of_a.sum() * of_b.sum())
    return min(max(float(chance), 0.25), 0.5)


class KmerIndex:
    """Where a sequence's sampled k-mers start. Built once, it serves any number of queries."""

    def __init__(self, letters: Bases, sampling: Sampling, job: Job) -> None:
        self.sampling = sampling
        indexed = sampling._replace(step=1) if sampling.is_strided else sampling
        starts, hashes = map(np.concatenate, zip(_NO_KMERS, *_sampled(letters, indexed, job), strict=True))
        order = np.argsort(hashes, kind="stable")
        self._starts, self._hashes = starts[order], hashes[order]
        # A glance at this small table spares most k-mers the search.
        self._sieve_bits = min(len(hashes).bit_length() + 5, _MOST_SIEVE_BITS)
        self._sieve = np.zeros(1 << self._sieve_bits, bool)
        self._sieve[self._sieve_slots(hashes)] = True

    def matches(
        self, query: Bases, job: Job, most_copies: int = MOST_COPIES, repeats_if_needed: bool = False
    ) -> tuple[Integers, Integers]:
        """Where each shared k-mer starts in the query and in the indexed sequence, from 0.

        One with more than `most_copies` in the index is left out. With `repeats_if_needed`, a query that has few
        others gets the first so many copies of it.
        """
        sampling, found, total = self.sampling, [np.empty((3, 0), np.int64)], 0
        pieces = _strided(query, sampling.step, job) if sampling.is_strided else _sampled(query, sampling, job)
        for starts, hashes in pieces:
            likely = np.flatnonzero(self._sieve[self._sieve_slots(hashes)])
            likely = likely[np.argsort(hashes[likely])]  # in order, the search stays in the cache
            first, stop = (self._hashes.searchsorted(hashes[likely], side) for side in ("left", "right"))
            is_kept = (first < stop) & ((stop - first <= most_copies) | repeats_if_needed)
            found.append(np.stack([starts[likely], first, stop - first])[:, is_kept])
            total += found[-1].shape[1]
            if total > _MOST_MATCHES:
                found, total = [_without_repeats_of_the_query(np.hstack(found), most_copies)], 0
        starts, first, copies = np.hstack(found)
        is_rare = copies <= most_copies
        taken = np.where(is_rare, copies, 0)
        if 4 * np.count_nonzero(is_rare) < len(copies):
            repeats = np.flatnonzero(~is_rare)
            repeats = repeats[np.argsort(starts[repeats])]
            taken[repeats[:: len(repeats) // _MOST_REPEATS_LOOKED_UP + 1]] = most_copies
        owners, entries = spread(first, taken)
        return starts[owners], self._starts[entries]

    def _sieve_slots(self, hashes: Hashes) -> Integers:
        """The top bits of a hash have chosen the sample, so they are mixed again."""
        return (hashes * _GOLDEN_RATIO >> np.uint64(64 - self._sieve_bits)).view(np.int64)


def kmer_hashes(bases: Bases, sampling: Sampling, job: Job) -> Hashes:
    """A hash for each sampled k-mer, equal only for equal k-mers."""
    return np.concatenate([np.empty(0, np.uint64), *(hashes for _, hashes in _sampled(bases, sampling, job))])


def shared_kmers(a: Bases, b: Bases, sampling: Sampling, job: Job) -> tuple[Integers, Integers]:
    """Where each starts in A and in B. The shorter is indexed and the longer read in pieces, to save memory."""
    if len(a) > len(b):
        return KmerIndex(b, sampling, job).matches(a, job)
    j, i = KmerIndex(a, sampling, job).matches(b, job)
    return i, j


def spread(starts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """Every number in the ranges of `counts` numbers from `starts`: which range it is in, and the number."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts + counts - np.cumsum(counts))[owners]


def _without_repeats_of_the_query(found: Integers, most_copies: int) -> Integers:
    _, entries, _ = found
    return found[:, np.bincount(entries)[entries] <= most_copies]


def _sampled(bases: Bases, sampling: Sampling, job: Job) -> Iterator[tuple[Integers, Hashes]]:
    """Piece by piece, the starts of the sampled k-mers, and their hashes, which are equal only for equal k-mers."""
    k, highest = sampling.k, np.uint64((2**64 - 1) // sampling.step)
    last_letter = (1 << sampling.bits) - 1
    for first in range(0, len(bases) - k + 1, _CHUNK):
        job.check()
        piece = bases[first : first + _CHUNK + k - 1]
        kmers, is_clear, span = (piece & last_letter).astype(np.uint64), piece <= last_letter, 1
        while span < k:
            more = min(span, k - span)
            # Where the two k-mers overlap, their bits agree.
            kmers = kmers[:-more] << np.uint64(sampling.bits * more) | kmers[more:]
            is_clear, span = is_clear[:-more] & is_clear[more:], span + more
        kmers *= _GOLDEN_RATIO
        kept = np.flatnonzero(is_clear & (kmers <= highest))
        yield first + kept, kmers[kept]


def _strided(bases: Bases, step: int, job: Job) -> Iterator[tuple[Integers, Hashes]]:
    """As `_sampled`, for the k-mers of 16 bases that start at multiples of `step`, itself a multiple of 4."""
    for first in range(0, len(bases) - _STRIDED_K + 1, step * _CHUNK // 4):
        job.check()
        piece = bases[first : first + step * _CHUNK // 4 + _STRIDED_K - step]
        fours = np.ascontiguousarray(piece[: len(piece) // 4 * 4]).view("<u4")
        # The product gathers the two bits of four bases in its top byte, the first base highest.
        packed = ((fours & 0x03030303) * np.uint32(0x40100401) >> 24).astype(np.uint8)
        has_no_base = (fours & 0x04040404).astype(bool)
        count = (len(piece) - _STRIDED_K) // step + 1
        kmers, unclear = (np.ndarray(count, ">u4", each, strides=step // 4) for each in (packed, has_no_base))
        kept = np.flatnonzero(unclear == 0)
        yield first + step * kept, kmers[kept].astype(np.uint64) * _GOLDEN_RATIO
