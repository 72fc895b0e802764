"""The model of spliced.py, where no intron has more than N letters:

    I(i, j) = max(X(i, s) - c(s, j) for j - N <= s <= j - 30)

Running maxima cannot forget, so the table is filled cell by cell, with the queues of intron_window.py.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.borders import Border, padded
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect
from engine.dp.models.common import BEST, PAIR
from engine.dp.models.intron_window import (
    Window,
    begin_line,
    best_since,
    end_line,
    enqueue,
    has_room,
    list_start,
    past_left_in,
    window_for,
)
from engine.dp.models.splice_sites import ANY, DONORS
from engine.dp.models.spliced import SplicedModel
from engine.dp.models.spliced_fill import GAP_IN_A, GAP_IN_B, INTRON, LAYERS
from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.options import SHORTEST_INTRON
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

# The table spaces its borders by the size of its edges, so those are as large as a border with a usual past.
_USUAL_CHANNELS = 128


class _Tile(NamedTuple):
    first_column: int
    profile: TwoAxes[Scores]  # [row, letter of B]
    letters_of_b: Scores
    is_blocked: TwoAxes[NDArray[np.bool_]]
    donors: Scores  # these two are of the whole gene
    acceptors: Scores


class _Rules(NamedTuple):
    opening: int
    extend: int
    floor: int  # the lowest P
    costs_by_ends: TwoAxes[Scores]
    shortest: int
    longest: int


class LimitedIntronModel(SplicedModel):
    """A left border holds the layers, and then each row's past."""

    @classmethod
    def suits(cls, scoring: Scoring) -> bool:
        return scoring.given("max_intron") and not scoring.translate

    def left_edge(self, top: int, bottom: int) -> Border:
        return padded(super().left_edge(top, bottom)[:LAYERS], _USUAL_CHANNELS)

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        values = np.empty((LAYERS, rect.height + 1, rect.width + 1), np.int64)
        self._sweep_by_rows(rect, top, left, values)
        return values

    def sweep_tile(self, rect: Rect, top: Border, left: Border, job: Job) -> tuple[Border, Border, int]:
        job.check()
        return self._sweep_by_rows(rect, top, left, np.empty((0, 0, 0), np.int64))

    def _sweep_by_rows(self, rect: Rect, top: Border, left: Border, kept: Scores) -> tuple[Border, Border, int]:
        problem, bottom, right, past = self.problem, top.copy(), left[:LAYERS].copy(), left[LAYERS:]
        profile = problem.scheme.pairs[problem.a[rect.top : rect.bottom]]
        profile[~self._may_pair[rect.top : rect.bottom]] = NOTHING
        letters = problem.b[rect.left : rect.right].astype(np.int64)
        tile = _Tile(rect.left, profile, letters, problem.blocked_mask(rect), self._donors, self._acceptors)
        rules = _Rules(self._open, self._extend, self._floor, self._costs_by_ends, SHORTEST_INTRON, self._longest)
        window = window_for(past, rect.width, DONORS)
        peak = _sweep_rows(bottom, right, past, tile, rules, window, kept)
        return bottom, np.concatenate([right, past_left_in(window)]), peak


def _fits(row: Scores, side: Scores, past: Scores, tile: _Tile, rules: _Rules, window: Window, kept: Scores) -> bool:
    height, width = len(tile.profile), len(tile.letters_of_b)
    has_borders = row.shape == (LAYERS, width + 1) and side.shape == (LAYERS, height + 1) == (LAYERS, past.shape[1])
    has_gene = min(len(tile.donors), len(tile.acceptors)) > tile.first_column + width
    has_rules = rules.costs_by_ends.shape == (DONORS, DONORS) and tile.is_blocked.shape == (height, width)
    has_output = not len(kept) or kept.shape == (LAYERS, height + 1, width + 1)
    return has_borders and has_gene and has_rules and has_output and has_room(window, past, width, DONORS)


@inlined
def _enqueue_start(window: Window, start: int, donors: Scores) -> None:
    """Once as the start of an intron with any ends, and once for the donor that follows it."""
    donor = donors[window.positions[start]]
    enqueue(window, ANY, start, window.values[start])
    if donor != ANY:
        enqueue(window, donor, start, window.values[start])


@kernel(_fits)
def _sweep_rows(
    row: TwoAxes[Written[Scores]],
    side: TwoAxes[Written[Scores]],
    past: TwoAxes[Scores],
    tile: _Tile,
    rules: _Rules,
    window: Window,
    kept: ThreeAxes[Written[Scores]],
) -> int:
    """Turns `row` from the top border into the bottom one, and `side` from the left into the right.

    Unless `kept` is empty, it gets each row's layers. Returns the highest P.
    """
    opening, extend, floor, costs_by_ends, shortest, longest = rules
    width, peak = len(tile.letters_of_b), floor
    for i in range(len(tile.profile) + 1):
        if i:
            count, enqueued, diagonal = begin_line(window, past, i), 0, row[BEST, 0]
            for layer in range(LAYERS):
                row[layer, 0] = side[layer, i]
            for j in range(1, width + 1):
                column, exon = tile.first_column + j, max(row[PAIR, j - 1], row[GAP_IN_B, j - 1])
                count = list_start(window, count, column - 1, exon)
                while enqueued < count and window.positions[enqueued] <= column - shortest:
                    _enqueue_start(window, enqueued, tile.donors)
                    enqueued += 1
                intron, acceptor = NOTHING, tile.acceptors[column]
                for donor in range(DONORS if acceptor else 1):
                    intron = max(intron, best_since(window, donor, column - longest) - costs_by_ends[donor, acceptor])
                gain = NOTHING if tile.is_blocked[i - 1, j - 1] else tile.profile[i - 1, tile.letters_of_b[j - 1]]
                pair, diagonal = max(diagonal + gain, floor), row[BEST, j]
                gap_in_a = max(exon - opening, row[GAP_IN_A, j - 1]) - extend
                gap_in_b = max(row[BEST, j] - opening, row[GAP_IN_B, j]) - extend
                row[PAIR, j], row[GAP_IN_A, j], row[GAP_IN_B, j], row[INTRON, j] = pair, gap_in_a, gap_in_b, intron
                row[BEST, j], peak = max(pair, gap_in_a, gap_in_b, intron), max(peak, pair)
            end_line(window, i, enqueued, count, tile.first_column + width - longest)
        for layer in range(LAYERS):
            side[layer, i] = row[layer, width]
            for j in range(width + 1 if len(kept) else 0):
                kept[layer, i, j] = row[layer, j]
    return peak
