"""Ranges of positions, as people write them."""

import re

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.sequences.record import Record

_POSITION = r"([0-9]{1,3}(?:[,_ ][0-9]{3}){1,4}|[0-9]{1,15})?"
_RANGE = re.compile(rf"{_POSITION} ?(?:-|\.\.|:|\u2013|\u2212) ?{_POSITION}")


def parse_range(text: str, field: str | None = None) -> tuple[int, int | None]:
    """The first and last position of "100-900", "1,000..2,000", "100-" or "-900". An open end is None."""
    found = _RANGE.fullmatch(" ".join(text.split()))
    if not found or not any(found.groups()):
        raise InputError(f"'{shortened(text)}' is not a range; write it as 100-900, 100- or -900", field)
    start, end = (int(re.sub("[,_ ]", "", digits)) if digits else None for digits in found.groups())
    if 0 in (start, end):
        raise InputError(f"the range {shortened(text)} holds 0, but positions count from 1", field)
    return start or 1, end


def cut_range(record: Record, span: tuple[int, int | None], field: str, circular: bool = False) -> Record:
    """A span that runs backwards is the arc over the origin, if the record is circular or `circular` says so."""
    start, end = span
    try:
        return record.cut(start, end or max(len(record), start), circular=circular)
    except InputError as error:
        raise InputError(error.message, field) from None
