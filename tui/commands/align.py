"""`alignscope align`."""

from tui.commands.console import Console
from tui.commands.one_pair import pair_pieces
from tui.commands.request import Request


def run(request: Request) -> int:
    settings = request.settings()
    for name in ("hits", "limit"):  # a slip is refused before any file is read
        request.whole(name)
    if {"each", "paired"} & request.options.keys():
        from tui.commands import many_pairs

        return many_pairs.run(request, settings)
    with Console(request).working() as console:
        a, b = request.read_pair(settings.type, console.job)
        console.notice(*a.notices, *b.notices)
        console.write(pair_pieces(request, a.record, b.record, settings, console))
    return 0
