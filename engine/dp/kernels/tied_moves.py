"""The optimal moves in one tile of the affine table, and the walk back along all of them.

Cells are counted from the tile's corner. A node is a cell and one of three layers: H, or the best value from which a
gap in A or in B can go on, which is what a border holds in its second channel.

A count of paths soon outgrows any machine integer, so the walk does no arithmetic on counts. It passes their numbers
along, and where two meet it notes a sum for Python to do. Number 0 stands for no path.
"""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING
from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.scheme import Codes, Scores

BEST, ALONG_ROW, DOWN_COLUMN = 0, 1, 2
# The most sums that one cell can need: three for the nodes given in it, and six for its moves.
SUMS_A_CELL = 9

# A cell's optimal moves, a bit each. First those that give H; then those that give a gap that goes on from here.
_START, _PAIR, _ENDS_GAP_IN_A, _ENDS_GAP_IN_B = 1, 2, 4, 8
_OPENS_GAP_IN_A, _EXTENDS_GAP_IN_A, _OPENS_GAP_IN_B, _EXTENDS_GAP_IN_B = 16, 32, 64, 128


def _fits_tile(
    moves: NDArray[np.uint8], a: Codes, b: Codes, top: Border, left: Border, spans: Scores, floors: Scores
) -> bool:
    rows, columns = len(a) + 1, len(b) + 1
    has_borders = top.shape == (2, columns) and left.shape == (2, rows)
    return has_borders and moves.shape == (rows, columns) and spans.shape == (len(a), 2) and floors.shape == (2, 3)


@kernel(_fits_tile)
def mark_moves(
    moves: TwoAxes[Written[NDArray[np.uint8]]],
    a: Codes,
    b: Codes,
    pairs: TwoAxes[Scores],
    a_costs: Scores,
    b_costs: Scores,
    opening: int,
    local: bool,
    top: TwoAxes[Written[Border]],
    left: TwoAxes[Border],
    spans: TwoAxes[Scores],
    floors: TwoAxes[Scores],
) -> None:
    """Gotoh's recurrence, keeping each cell's optimal moves. `top` is used up as the current row.

    A cell is dropped if it lies outside `spans`, or if H is below x + y*i + z*j for either row (x, y, z) of `floors`.
    Only cells next to a kept one are filled, so the work follows the paths.
    """
    width, fresh_start = len(b), 0 if local else NOTHING
    # Without an opening cost a gap is never extended, or it would be counted both ways.
    extends_a, extends_b = (_EXTENDS_GAP_IN_A, _EXTENDS_GAP_IN_B) if opening else (0, 0)
    first_kept, last_kept = 0, width
    for i in range(1, len(a) + 1):
        floor_0, floor_1 = floors[0, 0] + floors[0, 1] * i, floors[1, 0] + floors[1, 1] * i
        j, last = max(first_kept, 1), last_kept + 1
        first_kept, last_kept, along_row = width + 1, -1, NOTHING
        if left[0, i] >= max(floor_0, floor_1):
            j, first_kept, last_kept, along_row = 1, 0, 0, left[1, i]
        diagonal = left[0, i - 1] if j == 1 else NOTHING
        while j <= width and (j <= last or j == last_kept + 1):
            pair = diagonal + pairs[a[i - 1], b[j - 1]]
            gap_in_a, gap_in_b = along_row - b_costs[b[j - 1]], top[1, j] - a_costs[a[i - 1]]
            best, diagonal = max(max(pair, fresh_start), max(gap_in_a, gap_in_b)), top[0, j]
            floor = max(floor_0 + floors[0, 2] * j, floor_1 + floors[1, 2] * j)
            if best < floor or j < spans[i - 1, 0] or j >= spans[i - 1, 1]:
                top[0, j] = top[1, j] = along_row = NOTHING
            else:
                opened = best - opening
                top[0, j], top[1, j], along_row = best, max(opened, gap_in_b), max(opened, gap_in_a)
                first_kept, last_kept = min(first_kept, j), j
                moves[i, j] = (
                    _START * (best == fresh_start)
                    | _PAIR * (best == pair)
                    | _ENDS_GAP_IN_A * (best == gap_in_a)
                    | _ENDS_GAP_IN_B * (best == gap_in_b)
                    | _OPENS_GAP_IN_A * (opened >= gap_in_a)
                    | extends_a * (gap_in_a >= opened)
                    | _OPENS_GAP_IN_B * (opened >= gap_in_b)
                    | extends_b * (gap_in_b >= opened)
                )
            j += 1


