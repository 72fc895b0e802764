"""Finding the windows that reach a threshold, by scoring every cell, a tile at a time."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dotplot.codes import CodedPair
from engine.analysis.dotplot.segments import Integers, border_keys
from engine.base.job import Job
from engine.native.kernel import kernel
from engine.native.parameters import LaneArray, TwoAxes, Written
from engine.native.vectors import eight_letters, pointer

# Rows and columns of window starts. A row fits the first-level cache.
TILE = (1024, 4096)


def window_borders(pair: CodedPair, window: int, threshold: int, job: Job) -> Iterator[Integers]:
    """The border keys of the segments of hits, tile by tile. Advances the job by 1 in all."""
    rows, columns = len(pair.a) - window + 1, len(pair.b) - window + 1
    reach = window * (1 if pair.table is None else int(np.abs(pair.table).max()))
    threshold = min(max(threshold, -reach), reach + 1)
    narrowest = np.min_scalar_type(-reach - 2)
    height, width = TILE
    # Where one sequence is short, tiles keep their area, or the cost of each call would tell.
    height, width = max(height, height * width // len(pair.b)), max(width, height * width // len(pair.a))
    for top in range(0, rows, height):
        letters, a = np.unique(pair.a[top : top + height + window - 1], return_inverse=True)
        for left in range(0, columns, width):
            profile = pair.scores(letters, pair.b[left : left + width + window - 1]).astype(narrowest)
            i, j = _scan(a, profile, window, threshold)
            yield border_keys(i + top, j + left, len(pair.a))
            job.advance(min(height, rows - top) * min(width, columns - left) / (rows * columns))


class _Room(NamedTuple):
    """The kernel's memory, which starts as zeros."""

    sums: Written[LaneArray]  # of the latest window on each diagonal
    in_segment: Written[NDArray[np.uint8]]  # whether that window was a hit
    changes: Written[NDArray[np.uint8]]  # by column, and padded to whole words

    @staticmethod
    def lengths(letters_of_a: int, letters_of_b: int, window: int) -> tuple[int, int, int]:
        rows, columns = letters_of_a - window + 1, letters_of_b - window + 1
        return letters_of_a + letters_of_b, rows + columns + 1, columns // 8 * 8 + 8


def _scan(a: Integers, profile: NDArray[Any], window: int, threshold: int) -> tuple[Integers, Integers]:
    """Where a diagonal enters or leaves a segment of hits."""
    rows, columns = len(a) - window + 1, profile.shape[1] - window + 1
    padded = np.zeros((len(profile) + 1, window + profile.shape[1]), profile.dtype)
    padded[:-1, window:] = profile
    # A cell starts at most one segment or ends one. Pages that are never written cost nothing.
    found = np.empty(((rows + 1) * (columns + 1), 2), np.int32)
    sums, diagonals, changes = _Room.lengths(len(a), profile.shape[1], window)
    room = _Room(np.zeros(sums, profile.dtype), np.zeros(diagonals, np.uint8), np.zeros(changes, np.uint8))
    count = _scan_rows(a, padded, window, threshold, found, room)
    i, j = found[:count].T.astype(np.int64)
    return i, j


def _fits(a: Integers, profile: LaneArray, window: int, found: NDArray[np.int32], room: _Room) -> bool:
    width = profile.shape[1] - window
    has_room = tuple(map(len, room)) == _Room.lengths(len(a), width, window)
    cells = (len(a) - window + 2) * (width - window + 2)
    return has_room and 0 < window <= min(len(a), width) and found.shape == (cells, 2)


@kernel(_fits, (np.int8, np.int16, np.int32, np.int64))
def _scan_rows(
    a: Integers,
    profile: TwoAxes[LaneArray],
    window: int,
    least_sum: int,
    found: TwoAxes[Written[NDArray[np.int32]]],
    room: _Room,
) -> int:
    """Keeps a running sum on each diagonal. `profile` has `window` columns of zeros first, and a row of them last."""
    width = profile.shape[1] - window
    rows, columns = len(a) - window + 1, width - window + 1
    (sums, in_segment, changes), threshold = room, profile.dtype.type(least_sum)
    count, had_hit = 0, False
    for row in range(len(a) + 1):
        i = row - window + 1
        row_sums = sums[len(a) - row :]
        has_hit = False
        if i < rows:
            entering = profile[a[row], window:]
            leaving = profile[a[row - window] if i > 0 else -1]
            highest = row_sums[0]
            for column in range(width):
                row_sums[column] += entering[column] - leaving[column]
                highest = max(highest, row_sums[column])
            has_hit = i >= 0 and highest >= threshold
        if not has_hit and not had_hit:
            continue
        had_hit = has_hit
        whole, was_hit = row_sums[window - 1 :], in_segment[rows - i :]
        for j in range(columns):
            is_hit = np.uint8(has_hit & (whole[j] >= threshold))
            changes[j] = is_hit ^ was_hit[j]
            was_hit[j] = is_hit
        changes[columns] = was_hit[columns]  # this diagonal has just left the tile
        for eight in range(len(changes) // 8):
            if eight_letters(pointer(changes), 8 * eight):
                for j in range(8 * eight, 8 * eight + 8):
                    if changes[j]:
                        found[count, 0], found[count, 1] = i, j
                        count += 1
    return count
