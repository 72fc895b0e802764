"""The dot plot. It needs only the two sequences, so it also serves where no alignment can be had."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from engine.dots import DotPlot, Segments, dotplot
from engine.dots.draw import Style, symbol
from engine.dots.formats import to_svg
from engine.dots.labels import strand_labels
from engine.dots.raster import Path
from engine.errors import InputError
from engine.job import Job
from engine.scoring.matrices import Matrix
from engine.scoring.numbers import format_number
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record
from tui.app.drawing.lines import Line, joined, rule
from tui.app.keys import ARROWS, key
from tui.app.tabs.dot_picture import Frame, Side, nearest_dot, picture, with_axes
from tui.app.tabs.tab import Tab
from tui.invocation import command_line

if TYPE_CHECKING:
    from tui.app.desk import Desk

_LINES_AROUND = 5
_PATHS = ("", "line", "points")


@dataclass(frozen=True)
class _Request:
    a: Record
    b: Record
    type: SequenceType | None
    matrix: Matrix | None
    window: int | None
    threshold: float | None

    def plot(self, job: Job) -> DotPlot:
        return dotplot(
            self.a, self.b, window=self.window, threshold=self.threshold, type=self.type, matrix=self.matrix, job=job
        )


class DotPlotTab(Tab):
    HEADING = "Dot plot"
    HINTS = (
        "Enter grid  +/- zoom  A align this part  w/W window  t/T threshold  K k-word  i path  c chain  v drawing  "
        "@ A on A"
    )
    ALIGNMENT_FROM_HEIGHT = 60

    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self.cursor = 0, 0  # letters of the forward sequences, from 0
        self.plot: DotPlot | None = None
        self.frame: Frame | None = None
        self._zoom = 0
        self._window: int | None = None
        self._threshold: float | None = None
        self._words = self._alone = self._chained = self._by_matrix = False
        self._path_as = ""
        # Braille tells the strands apart by colour alone.
        self._blocks = desk.look.depth == "none"
        self._pair: tuple[Record, Record] | None = None
        self._last_picture: tuple[Frame, list[Line]] | None = None

    def draw(self, width: int, height: int) -> list[Line]:
        if not (request := self._request()):
            return self.waiting(width)
        if not request.a.letters:
            return self.note("A is empty: press a to type it, or o to open a file.", width)
        found = self.study.tasks.fetch("dots", "Finding dots", request, request.plot)
        if isinstance(found, InputError):
            is_changed = request.window or request.threshold is not None or request.matrix
            return self.note(InputError(f"{found}. 0 restores the defaults.") if is_changed else found, width)
        self.plot = plot = found or self.plot
        if not plot:
            return self.note("Finding dots…", width)
        frame = self.frame = self._framed(plot)
        lines = with_axes(plot, frame, self._picture(plot, frame), self.cursor, self._gutter(plot))
        place = f"A {plot.a.offset + self.cursor[0] + 1}  B {plot.b.offset + self.cursor[1] + 1}"
        return [rule(self._title(plot), [(place, "")], width, self.is_active), *lines, self._legend(plot, width)]

    def command(self) -> str:
        if not (plot := self.plot):
            return super().command()
        inputs = self.study.inputs
        options = {"window": str(plot.window), "threshold": format_number(plot.threshold)}
        options |= {"type": inputs.form.get("type", ""), "matrix": plot.matrix or ""}
        a = inputs.a.source("a")
        return command_line("dotplot", a, a if plot.a == plot.b else inputs.b.source("b"), options)

    def svg_maker(self) -> Callable[[Job], str]:
        """For the whole plot with the present settings and overlays."""
        request, path, chained = self._request(), self._path(), self._chained

        def make(job: Job) -> str:
            assert request
            plot = request.plot(job)
            return to_svg(plot, path, plot.best_chain(job) if chained else None)

        return make

    def clicked(self, x: int, y: int) -> None:
        self.desk.active = self
        if self.plot and (frame := self.frame):
            x, y = x - self._gutter(self.plot), y - 3
            if 0 <= x < frame.across.size and 0 <= y < frame.down.size:
                self.cursor = frame.down.letter(y), frame.across.letter(x)

    @key(ARROWS, "move the cursor", "arrows hjkl")
    @key({"pageup": (-8, 0), "pagedown": (8, 0), "H": (0, -8), "L": (0, 8)}, "by eight", "PgUp PgDn H L")
    @key({"home": (-(10**9), -(10**9)), "end": (10**9, 10**9)}, "to a corner", "Home End")
    def move(self, down: int, across: int) -> None:
        if plot := self.plot:
            frame = self._framed(plot)
            i, j = self.cursor[0] + down * frame.down.step, self.cursor[1] + across * frame.across.step
            self.cursor = max(0, min(i, len(plot.a) - 1)), max(0, min(j, len(plot.b) - 1))

    @key({"+ =": 1, "- _": -1, "z": -99}, "zoom in on the nearest dot, out, or to the whole", "+ - z")
    def zoom(self, step: int) -> None:
        if plot := self.plot:
            frame = self._framed(plot)
            if step > 0:
                self.cursor = nearest_dot(plot, frame, self.cursor)
            if step < 0 or not frame.is_closest:
                self._zoom = max(self._zoom + step, 0)

    @key("enter", "the same place in the grid", "Enter")
    def go_to_grid(self) -> None:
        if not (plot := self.plot):
            return
        if not self._is_of_result():
            raise InputError("the grid is not of this plot's two sequences yet; @ switches between A on B and A on A")
        assert self.study.view
        view, (i, j) = self.study.view, nearest_dot(plot, self._framed(plot), self.cursor)
        shift = view.grid.direction == "prefix"
        view.go_to((view.grid.m - 1 - i if view.grid.a.reverse else i) + shift, j + shift)
        self.desk.show_tab("Grid")
        self.desk.grid.show_numbers()
        if not view.is_on_path:
            self.study.say("Off the alignment. To align a repeat, zoom in on it in the plot and press A.")

    @key("A", "align just the part in view, locally")
    def align_view(self) -> None:
        if not (plot := self.plot):
            return
        frame, inputs = self._framed(plot), self.study.inputs
        a, b = (
            f"{record.offset + side.letters.start + 1}-{record.offset + side.letters.stop}"
            for record, side in ((plot.a, frame.down), (plot.b, frame.across))
        )
        form = {**inputs.form, "mode": "local", "band": "", "strand": "both" if plot.type == "dna" else ""}
        other = inputs.a if plot.a == plot.b else inputs.b
        self.study.edit(a=replace(inputs.a, range=a), b=replace(other, range=b), form=form)
        self.study.say(f"A {a} against B {b}, in local mode. Z goes back.")
        self._alone = False
        self.desk.show_tab("Grid")
        self.desk.grid.show_numbers()

    @key({"w": 1, "W": -1}, "longer or shorter window")
    def change_window(self, step: int) -> None:
        if plot := self.plot:
            window = self._window or plot.window
            self._window = max(1, window + step * (1 if window + step <= 20 else 5 if window + step <= 100 else 50))
            self._threshold = None

    @key({"t": 1, "T": -1}, "higher or lower threshold")
    def change_threshold(self, step: int) -> None:
        if plot := self.plot:
            self._window = self._window or plot.window
            threshold = (plot.threshold if self._threshold is None else self._threshold) + step
            self._threshold = threshold if plot.matrix else max(1, min(threshold, self._window))
            self._words = False

    @key("K", "k-words: only windows that match exactly")
    def switch_words(self) -> None:
        if plot := self.plot:
            self._words, self._by_matrix, self._threshold = not self._words, False, None
            # The shortest word of which two unrelated sequences share only a few.
            by_chance = math.log(max(len(plot.a) * len(plot.b), 1), 4 if plot.type == "dna" else 16)
            self._window = max(round(by_chance) - 1, 2) if self._words else None

    @key("M", "score windows by the form's matrix")
    def switch_matrix(self) -> None:
        in_force = self.study.checked.in_force
        if not self._by_matrix and not (in_force and in_force.scoring.matrix):
            raise InputError("no matrix is in use; choose one in the form")
        self._by_matrix, self._words, self._threshold = not self._by_matrix, False, None

    @key("0", "the default window and threshold")
    def restore(self) -> None:
        self._window = self._threshold = None
        self._words = self._by_matrix = False

    @key("i", "the alignment's path: as a line, as paired points, or off")
    def next_path(self) -> None:
        self._path_as = _PATHS[(_PATHS.index(self._path_as) + 1) % len(_PATHS)]

    @key("c", "the best chain of runs")
    def switch_chain(self) -> None:
        self._chained = not self._chained

    @key("v", "braille or blocks")
    def switch_drawing(self) -> None:
        self._blocks = not self._blocks

    @key("@", "A against itself")
    def switch_alone(self) -> None:
        self._alone = not self._alone

    @property
    def _style(self) -> Style:
        return "ascii" if self.desk.look.ascii else "blocks" if self._blocks else "braille"

    def _request(self) -> _Request | None:
        checked = self.study.checked
        if (a := checked.records.get("a")) is None:
            return None
        b = a if self._alone else checked.records.get("b") or a
        if self._pair != (a, b):
            self._pair, self.plot, self.frame, self._zoom, self._last_picture = (a, b), None, None, 0, None
            self.cursor = len(a) // 2, len(b) // 2
            self.restore()
        matrix = checked.in_force.scoring.loaded_matrix if self._by_matrix and checked.in_force else None
        request = _Request(
            a, b, checked.settings.type if checked.settings else None, matrix, self._window, self._threshold
        )
        return replace(request, threshold=self._window) if self._words else request

    def _is_of_result(self) -> bool:
        solved = self.study.solved
        return bool(solved and not self.study.stale and (solved.result.a, solved.result.b) == self._pair)

    def _path(self) -> Path | None:
        if not (self._path_as and self._is_of_result() and (view := self.study.view)):
            return None
        rows, columns = view.alignment.cells
        return view.grid.m - rows if view.alignment.a.reverse else rows, columns

    def _gutter(self, plot: DotPlot) -> int:
        return len(str(plot.a.offset + len(plot.a))) + 3

    def _framed(self, plot: DotPlot) -> Frame:
        height, width = self.size.height - _LINES_AROUND, self.size.width - self._gutter(plot) - 2
        before = self.frame
        return Frame(
            Side.around(self.cursor[0], len(plot.a), self._zoom, height, 1, before.down if before else None),
            Side.around(
                self.cursor[1], len(plot.b), self._zoom, width - width % 2, 2, before.across if before else None
            ),
        )

    def _picture(self, plot: DotPlot, frame: Frame) -> list[Line]:
        tasks, style, connected = self.study.tasks, self._style, self._path_as == "line"
        found = tasks.fetch("chain", "Chaining", plot, plot.best_chain) if self._chained else None
        chain = found if isinstance(found, Segments) else None
        shown = self.study.view.alignment if self.study.view and self._path_as and self._is_of_result() else None
        asked, cells = (plot, frame, style, shown, connected, chain), self._path()
        lines = tasks.fetch("picture", "Drawing", asked, lambda _: picture(plot, frame, style, cells, connected, chain))
        if isinstance(lines, list):
            self._last_picture = frame, lines
        # The old picture stays for the moment that the new one takes, so that the screen does not flash.
        if (last := self._last_picture) and (last[0].down.size, last[0].across.size) == (
            frame.down.size,
            frame.across.size,
        ):
            return last[1]
        return [[(" ", "")] * frame.across.size] * frame.down.size

    def _title(self, plot: DotPlot) -> Line:
        name = "A against itself" if plot.a == plot.b else "Dot plot"
        settings = f"window {plot.window}  threshold {format_number(plot.threshold)}"
        if plot.matrix:
            settings += " by the matrix"
        elif plot.threshold == plot.window > 1:
            settings = f"k-words of {plot.window}"
        return [(name, "strong"), (f"  {settings}", "")]

    def _legend(self, plot: DotPlot, width: int) -> Line:
        style, (forward, reverse) = self._style, strand_labels(plot)
        parts = [[(symbol("forward", style), "forward"), (f" {forward}", "dim")]]
        if plot.window > 1:
            parts.append([(symbol("reverse", style), "reverse"), (f" {reverse}", "dim")])
        if self._path_as:
            parts.append([(symbol("path", style), "trail"), (f" path as {self._path_as}", "dim")])
        if self._chained:
            parts.append([(symbol("chain", style), "chain"), (f" {plot.chain_notice or 'chain'}", "dim")])
        parts += [[(notice, "warning")] for notice in plot.notices]
        return [(" ", ""), *joined(parts, width - 1)]
