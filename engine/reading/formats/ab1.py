"""Sanger traces.

The file is a directory of tags, and only a few of them matter. Biopython's reader gives up at any odd one among the
others, knows no edited bases, and stops after the first of two joined files, so those few are looked up here.
"""

import re
import struct
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading.formats.whole_file import damaged, within_limit
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.sequences.seqfeatures import quality_letters, trace_in_tags

_NEXT_FILE = re.compile(rb"(?<=.)(?=ABIF..tdir\0\0\0\x01)", re.DOTALL)
_ENTRY = struct.Struct(">4sI2H3I")  # name, number, type, size of an element, elements, size, offset
_ENTRY_BYTES = 28
_ROOT_ENTRY_AT = 6
_HEADER_BYTES = 128
_INLINE_BYTES = 4  # a value this short stands in place of its offset
_PASCAL_STRING = 18
_CHANNELS = ("DATA9", "DATA10", "DATA11", "DATA12")
# Number 2 is the base caller's, and number 1 the copy that a person may edit.
_TAGS = {"PBAS1", "PBAS2", "PCON1", "PCON2", "PLOC1", "PLOC2", "SMPL1", "FWO_1", *_CHANNELS}
_LONGEST_EDITED_READ = 10_000


def read_ab1(chunks: Iterable[bytes], name: str, notices: Notices) -> Iterator[RawRecord]:
    for content in _NEXT_FILE.split(b"".join(within_limit("AB1", chunks))):
        yield _entry(_tags(content, notices), name, notices)


def _tags(content: bytes, notices: Notices) -> dict[str, bytes]:
    if len(content) < _ROOT_ENTRY_AT + _ENTRY.size:
        raise damaged("AB1", "its header is incomplete")
    *_, count, reserved, first = _ENTRY.unpack_from(content, _ROOT_ENTRY_AT)
    last = first + count * _ENTRY_BYTES
    if last > len(content):
        raise damaged("AB1", "its directory is incomplete")
    tags, end = {}, max(last, first + reserved, _HEADER_BYTES)
    for at in range(first, last, _ENTRY_BYTES):
        code, number, type, _, _, size, start = _ENTRY.unpack_from(content, at)
        tag = f"{code.decode('latin-1')}{number}"
        if size <= _INLINE_BYTES:
            start = at + _ENTRY.size - _INLINE_BYTES
        if start + size <= len(content):
            end = max(end, start + size)
            if tag in _TAGS:
                value = content[start : start + size]
                tags[tag] = value[1:] if type == _PASCAL_STRING else value  # its first byte is its length
        elif tag in _TAGS:
            raise damaged("AB1", f"its tag {tag} is incomplete")
    notices.count("after the end of the trace, skipped", "byte", len(content[end:].rstrip(b"\0")))
    return tags


def _entry(tags: dict[str, bytes], name: str, notices: Notices) -> RawRecord:
    id = "_".join(_text(tags.get("SMPL1", b"")).split()) or name
    called, edited = (_text(tags.get(tag, b"")).upper() for tag in ("PBAS2", "PBAS1"))
    letters = edited or called
    if not letters:
        raise InputError("the AB1 file holds no base calls; it may be raw data, or a fragment analysis")
    qualities: Sequence[int] = tags.get("PCON2") or tags.get("PCON1", b"")
    peaks = _shorts(tags.get("PLOC2") or tags.get("PLOC1", b""))
    if called and letters != called:
        notices.say(f"took the bases of {shortened(id)} as they were edited, not as they were first called")
        sources = _sources(letters, called)
        qualities = _after_edits(tags.get("PCON1", b""), qualities, sources, len(called), between=False)
        peaks = _after_edits(_shorts(tags.get("PLOC1", b"")), peaks, sources, len(called), between=True)

    signals = {tag: np.array(_shorts(tags[tag])).astype(np.int16) for tag in _CHANNELS if tag in tags}
    trace = trace_in_tags({**tags, **signals, "PLOC2": peaks}, len(letters))
    if signals and trace is None:
        notices.say(f"left out the trace of {shortened(id)}, which does not fit its bases")
    accessions = (name,) if name != id else ()
    quality = quality_letters(qualities) or None
    return RawRecord(id, ((1, letters),), "", accessions, quality=quality, molecule="dna", trace=trace)


def _sources(edited: str, called: str) -> list[int]:
    """For each edited base, the index of the called one that it keeps or replaces, or -1 if it was put in."""
    from Bio.Align import PairwiseAligner

    if max(len(edited), len(called)) > _LONGEST_EDITED_READ:
        raise InputError(f"an edited AB1 read may have at most {_LONGEST_EDITED_READ:,} bases; export it as FASTQ")
    aligner = PairwiseAligner(match_score=1, mismatch_score=-1, open_gap_score=-3, extend_gap_score=-0.5)
    in_edited, in_called = aligner.align(*(row.encode("ascii", "replace") for row in (edited, called)))[0].indices
    return in_called[in_edited >= 0].tolist()


def _after_edits(
    saved: Sequence[int], original: Sequence[int], sources: list[int], called_length: int, *, between: bool
) -> Sequence[int]:
    """A value for each edited base: as the editor saved them, or carried over if it left them as they were.

    A base that was put in gets 0, or with `between` a value between those of its neighbours.
    """
    if len(original) != called_length or (len(saved) == len(sources) and saved != original):
        return saved
    kept = [index for index, source in enumerate(sources) if source >= 0]
    if between and kept:
        values = [original[sources[index]] for index in kept]
        return np.interp(range(len(sources)), kept, values).round().astype(int).tolist()
    return [original[source] if source >= 0 else 0 for source in sources]


def _shorts(value: bytes) -> Sequence[int]:
    return struct.unpack_from(f">{len(value) // 2}H", value)


def _text(value: bytes) -> str:
    value = value.rstrip(b"\0")
    with suppress(UnicodeDecodeError):
        return value.decode()
    return value.decode("cp1252", "replace")
