"""A split alignment: the answer in words beside its plot, over a list of the events and then the segments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from engine import Record, Settings, writing
from engine.analysis.dotplot import SplitPlot, Style
from engine.base.text import counted
from engine.pairwise.solving import exact_seconds
from engine.reading import Reading
from engine.sequences.names import readable_name, short_name
from engine.writing.phrases import fraction
from tui.app.state.entry import Entry
from tui.app.state.study import DRAFT_FROM_SECONDS, Segment, Solved, Study
from tui.app.state.tabs.listing import Cell, ListTab
from tui.app.state.tabs.split_picture import Mark, plot_lines
from tui.app.style.lines import Line, clipped, fitted, paragraph
from tui.app.style.look import Look

if TYPE_CHECKING:
    from engine import SplitResult, StructuralVariant

_HEADINGS = ("what", ">bases", "in B", "in A", "features")
_BOTH_PLACES_FROM_WIDTH = 100
_DETAIL_LINES = 2
_LINES_AROUND = 3 + _DETAIL_LINES
_LEAST_ROWS = 4
_MOST_TEXT_WIDTH = 56
_MOST_NAMED = 3
# The bases of these events are in no segment, so only their edge can be shown.
_BETWEEN_SEGMENTS = ("deletion", "insertion", "replacement")


class Row(NamedTuple):
    """An event, or without one the segment itself."""

    segment: int
    event: "StructuralVariant | None" = None


class SplitTab(ListTab):
    TITLE = "Split"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, look: Look) -> None:
        super().__init__(study)
        self.is_by_size = True
        self._style: Style = "ascii" if look.ascii else "blocks" if look.depth == "none" else "braille"
        self._listed: SplitResult | None = None
        self._rows: list[Row] = []

    @property
    def result(self) -> "SplitResult":
        assert self._listed
        return self._listed

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def row(self, place: int) -> list[Cell]:
        row = self._rows[place]
        in_a, in_b = self._places(row)
        if event := row.event:
            texts = [event.kind, f"{_bases(event):,}", in_b, in_a, ", ".join(event.features)]
            roles = ["gold", "", "", "", "accent"]
        else:
            segment = self.result.alignments[row.segment]
            name = f"segment {row.segment + 1:,}" + (" (-)" if segment.strand == "-" else "")
            texts, roles = [name, f"{segment.column_count:,}", in_b, in_a, ""], ["dim"] * len(_HEADINGS)
        shown = self._headings
        return [[(text, role)] for heading, text, role in zip(_HEADINGS, texts, roles, strict=True) if heading in shown]

    def catch_up(self) -> None:
        if not (result := self.study.split):
            self.note = self.waiting
            return
        if result is not self._listed:
            self._listed, self.place = result, 0
            self._rows = self._sorted_rows()
        if not self._rows:
            self.note = " ".join(writing.split_headline(result))
            return
        # The list gets a third of the room, unless it needs less.
        room = self.height - _LINES_AROUND
        above = self._above(room - min(self.row_count, max(room // 3, _LEAST_ROWS)))
        events, segments = counted(len(result.structural_variants), "event"), counted(len(result.alignments), "segment")
        listed = f"{events} and {segments}" if result.structural_variants else segments
        title = f"{listed}, {'largest first' if self.is_by_size else 'by position'}"
        details = paragraph(self._details(self._rows[self.place]), self.width, "strong")
        self.lay_out(title, self._headings, [*details, *[[]] * _DETAIL_LINES][:_DETAIL_LINES], [*above, []])

    def sort(self, by_size: bool) -> None:
        self.is_by_size, self.place = by_size, 0
        self._rows = self._sorted_rows()

    def open_row(self) -> None:
        """Make the row's segment the pair, with the cursor at the end that meets the event."""
        result, inputs, (number, event) = self.result, self.study.inputs, self._rows[self.place]
        segment = result.alignments[number]
        a = _part(inputs.a, result.a, segment.a.record, segment.a_start, segment.a_end)
        b = _part(inputs.b, result.b, segment.b.record, segment.b_start, segment.b_end)
        form = {
            name: text for name, text in inputs.form.items() if name not in ("split", "circular") and text != "auto"
        }
        form |= {"mode": "global", "strand": "reverse" if segment.strand == "-" else "forward"}
        if exact_seconds(a.cut("a"), b.cut("b"), Settings(mode="global")) > DRAFT_FROM_SECONDS:
            form["band"] = "seeds"
        which = f"{number + 1:,} of {len(result.alignments):,}"
        words, is_last = f"Only segment {which} is shown", False
        if event:
            is_at_end = abs(event.a_start - segment.a_end) < abs(event.a_start - segment.a_start)
            is_last = is_at_end != (segment.strand == "-")
            if event.kind in _BETWEEN_SEGMENTS:
                words = f"Segment {which}. {'After' if is_last else 'Before'} it, {writing.event_words(event, result)}"
            else:
                words += f". {writing.event_words(event, result)}"

        def go_to_junction(solved: Solved) -> None:
            if event:
                solved.view.go_to_column(solved.view.alignment.column_count if is_last else 0)

        self.study.open_segment(Segment(a, b, f"{words}."), form, go_to_junction)

    @property
    def _headings(self) -> list[str]:
        result = self.result
        # Positions with their records' names are too long for two columns of a narrow window.
        has_room = self.width >= _BOTH_PLACES_FROM_WIDTH or len(result.a) == len(result.b) == 1
        optional = {"in A": has_room, "features": any(each.features for each in result.b)}
        return [heading for heading in _HEADINGS if optional.get(heading, True)]

    def _places(self, row: Row) -> tuple[str, str]:
        """In A and in B."""
        result, kind = self.result, row.event.kind if row.event else ""
        part = row.event or result.alignments[row.segment]
        in_a = _span(result.a, part.a_id, part.a_start, part.a_end)
        in_b = _span(result.b, part.b_id, part.b_start, part.b_end)
        return f"after {in_a}" if kind == "deletion" else in_a, f"after {in_b}" if kind == "insertion" else in_b

    def _sorted_rows(self) -> list[Row]:
        result = self.result
        events, segments = list(result.structural_variants), list(range(len(result.alignments)))
        if self.is_by_size:
            events.sort(key=lambda each: -_bases(each))
            segments.sort(key=lambda each: -result.alignments[each].column_count)
        return [*(Row(each.segment, each) for each in events), *map(Row, segments)]

    def _details(self, row: Row) -> str:
        in_a = "" if "in A" in self._headings else f" In A: {self._places(row)[0]}."
        if row.event:
            touched = f". It touches {', '.join(row.event.features)}" if row.event.features else ""
            return f"{writing.event_words(row.event, self.result)}{touched}.{in_a}"
        segment = self.result.alignments[row.segment]
        strand = "the other" if segment.strand == "-" else "the same"
        identity = fraction(segment.identities, segment.length)
        return f"Segment {row.segment + 1:,} lies on {strand} strand of B, with identity {identity}.{in_a}"

    def _above(self, height: int) -> list[Line]:
        result, width = self.result, min(self.width * 9 // 20, _MOST_TEXT_WIDTH)
        words, picture = _answer_lines(result, width, height), []
        plot = self.study.tasks.fetch("split plot", "Drawing", result, lambda _: SplitPlot(result))
        if isinstance(plot, SplitPlot):
            row = self._rows[self.place]
            part = row.event or result.alignments[row.segment]
            mark = Mark(
                plot.a.letters(part.a_id, part.a_start, part.a_end), plot.b.letters(part.b_id, part.b_start, part.b_end)
            )
            picture = plot_lines(plot, mark, min(self.width - width, 3 * height + 12), height, self._style)
        lines = [[*fitted(left or [], width), *(right or [])] for left, right in zip_longest(words, picture)]
        return [*lines, *[[]] * height][:height]


def _answer_lines(result: "SplitResult", width: int, height: int) -> list[Line]:
    """Whole paragraphs, as many as there is room for. The answer itself always comes."""
    summary, (shared, *findings) = result.summary, writing.split_headline(result)
    lines = [*paragraph(shared, width, "strong"), *paragraph(" ".join(findings), width, "gold")]
    small = f"{counted(summary.substitutions, 'substitution')}, {counted(summary.small_indels, 'small indel')}."
    is_assembly = max(len(result.a), len(result.b)) > _MOST_NAMED
    has_turned_contigs = is_assembly and any(each.strand == "-" for each in result.alignments)
    parts = [
        _without_partner("A", result.a_without_partner, width),
        _without_partner("B", result.b_without_partner, width),
        paragraph(small if summary.substitutions or summary.small_indels else "No small differences.", width),
        paragraph("A whole record that lies reversed is no inversion.", width) if has_turned_contigs else [],
        [[], *_names("A", result.a, width), *_names("B", result.b, width)],
    ]
    for part in parts:
        if len(lines) + len(part) <= height:
            lines += part
    return lines


def _without_partner(side: str, records: Sequence[Record], width: int) -> list[Line]:
    if not records:
        return []
    names = counted(len(records), "record")
    if len(records) <= _MOST_NAMED:
        names = ", ".join(short_name(each.id) for each in records)
    bases = counted(sum(map(len, records)), "base")
    return paragraph(f"No partner for {names} of {side} ({bases}).", width, "warning")


def _names(side: str, records: Sequence[Record], width: int) -> list[Line]:
    if len(records) > _MOST_NAMED:
        return paragraph(f"{side}: {len(records):,} records, {sum(map(len, records)):,} bases", width, "dim")
    texts = (f"{side}: {readable_name(each)}, {counted(len(each), 'base')}" for each in records)
    return [line for text in texts for line in paragraph(text, width, "dim")]


def _bases(event: "StructuralVariant") -> int:
    return event.size if event.kind == "replacement" else event.length


def _span(records: Sequence[Record], id: str, start: int, end: int) -> str:
    positions = f"{start:,}" if start == end else f"{start:,}-{end:,}"
    return f"{clipped(short_name(id), 12)}:{positions}" if len(records) > 1 else positions


def _part(entry: Entry, records: Sequence[Record], record: Record, start: int, end: int) -> Entry:
    if len(record) == record.whole_length:  # it may have been taken for circular
        entry = replace(entry, id=record.id if len(records) > 1 else entry.id, held=Reading(record), held_range="")
    return replace(entry, range=f"{start}-{end}")
