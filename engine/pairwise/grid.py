"""The table as people read it: in their own scores, not scaled integers, as a prefix or a suffix table."""

import copy
from collections.abc import Iterator
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.base.job import Job
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect
from engine.dp.methods.fill import Fill
from engine.dp.models.contract import Move
from engine.dp.table.traceback import Path, optimal_moves, trace
from engine.dp.table.visits import cells_in_layer
from engine.pairwise.alignment import Alignment
from engine.pairwise.confidence.chances import Chances
from engine.pairwise.pair import Pair
from engine.pairwise.provenance import Provenance
from engine.scoring.scheme import Scores

Direction = Literal["prefix", "suffix"]

# The bits of `Grid.arrows`. In the suffix table they point the other way: down-right, down and right.
DIAGONAL_ARROW, UP_ARROW, LEFT_ARROW = 1, 2, 4


class Candidate(NamedTuple):
    """One way to a cell's value: `source_value + change = total`. A start has no source."""

    label: str
    source: tuple[int, int] | None
    source_layer: int
    source_value: float
    change: float
    total: float
    best: bool


def _arrows_of(move: Move) -> int:
    if move.paired:
        return DIAGONAL_ARROW
    return (UP_ARROW if move.rows else 0) | (LEFT_ARROW if move.columns else 0)


def _scores_by_gap_limit(fill: Fill, job: Job) -> list[float | None] | None:
    scheme = fill.problem.scheme
    scores = fill.model.scores_by_gap_limit(fill.table.reader(job)) if scheme.scoring.given("max_gaps") else None
    return None if scores is None else [None if raw is None else scheme.number(raw) for raw in scores]


