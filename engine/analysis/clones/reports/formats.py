"""A check of reads as text, JSON, TSV, VCF, SAM or HTML."""

import os
from collections.abc import Iterator, Sequence
from copy import copy
from itertools import chain

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.page import page_pieces
from engine.analysis.clones.reports.sample_phrases import variant_words
from engine.analysis.clones.reports.text import report_lines
from engine.analysis.clones.reports.vcf import vcf_lines
from engine.analysis.clones.sanger.checked_read import CheckedRead, Leftover
from engine.analysis.clones.traces.mixtures import Mixture
from engine.analysis.split.reports.data import variant_data
from engine.base.errors import InputError, check_made_by
from engine.pairwise.alignment import Alignment
from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.variants.listing import Difference
from engine.writing.data import Data, json_pieces, record_data
from engine.writing.layout import PLAIN, Layout
from engine.writing.mapping import chimeric_sam_lines, sam_header_of, sam_lines, sam_unmapped
from engine.writing.tsv import Verbatim, tsv_row

CHECK_FORMATS = ("text", "json", "tsv", "vcf", "sam", "html")

_OF_A_READ = ("length", "verdict", "strand", "read_start", "read_end", "ref_start", "ref_end", "unexplained")
_OF_A_CLONE = (
    "name",
    "files",
    "reference_id",
    "verdict",
    "changes",
    "confirmed",
    "reference_share",
    "open",
    "copies",
    "missing",
    "unread",
)
_OF_A_DIFFERENCE = ("position", "ref", "alt", "quality", "confident")


def format_check(
    result: CheckResult, format: str = "text", notices: Sequence[str] | None = None, layout: Layout = PLAIN
) -> str:
    """What `alignscope check` prints.

    Args:
        result: what `check` returns.
        format: "text", "json", "tsv", "vcf", "sam" or "html".
        notices: those that JSON and HTML hold, by default the result's own.
        layout: the width and the colours of text, as `engine.writing.Layout` has them.

    >>> format_check(check("samples/simulated_reads", "samples/pmg103.embl"), "vcf").splitlines()[0]
    '##fileformat=VCFv4.3'
    """
    check_made_by("check", CheckResult, result)
    match format:
        case "text":
            return layout.text(report_lines(result, layout))
        case "json":
            return _json(result, result.notices if notices is None else notices)
        case "html":
            return "".join(page_pieces(result, result.notices if notices is None else notices))
        case "tsv":
            return "".join(map(tsv_row, _tsv_rows(result)))
        case "vcf":
            return "".join(vcf_lines(result))
        case "sam":
            lines = chain((_sam_lines(read.record, read.alignments) for read in result.reads), _sam_of_samples(result))
            return sam_header_of((each.reference, each.reference.circular) for each in result.by_reference) + "".join(
                lines
            )
    raise InputError(f"a check has no such format; choose from {', '.join(CHECK_FORMATS)}", "format")


def _sam_lines(read: Record, alignments: Sequence[Alignment]) -> str:
    if len(alignments) > 1:
        return "".join(chimeric_sam_lines(alignments))
    return sam_lines(alignments[0]) if alignments else sam_unmapped(read)


def _sam_of_samples(result: CheckResult) -> Iterator[str]:
    for sample in result.samples:
        if sample.aligned_reads is None:
            raise InputError("SAM needs a sample's reads; check them with keep_alignments=True", "format")
        for read, alignments in sample.aligned_reads:
            # Copies, so that the rows which writing works out are not kept for every read.
            yield _sam_lines(read, list(map(copy, alignments)))


def _json(result: CheckResult, notices: Sequence[str]) -> str:
    indices = {id(each): index for members in (result.reads, result.samples) for index, each in enumerate(members)}
    held_to = {id(each): part.reference.id for part in result.by_reference for each in (*part.reads, *part.samples)}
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
        "clones": [_clone_data(clone, indices) for clone in result.clones],
        "samples": [_sample_data(each) | {"reference_id": held_to[id(each)]} for each in result.samples],
        "notices": list(notices),
    }
    reads = (_read_data(each) | {"reference_id": held_to[id(each)]} for each in result.reads)
    return "".join(json_pieces(head, "reads", reads))


def _clone_data(clone: Clone, indices: dict[int, int]) -> Data:
    """Its reads and samples are given by their indices in the lists of all."""
    data: Data = {name: getattr(clone, name) for name in _OF_A_CLONE}
    data["differences"] = [
        _difference_data(each)
        | {"expected": each.expected}
        | (_support_data(each.depth, each.share) if each.depth else {})
        for each in clone.differences
    ]
    data["mixed"] = [_mixture_data(each) | {"effects": _effects_data(each.effects)} for each in clone.mixed]
    data["structural_variants"] = list(map(variant_data, clone.structural_variants))
    return data | {name: [indices[id(each)] for each in getattr(clone, name)] for name in ("reads", "samples")}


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


