"""`alignscope primers`."""

from dataclasses import replace

from engine import format_primers, place_primers
from tui.commands.check import read_reference
from tui.commands.console import Console
from tui.commands.request import Request

_SOME_NOT_PLACED = 2


def run(request: Request) -> int:
    with Console(request).working() as console:
        reference = read_reference(request, console.job)
        record = replace(reference.record, circular=True) if request.circular else reference.record
        result = place_primers(request.words[:-1], record, job=console.job)
        console.notice(*reference.notices, *result.notices)
        report = format_primers(result, request.format, [*console.notices, *result.failures], console.layout)
        console.write([report] if result.primers or request.format != "text" else [])
        console.notice(*("error: " + line for line in result.failures))
    return _SOME_NOT_PLACED if result.failures else 0
