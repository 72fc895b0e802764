"""The automatic band for a read in a long target: a band in each window that cannot be ruled out.

`window_bound.py` rules them out by shared k-mers, and `edit_bound.py` by the edits that a short read needs.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.base.job import Job
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Corridor
from engine.dp.methods.beyond_limit import PATIENT_CELLS, seeded_score
from engine.dp.methods.method import MAX_CELLS, Optimum, Task
from engine.dp.methods.window_bound import WindowBound
from engine.dp.table.table import Table
from engine.dp.table.traceback import Path, trace
from engine.seeds.kmers import Integers
from engine.seeds.sieve import SharedPieces

# Shorter pieces survive more edits, but more of them are shared by chance.
PIECE_LENGTHS = (12, 10, 9, 8)
# Setting up a window takes about as long as so many cells, so closer ones are joined.
CELLS_OF_A_SETUP = 10**7
# However short the read, a letter of the target takes about as long as so many cells.
_LEAST_CELLS_A_LETTER = 256
# A shorter target's whole table takes a few milliseconds, and its cells are then at hand.
SHORT_READS_FROM_LETTERS = 200_000
# A longer read has k-mers enough, and its edits would take many passes to count.
_LONGEST_SHORT_READ = 512
# Windows that take more of the table than this save too little.
MOST_OF_THE_TABLE = 0.5
# Shorter pieces are not worth another pass over the target once so few cells are left for each of its letters.
_FEW_CELLS_A_LETTER = 64
_TRIAL_MARGIN = 48
_NEIGHBOURS = 5


class Window(NamedTuple):
    """A range of diagonals, with both ends."""

    lowest: int
    highest: int


class _Filled(NamedTuple):
    """The table of the letters that a window touches. Its first cell is (i, j) of the whole table."""

    table: Table
    i: int
    j: int


def is_read_in_target(problem: Problem) -> bool:
    """Whether one sequence is far the longer, and an alignment may start and end anywhere along it."""
    shorter, longer = sorted((problem.m, problem.n))
    return 4 * PIECE_LENGTHS[0] <= 2 * shorter < longer and _floats(problem)


def is_short_read_in_target(problem: Problem) -> bool:
    """Likewise, for a read whose edits can be counted all along the target."""
    shorter, longer = sorted((problem.m, problem.n))
    return (
        0 < shorter <= _LONGEST_SHORT_READ and longer >= max(SHORT_READS_FROM_LETTERS, 2 * shorter) and _floats(problem)
    )


def _floats(problem: Problem) -> bool:
    free = problem.free
    floats = free.b_start and free.b_end if problem.m < problem.n else free.a_start and free.a_end
    is_plain = problem.scheme.scoring.takes_band and not len(problem.blocked)
    return is_plain and (problem.local or floats)


class Windows:
    """For a task of which `is_read_in_target` or `is_short_read_in_target` holds."""

    def __init__(self, task: Task) -> None:
        self._task, self._bound = task, WindowBound(task.problem)
        self._read_length, self._target_length = len(self._bound.read), len(self._bound.target)
        self._cells_a_letter = max(self._read_length, _LEAST_CELLS_A_LETTER)
        self._most_cells = min(MOST_OF_THE_TABLE * self._cells_a_letter * self._target_length, MAX_CELLS)
        self._shared: SharedPieces | None = None

    def by_shared_pieces(self, job: Job) -> Optimum | None:
        reached = self._trial_score(job) if self._task.best is None else self._task.best
        windows = None if reached is None else self._that_may_reach(reached, job)
        return self._optimum(windows, job) if windows else None

    def by_fewest_edits(self, job: Job) -> Optimum | None:
        """More of the read is counted until few windows are left. The likeliest block gives the score to reach."""
        from engine.dp.methods.edit_bound import EditBound

        bound, reached = self._bound, NOTHING if self._task.best is None else self._task.best
        if not bound.prices_every_edit:
            return None
        job.begin("Counting edits along the target")
        edit_bound, tried, windows = EditBound(bound.read, bound.target, bound.is_match), {}, []
        for fewest in edit_bound.ever_tighter(job):
            (likeliest,) = self._joined(*edit_bound.diagonals(np.array([fewest.argmin()]), _TRIAL_MARGIN))
            if likeliest not in tried:
                tried[likeliest] = self._fill(likeliest, self._task.score_only, job)
                reached = max(reached, tried[likeliest].table.best)
            if (edits := bound.most_edits(reached)) < self._read_length:
                # With the trial's margin, a lone window is one that has been filled.
                blocks, margin = np.flatnonzero(fewest <= edits), max(edits, _TRIAL_MARGIN)
                windows = self._joined(*edit_bound.diagonals(blocks, margin))
                if self._cells_in(windows) <= CELLS_OF_A_SETUP + _FEW_CELLS_A_LETTER * self._target_length:
                    break
        if not windows or self._cells_in(windows) >= self._most_cells:
            return None
        return self._optimum(windows, job, tried.get(windows[0]))

    def _optimum(self, windows: list[Window], job: Job, first: _Filled | None = None) -> Optimum:
        """`first` is the first window's table, if that is at hand."""
        kept = (first or self._fill(windows[0], self._task.score_only, job)) if len(windows) == 1 else None
        scores = [kept.table.best] if kept else self._scores(windows, job)
        best = max(scores)
        tied = [window for window, score in zip(windows, scores, strict=True) if score == best]
        region = self._corridor(Window(tied[0].lowest, tied[-1].highest), self._target_length)
        return Optimum(best, partial(self._path, tied, kept), region)

    def rules_out(self, score: int, job: Job) -> bool:
        """Whether every alignment provably scores less."""
        windows = self._that_may_reach(score, job)
        return windows is not None and max(self._scores(windows, job), default=NOTHING) < score

    def likeness(self, job: Job) -> int:
        """How many pieces are shared where the read most likely belongs."""
        return len(self._densest(self._scan(PIECE_LENGTHS[0], job)))

    def _densest(self, shared: SharedPieces) -> Integers:
        """Indices into `shared.numbers`. A satellite may share all its pieces with the read, but weighs little."""
        if not len(shared.numbers):
            return shared.numbers
        weights = np.append(0, shared.rarity().cumsum())
        stops = shared.numbers.searchsorted(shared.numbers + self._bound.pieces(shared.k))
        first = (weights[stops] - weights[:-1]).argmax()
        return np.arange(first, stops[first])

    def _trial_score(self, job: Job) -> int | None:
        """The best score in a narrow band where the read most likely belongs."""
        if not self._bound.prices_every_edit:
            return None
        shared = self._scan(PIECE_LENGTHS[0], job)
        densest, k = self._densest(shared), shared.k
        if 8 * len(densest) < self._bound.pieces(k):  # no piece length could then tell the hit from chance
            return None
        diagonals = shared.diagonals(densest[shared.copies_in_read(densest) == 1])
        if len(diagonals) >= _NEIGHBOURS:
            diagonals = np.sort(sliding_window_view(diagonals, _NEIGHBOURS))[:, _NEIGHBOURS // 2]  # drops strays
        elif not len(diagonals):  # the read is one tandem repeat
            diagonals = shared.diagonals(densest[:1])
        reach = min(self._target_length // 16, MAX_CELLS // 4 // self._read_length)
        middle = int(np.median(diagonals))
        lowest, highest = max(diagonals.min(), middle - reach), min(diagonals.max(), middle + reach)
        (window,) = self._joined(np.array([lowest - _TRIAL_MARGIN]), np.array([highest + _TRIAL_MARGIN]))
        if self._task.is_past_limit and (window.highest - window.lowest) * self._read_length > PATIENT_CELLS:
            return seeded_score(self._task, job)
        return self._fill(window, True, job).table.best

    def _that_may_reach(self, score: int, job: Job) -> list[Window] | None:
        """Each alignment that reaches `score` lies within one of these. None if too little can be ruled out."""
        bound, chosen, least_cells = self._bound, None, self._most_cells
        for k in PIECE_LENGTHS if bound.prices_every_edit else ():
            by_chance = bound.pieces(k) * self._read_length / 4**k
            if bound.fewest_matched(k, score) <= by_chance:
                continue
            windows = self._joined(*bound.diagonals(self._scan(k, job), score))
            if (cells := self._cells_in(windows)) < least_cells:
                chosen, least_cells = windows, cells
            if chosen is not None and least_cells <= _FEW_CELLS_A_LETTER * self._target_length:
                break
        self._shared = None
        return chosen

    def _cells_in(self, windows: list[Window]) -> int:
        """As many as take the time that these do."""
        return sum((highest - lowest) * self._cells_a_letter + CELLS_OF_A_SETUP for lowest, highest in windows)

    def _scan(self, k: int, job: Job) -> SharedPieces:
        if not self._shared or self._shared.k != k:
            job.begin("Finding shared k-mers")
            self._shared = self._bound.shared_pieces(k, job)
        return self._shared

    def _joined(self, lowest: Integers, highest: Integers) -> list[Window]:
        """Windows that share no diagonal. Each reaches both ends of the read, so that it holds some alignment."""
        if not len(lowest):
            return []
        lowest = lowest.clip(-self._read_length, self._target_length - self._read_length - 1)
        highest = np.maximum(highest, lowest + 1).clip(1, self._target_length)  # a corridor's rows must overlap
        breaks = np.flatnonzero(lowest[1:] - highest[:-1] > CELLS_OF_A_SETUP // self._cells_a_letter)
        return list(map(Window, lowest[np.append(0, breaks + 1)].tolist(), highest[np.append(breaks, -1)].tolist()))

    def _scores(self, windows: list[Window], job: Job) -> list[int]:
        if len(windows) == 1:
            return [self._fill(windows[0], True, job).table.best]
        job.begin("Filling the windows", sum(highest - lowest for lowest, highest in windows))
        scores = []
        for window in windows:
            scores.append(self._fill(window, True, job.quiet()).table.best)
            job.advance(window.highest - window.lowest)
        return scores

    def _fill(self, window: Window, score_only: bool, job: Job) -> _Filled:
        """The band meets a cut end of the target only in a corner, so the cut frees no letter of the read."""
        start, stop = max(window.lowest, 0), min(window.highest + self._read_length, self._target_length)
        problem, letters = self._task.problem, self._bound.target[start:stop]
        part = replace(problem, b=letters) if self._bound.read_is_a else replace(problem, a=letters)
        corridor = self._corridor(Window(window.lowest - start, window.highest - start), len(letters))
        table = Task(part, self._task.threads, score_only).table(corridor, job)
        return _Filled(table, 0, start) if self._bound.read_is_a else _Filled(table, start, 0)

    def _corridor(self, window: Window, target_length: int) -> Corridor:
        if self._bound.read_is_a:
            return _between_diagonals(self._read_length, target_length, window.lowest, window.highest)
        return _between_diagonals(target_length, self._read_length, -window.highest, -window.lowest)

    def _path(self, tied: list[Window], kept: _Filled | None, prefer: tuple[int, ...], job: Job) -> Path:
        """The whole table's path is the one to its first end, in row order."""
        first: tuple[tuple[int, int], Path] | None = None
        for window in tied:
            table, top, left = kept or self._fill(window, False, job)
            i, j = table.ends(job, first_only=True)[0]
            if not first or (top + i, left + j) < first[0]:
                path = trace(table, (i, j, 0), prefer, job)
                first = (top + i, left + j), Path(top + path.i, left + path.j, path.steps)
            del table  # frees it before the next is filled
        assert first
        return first[1]


def _between_diagonals(m: int, n: int, lowest: int, highest: int) -> Corridor:
    """The cells with lowest <= j - i <= highest."""
    # Only the rows in which a side moves start a strip, since a long A has far more.
    moving = [np.arange(max(-side, 0), min(-side + n + 1, m) + 1) for side in (highest, lowest)]
    tops = np.sort(np.concatenate([np.zeros(1, np.int64), *moving]), kind="stable")
    tops = tops[np.diff(tops, prepend=-1) > 0]
    return Corridor(m, n, tops, (tops + lowest).clip(0, n + 1), (tops + highest).clip(-1, n))
