"""The model of spliced_codons.py, where no intron has more than N bases: in I[p], s is at least i - 3 - N.

It is filled cell by cell, a column at a time. Each running maximum of spliced_codons_fill.py becomes a queue of
intron_window.py.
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
from engine.dp.models.joined import GAP
from engine.dp.models.spliced_codons import SplicedCodonModel
from engine.dp.models.spliced_codons_fill import (
    BASES,
    DELAY,
    INTRON,
    LAYERS,
    PHASE_1,
    PHASE_2,
    SET,
    SIGNALS,
    Gene,
    Prices,
    holds_rows,
)
from engine.native.kernel import kernel
from engine.native.marks import inlined
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

_BASES = len(BASES)
_QUEUES = SIGNALS * SET
# A pair in the first two rows of a tile begins above its top border.
_FIRST_PAST = LAYERS + 2
# The table spaces its borders by the size of its edges, so those are as large as a border with a usual past.
_USUAL_CHANNELS = 320


class _Tile(NamedTuple):
    top: int
    is_at_edge: bool
    longest: int
    profile: TwoAxes[Scores]  # [column, residue of a codon]
    is_blocked: TwoAxes[NDArray[np.bool_]]
    diagonal: Written[Scores]  # room for H of the column before, from two rows above the tile


class LimitedCodonIntronModel(SplicedCodonModel):
    """A top border holds the layers; and of the column before, the two H above the border and the past."""

    @classmethod
    def suits(cls, scoring: Scoring) -> bool:
        return scoring.given("max_intron") and scoring.translate

    def top_edge(self, left: int, right: int) -> Border:
        return padded(super().top_edge(left, right)[:LAYERS], _USUAL_CHANNELS)

    def _sweep(self, rect: Rect, top: Border, left: Border, kept: Scores, job: Job) -> tuple[Border, Border, int]:
        job.check()
        problem, bottom, right, past = self.problem, top[:_FIRST_PAST].copy(), left.copy(), top[_FIRST_PAST:]
        profile = problem.scheme.pairs.T[problem.b[rect.left : rect.right]]
        room = np.empty(rect.height + 3, np.int64)
        tile = _Tile(rect.top, rect.left == 0, self._longest, profile, problem.blocked_mask(rect), room)
        window = window_for(past, rect.height, _QUEUES)
        peak = _sweep_columns(bottom, right, past, tile, self._gene_in(rect), self._fill_prices, window, kept)
        return np.concatenate([bottom, past_left_in(window)]), right, peak


def _fits(
    row: Scores, side: Scores, past: Scores, tile: _Tile, gene: Gene, prices: Prices, window: Window, kept: Scores
) -> bool:
    height, width = len(gene.residues), len(tile.profile)
    has_borders = row.shape == (_FIRST_PAST, width + 1) and side.shape == (LAYERS, height + 1)
    has_tile = tile.is_blocked.shape == (height, width) and len(tile.diagonal) == height + 3
    has_past = past.shape[1] == width + 1 and has_room(window, past, height, _QUEUES)
    has_output = not len(kept) or kept.shape == (height + 1, LAYERS, width + 1)
    return has_borders and has_tile and has_past and has_output and holds_rows(gene, prices, tile.top)


@inlined
def _enqueue_start(window: Window, start: int, gene: Gene, scores: Scores) -> None:
    """Once as the start of an intron with any ends, and once for the signal that begins there, in each phase."""
    s, value, bases = window.positions[start], window.values[start], gene.bases
    for is_signal in range(2):
        if not is_signal or gene.donors[s]:
            enqueue(window, is_signal * gene.donors[s] * SET, start, value)
        if not is_signal or gene.donors[s + 1]:
            enqueue(window, is_signal * gene.donors[s + 1] * SET + PHASE_1 + bases[s], start, value)
        for base in range(_BASES if not is_signal or gene.donors[s + 2] else 0):
            split = scores[gene.codons[bases[s], bases[s + 1], base]]
            enqueue(window, is_signal * gene.donors[s + 2] * SET + PHASE_2 + base, start, value + split)


@inlined
def _introns(window: Window, i: int, earliest: int, gene: Gene, scores: Scores, costs: Scores) -> tuple[int, int, int]:
    """I[p] in row i for each phase, but in phase 0 without its pair."""
    bases, phase_0, phase_1, phase_2 = gene.bases, NOTHING, NOTHING, NOTHING
    for signal in range(SIGNALS if i >= DELAY else 0):
        first, cost = signal * SET, costs[signal]
        if gene.acceptors[signal, i - 3]:
            phase_0 = max(phase_0, best_since(window, first, earliest) - cost)
        for base in range(_BASES if gene.acceptors[signal, i - 2] else 0):
            split = scores[gene.codons[base, bases[i - 2], bases[i - 1]]]
            phase_1 = max(phase_1, best_since(window, first + PHASE_1 + base, earliest) + split - cost)
        if gene.acceptors[signal, i - 1]:
            phase_2 = max(phase_2, best_since(window, first + PHASE_2 + bases[i - 1], earliest) - cost)
    return phase_0, phase_1, phase_2


@kernel(_fits)
def _sweep_columns(
    row: TwoAxes[Written[Scores]],
    side: TwoAxes[Written[Scores]],
    past: TwoAxes[Scores],
    tile: _Tile,
    gene: Gene,
    prices: Prices,
    window: Window,
    kept: ThreeAxes[Written[Scores]],
) -> int:
    """Turns `row` from the top border into the bottom one, and `side` from the left into the right.

    Unless `kept` is empty, it gets each column's layers. Returns the highest P.
    """
    opening, left_cost, up_costs, intron_costs, floor = prices
    height, diagonal, peak = len(gene.residues), tile.diagonal, NOTHING
    for j in range(len(tile.profile) + 1):
        if j:
            count, enqueued, scores = begin_line(window, past, j), 0, tile.profile[j - 1]
            for k in range(0 if tile.is_at_edge and j == 1 else height):
                count = list_start(window, count, tile.top + k, side[PAIR, k])
            diagonal[0], diagonal[1] = row[LAYERS, j], row[LAYERS + 1, j]
            for k in range(height + 1):
                diagonal[k + 2] = side[BEST, k]
            row[LAYERS, j], row[LAYERS + 1, j] = diagonal[height], diagonal[height + 1]
        for layer in range(LAYERS):
            side[layer, 0] = row[layer, j]
        if j:
            for k in range(1, height + 1):
                i, score = tile.top + k, scores[gene.residues[k - 1]]
                while enqueued < count and window.positions[enqueued] <= i - DELAY:
                    _enqueue_start(window, enqueued, gene, scores)
                    enqueued += 1
                intron_0, intron_1, intron_2 = _introns(window, i, i - 3 - tile.longest, gene, scores, intron_costs)
                intron_0 += score
                pair = max(diagonal[k - 1] + score, floor, intron_0, intron_1, intron_2)
                if tile.is_blocked[k - 1, j - 1]:
                    pair, intron_0, intron_1, intron_2 = floor, NOTHING, NOTHING, NOTHING
                opened_left = max(side[GAP, k], side[PAIR, k] - opening)
                opened_up = max(side[GAP, k - 1], side[PAIR, k - 1] - opening)
                gap_0 = max(opened_left - left_cost, side[GAP + 2, k - 1] - up_costs[0], NOTHING)
                gap_1 = max(side[GAP + 1, k] - left_cost, opened_up - up_costs[1], NOTHING)
                gap_2 = max(side[GAP + 2, k] - left_cost, side[GAP + 1, k - 1] - up_costs[2], NOTHING)
                side[PAIR, k], side[GAP, k], side[GAP + 1, k], side[GAP + 2, k] = pair, gap_0, gap_1, gap_2
                side[INTRON, k], side[INTRON + 1, k], side[INTRON + 2, k] = intron_0, intron_1, intron_2
                side[BEST, k], peak = max(pair, gap_0, gap_1, gap_2), max(peak, pair)
            end_line(window, j, enqueued, count, tile.top + height - 3 - tile.longest)
        for layer in range(LAYERS):
            row[layer, j] = side[layer, height]
            for k in range(height + 1 if len(kept) else 0):
                kept[k, layer, j] = side[layer, k]
    return peak
