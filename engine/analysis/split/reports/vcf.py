"""A split alignment as VCF: its structural variants and its small differences, with no sample."""

from collections import defaultdict
from collections.abc import Iterator

from engine.analysis.split.calling import variants_by_record
from engine.analysis.split.outcome import SplitResult
from engine.variants.variant import Evidence
from engine.writing.mapping import reference_name
from engine.writing.tsv import tsv_row
from engine.writing.vcf import ANNOTATION_DEFINITIONS, COLUMNS, encoded, info_field, meta_lines
from engine.writing.vcf_lines import STRUCTURAL_DEFINITIONS, Line, Lines

_DEFINITIONS = (
    '##FILTER=<ID=PASS,Description="All filters passed">',
    '##FILTER=<ID=doubtful,Description="Of low quality, or an insertion with an ambiguity code">',
    *STRUCTURAL_DEFINITIONS,
    *ANNOTATION_DEFINITIONS,
    '##INFO=<ID=QNAME,Number=.,Type=String,Description="The records of the query that have it">',
)


def write_split_vcf(result: SplitResult) -> Iterator[str]:
    copies = [f"##copies={result.copies}"] if result.copies > 1 else []
    yield "".join(meta_lines(result.b, [*copies, *_DEFINITIONS])) + tsv_row(COLUMNS, escape=False)
    # What several records or copies have in common is one line.
    order = {record.id: number for number, record in enumerate(result.b)}
    alike: defaultdict[tuple[int, int, bool, str, str, str], list[tuple[str, Line]]] = defaultdict(list)
    for a_id, line in _lines(result):
        key = order[line.reference.id], line.position, not line.is_spelled, line.ref, line.alt, info_field(line.info)
        alike[key].append((a_id, line))
    yield "".join(_row(alike[key], key[-1]) for key in sorted(alike))


def _lines(result: SplitResult) -> Iterator[tuple[str, Line]]:
    """Each with the ID of the record of A that has it."""
    lines, references = Lines(result.b), {record.id: record for record in result.b}
    spelled = {id(each.variant.event) for each in result.between_segments}
    for event in result.structural_variants:
        lines.name_of(event)  # so that they are numbered in B's order
        if id(event) not in spelled:
            yield from ((event.a_id, line) for line in lines.symbolic(event, Evidence()))
    for (a_id, b_id, _), variants in variants_by_record(result).items():
        yield from ((a_id, line) for line in lines.spelled(variants, references[b_id]))


def _row(carriers: list[tuple[str, Line]], annotation: str) -> str:
    _, line = carriers[0]
    queries = "QNAME=" + ",".join(dict.fromkeys(encoded(a_id, "|") for a_id, _ in carriers))
    status = "PASS" if any(each.variant.evidence.confident for _, each in carriers) else "doubtful"
    place = reference_name(line.reference), line.position, line.id
    info = queries if annotation == "." else f"{annotation};{queries}"
    return tsv_row([*place, line.ref, line.alt, ".", status, info], escape=False)
