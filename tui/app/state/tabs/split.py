"""A split alignment: the answer in words beside its plot, over a list of the events and then the segments."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from engine import Record, Settings
from engine.analysis.dotplot import SplitPlot
from engine.pairwise.solving import exact_seconds
from engine.reading import Reading
from tui.app.state.entry import Entry
from tui.app.state.solved import Solved
from tui.app.state.study import DRAFT_FROM_SECONDS, Segment, Study
from tui.app.state.tabs.listing import ListTab

if TYPE_CHECKING:
    from engine import SplitResult, StructuralVariant

# The bases of these events are in no segment, so only their edge can be shown.
_BETWEEN_SEGMENTS = ("deletion", "insertion", "replacement")


class Row(NamedTuple):
    """An event, or without one the segment itself."""

    segment: int
    event: "StructuralVariant | None" = None


class SplitTab(ListTab):
    TITLE = "Split"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self.is_by_size = True
        self.plot: SplitPlot | None = None
        self._listed: SplitResult | None = None
        self.rows: list[Row] = []

    @property
    def result(self) -> "SplitResult":
        assert self._listed
        return self._listed

    @property
    def row_count(self) -> int:
        return len(self.rows)

    def catch_up(self) -> None:
        if not (result := self.study.split):
            self.note = self.waiting
            return
        if result is not self._listed:
            self._listed, self.place = result, 0
            self.rows = self._sorted_rows()
        if not self.rows:
            from engine.analysis.split import split_headline

            self.note = " ".join(split_headline(result))
            return
        plot = self.study.tasks.fetch("split plot", "Drawing", result, lambda _: SplitPlot(result))
        self.plot = plot if isinstance(plot, SplitPlot) else None
        self.show_list()

    def sort(self, by_size: bool) -> None:
        self.is_by_size, self.place = by_size, 0
        self.rows = self._sorted_rows()

    def open_row(self) -> None:
        """Make the row's segment the pair, with the cursor at the end that meets the event."""
        from engine.analysis.split import event_words

        result, inputs, (number, event) = self.result, self.study.inputs, self.rows[self.place]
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
                words = f"Segment {which}. {'After' if is_last else 'Before'} it, {event_words(event, result)}"
            else:
                words += f". {event_words(event, result)}"

        def go_to_junction(solved: Solved) -> None:
            if event:
                solved.view.go_to_column(solved.view.alignment.column_count if is_last else 0)

        self.study.open_segment(Segment(a, b, f"{words}."), form, go_to_junction)

    def _sorted_rows(self) -> list[Row]:
        result = self.result
        events, segments = list(result.structural_variants), list(range(len(result.alignments)))
        if self.is_by_size:
            events.sort(key=lambda each: -event_bases(each))
            segments.sort(key=lambda each: -result.alignments[each].column_count)
        return [*(Row(each.segment, each) for each in events), *map(Row, segments)]


def event_bases(event: "StructuralVariant") -> int:
    """The size by which an event is listed."""
    return event.size if event.kind == "replacement" else event.length


def _part(entry: Entry, records: Sequence[Record], record: Record, start: int, end: int) -> Entry:
    if len(record) == record.whole_length:  # it may have been taken for circular
        entry = replace(entry, id=record.id if len(records) > 1 else entry.id, held=Reading(record), held_range="")
    return replace(entry, range=f"{start}-{end}")
