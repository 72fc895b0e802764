"""Features, qualities and traces from Biopython's objects. Nothing here imports Biopython before it is needed."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from engine.base.text import printable
from engine.sequences.annotation import Feature, Span, Trace, on_protein
from engine.sequences.codons import genetic_codes
from engine.sequences.feature_types import MATURE_PEPTIDES
from engine.sequences.letters import SequenceType
from engine.sequences.recoding import recodings_in

NAMING_QUALIFIERS = ("label", "gene", "product", "locus_tag", "region_name", "site_type")
QUALIFIERS = (*NAMING_QUALIFIERS, "codon_start", "transl_table", "translation", "pseudo", "pseudogene", "coded_by")

Qualifiers = Mapping[str, Any]
OnSkip = Callable[[str, str], None]
"""Is called with the name of a feature that is left out, and why."""

_HIGHEST_QUALITY = 93
_STRANDS = {1: "+", -1: "-"}


def feature_name(type: str, qualifiers: Qualifiers) -> str:
    # The peptides of a polyprotein all have its gene.
    keys = ("label", "product", *NAMING_QUALIFIERS) if type in MATURE_PEPTIDES else NAMING_QUALIFIERS
    names = (_first(qualifiers, key) for key in keys)
    return printable(next(filter(None, names), type))


def feature_at(location: Any, type: str, qualifiers: Qualifiers, length: int) -> Feature | None:
    """None for a `source`, unless it is a named part of the record. A ValueError says why there can be no feature.

    The parts are kept in the order in which they are read, less any in another record. A vague end such as <1 or (3.5)
    is taken at its outermost position, and a site such as 12^13 lies on both bases.
    """
    if location is None:
        raise ValueError("its location cannot be read")
    parts = [part for part in location.parts if not part.ref]
    if not parts:
        raise ValueError("it lies in another record")
    try:
        spans = tuple(span for part in parts for span in _spans(part, length))
    except TypeError:
        raise ValueError("an end of it is unknown") from None
    name = feature_name(type, qualifiers)
    if type == "source" and (name == type or sum(span.end - span.start + 1 for span in spans) >= length):
        return None
    if not all(1 <= span.start <= span.end <= length for span in spans):
        raise ValueError("it lies outside the sequence")
    if type != "CDS":
        return Feature(name, printable(type), spans)

    codon_start, genetic_code = _first(qualifiers, "codon_start") or "1", _first(qualifiers, "transl_table") or "1"
    if codon_start not in ("1", "2", "3"):
        raise ValueError("its codon_start is not 1, 2 or 3")
    if genetic_code not in map(str, genetic_codes()):
        raise ValueError("its transl_table is none of NCBI's")
    five_prime_end = str(parts[0].end if parts[0].strand == -1 else parts[0].start)
    first_residue = _first(qualifiers, "translation")[:1].upper()
    lacks_start = five_prime_end[0] in "<>" or first_residue not in ("", "M")
    is_whole = len(parts) == len(location.parts)
    translatable = is_whole and not any(key in qualifiers for key in ("pseudo", "pseudogene", "coded_by"))
    return Feature(
        name,
        type,
        spans,
        int(codon_start),
        int(genetic_code),
        lacks_start,
        translatable,
        starts_with_met=first_residue == "M",
        recodings=recodings_in(_every(qualifiers, "transl_except")),
    )


def features_of(seq_record: Any, on_skip: OnSkip) -> tuple[Feature, ...]:
    features = []
    for each in getattr(seq_record, "features", ()):
        try:
            features.append(feature_at(each.location, each.type, each.qualifiers, len(seq_record.seq)))
        except ValueError as error:
            on_skip(feature_name(each.type, each.qualifiers), str(error))
    found = tuple(filter(None, features))
    return on_protein(found) if molecule_of(seq_record) == "protein" else found


def annotation_of(seq_record: Any, features: bool) -> dict[str, Any]:
    """The fields of a `Record` that a SeqRecord has beside its name and letters."""

    def warn(name: str, why: str) -> None:
        warnings.warn(f"skipped the feature {name}: {why}", stacklevel=2)

    found = {"quality": quality_of(seq_record), "circular": is_circular(seq_record), "trace": trace_of(seq_record)}
    return found | {"molecule": molecule_of(seq_record), "features": features_of(seq_record, warn) if features else ()}


def molecule_of(seq_record: Any) -> SequenceType | None:
    stated = str(getattr(seq_record, "annotations", {}).get("molecule_type", "")).upper()
    return "protein" if "PROTEIN" in stated else "dna" if "DNA" in stated or "RNA" in stated else None


def is_circular(seq_record: Any) -> bool:
    return getattr(seq_record, "annotations", {}).get("topology") == "circular"


def quality_of(seq_record: Any) -> str | None:
    scores = getattr(seq_record, "letter_annotations", {}).get("phred_quality")
    if scores is None or not len(scores) or None in scores:
        return None
    return quality_letters(scores)


def quality_letters(scores: Iterable[float]) -> str:
    """Phred scores as FASTQ writes them."""
    return "".join(chr(33 + min(max(round(score), 0), _HIGHEST_QUALITY)) for score in scores)


def trace_of(seq_record: Any) -> Trace | None:
    """None unless it is from an AB1 file, with four channels and a peak for each base."""
    tags = getattr(seq_record, "annotations", {}).get("abif_raw")
    return trace_in_tags(tags, len(seq_record.seq)) if tags else None


def trace_in_tags(tags: Mapping[str, Any], length: int) -> Trace | None:
    """The trace in an AB1 file's tags, if it fits a read of that length."""
    try:
        # FWO_ names the bases of the analysed channels, DATA 9 to 12.
        channels = {base: _numbers(tags[f"DATA{9 + k}"], np.int16) for k, base in enumerate(tags["FWO_1"].decode())}
        peaks = _numbers(tags["PLOC2" if "PLOC2" in tags else "PLOC1"], np.int64)
    except (KeyError, AttributeError, TypeError, ValueError, OverflowError):
        return None
    sizes = {len(signal) for signal in channels.values()}
    if sorted(channels) != list("ACGT") or len(sizes) > 1 or len(peaks) != length:
        return None
    peaks %= 1 << 16  # the file's 16 bits are read as signed
    return Trace(channels, peaks) if peaks.max(initial=0) < sizes.pop() else None


def _numbers(values: Sequence[int], type: Any) -> Any:
    return np.array(values, type, ndmin=1)


def _spans(part: Any, length: int) -> list[Span]:
    start, end, strand = int(part.start), int(part.end), _STRANDS.get(part.strand, "")
    if start != end:
        return [Span(start + 1, end, strand)]
    # A site between two bases is shown on both.
    if start in (0, length):
        last, first = Span(length, length, strand), Span(1, 1, strand)
        return [first, last] if strand == "-" else [last, first]
    return [Span(start, start + 1, strand)]


def _every(qualifiers: Qualifiers, key: str) -> str:
    value = qualifiers.get(key, "")
    return " ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _first(qualifiers: Qualifiers, key: str) -> str:
    value = qualifiers.get(key, "")
    if isinstance(value, list | tuple):
        value = value[0] if value else ""
    return " ".join(str(value).split())
