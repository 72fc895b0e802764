"""A result's score as the equivalent distance, or its distance as the equivalent score."""

from typing import NamedTuple

from engine.pairwise.result import Result
from engine.scoring.conversion import convert_scoring
from engine.scoring.numbers import from_thousandths
from engine.scoring.scoring import Scoring


class Equivalent(NamedTuple):
    """The other scheme, its constant, and a result's score in its terms."""

    scoring: Scoring
    constant: float
    score: float


def equivalent(result: Result) -> Equivalent | None:
    """None unless all of both sequences is aligned and the scoring has a counterpart."""
    settings = result.settings
    if settings.mode != "global" or settings.free_ends:
        return None
    if not (conversion := convert_scoring(settings.scoring, settings.type or "text")):
        return None
    total = round(conversion.constant * 1000) // 2 * (len(result.a) + len(result.b))
    return Equivalent(*conversion, from_thousandths(total - round(result.score * 1000)))
