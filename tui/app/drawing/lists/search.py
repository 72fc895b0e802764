"""The list of a search's best records."""

from engine.scoring.numbers import format_number
from engine.sequences.names import short_name, short_names
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.drawing.lists.weights import WEIGHT_HEADINGS, chance_remark, weight_cells
from tui.app.state.form import parameters
from tui.app.state.tabs.search import SearchTab
from tui.app.state.wording import measure
from tui.app.style.lines import clipped, clipped_apart


def search_page(tab: SearchTab) -> Page:
    """Draw the records that score best."""
    assert tab.searched
    found, weights = tab.searched.result, tab.searched.statistics
    # The table gives a column a third of the width.
    room = tab.width // 3 - len(" (-)") * any(hit.strand == "-" for hit in found.hits)
    names = clipped_apart(short_names([hit.record.id for hit in found.hits]), room)

    def row(place: int) -> list[Cell]:
        hit = found.hits[place]
        record = hit.record
        name = names[place] + (" (-)" if hit.strand == "-" else "")
        weight = weight_cells(weights.of(hit.score)) if weights else []
        return [str(place + 1), format_number(hit.score), *weight, name, f"{len(record):,}", record.description]

    query = clipped(short_name(found.query.id), 16)
    title = f"{query} against {found.searched:,} records  {parameters(found.settings)}"
    first = ">#", ">" + measure(found.settings), *(WEIGHT_HEADINGS if weights else ())
    remarks = chance_remark(weights, (hit.score for hit in found.hits), tab.width) if weights else ()
    return laid_out(tab, title, (*first, "record", ">length", "description"), row, remarks)
