"""A clone: the reads of one molecule, and what they say together. Positions count from 1 on the forward record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.analysis.clones.evidence import Interval
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.traces.mixtures import SecondAllele
from engine.analysis.clones.verdict import Verdict
from engine.variants.effect import Effect
from engine.variants.listing import Difference
from engine.variants.structural import StructuralVariant


class MixedPlace(NamedTuple):
    """Where a clone holds two sequences. The mixed bases of one codon are one place, with the `effects` of them all."""

    ref_start: int
    ref_end: int
    second_share: float
    second: SecondAllele | None
    effects: tuple[Effect, ...] = ()

    @property
    def share(self) -> float:
        """The weaker sequence's part, as a read's `Mixture` has it."""
        return min(self.second_share, 1 - self.second_share)


@dataclass(frozen=True)
class Clone:
    """One of the `clones` of a `CheckResult`.

    Attributes:
        name, files, reference_id: what it is called, where its reads came from, and the record that explains them best.
        verdict, summary, changes: the answer; why; and in a word or two each thing that it has, the gravest first.
        confirmed, reference_share: where the evidence shows the reference's letters and rules out the others.
        differences, stretches: from all its reads together, each with `expected`; and those with close ones joined.
        mixed, structural_variants, copies: as a read's.
        missing, unread: the expected changes that it lacks, and those of them of which its reads cannot tell.
        changed, open: the intervals that are surely otherwise; and those that were read, but are neither.
        reads, samples: its own.
    """

    name: str
    files: tuple[str, ...]
    reference_id: str
    verdict: Verdict
    summary: str = ""
    changes: tuple[str, ...] = ()
    confirmed: tuple[Interval, ...] = ()
    reference_share: float = 0.0
    differences: tuple[Difference, ...] = ()
    stretches: tuple[Difference, ...] = field(default=(), repr=False)
    mixed: tuple[MixedPlace, ...] = ()
    structural_variants: tuple[StructuralVariant, ...] = ()
    copies: int = 1
    missing: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    changed: tuple[Interval, ...] = field(default=(), repr=False)
    open: tuple[Interval, ...] = field(default=(), repr=False)
    reads: tuple[CheckedRead, ...] = field(default=(), repr=False, compare=False)
    samples: tuple[Sample, ...] = field(default=(), repr=False, compare=False)
