"""The fill for spliced.py. Each row keeps a *past*: the highest X before each kind of donor, and its last 29 X."""

import numpy as np

from engine.dp.models.common import BEST, PAIR
from engine.dp.models.splice_sites import ANY, DONORS
from engine.native.kernel import kernel
from engine.native.parameters import LaneArray, ThreeAxes, TwoAxes, Written
from engine.scoring.options import SHORTEST_INTRON
from engine.scoring.scheme import Scores

GAP_IN_A, GAP_IN_B, INTRON, LAYERS = 2, 3, 4, 5
PAST = DONORS + SHORTEST_INTRON - 1
FIRST_X = LAYERS + DONORS


def _fits(
    top: LaneArray,
    left: LaneArray,
    profile: LaneArray,
    along_b: Scores,
    prices: LaneArray,
    kept: Scores,
    room: LaneArray,
) -> bool:
    height, columns = profile.shape[1], along_b.shape[1]
    has_borders = top.shape == (LAYERS, columns) and left.shape == (LAYERS + PAST, height + 1)
    has_room = room.shape == (4, height + 16) and (not len(kept) or kept.shape == (columns, LAYERS, height + 1))
    return has_borders and has_room and len(along_b) == 3 and len(prices) == 3 + DONORS**2


@kernel(_fits, (np.int32, np.int64))
def sweep_columns(
    top: TwoAxes[Written[LaneArray]],
    left: TwoAxes[Written[LaneArray]],
    profile: TwoAxes[LaneArray],
    along_b: TwoAxes[Scores],
    blocked: TwoAxes[Scores],
    prices: LaneArray,
    kept: ThreeAxes[Written[Scores]],
    room: TwoAxes[Written[LaneArray]],
) -> int:
    """The equations, a column at a time: rows share only F, so the other loops become vector code.

    `top` ends as the bottom border, and `left` as the right one, with its last 29 X in a ring buffer. Unless `kept`
    is empty, it gets each column's layers. Returns the highest P.
    """
    lane = left.dtype.type  # numba would widen each sum to 64 bits, which halves the cells in a vector
    opening, extend, floor, other_cost, costs_by_ends = prices[0], prices[1], prices[2], prices[3], prices[3:]
    best, pair, gap_in_a = left[BEST, 1:], left[PAIR, 1:], left[GAP_IN_A, 1:]
    gap_in_b, intron, after_any = left[GAP_IN_B, 1:], left[INTRON, 1:], left[LAYERS + ANY, 1:]
    height, diagonal, peak, next_blocked = len(best), left[BEST], floor, 0
    cost_so_far, opened, of_4, of_all = room[0], room[1], room[2], room[3]
    for i in range(height):
        cost_so_far[i] = (i + 1) * extend
    for j in range(top.shape[1]):
        if j:
            gains, donor, acceptor = profile[along_b[0, j]], along_b[1, j], along_b[2, j]
            oldest = left[FIRST_X + (j - 1) % (SHORTEST_INTRON - 1), 1:]
            after_donor = left[LAYERS + donor, 1:]
            for i in range(height if donor else 0):
                after_donor[i] = max(after_donor[i], oldest[i])
            for i in range(height):
                after_any[i] = highest = max(after_any[i], oldest[i])
                intron[i] = highest - other_cost
            for partner in range(1, DONORS if acceptor else 0):
                cost, after_partner = costs_by_ends[partner * DONORS + acceptor], left[LAYERS + partner, 1:]
                for i in range(height if cost < other_cost else 0):
                    intron[i] = max(intron[i], lane(after_partner[i] - cost))
            for i in range(height):
                oldest[i] = exon = max(pair[i], gap_in_b[i])
                gap_in_a[i] = max(lane(exon - opening), gap_in_a[i]) - extend
                pair[i] = max(lane(diagonal[i] + gains[i]), floor)
            while next_blocked < len(blocked) and blocked[next_blocked, 1] == j:
                pair[blocked[next_blocked, 0] - 1] = floor
                next_blocked += 1
            for i in range(height):
                best[i] = without_f = max(pair[i], gap_in_a[i], intron[i])
                opened[i + 16] = without_f - opening + cost_so_far[i]
                peak = max(peak, pair[i])
            # With the gap costs so far added back, F is a running maximum. Taken over 4 rows, then 16, then all, no
            # step waits for the row just above.
            opened[:16] = of_4[:12] = of_all[:16] = max(lane(top[BEST, j] - opening), top[GAP_IN_B, j])
            for i in range(height):
                of_4[i + 12] = max(opened[i + 12], opened[i + 13], opened[i + 14], opened[i + 15])
            for i in range(height):
                of_all[i + 16] = max(of_4[i], of_4[i + 4], of_4[i + 8], of_4[i + 12], of_all[i])
            for i in range(height):
                gap_in_b[i] = gap = lane(of_all[i + 16] - cost_so_far[i])
                best[i] = max(best[i], gap)
        for layer in range(LAYERS):
            left[layer, 0] = top[layer, j]
            top[layer, j] = left[layer, height]
            for i in range(height + 1 if len(kept) else 0):
                kept[j, layer, i] = left[layer, i]
    return int(peak)
