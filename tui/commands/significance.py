"""`--significance`."""

from typing import TYPE_CHECKING

from engine import InputError, Result, statistics
from engine.pairwise.significance import Statistics
from tui.commands.console import Notes
from tui.commands.request import Request

if TYPE_CHECKING:
    from engine.analysis.search import SearchResult


def asked_statistics(request: Request, found: "Result | SearchResult", notes: Notes) -> Statistics | None:
    """None if they were not asked for, or if there are none, which a notice then explains."""
    if "significance" not in request.options:
        return None
    try:
        return statistics(found, notes.job)
    except InputError as error:
        notes.notice(error.message)
        return None
