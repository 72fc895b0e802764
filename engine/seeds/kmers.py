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
    find_kmers,
    hash_kmers,
    list_matches,
    reverse_complement,
)

Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
Hashes = NDArray[np.uint64]

NO_BASE = 4
_AS_BASES = bytes({"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}.get(chr(byte), NO_BASE) for byte in range(256))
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
    other = np.empty(len(bases), np.uint8)
    reverse_complement(bases, other)
    return other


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
        self._starts, hashes = _hashed(letters, Sampling(sampling.k, 1) if sampling.is_strided else sampling, job)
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
        if not (pieces := self._found(query, job, most_copies, repeats_if_needed)):
            return np.empty(0, np.int64), np.empty(0, np.int64)
        found = np.concatenate(pieces, axis=1)
        counts = self._table.copies.take(found[1])
        (repeats,) = (counts > most_copies).nonzero()
        counts[repeats] = 0
        if 4 * len(repeats) > 3 * len(counts):
            counts[repeats[:: len(repeats) // _MOST_REPEATS_LOOKED_UP + 1]] = most_copies
        matches = np.empty((2, total := counts.sum()), np.int64)
        list_matches(self._starts, self._table.next_copy, found, counts, total, matches)
        return matches[0], matches[1]

    def _found(self, query: Bases, job: Job, most_copies: int, keeps_repeats: bool) -> list[Integers]:
        """Arrays of two rows: where the k-mers that the table has start in the query, and their first entries."""
        found, total, room = [], 0, _room_for(query)
        most = len(self._starts) if keeps_repeats else most_copies
        for first, piece in _pieces(query, self.sampling, job):
            if count := find_kmers(self._table, most, piece, first, self.sampling, room):
                found.append(room[:, :count].copy())
                total += count
            if total > _MOST_MATCHES:
                found, total = [_without_repeats_of_the_query(np.hstack(found), most_copies)], 0
        return found


def kmer_hashes(bases: Bases, sampling: Sampling, job: Job) -> Hashes:
    """A hash for each sampled k-mer, equal only for equal k-mers."""
    return _hashed(bases, sampling, job)[1].astype(np.uint64)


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


def _hashed(letters: Bases, sampling: Sampling, job: Job) -> Integers:
    """Two rows: the starts of the sampled k-mers, and their hashes, which are equal only for equal k-mers."""
    found, room = [np.empty((2, 0), np.int64)], _room_for(letters)
    for first, piece in _pieces(letters, sampling, job):
        found.append(room[:, : hash_kmers(piece, first, sampling, room)].copy())
    return np.concatenate(found, axis=1)


def _room_for(letters: Bases) -> Integers:
    """Two numbers for each k-mer of a piece."""
    return np.empty((2, min(len(letters), _CHUNK)), np.int64)


def _pieces(letters: Bases, sampling: Sampling, job: Job) -> Iterator[tuple[int, Bases]]:
    """Where each piece starts, and its letters. Every k-mer lies whole in just one."""
    size = sampling.step * _CHUNK // 4 if sampling.is_strided else _CHUNK
    for first in range(0, len(letters) - sampling.k + 1, size):
        job.check()
        yield first, letters[first : first + size + sampling.k - 1]
