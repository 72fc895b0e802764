"""Edit distance by bit vectors, for a pair with too many differences for wavefronts.

The table is swept in strips, leaving out the cells from which the last one would cost too much, and some rows are kept
as checkpoints. The traceback sweeps again between them, aiming at the cell that it has come to, which leaves few cells.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import LEFT, UP, Steps
from engine.dp.kernels.fronts import Costs
from engine.dp.kernels.myers import HEIGHT, LANES, sweep_bits, walk_bits
from engine.dp.table.traceback import Path

CHECKPOINTS = 64

_CODE_BITS = 3
_CELLS_BETWEEN_CHECKS = 500_000_000
_NO_MOVES = np.empty(0, np.int64)


class _Row(NamedTuple):
    """The values of row i, from column `first` on."""

    i: int
    first: int
    values: NDArray[np.int32]


class BitVectors:
    @staticmethod
    def suit(problem: Problem, costs: Costs) -> bool:
        """Unit costs, few kinds of letter, and lengths that are alike."""
        has_few_letters = len({*costs.a_codes, *costs.b_codes}) <= 2**_CODE_BITS
        is_edit_distance = (costs.mismatch, costs.opening, costs.extend) == (1, 0, 1)
        return is_edit_distance and has_few_letters and 2 * min(problem.m, problem.n) >= max(problem.m, problem.n)

    def __init__(self, problem: Problem, costs: Costs) -> None:
        self._m, self._n = problem.m, problem.n
        # The same letters after both fill the last strip, and change no distance.
        self._filler = -problem.m % HEIGHT
        in_use = sorted({*costs.a_codes, *costs.b_codes})

        def recoded(letters: NDArray[np.uint8], codes: bytes) -> NDArray[np.uint8]:
            table = bytes(map(in_use.index, codes)).ljust(256)
            return np.frombuffer(bytearray(letters.data).translate(table) + bytes(self._filler), np.uint8)

        self._a, self._b = recoded(problem.a, costs.a_codes), recoded(problem.b, costs.b_codes)
        self._a_bits = np.empty((_CODE_BITS, len(self._a) // 64), np.int64)
        self._b_bits = np.zeros((_CODE_BITS, len(self._b) + 2 * LANES), np.int8)
        backwards = self._b[::-1].astype(np.int8)
        for bit in range(_CODE_BITS):
            self._a_bits[bit] = np.packbits(self._a & 1 << bit, bitorder="little").view(np.int64)
            self._b_bits[bit, LANES:-LANES] = -(backwards >> bit & 1)

    def to_last_cell(self, enough: int, job: Job) -> tuple[list[_Row], int]:
        """Checkpoints on the way, and the edit distance, which must be at most `enough`."""
        job.begin("Proving the best score", len(self._a))
        top = _Row(0, 0, np.arange(len(self._b) + 1, dtype=np.int32))
        *checkpoints, bottom = self._rows(top, len(self._a), self._n - self._m, enough, self._room(), job)
        return checkpoints, int(bottom.values[-1])

    def path(self, checkpoints: list[_Row], cost: int, prefer: tuple[int, ...], job: Job) -> Path:
        steps = np.empty(self._m + self._n, np.uint8)
        walk = np.array([self._m, self._n, cost, len(steps)], np.int64)
        job.begin("Tracing the path")
        self._walk_back(checkpoints, np.array(prefer, np.int64), walk, steps, self._room(), job.quiet())
        i, j, _, place = walk.tolist()
        steps[place - i - j : place] = UP if i else LEFT  # the rest is one gap along an edge of the table
        return Path(0, 0, steps[place - i - j :])

    def _room(self) -> NDArray[np.int32]:
        return np.empty(len(self._b) + LANES, np.int32)

    def _rows(self, top: _Row, bottom: int, diagonal: int, cost: int, room: NDArray[np.int32], job: Job) -> list[_Row]:
        """Evenly spaced rows from `top` to `bottom`, both included."""
        spacing = -((top.i - bottom) // (CHECKPOINTS * HEIGHT)) * HEIGHT
        rows = [row := top]
        while row.i < bottom:
            stop = min(row.i + spacing, bottom)
            while row.i < stop:
                strips = min((stop - row.i) // HEIGHT, 1 + _CELLS_BETWEEN_CHECKS // (HEIGHT * len(row.values)))
                row = self._swept(row, strips, diagonal, cost, room, _NO_MOVES)
                job.advance(strips * HEIGHT)
            rows.append(row)
        return rows

    def _walk_back(
        self,
        checkpoints: list[_Row],
        prefer: NDArray[np.int64],
        walk: NDArray[np.int64],
        steps: Steps,
        room: NDArray[np.int32],
        job: Job,
    ) -> None:
        for top in reversed(checkpoints):
            i, j, cost, _ = walk.tolist()
            if not j:
                return
            top = top._replace(values=top.values[: j + 1 - top.first])
            if i - top.i > HEIGHT:
                rows = self._rows(top, (i - 1) // HEIGHT * HEIGHT, j - i, cost, room, job)
                self._walk_back(rows, prefer, walk, steps, room, job)
            else:
                moves = np.empty((len(top.values) + HEIGHT + LANES) * 3 * LANES, np.int64)
                first = self._swept(top, 1, j - i, cost, room, moves).first
                walk_bits(self._a, self._b, moves, top.i, first, prefer, walk, steps)

    def _swept(
        self, top: _Row, strips: int, diagonal: int, cost: int, room: NDArray[np.int32], moves: NDArray[np.int64]
    ) -> _Row:
        room[top.first : top.first + len(top.values)] = top.values
        span = np.array([top.i, top.first, top.first + len(top.values) - 1], np.int64)
        sweep_bits(self._a_bits, self._b_bits, room, span, strips, diagonal, cost, moves)
        i, first, last = span.tolist()
        return _Row(i, first, room[first : last + 1].copy())
