"""`alignscope check`."""

import os

import engine
from engine import InputError, Job, Record
from engine.reading import Origin, Reading, read_sequence
from engine.reading.source import Location
from engine.variants.calling import MIN_QUALITY
from tui.commands.console import Console
from tui.commands.options import REPEATED
from tui.commands.request import Request

_HIGHEST_QUALITY = 93
_SOME_NOT_CHECKED = 2


def run(request: Request) -> int:
    quality = min_quality(request)
    with Console(request).working() as console:
        reference: Location | Record = reference_word(request)
        if "b_id" in request.options:
            reading = read_reference(request, console.job)
            console.notice(*reading.notices)
            reference = reading.record
        result = engine.check(
            request.words[:-1],
            reference,
            min_quality=quality,
            together=together(request),
            keep_alignments=request.format in ("sam", "html"),
            sheet=request.options.get("sheet"),
            expect=expected(request),
            job=console.job,
        )
        console.notice(*(line for line in result.notices if line not in result.failures))
        pieces = [engine.format_check(result, request.format, [*console.notices, *result.failures], console.layout)]
        console.write(pieces if result.reads or result.samples or request.format != "text" else [])
        # Last, where a long report cannot push them off the screen.
        console.notice(*("error: " + line for line in result.failures))
    return _SOME_NOT_CHECKED if result.failures else 0


def min_quality(request: Request) -> int:
    given = request.whole("min_quality", 0, _HIGHEST_QUALITY)
    return MIN_QUALITY if given is None else given


def together(request: Request) -> bool | None:
    return request.options["together"] == "true" if "together" in request.options else None


def expected(request: Request) -> tuple[str, ...]:
    return tuple(request.options["expect"].split(REPEATED)) if "expect" in request.options else ()


def read_reference(request: Request, job: Job) -> Reading:
    """One record of the reference: the one that was chosen, or else the first."""
    return read_sequence(reference_word(request), id=request.options.get("b_id"), job=job)


def reference_word(request: Request) -> Location:
    if request.words.count("-") > 1:
        raise InputError("standard input can be read only once; put the reads or the reference in a file")
    last = Origin.of(request.words[-1])
    if last.path and os.path.isdir(last.path):
        raise InputError(f"{last.label} is a folder, and the reference comes last: give READS... REFERENCE")
    return request.reference
