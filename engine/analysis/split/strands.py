"""Both strands of every record of B, and a query's anchors on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.job import Job
from engine.seeds.anchors import Anchors, along_diagonals, maximal_matches
from engine.seeds.kmers import NO_BASE, Bases, Integers, KmerIndex, Sampling, as_bases, match_chance, other_strand
from engine.sequences.record import Record

_KMERS_INDEXED = 250_000
# An event of 50 bases still holds two sampled k-mers, on average.
_SPARSEST_SAMPLE = 16
_SHORTEST_K = 8
_MOST_COPIES = 32
_BASES_SAMPLED = 4096
# Unrelated bases match in half of so many less than once in a hundred times.
_FLANK = 24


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
        if 0 <= start <= stop <= len(self):
            return self.bases[start:stop]
        if self.target.is_circular or round_the_origin:
            first, count = start % len(self), max(stop - start, 0)
            head = self.bases[first : first + count]
            return np.append(head, np.resize(self.bases[:count], count - len(head))) if len(head) < count else head
        return self.bases[max(start, 0) : max(stop, 0)]

    def opposite(self, low: int, high: int) -> Bases:
        """Its bases where the forward strand has the indices from `low` up to `high`."""
        start, stop = (len(self) - high, len(self) - low) if self.reverse else (low, high)
        return self.between(start, stop, round_the_origin=True)

    def forward_span(self, start: int, stop: int) -> tuple[int, int]:
        """The same bases on the forward strand, starting in its first round."""
        first = (-stop if self.reverse else start) % len(self)
        return first, first + stop - start


class Strands:
    """They lie end to end in one text: the forward ones, and then the reverse complement of them all.

    So A is always read forwards, and an anchor's `j` also says which record and strand it is on.
    """

    def __init__(self, records: Sequence[Record], circular: bool | None, job: Job) -> None:
        self.targets = [Target(record, _topology(record, circular)) for record in records]
        # No k-mer and no match runs over the unknown base between two records.
        forward = as_bases("N".join(["", *(record.letters for record in records), ""]))
        self._text = np.concatenate([forward, other_strand(forward)])
        self._sample = forward[:: len(forward) // _BASES_SAMPLED | 1].copy()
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
        return match_chance(a, self._sample)

    def number_at(self, j: Integers) -> Integers:
        """Which of `strands` holds each index of the text."""
        return self.starts.searchsorted(j, "right") - 1

    def on_forward_strand(self, j: Integers) -> Integers:
        return np.minimum(j, len(self._text) - j)

    def anchors(self, a: Bases, job: Job) -> Anchors:
        """The maximal exact matches that hold a sampled k-mer."""
        index, k = self._index, self._index.sampling.k
        i, j = index.matches(a, job, _MOST_COPIES, repeats_if_needed=True)
        other_i, other_j = index.matches(other_strand(a), job, _MOST_COPIES, repeats_if_needed=True)
        i, j = np.append(i, len(a) - k - other_i), np.append(j, len(self._text) - k - other_j)
        return maximal_matches(along_diagonals(i, j, index.sampling, farthest=k), a, self._text, job)

    def with_like_flanks(self, anchors: Anchors, a: Bases, shorter_than: float) -> Anchors:
        """Without the short ones beside which the diagonal is unrelated on both sides: most of those are chance."""
        is_kept, steps = anchors.length >= shorter_than, np.arange(_FLANK)
        short = anchors.take(doubtful := np.flatnonzero(~is_kept))
        for i, j in ((short.end_i, short.end_j), (short.i - _FLANK, short.j - _FLANK)):
            matches = a.take(i[:, None] + steps, mode="clip") == self._text.take(j[:, None] + steps, mode="clip")
            is_kept[doubtful] |= 2 * matches.sum(axis=1) > _FLANK
        return anchors.take(np.flatnonzero(is_kept))


def _topology(record: Record, circular: bool | None) -> bool | None:
    if len(record) < record.whole_length:  # a part of a circle has two ends
        return False
    return (record.circular or None) if circular is None else circular


def _sampling(forward: Bases) -> Sampling:
    """About one of a query's sampled k-mers in a hundred is found by chance."""
    step = min(-(-len(forward) // _KMERS_INDEXED), _SPARSEST_SAMPLE)
    known = forward[forward != NO_BASE] if step == 1 else forward
    k = math.log(200 * max(len(known), 1)) / -math.log(match_chance(known, known))
    return Sampling(min(max(math.ceil(k), _SHORTEST_K), 32), step)
