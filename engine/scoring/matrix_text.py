"""Reading a matrix from text: NCBI's layout, a triangle of it, or a table saved by a spreadsheet."""

import csv
import re

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.base.text import printable
from engine.scoring.numbers import parse_number, thousandths
from engine.sequences.letters import upper_case

# "in 1/3 Bit Units", "scale = ln(2)/3" and "a scale of ln(2)/3.0"
_STATED_UNIT = re.compile(r"(?im)^#.*?(?:\b1/([1-9])\s+bit|\bln\(2\)/([1-9])(?:\.0+)?(?!\.?\d))")

Line = tuple[int, list[str]]


def stated_units_per_bit(text: str) -> int | None:
    found = _STATED_UNIT.search(text)
    return int(found[1] or found[2]) if found else None


def parse_matrix(text: str) -> tuple[str, NDArray[np.int64]]:
    """The letters, and the square of their scores in thousandths."""
    lines = _cells_by_line(text)
    letters = _column_letters(lines)
    rows = _rows_by_letter(lines[1:], letters)
    ordered = [rows[letter] for letter in letters]
    size, lengths = len(letters), [len(entries) for _, entries in ordered]
    is_lower, is_upper = lengths == list(range(1, size + 1)), lengths == list(range(size, 0, -1))
    scores = np.zeros((size, size), np.int64)
    for row, (number, entries) in enumerate(ordered):
        if len(entries) != size and not (is_lower or is_upper):
            raise InputError(f"line {number} has {len(entries)} scores for {size} columns")
        columns = slice(row, size) if is_upper else slice(len(entries))
        scores[row, columns] = [_parse_entry(entry, number) for entry in entries]
        if is_lower or is_upper:
            scores[columns, row] = scores[row, columns]
    return letters, scores


def _cells_by_line(text: str) -> list[Line]:
    """The cells that hold something. Comments go, and so does the line in which Excel names its separator."""
    numbered = [(number, line.partition("#")[0]) for number, line in enumerate(text.splitlines(), 1)]
    lines = [(number, line) for number, line in numbered if re.search(r'[^\s,;"]', line) and line[:4] != "sep="]
    header = lines[0][1] if lines else ""
    # A comma or a semicolon may also be one letter of a matrix for text.
    separator = next((sign for sign in ";," if header.count(sign) > 1), None)
    if not separator:
        return [(number, [_unquoted(word) for word in line.split() if word != '""']) for number, line in lines]
    try:
        cells = [(number, next(csv.reader([line], delimiter=separator))) for number, line in lines]
    except csv.Error as error:
        raise InputError(f"it is not a table: {error}") from None
    return [(number, [cell.strip() for cell in row if cell.strip()]) for number, row in cells]


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 2 and word[0] == word[-1] == '"' else word


def _column_letters(lines: list[Line]) -> str:
    header, *rows = [cells for _, cells in lines] or [[]]
    if len(header) == len(lines) > 2 and header[0] not in (cells[0] for cells in rows if cells):
        has_full_rows = max(map(len, rows)) == len(header)
        if has_full_rows and not _is_number(rows[0][0]):
            header = header[1:]  # a title in the corner
    if not header or any(len(cell) != 1 for cell in header):
        raise InputError("its first line should list the column letters, separated by spaces, tabs or commas")
    letters = upper_case("".join(header))
    if len(set(letters)) < len(letters):
        raise InputError("its first line lists a letter twice")
    return letters


def _rows_by_letter(lines: list[Line], letters: str) -> dict[str, Line]:
    has_no_labels = all(_is_number(cells[0]) and cells[0] not in letters for _, cells in lines)
    if has_no_labels and len(lines) == len(letters):
        return dict(zip(letters, lines, strict=True))
    rows: dict[str, Line] = {}
    for number, (label, *entries) in lines:
        letter = upper_case(label)
        if len(letter) != 1 or letter not in letters or letter in rows:
            raise InputError(f"line {number} should start with a column letter that has no row yet")
        rows[letter] = number, entries
    if missing := [letter for letter in letters if letter not in rows]:
        raise InputError(f"it has no row for '{printable(missing[0])}'")
    return rows


def _is_number(word: str) -> bool:
    return word[-1].isdigit()


def _parse_entry(entry: str, line: int) -> int:
    try:
        return thousandths(parse_number(entry, "matrix"), "matrix")
    except InputError:
        raise InputError(f"'{printable(entry)}' on line {line} is not a number of up to three decimal places") from None
