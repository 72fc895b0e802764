"""What the vector kernel is given, and the narrowest integers that provably hold its values."""

from typing import NamedTuple

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem, dearest_gap_letter
from engine.native.parameters import LaneArray, TwoAxes, Written
from engine.scoring.scheme import Codes, Scores

# Columns that share one base. A lane holds a value less the base.
CHUNK = 128
# Rows that the traceback keeps at a time: few enough for a tile's width of them to stay in the processor's cache.
TRACE_HEIGHT = 512
_STRIP_HEIGHTS = (2048, 1024, 512, 256)

LANE_TYPES = np.int16, np.int32, np.int64


class BandLimit(NamedTuple):
    """A band or a corridor as compiled code takes it, over the columns of one rectangle."""

    j: int  # the first of those columns
    rows: TwoAxes[Scores]  # the first and the last row inside, as [first or last, column]; empty if all are


_NO_BAND = BandLimit(0, np.empty((2, 0), np.int64))


class Setup(NamedTuple):
    """A problem's scores, and how they are fitted into the lanes."""

    gains: TwoAxes[LaneArray]  # each pair's score, plus its two letters' gap costs and one opening; see `column.py`
    pairs: TwoAxes[Scores]
    a_costs: Scores  # of leaving each letter unpaired
    b_costs: Scores
    opening: int
    local: bool
    band: BandLimit  # set anew for each rectangle
    strip_height: int
    nothing: int  # minus infinity in a lane
    lowest: int  # below every real value in a lane, even with its row's gap costs taken off again
    anchor: int  # the base is chosen so that a chunk's first cell has this value in its lane


class Subproblem(NamedTuple):
    """One rectangle of the table: its corner (i, j), the letters along its sides, and its given borders."""

    i: int
    j: int
    a: Codes
    b: Codes
    top: TwoAxes[Written[Border]]
    left: TwoAxes[Border]
    # Three rows, sorted by j: the i and j of each cell where no pair may end, and a gain too low to be used.
    blocked: TwoAxes[Written[Scores]]

    def fits(self, setup: Setup) -> bool:
        """Whether the borders are as long as the sides, and the band is given for every column."""
        first_banded, (_, banded) = setup.band.j, setup.band.rows.shape
        has_band = not banded or first_banded <= self.j < first_banded + banded - len(self.b)
        has_borders = self.top.shape == (2, len(self.b) + 1) and self.left.shape == (2, len(self.a) + 1)
        return has_band and has_borders and len(self.blocked) == 3


def useless_gain(opening: int) -> int:
    """A pair with this gain loses to two gaps, so it is never used, and no lower gain needs room in a lane."""
    return -opening - 1


def setup_for(problem: Problem) -> Setup:
    """Chooses the narrowest lanes, and then the tallest strip, in which no value can overflow.

    With gap costs added back, a cell that lies k rows or columns past another exceeds it by at most k best pairs.
    It falls short of it by at most two openings, or by that much in every column where a band makes the path zigzag.
    """
    scheme, opening = problem.scheme, problem.scheme.open
    dearest_letter = dearest_gap_letter(scheme)
    pairs_with_costs = scheme.pairs + scheme.unpaired_a[:, None] + scheme.unpaired_b
    best_pair = int(pairs_with_costs.max(initial=dearest_letter))
    heights, greatest_fall = list(_STRIP_HEIGHTS), 4 * (2 * opening + 1)
    if problem.band and not problem.band.covers_table:
        # A tall strip would lie mostly outside a narrow band.
        heights = [height for height in heights if height <= max(problem.band.usual_height // 4, heights[-1])]
        greatest_fall += CHUNK * (2 * opening + 1)
    for lane_type in LANE_TYPES:
        limit = min(int(np.iinfo(lane_type).max), -NOTHING // 8)
        nothing = -limit + 4 * opening + 4
        # Even the best pair after a cell outside the band must stay below every real value.
        lowest = nothing + best_pair + opening + CHUNK * dearest_letter
        for height in heights:
            anchor = lowest + greatest_fall + (height * dearest_letter if problem.local else 0)
            if anchor + (height + CHUNK + 2) * best_pair + 4 * opening < limit:
                return Setup(
                    gains=np.maximum(pairs_with_costs + opening, useless_gain(opening)).astype(lane_type),
                    pairs=scheme.pairs,
                    a_costs=scheme.unpaired_a,
                    b_costs=scheme.unpaired_b,
                    opening=opening,
                    local=problem.local,
                    band=_NO_BAND,
                    strip_height=height,
                    nothing=nothing,
                    lowest=lowest,
                    anchor=anchor,
                )
    raise AssertionError("the limit on a single score keeps every strip within 64 bits")
