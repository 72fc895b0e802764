"""Dot plots: finding the hits, and turning them into pixels."""

from engine.analysis.dots.anchor_plot import plot_of_anchors
from engine.analysis.dots.plot import DotPlot, dotplot
from engine.analysis.dots.raster import Path, overlay
from engine.analysis.dots.segments import Segments

__all__ = ["DotPlot", "Path", "Segments", "dotplot", "overlay", "plot_of_anchors"]
