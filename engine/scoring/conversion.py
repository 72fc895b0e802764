"""A similarity scheme as distance, or the reverse, with the same optimal global alignments.

If similarity w and cost d obey w + d = C for every pair, and a gap of k letters costs C * k / 2 more as distance,
then distance + similarity = C * (m + n) / 2 for every alignment of all of both sequences.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from engine.base.errors import InputError
from engine.scoring.keywords import as_settings
from engine.scoring.matrices import GAP, Matrix
from engine.scoring.numbers import from_thousandths, thousandths
from engine.scoring.scheme import Scores
from engine.scoring.scoring import PAIR_FIELDS, Scoring
from engine.scoring.settings import Settings
from engine.sequences.letters import SequenceType


class Conversion(NamedTuple):
    """The other scheme, and the constant C that a pair's score and its cost add up to."""

    scoring: Scoring
    constant: float


def convert_scoring(scoring: Scoring | Settings, type: SequenceType = "dna") -> Conversion | None:
    """A similarity scheme as distance, or the reverse: the other `scoring`, and the `constant` between them.

    Args:
        scoring: a `Scoring`, or the `Settings` that hold it.
        type: "dna", "protein" or "text", whose defaults fill its blanks.

    As distance, the best pair costs 0. As similarity, the worst pair scores 0, or less where a gap would otherwise
    earn something. None for logarithmic, function and counted gaps, and for DNA against protein.

    >>> convert_scoring(Scoring(match=2, mismatch=-3)).scoring.mismatch
    5
    """
    scoring = as_settings(scoring).scoring
    if not all(model.equivalent_scheme for model in scoring.models):
        return None
    scoring = scoring.with_defaults(type)
    # Half of C is the price of a letter, so it too must be a whole number of thousandths.
    highest = max(int(_pair_numbers(scoring).max(initial=0)), 0)
    half = min(highest // 2, _cheapest_letter(scoring)) if scoring.distance else -(-highest // 2)
    per_letter = -half if scoring.distance else half
    changes: dict[str, Any] = {"distance": not scoring.distance}
    if matrix := scoring.loaded_matrix:
        changes["matrix"] = _converted_matrix(matrix, 2 * half, per_letter, scoring.distance)
    for field in filter(scoring.given, PAIR_FIELDS):
        changes[field] = from_thousandths(2 * half - _thousandths(scoring, field))
    if scoring.gap_costs:
        costs = enumerate(_table(scoring), 1)
        changes["gap_costs"] = [from_thousandths(cost + per_letter * length) for length, cost in costs]
    elif scoring.gap_model == "affine":
        # EMBOSS's opening cost includes the first letter.
        for field in ("gap_extend", "gap_open") if scoring.gap_convention == "emboss" else ("gap_extend",):
            changes[field] = from_thousandths(_thousandths(scoring, field) + per_letter)
    try:
        return Conversion(replace(scoring, **changes), from_thousandths(2 * half))
    except InputError:  # a number has grown past the largest allowed
        return None


def _thousandths(scoring: Scoring, field: str) -> int:
    return thousandths(getattr(scoring, field), field)


def _table(scoring: Scoring) -> list[int]:
    return [thousandths(cost, "gap_costs") for cost in scoring.gap_costs or ()]


def _gap_signs(matrix: Matrix) -> Scores:
    """For each entry, how many of its two letters are `-`."""
    is_gap = np.array([letter == GAP for letter in matrix.letters], np.int64)
    return is_gap[:, None] + is_gap


def _pair_numbers(scoring: Scoring) -> Scores:
    if matrix := scoring.loaded_matrix:
        return matrix.thousandths[_gap_signs(matrix) == 0]
    return np.array([_thousandths(scoring, field) for field in filter(scoring.given, PAIR_FIELDS)])


def _cheapest_letter(scoring: Scoring) -> int:
    """The least that one more letter adds to the cost of a gap."""
    if (matrix := scoring.loaded_matrix) and matrix.prices_gaps:
        return min(matrix.thousandths[_gap_signs(matrix) == 1].tolist(), default=0)
    return int(np.diff(_table(scoring), prepend=0).min()) if scoring.gap_costs else _thousandths(scoring, "gap_extend")


def _converted_matrix(matrix: Matrix, constant: int, per_letter: int, to_similarity: bool) -> Matrix:
    signs, gap_costs = _gap_signs(matrix), np.abs(matrix.thousandths) + per_letter
    entries = np.choose(signs, [constant - matrix.thousandths, -gap_costs if to_similarity else gap_costs, 0])
    return Matrix(f"{matrix.name} as {'similarity' if to_similarity else 'distance'}", matrix.letters, entries)
