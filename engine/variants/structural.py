"""A variant of 50 bases or more, as it is reported. Positions count from 1 on the whole forward record."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.variants.effect import Effect

EventKind = Literal["deletion", "insertion", "replacement", "inversion", "duplication", "translocation"]
OUT_OF_ORDER = ("inversion", "duplication", "translocation")


class Breakend(NamedTuple):
    """The last base of a record before a junction. `is_high` says that the bases below it lead up to it."""

    id: str
    position: int
    is_high: bool


@dataclass(frozen=True)
class StructuralVariant:
    """One event of a split alignment, from B to A. Over a circular origin, a start is greater than its end.

    Attributes:
        kind: "deletion", "insertion", "replacement", "inversion", "duplication" or "translocation".
        length, a_length: the bases of B, or the new ones of an insertion; and those of A.
        b_id, b_start, b_end: for an insertion, both are the base before it.
        a_id, a_start, a_end: for a deletion, both are the base before it.
        features: the names of those that it touches.
        strand: "-" where a moved or copied block lies the other way round from its neighbours.
        b_before_id, b_before: the base that such a block now follows.
        segment: the index of the alignment that ends at the event, or that the event starts with.
        effects: an `Effect` for each CDS that it changes. One that is only turned, moved or copied has none.
        adjacencies: for a translocation, the places of B that its junctions join.

    >>> result = split_align(read_sequence("samples/pmg103_flipped.fa"), read_sequence("samples/pmg103.embl"))
    >>> [(each.kind, each.b_start, each.b_end) for each in result.structural_variants]
    [('inversion', 3301, 4146)]
    """

    kind: EventKind
    length: int
    b_id: str
    b_start: int
    b_end: int
    a_id: str
    a_start: int
    a_end: int
    features: tuple[str, ...] = ()
    a_length: int = 0
    strand: str = "+"
    b_before_id: str | None = None
    b_before: int | None = None
    segment: int = 0
    effects: tuple[Effect, ...] = field(default=(), repr=False, compare=False)
    adjacencies: tuple[tuple[Breakend, Breakend], ...] = field(default=(), repr=False, compare=False)

    @property
    def size(self) -> int:
        """Its length; for a replacement, that of the longer side."""
        return max(self.length, self.a_length) if self.kind == "replacement" else self.length

    @property
    def is_tandem(self) -> bool:
        """Whether it is a duplication whose copy follows the original."""
        follows_itself = (self.b_before_id, self.b_before) == (self.b_id, self.b_end)
        return self.kind == "duplication" and self.strand == "+" and follows_itself

    @property
    def on_reference(self) -> tuple[object, ...]:
        """What is the same for every read that has it, on either strand."""
        is_turned = self.b_before is not None and self.strand == "-"
        return self.kind, self.b_id, self.b_start, self.b_end, self.size, self.b_before_id, self.b_before, is_turned