def _fits_walk(
    moves: NDArray[np.uint8], given: Scores, rows: Scores, reached: Scores, sums: Scores, cells: Scores
) -> bool:
    height, width = moves.shape
    has_columns = (given.shape[1], reached.shape[1], sums.shape[1], cells.shape[1]) == (3, 4, 2, 2)
    has_nodes = len(given) > 0 and given[0, 0] < height and len(reached) >= 3 * (height + width - 1)
    return has_columns and has_nodes and rows.shape == (2, 3, width) and len(sums) > 0


@kernel(_fits_walk)
def walk_back(
    moves: TwoAxes[NDArray[np.uint8]],
    given: TwoAxes[Scores],
    rows: ThreeAxes[Written[Scores]],
    reached: TwoAxes[Written[Scores]],
    sums: TwoAxes[Written[Scores]],
    cells: TwoAxes[Written[Scores]],
) -> tuple[int, int, int, int, int]:
    """Follow every optimal move back from the nodes `given` as (i, j, layer), last first, with counts 1, 2, ...

    It stops at the borders, or before a row that might overflow `sums` or `cells`. `rows` is zeroed room for two rows
    of nodes. Returns the number of the count of paths that started, how many of `given` it took, and how many rows it
    wrote of `reached` (i, j, layer, count's number), `sums` (two counts' numbers) and `cells` (i, j).
    """
    width = rows.shape[2] - 1
    started = taken = nodes = touched = 0
    # The first row of `sums` is the next free row, and what turns a row into its count's number.
    sums[0, 0], sums[0, 1] = 1, len(given)
    i, first, last = given[0, 0], width, 0
    while i and sums[0, 0] + SUMS_A_CELL * width <= len(sums) and touched + width <= len(cells):
        here, above = i & 1, ~i & 1
        while taken < len(given) and given[taken, 0] == i:
            j, layer = given[taken, 1], given[taken, 2]
            taken += 1
            rows[here, layer, j] = _sum(sums, rows[here, layer, j], taken)
            first, last = min(first, j), max(last, j)
        j, stop, first, last = last, first, width, 0
        while j and (j >= stop or rows[here, ALONG_ROW, j]):
            best, along_row, down_column = rows[here, BEST, j], rows[here, ALONG_ROW, j], rows[here, DOWN_COLUMN, j]
            if best | along_row | down_column:
                rows[here, BEST, j] = rows[here, ALONG_ROW, j] = rows[here, DOWN_COLUMN, j] = 0
                cells[touched, 0], cells[touched, 1] = i, j
                touched, first, last, optimal = touched + 1, j - 1, max(last, j), moves[i, j]
                best = _sum(sums, best, _if(optimal & _OPENS_GAP_IN_A, along_row))
                best = _sum(sums, best, _if(optimal & _OPENS_GAP_IN_B, down_column))
                if optimal & _START:  # where an alignment may start, it does
                    started, best = _sum(sums, started, best), 0
                in_a = _sum(sums, _if(optimal & _EXTENDS_GAP_IN_A, along_row), _if(optimal & _ENDS_GAP_IN_A, best))
                in_b = _sum(sums, _if(optimal & _EXTENDS_GAP_IN_B, down_column), _if(optimal & _ENDS_GAP_IN_B, best))
                rows[here, ALONG_ROW, j - 1] = _sum(sums, rows[here, ALONG_ROW, j - 1], in_a)
                rows[above, BEST, j - 1], rows[above, DOWN_COLUMN, j] = _if(optimal & _PAIR, best), in_b
            j -= 1
        nodes = _hand_on(rows, i, 0, reached, nodes)
        i -= 1
    for j in range(first, last + 1):
        nodes = _hand_on(rows, i, j, reached, nodes)
    return started, taken, nodes, sums[0, 0], touched


@inlined
def _if(is_optimal: int, number: int) -> int:
    return number if is_optimal else 0


@inlined
def _sum(sums: Scores, one: int, other: int) -> int:
    """The number of the count that is the sum of these two."""
    if not (one and other):
        return one | other
    row = sums[0, 0]
    sums[row, 0], sums[row, 1], sums[0, 0] = one, other, row + 1
    number: int = sums[0, 1] + row
    return number


@inlined
def _hand_on(rows: Scores, i: int, j: int, reached: Scores, nodes: int) -> int:
    """Move a cell's nodes from `rows` to `reached`, which has `nodes` so far. Returns how many it has then."""
    for layer in range(3):
        number = rows[i & 1, layer, j]
        if number:
            reached[nodes, 0], reached[nodes, 1], reached[nodes, 2], reached[nodes, 3] = i, j, layer, number
            rows[i & 1, layer, j] = 0
            nodes += 1
    return nodes
