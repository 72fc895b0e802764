"""A set of stretches of a sequence."""

from collections.abc import Iterator

import numpy as np

from engine.seeds.kmers import Integers


class Intervals:
    """A set of indices that go round: those past `length` stand for the first ones again."""

    def __init__(self, length: int) -> None:
        self.length = length
        # Starts and stops in turn.
        self._edges = np.empty(0, np.int64)
        self._held_up_to: tuple[Integers, Integers] | None = None

    def add(self, start: int, stop: int) -> None:
        """Add the indices from `start` up to `stop`."""
        self._held_up_to = None
        first, count = start % self.length, min(stop - start, self.length)
        for low, high in ((first, min(first + count, self.length)), (0, first + count - self.length)):
            if low < high:
                left, right = self._edges.searchsorted(low), self._edges.searchsorted(high, "right")
                new = [edge for edge, at in ((low, left), (high, right)) if at % 2 == 0]
                self._edges = np.concatenate([self._edges[:left], np.array(new, np.int64), self._edges[right:]])

    def count(self, start: Integers | int, stop: Integers | int) -> Integers:
        """Count how many of the indices from `start` up to `stop` it holds."""
        if not self._held_up_to:
            edges = np.concatenate([[-1], self._edges, [self.length + 1]])
            sizes = np.diff(edges)
            sizes[::2] = 0
            self._held_up_to = edges, np.append(0, sizes.cumsum())
        edges, so_far = self._held_up_to

        def up_to(index: Integers | int) -> Integers:
            rounds, rest = np.divmod(index, self.length)
            return rounds * so_far[-1] + np.interp(rest, edges, so_far).round().astype(np.int64)

        return np.maximum(up_to(stop) - up_to(start), 0)

    def parts(self, start: int, stop: int) -> Iterator[tuple[int, int, bool]]:
        """Cut the stretch where the set begins and ends, and tell of each part whether the set holds it."""
        cuts = []
        for offset in range(start // self.length * self.length, stop, self.length):
            inside = slice(*self._edges.searchsorted((start - offset + 1, stop - offset)))
            cuts += (self._edges[inside] + offset).tolist()
        # A stretch that runs over the origin stops and starts there.
        cuts = [cut for at, cut in enumerate(cuts) if cut not in cuts[max(at - 1, 0) : at] + cuts[at + 1 : at + 2]]
        is_held = bool(self._edges.searchsorted(start % self.length, "right") % 2)
        for low, high in zip([start, *cuts], [*cuts, stop], strict=True):
            if low < high:
                yield low, high, is_held
            is_held = not is_held
