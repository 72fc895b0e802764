"""A split alignment as a list: every structural variant, and then each segment's small differences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.reports.changes import Seam, called_differences, seams, segments_in_turn
from engine.analysis.split.reports.phrases import positions_words, small_counts_words
from engine.analysis.split.reports.text import SplitReport
from engine.analysis.split.reports.vcf_sites import letters_round
from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.sequences.names import short_name
from engine.sequences.record import Record
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, shown
from engine.writing.differences import difference_rows
from engine.writing.layout import Layout


def write_split_differences(result: SplitResult, report: SplitReport, layout: Layout) -> Iterator[str]:
    yield layout.text(report.opening())
    if not result.alignments:
        return
    if variants := result.structural_variants:
        yield layout.text(report.events("Structural variants, in B's order and at its positions", variants, None))
    kinds, listed, lines = Counter[str](), 0, []
    for segment in segments_in_turn(result):
        unjoined = called_differences(segment)
        kinds.update(each.kind for each in unjoined)
        if joined := join_differences(unjoined, segment):
            listed += len(joined)
            lines += _segment_lines(segment, joined, result, layout)
    if between := list(seams(result)):
        references = {record.id: record for record in result.b}
        lines += ["", layout.paint("Between segments", "label")]
        lines += (f"  {_seam_words(seam, references[seam.b_id], result)}" for seam in between)
    totals = _totals(listed, kinds, len(between))
    if (overall := result.summary.small_indels) > kinds["insertion"] + kinds["deletion"]:
        totals += f". As aligned, and with those at junctions, the count of small indels is {overall:,}"
    yield layout.text(["", *report.fact("Differences", totals), *report.left_out(), *lines])


def _totals(listed: int, kinds: Counter[str], between: int) -> str:
    indels = kinds["insertion"] + kinds["deletion"]
    words = f"{small_counts_words(kinds['substitution'], indels)} in the segments"
    if indels:
        words += ", after moving indels left"
    if listed != kinds.total():
        words += f"; listed as {listed:,}, with close ones joined"
    return f"{words}; {counted(between, 'difference')} between segments" if between else words


def _segment_lines(segment: Alignment, joined: list[Difference], result: SplitResult, layout: Layout) -> list[str]:
    def place(side: str, records: Sequence[Record], id: str, start: int, end: int) -> str:
        return f"{short_name(id) if len(records) > 1 else side} {positions_words(start, end)}"

    in_a = place("A", result.a, segment.a_id, segment.a_start, segment.a_end)
    in_b = place("B", result.b, segment.b_id, segment.b_start, segment.b_end)
    title = f"{in_b}, in {in_a} ({segment.strand}){'' if segment.proven_optimal else ', not proven optimal'}"
    return ["", layout.paint(title, "label"), *(f"  {row}" for row in difference_rows(joined, layout))]


def _seam_words(seam: Seam, reference: Record, result: SplitResult) -> str:
    name = f"{short_name(seam.b_id)} " if len(result.b) > 1 else ""
    carrier = f"  in {short_name(seam.a_id)}" if len(result.a) > 1 else ""
    if seam.start == seam.stop:
        before = reference.position(seam.start or len(reference))
        return f"{name}{before} +{shown(seam.new)} ({len(seam.new)} inserted){carrier}"
    old = letters_round(reference, seam.start, seam.stop)
    change = f"{shown(old)}>{shown(seam.new)}" if seam.new else f"{shown(old)} ({len(old)} deleted)"
    return f"{name}{reference.position(seam.start + 1)} {change}{carrier}"
