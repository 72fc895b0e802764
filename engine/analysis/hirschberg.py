"""Hirschberg's method, step by step: an optimal global alignment from two rows of the table at a time.

The best path crosses the middle row where the score from the start plus the score to the end is best. That cell
cuts the table into two smaller ones, which are cut in the same way.

Source: Hirschberg (1975), "A linear space algorithm for computing maximal common subsequences", CACM 18:341-343.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.errors import InputError, LimitError
from engine.base.job import Job
from engine.base.messages import RANGES, use
from engine.dp.core.regions import Rect
from engine.pairwise.pair import Pair
from engine.pairwise.result import Result
from engine.scoring.scheme import Codes, Scheme, Scores

LONGEST = 2000


class Split(NamedTuple):
    """The middle `row` of `rect`, with the scores that reach it from both corners, and the `column` of the best sum."""

    rect: Rect
    row: int
    forward: list[float]
    backward: list[float]
    sums: list[float]
    column: int

    @property
    def halves(self) -> tuple[Rect, Rect]:
        top, left, bottom, right = self.rect
        return Rect(top, left, self.row, self.column), Rect(self.row, self.column, bottom, right)


def hirschberg(result: Result, job: Job | None = None) -> list[Split]:
    """Each split before those of its upper half, and then its lower. A part of one row needs none."""
    settings, grid = result.settings, result.grid
    if not grid.is_one_table or settings.mode != "global" or settings.free_ends or settings.band:
        cause = "Hirschberg's method is for a global alignment with linear gaps and no band; "
        raise InputError(cause + use("preset", "textbook"))
    if max(grid.m, grid.n) > LONGEST:
        raise LimitError(f"Hirschberg's method is shown for up to {LONGEST:,} letters; try " + RANGES)
    if grid.m < 2:
        raise InputError("A needs two letters or more to be cut in half")
    problem = Pair(grid.a, grid.b, settings).problem()
    return list(_splits(problem.a, problem.b, problem.scheme, Rect(0, 0, grid.m, grid.n), job or Job()))


def _splits(a: Codes, b: Codes, scheme: Scheme, rect: Rect, job: Job) -> Iterator[Split]:
    if rect.height < 2:
        return
    job.check()
    middle, across = rect.top + rect.height // 2, b[rect.left : rect.right]
    forward = _last_row(a[rect.top : middle], across, scheme)
    backward = _last_row(a[middle : rect.bottom][::-1], across[::-1], scheme)[::-1]
    ahead, behind, sums = (list(map(scheme.number, row.tolist())) for row in (forward, backward, forward + backward))
    split = Split(rect, middle, ahead, behind, sums, rect.left + int((forward + backward).argmax()))
    yield split
    for half in split.halves:
        yield from _splits(a, b, scheme, half, job)


def _last_row(a: Codes, b: Codes, scheme: Scheme) -> Scores:
    """Of the table of `a` against `b`. Each row replaces the one before."""
    gaps = np.append(0, scheme.unpaired_b[b].cumsum())
    row = -gaps
    for letter in a:
        reached = row - scheme.unpaired_a[letter]
        reached[1:] = np.maximum(reached[1:], row[:-1] + scheme.pairs[letter, b])
        row = np.maximum.accumulate(reached + gaps) - gaps
    return row
