"""A check as VCF: a line for each distinct change, and a haploid column for each read or sample."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from engine.analysis.clones.outcome import CheckResult, Sample
from engine.analysis.clones.reports.vcf_calls import Call, read_calls, sample_calls, weight
from engine.analysis.clones.reports.vcf_genotypes import Sites
from engine.analysis.split.outcome import StructuralVariant
from engine.analysis.split.reports.vcf_sites import STRUCTURAL_DEFINITIONS, site_of
from engine.sequences.record import Record
from engine.writing.mapping import reference_name
from engine.writing.rows import one_word
from engine.writing.tsv import tsv_row
from engine.writing.vcf_fields import ANNOTATION_DEFINITIONS, COLUMNS, encoded, info_field, meta_lines

_DEFINITIONS = (
    '##FILTER=<ID=PASS,Description="Confident in at least one read">',
    '##FILTER=<ID=doubtful,Description="Of low quality, or an ambiguity code, in every read that has it">',
    *ANNOTATION_DEFINITIONS,
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="1 if the read has it, 0 if it clearly has not">',
    '##FORMAT=<ID=BQ,Number=1,Type=Integer,Description="The lowest quality of its bases in the read">',
)
_SAMPLE_DEFINITIONS = (
    '##FORMAT=<ID=DP,Number=1,Type=Integer,Description="How many reads of the sample show the place">',
    '##FORMAT=<ID=AF,Number=A,Type=Float,Description="The share of those reads that have it">',
)
_COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".zip")

# Position, REF and ALT; and for a symbolic allele, which says too little, its INFO.
_Key = tuple[int, str, str, str]


def vcf_lines(result: CheckResult) -> Iterator[str]:
    reference, name, samples = result.reference, reference_name(result.reference), result.samples
    piled_up = {sample.file for sample in samples}
    reads = [read for read in result.reads if read.source.path not in piled_up]
    names = list(_distinct([*(one_word(read.record) for read in reads), *map(_sample_name, samples)]))
    events = _EventNames()
    columns = [read_calls(read, reference, result.min_quality, events) for read in reads]
    columns += [sample_calls(sample, reference, events) for sample in samples]

    multimers = [
        f"##multimer=<ID={encoded(column)},Copies={read.copies}>"
        for column, read in zip(names, reads, strict=False)
        if read.copies > 1
    ]
    definitions = [*multimers, *_DEFINITIONS, *(_SAMPLE_DEFINITIONS if samples else ())]
    yield from meta_lines([reference], [*definitions, *(STRUCTURAL_DEFINITIONS if events.given else ())])
    yield tsv_row([*COLUMNS, *(["FORMAT", *names] if names else [])], escape=False)

    lines = _carriers_by_line(columns, reference)
    best = [max(carriers.values(), key=weight) for carriers in lines.values()]
    sites = Sites([call.patch for call in best], reference)
    unchanged = [sites.unchanged_in_read(read, columns[k], result.min_quality) for k, read in enumerate(reads)]
    unchanged += [sites.unchanged_in_sample(sample, columns[k]) for k, sample in enumerate(samples, len(reads))]
    fields = "GT:BQ:DP:AF" if samples else "GT:BQ"
    for number, (carriers, call) in enumerate(zip(lines.values(), best, strict=True)):
        cells = ["0" if each[number] else "." for each in unchanged]
        for index, own in carriers.items():
            cells[index] = _cell(own, with_depth=bool(samples))
        position, ref, alt, info = site_of(call.patch, reference)
        quality, status = _number(call.quality), "PASS" if call.confident else "doubtful"
        yield tsv_row([name, position, ".", ref, alt, quality, status, info_field(info), fields, *cells], escape=False)


class _EventNames:
    """The same structural variant has the same name in every column."""

    def __init__(self) -> None:
        self.given: dict[tuple[object, ...], str] = {}

    def __call__(self, variant: StructuralVariant) -> str:
        is_turned = variant.kind != "inversion" and variant.b_before is not None and variant.strand == "-"
        key = variant.kind, variant.b_start, variant.b_end, variant.size, variant.b_before, is_turned
        return self.given.setdefault(key, f"sv{len(self.given) + 1}")


def _carriers_by_line(columns: Sequence[Sequence[Call]], reference: Record) -> dict[_Key, dict[int, Call]]:
    lines: defaultdict[_Key, dict[int, Call]] = defaultdict(dict)
    for index, calls in enumerate(columns):
        for call in calls:
            position, ref, alt, info = site_of(call.patch, reference)
            if ref != alt:  # VCF has no IUPAC code but N
                lines[position, ref, alt, info_field(info) if call.patch.symbol else ""][index] = call
    return {key: lines[key] for key in sorted(lines)}


def _cell(call: Call, with_depth: bool) -> str:
    values = ["1" if call.is_carried else ".", _number(call.quality)]
    if with_depth:
        values += [_number(call.depth), "." if call.share is None else f"{call.share:.3g}"]
    return ":".join(values)


def _sample_name(sample: Sample) -> str:
    path = PurePath(sample.file)
    if path.suffix.lower() in _COMPRESSED:
        path = PurePath(path.stem)
    return one_word(Record(path.stem, ""))


def _distinct(names: Sequence[str]) -> Iterator[str]:
    """No two columns may have the same name."""
    taken, copies = set(names), Counter[str]()
    for name in names:
        copies[name] += 1
        if copies[name] > 1:
            while f"{name}_{copies[name]}" in taken:
                copies[name] += 1
            taken.add(name := f"{name}_{copies[name]}")
        yield name


def _number(value: int | None) -> str:
    return "." if value is None else str(value)
