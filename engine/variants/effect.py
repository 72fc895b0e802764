"""What a variant does to a protein, as it is reported."""

from dataclasses import dataclass, field
from typing import Literal

EffectKind = Literal["silent", "missense", "nonsense", "frameshift", "in-frame", "start lost", "stop lost", "disrupted"]


@dataclass(frozen=True)
class Effect:
    """What a `Difference` or a `StructuralVariant` does to a protein.

    Attributes:
        feature: the name of the CDS, or of a mature peptide that is cut from it.
        kind: such as "silent", "missense" or "frameshift". A gene that a breakpoint cuts is "disrupted".
        change: like P100L, P100P, Q5*, K7fs, K7del, K7_L8insA or K7_L8delinsM.
        precursor: for a mature peptide, the name of its CDS, which has an effect of its own.

    >>> gene = Record("gene", "ATGAAATAA", features=(Feature("tiny", "CDS", (Span(1, 9),)),))
    >>> differences(align("ATGAGATAA", gene))[0].effects
    (Effect(feature='tiny', kind='missense', change='K2R'),)
    """

    feature: str
    kind: EffectKind
    change: str
    precursor: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        return f"{self.feature} {self.change}"
