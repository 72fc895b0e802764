"""Which pieces of a long target occur in a read, and where.

`KmerIndex` leaves repeats out. This misses no match, in any alphabet, but lets a few pieces pass that have none.
"""

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.seeds.kmers import Integers, spread

Letters = NDArray[np.uint8]

_WORD = 8
_PIECES_AT_ONCE = 1 << 15
_FEWEST_BITS, _MOST_BITS = 20, 24
_MIXERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xC2B2AE3D27D4EB4E)


class SharedPieces:
    """The target is cut into pieces of `k` letters, 8 to 16. `numbers` are those that occur in the read, in order.

    Letters are equal if they have the `same_code`. A k-mer of the read counts only if all its letters `can_match`.
    """

    def __init__(
        self, read: Letters, target: Letters, k: int, same_code: Letters, can_match: NDArray[np.bool_], job: Job
    ) -> None:
        self.k, bits = k, min(max(len(read).bit_length() + 8, _FEWEST_BITS), _MOST_BITS)
        unmatched = np.append(0, np.cumsum(~can_match[read]))
        starts = np.flatnonzero(unmatched[k:] == unmatched[:-k])
        hashes = _hashes(same_code[read], k, 1, bits)[starts]
        order = np.argsort(hashes)
        self._read_starts, self._read_hashes = starts[order], hashes[order].astype(np.int32)
        sieve = np.zeros(1 << bits, bool)
        sieve[hashes] = True
        needs_recoding = (same_code != np.arange(len(same_code))).any()
        numbers, kept = [], []
        for first in range(0, len(target) // k, _PIECES_AT_ONCE):
            job.check()
            letters = target[first * k : (first + _PIECES_AT_ONCE) * k]
            hashes = _hashes(same_code.take(letters) if needs_recoding else letters, k, k, bits)
            passed = np.flatnonzero(sieve.take(hashes))
            numbers.append(first + passed)
            kept.append(hashes[passed].astype(np.int32))
        self.numbers: Integers = np.concatenate(numbers)
        self._hashes = np.concatenate(kept)

    def rarity(self) -> NDArray[np.float64]:
        """A weight for each of `numbers`, which falls where the target has unusually many copies of its k-mer."""
        kmers, copies = np.unique(self._hashes, return_counts=True)
        weights: NDArray[np.float64] = 1 / copies.clip(4 * np.median(copies))
        return weights[kmers.searchsorted(self._hashes)]

    def copies_in_read(self, which: Integers) -> Integers:
        """`which` are indices into `numbers`."""
        hashes = self._hashes[which]
        return self._read_hashes.searchsorted(hashes, "right") - self._read_hashes.searchsorted(hashes)

    def diagonals(self, which: Integers) -> Integers:
        """For every match of these pieces, its position in the target less that in the read."""
        owners, entries = spread(self._read_hashes.searchsorted(self._hashes[which]), self.copies_in_read(which))
        return self.numbers[which][owners] * self.k - self._read_starts[entries]


def _hashes(letters: Letters, k: int, step: int, bits: int) -> Integers:
    """Of every `step`th k-mer, which is read as two machine words that may overlap."""
    count, letters = (len(letters) - k) // step + 1, np.ascontiguousarray(letters)
    head, tail = (np.ndarray(count, "<u8", letters, offset, (step,)) for offset in (0, k - _WORD))
    hashes: Integers = (head * _MIXERS[0] + tail * _MIXERS[1] >> np.uint64(64 - bits)).view(np.int64)
    return hashes
