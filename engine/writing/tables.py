"""The grid as text, TSV, JSON or a figure."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError, LimitError, check_made_by
from engine.base.job import Job
from engine.base.messages import RANGES, named
from engine.base.text import printable
from engine.pairwise.confidence.columns import DECIMALS
from engine.pairwise.grid import Grid
from engine.pairwise.result import Result
from engine.scoring.numbers import format_number
from engine.sequences.axis import Axis
from engine.sequences.record import Record
from engine.writing.blocks import block_lines
from engine.writing.data import band_data, json_pieces, pair_data
from engine.writing.figures import too_large
from engine.writing.layout import PLAIN, Layout
from engine.writing.listing import Listing
from engine.writing.report import result_facts, weights_fact
from engine.writing.table_figures import TableFigure, table_latex, table_svg
from engine.writing.tsv import tsv_row

MOST_CELLS = {"text": 300_000, "tsv": 10_000_000, "json": 10_000_000, "svg": 10_201, "latex": 1_681}
GRID_FORMATS = tuple(MOST_CELLS)
# No layer of the recurrence, but asked for like one.
PROBABILITY: Literal["probability"] = "probability"

_FIGURES = {"svg": table_svg, "latex": table_latex}
# TeX has no length past 5.7 metres.
_LONGEST_IN_LATEX = 150
_CELLS_AT_ONCE = 200_000
# In the order of the bits of `Grid.arrows`, by direction and by whether only ASCII may be used.
_ARROWS = {("prefix", False): "↖↑←", ("suffix", False): "↘↓→", ("prefix", True): "\\^<", ("suffix", True): "\\v>"}

Row = list[float | None]
Layer = int | Literal["probability"]


def check_grid_size(m: int, n: int, format: str, records: Sequence[Record] = ()) -> None:
    """Refuse a table that is too large to print, before it is filled. The ranges it offers lie within `records`."""
    if format not in GRID_FORMATS:
        raise InputError(
            "a grid's " + named("format") + f" takes {', '.join(GRID_FORMATS)}, not '{printable(format)}'", "format"
        )
    cells = (m + 1) * (n + 1)
    if format in _FIGURES:
        _check_figure_size(m, n, format, records)
    elif cells > MOST_CELLS[format]:
        other = named("format", "tsv") + ", " if cells <= MOST_CELLS["tsv"] else ""
        mends = "try " + other + RANGES + ", or scroll through it in the app"
        raise LimitError(
            f"the table has {cells:,} cells and "
            + named("format", format)
            + f" takes {MOST_CELLS[format]:,}; "
            + mends,
            "format",
        )


def _check_figure_size(m: int, n: int, format: str, records: Sequence[Record]) -> None:
    cells, most = (m + 1) * (n + 1), MOST_CELLS[format]
    longest = _LONGEST_IN_LATEX if format == "latex" else most
    if cells <= most and max(m, n) <= longest:
        return
    side = math.isqrt(most) - 1
    counts = [min(own, longest, most // (min(other, side) + 1) - 1) for own, other in ((m, n), (n, m))]
    spans = [Axis(record).span(0, count) for record, count in zip(records, counts, strict=False)]
    spans = spans or [(1, count) for count in counts]
    if cells > most:
        raise too_large(f"the table has {cells:,} cells", format, f"{most:,}", spans)
    raise too_large(f"the table has a side of {max(m, n):,} letters", format, f"{longest}", spans)


def format_grid(
    grid: Grid | Result,
    format: str = "text",
    *,
    layer: Layer = 0,
    arrows: bool = False,
    result: Result | None = None,
    layout: Layout = PLAIN,
    job: Job | None = None,
) -> str:
    """What `alignscope grid` prints: one layer of the table.

    Args:
        grid: what `solve` returns, or a `Grid`.
        format: "text", "tsv", "json", "svg" or "latex".
        layer: an index of the grid's `layers`, or "probability" for the chance of each cell's pair.
        arrows: in text, mark the best moves into each cell.
        result: the grid's own, so that the sequences and settings are given too.
        layout: the width and the colours of text, as `engine.writing.Layout` has them.
        job: a `Job`, to follow the work or to stop it.

    >>> format_grid(solve("AT", "AC", preset="textbook"), "tsv").splitlines()[-1].split()
    ['T', '-4', '-1', '0']
    """
    if isinstance(grid, Result):
        result = grid
        grid = result.grid
    check_made_by("solve", Grid, grid)
    check_grid_size(grid.m, grid.n, format, (grid.a.record, grid.b.record))
    job = job or Job()
    if isinstance(layer, str) and layer != PROBABILITY:
        raise InputError(named("layer") + f" takes an index or {PROBABILITY}, not '{printable(layer)}'", "layer")
    if layer == PROBABILITY and arrows:
        raise InputError(named("arrows") + " are the moves between scores, and chances have none; drop it", "arrows")
    if format in _FIGURES:
        caption = (
            [line.rstrip() for line in result_facts(Listing(result.alignment, (), None, False, (), PLAIN))]
            if result
            else []
        )
        return _FIGURES[format](_figure(grid, layer, caption, job))
    rows = _rows(grid, layer, job)
    if format == "tsv":
        return "".join(_tsv_lines(grid, rows))
    if format == "json":
        head = pair_data(result.a, result.b, result.settings) | band_data(result.alignment) if result else {}
        head |= {"score": grid.alignment.score, "strand": grid.alignment.strand, "direction": grid.direction}
        name = PROBABILITY if layer == PROBABILITY else grid.layers[layer]
        head |= {"layer": name, "layers": grid.layers, "path": grid.path_in(0)}
        if layer == PROBABILITY:
            head["confidence_lambda"] = grid.chances(job).lambda_
        if grid.b.rotation:
            head["b_first"] = grid.b.position(1)
        return "".join(json_pieces(head, "table", rows))
    lines = result_facts(Listing(result.alignment, (), None, False, (), layout)) if result else []
    lines += _text_lines(grid, list(rows), layer, arrows, layout, job)
    return layout.text([*lines, *block_lines(grid.alignment, layout)])


def _figure(grid: Grid, layer: Layer, caption: list[str], job: Job) -> TableFigure:
    letters = _labels(grid.a, grid), _labels(grid.b, grid)
    if layer == PROBABILITY:
        caption = [*caption, weights_fact(grid.chances(job), PLAIN)]
        caption.append(PLAIN.fact("Table", "the chance of each pair, A down and B across; the path's pairs are bold"))
        chances = _chances(grid, range(grid.m + 1), job)
        texts = [["" if math.isnan(chance) else _chance_text(chance) for chance in row] for row in chances.tolist()]
        return TableFigure(caption, letters, texts, _paired_cells(grid), [], chances)
    caption = [*caption, PLAIN.fact("Table", f"{grid.direction} scores, A down and B across")]
    if not grid.is_one_table or layer > 0:
        caption.append(PLAIN.fact("Layer", grid.layers[layer]))
    return TableFigure.of(grid, layer, caption, letters, job)


def _chances(grid: Grid, rows: range, job: Job) -> NDArray[np.float64]:
    """A cell has the pair of the letters that label it, and in the suffix table those follow it."""
    shift = int(grid.direction == "suffix")
    rows, columns = range(rows.start + shift, rows.stop + shift), range(shift, grid.n + 1 + shift)
    return grid.chances(job).values(rows, columns).round(DECIMALS)


def _paired_cells(grid: Grid) -> set[tuple[int, int]]:
    return set(map(tuple, (grid.alignment.paired_cells - (grid.direction == "suffix")).tolist()))


def _chance_text(chance: float) -> str:
    """A bare 0 for all that rounds to it lets the others stand out."""
    return f"{chance:.2f}".replace("0.00", "0")


def _rows(grid: Grid, layer: Layer, job: Job) -> Iterator[Row]:
    columns, height = range(grid.n + 1), max(_CELLS_AT_ONCE // (grid.n + 1), 1)
    if layer == PROBABILITY:
        grid.chances(job)
    else:
        grid.prepare(range(grid.m + 1), columns, job)
    job.begin("Writing the table", grid.m + 1)
    for top in range(0, grid.m + 1, height):
        rows, quiet = range(top, min(top + height, grid.m + 1)), job.quiet()
        for row in _chances(grid, rows, quiet) if layer == PROBABILITY else grid.values(rows, columns, layer, quiet):
            if np.array_equal(row, row.round()):
                yield row.astype(np.int64).tolist()
            else:
                yield [None if math.isnan(x) else int(x) if x.is_integer() else x for x in row.tolist()]
            job.advance(1)


def _labels(axis: Axis, grid: Grid) -> list[str]:
    """A prefix ends with its letter, and a suffix starts with it."""
    return ["", *axis.letters] if grid.direction == "prefix" else [*axis.letters, ""]


def _tsv_lines(grid: Grid, rows: Iterator[Row]) -> Iterator[str]:
    yield tsv_row(["", *_labels(grid.b, grid)])
    for letter, row in zip(_labels(grid.a, grid), rows, strict=True):
        yield tsv_row([letter, *row])


def _text_lines(grid: Grid, rows: list[Row], layer: Layer, arrows: bool, layout: Layout, job: Job) -> Iterator[str]:
    nothing = "." if layout.ascii else "·"
    spell: Callable[[float], str] = format_number
    if layer == PROBABILITY:
        yield weights_fact(grid.chances(job), layout)
        spell, path, legend = _chance_text, _paired_cells(grid), ["the chance of each pair"]
    else:
        path, legend = set(grid.path_in(layer, job)), [f"{grid.direction} scores", f"layer '{grid.layers[layer]}'"]
    texts = [[nothing if value is None else spell(value) for value in row] for row in rows]
    if arrows and layer != PROBABILITY:
        signs = _ARROWS[grid.direction, layout.ascii]
        marks = ["".join(sign for bit, sign in enumerate(signs) if bits >> bit & 1) for bits in range(8)]
        job.begin("Finding the tied moves")
        moves = grid.arrows(range(grid.m + 1), range(grid.n + 1), layer, job).tolist()
        texts = [
            [marks[bits] + text for bits, text in zip(*row, strict=True)] for row in zip(moves, texts, strict=True)
        ]
    if path:
        legend.append("[ ] is the path")
    if any(None in row for row in rows):
        legend.append(f"{nothing} has no value")
    if grid.b.rotation:
        legend.append(f"B is rotated to start at {grid.b.position(1)}")
    if grid.a.reverse:
        legend.append("A is reverse-complemented")
    yield layout.fact("Table", ", ".join(legend))

    a_letters, b_letters = _labels(grid.a, grid), _labels(grid.b, grid)
    a_positions, b_positions = _positions(grid.a, a_letters, grid), _positions(grid.b, b_letters, grid)
    digits, letter_width = max(map(len, a_positions)), max(map(layout.cells, a_letters))
    width = max(*(max(map(len, row)) for row in texts), *map(len, b_positions), *map(layout.cells, b_letters))
    margin = " " * (digits + letter_width + 2)
    across = max((layout.width - len(margin)) // (width + 2), 1) if layout.width else grid.n + 1
    for left in range(0, grid.n + 1, across):
        shown = slice(left, left + across)
        yield ""
        yield margin + layout.paint("".join(f" {text:>{width}} " for text in b_positions[shown]).rstrip(), "label")
        yield margin + "".join(f" {layout.padded(letter, width, left=True)} " for letter in b_letters[shown])
        for i, row in enumerate(texts):
            cells = (
                layout.paint(f"[{text}]".rjust(width + 2), "path") if (i, j) in path else f" {text:>{width}} "
                for j, text in enumerate(row[shown], left)
            )
            position = layout.paint(a_positions[i].rjust(digits), "label")
            yield f"{position} {layout.padded(a_letters[i], letter_width)} {''.join(cells)}"


def _positions(axis: Axis, letters: Sequence[str], grid: Grid) -> list[str]:
    first = int(grid.direction == "suffix")
    return [str(axis.position(index)) if letter else "" for index, letter in enumerate(letters, first)]
