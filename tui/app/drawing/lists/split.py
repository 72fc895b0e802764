"""A split alignment: the answer in words beside its plot, over the list of events and segments."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import zip_longest

from engine import Record, SplitResult
from engine.analysis.dotplot import Style
from engine.analysis.split import event_words, split_headline
from engine.base.text import counted
from engine.sequences.names import readable_name, short_name, short_names
from engine.writing.phrases import fraction
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.drawing.lists.split_picture import Mark, plot_lines
from tui.app.state.tabs.split import Row, SplitTab, event_bases
from tui.app.style.lines import Line, clipped_apart, fitted, paragraph
from tui.app.style.look import Look

_HEADINGS = ("what", ">bases", "in B", "in A", "features")
# Positions with their records' names are too long for two columns of a narrower window.
_BOTH_PLACES_FROM_WIDTH = 100
# The chosen row in words always takes as many lines, so that the list holds still.
_DETAIL_LINES = 2
# With the title, the headings and a blank line.
_LINES_AROUND = 3 + _DETAIL_LINES
# The plot gives way to so many rows.
_LEAST_ROWS = 4
# The words leave the rest of a wide window to the plot.
_MOST_TEXT_WIDTH = 56
# A record's name stands before positions, in two columns.
_LONGEST_RECORD_NAME = 12
# More records are counted, and not named.
_MOST_NAMED = 3


def split_page(tab: SplitTab, look: Look) -> Page:
    """Draw the answer, the plot and the list. The list gets a third of the room, unless it needs less."""
    result, room = tab.result, tab.height - _LINES_AROUND
    style: Style = "ascii" if look.ascii else "blocks" if look.depth == "none" else "braille"
    above = _above(tab, room - min(tab.row_count, max(room // 3, _LEAST_ROWS)), style)
    events, segments = counted(len(result.structural_variants), "event"), counted(len(result.alignments), "segment")
    listed = f"{events} and {segments}" if result.structural_variants else segments
    title = f"{listed}, {'largest first' if tab.is_by_size else 'by position'}"
    details = paragraph(_details(tab, tab.rows[tab.place]), tab.width, "strong")
    remarks = [*details, *[[]] * _DETAIL_LINES][:_DETAIL_LINES]
    return laid_out(tab, title, _headings(tab), partial(_row, tab), remarks, [*above, []])


def _row(tab: SplitTab, place: int) -> list[Cell]:
    """The cells of an event or a segment."""
    row = tab.rows[place]
    in_a, in_b = _places(tab, row)
    if event := row.event:
        texts = [event.kind, f"{event_bases(event):,}", in_b, in_a, ", ".join(event.features)]
        roles = ["change", "", "", "", "accent"]
    else:
        segment = tab.result.alignments[row.segment]
        name = f"segment {row.segment + 1:,}" + (" (-)" if segment.strand == "-" else "")
        texts, roles = [name, f"{segment.column_count:,}", in_b, in_a, ""], ["dim"] * len(_HEADINGS)
    shown = _headings(tab)
    return [[(text, role)] for heading, text, role in zip(_HEADINGS, texts, roles, strict=True) if heading in shown]


def _headings(tab: SplitTab) -> list[str]:
    """The headings that there is room and reason for."""
    result = tab.result
    has_room = tab.width >= _BOTH_PLACES_FROM_WIDTH or len(result.a) == len(result.b) == 1
    optional = {"in A": has_room, "features": any(each.features for each in result.b)}
    return [heading for heading in _HEADINGS if optional.get(heading, True)]


def _places(tab: SplitTab, row: Row) -> tuple[str, str]:
    """Where a row lies in A and in B."""
    result, kind = tab.result, row.event.kind if row.event else ""
    part = row.event or result.alignments[row.segment]
    in_a = _span(result.a, part.a_id, part.a_start, part.a_end)
    in_b = _span(result.b, part.b_id, part.b_start, part.b_end)
    return f"after {in_a}" if kind == "deletion" else in_a, f"after {in_b}" if kind == "insertion" else in_b


def _details(tab: SplitTab, row: Row) -> str:
    """The chosen row in words."""
    in_a = "" if "in A" in _headings(tab) else f" In A: {_places(tab, row)[0]}."
    if row.event:
        touched = f". It touches {', '.join(row.event.features)}" if row.event.features else ""
        return f"{event_words(row.event, tab.result)}{touched}.{in_a}"
    segment = tab.result.alignments[row.segment]
    strand = "the other" if segment.strand == "-" else "the same"
    identity = fraction(segment.identities, segment.length)
    return f"Segment {row.segment + 1:,} lies on {strand} strand of B, with identity {identity}.{in_a}"


def _above(tab: SplitTab, height: int, style: Style) -> list[Line]:
    """The answer beside the plot, in exactly `height` lines."""
    result, width = tab.result, min(tab.width * 9 // 20, _MOST_TEXT_WIDTH)
    words, picture = _answer_lines(result, width, height), []
    if plot := tab.plot:
        row = tab.rows[tab.place]
        part = row.event or result.alignments[row.segment]
        mark = Mark(
            plot.a.letters(part.a_id, part.a_start, part.a_end), plot.b.letters(part.b_id, part.b_start, part.b_end)
        )
        picture = plot_lines(plot, mark, min(tab.width - width, 3 * height + 12), height, style)
    lines = [[*fitted(left or [], width), *(right or [])] for left, right in zip_longest(words, picture)]
    return [*lines, *[[]] * height][:height]


def _answer_lines(result: SplitResult, width: int, height: int) -> list[Line]:
    """The answer, and then as many whole paragraphs as there is room for."""
    summary, (shared, *findings) = result.summary, split_headline(result)
    lines = [*paragraph(shared, width, "strong"), *paragraph(" ".join(findings), width, "change")]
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
    """Name or count the records of one side that nothing matches."""
    if not records:
        return []
    names = counted(len(records), "record")
    if len(records) <= _MOST_NAMED:
        names = ", ".join(short_name(each.id) for each in records)
    bases = counted(sum(map(len, records)), "base")
    return paragraph(f"No partner for {names} of {side} ({bases}).", width, "warning")


def _names(side: str, records: Sequence[Record], width: int) -> list[Line]:
    """Name or count the records of one side."""
    if len(records) > _MOST_NAMED:
        return paragraph(f"{side}: {len(records):,} records, {sum(map(len, records)):,} bases", width, "dim")
    texts = (f"{side}: {readable_name(each)}, {counted(len(each), 'base')}" for each in records)
    return [line for text in texts for line in paragraph(text, width, "dim")]


def _span(records: Sequence[Record], id: str, start: int, end: int) -> str:
    """Some positions, after their record's name if there are several."""
    positions = f"{start:,}" if start == end else f"{start:,}-{end:,}"
    return f"{_record_names(tuple(each.id for each in records))[id]}:{positions}" if len(records) > 1 else positions


@lru_cache(2)
def _record_names(ids: tuple[str, ...]) -> dict[str, str]:
    """The short names of one side's records, by ID."""
    return dict(zip(ids, clipped_apart(short_names(ids), _LONGEST_RECORD_NAME), strict=True))
