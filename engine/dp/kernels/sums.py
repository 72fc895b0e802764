"""The forward and backward sums over every alignment, with affine gaps.

The forward sums are Gotoh's recurrence with a sum for each maximum and a product for each sum. A pair weighs w, a
letter against a gap x, and a gap's opening o. Each alignment is counted once, by its last column:

    P(i, j) = w (P + E + F)(i-1, j-1)          ends in a pair
    E(i, j) = x (o (P + F) + E)(i, j-1)        ends in a gap in A
    F(i, j) = x (o (P + E) + F)(i-1, j)        ends in a gap in B

A local alignment starts and ends with a pair, or is empty. Along a free edge a gap is an overhang, and no column.

The sums of one row can span far more than a float does, so each cell has an exponent of its own. The backward sums are
kept multiplied by the forward ones and divided by the total. They are then chances, which need no exponent, and a cell
whose chance is nil needs no work.

Miyazawa (1995), Protein Eng. 8:999-1009. Durbin, Eddy, Krogh and Mitchison (1998), Biological Sequence Analysis, ch. 4.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import TwoAxes, Written
from engine.scoring.scheme import Codes

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# No weight may be further from 1 than e to this power. Then a term that is too small to add can never matter later.
LARGEST_LOG_WEIGHT = 100.0
# A cell's sums are to be multiplied by this, to the power of its exponent.
_BASE = 2.0**128
# A cell's total is kept between this and its inverse.
_ROOT_OF_BASE = 2.0**64
# A term whose exponent is this much lower is dropped.
_OUT_OF_SIGHT = 7
INVERSE_POWERS = np.append(_BASE ** -np.arange(_OUT_OF_SIGHT), 0.0)
# The exponent of a cell that no alignment reaches.
NO_EXPONENT = -(2**40)
# Dropping this much in each of ten million cells would still not show in six decimals.
_NIL = 1e-14


class Weights(NamedTuple):
    """By letter code. `opening` has one entry, since a kernel takes a float only in an array."""

    pairs: TwoAxes[Floats]
    unpaired_a: Floats
    unpaired_b: Floats
    opening: Floats
    inverse_powers: Floats


class Ends(NamedTuple):
    local: bool
    a_start: bool
    a_end: bool
    b_start: bool
    b_end: bool


class Strip(NamedTuple):
    """Rows from `top` on, each with the columns `first` to `last`. Neither side may move left on the way down.

    Their cells lie one after another, each with its P, E and F in `sums`. The top row is given, and may be empty.
    """

    top: int
    first: Indices
    last: Indices
    sums: TwoAxes[Written[Floats]]
    exponents: Written[Indices]


class Total(NamedTuple):
    """The weight of all alignments. Each array has one entry."""

    weight: Written[Floats]
    exponent: Written[Indices]


class Flow(NamedTuple):
    """What the backward pass adds up, and hands from one strip to the one above. Indices are rows and columns."""

    unpaired_a: Written[Floats]
    unpaired_b: Written[Floats]
    # The chance that an alignment leaves each cell of the next row to be done by a pair, and by a move down.
    by_pair: Written[Floats]
    by_gap: Written[Floats]


class Pairs(NamedTuple):
    """Room for cells and the chances of their pairs. The first array has how many each row of the strip has."""

    counts: Written[Indices]
    columns: Written[Indices]
    chances: Written[Floats]


def _fits(a: Codes, b: Codes, strip: Strip) -> bool:
    if len(strip.first) != len(strip.last) or strip.top < -1 or strip.top + len(strip.first) > len(a) + 1:
        return False
    widths = strip.last - strip.first + 1
    is_inside = strip.first.min() >= 0 and strip.last.max() <= len(b) and widths.min() >= 0
    return bool(is_inside and widths.sum() <= len(strip.exponents) and strip.sums.shape == (len(strip.exponents), 3))


def _fits_backward(a: Codes, b: Codes, strip: Strip, flow: Flow, pairs: Pairs) -> bool:
    has_room = len(pairs.counts) == len(strip.first) and len(pairs.columns) == len(pairs.chances) == len(strip.sums)
    return has_room and _fits(a, b, strip) and [len(each) - 1 for each in flow] == [len(a), len(b), len(b), len(b)]


@inlined
def _lowered(inverse_powers: Floats, exponent: int, to: int) -> float:
    """The factor that restates a sum with a higher exponent."""
    return inverse_powers[np.uint64(min(to - exponent, _OUT_OF_SIGHT))]


@inlined
def _first_end(ends: Ends, i: int, m: int, n: int) -> int:
    """The column from which on an alignment may end in row i."""
    if ends.local or (i == m and ends.b_end):
        return 0
    return n if i == m or ends.a_end else n + 1


@kernel(_fits)
def sum_forward(a: Codes, b: Codes, weights: Weights, ends: Ends, strip: Strip, total: Total) -> None:
    """Fill the strip from its top row, and add the alignments that end below that row to `total`."""
    m, n, opening, powers = len(a), len(b), weights.opening[0], weights.inverse_powers
    sums, exponents = strip.sums, strip.exponents
    weight, total_exponent = total.weight[0], total.exponent[0]
    # A local alignment may start anywhere with the weight 1, so no exponent is below that of 1.
    lowest = 0 if ends.local else NO_EXPONENT
    cell = strip.last[0] - strip.first[0] + 1
    for row in range(1, len(strip.first)):
        i, first, last = strip.top + row, strip.first[row], strip.last[row]
        first_above, last_above = strip.first[row - 1], strip.last[row - 1]
        to_above = cell - last_above - 1
        letter = a[i - 1] if i else 0
        goes_across = not ((i == 0 and ends.b_start) or (i == m and ends.b_end))
        first_down, last_down = max(first_above, int(ends.a_start)), min(last_above, n - int(ends.a_end))
        first_end = _first_end(ends, i, m, n)
        from_left, left_exponent = 0.0, NO_EXPONENT
        for j in range(first, last + 1):
            pair, pair_exponent = 0.0, lowest
            if first_above < j <= last_above + 1:
                at = np.uint64(to_above + j - 1)
                pair, pair_exponent = sums[at, 0] + sums[at, 1] + sums[at, 2], exponents[at]
                if ends.local:
                    pair += _lowered(powers, 0, pair_exponent)
                pair *= weights.pairs[letter, b[np.uint64(j - 1)]]
            elif not ends.local and ((i == 0 and (j == 0 or ends.b_start)) or (j == 0 and ends.a_start)):
                pair, pair_exponent = 1.0, 0
            gap_in_b, above_exponent = 0.0, NO_EXPONENT
            if first_down <= j <= last_down:
                at = np.uint64(to_above + j)
                gap_in_b = (opening * (sums[at, 0] + sums[at, 1]) + sums[at, 2]) * weights.unpaired_a[letter]
                above_exponent = exponents[at]
            gap_in_a = from_left

            exponent = pair_exponent
            if above_exponent != exponent or left_exponent != exponent:
                exponent = max(pair_exponent, above_exponent, left_exponent)
                pair *= _lowered(powers, pair_exponent, exponent)
                gap_in_a *= _lowered(powers, left_exponent, exponent)
                gap_in_b *= _lowered(powers, above_exponent, exponent)
            whole = pair + gap_in_b + gap_in_a
            if not 1 / _ROOT_OF_BASE <= whole <= _ROOT_OF_BASE:
                factor, exponent = _rescaling(whole, exponent, lowest)
                pair, gap_in_a, gap_in_b, whole = pair * factor, gap_in_a * factor, gap_in_b * factor, whole * factor
            at = np.uint64(cell)
            sums[at, 0], sums[at, 1], sums[at, 2], exponents[at] = pair, gap_in_a, gap_in_b, exponent
            cell += 1

            if goes_across and j < last:
                from_left = (opening * (pair + gap_in_b) + gap_in_a) * weights.unpaired_b[b[np.uint64(j)]]
                left_exponent = exponent
            if j >= first_end:
                if exponent > total_exponent:
                    weight, total_exponent = weight * _lowered(powers, total_exponent, exponent), exponent
                weight += (pair if ends.local else whole) * _lowered(powers, exponent, total_exponent)
    total.weight[0], total.exponent[0] = weight, total_exponent


@inlined
def _rescaling(whole: float, exponent: int, lowest: int) -> tuple[float, int]:
    """The factor that brings a cell's total near 1, and its exponent after that."""
    if whole == 0:
        return 1.0, lowest
    factor = 1.0
    while whole * factor > _ROOT_OF_BASE:
        factor, exponent = factor / _BASE, exponent + 1
    while whole * factor < 1 / _ROOT_OF_BASE and exponent > lowest:
        factor, exponent = factor * _BASE, exponent - 1
    return factor, exponent


