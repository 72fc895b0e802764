"""Anchors: shared k-mers, joined along their diagonals."""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.native.kernel import kernel
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import pointer
from engine.seeds.kmers import NO_BASE, Bases, Integers, Sampling, shared_kmers

# K-mers on one diagonal are one anchor if no more letters than this lie between them, or as many samples.
_LONGEST_BREAK = 24
# In a long tandem repeat every diagonal goes on, so following all would take quadratic time. All are followed so far.
_FOLLOWED_BY_ALL = 336
# Then ever fewer go on for ever longer stretches, starting with this one.
_FIRST_STRETCH = 1024
# Together they compare about so many bases in a round.
_BASES_A_ROUND = 1 << 20
# So many are followed to their ends.
_FEWEST_FOLLOWED = 8


class Anchors(NamedTuple):
    """Anchor r pairs `length[r]` letters from index `i[r]` of A and `j[r]` of B, about `matched[r]` of them equal."""

    i: Integers
    j: Integers
    length: Integers
    matched: Integers

    @property
    def end_i(self) -> Integers:
        return self.i + self.length

    @property
    def end_j(self) -> Integers:
        return self.j + self.length

    def take(self, which: Integers | slice) -> "Anchors":
        return Anchors(*(column[which] for column in self))

    @classmethod
    def joined(cls, several: "list[Anchors]") -> "Anchors":
        return cls(*map(np.concatenate, zip(*several, strict=True)))


def find_anchors(a: Bases, b: Bases, sampling: Sampling, job: Job) -> Anchors:
    """They run on over substitutions, and end at indels."""
    return along_diagonals(*shared_kmers(a, b, sampling, job), sampling, sampling.k + _LONGEST_BREAK * sampling.step)


def along_diagonals(i: Integers, j: Integers, sampling: Sampling, farthest: int) -> Anchors:
    """From the starts of shared k-mers. Neighbours on a diagonal are joined if they start at most `farthest` apart."""
    if not len(i):
        return Anchors(i, j, i, i)
    # By diagonal, and along it. One key sorts several times faster than two.
    span = int(i.max()) + 1
    keys = (j - i) * span + i
    keys.sort()
    rows = np.empty((len(keys), 4), np.int64)
    count = _join_kmers(keys, span, sampling.k, sampling.step, farthest, rows)
    return Anchors(*rows[:count].T.copy())


def _has_a_row_for_each(keys: Integers, rows: Integers) -> bool:
    return rows.shape == (len(keys), 4)


@kernel(_has_a_row_for_each)
def _join_kmers(keys: Integers, span: int, k: int, step: int, farthest: int, rows: Written[TwoAxes[Integers]]) -> int:
    """Writes a row for each anchor, and counts them. A k-mer's key is its diagonal times `span`, plus its `i`."""
    count = diagonal = last = 0
    for key in keys:
        i = key - diagonal * span
        if count and i < span and i - last <= farthest:
            rows[count - 1, 2] += i - last
            # Letters between two sampled k-mers that lie close together are taken to be equal too.
            rows[count - 1, 3] += min(i - last, k + 4 * (step - 1))
        else:
            diagonal, i = divmod(key, span)
            rows[count, 0], rows[count, 1], rows[count, 2], rows[count, 3] = i, i + diagonal, k, k
            count += 1
        last = i
    return count


def maximal_matches(anchors: Anchors, a: Bases, b: Bases, job: Job) -> Anchors:
    """Exact anchors from `along_diagonals`, each extended for as long as the bases match. Those that meet become one.

    An unknown base matches none.
    """
    if not len(anchors.i):
        return anchors
    matches = np.array(anchors[:3])
    _extend_all(matches, a, b, 1, job)
    matches = matches[:, : _merge(matches, len(anchors.i))].copy()
    _extend_all(matches, a, b, -1, job)
    i, j, length = matches
    return Anchors(i, j, length, length)


def _extend_all(matches: Integers, a: Bases, b: Bases, direction: int, job: Job) -> None:
    """Where too many go on, those with the most room ahead of them are followed."""
    live, stretch = np.arange(matches.shape[1]), _FOLLOWED_BY_ALL
    while count := _extend(matches, a, b, direction, stretch, live):
        job.check()
        stretch = _FIRST_STRETCH if stretch < _FIRST_STRETCH else min(4 * stretch, _BASES_A_ROUND)
        live = live[:count]
        i, j, length = matches[:, live]
        order = np.argsort(i + length if direction > 0 else -np.minimum(i, j - 1), kind="stable")
        live = live[order[: max(_BASES_A_ROUND // stretch, _FEWEST_FOLLOWED)]]


def _are_among(matches: Integers, live: Integers) -> bool:
    return len(matches) == 3 and len(live) <= matches.shape[1]


@kernel(_are_among)
def _extend(
    matches: Written[TwoAxes[Integers]], a: Bases, b: Bases, direction: int, stretch: int, live: Written[Integers]
) -> int:
    """Extends the `live` matches by up to `stretch` bases, and no further than a neighbour on their diagonal.

    Keeps in `live` those that may go on, and counts them. The rows of `matches` are i, j and length.
    """
    i, j, length = matches[0], matches[1], matches[2]
    in_a, in_b, count = pointer(a), pointer(b), 0
    for at in live:
        diagonal, neighbour = j[at] - i[at], at + direction
        has_neighbour = 0 <= neighbour < len(i) and j[neighbour] - i[neighbour] == diagonal
        if direction > 0:
            first = i[at] + length[at]
            room = (i[neighbour] if has_neighbour else min(len(a), len(b) - diagonal)) - first
        else:
            first = i[at] - 1
            room = i[at] - (i[neighbour] + length[neighbour] if has_neighbour else max(-diagonal, 0))
        gained, most = 0, min(room, stretch)
        while gained < most and in_b[first + diagonal] == in_a[first] < NO_BASE:
            gained += 1
            first += direction
        length[at] += gained
        if direction < 0:
            i[at] -= gained
            j[at] -= gained
        if gained == stretch < room:
            live[count] = at
            count += 1
    return count


def _has_so_many(matches: Integers, count: int) -> bool:
    return matches.shape == (3, count)


@kernel(_has_so_many)
def _merge(matches: Written[TwoAxes[Integers]], count: int) -> int:
    """Makes one match of neighbours that meet on a diagonal, and counts what is left."""
    i, j, length = matches[0], matches[1], matches[2]
    last = 0
    for at in range(1, count):
        if j[at] - i[at] == j[last] - i[last] and i[at] <= i[last] + length[last]:
            length[last] = i[at] + length[at] - i[last]
        else:
            last += 1
            i[last], j[last], length[last] = i[at], j[at], length[at]
    return last + 1
