"""One read's verdict, from its place on the reference."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.evidence import Weights
from engine.analysis.clones.placing import Placement, Placer
from engine.analysis.clones.sanger.calls import Calls
from engine.analysis.clones.sanger.checked_read import LEAST_UNEXPLAINED, CheckedRead, Leftover
from engine.analysis.clones.traces.mixtures import Mixture, SecondPeaks, find_second_peaks, part_to_judge
from engine.analysis.split.calling import as_given, spelled_along
from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.pieces import SHORTEST_READ
from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.sequences.record import Record
from engine.variants.annotating import Annotator
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, described, from_vcf
from engine.variants.structural import OUT_OF_ORDER
from engine.variants.uncalled import uncalled_bases
from engine.variants.variant import Evidence, Reference, Variant

LEAST_GOOD_BASES = SHORTEST_READ
# A stranger may share one primer's site with the reference.
_LONGEST_SHARED_SITE = 40
_SHARE_OF_A_SITE = 0.2
# A reaction has failed if its good part is shorter than this, and than this share of its calls.
_SHORTEST_SUCCESS = 100
_SHARE_OF_A_FAILURE = 0.15
# A Sanger read stays good for longer than this, unless the polymerase was stopped.
_USUAL_LENGTH = 500
# An alignment stops this short of the reference's end where the last bases differ.
_NEAR_THE_END = 8


def judged(record: Record, source: ReadSource, good: range, placer: Placer, min_quality: int) -> CheckedRead:
    """Places the `good` positions of a read, and weighs its calls."""
    mixed, open_calls = find_second_peaks(record, placer.reference) if record.trace else SecondPeaks()
    good = part_to_judge(good, mixed)
    placement = placer.place(record, good) if not _has_failed(record, good) else None
    aligned = placement.split.summary.a_paired if placement else 0
    if not placement or (aligned < _LONGEST_SHARED_SITE and _SHARE_OF_A_SITE * len(good) > aligned):
        return replace(
            _unplaced(record, source, good, aligned, mixed), variants=_with_second_alleles([], mixed, placer.reference)
        )
    split, alignments, in_order = placement.split, tuple(placement.alignments), tuple(placement.in_order)
    main = max(in_order, key=lambda each: each.identities)
    # The code that a base caller gives two peaks says no more than the mixture does.
    sites = {each.ref_start for each in mixed if each.ref_start == each.ref_end}
    loose = (Leftover(each.a_start, each.a_end) for each in split.unexplained)
    leftovers = [each for each in loose if not _is_beyond_the_reference(each, alignments)]
    called: list[tuple[Alignment, list[Difference]]] = []
    variants: list[Variant] = []
    weights: list[Weights] = []
    for number, alignment in enumerate(placement.reopened):
        calls, reference = Calls(alignment, min_quality), Reference(alignment)
        shown = calls.variants()
        own = [each for each in described(shown, reference) if each.confident or each.position not in sites]
        called.append((alignment, own))
        variants += (reference.on_record(each.variant) for each in own)
        weights.append(calls.weights(shown, _open_ends(placement, number), open_calls))
    if placement.backbone:
        spelled = (
            spelled_along(each, placement.events, Calls(each, min_quality).variants) for each in placement.backbone
        )
        variants = list(chain(*spelled))
    beside_blocks, step = described(placement.beside_blocks, Reference(split.b[0])), -1 if main.a.reverse else 1
    clusters = [(alignment, join_differences(own, alignment)) for alignment, own in called]
    found, joined = ([*chain(*as_given(each, alignments)[::step]), *beside_blocks] for each in (called, clusters))
    unexplained = sum(each.read_end - each.read_start + 1 for each in leftovers)
    moved = tuple(Leftover(each.a_start, each.a_end, each) for each in alignments if each not in in_order)
    is_rearranged = bool(split.structural_variants or moved) or split.copies > 1
    differs = bool(mixed) or is_rearranged or unexplained >= LEAST_UNEXPLAINED or any(each.confident for each in found)
    breaks_off = None if mixed else _unreadable_from(record, good, alignments[-1])
    summary = _summary(split, moved, joined, unexplained, sum(map(uncalled_bases, alignments)), bool(mixed))
    length = main.b.record.whole_length
    weights = [] if placement.is_repeated else [_outside(mixed, each, length) for each in weights]
    return CheckedRead(
        record,
        source,
        "differs" if differs else "matches",
        summary + (f", unreadable from {breaks_off} on" if breaks_off else ""),
        good,
        main,
        differences=tuple(found),
        stretches=tuple(joined),
        unexplained=unexplained,
        leftovers=tuple(sorted(leftovers)),
        moved=moved,
        alignments=alignments,
        in_order=in_order,
        split=split,
        mixed=mixed,
        reference_share=sum(end - start + 1 for start, end in covered_intervals(alignments, length)) / length,
        is_repeated=placement.is_repeated,
        weights=tuple(weights),
        unreadable_from=breaks_off,
        variants=_with_second_alleles(variants, mixed, split.b[0]),
        unspelled=tuple(placement.beyond_backbone),
    )


def _outside(mixed: Sequence[Mixture], weights: Weights, length: int) -> Weights:
    """Takes away what speaks for the reference inside the mixtures."""
    start, values = weights
    for each in mixed:
        is_in = (np.arange(len(values)) + start + 1 - each.ref_start) % length <= (
            each.ref_end - each.ref_start
        ) % length
        values = np.where(is_in, np.minimum(values, 0), values)
    return Weights(start, values)


def _has_failed(record: Record, good: range) -> bool:
    """Whether too little of the read is good to judge by. Among noise, a few calls look good by chance."""
    return len(good) < LEAST_GOOD_BASES or len(good) < min(_SHORTEST_SUCCESS, _SHARE_OF_A_FAILURE * len(record))


def _unreadable_from(record: Record, good: range, last: Alignment) -> int | None:
    """Where the calls turn poor, if that is early and the reference goes on there."""
    is_early = good.stop <= _USUAL_LENGTH and record.span[1] - good[-1] >= _SHORTEST_SUCCESS
    return good.stop if is_early and not _reaches_an_end(last, upwards=last.strand == "+") else None


def _is_beyond_the_reference(leftover: Leftover, alignments: Sequence[Alignment]) -> bool:
    """Whether the bases lie past an end of a linear reference, as the vector's do beside an insert."""
    first, last = alignments[0], alignments[-1]
    if leftover.read_end < first.a_start:
        return _reaches_an_end(first, upwards=first.strand == "-")
    return leftover.read_start > last.a_end and _reaches_an_end(last, upwards=last.strand == "+")


