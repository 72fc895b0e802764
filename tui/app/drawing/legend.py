"""What the grid's colours and signs stand for."""

from engine.scoring.numbers import format_number
from tui.app.drawing.cells import MISSED_SIGN, SEVERAL_ARROWS, has_crowded_cell
from tui.app.state.appearance import HEAT_LEVELS
from tui.app.state.tabs.grid import GridTab
from tui.app.state.tabs.patch import MISSED, OUTSIDE, PATH, TIE, Patch
from tui.app.style.lines import Line, spread

_KEYS = (
    (PATH, "  ", "path", "path"),
    (TIE, " ·", "tie", "tied"),
    (MISSED, f" {MISSED_SIGN}", "missed", "optimum"),
    (OUTSIDE, "░░", "outside", "skipped"),
)


def table_keys(tab: GridTab) -> list[Line]:
    """One for each mark that is in view."""
    keys = [
        [(sign, role), (f" {name}", "dim")] for code, sign, role, name in _KEYS if any(code in row for row in tab.paint)
    ]
    if tab.port and tab.patch and has_crowded_cell(tab.port, tab.patch):
        keys.append([(SEVERAL_ARROWS, ""), (" several arrows", "dim")])
    return keys


def ramp_lines(patch: Patch, width: int) -> list[Line]:
    """The shades, from the worst value in view to the best."""
    if not patch.extremes:
        return []
    worst, best = map(format_number, patch.extremes)
    ramp = [(" ", f"heat{x * HEAT_LEVELS // width}") for x in range(width)]
    if len(worst) + len(best) < width:
        return [ramp, spread([(worst, "dim")], [(best, "dim")], width)]
    return [[(worst, "dim")], ramp, [(best.rjust(width), "dim")]]
