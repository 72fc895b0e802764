"""One query against many short sequences, with the query's profile built once."""

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING
from engine.dp.kernels.jit import compiled, subroutine
from engine.dp.kernels.lanes import CHUNK, Setup, Subproblem
from engine.dp.kernels.strip import Outputs, sweep_strip
from engine.dp.kernels.striped import lay_out_strip, room_for_strip
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Codes, Scores


@compiled
def best_of_each(setup: Setup, free: FreeEnds, a: Codes, left: Border, letters: Codes, ends: Scores) -> Scores:
    """The best score against each sequence. They are not empty, and lie end to end in `letters`."""
    room = room_for_strip(setup, len(a))
    # Between strips, each sequence keeps the border that the next strip starts from.
    borders = np.empty(2 * (len(letters) + len(ends)), np.int64)
    last_column = np.empty((1 if free.a_end else 0, 2, len(a) + 1), np.int64)
    none_blocked, best = np.empty((3, 0), np.int64), np.empty(len(ends), np.int64)
    for offset in range(0, len(a), setup.strip_height):
        strip = lay_out_strip(setup, room, offset, a[offset : offset + setup.strip_height])
        for index in range(len(ends)):
            start = ends[index - 1] if index else 0
            b = letters[start : ends[index]]
            border = borders[2 * (start + index) : 2 * (ends[index] + index + 1)].reshape((2, len(b) + 1))
            if offset == 0:
                _write_top_edge(setup, b, setup.local or free.b_start, border)
                best[index] = 0 if setup.local else NOTHING
            as_one_tile = Outputs(len(b) + CHUNK, last_column, best[index : index + 1], room, best[:0])
            sweep_strip(strip, setup.b_costs, Subproblem(0, 0, a, b, border, left, none_blocked), as_one_tile)
            if free.a_end:
                for i in range(offset, offset + strip.height + 1):
                    best[index] = max(best[index], last_column[0, 0, i])
            if offset + strip.height == len(a):
                for j in range(0 if free.b_end else len(b), len(b) + 1):
                    best[index] = max(best[index], border[0, j])
    return best


@subroutine
def _write_top_edge(setup: Setup, b: Codes, is_free: bool, edge: Border) -> None:
    edge[0, 0], edge[1, 0] = 0, -setup.opening
    leading_gap = -setup.opening
    for j in range(1, len(b) + 1):
        leading_gap -= setup.b_costs[b[j - 1]]
        edge[0, j] = 0 if is_free else leading_gap
        edge[1, j] = edge[0, j] - setup.opening
