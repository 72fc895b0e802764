"""A split alignment as JSON."""

from collections.abc import Iterator, Sequence
from copy import copy

from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.reports.phrases import HEURISTIC
from engine.variants.fate import FeatureFate
from engine.variants.structural import StructuralVariant
from engine.writing.data import Data, alignment_data, json_pieces, parameters_data, record_data
from engine.writing.features import features_data


def variant_data(variant: StructuralVariant) -> Data:
    """A moved or copied block also says where it now stands, and which way round."""
    names = ["kind", "length", "b_id", "b_start", "b_end", "a_id", "a_start", "a_end"]
    if variant.kind in ("duplication", "translocation"):
        names += ["b_before_id", "b_before", "strand"]
    return {name: getattr(variant, name) for name in names} | {"features": list(variant.features)}


def write_split_json(
    result: SplitResult, notices: Sequence[str], features: Sequence[FeatureFate] | None
) -> Iterator[str]:
    head = {
        "a": [record_data(record) | {"circular": record.circular} for record in result.a],
        "b": [record_data(record) | {"circular": record.circular} for record in result.b],
        "parameters": parameters_data(result.settings) | {"split": True},
        "summary": result.summary._asdict(),
        "not_called": result.not_called,
        "copies": result.copies,
        "structural_variants": list(map(variant_data, result.structural_variants)),
        "unaligned": [each._asdict() for each in result.unaligned],
        "a_without_partner": [record.id for record in result.a_without_partner],
        "b_without_partner": [record.id for record in result.b_without_partner],
        "note": HEURISTIC,
        "notices": list(notices),
    }
    segments = (
        {"a_id": each.a_id, "b_id": each.b_id, **alignment_data(each), "proven_optimal": each.proven_optimal}
        for each in map(copy, result.alignments)
    )
    return json_pieces(head | features_data(features), "alignments", segments)