def _sample_data(sample: Sample) -> Data:
    data: Data = {name: getattr(sample, name) for name in ("file", "reads", "depth", "verdict", "covered")}
    data["differences"] = [
        _difference_data(each) | _support_data(each.depth, each.share) | {"doubt": doubt}
        for each, doubt in zip(sample.differences, sample.doubts, strict=True)
    ]
    data["structural_variants"] = [
        variant_data(each) | _support_data(*support)
        for each, support in zip(sample.structural_variants, sample.support, strict=True)
    ]
    data["breakpoints"] = [{"position": position} | _support_data(*rest) for position, *rest in sample.breakpoints]
    data |= {name: round(getattr(sample, name), 3) for name in ("multimers", "unrelated")}
    return data | {"copies": sample.copies, "reference_share": sample.reference_share}


def _support_data(depth: float | None, share: float | None) -> Data:
    return {"depth": depth, "share": share and round(share, 3)}


def _mixture_data(mixture: Mixture | MixedPlace) -> Data:
    second = mixture.second and mixture.second._asdict()
    return {
        "ref_start": mixture.ref_start,
        "ref_end": mixture.ref_end,
        "share": round(mixture.share, 2),
        "second": second,
        "second_share": round(mixture.second_share, 2),
    }


def _difference_data(difference: Difference) -> Data:
    data = {name: getattr(difference, name) for name in _OF_A_DIFFERENCE}
    return data | {"features": difference.features, "effects": _effects_data(difference.effects)}


def _effects_data(effects: Sequence[Effect]) -> list[Data]:
    return [{"feature": each.feature, "kind": each.kind, "change": each.change} for each in effects]


def _place_data(piece: Leftover) -> Data:
    assert piece.alignment
    in_read = {"strand": piece.alignment.strand, "read_start": piece.read_start, "read_end": piece.read_end}
    return in_read | {"ref_start": piece.alignment.b_start, "ref_end": piece.alignment.b_end}


def _tsv_rows(result: CheckResult) -> Iterator[list[object]]:
    """A row for each difference, and one for each read that has none."""
    columns = ["id", *_OF_A_READ, *_OF_A_DIFFERENCE, "features", "effects", "effect_kinds", "file"]
    if result.samples:
        columns += ["reads", "depth", "share", "doubt", "event"]
    # These come last, and only where they say more than the other columns do.
    if result.parts or any(
        len(each.reads) > 1 or each.missing or any(one.expected for one in each.differences) for each in result.clones
    ):
        columns += ["clone", "clone_verdict", "reference_id"]
    clones = {
        id(member): {"clone": clone.name, "clone_verdict": clone.verdict, "reference_id": clone.reference_id}
        for clone in result.clones
        for member in (*clone.reads, *clone.samples)
    }
    yield list(columns)
    for read in result.reads:
        of_read = {name: getattr(read, name) for name in ("id", *_OF_A_READ)}
        of_read |= {"strand": Verbatim(read.strand or ""), "file": read.source.path} | clones.get(id(read), {})
        rows = [of_read | _tsv_difference(each) for each in read.differences]
        for row in rows or [of_read]:
            yield [row.get(name) for name in columns]
    for sample in result.samples:
        of_sample = {"id": os.path.basename(sample.file), "verdict": sample.verdict, "file": sample.file}
        of_sample |= clones.get(id(sample), {})
        for finding in list(_tsv_findings(sample)) or [{"depth": sample.depth}]:
            yield [(of_sample | {"reads": sample.reads} | finding).get(name) for name in columns]


def _tsv_findings(sample: Sample) -> Iterator[Data]:
    for each, doubt in zip(sample.differences, sample.doubts, strict=True):
        yield _tsv_difference(each) | _support_data(each.depth, each.share) | {"doubt": doubt}
    for variant, support in zip(sample.structural_variants, sample.support, strict=True):
        place = {"position": variant.b_start, "features": "; ".join(variant.features)}
        yield place | _support_data(*support) | {"event": variant_words(variant)}
    for position, depth, share in sample.breakpoints:
        yield {"position": position, "event": "breakpoint"} | _support_data(depth, share)
    if sample.copies > 1:
        yield {"event": f"{sample.copies} copies"} | _support_data(None, sample.multimers)


def _tsv_difference(difference: Difference) -> Data:
    return {name: getattr(difference, name) for name in _OF_A_DIFFERENCE} | {
        "features": "; ".join(difference.features),
        "effects": "; ".join(map(str, difference.effects)),
        "effect_kinds": "; ".join(effect.kind for effect in difference.effects),
    }
