"""The least that each piece of A can cost anywhere in B. `engine/dp/methods/remaining_cost.py` has the argument."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.kernels.fronts import UNREACHED
from engine.native.kernel import kernel
from engine.native.marks import inlined, subroutine
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import (
    Pointer,
    ahead,
    eight_letters,
    lanes_above,
    lanes_of,
    larger,
    load,
    plus,
    pointer,
    splat,
    store,
    trailing_zeros,
)
from engine.scoring.scheme import Codes, Scores

# Odd numbers with well-mixed bits, for hashing.
_MIXER, _SECOND_MIXER = 0x2545F4914F6CDD1D, 0x369DEA0F31A53F85
# A fit takes in this many more diagonals on each side, so that it serves the piece's other k-mers there too.
_SPARE_DIAGONALS = 6


class KmerHashTable(NamedTuple):
    """A hash table of A's k-mers, and where B has each. Two k-mers with one key would only add places to try.

    The index of `engine/seeds/kmers.py` cannot serve: it samples k-mers and drops repeats, and the bound is true only
    if no occurrence is missed. This one also takes any alphabet, and is read from inside the compiled fit.
    """

    k: int  # 8 to 16
    bits: int  # the table has 2**bits slots
    keys: Written[Scores]  # 0 in a free slot
    sieve: Written[NDArray[np.uint8]]  # a bit for each key, which turns most k-mers away without a miss of the cache
    counts: Written[NDArray[np.int32]]  # how many places B has for each slot
    latest: Written[NDArray[np.int32]]  # the last of them
    earlier: Written[NDArray[np.int32]]  # for each such place, the one before

    def has_every_slot(self) -> bool:
        return len(self.keys) == len(self.sieve) == len(self.counts) == len(self.latest) == 1 << self.bits


class Prices(NamedTuple):
    mismatch: int
    opening: int
    extend: int
    spoilt_kmer: int  # the least that a path pays for each k-mer that it does not match exactly


@inlined
def _key(letters: Pointer, at: int, length: int) -> int:
    return (eight_letters(letters, at) * _MIXER + eight_letters(letters, at + length - 8)) * _SECOND_MIXER | 1


@inlined
def _slot(keys: Pointer, bits: int, key: int) -> int:
    """The key's slot, or the free one that it would get."""
    mask = (1 << bits) - 1
    slot = (key >> (64 - bits)) & mask
    while keys[slot] and keys[slot] != key:
        slot = (slot + 1) & mask
    return slot


@inlined
def _in_sieve(bits: int, key: int) -> tuple[int, int]:
    """A byte of the sieve, and a bit of it."""
    return (key >> (64 - bits)) & ((1 << bits) - 1), 1 << ((key >> (61 - bits)) & 7)


def _fits_kmers(index: KmerHashTable, a: Codes, starts: Scores, slots: Scores) -> bool:
    are_in_a = starts.max(initial=0) + index.k <= len(a)
    return index.has_every_slot() and are_in_a and starts.shape == slots.shape and starts.size < len(index.keys)


@kernel(_fits_kmers)
def enter_kmers(index: KmerHashTable, a: Codes, starts: Scores, slots: Written[Scores]) -> None:
    """Puts the k-mers of A that begin at `starts` into the table, and notes their `slots`."""
    keys, sieve = pointer(index.keys), pointer(index.sieve)
    for kmer in range(len(starts)):
        key = _key(pointer(a), starts[kmer], index.k)
        slots[kmer], (byte, bit) = _slot(keys, index.bits, key), _in_sieve(index.bits, key)
        keys[slots[kmer]] = key
        sieve[byte] |= bit


@kernel(lambda index, b, end: index.has_every_slot() and end <= len(index.earlier) and end + index.k <= len(b) + 1)
def note_occurrences(index: KmerHashTable, b: Codes, first: int, end: int) -> None:
    """Notes each place of B, from `first` up to `end`, that has a k-mer of the table."""
    keys, sieve, counts = pointer(index.keys), pointer(index.sieve), pointer(index.counts)
    latest, earlier, letters = pointer(index.latest), pointer(index.earlier), pointer(b)
    for place in range(first, end):
        key = _key(letters, place, index.k)
        byte, bit = _in_sieve(index.bits, key)
        if not sieve[byte] & bit:
            continue
        slot = _slot(keys, index.bits, key)
        if keys[slot]:
            earlier[place], latest[slot] = latest[slot], place
            counts[slot] += 1


