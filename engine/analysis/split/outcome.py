"""What a split alignment finds. Positions count from 1, include both ends and refer to the whole forward record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.variants.structural import OUT_OF_ORDER, StructuralVariant
from engine.variants.variant import Variant

# Anything shorter is a small difference, inside a segment or between two.
SHORTEST_EVENT = 50


class Unaligned(NamedTuple):
    """Bases of A in no segment and no structural variant: loose ends, unknown bases, and a few at a junction."""

    a_id: str
    a_start: int
    a_end: int


class Junction(NamedTuple):
    """What turns a record of B into one of A between two segments: a small difference, or a structural variant."""

    a_id: str
    b_id: str
    variant: Variant


class SplitSummary(NamedTuple):
    """`b_paired` counts each base once. `identity` leaves out structural variants and IUPAC codes."""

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
        reopened, between_segments, unexplained: what the variants are called from; not for use outside the engine.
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
    # What the variants are called from: the segments of A as it was reopened, and what lies between them.
    reopened: tuple[Alignment, ...] = field(default=(), repr=False, compare=False)
    between_segments: tuple[Junction, ...] = field(default=(), repr=False, compare=False)
    # Those of `unaligned` that are in no small difference either.
    unexplained: tuple[Unaligned, ...] = field(default=(), repr=False, compare=False)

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
