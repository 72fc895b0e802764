"""What a user would most likely want to press next, for the status line."""

from typing import TYPE_CHECKING

from engine.scoring.numbers import format_number
from tui.app.alignment.summary import band_doubt
from tui.app.drawing.lines import Span
from tui.app.keys import bindings_of
from tui.app.state.study import Solved

if TYPE_CHECKING:
    from tui.app.desk import Desk

# In a shorter alignment the user sees all of it, and needs no pointing.
_FEWEST_COLUMNS = 200
_COLUMNS_TO_A_RARE_DIFFERENCE = 20


def press(desk: "Desk", key: str) -> str:
    """How to reach a general key from here."""
    if desk.active is desk.sidebar:
        return f"Press Esc, then {key},"
    is_taken = any(key in binding.keys for binding in bindings_of(type(desk.tab)))
    return f"Press 1, then {key}," if is_taken else f"Press {key}"


def warning(desk: "Desk", solved: Solved) -> Span | None:
    """Why the result may not be the one that was wanted."""
    result = solved.result
    if solved.other_strand_score is not None:
        score = format_number(solved.other_strand_score)
        return f"The other strand of A does far better ({score}). {press(desk, 'r')} to turn it.", "gold"
    if not result.proven_optimal:
        return f"{band_doubt(result.settings).capitalize()}. {press(desk, 'w')} to widen it.", "warning"
    if (shorter := _far_shorter(solved)) and desk.tab.HEADING in ("Grid", "Edits"):
        return f"{shorter} is far shorter, so this is mostly gaps. {press(desk, '4')} for other modes.", "gold"
    return None


def tip(desk: "Desk", solved: Solved) -> Span | None:
    if desk.active is not desk.grid:
        return None
    if not desk.launch.a and not desk.study.was_edited:
        return "An example. Press a or b to type your own, o to open a file, s for samples.", "gold"
    length = solved.view.alignment.length
    differing = length - solved.view.alignment.identities
    if length >= _FEWEST_COLUMNS and 0 < differing * _COLUMNS_TO_A_RARE_DIFFERENCE <= length:
        count = "1 column differs" if differing == 1 else f"{differing:,} columns differ"
        return f"{count}: }} goes to the next difference, and 5 lists them.", "dim"
    return None


def _far_shorter(solved: Solved) -> str:
    """The side that a global alignment, which the user did not ask for, has to stretch."""
    in_force, alignment = solved.result.settings, solved.result.alignment
    is_default = in_force.mode == "global" and not (solved.settings.mode or in_force.free_ends)
    if not is_default or in_force.scoring.max_gaps is not None or alignment.length < _FEWEST_COLUMNS:
        return ""
    a, b = len(alignment.a), len(alignment.b) * (3 if alignment.translated else 1)
    return "A" if 0 < 2 * a < b else "B" if 0 < 2 * b < a else ""
