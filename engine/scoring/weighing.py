"""The lambda with which an alignment weighs exp(lambda * score)."""

import functools
import math
import string
from typing import NamedTuple

import numpy as np

from engine.scoring.composition import USUAL_LETTERS
from engine.scoring.karlin_altschul import ungapped_lambda
from engine.scoring.matrices import GAP
from engine.scoring.scheme import Scheme
from engine.scoring.scoring import Scoring
from engine.sequences.letters import SequenceType

# Scores that are no log-odds are read as if meant for three identical pairs in four, as 1 and -1 are in DNA.
_ODDS_OF_IDENTITY = 3


class Lambda(NamedTuple):
    """`source` says in words where the `value` comes from."""

    value: float
    source: str


@functools.lru_cache(32)
def weighing_lambda(scoring: Scoring, type: SequenceType) -> Lambda | None:
    """For a unit of score or of distance; None if the scores do not favour equal letters. Defaults must be filled in."""
    matrix = scoring.loaded_matrix
    if matrix and matrix.units_per_bit and not scoring.distance:
        return Lambda(math.log(2) / matrix.units_per_bit, f"the matrix's unit of {matrix.unit_words}")
    counts = USUAL_LETTERS.get(type) or dict.fromkeys(string.ascii_uppercase, 1)
    if matrix and not all(matrix.stand_in(letter, type) for letter in counts):
        counts = dict.fromkeys(matrix.letters.replace(GAP, ""), 1)
        type = "text"
    scheme = Scheme(scoring, "".join(counts), type)
    scores, shares = scheme.pairs * scheme.unit / 1000, np.array(list(counts.values())) / sum(counts.values())
    chances = np.outer(shares, shares)
    if root := ungapped_lambda(scores.ravel(), chances.ravel()):
        return Lambda(root, "the scores, as log-odds")
    if len(counts) < 2:
        return None
    same = np.eye(len(counts), dtype=bool)
    lead = np.average(scores[same], weights=chances[same]) - np.average(scores[~same], weights=chances[~same])
    odds = _ODDS_OF_IDENTITY * chances[~same].sum() / chances[same].sum()
    # Averages of equal scores can differ by rounding.
    return Lambda(math.log(odds) / float(lead), "the scores, read as for 75% identity") if lead > 1e-9 else None
