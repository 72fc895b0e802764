"""The traceback through rows that keep H alone. It runs as plain Python, and compiled in `whole_table.py`.

Each value has had added to it the cost of leaving all letters up to its cell unpaired. Extending a gap is then free,
so a gap into a cell is worth the highest H before it in its row or column, less the opening. A pair's gain is its
score plus its two letters' gap costs.
"""

from typing import NamedTuple, Protocol

from engine.dp.core.steps import DIAGONAL, LEFT, UP


class Numbers(Protocol):
    """A list, a memoryview or, in compiled code, a pointer."""

    def __getitem__(self, index: int, /) -> int: ...

    def __setitem__(self, index: int, value: int, /) -> None: ...


class Rows(NamedTuple):
    """Consecutive rows of the table. Cell (i, j) is `values[(i - top) * width + j]`."""

    values: Numbers
    width: int
    top: int
    highest_above: Numbers  # in each column, down to row `top`


class Scored(NamedTuple):
    """Letters x and y gain `gains[x * letters + y]`. The costs are those of the first k letters, for each k."""

    a: Numbers
    b: Numbers
    gains: Numbers
    letters: int
    a_costs: Numbers
    b_costs: Numbers
    opening: int
    local: bool


# The cell, the index of the last step written, that step, and what a gap under way must be worth in the cell.
Position = tuple[int, int, int, int, int]


def walk_back(rows: Rows, pair: Scored, prefer: tuple[int, ...], position: Position, steps: Numbers) -> Position:
    """As far as the top row, column 0 or a local alignment's start. `steps` is written from its end backwards."""
    values, width, top, highest_above = rows
    a, b, gains, letters, a_costs, b_costs, opening, local = pair
    i, j, written, last_step, gap_value = position
    while i > top and j > 0:
        here = (i - top) * width + j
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
                if (highest_above[j] if step == UP and source == edge else values[source]) == wanted + opening:
                    break
        if step != last_step:
            gap_value = best
        if step != LEFT:
            i -= 1
        if step != UP:
            j -= 1
        written -= 1
        steps[written] = last_step = step
    return i, j, written, last_step, gap_value
