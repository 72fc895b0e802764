"""Counting the ties of an affine table in compiled code, a tile at a time from the ends back."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect, columns_inside
from engine.dp.kernels.tied_moves import SUMS_A_CELL, mark_moves, walk_back
from engine.dp.models.affine import AffineModel
from engine.dp.table.block import BorderedRect
from engine.dp.table.table import Table
from engine.dp.table.traceback import Node
from engine.scoring.scheme import Scores

LARGEST_TILE = 2048
# The walk pauses after about this many sums or cells, so that few huge counts are held at once.
SUMS_AT_ONCE = 1 << 13


class TiledTies:
    """Nodes have the layers of `kernels/tied_moves.py`. `cells` are as in `Ties`, but unsorted and repeated."""

    def __init__(self, table: Table, job: Job) -> None:
        self._table, self._problem, self._job = table, table.problem, job
        self.count = 0
        self.cells: list[NDArray[np.int64]] = []
        self._tiles: dict[Rect, BorderedRect] = {}
        # For each tile, the number of optimal ways from each of its nodes to an end.
        self._ways: dict[Rect, Counter[Node]] = defaultdict(Counter)
        self._values: dict[Node, int] = {}
        # How far along row 0 and column 0 the paths reach that start in the table's corner.
        self._edge_row = self._edge_column = -1
        self._room = np.empty(0, np.uint8)

    @staticmethod
    def suits(table: Table) -> bool:
        """Whether this can stand in for the walk in Python."""
        problem = table.problem
        return isinstance(table.model, AffineModel) and min(problem.m, problem.n) > 0 and not len(problem.blocked)

    def walk(self, ways: dict[Node, int]) -> "TiledTies":
        """Count on from these nodes of the best layer. No path back from them may meet a local alignment's end."""
        job, values, row_length = self._job, self._table.reader(self._job), self._problem.n + 1
        for node, count in ways.items():
            self._arrive(node, values(*node), count)
        row = max(ways)[0]
        job.begin("Counting the optimal alignments", row)
        while self._tiles:
            # Paths run down and right. Should a tile be reached again later, the two counts add up.
            rect = max(self._tiles)
            self._walk_tile(self._tiles.pop(rect), self._ways.pop(rect))
            job.advance(max(row - rect.top, 0))
            row = min(row, rect.top)
        self.cells += [np.arange(self._edge_column + 1), np.arange(self._edge_row + 1) * row_length]
        return self

    def _arrive(self, node: Node, value: int, count: int) -> None:
        i, j, _ = node
        if i and j:
            tile = self._table.bordered_rect_at(i, j, LARGEST_TILE, self._job)
            self._tiles[tile.rect], self._values[node] = tile, value
            self._ways[tile.rect][node] += count
            return
        self.count += count
        if self._problem.may_start(i, j):
            self.cells.append(np.array([i * (self._problem.n + 1) + j]))
        else:  # the rest is one gap along an edge of the table
            self._edge_row, self._edge_column = max(self._edge_row, i), max(self._edge_column, j)

    def _walk_tile(self, tile: BorderedRect, ways: Counter[Node]) -> None:
        values = np.array([self._values.pop(node) for node in ways])
        ways = Counter({(i - tile.rect.top, j - tile.rect.left, layer): ways[i, j, layer] for i, j, layer in ways})
        rows, columns, _ = np.array(list(ways)).T
        rect = tile.rect._replace(bottom=tile.rect.top + int(rows.max()), right=tile.rect.left + int(columns.max()))
        top, left = tile.top(rect.left, rect.right), tile.left(rect.top, rect.bottom)
        moves = self._moves(rect, top, left, self._floors(rows, columns, values))
        for (i, j, layer), count in self._walk_back(rect, moves, ways):
            channel = min(layer, 1)
            value = top.item(channel, j) if j else left.item(channel, i)
            self._arrive((rect.top + i, rect.left + j, layer), value, count)

    def _floors(self, rows: Scores, columns: Scores, values: Scores) -> Scores:
        """Two planes over the tile. From a cell whose H is below either, no path reaches a node with its value.

        Over r rows and c columns a path gains at most min(r, c) best pairs, less |r - c| of the cheapest gap letters.
        That is the lesser of two linear functions of r and c.
        """
        scheme = self._problem.scheme
        pair, gap = int(scheme.pairs.max(initial=0)), int(min(scheme.unpaired_a.min(), scheme.unpaired_b.min()))
        if self._problem.local and (values <= pair * np.minimum(rows, columns)).any():
            # A path may start anywhere in this tile, far from any other that is kept.
            return np.array([[NOTHING // 2, 0, 0]] * 2)
        slopes = (pair + gap, -gap), (-gap, pair + gap)
        return np.array([[(values - down * rows - across * columns).min(), down, across] for down, across in slopes])

    def _moves(self, rect: Rect, top: Scores, left: Scores, floors: Scores) -> NDArray[np.uint8]:
        problem, scheme = self._problem, self._problem.scheme
        size = (rect.height + 1) * (rect.width + 1)
        # Fresh memory for every tile would cost more in page faults than the fill itself.
        if len(self._room) < size:
            self._room = np.empty(size, np.uint8)
        moves = self._room[:size].reshape(rect.height + 1, -1)
        a, b = problem.a[rect.top : rect.bottom], problem.b[rect.left : rect.right]
        scores = scheme.pairs, scheme.unpaired_a, scheme.unpaired_b, scheme.open, problem.local
        mark_moves(moves, a, b, *scores, top.copy(), left, columns_inside(rect, problem.band), floors)
        return moves

    def _walk_back(self, rect: Rect, moves: NDArray[np.uint8], ways: Counter[Node]) -> Iterator[tuple[Node, int]]:
        """Empties `ways`, and gives the nodes that it leads to on the tile's borders, each with its count."""
        rows = np.zeros((2, 3, rect.width + 1), np.int64)
        reached = np.empty((3 * (rect.height + rect.width + 1), 4), np.int64)
        sums = np.empty((SUMS_AT_ONCE + SUMS_A_CELL * rect.width, 2), np.int64)
        cells = np.empty((SUMS_AT_ONCE + rect.width, 2), np.int64)
        while given := sorted(ways, reverse=True):
            self._job.check()
            started, taken, nodes, summed, touched = walk_back(moves, np.array(given), rows, reached, sums, cells)
            counts = [0, *(ways[node] for node in given)]
            for one, other in sums[1:summed].tolist():
                counts.append(counts[one] + counts[other])
            self.count += counts[started]
            self.cells.append((cells[:touched, 0] + rect.top) * (self._problem.n + 1) + cells[:touched, 1] + rect.left)
            for node in given[:taken]:
                del ways[node]
            for i, j, layer, number in reached[:nodes].tolist():
                if i and j:
                    ways[i, j, layer] += counts[number]
                else:
                    yield (i, j, layer), counts[number]
