"""The reference's words, sorted once, in which each read looks up its own.

`engine.seeds` goes through the reference anew for each sequence, which a plate of reads cannot afford.
"""

import math

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dots.segments import spread
from engine.seeds.kmers import NO_BASE, as_bases, match_chance

# Sixteen bases fill 32 bits. The words that start with the same shorter word lie together, so one index serves all.
_LONGEST_WORD, _SHORTEST_WORD = 16, 7
_CHANCE_WORDS = 16
_MOST_COPIES = 32


class WordIndex:
    """Words go on over the last base into the first, in case the reference is a ring."""

    def __init__(self, letters: str) -> None:
        self._length = len(letters)
        self._codes = codes = as_bases(letters)
        keys = _words(np.resize(codes, len(codes) + _LONGEST_WORD - 1), _LONGEST_WORD).astype(np.uint64)
        keys <<= np.uint64(32)
        keys |= np.arange(len(codes), dtype=np.uint32)
        keys = keys[codes != NO_BASE]
        keys.sort()
        self._keys = keys

    def bits_a_base(self, read: str) -> float:
        """What one shared base tells: 2 bits, or less where both are rich in the same bases."""
        return -math.log2(match_chance(as_bases(read), self._codes))

    def runs(self, read: str) -> NDArray[np.int64]:
        """Rows of i, j and length for the runs of words that the read shares with the reference."""
        size = math.ceil(math.log(max(len(read) * self._length / _CHANCE_WORDS, 1), 4))
        size = min(max(size, _SHORTEST_WORD), _LONGEST_WORD)
        if len(read) < size:
            return np.empty((0, 3), np.int64)
        codes = as_bases(read)
        unknown_so_far = np.append(0, (codes == NO_BASE).cumsum())
        starts = np.flatnonzero(unknown_so_far[size:] == unknown_so_far[:-size])
        spare_bits = 64 - 2 * size
        lowest = _words(codes, size)[starts].astype(np.uint64) << np.uint64(spare_bits)
        first = self._keys.searchsorted(lowest)
        copies = self._keys.searchsorted(lowest | np.uint64(2**spare_bits - 1), "right") - first
        # Words of a repeat say little of where a read lies, unless it has hardly any others.
        is_rare = copies <= _MOST_COPIES
        has_rare_words = 4 * np.count_nonzero(copies[is_rare]) >= np.count_nonzero(copies)
        owners, found = spread(first, np.where(is_rare, copies, 0 if has_rare_words else _MOST_COPIES))
        return _joined(starts[owners], (self._keys[found] & np.uint64(2**32 - 1)).astype(np.int64), size)


def _joined(i: NDArray[np.int64], j: NDArray[np.int64], size: int) -> NDArray[np.int64]:
    order = np.lexsort((i, j - i))
    i, j = i[order], j[order]
    starts = np.flatnonzero((np.diff(i, prepend=-2) != 1) | (np.diff(j, prepend=-2) != 1))
    return np.stack([i[starts], j[starts], np.diff(starts, append=len(i)) + size - 1], axis=1)


def _words(codes: NDArray[np.uint8], size: int) -> NDArray[np.uint32]:
    bases = codes & 3
    words = np.zeros(len(codes) - size + 1, np.uint32)
    for offset in range(size):
        words <<= 2
        words |= bases[offset : offset + len(words)]
    return words
