"""A check of reads as text, JSON, TSV, VCF or SAM."""

from collections.abc import Iterator, Sequence

from engine.analysis.checking.mixtures import Mixture
from engine.analysis.checking.outcome import CheckedRead, CheckResult, Leftover
from engine.analysis.variants.listing import Difference
from engine.base.errors import InputError
from engine.writing.check_report import report_lines
from engine.writing.data import Data, json_pieces, record_data
from engine.writing.layout import PLAIN, Layout
from engine.writing.mapping import chimeric_sam_lines, sam_header, sam_lines, sam_unmapped
from engine.writing.split_data import variant_data
from engine.writing.tsv import Verbatim, tsv_row
from engine.writing.vcf import vcf_lines

CHECK_FORMATS = ("text", "json", "tsv", "vcf", "sam")

_OF_A_READ = ("length", "verdict", "strand", "read_start", "read_end", "ref_start", "ref_end", "unexplained")
_OF_A_DIFFERENCE = ("position", "ref", "alt", "quality", "confident")


def format_check(
    result: CheckResult, format: str = "text", notices: Sequence[str] | None = None, layout: Layout = PLAIN
) -> str:
    """What `alignscope check` prints. JSON holds the result's own notices, unless others are given."""
    match format:
        case "text":
            return layout.text(report_lines(result, layout))
        case "json":
            return _json(result, result.notices if notices is None else notices)
        case "tsv":
            return "".join(map(tsv_row, _tsv_rows(result)))
        case "vcf":
            return "".join(vcf_lines(result))
        case "sam":
            lines = map(_sam_lines, result.reads)
            return sam_header(result.reference, result.reference.circular) + "".join(lines)
    raise InputError(f"a check has no such format; choose from {', '.join(CHECK_FORMATS)}", "format")


def _sam_lines(read: CheckedRead) -> str:
    if len(read.alignments) > 1:
        return "".join(chimeric_sam_lines(read.alignments))
    return sam_lines(read.alignment) if read.alignment else sam_unmapped(read.record)


def _json(result: CheckResult, notices: Sequence[str]) -> str:
    head = {
        "reference": record_data(result.reference) | {"circular": result.reference.circular},
        "covered": result.covered,
        "uncovered_features": [
            {"feature": each.feature.name, "bases": each.bases, "length": each.length} for each in result.uncovered
        ],
        "disagreements": [
            {name: getattr(each.difference, name) for name in ("position", "ref", "alt")}
            | {"seen_in": each.seen_in, "absent_from": each.absent_from}
            for each in result.disagreements
        ],
        "notices": list(notices),
    }
    return "".join(json_pieces(head, "reads", map(_read_data, result.reads)))


def _read_data(read: CheckedRead) -> Data:
    data: Data = {name: getattr(read, name) for name in ("id", *_OF_A_READ)}
    data["differences"] = list(map(_difference_data, read.differences))
    data |= {"structural_variants": list(map(variant_data, read.structural_variants)), "copies": read.copies}
    data |= {"mixed": list(map(_mixture_data, read.mixed)), "reference_share": read.reference_share}
    if read.source.path:
        data["file"] = read.source.path
    if elsewhere := list(map(_place_data, read.moved)):
        data["elsewhere"] = elsewhere
    return data


def _mixture_data(mixture: Mixture) -> Data:
    second = mixture.second and mixture.second._asdict()
    return {
        "ref_start": mixture.ref_start,
        "ref_end": mixture.ref_end,
        "share": round(mixture.share, 2),
        "second": second,
    }


def _difference_data(difference: Difference) -> Data:
    effects = [{"feature": each.feature, "kind": each.kind, "change": each.change} for each in difference.effects]
    data = {name: getattr(difference, name) for name in _OF_A_DIFFERENCE}
    return data | {"features": difference.features, "effects": effects}


def _place_data(piece: Leftover) -> Data:
    assert piece.alignment
    in_read = {"strand": piece.alignment.strand, "read_start": piece.read_start, "read_end": piece.read_end}
    return in_read | {"ref_start": piece.alignment.b_start, "ref_end": piece.alignment.b_end}


def _tsv_rows(result: CheckResult) -> Iterator[list[object]]:
    """A row for each difference, and one for each read that has none."""
    columns = ["id", *_OF_A_READ, *_OF_A_DIFFERENCE, "features", "effects", "effect_kinds", "file"]
    yield list(columns)
    for read in result.reads:
        of_read = {name: getattr(read, name) for name in ("id", *_OF_A_READ)}
        of_read |= {"strand": Verbatim(read.strand or ""), "file": read.source.path}
        rows = [of_read | _tsv_difference(each) for each in read.differences]
        for row in rows or [of_read]:
            yield [row.get(name) for name in columns]


def _tsv_difference(difference: Difference) -> Data:
    return {name: getattr(difference, name) for name in _OF_A_DIFFERENCE} | {
        "features": "; ".join(difference.features),
        "effects": "; ".join(map(str, difference.effects)),
        "effect_kinds": "; ".join(effect.kind for effect in difference.effects),
    }
