"""The grid: it draws the cells on screen and no others."""

from itertools import zip_longest
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.grid import Grid
from engine.job import Job
from tui.app.alignment.summary import parameters
from tui.app.drawing.lines import Line, fitted, joined, rule
from tui.app.grid.cells import Cells
from tui.app.grid.minimap import Minimap, legend
from tui.app.grid.patch import NO_VALUE, Patch, painted
from tui.app.grid.viewport import Viewport, Zoom, framed, zooms
from tui.app.keys import ARROWS, key
from tui.app.state.study import Solved
from tui.app.state.view import EXTREMES, View
from tui.app.tabs.tab import Tab

if TYPE_CHECKING:
    from tui.app.desk import Desk

_FEWEST_DIGITS = 2
_WHOLE = 99
# Slow work for a view this close will most likely serve the new view too.
_NEARBY = 500


class GridView(Tab):
    HEADING = "Grid"
    HINTS = (
        "a/b edit  o open  p parameters  +/- zoom  n next  e export  s samples  [/] walk  v layer  Space step through  "
        "g go to  / find  c/C story  m my alignment  Tab alignment"
    )

    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self.port: Viewport | None = None
        self._level: int | None = None  # until the user zooms, the closest at which numbers suit the table
        self._level_before_whole: int | None = None
        self._tints_ties = True
        self._digits = _FEWEST_DIGITS
        self._grid: Grid | None = None
        self._patch: tuple[object, Patch] | None = None
        self._awaited: Viewport | None = None
        self._paint: tuple[object, list[list[int]]] = None, []
        self._minimap: tuple[object, Minimap] | None = None

    def hints(self) -> str:
        if self.study.view and self.study.view.stepper:
            return "Space play/pause  ./, step  f order  (/) speed  > traceback  Esc leave  V direction"
        return "Esc back to the best  " * bool(self.study.view and not self.study.view.is_plain) + self.HINTS

    def command(self) -> str:
        inputs, view = self.study.inputs, self.study.view
        if view and view.grid.direction == "suffix":
            return inputs.command("grid", direction="suffix")
        return inputs.command(prefer=EXTREMES[view.label]) if view and view.label in EXTREMES else inputs.command()

    def draw(self, width: int, height: int) -> list[Line]:
        if not (solved := self.study.solved):
            return self.waiting(width)
        view = solved.view
        if view.grid is not self._grid:
            self._grid, self._digits = view.grid, _FEWEST_DIGITS
        while True:
            port = self.port = self._framed(view)
            patch = self._patch_for(solved, port)
            if patch.digits <= self._digits:
                break
            self._digits = patch.digits
        stepper = view.stepper
        asked = patch, view.alignment, solved.ties, self._tints_ties, stepper and (stepper.step, stepper.order)
        if self._paint[0] != asked:
            self._paint = asked, painted(patch, port, solved, self._tints_ties).tolist()
        sources = set()
        if port.zoom.has_numbers and (not stepper or stepper.has_filled(*view.cursor)):
            sources = {port.place_of(each.source) for each in view.candidates() or () if each.best and each.source}
        lines = Cells(
            view.grid, port, patch, self._paint[1], port.place_of(view.cursor), sources, self.desk.look
        ).lines()
        if side := self._side_width:
            beside = self._map(view).lines(port) + legend(patch, side - 2)
            lines = [fitted(left or [], width - side) + (right or []) for left, right in zip_longest(lines, beside)]
        if self.study.is_faded:
            lines = [[(text, "stale") for text, _ in line] for line in lines]
        return [self._title(solved, port.zoom, patch, width), *lines]

    def clicked(self, x: int, y: int) -> None:
        self.desk.active = self
        if (view := self.study.view) and self.port:
            on_map = x - (self.size.width - self._side_width)
            if cell := self._map(view).cell_at(on_map, y - 1) if on_map >= 0 else self.port.cell_at(x, y - 1):
                view.go_to(*cell)

    @key(ARROWS, "move the cursor", "arrows hjkl")
    def move(self, down: int, across: int) -> None:
        if view := self.study.view:
            zoom = self._zoom(view)
            rows = down * zoom.down * (2 if zoom.kind == "pixels" else 1)
            view.go_to(view.cursor[0] + rows, view.cursor[1] + across * zoom.across)

    @key({"pageup K": (-1, 0), "pagedown J": (1, 0), "H": (0, -1), "L": (0, 1)}, "by a screen", "PgUp PgDn HJKL")
    def page(self, down: int, across: int) -> None:
        if view := self.study.view:
            port, (i, j) = self._framed(view), view.cursor
            view.go_to(i + down * len(port.rows) * port.zoom.down, j + across * len(port.columns) * port.zoom.across)

    @key({"home": False, "end": True}, "to the path's start and end; again, to the corner", "Home End")
    def go_to_end(self, last: bool) -> None:
        if view := self.study.view:
            before = view.cursor
            view.go_to_place(view.alignment.length * last)
            if view.cursor == before:
                view.go_to(view.grid.m * last, view.grid.n * last)

    @key({"+ =": -1, "- _": 1}, "zoom in and out", "+ -")
    def zoom(self, step: int) -> None:
        if view := self.study.view:
            levels = self._zooms(view)
            level = levels.index(self._zoom(view)) + step
            self._level = max(level, 0) if level < len(levels) - 1 or len(levels) == 3 else _WHOLE
            self._hold_path(view, levels[min(max(level - step, 0), len(levels) - 1)])

    @key("z", "the whole table, and back")
    def switch_whole(self) -> None:
        if view := self.study.view:
            self._hold_path(view, self._zoom(view))
        if self._level == _WHOLE:
            self._level = self._level_before_whole
        else:
            self._level, self._level_before_whole = _WHOLE, self._level

    @key("v", "next layer")
    def next_layer(self) -> None:
        if view := self.study.view:
            view.layer = (view.layer + 1) % len(view.grid.layers)

    @key("*", "tint the cells of all optimal alignments")
    def switch_tint(self) -> None:
        self._tints_ties = not self._tints_ties

    def centre(self) -> None:
        self.port = None

    def show_numbers(self) -> None:
        self.centre()
        if self.study.view and not self._zoom(self.study.view).has_numbers:
            self._level = None

    @property
    def _side_width(self) -> int:
        """The minimap gives way where that brings a whole table of numbers into view."""
        (width, height), view = self.size, self.study.view
        side = 0 if width < 70 else 12 if width < 110 else 22
        if view:
            fits_beside, fits_alone = (
                framed(view.grid, Zoom("numbers"), self._digits, (room, height - 1), (0, 0), None).is_whole(view.grid)
                for room in (width - side, width)
            )
            if fits_alone and not fits_beside:
                return 0
        return side

    def _hold_path(self, view: View, zoom: Zoom) -> None:
        """A cursor that looks as if it were on the path should still be on it after zooming in."""
        before = view.cursor
        view.go_to_place(view.place)
        if zoom.down == zoom.across == 1 or any(
            abs(new - old) > 2 * step for new, old, step in zip(view.cursor, before, zoom[1:], strict=True)
        ):
            view.cursor = before

    def _zooms(self, view: View) -> list[Zoom]:
        return zooms(view.grid, self.size.width - self._side_width, self.size.height - 1)

    def _zoom(self, view: View) -> Zoom:
        levels = self._zooms(view)
        if self._level is None:
            return levels[0] if self._framed(view, levels[0]).is_whole(view.grid) else levels[1]
        return levels[min(self._level, len(levels) - 1)]

    def _framed(self, view: View, zoom: Zoom | None = None) -> Viewport:
        size = self.size.width - self._side_width, self.size.height - 1
        return framed(view.grid, zoom or self._zoom(view), self._digits, size, view.cursor, self.port)

    def _map(self, view: View) -> Minimap:
        asked = view.alignment, self._side_width
        if not self._minimap or self._minimap[0] != asked:
            self._minimap = asked, Minimap(view.alignment, self._side_width - 2, self.desk.look.ascii)
        return self._minimap[1]

    def _patch_for(self, solved: Solved, port: Viewport) -> Patch:
        """Read here if that takes milliseconds, and otherwise in a thread while a blank is drawn."""
        tasks, grid, layer = self.study.tasks, solved.view.grid, solved.view.layer
        is_sampled = port.zoom.down > 1 or port.zoom.across > 1
        is_filling = "whole" in tasks.running
        asked = grid, port.zoom, port.rows, port.columns, layer, is_sampled and is_filling
        if self._patch and self._patch[0] == asked:
            return self._patch[1]

        def read(job: Job) -> Patch:
            if not is_sampled:
                grid.prepare(port.rows, port.columns, job)
            return Patch.read(grid, port, layer, solved.result.settings.scoring.distance, job)

        patch: Patch | InputError | None = None
        if not is_sampled and grid.ready(port.rows, port.columns):
            tasks.cancel("cells")
            patch = read(Job())
        elif is_sampled or not (is_filling or self._awaits_nearby(port)):
            self._awaited = None if is_sampled else port
            patch = tasks.fetch("cells", "Working out these cells", asked, read)
        if isinstance(patch, InputError):
            self.study.complain(patch)
        if not isinstance(patch, Patch):
            return Patch.pending(port)
        self._patch = asked, patch
        return patch

    def _awaits_nearby(self, port: Viewport) -> bool:
        if not (old := self._awaited) or "cells" not in self.study.tasks.running:
            return False
        return abs(old.rows.start - port.rows.start) + abs(old.columns.start - port.columns.start) < _NEARBY

    def _title(self, solved: Solved, zoom: Zoom, patch: Patch, width: int) -> Line:
        view, layers = solved.view, solved.view.grid.layers
        is_sampled = zoom.down > 1 or zoom.across > 1
        layer = 0 if is_sampled else view.layer
        names = [[(f"[{name}]", "strong") if at == layer else (name, "dim")] for at, name in enumerate(layers)]
        if is_sampled or sum(map(len, layers)) + 2 * len(layers) > width // 2:
            names = [names[layer]]
        if view.grid.direction == "suffix":
            names.insert(0, [("suffix table", "warning")])
        if is_sampled:
            names.append([(f"{zoom.down:,} × {zoom.across:,} cells a pixel", "dim")])
            names.append([("· not computed", "dim")] * bool((patch.heat == NO_VALUE).any()))
        return rule(joined(names, width), [(parameters(solved.result.settings), "")], width, self.is_active)
