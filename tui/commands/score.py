"""`alignscope score`."""

from dataclasses import replace

from engine import InputError, solve
from engine.reading import Origin, parse_aligned, read_aligned
from engine.writing.given import format_given
from tui.commands.console import Console
from tui.commands.request import Request


def run(request: Request) -> None:
    settings, words = request.settings(), request.words
    if settings.preset == "auto":  # the rows are given, and with them the strand and where B starts
        settings = replace(settings, strand="forward", circular=bool(settings.circular))
    # A lone "-" beside another row is a gap.
    if len(words) == 2 and any(word != "-" and Origin.of(word).is_file for word in words):
        raise InputError("give one file that holds both rows, or type the two rows")
    with Console(request).working() as console:
        if len(words) == 2:
            a, b, a_row, b_row = parse_aligned("\n".join(words), type=settings.type, on_notice=console.notice)
        else:
            a, b, a_row, b_row = read_aligned(words[0], type=settings.type, on_notice=console.notice)
        result = solve(a, b, settings, job=console.job)
        console.notice(*result.notices)
        console.write([format_given(result, result.rescore(a_row, b_row), request.format, console.layout)])
