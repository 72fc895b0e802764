"""Reading an alignment that someone else made: two rows with gaps."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from engine.base.errors import InputError, LimitError
from engine.base.text import shortened
from engine.reading import limits
from engine.reading.cleaning import Cleaner
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.source import Origin, Source
from engine.sequences.letters import SequenceType, upper_case
from engine.sequences.record import Record

Aligned = tuple[Record, Record, str, str]

_MATCH_LINE = re.compile(r"[\s|:.*+]*")


def read_aligned(
    source: Source, *, type: SequenceType | None = None, on_notice: Callable[[str], None] | None = None
) -> Aligned:
    """The two records of a given alignment, then their rows with "-" for gaps.

    Args:
        source: an alignment file, or two plain lines. A column that is a gap in both rows is left out.
        type: "dna", "protein" or "text"; guessed if left out.
        on_notice: gets each notice.

    >>> a, b, *rows = read_aligned("GATTACA\\nG-ATACA")
    >>> solve(a, b).rescore(*rows).score
    0
    """
    return _read(Origin.of(source), type == "text", on_notice)


def parse_aligned(
    text: str, *, type: SequenceType | None = None, on_notice: Callable[[str], None] | None = None
) -> Aligned:
    """As `read_aligned`, for typed or pasted text."""
    return _read(Origin("", "", text=text), type == "text", on_notice)


def _read(source: Origin, as_text: bool, on_notice: Callable[[str], None] | None) -> Aligned:
    notices = Notices()
    # Read as text, bare lines reach us whole: none is taken for a title.
    with source.blamed(), source.entries(notices, True, None) as entries:
        named_rows = [
            (entry, Cleaner(entry, notices, as_text=as_text, in_file=source.is_file, keep_gaps=True).letters())
            for entry in islice(_rows(entries), 3)
        ]
        if len(named_rows) != 2:
            found = {0: "none", 1: "one"}.get(len(named_rows), "more")
            raise InputError(f"an alignment has two rows and this has {found}; give two lines or two FASTA records")
        (a, a_row), (b, b_row) = named_rows
        if len(a_row) != len(b_row):
            raise InputError(
                f"the rows differ in length: {shortened(a.id)} has {len(a_row):,} columns and {shortened(b.id)} has "
                f"{len(b_row):,}; write each gap as -, at the ends too"
            )
        columns = [column for column in zip(upper_case(a_row), upper_case(b_row), strict=True) if column != ("-", "-")]
        if not columns:
            raise InputError("the rows hold no letters")
    notices.count("left out", "gap-only column", len(a_row) - len(columns))
    if on_notice:
        for notice in notices.lines(source.label):
            on_notice(notice)
    a_row, b_row = ("".join(row) for row in zip(*columns, strict=True))
    return _record(a, a_row), _record(b, b_row), a_row, b_row


def _rows(entries: Iterator[RawRecord]) -> Iterator[RawRecord]:
    for entry in entries:
        if entry.has_header:
            yield entry
            continue
        lines = [(number, line) for number, line in enumerate(_whole(entry).split("\n"), 1) if line.strip()]
        if len(lines) == 1:
            [(number, both_rows)] = lines
            lines = [(number, row) for row in both_rows.split()]
        elif len(lines) == 3:
            upper, (_, middle), lower = lines
            if _MATCH_LINE.fullmatch(middle):
                lines = [upper, lower]
        for name, line in zip("ABC", lines, strict=False):
            yield RawRecord(name, (line,))


def _whole(entry: RawRecord) -> str:
    parts, size = [], 0
    for _, text in entry.body:
        parts.append(text)
        size += len(text)
        if size > limits.WHOLE_FILE_BYTES:
            raise LimitError(f"two bare rows may have at most {limits.WHOLE_FILE_BYTES:,} bytes; save them as FASTA")
    return "".join(parts)


def _record(entry: RawRecord, row: str) -> Record:
    return Record(entry.id, row.replace("-", ""), entry.description, entry.accessions)
