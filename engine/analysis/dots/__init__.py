"""Dot plots: finding the hits, and turning them into pixels."""

from engine.analysis.dots.anchor_plot import plot_of_anchors
from engine.analysis.dots.plot import DotPlot, dotplot
from engine.analysis.dots.raster import Path, overlay
from engine.analysis.dots.segments import Segments
from engine.analysis.dots.split_plot import EndToEnd, SplitPlot

__all__ = ["DotPlot", "EndToEnd", "Path", "Segments", "SplitPlot", "dotplot", "overlay", "plot_of_anchors"]
