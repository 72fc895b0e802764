"""A path through the table, as one step for each column of the alignment."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# A pair, a letter of A against a gap, a letter of B against a gap: the order of `settings.MOVES`.
DIAGONAL, UP, LEFT = 0, 1, 2
# A pair after an intron in A is AFTER_INTRON + its phase. That many of its letters are UP steps before the intron's.
AFTER_INTRON = 3
Steps = NDArray[np.uint8]


class Trail(NamedTuple):
    """Where a traceback stands: its cell, and the model's own note of how it got there."""

    i: int
    j: int
    state: tuple[int, int] = (0, 0)
    finished: bool = False
