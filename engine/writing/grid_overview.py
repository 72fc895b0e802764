"""A table too large for its numbers, as an SVG of shaded cells with the path."""

from collections.abc import Iterator

import numpy as np

from engine.base.job import Job
from engine.base.text import shortened
from engine.pairwise.grid import Grid
from engine.scoring.numbers import format_number
from engine.writing.figures import markup_text, svg_start

_SIDE, _MARGIN, _TOP, _WIDTH = 480, 16, 84, 640
_SAMPLES, _PATH_POINTS = 48, 500
_WORST, _BEST, _PATH_INK = np.array([247, 251, 255]), np.array([66, 146, 198]), "#C44E00"


def overview_svg(grid: Grid, job: Job) -> str:
    # The scales are equal unless that would leave a mere strip.
    height, width = (max(_SIDE * side / max(grid.m, grid.n), _SIDE / 5) for side in (grid.m, grid.n))
    rows, columns = (range(0, side + 1, side // _SAMPLES + 1) for side in (grid.m, grid.n))
    values = grid.overview(rows, columns, job) * (-1 if grid.alignment.scoring.distance else 1)
    caption = [
        f"A, down    {shortened(grid.a.record.id, 30)}, {grid.m:,} letters, strand {grid.a.strand}",
        f"B, across  {shortened(grid.b.record.id, 30)}, {grid.n:,} letters",
        f"Darker is better. The line is the path, which scores {format_number(grid.alignment.score)}.",
    ]
    texts = (
        f'<text x="{_MARGIN}" y="{24 + 20 * number}" fill="#222222" xml:space="preserve">{markup_text(line)}</text>'
        for number, line in enumerate(caption)
    )
    down, across = grid.alignment.cells
    chosen = np.unique(np.linspace(0, len(down) - 1, _PATH_POINTS).astype(np.int64))
    xs, ys = across[chosen] * width / max(grid.n, 1), down[chosen] * height / max(grid.m, 1)
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True))
    parts = [
        svg_start(_WIDTH, round(_TOP + height + _MARGIN), markup_text(caption[-1])),
        *texts,
        f'<g transform="translate({_MARGIN} {_TOP})"><g shape-rendering="crispEdges">',
        *_shaded_cells(values, height / len(rows), width / len(columns)),
        f'</g><rect width="{width:.1f}" height="{height:.1f}" fill="none" stroke="#888888"/>',
        f'<polyline points="{points}" fill="none" stroke="{_PATH_INK}" stroke-width="2"/></g></svg>\n',
    ]
    return "\n".join(parts)


def _shaded_cells(values: np.ndarray, high: float, wide: float) -> Iterator[str]:
    """Cells outside a band stay blank."""
    is_known = ~np.isnan(values)
    known = values[is_known]
    shares = (known - known.min(initial=0)) / (np.ptp(np.append(known, 0)) or 1)
    for (i, j), share in zip(np.argwhere(is_known).tolist(), shares.tolist(), strict=True):
        colour = bytes((_WORST + share * (_BEST - _WORST)).astype(np.uint8)).hex()
        yield f'<rect x="{j * wide:.2f}" y="{i * high:.2f}" width="{wide:.2f}" height="{high:.2f}" fill="#{colour}"/>'
