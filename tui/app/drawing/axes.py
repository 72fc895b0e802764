"""Round numbers along an axis."""

from engine.analysis.dotplot import axis_ticks
from engine.sequences.axis import Axis
from tui.app.style.lines import round_number


def round_positions(axis: Axis, indices: range, most: int) -> dict[int, str]:
    """Labels by their place among the rows or columns."""
    letters = range(max(indices[0], 1) - 1, min(indices[-1] + indices.step - 1, len(axis)))
    marks = axis_ticks(axis, letters, most).items()
    return {(letter + 1 - indices.start) // indices.step: round_number(position) for letter, position in marks}
