"""Smith-Waterman scores of one query against many sequences, each in a lane of its own.

Lanes share nothing, so unlike a striped column this has no prefix scan to wait for, which matters for short queries.

Rognes (2011), BMC Bioinformatics 12:221.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import (
    BYTES,
    Vector,
    ahead,
    aligned,
    larger,
    load,
    look_up,
    minus,
    plus,
    pointer,
    splat,
    store,
)
from engine.scoring.scheme import Codes, Scores

LANES = BYTES // 2
# The letter that fills a lane once its sequence has ended.
_PADDING = LANES - 1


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


def room_size(pairs: NDArray[np.int16], a: Codes) -> int:
    """Two vectors for each row (H and E), two for each letter (its scores in two columns), and some to spare."""
    return (2 * len(a) + 2 * len(pairs) + 3) * LANES


def _fits(
    pairs: NDArray[np.int16], a: Codes, letters: Codes, spans: Scores, scores: Scores, room: NDArray[np.int16]
) -> bool:
    has_sequences = spans.shape == (len(scores), 2) and spans.max() <= len(letters)
    return has_sequences and pairs.shape[1] == LANES and len(room) >= room_size(pairs, a)


@kernel(_fits)
def local_scores(
    pairs: TwoAxes[NDArray[np.int16]],
    opening: int,
    extend: int,
    a: Codes,
    letters: Codes,
    spans: TwoAxes[Scores],
    scores: Written[Scores],
    room: Written[NDArray[np.int16]],
) -> None:
    """`pairs` has a column for each lane, of which the last is for padding. No score may pass 16 bits.

    `spans` has each sequence's start and stop in `letters`. Neighbours in it should be of like length.
    """
    rows, query, spare_at = aligned(pointer(room)), pointer(a), 2 * (len(a) + len(pairs)) * LANES
    profile, spare = ahead(rows, 2 * len(a) * LANES), ahead(rows, spare_at)
    zero = splat(rows, 0)
    constants = _Constants(splat(rows, opening + extend), splat(rows, extend), zero)
    for group in range(0, len(spans), LANES):
        longest, count = 0, min(LANES, len(spans) - group)
        for lane in range(count):
            longest = max(longest, spans[group + lane, 1] - spans[group + lane, 0])
        starts_and_stops = ahead(pointer(spans), 2 * group)
        store(spare, 0, splat(spare, _PADDING))
        for at in range(0, 2 * len(a) * LANES, LANES):
            store(rows, at, zero)
        highest = zero
        # Filling two columns in each pass halves the loads and stores of H and E.
        for column in range(0, longest, 2):
            for which in range(2):
                for lane in range(count):
                    at = starts_and_stops[2 * lane] + column + which
                    spare[lane] = pointer(letters)[at] if at < starts_and_stops[2 * lane + 1] else _PADDING
                for letter in range(len(pairs)):
                    against_each_lane = look_up(load(pointer(pairs), letter * LANES), load(spare, 0))
                    store(profile, (2 * letter + which) * LANES, against_each_lane)
            diagonal = next_diagonal = gap_in_b = next_gap_in_b = zero
            for i in range(len(a)):
                row, pair_scores = ahead(rows, 2 * i * LANES), ahead(profile, 2 * query[i] * LANES)
                pair, next_pair = plus(diagonal, load(pair_scores, 0)), plus(next_diagonal, load(pair_scores, LANES))
                best, gap_in_a, gap_in_b = _cell(pair, load(row, LANES), gap_in_b, constants)
                next_best, gap_in_a, next_gap_in_b = _cell(next_pair, gap_in_a, next_gap_in_b, constants)
                diagonal, next_diagonal = load(row, 0), best
                store(row, 0, next_best)
                store(row, LANES, gap_in_a)
                highest = larger(highest, larger(best, next_best))
        store(spare, 0, highest)
        for lane in range(count):
            scores[group + lane] = spare[lane]
