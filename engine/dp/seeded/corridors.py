"""Extend: the cells to fill around a chain. It follows each anchor closely, and takes all of the hole between two."""

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.regions import Corridor, Rect
from engine.dp.seeded.seeding import chain_across, find_seeds
from engine.seeds.anchors import Anchors
from engine.seeds.kmers import Integers

# The corridor reaches this many rows and as many columns beyond the chain; less for short sequences.
MARGIN = 32
# A hole is filled whole if that takes no more cells than this for each of its letters. A larger one is seeded again,
# and where that finds nothing it is crossed in a straight line.
HOLE_CELLS_A_LETTER = 1024
_CLOSER_LOOKS = 3
_ROWS_IN_A_STRIP = 16
_SMOOTH_UP_TO_ROWS = 20_000


def seeded_corridor(problem: Problem, job: Job, chain: Anchors | None = None) -> Corridor:
    """A region likely to hold the best path, with no promise that it does. The default chain is `find_seeds`'s."""
    chain = find_seeds(problem, job).chain if chain is None else chain
    start, end = _ends(problem, chain)
    turns = _turns(problem, Rect(*start, *end), chain, _CLOSER_LOOKS, job)
    return _around(turns, problem.m, problem.n)


def _ends(problem: Problem, chain: Anchors) -> tuple[tuple[int, int], tuple[int, int]]:
    """Where the chain's first and last diagonals meet the table's edge, if that end is free; else the corners."""
    m, n = problem.m, problem.n
    if not len(chain.i):
        return (0, 0), (m, n)
    first, last = int(chain.j[0] - chain.i[0]), int(chain.j[-1] - chain.i[-1])
    start, end = (max(-first, 0), max(first, 0)), (min(m, n - last), min(n, m + last))
    return start if problem.may_start(*start) else (0, 0), end if problem.may_end(*end) else (m, n)


def _turns(problem: Problem, rect: Rect, chain: Anchors, looks: int, job: Job) -> Integers:
    """Cells from the first of `rect` to its last, as [cell, i or j]. Holes and anchors lie between them in turn."""
    turns = np.empty((2 * len(chain.i) + 2, 2), np.int64)
    turns[0], turns[-1] = rect[:2], rect[2:]
    starts = np.stack([chain.i, chain.j], axis=1)
    turns[2:-1:2] = starts + chain.length[:, None]
    overlaps = (turns[:-2:2] - starts).max(axis=1, initial=0)
    turns[1:-1:2] = starts + overlaps[:, None]
    pieces, done = [], 0
    large_holes = (2 * np.flatnonzero(~_is_filled_whole(turns)[::2])).tolist()
    for at in large_holes if looks and len(chain.i) else ():
        hole = Rect(*turns[at : at + 2].ravel().tolist())
        if inner := chain_across(problem, hole, job):
            pieces += [turns[done:at], _turns(problem, hole, inner, looks - 1, job)]
            done = at + 2
    return np.concatenate([*pieces, turns[done:]])


def _is_filled_whole(turns: Integers) -> NDArray[np.bool_]:
    """For each stretch between two turns."""
    height, width = np.diff(turns, axis=0).T
    is_hole = np.arange(len(height)) % 2 == 0
    return is_hole & (height * width <= HOLE_CELLS_A_LETTER * (height + width))


def _around(turns: Integers, m: int, n: int) -> Corridor:
    margin = min(MARGIN, min(m, n) // 16 + 1)
    tops = np.arange(0, m + 1, 1 if m <= _SMOOTH_UP_TO_ROWS else _ROWS_IN_A_STRIP)
    above, below = tops - margin, np.append(tops[1:] - 1, m) + margin
    (i, j), is_whole = turns.T, _is_filled_whole(turns)

    def column_at(rows: Integers, stretches: Integers, side: int) -> Integers:
        """The leftmost (side 0) or the rightmost (side 1) column of these stretches in these rows."""
        at = stretches.clip(0, len(is_whole) - 1)
        height = np.maximum(i[at + 1] - i[at], 1)
        on_line = j[at] + (rows - i[at]).clip(0, height) * (j[at + 1] - j[at]) // height
        return np.where(is_whole[at], j[at + side], on_line)

    first = np.maximum(column_at(above, i.searchsorted(above) - 1, 0) - margin, 0)
    last = np.minimum(column_at(below, i.searchsorted(below, "right") - 1, 1) + margin, n)
    last[below < i[0]], first[above > i[-1]] = -1, n + 1
    return Corridor(m, n, tops, first, last)
