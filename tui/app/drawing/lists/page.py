"""The part of a list that is on screen."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tui.app.drawing.traced import Traced
from tui.app.state.tabs.listing import ListTab
from tui.app.style.lines import Line

# A cell that starts with this is a bar of a chart.
BAR = "▇"
Cell = str | Line


class Page(NamedTuple):
    """The rows on screen, of which the first is row `top` of the list. A heading that starts with > is of numbers.

    `traced` are drawn under the remarks. With no headings, each cell is a row of the list, column after column.
    """

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    top: int
    remarks: Sequence[Line]
    above: Sequence[Line] = ()
    traced: Sequence[Traced] = ()


def laid_out(
    tab: ListTab,
    title: str,
    headings: Sequence[str],
    row: Callable[[int], Sequence[Cell]],
    remarks: Sequence[Line] = (),
    above: Sequence[Line] = (),
) -> Page:
    """The page round the chosen row. Only the rows on screen are made, so a list may be of any length."""
    places = tab.scroll(len(remarks) + len(above))
    return Page(title, headings, list(map(row, places)), places.start, remarks, above)


def side_by_side(
    tab: ListTab, title: str, cell: Callable[[int], Cell], columns: int, height: int, remarks: Sequence[Line]
) -> Page:
    """The page that holds the chosen row, with the rows in several columns. It turns as a whole."""
    top = tab.top = tab.place - tab.place % (columns * height)
    places = (range(top + line, top + columns * height, height) for line in range(height))
    rows = [[cell(place) if place < tab.row_count else "" for place in line] for line in places]
    return Page(title, (), rows, top, remarks)
