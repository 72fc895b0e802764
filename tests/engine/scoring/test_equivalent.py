import random
from dataclasses import replace

import numpy as np
import pytest

from engine import Scoring, Settings, solve
from engine.pairwise.equivalence import equivalent
from engine.scoring.conversion import convert_scoring
from engine.scoring.matrices import Matrix
from tests.engine.plain import random_pair


def matrix(letters, lowest, gap_sign=1):
    entries = np.random.default_rng(1).integers(lowest, 6, (len(letters),) * 2) * 500
    if "-" in letters:
        entries[-1], entries[:, -1] = gap_sign * (abs(entries[-1]) + 500), gap_sign * (abs(entries[:, -1]) + 500)
    return Matrix("made up", letters, entries)


SCORINGS = [
    Scoring(),
    Scoring(match=0.003, mismatch=-1, transition=0),
    Scoring(match=-1, mismatch=-2, gap_extend=0),
    Scoring(matrix="NUC.4.4", gap_open=10, gap_extend=0.5, gap_convention="emboss"),
    Scoring(joined_gaps=True, mismatch=-9),
    Scoring(gap_costs=[1, 5]),
    Scoring(gap_costs=[3]),
    Scoring(gap_costs=[4, 6, 6], joined_gaps=True),
    Scoring(matrix=matrix("ACGT-", -5, gap_sign=-1)),
    Scoring(matrix=matrix("ACGT-", -5)),
    Scoring(distance=True),
    Scoring(distance=True, mismatch=7, transition=0.001, gap_open=2, joined_gaps=True),
    Scoring(distance=True, mismatch=3, gap_open=2, gap_extend=1, gap_convention="emboss"),
    Scoring(distance=True, mismatch=5, gap_costs=[4, 4.5, 7]),
    Scoring(distance=True, gap_open=2, gap_extend=0),
    Scoring(distance=True, matrix=matrix("ACGT", 0)),
    Scoring(distance=True, matrix=matrix("ACGT-", 0)),
]


@pytest.mark.parametrize("scoring", SCORINGS)
def test_both_schemes_give_the_same_alignments(scoring):
    rng = random.Random(0)
    for _ in range(6):
        a, b = random_pair(rng, 25)
        result = solve(a, b, Settings(scoring, type="dna"))
        other = equivalent(result)
        again = solve(a, b, replace(result.settings, scoring=other.scoring))
        assert other.scoring.distance != scoring.distance
        assert again.score == other.score
        assert result.score + other.score == pytest.approx(other.constant * (len(a) + len(b)) / 2)
        assert (again.alignment.cigar, again.ties().count) == (result.alignment.cigar, result.ties().count)


def test_the_constant_is_the_natural_one():
    distance, constant = convert_scoring(Scoring())
    assert (constant, distance.match, distance.mismatch, distance.gap_open, distance.gap_extend) == (2, 0, 5, 5, 3)
    similarity, constant = convert_scoring(Scoring(distance=True))
    assert (constant, similarity.match, similarity.mismatch, similarity.gap_extend) == (1, 1, 0, 0.5)
    assert convert_scoring(Scoring(), "protein").constant == 11


@pytest.mark.parametrize(
    "settings",
    [
        Settings(mode="local"),
        Settings(mode="fit"),
        Settings(free_ends=["a-end"]),
        Settings(Scoring(gap_log=True)),
        Settings(Scoring(gap_function=float)),
        Settings(Scoring(max_gaps=2)),
        Settings(Scoring(translate=True)),
        Settings(Scoring(match=10**9, mismatch=-(10**9))),
    ],
)
def test_some_have_no_equivalent(settings):
    assert equivalent(solve("GATTACA", "GATCA", settings)) is None
