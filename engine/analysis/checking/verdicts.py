"""Checking each read against the reference, and giving it a verdict."""

import os
from collections.abc import Iterable, Sequence

from engine.analysis.checking.coverage import covered_intervals, disagreements, uncovered_features
from engine.analysis.checking.outcome import LEAST_UNEXPLAINED, CheckedRead, CheckResult, Leftover
from engine.analysis.checking.placing import Placer
from engine.analysis.variants.joining import join_differences
from engine.analysis.variants.listing import MIN_QUALITY, Difference, differences
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named
from engine.base.text import counted, shortened
from engine.pairwise.alignment import Alignment
from engine.reading.choosing import read_sequence
from engine.reading.many import Gathering, ReadSource, first_names
from engine.reading.source import Location
from engine.sequences.guessing import can_be_dna
from engine.sequences.pairing import as_dna
from engine.sequences.quality import good_part, phred_scores
from engine.sequences.record import Record, as_record

LEAST_GOOD_BASES = 30


def check(
    reads: Location | Record | Iterable[Location | Record],
    reference: Location | Record,
    *,
    min_quality: int = MIN_QUALITY,
    job: Job | None = None,
) -> CheckResult:
    """A verdict for each of the reads, which are files, folders or records, and what they say together.

    A read that cannot be checked is named in `failures`. Only a bad reference raises `InputError`.
    """
    job = job or Job()
    if min_quality < 0:
        raise InputError(named("min_quality") + " must be 0 or more", "min_quality")
    notices: list[str] = []
    if isinstance(reference, str | os.PathLike):
        reading = read_sequence(reference, job=job)
        reference, notices = reading.record, list(reading.notices)
    reference = as_record(reference, "reference")
    check_reference(reference)
    reference, changes = as_dna(reference, "b", "the reference")
    notices += changes
    name = shortened(reference.id)
    if reference.trace:
        notices.append(f"the reference, {name}, is itself a Sanger read; the reference comes after the reads")

    job.begin("Reading the reads")
    is_one_read = isinstance(reads, str | os.PathLike | Record) or hasattr(reads, "seq")
    gathering = Gathering([reads] if is_one_read else reads, reference, job.quiet())  # type: ignore[arg-type, list-item]
    gathered = [(record, source, good_part(record)) for record, source in gathering]
    job.begin("Indexing the reference")
    placer = Placer(reference, job.quiet())
    if not reference.circular:
        job.begin("Looking for a ring", len(gathered))
        for record, _, good in gathered:
            if len(good) >= LEAST_GOOD_BASES and placer.shows_ring(record, good):
                placer.close_ring()
                notices.append(f"took {name} for a ring, as {shortened(record.id)} runs over its end into its start")
                break
            job.advance(1)

    job.begin("Checking the reads", len(gathered))
    checked, repeated = [], []
    for record, source, good in gathered:
        read, is_repeated = _checked(record, source, good, placer, min_quality)
        checked.append(read)
        if is_repeated:
            repeated.append(record.id)
        job.advance(1)
    if repeated:
        notices.append(f"another copy of a repeat fits just as well for {first_names(repeated)}")

    covered = covered_intervals(checked, reference.whole_length)
    return CheckResult(
        placer.reference,
        tuple(checked),
        covered,
        (*gathering.notices, *notices, *gathering.failures),
        tuple(gathering.failures),
        tuple(uncovered_features(reference, covered)),
        tuple(disagreements(checked, min_quality)),
        min_quality,
    )


def check_reference(reference: Record) -> None:
    if not reference.letters:
        raise InputError("the reference is empty", "b")
    if not can_be_dna(reference):
        raise InputError(f"the reference, {shortened(reference.id)}, is not DNA; it comes after the reads", "b")


def _checked(
    record: Record, source: ReadSource, good: range, placer: Placer, min_quality: int
) -> tuple[CheckedRead, bool]:
    """The read with its verdict, and whether another place fits it as well."""
    if len(good) < LEAST_GOOD_BASES:
        return CheckedRead(record, source, "poor", counted(len(good), "good base"), good), False
    if not (placement := placer.place(record, good)):
        summary = f"none of {counted(len(good), 'good base')} aligns"
        return CheckedRead(record, source, "no match", summary, good, unexplained=len(good)), False
    alignment = placement.alignment
    found = tuple(differences(alignment, min_quality))
    joined = tuple(join_differences(found, alignment))
    insertions = [(each, _inserted(each, alignment)) for each in found if each.kind == "insertion"]
    # One poor base makes a whole insertion doubtful. Its many good bases must not pass for a match.
    left_out = [
        *_outside(alignment, good),
        *(
            bases
            for each, bases in insertions
            if not each.confident and _clear_bases(record, bases, min_quality) >= LEAST_UNEXPLAINED
        ),
    ]
    unexplained = sum(map(len, left_out))
    differs = unexplained >= LEAST_UNEXPLAINED or any(each.confident for each in found)
    moved = (piece for each, bases in insertions if each.confident for piece in _leftovers(record, bases, placer))
    read = CheckedRead(
        record,
        source,
        "differs" if differs else "matches",
        _summary(joined, unexplained),
        good,
        alignment,
        differences=found,
        stretches=joined,
        unexplained=unexplained,
        leftovers=tuple(piece for bases in left_out for piece in _leftovers(record, bases, placer)),
        moved=tuple(piece for piece in moved if piece.alignment),
    )
    return read, placement.is_repeated


def _summary(joined: Sequence[Difference], unexplained: int) -> str:
    confident = sum(each.confident for each in joined)
    phrases = []
    if confident:
        phrases.append(counted(confident, "difference"))
    if unexplained:
        phrases.append(f"{counted(unexplained, 'base')} unexplained")
    if doubtful := len(joined) - confident:
        phrases.append(f"{doubtful:,} doubtful")
    return ", ".join(phrases) or "identical"


def _outside(alignment: Alignment, positions: range) -> tuple[range, range]:
    return range(positions.start, alignment.a_start), range(alignment.a_end + 1, positions.stop)


def _leftovers(record: Record, positions: range, placer: Placer) -> list[Leftover]:
    """These bases in pieces, each of which belongs at one place or at none."""
    pieces, waiting = [], [positions]
    while waiting:
        part = waiting.pop()
        if len(part) >= LEAST_UNEXPLAINED and (placement := placer.place(record, part)):
            pieces.append(Leftover(placement.alignment.a_start, placement.alignment.a_end, placement.alignment))
            waiting += _outside(placement.alignment, part)
        elif part:
            pieces.append(Leftover(part[0], part[-1]))
    return sorted(pieces, key=lambda piece: piece.read_start)


def _inserted(insertion: Difference, alignment: Alignment) -> range:
    before = max(insertion.change.read_start, 0)
    start, end = alignment.a.span(before, before + insertion.length)
    return range(start, end + 1)


def _clear_bases(record: Record, positions: range, min_quality: int) -> int:
    part = record.cut(positions[0], positions[-1])
    scores = phred_scores(part.quality).tolist() if part.quality else [min_quality] * len(part)
    return sum(base in "ACGTU" and score >= min_quality for base, score in zip(part.letters, scores, strict=True))
