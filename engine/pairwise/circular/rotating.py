"""The strand and the rotation of a circular B that score best, in local and fit mode."""

from dataclasses import replace

from engine.base.job import Job
from engine.dp.methods.fill import Fill
from engine.pairwise.circular.crossing import Placement, best_crossing, window
from engine.pairwise.circular.opening import anchor
from engine.pairwise.pair import Pair

# Past this size, two similar sequences take seconds in one rotation's proven band, but hours in all rotations.
MOST_CELLS_FOR_ALL_ROTATIONS = 10**11


def tries_all_rotations(pair: Pair, job: Job) -> bool:
    m, n = len(pair.a), len(pair.b)
    if not (pair.is_circular and pair.settings.floats_on_b):
        return False
    if m * n <= MOST_CELLS_FOR_ALL_ROTATIONS or 2 * min(m, n) < max(m, n):
        return True
    return not any(anchor(each.problem(), job) for each in pair.strands())


def best_rotation(pair: Pair, job: Job, score_only: bool) -> tuple[Pair, Fill]:
    """On a tie the forward strand, and then B as it lies."""
    band, threads = pair.settings.band, pair.threads
    linear = [(each, Fill(each.problem(), band, threads, job, score_only)) for each in pair.strands()]
    # The likelier strand goes first, so that its score cuts the other's search short.
    linear.sort(key=lambda each: -each[1].best)
    chosen, fill = linear[0]
    score = fill.best
    crossing: Placement | None = None
    for each, its_fill in linear:
        wins_a_tie = chosen.a.reverse and not each.a.reverse
        floor = max(score - 1 if wins_a_tie else score, its_fill.best)
        if found := best_crossing(its_fill.problem, floor, threads, job):
            chosen, fill, score, crossing = each, its_fill, found.score, found
    if crossing is None:
        return chosen, fill
    rotation = crossing.centring_rotation(len(pair.b))
    problem = window(fill.problem, rotation, len(pair.b))
    return replace(chosen, b=chosen.b.rotated(rotation)), Fill(problem, band, threads, job, score_only)
