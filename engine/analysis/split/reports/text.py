"""A split alignment as text: the answer, the largest events, and then the counts."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence

from engine.analysis.split.outcome import SplitResult, Unaligned
from engine.analysis.split.reports.phrases import (
    HEURISTIC,
    event_words,
    junction_words,
    letters_in,
    percent,
    positions_words,
    small_counts_words,
    split_headline,
    unaligned_sizes,
)
from engine.base.messages import named
from engine.base.text import counted, printable, shortened, shortened_apart
from engine.pairwise.alignment import Alignment
from engine.sequences.names import readable_name, short_name, short_names
from engine.sequences.record import Record
from engine.variants.listing import LETTERS_SHOWN
from engine.variants.structural import StructuralVariant
from engine.writing.layout import Layout
from engine.writing.phrases import gap_words, pair_words

_WIDTH = 80
_MOST_EVENTS = 10
_MOST_FEATURES = 6
_MOST_NAMES = 3
_MOST_SEGMENTS = 20
# Beyond a large plasmid, a table of segments is better had as PAF.
_MOST_BASES_TABULATED = 500_000


class SplitReport:
    """`spell` puts the settings that a line mentions into the reader's words, such as flags."""

    def __init__(self, result: SplitResult, layout: Layout, spell: Callable[[str], str]) -> None:
        self._result, self._layout, self._spell = result, layout, spell
        self._width = layout.width or _WIDTH

    def text(self) -> str:
        result, variants = self._result, self._result.structural_variants
        lines = [*self.opening()]
        if variants:
            # A list that is only just too long is better shown whole.
            shown = len(variants) if len(variants) <= _MOST_EVENTS + 2 else _MOST_EVENTS
            largest = sorted(variants, key=lambda each: -each.size)[:shown]
            lines += self.events("Structural variants, largest first, at B's positions", largest, _MOST_FEATURES)
            if rest := len(variants) - shown:
                more = f"and {rest:,} more; " + named("format", "differences") + " lists them all"
                lines += self._wrapped(self._spell(more), "  ", "  ")
        if result.alignments:
            lines += ["", *self._counts(), *self._segment_table()]
        return self._layout.text(lines)

    def opening(self) -> Iterator[str]:
        """The answer, and what it is about."""
        for sentence in split_headline(self._result):
            yield from (self._layout.paint(line, "strong") for line in self._wrapped(sentence))
        yield ""
        yield from self._side("A", self._result.a)
        yield from self._side("B", self._result.b)

    def events(self, title: str, variants: Iterable[StructuralVariant], most_features: int | None) -> Iterator[str]:
        yield ""
        yield from (self._layout.paint(line, "label") for line in self._wrapped(title))
        for variant in variants:
            words, in_a = event_words(variant, self._result), self._place_in_a(variant)
            if len(line := f"  {words}  ({in_a})") <= self._width:
                yield line
            else:
                yield from self._wrapped(words, "  ", "      ")
                yield from self._wrapped(in_a, "      ", "      ")
            if variant.features:
                names = _first([printable(name) for name in variant.features], most_features)
                yield from self._wrapped(f"touches {names}", "      ", "      ")
            if variant.effects:
                effects = _first([printable(str(effect)) for effect in variant.effects], most_features)
                yield from self._wrapped(f"changes {effects}", "      ", "      ")

    def fact(self, label: str, value: str) -> Iterator[str]:
        indent = len(self._layout.fact("", ""))
        for number, line in enumerate(self._wrapped(self._spell(value), " " * indent, " " * indent)):
            yield line if number else self._layout.fact(label, line[indent:])

    def _wrapped(self, text: str, first: str = "", later: str = "") -> list[str]:
        return textwrap.wrap(text, self._width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False)

    def _side(self, label: str, records: Sequence[Record]) -> Iterator[str]:
        if len(records) > _MOST_NAMES:
            longest = max(records, key=len)
            size = f"{len(records):,} records, {counted(letters_in(records), 'base')}"
            yield from self.fact(label, f"{size}; the longest is {_record_words(longest)}")
            return
        for number, record in enumerate(records):
            yield from self.fact("" if number else label, _record_words(record))

    def _place_in_a(self, variant: StructuralVariant) -> str:
        positions = positions_words(variant.a_start, variant.a_end)
        name = shortened(short_name(variant.a_id), 50) if len(self._result.a) > 1 else "A"
        return f"in {name} after {positions}" if variant.kind == "deletion" else f"in {name} at {positions}"

    def _counts(self) -> Iterator[str]:
        result, summary = self._result, self._result.summary
        small = small_counts_words(summary.substitutions, summary.small_indels)
        if summary.substitutions or summary.small_indels:
            small += "; see " + named("format", "differences")
        else:
            small += " in the aligned parts"
        yield from self.fact("Differences", small)
        # The count calls a short inversion or replacement an indel, which would hide it.
        replaced = [words for variant, words in junction_words(result) if variant.size >= LETTERS_SHOWN and variant.new]
        if replaced:
            yield from self.fact("", "among them " + _first(replaced, _MOST_NAMES))
        yield from self.left_out()
        yield from self.fact("Paired", f"{summary.a_paired:,} bases of A with {summary.b_paired:,} of B")
        scoring = result.settings.scoring
        yield from self.fact("Scores", f"{pair_words(scoring)}, gap {gap_words(scoring, examples=False)}")
        yield from self.fact("Segments", f"{self._proof()}; {HEURISTIC}")

    def left_out(self) -> Iterator[str]:
        """What the differences say nothing of."""
        result = self._result
        if result.not_called:
            yield from self.fact("Not called", f"{counted(result.not_called, 'base')} with N or another IUPAC code")
        if loose := unaligned_sizes(result):
            yield from self.fact("Unaligned", self._unaligned_words(loose))
        for side, records in (("A", result.a_without_partner), ("B", result.b_without_partner)):
            if records:
                longest = sorted(records, key=len, reverse=True)
                names = _first([readable_name(record) for record in longest], _MOST_NAMES)
                size = f"{counted(len(records), 'record')} of {side}, {counted(letters_in(records), 'base')}"
                yield from self.fact("No partner", f"{size}: {names}")

    def _unaligned_words(self, sizes: dict[Unaligned, int]) -> str:
        def place(stretch: Unaligned) -> str:
            positions = positions_words(stretch.a_start, stretch.a_end)
            return f"{short_name(stretch.a_id)}:{positions}" if len(self._result.a) > 1 else positions

        places = _first([place(each) for each in sorted(sizes, key=lambda each: -sizes[each])], _MOST_NAMES)
        return f"{counted(sum(sizes.values()), 'base')} of A in no segment or variant: {places}"

    def _proof(self) -> str:
        segments = self._result.alignments
        if unproven := sum(not each.proven_optimal for each in segments):
            return f"{len(segments):,}, with {unproven:,} not proven optimal"
        return f"{len(segments):,}, {'each ' if len(segments) > 1 else ''}optimal between its ends"

    def _segment_table(self) -> Iterator[str]:
        result, layout = self._result, self._layout
        if len(result.alignments) > _MOST_SEGMENTS or letters_in(result.a) > _MOST_BASES_TABULATED:
            return
        rows = [("In A", "Strand", "In B", "Identity", ""), *map(self._segment_row, result.alignments)]
        widths = [max(map(layout.cells, column)) for column in zip(*rows, strict=True)]
        yield ""
        for number, row in enumerate(rows):
            line = "  " + "  ".join(map(layout.padded, row, widths)).rstrip()
            yield line if number else layout.paint(line, "label")

    def _segment_row(self, segment: Alignment) -> tuple[str, str, str, str, str]:
        def place(records: Sequence[Record], id: str, start: int, end: int) -> str:
            ids = [record.id for record in records]
            name = f"{shortened_apart(short_names(ids), 12)[ids.index(id)]}:" if len(records) > 1 else ""
            return name + positions_words(start, end)

        remarks = {"not proven": not segment.proven_optimal, "over the origin": segment.crosses_origin}
        return (
            place(self._result.a, segment.a_id, segment.a_start, segment.a_end),
            segment.strand,
            place(self._result.b, segment.b_id, segment.b_start, segment.b_end),
            percent(_identity(segment), 2),
            next(filter(remarks.get, remarks), ""),
        )


def _identity(segment: Alignment) -> float:
    """As the whole result's: pairs with an IUPAC code count neither way."""
    pairs = zip(segment.a_aligned.replace("U", "T"), segment.b_aligned.replace("U", "T"), strict=True)
    called = [a == b for a, b in pairs if "-" in (a, b) or (a in "ACGT" and b in "ACGT")]
    return sum(called) / max(len(called), 1)


def _record_words(record: Record) -> str:
    size = counted(record.whole_length, "base")
    if len(record) < record.whole_length:
        return f"{readable_name(record)}, {positions_words(*record.span)} of {size}"
    return f"{readable_name(record)}, {size}{', circular' if record.circular else ''}"


def _first(names: Sequence[str], most: int | None) -> str:
    if most is None or len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"
