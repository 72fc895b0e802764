"""The modes and matrices side by side, or the best score against the number of gaps."""

from functools import partial
from typing import TYPE_CHECKING

from engine import Alignment, InputError
from engine.pairwise.equivalence import Equivalent
from engine.scoring.numbers import format_number
from tui.app.drawing.lists.page import BAR, Cell, Page, laid_out
from tui.app.drawing.lists.weights import WIDTH_FOR_IDENTITY_TOO, weight_cells
from tui.app.state.form import in_form_words
from tui.app.state.meanings import MEANINGS
from tui.app.state.tabs.compare import CompareTab, is_in_use, variants
from tui.app.state.wording import coverage, identity, measure, signed, span, spans
from tui.app.style.lines import Line, clipped, paragraph

if TYPE_CHECKING:
    from engine.analysis.compare import Compared

# A longer bar would be no easier to compare.
_LONGEST_BAR = 40
# A narrower list has room only for the shares that are aligned.
_SPANS_FROM_WIDTH = 105


def compare_page(tab: CompareTab) -> Page:
    """Draw the comparison, with remarks on the chosen row."""
    solved = tab.study.solved
    assert solved
    heading = ">" + measure(solved.result.settings)
    if tab.scores:
        bar = partial(_bar, tab, tab.scores)
        return laid_out(tab, "the best with at most K gaps", (">K", heading, ">change", ""), bar)
    assert tab.compared
    stream, mode = tab.compared[1], variants(solved)[tab.place].mode
    meaning = f"In {solved.result.settings.mode} mode. Matrices differ in their units: compare the bits."
    remarks = [[], *paragraph(f"{mode}: {MEANINGS['mode'][mode]}." if mode else meaning, tab.width, "accent", 2)]
    if tab.place < len(stream.items):
        remarks += _about(stream.items[tab.place], tab.width)
    # Under a matrix the distance would be taken for an evolutionary one, and the form could not hold it.
    if solved.equivalent and not solved.equivalent.scoring.matrix:
        remarks += [[], *paragraph(_in_words(solved.equivalent), tab.width, "dim", 2)]
    title = in_form_words(stream.error) if stream.error else "* is in use"
    in_bits = [">in bits"] if any(row.score_in_bits is not None for row in stream.items) else []
    significance = [">bit score", "E-value"] if any(row.significance for row in stream.items) else []
    identities = ["identity"] if not significance or tab.width >= WIDTH_FOR_IDENTITY_TOO else []
    headings = "mode", heading, *in_bits, "of A", "of B", *identities, *significance

    def row(place: int) -> list[Cell]:
        cells = _cells(tab, place)
        return [cells.get(heading, "") for heading in headings]

    return laid_out(tab, title, headings, row, remarks)


def _cells(tab: CompareTab, place: int) -> dict[str, Cell]:
    """The cells of one row, by heading."""
    assert tab.compared
    solved, stream = tab.compared
    variant, score = variants(solved)[place], ">" + measure(solved.result.settings)
    name = clipped(variant.mode or variant.matrix or "", 12)
    cells: dict[str, Cell] = {"mode": f"{name} *" if is_in_use(solved, variant) else name}
    row = stream.items[place] if place < len(stream.items) else None
    if not row or not isinstance(found := row.outcome, Alignment):
        return cells | {score: "none" if row else "…"}
    of_a, of_b = spans(found) if tab.width >= _SPANS_FROM_WIDTH else (f"{each:>4}" for each in coverage(found))
    cells |= {score: format_number(found.score), "of A": of_a, "of B": of_b, "identity": identity(found)}
    if row.score_in_bits is not None:
        cells[">in bits"] = f"{row.score_in_bits:.1f}"
    if row.significance:
        cells[">bit score"], cells["E-value"] = weight_cells(row.significance)
    return cells


def _bar(tab: CompareTab, scores: list[float | None], limit: int) -> list[Cell]:
    """The row of the best score with at most `limit` gaps."""
    if (score := scores[limit]) is None:
        return [str(limit), "none", "", ""]
    known = [each for each in scores if each is not None]
    before, low = scores[limit - 1] if limit else None, min(known)
    length = 1 + round((score - low) / (max(known) - low or 1) * (min(_LONGEST_BAR, tab.width // 2) - 1))
    return [str(limit), format_number(score), "" if before is None else signed(score - before), BAR * length]


def _about(row: "Compared", width: int) -> list[Line]:
    """Say of a row what its cells have no room for."""
    if isinstance(found := row.outcome, InputError):
        return paragraph(in_form_words(found), width, "error", 2)
    verdict = row.significance.verdict if row.significance else ""
    words = f"A {span(found, 'a')} against B {span(found, 'b')}"
    if verdict:
        words += f": {verdict}"
    lines = paragraph(words + ".", width, "warning" if verdict else "dim", 2)
    return lines + paragraph(in_form_words(row.why_no_significance), width, "dim", 2)


def _in_words(same: Equivalent) -> str:
    """Say which other scores give the same alignments."""
    name = "Counted as costs, the same alignments are best, with distance"
    if not same.scoring.distance:
        name = "Counted as rewards, the same alignments are best, with score"
    return f"{name} {format_number(same.score)}. :convert puts those numbers in the form."
