"""What one column of a check's VCF has: the patches that turn the reference into that read or sample."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.analysis.clones.coverage import covered_intervals
from engine.analysis.clones.outcome import CheckedRead, Sample
from engine.analysis.split.outcome import OUT_OF_ORDER, SHORTEST_EVENT, StructuralVariant
from engine.analysis.split.reports.changes import SegmentSpan
from engine.analysis.split.reports.phrases import is_tandem
from engine.analysis.split.reports.vcf_patches import (
    allele_patch,
    as_one,
    difference_patch,
    moved_left,
    share_a_base,
    slack,
    trimmed,
)
from engine.analysis.split.reports.vcf_sites import (
    Patch,
    cut_at_origin,
    letters_round,
    structural_info,
    symbolic_patches,
)
from engine.pairwise.alignment import Alignment
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from engine.variants.listing import Difference, differences

EventNamer = Callable[[StructuralVariant], str]


class Call(NamedTuple):
    """`is_placed` says that it is left-aligned already. `depth` and `share` are a pile-up's."""

    patch: Patch
    confident: bool = True
    quality: int | None = None
    depth: int | None = None
    share: float | None = None
    is_placed: bool = True

    @classmethod
    def of(cls, difference: Difference, patch: Patch) -> "Call":
        return cls(patch, difference.confident, difference.quality, difference.depth, difference.share)

    @property
    def is_carried(self) -> bool:
        """A doubtful difference in a minority of reads is not the sample's allele."""
        return self.confident or self.share is None or self.share >= 0.5


class _Part(NamedTuple):
    """A segment of a read, and its differences."""

    span: SegmentSpan
    calls: list[Call]


def read_calls(read: CheckedRead, reference: Record, min_quality: int, name_of: EventNamer) -> list[Call]:
    """The segments that keep the reference's order give their differences, and all between them is spelled."""
    if not read.in_order:
        return []
    segments = read.in_order[:: -1 if read.strand == "-" else 1]

    def calls_of(segment: Alignment) -> list[Call]:
        is_all = len(read.alignments) == 1 and not read.over_its_origin
        own = read.differences if is_all else differences(segment, min_quality)
        return [Call.of(each, difference_patch(each, segment)) for each in own]

    parts = [_Part(SegmentSpan.of(segment), calls_of(segment)) for segment in segments]
    calls, variants = parts[0].calls, read.structural_variants
    for number in range(1, len(parts)):
        seam, parts[number:] = _seam(parts[number - 1].span, parts[number:], read, reference)
        calls = [*calls, *seam, *parts[number].calls]
    closing = calls_of(read.over_its_origin) if read.over_its_origin else []
    if variants and _is_whole_ring(read, reference):
        seam, rest = _seam(parts[-1].span, parts, read, reference)
        # A read that merely stops short of its own start has lost nothing there.
        if any(len(calls) in _holders(each, [*calls, *seam], reference) for each in variants):
            in_seam = {id(call) for part in parts for call in part.calls}
            in_seam -= {id(call) for part in rest for call in part.calls}
            calls, closing = [call for call in calls if id(call) not in in_seam], seam
    return _applicable(_with_variants([*calls, *closing], variants, reference, name_of), reference)


def sample_calls(sample: Sample, reference: Record, name_of: EventNamer) -> list[Call]:
    every = (part for each in sample.differences for part in each.differences)
    calls = sorted((Call.of(each, allele_patch(each, reference)) for each in every), key=_place)
    carried = [call for call in calls if call.is_carried]
    indels = [each for each in sample.structural_variants if each.kind not in OUT_OF_ORDER]
    carried = _with_variants(carried, indels, reference, name_of)
    for variant in sample.structural_variants:
        if variant.kind in OUT_OF_ORDER:
            carried += map(Call, symbolic_patches(variant, reference, name_of(variant)))
    apart = (each for call in calls if not call.is_carried for each in _applicable([call], reference))
    return [*_applicable(carried, reference), *apart]


def _is_whole_ring(read: CheckedRead, reference: Record) -> bool:
    """Whether the read's end leads on to its start."""
    length = len(reference)
    if not reference.circular or length < reference.whole_length:
        return False
    if read.record.circular:
        return True
    ends = (read.read_start or 0, read.read_end or 0)
    for variant in read.structural_variants:
        # An indel beyond the last segment is named only in a closed read.
        if variant.kind not in OUT_OF_ORDER and not ends[0] <= variant.a_start <= variant.a_end < ends[1]:
            return True
    covered = sum(end - start + 1 for start, end in covered_intervals(read.alignments, length))
    first, last = SegmentSpan.of(read.alignments[0]), SegmentSpan.of(read.alignments[-1])
    apart = last.j - first.end_j if first.reverse else first.j - last.end_j
    ends_meet = first.reverse == last.reverse and (apart + SHORTEST_EVENT) % length < 2 * SHORTEST_EVENT
    return covered > length - SHORTEST_EVENT or (ends_meet and 4 * covered >= length)


