"""One read's verdict, from its place on the reference."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.placing import Placer
from engine.analysis.clones.sanger.checked_read import LEAST_UNEXPLAINED, CheckedRead, Leftover
from engine.analysis.clones.traces.mixtures import Mixture, find_mixtures, part_to_judge
from engine.analysis.split.calling import as_given, spelled_along
from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.pieces import SHORTEST_READ
from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.sequences.quality import phred_scores
from engine.sequences.record import Record
from engine.variants.annotating import Annotator
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, described, differences
from engine.variants.normalising import trimmed
from engine.variants.structural import OUT_OF_ORDER
from engine.variants.uncalled import uncalled_bases
from engine.variants.variant import Evidence, Reference, Variant

LEAST_GOOD_BASES = SHORTEST_READ
# A stranger may share one primer's site with the reference.
_LONGEST_SHARED_SITE = 40
_SHARE_OF_A_SITE = 0.2


def judged(record: Record, source: ReadSource, good: range, placer: Placer, min_quality: int) -> CheckedRead:
    mixed = find_mixtures(record, good, placer) if record.trace else ()
    good = part_to_judge(good, mixed)
    placement = placer.place(record, good) if len(good) >= LEAST_GOOD_BASES else None
    aligned = placement.split.summary.a_paired if placement else 0
    if not placement or (aligned < _LONGEST_SHARED_SITE and _SHARE_OF_A_SITE * len(good) > aligned):
        return replace(
            _unplaced(record, source, good, aligned, mixed), variants=_with_second_alleles([], mixed, placer.reference)
        )
    split, alignments, in_order = placement.split, tuple(placement.alignments), tuple(placement.in_order)
    main = max(in_order, key=lambda each: each.identities)
    # The code that a base caller gives two peaks says no more than the mixture does.
    sites = {each.ref_start for each in mixed if each.ref_start == each.ref_end}
    leftovers = [Leftover(each.a_start, each.a_end) for each in split.unexplained]
    called: list[tuple[Alignment, list[Difference]]] = []
    variants: list[Variant] = []
    for alignment in placement.reopened:
        own = [each for each in differences(alignment, min_quality) if each.confident or each.position not in sites]
        called.append((alignment, own))
        variants += map(Reference(alignment).on_record, (each.variant for each in own))
        # One poor base makes a whole insertion doubtful. Its many good bases must not pass for a match.
        doubtful = (each.variant for each in own if each.kind == "insertion" and not each.confident)
        leftovers += [
            Leftover(*alignment.a.span(max(each.read_start, 0), max(each.read_start, 0) + len(each.new)))
            for each in doubtful
            if _clear_bases(each, alignment, min_quality) >= LEAST_UNEXPLAINED
        ]
    if placement.backbone:
        variants = [
            each for along in placement.backbone for each in spelled_along(along, placement.events, min_quality)
        ]
    beside_blocks, step = described(placement.beside_blocks, Reference(split.b[0])), -1 if main.a.reverse else 1
    clusters = [(alignment, join_differences(own, alignment)) for alignment, own in called]
    found, joined = ([*chain(*as_given(each, alignments)[::step]), *beside_blocks] for each in (called, clusters))
    unexplained = sum(each.read_end - each.read_start + 1 for each in leftovers)
    moved = tuple(Leftover(each.a_start, each.a_end, each) for each in alignments if each not in in_order)
    is_rearranged = bool(split.structural_variants or moved) or split.copies > 1
    differs = bool(mixed) or is_rearranged or unexplained >= LEAST_UNEXPLAINED or any(each.confident for each in found)
    length = main.b.record.whole_length
    covered = sum(end - start + 1 for start, end in covered_intervals(alignments, length))
    return CheckedRead(
        record,
        source,
        "differs" if differs else "matches",
        _summary(split, moved, joined, unexplained, sum(map(uncalled_bases, alignments)), bool(mixed)),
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
        reference_share=covered / length,
        is_repeated=placement.is_repeated,
        variants=_with_second_alleles(variants, mixed, split.b[0]),
        unspelled=tuple(placement.beyond_backbone),
    )


def _unplaced(record: Record, source: ReadSource, good: range, aligned: int, mixed: tuple[Mixture, ...]) -> CheckedRead:
    bases = counted(len(good), "good base")
    if mixed:
        return CheckedRead(record, source, "differs", "mixed", good, mixed=mixed)
    if len(good) < LEAST_GOOD_BASES:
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


def _clear_bases(insertion: Variant, alignment: Alignment, min_quality: int) -> int:
    """How many of the inserted bases are of good quality."""
    scores, start = [min_quality] * len(insertion.new), max(insertion.read_start, 0)
    if quality := alignment.a.record.quality:
        scores = alignment.a.along(phred_scores(quality))[start : start + len(insertion.new)].tolist()
    return sum(base in "ACGTU" and score >= min_quality for base, score in zip(insertion.new, scores, strict=True))


def _with_second_alleles(variants: list[Variant], mixed: Sequence[Mixture], record: Record) -> tuple[Variant, ...]:
    """Adds the mixtures' alleles. One that the calls show too is the stronger, and has the rest of the signal."""
    reference, by_allele = Reference(record), {each[:3]: each for each in variants}
    for mixture in mixed:
        if second := mixture.second:
            allele = trimmed(Variant(record.index(second.position) - 1, len(second.ref), second.alt), reference)
            if own := by_allele.get(allele[:3]):
                allele = own._replace(evidence=own.evidence._replace(share=1 - mixture.share))
            else:
                (allele,) = Annotator(reference).annotated(
                    [allele._replace(evidence=Evidence(False, share=mixture.share))]
                )
            by_allele[allele[:3]] = allele
    return tuple(by_allele.values())
