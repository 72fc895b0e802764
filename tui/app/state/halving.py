"""Stepping through Hirschberg's method."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine import Grid
from engine.scoring.numbers import format_number
from tui.app.state.wording import cell_name

if TYPE_CHECKING:
    from engine.analysis.hirschberg import Split

FORWARD, BACKWARD, SUM, HALVES = PHASES = range(4)


@dataclass
class Halving:
    """Each split takes four steps. One more shows all the midpoints."""

    grid: Grid
    splits: "list[Split]"
    step: int = 0

    @property
    def last(self) -> int:
        return len(PHASES) * len(self.splits)

    @property
    def split(self) -> "Split | None":
        return self.splits[self.step // len(PHASES)] if self.step < self.last else None

    @property
    def phase(self) -> int:
        return self.step % len(PHASES)

    @property
    def focus(self) -> tuple[int, int]:
        split = self.split or self.splits[0]
        return split.row, split.column if self.phase >= SUM or not self.split else split.rect.left

    @property
    def midpoints(self) -> set[tuple[int, int]]:
        """The cells that are known by now to lie on the path."""
        found = self.splits[: (self.step + len(PHASES) - SUM) // len(PHASES)]
        return {(0, 0), (self.grid.m, self.grid.n), *((each.row, each.column) for each in found)}

    @property
    def held(self) -> str:
        widest = self.split or self.splits[0]
        rows = 1 if self.split and self.phase == FORWARD else 2
        cells = (self.grid.m + 1) * (self.grid.n + 1)
        return f"{'holds' if self.split else 'held at most'} {rows * len(widest.forward):,} of {cells:,} cells"

    @property
    def words(self) -> str:
        if not (split := self.split):
            score = format_number(self.splits[0].sums[self.splits[0].column])
            return f"Every row has its cell. Joining them gives an optimal alignment, of {score}."
        top, left, bottom, right = split.rect
        start, end = cell_name(self.grid, top, left), cell_name(self.grid, bottom, right)
        middle, best = cell_name(self.grid, split.row, split.column), format_number(split.sums[split.column - left])
        return (
            f"Forward: fill from {start} down to the middle row, and keep only the newest row.",
            f"Backward: fill from {end} up to the same row, again keeping one row.",
            f"The sum is best, {best}, at {middle}. So an optimal path passes that cell.",
            f"Two halves are left: {start} to {middle}, and from there to {end}.",
        )[self.phase]

    def go(self, step: int) -> None:
        self.step = max(0, min(step, self.last))
