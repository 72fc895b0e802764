"""Chaining a dot plot's segments into one collinear series.

`engine/seeds/chaining.py` prices a chain as a guide for an alignment. This chain is shown as it is: it is exact under
its own costs, follows reverse segments too, and counts the letters of overlapping windows once.
"""

from collections.abc import Iterator

import numpy as np

from engine.analysis.dotplot.segments import Segments
from engine.base.job import Job
from engine.seeds.partial_order import Links, chain_of_indices

MAX_ANCHORS = 4_000

# A letter that the chain covers earns 100. One of an insertion between two segments costs 10, and a skipped pair 1.
_COVERED, _INSERTED, _SKIPPED = 100, 10, 1


def chain_segments(segments: Segments, job: Job) -> tuple[int, Segments]:
    """The score and the segments of the best local chain of the `MAX_ANCHORS` longest segments."""
    longest = np.arange(len(segments))
    if len(segments) > MAX_ANCHORS:
        longest = np.argpartition(-segments.length, MAX_ANCHORS)[:MAX_ANCHORS]
    anchors = segments.take(longest[np.argsort(segments.i[longest], kind="stable")])
    job.begin("Chaining", len(anchors))
    chain = chain_of_indices(_COVERED * anchors.length, _links(anchors, job))
    return int(chain.score), anchors.take(np.array(chain.points, np.intp))


def _links(anchors: Segments, job: Job) -> Iterator[Links]:
    """A segment follows one that starts and ends earlier in both sequences. Windows overlap, so segments may too."""
    i, j = anchors.i, anchors.step * anchors.j
    end_i, end_j = i + anchors.length, j + anchors.length
    for k in range(len(anchors)):
        job.advance(1)
        later = k + np.flatnonzero((i[k:] > i[k]) & (j[k:] > j[k]) & (end_i[k:] > end_i[k]) & (end_j[k:] > end_j[k]))
        gap_i, gap_j = i[later] - end_i[k], j[later] - end_j[k]
        between = np.minimum(gap_i, gap_j)  # below zero for an overlap, whose letters must not count twice
        yield k, later, _INSERTED * np.abs(gap_i - gap_j) + np.maximum(_SKIPPED * between, -_COVERED * between)
