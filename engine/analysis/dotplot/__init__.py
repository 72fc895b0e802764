"""Dot plots: finding the hits, and turning them into pixels, text and figures."""

from engine.analysis.dotplot.anchor_plot import plot_of_anchors
from engine.analysis.dotplot.plot import DotPlot, dotplot
from engine.analysis.dotplot.raster import Path, Pixels, overlay
from engine.analysis.dotplot.reports.characters import PIXELS_PER_CHARACTER, Kind, Style, draw, symbol
from engine.analysis.dotplot.reports.formats import to_json, to_text
from engine.analysis.dotplot.reports.labels import axis_ticks, strand_labels, ticks
from engine.analysis.dotplot.reports.svg import to_svg
from engine.analysis.dotplot.segments import Segments
from engine.analysis.dotplot.split_plot import EndToEnd, SplitPlot

__all__ = [
    "PIXELS_PER_CHARACTER",
    "DotPlot",
    "EndToEnd",
    "Kind",
    "Path",
    "Pixels",
    "Segments",
    "SplitPlot",
    "Style",
    "axis_ticks",
    "dotplot",
    "draw",
    "overlay",
    "plot_of_anchors",
    "strand_labels",
    "symbol",
    "ticks",
    "to_json",
    "to_svg",
    "to_text",
]
