"""One line for the whole alignment: taller bars where differences cluster, and exons heavier than introns."""

import numpy as np

from tui.app.state.outline import Outline
from tui.app.style.lines import BARS, Line


def track_line(outline: Outline, width: int, column: int) -> Line:
    """`column` is the cursor's. A single trusted difference or exon shows, however long the alignment is."""
    edges = outline.edges(width)
    differing, trusted = (np.diff(columns.searchsorted(edges)) for columns in (outline.differing, outline.trusted))
    here, good = int(edges.searchsorted(column, "right")) - 1, outline.good_columns
    most = max(int(trusted.max()), min(int(edges[1]), 4), 1)
    has_exon = np.diff(outline.exon_columns.searchsorted(edges)).tolist() if outline.introns else None
    line: Line = []
    for place, (start, any_count, count) in enumerate(zip(edges.tolist(), differing, trusted, strict=False)):
        if count:
            sign, role = BARS[1 + round((len(BARS) - 2) * count / most)], "change"
        elif has_exon and has_exon[place] and not any_count:
            sign, role = "━", "accent"
        elif not good.start <= start < good.stop:
            sign, role = "░", "faint"
        else:
            sign, role = ("·", "dim") if any_count else ("─", "faint")
        line.append(("◆", "change" if count else "strong") if place == here else (sign, role))
    return line