class Grid:
    """The table of a `Result`: cells (0, 0) to (m, n), with `a` down and `b` across. Any thread may read it.

    Attributes:
        m, n, layers, direction: its size, the names of its layers, and "prefix" or "suffix".
        alignment: its path.

    `rows` and `columns` arguments are non-empty ranges of indices within the table.

    >>> grid = solve("ATGAC", "ACGC", preset="textbook").grid
    >>> grid.values(range(2), range(3)).tolist()
    [[0.0, -2.0, -4.0], [-2.0, 1.0, -1.0]]
    """

    def __init__(self, pair: Pair, fill: Fill, direction: Direction, job: Job) -> None:
        self.a, self.b, self.direction = pair.a, pair.b, direction
        self.m, self.n = len(pair.a), len(pair.b)
        self.layers = fill.model.layers
        self._pair, self._fill, self._scheme = pair, fill, fill.problem.scheme
        self._band = fill.band
        if self._band and direction == "suffix":
            self._band = self._band.mirrored()
        notices, band_width = (*pair.notices, *self._scheme.notices), None if fill.skipped else fill.band_width
        self._provenance = Provenance(
            pair.settings, notices, band_width, bool(fill.seeds), _scores_by_gap_limit(fill, job)
        )
        self.alignment = self._best_alignment(job)
        self._chances: Chances | None = None

    def _repr_svg_(self) -> str:
        from engine.writing.showing import grid_svg

        return grid_svg(self)

    @property
    def is_one_table(self) -> bool:
        """Whether the best layer says all: with linear gaps, no move looks at another."""
        return self._scheme.scoring.is_affine and not self._scheme.open

    @property
    def automatic_band_width(self) -> int | None:
        """How far from the diagonal `overview` has values, if a band was chosen unasked."""
        return self._fill.band_width if self._fill.skipped else None

    def pair_values(self, rows: range, columns: range, job: Job | None = None) -> NDArray[np.float64]:
        """The best scores of alignments that end in a pair: the layer M of many textbooks. For a few cells only."""
        values = np.full((len(rows), len(columns)), np.nan)
        for (row, i), (column, j) in product(enumerate(rows), enumerate(columns)):
            candidates = self._moves_with_candidates(i, j, 0, job or Job())
            totals = [candidate.total for move, candidate in candidates if move.paired or move.is_start]
            values[row, column] = (min if self._scheme.sign < 0 else max)(totals, default=np.nan)
        return values

    def ready(self, rows: range, columns: range) -> bool:
        """Whether these cells are milliseconds away. If not, `prepare` them off the screen's thread."""
        rect = self._rect(rows, columns, margin=self._fill.problem.pair_height)
        table = self._fill.exact_table_if_ready(rect)
        return table is not None and table.is_quick(rect)

    def prepare(self, rows: range, columns: range, job: Job | None = None) -> None:
        """Do the slow work that these cells need. For the whole table, fills what an automatic band skipped."""
        job = job or Job()
        rect = self._rect(rows, columns, margin=self._fill.problem.pair_height)
        self._fill.exact_table(rect, job).prepare(rect, job)

    def values(self, rows: range, columns: range, layer: int = 0, job: Job | None = None) -> NDArray[np.float64]:
        """Exact values; NaN outside the user's band, and where no path ends in this layer."""
        job, rect = job or Job(), self._rect(rows, columns)
        raw = self._fill.exact_table(rect, job).reader(job).rectangle(rect)[layer]
        return self._numbers(raw)[:: rows.step, :: columns.step]

    def overview(self, rows: range, columns: range, job: Job | None = None) -> NDArray[np.float64]:
        """The best layer at widely spaced cells, to colour a zoomed-out view. It may take a second.

        In a huge view the values are those of nearby cells. They are NaN outside any band, an automatic one too.
        """
        job = job or Job()
        table = self._fill.table_for_overview(self._rect(rows, columns), job)
        if self.direction == "suffix":
            rows = range(self.m - rows[-1], self.m - rows[0] + 1, rows.step)
            columns = range(self.n - columns[-1], self.n - columns[0] + 1, columns.step)
        return self._numbers(table.sample(rows, columns, job))

    def chances(self, job: Job | None = None) -> Chances:
        """The chance of each pair, by its cell in the prefix table."""
        self._chances = self._chances or Chances(self.alignment, job or Job())
        return self._chances

    def inside(self, rows: range, columns: range) -> NDArray[np.bool_]:
        """Which cells lie inside the user's band, or the corridor of the seeds."""
        if not self._band:
            return np.ones((len(rows), len(columns)), bool)
        return self._band.mask(np.array(rows), np.array(columns))

    def arrows(self, rows: range, columns: range, layer: int = 0, job: Job | None = None) -> NDArray[np.uint8]:
        """For each cell, a bit for every direction that a best move comes from."""
        job = job or Job()
        table = self._fill.exact_table(self._rect(rows, columns, margin=self._fill.problem.pair_height), job)
        values = table.reader(job)
        arrows = np.zeros((len(rows), len(columns)), np.uint8)
        for row, i in enumerate(rows):
            job.check()
            for column, j in enumerate(columns):
                bits = 0
                for move in optimal_moves(table, values, (*self._mirrored_if_suffix(i, j), layer)):
                    bits |= _arrows_of(move)
                arrows[row, column] = bits
        return arrows

    def explain(self, i: int, j: int, layer: int = 0, job: Job | None = None) -> list[Candidate]:
        """The arithmetic behind one value; empty where the cell has none."""
        return [candidate for _, candidate in self._moves_with_candidates(i, j, layer, job or Job())]

    def ending_at(self, i: int, j: int, layer: int = 0, job: Job | None = None) -> Alignment:
        """The best alignment that ends at a cell: in the suffix table, that starts there."""
        job = job or Job()
        table = self._fill.exact_table(self._with_sources(i, j), job)
        node = (*self._mirrored_if_suffix(i, j), layer)
        if (value := table.reader(job)(*node)) < NOTHING // 2:
            raise InputError(f"no alignment reaches cell ({i}, {j}) here; try another cell or layer, or a wider band")
        return self._alignment(trace(table, node, self._pair.prefer, job), value, proven=False)

    def along(self, optimal: Alignment) -> "Grid":
        """This prefix table with another optimal alignment as the path."""
        other = copy.copy(self)
        other.alignment = optimal
        return other

    def path_in(self, layer: int, job: Job | None = None) -> list[tuple[int, int]]:
        """The cells that `alignment` passes in one layer. Layer 0, the best of all, has the whole path."""
        rows, columns = self.alignment.cells
        cells = list(zip(rows.tolist(), columns.tolist(), strict=True)) if self.alignment.length else []
        if not layer or not cells:
            return cells
        job, order = job or Job(), -1 if self.direction == "suffix" else 1
        inner = [self._mirrored_if_suffix(*cell) for cell in cells[::order]]
        visited = cells_in_layer(self._fill.optimal_table(job), inner, self.alignment.steps[::order], layer, job)
        return [self._mirrored_if_suffix(*cell) for cell in visited[::order]]

    def _moves_with_candidates(self, i: int, j: int, layer: int, job: Job) -> Iterator[tuple[Move, Candidate]]:
        table = self._fill.exact_table(self._with_sources(i, j), job)
        values, number = table.reader(job), self._scheme.number
        i, j = self._mirrored_if_suffix(i, j)
        if (value := values(i, j, layer)) < NOTHING // 2:
            return
        for move in table.model.moves(i, j, layer, values):
            source = None if move.is_start else (i - move.rows, j - move.columns)
            before = values(*source, move.layer) if source else 0
            if before > NOTHING // 2:
                total = before + move.gain
                numbers = number(before), number(move.gain), number(total)
                shown_source = self._mirrored_if_suffix(*source) if source else None
                label = move.label(mirrored=self.direction == "suffix")
                yield move, Candidate(label, shown_source, move.layer, *numbers, total == value)

    def _best_alignment(self, job: Job) -> Alignment:
        if (path := self._fill.path(self._pair.prefer, job)) is None:
            return self._alignment(Path(*self._mirrored_if_suffix(0, 0), np.empty(0, np.uint8)), 0, self._fill.proven)
        return self._alignment(path, self._fill.best, self._fill.proven)

    def _alignment(self, path: Path, raw_score: int, proven: bool) -> Alignment:
        model = self._fill.model
        if self.direction == "suffix":
            path, model = path.mirrored(self._fill.problem), type(model)(model.problem.mirrored())
        return Alignment(self.a, self.b, model, path, raw_score, proven, self._provenance)

    def _mirrored_if_suffix(self, i: int, j: int) -> tuple[int, int]:
        """A suffix grid shows the table of the reversed sequences. This converts a cell in either direction."""
        return (self.m - i, self.n - j) if self.direction == "suffix" else (i, j)

    def _with_sources(self, i: int, j: int) -> Rect:
        return self._rect(range(i, i + 1), range(j, j + 1), margin=self._fill.problem.pair_height)

    def _rect(self, rows: range, columns: range, margin: int = 0) -> Rect:
        """The cells in the table's coordinates, with a margin on the sides that moves come from."""
        if not (rows and columns and 0 <= rows[0] <= rows[-1] <= self.m and 0 <= columns[0] <= columns[-1] <= self.n):
            raise IndexError(f"the grid has rows 0 to {self.m} and columns 0 to {self.n}")
        (top, left), (bottom, right) = sorted(
            [self._mirrored_if_suffix(rows[0], columns[0]), self._mirrored_if_suffix(rows[-1], columns[-1])]
        )
        return Rect(max(top - margin, 0), max(left - margin, 0), bottom, right)

    def _numbers(self, raw: Scores) -> NDArray[np.float64]:
        unit = self._scheme.unit * self._scheme.sign
        exact = raw * float(unit // 1000) if unit % 1000 == 0 else raw * float(unit) / 1000
        # Adding 0.0 turns a distance of -0.0 into 0.0.
        numbers = np.where(raw > NOTHING // 2, exact + 0.0, np.nan)
        return numbers[::-1, ::-1] if self.direction == "suffix" else numbers
