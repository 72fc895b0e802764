"""The traceback of `whole_table.py`, through rows that keep H alone.

A gap into a cell is worth the highest H before it in its row or column, less the opening.
"""

from typing import NamedTuple

from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.native.marks import subroutine
from engine.native.vectors import Pointer


class Scored(NamedTuple):
    """Letters x and y gain `gains[x * letters + y]`. The costs are those of the first k letters, for each k."""

    a: Pointer
    b: Pointer
    gains: Pointer
    letters: int
    a_costs: Pointer
    b_costs: Pointer
    opening: int
    local: bool


@subroutine
def walk_back(
    values: Pointer, width: int, pair: Scored, prefer: tuple[int, ...], i: int, j: int, steps: Pointer, written: int
) -> tuple[int, int, int]:
    """From cell (i, j), which is `values[i * width + j]`, to an edge of the table or a local alignment's start.

    `steps` is written backwards from before index `written`. Gives the cell reached, and the index written last.
    """
    a, b, gains, letters, a_costs, b_costs, opening, local = pair
    last_step, gap_value = DIAGONAL, 0
    while i > 0 and j > 0:
        here = i * width + j
        best, step = values[here], last_step
        if last_step == DIAGONAL or best - opening == gap_value:  # or else the gap cannot have opened here
            if local and best == a_costs[i] + b_costs[j]:
                break
            for step in prefer:
                wanted = gap_value if step == last_step != DIAGONAL else best
                if step == DIAGONAL:
                    if values[here - width - 1] + gains[a[i - 1] * letters + b[j - 1]] == wanted:
                        break
                    continue
                # Look for the cell where such a gap opens. It cannot pass one that is worth less than it is.
                stride, edge = (width, j) if step == UP else (1, here - j)
                source = here - stride
                while source > edge and wanted <= values[source] < wanted + opening:
                    source -= stride
                if values[source] == wanted + opening:
                    break
        if step != last_step:
            gap_value = best
        if step != LEFT:
            i -= 1
        if step != UP:
            j -= 1
        written -= 1
        steps[written] = last_step = step
    return i, j, written
