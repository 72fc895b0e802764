"""GFF3: a table of features for each sequence, and perhaps the sequences after it.

The lines are only set aside here, to be parsed if their sequence is wanted.
"""

import re
from collections import defaultdict, deque
from collections.abc import Iterator
from functools import partial
from urllib.parse import unquote

from engine.base.errors import InputError
from engine.base.messages import named
from engine.base.text import counted, shortened
from engine.reading import limits
from engine.reading.formats.feature_table import FeatureTable
from engine.reading.formats.gff_features import COLUMNS, gff_features
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord, split_header
from engine.reading.stream import Piece, TextStream
from engine.sequences.annotation import Feature
from engine.sequences.seqfeatures import OnSkip

_START = "##gff-version"
_LETTER_LINES = re.compile(r"(?:[^>#\n].*\n)++")
_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+([0-9]{1,12})\s*$")
_OLDER_ATTRIBUTES = re.compile(r'\w+ +"')
_VERSION = re.compile(r"\.[0-9]+\Z")
_NAMES_SHOWN = 3


class Annotation:
    """The feature lines of a GFF3 file, by the name of their sequence. `path` is as it was given."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._tables: defaultdict[str, FeatureTable] = defaultdict(FeatureTable)
        self._lengths: dict[str, int] = {}
        self._unversioned: dict[str, str] = {}

    def read_all(self, text: TextStream) -> None:
        """Read every table, and pass over the file's own sequences."""
        while not text.at_end():
            self.read_table(text)
            deque(_sequences(text, ""), maxlen=0)

    def read_table(self, text: TextStream) -> None:
        """Read up to the next sequence."""
        while text.peek(1) != ">" and (line := text.read_line()):
            if region := _REGION.match(line):
                self._lengths[unquote(region[1])] = int(region[2])
            elif line.strip() and not line.lstrip().startswith("#"):
                self._add(line, text.line - 1)

    def __repr__(self) -> str:
        return f"<Annotation {self.path!r}>"

    def onto(self, entries: Iterator[RawRecord], notices: Notices) -> Iterator[RawRecord]:
        """Give each entry its features. It is an error if the entries end and none had any."""
        unused, first_id = dict.fromkeys(self._tables), None
        for entry in entries:
            first_id = first_id or entry.id
            if name := self._name_for(entry):
                unused.pop(name, None)
                table = self._tables[name]
                entry.circular |= table.circular
                entry.features = partial(self._features, name, entry.circular, bool(entry.features), notices)
            elif self._tables and not entry.features:
                entry.features = partial(self._none, notices)
            yield entry
        if first_id and unused and len(unused) == len(self._tables):
            cause = (
                f"{shortened(self.path)} has the features of {_some(list(unused))}, and not of {shortened(first_id)}"
            )
            raise InputError(f"{cause}; its first column must have the sequence's name", "annotation")
        if unused:
            notices.say(f"skipped the features of {_some(list(unused))}: there is no such sequence")

    @property
    def is_empty(self) -> bool:
        return not self._tables

    def _add(self, line: str, number: int) -> None:
        columns = line.split("\t", COLUMNS - 1)
        if len(columns) < COLUMNS - 1:  # the attributes may be left out
            has = counted(len(columns), "column")
            raise InputError(f"line {number} has {has}, and GFF3 has {COLUMNS}, with tabs between them")
        if _OLDER_ATTRIBUTES.match(columns[-1]):
            raise InputError("this is GTF or GFF2; convert it to GFF3, as gffread does")
        name = unquote(columns[0].strip())
        table, self._unversioned[_VERSION.sub("", name)] = self._tables[name], name
        table.circular |= "Is_circular=true" in columns[-1]
        table.add(line)

    def _name_for(self, entry: RawRecord) -> str | None:
        """One of the two names may lack the version. Two versions differ in their positions, and do not match."""
        for name in (entry.id, *entry.accessions, _VERSION.sub("", entry.id)):
            if name in self._tables:
                return name
        return self._unversioned.get(entry.id)

    def _features(
        self, name: str, circular: bool, replaces: bool, notices: Notices, length: int, on_skip: OnSkip
    ) -> tuple[Feature, ...]:
        if replaces:
            notices.say(f"took the features from {shortened(self.path)}, and left out its own")
        if (stated := self._lengths.get(name, length)) != length:
            notices.say(f"{shortened(name)} has {length:,} letters, but its features are for one of {stated:,}")
        return gff_features(self._tables[name].text(on_skip), length, circular, notices, on_skip)

    def _none(self, notices: Notices, length: int, on_skip: OnSkip) -> tuple[Feature, ...]:
        notices.count(f"{shortened(self.path)} has no features for", "record")
        return ()


def read_gff(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    """Read a GFF3 file that ends with its sequences, or several that were joined."""
    while not text.at_end():
        annotation = Annotation("its table")
        annotation.read_table(text)
        if text.peek(1) != ">":
            cause = "this is a GFF file without its sequence; give the sequence's file, and this one as "
            raise InputError(cause + named("annotation"))
        yield from annotation.onto(_sequences(text, name), notices)


def _sequences(text: TextStream, name: str) -> Iterator[RawRecord]:
    """Read FASTA, up to any further table."""

    def letters() -> Iterator[Piece]:
        while not (text.at_end() or text.peek(len(_START)).startswith((">", _START))):
            yield text.line, text.read_matching(_LETTER_LINES) or text.read_line(limits.RECORD_LETTERS)

    while text.peek(1) == ">":
        id, description, accessions = split_header(text.read_line()[1:], name)
        body = letters()
        yield RawRecord(id, body, description, accessions)
        deque(body, maxlen=0)


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if names[_NAMES_SHOWN:] else ""
    return ", ".join(map(shortened, names[:_NAMES_SHOWN])) + more
