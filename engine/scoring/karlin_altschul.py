"""Karlin and Altschul's constants, from which bits and E-values follow."""

import numpy as np
from numpy.typing import NDArray

# Lambda and K as NCBI BLAST+ prints them, by the pairs' scores and the gap's opening and extension.
PUBLISHED: dict[tuple[object, ...], tuple[float, float]] = {
    ("BLOSUM45", 14, 2): (0.195, 0.032),
    ("BLOSUM45", 15, 2): (0.203, 0.041),
    ("BLOSUM50", 13, 2): (0.193, 0.035),
    ("BLOSUM62", 9, 1): (0.206, 0.010),
    ("BLOSUM62", 10, 1): (0.243, 0.024),
    ("BLOSUM62", 11, 1): (0.267, 0.041),
    ("BLOSUM62", 12, 1): (0.283, 0.059),
    ("BLOSUM62", 9, 2): (0.279, 0.058),
    ("BLOSUM62", 10, 2): (0.291, 0.075),
    ("BLOSUM62", 11, 2): (0.297, 0.082),
    ("BLOSUM80", 10, 1): (0.299, 0.071),
    ("BLOSUM80", 11, 1): (0.314, 0.095),
    ("BLOSUM90", 10, 1): (0.290, 0.075),
    ("BLOSUM90", 11, 1): (0.302, 0.093),
    ("PAM30", 9, 1): (0.294, 0.110),
    ("PAM70", 10, 1): (0.291, 0.091),
    ("PAM70", 11, 1): (0.305, 0.120),
    ("PAM250", 14, 2): (0.182, 0.024),
    ((2, -3), 5, 2): (0.625, 0.41),
    ((1, -1), 0, 2): (0.800, 0.064),
    ((1, -1), 4, 2): (1.10, 0.333),
    ((1, -2), 0, 2): (1.19, 0.340),
    ((1, -2), 5, 2): (1.33, 0.621),
    ((1, -3), 5, 2): (1.37, 0.711),
}

# For the default scores of each type: lambda and K, and lambda where gaps are not allowed.
OF_DEFAULT_SCORES = {"dna": PUBLISHED[(2, -3), 5, 2], "protein": PUBLISHED["BLOSUM62", 11, 1]}
UNGAPPED_LAMBDA = {"dna": 0.634, "protein": 0.3176}


def ungapped_lambda(scores: NDArray[np.number], chances: NDArray[np.floating]) -> float:
    """The positive root of sum(chance * exp(lambda * score)) = 1. It is 0 unless the mean score is below 0."""
    scores, chances = scores[chances > 0].astype(float), chances[chances > 0]
    if scores @ chances >= 0 or scores.max() <= 0:
        return 0.0
    # The sum is convex, so Newton's method closes in from any point beyond the root.
    root = float(-np.log(chances[scores.argmax()]) / scores.max())
    for _ in range(100):
        terms = chances * np.exp(root * scores)
        root -= (step := float((terms.sum() - 1) / (terms @ scores)))
        if abs(step) < 1e-9 * root:
            break
    return root