def _seam(
    lower: SegmentSpan, following: list[_Part], read: CheckedRead, reference: Record
) -> tuple[list[Call], list[_Part]]:
    """The call, if any, that leads from one segment to the next; and the parts without the calls that it takes in."""
    length, upper = len(reference), following[0].span
    is_ring = reference.circular and length == reference.whole_length
    if not is_ring and upper.end_j < lower.j:
        return [], following
    start = lower.end_j % length if is_ring else lower.end_j
    missing = _missing_on_ring(lower, upper, read) if is_ring else upper.j - start
    new = _read_between(lower, upper, read)
    if missing < 0:
        again, following = _second_copy(following, -missing, reference)
        new += again
    patch = trimmed(Patch(start, start + max(missing, 0), new, {}), reference)
    if patch.start == patch.stop and not patch.new:
        return [], following
    if patch.start > length:
        patch = patch._replace(start=patch.start - length, stop=patch.stop - length)
    is_clear = not (patch.new + letters_round(reference, patch.start, patch.stop)).strip("ACGTU")
    return [Call(patch, is_clear, is_placed=False)], following


def _read_between(lower: SegmentSpan, upper: SegmentSpan, read: CheckedRead) -> str:
    """On the reference's strand. From the last segment to the first, they run over the ends of the good part."""
    first, second = (upper, lower) if lower.reverse else (lower, upper)
    letters = read.record.letters
    if first.end_i <= second.i:
        new = letters[first.end_i : second.i]
    else:
        good_start = read.record.index(read.good_part[0]) - 1
        new = letters[first.end_i : good_start + len(read.good_part)] + letters[good_start : second.i]
    return reverse_complement(new) if lower.reverse else new


def _missing_on_ring(lower: SegmentSpan, upper: SegmentSpan, read: CheckedRead) -> int:
    """How many reference bases lie between two segments: below 0 if the second steps back."""
    length = len(lower.b)
    missing = (upper.j - lower.end_j) % length
    back = length - missing
    duplicated = (each.length for each in read.structural_variants if is_tandem(each))
    is_named = any(abs(back - size) < SHORTEST_EVENT for size in (0, *duplicated))
    # Bases that either segment holds are not missing, though a multimer may hold them in another copy.
    is_held = read.copies == 1 and back < max(lower.end_j - lower.j, upper.end_j - upper.j)
    return -back if missing and (is_named or is_held) else missing


def _second_copy(parts: list[_Part], size: int, reference: Record) -> tuple[str, list[_Part]]:
    """The read's letters for the first `size` reference bases of these parts, and the parts without their calls."""
    length, first = len(reference), parts[0].span.j
    old = letters_round(reference, first, first + size)
    new, done, before, rest = "", 0, 0, []
    for span, calls in parts:
        kept = []
        for call in calls:
            start = before + (call.patch.start - span.j) % length
            stop = start + call.patch.stop - call.patch.start
            if done <= start < size and stop <= size:
                new, done = new + old[done:start] + call.patch.new, stop
            else:
                kept.append(call)
        before += span.end_j - span.j
        rest.append(_Part(span, kept))
    return new + old[done:], rest


def _with_variants(
    calls: list[Call], variants: Iterable[StructuralVariant], reference: Record, name_of: EventNamer
) -> list[Call]:
    """Each variant is named on the calls that spell it. One that none spells gets a symbolic allele."""
    calls, symbolic = list(calls), list[Call]()
    for variant in sorted(variants, key=lambda each: (each.kind not in OUT_OF_ORDER, -each.size)):
        holders = _holders(variant, calls, reference)
        if not holders:
            symbolic += map(Call, symbolic_patches(variant, reference, name_of(variant)))
        if variant.kind == "replacement" and len(holders) == 2 and _are_neighbours(holders, calls, reference):
            first, last = holders
            whole = calls[first]
            for call in calls[first + 1 : last + 1]:
                whole = _joined(whole, call, reference)
            calls[first : last + 1], holders = [whole], [first]
        for number in holders:
            call = calls[number]
            info = {**structural_info(variant, name_of(variant)), **{k: v for k, v in call.patch.info.items() if v}}
            calls[number] = call._replace(patch=call.patch._replace(info=info))
            if not call.is_placed:  # the segments on both sides vouch for it
                calls[number] = calls[number]._replace(confident=True)
    return [*filter(lambda call: _is_called(call, reference), calls), *symbolic]


