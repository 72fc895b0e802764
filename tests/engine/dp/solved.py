"""`solve`, for tests that must also know which method answered."""

from engine import Job, Result, Settings
from engine.pairwise.pair import Pair
from engine.pairwise.strands import best_strand


def solve_with_fill(a, b, settings=None):
    job = Job()
    pair, fill = best_strand(Pair.checked(a, b, settings or Settings()), job, score_only=False)
    return Result(pair, fill, job), fill
