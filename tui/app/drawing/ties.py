"""The optimal alignments of a short pair, listed together."""

from engine import Alignment
from engine.scoring.numbers import format_count, format_number
from tui.app.state.tabs.grid import GridTab
from tui.app.state.wording import measure
from tui.app.style.lines import Line, faded, fitted, one_cell_each, rule, width_of

_BETWEEN = 2


def tie_lines(tab: GridTab, width: int, height: int) -> list[Line]:
    """As many as fit, among them the one on show if it was listed."""
    solved, listed = tab.study.solved, tab.listed_ties
    if not (solved and solved.ties and listed) or solved.view.hides_path:
        return []
    view = solved.view
    shown = 0 if view.label else view.tie_number
    entries = [_entry(each, number, number == shown) for number, each in enumerate(listed, 1)]
    size = max(width_of(row) for entry in entries for row in entry) + _BETWEEN
    # A blank line parts two rows of them.
    across, down = (width + _BETWEEN) // size, height // 3
    if not (room := across * down):
        return []
    first = (shown - 1) // room * room if 0 < shown <= len(entries) else 0
    entries = entries[first : first + room]
    count, result = solved.ties.count, solved.result
    title = f"{format_count(count)} alignments tie at {measure(result.settings)} {format_number(result.score)}"
    part = [(f"{first + 1}-{first + len(entries)}", "dim")] if len(entries) < count else []
    lines = [rule([(title, "strong")], part, width)]
    for start in range(0, len(entries), across):
        rows = zip(*entries[start : start + across], strict=True)
        lines += [[span for each in row for span in fitted(each, size)] for row in rows] + [[]]
    return faded(lines) if tab.study.is_faded else lines


def _entry(alignment: Alignment, number: int, is_shown: bool) -> list[Line]:
    role = "route" if is_shown else ""
    labels = f"{'▸' if is_shown else ' '}{number:>2} ", "    "
    rows = alignment.a_aligned, alignment.b_aligned
    return [[(label, role or "dim"), (one_cell_each(row), role)] for label, row in zip(labels, rows, strict=True)]
