"""The words that two sequences share, joined into runs along diagonals.

The shorter sequence is indexed and the longer one read in pieces, so memory follows the shorter. Long pairs are
sampled by a hash of the word, which picks the same words from both.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job

Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
Words = NDArray[np.uint64]

NO_BASE = 4
_AS_BASES = bytes({"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}.get(chr(byte), NO_BASE) for byte in range(256))
_CHUNK = 1 << 16
_MOST_INDEXED = 100_000
_CHANCE_WORDS = 50
# A word with more copies than this in one sequence is a repeat, and says little about where anything belongs.
_MOST_COPIES = 12
_MOST_MATCHES = 2_000_000
# Words on one diagonal are one run if no more letters than this lie between them, or as many samples.
_LONGEST_BREAK = 24
STRIDED_FROM_LETTERS = 10_000_000
# A match of the whole query meets at least this many of the strided words.
_LEAST_STRIDES = 200
_STRIDED_WORD = 16
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


class Sampling(NamedTuple):
    """Words of `length` letters, of which about one in `step` is used. A letter that needs more `bits` is in none.

    With `is_strided`, every word of the shorter sequence is used, and every `step`th of the longer.
    """

    length: int
    step: int
    bits: int = 2
    is_strided: bool = False

    @classmethod
    def for_lengths(cls, m: int, n: int, match_chance: float = 0.25, bits: int = 2) -> "Sampling":
        """The shortest words of which few are shared by chance."""
        step = -(-min(m, n) // _MOST_INDEXED) or 1
        length = math.log(max(m * n / step / _CHANCE_WORDS, 1)) / -math.log(match_chance)
        return cls(min(max(math.ceil(length), 16 // bits), 64 // bits), step, bits)

    @classmethod
    def for_scanning(cls, m: int, n: int, match_chance: float) -> "Sampling":
        """As `for_lengths`, but a query's words are sought in a far longer sequence by strides, as megaBLAST does."""
        shorter, longer = sorted((m, n))
        step = min(shorter // _LEAST_STRIDES // 4 * 4, _STRIDED_WORD)
        if step and shorter <= _MOST_INDEXED and longer >= max(STRIDED_FROM_LETTERS, 16 * shorter):
            return cls(_STRIDED_WORD, step, is_strided=True)
        return cls.for_lengths(m, n, match_chance)


class Runs(NamedTuple):
    """Run r pairs `length[r]` letters from index `i[r]` of A and `j[r]` of B, about `matched[r]` in shared words."""

    i: Integers
    j: Integers
    length: Integers
    matched: Integers

    def take(self, indices: Integers) -> "Runs":
        return Runs(*(column[indices] for column in self))

    @classmethod
    def joined(cls, several: "list[Runs]") -> "Runs":
        return cls(*map(np.concatenate, zip(*several, strict=True)))


def as_bases(letters: str) -> Bases:
    """A, C, G and T or U as 0 to 3, and anything else as `NO_BASE`."""
    return np.frombuffer(letters.encode("ascii", "replace").translate(_AS_BASES), np.uint8)


def match_chance(a: Bases, b: Bases) -> float:
    """How likely two bases are to be equal, given what each sequence is made of. Either strand of A may be meant."""
    of_a, of_b = (np.bincount(each[:: len(each) // _CHUNK | 1], minlength=4)[:4] + 1 for each in (a, b))
    chance = max(of_a @ of_b, of_a[::-1] @ of_b) / (of_a.sum() * of_b.sum())
    return min(max(float(chance), 0.25), 0.5)


def shared_runs(a: Bases, b: Bases, sampling: Sampling, job: Job) -> Runs:
    i, j = shared_words(a, b, sampling, job)
    order = np.lexsort((i, j - i))
    i, j = i[order], j[order]
    advance = np.diff(i, prepend=0)
    is_first = (np.diff(j, prepend=0) != advance) | (advance > sampling.length + _LONGEST_BREAK * sampling.step)
    is_first[:1] = True
    firsts = np.flatnonzero(is_first)
    if not len(firsts):
        return Runs(i, j, i, i)
    gained = np.where(is_first, sampling.length, np.minimum(advance, sampling.length + 4 * (sampling.step - 1)))
    lengths = np.maximum.reduceat(i, firsts) - i[firsts] + sampling.length
    return Runs(i[firsts], j[firsts], lengths, np.add.reduceat(gained, firsts))


def shared_words(a: Bases, b: Bases, sampling: Sampling, job: Job) -> tuple[Integers, Integers]:
    """Where each shared word starts in A and in B, from 0. Words with very many copies in the shorter are left out."""
    if len(a) > len(b):
        j, i = shared_words(b, a, sampling, job)
        return i, j
    none = np.empty(0, np.int64)
    if len(a) < sampling.length:
        return none, none
    indexed = sampling._replace(step=1) if sampling.is_strided else sampling
    places, hashes = map(np.concatenate, zip(*_sampled(a, indexed, job), strict=True))
    order = np.argsort(hashes)
    words, firsts, copies = np.unique(hashes[order], return_index=True, return_counts=True)
    is_rare = copies <= _MOST_COPIES
    words, firsts, copies = words[is_rare], firsts[is_rare], copies[is_rare]
    # A glance at this small table spares most words the search.
    bits = len(words).bit_length() + 5
    may_be_shared = np.zeros(1 << bits, bool)
    may_be_shared[_slots(words, bits)] = True

    found, in_b, total = [none], [none], 0
    for starts, hashes in _strided(b, sampling.step, job) if sampling.is_strided else _sampled(b, sampling, job):
        likely = np.flatnonzero(may_be_shared[_slots(hashes, bits)])
        at = np.minimum(words.searchsorted(hashes[likely]), len(words) - 1)
        is_shared = words[at] == hashes[likely]
        found.append(at[is_shared])
        in_b.append(starts[likely[is_shared]])
        total += len(found[-1])
        if total > _MOST_MATCHES:
            found, in_b = ([each] for each in _without_repeats(np.concatenate(found), np.concatenate(in_b)))
            total = 0
    word, j = np.concatenate(found), np.concatenate(in_b)
    counts = copies[word]
    copy = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return places[order[np.repeat(firsts[word], counts) + copy]], np.repeat(j, counts)


def _without_repeats(words: Integers, places: Integers) -> tuple[Integers, Integers]:
    is_rare = np.bincount(words)[words] <= _MOST_COPIES
    return words[is_rare], places[is_rare]


def _slots(hashes: Words, bits: int) -> Integers:
    """The top bits of a hash have chosen the sample, so they are mixed again."""
    return (hashes * _GOLDEN_RATIO >> np.uint64(64 - bits)).view(np.int64)


def _sampled(bases: Bases, sampling: Sampling, job: Job) -> Iterator[tuple[Integers, Words]]:
    """Piece by piece, the starts of the sampled words, and their hashes, which are equal only for equal words."""
    length, highest = sampling.length, np.uint64((2**64 - 1) // sampling.step)
    last_letter = (1 << sampling.bits) - 1
    for first in range(0, len(bases) - length + 1, _CHUNK):
        job.check()
        piece = bases[first : first + _CHUNK + length - 1]
        words, is_clear, span = (piece & last_letter).astype(np.uint64), piece <= last_letter, 1
        while span < length:
            more = min(span, length - span)
            # Where the two words overlap, their bits agree.
            words = words[:-more] << np.uint64(sampling.bits * more) | words[more:]
            is_clear, span = is_clear[:-more] & is_clear[more:], span + more
        words *= _GOLDEN_RATIO
        kept = np.flatnonzero(is_clear & (words <= highest))
        yield first + kept, words[kept]


def _strided(bases: Bases, step: int, job: Job) -> Iterator[tuple[Integers, Words]]:
    """As `_sampled`, for the words of 16 bases that start at multiples of `step`, itself a multiple of 4."""
    for first in range(0, len(bases) - _STRIDED_WORD + 1, step * _CHUNK // 4):
        job.check()
        piece = bases[first : first + step * _CHUNK // 4 + _STRIDED_WORD - step]
        fours = np.ascontiguousarray(piece[: len(piece) // 4 * 4]).view("<u4")
        # The product gathers the two bits of four bases in its top byte, the first base highest.
        packed = ((fours & 0x03030303) * np.uint32(0x40100401) >> 24).astype(np.uint8)
        has_no_base = (fours & 0x04040404).astype(bool)
        count = (len(piece) - _STRIDED_WORD) // step + 1
        words, unclear = (np.ndarray(count, ">u4", each, strides=step // 4) for each in (packed, has_no_base))
        kept = np.flatnonzero(unclear == 0)
        yield first + step * kept, words[kept].astype(np.uint64) * _GOLDEN_RATIO
