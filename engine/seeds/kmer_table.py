"""The kernels of the k-mer index: hashing a sequence's k-mers, and a table that finds them by their hash."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import Written
from engine.native.vectors import eight_letters, pointer

Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
Hashes = NDArray[np.uint64]
Entries = NDArray[np.int32]

# Two machine words of bases.
STRIDED_K = 16
# It is odd, so different k-mers have different products with it.
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_ALL_ONES = np.uint64(2**64 - 1)
_EMPTY = -1
# The sieve has eight bits for each slot, so about one absent k-mer in twenty-five passes it.
_SIEVE_BITS = 3


class KmerTable(NamedTuple):
    """Entry e is the e-th sampled k-mer of a sequence. `slots` is a hash table of the first entry of each k-mer.

    That entry has the number of `copies`, and `next_copy` leads through the others in order. A glance at the
    `sieve` spares most absent k-mers the search.
    """

    hashes: Hashes
    copies: Written[Entries]
    next_copy: Written[Entries]
    slots: Written[Entries]
    sieve: Written[NDArray[np.uint8]]
    slot_bits: int

    @classmethod
    def with_room_for(cls, hashes: Hashes) -> "KmerTable":
        """An empty table, of which at most two slots in three will be used."""
        slot_bits = (3 * len(hashes) // 2 + 1).bit_length()
        copies, next_copy = np.empty((2, len(hashes)), np.int32)
        slots = np.full(1 << slot_bits, _EMPTY, np.int32)
        return cls(hashes, copies, next_copy, slots, np.zeros(len(slots), np.uint8), slot_bits)


def _has_room_for_all(letters: Bases, k: int, bits: int, starts: Integers, hashes: Hashes) -> bool:
    return 0 < k * bits <= 64 and len(starts) == len(hashes) > len(letters) - k


@kernel(_has_room_for_all)
def hash_sampled(
    letters: Bases, offset: int, k: int, bits: int, step: int, starts: Written[Integers], hashes: Written[Hashes]
) -> int:
    """Lists the k-mers whose hash is in the lowest `step`th of all, and counts them. Starts count from `offset`."""
    mask, highest = _ALL_ONES >> np.uint64(64 - k * bits), _ALL_ONES // np.uint64(step)
    source, start_at, hash_at = pointer(letters), pointer(starts), pointer(hashes)
    kmer, count, first_whole = np.uint64(0), 0, k - 1
    for last in range(len(letters)):
        kmer = kmer << np.uint64(bits) | np.uint64(source[last])
        if source[last] >> bits:
            first_whole = last + k
        if last >= first_whole:
            # Each is written and only some are counted, since no processor could predict a branch on the hash.
            hashed = (kmer & mask) * _GOLDEN_RATIO
            start_at[count], hash_at[count] = offset + last - k + 1, hashed  # type: ignore[assignment]
            count += 1 if hashed <= highest else 0
    return count


def _has_room_for_strides(bases: Bases, step: int, starts: Integers, hashes: Hashes) -> bool:
    return step > 0 and len(starts) == len(hashes) > (len(bases) - STRIDED_K) // step


@kernel(_has_room_for_strides)
def hash_strided(bases: Bases, offset: int, step: int, starts: Written[Integers], hashes: Written[Hashes]) -> int:
    """As `hash_sampled`, for the k-mers of 16 bases that start at multiples of `step`."""
    source, count = pointer(bases), 0
    for start in range(0, len(bases) - STRIDED_K + 1, step):
        head, tail = eight_letters(source, start), eight_letters(source, start + 8)
        if not (head | tail) & 0x0404040404040404:
            starts[count] = offset + start
            hashes[count] = np.uint64(_packed(head) << 16 | _packed(tail)) * _GOLDEN_RATIO
            count += 1
    return count


@inlined
def _packed(eight: int) -> int:
    """Eight bases in two bits each, the first highest. A product gathers four of them in one byte."""
    first, second = (eight & 0x03030303) * 0x40100401, (eight >> 32 & 0x03030303) * 0x40100401
    return first >> 16 & 0xFF00 | second >> 24 & 0xFF


def _is_whole(table: KmerTable) -> bool:
    has_entries = len(table.hashes) == len(table.copies) == len(table.next_copy)
    return has_entries and len(table.hashes) < len(table.slots) == len(table.sieve) == 1 << table.slot_bits


def _are_entries(table: KmerTable, first: int, stop: int) -> bool:
    return _is_whole(table) and 0 <= first <= stop <= len(table.hashes)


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


def _are_kmers(table: KmerTable, starts: Integers, hashes: Hashes, entries: Integers) -> bool:
    return _is_whole(table) and len(starts) == len(hashes) == len(entries)


@kernel(_are_kmers)
def look_up(
    table: KmerTable, most_copies: int, starts: Written[Integers], hashes: Hashes, entries: Written[Integers]
) -> int:
    """Keeps the starts of the k-mers that have from one to `most_copies`, each with its first entry. Counts them."""
    sieve, count = pointer(table.sieve), 0
    for at in range(len(hashes)):
        place = _place(table, hashes[at])
        if sieve[place >> _SIEVE_BITS] >> (place & 7) & 1:
            entry = table.slots[_slot(table, place, hashes[at])]
            if entry != _EMPTY and table.copies[entry] <= most_copies:
                starts[count], entries[count] = starts[at], entry
                count += 1
    return count


@inlined
def _place(table: KmerTable, hashed: np.uint64) -> int:
    """A k-mer's bit in the sieve. The top bits of a hash have chosen the sample, so they are mixed again."""
    return np.int64(hashed * _GOLDEN_RATIO >> np.uint64(64 - table.slot_bits - _SIEVE_BITS))  # type: ignore[return-value]


@inlined
def _slot(table: KmerTable, place: int, hashed: np.uint64) -> int:
    """The slot that holds the k-mer, or the empty one that would."""
    slot = place >> _SIEVE_BITS
    while table.slots[slot] != _EMPTY and table.hashes[table.slots[slot]] != hashed:
        slot = (slot + 1) & (len(table.slots) - 1)
    return slot


def _have_counts(entries: Integers, counts: Entries, copies: Integers) -> bool:
    return len(entries) == len(counts) and counts.sum() == len(copies)


@kernel(_have_counts)
def list_copies(next_copy: Entries, entries: Integers, counts: Entries, copies: Written[Integers]) -> None:
    """Lists so many copies of each entry's k-mer."""
    listed = 0
    for at in range(len(entries)):
        entry = entries[at]
        for _ in range(counts[at]):
            copies[listed] = entry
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
