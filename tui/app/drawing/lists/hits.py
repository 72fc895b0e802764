"""The list of further local hits."""

from engine.scoring.numbers import format_number
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.drawing.lists.weights import WEIGHT_HEADINGS, WIDTH_FOR_IDENTITY_TOO, chance_remark, weight_cells
from tui.app.state.form import in_form_words
from tui.app.state.tabs.hits import HitsTab
from tui.app.state.wording import identity, spans


def hits_page(tab: HitsTab) -> Page:
    """Draw the hits that were found so far."""
    stream, statistics = tab.stream, tab.statistics
    shows_identity = not statistics or tab.width >= WIDTH_FOR_IDENTITY_TOO

    def row(place: int) -> list[Cell]:
        hit = tab.found[place]
        weight = weight_cells(statistics.of(hit.score)) if statistics else []
        identities = [identity(hit)] if shows_identity else []
        return [str(place + 1), format_number(hit.score), *spans(hit), *identities, *weight]

    title = "these are all" if stream.finished else "more are found as you move down"
    last = [*(["identity"] if shows_identity else []), *(WEIGHT_HEADINGS if statistics else ())]
    return laid_out(
        tab,
        in_form_words(stream.error) if stream.error else title,
        (">#", ">score", "of A", "of B", *last),
        row,
        chance_remark(statistics, (hit.score for hit in stream.items), tab.width) if statistics else (),
    )
