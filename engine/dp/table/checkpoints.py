"""Compact storage for the borders that a fill leaves behind."""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING

_NOTHING_IN_32_BITS = np.iinfo(np.int32).min


class Checkpoints:
    """Segments of border, by the part of the table that they belong to. What was never put reads as NOTHING."""

    def __init__(self, channels: int, fits_32_bits: bool) -> None:
        self._channels, self._fits_32_bits = channels, fits_32_bits
        self._segments: dict[tuple[int, int], list[tuple[int, NDArray[np.integer]]]] = {}

    def put(self, part: tuple[int, int], first: int, border: Border, inside: tuple[int, int] | None = None) -> None:
        """Keep `border`, whose first cell is at position `first`, as far as it lies within `inside`."""
        if inside:
            skipped = max(0, inside[0] - first)
            border, first = border[:, skipped : max(0, inside[1] + 1 - first)], first + skipped
        if border.size:
            kept = np.maximum(border, _NOTHING_IN_32_BITS).astype(np.int32) if self._fits_32_bits else border.copy()
            self._segments.setdefault(part, []).append((first, kept))

    def get(self, parts: list[tuple[int, int]], first: int, last: int) -> Border:
        """Positions `first` to `last` of the border that runs along these parts."""
        segments = [segment for part in parts for segment in self._segments.get(part, ())]
        channels = max((len(kept) for _, kept in segments), default=self._channels)
        border = np.full((channels, last - first + 1), NOTHING)
        # Where two segments share a cell, the earlier one knows all its channels.
        for start, kept in reversed(segments):
            low, end = max(start, first), min(start + kept.shape[1], last + 1)
            if low < end:
                border[: len(kept), low - first : end - first] = kept[:, low - start : end - start]
        if self._fits_32_bits:
            border[border == _NOTHING_IN_32_BITS] = NOTHING
        return border

    def same_as(self, other: "Checkpoints", part: tuple[int, int]) -> bool:
        mine, theirs = self._segments.get(part, []), other._segments.get(part, [])
        return len(mine) == len(theirs) and all(np.array_equal(x[1], y[1]) for x, y in zip(mine, theirs, strict=True))

    def drop(self, part: tuple[int, int]) -> None:
        self._segments.pop(part, None)

    def copy(self) -> "Checkpoints":
        duplicate = Checkpoints(self._channels, self._fits_32_bits)
        duplicate._segments = dict(self._segments)
        return duplicate
