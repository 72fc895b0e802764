"""`alignscope align`."""

from collections.abc import Iterator

from engine import InputError, Settings
from engine.reading import FurtherRecordsNotice, Reading
from engine.sequences.guessing import can_be_dna
from engine.writing.features import check_features_format
from tui.commands.confidence import check_confidence
from tui.commands.console import Console
from tui.commands.one_pair import pair_pieces
from tui.commands.request import Request


def run(request: Request) -> int:
    if "features" in request.options:
        check_features_format(request.format)
    if "split" in request.options:
        from tui.commands import split

        return split.run(request)
    if request.format == "vcf":
        raise InputError("--format vcf needs --split; add it, or use alignscope check for reads", "format")
    settings = request.settings()
    check_confidence(request)
    for name in ("hits", "limit"):  # a slip is refused before any file is read
        request.whole(name)
    if {"each", "paired"} & request.options.keys():
        from tui.commands import many_pairs

        return many_pairs.run(request, settings)
    with Console(request).working() as console:
        a, b = request.read_pair(settings.type, console.job)
        console.notice(*_reading_notices(request, settings, a, b))
        console.write(pair_pieces(request, a.record, b.record, settings, console))
    return 0


def _reading_notices(request: Request, settings: Settings, a: Reading, b: Reading) -> Iterator[str]:
    """The one about a file's further records names --split, where that would take them."""
    has_two_sides = len(request.words) == 2 and settings.type in (None, "dna")
    for notice in (*a.notices, *b.notices):
        if has_two_sides and isinstance(notice, FurtherRecordsNotice) and all(map(can_be_dna, (a.record, b.record))):
            yield f"{notice}, or use --split to align them all"
        else:
            yield notice
