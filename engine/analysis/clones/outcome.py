"""What a check finds. Positions count from 1, include both ends and refer to the whole forward record."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.analysis.clones.traces.mixtures import Mixture
from engine.analysis.split.outcome import SplitResult
from engine.pairwise.alignment import Alignment
from engine.reading.many import ReadSource
from engine.sequences.annotation import Feature
from engine.sequences.record import Record
from engine.variants.calling import MIN_QUALITY
from engine.variants.listing import Difference
from engine.variants.structural import Breakend, StructuralVariant
from engine.variants.variant import Variant

Verdict = Literal["matches", "differs", "no match", "poor"]
VERDICTS: tuple[Verdict, ...] = ("matches", "differs", "no match", "poor")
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
    `reference_share` is the part of the reference that the verdict speaks for. `is_repeated` says that another copy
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
    is_whole_file: bool = field(default=False, repr=False, compare=False)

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

    `depth` is the median over the reference. Each of the `differences` has its own `depth` and `share`, and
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


class Disagreement(NamedTuple):
    """A confident difference that some reads show, where others clearly do not. Reads are given by their index."""

    difference: Difference
    seen_in: tuple[int, ...]
    absent_from: tuple[int, ...]


class Uncovered(NamedTuple):
    """A feature with `bases` of its `length` outside every read."""

    feature: Feature
    bases: int
    length: int


@dataclass(frozen=True)
class CheckResult:
    """What `check` returns.

    Attributes:
        reference: its `circular` is true also where only the reads showed it.
        reads, samples: each with its `verdict`, `summary`, `differences` and `structural_variants`.
        covered, uncovered: the stretches that were read, cut at the origin, and the features outside them.
        disagreements: where reads contradict each other.
        notices, failures: what was assumed, and those notices that name what could not be checked.
        min_quality: as it was given.

    >>> check("samples/simulated_reads", "samples/pmg103.embl").covered
    ((1, 304), (3226, 4641), (5326, 5680))
    """

    reference: Record
    reads: tuple[CheckedRead, ...]
    covered: tuple[tuple[int, int], ...] = ()
    notices: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()
    uncovered: tuple[Uncovered, ...] = ()
    disagreements: tuple[Disagreement, ...] = ()
    min_quality: int = MIN_QUALITY
    samples: tuple[Sample, ...] = ()

    def _repr_html_(self) -> str:
        from engine.analysis.clones.reports.page import notebook_page

        return notebook_page(self)
