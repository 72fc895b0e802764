"""The headings, labels and notes round the fields of the entry panel and the form."""

from collections.abc import Sequence
from itertools import groupby

from engine import Scoring
from tui.app.state.form import gap_note
from tui.app.state.inputs import SIDES
from tui.app.state.panel import Panel, Row
from tui.app.style.lines import BARS, Line, clipped_apart, paragraph, rule

# As in app.tcss, less the border and a scrollbar.
WIDTH, LABEL_WIDTH = 32, 14
_HEADINGS = {"Part": "Part to align", "Pairs": "Substitution scores", "Gaps": "Gaps (indels)", "Path": "Traceback"}
_UNITS = {"dna": "nt DNA", "protein": "aa protein", "text": "letters"}


def backdrop(panel: Panel, rows: Sequence[Row], has_keys: bool) -> tuple[list[Line], dict[str, int]]:
    """All but the fields themselves, and the line on which each field belongs."""
    lines: list[Line] = []
    places, checked = {}, panel.study.checked
    is_linear = any((row.field.name, row.text) == ("gaps", "linear") for row in rows)
    for group, members in groupby(rows, lambda row: row.field.group):
        lines.append(_heading(panel, group, WIDTH, has_keys))
        for field, _, _, errors in members:
            places[field.name] = len(lines)
            is_edited = has_keys and field == panel.field
            label = "Each letter" if is_linear and field.name == "gap_extend" else field.label
            lines.append([("▸" + label, "key") if is_edited else (" " + label, "dim")])
            lines += [line for error in errors for line in paragraph(error, WIDTH, "error")]
        if group == "Gaps" and checked.in_force and not checked.errors:
            lines += _gap_notes(panel, checked.in_force.scoring, WIDTH)
    return lines, places


def _heading(panel: Panel, group: str, width: int, has_keys: bool) -> Line:
    has_keys = has_keys and panel.field.group == group
    if group not in SIDES:
        return rule([(_HEADINGS.get(group, group), "strong")], [], width, has_keys)
    title, size = [(group.upper(), "strong")], ""
    if (record := panel.study.newest_records.get(group)) is not None:
        size = f"{len(record):,} {_UNITS[panel.type_of(record)]}"
        if record.id != group.upper():
            names = panel.study.names
            name = clipped_apart(list(names.values()), width - len(size) - 8)[list(names).index(group)]
            title.append((" " + name, "strong"))
    return rule(title, [(size, "dim")] if size else [], width, has_keys)


def _gap_notes(panel: Panel, scoring: Scoring, width: int) -> list[Line]:
    """What a gap costs; or, where gaps are counted, how the best score grows with their number."""
    solved = panel.study.solved
    scores = solved.scores_by_gap_limit if solved and scoring.max_gaps is not None else None
    if not scores or not (known := [score for score in scores if score is not None]):
        return paragraph(gap_note(scoring), width, "accent")
    low, span = min(known), max(known) - min(known) or 1
    sparks = "".join(" " if score is None else BARS[round(7 * (score - low) / span)] for score in scores)
    return [[(" best by K    ", "dim"), (sparks, "accent")], [(" tab 4 has the chart", "dim")]]
