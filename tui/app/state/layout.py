"""Where the panes go. The layout follows the pair: a short one's table is shown whole, and a long one's alignment."""

from dataclasses import replace
from typing import NamedTuple

from tui.app.state.blocks import FEWEST_LINES, Blocks
from tui.app.state.tabs.grid import GridTab
from tui.app.state.tabs.tab import Tab
from tui.app.state.tabs.viewport import Viewport

# A title, and two rows of terms side by side.
_COMPACT_INSPECTOR = 3
# The recurrence of a homework pair is this wide, and so are its terms' names with their numbers.
_ASIDE_WIDTH = 38
# A title, and the two rows of an alignment.
_LINES_OF_A_TIE = 3
# In fewer lines a long pair's table is a smear.
_FEWEST_GRID_LINES = 12
# Beside a long pair's table, the alignment keeps room for sixty letters with their names and positions.
_ALIGNMENT_WIDTH = 84
_LEAST_GRID_WIDTH = 46


class Area(NamedTuple):
    """A pane's place, from the top left corner of the views. An empty one is hidden."""

    x: int = 0
    y: int = 0
    width: int = 0
    height: int = 0

    @property
    def bottom(self) -> int:
        return self.y + self.height


class Layout(NamedTuple):
    """`whole` is the view of a table that fits."""

    tab: Area = Area()
    inspector: Area = Area()
    alignment: Area = Area()
    ties: Area = Area()
    whole: Viewport | None = None


def fitting_view(grid: GridTab, width: int, height: int) -> Viewport | None:
    """The roomiest view of the whole table that leaves the other panes their due."""
    for port in grid.whole_views():
        others = FEWEST_LINES + (_COMPACT_INSPECTOR + 2 if port.zoom.kind == "spacious" else 0)
        # Besides the cells, a title and the letters of B.
        if port.width <= width and 2 + port.cell_lines + others <= height:
            return port
    return None


def around_grid(grid: GridTab, blocks: Blocks, width: int, height: int, alignment_leads: bool) -> Layout:
    """Lays out the grid, its inspector and the alignment. `alignment_leads` where the user went to the alignment."""
    view = grid.study.view
    if not view:
        return stacked(blocks, width, height, FEWEST_LINES + 2)
    if view.lesson:
        return Layout(Area(0, 0, width, height))
    if view.is_long and (alignment_leads or not (grid.is_asked_for or view.stepper)):
        return _alignment_first(grid, blocks, width, height)
    if port := fitting_view(grid, width, height):
        blocks.width = width
        layout = _recurrence_beside(grid, blocks, width, height) or _recurrence_below(port, grid, blocks, width, height)
        if layout.whole and grid.is_at(layout.whole.zoom):
            blocks.catch_up(layout.alignment.height)
            return layout
    room = height * 3 // 5 if alignment_leads else modest_room(height)
    return _with_inspector(stacked(blocks, width, height, room), grid, height)


def around_tab(tab: Tab, blocks: Blocks, width: int, height: int, alignment_leads: bool) -> Layout:
    """Lays out a list or the dot plot, and the alignment under it if the window is high enough."""
    if not alignment_leads and height < tab.ALIGNMENT_FROM_HEIGHT:
        return Layout(Area(0, 0, width, height))
    is_modest = tab.LEADS and not alignment_leads
    return stacked(blocks, width, height, modest_room(height) if is_modest else (height + 3) * 3 // 5)


def modest_room(height: int) -> int:
    """The alignment's lines where the pane above it is what the user looks at."""
    return max((height - 9) * 2 // 5, FEWEST_LINES + 2)


def stacked(blocks: Blocks, width: int, height: int, room: int) -> Layout:
    """The alignment takes what it needs of its `room`, and the tab above it the rest."""
    blocks.width = width
    blocks.catch_up(room)
    top = max(height - blocks.height, 0)
    return Layout(Area(0, 0, width, top), alignment=Area(0, top, width, height - top))


def _with_inspector(layout: Layout, grid: GridTab, height: int) -> Layout:
    """Takes the inspector's lines from the foot of the grid."""
    if not grid.is_explained:
        return layout
    tab = layout.tab
    lines = min(1 + grid.most_terms, max(_COMPACT_INSPECTOR, (height - 5) // 4), tab.height // 3)
    lines = lines if lines > 1 else 0
    return layout._replace(
        tab=tab._replace(height=tab.height - lines), inspector=Area(0, tab.height - lines, tab.width, lines)
    )


def _alignment_first(grid: GridTab, blocks: Blocks, width: int, height: int) -> Layout:
    """The grid stands beside the alignment, or above it, or waits for a key."""
    if width >= _ALIGNMENT_WIDTH + _LEAST_GRID_WIDTH:
        # A character is about twice as high as it is wide, so this much is a square.
        grid_width = min(width - _ALIGNMENT_WIDTH, 2 * height, width * 2 // 5)
        blocks.width = width - grid_width - 1
        blocks.catch_up(height)
        table = Area(0, 0, grid_width, height if grid.is_explained else min(height, grid_width // 2 + 4))
        return _with_inspector(Layout(table, alignment=Area(grid_width + 1, 0, blocks.width, height)), grid, height)
    blocks.width = width
    if height - (needed := blocks.lines_for_all()) >= _FEWEST_GRID_LINES:
        return _with_inspector(stacked(blocks, width, height, needed), grid, height)
    blocks.catch_up(height)
    return Layout(alignment=Area(0, 0, width, height))


def _recurrence_beside(grid: GridTab, blocks: Blocks, width: int, height: int) -> Layout | None:
    """For a table that leaves room at its side, though its cells have all their arrows."""
    # A title, the recurrence's head and its terms, what the title had no room for, and a key.
    recurrence = grid.most_terms + 7
    for port in grid.whole_views():
        table = Area(0, 0, port.width, max(1 + port.height, recurrence))
        if port.is_roomy and table.width + 1 + _ASIDE_WIDTH <= width and table.height + FEWEST_LINES + 1 <= height:
            inspector = Area(table.width + 1, 0, width - table.width - 1, recurrence)
            alignment, below = _alignment_and_rest(blocks, Area(0, table.height, width, height - table.height))
            aside = inspector._replace(y=recurrence, height=table.height - recurrence)
            return Layout(table, inspector, alignment, below if below.height >= _LINES_OF_A_TIE else aside, port)
    return None


def _recurrence_below(port: Viewport, grid: GridTab, blocks: Blocks, width: int, height: int) -> Layout:
    """Spare lines go first to the inspector, then to B's positions, the alignment's counts and the recurrence."""
    spare = height - 2 - port.cell_lines - FEWEST_LINES
    # With no lines of its own, the inspector speaks in the grid's title.
    lines = min(spare, _COMPACT_INSPECTOR) if spare > 1 else 0
    if spare == lines:
        port = replace(port, header=1)
    table = Area(0, 0, width, 1 + port.height)
    left = height - table.height - min(blocks.lines_for_all(), FEWEST_LINES + 1)
    if left > grid.most_terms:
        lines = min(left, grid.most_terms + 2)
    top = table.height + lines
    alignment, ties = _alignment_and_rest(blocks, Area(0, top, width, height - top))
    return Layout(table, Area(0, table.height, width, lines), alignment, ties, port)


def _alignment_and_rest(blocks: Blocks, area: Area) -> tuple[Area, Area]:
    alignment = area._replace(height=min(blocks.lines_for_all(), area.height))
    return alignment, area._replace(y=alignment.bottom, height=area.height - alignment.height)
