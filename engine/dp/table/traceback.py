"""Walking back through a table, one column at a time, in the order that the user prefers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.steps import AFTER_INTRON, DIAGONAL, LEFT, UP, Steps, Trail
from engine.dp.models.contract import Move
from engine.dp.table.table import CellReader, Table

# A value in the table: (i, j, layer).
Node = tuple[int, int, int]

LARGEST_TRACED_TILE = 2048


class Path(NamedTuple):
    """An alignment as its first cell and the kind of each column."""

    i: int
    j: int
    steps: Steps

    def mirrored(self, problem: Problem) -> "Path":
        """The same alignment, read from the other end of the table."""
        pairs, ups, lefts = np.bincount(self.steps, minlength=3).tolist()
        end = self.i + pairs * problem.pair_height + ups, self.j + pairs + lefts
        return Path(problem.m - end[0], problem.n - end[1], self.steps[::-1].copy())


def optimal_moves(table: Table, values: CellReader, node: Node) -> list[Move]:
    """The moves that reach a node's value. Where an alignment may start, it does, so that is the only one."""
    i, j, layer = node
    value = values(i, j, layer)
    if value < NOTHING // 2:
        return []
    moves = []
    for move in table.model.moves(i, j, layer, values):
        if move.is_start:
            if move.gain == value:
                return [move]
        elif values(i - move.rows, j - move.columns, move.layer) + move.gain == value:
            moves.append(move)
    return moves


def trace(table: Table, node: Node, prefer: tuple[int, ...], job: Job) -> Path:
    """The preferred best path that ends at `node`."""
    tracer = table.model.tracer
    if tracer is None or node[2] != 0:  # a tracer starts only from the best layer
        return next(paths(table, node, prefer, job))
    job.begin("Tracing the path", node[0] + node[1])
    trail, pieces = Trail(node[0], node[1]), [np.empty(0, np.uint8)]
    while trail.i and trail.j and not trail.finished:
        bordered = table.bordered_rect_at(trail.i, trail.j, LARGEST_TRACED_TILE, job)
        rect = bordered.rect._replace(bottom=trail.i, right=trail.j)
        steps, trail = tracer(
            rect, bordered.top(rect.left, rect.right), bordered.left(rect.top, rect.bottom), trail, prefer
        )
        pieces.append(steps)
        job.advance(rect.bottom - trail.i + rect.right - trail.j)
    i, j = trail.i, trail.j
    if not table.problem.may_start(i, j):  # the rest is one gap along an edge of the table
        pieces.append(np.full(i + j, UP if i else LEFT, np.uint8))
        i = j = 0
    return Path(i, j, np.concatenate(pieces)[::-1].copy())


# A move may span several columns. This is the node it comes from, and its unpaired letters of A and B still to pass.
_MoveUnderWay = tuple[Node, int, int]


def paths(table: Table, end: Node, prefer: tuple[int, ...], job: Job, ceiling: int | None = None) -> Iterator[Path]:
    """Every best path that ends at `end`, lazily, the preferred one first.

    This is a depth-first search over the alignment's columns. All moves that give the same columns so far are followed
    together, as one state, so the order depends only on the columns. With a `ceiling`, paths that reach that value
    before their end are left out: a local alignment stops where it first has its best score.
    """
    values = table.reader(job)
    steps = bytearray()
    phases = range(AFTER_INTRON, AFTER_INTRON + table.problem.pair_height)
    # Where a pair is preferred, one without an intron comes first.
    order = [each for step in prefer for each in ((step, *phases) if step == DIAGONAL else (step,))]
    # Branches not yet taken: how many steps come before, the step, and the state that it leads to.
    branches: list[tuple[int, int, frozenset[_MoveUnderWay]]] = []
    # Without this, a ceiling could send the walk down exponentially many dead ends.
    dead_ends: set[frozenset[_MoveUnderWay]] = set()
    # The states on the way here, each with its depth. Those that the search backs out of are dead ends.
    not_yet_at_a_start: list[tuple[int, frozenset[_MoveUnderWay]]] = []
    state = frozenset([(end, 0, 0)])
    job.begin("Tracing the path", end[0] + end[1])
    while True:
        (i, j, layer), rows, columns = next(iter(state))
        is_one_cell = len(state) == 1 and not (layer or rows or columns)
        pairs = table.model.forced_pairs(i, j, values, ceiling) if is_one_cell else 0
        if pairs:
            steps += bytes([DIAGONAL]) * pairs
            state = frozenset([((i - pairs, j - pairs, 0), 0, 0)])
        # Within long gaps, such as introns, nothing is chosen until the shortest is over.
        lefts = max(min(0 if rows else columns - 1 for _, rows, columns in state), 0)
        if lefts:
            steps += bytes([LEFT]) * lefts
            state = frozenset((source, 0, columns - lefts) for source, _, columns in state)
        ups = max(min(0 if columns else rows - 1 for _, rows, columns in state), 0)
        if ups:
            steps += bytes([UP]) * ups
            state = frozenset((source, rows - ups, 0) for source, rows, _ in state)
        job.advance(2 * pairs + lefts + ups + 2)
        start, next_steps = _steps_back(table, values, state, ceiling)
        if start:
            not_yet_at_a_start.clear()
            yield Path(*start, np.frombuffer(steps[::-1], np.uint8))
        branches += [(len(steps), step, frozenset(next_steps[step])) for step in reversed(order) if next_steps[step]]
        while True:
            if not branches:
                return
            depth, step, state = branches.pop()
            while not_yet_at_a_start and not_yet_at_a_start[-1][0] > depth:
                dead_ends.add(not_yet_at_a_start.pop()[1])
            if state not in dead_ends:
                break
        steps[depth:] = (step,)
        if ceiling is not None:
            not_yet_at_a_start.append((depth + 1, state))


def _steps_back(
    table: Table, values: CellReader, state: frozenset[_MoveUnderWay], ceiling: int | None
) -> tuple[tuple[int, int] | None, list[list[_MoveUnderWay]]]:
    """The cell, if a path starts in this state, and where a step of each kind leads from it."""
    start = None
    height = table.problem.pair_height
    next_steps: list[list[_MoveUnderWay]] = [[] for _ in range(AFTER_INTRON + height)]
    gaps = []
    for node, rows, columns in state:
        if rows or columns:
            gaps.append((node, rows, columns))
            continue
        for move in optimal_moves(table, values, node):
            source = node[0] - move.rows, node[1] - move.columns, move.layer
            if move.is_start:
                start = node[:2]
            elif ceiling is not None and values(*source) >= ceiling:
                continue
            elif move.phase is not None:
                next_steps[AFTER_INTRON + move.phase].append((source, move.rows_before_pair(height), 0))
            elif move.paired:
                next_steps[DIAGONAL].append((source, 0, 0))
            else:
                gaps.append((source, move.rows, move.columns))
    for source, rows, columns in gaps:
        if rows:
            next_steps[UP].append((source, rows - 1, columns))
        if columns:
            next_steps[LEFT].append((source, rows, columns - 1))
    return start, next_steps
