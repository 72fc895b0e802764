"""PHYLIP, through Biopython. The file does not say which layout it has, so each is tried against its header."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from Bio.AlignIO.PhylipIO import PhylipIterator, SequentialPhylipIterator

from engine.base.errors import InputError
from engine.reading.formats.alignments import row_entry, spelled_out, whole_text
from engine.reading.formats.whole_file import not_understood
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream

_HEADER = re.compile(r"^[^\S\n]*([0-9]{1,9})[ \t]+([0-9]{1,9})(?:[ \t]+[IiSs])?[^\S\n]*$", re.MULTILINE)
_DOT = "\x01"  # Biopython refuses dots


class _NamesOfAnyLength(PhylipIterator):
    def _split_id(self, line: str) -> tuple[str, str]:
        name, *letters = line.split()
        return name, "".join(letters)


class _SequentialNamesOfAnyLength(_NamesOfAnyLength, SequentialPhylipIterator):
    pass


_LAYOUTS: tuple[Any, ...] = (_NamesOfAnyLength, PhylipIterator, _SequentialNamesOfAnyLength, SequentialPhylipIterator)


def read_phylip(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    _, *parts = _HEADER.split(whole_text("PHYLIP", text))
    for count, columns, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        fits = dict(_fitting_layouts(int(count), int(columns), body))
        if not fits:
            raise not_understood("PHYLIP", f"it does not hold the {count} rows of {columns} columns that it announces")
        if len(fits) > 1:
            raise InputError("this PHYLIP file can be read as interleaved or as sequential; export it as FASTA")
        found, names = fits.popitem()
        rows = list(found)
        if "." not in rows[0]:
            notices.count("read the first row's letter for", "dot", sum(row.count(".") for row in rows))
            rows = spelled_out(rows, ".")
        for name, row in zip(names, rows, strict=True):
            yield row_entry(name, row, notices)


def _fitting_layouts(count: int, columns: int, body: str) -> Iterator[tuple[tuple[str, ...], list[str]]]:
    """The rows and names in each layout that uses every character, and gives the size in the header."""
    lines = [line.replace("\t", " ").replace(".", _DOT) for line in body.split("\n") if line.strip()]
    size = len("".join(body.split()))
    for layout in _LAYOUTS if 0 < count <= len(lines) else ():
        with suppress(ValueError):
            records = next(layout(io.StringIO("\n".join([f"{count} {columns}", *lines]))))
            names = [record.id.replace(_DOT, ".") for record in records]
            rows = tuple(str(record.seq).replace(_DOT, ".") for record in records)
            if len(rows[0]) == columns and len("".join("".join(names).split())) + count * columns == size:
                yield rows, names
