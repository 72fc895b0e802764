"""Runs of two or more N, in the read or in the reference. They say nothing about the bases that they stand for."""

import numpy as np
from numpy.typing import NDArray

from engine.pairwise.alignment import Alignment
from engine.sequences.axis import Axis


def uncalled_bases(alignment: Alignment) -> int:
    """How many of its pairs lie in a run of N."""
    return len(uncalled_indices(alignment))


def uncalled_indices(alignment: Alignment) -> NDArray[np.int64]:
    """For each such pair, in order, how many letters of B's axis come before it."""
    return alignment.cells[1][uncalled_columns(alignment)]


def uncalled_columns(alignment: Alignment) -> NDArray[np.int64]:
    """The column of each such pair."""
    if alignment.type != "dna" or alignment.translated:
        return np.empty(0, np.int64)
    rows, columns = alignment.cells
    a, b = _around(alignment.a, rows[0], rows[-1]), _around(alignment.b, columns[0], columns[-1])
    if "NN" not in a and "NN" not in b:
        return np.empty(0, np.int64)
    pairs = np.flatnonzero((np.diff(rows) > 0) & (np.diff(columns) > 0))
    i, j = rows[pairs], columns[pairs]
    uncalled: NDArray[np.int64] = pairs[_in_runs(a)[i - rows[0]] | _in_runs(b)[j - columns[0]]]
    return uncalled


def is_in_run(axis: Axis, index: int) -> bool:
    """Whether the letter after `index` others is one of a run of N."""
    return axis.letters[index : index + 1] == "N" and "NN" in _around(axis, index, index + 1)


def _around(axis: Axis, start: int, stop: int) -> str:
    """Some letters with a neighbour on each side, which is a space past the end of a linear record."""
    letters = axis.letters
    is_circular = (axis.record.circular or axis.rotation > 0) and 1 < len(axis) == axis.record.whole_length
    before = letters[start - 1] if start > 0 or is_circular else " "
    after = letters[stop % len(letters)] if stop < len(letters) or is_circular else " "
    return before + letters[start:stop] + after


def _in_runs(around: str) -> NDArray[np.bool_]:
    is_n = np.frombuffer(around.encode(), np.uint8) == ord("N")
    in_runs: NDArray[np.bool_] = is_n[1:-1] & (is_n[:-2] | is_n[2:])
    return in_runs
