"""Finding where a read lies: the heaviest chain of the runs of bases that it shares with the reference.

Weights are in bits, two for each shared base. A link costs the bits that it takes to say how far it jumps, which grow
only with the logarithm of the jump. So a long insertion, deletion or replaced stretch does not end the chain.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.seeds.partial_order import Links, chain_of_indices

_BASE_BITS = 2
_GAP_BITS = 12
_SKIP_BITS = 3
_MOST_RUNS = 4000


class Anchor(NamedTuple):
    """`length` equal bases, after `i` bases of the read and `j` of the reference."""

    i: int
    j: int
    length: int

    @property
    def end_i(self) -> int:
        return self.i + self.length

    @property
    def end_j(self) -> int:
        return self.j + self.length


class AnchorChain(NamedTuple):
    """Runs in order, which do not overlap. On a ring `j` goes on counting past the origin."""

    runs: list[Anchor]
    bits: float


def chain_anchors(runs: NDArray[np.int64], length: int, circular: bool, longest_jump: int, job: Job) -> AnchorChain:
    """`runs` has rows of i, j and length. `length` is the reference's, which a run over the origin passes."""
    runs = runs[np.argsort(-runs[:, 2], kind="stable")[:_MOST_RUNS]]
    if circular:
        reach = (runs[:, 0] + runs[:, 2]).max(initial=0) + longest_jump
        runs = np.concatenate([runs, runs[runs[:, 1] < reach] + (0, length, 0)])
    else:
        runs[:, 2] = np.minimum(runs[:, 2], length - runs[:, 1])
    runs = runs[np.lexsort((runs[:, 0], runs[:, 1]))]
    chain = chain_of_indices(runs[:, 2] * float(_BASE_BITS), _links(runs, longest_jump, job))
    chosen = [Anchor(*runs[index].tolist()) for index in chain.points]
    return AnchorChain(_once_round(_without_overlaps(chosen), length), float(chain.score))


def _links(runs: NDArray[np.int64], longest_jump: int, job: Job) -> Iterator[Links]:
    i, j, lengths = runs.T
    stops = j.searchsorted(j + lengths + longest_jump, "right").tolist()
    for index, (start_i, start_j, length) in enumerate(runs.tolist()):
        job.check()
        later = slice(index + 1, stops[index])
        in_read, in_reference = i[later] - (start_i + length), j[later] - (start_j + length)
        skipped = np.minimum(in_read, in_reference)  # below 0 where the runs overlap
        followers = np.flatnonzero(-skipped < np.minimum(lengths[later], length))
        if len(followers):
            skipped, gap = skipped[followers], np.abs(in_read - in_reference)[followers]
            costs = _jump_bits(gap, _GAP_BITS) + _jump_bits(skipped, _SKIP_BITS) - _BASE_BITS * np.minimum(skipped, 0)
            yield index, followers + index + 1, costs


def _jump_bits(bases: NDArray[np.int64], least: int) -> NDArray[np.float64]:
    return (bases > 0) * (least + 2 * np.log2(np.maximum(bases, 1)))


def _without_overlaps(runs: list[Anchor]) -> list[Anchor]:
    kept = runs[:1]
    for run in runs[1:]:
        overlap = max(kept[-1].end_i - run.i, kept[-1].end_j - run.j, 0)
        kept.append(Anchor(run.i + overlap, run.j + overlap, run.length - overlap))
    return kept


def _once_round(runs: list[Anchor], length: int) -> list[Anchor]:
    """No base of a ring is used twice, and the chain starts on the first round."""
    if not runs:
        return runs
    shift, stop = runs[0].j // length * length, runs[0].j + length
    return [Anchor(run.i, run.j - shift, min(run.length, stop - run.j)) for run in runs if run.j < stop]
