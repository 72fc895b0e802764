"""Tables as spreadsheets save them: a workbook, or text with any common separator and encoding."""

import csv
import io
import re
import warnings
from collections.abc import Collection, Iterable
from typing import IO, NamedTuple

from engine.base.errors import InputError
from engine.base.job import Job
from engine.reading.decoding import decode, normalise
from engine.reading.formats.whole_file import within_limit
from engine.reading.notices import Notices
from engine.reading.unpacking import WORKBOOK_START, Content

SEPARATORS = "\t,;|"
# What other spreadsheets start with: OpenDocument's, and Excel's old format.
_OTHER_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    """A row that is not empty. Its cells have no spaces round them."""

    line: int
    cells: list[str]


def worksheets(content: bytes) -> dict[str, list[Row]]:
    """Read the rows of each visible sheet of an xlsx workbook. A formula gives the value that was saved with it."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no values
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for sheet in workbook.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some programs state them wrongly
                    sheets[sheet.title] = _filled(enumerate(sheet.iter_rows(values_only=True), 1))
            return sheets
    except Exception:  # noqa: BLE001  zipfile, the XML parser and openpyxl each have their own
        raise InputError("this spreadsheet is damaged or of an unknown kind; save the sheet as CSV") from None


def rows_of_text(text: str, separator: str) -> list[Row]:
    """Split the text at the separator, with the quoting of CSV. There are no rows if it cannot be split so."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return _filled((reader.line_num, cells) for cells in reader)
    except csv.Error:
        return []


def read_table(file: IO[bytes], columns: Collection[str]) -> list[tuple[int, dict[str, str]]]:
    """Read the rows below the header that has all of `columns`: each one's line, and its cells by their titles.

    Titles are in lower case.
    """
    for rows in _ways_to_read(b"".join(within_limit("table", Content(file, Notices(), Job()).chunks()))):
        for number, (_, cells) in enumerate(rows):
            if set(columns) <= set(titles := [cell.lower() for cell in cells]):
                return [_by_title(titles, row) for row in rows[number + 1 :]]
    raise InputError(f"no line has the column titles {' and '.join(columns)}, with tabs, commas or semicolons between")


def _ways_to_read(content: bytes) -> list[list[Row]]:
    if re.match(WORKBOOK_START, content):
        return list(worksheets(content).values())
    if content.startswith(_OTHER_WORKBOOKS):
        raise InputError("this spreadsheet is no xlsx workbook; save the sheet as CSV or xlsx")
    text = "".join(normalise(decode(content, (), Notices())))
    return [rows_of_text(text, separator) for separator in SEPARATORS]


def _filled(rows: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    every = (Row(line, ["" if cell is None else str(cell).strip() for cell in cells]) for line, cells in rows)
    return [row for row in every if any(row.cells)]


def _by_title(titles: list[str], row: Row) -> tuple[int, dict[str, str]]:
    if any(row.cells[len(titles) :]):
        cause = "has more cells than there are titles; quote a cell that holds the separator"
        raise InputError(f"line {row.line:,} {cause}")
    return row.line, dict(zip(titles, row.cells, strict=False))
