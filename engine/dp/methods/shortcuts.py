"""The exact methods that fill no table, and when each pays. Both are for global alignment with plain scores."""

import math
from functools import partial

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.kernels.fronts import Costs
from engine.dp.kernels.loading import is_loaded, kernel_pays, load_kernel
from engine.dp.methods.bit_vectors import BitVectors
from engine.dp.methods.method import MAX_CELLS, Optimum, Task
from engine.dp.methods.similarity import edited_share, shifted_letters
from engine.dp.methods.wavefronts import Wavefronts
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
_NUMPY_CELLS_PER_SECOND = 1e8


def by_wavefronts(task: Task, job: Job) -> Optimum | None:
    problem = task.problem
    if not (costs := _costs_if_suited(task)) or not _is_worth_loading(Wavefronts, problem):
        return None
    most_cost = most_cost_that_pays(task, costs)
    most_if_pruned = int(_likely_cost(problem, costs, _MOST_EDITED_FOR_PRUNING))
    most = max(most_cost, most_if_pruned if _pruning_pays(problem, costs, most_cost) else 0)
    # The scout is the better judge, but is not worth loading for a pair that is plainly too different.
    if _likely_cost(problem, costs, 0 if is_loaded(Wavefronts) else edited_share(problem)) > most:
        return None
    waves = Wavefronts(problem, costs, most, task.threads)
    load_kernel(Wavefronts, job, waves.load)
    if (enough := waves.scout(most_cost // 3, job)) is None:
        return None
    remaining = waves.remaining_cost(job) if _pruning_pays(problem, costs, enough) else None
    # Pruned fronts are as wide as the cost that the bound leaves unexplained.
    if enough > most_cost and (not remaining or 1.5 * (enough - remaining.total) > most_cost):
        return None
    checkpoints, cost = waves.to_last_cell(enough, remaining, job)
    return Optimum(costs.score(cost, problem.m + problem.n), partial(waves.path, checkpoints, cost))


def by_bit_vectors(task: Task, job: Job) -> Optimum | None:
    problem, longer = task.problem, max(task.problem.m, task.problem.n)
    if task.best is not None or not (costs := _costs_if_suited(task)) or not BitVectors.suit(problem, costs):
        return None
    if not _is_worth_loading(BitVectors, problem):
        return None
    waves = Wavefronts(problem, costs, longer // 3)
    load_kernel(Wavefronts, job, waves.load)
    enough = waves.scout(longer // 16, job) or longer
    if enough * min(problem.m, problem.n) > MAX_CELLS:
        return None
    vectors = BitVectors(problem, costs)
    load_kernel(BitVectors, job, vectors.load)
    checkpoints, cost = vectors.to_last_cell(enough, job)
    return Optimum(costs.score(cost, problem.m + problem.n), partial(vectors.path, checkpoints, cost))


def wavefront_seconds(task: Task, edited: float) -> float:
    if not (costs := _costs_if_suited(task)):
        return math.inf
    problem, long_gaps = task.problem, costs.of_gap(shifted_letters(task.problem))
    # Some edits are of the dearer kind.
    scattered = edited * min(problem.m, problem.n) * (costs.cheapest_edit + costs.dearest_step) / 2
    cost = width = scattered + long_gaps
    points = 0.0
    if edited < _MOST_EDITED_FOR_PRUNING and _pruning_pays(problem, costs, cost):
        # The bound explains less as the edits get denser, and next to nothing of a long gap.
        width, points = min(cost, 3 * (long_gaps + 2 * edited * scattered)), PRUNING_POINTS_A_LETTER * problem.m
    points += cost * width / (2 * costs.extend)
    seconds = points / _POINTS_PER_SECOND + problem.m / _TRACED_LETTERS_PER_SECOND
    return seconds if width <= most_cost_that_pays(task, costs) else math.inf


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
    per_cost = (whole - tracing) / cells * max(problem.m, problem.n) / costs.extend
    per_square = 1 / (2 * costs.extend * _POINTS_PER_SECOND)
    # The root of per_square * s * s = per_cost * s + tracing.
    against_a_band = (per_cost + math.sqrt(per_cost**2 + 4 * per_square * tracing)) / (2 * per_square)
    return int(min(against_a_band, math.sqrt(whole / per_square)))


def _pruning_pays(problem: Problem, costs: Costs, cost: float) -> bool:
    return cost**2 / (2 * costs.extend) >= PRUNING_FROM_POINTS + PRUNING_POINTS_A_LETTER * problem.m


def _bit_seconds(problem: Problem, band_cells: float) -> float:
    """The sweep narrows towards the last cell, which leaves out about half of the band."""
    return band_cells / 2 / _BIT_CELLS_PER_SECOND + problem.m / _TRACED_LETTERS_PER_SECOND


def _is_worth_loading(kernel: type, problem: Problem) -> bool:
    return kernel_pays(kernel, problem.m * problem.n / _NUMPY_CELLS_PER_SECOND)


def _likely_cost(problem: Problem, costs: Costs, edited: float) -> float:
    return edited * min(problem.m, problem.n) * costs.cheapest_edit + costs.of_gap(problem.n - problem.m)


def _costs_if_suited(task: Task) -> Costs | None:
    problem = task.problem
    if problem.m * problem.n < FROM_CELLS or model_class(problem.scheme.scoring) is not AffineModel:
        return None
    return Costs.of(problem)
