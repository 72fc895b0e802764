"""A dot plot for a terminal or a file."""

from engine.writing.dots.characters import PIXELS_PER_CHARACTER, Kind, Style, draw, symbol
from engine.writing.dots.formats import format_dotplot, to_json, to_text
from engine.writing.dots.labels import axis_ticks, strand_labels, ticks
from engine.writing.dots.svg import to_svg

__all__ = [
    "PIXELS_PER_CHARACTER",
    "Kind",
    "Style",
    "axis_ticks",
    "draw",
    "format_dotplot",
    "strand_labels",
    "symbol",
    "ticks",
    "to_json",
    "to_svg",
    "to_text",
]
