"""Formats that place A, the query, on B, the reference: SAM and PAF."""

import re
from collections.abc import Iterator

import numpy as np

from engine.alignment import Alignment
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from engine.sequences.record import Record
from engine.writing.listing import Listing
from engine.writing.rows import one_word

_UNMAPPED, _REVERSE, _SECONDARY = 4, 16, 256
_NO_MAPPING_QUALITY = 255
_LONGEST_QUERY_NAME = 254
_NOT_IN_QUERY_NAMES = r"[^!-?A-~]|^\*$"
_NOT_IN_REFERENCE_NAMES = r"[^0-9A-Za-z!#$%&*+./:;=?@^_|~-]|^[*=]"


def write_sam(listing: Listing) -> Iterator[str]:
    from importlib.metadata import version

    result = listing.result
    query = one_word(result.a, _NOT_IN_QUERY_NAMES)[:_LONGEST_QUERY_NAME]
    reference = one_word(result.b, _NOT_IN_REFERENCE_NAMES)
    yield _line("@HD", "VN:1.6", "SO:unsorted")
    if result.b.whole_length:
        yield _line("@SQ", f"SN:{reference}", f"LN:{result.b.whole_length}")
    yield _line("@PG", "ID:alignscope", "PN:alignscope", f"VN:{version('alignscope')}")
    is_mapped = False
    for alignment in filter(_pairs_letters, listing.alignments):
        flag = _REVERSE * alignment.a.reverse + _SECONDARY * is_mapped
        position, cigar, end_deletions = _placement(alignment)
        place = reference, position, _NO_MAPPING_QUALITY, cigar
        tags = f"NM:i:{_differences(alignment) - end_deletions}", *_score_tags(alignment, listing)
        yield _line(query, flag, *place, "*", 0, 0, *_bases(alignment.a), *tags)
        is_mapped = True
    if not is_mapped:
        yield _line(query, _UNMAPPED, "*", 0, 0, "*", "*", 0, 0, *_bases(Axis(result.a)))


def write_paf(listing: Listing) -> Iterator[str]:
    for number, alignment in enumerate(filter(_pairs_letters, listing.alignments)):
        yield _line(
            *_paf_span(alignment.a.record, alignment.a_start, alignment.a_end),
            alignment.strand,
            *_paf_span(alignment.b.record, alignment.b_start, alignment.b_end),
            alignment.identities,
            alignment.length,
            _NO_MAPPING_QUALITY,
            f"NM:i:{alignment.length - alignment.identities}",
            *_score_tags(alignment, listing),
            f"tp:A:{'S' if number else 'P'}",
            f"cg:Z:{alignment.cigar}",
        )


def _line(*fields: object) -> str:
    return "\t".join(map(str, fields)) + "\n"


def _pairs_letters(alignment: Alignment) -> bool:
    return alignment.gaps < alignment.length


def _paf_span(record: Record, start: int, end: int) -> tuple[str, int, int, int]:
    return one_word(record), record.whole_length, start - 1, end


def _placement(alignment: Alignment) -> tuple[int, str, int]:
    """POS, CIGAR and the letters of B left out: SAM has no place for a deletion outside the paired letters."""
    operations = [(int(length), name) for length, name in re.findall(r"(\d+)(\D)", alignment.cigar)]
    paired = [at for at, (_, name) in enumerate(operations) if name in "=X"]
    before, after = operations[: paired[0]], operations[paired[-1] + 1 :]

    def total(part: list[tuple[int, str]], wanted: str) -> int:
        return sum(length for length, name in part if name == wanted)

    axis, rows = alignment.a, alignment.cells[0]
    hard = (axis.record.tail, axis.record.offset) if axis.reverse else (axis.record.offset, axis.record.tail)
    kept = [
        *[(hard[0], "H"), (int(rows[0]), "S"), (total(before, "I"), "I")],
        *operations[paired[0] : paired[-1] + 1],
        *[(total(after, "I"), "I"), (len(axis) - int(rows[-1]), "S"), (hard[1], "H")],
    ]
    cigar = "".join(f"{length}{name}" for length, name in kept if length)
    return alignment.b_start + total(before, "D"), cigar, total(before + after, "D")


def _differences(alignment: Alignment) -> int:
    """As samtools counts them: equal ambiguity codes match, but N does not, nor a U in the reference."""
    a = np.frombuffer(alignment.a_aligned.replace("U", "T").encode(), np.uint8)
    b = np.frombuffer(alignment.b_aligned.encode(), np.uint8)
    return int(np.count_nonzero((a != b) | (a == ord("N"))))


def _bases(axis: Axis) -> tuple[str, str]:
    quality = axis.record.quality or "*"
    return axis.letters.replace("U", "T") or "*", quality[::-1] if axis.reverse else quality


def _score_tags(alignment: Alignment, listing: Listing) -> list[str]:
    """AS is a 32-bit integer and higher is better. Where that is not the score itself, `sc` is."""
    rounded = round(-alignment.score if listing.result.settings.scoring.distance else alignment.score)
    fitted = max(-(2**31), min(rounded, 2**31 - 1))
    return [f"AS:i:{fitted}", *[f"sc:Z:{format_number(alignment.score)}"] * (fitted != alignment.score)]