def _is_called(call: Call, reference: Record) -> bool:
    """Segments also end at a run of N, which is no change."""
    patch = call.patch
    if call.is_placed or call.confident:
        return True
    return "NN" not in patch.new and "NN" not in letters_round(reference, patch.start, patch.stop)


def _are_neighbours(holders: Sequence[int], calls: Sequence[Call], reference: Record) -> bool:
    patches = [call.patch for call in calls[holders[0] : holders[1] + 1]]
    return all((right.start - left.stop) % len(reference) < SHORTEST_EVENT for left, right in pairwise(patches))


def _holders(variant: StructuralVariant, calls: Sequence[Call], reference: Record) -> list[int]:
    """The numbers of the calls that hold the bases which the variant takes away and those it brings. Both or none."""
    kind, start = variant.kind, reference.index(variant.b_start)
    here = (start, start) if kind == "insertion" else (start - 1, start - 1 + variant.length)
    there = here  # a tandem copy can be inserted anywhere along its original
    if variant.b_before is not None and not is_tandem(variant):
        there = reference.index(variant.b_before), reference.index(variant.b_before)

    def nearest(place: tuple[int, int], size_of: Callable[[Patch], int], size: int) -> int | None:
        large = (number for number, call in enumerate(calls) if 2 * size_of(call.patch) >= size)
        distances = [(_distance(calls[number].patch, place, reference), number) for number in large]
        return min(distances)[1] if distances and min(distances)[0] <= SHORTEST_EVENT else None

    found = []
    if kind not in ("insertion", "duplication"):
        found.append(nearest(here, lambda patch: patch.stop - patch.start, variant.length))
    if kind != "deletion":
        found.append(nearest(there, lambda patch: len(patch.new), variant.a_length or variant.length))
    held = sorted({number for number in found if number is not None})
    # The short side of a replacement may agree by chance with the long one.
    return held if None not in found or kind == "replacement" else []


def _distance(patch: Patch, place: tuple[int, int], reference: Record) -> int:
    """From any of the patch's equivalent places."""
    start, stop = patch.start, patch.stop + slack(patch, reference)
    rounds = (-len(reference), 0, len(reference)) if reference.circular else (0,)
    return min(max(start + shift - place[1], place[0] - stop - shift, 0) for shift in rounds)


def _applicable(calls: Sequence[Call], reference: Record) -> list[Call]:
    """None runs over the origin, and no two spell the same base, unless they are in different copies."""
    spelled = (part for call in calls if not call.patch.symbol for part in _off_the_origin(call, reference))
    joined: list[Call] = []
    for call in sorted({_place(call): call for call in sorted(spelled, key=weight)}.values(), key=_place):
        if not call.is_placed:
            limit = joined[-1].patch.stop if joined else 0
            call = call._replace(patch=moved_left(call.patch, reference, limit))
        if joined and share_a_base(joined[-1].patch, call.patch, reference):
            call = _joined(joined.pop(), call, reference)
        joined.append(call)
    return [*joined, *(call for call in calls if call.patch.symbol)]


def _off_the_origin(call: Call, reference: Record) -> Iterator[Call]:
    patch, length = call.patch, len(reference)
    if reference.circular and length == reference.whole_length:
        # An insertion at the origin follows the last base, and anything else there starts at the first.
        start = (patch.start - 1) % length + 1 if patch.start == patch.stop else patch.start % length
        patch = patch._replace(start=start, stop=start + patch.stop - patch.start)
    first, *rest = cut_at_origin(patch, reference)
    yield call._replace(patch=first, is_placed=call.is_placed and not rest)
    yield from (call._replace(patch=each, is_placed=True) for each in rest)


def weight(call: Call) -> tuple[bool, bool, int]:
    """Of calls that are alike, the heaviest speaks for all."""
    return call.confident, "SVTYPE" in call.patch.info, call.quality or 0


def _place(call: Call) -> tuple[int, int, str]:
    return call.patch.start, call.patch.stop, call.patch.new


def _joined(left: Call, right: Call, reference: Record) -> Call:
    """It has the lowest quality, depth and share of the two."""
    both = (left, right)
    return Call(
        as_one(left.patch, right.patch, reference),
        left.confident or right.confident,
        min((each.quality for each in both if each.quality is not None), default=None),
        min((each.depth for each in both if each.depth is not None), default=None),
        min((each.share for each in both if each.share is not None), default=None),
    )
