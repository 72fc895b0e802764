"""The signs that stand around a sequence."""

import re

from engine.base.errors import InputError

DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212"
GAPS = DASHES + ".~"
PRIME = "['`\u00b4\u2018\u2019\u2032\u02b9\u02bc]"

_START = re.compile(rf"\s*([53]) ?{PRIME} ?[{GAPS}]*")
_END = re.compile(rf"[{GAPS}]? ?(?<![0-9])([53]) ?{PRIME}\Z")


class NotationError(InputError):
    """One record's notation cannot be read. The file around it may be sound."""


def split_marks(text: str) -> tuple[str, str, str]:
    """The "5" or "3" of a mark at the start, what stands between the marks, and the digit of a mark at the end."""
    start = _START.match(text)
    inner = text[start.end() if start else 0 :].strip()
    end = _END.search(inner, max(len(inner) - 5, 0))
    return start[1] if start else "", inner[: end.start()].strip() if end else inner, end[1] if end else ""
