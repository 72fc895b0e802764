"""What the models beside the affine one share: a layer for paths that end in a pair, and routines in two forms."""

from collections.abc import Callable, Iterator

import numpy as np

from engine.base.errors import LimitError
from engine.base.job import Job
from engine.base.messages import RANGES
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.kernels.jit import compiled
from engine.dp.kernels.lanes import LaneArray
from engine.dp.kernels.loading import kernel_pays, load_kernel
from engine.dp.models.contract import START, Move
from engine.scoring.scheme import Scores

# A gap opens only after a pair or a start, so that one gap is never priced, or counted, as two.
BEST, PAIR = 0, 1

Routine = Callable[..., None]

# Like NOTHING, it has room for costs to be taken from it, and anything below its half means the same.
_NOTHING_IN_32_BITS = -(2**30)


class Twins:
    """One routine written twice, with numpy and as loops for the compiler. A call goes to the one that pays."""

    def __init__(self, with_numpy: Routine, as_loops: Routine, numpy_seconds: float) -> None:
        self._with_numpy, self._as_loops = with_numpy, as_loops
        self.compiles = kernel_pays(as_loops, numpy_seconds)

    def __call__(self, *arguments: object) -> None:
        (compiled(self._as_loops) if self.compiles else self._with_numpy)(*arguments)

    def load(self, job: Job, tiny_call: Callable[[], object]) -> None:
        if self.compiles:
            load_kernel(self._as_loops, job, tiny_call)


def lanes_for(largest_value: int) -> type[np.signedinteger]:
    """The integers that a compiled loop can work in. A vector holds twice as many of the narrower."""
    return np.int32 if largest_value < -_NOTHING_IN_32_BITS // 4 else np.int64


def narrowed(values: Scores, lanes: type[np.signedinteger]) -> LaneArray:
    """A contiguous copy."""
    return np.maximum(values, _NOTHING_IN_32_BITS if lanes is np.int32 else NOTHING).astype(lanes, "C")


def widened(values: LaneArray) -> Scores:
    wide = values.astype(np.int64)
    if values.dtype == np.int32:
        wide[values < _NOTHING_IN_32_BITS // 2] = NOTHING
    return wide


def pair_moves(problem: Problem, i: int, j: int, source_layer: int = BEST) -> Iterator[Move]:
    """The ways into a cell that do not end in a gap."""
    if problem.may_start(i, j):
        yield START
    if (score := problem.pair_score(i, j)) is not None:
        yield Move("diagonal", problem.pair_height, 1, source_layer, score, True)


def check_cells(problem: Problem, limit: int, model: str, field: str, other_mend: str) -> None:
    if problem.m * problem.n > limit:
        raise LimitError(
            f"{problem.m:,} x {problem.n:,} letters are past the limit of {limit:,} cells for "
            + model
            + "; try "
            + RANGES
            + ", or "
            + other_mend,
            field,
        )
