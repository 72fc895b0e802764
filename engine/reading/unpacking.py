"""The bytes of a file or pipe, unpacked if they are gzip, bzip2, xz or Zstandard.

An archive may hold many streams. Python's file readers take a damaged later one for the end of the file, so the streams
are handed to the decompressors one by one here, and every byte between them is accounted for.

The loss of whole streams cannot be seen, nor a changed byte in an xz or Zstandard stream that has no checksum.
"""

import re
import sys
from collections.abc import Iterator
from typing import IO, Any

from engine.base.errors import InputError, LimitError
from engine.base.job import Job
from engine.reading import limits
from engine.reading.notices import Notices

CHUNK_BYTES = 1 << 18
PACKED_ENDING = r"\.(?:gz|bgz|bz2|xz|zst)"
STREAM_START = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\x00)"
    rb"|(?P<Zstandard>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"
)

_BGZIP_START = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)
_START_BYTES = 14  # enough to tell any of these
_FED_BYTES = 1 << 15
_PADDING = b"\0 \t\r\n"
_SMALLEST_XZ_STREAM = 32
_LARGEST_BZIP2_BLOCK = 1_000_000
_WIDEST_ZSTANDARD_WINDOW = 31  # in bits, as zstd --long=31 writes
# An xlsx workbook is a zip archive with this folder.
WORKBOOK_START = rb"(?s)PK\x03\x04.*?xl/(?:workbook|worksheets|_rels|theme|styles|drawings)"
_GET_AGAIN = "download or copy it again"


class Content:
    """A file's content. The job advances by the bytes taken from the file."""

    def __init__(self, file: IO[bytes], notices: Notices, job: Job) -> None:
        self._notices, self._job = notices, job
        self._input = _chunks(file, job)
        self._held = b""  # taken from the file, and not yet unpacked
        self._taken = 0
        self._in_stream = False
        self._kind = self._next_kind()
        self.is_packed = self._kind is not None
        self._pieces = self._within_limits(self._streams()) if self.is_packed else self._input

    def chunks(self) -> Iterator[bytes]:
        """None is empty, and all but the last have at least CHUNK_BYTES."""
        gathered = bytearray(b"" if self.is_packed else self._held)
        while True:
            while len(gathered) < CHUNK_BYTES and (piece := next(self._pieces, None)) is not None:
                gathered += piece
            if not gathered:
                return
            yield bytes(gathered)
            gathered.clear()

    def check_what_was_read(self) -> None:
        """For a reader that stops early: only the checksum at a stream's end vouches for the letters before it."""
        is_bzip2 = self._kind == "bzip2"  # which checks each block as well
        last_byte = self._taken + (_LARGEST_BZIP2_BLOCK if is_bzip2 else limits.CHECKSUM_AHEAD_BYTES)
        while self._in_stream and next(self._pieces, None) is not None:
            if self._in_stream and self._taken > last_byte:
                if not is_bzip2:
                    self._notices.say(f"stopped before the {self._kind} archive's checksum, so damage may go unseen")
                return

    def _take(self) -> bool:
        chunk = next(self._input, b"")
        self._held += chunk
        self._taken += len(chunk)
        return bool(chunk)

    def _next_kind(self) -> str | None:
        while len(self._held) < _START_BYTES and self._take():
            pass
        found = STREAM_START.match(self._held)
        return found.lastgroup if found else None

    def _streams(self) -> Iterator[bytes]:
        # Cut between two blocks, a bgzip file is still valid gzip. Only the empty block at its end tells.
        needs_end_mark = False
        while kind := self._next_kind():
            is_bgzip = bool(_BGZIP_START.match(self._held))
            if needs_end_mark and not is_bgzip:
                break
            self._kind, needs_end_mark = kind, False
            for piece in self._stream(kind):
                if is_bgzip and piece:
                    needs_end_mark = True
                yield piece
            self._skip_padding()
        if needs_end_mark:
            raise InputError(f"the bgzip archive is cut off or damaged: it lacks its end mark; {_GET_AGAIN}")
        if self._held:
            raise InputError(
                f"the {self._kind} archive is damaged or cut off, or has other data after it: "
                f"no stream starts at byte {self._taken - len(self._held) + 1:,}; {_GET_AGAIN}"
            )

    def _stream(self, kind: str) -> Iterator[bytes]:
        decompressor, failure = _decompressor(kind)
        self._in_stream = True
        while self._in_stream:
            if decompressor.needs_input and not (self._held or self._take()):
                raise InputError(f"the {kind} archive is cut off; {_GET_AGAIN}")
            # Fed in small parts, a decompressor holds little that would blur the ratio of unpacked to packed bytes.
            size = _FED_BYTES if decompressor.needs_input else 0
            packed, self._held = self._held[:size], self._held[size:]
            try:
                piece = decompressor.decompress(packed, CHUNK_BYTES)
            except failure as error:
                # The decompressors raise one type for damage and for a limit of their own, with no code to go by.
                if re.search("(?i)unsupported|dictionary|memory", str(error)):
                    raise InputError(f"cannot unpack this {kind} archive ({error}); unpack it first") from None
                raise InputError(f"the {kind} archive is damaged ({error}); {_GET_AGAIN}") from None
            if decompressor.eof:
                self._held, self._in_stream = decompressor.unused_data + self._held, False
            yield piece

    def _skip_padding(self) -> None:
        size = 0
        while self._held or self._take():
            rest = self._held.lstrip(_PADDING)
            size += len(self._held) - len(rest)
            self._held = rest
            if rest:
                break
        # A little padding is part of xz. More may be a stream that a failed copy left blank.
        if self._kind != "xz" or size % 4 or size >= _SMALLEST_XZ_STREAM:
            self._notices.count("outside the packed data, skipped", "blank byte", size)

    def _within_limits(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        size = overpacked_bytes = overpacked_words = 0
        for piece in pieces:
            self._job.check()
            size += len(piece)
            if size > limits.UNPACKED_RATIO * (self._taken - len(self._held)):
                overpacked_bytes += len(piece)
                overpacked_words += len(piece) - len(piece.translate(None, b" \t\r\n"))
            if overpacked_bytes > limits.OVERPACKED_BYTES or overpacked_words > limits.OVERPACKED_WORDS:
                raise LimitError(
                    f"the archive unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit; "
                    "if it really holds sequences, unpack it first"
                )
            yield piece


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


class _GzipDecompressor:
    """zlib's decompressor, made to keep its unread input as the others do."""

    def __init__(self, inflater: Any) -> None:
        self._inflater = inflater
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, packed: bytes, max_length: int) -> bytes:
        piece = self._inflater.decompress(self._inflater.unconsumed_tail + packed, max_length)
        self.needs_input = len(piece) < max_length
        self.eof, self.unused_data = self._inflater.eof, self._inflater.unused_data
        return piece


def _decompressor(kind: str) -> tuple[Any, type[Exception]]:
    """A decompressor for one stream, and what it raises. Most input is not packed, so the imports wait until now."""
    try:
        if kind == "gzip":
            import zlib

            return _GzipDecompressor(zlib.decompressobj(16 + zlib.MAX_WBITS)), zlib.error
        if kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        if kind == "xz":
            import lzma

            return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
        if sys.version_info >= (3, 14):
            from compression import zstd
        else:
            from backports import zstd
    except ImportError:
        raise InputError(f"this Python has no module to unpack {kind}; unpack the file first") from None
    options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _WIDEST_ZSTANDARD_WINDOW}
    return zstd.ZstdDecompressor(options=options), zstd.ZstdError
