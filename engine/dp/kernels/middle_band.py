"""The recurrence of `whole_table.py` on as many diagonals as a vector has lanes, for a global alignment.

The band lies evenly about the diagonals of the table's two corners, with at least `margin` more on each side.

1. Every value in the band is that of some path, so none is above the whole table's.
2. A path that leaves the band opens a gap in each sequence, and leaves more than `margin` letters of the shorter one
   unpaired. So it is worth at most the best gain for each of the other letters, less two openings.
3. If the band's last cell is worth more than that, every optimal path lies inside. Their cells then have the whole
   table's values, so the traceback takes the same steps under every order of preference.
"""

from engine.dp.kernels.walk_back import Filled, Scored
from engine.native.marks import subroutine
from engine.native.vectors import (
    Pointer,
    ahead,
    lanes_above,
    lanes_of,
    larger,
    load,
    minus,
    plus,
    running_maximum,
    splat,
    store,
)

# So often it is asked whether the band can still win. Asking in every row would slow those where it does.
_ROWS_BETWEEN_CHECKS = 16


@subroutine
def fill_middle_band(
    room: Pointer, pair: Scored, profile: Pointer, profile_width: int, highest: Pointer
) -> tuple[bool, Filled]:
    """Gives whether the band holds every optimal path, and the band. If not, it may be left unfinished.

    `room` has two vectors for each row, and `highest` has one and a lane.
    """
    a, m, n, opening, lanes = pair.a, pair.m, pair.n, pair.opening, lanes_of(room)
    margin = (lanes - 1 - abs(n - m)) // 2
    given_up = False, Filled(room, 0, 0, 0, 0)
    if margin < 0:
        return given_up
    best_gain = 0
    for index in range(pair.letters * pair.letters):
        best_gain = max(best_gain, pair.gains[index])
    best_outside = best_gain * (min(m, n) - margin - 1) - 2 * opening

    # Row i is one vector, from column i + first on. A wall on each side ends the traceback's search for a gap's start.
    first, width, wall = min(n - m, 0) - margin, 2 * lanes - 1, -2 * opening - 1
    values = ahead(room, -first)

    # Columns left of the table gain nothing, and so hand the edge's value down to column 0.
    edge, opened = splat(room, -opening), splat(room, opening)
    store(room, 0, edge)
    values[0], room[lanes] = 0, wall
    best = load(room, 0)
    # Each row reads this one lane further on, as its columns are. The column that comes in has only row 0 above it.
    store(highest, 0, best)
    highest[lanes] = -opening
    for i in range(1, m + 1):
        paired, from_above = plus(best, load(profile, a[i - 1] * profile_width + i + first)), load(highest, 1)
        best = larger(larger(paired, minus(from_above, opened)), minus(running_maximum(paired), opened))
        store(highest, 0, larger(from_above, best))
        row = ahead(room, 2 * lanes * i)
        store(row, 0, best)
        row[-1] = row[lanes] = wall
        if i % _ROWS_BETWEEN_CHECKS == 0:
            too_little = max(best_outside - best_gain * (m - i), wall)
            if not lanes_above(larger(from_above, best), splat(room, too_little)):
                return given_up

    last, costs = values[m * width + n], 0
    for i in range(m):
        costs += pair.unpaired_a[a[i]]
    for j in range(n):
        costs += pair.unpaired_b[pair.b[j]]
    return last > best_outside, Filled(values, width, last - costs, m, n)
