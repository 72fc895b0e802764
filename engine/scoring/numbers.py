"""Exact decimals. Inside the engine every score is a whole number of thousandths, or a multiple of that."""

import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral

from engine.base.errors import InputError
from engine.base.messages import named
from engine.base.text import printable

LARGEST = 10**9

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_WHOLE = re.compile(r"[+-]?(\d{1,18}|\d{1,3}(,\d{3}){1,5})", re.ASCII)


def thousandths(number: float, field: str) -> int:
    try:
        scaled = Decimal(str(float(number) if isinstance(number, Fraction) else number)) * 1000
    except InvalidOperation:
        raise InputError(named(field) + f" needs a number, not {number!r}", field) from None
    if not scaled.is_finite() or abs(scaled) > LARGEST * 1000:
        raise InputError(named(field) + f" must lie between -{LARGEST:,} and {LARGEST:,}", field)
    # The slack forgives binary noise such as 0.1 + 0.2.
    if abs(scaled - round(scaled)) > Decimal("1e-9"):
        raise InputError(named(field) + f" takes at most three decimal places; round {number}", field)
    return round(scaled)


def whole(number: object, field: str) -> int:
    """Any kind of integer, such as numpy's, as an `int`."""
    if isinstance(number, bool) or not isinstance(number, Integral):
        raise InputError(named(field) + f" needs a whole number, not {number!r}", field)
    return int(number)


def from_thousandths(count: int) -> float:
    """An `int` when whole; otherwise the float that prints as the exact decimal."""
    return count // 1000 if count % 1000 == 0 else count / 1000


def format_number(number: float) -> str:
    """A score as people write it: 282, 292.5."""
    return f"{number + 0:.3f}".rstrip("0").rstrip(".").replace("-0", "0", number == 0)


def parse_number(text: str, field: str) -> float:
    """A number as typed, with a decimal point or comma."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(text):
        raise InputError(named(field) + f" needs a number such as 2 or 0.5, not '{printable(text)}'", field)
    if _MAYBE_THOUSANDS.fullmatch(text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(named(field) + f" {text} could mean two things; write {whole} or {decimal}", field)
    return from_thousandths(thousandths(float(text.replace(",", ".")), field))


def parse_whole(text: str, field: str) -> int:
    text = text.strip()
    if not _WHOLE.fullmatch(text):
        raise InputError(named(field) + f" needs a whole number, not '{printable(text)}'", field)
    return int(text.replace(",", ""))


def format_count(count: int) -> str:
    """All the digits of a count; `str` refuses more than 4,300."""
    return f"{Decimal(count):f}"
