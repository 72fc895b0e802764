"""A problem as the wavefront kernel sees it: costs in place of scores, and the latest wavefronts on some diagonals."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import Problem
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Codes, Scheme

UNREACHED = -(2**30)

# The kernel looks one diagonal to each side, and writes whole vectors.
_SPARE_BEFORE, _SPARE_AFTER = 1, 17
# Each unit of cost is a wavefront, so finely graded scores would need too many.
_DEAREST_STEP = 128
_LONGEST = 2**28
_NEVER = 2**40
# Letters that match nothing: one for A and one for B.
_ONLY_IN_A, _ONLY_IN_B = 254, 255
_EVERY_CODE = bytes(range(256))


class Costs(NamedTuple):
    """Scores restated so that a match is free. That changes no path's rank.

    Each letter is credited with half a match. Then 2 * score = match * (m + n) - unit * cost.
    A letter that a free end or a local alignment leaves out forgoes its credit, which is the cost `left_out`.
    """

    mismatch: int
    opening: int
    extend: int
    match: int
    unit: int
    # For each letter code of A, and of B, a code that is equal exactly where the letters match.
    a_codes: bytes
    b_codes: bytes
    left_out: int  # 0 in a global alignment
    free: FreeEnds
    local: bool
    # No path need enter the table at a higher cost. -1 if all start in the first cell.
    last_entry: int

    @classmethod
    def of(cls, problem: Problem) -> "Costs | None":
        """None unless there is one score for a match, one for a mismatch and one for gaps."""
        if len(problem.blocked) or problem.m + problem.n > _LONGEST:
            return None
        return cls._of_scheme(problem.scheme, problem.free, problem.local)

    @classmethod
    @lru_cache(32)
    def _of_scheme(cls, scheme: Scheme, free: FreeEnds, local: bool) -> "Costs | None":
        scores, gap_costs = (
            set(scheme.pairs.ravel().tolist()),
            {*scheme.unpaired_a.tolist(), *scheme.unpaired_b.tolist()},
        )
        if len(scores) != 2 or len(gap_costs) != 1 or len(scheme.letters) > _ONLY_IN_A:
            return None
        match = max(scores)
        mismatch, opening, extend = 2 * (match - min(scores)), 2 * scheme.open, 2 * gap_costs.pop() + match
        free = FreeEnds(True, True, True, True) if local else free
        if any(free) and not 0 < match < extend:  # leaving a letter out must cost something, and less than a gap
            return None
        left_out = match if any(free) else 0
        unit = math.gcd(mismatch, opening, extend, left_out)
        if extend <= 0 or opening < 0 or max(mismatch, opening + extend) > _DEAREST_STEP * unit:
            return None
        matches = scheme.pairs == match
        b_codes = np.where(matches.any(axis=0), matches.argmax(axis=0), _ONLY_IN_B).astype(np.uint8)
        a_codes = np.where(matches.any(axis=1), b_codes[matches.argmax(axis=1)], _ONLY_IN_A).astype(np.uint8)
        if ((a_codes[:, None] == b_codes) != matches).any():  # as where N matches both A and C
            return None
        penalties, codes = (mismatch // unit, opening // unit, extend // unit), (a_codes.tobytes(), b_codes.tobytes())
        last_entry = _NEVER if free.a_start or free.b_start else -1
        return cls(*penalties, match, unit, *codes, left_out // unit, free, local, last_entry)

    @property
    def dearest_step(self) -> int:
        return max(self.mismatch, self.opening + self.extend)

    @property
    def cheapest_edit(self) -> int:
        return min(self.mismatch, self.opening + self.extend)

    @property
    def cheapest_shift(self) -> int:
        """The least that it costs to get one diagonal further."""
        return self.left_out or self.extend

    def of_gap(self, length: int) -> int:
        return self.opening + self.extend * abs(length) if length else 0

    def of_last_letters(self, more_in_b: int) -> int:
        """From an edge of the table to its last cell."""
        is_free = self.free.b_end if more_in_b > 0 else self.free.a_end
        return self.left_out * abs(more_in_b) if is_free else self.of_gap(more_in_b)

    def score(self, cost: int, letters: int) -> int:
        return (self.match * letters - self.unit * cost) // 2

    def padded_letters(self, problem: Problem, most_cost: int) -> tuple[Codes, Codes]:
        """Each unit of cost can take a wavefront one letter past the end, and the kernel reads eight at once."""

        def padded(letters: Codes, codes: bytes, filler: int) -> Codes:
            recoded = bytearray().join([np.ascontiguousarray(letters).data, bytes([filler]) * (most_cost + 16)])
            if not _EVERY_CODE.startswith(codes):
                recoded = recoded.translate(codes + _EVERY_CODE[len(codes) :])
            return np.frombuffer(recoded, np.uint8)

        return padded(problem.a, self.a_codes, _ONLY_IN_A), padded(problem.b, self.b_codes, _ONLY_IN_B)


class Front:
    """The wavefronts up to `cost` that later ones depend on, on the diagonals `low` to `high`.

    With a `history`, there is room for that many more of the best layer without losing any, as a traceback needs.
    """

    def __init__(self, costs: Costs, low: int, high: int, history: int = 0) -> None:
        self.costs, self.low, self.high, self.history, self.cost = costs, low, high, history, -1
        self._depth = costs.dearest_step + 1 + history
        self._gap_depth = costs.extend + 1 if costs.opening else 0  # linear gaps need no layers of their own
        self._first = low - _SPARE_BEFORE
        size = self._depth + 2 * self._gap_depth, high + _SPARE_AFTER + 1 - self._first
        self.reach = np.full(size, UNREACHED, np.int32)
        penalties = costs.mismatch, costs.opening, costs.extend
        layout = self._depth, max(self._gap_depth, 1), self._first, low, high
        starts = costs.left_out, costs.free.a_start, costs.free.b_start, costs.local, costs.last_entry
        self.shape = np.array([*penalties, *layout, *starts], np.int64)

    def moved(self, low: int, high: int, history: int = 0) -> "Front":
        """A copy on other diagonals. This one must have no history."""
        front = Front(self.costs, low, high, history)
        front.take(self, low, high)
        return front

    def take(self, other: "Front", low: int, high: int) -> None:
        """Copy the other's cost, and its wavefronts on those of these diagonals that both have."""
        self.cost = other.cost
        low, high = max(low, self.low, other.low), min(high, self.high, other.high)
        if low > high or other.cost < 0:
            return
        own, others = self._columns(low, high), other._columns(low, high)
        if self._depth == other._depth:
            self.reach[:, own] = other.reach[:, others]
        else:
            latest = np.arange(self.cost - self.costs.dearest_step, self.cost + 1)
            self.reach[latest % self._depth, own] = other.reach[latest % other._depth, others]
            self.gap_layers[:, own] = other.gap_layers[:, others]

    def towards(self, diagonal: int, cost: int, history: int = 0) -> "Front":
        """A copy on the diagonals from which a path can reach `diagonal` with no more than `cost` in all."""
        extend = self.costs.extend
        radius = (cost - self.cost + self._depth) // extend + 1
        low, high = diagonal - radius, diagonal + radius
        # A path that strays from the diagonals reached so far has to come back, unless it enters out there.
        if self.cost >= self.costs.last_entry:
            low, high = max(low, (low + self.low) // 2 - 1), min(high, (high + self.high) // 2 + 1)
        return self.moved(low, high, history)

    @property
    def gap_layers(self) -> NDArray[np.int32]:
        return self.reach[self._depth :]

    @property
    def rows(self) -> NDArray[np.int32]:
        """How far each diagonal has got. One that the kernel has just left behind is not in the latest wavefront."""
        rows: NDArray[np.int32] = self.reach[: self._depth, self._columns(self.low, self.high)].max(axis=0)
        return rows

    def rows_since(self, cost: int, low: int, high: int) -> NDArray[np.int32]:
        """The wavefronts from `cost` on, as [cost, diagonal]. The history must go back so far."""
        return self.reach[np.arange(cost, self.cost + 1) % self._depth, self._columns(low, high)]

    def leader(self) -> tuple[int, int]:
        """The cell that has got furthest."""
        rows = self.reach[self.cost % self._depth, self._columns(self.low, self.high)]
        column = int((rows + np.arange(len(rows)) // 2).argmax())
        return int(rows[column]), int(rows[column]) + self.low + column

    def _columns(self, low: int, high: int) -> slice:
        return slice(low - self._first, high + 1 - self._first)
