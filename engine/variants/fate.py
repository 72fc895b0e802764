"""What became of an annotated feature in the other sequence, as it is reported."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from engine.sequences.annotation import Feature
from engine.sequences.feature_types import is_variant_from
from engine.variants.effect import Effect, EffectKind

Side = Literal["a", "b"]
Outcome = EffectKind | Literal["kept", "similar", "changed", "identical", "differs", "deleted", "not aligned"]

# After these the protein is not, or not all, made.
BREAKING: tuple[EffectKind, ...] = ("frameshift", "nonsense", "start lost", "stop lost", "disrupted")


@dataclass(frozen=True)
class FeatureFate:
    """One feature, and what the other sequence has in its place. `name` and `type` are the feature's.

    Attributes:
        feature, side: the `Feature`, and whether it is of "b" or of "a".
        outcome: for a site of a protein "kept", "similar" or "changed"; for a CDS the kind of its gravest effect;
            otherwise "identical" or "differs". Any may be "deleted" or "not aligned".
        a_id, a_start, a_end, b_id, b_start, b_end: where it lies. In the other sequence these are of the letters that
            are paired with it, and None if there are none. Over an origin, a start is greater than its end.
        strand: "-" where A is reverse-complemented.
        covered: the share of its letters that the alignment speaks for, from 0 to 1. Unknown bases are not covered.
        identity: the share of identical columns in that part, from 0 to 1. Gaps count against it.
        changes: for a CDS or a mature peptide, each confident difference's `Effect`. `effects` counts each kind.
        a_residues, b_residues: for a site, each residue with its position, such as "K296", or "-" for none.
        confidence: if the alignment has one, the mean chance that its columns are right; for a site, the lowest.
        column: its first column in the alignment, from 0; None in a split alignment.

    >>> gene = Record("gene", "ATGAAACCCTAA", features=(Feature("tiny", "CDS", (Span(1, 12),)),))
    >>> (fate,) = map_features(align("ATGTAACCCTAA", gene))
    >>> fate.name, fate.outcome, fate.effects
    ('tiny', 'nonsense', {'nonsense': 1})
    """

    feature: Feature
    side: Side
    outcome: Outcome
    a_id: str | None
    a_start: int | None
    a_end: int | None
    b_id: str | None
    b_start: int | None
    b_end: int | None
    strand: str | None
    covered: float
    identity: float
    changes: tuple[Effect, ...] = ()
    a_residues: tuple[str, ...] = ()
    b_residues: tuple[str, ...] = ()
    confidence: float | None = None
    column: int | None = field(default=None, repr=False)

    @property
    def name(self) -> str:
        return self.feature.name

    @property
    def type(self) -> str:
        return self.feature.type

    @property
    def effects(self) -> dict[EffectKind, int]:
        return dict(Counter(each.kind for each in self.changes))

    @property
    def is_site(self) -> bool:
        return bool(self.a_residues or self.b_residues)

    @property
    def has_variant(self) -> bool:
        """Whether it is a known substitution, and the other sequence has just that."""
        own, other = (self.a_residues, self.b_residues) if self.side == "a" else (self.b_residues, self.a_residues)
        return self.is_site and is_variant_from(self.feature, own[0][0], other[0][0])
