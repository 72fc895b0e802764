"""A dot plot's pixels as characters."""

from functools import lru_cache

from engine.analysis.dotplot import Kind, Style, draw, symbol
from tui.app.state.tabs.dot_area import PlotArea, Raster
from tui.app.style.lines import Line

ROLES = {"empty": "", "forward": "forward", "reverse": "reverse", "both": "both", "chain": "chain", "path": "trail"}
SPARSE = "faint"
_CLOSE_SIGNS = {"empty": " ", "forward": "╲", "reverse": "╱", "both": "╳", "chain": "#", "path": "•"}


@lru_cache(1)
def picture(raster: Raster) -> list[Line]:
    """Draw the pixels. The last picture is kept, since most keys move only the cursor."""
    dense = draw(raster.dense, raster.style)
    if raster.every is None:
        return [[span for _, kind in row for span in ((" ", ""), (_CLOSE_SIGNS[kind], ROLES[kind]))] for row in dense]
    # At one brightness, a genome's short repeats would drown its lines.
    return [
        [
            (sparse, SPARSE) if kind == "empty" and sparse != " " else (character, ROLES[kind])
            for (character, kind), (sparse, _) in zip(*row, strict=True)
        ]
        for row in zip(dense, draw(raster.every, raster.style), strict=True)
    ]


def legend_sign(kind: Kind, area: PlotArea | None, style: Style) -> str:
    """The character that stands for a kind of dot at this zoom."""
    return _CLOSE_SIGNS[kind] if area and area.is_closest else symbol(kind, style)
