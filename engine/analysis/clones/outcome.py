"""What a check finds. Positions count from 1, include both ends and refer to the whole forward record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.sequences.annotation import Feature
from engine.sequences.record import Record
from engine.variants.calling import MIN_QUALITY
from engine.variants.listing import Difference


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
        clones: the reads of each molecule, with one `verdict`, what is `confirmed`, and the `changes`.
        reference: its `circular` is true also where only the reads showed it. Of several, it is the first that a clone
            is held to, and `covered` and `uncovered` are of that. `by_reference` has a result for each.
        reads, samples: each with its `verdict`, `summary`, `differences` and `structural_variants`.
        covered, uncovered: the stretches that any read shows, cut at the origin, and the features outside them.
        disagreements: where reads of one clone contradict each other.
        notices, failures: what was assumed, and those notices that name what could not be checked.
        min_quality: as it was given.
        parts: the result for each of several records, which `by_reference` gives.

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
    clones: tuple[Clone, ...] = ()
    parts: tuple["CheckResult", ...] = field(default=(), repr=False, compare=False)

    @property
    def by_reference(self) -> tuple["CheckResult", ...]:
        """A result for each record of the reference that some clone is held to."""
        return self.parts or (self,)

    def unsettled(self, clone: Clone) -> list[Disagreement]:
        """The `disagreements` among this clone's reads that the sum of their weights leaves open."""
        own = set(map(id, clone.reads))
        doubtful = {(each.position, each.ref, each.alt) for each in clone.differences if not each.confident}
        return [
            each
            for each in self.disagreements
            if id(self.reads[each.seen_in[0]]) in own
            and (each.difference.position, each.difference.ref, each.difference.alt) in doubtful
        ]

    def _repr_html_(self) -> str:
        from engine.analysis.clones.reports.page import notebook_page

        return notebook_page(self)
