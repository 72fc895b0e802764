"""`alignscope primers`."""

from engine import format_primers, place_primers
from engine.analysis.primers import primers_headline
from engine.reading.given import Sequences
from tui.commands.check import read_reference, reference_word
from tui.commands.console import Console
from tui.commands.request import Request

_SOME_NOT_PLACED = 2


def run(request: Request) -> int:
    with Console(request).working() as console:
        reference: Sequences = reference_word(request)
        if "b_id" in request.options:
            reference = reading = read_reference(request, console.job)
            console.notice(*reading.notices)
        result = place_primers(request.words[:-1], reference, circular=request.circular or None, job=console.job)
        console.notice(*result.notices)
        if request.format == "fasta" and result.primers and not result.products:
            console.notice(f"there is no product to write; {primers_headline(result)}")
        report = format_primers(result, request.format, [*console.notices, *result.failures], console.layout)
        console.write([report] if result.primers or request.format != "text" else [])
        console.notice(*("error: " + line for line in result.failures))
    return _SOME_NOT_PLACED if result.failures else 0
