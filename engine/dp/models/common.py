"""What the models beside the affine one share: a layer for paths that end in a pair, and narrow integers."""

from collections.abc import Iterator

import numpy as np

from engine.base.errors import LimitError
from engine.base.messages import RANGES
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.models.contract import START, Move
from engine.native.parameters import LaneArray
from engine.scoring.scheme import Scores

# A gap opens only after a pair or a start, so that one gap is never priced, or counted, as two.
BEST, PAIR = 0, 1

# Like NOTHING, it has room for costs to be taken from it, and anything below its half means the same.
_NOTHING_IN_32_BITS = -(2**30)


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
        yield Move("", problem.pair_height, 1, source_layer, score, True)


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
