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

    `traced` is drawn under the remarks.
    """

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    top: int
    remarks: Sequence[Line]
    above: Sequence[Line] = ()
    traced: Traced | None = None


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
