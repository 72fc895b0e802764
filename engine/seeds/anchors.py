"""Anchors: shared k-mers, joined along their diagonals."""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.seeds.kmers import NO_BASE, Bases, Integers, Sampling, shared_kmers

# K-mers on one diagonal are one anchor if no more letters than this lie between them, or as many samples.
_LONGEST_BREAK = 24
_FIRST_WIDTH, _BASES_AT_ONCE, _FEWEST_FOLLOWED = 16, 1 << 20, 8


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
    order = np.argsort((j - i) * (int(np.ptp(i)) + 1) + i)
    i, j = i[order], j[order]
    advance = np.diff(i, prepend=0)
    is_first = (np.diff(j, prepend=0) != advance) | (advance > farthest)
    is_first[0] = True
    firsts = np.flatnonzero(is_first)
    # Letters between two sampled k-mers that lie close together are taken to be equal too.
    matched = np.where(is_first, sampling.k, np.minimum(advance, sampling.k + 4 * (sampling.step - 1)))
    lengths = np.maximum.reduceat(i, firsts) - i[firsts] + sampling.k
    return Anchors(i[firsts], j[firsts], lengths, np.add.reduceat(matched, firsts))


def maximal_matches(anchors: Anchors, a: Bases, b: Bases, job: Job) -> Anchors:
    """Exact anchors from `along_diagonals`, each extended for as long as the bases match. Those that meet become one.

    `b` must start and end with an unknown base.
    """
    if not len(anchors.i):
        return anchors
    # An unknown base of A must not match one of B. Index k of A becomes k + 1.
    fenced = np.concatenate([[NO_BASE], a, [NO_BASE]], dtype=np.uint8, casting="unsafe")
    fenced[fenced == NO_BASE] += 1
    shares_diagonal = np.diff(anchors.j - anchors.i) == 0
    to_next = np.append(np.where(shares_diagonal, anchors.i[1:] - anchors.end_i[:-1], len(a) + 1), len(a) + 1)
    after = _matching_bases(fenced, b, anchors.end_i + 1, anchors.end_j, 1, to_next, job)
    lasts = np.flatnonzero(after < to_next)
    firsts = np.append(0, lasts[:-1] + 1)
    i, j = anchors.i[firsts], anchors.j[firsts]
    from_previous = i - np.where(np.append(False, shares_diagonal)[firsts], (anchors.end_i + after)[firsts - 1], 0)
    before = _matching_bases(fenced, b, i, j - 1, -1, from_previous, job)
    length = anchors.end_i[lasts] + after[lasts] - i + before
    return Anchors(i - before, j - before, length, length)


def _matching_bases(a: Bases, b: Bases, i: Integers, j: Integers, direction: int, most: Integers, job: Job) -> Integers:
    """How many bases match from each of these indices on, up to its `most`."""
    counts, live, width = np.zeros(len(i), np.int64), np.flatnonzero(most > 0), _FIRST_WIDTH
    while len(live):
        # In a long tandem repeat every diagonal goes on. Only some are followed, or the time would be quadratic.
        if width > _FIRST_WIDTH * 16:
            live = live[np.argsort(-np.minimum(i[live], j[live]) if direction < 0 else i[live], kind="stable")]
            live = live[: max(_BASES_AT_ONCE // width, _FEWEST_FOLLOWED)]
        steps, still = direction * np.arange(width), []
        for some in np.array_split(live, -(-len(live) * width // _BASES_AT_ONCE)):
            job.check()
            done = direction * counts[some]
            differs = a.take((i[some] + done)[:, None] + steps, mode="clip") != b.take(
                (j[some] + done)[:, None] + steps, mode="clip"
            )
            has_ended = differs.any(axis=1)
            counts[some] += np.where(has_ended, differs.argmax(axis=1), width)
            still.append(some[~has_ended & (counts[some] < most[some])])
        live, width = np.concatenate(still), min(4 * width, _BASES_AT_ONCE)
    return np.minimum(counts, most.clip(0))
