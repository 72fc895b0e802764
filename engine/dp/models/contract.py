"""The grid contract: what a model must answer. Tiling, traceback, ties, hits and every view are built on this.

A model's table has one value for each cell and layer: the best score of a path that ends in that cell, in the way
that the layer stands for. Gotoh's H, E and F are three layers, and layer 0 is always the best of all. Values are raw
scores: whole numbers, scaled from the user's, and always maximised.

`fill` is the recurrence for many cells at once, and `moves` is the same recurrence for one value, as its candidates.
`moves` must describe each alignment by exactly one optimal path, or ties would be counted twice.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border, Swept, padded
from engine.dp.core.problem import Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import Steps, Trail
from engine.dp.models.traits import Traits
from engine.scoring.scheme import Scores


class Values(Protocol):
    """Read access to a filled table, in raw scores."""

    def __call__(self, i: int, j: int, layer: int) -> int: ...

    def rectangle(self, rect: Rect) -> Scores:
        """[layer, row, column] for all cells of `rect`, its first row and column too."""

    def row(self, i: int, left: int, right: int) -> Scores:
        """[layer, column] for a long part of one row. Only for a model whose top border is its layers."""


class Move(NamedTuple):
    """A way into a cell from (i - rows, j - columns) in `layer`, adding `gain`.

    A move that spans no rows and no columns starts an alignment. Any other is one pair if `paired`, or else that many
    unpaired letters of A and of B, in any order. A pair with a `phase` comes after an intron, which takes the other
    rows. That many of the pair's own letters lie before the intron.

    People know a move by its direction, or by its `name` if it has one, and then by its `note`: "up, open".
    """

    note: str
    rows: int
    columns: int
    layer: int
    gain: int
    paired: bool = False
    phase: int | None = None
    name: str = ""

    @property
    def is_start(self) -> bool:
        return not self.rows and not self.columns

    def label(self, mirrored: bool) -> str:
        """What people call it. In a mirrored table it points the other way."""
        way = self.name or self._direction(mirrored)
        return f"{way}, {self.note}" if self.note else way

    def _direction(self, mirrored: bool) -> str:
        if self.is_start:
            return "end" if mirrored else "start"
        if self.paired:
            return "diagonal"
        vertical, horizontal = ("down", "right") if mirrored else ("up", "left")
        if self.rows and self.columns:
            return f"{vertical} {self.rows} and {horizontal} {self.columns}"
        return vertical if self.rows else horizontal

    def rows_before_pair(self, pair_height: int) -> int:
        """Those of a paired move that lie before the pair's own column."""
        return 0 if self.phase is None else self.rows - pair_height + self.phase


START = Move("", 0, 0, 0, 0)


class Crossing(NamedTuple):
    """A whole alignment: a prefix path, then `steps`, then a suffix path. Nodes are (i, j, layer).

    The suffix node is in the mirrored table's own coordinates.
    """

    score: int
    prefix: tuple[int, int, int]
    suffix: tuple[int, int, int]
    steps: tuple[int, ...] = ()


Tracer = Callable[[Rect, Border, Border, Trail, tuple[int, ...]], tuple[Steps, Trail]]


class Model(Traits, ABC):
    """The recurrence. `Traits` holds the rest of what a model says of itself."""

    layers: tuple[str, ...]
    # Rectangles up to this size are filled whole by `fill`. A model that looks back further than its borders
    # sets it above any length, and so gets the whole table in one call.
    leaf = 256

    def __init__(self, problem: Problem) -> None:
        """Raises `LimitError` if the problem is too large for this model."""
        self.problem = problem

    def __reduce__(self) -> tuple[object, ...]:
        """Work space belongs to one process, so a copy is made from the problem."""
        return type(self), (self.problem,)

    @property
    def sweeps_fast(self) -> bool:
        """Whether `sweep` is fast enough to want large tiles and threads."""
        return False

    @property
    def tracer(self) -> Tracer | None:
        """An optional shortcut for the traceback: walks from the bottom right of a rectangle to its border."""
        return None

    @abstractmethod
    def top_edge(self, left: int, right: int) -> Border:
        """The border along row 0."""

    @abstractmethod
    def left_edge(self, top: int, bottom: int) -> Border:
        """The border along column 0."""

    @abstractmethod
    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        """[layer, row, column] for `rect`, which may have no height or no width.

        In the first row and column only layer 0 matters, unless they are row 0 or column 0 of the table.
        """

    @abstractmethod
    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterable[Move]:
        """The candidates for one value. Where there are very many, it is enough to give the best and a few others."""

    @abstractmethod
    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        """What each column adds, in an indel that begins after cell (i, j)."""

    @abstractmethod
    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        """Alignments through cell (i, j), among them the best. `suffix` is the mirrored problem's table."""

    def across_intron(self, start: int, end: int, phase: int) -> tuple[int, int]:
        """For a move with a phase, from row `start` to row `end`: what the intron adds, and the code of A's letter."""
        raise NotImplementedError

    def borders(self, values: Scores, top: Border, left: Border) -> tuple[Border, Border]:
        """The bottom and right borders of a filled rectangle."""
        return values[:, -1], values[:, :, -1]

    def sweep_tile(self, rect: Rect, top: Border, left: Border, job: Job) -> tuple[Border, Border, int]:
        """The bottom and right borders, and the highest value. A model may find them without keeping the cells."""
        values = self.fill(rect, top, left, job)
        return *self.borders(values, top, left), int(values[0].max())

    def sweep(self, rect: Rect, top: Border, left: Border, tile: int, job: Job) -> Swept:
        """Fill `rect`, cut every `tile` columns, and keep only the borders."""
        bottoms, rights, peaks = [], [], []
        for start in range(0, max(rect.width, 1), tile):
            end = min(start + tile, rect.width)
            above = top[:, start : end + 1]
            part = rect._replace(left=rect.left + start, right=rect.left + end)
            below, right, peak = self.sweep_tile(part, above, left, job)
            # The corner belongs to the tile before, which knows all its channels.
            bottoms.append(below[:, 1:] if start else below)
            left = np.ascontiguousarray(right)
            rights.append(left)
            peaks.append(peak)
        below_channels, right_channels = max(map(len, bottoms)), max(map(len, rights))
        bottom = np.concatenate([padded(each, below_channels) for each in bottoms], axis=1)
        return Swept(bottom, np.array([padded(each, right_channels) for each in rights]), np.array(peaks))

    def forced_pairs(self, i: int, j: int, values: Values, ceiling: int | None) -> int:
        """An optional shortcut: how many diagonal steps back from (i, j) in layer 0 are the only optimal move.

        The count stops before a cell that holds `ceiling`. Giving too low a count costs only time.
        """
        return 0

    def scores_by_gap_limit(self, values: Values) -> list[int | None] | None:
        """The best score for each limit on the number of gaps, in a model that has such a limit."""
        return None
