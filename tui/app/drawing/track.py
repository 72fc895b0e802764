"""One line for the whole alignment, on a band of its own: where differences or conserved columns cluster."""

import numpy as np
from numpy.typing import NDArray

from tui.app.state.blocks import TRACK_LABEL, Blocks
from tui.app.state.outline import Outline
from tui.app.state.view import View
from tui.app.style.lines import BARS, Line, Span, joined
from tui.app.style.look import Look

# A bar is full for no fewer columns than this, so that a lone difference does not look like a cluster.
_FEWEST_FOR_FULL_BAR = 4


def track_line(blocks: Blocks, view: View, look: Look) -> Line:
    """The label, the track with the cursor's place and the part in view, and what its bars count."""
    outline, shown = view.outline, blocks.columns_in_view
    edges = outline.edges(blocks.track_width)
    is_conserved = blocks.lettering.emphasis == "conservation" and not outline.introns
    signs = _conservation(outline, edges) if is_conserved else _differences(outline, edges)
    key = [(" ▅", "dim"), (" identical", "dim")] if is_conserved else [(" ▅", "change"), (" differences", "dim")]
    if revision := view.revision:
        for place in np.flatnonzero(_counts(revision.moved_columns, edges)).tolist():
            signs[place] = "^", "route"
    here, first, last = (edges.searchsorted([view.column, shown[0], shown[-1]], "right") - 1).tolist()
    signs[here] = "◆", "strong"
    # With few colours the window would be reversed, which turns its bars upside down.
    has_window = len(shown) < view.alignment.column_count and look.depth in ("true", "256")
    line = [
        (sign, f"{role} {'window' if has_window and first <= place <= last else 'field'}")
        for place, (sign, role) in enumerate(signs)
    ]
    return joined([[(TRACK_LABEL, "dim"), *line], key], blocks.width, ("", ""))


def _counts(columns: NDArray[np.int64], edges: NDArray[np.int64]) -> NDArray[np.int64]:
    """How many of these columns lie in each part of the track."""
    return np.diff(columns.searchsorted(edges))


def _conservation(outline: Outline, edges: NDArray[np.int64]) -> Line:
    """Each part's bar is as high as its share of identical columns."""
    shares = 1 - _counts(outline.differing, edges) / np.diff(edges)
    return [(BARS[round((len(BARS) - 1) * share)], "dim") if share else (" ", "") for share in shares.tolist()]


def _differences(outline: Outline, edges: NDArray[np.int64]) -> Line:
    """A single trusted difference or exon shows, however long the alignment is."""
    differing, trusted = _counts(outline.differing, edges), _counts(outline.trusted, edges)
    exonic = _counts(outline.exon_columns, edges) if outline.introns else np.zeros_like(trusted)
    most = max(int(trusted.max()), min(int(edges[1]), _FEWEST_FOR_FULL_BAR), 1)

    def sign(start: int, any_count: int, count: int, exon_columns: int) -> Span:
        if count:
            return BARS[1 + round((len(BARS) - 2) * count / most)], "change"
        if exon_columns and not any_count:
            return "━", "accent"
        if start not in outline.good_columns:
            return "░", "faint"
        return ("·", "dim") if any_count else ("─", "dim")

    return list(map(sign, edges.tolist(), differing.tolist(), trusted.tolist(), exonic.tolist()))
