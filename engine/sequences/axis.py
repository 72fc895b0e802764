"""A record as it lies along one side of the grid."""

from dataclasses import dataclass
from functools import cached_property

from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record


@dataclass(frozen=True)
class Axis:
    """Index k is the grid's row or column after k letters. Positions are those of the whole forward record."""

    record: Record
    reverse: bool = False

    def __len__(self) -> int:
        return len(self.record)

    @property
    def strand(self) -> str:
        return "-" if self.reverse else "+"

    @cached_property
    def letters(self) -> str:
        return reverse_complement(self.record.letters) if self.reverse else self.record.letters

    def position(self, index: int) -> int:
        """Where the `index`-th letter, counted from 1, stands in the record."""
        return self.record.offset + (len(self) + 1 - index if self.reverse else index)

    def index(self, position: int) -> int:
        """The reverse of `position`."""
        inside = position - self.record.offset
        return len(self) + 1 - inside if self.reverse else inside

    def span(self, before: int, last: int) -> tuple[int, int]:
        """Start and end of the letters after index `before` up to `last`. If there are none, end is start - 1."""
        first, end = self.position(before + 1), self.position(last)
        return (end, first) if self.reverse else (first, end)
