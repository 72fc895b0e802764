"""A split alignment as VCF: its structural variants and its small differences, with no sample."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.reports.changes import called_differences, seams, segments_in_turn
from engine.analysis.split.reports.vcf_patches import as_one, difference_patch, share_a_base
from engine.analysis.split.reports.vcf_sites import (
    STRUCTURAL_DEFINITIONS,
    Patch,
    cut_at_origin,
    site_of,
    structural_patches,
)
from engine.sequences.record import Record
from engine.writing.mapping import reference_name
from engine.writing.tsv import tsv_row
from engine.writing.vcf_fields import ANNOTATION_DEFINITIONS, COLUMNS, encoded, info_field, meta_lines

_DEFINITIONS = (
    '##FILTER=<ID=PASS,Description="All filters passed">',
    '##FILTER=<ID=doubtful,Description="Of low quality, or an insertion with an ambiguity code">',
    *STRUCTURAL_DEFINITIONS,
    *ANNOTATION_DEFINITIONS,
    '##INFO=<ID=QNAME,Number=.,Type=String,Description="The records of the query that have it">',
)


class _Found(NamedTuple):
    """`segment` is the number of the one that holds it, or None between segments."""

    patch: Patch
    a_id: str
    segment: int | None = None
    confident: bool = True


def write_split_vcf(result: SplitResult) -> Iterator[str]:
    copies = [f"##copies={result.copies}"] if result.copies > 1 else []
    yield "".join(meta_lines(result.b, [*copies, *_DEFINITIONS])) + tsv_row(COLUMNS, escape=False)
    found = _found_by_reference(result)
    for reference in result.b:
        yield "".join(_lines(found[reference.id], reference))


def _found_by_reference(result: SplitResult) -> defaultdict[str, list[_Found]]:
    a, b = ({record.id: record for record in side} for side in (result.a, result.b))
    found: defaultdict[str, list[_Found]] = defaultdict(list)
    for number, variant in enumerate(result.structural_variants, 1):
        patches = structural_patches(variant, b[variant.b_id], a[variant.a_id], f"sv{number}")
        found[variant.b_id] += (_Found(patch, variant.a_id) for patch in patches)
    for seam in seams(result):
        patches = list(cut_at_origin(Patch(seam.start, seam.stop, seam.new, {}), b[seam.b_id]))
        found[seam.b_id] += (_Found(patch, seam.a_id) for patch in patches)
    for number, segment in enumerate(segments_in_turn(result)):
        for difference in called_differences(segment):
            for patch in cut_at_origin(difference_patch(difference, segment), segment.b.record):
                found[segment.b_id].append(_Found(patch, segment.a_id, number, difference.confident))
    return found


def _lines(found: list[_Found], reference: Record) -> Iterator[str]:
    """What several records or copies have in common is one line."""
    alike: defaultdict[tuple[int, bool, str, str, str], list[_Found]] = defaultdict(list)
    for each in _without_shared_bases(found, reference):
        position, ref, alt, info = site_of(each.patch, reference)
        if ref != alt:
            alike[position, bool(each.patch.symbol), ref, alt, info_field(info)].append(each)
    name = reference_name(reference)
    for (position, _, ref, alt, annotation), carriers in sorted(alike.items(), key=lambda item: item[0]):
        queries = "QNAME=" + ",".join(dict.fromkeys(encoded(each.a_id, "|") for each in carriers))
        status = "PASS" if any(each.confident for each in carriers) else "doubtful"
        field = queries if annotation == "." else f"{annotation};{queries}"
        yield tsv_row([name, position, ".", ref, alt, ".", status, field], escape=False)


def _without_shared_bases(found: list[_Found], reference: Record) -> Iterator[_Found]:
    """Neighbours that would both spell a base become one: a tool that applies the file skips lines that overlap."""
    yield from (each for each in found if each.patch.symbol)
    spelled = (each for each in found if not each.patch.symbol)
    held: _Found | None = None
    for each in sorted(spelled, key=lambda each: (each.a_id, each.patch.start, each.patch.stop)):
        if held and _share_a_base(held, each, reference):
            held = _as_one(held, each, reference)
            continue
        if held:
            yield held
        held = each
    if held:
        yield held


def _share_a_base(first: _Found, second: _Found, reference: Record) -> bool:
    in_different_copies = None not in (first.segment, second.segment) and first.segment != second.segment
    return first.a_id == second.a_id and not in_different_copies and share_a_base(first.patch, second.patch, reference)


def _as_one(first: _Found, second: _Found, reference: Record) -> _Found:
    patch = as_one(first.patch, second.patch, reference)
    return _Found(patch, first.a_id, second.segment, first.confident or second.confident)
