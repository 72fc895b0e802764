"""The signs that stand around a sequence."""

import re
from typing import NamedTuple

from engine.base.errors import InputError

DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212"
GAPS = DASHES + ".~"
PRIME = "['`\u00b4\u2018\u2019\u2032\u02b9\u02bc]"

_START = re.compile(rf"\s*([53]) ?{PRIME} ?[{GAPS}]*")
_END = re.compile(rf"[{GAPS}]? ?(?<![0-9])([53]) ?{PRIME}\Z")


class NotationError(InputError):
    """One record's notation cannot be read. The file around it may be sound."""


class Marked(NamedTuple):
    """`start` and `end` are the "5" or "3" of a 5' or 3' mark, or empty. `inner` stands between the marks."""

    start: str
    inner: str
    end: str


def split_marks(text: str) -> Marked:
    start = _START.match(text)
    inner = text[start.end() if start else 0 :].strip()
    end = _END.search(inner, max(len(inner) - 5, 0))
    if end:
        inner = inner[: end.start()].strip()
    return Marked(start[1] if start else "", inner, end[1] if end else "")
