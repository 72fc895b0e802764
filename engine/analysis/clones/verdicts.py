"""The way in: `check`."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, islice

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.coverage import covered_by, disagreements, uncovered_features
from engine.analysis.clones.expected import Expected, expected_on
from engine.analysis.clones.grouping import Group, groups_of
from engine.analysis.clones.long_reads import are_piled_up, is_long_and_noisy, judged_whole
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.pileup.samples import Sampler
from engine.analysis.clones.placing import Placer
from engine.analysis.clones.references import References
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.sanger.judging import judged
from engine.analysis.clones.sheet import Sheet
from engine.analysis.clones.weighing import Scales
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named, use
from engine.base.text import shortened
from engine.reading.given import Sequences, each_given
from engine.reading.many import Gathering, Read, first_names
from engine.reading.minknow import sample_of
from engine.reading.source import Source
from engine.sequences.oligos import are_primers
from engine.sequences.quality import good_part
from engine.sequences.record import Record, one_or_many
from engine.variants.calling import MIN_QUALITY

# So many reads of a file say what kind they are, and which record they are of.
_READS_LOOKED_AT = 200


def check(
    reads: Sequences,
    reference: Sequences,
    *,
    min_quality: int = MIN_QUALITY,
    together: bool | None = None,
    keep_alignments: bool = False,
    sheet: Source | None = None,
    expect: str | Iterable[str] = (),
    job: Job | None = None,
) -> CheckResult:
    """A `CheckResult`: a verdict for each clone, and for each of its reads, against the reference.

    Args:
        reads: a file, a folder or a sequence, or a list or dict of those. One that cannot be checked is in `failures`.
        reference: a file or a sequence, or many. Each clone is held to the record that explains its reads best.
        min_quality: the least Phred score of a confident difference, and of a confirmed base.
        together: judge the reads of each file as one of the `samples`. None does that for long noisy reads, and False
            leaves every read alone.
        keep_alignments: keep a sample's reads, which SAM needs.
        sheet: a table with the columns file and clone, and perhaps reference and expect. Without it, names decide.
        expect: the changes that were wanted, such as "I20C", "BglB:I20C" or "163A>T".
        job: a `Job`, to follow the work or to stop it.

    A bad reference, sheet or expected change raises `InputError`.

    >>> [read.verdict for read in check("samples/simulated_reads", "samples/pmg103.embl").reads]
    ['differs', 'matches', 'differs', 'differs', 'poor']
    >>> check("samples/simulated_reads/sim_missense.ab1", "samples/pmg103.embl", expect="E36V").clones[0].summary
    'lacZ alpha E36V as expected'
    """
    job = job or Job()
    if min_quality < 0:
        raise InputError(named("min_quality") + " must be 0 or more", "min_quality")
    work = _Check(References(reference, job), Sheet(sheet) if sheet else None, list(one_or_many(expect)), job)
    job.begin("Reading the reads")
    gathering = Gathering(each_given(reads), work.references.records, job.quiet())
    work.gather(gathering, together, keep_alignments)
    result = work.judge(min_quality, are_alone=together is False)
    notices = (*gathering.notices, *work.references.notices, *work.notices, *gathering.failures)
    return replace(result, notices=notices, failures=tuple(gathering.failures))


class _Check:
    """The steps of one check. A record of the reference goes by its number."""

    def __init__(self, references: References, sheet: Sheet | None, expect: list[str], job: Job) -> None:
        self.references, self._sheet, self._job = references, sheet, job
        self.notices: list[str] = []
        self._records = list(references.records)
        self._reads: list[Read] = []
        self._are_noisy: list[bool] = []
        self._samples: list[Sample] = []
        self._files_of_samples: list[tuple[str, ...]] = []
        self._records_of_samples: list[int] = []
        self._samplers: dict[int, Sampler] = {}
        # Both are checked before the work of reading a plate.
        self._expected = self._expected_by_record(expect, range(len(self._records)))
        for row in sheet.rows if sheet else ():
            try:
                stated = self._stated_record(row.clone)
                self._expected_by_record(row.expect, range(len(self._records)) if stated is None else [stated])
            except InputError as error:
                assert sheet
                raise sheet.error(row, error.message) from None

    def gather(self, reads: Iterable[Read], together: bool | None, keep_alignments: bool) -> None:
        """Piles up the samples as their reads come, and keeps the other reads."""
        unasked = []
        for (name, is_barcode), of_one in groupby(reads, key=_sample_name):
            first = list(islice(of_one, _READS_LOOKED_AT))
            every = chain(first, of_one)  # noqa: B031  it goes on after the first
            are_noisy = is_barcode or are_piled_up([record for record, _ in first])
            if together or (together is None and are_noisy):
                self._pile_up(name or "reads", first, every, keep_alignments)
                unasked += [os.path.basename(name or "reads")] if together is None else []
                continue
            for record, source in every:
                self._reads.append((record, source))
                self._are_noisy.append(not record.trace and (are_noisy or is_long_and_noisy(record)))
        if are_primers([record for record, _ in self._reads]):
            self.notices.append(
                "these are as short as primers; `alignscope primers` lists the sites and products of primers"
            )
        paths = dict.fromkeys(source.path for record, source in self._reads if _is_a_map(record))
        if maps := [os.path.basename(path) for path in paths if path]:
            mend = "for several references, put them in one file, which comes last"
            self.notices.append(f"took {first_names(maps)} for reads, although saved as a map; {mend}")
        if unasked:
            alone = use("together", False) + " for a verdict on each"
            self.notices.append(f"{first_names(unasked)}: long noisy reads, judged together; " + alone)

    def _pile_up(self, name: str, first: list[Read], every: Iterator[Read], keep_alignments: bool) -> None:
        self._job.begin(f"Piling up {shortened(os.path.basename(name))}")
        row = self._sheet.row_for(name) if self._sheet else None
        number = self._record_for(os.path.basename(name), row and row.clone, [record for record, _ in first])
        if number not in self._samplers:
            self._samplers[number] = Sampler(self._records[number], keep_alignments, self._job)
        files: dict[str, None] = {}

        def records() -> Iterator[Record]:
            for record, source in every:
                files.update(dict.fromkeys(filter(None, [source.path])))
                yield record

        self._samples.append(self._samplers[number].sample(name, records()))
        self._files_of_samples.append(tuple(files))
        self._records_of_samples.append(number)
        if self._samplers[number].is_circular and not self._records[number].circular:
            self._take_for_circular(number, "reads run")

    def judge(self, min_quality: int, are_alone: bool) -> CheckResult:
        groups = groups_of(self._reads, [each.file for each in self._samples], self._sheet, are_alone, self.notices)
        numbers = [self._record_of(group) for group in groups]
        checked: dict[int, CheckedRead] = {}
        for number in sorted(set(numbers)):
            own = sorted(
                read for group, its in zip(groups, numbers, strict=True) if its == number for read in group.reads
            )
            checked |= zip(own, self._judged_reads(own, number, min_quality), strict=True)
        reads = _with_whole_files([checked[number] for number in range(len(self._reads))])
        self.notices += (notice for read in reads if read.split for notice in read.split.notices)
        if repeated := [read.id for read in reads if read.is_repeated]:
            self.notices.append(f"another copy of a repeat fits just as well for {first_names(repeated)}")
        self._job.begin("Weighing the clones", len(groups))
        clones = [self._clone(group, number, reads, min_quality) for group, number in zip(groups, numbers, strict=True)]
        used = [self._records[number] for number in sorted(set(numbers))] or self._records[:1]
        parts = [_on_one_reference(record, clones, reads, min_quality) for record in used]
        if len(parts) == 1:
            return parts[0]
        return replace(
            parts[0],
            reads=tuple(reads),
            samples=tuple(self._samples),
            clones=tuple(clones),
            disagreements=tuple(disagreements(clones, reads, min_quality)),
            parts=tuple(parts),
        )

    def _judged_reads(self, which: Sequence[int], number: int, min_quality: int) -> list[CheckedRead]:
        if not which:
            return []
        self._job.begin("Indexing the reference")
        placer = Placer(self._records[number], self._job.quiet())
        self._job.begin("Checking the reads", len(which))
        checked: list[CheckedRead] = []
        while len(checked) < len(which):
            (record, source), is_noisy = self._reads[which[len(checked)]], self._are_noisy[which[len(checked)]]
            was_circular = placer.is_circular
            if is_noisy:
                checked.append(judged_whole(record, source, placer, min_quality))
            else:
                checked.append(judged(record, source, good_part(record), placer, min_quality))
            self._job.advance(1)
            if placer.is_circular and not was_circular:
                self._take_for_circular(number, f"{shortened(record.id)} runs")
                checked.clear()  # an earlier read may run over the origin by too little to have shown it
                self._job.begin("Checking the reads", len(which))
        return checked

    def _take_for_circular(self, number: int, who_runs: str) -> None:
        record = self._records[number] = replace(self._records[number], circular=True)
        self.notices.append(f"took {shortened(record.id)} for circular, as {who_runs} over its end into its start")

    def _clone(self, group: Group, number: int, reads: list[CheckedRead], min_quality: int) -> Clone:
        record, own = self._records[number], [reads[each] for each in group.reads]
        rows = self._sheet.of_clone(group.sheet_name) if self._sheet and group.sheet_name else []
        expected = {each.words: each for each in self._expected[number]}
        for words in (words for row in rows for words in row.expect):
            try:
                expected[words] = expected_on(words, record)
            except InputError:  # it fits another record, and so this clone is not the one that was wanted
                expected[words] = Expected(words, ())
        files = [*(path for each in group.samples for path in self._files_of_samples[each])]
        files += (read.source.path for read in own if read.source.path)
        self._job.advance(1)
        unjudged = Clone(group.name, tuple(dict.fromkeys(files)), record.id, "poor")
        samples = [self._samples[each] for each in group.samples]
        return Scales(record, min_quality).clone(unjudged, own, samples, list(expected.values()))

    def _record_of(self, group: Group) -> int:
        if group.samples:
            return self._records_of_samples[group.samples[0]]
        return self._record_for(group.name, group.sheet_name, [self._reads[each][0] for each in group.reads])

    def _record_for(self, name: str, in_sheet: str | None, reads: Sequence[Record]) -> int:
        """The record that the sheet gives the clone, or else the one that explains its reads best."""
        if in_sheet and (stated := self._stated_record(in_sheet)) is not None:
            return stated
        first, *others = best = self.references.best_for(reads)
        if others:
            ids = first_names([self._records[number].id for number in best])
            self.notices.append(f"the reads of {shortened(name)} do not tell {ids} apart, and are held to the first")
        return first

    def _stated_record(self, clone: str) -> int | None:
        assert self._sheet
        if not (name := next((row.reference for row in self._sheet.of_clone(clone) if row.reference), None)):
            return None
        if (number := self.references.named(name)) is None:
            ids = first_names([each.id for each in self._records])
            raise InputError(f"the reference has no record {shortened(name)}, only {ids}", "sheet")
        return number

    def _expected_by_record(self, changes: Iterable[str], numbers: Sequence[int]) -> dict[int, list[Expected]]:
        """Each change on those of the records that it fits. It is refused if it fits none."""
        found: dict[int, list[Expected]] = {number: [] for number in numbers}
        for words in changes:
            refusals = []
            for number in numbers:
                try:
                    found[number].append(expected_on(words, self._records[number]))
                except InputError as error:
                    refusals.append(error)
            if len(refusals) == len(numbers):
                raise refusals[0]
        return found


def _is_a_map(record: Record) -> bool:
    """Tells whether it is saved as references are: GenBank, EMBL and SnapGene state the molecule, as traces do."""
    return bool(record.features or record.molecule) and not record.trace


def _sample_name(read: Read) -> tuple[str | None, bool]:
    """The file of a read, or the sample that MinKNOW spread over several; and whether it is the latter."""
    path = read[1].path
    sample = sample_of(path) if path else None
    return sample or path, bool(sample)


def _with_whole_files(reads: list[CheckedRead]) -> list[CheckedRead]:
    per_file = Counter(read.source.path for read in reads)
    alone = {path for path, count in per_file.items() if count == 1 and path and os.path.isfile(path)}
    return [replace(read, is_whole_file=True) if read.source.path in alone else read for read in reads]


def _on_one_reference(record: Record, every: list[Clone], in_order: list[CheckedRead], min_quality: int) -> CheckResult:
    """The result for the clones that are held to this record."""
    clones = [clone for clone in every if clone.reference_id == record.id]
    own = {id(read) for clone in clones for read in clone.reads}
    reads = [read for read in in_order if id(read) in own]
    samples = [sample for clone in clones for sample in clone.samples]
    covered = covered_by(reads, samples, record.whole_length)
    return CheckResult(
        record,
        tuple(reads),
        covered,
        uncovered=tuple(uncovered_features(record, covered)),
        disagreements=tuple(disagreements(clones, reads, min_quality)),
        min_quality=min_quality,
        samples=tuple(samples),
        clones=tuple(clones),
    )
