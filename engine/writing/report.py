"""Alignments as text for people."""

from collections.abc import Iterator

from engine.pairwise.alignment import Alignment
from engine.pairwise.confidence.chances import Chances
from engine.pairwise.confidence.columns import Confidence
from engine.pairwise.equivalence import Equivalent, equivalent
from engine.pairwise.significance import Statistics
from engine.scoring.numbers import format_count, format_number
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.writing.blocks import block_lines
from engine.writing.layout import Layout
from engine.writing.listing import Listing
from engine.writing.phrases import (
    band_words,
    coverage_words,
    fraction,
    gap_words,
    pair_facts,
    pair_words,
    score_label,
    span_words,
)

_BAR_WIDTH = 30


def write_text(listing: Listing) -> Iterator[str]:
    best, layout = listing.best, listing.layout
    yield layout.text(result_facts(listing))
    found = False
    for title, alignment in listing.titled():
        found = True
        lines = title_lines(title, alignment, listing)
        lines += significance_facts(listing.statistics, alignment.score, layout)
        lines += alignment_facts(alignment, best.settings, layout)
        yield layout.text([*lines, *block_lines(alignment, layout)])
    if not found:
        yield layout.text(["", empty_words(best.settings)])
    yield layout.text(_gap_limit_chart(best, layout))


def result_facts(listing: Listing) -> list[str]:
    best, layout = listing.best, listing.layout
    lines = pair_facts(best.a.record, best.b.record, best.settings, layout)
    if best.provenance.band_width or best.provenance.is_seeded:
        lines.append(layout.fact("Band", band_words(best.provenance.band_width, best.proven_optimal, best.settings)))
    if not listing.are_hits:
        lines.append(layout.fact(score_label(best.settings), layout.paint(format_number(best.score), "strong")))
    if listing.statistics:
        lines.append(statistics_fact(listing.statistics, layout))
    if best.weighed:
        lines.append(weights_fact(best.weighed, layout))
    if other := equivalent(best):
        lines.append(layout.fact("Equivalent", _equivalent_words(other)))
    if listing.count is not None:
        noun = "alignment" if listing.count == 1 else "alignments"
        lines.append(layout.fact("Optimal", f"{format_count(listing.count)} {noun}"))
    return lines


def statistics_fact(statistics: Statistics, layout: Layout) -> str:
    return layout.fact("Statistics", f"lambda {statistics.lambda_:.3g}, K {statistics.k:.3g}: {statistics.method}")


def weights_fact(sums: Confidence | Chances, layout: Layout) -> str:
    corridor = f"; in a corridor of {sums.reach:,} letters" if sums.reach else ""
    return layout.fact("Weights", f"lambda {sums.lambda_:.3g}, from {sums.lambda_source}{corridor}")


def significance_facts(statistics: Statistics | None, score: float, layout: Layout) -> list[str]:
    if not statistics:
        return []
    found = statistics.of(score)
    verdict = f"  ({found.verdict})" if found.verdict else ""
    return [layout.fact("Bits", found.bits_text), layout.fact("E-value", found.evalue_text + verdict)]


def title_lines(title: str, alignment: Alignment, listing: Listing) -> list[str]:
    layout = listing.layout
    lines = ["", layout.paint(title, "strong")] if title else []
    if listing.are_hits or alignment.score != listing.best.score:
        label = score_label(listing.best.settings) if title else "This one"
        lines.append(layout.fact(label, layout.paint(format_number(alignment.score), "strong")))
    return lines


def alignment_facts(alignment: Alignment, settings: Settings, layout: Layout) -> list[str]:
    lines = [
        layout.fact("Identity", fraction(alignment.identities, alignment.length)),
        layout.fact("Similarity", fraction(alignment.similarities, alignment.length)),
        layout.fact("Gaps", fraction(alignment.gaps, alignment.length)),
        layout.fact("Aligned", span_words(alignment)),
    ]
    if shows_coverage(settings):
        lines.insert(1, layout.fact("Coverage", coverage_words(alignment)))
    if settings.type == "dna" or settings.scoring.needs_dna:
        strand = "reverse (A is reverse-complemented)" if alignment.a.reverse else "forward"
        lines.append(layout.fact("Strand", strand))
    if alignment.weighed:
        lines.append(layout.fact("Confidence", f"{alignment.weighed.summary} (9); digits are chances in tenths"))
    return lines + [layout.fact(*fact) for fact in alignment.traits.facts(alignment).items()]


def shows_coverage(settings: Settings) -> bool:
    """Scripts read the report of the other settings line by line, so there a notice gives the coverage."""
    states_ambiguity = settings.scoring.ambiguity in ("match", "mismatch")  # "literal" comes with the preset "edit"
    return settings.preset == AUTO or settings.circular is not None or states_ambiguity


def empty_words(settings: Settings) -> str:
    if settings.mode == "local":
        return "No alignment: no pair of regions scores above 0."
    return "No alignment: it is best to pair nothing." if settings.free_ends else "No alignment: both are empty."


def _equivalent_words(other: Equivalent) -> str:
    scoring, constant = other.scoring, format_number(other.constant)
    pairs = f"pairs {constant} - the matrix's entry" if scoring.matrix else pair_words(scoring)
    gaps = "" if scoring.gap_model == "per-letter" else f", gap {gap_words(scoring, examples=False)}"
    return f"{'distance' if scoring.distance else 'similarity'} {format_number(other.score)} with {pairs}{gaps}"


def _gap_limit_chart(alignment: Alignment, layout: Layout) -> Iterator[str]:
    """Limits that gain nothing after the last that does share one line."""
    if not (scores := alignment.provenance.scores_by_gap_limit):
        return
    known = [score for score in scores if score is not None]
    worst, best, enough = known[0], known[-1], scores.index(known[-1])
    rows = [(str(limit), score) for limit, score in enumerate(scores[: enough + 2])]
    if len(scores) > enough + 2:
        rows[-1] = f"{enough + 1}-{len(scores) - 1}", best
    label = score_label(alignment.settings)
    width = max(len(label), *(len(format_number(score)) for score in known))
    yield ""
    yield layout.paint(f"At most K gaps  {label:>{width}}", "label")
    for limit, score in rows:
        if score is None:
            yield f"{limit:>14}  {'none':>{width}}"
        else:
            length = 1 + round((_BAR_WIDTH - 1) * ((score - worst) / (best - worst) if best != worst else 1))
            yield f"{limit:>14}  {format_number(score):>{width}}  {('#' if layout.ascii else '█') * length}"
