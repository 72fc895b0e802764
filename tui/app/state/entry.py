"""One side of the entry panel: where its letters come from, and which part of them is used."""

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from engine import InputError, Job, Record
from engine.reading import Annotated, Reading, cut_range, parse_range, parse_text, read_sequence
from engine.reading.source import Location
from tui.commands.invocation import Source

if TYPE_CHECKING:
    from engine.reading.formats.gff import Annotation

# Longer sequences are summarised, and are not spelled out in a command line.
LONGEST_EDITED = 2_000
_TRACE_FILE = re.compile(r"\.ab(?:1|if?)(?:\.gz)?\Z", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """A file's `path`, or else typed `text`. `held` is what was last read of it, cut to `held_range`.

    `label` is the name of a checked read that goes by its file.
    """

    text: str = ""
    path: str | None = None
    id: str | None = None
    index: int | None = None
    range: str = ""
    annotation: "Annotation | None" = None
    held: Reading | None = field(default=None, compare=False)
    held_range: str = field(default="", compare=False)
    held_as_text: bool = field(default=False, compare=False)
    label: str = field(default="", compare=False)

    @classmethod
    def launched(cls, reading: Reading, source: Source | None, as_text: bool) -> "Entry":
        source = source or Source(reading.record.letters)
        cut = source.range or ""
        entry = cls(
            id=source.id, range=cut, annotation=source.annotation, held=reading, held_range=cut, held_as_text=as_text
        )
        if source.argument == "-" or os.path.lexists(os.path.expanduser(source.argument)):
            return replace(entry, path=source.argument)
        return replace(entry, text=source.argument)

    @property
    def is_file(self) -> bool:
        """Whether it can be read again, which a pipe cannot."""
        return self.path not in (None, "-") and os.path.isfile(os.path.expanduser(self.path or ""))

    @property
    def file(self) -> Location:
        """Its path, with any annotation."""
        assert self.path
        path = Path(os.path.expanduser(self.path))
        return Annotated(path, self.annotation) if self.annotation else path

    @property
    def is_whole_file(self) -> bool:
        """Whether no record and no range was chosen of it."""
        return self.is_file and not (self.id or self.range.strip()) and self.index is None

    @property
    def read_name(self) -> str:
        """The file's name for a read that has it to itself, as a chromatogram does; else nothing."""
        is_trace = self.held and self.held.record.trace and _TRACE_FILE.search(self.path or "")
        return self.label or (os.path.basename(self.path or "") if is_trace else "")

    @property
    def editable_text(self) -> str:
        """What an editor starts with: nothing, if the sequence is too long for one."""
        if self.path is None and self.index is None and not self.id:
            return self.text if len(self.text) <= LONGEST_EDITED else ""
        record = self.held.record if self.held else None
        return record.letters if record and len(record) == record.whole_length <= LONGEST_EDITED else ""

    def loaded(self, name: str, as_text: bool, job: Job) -> "Entry":
        """With `held` fit for the range and the type."""
        is_good = self.held and self.held_as_text == as_text and self.held_range in ("", self.range)
        if is_good or (self.held and self.path and not self.is_file):
            return self
        if self.path:
            id = self.id if self.index is None else None
            held = read_sequence(self.file, id=id, index=self.index, type="text" if as_text else None, job=job)
        else:
            records, notices = parse_text(self.text, name=name, type="text" if as_text else None)
            if len(records) > 1 and self.index is None:
                notices += (f"took the first of {len(records):,} records; Enter on {name} offers the others",)
            held = Reading(records[min(self.index or 0, len(records) - 1)], notices)
        return replace(self, held=held, held_range="", held_as_text=as_text)

    def cut(self, side: str, circular: bool = False) -> Record:
        """The letters in use. It must be `loaded`."""
        assert self.held
        record, field = self.held.record, f"{side}_range"
        if self.range == self.held_range:
            return record
        if self.range.strip():
            return cut_range(record, parse_range(self.range, field), field, circular)
        if self.held_range:
            raise InputError(f"only {self.held_range} was kept from the pipe; give a range inside that", field)
        return record

    def source(self, side: str) -> Source:
        """As a command line names it. A long pasted sequence is given as a file, A.fa or B.fa."""
        cut = self.range.strip() or None
        if self.path:
            return Source(self.path, self.held.unique_id if self.index and self.held else self.id, cut, self.annotation)
        letters = self.held.record.letters if self.held and not self.held_range else self.text
        return Source(f"{side.upper()}.fa" if self.needs_file else letters, None, cut, self.annotation)

    @property
    def needs_file(self) -> bool:
        return not self.path and (self.held.record.whole_length if self.held else len(self.text)) > LONGEST_EDITED
