"""A dot plot for a terminal or a file."""

from typing import TYPE_CHECKING

from engine.base.lazy import on_first_use
from engine.writing.dots.characters import PIXELS_PER_CHARACTER, Kind, Style, draw, symbol
from engine.writing.dots.labels import axis_ticks, strand_labels, ticks

# Not needed for the first screen.
if TYPE_CHECKING:
    from engine.writing.dots.formats import format_dotplot, to_json, to_text
    from engine.writing.dots.svg import to_svg
else:
    __getattr__ = on_first_use(globals())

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
