"""An alignment as a list of how the query, A, differs from the reference, B."""

from collections import Counter
from collections.abc import Iterator

from engine.base.text import counted
from engine.pairwise.alignment import Alignment
from engine.variants.joining import join_differences
from engine.variants.listing import Difference, differences
from engine.variants.uncalled import uncalled_bases
from engine.writing.layout import Layout
from engine.writing.listing import Listing
from engine.writing.phrases import difference_count_words, stranded_span_words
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
        yield layout.text(["", empty_words(listing.best.settings)])


def _difference_lines(alignment: Alignment, layout: Layout) -> Iterator[str]:
    every, uncalled = differences(alignment), uncalled_bases(alignment)
    unjoined = [each for each in every if each.in_good_part]
    joined = join_differences(unjoined, alignment)
    yield layout.fact("Aligned", stranded_span_words(alignment))
    if alignment.spliced_pairs:
        yield layout.fact("Introns", alignment.traits.facts(alignment)["Introns"])
    yield layout.fact("Differences", _totals(joined, unjoined, uncalled))
    if uncalled:
        yield layout.fact("Runs of N", f"{counted(uncalled, 'base')} not called")
    if in_poor_ends := join_differences((each for each in every if not each.in_good_part), alignment):
        yield layout.fact("Poor ends", f"{counted(len(in_poor_ends), 'difference')} there, not listed")
    if joined:
        yield ""
        yield from difference_rows(joined, layout)


def difference_rows(joined: list[Difference], layout: Layout) -> Iterator[str]:
    width = min(max(layout.cells(each.words) for each in joined), _WIDEST_PADDING)
    for each in joined:
        yield f"{layout.padded(each.words, width)}  {'; '.join(_remarks(each))}"


def _totals(joined: list[Difference], unjoined: list[Difference], uncalled: int) -> str:
    if not unjoined:
        return "none in the called part" if uncalled else "none in the aligned part"
    kinds = Counter(each.kind for each in unjoined)
    by_kind = ", ".join(counted(kinds[kind], kind) for kind in ("substitution", "insertion", "deletion"))
    if len(joined) != len(unjoined):
        by_kind = f"joined from {by_kind}"
    return f"{difference_count_words(joined)} ({by_kind})"


def _remarks(difference: Difference) -> Iterator[str]:
    yield from (f"{effect} ({effect.kind})" for effect in difference.effects)
    named = {effect.feature for effect in difference.effects}
    if others := [name for name in difference.features if name not in named]:
        yield f"in {', '.join(others)}"
    if difference.quality is not None:
        yield f"quality {difference.quality}"
    if not difference.confident:
        yield "doubtful"
