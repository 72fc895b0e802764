"""One query against many short sequences, with the query's profile built once."""

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING
from engine.dp.kernels.lanes import CHUNK, LANE_TYPES, Setup, Subproblem
from engine.dp.kernels.strip import Outputs, sweep_strip
from engine.dp.kernels.striped import lay_out_strip, strip_size
from engine.native.kernel import kernel
from engine.native.marks import subroutine
from engine.native.parameters import LaneArray, TwoAxes, Written
from engine.native.vectors import ahead, pointer, shaped
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Codes, Scores


def borders_size(a: Codes, letters: Codes, ends: Scores) -> int:
    """Room for one right border, and for the border that each sequence keeps for the next strip to start from."""
    return 2 * (len(a) + 1 + len(letters) + len(ends))


def _fits(
    setup: Setup, a: Codes, left: Border, letters: Codes, ends: Scores, best: Scores, borders: Scores, room: LaneArray
) -> bool:
    has_room = len(borders) >= borders_size(a, letters, ends) and len(room) >= strip_size(setup, len(a))
    return has_room and left.shape == (2, len(a) + 1) and len(best) == len(ends) and ends[-1] == len(letters)


@kernel(_fits, LANE_TYPES)
def best_of_each(
    setup: Setup,
    free: FreeEnds,
    a: Codes,
    left: TwoAxes[Border],
    letters: Codes,
    ends: Scores,
    best: Written[Scores],
    borders: Written[Scores],
    room: Written[LaneArray],
) -> None:
    """Finds the `best` score against each sequence. They are not empty, and lie end to end in `letters`."""
    last_column = shaped(pointer(borders), (1 if free.a_end else 0, 2, len(a) + 1))
    tops, none_blocked = ahead(pointer(borders), 2 * (len(a) + 1)), shaped(pointer(borders), (3, 0))
    for offset in range(0, len(a), setup.strip_height):
        strip = lay_out_strip(setup, room, offset, a[offset : offset + setup.strip_height])
        for index in range(len(ends)):
            start = ends[index - 1] if index else 0
            b = letters[start : ends[index]]
            border = shaped(ahead(tops, 2 * (start + index)), (2, len(b) + 1))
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


@subroutine
def _write_top_edge(setup: Setup, b: Codes, is_free: bool, edge: Border) -> None:
    edge[0, 0], edge[1, 0] = 0, -setup.opening
    leading_gap = -setup.opening
    for j in range(1, len(b) + 1):
        leading_gap -= setup.b_costs[b[j - 1]]
        edge[0, j] = 0 if is_free else leading_gap
        edge[1, j] = edge[0, j] - setup.opening
