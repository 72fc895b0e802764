"""The best score and path of a short, similar pair in plain Python, with work that follows its differences.

An alignment's cost is how far it falls short of a best pair's score for every two letters. So a best pair costs
nothing, and every other step something. Level c holds the cells that some path reaches at a cost of exactly c. It
follows from a few earlier levels, and one addition carries all its cells along their runs of best pairs.

The first level with the last cell in it gives the score. If leaving the band would cost more than that, the band
holds every optimal path, and the traceback has the same choices as in the whole table.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.methods.bit_band import BitBand, Cells
from engine.dp.table.traceback import Path

# Each different pair score adds to the work of every level.
MOST_PAIR_SCORES = 6
# For a guess at the cost: the letters in a word, how many are looked for, and how far from their own place.
_WORD = 8
_MOST_WORDS = 32
_WORD_DRIFT = 24
_SECONDS_A_LEVEL = 1e-6
_SECONDS_A_BIT = 0.3e-9


class LevelCosts(NamedTuple):
    """A cost of 1 is `unit` halves of a raw score."""

    unit: int
    pairs: list[int]  # the different ones, rising from 0
    pair_ranks: NDArray[np.uint8]  # for two letters, the index of their cost
    opening: int
    gap_letter: int
    free_letter: int  # in an overhang, or outside a local alignment; 0 if there are none
    best_pair: int  # as a raw score

    @classmethod
    def of(cls, like: Problem) -> "LevelCosts | None":
        """None where gaps are priced by letter, there are many pair scores, or an unpaired letter would be free."""
        scheme, has_free_letters = like.scheme, like.local or any(like.free)
        scores = sorted(set(scheme.pairs.ravel().tolist()), reverse=True)
        extend, *others = {*scheme.unpaired_a.tolist(), *scheme.unpaired_b.tolist()}
        best = scores[0]
        if others or len(scores) > MOST_PAIR_SCORES or best + (0 if has_free_letters else 2 * extend) <= 0:
            return None
        halves = [2 * scheme.open, 2 * extend + best, best * has_free_letters, *(2 * (best - each) for each in scores)]
        unit = math.gcd(*halves)
        opening, gap_letter, free_letter, *pairs = (each // unit for each in halves)
        ranks = np.searchsorted(np.negative(scores), -scheme.pairs).astype(np.uint8)
        return cls(unit, pairs, ranks, opening, gap_letter, free_letter, best)

    def margin(self, m: int, n: int, cost: int) -> int:
        """How many diagonals a path of this cost can stray beyond the two corners'. It must go there and back."""
        unpaired = cost // self.free_letter if self.free_letter else (cost - 2 * self.opening) // self.gap_letter
        return min(max((unpaired - abs(m - n)) // 2, 1), m, n)

    def seconds_a_level(self, m: int, n: int, margin: int) -> float:
        operations = 9 + 3 * len(self.pairs) + 14 * bool(self.free_letter)
        return (_SECONDS_A_LEVEL + (abs(m - n) + 2 * margin + 1) * m * _SECONDS_A_BIT) * operations / 15


def by_cost_levels(problem: Problem, costs: LevelCosts, seconds: float) -> "CostLevels | None":
    """None if it seems that this would take longer than `seconds`. Guesses decide only that, and the first band."""
    m, n = problem.m, problem.n
    likely = _likely_cost(problem, costs)
    margin = costs.margin(m, n, likely + likely // 4 + costs.opening + costs.gap_letter)
    each = costs.seconds_a_level(m, n, margin)
    if likely * each > seconds:
        return None
    levels = CostLevels(problem, costs, margin)
    if not levels.reach_the_end(min(seconds / each, 4 * (likely + costs.opening + costs.gap_letter))):
        return None
    needed = costs.margin(m, n, levels.cost)
    if needed <= margin:
        return levels
    if levels.cost * costs.seconds_a_level(m, n, needed) > seconds:
        return None
    wider = CostLevels(problem, costs, needed)
    return wider if wider.reach_the_end(levels.cost) else None


def _likely_cost(problem: Problem, costs: LevelCosts) -> int:
    """From how many words of the shorter sequence the longer one has at about the same place."""
    shorter, longer = sorted((problem.a.tobytes(), problem.b.tobytes()), key=len)
    starts = range(0, max(len(shorter) - _WORD, 0) + 1, max(_WORD, len(shorter) // _MOST_WORDS))
    padded, reach = b"\xff" * _WORD_DRIFT + longer, 2 * _WORD_DRIFT + _WORD + len(longer) - len(shorter)
    found = sum([padded.find(shorter[at : at + _WORD], at, at + reach) >= 0 for at in starts])
    # Each edit spoils about one word, unless another has already. The tenths keep the logarithm finite.
    edits = len(shorter) * math.log((len(starts) + 0.1) / (found + 0.1)) / _WORD
    surplus = (len(longer) - len(shorter)) * (costs.free_letter or costs.gap_letter)
    return surplus + int(edits * (2 * costs.pairs[-1] + costs.opening + costs.gap_letter) / 3)


class CostLevels:
    """The paths inside one band, for a problem with letters on both sides and no blocked pairs."""

    def __init__(self, problem: Problem, costs: LevelCosts, margin: int) -> None:
        self._problem, self._costs = problem, costs
        self._band = band = BitBand(problem.m, problem.n, margin)
        before_pairs = band.by_next_pair(problem, costs.pair_ranks, len(costs.pairs))
        self._pairs = list(zip(costs.pairs, before_pairs, strict=True))
        # By cost: all the cells, those entered by a gap from above or from the left, and those where a path starts.
        self._reached: dict[int, Cells] = {}
        self._by_gap: dict[int, dict[int, Cells]] = {UP: {}, LEFT: {}}
        self._started: dict[int, Cells] = {}
        # A path that has ended goes on to the last cell over free letters.
        self._ended: dict[int, Cells] = {}
        self._starts, self._ends = self._starts_and_ends() if costs.free_letter else (0, 0)
        self.cost = 0

    @property
    def best(self) -> int:
        """The raw score."""
        return (self._costs.best_pair * (self._band.m + self._band.n) - self.cost * self._costs.unit) // 2

    def reach_the_end(self, most_cost: float) -> bool:
        """Add levels until one has the last cell, and keep its cost."""
        band, (_, best_pairs), other_pairs = self._band, self._pairs[0], self._pairs[1:]
        opening, gap_letter, free_letter = self._costs.opening, self._costs.gap_letter, self._costs.free_letter
        reached, ups, lefts, ended = self._reached, self._by_gap[UP], self._by_gap[LEFT], self._ended
        m, below_top, inside, last_cell = band.m, band.below_top, band.all, 1 << band.bit(band.m, band.n)
        unstarted = cells = self._started[0] = 1 << band.bit(0, 0)
        for cost in range(int(most_cost) + 1):
            if cost:
                earlier = cost - gap_letter
                opened = reached.get(earlier - opening, 0)
                up = ups[cost] = (ups.get(earlier, 0) | opened) >> m & below_top
                left = lefts[cost] = (lefts.get(earlier, 0) | opened) << m + 1 & inside
                cells = up | left
                for pair_cost, pairs in other_pairs:
                    cells |= (reached.get(cost - pair_cost, 0) & pairs) << 1
                if self._starts and cost % free_letter == 0:
                    unstarted = band.after(unstarted)
                    started = self._started[cost] = unstarted & self._starts
                    cells |= started
            if cells:
                # Adding a cell to its run of best pairs flips each bit from there to just past the run's end.
                cells = reached[cost] = ((cells & best_pairs) + best_pairs) ^ best_pairs | cells
            if self._ends:
                cells = ended[cost] = cells & self._ends | band.after(ended.get(cost - free_letter, 0))
            if cells & last_cell:
                self.cost = cost
                return True
        return False

    def path(self, prefer: tuple[int, ...]) -> Path:
        """It makes the choices of `engine/dp/kernels/walk_back.py`, and takes a run of best pairs at once."""
        band, reached, by_gap, started = self._band, self._reached, self._by_gap, self._started
        opening, gap_letter, best_pairs = self._costs.opening, self._costs.gap_letter, self._pairs[0][1]
        gaps_before_pairs = [by_gap[step] for step in prefer[: prefer.index(DIAGONAL)]]
        (bit, cost), step, backwards = self._end(), DIAGONAL, bytearray()
        while True:
            if step == DIAGONAL:
                passed = (reached[cost] & best_pairs) << 1
                for others in (started, *gaps_before_pairs):
                    if cost in others:
                        passed ^= passed & others[cost]
                so_far = (2 << bit) - 1
                stop = (passed & so_far ^ so_far).bit_length() - 1
                backwards += bytes(bit - stop)
                bit = stop
            i, j = band.cell(bit)
            if not (i and j):
                break
            # Inside a gap, `cost` includes its opening.
            own = cost if step == DIAGONAL else cost - opening
            if reached.get(own, 0) >> bit & 1:  # or else the gap cannot have opened here
                if started.get(own, 0) >> bit & 1:
                    break
                step, cost = self._preferred_step(bit, own, step, prefer)
            if step != DIAGONAL:
                cost -= gap_letter
            bit += -1 if step == DIAGONAL else band.m if step == UP else -band.m - 1
            backwards.append(step)
        if not self._problem.may_start(i, j):  # the rest is one gap along an edge of the table
            backwards += bytes([UP if i else LEFT]) * (i + j)
            i = j = 0
        return Path(i, j, np.frombuffer(backwards[::-1], np.uint8))

    def _preferred_step(self, bit: int, cost: int, last_step: int, prefer: tuple[int, ...]) -> tuple[int, int]:
        """Back from a cell of this cost. With it comes the cost before the pair, or the gap's cost in the cell."""
        for step in prefer:
            if step == DIAGONAL:
                for pair_cost, pairs in self._pairs:
                    if (self._reached.get(cost - pair_cost, 0) & pairs) >> bit - 1 & 1:
                        return step, cost - pair_cost
            else:
                gap_cost = cost + self._costs.opening * (step == last_step)
                if self._by_gap[step].get(gap_cost, 0) >> bit & 1:
                    return step, gap_cost
        raise AssertionError("a cell was reached by no step")

    def _starts_and_ends(self) -> tuple[Cells, Cells]:
        band, free = self._band, self._problem.free
        if self._problem.local:
            return band.all, band.all
        starts = band.column(0) * free.a_start | band.top_row * free.b_start
        ends = band.column(band.n) * free.a_end | (band.top_row << band.m) * free.b_end
        return starts, ends

    def _end(self) -> tuple[int, int]:
        """The bit and the cost of the path's last cell. Of equal ends, it is the first in row order."""
        band, cost = self._band, self.cost
        ends = [(band.bit(band.m, band.n), cost)]
        cells = 1 << ends[0][0]
        while cells := band.before(cells) & self._ended.get(cost := cost - self._costs.free_letter, 0):
            if found := cells & self._ends & self._reached.get(cost, 0):
                ends.append((band.first_in_row_order(found), cost))
        return min(ends, key=lambda end: band.cell(end[0]))
