"""A set of stretches of a sequence."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np

from engine.seeds.kmers import Integers


class Intervals:
    """A set of indices that go round: those past `length` stand for the first ones again."""

    def __init__(self, length: int) -> None:
        self.length = length
        # Starts and stops in turn.
        self._edges: list[int] = []
        self._held_up_to: tuple[Integers, Integers] | None = None

    def add(self, start: int, stop: int) -> None:
        """Add the indices from `start` up to `stop`."""
        self._held_up_to = None
        first, count = start % self.length, min(stop - start, self.length)
        for low, high in ((first, min(first + count, self.length)), (0, first + count - self.length)):
            if low < high:
                left, right = bisect_left(self._edges, low), bisect_right(self._edges, high)
                self._edges[left:right] = (edge for edge, at in ((low, left), (high, right)) if at % 2 == 0)

    def count(self, start: int, stop: int) -> int:
        """Count how many of the indices from `start` up to `stop` it holds."""
        return sum(high - low for low, high, is_held in self.parts(start, stop) if is_held)

    def counts(self, start: Integers, stop: Integers) -> Integers:
        """Do as `count` for many stretches at once."""
        if not self._held_up_to:
            edges = np.array([-1, *self._edges, self.length + 1])
            sizes = np.diff(edges)
            sizes[::2] = 0
            self._held_up_to = edges, np.append(0, sizes.cumsum())
        edges, so_far = self._held_up_to

        def up_to(index: Integers) -> Integers:
            rounds, rest = np.divmod(index, self.length)
            return rounds * so_far[-1] + np.interp(rest, edges, so_far).round().astype(np.int64)

        return np.maximum(up_to(stop) - up_to(start), 0)

    def parts(self, start: int, stop: int) -> Iterator[tuple[int, int, bool]]:
        """Cut the stretch where the set begins and ends, and tell of each part whether the set holds it."""
        cuts: list[int] = []
        for offset in range(start // self.length * self.length, stop, self.length):
            inside = slice(bisect_right(self._edges, start - offset), bisect_left(self._edges, stop - offset))
            cuts += (edge + offset for edge in self._edges[inside])
        # A stretch that runs over the origin stops and starts there.
        cuts = [cut for at, cut in enumerate(cuts) if cut not in cuts[max(at - 1, 0) : at] + cuts[at + 1 : at + 2]]
        is_held = bool(bisect_right(self._edges, start % self.length) % 2)
        for low, high in zip([start, *cuts], [*cuts, stop], strict=True):
            if low < high:
                yield low, high, is_held
            is_held = not is_held
