"""Results as JSON."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from engine.pairwise.alignment import Alignment
from engine.pairwise.equivalence import equivalent
from engine.pairwise.reliability import DECIMALS
from engine.pairwise.significance import Statistics
from engine.scoring.numbers import format_count
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.writing.features import features_data
from engine.writing.listing import Listing

Data = dict[str, Any]


def json_pieces(head: Mapping[str, Any], name: str, items: Iterable[Any]) -> Iterator[str]:
    """An object with a line for each key, and last the list `name` with a line for each item."""
    keys = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    yield f"{{\n{keys}  {json.dumps(name)}: ["
    separator = ""
    for item in items:
        yield f"{separator}\n    {json.dumps(item)}"
        separator = ","
    yield "\n  ]\n}\n" if separator else "]\n}\n"


def record_data(record: Record) -> Data:
    data: Data = {"id": record.id, "length": record.whole_length}
    if record.offset or record.tail:
        data["range"] = list(record.span)
    return data


def parameters_data(settings: Settings) -> Data:
    """The number of threads never changes a result, so it must not change the file."""
    return {name: value for name, value in settings.parameters().items() if name != "threads"}


def pair_data(a: Record, b: Record, settings: Settings) -> Data:
    return {"a": record_data(a), "b": record_data(b), "parameters": parameters_data(settings)}


def alignment_data(alignment: Alignment) -> Data:
    names = ("score", "a_start", "a_end", "b_start", "b_end", "strand", "a_aligned", "b_aligned", "cigar", "length")
    data = {name: getattr(alignment, name) for name in (*names, "identities", "similarities", "gaps")}
    if weighed := alignment.weighed:
        data |= {"confidence": weighed.columns.round(DECIMALS).tolist(), "confidence_lambda": weighed.lambda_}
    return data | alignment.traits.data(alignment)


def statistics_data(statistics: Statistics | None) -> Data:
    if not statistics:
        return {}
    constants = {"lambda": statistics.lambda_, "k": statistics.k, "cells": statistics.cells}
    return {"significance": {"method": statistics.method} | constants}


def significance_data(statistics: Statistics | None, score: float) -> Data:
    if not statistics:
        return {}
    bits, evalue = statistics.of(score)
    return {"bits": round(bits, 2), "evalue": float(f"{evalue:.3g}")}


def band_data(best: Alignment) -> Data:
    width = best.provenance.band_width
    return {"proven_optimal": best.proven_optimal} | ({"band_width": width} if width else {})


def write_json(listing: Listing) -> Iterator[str]:
    best = listing.best
    head = pair_data(best.a.record, best.b.record, best.settings) | {"score": best.score} | band_data(best)
    if listing.count is not None:
        head["optimal_count"] = format_count(listing.count)
    if (scores := best.provenance.scores_by_gap_limit) is not None:
        head["scores_by_gap_limit"] = scores
    if other := equivalent(best):
        kind = "distance" if other.scoring.distance else "similarity"
        head["equivalent"] = {"kind": kind, "score": other.score, "constant": other.constant}
    if best.weighed:
        head["confidence_lambda"] = best.confidence_lambda
    head |= statistics_data(listing.statistics) | {"notices": list(listing.notices)}
    items = (alignment_data(each) | significance_data(listing.statistics, each.score) for each in listing.alignments)
    return json_pieces(head | features_data(listing.features), "alignments", items)
