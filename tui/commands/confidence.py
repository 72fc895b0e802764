"""`--confidence`."""

from collections.abc import Iterable

from engine import Alignment, InputError, Result
from tui.commands.console import Notes
from tui.commands.request import Request

_FORMATS = ("text", "json", "svg", "html")


def check_confidence(request: Request) -> None:
    """Whatever does not go with it is refused here, before any file is read."""
    if "confidence" not in request.options:
        return
    if request.format not in _FORMATS:
        raise InputError(f"--format {request.format} has no place for --confidence; use {', '.join(_FORMATS)}", "format")
    if "hits" in request.options:
        cause = "--confidence weighs the best alignment against its rivals, which --hits lists"
        raise InputError(f"{cause}; drop one, or give a hit's --a-range and --b-range", "hits")


def with_asked_confidence(
    request: Request, result: Result, ties: Iterable[Alignment] | None, notes: Notes
) -> tuple[Alignment, Iterable[Alignment] | None]:
    """The best alignment and any ties, with their chances if asked. If there are none, a notice explains."""
    if "confidence" not in request.options:
        return result.alignment, ties
    try:
        chances = result.chances(notes.job)
    except InputError as error:
        notes.notice(error.message)
        return result.alignment, ties
    notes.notice(*chances.caveats)

    def weighed(alignment: Alignment) -> Alignment:
        return alignment.carrying(chances.of(alignment, notes.job))

    return weighed(result.alignment), None if ties is None else map(weighed, ties)
