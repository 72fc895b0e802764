"""UCSC's 2bit, through Biopython. Only the letters that are asked for are unpacked."""

import os
import struct
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any

from Bio import SeqIO

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.formats.whole_file import damaged, not_understood
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import Piece

_HEADER_BYTES = 16
_SMALLEST_RECORD_BYTES = 21
_PIECE_LETTERS = 1 << 20


def read_twobit(chunks: Iterable[bytes], file: IO[bytes] | None, notices: Notices, job: Job) -> Iterator[RawRecord]:
    """The format needs seeking. Without a `file` that holds the same bytes, the chunks go to a temporary one."""
    with ExitStack() as stack:
        if file is None:
            try:
                file = stack.enter_context(tempfile.TemporaryFile())
                file.writelines(chunks)
                file.flush()
            except OSError as error:
                raise InputError(
                    f"piped or packed 2bit needs a temporary copy, which failed ({error.strerror}); give the plain file"
                ) from None
        for record in _records(file, notices):
            yield RawRecord(record.id, _pieces(record.seq, job), molecule="dna")


def _records(file: IO[bytes], notices: Notices) -> list[Any]:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    header = file.read(_HEADER_BYTES).ljust(_HEADER_BYTES, b"\0")
    _, version, count, _ = struct.unpack("<4I" if header.startswith(b"C") else ">4I", header)
    if version == 1:
        raise InputError("alignscope does not read 2bit files with 64-bit offsets; convert it with twoBitToFa")
    if _HEADER_BYTES + count * _SMALLEST_RECORD_BYTES > size:
        raise damaged("2bit", "its index is incomplete")
    file.seek(0)
    try:
        records = list(SeqIO.parse(file, "twobit"))
    except Exception as error:  # noqa: BLE001 - on damaged bytes the parser raises nearly anything
        raise not_understood("2bit", error) from None
    if len(records) != count:
        raise not_understood("2bit", "a name is used twice")
    # Past the end of the file, Biopython reads a record as empty.
    end = file.tell()
    if end > size or (end == size and records and not _ends_with_empty_record(file, size)):
        raise damaged("2bit", "its last record is incomplete")
    for record in records:
        try:
            str(record.seq[-1:])
        except (ValueError, RuntimeError):
            raise damaged("2bit", f"{shortened(record.id)} is incomplete") from None
        end = max(end, file.tell())
    notices.count("after the last 2bit record, skipped", "byte", size - end)
    return records


def _ends_with_empty_record(file: IO[bytes], size: int) -> bool:
    file.seek(size - _HEADER_BYTES)
    return not any(file.read())


def _pieces(sequence: Any, job: Job) -> Iterator[Piece]:
    for start in range(0, len(sequence), _PIECE_LETTERS):
        job.check()
        yield 1, str(sequence[start : start + _PIECE_LETTERS])
