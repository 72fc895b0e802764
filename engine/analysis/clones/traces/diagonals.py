"""Laying a trace's peaks along the reference without gaps. An aligner cannot: a mixed call is two bases at once."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.traces.peaks import Peaks
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record

UNKNOWN = 4
_CODES = np.full(256, UNKNOWN, np.uint8)
_CODES[list(b"ACGTU")] = 0, 1, 2, 3, 3
# More places than this that fit alike are a simple repeat, where any will do.
_MOST_RIVALS = 200
# A trace stays in step for about this many calls, and few indels are longer.
_FARTHEST = 300
# In bits, what a missing peak costs: about one in sixteen is lost.
_MISS = 4
# In bits, how far a fit must be beyond chance: once in a thousand searches.
_BEYOND_CHANCE = 10


class Strand:
    """One strand of the reference. Indices count from 0 along it, and go on past a circular origin."""

    def __init__(self, reference: Record, is_reverse: bool) -> None:
        self.reference, self.is_reverse = reference, is_reverse
        self.is_circular = reference.circular and len(reference) == reference.whole_length
        letters = reverse_complement(reference.letters) if is_reverse else reference.letters
        self._codes = _CODES[np.frombuffer(letters.encode("ascii", "replace"), np.uint8)]

    def __len__(self) -> int:
        return len(self._codes)

    def bases(self, start: int, count: int) -> NDArray[np.uint8]:
        indices = np.arange(start, start + count)
        bases = self._codes.take(indices % len(self))
        if not self.is_circular:
            bases[(indices < 0) | (indices >= len(self))] = UNKNOWN
        return bases

    def holds(self, index: int) -> bool:
        """Tells whether the index lies on the reference, and not beyond one of its ends."""
        return self.is_circular or 0 <= index < len(self)

    def forward(self, index: int) -> int:
        """The same base's index on the forward strand."""
        return len(self) - 1 - index if self.is_reverse else index

    def position(self, index: int) -> int:
        """In the whole forward record. Beyond a linear reference, it is that of the end."""
        index = self.forward(index)
        return self.reference.position(
            (index % len(self) if self.is_circular else min(max(index, 0), len(self) - 1)) + 1
        )

    def hits(self, present: NDArray[np.bool_]) -> NDArray[np.uint8]:
        """For each index, how many of these calls, at most 255, have a peak for the bases from there on."""
        bases, hits = self.bases(0, len(self) + len(present)), np.zeros(len(self), np.uint8)
        is_base = [bases == base for base in range(4)]
        for call, base in np.argwhere(present).tolist():
            hits += is_base[base][call : call + len(self)]
        return hits


class Diagonal(NamedTuple):
    """Call k lies at index k + `shift` of the strand."""

    strand: Strand
    shift: int

    def bases(self, calls: range) -> NDArray[np.uint8]:
        return self.strand.bases(calls.start + self.shift, len(calls))

    def position(self, call: int) -> int:
        return self.strand.position(call + self.shift)

    def bits(self, peaks: Peaks, calls: range) -> NDArray[np.float64]:
        """Each call's evidence that this sequence is in the trace. Among more peaks, a hit says less."""
        bases, present = self.bases(calls), peaks.present[calls]
        bits = np.where(present[np.arange(len(calls)), bases % 4], np.log2(4 / present.sum(1)), -_MISS)
        return np.where(bases == UNKNOWN, 0, bits)

    def echo(self, peaks: Peaks, calls: range) -> float:
        """Weighs, on the Phred scale, how well the signal that is not the reference's own spells it at another shift.

        In a pool of many indels no allele need have a clear peak at every call, but the commonest still stands out.
        """
        is_other = self.bases(calls)[:, None] != np.arange(4)
        shares = np.sqrt(peaks.heights[calls] / np.maximum(peaks.totals[calls], 1)[:, None]) * is_other
        excess = (shares - shares.sum(1, keepdims=True) / is_other.sum(1, keepdims=True)) * is_other
        around = self.bases(range(calls.start - _FARTHEST, calls.stop + _FARTHEST))
        sums = np.sum([np.correlate((around == base).astype(float), excess[:, base]) for base in range(4)], axis=0)
        variance = max(float(np.square(excess).sum()) / 4, np.finfo(float).eps.item())
        return 10 / math.log(10) * float(sums.max()) ** 2 / (2 * variance)


def least_bits(strand: Strand) -> float:
    return math.log2(2 * len(strand)) + _BEYOND_CHANCE


def best_diagonal(peaks: Peaks, calls: range, strands: list[Strand]) -> Diagonal | None:
    """Where these calls lie. The calls on either side decide between the copies of a repeat."""
    hits = np.concatenate([strand.hits(peaks.present[calls]) for strand in strands])
    rivals = np.flatnonzero(hits >= max(int(hits.max()) - 2, 0.75 * len(calls)))
    rivals = rivals[np.argsort(~hits[rivals], kind="stable")[:_MOST_RIVALS]]
    before = range(max(calls.start - _FARTHEST, 0), calls.start)
    after = range(calls.stop, min(calls.stop + _FARTHEST, len(peaks)))
    best, most = None, least_bits(strands[0])
    for rival in rivals.tolist():
        side, index = divmod(rival, len(strands[0]))
        diagonal = Diagonal(strands[side], index - calls.start)
        flanks = diagonal.bits(peaks, before)[::-1], diagonal.bits(peaks, after)
        bits = diagonal.bits(peaks, calls).sum() + sum(flank.cumsum().max(initial=0) for flank in flanks)
        if bits > most:
            best, most = diagonal, bits
    return best