def _reaches_an_end(alignment: Alignment, upwards: bool) -> bool:
    reference = alignment.b.record
    left = len(reference) - reference.index(alignment.b_end) if upwards else reference.index(alignment.b_start) - 1
    return left <= _NEAR_THE_END and not Reference(alignment).is_circular


def _open_ends(placement: Placement, number: int) -> tuple[bool, bool]:
    """Whether the read stops following the reference at the low and at the high end of one of its alignments."""
    alignments, own = placement.reopened, placement.reopened[number]

    def stops_before(step: int) -> bool:
        if not (placement.is_closed or 0 <= number + step < len(alignments)):
            return True
        other = alignments[(number + step) % len(alignments)]
        lower, upper = (own, other) if (step > 0) == (own.strand == "+") else (other, own)
        return other.strand != own.strand or (upper.b_start - lower.b_end - 1) % len(own.b) > 0

    ends = stops_before(-1), stops_before(1)
    return ends if own.strand == "+" else ends[::-1]


def _unplaced(record: Record, source: ReadSource, good: range, aligned: int, mixed: tuple[Mixture, ...]) -> CheckedRead:
    bases = counted(len(good), "good base")
    if mixed:
        return CheckedRead(record, source, "differs", "mixed", good, mixed=mixed)
    if _has_failed(record, good):
        return CheckedRead(record, source, "poor", bases, good)
    summary = f"only {aligned} of {bases} align" if aligned else f"none of {bases} aligns"
    return CheckedRead(record, source, "no match", summary, good, unexplained=len(good))


def _summary(
    split: SplitResult,
    moved: Sequence[Leftover],
    joined: Sequence[Difference],
    unexplained: int,
    uncalled: int,
    is_mixed: bool,
) -> str:
    phrases = ["mixed"] if is_mixed else []
    if split.copies > 1:
        phrases.append({2: "dimer", 3: "trimer"}.get(split.copies, f"{split.copies} copies"))
    kinds = Counter(each.kind for each in split.structural_variants if each.kind in OUT_OF_ORDER)
    phrases += [counted(count, kind) for kind, count in kinds.items()]
    if moved and not kinds:
        phrases.append(f"{counted(sum(each.read_end - each.read_start + 1 for each in moved), 'base')} from elsewhere")
    if confident := sum(each.confident for each in joined):
        phrases.append(counted(confident, "difference"))
    if unexplained:
        phrases.append(f"{counted(unexplained, 'base')} unexplained")
    if doubtful := len(joined) - confident:
        phrases.append(f"{doubtful:,} doubtful")
    if uncalled:
        phrases.append(f"{counted(uncalled, 'base')} not called")
    return ", ".join(phrases or [each.kind for each in split.structural_variants]) or "identical"


def _with_second_alleles(variants: list[Variant], mixed: Sequence[Mixture], record: Record) -> tuple[Variant, ...]:
    """Adds the mixtures' alleles. One that the calls show too keeps their evidence."""
    reference, by_allele = Reference(record), {each[:3]: each for each in variants}
    for mixture in mixed:
        if second := mixture.second:
            allele = from_vcf(*second, reference)
            if own := by_allele.get(allele[:3]):
                allele = own._replace(evidence=own.evidence._replace(share=mixture.second_share))
            else:
                (allele,) = Annotator(reference).annotated(
                    [allele._replace(evidence=Evidence(False, share=mixture.second_share))]
                )
            by_allele[allele[:3]] = allele
    return tuple(by_allele.values())
