"""The substitutions and indels of an alignment, and the left-alignment of indels in DNA."""

from typing import NamedTuple

import numpy as np

from engine.pairwise.alignment import Alignment, Column


class Variant(NamedTuple):
    """B's `size` letters from `start` on become `new`, which begins at `read_start` in A.

    Both count the letters before them along the alignment's axes. On a circular B, `start` may be below 0.
    """

    start: int
    size: int
    new: str
    read_start: int
    column: int

    @property
    def stop(self) -> int:
        return self.start + self.size

    @property
    def is_substitution(self) -> bool:
        return bool(self.size and self.new)


class Reference:
    """B along the alignment's axis. If it is circular and uncut, its indices wrap round."""

    def __init__(self, alignment: Alignment) -> None:
        self.axis, self.record = alignment.b, alignment.b.record
        self._letters = self.axis.letters
        is_uncut = 0 < len(self.axis) == self.record.whole_length
        self.is_circular = is_uncut and (self.record.circular or self.axis.rotation > 0)
        self.first, self.stop = 0, len(self.axis)
        if self.is_circular:
            # An indel may move out of the alignment, but not round the circle and into its other end.
            _, b_indices = alignment.cells
            self.first, self.stop = int(b_indices[-1]) - len(self.axis), int(b_indices[0]) + len(self.axis)

    def letter(self, index: int) -> str:
        return self._letters[index % len(self._letters)]

    def letters(self, start: int, stop: int) -> str:
        if start >= 0 and stop <= len(self._letters):
            return self._letters[start:stop]
        return "".join(map(self.letter, range(start, stop)))

    def position(self, index: int) -> int:
        return self.axis.position((index % len(self._letters) if self.is_circular else index) + 1)

    def intervals(self, start: int, stop: int) -> list[tuple[int, int]]:
        """The first and last position of some letters: twice if they run over the origin."""
        first, last = self.position(start), self.position(stop - 1)
        return [(first, last)] if first <= last else [(first, self.record.whole_length), (1, last)]

    def moved_right(self, indel: Variant) -> Variant | None:
        """The indel one letter on, if it gives the same sequence there."""
        if indel.stop >= self.stop or self.letter(indel.stop) != (indel.new[:1] or self.letter(indel.start)):
            return None
        return Variant(indel.start + 1, indel.size, indel.new[1:] + indel.new[:1], indel.read_start + 1, indel.column)


def shared_length(one: str, other: str) -> int:
    """How many letters two strings have in common at their start."""
    mismatches = (k for k, (x, y) in enumerate(zip(one, other, strict=False)) if x != y)
    return next(mismatches, min(len(one), len(other)))


def changes_as_aligned(alignment: Alignment, first: int = 0, stop: int | None = None) -> list[Variant]:
    """One for each mismatch and each indel, in all columns or in some. Against a protein, `new` is bases."""
    kinds, (rows, columns), read = alignment.kinds[first:stop], alignment.cells, alignment.a.letters
    kinds = np.where(kinds == Column.FRAMESHIFT, np.uint8(Column.A_ONLY), kinds)
    differs = alignment.differs[first:stop]
    goes_on = np.append(False, (kinds[1:] == kinds[:-1]) & (kinds[1:] >= Column.A_ONLY))[: len(kinds)]
    starts = np.flatnonzero(differs & ~goes_on) + first
    stops = np.flatnonzero(differs & ~np.append(goes_on[1:], False)[: len(kinds)]) + first + 1
    edges = (each.tolist() for each in (starts, rows[starts], rows[stops], columns[starts], columns[stops]))
    return [Variant(j, end_j - j, read[i:end_i], i, column) for column, i, end_i, j, end_j in zip(*edges, strict=True)]


def left_aligned(changes: list[Variant], reference: Reference) -> list[Variant]:
    """Changes that still make the same read, and whose indels cannot move left in the reference."""
    placed: list[Variant] = []
    for change in changes:
        if change.is_substitution:
            placed.append(change)
        else:
            _place_indel(change, placed, reference)
    return _off_the_origin(placed, reference)


def _place_indel(indel: Variant, placed: list[Variant], reference: Reference) -> None:
    passed: list[Variant] = []
    while True:
        start, size, new, read_start, column = indel
        before = placed[-1] if placed and placed[-1].stop == start else None
        if before and not before.is_substitution and bool(before.size) == bool(size):
            indel = placed.pop()._replace(size=before.size + size, new=before.new + new)
        elif before and new and not before.new:  # an insertion goes before a deletion that it touches
            passed.append(placed.pop()._replace(read_start=read_start + len(new)))
            indel = indel._replace(start=before.start)
        elif start <= reference.first or reference.letter(start - 1) != (new[-1:] or reference.letter(indel.stop - 1)):
            break
        elif new:
            # The inserted letter takes over the pair, and ends any substitution there.
            freed = placed.pop().new if before else new[-1]
            indel = Variant(start - 1, 0, freed + new[:-1], read_start - 1, column)
        elif before and not before.size:
            passed.append(placed.pop()._replace(start=start + size))
            indel = indel._replace(read_start=before.read_start)
        else:
            if before:
                passed.append(placed.pop()._replace(start=before.start + size))
            indel = Variant(start - 1, size, "", read_start - 1, column)
    placed += [indel, *reversed(passed)]


def _off_the_origin(changes: list[Variant], reference: Reference) -> list[Variant]:
    """A deletion that need not run over the origin starts at position 1 instead, where VCF can hold it."""
    for k, change in enumerate(changes):
        if change.size > 1 and len(reference.intervals(change.start, change.stop)) > 1:
            limit = changes[k + 1].start if k + 1 < len(changes) else reference.stop
            moved: Variant | None = change
            while moved and moved.stop <= limit and reference.position(moved.start) != 1:
                moved = reference.moved_right(moved)
            if moved and moved.stop <= limit:
                changes[k] = moved
    return changes
