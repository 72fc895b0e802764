"""Tables as spreadsheets save them in text: with any common separator and encoding, and perhaps a title."""

import csv
import io
from collections.abc import Collection

from engine.base.errors import InputError
from engine.reading.decoding import decode, normalise
from engine.reading.notices import Notices
from engine.reading.source import Location, Origin
from engine.reading.unpacking import unreadable

_SEPARATORS = "\t,;|"
# What a workbook starts with, in the present and in the old format.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(location: Location, columns: Collection[str]) -> list[tuple[int, dict[str, str]]]:
    """The filled rows below the header that has all of `columns`: each one's line, and its cells by their titles.

    Titles are in lower case, and neither they nor the cells have spaces round them.
    """
    origin = Origin.file(location)
    with origin.blamed():
        text = _text_of(origin.path or "")
        for separator in _SEPARATORS:
            reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
            try:
                rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
            except csv.Error:
                continue
            for number, (_, row) in enumerate(rows):
                if set(columns) <= set(titles := [cell.lower() for cell in row]):
                    return [_by_title(titles, line, cells) for line, cells in rows[number + 1 :] if any(cells)]
        raise InputError(
            f"no line has the column titles {' and '.join(columns)}, with tabs, commas or semicolons between"
        )


def _by_title(titles: list[str], line: int, cells: list[str]) -> tuple[int, dict[str, str]]:
    if any(cells[len(titles) :]):
        raise InputError(f"line {line:,} has more cells than there are titles; quote a cell that holds the separator")
    return line, dict(zip(titles, cells, strict=False))


def _text_of(path: str) -> str:
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError as error:
        raise unreadable(error) from None
    if content.startswith(_WORKBOOKS):
        raise InputError("this is a workbook; save the sheet as CSV")
    return "".join(normalise(decode(content, (), Notices())))
