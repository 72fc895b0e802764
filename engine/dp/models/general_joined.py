"""General gap costs, joined: s letters of A and t of B between two pairs are one gap, which costs g(s + t).

    P(i, j) = H(i-1, j-1) + w                                    ends in a pair
    G(i, j) = max over s + t >= 1 of P(i-s, j-t) - g(s + t)      ends in a gap
    H(i, j) = max(P(i, j), G(i, j))                              best

The cells from which a gap of one length leads to (i, j) lie on one anti-diagonal. Keeping the highest P of each
anti-diagonal, for every column as the rows go by, leaves i + j candidates for a cell instead of i * j.

Source: the gap costs of Waterman, Smith and Beyer (see general.py), joined as by Zuker and Somorjai (see joined.py).
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import LEFT, UP, Steps
from engine.dp.models.common import BEST, PAIR, pair_moves
from engine.dp.models.contract import Crossing, Move, Values
from engine.dp.models.general import GeneralModel, best_split
from engine.dp.models.joined import GAP, JoinedModel
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

# [0, i, j] and [1, i, j]: the shortest and the longest of the best gaps that end in a cell.
Lengths = NDArray[np.uint16]
# [i, j]: bit d % 64 is set if one of the best gaps starts on anti-diagonal d. A length between the shortest and the
# longest needs a look only if its bit is set.
StartBits = NDArray[np.int64]


class JoinedGeneralModel(GeneralModel):
    """The fill notes which gap lengths won, so that `moves` need not search the whole table before a cell."""

    layers = JoinedModel.layers

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, problem.m + problem.n, _gap_row)

    @classmethod
    def suits(cls, scoring: Scoring) -> bool:
        return scoring.joined_gaps and super().suits(scoring)

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        return super().gap_formula(scoring) + ", joined"

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return super().gap_title(scoring) + " joined"

    def _workspace(self, rows: int, columns: int) -> tuple[np.ndarray, ...]:
        peaks = np.full((columns, rows + columns - 1), NOTHING)
        return peaks, np.zeros((2, rows, columns), np.uint16), np.zeros((rows, columns), np.int64)

    def _keep_for_moves(self, workspace: tuple[np.ndarray, ...], transposed: bool) -> None:
        self._best_lengths: Lengths = workspace[1].swapaxes(1, 2) if transposed else workspace[1]
        self._start_bits: StartBits = workspace[2].T if transposed else workspace[2]

    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterator[Move]:
        if layer != GAP:
            yield from pair_moves(self.problem, i, j)
        if layer != PAIR and (i or j):
            gap = values(i, j, GAP)
            # Where the gap is not the best way into the cell, one example of it is enough.
            loses = layer == BEST and (gap < values(i, j, BEST) or (gap == 0 and self.problem.may_start(i, j)))
            yield from islice(self._best_gaps(i, j, gap, values), 1 if loses else None)

    def _best_gaps(self, i: int, j: int, value: int, values: Values) -> Iterator[Move]:
        pairs, start_bits = _pairs_up_to(values, i, j), self._start_bits.item(i, j)
        for length in range(self._best_lengths.item(0, i, j), self._best_lengths.item(1, i, j) + 1):
            if not start_bits >> (i + j - length) % 64 & 1:
                continue
            cost = self._costs.item(length)
            fewest_rows, sources = _gap_starts(pairs, length)
            for index in (sources == value + cost).nonzero()[0].tolist():
                rows = fewest_rows + index
                yield Move(f"gap of {length}", rows, length - rows, PAIR, -cost)

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        return -np.diff(self._costs[: len(steps) + 1])

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        cells = (i, j), (self.problem.m - i, self.problem.n - j)
        sides = _pairs_up_to(prefix, *cells[0]), _pairs_up_to(suffix, *cells[1])
        before, after = (
            np.array([_gap_starts(side, length)[1].max() for length in range(sum(cell) + 1)])
            for side, cell in zip(sides, cells, strict=True)
        )
        score, *lengths = best_split(before, after, self._costs)
        nodes, steps = [], []
        for side, (row, column), length in zip(sides, cells, lengths, strict=True):
            fewest_rows, sources = _gap_starts(side, length)
            rows = fewest_rows + int(sources.argmax())
            nodes.append((row - rows, column - (length - rows), PAIR))
            steps += [UP] * rows + [LEFT] * (length - rows)
        yield Crossing(score, nodes[0], nodes[1], tuple(steps))


def _pairs_up_to(values: Values, i: int, j: int) -> Scores:
    """The pair layer up to a cell, upside down, so that its anti-diagonals are numpy's diagonals."""
    return values.rectangle(Rect(0, 0, i, j))[PAIR, ::-1]


def _gap_starts(pairs: Scores, length: int) -> tuple[int, Scores]:
    """P in each cell where a gap of `length` letters can start, and how many letters of A the first such gap has."""
    offset = pairs.shape[1] - 1 - length
    return max(0, -offset), pairs.diagonal(offset)


def _fits(
    values: Scores, i: int, reversed_costs: Scores, peaks: Scores, best_lengths: Lengths, start_bits: StartBits
) -> bool:
    layers, rows, columns = values.shape
    has_notes = best_lengths.shape == (2, rows, columns) and start_bits.shape == (rows, columns)
    has_diagonals = peaks.shape == (columns, rows + columns - 1) and len(reversed_costs) >= rows + columns - 1
    return layers > GAP and i < rows and has_notes and has_diagonals


@kernel(_fits)
def _gap_row(
    values: ThreeAxes[Written[Scores]],
    i: int,
    reversed_costs: Scores,
    peaks: TwoAxes[Written[Scores]],
    best_lengths: ThreeAxes[Written[Lengths]],
    start_bits: TwoAxes[Written[StartBits]],
) -> None:
    """G and H for row i, whose P is known. `cost_from[d]` prices the gap from anti-diagonal d.

    `peaks[j, d]` is the highest value of the pair layer on anti-diagonal d, up to row i and column j.
    """
    pair, longest = values[PAIR, i], len(reversed_costs) - 1
    for j in range(values.shape[2]):
        peak, reached, cost_from = peaks[j], peaks[j, i:], reversed_costs[longest - i - j :]
        for column in range(j + 1):
            reached[column] = max(reached[column], pair[column])
        gap = NOTHING
        for diagonal in range(i + j):
            gap = max(gap, peak[diagonal] - cost_from[diagonal])
        first, last, bits = i + j, 0, 0
        for diagonal in range(i + j):
            wins = peak[diagonal] - cost_from[diagonal] == gap
            first, last = min(first, diagonal if wins else i + j), max(last, diagonal if wins else 0)
            bits |= (1 if wins else 0) << (diagonal & 63)
        values[GAP, i, j], values[BEST, i, j] = gap, max(gap, pair[j])
        best_lengths[0, i, j], best_lengths[1, i, j], start_bits[i, j] = i + j - last, i + j - first, bits
