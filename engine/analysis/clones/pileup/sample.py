"""What a check finds in one pile-up. Positions count from 1 on the whole forward record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.analysis.clones.evidence import Weights
from engine.analysis.clones.verdict import Verdict
from engine.pairwise.alignment import Alignment
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.variants.structural import Breakend, StructuralVariant

# A structural variant is missed in some reads. Below this share, the rest are another molecule.
ONE_MOLECULE = 0.7


class Support(NamedTuple):
    """How many reads can tell, and the part of them that have a structural variant."""

    depth: int
    share: float


class Breakpoint(NamedTuple):
    """The last base before many reads go on with something else, where too few hold the whole event to name it."""

    position: int
    depth: int
    share: float


class AlignedRead(NamedTuple):
    """A read of a sample. One that is unrelated to the reference has no alignments."""

    record: Record
    alignments: tuple[Alignment, ...]


@dataclass(frozen=True)
class Sample:
    """The reads of one file, judged by their pile-up. `covered` are the stretches deep enough to judge.

    `depth` is the median over the bases read. Each of the `differences` has its own `depth` and `share`, and
    `doubts` says for each why it is not confident. `support` has an entry for each of the `structural_variants`, whose
    positions in A are those of one typical read. They are not among the `differences`.
    `unrelated` is the share of reads that are of something else, and `multimers` the share that goes round more than
    once, of those long enough to tell. `aligned_reads` are kept only on request.
    """

    file: str
    reads: int
    depth: float
    verdict: Verdict
    covered: tuple[tuple[int, int], ...] = ()
    structural_variants: tuple[StructuralVariant, ...] = ()
    differences: tuple[Difference, ...] = ()
    summary: str = ""
    reference_share: float = 0.0
    doubts: tuple[str | None, ...] = ()
    support: tuple[Support, ...] = ()
    breakpoints: tuple[Breakpoint, ...] = ()
    copies: int = 1
    multimers: float = 0.0
    unrelated: float = 0.0
    aligned_reads: tuple[AlignedRead, ...] | None = field(default=None, repr=False, compare=False)
    breakends: tuple[Breakend, ...] = field(default=(), repr=False, compare=False)  # one for each breakpoint
    weights: tuple[Weights, ...] = field(default=(), repr=False, compare=False)
