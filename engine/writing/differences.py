"""An alignment as a list of how the query, A, differs from the reference, B."""

from collections import Counter
from collections.abc import Iterator

from engine.analysis.variants.listing import differences
from engine.analysis.variants.stretches import ReplacedStretch, replaced_stretches
from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.writing.layout import Layout
from engine.writing.listing import Listing
from engine.writing.phrases import span_words
from engine.writing.report import empty_words, result_facts, title_lines

_WIDEST_PADDING = 32


def write_differences(listing: Listing) -> Iterator[str]:
    layout = listing.layout
    yield layout.text(result_facts(listing))
    found = False
    for title, alignment in listing.titled():
        found = True
        yield layout.text([*title_lines(title, alignment, listing), *_difference_lines(alignment, layout)])
    if not found:
        yield layout.text(["", empty_words(listing.result.settings)])


def _difference_lines(alignment: Alignment, layout: Layout) -> Iterator[str]:
    every = differences(alignment)
    found = [difference for difference in every if difference.in_good_part]
    kinds = Counter(difference.kind for difference in found)
    totals = ", ".join(counted(kinds[kind], kind) for kind in ("substitution", "insertion", "deletion"))
    yield layout.fact("Aligned", span_words(alignment) + ", A reverse-complemented" * alignment.a.reverse)
    yield layout.fact("Differences", f"{len(found):,} from B to A ({totals})" if found else "none in the aligned part")
    if left_out := len(every) - len(found):
        yield layout.fact("Poor ends", f"{counted(left_out, 'difference')} there, not listed")
    if stretches := replaced_stretches(found, alignment):
        yield ""
        width = min(max(layout.cells(stretch.words) for stretch in stretches), _WIDEST_PADDING)
        for stretch in stretches:
            yield f"{layout.padded(stretch.words, width)}  {'; '.join(_remarks(stretch))}"


def _remarks(stretch: ReplacedStretch) -> Iterator[str]:
    yield from (f"{effect} ({effect.kind})" for effect in stretch.effects)
    named = {effect.feature for effect in stretch.effects}
    if others := [name for name in stretch.features if name not in named]:
        yield f"in {', '.join(others)}"
    if stretch.quality is not None:
        yield f"quality {stretch.quality}"
    if not stretch.confident:
        yield "doubtful"
