"""Finding the windows that reach a threshold, by scoring every cell, a tile at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dots.codes import CodedPair
from engine.analysis.dots.segments import Integers, border_keys
from engine.base.job import Job
from engine.dp.kernels.jit import compiled
from engine.dp.kernels.loading import kernel_pays, load_kernel

_NUMPY_SECONDS_A_CELL = 1.5e-9
# Rows and columns of window starts. Numpy's whole tile fits the second-level cache, the kernel's rows the first.
NUMPY_TILE = (512, 1024)
COMPILED_TILE = (1024, 4096)


def window_borders(pair: CodedPair, window: int, threshold: int, job: Job) -> Iterator[Integers]:
    """The border keys of the segments of hits, tile by tile. Advances the job by 1 in all."""
    rows, columns = len(pair.a) - window + 1, len(pair.b) - window + 1
    reach = window * (1 if pair.table is None else int(np.abs(pair.table).max()))
    threshold = min(max(threshold, -reach), reach + 1)
    narrowest = np.min_scalar_type(-reach - 2)
    kernel = _scan_rows, narrowest
    compiles = kernel_pays(kernel, len(pair.a) * len(pair.b) * _NUMPY_SECONDS_A_CELL)
    if compiles:
        # The plot's own stage is under way, and must keep its progress.
        load_kernel(
            kernel, job.quiet(), lambda: _scan_compiled(np.zeros(1, np.intp), np.zeros((1, 1), narrowest), 1, 1)
        )
    height, width = COMPILED_TILE if compiles else NUMPY_TILE
    # Where one sequence is short, tiles keep their area, or the cost of each call would tell.
    height, width = max(height, height * width // len(pair.b)), max(width, height * width // len(pair.a))
    scan = _scan_compiled if compiles else _scan_with_numpy
    for top in range(0, rows, height):
        letters, a = np.unique(pair.a[top : top + height + window - 1], return_inverse=True)
        for left in range(0, columns, width):
            profile = pair.scores(letters, pair.b[left : left + width + window - 1]).astype(narrowest)
            i, j = scan(a, profile, window, threshold)
            yield border_keys(i + top, j + left, len(pair.a))
            job.advance(min(height, rows - top) * min(width, columns - left) / (rows * columns))


def _scan_with_numpy(a: Integers, profile: NDArray[Any], window: int, threshold: int) -> tuple[Integers, Integers]:
    """Where a diagonal enters or leaves a segment of hits. Sums double in length, so a window costs its logarithm."""
    width = profile.shape[1]
    down = width + 1  # one step along a diagonal, in the flattened tile
    scores = profile[a].ravel()
    sums, span = scores, 1
    for bit in f"{window:b}"[1:]:
        sums, span = sums[: -span * down] + sums[span * down :], 2 * span
        if bit == "1":
            sums, span = sums[:-down] + scores[span * down :], span + 1
    # The spare row and columns hold no hit, so every segment ends inside them.
    hits = np.zeros((len(a) - window + 2, width + 1), np.bool_)
    starts = np.lib.stride_tricks.sliding_window_view(sums, width - window + 1)[::width]
    np.greater_equal(starts, threshold, out=hits[:-1, : width - window + 1])
    flat = hits.ravel()
    changes = flat.copy()
    changes[down + 1 :] ^= flat[: -down - 1]
    return np.divmod(np.flatnonzero(changes), width + 1)


def _scan_compiled(a: Integers, profile: NDArray[Any], window: int, threshold: int) -> tuple[Integers, Integers]:
    rows, columns = len(a) - window + 1, profile.shape[1] - window + 1
    padded = np.zeros((len(profile) + 1, window + profile.shape[1]), profile.dtype)
    padded[:-1, window:] = profile
    # A cell starts at most one segment or ends one. Pages that are never written cost nothing.
    found = np.empty(((rows + 1) * (columns + 1), 2), np.int32)
    count = compiled(_scan_rows)(a, padded, window, profile.dtype.type(threshold), found)
    i, j = found[:count].T.astype(np.int64)
    return i, j


def _scan_rows(a: Any, profile: Any, window: int, threshold: Any, found: Any) -> int:
    """Keeps a running sum on each diagonal. `profile` has `window` columns of zeros first, and a row of them last."""
    width = profile.shape[1] - window
    rows, columns = len(a) - window + 1, width - window + 1
    sums = np.zeros(len(a) + width, profile.dtype)
    in_segment = np.zeros(rows + columns + 1, np.uint8)
    changes = np.zeros(columns // 8 * 8 + 8, np.uint8)
    changes_by_eight = changes.view(np.uint64)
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
        for eight in range(len(changes_by_eight)):
            if changes_by_eight[eight]:
                for j in range(8 * eight, 8 * eight + 8):
                    if changes[j]:
                        found[count, 0], found[count, 1] = i, j
                        count += 1
    return count
