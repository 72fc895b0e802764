"""The exact methods that fill no table, and when each pays. Both are for plain scores."""

import math
import sys
from functools import partial

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.kernels.fronts import Costs, Front
from engine.dp.methods.best_end import to_best_end
from engine.dp.methods.beyond_limit import PATIENT_POINTS, seeded_score
from engine.dp.methods.bit_vectors import BitVectors
from engine.dp.methods.method import MAX_CELLS, Optimum, Task
from engine.dp.methods.similarity import first_diagonal, shifted_letters
from engine.dp.methods.wavefronts import End, Wavefronts
from engine.dp.models.affine import AffineModel
from engine.dp.models.choose import model_class

# A smaller table takes about a millisecond, and its cells are then at hand.
FROM_CELLS = 10**7
# Finding a bound takes about as long as so many points of the wavefronts.
PRUNING_FROM_POINTS, PRUNING_POINTS_A_LETTER = 10**7, 30
# Past this, too few k-mers are left whole for the bound to explain the cost.
_MOST_EDITED_FOR_PRUNING = 0.08

# Rough speeds on one thread.
_POINTS_PER_SECOND = 7e8
_BIT_CELLS_PER_SECOND = 5e10
_TRACED_LETTERS_PER_SECOND = 1.2e7


def by_wavefronts(task: Task, job: Job) -> Optimum | None:
    problem = task.problem
    if not (costs := _costs_if_suited(task)):
        return None
    most_cost = most_cost_that_pays(task, costs)
    most_if_pruned = int(_likely_cost(problem, costs, _MOST_EDITED_FOR_PRUNING))
    most = max(most_cost, most_if_pruned if _pruning_pays(problem, costs, most_cost) else 0)
    most = min(most, _highest_cost(problem, costs))
    if _likely_cost(problem, costs, 0) > most:
        return None
    waves = Wavefronts(problem, costs, most, task.threads)
    if not (found := _cheapest_end(task, waves, most_cost, job)):
        return None
    checkpoints, end = found
    return Optimum(costs.score(end.total, problem.m + problem.n), partial(waves.path, checkpoints, end))


def _scouted_cost(
    task: Task, waves: Wavefronts, patience: int, job: Job, diagonal: int = 0, known: int | None = None
) -> int | None:
    """As `Wavefronts.scout`. Past the limit, the seeds take over where the scout would search for long."""
    if not task.is_past_limit:
        return waves.scout(patience, job, diagonal, known)
    costs, letters = waves.costs, task.problem.m + task.problem.n
    # A scout that has stalled for a cost of s has taken s * s / e points.
    cost = waves.scout(min(patience, math.isqrt(PATIENT_POINTS * costs.extend)), job, diagonal, known)
    if cost is None and (score := seeded_score(task, job)) is not None:
        cost = (costs.match * letters - 2 * score) // costs.unit
    return cost if cost is not None and cost <= waves.most_cost else None


