"""`alignscope check`."""

import os

import engine
from engine import InputError, Job
from engine.reading import Origin, Reading, read_sequence
from engine.variants.calling import MIN_QUALITY
from tui.commands.console import Console
from tui.commands.request import Request

_HIGHEST_QUALITY = 93
_SOME_NOT_CHECKED = 2


def run(request: Request) -> int:
    quality = min_quality(request)
    with Console(request).working() as console:
        reference = read_reference(request, console.job)
        console.notice(*reference.notices)
        result = engine.check(
            request.words[:-1],
            reference.record,
            min_quality=quality,
            together=together(request),
            keep_alignments=request.format in ("sam", "html"),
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


def read_reference(request: Request, job: Job) -> Reading:
    if request.words.count("-") > 1:
        raise InputError("standard input can be read only once; put the reads or the reference in a file")
    last = Origin.of(request.words[-1])
    if last.path and os.path.isdir(last.path):
        raise InputError(f"{last.label} is a folder, and the reference comes last: give READS... REFERENCE")
    return read_sequence(request.words[-1], id=request.options.get("b_id"), job=job)
