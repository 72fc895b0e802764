"""Opening a circular B where A's start belongs, for alignments that run from B's first letter or to its last."""

import math
from dataclasses import replace

import numpy as np

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.methods.fill import Fill
from engine.pairwise.circular.crossing import Placement, best_in_window
from engine.pairwise.pair import Pair
from engine.scoring.free_ends import FreeEnds
from engine.scoring.settings import Settings

# Up to here all of A is placed on B. Beyond, shared k-mers show where to place its first letters.
MOST_CELLS_TO_PLACE = 10**9
_HEAD, _LONGEST_HEAD = 1000, 20_000
_SHORT_HEADS = (200, 25)
_SAMPLED_KMERS = 32


def opened(pair: Pair, job: Job) -> Pair:
    """The pair with B rotated to where A's start belongs; to where its end does, if only B's start is free."""
    problem, threads = _placing_problem(pair), pair.threads
    m, n = problem.m, problem.n
    if m * n > MOST_CELLS_TO_PLACE and m > _HEAD:
        return _opened_at(pair, _place_by_head(problem, threads, job))
    # A long gap soon after A's start draws the fit of all of A away, so shorter heads are tried, and B as it lies.
    lengths = [min(m, n), *(length for length in _SHORT_HEADS if length < min(m, n))]
    choices = [_opened_at(pair, _place(problem, length, threads, job)) for length in lengths] + [pair]
    distinct = {each.b.rotation: each for each in choices}
    if len(distinct) == 1:
        return pair
    return max(distinct.values(), key=lambda each: Fill(each.problem(), pair.settings.band, threads, job, True).best)


def roughly_opened(pair: Pair) -> Pair:
    """Near enough to `opened` to judge how alike a long pair is, and far quicker."""
    is_long_and_circular = pair.is_circular and len(pair.a) * len(pair.b) > MOST_CELLS_TO_PLACE
    if not is_long_and_circular or not (cell := anchor(pair.problem(), Job())):
        return pair
    i, j = cell
    return replace(pair, b=pair.b.rotated(j - i))


def _opened_at(pair: Pair, head: Placement | None) -> Pair:
    """`head` places A's first letters."""
    if head is None:
        return pair
    n, free = len(pair.b), pair.settings.free_ends
    start = (head.start - min(head.a_start, max(n - head.length, 0))) % n
    if "b-start" in free and "b-end" not in free:
        start = head.start + head.length
    elif ("b-start" in free or pair.settings.mode == "local") and start + max(head.length, len(pair.a)) <= n:
        return pair
    return replace(pair, b=pair.b.rotated(start))


def _place(problem: Problem, letters: int, threads: int, job: Job) -> Placement | None:
    """Where A's first so many letters fit best."""
    length = problem.n + min(problem.n - 1, 2 * letters)
    return best_in_window(replace(problem, a=problem.a[:letters]), 0, length, threads, job)


def anchor(problem: Problem, job: Job) -> tuple[int, int] | None:
    """The cell of A's first k-mer that is in B just once, and about where most other such k-mers put it.

    Some forty k-mers are sought, in any alphabet. `bytes.find` does that without the index of `engine/seeds/kmers.py`,
    which would read every k-mer of both sequences, and whose sample need not hold those at A's start.
    """
    m, n, scheme = problem.m, problem.n, problem.scheme
    k = math.ceil(math.log(200 * n, 4 if scheme.type == "dna" else 10))
    same_code = scheme.plain_codes.tobytes().ljust(256, b"\0")
    a, b = (codes.tobytes().translate(same_code) for codes in (problem.a, problem.b))
    near_start = (k << doubling for doubling in range(12))
    cells = []
    for i in sorted({*range(0, m - k, m // _SAMPLED_KMERS + 1), *(i for i in near_start if i < m // _SAMPLED_KMERS)}):
        job.check()
        if (j := b.find(a[i : i + k])) >= 0 and b.find(a[i : i + k], j + 1) < 0:
            cells.append((i, j))
    shifts = np.array([j - i for i, j in cells], np.int64)
    apart = (shifts[:, None] - shifts) % n
    support = (np.minimum(apart, n - apart) <= n // 32).sum(axis=1)
    if support.max(initial=0) < 3:
        return None
    return cells[int(np.argmax(2 * support > support.max()))]


def _placing_problem(pair: Pair) -> Problem:
    """A fitted into B, or its best part if it may hang over. Costly gap models leave this to the usual scores."""
    settings = pair.settings
    if not settings.scoring.takes_band:
        pair = replace(pair, settings=Settings().in_force(settings.type or "text"))
    may_hang_over = settings.mode == "local" or bool({"a-start", "a-end"} & set(settings.free_ends))
    local = may_hang_over and not pair.settings.scoring.distance
    return replace(pair.problem(), local=local, free=FreeEnds(b_start=not local, b_end=not local))


def _place_by_head(problem: Problem, threads: int, job: Job) -> Placement | None:
    m, n = problem.m, problem.n
    cell = anchor(problem, job)
    if cell is None:
        head = _place(problem, _HEAD, threads, job)
    else:
        i, j = cell
        letters = i + _HEAD
        if letters > _LONGEST_HEAD:
            head = Placement(score=0, start=j, length=0, a_start=i)
        else:
            start, length = j - i - letters, min(3 * letters, 2 * n)
            head = best_in_window(replace(problem, a=problem.a[:letters]), start, length, threads, job)
    return head and Placement(0, (head.start - head.a_start) % n, min(m, n), 0)
