"""The headings, labels and notes round the fields of the entry panel and the form."""

from collections.abc import Sequence
from itertools import groupby

from engine import Scoring
from tui.app.state.band import loss_words, saving
from tui.app.state.form import gap_note
from tui.app.state.inputs import SIDES
from tui.app.state.panel import MORE, Panel, Row
from tui.app.state.solved import Solved
from tui.app.state.wording import band_doubt
from tui.app.style.lines import BARS, Line, clipped_apart, paragraph, rule

# As in app.tcss, less the border and a scrollbar.
WIDTH, LABEL_WIDTH = 32, 14
# A shorter explanation is padded, so that the fields further down stand still as the cursor moves.
EXPLANATION_LINES = 2
_HEADINGS = {"Pairs": "Substitution scores", "Gaps": "Gaps (indels)"}
# Their heading says the rest.
_SHORT_LABELS = {"band": "Width"}
_UNITS = {"dna": "nt DNA", "protein": "aa protein", "text": "letters"}


def backdrop(panel: Panel, rows: Sequence[Row], has_keys: bool) -> tuple[list[Line], dict[str, int]]:
    """All but the fields themselves, and the line on which each field belongs."""
    lines: list[Line] = []
    places, study = {}, panel.study
    banded = study.solved if study.solved and study.solved.result.settings.band and not study.checked.errors else None
    for group, members in groupby(rows, lambda row: row.field.group):
        is_active = has_keys and panel.field.group == group
        if group in SIDES:
            lines.append(_sequence_heading(panel, group, is_active))
        elif group != MORE.group:
            saved = [(saving(banded.share_filled), "")] if group == "Band" and banded else []
            lines.append(rule([(_HEADINGS.get(group, group), "bold")], saved, WIDTH, is_active))
        for row in members:
            places[row.field.name] = len(lines)
            is_edited = has_keys and row.field == panel.field
            lines.append(_label(row, is_edited, is_active))
            lines += [line for error in row.errors for line in paragraph(error, WIDTH, "error")]
            if is_edited and not row.errors:
                explained = paragraph(panel.explanation(), WIDTH + 1, "hint")
                lines += [*explained, *[[]] * (EXPLANATION_LINES - len(explained))]
        if group == "Gaps" and study.checked.in_force and not study.checked.errors:
            lines += _gap_notes(panel, study.checked.in_force.scoring, WIDTH)
        elif group == "Band" and banded:
            lines += _band_verdict(banded)
    # A change of height would send the whole panel again, so the explanation's room is kept.
    return lines if has_keys else [*lines, *[[]] * EXPLANATION_LINES], places


def _label(row: Row, is_edited: bool, is_active: bool) -> Line:
    """The row that folds the rest is also their heading."""
    if row.field is MORE:
        return rule([(row.label, "key" if is_edited else "bold")], [], LABEL_WIDTH - 1, is_active)
    label = _SHORT_LABELS.get(row.field.name, row.label)
    return [("▸" + label, "key") if is_edited else (" " + label, "dim")]


def _sequence_heading(panel: Panel, side: str, is_active: bool) -> Line:
    title, size = [(side.upper(), "bold")], ""
    if (record := panel.study.newest_records.get(side)) is not None:
        size = f"{len(record):,} {_UNITS[panel.type_of(record)]}"
        # Letters from the command line are their own name.
        if record.id != side.upper() and record.id.upper() != record.letters[: len(record.id) + 1]:
            names = panel.study.names
            name = clipped_apart(list(names.values()), WIDTH - len(size) - 8)[list(names).index(side)]
            title.append((" " + name, "bold"))
    return rule(title, [(size, "dim")] if size else [], WIDTH, is_active)


def _band_verdict(solved: Solved) -> list[Line]:
    result = solved.result
    if lost := loss_words(result, solved.exact):
        return paragraph(lost, WIDTH + 1, "warning")
    if result.proven_optimal or solved.exact:
        return paragraph("no score was lost", WIDTH, "dim")
    return paragraph(band_doubt(result.settings), WIDTH + 1, "warning")


def _gap_notes(panel: Panel, scoring: Scoring, width: int) -> list[Line]:
    """What a gap costs; or, where gaps are counted, how the best score grows with their number."""
    solved = panel.study.solved
    scores = solved.scores_by_gap_limit if solved and scoring.max_gaps is not None else None
    if not scores or not (known := [score for score in scores if score is not None]):
        return paragraph(gap_note(scoring), width, "dim")
    low, span = min(known), max(known) - min(known) or 1
    sparks = "".join(" " if score is None else BARS[round(7 * (score - low) / span)] for score in scores)
    return [[(" best by K    ", "dim"), (sparks, "")], [(" tab 4 has the chart", "dim")]]
