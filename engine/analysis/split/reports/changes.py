"""The small differences of a split alignment: those in its segments, and those between two of them."""

from collections.abc import Iterator
from copy import copy
from itertools import groupby, pairwise
from typing import NamedTuple

from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult, Unaligned
from engine.pairwise.alignment import Alignment
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from engine.variants.listing import Difference, differences

_BASES = frozenset("ACGTU")


class Seam(NamedTuple):
    """Between two segments, B's letters from index `start` up to `stop` are `new` in the record `a_id`."""

    a_id: str
    b_id: str
    start: int
    stop: int
    new: str


def segments_in_turn(result: SplitResult) -> Iterator[Alignment]:
    """Copies, so that the rows and cells that a writer works out are not kept for a whole genome."""
    return map(copy, result.alignments)


def called_differences(segment: Alignment) -> list[Difference]:
    """A pair with N or another IUPAC code is not called, and so no substitution."""
    return [each for each in differences(segment) if each.kind != "substitution" or {each.ref, each.alt} <= _BASES]


def unaligned_sizes(result: SplitResult) -> dict[Unaligned, int]:
    """The stretches of those records of A that have a partner."""
    lengths = {segment.a_id: segment.a.record.whole_length for segment in result.alignments}
    return {
        each: (each.a_end - each.a_start) % lengths[each.a_id] + 1 for each in result.unaligned if each.a_id in lengths
    }


def seams(result: SplitResult) -> Iterator[Seam]:
    """Where A was opened at a small difference from a circular B, that difference lies in no segment."""
    for _, segments in groupby(result.alignments, lambda each: each.a_id):
        spans = list(map(SegmentSpan.of, segments))
        for left, right in pairwise([*spans, spans[0]]):
            if seam := _seam(left, right, holds_origin_of_a=right is spans[0]):
                yield seam


class SegmentSpan(NamedTuple):
    """A segment in indices of both forward records. `end_j` may lie past the end of a circular B."""

    a: Record
    b: Record
    reverse: bool
    i: int
    end_i: int
    j: int
    end_j: int

    @classmethod
    def of(cls, segment: Alignment) -> "SegmentSpan":
        segment = copy(segment)
        a, b, (in_a, in_b) = segment.a.record, segment.b.record, segment.letters_aligned
        i, j = a.index(segment.a_start) - 1, b.index(segment.b_start) - 1
        return cls(a, b, segment.a.reverse, i, i + in_a, j, j + in_b)


def _seam(left: SegmentSpan, right: SegmentSpan, holds_origin_of_a: bool) -> Seam | None:
    a, b = left.a, left.b
    is_ring = b.circular and len(b) == b.whole_length
    if (right.b.id, right.reverse) != (b.id, left.reverse) or (holds_origin_of_a and not is_ring):
        return None
    lower, upper = (right, left) if left.reverse else (left, right)
    missing = upper.j - lower.end_j
    if is_ring:
        missing = (missing + len(b) // 2) % len(b) - len(b) // 2
    new_length = right.i - left.end_i + (len(a) if holds_origin_of_a else 0)
    if max(abs(missing), new_length) >= SHORTEST_EVENT or missing == new_length == 0:
        return None
    new = "".join(a.letters[index % len(a)] for index in range(left.end_i, left.end_i + new_length))
    if left.reverse:
        new = reverse_complement(new)
    start = lower.end_j % len(b) if is_ring else lower.end_j
    # Bases of B that both segments hold are there twice in A.
    new += "".join(b.letters[index] for index in range(start + missing, start))
    old = "".join(b.letters[index % len(b)] for index in range(start, start + missing))
    if old == new or not set(old + new) <= _BASES:
        return None
    return Seam(a.id, b.id, start, start + len(old), new)
