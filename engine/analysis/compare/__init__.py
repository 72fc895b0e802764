"""One pair under several modes and matrices, side by side."""

from engine.analysis.compare.comparing import MODES, Compared, compare_one
from engine.analysis.compare.reports import format_comparison

__all__ = ["MODES", "Compared", "compare_one", "format_comparison"]
