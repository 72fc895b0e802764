"""The dot plot. It needs only the two sequences, so it also serves where no alignment can be had."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from engine import Alignment, Grid, InputError, Job, Record
from engine.analysis.dotplot import DotPlot, Path, Segments, Style, dotplot, plot_of_anchors, to_svg
from engine.scoring.matrices import Matrix
from engine.scoring.numbers import format_number, parse_number, parse_whole
from engine.sequences.letters import SequenceType
from tui.app.state.appearance import Appearance
from tui.app.state.form import in_form_words
from tui.app.state.study import Study
from tui.app.state.tabs.dot_area import PlotArea, Raster, Side, nearest_dot, raster_of
from tui.app.state.tabs.tab import Tab
from tui.commands.invocation import command_line

_LINES_AROUND = 5
_LINES_ABOVE = 3
_PATHS = ("", "line", "points")


@dataclass(frozen=True)
class _PlotSettings:
    a: Record
    b: Record
    type: SequenceType | None
    matrix: Matrix | None
    window: int | None
    threshold: float | None
    reversed: bool

    def plot(self, job: Job) -> DotPlot:
        return dotplot(
            self.a,
            self.b,
            window=self.window,
            threshold=self.threshold,
            type=self.type,
            matrix=self.matrix,
            reversed=self.reversed,
            job=job,
        )


class DotPlotTab(Tab):
    """After `catch_up`, `raster` holds the pixels of the `area` of `plot`, if they are ready.

    `texts` are the form's fields for the window and the threshold, and `error` is why they give no plot.
    """

    TITLE = "Dot plot"
    ALIGNMENT_FROM_HEIGHT = 57
    LEADS = True

    def __init__(self, study: Study, appearance: Appearance) -> None:
        super().__init__(study)
        self.cursor = 0, 0  # letters of the forward sequences, from 0
        self.plot: DotPlot | None = None
        self.area: PlotArea | None = None
        self.raster: Raster | None = None
        self.path_as = ""
        self.is_alone = self.shows_chain = self.shows_seeds = self._reversed = False
        self._seeded: tuple[object, DotPlot, Segments] | None = None
        self._zoom = self._zoom_before_whole = 0
        self.texts = {"window": "", "threshold": ""}
        self.error: InputError | None = None
        self._exact_kmers = self._by_matrix = False
        self._ascii = appearance.ascii
        # Braille tells the strands apart by colour alone.
        self._blocks = appearance.depth == "none"
        self._pair: tuple[Record, Record] | None = None

    @property
    def applies(self) -> bool:
        in_force = self.study.checked.in_force
        return not (in_force and in_force.scoring.translate)

    @property
    def style(self) -> Style:
        return "ascii" if self._ascii else "blocks" if self._blocks else "braille"

    @property
    def gutter(self) -> int:
        return len(str(self.plot.a.highest_position)) + 3 if self.plot else 0

    @property
    def is_of_result(self) -> bool:
        solved = self.study.solved
        return bool(solved and not self.study.stale and (solved.result.a, solved.result.b) == self._pair)

    def catch_up(self) -> None:
        self.error = None
        try:
            asked = self._settings()
        except InputError as error:
            self.note = self.error = error
            return
        if not asked:
            self.note = self.waiting
            return
        if not asked.a.letters:
            self.note = "A is empty: press a to type it, or o to open a file."
            return
        if self.shows_seeds and (seeded := self._plot_of_seeds()):
            self.note, (self.plot, chain) = "", seeded
            self.area = self.area_of(self.plot)
            self._fetch_raster(self.plot, self.area, chain)
            return
        self.shows_seeds = False
        found = self.study.tasks.fetch("dots", "Finding dots", asked, asked.plot)
        if isinstance(found, InputError):
            self.error = found if found.field in self.texts else None
            is_changed = asked.window or asked.threshold is not None or asked.matrix
            self.note = InputError(f"{in_form_words(found)}. :default restores the settings.") if is_changed else found
            return
        self.plot = plot = found or self.plot
        self.note = "" if plot else "Finding dots…"
        if plot:
            self.area = self.area_of(plot)
            best = self.study.tasks.fetch("chain", "Chaining", plot, plot.best_chain) if self.shows_chain else None
            self._fetch_raster(plot, self.area, best if isinstance(best, Segments) else None)

    def command(self) -> str:
        if not (plot := self.plot):
            return super().command()
        inputs = self.study.inputs
        options = {"window": str(plot.window), "threshold": format_number(plot.threshold)}
        options |= {"type": inputs.form.get("type", ""), "matrix": plot.matrix or "", "reversed": str(plot.reversed)}
        a = inputs.a.source("a")
        return command_line("dotplot", a, a if plot.a == plot.b else inputs.b.source("b"), options)

    def svg_maker(self) -> Callable[[Job], str]:
        """For the whole plot with the present settings and overlays."""
        asked, chained, view = self._settings(), self.shows_chain, self.study.view
        path = _path_of(self._overlaid, view.grid if view else None)

        def make(job: Job) -> str:
            assert asked
            plot = asked.plot(job)
            return to_svg(plot, path, plot.best_chain(job) if chained else None)

        return make

    def click(self, x: int, y: int) -> None:
        if area := self.area:
            x, y = x - self.gutter, y - _LINES_ABOVE
            if 0 <= x < area.across.size and 0 <= y < area.down.size:
                self.cursor = area.down.letter(y), area.across.letter(x)

    def move(self, down: int, across: int) -> None:
        if plot := self.plot:
            area = self.area_of(plot)
            i, j = self.cursor
            i, j = i + down * area.down.step, j + across * area.across.step
            self.cursor = max(0, min(i, len(plot.a) - 1)), max(0, min(j, len(plot.b) - 1))

    def zoom_in(self, steps: int) -> None:
        if plot := self.plot:
            area = self.area_of(plot)
            if steps > 0:
                self.cursor = nearest_dot(plot, area, self.cursor)
            if steps < 0 or not area.is_closest:
                self._zoom = max(self._zoom + steps, 0)

    def switch_whole(self) -> None:
        self._zoom, self._zoom_before_whole = 0 if self._zoom else self._zoom_before_whole, self._zoom

    def value_in_use(self, name: str) -> str:
        """The window or the threshold of the plot on show."""
        return format_number(getattr(self.plot, name)) if self.plot else ""

    def store(self, name: str, text: str) -> None:
        self.texts[name] = text
        self._exact_kmers &= name == "window"

    def change_window(self, step: int) -> None:
        if plot := self.plot:
            window = self._window or plot.window
            window += step * (1 if window + step <= 20 else 5 if window + step <= 100 else 50)
            self.texts = {"window": str(max(1, window)), "threshold": ""}

    def change_threshold(self, step: int) -> None:
        if plot := self.plot:
            window = self._window or plot.window
            threshold = (plot.threshold if self._threshold is None else self._threshold) + step
            threshold = threshold if plot.matrix else max(1, min(threshold, window))
            self.texts, self._exact_kmers = {"window": str(window), "threshold": format_number(threshold)}, False

    def switch_kmers(self) -> None:
        if plot := self.plot:
            self._exact_kmers, self._by_matrix = not self._exact_kmers, False
            # The shortest k-mer of which two unrelated sequences share only a few.
            by_chance = math.log(max(len(plot.a) * len(plot.b), 1), 4 if plot.type == "dna" else 16)
            self.texts = {"window": str(max(round(by_chance) - 1, 2)) if self._exact_kmers else "", "threshold": ""}

    def switch_matrix(self) -> None:
        in_force = self.study.checked.in_force
        if not self._by_matrix and not (in_force and in_force.scoring.matrix):
            raise InputError("no matrix is in use; choose one in the form")
        self._by_matrix, self._exact_kmers, self.texts["threshold"] = not self._by_matrix, False, ""

    def restore(self) -> None:
        self.texts = dict.fromkeys(self.texts, "")
        self._exact_kmers = self._by_matrix = False

    def next_path(self) -> None:
        self.path_as = _PATHS[(_PATHS.index(self.path_as) + 1) % len(_PATHS)]

    def switch_chain(self) -> None:
        self.shows_chain = not self.shows_chain

    def switch_seeds(self) -> None:
        if not self.shows_seeds and not (self.study.solved and self.study.solved.result.seeds):
            raise InputError("this result was not found by seeds; set Band to seeds in the form")
        self.shows_seeds, self.is_alone, self.plot = not self.shows_seeds, False, None

    def switch_drawing(self) -> None:
        self._blocks = not self._blocks

    def switch_reversed(self) -> None:
        if self.plot and self.plot.type != "dna":
            raise InputError("only DNA has a reverse complement; these matches are plain reversed ones already")
        self._reversed = not self._reversed

    def switch_alone(self) -> None:
        self.is_alone = not self.is_alone

    def area_of(self, plot: DotPlot) -> PlotArea:
        height, width, before = self.height - _LINES_AROUND, self.width - self.gutter - 2, self.area
        i, j = self.cursor
        return PlotArea(
            Side.around(i, len(plot.a), self._zoom, height, 1, before.down if before else None),
            Side.around(j, len(plot.b), self._zoom, width - width % 2, 2, before.across if before else None),
        )

    @property
    def _window(self) -> int | None:
        text = self.texts["window"].strip()
        return parse_whole(text, "window") if text else None

    @property
    def _threshold(self) -> float | None:
        text = self.texts["threshold"].strip()
        return parse_number(text, "threshold") if text else None

    def _settings(self) -> _PlotSettings | None:
        checked = self.study.checked
        if (a := checked.records.get("a")) is None:
            return None
        b = a if self.is_alone else checked.records.get("b") or a
        if self._pair != (a, b):
            if self._pair:
                self.restore()
            self._pair, self.plot, self.area, self._zoom, self.raster = (a, b), None, None, 0, None
            self.cursor, self._zoom_before_whole = (len(a) // 2, len(b) // 2), 0
        matrix = checked.in_force.scoring.loaded_matrix if self._by_matrix and checked.in_force else None
        type = checked.settings.type if checked.settings else None
        asked = _PlotSettings(a, b, type, matrix, self._window, self._threshold, self._reversed)
        return replace(asked, threshold=self._window) if self._exact_kmers else asked

    def _plot_of_seeds(self) -> tuple[DotPlot, Segments] | None:
        """The k-mers that the heuristic found, and the anchors that it chained."""
        if not (self.is_of_result and (solved := self.study.solved) and (seeds := solved.result.seeds)):
            return None
        if not self._seeded or self._seeded[0] is not seeds:
            grid = solved.result.grid
            self._seeded = (
                seeds,
                *plot_of_anchors(grid.a, grid.b, solved.result.alignment.type, seeds.words, seeds.chain),
            )
        return self._seeded[1:]

    @property
    def _overlaid(self) -> Alignment | None:
        return self.study.view.alignment if self.study.view and self.path_as and self.is_of_result else None

    def _fetch_raster(self, plot: DotPlot, area: PlotArea, chain: Segments | None) -> None:
        tasks, style, view = self.study.tasks, self.style, self.study.view
        # A line would join the two ends of a path that runs over the origin.
        connected = self.path_as == "line" and not (view and view.grid.b.rotation)
        shown, grid = self._overlaid, view.grid if view else None

        def work(_: Job) -> Raster:
            return raster_of(plot, area, style, _path_of(shown, grid), connected, chain)

        found = tasks.fetch("picture", "Drawing", (plot, area, style, shown, connected, chain), work)
        # An old picture of the same size stays for the moment that the new one takes, so the screen does not flash.
        if isinstance(found, Raster):
            self.raster = found
        elif self.raster and self.raster.area.size != area.size:
            self.raster = None


def _path_of(alignment: Alignment | None, grid: Grid | None) -> Path | None:
    if not (alignment and grid):
        return None
    rows, columns = alignment.cells
    if turned := grid.b.rotation:  # the plot has B as its file has it
        columns = (columns + turned - 1) % grid.n + 1
    return grid.m - rows if alignment.a.reverse else rows, columns
