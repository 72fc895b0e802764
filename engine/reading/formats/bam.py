"""Unaligned BAM, as basecallers write it. It comes here already unpacked."""

import io
from collections.abc import Iterator
from typing import Any

from dnaio import BamReader

from engine.base.errors import InputError
from engine.reading.raw_record import RawRecord, split_header


class _Stream(io.RawIOBase):
    """Chunks of bytes as a file."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def read_bam(chunks: Iterator[bytes], name: str) -> Iterator[RawRecord]:
    try:
        for read in BamReader(io.BufferedReader(_Stream(chunks))):
            id, description, accessions = split_header(read.name, name)
            yield RawRecord(id, ((1, read.sequence + "\n"),), description, accessions, read.sequence, read.qualities)
    except NotImplementedError:
        raise InputError("this BAM file holds aligned or paired reads; convert it with samtools fastq") from None
    except InputError:
        raise
    except (EOFError, ValueError):
        raise InputError("this BAM file is cut off or damaged; get the file again") from None
