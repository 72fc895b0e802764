"""One read's verdict, from its place on the reference."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from engine.analysis.clones.coverage import covered_intervals
from engine.analysis.clones.outcome import LEAST_UNEXPLAINED, CheckedRead, Leftover
from engine.analysis.clones.placing import Placer
from engine.analysis.clones.traces.mixtures import Mixture, find_mixtures, part_to_judge
from engine.analysis.split.outcome import OUT_OF_ORDER, SplitResult
from engine.analysis.split.pieces import SHORTEST_READ
from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.sequences.quality import phred_scores
from engine.sequences.record import Record
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, differences
from engine.variants.uncalled import uncalled_bases

LEAST_GOOD_BASES = SHORTEST_READ
# A stranger may share one primer's site with the reference.
_LONGEST_SHARED_SITE, _SHARE_OF_A_SITE = 40, 0.2


def judged(record: Record, source: ReadSource, good: range, placer: Placer, min_quality: int) -> CheckedRead:
    mixed = find_mixtures(record, good, placer) if record.trace else ()
    good = part_to_judge(good, mixed)
    placement = placer.place(record, good) if len(good) >= LEAST_GOOD_BASES else None
    aligned = placement.split.summary.a_paired if placement else 0
    if not placement or (aligned < _LONGEST_SHARED_SITE and _SHARE_OF_A_SITE * len(good) > aligned):
        return _unplaced(record, source, good, aligned, mixed)
    split, alignments, in_order, is_repeated, over_its_origin = placement
    main = max(in_order, key=lambda each: each.identities)
    # The code that a base caller gives two peaks says no more than the mixture does.
    sites = {each.ref_start for each in mixed if each.ref_start == each.ref_end}
    found: list[Difference] = []
    joined: list[Difference] = []
    leftovers = [Leftover(each.a_start, each.a_end) for each in split.unaligned]
    for alignment in alignments[::-1] if main.a.reverse else alignments:
        own = [each for each in differences(alignment, min_quality) if each.confident or each.position not in sites]
        found += own
        joined += join_differences(own, alignment)
        # One poor base makes a whole insertion doubtful. Its many good bases must not pass for a match.
        doubtful = (_inserted(each, alignment) for each in own if each.kind == "insertion" and not each.confident)
        leftovers += [
            Leftover(bases[0], bases[-1])
            for bases in doubtful
            if _clear_bases(record, bases, min_quality) >= LEAST_UNEXPLAINED
        ]
    if over_its_origin:
        own = [replace(each, column=0) for each in differences(over_its_origin, min_quality)]
        found += own
        joined += join_differences(own, over_its_origin)
        leftovers = [each for each in leftovers if good[0] < each.read_start and each.read_end < good[-1]]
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
        is_repeated=is_repeated,
        over_its_origin=over_its_origin,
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


def _inserted(insertion: Difference, alignment: Alignment) -> range:
    before = max(insertion.change.read_start, 0)
    start, end = alignment.a.span(before, before + insertion.length)
    return range(start, end + 1)


def _clear_bases(record: Record, positions: range, min_quality: int) -> int:
    part = record.cut(positions[0], positions[-1])
    scores = phred_scores(part.quality).tolist() if part.quality else [min_quality] * len(part)
    return sum(base in "ACGTU" and score >= min_quality for base, score in zip(part.letters, scores, strict=True))
