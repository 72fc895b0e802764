"""The page of any list."""

from tui.app.drawing.lists.compare import compare_page
from tui.app.drawing.lists.differences import differences_page
from tui.app.drawing.lists.hits import hits_page
from tui.app.drawing.lists.page import Page
from tui.app.drawing.lists.search import search_page
from tui.app.state.tabs.compare import CompareTab
from tui.app.state.tabs.differences import DifferencesTab
from tui.app.state.tabs.features import FeaturesTab
from tui.app.state.tabs.hits import HitsTab
from tui.app.state.tabs.listing import ListTab
from tui.app.state.tabs.search import SearchTab
from tui.app.state.tabs.split import SplitTab
from tui.app.style.look import Look


def page_of(tab: ListTab, look: Look) -> Page:
    """Draw a tab that has caught up and has no note. A feature's drawing is imported with its first page."""
    if isinstance(tab, DifferencesTab):
        return differences_page(tab)
    if isinstance(tab, CompareTab):
        return compare_page(tab)
    if isinstance(tab, HitsTab):
        return hits_page(tab)
    if isinstance(tab, SearchTab):
        return search_page(tab)
    if isinstance(tab, FeaturesTab):
        from tui.app.drawing.lists.features import features_page

        return features_page(tab)
    if isinstance(tab, SplitTab):
        from tui.app.drawing.lists.split import split_page

        return split_page(tab, look)
    from tui.app.drawing.lists.primers import primers_page
    from tui.app.drawing.lists.reads import reads_page
    from tui.app.state.tabs.primers import PrimersTab
    from tui.app.state.tabs.reads import ReadsTab

    assert isinstance(tab, PrimersTab | ReadsTab)
    return primers_page(tab) if isinstance(tab, PrimersTab) else reads_page(tab)
