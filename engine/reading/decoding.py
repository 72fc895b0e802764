"""From bytes to text, however it was saved."""

import codecs
import io
from collections.abc import Iterable, Iterator

from engine.base.errors import InputError
from engine.reading.notices import Notices

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Byte-order marks turn up anywhere in files that were joined. Ctrl+Z ends old DOS files.
_ZERO_WIDTH = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a"
_NO_BREAK_SPACES = "\xa0\u2007\u202f"
_LINE_BREAKS = "\v\f\x85\u2028\u2029"


def decode(first: bytes, rest: Iterable[bytes], notices: Notices) -> Iterator[str]:
    encoding = _encoding(first)
    decoder = codecs.getincrementaldecoder(encoding)()
    chunks = iter(rest)
    chunk = first
    while True:
        pending = decoder.getstate()[0]
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError:
            if encoding != "utf-8":
                raise InputError(f"the {encoding[:6].upper()} text is damaged or cut off; save it again") from None
            notices.say("the text is not UTF-8 and was read as Windows-1252")
            decoder = codecs.getincrementaldecoder("cp1252")("replace")
            text = decoder.decode((pending + chunk).removeprefix(codecs.BOM_UTF8))
        if "\0" in text:
            raise InputError("this is binary data in no known sequence format; export it as FASTA")
        yield text
        if not chunk:
            return
        chunk = next(chunks, b"")


def normalise(texts: Iterable[str]) -> Iterator[str]:
    """The text with plain spaces, one kind of line break and no zero-width characters."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    for text in texts:
        for invisible in _ZERO_WIDTH:
            text = text.replace(invisible, "")
        for space in _NO_BREAK_SPACES:
            text = text.replace(space, " ")
        text = newlines.decode(text)
        for line_break in _LINE_BREAKS:
            text = text.replace(line_break, "\n")
        yield text


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows by a zero in every other byte.
    even, odd = start[0:400:2], start[1:400:2]
    if 2 * odd.count(0) > len(odd) > even.count(0) * 10:
        return "utf-16-le"
    if 2 * even.count(0) > len(even) > odd.count(0) * 10:
        return "utf-16-be"
    return "utf-8"
