"""What a split alignment finds. Positions count from 1, include both ends and refer to the whole forward record."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.sequences.record import Record

EventKind = Literal["deletion", "insertion", "replacement", "inversion", "duplication", "translocation"]
OUT_OF_ORDER = ("inversion", "duplication", "translocation")

# Anything shorter is a small difference, and lies inside a segment.
SHORTEST_EVENT = 50


@dataclass(frozen=True)
class StructuralVariant:
    """One event, from B to A. Over the origin of a circular record, a start is greater than its end.

    An insertion's `b_start` and `b_end` are both the base before it, and so are a deletion's `a_start` and `a_end`.
    `length` counts the new bases of an insertion, and otherwise those of B; `a_length` counts those of A.
    `strand` is "-" where a moved or copied block lies the other way round from its neighbours. `b_before` is the base
    of `b_before_id` that such a block now follows. `segment` is the index of the alignment that ends at the event, or
    that the event starts with.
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

    @property
    def size(self) -> int:
        """Its length; for a replacement, that of the longer side."""
        return max(self.length, self.a_length) if self.kind == "replacement" else self.length


class Unaligned(NamedTuple):
    """Bases of A in no segment and no event: loose ends, unknown bases, and a few at a junction."""

    a_id: str
    a_start: int
    a_end: int


class SplitSummary(NamedTuple):
    """`b_paired` counts each base once. `identity` is of the segments' columns, without those of IUPAC codes."""

    a_paired: int
    b_paired: int
    substitutions: int
    small_indels: int
    identity: float


@dataclass(frozen=True)
class SplitResult:
    """`alignments` are the segments in A's order, and `structural_variants` the events in B's.

    `a` and `b` are the records, of which those that were taken for circular say so. Their IDs are distinct. `copies`
    is how many whole times A goes round a circular B. `not_called` counts the pairs with an IUPAC code.
    """

    a: tuple[Record, ...]
    b: tuple[Record, ...]
    settings: Settings
    alignments: tuple[Alignment, ...]
    structural_variants: tuple[StructuralVariant, ...]
    copies: int
    summary: SplitSummary
    not_called: int = 0
    unaligned: tuple[Unaligned, ...] = ()
    notices: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<SplitResult: {len(self.alignments)} segments, {len(self.structural_variants)} structural variants>"

    @property
    def a_without_partner(self) -> tuple[Record, ...]:
        aligned = {each.a_id for each in self.alignments}
        return tuple(record for record in self.a if record.id not in aligned)

    @property
    def b_without_partner(self) -> tuple[Record, ...]:
        aligned = {each.b_id for each in self.alignments}
        return tuple(record for record in self.b if record.id not in aligned)

    @property
    def is_rearranged(self) -> bool:
        """Whether one collinear alignment would mislead."""
        return self.copies > 1 or any(each.kind in OUT_OF_ORDER for each in self.structural_variants)
