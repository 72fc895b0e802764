"""The hot loop: Gotoh's recurrence down one striped column, a vector of cells at a time.

Add to each value the cost of leaving all letters up to its cell unpaired. Extending a gap is then free, and with
G = H - o, the value of a gap opened from H, the recurrence of `engine/dp/models/affine.py` becomes

    E(i, j) = max(E(i, j-1), G(i, j-1))
    F(i, j) = max(F(i-1, j), G(i-1, j))
    G(i, j) = max(G(i-1, j-1) + gain, E(i, j), F(i, j)) - o

A pair's gain is its score, plus its two letters' gap costs, plus o.

The loop follows F only within each lane. What Farrar's "lazy F" loop does for gaps that run on into later lanes is
done here by one prefix scan over the lanes after the column. Its result is applied as the next column reads this one.
"""

from typing import NamedTuple

from engine.dp.kernels.band import RowSpan
from engine.dp.kernels.striped import Strip, only_in_rows
from engine.native.marks import inlined
from engine.native.vectors import Pointer, Vector, lanes_of, larger, load, minus, plus, splat, store


class ColumnInputs(NamedTuple):
    gains: Pointer  # the profile's column for this letter of B
    diagonal: Vector  # G above and left of each lane's first row
    lazy_f: Vector  # the least G in each lane of the column before, given the gaps from earlier lanes
    zero: Vector  # the score 0 in the row above the strip, for Smith-Waterman
    rows_before: RowSpan  # inside the band, in the column before
    rows: RowSpan


@inlined
def fill_column(strip: Strip, column: ColumnInputs, local: bool, banded: bool) -> tuple[Vector, Vector]:
    """Returns F as it leaves each lane and, if `local`, each lane's highest H without its row's gap costs."""
    opening, nothing = splat(strip.opened, strip.opening), splat(strip.opened, strip.nothing)
    diagonal, gap_in_b, highest = column.diagonal, nothing, splat(strip.opened, strip.lowest)
    at = 0
    while at < strip.size:
        row_numbers = load(strip.row_numbers, at)
        left = larger(load(strip.opened, at), column.lazy_f)
        if banded:
            left = only_in_rows(strip, row_numbers, column.rows_before, left, nothing)
        gap_in_a = larger(load(strip.gap_in_a, at), left)
        store(strip.gap_in_a, at, gap_in_a)
        pair = plus(diagonal, load(column.gains, at))
        best = larger(pair, gap_in_a)
        if local:
            row_costs = load(strip.row_costs, at)
            best = larger(best, plus(column.zero, row_costs))
            peak = minus(best, row_costs)  # a path that ends in a gap in B is never the highest
            if banded:
                peak = only_in_rows(strip, row_numbers, column.rows, peak, highest)
            highest = larger(highest, peak)
        opened = minus(larger(best, gap_in_b), opening)
        if banded:
            opened = only_in_rows(strip, row_numbers, column.rows, opened, nothing)
        store(strip.opened, at, opened)
        diagonal, gap_in_b = left, larger(gap_in_b, opened)
        at += lanes_of(strip.opened)
    return gap_in_b, highest
