"""The places where an indel can stand and give the same read, with no more substitutions."""

from collections.abc import Mapping

from engine.variants.variant import Reference, Variant


class Slide:
    """One indel among substitutions, which are given as the read's base for an index of the reference.

    `shifts` are how far it can move, between the indices `first` and `stop`: through a repeat, and past a
    substitution that it touches.
    """

    def __init__(
        self, indel: Variant, reference: Reference, substitutions: Mapping[int, str], first: int, stop: int
    ) -> None:
        self.indel, self._reference, self._substitutions = indel, reference, substitutions
        left = right = 0
        while indel.start + left > first and self._mismatches_gained(left - 1) >= 0:
            left -= 1
        while indel.stop + right < stop and self._mismatches_gained(right) <= 0:
            right += 1
        self.shifts = range(left, right + 1)

    def indel_at(self, shift: int) -> Variant:
        """The indel, moved so many bases to the right."""
        if not shift:
            return self.indel
        new = "".join(map(self._read, range(shift, shift + len(self.indel.new))))
        return self.indel._replace(start=self.indel.start + shift, new=new)

    def substitutions_at(self, shift: int) -> dict[int, str]:
        """The substitutions that give the same read once the indel has moved."""
        indel, bases = self.indel, dict(self._substitutions)
        bases |= {indel.start + k: self._read(k) for k in range(shift)}
        bases |= {indel.stop + k: self._read(k + len(indel.new)) for k in range(shift, 0)}
        deleted = range(indel.start + shift, indel.stop + shift)
        return {k: base for k, base in bases.items() if k not in deleted and base != self._reference.letter(k)}

    def _mismatches_gained(self, shift: int) -> int:
        """What one more step to the right costs: -1, 0 or 1."""
        indel, letter = self.indel, self._reference.letter
        gained = letter(indel.start + shift) != self._read(shift)
        return gained - (letter(indel.stop + shift) != self._read(shift + len(indel.new)))

    def _read(self, offset: int) -> str:
        """The read's base, counted from where the indel starts."""
        indel = self.indel
        if 0 <= offset < len(indel.new):
            return indel.new[offset]
        index = indel.start + offset if offset < 0 else indel.stop + offset - len(indel.new)
        return self._substitutions.get(index) or self._reference.letter(index)
