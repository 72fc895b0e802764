"""The gapless score of a primer at every place of the reference, on both strands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.native.kernel import kernel
from engine.native.parameters import LaneArray, Written
from engine.native.vectors import BYTES, both, lanes_of, larger, load, plus, pointer, splat, store, where_above
from engine.sequences.letters import BASE_SETS, reverse_complement
from engine.sequences.motifs import base_sets
from engine.sequences.record import Record

MATCH, MISMATCH = 1, -2
# A mutagenic primer may skip or add so many bases.
LONGEST_INDEL = 30
# The scores of so many places stay in the processor's cache.
_CHUNK = 1 << 20
# A bit for each base, and one for what is no base.
_ANY_LETTER = 0b11111


class Places(NamedTuple):
    """For each place: the record's number, the index there of the primer's leftmost base, and the score.

    The index is outside the record where the primer hangs over an end.
    """

    numbers: NDArray[np.int64]
    lefts: NDArray[np.int64]
    scores: NDArray[np.int64]


def is_whole_circle(reference: Record) -> bool:
    return reference.circular and len(reference) == reference.whole_length


class Template:
    """The forward strands of all records in one text, far enough apart for no primer to touch two.

    A circular record goes on past both its ends for a margin.
    """

    def __init__(self, records: Sequence[Record], longest_primer: int) -> None:
        self.records = records
        self._lengths = np.array([len(each) for each in records])
        self.length = int(self._lengths.sum())
        self._margins = np.minimum(self._lengths, longest_primer + LONGEST_INDEL) * list(map(is_whole_circle, records))
        pieces = [
            each.letters[len(each) - margin :] + each.letters + each.letters[:margin]
            for each, margin in zip(records, self._margins.tolist(), strict=True)
        ]
        self._text = ("-" * longest_primer).join(["", *pieces, "-" * BYTES])
        self._bases = base_sets(self._text).view(np.int8)
        sizes = self._lengths + 2 * self._margins
        self._stops = (sizes + longest_primer).cumsum()
        self._origins = self._stops - sizes + self._margins

    def around(self, number: int, start: int, stop: int) -> tuple[int, str]:
        """Return as many of a record's letters from `start` up to `stop` as it has, after the index of the first."""
        origin, margin = int(self._origins[number]), int(self._margins[number])
        start, stop = max(start, -margin), min(stop, len(self.records[number]) + margin)
        return start, self._text[origin + start : origin + stop]

    def places(self, primer: str, strand: str, least: int, job: Job) -> Places:
        """Find where some stretch of the primer scores `least` without gaps, in the order of that strand."""
        lefts, scores = self._scan(primer if strand == "+" else reverse_complement(primer), least, job)
        numbers = self._stops.searchsorted(lefts, "right")
        lefts -= self._origins[numbers]
        # On a circle, the margins hold the same places again.
        five_prime = lefts if strand == "+" else lefts + len(primer) - 1
        own = np.flatnonzero((self._margins[numbers] == 0) | (five_prime >= 0) & (five_prime < self._lengths[numbers]))
        own = own if strand == "+" else own[::-1]
        return Places(numbers[own], lefts[own], scores[own])

    def _scan(self, primer: str, least: int, job: Job) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        lane: type[np.signedinteger] = np.int8 if len(primer) * MATCH <= np.iinfo(np.int8).max else np.int16
        clashing = np.array([_ANY_LETTER - BASE_SETS[code] for code in primer], lane)
        total = (len(self._bases) - len(primer)) // BYTES * BYTES
        room = np.empty(min(_CHUNK, total), lane)
        lefts, scores = [], []
        for first in range(0, total, _CHUNK):
            job.check()
            best = room[: total - first]
            bases = self._bases[first : first + len(best) + len(primer)].astype(lane, copy=False)
            _score_places(clashing, bases, best)
            good = np.flatnonzero(best >= least)
            lefts.append(first + good)
            scores.append(best[good])
        return np.concatenate(lefts), np.concatenate(scores, dtype=np.int64)


def _fits(clashing: LaneArray, bases: LaneArray, best: LaneArray) -> bool:
    return len(best) % BYTES == 0 and len(bases) >= len(best) + len(clashing)


@kernel(_fits, lanes=(np.int8, np.int16))
def _score_places(clashing: LaneArray, bases: LaneArray, best: Written[LaneArray]) -> None:
    """Kadane's best stretch, with a place in each lane. `clashing` has the bits that each base of the primer lacks."""
    text, scores = pointer(bases), pointer(best)
    zero, match, mismatch = splat(text, 0), splat(text, MATCH), splat(text, MISMATCH)
    for place in range(0, len(best), lanes_of(text)):
        running = highest = zero
        for offset in range(len(clashing)):
            clashes = both(load(text, place + offset), splat(text, clashing[offset]))
            running = larger(plus(running, where_above(clashes, zero, mismatch, match)), zero)
            highest = larger(highest, running)
        store(scores, place, highest)
