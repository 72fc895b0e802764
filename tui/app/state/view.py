"""Which table and alignment of a result are on show, and the one cursor that the views share."""

from bisect import bisect_right
from collections.abc import Sequence

from engine import Alignment, Difference, Grid, Result
from engine.pairwise.auto.choosing import LONGEST_TYPED
from engine.pairwise.confidence.chances import Chances
from engine.pairwise.grid import Candidate
from engine.pairwise.reliability import Confidence
from tui.app.state.halving import Halving
from tui.app.state.outline import Emphasis, Outline
from tui.app.state.practice import Practice
from tui.app.state.revision import Revision
from tui.app.state.stepper import Stepper

# The tie orders that give the two extreme alignments.
EXTREMES = {"upmost": "up,diagonal,left", "downmost": "left,diagonal,up"}


class View:
    """`label` names an alignment that is not one of the numbered optimal ones.

    `anchor` is the column where a selection began, and `earlier` the alignment before the last change of parameters.
    """

    def __init__(self, result: Result, min_quality: int) -> None:
        self.result, self.grid, self.alignment = result, result.grid, result.alignment
        self.label = ""
        self.tie_number = 1
        self.layer = 0
        self.cursor = 0, 0
        self.stepper: Stepper | None = None
        self.lesson: Practice | Halving | None = None
        self.shows_column_scores = False
        self.anchor: int | None = None
        self.earlier: Alignment | None = None
        self.chances: Chances | None = None
        self.weighed: tuple[Alignment, Confidence] | None = None
        self.is_confidence_asked_for = False
        self._revised: tuple[Alignment, Revision] | None = None
        self._explained: tuple[object, list[Candidate]] = None, []
        self._outline = Outline(self.alignment, min_quality)
        # Decided once, so that the colours stay from one tie or hit to the next.
        self.emphasis: Emphasis = "conservation" if self._outline.is_distant else "differences"
        self.go_to_column(int(self.outline.trusted[0]) if self.is_long and len(self.outline.trusted) else 0)
        self._first_cursor = self.cursor

    @property
    def is_long(self) -> bool:
        """Whether the user came for the answer, and not for the table's numbers."""
        return max(self.grid.m, self.grid.n) > LONGEST_TYPED

    @property
    def confidence(self) -> Confidence | None:
        """The chances of the columns on show, once they are known."""
        return self.weighed[1] if self.weighed and self.weighed[0] is self.alignment else None

    @property
    def doubts(self) -> Confidence | None:
        """The same, if any column is not reliable."""
        return confidence if (confidence := self.confidence) and confidence.reliable_share < 1 else None

    @property
    def cell_chances(self) -> Chances | None:
        """Those of the table on show. A hit may have a table of its own, and the suffix table counts otherwise."""
        return self.chances if self.grid is self.result.grid and not self.hides_path else None

    @property
    def has_moved(self) -> bool:
        return self.cursor != self._first_cursor

    @property
    def outline(self) -> Outline:
        if self._outline.alignment is not self.alignment:
            self._outline = Outline(self.alignment, self._outline.min_quality)
        return self._outline

    @property
    def selection(self) -> range | None:
        """The columns from the anchor to the cursor."""
        if self.anchor is None:
            return None
        first, last = sorted((self.anchor, self.column))
        return range(first, last + 1)

    @property
    def revision(self) -> Revision | None:
        """How the optimal alignment on show departs from the earlier one."""
        if not self.earlier or self.label:
            return None
        if not self._revised or self._revised[0] is not self.alignment or self._revised[1].earlier is not self.earlier:
            self._revised = self.alignment, Revision.of(self.earlier, self.alignment)
        return self._revised[1]

    @property
    def is_plain(self) -> bool:
        """Whether this is the result as it first appears."""
        is_first = self.grid is self.result.grid and self.alignment is self.result.alignment
        return is_first and not self.stepper and not self.lesson

    @property
    def optimal_grid(self) -> Grid | None:
        """The table with the alignment on show as its path, if that is one of its optimal ones."""
        if self.alignment is self.grid.alignment:
            return self.grid
        # Ties are traced in the prefix table. Where a gap is free, one need not be a path of the suffix table.
        is_tie = self.grid.direction == "prefix" and (not self.label or self.label in EXTREMES)
        return self.grid.along(self.alignment) if is_tie else None

    @property
    def hides_path(self) -> bool:
        """Step-through and the lessons give nothing away before they reach it."""
        return bool(self.lesson or (self.stepper and self.stepper.step < self.stepper.last))

    @property
    def place(self) -> int:
        """The cursor's place on the path; off the path, that of the nearest cell in its row."""
        (rows, columns), (i, j) = self.alignment.cells, self.cursor
        first, end = int(rows.searchsorted(i)), int(rows.searchsorted(i, "right"))
        return min(first + int(columns[first:end].searchsorted(j)), max(end - 1, first), len(rows) - 1)

    @property
    def is_on_path(self) -> bool:
        return self.cursor == self._cell(self.place)

    @property
    def is_filled(self) -> bool:
        """Whether step-through, if it is on, has reached the cursor's cell."""
        return not self.stepper or self.stepper.has_filled(*self.cursor)

    @property
    def column(self) -> int:
        """The column of the alignment that the cursor's cell scores."""
        return max(0, min(self.place - self._column_offset, self.alignment.column_count - 1))

    def place_of(self, i: int, j: int) -> int | None:
        """A cell's place on the path, if it has one."""
        rows, columns = self.alignment.cells
        first = int(rows.searchsorted(i))
        place = first + j - int(columns[first]) if first < len(rows) and self.alignment.column_count else -1
        return place if 0 <= place < len(rows) and self._cell(place) == (i, j) else None

    def go_to(self, i: int, j: int) -> None:
        self.cursor = max(0, min(i, self.grid.m)), max(0, min(j, self.grid.n))

    def go_to_place(self, place: int) -> None:
        self.cursor = self._cell(max(0, min(place, self.alignment.column_count)))

    def go_to_column(self, column: int) -> None:
        self.go_to_place(max(0, min(column, self.alignment.column_count - 1)) + self._column_offset)

    def go_to_difference_near(self, position: int) -> None:
        """To the first differing column from this position of B on. A left-aligned indel lies before its column."""
        column = int(self.alignment.cells[1].searchsorted(self.grid.b.index(position))) - 1
        differing = self.outline.differing
        if len(following := differing[differing >= column]):
            self.go_to_column(int(following[0]))

    def change_at_cursor(self, changes: Sequence[Difference]) -> Difference | None:
        place = bisect_right(changes, self.column, key=lambda change: change.column) - 1
        if place < 0 or not self.is_on_path:
            return None
        last = max(changes[place].differences, key=lambda difference: difference.column)
        return changes[place] if self.column < last.column + last.length else None

    def show(self, alignment: Alignment, label: str = "", grid: Grid | None = None) -> None:
        """`grid` is needed when the alignment is of another strand or rotation."""
        if grid is None and (alignment.a, alignment.b) != (self.grid.a, self.grid.b):
            grid = self.result.grid
        self.grid, self.alignment, self.label = grid or self.grid, alignment, label
        self.stepper, self.lesson, self.shows_column_scores = None, None, False
        self.anchor = None

    def reset(self) -> None:
        self.show(self.result.alignment, grid=self.result.grid)
        self.tie_number = 1

    def candidates(self) -> list[Candidate] | None:
        """The arithmetic at the cursor, or None if that part of the table is not at hand."""
        (i, j), asked = self.cursor, (self.grid, self.cursor, self.layer)
        if self._explained[0] != asked:
            if not self.grid.ready(range(i, i + 1), range(j, j + 1)):
                return None
            self._explained = asked, self.grid.explain(i, j, self.layer)
        return self._explained[1]

    @property
    def _column_offset(self) -> int:
        """A prefix table scores a column in the cell after it, and a suffix table in the cell before it."""
        return 1 if self.grid.direction == "prefix" else 0

    def _cell(self, place: int) -> tuple[int, int]:
        rows, columns = self.alignment.cells
        return int(rows[place]), int(columns[place])
