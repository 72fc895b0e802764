"""`alignscope search`."""

from collections.abc import Iterable, Iterator

from engine import InputError, Record, search, solve
from engine.analysis.advice import leaves_much_out
from engine.analysis.search import better_strand, format_search
from engine.reading import Origin, read_records, read_sequence
from engine.writing.phrases import coverage_words
from engine.writing.report import shows_coverage
from tui.commands.console import Console
from tui.commands.request import Request
from tui.commands.significance import asked_statistics

DEFAULT_TOP = 10
# This much of the database is kept, to see whether the other strand would have done better.
_SAMPLE_LETTERS = 1_000_000


def run(request: Request) -> None:
    settings, top, given = request.settings(), request.whole("top") or DEFAULT_TOP, request.options.get
    query_word, database = request.words
    if query_word == database == "-":
        raise InputError("standard input can be QUERY or DATABASE, not both; put one in a file")
    if not Origin.of(database).is_file:
        raise InputError(f"{Origin.of(database).label}: no such file; DATABASE is a file, or - for standard input")
    with Console(request).working() as console:
        job = console.job
        query = read_sequence(
            query_word, id=given("a_id"), range=given("a_range"), type=settings.type, job=job, circular=request.circular
        )
        console.notice(*query.notices)
        has_codes = settings.scoring.translate and not settings.scoring.given("genetic_code")
        records = read_records(database, type=settings.type, features=has_codes, on_notice=console.notice, job=job)
        sample: list[Record] = []
        found = search(query.record, _keeping_first(records, sample), settings, top=top, job=job)
        console.notice(*found.notices, *better_strand(found, sample, settings, job))
        alignments = []
        if given("alignments"):
            job.begin("Aligning the best records", len(found.hits))
            for hit in found.hits:
                code = settings.scoring.genetic_code  # if none was given, each record has its own
                result = solve(found.query, hit.record, found.settings, genetic_code=code, job=job.quiet())
                alignments.append(result.alignment)
                job.advance(1)
            if request.format == "text" and not shows_coverage(found.settings) and leaves_much_out(alignments[0]):
                covered = coverage_words(alignments[0])
                console.notice(f"each identity is of the aligned part only; for the best record, {covered}")
        statistics = asked_statistics(request, found, console)
        console.write([format_search(found, request.format, alignments, console.notices, console.layout, statistics)])


def _keeping_first(records: Iterable[Record], kept: list[Record]) -> Iterator[Record]:
    records, letters = iter(records), 0
    for record in records:
        kept.append(record)
        yield record
        if (letters := letters + len(record) + 1) > _SAMPLE_LETTERS:
            break
    yield from records
