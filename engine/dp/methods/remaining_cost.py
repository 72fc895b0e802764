"""A lower bound on what a path must still pay from any row on, so that wavefronts can drop the diagonals that lag.

1. Cut A into pieces. Every alignment fits each piece somewhere in B, so it pays at least each piece's cheapest fit.
2. A few letters before each piece count for nothing. A gap that runs into the piece either opened among them, or
   has paid as much as an opening to cross them. So each piece may be priced as if it stood alone.
3. Cut a piece into k-mers. A fit pays at least w for each k-mer that it does not match exactly. So one that costs less
   than t * w matches one of the piece's t rarest k-mers, and only the places of those in B need trying.
4. In a repeat there may be too many places. Then t stops short, and the piece counts for no more than t * w.
5. If A's end is free, a path may stop in any piece. It then pays for those before, and leaves out all that follow.

The idea is the seed heuristic of Groot Koerkamp and Ivanov (2024), Bioinformatics 40:btae032, with long pieces.
"""

import math

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.kernels.fronts import Costs
from engine.dp.kernels.pieces import KmerHashTable, Prices, enter_kmers, fit_pieces, note_occurrences, room_size
from engine.scoring.scheme import Codes, Scores

KMERS_IN_A_PIECE = 48
MOST_FITS_OF_A_PIECE = 48

_MOST_POINTS_OF_A_FIT = 100_000
_PIECES_AT_ONCE = 64
_LETTERS_AT_ONCE = 1 << 21


class RemainingCost:
    """`a` and `b` are `Costs.padded_letters` for `most_cost`, of an m by n table."""

    def __init__(self, a: Codes, b: Codes, m: int, n: int, costs: Costs, most_cost: int, job: Job) -> None:
        # Long enough that most k-mers have no place in B by chance.
        k = min(max(math.ceil(math.log(32 * n + 1, 4)), 8), 16)
        spacer = math.ceil(costs.opening / costs.extend)
        self._period = spacer + k * KMERS_IN_A_PIECE
        starts = np.arange(m // self._period)[:, None] * self._period + spacer + k * np.arange(KMERS_IN_A_PIECE)
        least = _cheapest_fits(a, b, n, starts, k, costs, most_cost, job)
        self._from_piece = np.append(least[::-1].cumsum()[::-1], 0)
        if costs.free.a_end:
            after = np.maximum(m - self._period * np.arange(1, len(least) + 2), 0)
            saved = costs.left_out * after - self._from_piece
            self._from_piece += np.minimum.accumulate(saved[::-1])[::-1]

    @property
    def total(self) -> int:
        return int(self._from_piece[0])

    def from_rows(self, rows: NDArray[np.int32]) -> Scores:
        """It counts the pieces that lie wholly below each row."""
        return self._from_piece.take(-(-rows // self._period), mode="clip")


def _cheapest_fits(a: Codes, b: Codes, n: int, starts: Scores, k: int, costs: Costs, most: int, job: Job) -> Scores:
    bits = (2 * starts.size + 1).bit_length()
    counts, latest = np.zeros((2, 1 << bits), np.int32)
    keys, sieve = np.zeros(1 << bits, np.int64), np.zeros(1 << bits, np.uint8)
    index = KmerHashTable(k, bits, keys, sieve, counts, latest, np.empty(n, np.int32))
    slots = np.empty_like(starts)
    enter_kmers(index, a, starts.ravel(), slots.reshape(-1))
    for first in range(0, n - k + 1, _LETTERS_AT_ONCE):
        note_occurrences(index, b, first, min(first + _LETTERS_AT_ONCE, n - k + 1))
        job.check()

    # A gap can spoil two k-mers with two letters, and one more with every further k letters.
    spoilt_kmer = min(costs.cheapest_edit, costs.opening // 2 + costs.extend, k * costs.extend)
    prices = Prices(costs.mismatch, costs.opening, costs.extend, spoilt_kmer)
    rarest_first = counts[slots].argsort(axis=1, kind="stable")
    starts, slots = (np.take_along_axis(each, rarest_first, axis=1) for each in (starts, slots))
    highest = min(spoilt_kmer * KMERS_IN_A_PIECE, math.isqrt(_MOST_POINTS_OF_A_FIT * costs.extend // 2), most)
    least, room = np.full(len(starts), highest), np.empty(room_size(prices, highest), np.int32)
    job.begin("Bounding what is still to come", len(least))
    for first in range(0, len(least), _PIECES_AT_ONCE):
        some = slice(first, first + _PIECES_AT_ONCE)
        fit_pieces(index, a, b, prices, starts[some], slots[some], MOST_FITS_OF_A_PIECE, least[some], room)
        job.advance(_PIECES_AT_ONCE)
    return least
