"""Formats that place A, the query, on B, the reference: SAM and PAF."""

import functools
import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from string import digits
from typing import NamedTuple

import numpy as np

from engine.pairwise.alignment import Alignment
from engine.pairwise.small_alignment import SmallAlignment
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from engine.sequences.record import Record
from engine.writing.listing import Listing
from engine.writing.rows import one_word
from engine.writing.tsv import tsv_row

_UNMAPPED, _REVERSE, _SECONDARY, _SUPPLEMENTARY = 4, 16, 256, 2048
_NO_MAPPING_QUALITY = 255
_LONGEST_QUERY_NAME = 254
# Reads have few different scores.
_MOST_KEPT_SCORES = 1024
_NOT_IN_QUERY_NAMES = r"[^!-?A-~]|^\*$"
_NOT_IN_REFERENCE_NAMES = r"[^0-9A-Za-z!#$%&*+./:;=?@^_|~-]|^[*=]"


class _Placement(NamedTuple):
    """SAM's POS, CIGAR and NM."""

    position: int
    cigar: str
    edit_distance: int


def write_sam(listing: Listing) -> Iterator[str]:
    best = listing.best
    yield sam_header(best.b.record, bool(best.settings.circular) or best.b.record.crosses_origin)
    is_mapped = False
    for alignment in filter(_pairs_letters, listing.alignments):
        yield sam_lines(alignment, secondary=is_mapped, distance=best.settings.scoring.distance)
        is_mapped = True
    if not is_mapped:
        yield sam_unmapped(best.a.record)


@functools.cache
def _version() -> str:
    from importlib.metadata import version

    return version("alignscope")


def sam_header(reference: Record, circular: bool) -> str:
    return sam_header_of([(reference, circular)])


def sam_header_of(references: Iterable[tuple[Record, bool]]) -> str:
    """Each reference comes with whether it is circular."""
    return "".join(sam_header_lines(references))


def sam_header_lines(references: Iterable[tuple[Record, bool]]) -> Iterator[str]:
    """As `sam_header_of`, lazily."""
    yield _line("@HD", "VN:1.6", "SO:unsorted")
    for reference, circular in references:
        if length := reference.whole_length:
            topology = "\tTP:circular" if circular else ""
            yield f"@SQ\tSN:{reference_name(reference)}\tLN:{length}{topology}\n"
    yield _line("@PG", "ID:alignscope", "PN:alignscope", f"VN:{_version()}")


def sam_lines(alignment: Alignment, *, secondary: bool = False, distance: bool = False) -> str:
    """One line, or two for an alignment over the origin: the longer part, and the other as supplementary.

    Each has its own NM and AS. A deletion at an end of the alignment is left out, though AS still pays for it.
    """
    if not _pairs_letters(alignment):
        return sam_unmapped(alignment.a.record)
    query, reference = _query_name(alignment.a.record), reference_name(alignment.b.record)
    parts = _parts(alignment)
    placements = [_placement(part) for part in parts]
    lines = []
    for number, (part, placement) in enumerate(zip(parts, placements, strict=True)):
        flag = _REVERSE if part.a.reverse else 0
        if secondary:
            flag |= _SECONDARY
        if number > 0:
            flag |= _SUPPLEMENTARY
        tags = _score_tags((part if len(parts) > 1 else alignment).score, distance)
        tags += _transcript_strand_tag("TS", part, is_turned=False)
        if len(parts) > 1:
            other = placements[1 - number]
            place = f"{reference},{other.position},{part.strand},{other.cigar}"
            tags += f"\tSA:Z:{place},{_NO_MAPPING_QUALITY},{other.edit_distance};"
        lines.append(_sam_line(query, flag, reference, placement, *_bases(part.a), tags))
    return "".join(lines)


def _sam_line(
    query: str, flag: int, reference: str, placement: _Placement, bases: str, qualities: str, tags: str
) -> str:
    position, cigar, edit_distance = placement
    return (
        f"{query}\t{flag}\t{reference}\t{position}\t{_NO_MAPPING_QUALITY}\t{cigar}\t*\t0\t0\t{bases}\t{qualities}\t"
        f"NM:i:{edit_distance}\t{tags}\n"
    )


