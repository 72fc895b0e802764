"""Counting the optimal alignments, and finding every cell that lies on one.

Where a gap in A touches a gap in B, its s and t letters can stand in several orders, and each is an alignment:

    affine, spliced        A's letters and then B's, or the reverse; every order if opening is free
    general, separate      those two orders only
    all other models       every order: (s + t)! / (s! t!)

On its way, a local alignment's score must stay above 0 and below the best. For this, a frameshift is charged when its
gap ends. Where a gap can grow at no cost, all models but the affine one also count the alignments whose first gap takes
in some of a free overhang. One in which every letter hangs over is counted, but not listed.
"""

import heapq
from array import array
from collections.abc import Iterable, Iterator
from math import comb

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.models.contract import Move
from engine.dp.table.table import Table
from engine.dp.table.traceback import Node, optimal_moves
from engine.pairwise.explore.tiled_ties import TiledTies

# A node, the number of optimal ways from it to an end, and its optimal moves.
_Visit = tuple[Node, int, list[Move]]


class Ties:
    """`count` is exact, however large. Only cells on optimal paths are visited."""

    def __init__(self, table: Table, job: Job) -> None:
        self._table, self._row_length = table, table.problem.n + 1
        self._met_dead_end = False
        self.count = 0
        job.begin("Finding where the optimal alignments end")
        ends = table.ends(job)
        ways = {(i, j, 0): 1 for i, j in ends}
        cells = [self._cells_of(self._counted(self._visits(ways, job)))]
        if self._met_dead_end:  # then some of the cells visited lie on no path that counts
            self.count, ways = 0, {(i, j, 0): 1 for i, j in ends}
            visits = list(self._counted(self._visits(ways, job)))
            cells = [self._cells_of(_reaching_a_start(visits, set(ways)))]
        if ways:
            rest = TiledTies(table, job).walk(ways)
            self.count += rest.count
            cells += rest.cells
        ordered = np.sort(np.concatenate(cells))
        self._cells = ordered[np.diff(ordered, prepend=-1) > 0]

    def mask(self, rows: range, columns: range) -> NDArray[np.bool_]:
        """Whether an optimal path touches each cell; with stepped ranges, the block of cells that starts there."""
        mask = np.zeros((len(rows), len(columns)), bool)
        bounds = rows.start * self._row_length, (rows.start + len(rows) * rows.step) * self._row_length
        i, j = np.divmod(self._cells[slice(*self._cells.searchsorted(bounds))], self._row_length)
        row, column = (i - rows.start) // rows.step, (j - columns.start) // columns.step
        shown = (column >= 0) & (column < len(columns))
        mask[row[shown], column[shown]] = True
        return mask

    def _visits(self, ways: dict[Node, int], job: Job) -> Iterator[_Visit]:
        """The nodes on optimal paths, back from the ends in `ways`. Each comes after all the nodes that it leads on to.

        Where compiled code should take over, this stops and leaves the nodes that are still to visit in `ways`.
        """
        table, values = self._table, self._table.reader(job)
        # A local alignment counts only if no proper prefix has the best score already.
        ceiling = table.best if table.problem.local else None
        first_end = min(ways, default=(0, 0, 0))
        # A heap gives its least item first, so with i and j negated it gives the last cell first.
        queue = sorted((-i, -j, layer) for i, j, layer in ways)
        row = -queue[0][0] if queue else 0
        job.begin("Counting the optimal alignments", row)
        while queue:
            minus_i, minus_j, layer = heapq.heappop(queue)
            node = i, j, _ = -minus_i, -minus_j, layer
            # No path back from the first end, or from a node before it, can be a dead end.
            is_clear = ceiling is None or node <= first_end
            if is_clear and TiledTies.suits(table) and not any(each[2] for each in ways):
                return
            job.advance(row - i)
            row, count, moves = i, ways.pop(node), []
            # If this is the only path left, a run of forced pairs can be passed in one move.
            pairs = 0 if queue or layer else table.model.forced_pairs(i, j, values, ceiling)
            for move in [Move("", pairs, pairs, 0, 0, True)] if pairs else optimal_moves(table, values, node):
                source = _source(node, move)
                if not move.is_start:
                    if ceiling is not None and values(*source) >= ceiling:
                        self._met_dead_end = True
                        continue
                    if source not in ways:
                        heapq.heappush(queue, (-source[0], -source[1], move.layer))
                    # The unpaired letters of one move can be written in any order.
                    orders = 1 if move.paired else comb(move.rows + move.columns, move.rows)
                    ways[source] = ways.get(source, 0) + count * orders
                moves.append(move)
            yield node, count, moves

    def _counted(self, visits: Iterable[_Visit]) -> Iterator[_Visit]:
        for node, count, moves in visits:
            if moves and moves[0].is_start:
                self.count += count
            yield node, count, moves

    def _cells_of(self, visits: Iterable[_Visit]) -> NDArray[np.int64]:
        """The cells that these visits touch, each as i * row length + j."""
        cells = array("q")
        for (i, j, _), _, moves in visits:
            cell = i * self._row_length + j
            cells.append(cell)
            for move in moves:
                if move.phase is not None:
                    first = (i - move.rows) * self._row_length + j - 1
                    rows = move.rows_before_pair(self._table.problem.pair_height)
                    cells.extend(range(first, first + (rows + 1) * self._row_length, self._row_length))
                elif move.paired:
                    diagonal = self._row_length + 1
                    cells.extend(range(cell - (move.columns - 1) * diagonal, cell, diagonal))
                elif move.rows + move.columns > 1:
                    for row in range(i - move.rows, i + 1):
                        cells.extend(range(row * self._row_length + j - move.columns, row * self._row_length + j + 1))
        return np.array(cells, np.int64)


def _source(node: Node, move: Move) -> Node:
    return node[0] - move.rows, node[1] - move.columns, move.layer


def _reaching_a_start(visits: list[_Visit], leads_to_a_start: set[Node]) -> Iterator[_Visit]:
    for node, count, moves in reversed(visits):
        if onward := [move for move in moves if move.is_start or _source(node, move) in leads_to_a_start]:
            leads_to_a_start.add(node)
            yield node, count, onward
