"""How an alignment and a grid show themselves: to `print`, in a notebook and to Biopython.

This is the one module that lower layers may import, and only when an object is asked to show itself.
"""

from itertools import islice

from engine.base.job import Job
from engine.pairwise.alignment import Alignment
from engine.pairwise.grid import Grid
from engine.writing.alignments import format_alignments
from engine.writing.biopython import biopython_alignment
from engine.writing.blocks import block_lines
from engine.writing.figures import markup_text, notebook_html, preformatted
from engine.writing.grid_overview import overview_svg
from engine.writing.layout import PLAIN
from engine.writing.listing import Listing
from engine.writing.report import empty_words
from engine.writing.tables import format_grid

__all__ = [
    "alignment_html",
    "alignment_rows",
    "biopython_alignment",
    "format_alignments",
    "grid_svg",
    "report_html",
]

_COLUMNS, _LINES_IN_A_BLOCK = 60, 4
# An alignment of more blocks than the first figure shows only the second.
_MOST_BLOCKS, _FIRST_BLOCKS = 50, 5
_LONGEST_SIDE_WITH_NUMBERS = 40


def alignment_rows(alignment: Alignment) -> str:
    if not alignment.length:
        return empty_words(alignment.settings)
    blocks, rest = _cut_short(alignment)
    height = _LINES_IN_A_BLOCK + bool(alignment.weighed)
    lines = list(islice(block_lines(alignment, PLAIN), 1, blocks and blocks * height))
    return PLAIN.text([*lines, "", rest] if rest else lines).rstrip("\n")


def alignment_html(alignment: Alignment) -> str:
    listing = Listing(alignment, [alignment] if alignment.length else [], None, False, alignment.notices, PLAIN)
    return notebook_html(listing, *_cut_short(alignment))


def _cut_short(alignment: Alignment) -> tuple[int | None, str]:
    """How many blocks to show, or None for all, and what to say of the others."""
    starts = alignment.line_starts(_COLUMNS)
    if len(starts) <= _MOST_BLOCKS:
        return None, ""
    first = starts[_FIRST_BLOCKS]
    differing = int(alignment.differs[first:].sum())
    more = f"... {alignment.column_count - first:,} more columns, {differing:,} with a mismatch or a gap"
    return _FIRST_BLOCKS, more + '; format("text") has them all'


def grid_svg(grid: Grid) -> str:
    has_numbers = max(grid.m, grid.n) <= _LONGEST_SIDE_WITH_NUMBERS
    return format_grid(grid, "svg") if has_numbers else overview_svg(grid, Job())


def report_html(report: str) -> str:
    return preformatted("\n".join(map(markup_text, report.splitlines())))