def chimeric_sam_lines(segments: Iterable[Alignment]) -> Iterator[str]:
    """The segments of one query. The longest is primary and holds all its bases; the others are hard-clipped."""
    parts = [_ChimericPart.of(part) for segment in segments for part in _parts(segment)]
    primary = max(parts, key=lambda part: part.stop - part.start)
    parts = [primary, *(part for part in parts if part is not primary)]
    entries = [part.sa_entry for part in parts]
    for number, part in enumerate(parts):
        axis, placement, tags = part.query, part.placement, part.score_tags
        flag = _REVERSE if axis.reverse else 0
        if part is primary:
            bases, qualities = _bases(axis)
        else:
            flag |= _SUPPLEMENTARY
            placement = placement._replace(cigar=_hard_clipped(placement.cigar))
            bases, qualities = _bases(axis, part.start, part.stop)
        if len(parts) > 1:
            tags += "\tSA:Z:" + "".join(entries[:number] + entries[number + 1 :])
        yield _sam_line(_query_name(axis.record), flag, part.reference, placement, bases, qualities, tags)


class _ChimericPart(NamedTuple):
    """What a line needs of an alignment, without its rows. It holds the query's letters from `start` up to `stop`."""

    query: Axis
    start: int
    stop: int
    reference: str
    placement: _Placement
    score_tags: str

    @classmethod
    def of(cls, part: Alignment) -> "_ChimericPart":
        reference = reference_name(part.b.record)
        return cls(part.a, *part.a_indices, reference, _placement(part), _score_tags(part.score, False))

    @property
    def sa_entry(self) -> str:
        """Its CIGAR is summed up, as minimap2's is: every other line of the query repeats it."""
        position, cigar, edit_distance = self.placement
        left, middle, right = _clips(cigar)
        in_query = self.stop - self.start
        in_reference = _total(middle, "=XD")
        paired = min(in_query, in_reference)
        operations = [(left, "S"), (paired, "M"), (in_query - paired, "I"), (in_reference - paired, "D"), (right, "S")]
        place = f"{self.reference},{position},{self.query.strand},{_cigar(operations)}"
        return f"{place},{_NO_MAPPING_QUALITY},{edit_distance};"


def _clips(cigar: str) -> tuple[int, str, int]:
    """How many letters are clipped on the left, the operations between, and how many on the right."""
    operations = re.findall(r"\d+\D", cigar)
    left, right = (
        [int(each[:-1]) for each in takewhile(lambda each: each[-1] in "SH", end)]
        for end in (operations, reversed(operations))
    )
    return sum(left), "".join(operations[len(left) : len(operations) - len(right)]), sum(right)


def _hard_clipped(cigar: str) -> str:
    left, middle, right = _clips(cigar)
    return _cigar([(left, "H")]) + middle + _cigar([(right, "H")])


def _cigar(operations: Iterable[tuple[int, str]]) -> str:
    return "".join([f"{length}{name}" for length, name in operations if length])


def sam_unmapped(query: Record) -> str:
    return _line(_query_name(query), _UNMAPPED, "*", 0, 0, "*", "*", 0, 0, *_bases(Axis(query)))


def write_paf(listing: Listing) -> Iterator[str]:
    for number, alignment in enumerate(filter(_pairs_letters, listing.alignments)):
        yield from paf_lines(alignment, secondary=number > 0, distance=listing.best.settings.scoring.distance)


def paf_lines(alignment: Alignment, *, secondary: bool = False, distance: bool = False) -> Iterator[str]:
    parts = _parts(alignment, of_a_too=True)
    for part in parts:
        tags = _score_tags((part if len(parts) > 1 else alignment).score, distance)
        tags += "\ttp:A:S" if secondary else "\ttp:A:P"
        yield _paf_line(part, tags + _transcript_strand_tag("ts", part, is_turned=part.a.reverse))


def small_paf_lines(alignment: SmallAlignment, distance: bool) -> str:
    """What `paf_lines` gives. Asking for parts and introns would take as long as aligning two reads."""
    if alignment.may_cross_origin:
        return "".join(paf_lines(alignment, distance=distance))
    return _paf_line(alignment, _score_tags(alignment.score, distance) + "\ttp:A:P")


