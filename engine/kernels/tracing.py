"""The traceback through one tile: sweep it again with close borders, then fill only the patches on the path."""

from typing import Any

import numpy as np

from engine.kernels.jit import compiled
from engine.kernels.lanes import Setup
from engine.kernels.strip import new_work, prepare_strip, sweep_strip
from engine.models.contract import DIAGONAL, LEFT, UP
from engine.models.problem import NOTHING

_PATCH_HEIGHT = 256
_PATCH_WIDTH = 32


@compiled
def trace_tile(
    setup: Setup,
    a: Any,
    b: Any,
    top_i: int,
    left_j: int,
    top: Any,
    left: Any,
    blocked: Any,
    prefer: tuple[int, ...],
    gap: int,
    target: int,
    steps: Any,
) -> tuple[int, int, int, int, int, bool]:
    """Walk from the tile's last cell to its border, writing `steps` backwards.

    `gap` is the step just taken; if that was UP or LEFT, `target` is what the gap must be worth one letter earlier.
    Returns the number of steps, the cell within the tile, `gap`, `target`, and whether a local path has begun.
    """
    height = min(_PATCH_HEIGHT, setup.strip_height)
    strips, patches = (len(a) + height - 1) // height, (len(b) + _PATCH_WIDTH - 1) // _PATCH_WIDTH
    work = new_work(setup, height)
    tops = np.empty((strips, 2, len(b) + 1), np.int64)
    rights = np.empty((patches, 2, height + 1), np.int64)
    no_rights = np.empty((0, 2, height + 1), np.int64)
    lefts = np.empty((2, height + 1), np.int64)
    peaks = np.zeros(patches, np.int64)
    row = top.copy()
    # Typed, so that numba does not compile the sweep again for each constant.
    first_row: Any = np.int64(0)
    width: Any = np.int64(_PATCH_WIDTH)
    for strip in range(strips):
        for column in range(len(b) + 1):
            tops[strip, 0, column], tops[strip, 1, column] = row[0, column], row[1, column]
        if strip + 1 < strips:
            offset = strip * height
            prepare_strip(setup, work, a[offset : offset + height])
            sweep_strip(
                setup, work, b, top_i + offset, left_j, height, row, left, offset, blocked, len(b), no_rights, peaks
            )

    # [column, row, layer], with the layers numbered like the steps that end in them.
    patch = np.empty((_PATCH_WIDTH + 1, height + 1, 3), np.int64)
    pair_scores = np.empty((_PATCH_WIDTH + 1, height + 1), np.int64)
    i, j, count, swept_strip = len(a), len(b), 0, -1
    while i and j:
        strip, index = (i - 1) // height, (j - 1) // _PATCH_WIDTH
        i0, j0 = strip * height, index * _PATCH_WIDTH
        if strip != swept_strip:
            swept_strip = strip
            for column in range(j0 + 1):
                row[0, column], row[1, column] = tops[strip, 0, column], tops[strip, 1, column]
            for each in range(i - i0 + 1):
                lefts[0, each], lefts[1, each] = left[0, i0 + each], left[1, i0 + each]
            prepare_strip(setup, work, a[i0:i])
            sweep_strip(
                setup,
                work,
                b[:j0],
                top_i + i0,
                left_j,
                i - i0,
                row,
                lefts,
                first_row,
                blocked,
                width,
                rights,
                peaks,
            )
        side = rights[index - 1] if index else lefts
        _fill_patch(
            setup, a[i0:i], b[j0:j], top_i + i0, left_j + j0, tops[strip], j0, side, blocked, patch, pair_scores
        )

        while i > i0 and j > j0:
            y, x = i - i0, j - j0
            best = patch[x, y, DIAGONAL]
            any_way = gap == DIAGONAL or best - setup.open == target
            if any_way and setup.local and best == 0:
                return count, i, j, gap, target, True
            for step in prefer:
                value = patch[x - 1, y - 1, DIAGONAL] + pair_scores[x, y] if step == DIAGONAL else patch[x, y, step]
                if (any_way and value == best) or (step == gap != DIAGONAL and value == target):
                    break
            steps[count], count, gap = step, count + 1, step
            if step == UP:
                target = value + setup.a_costs[a[i - 1]]
            elif step == LEFT:
                target = value + setup.b_costs[b[j - 1]]
            i, j = i - (step != LEFT), j - (step != UP)
    return count, i, j, gap, target, False


@compiled
def _fill_patch(
    setup: Setup,
    a: Any,
    b: Any,
    i: int,
    j: int,
    top: Any,
    offset: int,
    left: Any,
    blocked: Any,
    patch: Any,
    scores: Any,
) -> None:
    """The plain recurrence below and right of cell (i, j), whose top border starts at `offset` in `top`."""
    opening, floor = setup.open, 0 if setup.local else NOTHING
    for y in range(len(a) + 1):
        patch[0, y, DIAGONAL], patch[0, y, LEFT] = left[0, y], left[1, y]
    patch[0, 0, DIAGONAL] = top[0, offset]
    next_blocked = 0
    for x in range(1, len(b) + 1):
        letter = b[x - 1]
        for y in range(1, len(a) + 1):
            scores[x, y] = setup.pairs[a[y - 1], letter]
        while next_blocked < len(blocked) and blocked[next_blocked, 1] <= j + x:
            if blocked[next_blocked, 1] == j + x and i < blocked[next_blocked, 0] <= i + len(a):
                scores[x, blocked[next_blocked, 0] - i] = NOTHING
            next_blocked += 1
        patch[x, 0, DIAGONAL], down, cost = top[0, offset + x], top[1, offset + x], setup.b_costs[letter]
        distance = i * setup.n - (j + x) * setup.m
        for y in range(1, len(a) + 1):
            distance += setup.n
            across = max(patch[x - 1, y, LEFT], patch[x - 1, y, DIAGONAL] - opening) - cost
            down -= setup.a_costs[a[y - 1]]
            best = max(patch[x - 1, y - 1, DIAGONAL] + scores[x, y], across, floor, down)
            if abs(distance) > setup.reach:
                best = across = down = NOTHING
            patch[x, y, DIAGONAL], patch[x, y, UP], patch[x, y, LEFT] = best, down, across
            down = max(down, best - opening)
