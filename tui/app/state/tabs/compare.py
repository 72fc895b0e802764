"""The four modes, and the usual matrices, side by side; with at most K gaps, the best score against K."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine import Alignment, InputError, Job
from engine.analysis.compare import MODES, Compared, compare_one
from engine.pairwise.equivalence import Equivalent
from engine.scoring.numbers import format_number
from tui.app.state.form import MEANINGS, in_form_words
from tui.app.state.study import Solved
from tui.app.state.tabs.listing import BAR, Cell, ListTab
from tui.app.state.tasks import Stream
from tui.app.state.wording import WIDTH_FOR_IDENTITY_TOO, coverage, identity, measure, span, spans, weight_cells
from tui.app.style.lines import Line, clipped, paragraph, signed

_MATRICES = ("BLOSUM45", "BLOSUM62", "BLOSUM80", "PAM70", "PAM250")
_LONGEST_BAR = 40
_SPANS_FROM_WIDTH = 105


class _Variant(NamedTuple):
    """Another mode, or another substitution matrix."""

    mode: str | None = None
    matrix: str | None = None


class CompareTab(ListTab):
    TITLE = "Compare"

    _modes: tuple[Solved, Stream[Compared]] | None = None
    _headings: Sequence[str] = ()

    @property
    def _scores(self) -> list[float | None] | None:
        return self.study.solved.scores_by_gap_limit if self.study.solved else None

    @property
    def row_count(self) -> int:
        return len(self._scores or (_variants(self.study.solved) if self.study.solved else MODES))

    def row(self, place: int) -> list[Cell]:
        if scores := self._scores:
            return self._bar(scores, place)
        cells = self._cells(place)
        return [cells.get(heading, "") for heading in self._headings]

    def _cells(self, place: int) -> dict[str, Cell]:
        """By heading."""
        assert self._modes
        solved, stream = self._modes
        variant, score = _variants(solved)[place], ">" + measure(solved.result.settings)
        name = clipped(variant.mode or variant.matrix or "", 12)
        cells: dict[str, Cell] = {"mode": f"{name} *" if _is_in_use(solved, variant) else name}
        row = stream.items[place] if place < len(stream.items) else None
        if not row or not isinstance(found := row.outcome, Alignment):
            return cells | {score: "none" if row else "…"}
        of_a, of_b = spans(found) if self.width >= _SPANS_FROM_WIDTH else (f"{each:>4}" for each in coverage(found))
        cells |= {score: format_number(found.score), "of A": of_a, "of B": of_b, "identity": identity(found)}
        if row.score_in_bits is not None:
            cells[">in bits"] = f"{row.score_in_bits:.1f}"
        if row.significance:
            cells[">bit score"], cells["E-value"] = weight_cells(row.significance)
        return cells

    def catch_up(self) -> None:
        if self.input_error or not (solved := self.study.solved):
            self.note = self.input_error or self.waiting
            return
        heading = ">" + measure(solved.result.settings)
        if self._scores:
            self.lay_out("the best with at most K gaps", (">K", heading, ">change", ""))
            return
        if not self._modes or self._modes[0] is not solved:
            self._modes = solved, Stream(self.study.tasks, "modes", "Comparing", lambda job: _each_variant(solved, job))
        stream = self._modes[1]
        if not self.study.stale:
            stream.want(self.row_count)
        self.place = min(self.place, self.row_count - 1)
        mode = _variants(solved)[self.place].mode
        meaning = f"In {solved.result.settings.mode} mode. Matrices differ in their units: compare the bits."
        remarks = [[], *paragraph(f"{mode}: {MEANINGS['mode'][mode]}." if mode else meaning, self.width, "accent", 2)]
        if self.place < len(stream.items):
            remarks += _about(stream.items[self.place], self.width)
        if solved.equivalent:
            remarks += [[], *paragraph(_in_words(solved.equivalent), self.width, "dim", 2)]
        title = in_form_words(stream.error) if stream.error else "* is in use"
        in_bits = [">in bits"] if any(row.score_in_bits is not None for row in stream.items) else []
        significance = [">bit score", "E-value"] if any(row.significance for row in stream.items) else []
        identities = ["identity"] if not significance or self.width >= WIDTH_FOR_IDENTITY_TOO else []
        self._headings = "mode", heading, *in_bits, "of A", "of B", *identities, *significance
        self.lay_out(title, self._headings, remarks)

    def use_row(self) -> None:
        if self._scores:
            self.study.set_options(max_gaps=str(self.place))
        elif self.place < len(MODES):
            self.study.set_options(mode=MODES[self.place], free_ends="")
        elif (solved := self.study.solved) and self.place < self.row_count:
            self.study.set_options(matrix=_variants(solved)[self.place].matrix or "")

    def _bar(self, scores: list[float | None], limit: int) -> list[Cell]:
        if (score := scores[limit]) is None:
            return [str(limit), "none", "", ""]
        known = [each for each in scores if each is not None]
        before, low = scores[limit - 1] if limit else None, min(known)
        length = 1 + round((score - low) / (max(known) - low or 1) * (min(_LONGEST_BAR, self.width // 2) - 1))
        return [str(limit), format_number(score), "" if before is None else signed(score - before), BAR * length]


def _variants(solved: Solved) -> list[_Variant]:
    """Each mode, and for proteins under a matrix then the usual matrices in the mode in use."""
    matrix = solved.result.settings.scoring.loaded_matrix
    names = dict.fromkeys([*_MATRICES, matrix.name]) if matrix and matrix.is_for_proteins else {}
    return [_Variant(mode=mode) for mode in MODES] + [_Variant(matrix=name) for name in names]


def _is_in_use(solved: Solved, variant: _Variant) -> bool:
    settings, matrix = solved.result.settings, solved.result.settings.scoring.loaded_matrix
    return variant.mode == settings.mode or bool(matrix and variant.matrix == matrix.name)


def _each_variant(solved: Solved, job: Job) -> Iterator[Compared]:
    """What is in use has its table already."""
    result = solved.result
    for variant in _variants(solved):
        if _is_in_use(solved, variant) and not (variant.mode == "global" and result.settings.free_ends):
            yield Compared.of(result, job)
        else:
            yield compare_one(result.a, result.b, solved.settings, job, mode=variant.mode, matrix=variant.matrix)


def _about(row: Compared, width: int) -> list[Line]:
    """What its cells have no room for."""
    if isinstance(found := row.outcome, InputError):
        return paragraph(in_form_words(found), width, "error", 2)
    verdict = row.significance.verdict if row.significance else ""
    words = f"A {span(found, 'a')} against B {span(found, 'b')}"
    if verdict:
        words += f": {verdict}"
    lines = paragraph(words + ".", width, "warning" if verdict else "dim", 2)
    return lines + paragraph(in_form_words(row.why_no_significance), width, "dim", 2)


def _in_words(same: Equivalent) -> str:
    name, verb, own = ("distance", "costs", "score") if same.scoring.distance else ("similarity", "scores", "cost")
    hint = "" if same.scoring.matrix else " :convert puts that in the form."
    return (
        f"The same global alignments are optimal as {name} {format_number(same.score)}, where a pair {verb} "
        f"{format_number(same.constant)} less its {own}.{hint}"
    )
