"""The way in: `check`."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, groupby, islice

import numpy as np

from engine.analysis.clones.coverage import disagreements, uncovered_features
from engine.analysis.clones.covering import covered_intervals
from engine.analysis.clones.evidence import intervals_of
from engine.analysis.clones.long_reads import are_long_and_noisy, is_long_and_noisy, judged_whole
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.pileup.samples import Sampler
from engine.analysis.clones.placing import Placer
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.sanger.judging import judged
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named, use
from engine.base.text import shortened
from engine.reading.choosing import read_sequence
from engine.reading.many import Gathering, ReadSource, first_names
from engine.reading.source import Location
from engine.sequences.guessing import can_be_dna
from engine.sequences.oligos import are_primers
from engine.sequences.pairing import as_dna
from engine.sequences.quality import good_part
from engine.sequences.record import Record, SequenceLike, as_record, one_or_many
from engine.variants.calling import MIN_QUALITY

# So many reads of a file say what kind they are.
_READS_LOOKED_AT = 200


def check(
    reads: Location | SequenceLike | Iterable[Location | SequenceLike],
    reference: Location | SequenceLike,
    *,
    min_quality: int = MIN_QUALITY,
    together: bool | None = None,
    keep_alignments: bool = False,
    job: Job | None = None,
) -> CheckResult:
    """A `CheckResult`: a verdict for each read against the reference, and what the reads say together.

    Args:
        reads: a file, a folder or a sequence, or many of those. One that cannot be checked is named in `failures`.
        reference: a file or a sequence. Only a bad reference raises `InputError`.
        min_quality: the least Phred score of a confident difference.
        together: judge the reads of each file as one of the `samples`. None does that for long noisy reads.
        keep_alignments: keep a sample's reads, which SAM needs.
        job: a `Job`, to follow the work or to stop it.

    >>> [read.verdict for read in check("samples/simulated_reads", "samples/pmg103.embl").reads]
    ['differs', 'matches', 'differs', 'differs', 'poor']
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
    gathering = Gathering(one_or_many(reads), reference, job.quiet())
    gathered: list[tuple[Record, ReadSource, range | None]] = []
    samples: list[Sample] = []
    sampler = None
    for path, of_file in groupby(gathering, key=lambda read: read[1].path):
        first = list(islice(of_file, _READS_LOOKED_AT))
        all_reads = chain(first, of_file)  # noqa: B031  it goes on after the first
        are_noisy = are_long_and_noisy([record for record, _ in first])
        if together or (together is None and are_noisy):
            job.begin(f"Piling up {shortened(os.path.basename(path or 'the reads'))}")
            sampler = sampler or Sampler(reference, job)
            samples.append(sampler.sample(path or "reads", (record for record, _ in all_reads), keep_alignments))
        else:
            for record, source in all_reads:
                is_noisy = not record.trace and (are_noisy or is_long_and_noisy(record))
                gathered.append((record, source, None if is_noisy else good_part(record)))
    if are_primers([record for record, _, _ in gathered]):
        notices.append("these are as short as primers; `alignscope primers` lists the sites and products of primers")
    if samples and together is None:
        files = first_names([os.path.basename(each.file) for each in samples])
        notices.append(
            f"{files}: long noisy reads, judged together; " + use("together", False) + " for a verdict on each"
        )
    if sampler and sampler.is_circular and not reference.circular:
        notices.append(f"took {name} for circular, as reads run over its end into its start")
        reference = replace(reference, circular=True)

    job.begin("Indexing the reference")
    placer = Placer(reference, job.quiet())
    job.begin("Checking the reads", len(gathered))
    checked: list[CheckedRead] = []
    while len(checked) < len(gathered):
        (record, source, good), was_circular = gathered[len(checked)], placer.is_circular
        if good is None:
            checked.append(judged_whole(record, source, placer, min_quality))
        else:
            checked.append(judged(record, source, good, placer, min_quality))
        job.advance(1)
        if placer.is_circular and not was_circular:
            notices.append(f"took {name} for circular, as {shortened(record.id)} runs over its end into its start")
            checked.clear()  # an earlier read may run over the origin by too little to have shown it
            job.begin("Checking the reads", len(gathered))
    per_file = Counter(read.source.path for read in checked)
    alone = {path for path, count in per_file.items() if count == 1 and path and os.path.isfile(path)}
    checked = [replace(read, is_whole_file=True) if read.source.path in alone else read for read in checked]
    notices += (notice for read in checked if read.split for notice in read.split.notices)
    repeated = [read.id for read in checked if read.is_repeated]
    if repeated:
        notices.append(f"another copy of a repeat fits just as well for {first_names(repeated)}")

    covered = covered_intervals((each for read in checked for each in read.alignments), reference.whole_length)
    if samples:
        is_covered = np.zeros(reference.whole_length, bool)
        for start, end in chain(covered, *(each.covered for each in samples)):
            is_covered[start - 1 : end] = True
        covered = intervals_of(is_covered)
    return CheckResult(
        placer.reference,
        tuple(checked),
        covered,
        (*gathering.notices, *notices, *gathering.failures),
        tuple(gathering.failures),
        tuple(uncovered_features(reference, covered)),
        tuple(disagreements(checked, min_quality)),
        min_quality,
        tuple(samples),
    )


def check_reference(reference: Record) -> None:
    if not reference.letters:
        raise InputError("the reference is empty", "b")
    if not can_be_dna(reference):
        raise InputError(f"the reference, {shortened(reference.id)}, is not DNA; it comes after the reads", "b")
