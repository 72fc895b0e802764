"""FASTQ, with its lines wrapped or not."""

import re
from collections.abc import Iterator

from engine.base.errors import InputError, LimitError
from engine.base.text import shortened
from engine.reading import limits
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord, split_header
from engine.reading.stream import TextStream

_QUALITIES = re.compile(r"[!-~]*")
_FOUR_LINES = re.compile(r"@(.*)\n([A-Za-z]+)\n\+.*\n([!-~]+)\n")


def read_fastq(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    while header := text.read_filled_line():
        line = text.line
        if not header.startswith("@"):
            raise InputError(f"line {line - 1:,} should start a FASTQ record with @; the file is damaged")
        id, description, accessions = split_header(header[1:], name)
        letters = _read_letters(text, id)
        quality = _read_quality(text, id, len("".join(letters.split())))
        # Early Illumina software wrote a dot for a base that it could not call.
        notices.count("read N for", "dot", letters.count("."))
        letters = letters.replace(".", "N")
        yield RawRecord(id, ((line, letters),), description, accessions, letters.replace("\n", ""), quality)
        yield from _usual_records(text, name)


def _usual_records(text: TextStream, name: str) -> Iterator[RawRecord]:
    """The fast path: as long as the records are four sound lines that lie whole in memory."""
    longest = min(limits.LINE_CHARACTERS, limits.RECORD_LETTERS)
    line, last = text.line + 1, None
    for found in text.peek_matches(_FOUR_LINES):
        header, letters, quality = found.groups()
        if len(letters) != len(quality) or found.end() - found.start() > longest:
            break
        id, description, accessions = split_header(header, name)
        yield RawRecord(id, ((line, letters + "\n"),), description, accessions, letters, quality)
        line, last = line + 4, found
    if last:
        text.skip(last)


def _read_letters(text: TextStream, id: str) -> str:
    parts, size = [], 0
    for _, part in text.pieces(until="+"):
        parts.append(part)
        size += len(part)
        if size > limits.RECORD_LETTERS + 1:
            raise LimitError(f"{shortened(id)} is longer than the limit of {limits.RECORD_LETTERS:,} letters")
    if not text.read_line():
        raise InputError(f"the FASTQ record {shortened(id)} is cut off before its + line; get the file again")
    return "".join(parts)


def _read_quality(text: TextStream, id: str, length: int) -> str:
    # A line of qualities may start with @, so only their number tells where they end.
    parts, size = [], 0
    while size < length and (line := text.read_line(length + limits.LINE_CHARACTERS)):
        parts.append(line.strip())
        size += len(parts[-1])
    quality = "".join(parts)
    if size != length or not _QUALITIES.fullmatch(quality):
        raise InputError(
            f"the FASTQ record {shortened(id)} is cut off or damaged: its qualities do not fit its {length:,} letters"
        )
    return quality
