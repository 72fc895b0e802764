"""Anchors that were found in a table, as a dot plot of the forward records."""

from typing import Protocol

import numpy as np

from engine.analysis.dotplot.plot import DotPlot
from engine.analysis.dotplot.segments import Integers, Segments
from engine.sequences.axis import Axis
from engine.sequences.letters import SequenceType


class AnchorArrays(Protocol):
    """Each pairs `length` letters, from those after row `i` and column `j`."""

    @property
    def i(self) -> Integers: ...
    @property
    def j(self) -> Integers: ...
    @property
    def length(self) -> Integers: ...


def plot_of_anchors(
    a: Axis, b: Axis, type: SequenceType, anchors: AnchorArrays, chain: AnchorArrays
) -> tuple[DotPlot, Segments]:
    found, none = on_records(a, b, anchors), Segments(*np.empty((3, 0), np.int64))
    strands = (none, found) if a.reverse else (found, none)
    window = int(anchors.length.min()) if len(anchors.length) else 1
    return DotPlot(a.record, b.record, type, window, window, None, *strands), on_records(a, b, chain)


def on_records(a: Axis, b: Axis, anchors: AnchorArrays) -> Segments:
    i, j, length = (np.array(each, np.int64) for each in (anchors.i, anchors.j, anchors.length))
    j = (j + b.rotation) % max(len(b), 1)
    # An anchor over the origin of a circular B becomes two.
    first = np.minimum(length, len(b) - j)
    rest = length > first
    i, j = np.append(i, (i + first)[rest]), np.append(j, np.zeros(rest.sum(), np.int64))
    length = np.append(first, (length - first)[rest])
    if a.reverse:
        return Segments(len(a) - i - length, j + length - 1, length, -1)
    return Segments(i, j, length)
