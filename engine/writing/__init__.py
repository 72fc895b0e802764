"""Results as text for people and as files for other tools.

It may import every other package of the engine.
"""

from typing import TYPE_CHECKING

from engine.base.lazy import on_first_use
from engine.sequences.names import readable_name, short_name
from engine.writing.files import check_writable, write_file
from engine.writing.layout import Layout, Role
from engine.writing.phrases import coverage_words, difference_count_words, fraction

# Not needed for the first screen.
if TYPE_CHECKING:
    from engine.writing.alignments import FORMATS, alignment_pieces, check_format, format_alignments
    from engine.writing.check_report import joint_findings, larger_findings, read_summary, sample_summary
    from engine.writing.checks import format_check
    from engine.writing.comparison import format_comparison
    from engine.writing.edit_script import SHORT_COLUMNS, Edit, edits
    from engine.writing.given import format_given
    from engine.writing.joining import joined_pieces, sam_header_lines
    from engine.writing.mapping import paf_lines, reference_name, sam_header, sam_lines, sam_unmapped
    from engine.writing.mixture_phrases import mixture_words
    from engine.writing.primers import annealing_lines, format_primers, primers_headline, product_words, site_words
    from engine.writing.ranking import format_search
    from engine.writing.report import shows_coverage
    from engine.writing.sample_report import sample_facts
    from engine.writing.split_phrases import event_words, split_headline
    from engine.writing.splits import SPLIT_FORMATS, check_split, format_split, split_caveats, split_pieces
    from engine.writing.tables import GRID_FORMATS, check_grid_size, format_grid
else:
    __getattr__ = on_first_use(globals())

__all__ = [
    "FORMATS",
    "GRID_FORMATS",
    "SHORT_COLUMNS",
    "SPLIT_FORMATS",
    "Edit",
    "Layout",
    "Role",
    "alignment_pieces",
    "annealing_lines",
    "check_format",
    "check_grid_size",
    "check_split",
    "check_writable",
    "coverage_words",
    "difference_count_words",
    "edits",
    "event_words",
    "format_alignments",
    "format_check",
    "format_comparison",
    "format_given",
    "format_grid",
    "format_primers",
    "format_search",
    "format_split",
    "fraction",
    "joined_pieces",
    "joint_findings",
    "larger_findings",
    "mixture_words",
    "paf_lines",
    "primers_headline",
    "product_words",
    "read_summary",
    "readable_name",
    "reference_name",
    "sam_header",
    "sam_header_lines",
    "sam_lines",
    "sam_unmapped",
    "sample_facts",
    "sample_summary",
    "short_name",
    "shows_coverage",
    "site_words",
    "split_caveats",
    "split_headline",
    "split_pieces",
    "write_file",
]
