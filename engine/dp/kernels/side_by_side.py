"""Smith-Waterman scores of one query against many sequences, each in a lane of its own.

Lanes share nothing, so unlike a striped column this has no prefix scan to wait for, which matters for short queries.

Rognes (2011), BMC Bioinformatics 12:221.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.kernels.jit import compiled, inlined
from engine.dp.kernels.vectors import BYTES, Vector, ahead, larger, load, look_up, minus, plus, pointer, splat, store
from engine.scoring.scheme import Codes, Scores

_LANES = BYTES // 2
# The letter that fills a lane once its sequence has ended.
_PADDING = _LANES - 1


class _Constants(NamedTuple):
    first_letter: Vector  # what a gap's first letter costs, with the opening
    further_letter: Vector
    zero: Vector


@inlined
def _cell(pair: Vector, gap_in_a: Vector, gap_in_b: Vector, constants: _Constants) -> tuple[Vector, Vector, Vector]:
    """From its three candidates: a cell's H, E of the cell to its right, and F of the cell below."""
    best = larger(larger(larger(pair, constants.zero), gap_in_a), gap_in_b)
    opened, extend = minus(best, constants.first_letter), constants.further_letter
    return best, larger(minus(gap_in_a, extend), opened), larger(minus(gap_in_b, extend), opened)


@compiled
def local_scores(
    pairs: NDArray[np.int16], opening: int, extend: int, a: Codes, letters: Codes, ends: Scores, order: Scores
) -> Scores:
    """`pairs` has a column for each lane, of which the last is for padding. No score may pass 16 bits.

    The sequences lie end to end in `letters`. Those next to each other in `order` should be of like length.
    """
    room = np.empty((2 * len(a) + 2 * len(pairs) + 3) * _LANES, np.int16)
    aligned = room[-np.int64(room.ctypes.data) % BYTES // 2 :]
    # Two vectors for each row (H and E), two for each letter (its scores in two columns), and a spare one.
    rows, query, spare_at = pointer(aligned), pointer(a), 2 * (len(a) + len(pairs)) * _LANES
    profile, spare = ahead(rows, 2 * len(a) * _LANES), ahead(rows, spare_at)
    zero = splat(rows, 0)
    constants = _Constants(splat(rows, opening + extend), splat(rows, extend), zero)
    starts, stops = np.zeros(_LANES, np.int64), np.zeros(_LANES, np.int64)
    scores = np.empty(len(ends), np.int64)
    for group in range(0, len(order), _LANES):
        longest, count = 0, min(_LANES, len(order) - group)
        for lane in range(_LANES):
            index = order[group + min(lane, count - 1)]
            starts[lane], stops[lane] = ends[index - 1] if index else 0, ends[index]
            longest = max(longest, stops[lane] - starts[lane])
        for at in range(0, 2 * len(a) * _LANES, _LANES):
            store(rows, at, zero)
        highest = zero
        # Filling two columns in each pass halves the loads and stores of H and E.
        for column in range(0, longest, 2):
            for which in range(2):
                for lane in range(_LANES):
                    at = starts[lane] + column + which
                    spare[lane] = pointer(letters)[at] if at < stops[lane] else _PADDING
                for letter in range(len(pairs)):
                    against_each_lane = look_up(load(pointer(pairs), letter * _LANES), load(spare, 0))
                    store(profile, (2 * letter + which) * _LANES, against_each_lane)
            diagonal = next_diagonal = gap_in_b = next_gap_in_b = zero
            for i in range(len(a)):
                row, pair_scores = ahead(rows, 2 * i * _LANES), ahead(profile, 2 * query[i] * _LANES)
                pair, next_pair = plus(diagonal, load(pair_scores, 0)), plus(next_diagonal, load(pair_scores, _LANES))
                best, gap_in_a, gap_in_b = _cell(pair, load(row, _LANES), gap_in_b, constants)
                next_best, gap_in_a, next_gap_in_b = _cell(next_pair, gap_in_a, next_gap_in_b, constants)
                diagonal, next_diagonal = load(row, 0), best
                store(row, 0, next_best)
                store(row, _LANES, gap_in_a)
                highest = larger(highest, larger(best, next_best))
        store(spare, 0, highest)
        for lane in range(count):
            scores[order[group + lane]] = aligned[spare_at + lane]  # naming the array keeps its memory alive
    return scores
