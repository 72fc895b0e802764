"""A record as it lies along one side of the grid."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.sequences.letters import reverse_complement
from engine.sequences.record import Index, Record


@dataclass(frozen=True)
class Axis:
    """Index k is the grid's row or column after k letters. Positions are those of the whole forward record.

    A circular record may be rotated: its first `rotation` letters then come last.
    """

    record: Record
    reverse: bool = False
    rotation: int = 0

    def __len__(self) -> int:
        return len(self.record)

    @property
    def strand(self) -> str:
        return "-" if self.reverse else "+"

    @cached_property
    def letters(self) -> str:
        letters = self.record.letters[self.rotation :] + self.record.letters[: self.rotation]
        return reverse_complement(letters) if self.reverse else letters

    def along(self, values: NDArray[Any]) -> NDArray[Any]:
        """One value for each letter of the record, in this axis's order."""
        return (np.roll(values, -self.rotation) if self.rotation else values)[:: -1 if self.reverse else 1]

    @property
    def origin(self) -> int | None:
        """The index after which the positions pass a circular record's origin, if they do."""
        first = self.position(1)
        before = first if self.reverse else self.record.whole_length + 1 - first
        return before if before < len(self) else None

    def rotated(self, letters: int) -> "Axis":
        """This forward axis of a circular record, starting so many letters further on."""
        return Axis(self.record, self.reverse, (self.rotation + letters) % len(self))

    def position(self, index: Index) -> Index:
        """Where the `index`-th letter, counted from 1, stands in the record."""
        length = len(self.record.letters)
        inside = length + 1 - index if self.reverse else index
        return self.record.position((inside + self.rotation - 1) % length + 1 if self.rotation else inside)

    def index(self, position: int) -> int:
        """The reverse of `position`. It is outside 1 to the length for a position that is not on this axis."""
        inside = self.record.index(position)
        if 1 <= inside <= len(self):
            inside = (inside - self.rotation - 1) % len(self) + 1
        return len(self) + 1 - inside if self.reverse else inside

    def span(self, before: int, last: int) -> tuple[int, int]:
        """Start and end of the letters after index `before` up to `last`.

        If there are none, end is start - 1. If they cross a circular record's origin, end is below start too.
        """
        first, end = self.position(before + 1), self.position(last)
        return (end, first) if self.reverse else (first, end)
