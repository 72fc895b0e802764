"""Dot plots: finding the hits, and drawing them for a terminal or a file."""

from engine.dots.formats import format_dotplot
from engine.dots.plot import DotPlot, dotplot
from engine.dots.segments import Segments

__all__ = ["DotPlot", "Segments", "dotplot", "format_dotplot"]
