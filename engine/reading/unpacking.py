"""The bytes of a file or pipe, unpacked if they are gzip, bzip2 or xz."""

import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from engine.errors import InputError, LimitError
from engine.job import Job
from engine.reading import limits

CHUNK_BYTES = 1 << 18

_ARCHIVE = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\x00)")
_BGZIP_START = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)
_BGZIP_END = b"BC\x02\x00\x1b\x00\x03" + bytes(9)


class _Packed(io.RawIOBase):
    """Chunks as the file object that the decompressors want. Pipes cannot seek back over the first one."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._chunk = io.BytesIO()
        self.taken = 0
        self.ending = b""

    def readinto(self, buffer: Any) -> int:
        if not (size := self._chunk.readinto(buffer)):
            chunk = next(self._chunks, b"")
            self.ending = (self.ending + chunk)[-len(_BGZIP_END) :]
            self._chunk = io.BytesIO(chunk)
            size = self._chunk.readinto(buffer)
        self.taken += size
        return size


def unpacked_chunks(file: IO[bytes], job: Job) -> Iterator[bytes]:
    """The content in chunks. The job advances by the bytes taken from `file`."""
    chunks = _chunks(file, job)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if archive := _ARCHIVE.match(first):
        return _unpack(str(archive.lastgroup), _Packed(chunks), bool(_BGZIP_START.match(first)), job)
    return chunks


def unreadable(error: OSError) -> InputError:
    return InputError(f"cannot be read: {(error.strerror or str(error)).lower()}")


def _chunks(file: IO[bytes], job: Job) -> Iterator[bytes]:
    while True:
        try:
            chunk = file.read(CHUNK_BYTES)
        except OSError as error:
            raise unreadable(error) from None
        if chunk:
            job.advance(len(chunk))
            yield chunk
        # Asking again after a short read would make a terminal wait for a second Ctrl+D.
        if len(chunk) < CHUNK_BYTES:
            return


def _unpack(kind: str, packed: _Packed, is_bgzip: bool, job: Job) -> Iterator[bytes]:
    # Most input is not packed, so these stay out of the start-up time.
    import bz2
    import gzip
    import lzma
    import zlib

    openers: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
    cut_off = InputError(f"the {kind} archive is cut off; download or copy it again")
    size = overpacked_bytes = overpacked_words = 0
    try:
        with openers[kind](packed) as archive:
            while chunk := archive.read(CHUNK_BYTES):
                job.check()
                size += len(chunk)
                if size > limits.UNPACKED_RATIO * packed.taken:
                    overpacked_bytes += len(chunk)
                    overpacked_words += len(chunk) - len(chunk.translate(None, b" \t\r\n"))
                if overpacked_bytes > limits.OVERPACKED_BYTES or overpacked_words > limits.OVERPACKED_WORDS:
                    raise LimitError(
                        f"the archive unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit; "
                        "if it really holds sequences, unpack it first"
                    )
                yield chunk
    except EOFError:
        raise cut_off from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the {kind} archive is damaged ({error}); download or copy it again") from None
    # Cut between two blocks, a bgzip file is still valid gzip. Only its end mark tells.
    if is_bgzip and packed.ending != _BGZIP_END:
        raise cut_off
