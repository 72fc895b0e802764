"""The variants of a split alignment. They are called on A as it was reopened, and listed on A as it was given."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby

from engine.analysis.split.describing import structural_variant
from engine.analysis.split.events import Event
from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult
from engine.pairwise.alignment import Alignment
from engine.variants.annotating import Annotator
from engine.variants.calling import variants_as_aligned
from engine.variants.joining import join_differences
from engine.variants.listing import Change, Difference, differences
from engine.variants.structural import OUT_OF_ORDER
from engine.variants.variant import Reference, Variant

_BASES = frozenset("ACGTU")


def called_differences(segment: Alignment) -> list[Difference]:
    """A segment's differences. A pair with N or another IUPAC code is not called, and so is no substitution."""
    return [each for each in differences(segment) if each.kind != "substitution" or {each.ref, each.alt} <= _BASES]


def variants_by_record(result: SplitResult) -> dict[tuple[str, str, int], list[Variant]]:
    """All that has letters, by the IDs in A and in B and by the copy of a multimer, counted from B's own start."""
    found: defaultdict[tuple[str, str, int], list[Variant]] = defaultdict(list)
    for a_id, b_id, variant in result.between_segments:
        found[a_id, b_id, 0].append(variant)
    for number, segment in enumerate(map(copy, result.reopened)):
        reference = Reference(segment)
        own = found[segment.a_id, segment.b_id, number if result.copies > 1 else 0]
        own += (reference.on_record(each.variant) for each in called_differences(segment))
    return found


def differences_by_segment(result: SplitResult) -> Iterator[tuple[Alignment, list[Difference]]]:
    """Each segment with its small differences, close ones joined."""
    by_record = (groupby(each, lambda segment: segment.a_id) for each in (result.alignments, result.reopened))
    for (_, of_record), (_, reopened) in zip(*by_record, strict=True):
        segments = list(of_record)
        # Copies, so that the cells that are worked out are not kept for a whole genome.
        found = ((each, join_differences(called_differences(each), each)) for each in map(copy, reopened))
        yield from zip(segments, as_given(found, segments), strict=True)


def as_given(
    found: Iterable[tuple[Alignment, list[Difference]]], segments: Sequence[Alignment]
) -> list[list[Difference]]:
    """Shares out the differences of a reopened record's alignments among its `segments`, each in its own order."""
    starts = [segment.a.record.index(segment.a_start) for segment in segments]
    shares: list[list[Difference]] = [[] for _ in segments]
    for alignment, own in found:
        for difference in own:
            position = alignment.a.position(int(alignment.cells[0][difference.column]) + 1)
            number = max(bisect_right(starts, segments[0].a.record.index(position)) - 1, 0)
            shares[number].append(_in_segment(difference, alignment, segments[number]))
    return [sorted(share, key=lambda each: each.change.start) for share in shares]


def _in_segment(difference: Difference, reopened: Alignment, segment: Alignment) -> Difference:
    """With its column and its place counted along `segment`. One that lies beyond an end gets the nearest column."""
    if not reopened.a.rotation:
        return difference
    variant, (rows, columns) = difference.variant, segment.cells
    row = int(reopened.cells[0][difference.column])
    shift = segment.a.index(reopened.a.position(row + 1)) - 1 - row
    is_deletion = reopened.cells[0][difference.column + 1] == row
    column = int(rows.searchsorted(row + shift)) if is_deletion else int(rows.searchsorted(row + shift, "right")) - 1
    column = min(max(column, 0), len(rows) - 2)
    start, length = variant.start + reopened.b.rotation - segment.b.rotation, len(segment.b)
    start += round((int(columns[column]) - start) / length) * length
    variant = variant._replace(start=start, read_start=variant.read_start + shift, column=column)
    parts = tuple(_in_segment(part, reopened, segment) for part in difference.parts)
    return replace(difference, column=column, change=Change.of(variant), parts=parts)


def spelled_along(
    alignment: Alignment, events: Sequence[Event], call: Callable[[list[Variant]], list[Variant]]
) -> list[Variant]:
    """The variants that turn B into A along a bridged backbone. Those that spell one of `events` name it.

    `call` normalises them, and gives each its evidence.
    """
    variants: list[Variant] = []
    for variant in variants_as_aligned(alignment):
        last = variants[-1] if variants else None
        if last and not last.size and not variant.new and last.start == variant.start:  # the two gaps of a bridge
            variants[-1] = last._replace(size=variant.size)
        else:
            variants.append(variant)
    by_rank = sorted(events, key=lambda event: (event.kind not in OUT_OF_ORDER, -event.size))
    for number, variant in enumerate(variants):
        if event := next((each for each in by_rank if _spells(variant, each, alignment)), None):
            variants[number] = variant._replace(event=structural_variant(event))
    reference = Reference(alignment)
    kept = [_vouched_for(each) for each in call(variants) if _is_change(each, reference)]
    return [reference.on_record(each) for each in Annotator(reference).annotated(kept)]


def _spells(variant: Variant, event: Event, alignment: Alignment) -> bool:
    """Whether the variant takes away the event's bases of B, or brings its bases of A."""
    if event.size < SHORTEST_EVENT:
        return False
    in_b, in_a, length = event.high - event.low, event.end_i - event.i, len(alignment.b)
    past_start = (event.low - variant.start - alignment.b.rotation + SHORTEST_EVENT) % length - SHORTEST_EVENT
    takes = event.kind != "duplication" and 0 < in_b <= 2 * variant.size and past_start < variant.size
    ends = (alignment.a.position(variant.read_start + each) for each in (1, len(variant.new)))
    i = min(event.query.index_of(position) for position in ends)
    is_near = i <= event.end_i + SHORTEST_EVENT and event.i <= i + len(variant.new) + SHORTEST_EVENT
    return takes or (0 < in_a <= 2 * len(variant.new) and is_near)


def _is_change(variant: Variant, reference: Reference) -> bool:
    """Segments also end at a run of N, which is no change."""
    has_unknown = "NN" in variant.new or "NN" in reference.letters(variant.start, variant.stop)
    return bool(variant.event) or not (has_unknown and variant.is_replacement)


def _vouched_for(variant: Variant) -> Variant:
    """The segments on both sides vouch for an event, whatever the quality of its bases."""
    return variant._replace(evidence=variant.evidence._replace(confident=True)) if variant.event else variant
