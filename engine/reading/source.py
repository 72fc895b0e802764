"""Where letters come from: a file, standard input or the text itself."""

import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import IO, TYPE_CHECKING

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable, shortened
from engine.reading.detection import entries_of_bytes, entries_of_text
from engine.reading.formats.excerpts import TRANSLATION
from engine.reading.notation.rewriting import is_notation
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.unpacking import CHUNK_BYTES, PACKED_ENDING, Content, unreadable
from engine.sequences.letters import NUCLEOTIDES

if TYPE_CHECKING:
    from engine.reading.formats.gff import Annotation

Location = str | os.PathLike[str]
# Scripts may also pass an open file.
Source = Location | IO[str] | IO[bytes]

_FILE_ENDING = re.compile(r"\.[A-Za-z][A-Za-z0-9]{0,7}\Z")
# A longer ending may be the last residues after a gap, so it must look like a word: by its start, or by J, O or U.
_WORD_ENDING = re.compile(
    r"(?<!\.)\.(?=[a-z][\w-]{8,23}\Z)"
    r"(?:align|assembl|clean|fast[aq]|filter|gen(?:bank|pept|e)|interleav|phylip|transcript|translat|trimm|[\w-]*[jou_])",
    re.IGNORECASE,
)
_GAPPED_CODES = re.compile(rf"[{NUCLEOTIDES}.-]*", re.IGNORECASE)
_GAPPED_BASES = re.compile(r"[ACGTUN.-]*|[acgtun.-]*")
_LONGEST_PATH = 4096
_LONGEST_TYPED_NAME = 30


@dataclass(frozen=True)
class Annotated(os.PathLike[str]):
    """A source whose records get their features from a GFF3 file. It goes wherever a path does."""

    source: Source
    annotation: "Annotation"

    def __fspath__(self) -> str:
        return os.fspath(self.source) if isinstance(self.source, str | os.PathLike) else ""


@dataclass(frozen=True)
class Origin:
    name: str  # for a sequence that has no header
    label: str  # for messages
    path: str | None = None
    text: str = ""
    annotation: "Annotation | None" = None
    content: bytes | None = None  # of a file that was open as binary
    lists_oligos: bool = False  # so that bare lines are not joined

    @classmethod
    def of(cls, location: Source) -> "Origin":
        """An existing file wins over letters, and what looks like a file name is never letters."""
        if isinstance(location, Annotated):
            return replace(cls.of(location.source), annotation=location.annotation)
        if not isinstance(location, str) or location == "-" or os.path.lexists(location) or _names_file(location):
            return cls.file(location)
        name = shortened(" ".join(location.split()), _LONGEST_TYPED_NAME) or "empty"
        return cls(name, name, text=location)

    @classmethod
    def file(cls, location: Source) -> "Origin":
        if isinstance(location, Annotated):
            return replace(cls.file(location.source), annotation=location.annotation)
        if not isinstance(location, str | os.PathLike):
            text = location.read() if hasattr(location, "read") else None
            if isinstance(text, bytes):
                return cls("sequence", "", content=text)
            if not isinstance(text, str):
                raise TypeError(f"give a path or an open file, not {type(location).__name__}")
            return cls("sequence", "", text=text)
        if location == "-":
            return cls("stdin", "standard input", "-")
        path = os.fspath(location)
        stem = os.path.splitext(re.sub(PACKED_ENDING + r"\Z", "", os.path.basename(path)))[0]
        name = printable("_".join(stem.split())) or "sequence"
        return cls(name, printable(path), os.path.join(os.curdir, path) if path == "-" else os.path.expanduser(path))

    @property
    def is_file(self) -> bool:
        return self.path is not None

    @property
    def prefix(self) -> str:
        """What a message about it starts with."""
        return f"{self.label}: " if self.label else ""

    @property
    def is_stream(self) -> bool:
        """Whether it can be read only once."""
        path = self.path or ""
        return path == "-" or (os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)))

    def is_same_file(self, other: "Origin") -> bool:
        if self.path is None or other.path is None:
            return False
        try:
            return self.path == other.path or os.path.samestat(_status(self.path), _status(other.path))
        except (OSError, ValueError):
            return False

    @contextmanager
    def blamed(self, field: str | None = None) -> Iterator[None]:
        """Put this source's label, and `field` unless they have one, on the errors raised inside."""
        try:
            yield
        except InputError as error:
            label = self.label if self.is_file else f"'{self.label}' (not a file, so read as letters)"
            message = f"{label}: " + error.message if self.label else error.message
            raise type(error)(message, error.field or field) from None

    def opened(self) -> AbstractContextManager[IO[bytes]]:
        if self.path is None:
            return io.BytesIO(self.content or self.text.encode())
        return nullcontext(_standard_input()) if self.path == "-" else _open(self.path)

    @contextmanager
    def entries(self, notices: Notices, as_text: bool, job: Job | None) -> Iterator[Iterator[RawRecord]]:
        with self._own_entries(notices, as_text, job or Job()) as entries:
            yield self.annotation.onto(entries, notices) if self.annotation else entries

    @contextmanager
    def _own_entries(self, notices: Notices, as_text: bool, job: Job) -> Iterator[Iterator[RawRecord]]:
        if self.path is None and self.content is None:
            yield entries_of_text(_slices(self.text, job), self.name, notices, as_text, self.lists_oligos)
            return
        with self.opened() as file:
            job.begin(f"Reading {self.label}", _size(file))
            content = Content(file, notices, job)
            plain_file = file if self.path != "-" and _size(file) and not content.is_packed else None
            try:
                yield entries_of_bytes(
                    content.chunks(), plain_file, self.name, notices, as_text, job, self.lists_oligos
                )
            except InputError:
                content.check_what_was_read()  # a damaged archive is the true cause of any odd letters
                raise
            content.check_what_was_read()


def _names_file(word: str) -> bool:
    if "\n" in word or "\r" in word or word.startswith(">") or len(word) > _LONGEST_PATH:
        return False
    if word.lstrip().startswith(TRANSLATION) or word.endswith(" //"):
        return False
    has_ending = bool(_FILE_ENDING.search(word)) and not _GAPPED_BASES.fullmatch(word)
    has_ending |= bool(_WORD_ENDING.search(word)) and not _GAPPED_CODES.fullmatch(word)
    return ("/" in word or "\\" in word or has_ending) and not is_notation(word)


def _slices(text: str, job: Job) -> Iterator[str]:
    for start in range(0, len(text), CHUNK_BYTES):
        job.check()
        yield text[start : start + CHUNK_BYTES]


def _status(path: str) -> os.stat_result:
    return os.fstat(0) if path == "-" else os.stat(path)


def _standard_input() -> IO[bytes]:
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("it is closed; give a file")
    return sys.stdin.buffer


def _open(path: str) -> AbstractContextManager[IO[bytes]]:
    try:
        return open(path, "rb")
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError("no such file; check the name and the folder") from None
    except IsADirectoryError:
        raise InputError("this is a directory; name a file in it") from None
    except OSError as error:
        raise unreadable(error) from None


def _size(file: IO[bytes]) -> int:
    """The bytes in a regular file, or 0 for a pipe."""
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return 0
    return status.st_size if stat.S_ISREG(status.st_mode) else 0
