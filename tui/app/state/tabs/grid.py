"""Which part of the table is in view, at which zoom, and its values."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine import Alignment, Grid, InputError, Job
from engine.pairwise.grid import Candidate
from engine.scoring.numbers import format_number
from tui.app.state.solved import Solved
from tui.app.state.study import Study
from tui.app.state.tabs.patch import Patch, painted
from tui.app.state.tabs.tab import Tab
from tui.app.state.tabs.viewport import Viewport, Zoom, framed, whole_views, zooms
from tui.app.state.view import EXTREMES, View
from tui.app.state.weighing import ask_for_confidence

_FEWEST_DIGITS = 2
_NUMBERS, _WHOLE = 1, 99
# Slow work for a view this close will most likely serve the new view too.
_NEARBY = 500
# No screen holds the numbers of a table with a longer side.
_LONGEST_WHOLE = 120
_MOST_TIES_LISTED = 60
# Models other than the affine one may have dozens of terms, which the inspector sets in columns.
_MOST_TERMS = 8
# With a larger share of reliable columns the picture of the chances is the path and no more.
_SURE_ALL_ALONG = 0.9


class GridTab(Tab):
    """After `catch_up`, `patch` holds the values in `port`, and `paint` the role of each of its cells.

    `candidates` is the arithmetic at the cursor, or None if that cell is not filled or not at hand. The layout sets
    `whole`, the view of a table that fits, and `lists_ties`. A long pair's grid takes the alignment's room only once
    it `is_asked_for`.
    """

    TITLE = "Grid"

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self.port: Viewport | None = None
        self.patch: Patch | None = None
        self.paint: list[list[int]] = []
        self.candidates: list[Candidate] | None = None
        self.whole: Viewport | None = None
        self.is_asked_for = self.lists_ties = False
        self.listed_ties: list[Alignment] = []
        self._longest_number: tuple[object, int] = None, 0
        self._level: int | None = None  # until the user zooms: all of a long pair's table, or a short one's numbers
        self._level_before_whole: int | None = None
        self._wants_chances: bool | None = None  # until the user chooses: where there are rivals to see
        self._tints_ties, self._wants_side_by_side = True, False
        self._digits = _FEWEST_DIGITS
        self._grid: Grid | None = None
        self._read: tuple[object, Patch] | None = None
        self._wish: object = None
        self._awaited: Viewport | None = None
        self._painted_for: object = None

    @property
    def is_side_by_side(self) -> bool:
        view, port = self.study.view, self.port
        return bool(
            self._wants_side_by_side and view and not view.grid.is_one_table and (not port or port.zoom.has_numbers)
        )

    @property
    def side_width(self) -> int:
        """Room for the minimap, which gives way to a view of the whole table."""
        view = self.study.view
        if self.whole or self._level == _WHOLE or (view and self._level is None and not self.is_explained):
            return 0
        return 0 if self.width < 70 else 12 if self.width < 110 else 22

    @property
    def is_explained(self) -> bool:
        """Whether the inspector has a job. A long pair's grid needs it only where it shows numbers."""
        if not (view := self.study.view) or not view.is_long:
            return True
        return bool(view.stepper) if self._level is None else self._level <= _NUMBERS

    @property
    def most_terms(self) -> int:
        """How many candidates a cell of this table may have."""
        if not (view := self.study.view) or not view.result.settings.scoring.is_affine:
            return _MOST_TERMS
        return (3 if view.grid.is_one_table else 5) + (view.result.settings.mode == "local")

    def whole_views(self) -> Iterator[Viewport]:
        """The ways to show all the numbers of a short pair's table, the roomiest first."""
        if not (view := self.study.view) or view.is_long or max(view.grid.m, view.grid.n) > _LONGEST_WHOLE:
            return
        grid, asked = view.grid, (view.grid, view.layer)
        if self._longest_number[0] != asked:
            every = range(grid.m + 1), range(grid.n + 1)
            if not grid.ready(*every):
                return
            values = grid.values(*every, view.layer)
            numbers = map(format_number, set(values[~np.isnan(values)].tolist()))  # np.unique would import numpy.ma
            self._longest_number = asked, max(map(len, numbers), default=0)
        yield from whole_views(grid, max(self._longest_number[1], _FEWEST_DIGITS))

    def is_at(self, zoom: Zoom) -> bool:
        """Whether the user's own zooming, if any, has led to this zoom of one table."""
        return not self.is_side_by_side and self._level in (None, _NUMBERS if zoom.kind == "numbers" else 0)

    def follow_result(self) -> None:
        """Forget the zoom when the pair changes. The layout depends on it."""
        if (view := self.study.view) and view.grid is not self._grid:
            if self._grid and (self._grid.a.record, self._grid.b.record) != (view.grid.a.record, view.grid.b.record):
                self.put_away()
            self._grid, self._digits = view.grid, _FEWEST_DIGITS

    def put_away(self) -> None:
        """Back to the view that the pair opened on."""
        self._level, self._wants_chances, self.is_asked_for = None, None, False

    def command(self) -> str:
        inputs, view = self.study.inputs, self.study.view
        if view and view.grid.direction == "suffix":
            return inputs.command("grid", direction="suffix")
        return inputs.command(prefer=EXTREMES[view.label]) if view and view.label in EXTREMES else inputs.command()

    def catch_up(self) -> None:
        if not (solved := self.study.solved):
            self.note = self.waiting
            return
        view, self.note = solved.view, ""
        self.follow_result()
        while True:
            port = self.port = self._framed(view)
            patch = self.patch = self._patch_for(solved, port)
            if self.whole or patch.digits <= self._digits:
                break
            self._digits = patch.digits
        stepper = view.stepper
        layer = 0 if port.zoom.is_sampled else view.layer
        # The ties are known as cells of the table, not of each layer.
        passed, tints_ties = self.path_in(layer), self._tints_ties and not layer
        step = stepper and (stepper.step, stepper.order)
        asked = patch, view.alignment, passed, solved.ties, solved.unbanded, tints_ties, step
        if self._painted_for != asked:
            self._painted_for, self.paint = asked, painted(patch, port, solved, tints_ties, passed).tolist()
        self.candidates = view.candidates() if view.is_filled else None
        self.listed_ties = self._ties(solved) if self.lists_ties else []

    def path_in(self, layer: int) -> frozenset[tuple[int, int]] | None:
        """The cells where the path is in this layer, as `alignscope grid` marks them; none until they are known.

        None stands for the whole path: in the best layer, and for an alignment that is not optimal, such as a hit.
        """
        if not layer or not (view := self.study.view) or not (grid := view.optimal_grid):
            return None
        asked, label = (view.grid, view.alignment), "Following the path through the layers"
        cells = self.study.tasks.fetch(f"layer {layer}", label, asked, lambda job: frozenset(grid.path_in(layer, job)))
        return cells if isinstance(cells, frozenset) else frozenset()

    def move(self, down: int, across: int) -> None:
        if view := self.study.view:
            zoom = self._zoom(view)
            rows = down * zoom.down * (2 if zoom.kind == "pixels" else 1)
            i, j = view.cursor
            view.go_to(i + rows, j + across * zoom.across)

    def turn_page(self, down: int, across: int) -> None:
        if view := self.study.view:
            port, (i, j) = self._framed(view), view.cursor
            view.go_to(i + down * len(port.rows) * port.zoom.down, j + across * len(port.columns) * port.zoom.across)

    def go_to_end(self, last: bool) -> None:
        if view := self.study.view:
            before = view.cursor
            view.go_to_place(view.alignment.column_count if last else 0)
            if view.cursor == before:
                corner = (view.grid.m, view.grid.n) if last else (0, 0)
                view.go_to(*corner)

    def zoom_out(self, steps: int) -> None:
        if view := self.study.view:
            levels, self.is_asked_for = self._zooms(view), True
            level = levels.index(self._zoom(view)) + steps
            self._level = max(level, 0) if level < len(levels) - 1 or len(levels) == 3 else _WHOLE
            self._hold_path(view, levels[min(max(level - steps, 0), len(levels) - 1)])

    def switch_whole(self) -> None:
        self.is_asked_for = True
        if view := self.study.view:
            self._hold_path(view, self._zoom(view))
        if view and view.is_long and self._level is None:
            self._level = _NUMBERS
        elif self._level == _WHOLE:
            self._level = self._level_before_whole
            if view and view.is_long and self._level is None:
                self._level = _NUMBERS
        else:
            self._level, self._level_before_whole = _WHOLE, self._level

    def next_layer(self) -> None:
        """Where the table shows no numbers, the chances come after its last layer."""
        if not (view := self.study.view):
            return
        zoom = self._zoom(view)
        is_last = zoom.is_sampled or view.grid.is_one_table or view.layer == len(view.grid.layers) - 1
        if not zoom.has_numbers and self._shows_chances(view):
            self._wants_chances, view.layer = False, 0
        elif not zoom.has_numbers and is_last and (zoom.is_sampled or not view.result.why_no_confidence):
            ask_for_confidence(view)
            self._wants_chances, view.layer = True, 0
        elif self._layered_view():
            view.layer = (view.layer + 1) % len(view.grid.layers)

    def show_chances(self) -> None:
        """Work them out if need be, and show the whole table's."""
        if view := self.study.view:
            ask_for_confidence(view)
            self._level, self._wants_chances, self.is_asked_for = _WHOLE, True, True

    def _shows_chances(self, view: View) -> bool:
        if self._wants_chances is None:
            return view.is_long and bool(view.weighed and view.weighed[1].reliable_share < _SURE_ALL_ALONG)
        return self._wants_chances

    def switch_side_by_side(self) -> None:
        if self._layered_view():
            self._wants_side_by_side = not self.is_side_by_side
            self.show_numbers()

    def _layered_view(self) -> View | None:
        if (view := self.study.view) and view.grid.is_one_table:
            raise InputError("linear gaps need only this one table; affine gaps have layers")
        return view

    def switch_tint(self) -> None:
        self._tints_ties = not self._tints_ties

    def centre(self) -> None:
        self.port = None

    def show_numbers(self) -> None:
        self.centre()
        self.is_asked_for = True
        if self.study.view and not self._zoom(self.study.view).has_numbers:
            self._level = _NUMBERS if self.study.view.is_long else None

    def _ties(self, solved: Solved) -> list[Alignment]:
        if not solved.ties or solved.ties.count < 2:
            return []

        def work(job: Job) -> list[Alignment]:
            return list(islice(solved.result.alignments(job), _MOST_TIES_LISTED))

        listed = self.study.tasks.fetch("listed ties", "Listing the ties", solved.result, work)
        return listed if isinstance(listed, list) else []

    def _hold_path(self, view: View, zoom: Zoom) -> None:
        """A cursor that looks as if it were on the path should still be on it after zooming in."""
        before = view.cursor
        view.go_to_place(view.place)
        if not zoom.is_sampled or any(
            abs(new - old) > 2 * step for new, old, step in zip(view.cursor, before, zoom[1:], strict=True)
        ):
            view.cursor = before

    def _zooms(self, view: View) -> list[Zoom]:
        return zooms(view.grid, self.width - self.side_width, self.height - 1)

    def _zoom(self, view: View) -> Zoom:
        levels = self._zooms(view)
        if self._level is None:
            if view.is_long and not view.stepper:
                return levels[-1]
            return self.whole.zoom if self.whole else levels[_NUMBERS]
        return levels[min(self._level, len(levels) - 1)]

    def _framed(self, view: View) -> Viewport:
        size = self.width - self.side_width, self.height - 1
        return self.whole or framed(view.grid, self._zoom(view), self._digits, size, view.cursor, self.port)

    def _patch_for(self, solved: Solved, port: Viewport) -> Patch:
        """Read here if that takes milliseconds, and otherwise in a thread while a blank is shown."""
        tasks, grid, layer = self.study.tasks, solved.view.grid, solved.view.layer
        is_sampled, is_filling = port.zoom.is_sampled, "whole" in tasks.running
        chances = None if port.zoom.has_numbers or not self._shows_chances(solved.view) else solved.view.cell_chances
        asked = grid, port.zoom, port.rows, port.columns, layer, is_sampled and is_filling, chances
        if self._read:
            last_asked, last_patch = self._read
            if last_asked == asked:
                return last_patch

        def read(job: Job) -> Patch:
            if not is_sampled:
                grid.prepare(port.rows, port.columns, job)
            return Patch.read(grid, port, layer, solved.result.settings.scoring.distance, job)

        patch: Patch | InputError | None = None
        # The view also changes by itself, as when a status line goes. That must not undo the user's Esc.
        wish = grid, solved.view.cursor, self._level, layer
        if chances:
            tasks.cancel("cells")
            patch = Patch.of_chances(chances, grid, port)
        elif not is_sampled and grid.ready(port.rows, port.columns):
            tasks.cancel("cells")
            patch = read(Job())
        elif wish == self._wish and (failure := tasks.failure("cells")):
            patch = failure
        elif is_sampled or not (is_filling or self._awaits_nearby(port)):
            self._awaited, self._wish = None if is_sampled else port, wish
            patch = tasks.fetch("cells", "Working out these cells", asked, read)
        if isinstance(patch, InputError):
            self.study.complain(patch)
        if not isinstance(patch, Patch):
            return Patch.pending(port)
        self._read = asked, patch
        return patch

    def _awaits_nearby(self, port: Viewport) -> bool:
        if not (old := self._awaited) or "cells" not in self.study.tasks.running:
            return False
        return abs(old.rows.start - port.rows.start) + abs(old.columns.start - port.columns.start) < _NEARBY
