"""How far two sequences' make-up lowers lambda, below that of the even bases or usual residues which BLAST assumes.

At 20% GC it falls by a third. Where two residues make up nearly half of both proteins, the E-value that follows is up
to ten times too cautious.
"""

import math

import numpy as np
from numpy.typing import NDArray

from engine.scoring.karlin_altschul import ungapped_lambda
from engine.scoring.scheme import Scheme
from engine.scoring.scoring import Scoring
from engine.sequences.letters import SequenceType

# Robinson and Robinson's frequencies, per mille, as in BLAST.
_PER_MILLE = 78, 51, 45, 54, 19, 43, 63, 74, 22, 51, 90, 57, 22, 39, 52, 71, 58, 13, 32, 64
_RESIDUES = dict(zip("ARNDCQEGHILKMFPSTWYV", _PER_MILLE, strict=True))
USUAL_LETTERS = {"dna": dict.fromkeys("ACGT", 1), "protein": _RESIDUES}
# So many letters of the usual make-up are added, since a short sequence's own says little.
_PSEUDOCOUNTS = 20
_LETTERS_COUNTED = 1 << 20
# The published constants stand while lambda is within this share of theirs, or as near as chance leaves a short pair.
_BALANCED, _STRAYING = 0.04, {"dna": 0.3, "protein": 0.9}
# Fitted so that the median E-value of unrelated, biased pairs is about 1.
_POWER_OF_GAPS = {"dna": 1.25, "protein": 0.75}
_LEAST_RATIO = 0.05


def lambda_ratio(a: str, b: str, scoring: Scoring, type: SequenceType, gapped: float) -> float:
    """What the `gapped` lambda of this affine scoring is to be multiplied by. It is 1 for a balanced pair."""
    letters, usual = "".join(USUAL_LETTERS[type]), np.array(list(USUAL_LETTERS[type].values()), float)
    usual /= usual.sum()
    scheme = Scheme(scoring, letters, type)
    scores = (scheme.pairs * scheme.unit / 1000).ravel()
    of_a, of_b = (_frequencies(each.replace("U", "T") if type == "dna" else each, letters, usual) for each in (a, b))
    standard, own = (ungapped_lambda(scores, np.outer(*pair).ravel()) for pair in ((usual, usual), (of_a, of_b)))
    if 1 - own / standard <= max(_BALANCED, _STRAYING[type] * math.sqrt(1 / len(a) + 1 / len(b))):
        return 1.0
    if not own:
        return _LEAST_RATIO

    def worth_of_gaps(lambda_: float) -> float:
        """Gaps lower lambda the more, the larger this is: the sum of exp(-lambda * cost) over all lengths."""
        first, further = scoring.gap_cost(1), scoring.gap_cost(2) - scoring.gap_cost(1)
        return math.exp(-lambda_ * first) / -math.expm1(-lambda_ * further)

    loss = max(standard / gapped - 1, 0) * (worth_of_gaps(own) / worth_of_gaps(standard)) ** _POWER_OF_GAPS[type]
    return min(max(own / (1 + loss) / gapped, _LEAST_RATIO), 1.0)


def _frequencies(sequence: str, letters: str, usual: NDArray[np.float64]) -> NDArray[np.float64]:
    sample = sequence[:: len(sequence) // _LETTERS_COUNTED | 1]
    counts = np.array([sample.count(letter) for letter in letters]) + _PSEUDOCOUNTS * usual
    return counts / counts.sum()
