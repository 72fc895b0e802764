import random

import pytest

from engine import Job, Scoring, Settings, solve
from engine.dp.methods import between_ends
from engine.dp.methods.between_ends import BetweenEnds
from engine.dp.models.choose import model_for
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import scored_by_columns
from engine.pairwise.pair import Pair
from tests.engine.plain import letters, mutated

SCORINGS = [Scoring(), Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=1), Scoring(transition=-1)]


def seeded_pair(seed):
    rng = random.Random(seed)
    b = letters(rng, rng.choice([1, 8, 300]), rng.choice(["ACGT", "AC", "ACGTN"]))
    shifted = b[:50] + letters(rng, 45) + b[50:200] + b[245:]  # the best path leaves the diagonal
    a = mutated(rng, rng.choice([b, shifted]), rng.choice([0.001, 0.005, 0.1])) or "A"
    return Pair.checked(a, b, Settings(SCORINGS[seed % 3], type="dna"))


def score_of(pair, steps):
    return scored_by_columns(pair.a, pair.b, model_for(pair.problem()), Path(0, 0, steps)).score


@pytest.mark.parametrize("seed", range(90))
def test_the_score_is_the_tables(seed):
    pair = seeded_pair(seed)
    problem = pair.problem()
    steps, proven = BetweenEnds(problem.scheme, 1).steps(problem.a, problem.b, Job())
    assert (score_of(pair, steps), proven) == (solve(pair.a.record, pair.b.record, pair.settings).score, True)


def test_a_proof_that_would_take_too_long_is_given_up(monkeypatch):
    for name in ("_ALWAYS_PROVEN_CELLS", "_MOST_SECONDS", "_MOST_SECONDS_A_LETTER"):
        monkeypatch.setattr(between_ends, name, 0)
    rng = random.Random(1)
    b = letters(rng, 3000)
    pair = Pair.checked(mutated(rng, b, 0.03), b, Settings(Scoring(transition=-1)))
    problem = pair.problem()
    steps, proven = BetweenEnds(problem.scheme, 1).steps(problem.a, problem.b, Job())
    assert not proven and score_of(pair, steps) > 4500
