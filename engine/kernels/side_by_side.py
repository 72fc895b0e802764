"""Local scores of one query against many sequences, each in a lane of its own (Rognes).

Lanes share nothing, so unlike a striped column this has no scan to wait for, which matters for short queries.
"""

from typing import Any

import numpy as np

from engine.kernels.jit import compiled, inlined
from engine.kernels.vectors import BYTES, larger, load, look_up, minus, plus, pointer, splat, store

_LANES = BYTES // 2


@inlined
def _cell(diagonal: Any, pair: Any, across: Any, down: Any, costs: Any) -> tuple[Any, Any, Any]:
    """A cell's value, and the gaps that leave it to the right and downwards."""
    first, further, zero = costs
    value = larger(larger(larger(plus(diagonal, pair), zero), across), down)
    opened = minus(value, first)
    return value, larger(minus(across, further), opened), larger(minus(down, further), opened)


@compiled
def local_scores(pairs: Any, opening: int, extend: int, a: Any, letters: Any, ends: Any, order: Any) -> Any:
    """`pairs` is int16, with 32 columns of which the last is padding. No score may pass 16 bits.

    The sequences lie end to end in `letters`. Those next to each other in `order` should be of like length.
    """
    room = np.empty((2 * len(a) + 2 * len(pairs) + 3) * _LANES, np.int16)
    aligned = room[-np.int64(room.ctypes.data) % BYTES // 2 :]
    work, table, query = pointer(aligned), pointer(pairs), pointer(a)
    profile = 2 * len(a) * _LANES
    codes = profile + 2 * len(pairs) * _LANES
    zero = splat(work, 0)
    costs = splat(work, opening + extend), splat(work, extend), zero
    starts, stops = np.zeros(_LANES, np.int64), np.zeros(_LANES, np.int64)
    scores = np.empty(len(ends), np.int64)
    for group in range(0, len(order), _LANES):
        longest, count = 0, min(_LANES, len(order) - group)
        for lane in range(_LANES):
            index = order[group + min(lane, count - 1)]
            starts[lane], stops[lane] = ends[index - 1] if index else 0, ends[index]
            longest = max(longest, stops[lane] - starts[lane])
        for at in range(0, profile, _LANES):
            store(work, at, zero)
        best = zero
        # Two columns a pass halve the traffic to the rows' state.
        for column in range(0, longest, 2):
            for second in range(2):
                for lane in range(_LANES):
                    at = starts[lane] + column + second
                    work[codes + lane] = pointer(letters)[at] if at < stops[lane] else _LANES - 1
                for letter in range(len(pairs)):
                    gains = look_up(load(table, letter * _LANES), load(work, codes))
                    store(work, profile + (2 * letter + second) * _LANES, gains)
            diagonal = above = down = next_down = zero
            for row in range(len(a)):
                at, gains_at = 2 * row * _LANES, profile + 2 * query[row] * _LANES
                value, across, down = _cell(diagonal, load(work, gains_at), load(work, at + _LANES), down, costs)
                next_value, across, next_down = _cell(above, load(work, gains_at + _LANES), across, next_down, costs)
                diagonal, above = load(work, at), value
                store(work, at, next_value)
                store(work, at + _LANES, across)
                best = larger(best, larger(value, next_value))
        store(work, codes, best)
        for lane in range(count):
            scores[order[group + lane]] = aligned[codes + lane]
    return scores
