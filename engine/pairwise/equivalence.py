"""A result's score as the equivalent distance, or its distance as the equivalent score."""

from functools import lru_cache
from typing import NamedTuple

from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result, as_alignment
from engine.scoring.conversion import convert_scoring
from engine.scoring.numbers import from_thousandths
from engine.scoring.scoring import Scoring

# In a batch, converting again for each pair would take fifty times as long as aligning it.
_kept_conversion = lru_cache(16)(convert_scoring)


class Equivalent(NamedTuple):
    """The other scheme, its constant, and a result's score in its terms."""

    scoring: Scoring
    constant: float
    score: float


def equivalent(result: Result | Alignment) -> Equivalent | None:
    """A score as the equivalent distance, or the reverse: its `scoring`, `constant` and `score`.

    Args:
        result: what `align` or `solve` returns.

    None unless all of both sequences is aligned and the scoring has a counterpart.

    >>> equivalent(align("GATTACA", "GATACA")).score
    8
    """
    alignment = as_alignment(result)
    settings, lengths = alignment.settings, (len(alignment.a), len(alignment.b))
    if settings.mode != "global" or settings.free_ends or alignment.letters_aligned != lengths:
        return None
    convert = _kept_conversion if settings.scoring.is_affine else convert_scoring
    if not (conversion := convert(settings.scoring, settings.type or "text")):
        return None
    total = round(conversion.constant * 1000) // 2 * sum(lengths)
    return Equivalent(*conversion, from_thousandths(total - round(result.score * 1000)))
