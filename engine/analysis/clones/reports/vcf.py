"""A check as VCF: a line for each distinct change, and a haploid column for each read or sample."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.vcf_genotypes import Sites
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.sequences.record import Record
from engine.variants.variant import Evidence, Variant
from engine.writing.mapping import reference_name
from engine.writing.rows import one_word
from engine.writing.tsv import tsv_row
from engine.writing.vcf import ANNOTATION_DEFINITIONS, COLUMNS, encoded, info_field, meta_lines
from engine.writing.vcf_lines import STRUCTURAL_DEFINITIONS, Line, Lines

_DEFINITIONS = (
    '##FILTER=<ID=PASS,Description="Confident in at least one read">',
    '##FILTER=<ID=doubtful,Description="Of low quality, or an ambiguity code, in every read that has it">',
    *ANNOTATION_DEFINITIONS,
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="1 if the read has it, 0 if it clearly has not">',
    '##FORMAT=<ID=BQ,Number=1,Type=Integer,Description="The lowest quality of its bases in the read">',
)
_SHARE_DEFINITIONS = (
    '##FORMAT=<ID=DP,Number=1,Type=Integer,Description="How many reads of a sample show the place">',
    '##FORMAT=<ID=AF,Number=A,Type=Float,Description="The share of those reads, or of a mixed trace, that has it">',
)
_HALF = 0.5
_COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".zip")

# Position, REF and ALT; and for a symbolic allele, which says too little, its INFO.
_Key = tuple[int, str, str, str]


def vcf_lines(result: CheckResult) -> Iterator[str]:
    references, samples = [part.reference for part in result.by_reference], result.samples
    piled_up = {sample.file for sample in samples}
    reads = [read for read in result.reads if read.source.path not in piled_up]
    members: list[CheckedRead | Sample] = [*reads, *samples]
    held_to = {id(each): part.reference for part in result.by_reference for each in (*part.reads, *part.samples)}
    names = list(_distinct([*(one_word(read.record) for read in reads), *map(_sample_name, samples)]))
    lines = Lines(references)
    columns = [list(_of_read(read, lines, held_to[id(read)])) for read in reads]
    columns += [list(_of_sample(sample, lines, held_to[id(sample)])) for sample in samples]
    has_shares = bool(samples) or any(each.variant.evidence.share is not None for own in columns for each in own)
    has_events = lines.has_events or any(sample.breakends for sample in samples)

    definitions = [*_remarks(names, members), *_DEFINITIONS, *(_SHARE_DEFINITIONS if has_shares else ())]
    yield from meta_lines(references, [*definitions, *(STRUCTURAL_DEFINITIONS if has_events else ())])
    yield tsv_row([*COLUMNS, *(["FORMAT", *names] if names else [])], escape=False)
    for reference in references:
        own = {number: member for number, member in enumerate(members) if held_to[id(member)] is reference}
        on_it = [each if number in own else [] for number, each in enumerate(columns)]
        yield from _rows(reference, own, on_it, has_shares, result.min_quality)


def _rows(
    reference: Record,
    members: dict[int, CheckedRead | Sample],
    columns: list[list[Line]],
    has_shares: bool,
    min_quality: int,
) -> Iterator[str]:
    """The lines of one record. `members` are the columns that are held to it, by their numbers."""
    name, rows = reference_name(reference), _carriers_by_line(columns)
    best = [max(carriers.values(), key=_weight) for carriers in rows]
    sites = Sites(best, reference)
    unchanged = {
        number: sites.unchanged_in_sample(each, columns[number])
        if isinstance(each, Sample)
        else sites.unchanged_in_read(each, columns[number], min_quality)
        for number, each in members.items()
    }
    fields = "GT:BQ:DP:AF" if has_shares else "GT:BQ"
    for number, (carriers, line) in enumerate(zip(rows, best, strict=True)):
        cells = ["0" if index in unchanged and unchanged[index][number] else "." for index in range(len(columns))]
        for index, own in carriers.items():
            cells[index] = _cell(own.variant.evidence, has_shares)
        evidence, site = line.variant.evidence, [name, line.position, line.id, line.ref, line.alt]
        verdict = _number(evidence.quality), "PASS" if evidence.confident else "doubtful"
        yield tsv_row([*site, *verdict, info_field(line.info), fields, *cells], escape=False)


def _remarks(names: Sequence[str], columns: Sequence[CheckedRead | Sample]) -> Iterator[str]:
    """Header lines for what no allele can say."""
    for name, column in zip(map(encoded, names), columns, strict=True):
        if column.copies > 1:
            yield f"##multimer=<ID={name},Copies={column.copies}>"
        if isinstance(column, CheckedRead) and (unnamed := [each for each in column.mixed if not each.second]):
            spans = " ".join(f"{each.ref_start}-{each.ref_end}" for each in unnamed)
            yield f'##mixed=<ID={name},Share={max(each.share for each in unnamed)},Spans="{spans}">'


def _of_read(read: CheckedRead, lines: Lines, reference: Record) -> Iterator[Line]:
    yield from _spelled(read.variants, lines, reference)
    for event in read.unspelled:
        yield from lines.symbolic(event, Evidence())


def _of_sample(sample: Sample, lines: Lines, reference: Record) -> Iterator[Line]:
    yield from _spelled([part.variant for each in sample.differences for part in each.differences], lines, reference)
    for event, (depth, share) in zip(sample.structural_variants, sample.support, strict=True):
        yield from lines.symbolic(event, Evidence(share > _HALF, depth=depth, share=share))
    for end, (_, depth, share) in zip(sample.breakends, sample.breakpoints, strict=True):
        yield lines.breakend(end, None, Evidence(share > _HALF, depth=depth, share=share))


def _spelled(variants: Sequence[Variant], lines: Lines, reference: Record) -> Iterator[Line]:
    """A minority's variants are not of the same molecule as the others, so each stands alone."""
    yield from lines.spelled((each for each in variants if _is_carried(each.evidence)), reference)
    for variant in variants:
        if not _is_carried(variant.evidence):
            yield from lines.spelled([variant], reference)


def _is_carried(evidence: Evidence) -> bool:
    """A doubtful variant in a minority is not the column's allele."""
    return evidence.confident or evidence.share is None or evidence.share >= _HALF


def _carriers_by_line(columns: Sequence[Sequence[Line]]) -> list[dict[int, Line]]:
    """For each distinct line in order, the columns that have it."""
    rows: defaultdict[_Key, dict[int, Line]] = defaultdict(dict)
    for index, lines in enumerate(columns):
        for line in lines:
            rows[line.position, line.ref, line.alt, "" if line.is_spelled else info_field(line.info)][index] = line
    return [rows[key] for key in sorted(rows)]


def _weight(line: Line) -> tuple[bool, bool, int]:
    """Of lines that are alike, the heaviest speaks for all."""
    return line.variant.evidence.confident, bool(line.variant.event), line.variant.evidence.quality or 0


def _cell(evidence: Evidence, has_shares: bool) -> str:
    values = ["1" if _is_carried(evidence) else ".", _number(evidence.quality)]
    if has_shares:
        values += [_number(evidence.depth), "." if evidence.share is None else f"{evidence.share:.3g}"]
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
