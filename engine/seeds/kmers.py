"""The k-mer index, and the k-mers that two sequences share.

Long sequences are sampled by a hash of the k-mer, which picks the same k-mers from both.
"""

import math
from collections.abc import Iterator
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.seeds.kmer_table import (
    STRIDED_K,
    KmerTable,
    count_bases,
    enter,
    hash_sampled,
    hash_strided,
    list_copies,
    look_up,
)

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
STRIDED_FROM_LETTERS = 10_000_000
# A match of the whole query meets at least this many of the strided k-mers.
_LEAST_STRIDES = 200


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
        step = min(shorter // _LEAST_STRIDES // 4 * 4, STRIDED_K)
        if step and shorter <= _MOST_INDEXED and longer >= max(STRIDED_FROM_LETTERS, 16 * shorter):
            return cls(STRIDED_K, step, is_strided=True)
        return cls.for_lengths(m, n, match_chance)


def as_bases(letters: str) -> Bases:
    """A, C, G and T or U as 0 to 3, and anything else as `NO_BASE`."""
    return np.frombuffer(bytearray(letters, "ascii", "replace").translate(_AS_BASES), np.uint8)


def other_strand(bases: Bases) -> Bases:
    """The reverse complement."""
    complement = bytearray(bases.data).translate(_COMPLEMENT)
    complement.reverse()
    return np.frombuffer(complement, np.uint8)


def match_chance(a: Bases, b: Bases) -> float:
    """How likely two bases are to be equal, given what each sequence is made of. Either strand of A may be meant."""
    return chance_between(composition(a), composition(b))


def composition(bases: Bases) -> list[int]:
    """Counts of A, C, G and T, from a sample if the bases are many. Each starts at one, so that no share is 0."""
    counts = np.array([1, 1, 1, 1])
    count_bases(bases, len(bases) // _CHUNK | 1, counts)
    return counts.tolist()


def chance_between(of_a: list[int], of_b: list[int]) -> float:
    """`match_chance`, from two compositions."""
    equal = max(sum(map(mul, of_a, of_b)), sum(map(mul, reversed(of_a), of_b)))
    return min(max(equal / (sum(of_a) * sum(of_b)), 0.25), 0.5)


class KmerIndex:
    """Where a sequence's sampled k-mers start. Built once, it serves any number of queries."""

    def __init__(self, letters: Bases, sampling: Sampling, job: Job) -> None:
        self.sampling = sampling
        self._starts, hashes = _all_hashed(letters, Sampling(sampling.k, 1) if sampling.is_strided else sampling, job)
        self._table = KmerTable.with_room_for(hashes)
        for stop in range(len(hashes), 0, -_CHUNK):
            job.check()
            enter(self._table, max(stop - _CHUNK, 0), stop)

    def matches(
        self, query: Bases, job: Job, most_copies: int = MOST_COPIES, repeats_if_needed: bool = False
    ) -> tuple[Integers, Integers]:
        """Where each shared k-mer starts in the query and in the indexed sequence, from 0 and in the query's order.

        One with more than `most_copies` in the index is left out. With `repeats_if_needed`, a query that has few
        others gets the first so many copies of it.
        """
        starts, entries = self._found(query, job, most_copies, repeats_if_needed)
        if not len(starts):
            return starts, entries
        counts = self._table.copies[entries]
        (repeats,) = (counts > most_copies).nonzero()
        counts[repeats] = 0
        if 4 * len(repeats) > 3 * len(counts):
            counts[repeats[:: len(repeats) // _MOST_REPEATS_LOOKED_UP + 1]] = most_copies
        starts = starts.repeat(counts)
        copies = np.empty_like(starts)
        list_copies(self._table.next_copy, entries, counts, copies)
        return starts, self._starts[copies]

    def _found(self, query: Bases, job: Job, most_copies: int, keeps_repeats: bool) -> Integers:
        """Two rows: where the k-mers that the table has start in the query, and their first entries."""
        found, total = [np.empty((2, 0), np.int64)], 0
        most = len(self._starts) if keeps_repeats else most_copies
        for starts, hashes in _hashed(query, self.sampling, job):
            entries = np.empty_like(starts)
            count = look_up(self._table, most, starts, hashes, entries)
            found.append(np.array((starts[:count], entries[:count])))
            total += count
            if total > _MOST_MATCHES:
                found, total = [_without_repeats_of_the_query(np.hstack(found), most_copies)], 0
        return np.concatenate(found, axis=1)


def kmer_hashes(bases: Bases, sampling: Sampling, job: Job) -> Hashes:
    """A hash for each sampled k-mer, equal only for equal k-mers."""
    return np.concatenate([np.empty(0, np.uint64), *(hashes.copy() for _, hashes in _hashed(bases, sampling, job))])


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
    _, entries = found
    return found[:, np.bincount(entries)[entries] <= most_copies]


def _all_hashed(letters: Bases, sampling: Sampling, job: Job) -> tuple[Integers, Hashes]:
    all_starts, all_hashes = [np.empty(0, np.int64)], [np.empty(0, np.uint64)]
    for starts, hashes in _hashed(letters, sampling, job):
        all_starts.append(starts.copy())
        all_hashes.append(hashes.copy())
    return np.concatenate(all_starts), np.concatenate(all_hashes)


def _hashed(letters: Bases, sampling: Sampling, job: Job) -> Iterator[tuple[Integers, Hashes]]:
    """Piece by piece, the starts of the sampled k-mers and their hashes. Each piece overwrites the one before."""
    k, step, bits, is_strided = sampling
    room = min(len(letters), _CHUNK)
    starts, hashes = np.empty(room, np.int64), np.empty(room, np.uint64)
    size = step * _CHUNK // 4 if is_strided else _CHUNK
    for first in range(0, len(letters) - k + 1, size):
        job.check()
        piece = letters[first : first + size + k - 1]
        if is_strided:
            count = hash_strided(piece, first, step, starts, hashes)
        else:
            count = hash_sampled(piece, first, k, bits, step, starts, hashes)
        yield starts[:count], hashes[:count]
