"""What an exact method is given, and what it answers. `METHODS` in `fill.py` lists them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from engine.base.errors import LimitError
from engine.base.job import Job
from engine.base.messages import RANGES, named
from engine.dp.core.problem import Problem
from engine.dp.core.regions import Rect, Region, cells_inside
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.dp.table.traceback import Path

MAX_CELLS = 10**13

# Rough speeds on one thread, for choosing a method and for telling a wait from none.
_VECTOR_CELLS_PER_SECOND = 1e10
_OTHER_CELLS_PER_SECOND = 5e7
_TRACED_LETTERS_PER_SECOND = 2e6


class Task(NamedTuple):
    """A problem without a band. If `best` is known already, only a region is wanted."""

    problem: Problem
    threads: int
    score_only: bool = False
    best: int | None = None

    @property
    def is_past_limit(self) -> bool:
        """Whether the whole table would be refused."""
        return self.problem.m * self.problem.n > MAX_CELLS

    def table(self, region: Region | None, job: Job, corner: tuple[int, int] | None = None) -> Table:
        """The table filled inside `region`, or everywhere."""
        model = model_for(replace(self.problem, band=region))  # first, since it may have a lower limit of its own
        cells = cells_inside(Rect(0, 0, *(corner or (self.problem.m, self.problem.n))), region)
        if cells > MAX_CELLS:
            hint = "a narrower " + named("band")
            if not region:
                hint = named("band", "seeds") + " or " + named("band", "auto") + " if the two are similar, "
                hint += named("band", "W")
            raise LimitError(
                f"this needs {cells:,} cells and the limit is {MAX_CELLS:,}; try " + hint + ", or " + RANGES,
                "band",
            )
        return Table(model, self.threads, job, corner=corner, score_only=self.score_only)

    def table_seconds(self, cells: float) -> float:
        """About how long it takes to fill so many cells and trace the path; infinite if that would be refused."""
        if cells > MAX_CELLS:
            return float("inf")
        problem = self.problem
        speed = _VECTOR_CELLS_PER_SECOND if problem.scheme.scoring.takes_band else _OTHER_CELLS_PER_SECOND
        speed *= self.threads**0.5  # a narrow band keeps few threads busy
        return cells / speed + (0 if self.score_only else 2 * min(problem.m, problem.n) / _TRACED_LETTERS_PER_SECOND)


class Optimum(NamedTuple):
    """What a method has proven. Whatever it leaves out is read from the table of its region."""

    best: int | None = None
    # The path that the full table would give, from the order of preferred steps.
    path: Callable[[tuple[int, ...], Job], Path] | None = None
    # It holds every optimal path.
    region: Region | None = None
    # The table of that region, if the method has filled it for this task.
    table: Table | None = None
    # The name of the method, which `Fill` puts in.
    method: str = "table"


class Method(NamedTuple):
    name: str
    # None if the method does not suit the task, which it must find out cheaply.
    attempt: Callable[[Task, Job], Optimum | None]
    # A rough time, given the share of letters that are edited; infinite if it would not answer.
    seconds: Callable[[Task, float], float]