def room_size(prices: Prices, most_cost: int) -> int:
    """Three layers of wavefronts for each cost, on the diagonals that it can reach."""
    costs = most_cost + max(prices.mismatch, prices.opening + prices.extend)
    return 3 * costs * (2 * (most_cost // prices.extend + _SPARE_DIAGONALS) + 20)


def _fits_pieces(
    index: KmerHashTable,
    a: Codes,
    prices: Prices,
    starts: Scores,
    slots: Scores,
    least: Scores,
    room: NDArray[np.int32],
) -> bool:
    has_room = len(room) >= room_size(prices, least.max(initial=0))
    return _fits_kmers(index, a, starts, slots) and len(least) == len(starts) and has_room


@kernel(_fits_pieces)
def fit_pieces(
    index: KmerHashTable,
    a: Codes,
    b: Codes,
    prices: Prices,
    starts: TwoAxes[Scores],
    slots: TwoAxes[Scores],
    most_fits: int,
    least: Written[Scores],
    room: Written[NDArray[np.int32]],
) -> None:
    """Lower each piece's `least` until no place in B costs less. Its k-mers, as [piece, k-mer], come rarest first."""
    (_, opening, extend, spoilt_kmer), n = prices, len(index.earlier)
    for piece in range(len(least)):
        first = n + len(a)
        for kmer in range(starts.shape[1]):
            first = min(first, starts[piece, kmer])
        end, fits, low, high = first + index.k * starts.shape[1], 0, 1, 0
        for kmer in range(starts.shape[1]):
            count, place = index.counts[slots[piece, kmer]], np.int64(index.latest[slots[piece, kmer]])
            if fits + count > most_fits:
                least[piece] = min(least[piece], spoilt_kmer * kmer)
            if least[piece] <= spoilt_kmer * kmer:
                break
            for _ in range(count):
                diagonal, radius = place - starts[piece, kmer], max(least[piece] - 1 - opening, 0) // extend
                if diagonal - radius < low or diagonal + radius > high:
                    low, high = diagonal - radius - _SPARE_DIAGONALS, diagonal + radius + _SPARE_DIAGONALS
                    shifted_b, inside = ahead(pointer(b), low), (-first - low, n - first - low)
                    shape = first, end, high - low + 1, least[piece]
                    least[piece] = _fit(pointer(a), shifted_b, inside, shape, prices, pointer(room))
                    fits += 1
                place = np.int64(index.earlier[place])


@subroutine
def _fit(
    a: Pointer, b: Pointer, inside: tuple[int, int], shape: tuple[int, int, int, int], prices: Prices, room: Pointer
) -> int:
    """The least cost from row `first` to row `end` within `count` diagonals, or `limit` if that is less.

    These are the wavefronts of `wavefront.py`, started on every diagonal that lies `inside` the table.
    """
    (first, end, count, limit), (mismatch, opening, extend, _) = shape, prices
    lanes, dearest = lanes_of(room), max(mismatch, opening + extend)
    width = (count + lanes - 1) // lanes * lanes + 2
    layer = (limit + dearest) * width
    for at in range(dearest * width):
        room[at] = room[layer + at] = room[2 * layer + at] = UNREACHED
    one, no_row = splat(room, 1), splat(room, -1)
    for cost in range(limit):
        best = ahead(room, (cost + dearest) * width + 1)
        up, left, opened = ahead(best, layer), ahead(best, 2 * layer), ahead(best, -(opening + extend) * width)
        best[-1] = best[width - 2] = up[width - 2] = left[-1] = UNREACHED
        for start in range(0, count, lanes):
            by_up = larger(load(opened, start + 1), load(up, start + 1 - extend * width))
            by_left = larger(load(opened, start - 1), load(left, start - 1 - extend * width))
            rows = larger(plus(larger(load(best, start - mismatch * width), by_up), one), by_left)
            before = load(best, start - width)
            store(up, start, plus(by_up, one))
            store(left, start, by_left)
            store(best, start, larger(rows, before))
            moved = lanes_above(rows, larger(before, no_row))
            if cost == 0:
                for k in range(max(start, inside[0]), min(start + lanes, inside[1] + 1)):
                    best[k], moved = first, moved | 1 << (k - start)
            while moved:
                k, moved = start + trailing_zeros(moved), moved & (moved - 1)
                i, differences = best[k], 0
                while i < end and not differences:
                    differences = eight_letters(a, i) ^ eight_letters(b, i + k)
                    i += trailing_zeros(differences) >> 3 if differences else 8
                if i >= end:
                    return cost
                best[k] = i
    return limit
