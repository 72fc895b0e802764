"""One result, and what is found out about it afterwards."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from engine import (
    Alignment,
    Result,
    Settings,
)
from engine.pairwise.auto.paralogues import Paralogues
from engine.pairwise.equivalence import Equivalent
from engine.pairwise.explore.ties import Ties
from engine.pairwise.significance import Significance, Statistics
from tui.app.state.inputs import Checked, Inputs
from tui.app.state.tasks import Stream
from tui.app.state.view import View

if TYPE_CHECKING:
    from engine import SplitResult
    from engine.analysis.clones import Mixture


@dataclass
class Solved:
    """A result with the inputs that gave it. The rest arrives later."""

    inputs: Inputs
    settings: Settings
    result: Result
    view: View
    equivalent: Equivalent | None
    scores_by_gap_limit: list[float | None] | None
    optimal: Stream[Alignment]
    ties: Ties | None = None
    other_strand_score: float | None = None
    unspliced_transcript: Literal["A", "B", None] = None
    joined_paralogues: Paralogues | None = None
    # Or why there are none.
    statistics: Statistics | str | None = None
    # Set while the seeded alignment stands in for the exact one, to say why.
    draft: Literal["", "proving", "kept", "too large"] = ""
    # What this one alignment cannot show, where the user's settings ruled out a split alignment.
    rearrangement: "SplitResult | None" = None
    # Where A's trace shows a second sequence.
    mixtures: "tuple[Mixture, ...]" = ()
    # The best alignment with no band, where the band's is not proven and the exact answer is quick.
    exact: Alignment | None = None
    share_filled: float = 1.0

    @property
    def unbanded(self) -> Alignment | None:
        """The true optimum, if the band lost score. One on another strand or rotation has no place in this grid."""
        exact, grid = self.exact, self.result.grid
        return exact if exact and self.result.loss(exact) < 0 and (exact.a, exact.b) == (grid.a, grid.b) else None

    @property
    def cells(self) -> int:
        return self.result.grid.m * self.result.grid.n

    def significance(self, alignment: Alignment) -> Significance | None:
        return (
            self.statistics.of(alignment.score)
            if isinstance(self.statistics, Statistics) and alignment.length
            else None
        )

    def answers(self, checked: Checked) -> bool:
        """Whether these inputs would give this result again."""
        result = self.result
        a, b = checked.records["a"], checked.records["b"]
        has_features = (result.a.features, result.b.features) == (a.features, b.features)
        return has_features and (result.a, result.b, result.settings) == (a, b, checked.in_force)
