"""A check's differences as VCF: a line for each distinct one, and a haploid sample for each read."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.analysis.checking.coverage import Allele, reads_without
from engine.analysis.checking.outcome import CheckResult
from engine.analysis.variants.listing import Difference
from engine.sequences.record import Record
from engine.writing.mapping import reference_name
from engine.writing.rows import one_word
from engine.writing.tsv import tsv_row
from engine.writing.vcf_fields import (
    ANNOTATION_DEFINITIONS,
    COLUMNS,
    annotation_info,
    info_field,
    meta_lines,
    vcf_bases,
)

_DEFINITIONS = (
    '##FILTER=<ID=PASS,Description="Confident in at least one read">',
    '##FILTER=<ID=doubtful,Description="Of low quality, or an ambiguity code, in every read that has it">',
    *ANNOTATION_DEFINITIONS,
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="1 if the read has it, 0 if it clearly has not">',
    '##FORMAT=<ID=BQ,Number=1,Type=Integer,Description="The lowest quality of its bases in the read">',
)


def vcf_lines(result: CheckResult) -> Iterator[str]:
    reference, name = result.reference, reference_name(result.reference)
    yield from meta_lines([reference], _DEFINITIONS)
    sample_columns = ["FORMAT", *_sample_names(result)] if result.reads else []
    yield tsv_row([*COLUMNS, *sample_columns], escape=False)

    carriers: defaultdict[Allele, dict[int, Difference]] = defaultdict(dict)
    for index, read in enumerate(result.reads):
        for difference in read.differences:
            for allele in _alleles(difference, reference):
                carriers[allele][index] = difference
    alleles = sorted(carriers)
    for allele, without in zip(alleles, reads_without(alleles, result.reads, result.min_quality), strict=True):
        found = carriers[allele]
        samples = ["."] * len(result.reads)
        for index in without:
            samples[index] = "0"
        for index, difference in found.items():
            samples[index] = f"1:{_number(difference.quality)}"
        best = max(found.values(), key=lambda each: (each.confident, each.quality or 0))
        position, ref, alt = allele
        quality, status = _number(best.quality), "PASS" if best.confident else "doubtful"
        yield tsv_row([name, position, ".", ref, alt, quality, status, _info(best), "GT:BQ", *samples], escape=False)


def _alleles(difference: Difference, reference: Record) -> Iterator[Allele]:
    """VCF has no circular sequences, so a deletion over the origin is two; and no IUPAC code but N."""
    position, ref, alt = difference.position, difference.ref, difference.alt
    inside = reference.whole_length - position + 1
    parts = [(position, ref, alt)]
    if len(ref) > inside:
        after = reference.letters[len(ref) - inside]
        parts = [_left_aligned(position, ref[:inside], reference), (1, ref[inside:] + after, after)]
    for position, ref, alt in parts:
        ref, alt = vcf_bases(ref), vcf_bases(alt)
        if ref != alt:
            yield position, ref, alt


def _left_aligned(position: int, deleted_with_base_before: str, reference: Record) -> Allele:
    ref = deleted_with_base_before
    while position > 1 and ref[0] == ref[-1]:
        position -= 1
        ref = reference.letters[position - 1] + ref[:-1]
    return position, ref, ref[0]


def _sample_names(result: CheckResult) -> Iterator[str]:
    """No two may be the same."""
    names = [one_word(read.record) for read in result.reads]
    taken, copies = set(names), Counter[str]()
    for name in names:
        copies[name] += 1
        if copies[name] > 1:
            while f"{name}_{copies[name]}" in taken:
                copies[name] += 1
            taken.add(name := f"{name}_{copies[name]}")
        yield name


def _info(difference: Difference) -> str:
    return info_field(annotation_info(difference.features, difference.effects))


def _number(quality: int | None) -> str:
    return "." if quality is None else str(quality)
