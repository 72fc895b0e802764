"""A split alignment as a list: every structural variant, and then each segment's small differences."""

from collections.abc import Iterator, Sequence

from engine.analysis.split.calling import differences_by_segment
from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.reports.phrases import junction_words, positions_words, small_counts_words
from engine.analysis.split.reports.text import SplitReport
from engine.base.text import printable
from engine.pairwise.alignment import Alignment
from engine.sequences.names import short_name
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.writing.differences import difference_rows
from engine.writing.layout import Layout


def write_split_differences(result: SplitResult, report: SplitReport, layout: Layout) -> Iterator[str]:
    yield layout.text(report.opening())
    if not result.alignments:
        return
    if variants := result.structural_variants:
        yield layout.text(report.events("Structural variants, in B's order and at its positions", variants, None))
    listed, lines = 0, []
    for segment, joined in differences_by_segment(result):
        if joined:
            listed += len(joined)
            lines += _segment_lines(segment, joined, result, layout)
    if between := junction_words(result):
        listed += len(between)
        lines += ["", layout.paint("Between segments", "label"), *(f"  {printable(words)}" for _, words in between)]
    summary = result.summary
    totals = small_counts_words(summary.substitutions, summary.small_indels)
    if listed != summary.substitutions + summary.small_indels:
        totals += f"; listed as {listed:,}, with close ones joined"
    yield layout.text(["", *report.fact("Differences", totals), *report.left_out(), *lines])


def _segment_lines(segment: Alignment, joined: list[Difference], result: SplitResult, layout: Layout) -> list[str]:
    def place(side: str, records: Sequence[Record], id: str, start: int, end: int) -> str:
        return f"{short_name(id) if len(records) > 1 else side} {positions_words(start, end)}"

    in_a = place("A", result.a, segment.a_id, segment.a_start, segment.a_end)
    in_b = place("B", result.b, segment.b_id, segment.b_start, segment.b_end)
    title = f"{in_b}, in {in_a} ({segment.strand}){'' if segment.proven_optimal else ', not proven optimal'}"
    return ["", layout.paint(title, "label"), *(f"  {row}" for row in difference_rows(joined, layout))]
