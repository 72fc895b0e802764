"""The alignment's pane: its summary, the blocks in view, and on them the cursor, the selection and what has moved."""

from weakref import WeakKeyDictionary

import numpy as np

from engine.scoring.numbers import format_number
from tui.app.drawing.summary import count_lines, cursor_line, intron_line, title_line
from tui.app.drawing.trace import mixture_line, trace_lines
from tui.app.drawing.traced import Traced
from tui.app.drawing.track import track_line
from tui.app.state.blocks import Blocks
from tui.app.state.view import View
from tui.app.state.wording import measure
from tui.app.state.wrapping import Wrapping
from tui.app.style.block import Block, drawn_block, indices_in_a
from tui.app.style.lines import Line, faded, paragraph, rule
from tui.app.style.look import Look

# More blocks than the tallest window shows.
_MOST_KEPT = 100
_drawn: WeakKeyDictionary[Wrapping, dict[object, Block]] = WeakKeyDictionary()


def alignment_lines(blocks: Blocks, has_keys: bool, look: Look) -> list[Line]:
    study, wrapping, parts, width = blocks.study, blocks.wrapping, blocks.parts, blocks.width
    if not (solved := study.solved) or not wrapping:
        return [rule([("Alignment", "dim")], [], width, has_keys)]
    view, settings = solved.view, solved.result.settings
    if view.hides_path:
        is_scored = view.stepper and view.stepper.traced
        title = [
            (f"{measure(settings)} {format_number(view.alignment.score)}", "strong")
            if is_scored
            else ("Alignment", "dim")
        ]
        return [rule(title, [], width, has_keys), *paragraph("It appears when the traceback is done.", width, "dim")]
    lines = [title_line(blocks, solved, has_keys)]
    if not view.alignment.length:
        why = "no pair of regions scores above 0" if settings.mode == "local" else "it has no columns"
        return lines + paragraph(f"The alignment is empty: {why}.", width, "dim")
    body = count_lines(view.outline, width, parts.counts) if parts.counts else []
    if parts.mixtures:
        body.append(mixture_line(view, solved.mixtures, width))
    if parts.introns:
        body.append(intron_line(view.outline, width))
    if parts.track:
        body.append(track_line(blocks, view, look))
    if parts.cursor:
        body.append(cursor_line(blocks, view))
    for number in blocks.in_view:
        block = _marked(_block(blocks, wrapping, number, view), view)
        body += block.lines + [_pointers(block, wrapping, view)] * parts.spare
    if parts.lane_height and (trace := view.alignment.a.record.trace):
        indices, margin = _read_indices(wrapping, view.column), wrapping.margin + wrapping.pitch - 1
        is_reverse = view.alignment.a.reverse
        traced = Traced(trace, indices, is_reverse, solved.mixtures, margin, wrapping.pitch, parts.trace_height)
        body += trace_lines(traced, look)
    return lines + (faded(body) if study.is_faded else body)


def _block(blocks: Blocks, wrapping: Wrapping, number: int, view: View) -> Block:
    """All of a block that does not follow the cursor is drawn once."""
    kept, asked = _drawn.setdefault(wrapping, {}), (number, blocks.parts, blocks.lettering, view.doubts)
    if asked not in kept:
        if len(kept) > _MOST_KEPT:
            kept.clear()
        columns = wrapping.columns(number)
        kept[asked] = drawn_block(wrapping, columns, blocks.parts, view.outline, blocks.lettering, view.doubts)
    return kept[asked]


def _marked(block: Block, view: View) -> Block:
    """Everything that passes is marked between the rows, so that a move repaints one line and no letter."""
    cursor, selected, revision = view.column, view.selection or range(0), view.revision
    if not (selected or revision or cursor in block.each):
        return block
    margin, *marks = block.marks
    for place, column in enumerate(block.each):
        if column == cursor:
            marks[place] = marks[place][0], "cursor" if view.is_on_path else "window"
        elif column in selected:
            marks[place] = marks[place][0], "chosen"
        elif revision and revision.moved[column]:
            marks[place] = marks[place][0], "moved"
    return block._replace(marks=[margin, *marks])


def _pointers(block: Block, wrapping: Wrapping, view: View) -> Line:
    """The line under a block: `^` where a column is paired otherwise, else its chance, or the cursor's pointer."""
    cursor, revision, lead = view.column, view.revision, " " * (wrapping.pitch - 1)
    margin, *chances = block.chances
    signs = [
        (lead + "^", "route") if revision and revision.moved[column] else chance
        for column, chance in zip(block.each, chances, strict=True)
    ]
    if cursor in block.each:
        middle = block.each.index(cursor) + block.each.count(cursor) // 2
        if not signs[middle][0].strip():
            signs[middle] = lead + "▴", "strong" if view.is_on_path else "faint"
    return [margin, *signs]


def _read_indices(wrapping: Wrapping, column: int) -> tuple[int | None, ...]:
    """For each character of A's row in this column's block, its base's index in the read; None for a gap."""
    alignment, columns = wrapping.alignment, wrapping.columns(wrapping.block_of(column))
    indices = indices_in_a(alignment, alignment.shown_columns(columns.start, columns.stop))
    positions = np.where(indices > 0, alignment.a.position(indices), 0)
    return tuple(position - 1 if position else None for position in positions.tolist())
