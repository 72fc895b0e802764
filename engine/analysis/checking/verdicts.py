"""The way in: `check`."""

import os
from collections.abc import Iterable

from engine.analysis.checking.coverage import covered_intervals, disagreements, uncovered_features
from engine.analysis.checking.judging import judged
from engine.analysis.checking.outcome import CheckedRead, CheckResult
from engine.analysis.checking.placing import Placer
from engine.analysis.variants.listing import MIN_QUALITY
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named
from engine.base.text import shortened
from engine.reading.choosing import read_sequence
from engine.reading.many import Gathering, first_names
from engine.reading.source import Location
from engine.sequences.guessing import can_be_dna
from engine.sequences.pairing import as_dna
from engine.sequences.quality import good_part
from engine.sequences.record import Record, as_record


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
    placer = Placer(reference, sum(len(good) for _, _, good in gathered), job.quiet())
    job.begin("Checking the reads", len(gathered))
    checked: list[CheckedRead] = []
    while len(checked) < len(gathered):
        (record, source, good), was_circular = gathered[len(checked)], placer.is_circular
        checked.append(judged(record, source, good, placer, min_quality))
        job.advance(1)
        if placer.is_circular and not was_circular:
            notices.append(f"took {name} for a ring, as {shortened(record.id)} runs over its end into its start")
            checked.clear()  # an earlier read may run over the origin by too little to have shown it
            job.begin("Checking the reads", len(gathered))
    repeated = [read.id for read in checked if read.is_repeated]
    if repeated:
        notices.append(f"another copy of a repeat fits just as well for {first_names(repeated)}")

    covered = covered_intervals((each for read in checked for each in read.alignments), reference.whole_length)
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
