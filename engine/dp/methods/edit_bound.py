"""How many edits a short read needs in each block of a long target: a filter for reads with too few k-mers to tell.

1. Cut the read into parts that fill a machine word. Bit vectors give each part's fewest edits in every block.
2. Say that an alignment has fewer edits than the read has letters, and that its first part ends in some block. Then
   each other part ends in that block or the next, so the parts' fewest edits there add up to a bound.
3. Only an edit changes the diagonal, so the alignment keeps near those on which the first part ends in that block.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.kernels.fits import BLOCK, fewest_edits, room_size
from engine.scoring.scheme import Codes
from engine.seeds.kmers import Integers

_BLOCKS_AT_ONCE = 2048


class EditBound:
    """`is_match` is by a letter's code in the read and one in the target. Diagonals are as in `WindowBound`."""

    def __init__(self, read: Codes, target: Codes, is_match: NDArray[np.bool_]) -> None:
        assert 2 * len(read) <= BLOCK  # for step 2
        self._read, self._target, self._is_match = read, target, is_match
        self._word = np.dtype(np.int32 if len(read) <= 32 else np.int64)
        self._part_length = min(len(read), 8 * self._word.itemsize)

    def ever_tighter(self, job: Job) -> Iterator[NDArray[np.int32]]:
        """Yield the bound for each block, once more for each further part that is counted."""
        yield (total := self._of_part(0, job))
        for start in range(self._part_length, len(self._read), self._part_length):
            fewest = self._of_part(start, job)
            fewest[:-1] = np.minimum(fewest[:-1], fewest[1:])
            yield (total := total + fewest)

    def diagonals(self, blocks: Integers, edits: int) -> tuple[Integers, Integers]:
        """Give the lowest and highest that an alignment with so many edits can touch, for each block."""
        firsts = blocks * BLOCK - self._part_length
        return firsts - edits, firsts + BLOCK + edits

    def _of_part(self, start: int, job: Job) -> NDArray[np.int32]:
        part = self._read[start : start + self._part_length]
        bits = np.ones((len(self._is_match), 8 * self._word.itemsize), bool)
        bits[:, -len(part) :] = self._is_match[part].T
        matches = np.packbits(bits, bitorder="little").view(self._word)
        fewest, room = np.empty(-(-len(self._target) // BLOCK), np.int32), np.empty(room_size(matches), self._word)
        for first in range(0, len(fewest), _BLOCKS_AT_ONCE):
            job.check()
            blocks = first, min(first + _BLOCKS_AT_ONCE, len(fewest))
            fewest_edits(matches, len(part), self._target, blocks, fewest, room)
        return fewest
