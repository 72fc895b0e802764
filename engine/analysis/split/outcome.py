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
    """What `split_align` returns.

    Attributes:
        a, b: the records, with distinct IDs. Those that were taken for circular say so.
        alignments, structural_variants: the segments in A's order, and the events in B's.
        copies: how many whole times A goes round a circular B.
        summary, not_called: the counts of paired bases and small differences, and of pairs with an IUPAC code.
        unaligned: the stretches of A that are in no segment and no event.
        settings, notices: every setting in force, and what was assumed.

    >>> result = split_align(read_sequence("samples/pmg103_flipped.fa"), read_sequence("samples/pmg103.embl"))
    >>> result.is_rearranged, result.summary.substitutions
    (True, 1)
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

    def _repr_html_(self) -> str:
        from engine.analysis.split.reports.formats import format_split
        from engine.writing.showing import report_html

        return report_html(format_split(self))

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
