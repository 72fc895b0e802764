"""Anchors: shared k-mers, joined along their diagonals."""

from typing import NamedTuple

import numpy as np

from engine.base.job import Job
from engine.seeds.kmers import Bases, Integers, Sampling, shared_kmers

# K-mers on one diagonal are one anchor if no more letters than this lie between them, or as many samples.
_LONGEST_BREAK = 24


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
    order = np.lexsort((i, j - i))
    i, j = i[order], j[order]
    advance = np.diff(i, prepend=0)
    is_first = (np.diff(j, prepend=0) != advance) | (advance > farthest)
    is_first[0] = True
    firsts = np.flatnonzero(is_first)
    # Letters between two sampled k-mers that lie close together are taken to be equal too.
    matched = np.where(is_first, sampling.k, np.minimum(advance, sampling.k + 4 * (sampling.step - 1)))
    lengths = np.maximum.reduceat(i, firsts) - i[firsts] + sampling.k
    return Anchors(i[firsts], j[firsts], lengths, np.add.reduceat(matched, firsts))
