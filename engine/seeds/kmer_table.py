"""The kernels of the k-mer index: hashing a sequence's k-mers, and a table that finds them by their hash."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.marks import inlined, subroutine
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import Pointer, eight_letters, pointer

Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
Entries = NDArray[np.int32]
# The fields of a `Sampling`.
SamplingNumbers = tuple[int, int, int, bool]

# Two machine words of bases.
STRIDED_K = 16
# It is odd, so different k-mers have different products with it.
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_MIXER = int(_GOLDEN_RATIO.view(np.int64))
_ALL_ONES = np.uint64(2**64 - 1)
_EMPTY = -1
# The sieve has eight bits for each slot, so about one absent k-mer in twenty-five passes it.
_SIEVE_BITS = 3


class KmerTable(NamedTuple):
    """Entry e is the e-th sampled k-mer of a sequence. `slots` is a hash table of the first entry of each k-mer.

    That entry has the number of `copies`, and `next_copy` leads through the others in order. A glance at the
    `sieve` spares most absent k-mers the search.
    """

    hashes: Integers
    copies: Written[Entries]
    next_copy: Written[Entries]
    slots: Written[Entries]
    sieve: Written[NDArray[np.uint8]]
    slot_bits: int

    @classmethod
    def with_room_for(cls, hashes: Integers) -> "KmerTable":
        """An empty table, of which at most two slots in three will be used."""
        slot_bits = (3 * len(hashes) // 2 + 1).bit_length()
        copies, next_copy = np.empty((2, len(hashes)), np.int32)
        slots = np.full(1 << slot_bits, _EMPTY, np.int32)
        return cls(hashes, copies, next_copy, slots, np.zeros(len(slots), np.uint8), slot_bits)

    def is_whole(self) -> bool:
        """Whether the sizes of its arrays agree."""
        has_entries = len(self.hashes) == len(self.copies) == len(self.next_copy)
        return has_entries and len(self.hashes) < len(self.slots) == len(self.sieve) == 1 << self.slot_bits


def _has_room(letters: Bases, sampling: SamplingNumbers, kmers: Integers) -> bool:
    k, step, bits, is_strided = sampling
    if step < 1 or not 0 < k * bits <= 64 or (is_strided and k != STRIDED_K):
        return False
    return len(kmers) == 2 and kmers.shape[1] > (len(letters) - k) // (step if is_strided else 1)


@kernel(_has_room)
def hash_kmers(letters: Bases, offset: int, sampling: SamplingNumbers, kmers: Written[TwoAxes[Integers]]) -> int:
    """Lists the sampled k-mers and counts them. One row gets their starts, from `offset`, and one their hashes."""
    return _hash_kmers(letters, offset, sampling, kmers)


@subroutine
def _hash_kmers(letters: Bases, offset: int, sampling: SamplingNumbers, kmers: Integers) -> int:
    k, step, bits, is_strided = sampling
    if is_strided:
        return _hash_strided(letters, offset, step, pointer(kmers[0]), pointer(kmers[1]))
    return _hash_sampled(letters, offset, k, bits, step, pointer(kmers[0]), pointer(kmers[1]))


@inlined
def _hash_sampled(letters: Bases, offset: int, k: int, bits: int, step: int, starts: Pointer, hashes: Pointer) -> int:
    """Takes the k-mers whose hash is in the lowest `step`th of all."""
    mask, highest = _ALL_ONES >> np.uint64(64 - k * bits), _ALL_ONES // np.uint64(step)
    source, kmer, count, first_whole = pointer(letters), np.uint64(0), 0, k - 1
    for last in range(len(letters)):
        kmer = kmer << np.uint64(bits) | np.uint64(source[last])
        if source[last] >> bits:
            first_whole = last + k
        if last >= first_whole:
            # Each is written and only some are counted, since no processor could predict a branch on the hash.
            hashed = (kmer & mask) * _GOLDEN_RATIO
            starts[count], hashes[count] = offset + last - k + 1, int(hashed)
            count += 1 if hashed <= highest else 0
    return count


@inlined
def _hash_strided(bases: Bases, offset: int, step: int, starts: Pointer, hashes: Pointer) -> int:
    """Takes the k-mers of 16 bases that start at multiples of `step`."""
    source, count = pointer(bases), 0
    for start in range(0, len(bases) - STRIDED_K + 1, step):
        head, tail = eight_letters(source, start), eight_letters(source, start + 8)
        if not (head | tail) & 0x0404040404040404:
            starts[count] = offset + start
            hashes[count] = int(np.uint64(_packed(head) << 16 | _packed(tail)) * _GOLDEN_RATIO)
            count += 1
    return count


@inlined
def _packed(eight: int) -> int:
    """Eight bases in two bits each, the first highest. A product gathers four of them in one byte."""
    first, second = (eight & 0x03030303) * 0x40100401, (eight >> 32 & 0x03030303) * 0x40100401
    return first >> 16 & 0xFF00 | second >> 24 & 0xFF


def _are_entries(table: KmerTable, first: int, stop: int) -> bool:
    return table.is_whole() and 0 <= first <= stop <= len(table.hashes)


@kernel(_are_entries)
def enter(table: KmerTable, first: int, stop: int) -> None:
    """Puts these entries in the table, ahead of their copies. Later entries must be there already."""
    for entry in range(stop - 1, first - 1, -1):
        place = _place(table, table.hashes[entry])
        table.sieve[place >> _SIEVE_BITS] |= 1 << (place & 7)
        slot = _slot(table, place, table.hashes[entry])
        following = table.slots[slot]
        table.copies[entry] = 1 if following == _EMPTY else table.copies[following] + 1
        table.next_copy[entry] = following
        table.slots[slot] = entry


def _can_search(table: KmerTable, letters: Bases, sampling: SamplingNumbers, kmers: Integers) -> bool:
    return table.is_whole() and _has_room(letters, sampling, kmers)


@kernel(_can_search)
def find_kmers(
    table: KmerTable,
    most_copies: int,
    letters: Bases,
    offset: int,
    sampling: SamplingNumbers,
    kmers: Written[TwoAxes[Integers]],
) -> int:
    """As `hash_kmers`, for those with one to `most_copies` in the table. Each has its first entry for its hash."""
    starts, found, count = pointer(kmers[0]), pointer(kmers[1]), 0
    for at in range(_hash_kmers(letters, offset, sampling, kmers)):
        entry = first_entry(table, found[at])
        if entry != _EMPTY and table.copies[entry] <= most_copies:
            starts[count], found[count] = starts[at], entry
            count += 1
    return count


@inlined
def first_entry(table: KmerTable, hashed: int) -> int:
    """The first entry with this hash. It is negative if there is none, as is the `next_copy` of the last."""
    place = _place(table, hashed)
    if not table.sieve[place >> _SIEVE_BITS] >> (place & 7) & 1:
        return _EMPTY
    return table.slots[_slot(table, place, hashed)]


@inlined
def _place(table: KmerTable, hashed: int) -> int:
    """A k-mer's bit in the sieve. The top bits of a hash have chosen the sample, so they are mixed again."""
    bits = table.slot_bits + _SIEVE_BITS
    return (hashed * _MIXER >> (64 - bits)) & ((1 << bits) - 1)


