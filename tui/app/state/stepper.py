"""Stepping through a table as one would fill it by hand, and then through the traceback."""

from dataclasses import dataclass

from engine import Grid
from engine.pairwise.explore.fill_order import FillOrder, Order


@dataclass
class Stepper:
    grid: Grid
    order: Order = "row"
    step: int = 0
    playing: bool = False
    seconds_a_step: float = 0.25

    @property
    def fill(self) -> FillOrder:
        return FillOrder(self.grid.m, self.grid.n, self.order, self.grid.direction == "suffix")

    @property
    def last(self) -> int:
        return len(self.fill) + self.grid.alignment.column_count

    @property
    def traced(self) -> range:
        """The cells of the path that the traceback has reached, by their place on it."""
        count, cells = max(self.step - len(self.fill) + 1, 0), self.grid.alignment.column_count + 1
        return range(count) if self.fill.backwards else range(cells - count, cells)

    @property
    def cell(self) -> tuple[int, int]:
        if not (traced := self.traced):
            return self.fill.cell(self.step)
        rows, columns = self.grid.alignment.cells
        place = traced[-1 if self.fill.backwards else 0]
        return int(rows[place]), int(columns[place])

    @property
    def description(self) -> str:
        if self.traced:
            text = f"traceback, cell {len(self.traced):,}"
            return f"{text}, the last" if self.step == self.last else text
        return f"filling by {self.order}, cell {self.step + 1:,} of {len(self.fill):,}"

    def has_filled(self, i: int, j: int) -> bool:
        return bool(self.fill.steps(range(i, i + 1), range(j, j + 1))[0, 0] <= self.step)

    def go(self, step: int) -> None:
        self.step = max(0, min(step, self.last))
        self.playing = self.playing and self.step < self.last
