"""`alignscope align --split`."""

from engine import InputError, Settings, split_align
from engine.analysis.split import check_split, split_caveats, split_pieces
from engine.reading import read_sides
from tui.commands.console import Console
from tui.commands.features import asked_features
from tui.commands.options import flag
from tui.commands.request import Request
from tui.commands.spelling import in_flag_words

_EVERY_RECORD = "takes every record of both files together"
_ONE_ANSWER = "gives one set of segments, and no ties"
# Each option that does not go with it, and what --split does instead.
_CLASHES = {
    "each": _EVERY_RECORD,
    "paired": _EVERY_RECORD,
    "hits": "finds all the segments by itself",
    "all": _ONE_ANSWER,
    "count": _ONE_ANSWER,
    "limit": _ONE_ANSWER,
    "significance": "gives no E-value",
    "confidence": "gives no chances",
    "three_letter": "is for nucleotides",
}


def run(request: Request) -> int:
    settings = checked_settings(request)
    with Console(request).working() as console:
        choices = {name: request.options.get(name) for name in ("a_id", "b_id", "a_range", "b_range")}
        a, b = request.sources
        sides = read_sides(a, b, **choices, type=settings.type, job=console.job, circular=request.circular)
        console.notice(*sides.notices)
        result = split_align(sides.a, sides.b, settings, job=console.job)
        console.notice(*result.notices, *split_caveats(result, request.format))
        features = asked_features(request, result, result.b, console)
        console.job.begin("Writing")
        pieces = split_pieces(
            result,
            request.format,
            notices=console.notices,
            layout=console.layout,
            spell=in_flag_words,
            features=features,
        )
        console.write(pieces, keep_progress=True)
    return 0


def checked_settings(request: Request) -> Settings:
    """Whatever does not go with --split is refused here, before any file is read."""
    for name, instead in _CLASHES.items():
        if name in request.options:
            raise InputError(f"--split {instead}; drop it or {flag(name)}", name)
    settings = request.settings()
    check_split(settings, request.format)
    return settings
