"""What a check finds in one read. Positions count from 1 on the whole forward record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.analysis.clones.evidence import Weights
from engine.analysis.clones.traces.mixtures import Mixture
from engine.analysis.clones.verdict import Verdict
from engine.analysis.split.outcome import SplitResult
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.variants.structural import StructuralVariant
from engine.variants.variant import Variant

# So many good bases in no segment make a read differ. Fewer could fit anywhere by chance.
LEAST_UNEXPLAINED = 20


class Leftover(NamedTuple):
    """Good bases of a read that are not paired, and their own alignment if they belong elsewhere in the reference."""

    read_start: int
    read_end: int
    alignment: Alignment | None = None

    @property
    def was_sought(self) -> bool:
        """Whether the reference was searched for it. Fewer bases could fit anywhere by chance."""
        return self.read_end - self.read_start + 1 >= LEAST_UNEXPLAINED


@dataclass(frozen=True)
class CheckedRead:
    """A read that is `poor` or `no match` has no alignment, and so no strand or positions.

    `alignments` are its segments in its own order, joined over indels, and `alignment` is the longest.
    The starts and ends are of those that keep the reference's order, `in_order`; over the origin of a circular
    reference, `ref_start` is greater than `ref_end`. `moved` are the others, and `leftovers` the `unexplained` bases.
    `stretches` are the `differences` with close ones joined, which `summary` counts and the text report lists.
    `reference_share` is the part of the reference that it covers. `is_repeated` says that another copy
    of a repeat fits just as well. `is_whole_file` says that its file holds no other read.
    """

    record: Record
    source: ReadSource
    verdict: Verdict
    summary: str
    good_part: range
    alignment: Alignment | None = None
    differences: tuple[Difference, ...] = ()
    stretches: tuple[Difference, ...] = ()
    unexplained: int = 0
    leftovers: tuple[Leftover, ...] = ()
    moved: tuple[Leftover, ...] = ()
    alignments: tuple[Alignment, ...] = ()
    in_order: tuple[Alignment, ...] = ()
    split: SplitResult | None = None
    mixed: tuple[Mixture, ...] = ()
    reference_share: float = 0.0
    is_repeated: bool = False
    # What turns the reference into the read where that keeps its order, and the second alleles of a mixed trace.
    variants: tuple[Variant, ...] = field(default=(), repr=False, compare=False)
    # The structural variants that `variants` leave out, as the read ends inside them.
    unspelled: tuple[StructuralVariant, ...] = field(default=(), repr=False, compare=False)
    weights: tuple[Weights, ...] = field(default=(), repr=False, compare=False)
    is_whole_file: bool = field(default=False, repr=False, compare=False)
    # The position in the read from which its calls are poor, if that is well before its end.
    unreadable_from: int | None = None

    @property
    def structural_variants(self) -> tuple[StructuralVariant, ...]:
        return self.split.structural_variants if self.split else ()

    @property
    def copies(self) -> int:
        return self.split.copies if self.split else 1

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def length(self) -> int:
        return self.record.whole_length

    @property
    def strand(self) -> str | None:
        return self.alignment.strand if self.alignment else None

    @property
    def read_start(self) -> int | None:
        return self.in_order[0].a_start if self.in_order else None

    @property
    def read_end(self) -> int | None:
        return self.in_order[-1].a_end if self.in_order else None

    @property
    def ref_start(self) -> int | None:
        return self.in_order[-1 if self.strand == "-" else 0].b_start if self.in_order else None

    @property
    def ref_end(self) -> int | None:
        return self.in_order[0 if self.strand == "-" else -1].b_end if self.in_order else None
