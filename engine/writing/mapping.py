"""Formats that place A, the query, on B, the reference: SAM and PAF."""

import functools
import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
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
    lines = [_line("@HD", "VN:1.6", "SO:unsorted")]
    for reference, circular in references:
        if reference.whole_length:
            topology = ["TP:circular"] if circular else []
            lines.append(_line("@SQ", f"SN:{reference_name(reference)}", f"LN:{reference.whole_length}", *topology))
    lines.append(_line("@PG", "ID:alignscope", "PN:alignscope", f"VN:{_version()}"))
    return "".join(lines)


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
    for number, (part, (position, cigar, edit_distance)) in enumerate(zip(parts, placements, strict=True)):
        flag = _REVERSE if part.a.reverse else 0
        if secondary:
            flag |= _SECONDARY
        if number > 0:
            flag |= _SUPPLEMENTARY
        tags = [f"NM:i:{edit_distance}", *_score_tags(part if len(parts) > 1 else alignment, distance)]
        tags += _transcript_strand_tag("TS", part, is_turned=False)
        if len(parts) > 1:
            other = placements[1 - number]
            place = f"{reference},{other.position},{part.strand},{other.cigar}"
            tags.append(f"SA:Z:{place},{_NO_MAPPING_QUALITY},{other.edit_distance};")
        bases, qualities = _bases(part.a)
        lines.append(
            _line(query, flag, reference, position, _NO_MAPPING_QUALITY, cigar, "*", 0, 0, bases, qualities, *tags)
        )
    return "".join(lines)


def chimeric_sam_lines(segments: Iterable[Alignment]) -> Iterator[str]:
    """The segments of one query. The longest is primary and holds all its bases; the others are hard-clipped."""
    parts = [_ChimericPart.of(part) for segment in segments for part in _parts(segment)]
    primary = max(parts, key=lambda part: part.stop - part.start)
    parts = [primary, *(part for part in parts if part is not primary)]
    entries = [part.sa_entry for part in parts]
    for number, part in enumerate(parts):
        axis, (position, cigar, edit_distance) = part.query, part.placement
        flag = _REVERSE if axis.reverse else 0
        if part is primary:
            bases, qualities = _bases(axis)
        else:
            flag |= _SUPPLEMENTARY
            cigar, (bases, qualities) = _hard_clipped(cigar), _bases(axis, part.start, part.stop)
        tags = [f"NM:i:{edit_distance}", *part.score_tags]
        if len(parts) > 1:
            tags.append("SA:Z:" + "".join(entries[:number] + entries[number + 1 :]))
        place = (part.reference, position, _NO_MAPPING_QUALITY, cigar)
        yield _line(_query_name(axis.record), flag, *place, "*", 0, 0, bases, qualities, *tags)


class _ChimericPart(NamedTuple):
    """What a line needs of an alignment, without its rows. It holds the query's letters from `start` up to `stop`."""

    query: Axis
    start: int
    stop: int
    reference: str
    placement: _Placement
    score_tags: list[str]

    @classmethod
    def of(cls, part: Alignment) -> "_ChimericPart":
        rows, reference = part.cells[0], reference_name(part.b.record)
        return cls(part.a, int(rows[0]), int(rows[-1]), reference, _placement(part), _score_tags(part, False))

    @property
    def sa_entry(self) -> str:
        """Its CIGAR is summed up, as minimap2's is: every other line of the query repeats it."""
        position, cigar, edit_distance = self.placement
        left, middle, right = _clips(cigar)
        in_query = self.stop - self.start
        in_reference = sum(map(int, re.findall(r"(\d+)[=XD]", middle)))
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
    return "".join(f"{length}{name}" for length, name in operations if length)


def sam_unmapped(query: Record) -> str:
    return _line(_query_name(query), _UNMAPPED, "*", 0, 0, "*", "*", 0, 0, *_bases(Axis(query)))


def write_paf(listing: Listing) -> Iterator[str]:
    for number, alignment in enumerate(filter(_pairs_letters, listing.alignments)):
        yield from paf_lines(alignment, secondary=number > 0, distance=listing.best.settings.scoring.distance)


def paf_lines(alignment: Alignment, *, secondary: bool = False, distance: bool = False) -> Iterator[str]:
    parts = _parts(alignment, of_a_too=True)
    for part in parts:
        a, b, identities, length = part.a, part.b.record, part.identities, part.length
        tags = [
            *_score_tags(part if len(parts) > 1 else alignment, distance),
            "tp:A:S" if secondary else "tp:A:P",
            *_transcript_strand_tag("ts", part, is_turned=a.reverse),
            f"cg:Z:{part.cigar}",
        ]
        # Joining the fields one by one would take as long as aligning two reads.
        yield (
            f"{one_word(a.record)}\t{a.record.whole_length}\t{part.a_start - 1}\t{part.a_end}\t{a.strand}\t"
            f"{one_word(b)}\t{b.whole_length}\t{part.b_start - 1}\t{part.b_end}\t"
            f"{identities}\t{length}\t{_NO_MAPPING_QUALITY}\tNM:i:{length - identities}\t" + "\t".join(tags) + "\n"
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
    return _Placement(
        alignment.b_start + total(before, "D") + total(before, "N"),
        _cigar(kept),
        _edit_distance(alignment) - total(before + after, "D"),
    )


def _edit_distance(alignment: Alignment) -> int:
    """As samtools counts them: equal IUPAC codes match, but N does not. U counts as T."""
    a = np.frombuffer(alignment.a_aligned.replace("U", "T").encode(), np.uint8)
    b = np.frombuffer(alignment.b_aligned.replace("U", "T").encode(), np.uint8)
    return int(np.count_nonzero((a != b) | (a == ord("N")))) - (alignment.column_count - alignment.length)


def _bases(axis: Axis, start: int = 0, stop: int | None = None) -> tuple[str, str]:
    quality = axis.record.quality or ""
    if axis.reverse:
        quality = quality[::-1]
    return axis.letters[start:stop].replace("U", "T") or "*", quality[start:stop] or "*"


def _transcript_strand_tag(name: str, alignment: Alignment, is_turned: bool) -> list[str]:
    """By what most introns read. SAM's TS is a strand of the reference, and minimap2's ts one of the query."""
    if not alignment.skips:
        return []
    marks = [alignment.traits.column_marks[alignment.kinds[start]] for start, _ in alignment.skips]
    lead = marks.count(">") - marks.count("<")
    if not lead:
        return []
    return [f"{name}:A:{'+' if (lead > 0) != is_turned else '-'}"]


def _score_tags(alignment: Alignment, distance: bool) -> list[str]:
    """AS is a 32-bit integer and higher is better. Where that is not the score itself, `sc` is."""
    rounded = round(-alignment.score if distance else alignment.score)
    fitted = max(-(2**31), min(rounded, 2**31 - 1))
    tags = [f"AS:i:{fitted}"]
    if fitted != alignment.score:
        tags.append(f"sc:Z:{format_number(alignment.score)}")
    return tags
