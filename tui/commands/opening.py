"""`alignscope [A [B]]` and `alignscope READS... REFERENCE`: the app, or its answer where there is no terminal."""

import os
from dataclasses import replace
from itertools import islice

import engine
from engine import InputError, Job, Settings
from engine.reading import Gathering, Origin, Reading, cut_range, hold_primers, parse_range, read_records
from engine.reading.notices import JoinedLinesNotice
from engine.sequences.guessing import can_be_dna
from tui.commands import check
from tui.commands.console import Console
from tui.commands.invocation import Launch, Source, Wanted, as_one_of_all
from tui.commands.options import LISTING_NAMES, flag
from tui.commands.request import Request
from tui.commands.terminal import has_terminal, take_terminal

_OF_A_PAIR = ("a_id", "a_range", "b_range", "split", "features")
_OF_A_CHECK = ("b_id", "annotation", "min_quality", "sheet", "expect", "ascii")


def run(request: Request) -> int | Launch:
    if not has_terminal():
        if _asks_for_a_check(request):
            _refuse_options([name for name in request.options if name not in _OF_A_CHECK])
            return check.run(request)
        if not request.words:
            raise InputError("the app needs a terminal; to print an alignment give A and B, or see --help")
        if "min_quality" in request.options:
            raise _for_reads("min_quality")
        from tui.commands import align

        align.run(request)
        return 0
    launch = launch_for(request)
    take_terminal()
    return launch


def launch_for(request: Request) -> Launch:
    """Check the options and read the sequences, so that a mistake is reported in the shell where it was typed."""
    if "split" in request.options:
        from tui.commands import split

        split.checked_settings(request)
    options = request.setting_options()
    settings = Settings.from_options(options)
    for name in ("hits", "limit"):
        request.whole(name)
    options |= {name: request.options[name] for name in (*LISTING_NAMES, "split") if name in request.options}
    given = request.options.get
    with Console(request).working() as console:
        launch = Launch(options=options, ascii=console.layout.ascii, matrix=settings.scoring.loaded_matrix)
        launch = replace(
            launch, min_quality=check.min_quality(request), opens_on_features="features" in request.options
        )
        if _asks_for_a_check(request):
            return _with_reads(launch, request, check.read_reference(request, console.job), console.job)
        if not request.words:
            if any(map(given, ("a_id", "b_id", "a_range", "b_range"))):
                raise InputError("an ID or a range needs a sequence to choose from; give A as well")
            if given("annotation"):
                raise InputError(f"{flag('annotation')} holds the features of B; give A and B as well", "annotation")
            return launch
        # A is cut afterwards, so that a lone record can be recognised by its coming back twice.
        span = parse_range(text, "a_range") if (text := given("a_range")) else None
        a, b = request.without("a_range").read_pair(settings.type, console.job, alone_ok=True)
        if _is_file_of_reads(request, settings, b, console.job):
            return _with_reads(launch, request, b, console.job)
    one_file = len(request.words) == 1
    is_lone = one_file and a.record is b.record and not given("b_id")
    if span:
        a = replace(a, record=cut_range(a.record, span, "a_range", request.circular))
    a_id = given("a_id") or (a.unique_id if one_file and given("b_id") else None)
    a_source = Source(request.words[0], a_id, given("a_range"), request.annotation if is_lone else None)
    launch = replace(launch, a=a, a_source=a_source)
    if is_lone:
        return launch
    b_id = given("b_id") or (b.unique_id if one_file else None)
    return replace(launch, b=b, b_source=Source(request.words[-1], b_id, given("b_range"), request.annotation))


def _asks_for_a_check(request: Request) -> bool:
    """Whether the words are READS... REFERENCE. A sheet or an expected change says so even of one read."""
    given = [name for name in ("sheet", "expect") if name in request.options]
    if given and len(request.words) < 2:
        raise _for_reads(given[0])
    return bool(given) or request.names_many_reads


def _for_reads(name: str) -> InputError:
    return InputError(f"{flag(name)} is for checking reads: alignscope check READS... REFERENCE", name)


def _with_reads(launch: Launch, request: Request, reference: Reading, job: Job) -> Launch:
    from engine.analysis.clones import check_reference

    _refuse_options([name for name in _OF_A_PAIR if name in request.options])
    *reads, last = request.words
    wanted, path = Wanted(request.options.get("sheet"), check.expected(request)), Origin.of(last).path
    has_all = bool(path and os.path.isfile(path) and "b_id" not in request.options)
    if has_all:
        reference = as_one_of_all(reference)
    check_reference(reference.record)
    if wanted.sheet and os.path.exists(wanted.sheet) and not os.path.isfile(wanted.sheet):
        raise InputError(f"{flag('sheet')} takes a file here, and no folder or pipe", "sheet")
    if any(wanted):  # a check of no reads finds what is wrong with them
        engine.check(
            [], request.reference if has_all else reference.record, sheet=wanted.sheet, expect=wanted.expect, job=job
        )
    for origin in map(Origin.of, reads):
        if origin.is_stream:
            raise InputError(f"{origin.label} can be read only once; save the reads in a file, or use alignscope check")
    gathering = Gathering(reads, [reference.record], job)
    if not (first := next(iter(gathering), None)):
        raise InputError(gathering.failures[0])
    record, source = first
    return replace(
        launch,
        reads=tuple(reads),
        wanted=wanted,
        a=Reading(record),
        a_source=Source(source.path, record.id) if source.path else Source(record.letters),
        b=reference,
        b_source=Source(last, request.options.get("b_id"), annotation=request.annotation),
    )


def _is_file_of_reads(request: Request, settings: Settings, reference: Reading, job: Job) -> bool:
    """Whether A holds several DNA records, of which none was chosen, and B is DNA from elsewhere."""
    if len(request.words) != 2 or any(name in request.options for name in _OF_A_PAIR):
        return False
    a, b = map(Origin.of, request.words)
    if not a.path or a.is_stream or a.is_same_file(b) or settings.type not in (None, "dna"):
        return False
    notices: list[str] = []
    try:
        records = list(islice(read_records(a.path, on_notice=notices.append, job=job), 2))
    except InputError:  # the first record was read, so there is a second: the check will name its fault
        records = [next(read_records(a.path, job=job))] * 2
    if len(records) == 1 and any(isinstance(each, JoinedLinesNotice) for each in notices):
        return can_be_dna(reference.record) and hold_primers([a.path], reference.record)
    return len(records) == 2 and can_be_dna(records[0]) and can_be_dna(reference.record)


def _refuse_options(names: list[str]) -> None:
    if names:
        raise InputError(f"{flag(names[0])} is for one pair, and not for checking reads; drop it", names[0])
