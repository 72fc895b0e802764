"""Clustal alignments: blocks of named rows."""

import re
from collections.abc import Iterator

from engine.base.errors import InputError, LimitError
from engine.base.text import shortened
from engine.reading import limits
from engine.reading.raw_record import RawRecord
from engine.reading.stream import Piece, TextStream

CLUSTAL_START = r"CLUSTAL\b|(?:MUSCLE|PROBCONS|Kalign|MSAPROBS|Biopython)\b.*alignment"

# A row may be called CLUSTAL too.
_NEXT_ALIGNMENT = re.compile(rf"\s*(?=.*(?:alignment|\()|\S+ [0-9]\.[0-9]|\S+(?: [WXO])?\s*$)(?:{CLUSTAL_START})")


def read_clustal(text: TextStream) -> Iterator[RawRecord]:
    text.read_line()
    while not text.at_end():
        yield from _read_alignment(text)


def _read_alignment(text: TextStream) -> Iterator[RawRecord]:
    # Names may repeat, so a row is known by its name and by how often that came before in its block.
    rows: dict[tuple[str, int], list[Piece]] = {}
    seen: dict[str, int] = {}
    size = 0
    while (line := text.read_line()) and not _NEXT_ALIGNMENT.match(line):
        size += len(line)
        if size > limits.WHOLE_FILE_BYTES:
            raise LimitError(f"a Clustal file may have at most {limits.WHOLE_FILE_BYTES:,} bytes; save it as FASTA")
        words = line.split()
        if not "".join(words).strip("*:."):
            seen.clear()
            continue
        if len(words) > 2 and words[-1].isdecimal():
            words.pop()
        if len(words) < 2:
            raise InputError(f"line {text.line - 1:,} should hold a name and a row of the Clustal alignment")
        name, row = words[0], "".join(words[1:])
        seen[name] = seen.get(name, 0) + 1
        rows.setdefault((name, seen[name]), []).append((text.line - 1, row))

    widths = {key: sum(len(row) for _, row in pieces) for key, pieces in rows.items()}
    if len(set(widths.values())) > 1:
        shortest = min(widths, key=widths.__getitem__)[0]
        raise InputError(f"the Clustal alignment is cut off or damaged: the row of {shortened(shortest)} is too short")
    for (name, _), pieces in rows.items():
        yield RawRecord(name, pieces)