def _paf_line(part: Alignment, tags: str) -> str:
    a, b, reverse, a_start, a_end, b_start, b_end, identities, length = part.outline
    return (
        f"{one_word(a)}\t{a.whole_length}\t{a_start - 1}\t{a_end}\t{'-' if reverse else '+'}\t"
        f"{one_word(b)}\t{b.whole_length}\t{b_start - 1}\t{b_end}\t{identities}\t{length}\t{_NO_MAPPING_QUALITY}\t"
        f"NM:i:{length - identities}\t{tags}\tcg:Z:{part.cigar}\n"
    )


def _parts(alignment: Alignment, of_a_too: bool = False) -> list[Alignment]:
    """Neither format lets positions run over an origin. The part with the most pairs comes first."""
    parts = list(filter(_pairs_letters, alignment.split_at_origin(of_a_too)))
    return sorted(parts, key=lambda part: part.gaps - part.length) if len(parts) > 1 else parts


def _query_name(record: Record) -> str:
    return one_word(record, _NOT_IN_QUERY_NAMES)[:_LONGEST_QUERY_NAME]


def reference_name(record: Record) -> str:
    return one_word(record, _NOT_IN_REFERENCE_NAMES)


def _line(*fields: object) -> str:
    return tsv_row(fields, escape=False)


def _pairs_letters(alignment: Alignment) -> bool:
    return alignment.gaps < alignment.length


def _placement(alignment: Alignment) -> _Placement:
    """SAM has no place for a deletion outside the paired letters."""
    cigar, axis, (first_row, last_row) = alignment.cigar, alignment.a, alignment.a_indices
    paired = cigar.replace("X", "=")
    start, stop = len(paired[: paired.index("=")].rstrip(digits)), paired.rindex("=") + 1
    before, after = cigar[:start], cigar[stop:]
    hard_left, hard_right = axis.record.offset, axis.record.tail
    if axis.record.crosses_origin:  # what is left out lies between the arc's ends, not beyond them
        hard_left = hard_right = 0
    elif axis.reverse:
        hard_left, hard_right = hard_right, hard_left
    left = (hard_left, "H"), (first_row, "S"), (_total(before, "I"), "I")
    right = (_total(after, "I"), "I"), (len(axis) - last_row, "S"), (hard_right, "H")
    return _Placement(
        alignment.b_start + _total(before, "DN"),
        _cigar(left) + cigar[start:stop] + _cigar(right),
        _edit_distance(alignment) - _total(before + after, "D"),
    )


def _total(cigar: str, operations: str) -> int:
    """The length of these operations together."""
    return sum(map(int, re.findall(rf"(\d+)[{operations}]", cigar))) if cigar else 0


def _edit_distance(alignment: Alignment) -> int:
    """As samtools counts them: equal IUPAC codes match, but N does not. U counts as T."""
    if isinstance(alignment, SmallAlignment) and alignment.is_plain:
        return alignment.length - alignment.identities
    a = np.frombuffer(alignment.a_aligned.replace("U", "T").encode(), np.uint8)
    b = np.frombuffer(alignment.b_aligned.replace("U", "T").encode(), np.uint8)
    return int(np.count_nonzero((a != b) | (a == ord("N")))) - (alignment.column_count - alignment.length)


def _bases(axis: Axis, start: int = 0, stop: int | None = None) -> tuple[str, str]:
    quality = axis.record.quality or ""
    if axis.reverse:
        quality = quality[::-1]
    return axis.letters[start:stop].replace("U", "T") or "*", quality[start:stop] or "*"


def _transcript_strand_tag(name: str, alignment: Alignment, is_turned: bool) -> str:
    """By what most introns read, after a tab. SAM's TS is a strand of the reference, and minimap2's ts of the query."""
    if not alignment.skips:
        return ""
    marks = [alignment.traits.column_marks[alignment.kinds[start]] for start, _ in alignment.skips]
    lead = marks.count(">") - marks.count("<")
    if not lead:
        return ""
    return f"\t{name}:A:{'+' if (lead > 0) != is_turned else '-'}"


@functools.lru_cache(_MOST_KEPT_SCORES)
def _score_tags(score: float, distance: bool) -> str:
    """AS is a 32-bit integer and higher is better. Where that is not the score itself, `sc` is."""
    rounded = round(-score if distance else score)
    fitted = max(-(2**31), min(rounded, 2**31 - 1))
    return f"AS:i:{fitted}" + (f"\tsc:Z:{format_number(score)}" if fitted != score else "")