def _cheapest_end(task: Task, waves: Wavefronts, most_cost: int, job: Job) -> tuple[list[Front], End] | None:
    problem, costs, found = task.problem, waves.costs, waves.below_low_limit(job)
    if not found or costs.left_out:
        # A path to the last cell is one of those that free ends allow, so its cost is enough for them too.
        low = found[1] if found else None
        diagonal = first_diagonal(problem) if costs.left_out else 0
        if (enough := _scouted_cost(task, waves, most_cost // 3, job, diagonal, low)) is None:
            return None
        remaining = waves.remaining_cost(job) if _pruning_pays(problem, costs, enough) else None
        # Pruned fronts are as wide as the cost that the bound leaves unexplained.
        if enough > most_cost and (not remaining or 1.5 * (enough - remaining.total) > most_cost):
            return None
        if costs.left_out:
            return to_best_end(waves, enough, remaining, job)
        found = waves.to_last_cell(enough, remaining, job)
    checkpoints, cost = found
    return checkpoints, End(cost, problem.m, problem.n, cost)


def by_bit_vectors(task: Task, job: Job) -> Optimum | None:
    problem, longer = task.problem, max(task.problem.m, task.problem.n)
    if task.best is not None or not (costs := _costs_if_suited(task)) or not BitVectors.suit(problem, costs):
        return None
    waves = Wavefronts(problem, costs, longer // 3)
    enough = _scouted_cost(task, waves, longer // 16, job) or longer
    if enough * min(problem.m, problem.n) > MAX_CELLS:
        return None
    vectors = BitVectors(problem, costs)
    checkpoints, cost = vectors.to_last_cell(enough, job)
    return Optimum(costs.score(cost, problem.m + problem.n), partial(vectors.path, checkpoints, cost))


def wavefront_seconds(task: Task, edited: float) -> float:
    if not (costs := _costs_if_suited(task)):
        return math.inf
    problem, (in_gaps, hanging) = task.problem, shifted_letters(task.problem)
    long_gaps = costs.of_gap(in_gaps) + costs.left_out * hanging
    # Some edits are of the dearer kind.
    scattered = edited * min(problem.m, problem.n) * (costs.cheapest_edit + costs.dearest_step) / 2
    cost = width = scattered + long_gaps
    points = 0.0
    if edited < _MOST_EDITED_FOR_PRUNING and _pruning_pays(problem, costs, cost):
        # The bound explains less as the edits get denser, and next to nothing of a long gap.
        width, points = min(cost, 3 * (long_gaps + 2 * edited * scattered)), PRUNING_POINTS_A_LETTER * problem.m
    points += cost * width / (2 * costs.cheapest_shift)
    seconds = points / _POINTS_PER_SECOND + problem.m / _TRACED_LETTERS_PER_SECOND
    return seconds if width <= most_cost_that_pays(task, costs) and cost <= _highest_cost(problem, costs) else math.inf


def bit_vector_seconds(task: Task, edited: float) -> float:
    if not (costs := _costs_if_suited(task)) or not BitVectors.suit(task.problem, costs):
        return math.inf
    cells = _likely_cost(task.problem, costs, edited) * min(task.problem.m, task.problem.n)
    return _bit_seconds(task.problem, cells) if cells <= MAX_CELLS else math.inf


def most_cost_that_pays(task: Task, costs: Costs) -> int:
    """Above this, wavefronts are not the quickest. A cost of s takes s * s / 2e points, or a band s / e cells wide."""
    problem = task.problem
    cells = min(problem.m * problem.n, MAX_CELLS)
    seconds = partial(_bit_seconds, problem) if BitVectors.suit(problem, costs) else task.table_seconds
    tracing, whole = seconds(0), seconds(cells)
    per_cost = (whole - tracing) / cells * max(problem.m, problem.n) / costs.cheapest_shift
    per_square = 1 / (2 * costs.cheapest_shift * _POINTS_PER_SECOND)
    # The root of per_square * s * s = per_cost * s + tracing.
    against_a_band = (per_cost + math.sqrt(per_cost**2 + 4 * per_square * tracing)) / (2 * per_square)
    return int(min(against_a_band, math.sqrt(whole / per_square)))


def _highest_cost(problem: Problem, costs: Costs) -> int:
    """With free ends, a dearer path could enter beyond the table, or be empty."""
    return costs.left_out * min(problem.m, problem.n) - 1 if costs.left_out else sys.maxsize


def _pruning_pays(problem: Problem, costs: Costs, cost: float) -> bool:
    return cost**2 / (2 * costs.cheapest_shift) >= PRUNING_FROM_POINTS + PRUNING_POINTS_A_LETTER * problem.m


def _bit_seconds(problem: Problem, band_cells: float) -> float:
    """The sweep narrows towards the last cell, which leaves out about half of the band."""
    return band_cells / 2 / _BIT_CELLS_PER_SECOND + problem.m / _TRACED_LETTERS_PER_SECOND


def _likely_cost(problem: Problem, costs: Costs, edited: float) -> float:
    return edited * min(problem.m, problem.n) * costs.cheapest_edit + costs.of_last_letters(problem.n - problem.m)


def _costs_if_suited(task: Task) -> Costs | None:
    problem = task.problem
    if problem.m * problem.n < FROM_CELLS or model_class(problem.scheme.scoring) is not AffineModel:
        return None
    costs = Costs.of(problem)
    # Each letter that is left out widens the fronts, so a short sequence in a long one is not for them.
    return None if costs and costs.left_out and 2 * min(problem.m, problem.n) < max(problem.m, problem.n) else costs
