"""A sample sheet: each file's clone, and perhaps its reference and the changes that were wanted."""

import os
import re
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading.formats.tables import read_table
from engine.reading.many import file_stem
from engine.reading.source import Origin, Source


class Row(NamedTuple):
    line: int
    file: str
    clone: str
    reference: str
    expect: tuple[str, ...]


class Sheet:
    """Its `unused` rows are those that no read has claimed so far."""

    def __init__(self, source: Source) -> None:
        origin = Origin.file(source)
        self.label, self._folder = origin.label or "the sheet", os.path.dirname(origin.path or "")
        with origin.blamed(), origin.opened() as file:
            table = read_table(file, ("file", "clone"))
        self.rows = [self._row(line, cells) for line, cells in table]
        self.unused = {row.line: row for row in self.rows}
        self._by_file: dict[str, Row] = {}
        references: dict[str, str] = {}
        for row in self.rows:
            for name in row.file, os.path.realpath(os.path.join(self._folder, row.file)), os.path.realpath(row.file):
                if self._by_file.setdefault(name, row).clone != row.clone:
                    raise self.error(row, f"{shortened(row.file)} is in two clones")
            if row.reference and references.setdefault(row.clone, row.reference) != row.reference:
                raise self.error(row, f"the clone {shortened(row.clone)} has two references")

    def row_for(self, path: str | None, read_id: str | None = None) -> Row | None:
        """The row that names this path, or else the file by its name, or one of a file's many reads by its ID."""
        names = [os.path.realpath(path), os.path.basename(path), file_stem(path)] if path else []
        row = next((self._by_file[name] for name in (read_id, *names) if name in self._by_file), None)
        if row:
            self.unused.pop(row.line, None)
        return row

    def of_clone(self, clone: str) -> list[Row]:
        return [row for row in self.rows if row.clone == clone]

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.label}, line {row.line:,}: {cause}", "sheet")

    def _row(self, line: int, cells: dict[str, str]) -> Row:
        expect = tuple(re.findall(r"(?:[0-9]+ )?[^\s,;+]+", cells.get("expect", "")))
        row = Row(line, cells.get("file", "").rstrip("/"), cells.get("clone", ""), cells.get("reference", ""), expect)
        if not (row.file and row.clone):
            raise self.error(row, f"the {'clone' if row.file else 'file'} is missing")
        return row
