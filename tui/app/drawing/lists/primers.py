"""The primers' products, their sites, and how the chosen one anneals."""

from functools import partial

from engine import PrimerResult
from engine.analysis.primers import annealing_lines, place_words, primers_headline, product_words, site_words
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.state.tabs.primers import PrimersTab
from tui.app.style.lines import Line, clipped, clipped_apart, paragraph

# In a low window, further products would push out the list.
_MOST_PRODUCTS_SHOWN = 3
# The primer over its site, and two lines of words.
_DETAIL_LINES = 5


def primers_page(tab: PrimersTab) -> Page:
    """Draw the sites under the products."""
    assert tab.result
    title, headings = primers_headline(tab.result), ("primer", "site", "strand", "anneals over")
    title = title[0].upper() + title[1:]
    ids = [primer.id for primer, _ in tab.rows]
    names = dict(zip(ids, clipped_apart(ids, tab.width // 4), strict=True))
    return laid_out(tab, title, headings, partial(_row, tab, names), [[], *_details(tab)], _products(tab, tab.result))


def _row(tab: PrimersTab, names: dict[str, str], place: int) -> list[Cell]:
    """The cells of one site, or of a primer that has none."""
    primer, site = tab.rows[place]
    name = names[primer.id]
    if not site:
        return [name, [("no site", "error")], "", ""]
    assert tab.result
    return [name, place_words(tab.result, site, site), site.strand, site_words(site)]


def _products(tab: PrimersTab, result: PrimerResult) -> list[Line]:
    """A line for each product, as far as there is room."""
    most = max(_MOST_PRODUCTS_SHOWN, tab.height // 4)
    lines: list[Line] = [
        [(clipped(" Product of " + product_words(result, each), tab.width), "strong")]
        for each in result.products[:most]
    ]
    if left_out := len(result.products) - len(lines):
        lines.append([(f" and {left_out:,} more: e exports them", "dim")])
    return lines


def _details(tab: PrimersTab) -> list[Line]:
    """How the chosen primer anneals: always in as many lines, so that the list holds still."""
    lines: list[Line] = []
    if site := tab.rows[min(tab.place, tab.row_count - 1)][1]:
        lines = [[(clipped(" " + line, tab.width), "")] for line in annealing_lines(site)]
        lines += paragraph(site_words(site), tab.width, "dim")
    return (lines + [[]] * _DETAIL_LINES)[:_DETAIL_LINES]
