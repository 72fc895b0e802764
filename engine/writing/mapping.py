"""Formats that place A, the query, on B, the reference: SAM and PAF."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.pairwise.alignment import Alignment
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from engine.sequences.record import Record
from engine.writing.listing import Listing
from engine.writing.rows import one_word
from engine.writing.tsv import tsv_row

_UNMAPPED, _REVERSE, _SECONDARY, _SUPPLEMENTARY = 4, 16, 256, 2048
_NO_MAPPING_QUALITY = 255
_LONGEST_QUERY_NAME = 254
_NOT_IN_QUERY_NAMES = r"[^!-?A-~]|^\*$"
_NOT_IN_REFERENCE_NAMES = r"[^0-9A-Za-z!#$%&*+./:;=?@^_|~-]|^[*=]"


class _Placement(NamedTuple):
    """SAM's POS, CIGAR and NM."""

    position: int
    cigar: str
    edit_distance: int


def write_sam(listing: Listing) -> Iterator[str]:
    result = listing.result
    yield sam_header(result.b, bool(result.settings.circular) or result.b.crosses_origin)
    is_mapped = False
    for alignment in filter(_pairs_letters, listing.alignments):
        yield sam_lines(alignment, secondary=is_mapped, distance=result.settings.scoring.distance)
        is_mapped = True
    if not is_mapped:
        yield sam_unmapped(result.a)


@functools.cache
def _version() -> str:
    from importlib.metadata import version

    return version("alignscope")


def sam_header(reference: Record, circular: bool) -> str:
    lines = [_line("@HD", "VN:1.6", "SO:unsorted")]
    if reference.whole_length:
        topology = ["TP:circular"] if circular else []
        lines.append(_line("@SQ", f"SN:{reference_name(reference)}", f"LN:{reference.whole_length}", *topology))
    lines.append(_line("@PG", "ID:alignscope", "PN:alignscope", f"VN:{_version()}"))
    return "".join(lines)


def sam_lines(alignment: Alignment, *, secondary: bool = False, distance: bool = False) -> str:
    """One line, or two for an alignment over the origin: the longer part, and the other as supplementary."""
    if not _pairs_letters(alignment):
        return sam_unmapped(alignment.a.record)
    query, reference = _query_name(alignment.a.record), reference_name(alignment.b.record)
    parts = _parts(alignment)
    placements = [_placement(part) for part in parts]
    lines = []
    for number, (part, (position, cigar, edit_distance)) in enumerate(zip(parts, placements, strict=True)):
        flag = _REVERSE if part.a.reverse else 0
        if secondary:
            flag |= _SECONDARY
        if number > 0:
            flag |= _SUPPLEMENTARY
        tags = [f"NM:i:{edit_distance}", *_score_tags(part if len(parts) > 1 else alignment, distance)]
        if len(parts) > 1:
            other = placements[1 - number]
            place = f"{reference},{other.position},{part.strand},{other.cigar}"
            tags.append(f"SA:Z:{place},{_NO_MAPPING_QUALITY},{other.edit_distance};")
        bases, qualities = _bases(part.a)
        lines.append(
            _line(query, flag, reference, position, _NO_MAPPING_QUALITY, cigar, "*", 0, 0, bases, qualities, *tags)
        )
    return "".join(lines)


def sam_unmapped(query: Record) -> str:
    return _line(_query_name(query), _UNMAPPED, "*", 0, 0, "*", "*", 0, 0, *_bases(Axis(query)))


def write_paf(listing: Listing) -> Iterator[str]:
    for number, alignment in enumerate(filter(_pairs_letters, listing.alignments)):
        parts = _parts(alignment, of_a_too=True)
        for part in parts:
            yield _line(
                *_paf_span(part.a.record, part.a_start, part.a_end),
                part.strand,
                *_paf_span(part.b.record, part.b_start, part.b_end),
                part.identities,
                part.length,
                _NO_MAPPING_QUALITY,
                f"NM:i:{part.length - part.identities}",
                *_score_tags(part if len(parts) > 1 else alignment, listing.result.settings.scoring.distance),
                f"tp:A:{'S' if number else 'P'}",
                f"cg:Z:{part.cigar}",
            )


def _parts(alignment: Alignment, of_a_too: bool = False) -> list[Alignment]:
    """Neither format lets positions run over an origin. The part with the most pairs comes first."""
    parts = filter(_pairs_letters, alignment.split_at_origin(of_a_too))
    return sorted(parts, key=lambda part: part.gaps - part.length)


def _query_name(record: Record) -> str:
    return one_word(record, _NOT_IN_QUERY_NAMES)[:_LONGEST_QUERY_NAME]


def reference_name(record: Record) -> str:
    return one_word(record, _NOT_IN_REFERENCE_NAMES)


def _line(*fields: object) -> str:
    return tsv_row(fields, escape=False)


def _pairs_letters(alignment: Alignment) -> bool:
    return alignment.gaps < alignment.length


def _paf_span(record: Record, start: int, end: int) -> tuple[str, int, int, int]:
    return one_word(record), record.whole_length, start - 1, end


def _placement(alignment: Alignment) -> _Placement:
    """SAM has no place for a deletion outside the paired letters."""
    operations = [(int(length), name) for length, name in re.findall(r"(\d+)(\D)", alignment.cigar)]
    paired = [at for at, (_, name) in enumerate(operations) if name in "=X"]
    before, after = operations[: paired[0]], operations[paired[-1] + 1 :]

    def total(part: list[tuple[int, str]], wanted: str) -> int:
        return sum(length for length, name in part if name == wanted)

    axis, rows = alignment.a, alignment.cells[0]
    hard_left, hard_right = axis.record.offset, axis.record.tail
    if axis.record.crosses_origin:  # what is left out lies between the arc's ends, not beyond them
        hard_left = hard_right = 0
    elif axis.reverse:
        hard_left, hard_right = hard_right, hard_left
    kept = [
        *[(hard_left, "H"), (int(rows[0]), "S"), (total(before, "I"), "I")],
        *operations[paired[0] : paired[-1] + 1],
        *[(total(after, "I"), "I"), (len(axis) - int(rows[-1]), "S"), (hard_right, "H")],
    ]
    cigar = "".join(f"{length}{name}" for length, name in kept if length)
    return _Placement(
        alignment.b_start + total(before, "D") + total(before, "N"),
        cigar,
        _edit_distance(alignment) - total(before + after, "D"),
    )


def _edit_distance(alignment: Alignment) -> int:
    """As samtools counts them: equal IUPAC codes match, but N does not. U counts as T."""
    a = np.frombuffer(alignment.a_aligned.replace("U", "T").encode(), np.uint8)
    b = np.frombuffer(alignment.b_aligned.replace("U", "T").encode(), np.uint8)
    return int(np.count_nonzero((a != b) | (a == ord("N")))) - (alignment.column_count - alignment.length)


def _bases(axis: Axis) -> tuple[str, str]:
    quality = axis.record.quality or "*"
    return axis.letters.replace("U", "T") or "*", quality[::-1] if axis.reverse else quality


def _score_tags(alignment: Alignment, distance: bool) -> list[str]:
    """AS is a 32-bit integer and higher is better. Where that is not the score itself, `sc` is."""
    rounded = round(-alignment.score if distance else alignment.score)
    fitted = max(-(2**31), min(rounded, 2**31 - 1))
    tags = [f"AS:i:{fitted}"]
    if fitted != alignment.score:
        tags.append(f"sc:Z:{format_number(alignment.score)}")
    return tags