@kernel(_fits_backward)
def sum_backward(
    a: Codes, b: Codes, weights: Weights, ends: Ends, strip: Strip, total: Total, flow: Flow, pairs: Pairs
) -> int:
    """Carry `flow` up through a filled strip, as far as the row below its top.

    The pairs that have a chance fill the end of `pairs`, in the order of their cells. It gives the index of the first.
    """
    m, n, opening, powers = len(a), len(b), weights.opening[0], weights.inverse_powers
    sums, per_weight, total_exponent = strip.sums, 1 / total.weight[0], total.exponent[0]
    cell, kept = 0, len(pairs.chances)
    for row in range(len(strip.first)):
        cell += strip.last[row] - strip.first[row] + 1
    for row in range(len(strip.first) - 1, 0, -1):
        i, first, last = strip.top + row, strip.first[row], strip.last[row]
        first_end, kept_below = _first_end(ends, i, m, n), kept
        # The chances that an alignment enters the cell to the right by a pair, and from this cell.
        pair_to_right, across, unpaired = 0.0, 0.0, 0.0
        for j in range(last, first - 1, -1):
            cell -= 1
            at, column = np.uint64(cell), np.uint64(j)
            diagonal, down = flow.by_pair[column], flow.by_gap[column]
            flow.by_pair[column] = pair_to_right
            pair, gap_in_a, gap_in_b = sums[at, 0], sums[at, 1], sums[at, 2]
            ending = 0.0
            if j >= first_end:
                ending = per_weight * _lowered(powers, strip.exponents[at], total_exponent)
            gap_ending = 0.0 if ends.local else ending
            if diagonal + down + across + pair * ending + (gap_in_a + gap_in_b) * gap_ending < _NIL:
                pair_to_right = across = flow.by_gap[column] = 0.0
                continue

            # Each way on is shared among the ways in, by what they added to its forward sum.
            if diagonal:
                start = _lowered(powers, 0, strip.exponents[at]) if ends.local else 0.0
                diagonal /= pair + gap_in_a + gap_in_b + start
            if across:
                across /= opening * (pair + gap_in_b) + gap_in_a
            if down:
                down /= opening * (pair + gap_in_a) + gap_in_b
            pair *= diagonal + opening * (across + down) + ending
            gap_in_a *= diagonal + across + opening * down + gap_ending
            gap_in_b *= diagonal + opening * across + down + gap_ending

            pair_to_right, across, flow.by_gap[column] = pair, gap_in_a, gap_in_b
            flow.unpaired_b[column] += gap_in_a
            unpaired += gap_in_b
            if i and j:  # on the table's edge, P is a start
                kept -= 1
                pairs.columns[kept], pairs.chances[kept] = j, pair
        if 0 < first <= last:
            flow.by_pair[first - 1] = pair_to_right
        flow.unpaired_a[i], pairs.counts[row] = unpaired, kept_below - kept
    return kept
