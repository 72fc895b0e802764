"""Both strands of every record of B, and a query's anchors on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.job import Job
from engine.native.kernel import kernel
from engine.native.marks import subroutine
from engine.native.parameters import Written
from engine.native.vectors import eight_letters, pointer
from engine.seeds.anchors import Anchors, along_diagonals, maximal_matches
from engine.seeds.kmer_table import KmerTable, enter, first_entry
from engine.seeds.kmers import (
    NO_BASE,
    Bases,
    Integers,
    KmerIndex,
    Sampling,
    as_bases,
    chance_between,
    composition,
    match_chance,
    other_strand,
)
from engine.sequences.record import Record

# An index of so many k-mers is built in a few hundredths of a second. A longer B is sampled.
_KMERS_INDEXED = 250_000
# An event of 50 bases still holds two sampled k-mers, on average.
_SPARSEST_SAMPLE = 16
# Shorter k-mers meet by chance even in a short B.
_SHORTEST_K = 8
# Enough for the rRNA operons and most insertion sequences of a bacterium.
_MOST_COPIES = 32
# So many bases give the share of each letter to about a percent.
_BASES_SAMPLED = 4096
# Unrelated bases match in half of so many less than once in a hundred times.
_FLANK = 24
# One read of this length in a million has no sampled k-mer, even at the sparsest. A shorter one is also sought whole.
_LONGEST_UNSAMPLED = 230
# The bases in a machine word.
_WORD = 8


@dataclass(eq=False)
class Target:
    """A record of B. `is_circular` is None while it may yet turn out to be."""

    record: Record
    is_circular: bool | None

    def __len__(self) -> int:
        return len(self.record)


@dataclass(frozen=True, eq=False)
class Strand:
    """One strand of a target, from 5' to 3'. On a circular one, indices go on past both ends."""

    target: Target
    reverse: bool
    bases: Bases

    def __len__(self) -> int:
        return len(self.bases)

    def between(self, start: int, stop: int, round_the_origin: bool = False) -> Bases:
        """Return the bases from `start` up to `stop`, or as many as a linear strand has there."""
        if 0 <= start <= stop <= len(self):
            return self.bases[start:stop]
        if self.target.is_circular or round_the_origin:
            first, count = start % len(self), max(stop - start, 0)
            head = self.bases[first : first + count]
            return np.append(head, np.resize(self.bases[:count], count - len(head))) if len(head) < count else head
        return self.bases[max(start, 0) : max(stop, 0)]

    def opposite(self, low: int, high: int) -> Bases:
        """Return its bases where the forward strand has the indices from `low` up to `high`."""
        start, stop = (len(self) - high, len(self) - low) if self.reverse else (low, high)
        return self.between(start, stop, round_the_origin=True)

    def forward_span(self, start: int, stop: int) -> tuple[int, int]:
        """Find the same bases on the forward strand, starting in its first round."""
        first = (-stop if self.reverse else start) % len(self)
        return first, first + stop - start


class Strands:
    """All strands of B, end to end in one text: the forward ones, and then the reverse complement of them all.

    So A is always read forwards, and an anchor's `j` also says which record and strand it is on.
    """

    def __init__(self, records: Sequence[Record], circular: bool | None, job: Job) -> None:
        self.targets = [Target(record, _topology(record, circular)) for record in records]
        # No k-mer and no match runs over the unknown base between two records.
        forward = as_bases("N".join(["", *(record.letters for record in records), ""]))
        self._text = np.concatenate([forward, other_strand(forward)])
        self._composition = composition(forward[:: len(forward) // _BASES_SAMPLED | 1])
        lengths = np.array([len(record) for record in records])
        stops = (lengths + 1).cumsum()
        self.starts = np.concatenate([stops - lengths, (len(self._text) - stops)[::-1]])
        in_order = [*((each, False) for each in self.targets), *((each, True) for each in reversed(self.targets))]
        self.strands = [
            Strand(target, reverse, self._text[start : start + len(target)])
            for (target, reverse), start in zip(in_order, self.starts.tolist(), strict=True)
        ]
        self.length = int(lengths.sum())
        self._index = KmerIndex(forward, _sampling(forward), job)

    def match_chance(self, a: Bases) -> float:
        """Estimate how likely a base of `a` is to equal one of B by chance."""
        return chance_between(composition(a), self._composition)

    def number_at(self, j: Integers) -> Integers:
        """Find which of `strands` holds each index of the text."""
        return self.starts.searchsorted(j, "right") - 1

    def on_forward_strand(self, j: Integers) -> Integers:
        """Mirror the indices of the text's second half into its first."""
        return np.minimum(j, len(self._text) - j)

    def other(self, strand: Strand) -> Strand:
        """Return the other strand of the same target."""
        return self.strands[-1 - self.strands.index(strand)]

    def anchors_along_b(self, a: Bases, job: Job) -> tuple[Anchors, bool]:
        """Find the maximal exact matches that hold a sampled k-mer, and tell whether they are of A's other strand.

        They are of the strand that shares more k-mers with B's forward strand, whichever of the two `a` is.
        """
        sampling, both = self._index.sampling, (a, other_strand(a))
        shared = [self._shared_kmers(each, job) for each in both]
        if sampling.step > 1 and sampling.k <= len(a) < _LONGEST_UNSAMPLED:
            # Even if a sampled k-mer was found: it may be there by chance, or lead to a near copy.
            exact = [self._exact_copies(each) for each in both]
            shared = exact if any(len(i) for i, _ in exact) else shared
        own, other = (len(i) for i, _ in shared)
        is_turned = other > own if other != own else both[1].tobytes() < a.tobytes()
        (i, j), (other_i, other_j) = shared[::-1] if is_turned else shared
        if len(other_i):
            i = np.concatenate([i, len(a) - sampling.k - other_i])
            j = np.concatenate([j, len(self._text) - sampling.k - other_j])
        anchors = along_diagonals(i, j, sampling, farthest=sampling.k)
        return maximal_matches(anchors, both[is_turned], self._text, job), is_turned

    def _shared_kmers(self, a: Bases, job: Job) -> tuple[Integers, Integers]:
        """Find where sampled k-mers start in `a` and on the forward strands."""
        return self._index.matches(a, job, _MOST_COPIES, repeats_if_needed=True)

    def _exact_copies(self, a: Bases) -> tuple[Integers, Integers]:
        """Find where all of `a` lies on the forward strands, as if its first k-mer had been sampled."""
        # The copies at each shift come in the order of B, so the first of all are among the first at each.
        found = np.empty(_WORD * _MOST_COPIES, np.int64)
        j = np.sort(found[: _find_copies(a, self._text, self._words, found)])[:_MOST_COPIES]
        return (np.zeros_like(j), j) if len(j) else self._copies_over_an_origin(a)

    def _copies_over_an_origin(self, a: Bases) -> tuple[Integers, Integers]:
        """Find where all of `a` runs over the origin of a circular target, as if its longer part had been sampled."""
        found = []
        for strand, start in zip(self.strands[: len(self.targets)], self.starts.tolist(), strict=False):
            if strand.target.is_circular and len(strand) >= len(a) >= 2 * self._index.sampling.k:
                at = strand.between(-len(a), len(a)).tobytes().find(a.tobytes())
                if at >= 0:
                    before = len(a) - at
                    found.append((0, start + len(strand) - before) if before > at else (before, start))
        i, j = np.array(found, np.int64).reshape(-1, 2).T
        return i, j

    @cached_property
    def _words(self) -> KmerTable:
        """Index the forward strands as machine words of eight bases. Entry e starts at index 8e."""
        words = np.frombuffer(self._text, np.int64, len(self._text) // (2 * _WORD))
        enter(table := KmerTable.with_room_for(words), 0, len(words))
        return table

    def with_like_flanks(
        self, anchors: Anchors, a: Bases, shorter_than: float, spared: tuple[int, int] = (0, 0)
    ) -> Anchors:
        """Drop the short anchors beside which the diagonal is unrelated on both sides: most of those are chance."""
        kept = np.empty(len(anchors.i), np.int64)
        return anchors.take(kept[: _list_trusted(anchors, a, self._text, math.ceil(shorter_than), spared, kept)])


def _has_room_for_copies(words: KmerTable, found: Integers) -> bool:
    return words.is_whole() and len(found) == _WORD * _MOST_COPIES


@kernel(_has_room_for_copies)
def _find_copies(a: Bases, text: Bases, words: KmerTable, found: Written[Integers]) -> int:
    """List where the text has all of `a`, and count those places. One of its first eight words is among `words`."""
    if len(a) < 2 * _WORD:
        return 0
    count = 0
    for shift in range(_WORD):
        entry, most = first_entry(words, eight_letters(pointer(a), shift)), count + _MOST_COPIES
        while entry >= 0 and count < most:
            j, equal = _WORD * entry - shift, 0
            while j >= 0 and equal < min(len(a), len(text) - j) and text[j + equal] == a[equal] < NO_BASE:
                equal += 1
            if equal == len(a):
                found[count] = j
                count += 1
            entry = words.next_copy[entry]
    return count


def _has_room_for_all(anchors: Anchors, kept: Integers) -> bool:
    return {*map(len, anchors)} == {len(kept)}


@kernel(_has_room_for_all)
def _list_trusted(
    anchors: Anchors, a: Bases, text: Bases, long_enough: int, spared: tuple[int, int], kept: Written[Integers]
) -> int:
    """List the anchors that are long enough, start in the `spared` stretch or have a like flank, and count them."""
    count = 0
    for at, length in enumerate(anchors.length):
        i, j = anchors.i[at], anchors.j[at]
        if (
            length >= long_enough
            or spared[0] <= i < spared[1]
            or _is_alike(a, text, i + length, j + length)
            or _is_alike(a, text, i - _FLANK, j - _FLANK)
        ):
            kept[count] = at
            count += 1
    return count


@subroutine
def _is_alike(a: Bases, text: Bases, i: int, j: int) -> bool:
    """Tell whether most of a flank's bases match. Beyond a sequence's end, its last base stands in."""
    matches = 0
    for step in range(_FLANK):
        matches += a[min(max(i + step, 0), len(a) - 1)] == text[min(max(j + step, 0), len(text) - 1)]
    return 2 * matches > _FLANK


def _topology(record: Record, circular: bool | None) -> bool | None:
    """Tell whether a record is circular, or None if only A can show that."""
    if len(record) < record.whole_length:  # a part of a circular record has two ends
        return False
    return (record.circular or None) if circular is None else circular


def _sampling(forward: Bases) -> Sampling:
    """Choose k-mers so long that about one in a hundred of a query's is found by chance."""
    step = min(-(-len(forward) // _KMERS_INDEXED), _SPARSEST_SAMPLE)
    known = forward[forward != NO_BASE] if step == 1 else forward
    k = math.log(200 * max(len(known), 1)) / -math.log(match_chance(known, known))
    return Sampling(min(max(math.ceil(k), _SHORTEST_K), 32), step)
