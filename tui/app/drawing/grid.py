"""The grid with its title, minimap and legend. Only the cells on screen are drawn."""

from itertools import zip_longest

from engine.scoring.numbers import format_number
from tui.app.drawing.cells import Cells, term_role
from tui.app.drawing.inspector import cell_in_brief
from tui.app.drawing.legend import ramp_lines, table_keys
from tui.app.drawing.minimap import Minimap
from tui.app.drawing.small_tables import halving_lines, layer_lines, practice_lines
from tui.app.state.form import parameters
from tui.app.state.practice import Practice
from tui.app.state.solved import Solved
from tui.app.state.tabs.grid import GridTab
from tui.app.state.tabs.patch import NO_VALUE, Patch
from tui.app.state.tabs.viewport import Zoom
from tui.app.style.lines import Line, faded, fitted, joined, rule, width_of
from tui.app.style.look import Look


class GridPicture:
    """It keeps the minimap from one drawing to the next."""

    def __init__(self) -> None:
        self._minimap: Minimap | None = None

    def lines(self, tab: GridTab, look: Look, has_keys: bool, explains: bool = False) -> list[Line]:
        """The title `explains` the cursor's cell where the inspector has no room."""
        solved, port, patch = tab.study.solved, tab.port, tab.patch
        assert solved and port and patch
        view, settings = solved.view, parameters(solved.result.settings)
        if isinstance(view.lesson, Practice):
            top = rule([("Practice", "strong")], [(settings, "")], tab.width, has_keys)
            return [top, *practice_lines(view.lesson, tab.width, tab.height)]
        if view.lesson:
            title = [("Hirschberg", "strong"), (f"  {view.lesson.held}", "")]
            return [
                rule(title, [(settings, "")], tab.width, has_keys),
                *halving_lines(view.lesson, tab.width, tab.height),
            ]
        if tab.is_side_by_side:
            shown, lines = layer_lines(tab, view)
            title = joined([[("Layers", "strong")], [(shown, "dim")] if shown else []], tab.width - len(settings) - 7)
            top = rule(title, [(settings, "")], tab.width, has_keys)
            return [top, *(faded(lines) if tab.study.is_faded else lines)]
        sources = {
            port.place_of(each.source): term_role(view.cursor, each.source) + " source" * each.best
            for each in sorted(tab.candidates or (), key=lambda each: each.best)
            if each.source and port.zoom.has_numbers
        }
        lines = Cells(view.grid, port, patch, tab.paint, port.place_of(view.cursor), sources, look).lines()
        if (side := tab.side_width) and not view.hides_path:
            if not self._minimap or (self._minimap.alignment, self._minimap.width) != (view.alignment, side - 2):
                self._minimap = Minimap(view.alignment, side - 2, look.ascii)
            legend = ramp_lines(patch, side - 2) + table_keys(tab)
            beside = self._minimap.lines(port) + [[(" ", ""), *line] for line in legend]
            pairs = zip_longest(lines, beside)
            lines = [fitted(left or [], tab.width - side) + (right or []) for left, right in pairs]
        parts = cell_in_brief(tab, view) if explains else _title(solved, port.zoom, patch, tab.width)
        room = tab.width - len(settings) - 7
        if patch.is_of_chances:  # that these are no scores matters more than the settings
            room = max(room, width_of(joined(parts[:2], tab.width)))
        title = joined(parts, room)
        top = rule(title, [(settings, "")], tab.width, has_keys)
        return [top, *(faded(lines) if tab.study.is_faded else lines)]

    def cell_at(self, tab: GridTab, x: int, y: int) -> tuple[int, int] | None:
        """The cell drawn at this place, in the grid or the minimap."""
        if tab.is_side_by_side or (tab.study.view and tab.study.view.lesson):
            return None
        if (on_map := x - (tab.width - tab.side_width)) >= 0:
            return self._minimap.cell_at(on_map, y - 1) if self._minimap else None
        return tab.port.cell_at(x, y - 1) if tab.port else None


def _title(solved: Solved, zoom: Zoom, patch: Patch, width: int) -> list[Line]:
    view, layers = solved.view, solved.view.grid.layers
    title: list[Line] = [[("Suffix table", "warning") if view.grid.direction == "suffix" else ("Grid", "strong")]]
    if patch.is_of_chances:
        title += [[("chance of each pair", "")], [("v for the scores", "dim")]]
    elif zoom.is_sampled:
        title.append([("zoomed out", "dim")])
        if patch.extremes:
            title.append([("shades from {} to {}".format(*map(format_number, patch.extremes)), "dim")])
        title.append([("· not computed", "dim")] if (patch.heat == NO_VALUE).any() else [])
        title.append([("v for the chances", "dim")] if view.doubts else [])
    elif view.grid.is_one_table:
        return title
    elif sum(map(len, layers)) + 2 * len(layers) > width // 2 - len("Grid  layers:"):
        title.append([("layer: ", "dim"), (layers[view.layer], "strong")])
    else:
        names = [[(f"[{name}]", "strong") if at == view.layer else (name, "dim")] for at, name in enumerate(layers)]
        title.append([("layers: ", "dim"), *joined(names, width)])
    return title
