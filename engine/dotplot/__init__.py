"""Dot plots: finding the hits, and drawing them for a terminal or a file."""

from engine.dotplot.plot import DotPlot, dotplot
from engine.dotplot.segments import Segments

__all__ = ["DotPlot", "Segments", "dotplot"]
