"""The four modes, and the usual matrices, side by side; with at most K gaps, the best score against K."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from engine import Job
from tui.app.state.solved import Solved
from tui.app.state.tabs.listing import ListTab
from tui.app.state.tasks import Stream

if TYPE_CHECKING:
    from engine.analysis.compare import Compared

_MATRICES = ("BLOSUM45", "BLOSUM62", "BLOSUM80", "PAM70", "PAM250")


class Variant(NamedTuple):
    """Another mode, or another substitution matrix."""

    mode: str | None = None
    matrix: str | None = None


class CompareTab(ListTab):
    TITLE = "Compare"
    LEADS = True

    compared: "tuple[Solved, Stream[Compared]] | None" = None
    _weighs = False

    @property
    def scores(self) -> list[float | None] | None:
        return self.study.solved.scores_by_gap_limit if self.study.solved else None

    @property
    def row_count(self) -> int:
        return len(self.scores or variants(self.study.solved)) if self.study.solved else 0

    def catch_up(self) -> None:
        if self.input_error or not (solved := self.study.solved):
            self.note = self.input_error or self.waiting
            return
        if not self.scores:
            if not self.compared or self.compared[0] is not solved or self._weighs != self.study.wants_shuffles:
                self._weighs = self.study.wants_shuffles
                each = partial(_each_variant, solved, self._weighs)
                self.compared = solved, Stream(self.study.tasks, "modes", "Comparing", each)
            if not self.study.stale:
                self.compared[1].want(self.row_count)
        self.show_list()

    def use_row(self) -> None:
        from engine.analysis.compare import MODES

        if self.scores:
            self.study.set_options(max_gaps=str(self.place))
        elif self.place < len(MODES):
            self.study.set_options(mode=MODES[self.place], free_ends="")
        elif (solved := self.study.solved) and self.place < self.row_count:
            self.study.set_options(matrix=variants(solved)[self.place].matrix or "")


def variants(solved: Solved) -> list[Variant]:
    """Each mode, and for proteins under a matrix then the usual matrices in the mode in use."""
    from engine.analysis.compare import MODES

    matrix = solved.result.settings.scoring.loaded_matrix
    names = dict.fromkeys([*_MATRICES, matrix.name]) if matrix and matrix.is_for_proteins else {}
    return [Variant(mode=mode) for mode in MODES] + [Variant(matrix=name) for name in names]


def is_in_use(solved: Solved, variant: Variant) -> bool:
    settings, matrix = solved.result.settings, solved.result.settings.scoring.loaded_matrix
    return variant.mode == settings.mode or bool(matrix and variant.matrix == matrix.name)


def _each_variant(solved: Solved, weighs: bool, job: Job) -> "Iterator[Compared]":
    """What is in use has its table already."""
    from engine.analysis.compare import Compared, compare_one

    result = solved.result
    for variant in variants(solved):
        if is_in_use(solved, variant) and not (variant.mode == "global" and result.settings.free_ends):
            yield Compared.of(result, job, weighs)
        else:
            mode, matrix = variant
            yield compare_one(
                result.a, result.b, solved.settings, job, mode=mode, matrix=matrix, with_significance=weighs
            )
