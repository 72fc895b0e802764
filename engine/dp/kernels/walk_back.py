"""The traceback of `whole_table.py`, through rows that keep H alone.

A gap into a cell is worth the highest H before it in its row or column, less the opening.
"""

from typing import NamedTuple

from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.native.marks import subroutine
from engine.native.vectors import Pointer

_MATCH, _MISMATCH, _INSERTION, _DELETION, _ZERO = b"=XID0"


class Scored(NamedTuple):
    """A pair of m and n letters. Letters x and y gain `gains[x * letters + y]`, and x alone costs `unpaired_a[x]`.

    The whole table's fill writes into `a_costs` and `b_costs` what the first k letters cost alone, for each k.
    """

    a: Pointer
    b: Pointer
    m: int
    n: int
    gains: Pointer
    letters: int
    unpaired_a: Pointer
    unpaired_b: Pointer
    a_costs: Pointer
    b_costs: Pointer
    opening: int
    local: bool


class Filled(NamedTuple):
    """Cell (i, j) is `values[i * width + j]`. The best path has the score `best`, and ends at (`end_i`, `end_j`)."""

    values: Pointer
    width: int
    best: int
    end_i: int
    end_j: int


@subroutine
def walk_back(
    table: Filled, pair: Scored, prefer: tuple[int, ...], steps: Pointer, written: int
) -> tuple[int, int, int]:
    """Follows the best path from its end to an edge of the table or a local alignment's start.

    `steps` is written backwards from before index `written`. Gives the cell reached, and the index written last.
    """
    values, width, _, i, j = table
    a, b, _, _, gains, letters, _, _, a_costs, b_costs, opening, local = pair
    last_step, gap_value = DIAGONAL, 0
    while i > 0 and j > 0:
        here = i * width + j
        if last_step == DIAGONAL == prefer[0] and not local:  # most steps, in a loop that asks nothing else
            while i > 1 and j > 1 and values[here - width - 1] + gains[a[i - 1] * letters + b[j - 1]] == values[here]:
                i, j, here, written = i - 1, j - 1, here - width - 1, written - 1
                steps[written] = DIAGONAL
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


@subroutine
def write_cigar(
    pair: Scored, identical: Pointer, i: int, j: int, output: Pointer, first_step: int, size: int
) -> tuple[int, int]:
    """Writes backwards from the path's last cell. Gives the number of identities, and where the text begins."""
    index, start, identities = size, 3 * size, 0
    while index > first_step:
        step, run_end = output[index - 1], index
        if step == DIAGONAL:
            is_match = identical[pair.a[i - 1] * pair.letters + pair.b[j - 1]]
            while index > first_step and output[index - 1] == DIAGONAL:
                if identical[pair.a[i - 1] * pair.letters + pair.b[j - 1]] != is_match:
                    break
                index, i, j = index - 1, i - 1, j - 1
            operation = _MATCH if is_match else _MISMATCH
            identities += run_end - index if is_match else 0
        else:
            while index > first_step and output[index - 1] == step:
                index -= 1
            if step == UP:
                i, operation = i - (run_end - index), _INSERTION
            else:
                j, operation = j - (run_end - index), _DELETION
        start, count = start - 1, run_end - index
        output[start] = operation
        while count:
            start -= 1
            output[start], count = _ZERO + count % 10, count // 10
    return identities, start
