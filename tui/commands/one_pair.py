"""What `alignscope align` prints for one pair."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from engine import Alignment, Record, Result, Settings, solve
from engine.analysis.advice import better_settings, leaves_much_out
from engine.base.text import counted
from engine.pairwise.auto.choosing import LONGEST_TYPED, checked_model
from engine.pairwise.significance import quick_significance
from engine.scoring.numbers import format_count, format_number
from engine.writing.alignments import alignment_pieces, check_format
from engine.writing.phrases import coverage_words
from engine.writing.report import shows_coverage
from tui.commands.confidence import with_asked_confidence
from tui.commands.console import Notes
from tui.commands.features import asked_features
from tui.commands.request import Request
from tui.commands.significance import asked_statistics

DEFAULT_LIMIT = 100

# The other formats have no place for a count or a verdict.
_SELF_DESCRIBING = ("text", "json", "edits", "differences", "svg", "html")
# The other strand is tried unasked only where that is quick, and the alignment looks like chance.
_MOST_CELLS_FOR_A_HINT = 10**9
_POOR_IDENTITY = 0.7


def pair_pieces(
    request: Request, a: Record, b: Record, settings: Settings, notes: Notes, advise: bool = True
) -> Iterator[str]:
    """Aligns at once, and writes lazily. With `advise`, notices name other settings that would do far better."""
    job, hits, limit = notes.job, request.whole("hits"), request.whole("limit")
    is_open = settings.preset == "auto" and not settings.states_strand
    if hits and is_open and checked_model(a, b, settings).settings.type == "dna":
        settings = replace(settings, strand="both")  # the best hit's strand says nothing of the next one's
    check_format(request.format, a, b, settings)
    result = solve(a, b, settings, job=job)
    notes.notice(*result.notices, *_caveats(result, request))
    if advise:
        notes.notice(*_strand_hint(result, request, notes), *better_settings(result, settings, job))

    # Counting can take far longer than listing, so it is done only where the count is shown.
    shows_count = "count" in request.options or ("all" in request.options and request.format in _SELF_DESCRIBING)
    count = result.ties(job).count if shows_count else None
    if result.ring_notice and {"count", "all"} & request.options.keys():
        notes.notice(result.ring_notice)
    alignments: Iterable[Alignment] | None = None
    if hits:
        alignments = _hits(result, hits, notes)
    elif "all" in request.options:
        alignments = _ties(result, limit or DEFAULT_LIMIT, count, notes)
    elif limit:
        notes.notice("--limit does nothing without --all")
    if "count" in request.options and request.format not in _SELF_DESCRIBING:
        notes.notice(f"optimal alignments: {format_count(count or 0)}")
    statistics = asked_statistics(request, result, notes)
    if statistics and request.format not in ("text", "json", "svg", "html"):
        best = statistics.of(result.score)
        notes.notice(f"the best alignment has {best.bits_text} bits and E-value {best.evalue_text}")
    alignment, alignments = with_asked_confidence(request, result, alignments, notes)
    features = asked_features(request, result, [b], notes, alignment)
    return alignment_pieces(
        alignment,
        request.format,
        alignments,
        count=count,
        are_hits=bool(hits),
        notices=notes.notices,
        layout=notes.layout,
        statistics=statistics,
        features=features,
    )


def _ties(result: Result, limit: int, count: int | None, notes: Notes) -> Iterator[Alignment]:
    cut = f"listing the first {limit} of {{}} optimal alignments; raise --limit"
    if count and count > limit:
        notes.notice(cut.format(format_count(count)))

    def listed() -> Iterator[Alignment]:
        alignments, empty = result.alignments(notes.job), 0
        for alignment in islice(alignments, limit):
            if not alignment.length:
                empty += 1
            yield alignment
        if empty:
            notes.notice(f"not listed: {counted(empty, 'optimal alignment')} in which every letter hangs over")
        if count is None and next(alignments, None) is not None:
            notes.notice(cut.format("the"))

    return listed()


def _hits(result: Result, wanted: int, notes: Notes) -> Iterator[Alignment]:
    found = 0
    for hit in islice(result.hits(notes.job), wanted):
        found += 1
        yield hit
    if 0 < found < wanted:
        is_cut_at_0 = result.score > 0 and not result.settings.scoring.distance
        why = "nothing else scores above 0" if is_cut_at_0 else "the rest of B has no place for another"
        notes.notice(f"found {counted(found, 'hit')}; {why}")


def _caveats(result: Result, request: Request) -> Iterator[str]:
    """What the format cannot say for itself."""
    if request.format not in _SELF_DESCRIBING:
        if (result.band_width or result.seeds) and not result.proven_optimal:
            yield f"not proven optimal: {result.settings.doubt}"
        if result.alignment.gaps == result.alignment.length:
            yield "the best alignment pairs no letters"
    is_one_report = request.format == "text" and "hits" not in request.options
    if is_one_report and not shows_coverage(result.settings) and leaves_much_out(result.alignment):
        yield f"the identity is of the aligned part only: {coverage_words(result.alignment)}"
    is_reported = "significance" in request.options or result.settings.preset == "auto"
    is_exercise = max(len(result.a), len(result.b)) <= LONGEST_TYPED
    if is_one_report and not (is_reported or is_exercise) and (found := quick_significance(result)) and found.verdict:
        yield f"E-value {found.evalue_text}: {found.verdict}; --significance adds it to the report"


def _strand_hint(result: Result, request: Request, notes: Notes) -> Iterator[str]:
    if result.settings.preset == "auto" and "strand" not in request.options:
        return
    m, n = len(result.a), len(result.b)
    is_poor = result.alignment.identities < _POOR_IDENTITY * max(min(m, n), result.alignment.length)
    if request.format == "text" and is_poor and m * n <= _MOST_CELLS_FOR_A_HINT:
        other = result.far_better_strand_score(notes.job)
        if other is not None:
            yield f"the other strand of A scores {format_number(other)}; try --strand both"