@inlined
def _slot(table: KmerTable, place: int, hashed: int) -> int:
    """The slot that holds the k-mer, or the empty one that would."""
    slot = place >> _SIEVE_BITS
    while table.slots[slot] != _EMPTY and table.hashes[table.slots[slot]] != hashed:
        slot = (slot + 1) & (len(table.slots) - 1)
    return slot


def _have_counts(found: Integers, counts: Entries, total: int, matches: Integers) -> bool:
    return found.shape == (2, len(counts)) and matches.shape == (2, total)


@kernel(_have_counts)
def list_matches(
    starts: Integers,
    next_copy: Entries,
    found: TwoAxes[Integers],
    counts: Entries,
    total: int,
    matches: Written[TwoAxes[Integers]],
) -> None:
    """Pairs the start of each k-mer from `find_kmers` with the `starts` of so many of its copies, `total` in all."""
    listed = 0
    for at, count in enumerate(counts):
        entry = found[1, at]
        assert listed + count <= total
        for _ in range(count):
            matches[0, listed], matches[1, listed] = found[0, at], starts[entry]
            entry = next_copy[entry]
            listed += 1


def _has_stride(stride: int, counts: Integers) -> bool:
    return stride > 0 and len(counts) == 4


@kernel(_has_stride)
def count_bases(bases: Bases, stride: int, counts: Written[Integers]) -> None:
    """Adds each A, C, G and T among every `stride`th base to its count."""
    source = pointer(bases)
    for at in range(0, len(bases), stride):
        if source[at] < 4:
            counts[source[at]] += 1


def _are_as_long(bases: Bases, other: Bases) -> bool:
    return len(bases) == len(other)


@kernel(_are_as_long)
def reverse_complement(bases: Bases, other: Written[Bases]) -> None:
    """An unknown base stays one."""
    source, written, last = pointer(bases), pointer(other), len(bases) - 1
    for at in range(len(bases)):
        base = source[last - at]
        written[at] = 3 - base if base < 4 else base
