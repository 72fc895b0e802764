"""The reads base by base, at one place of the reference."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.clones import CheckResult, Stack, StackedRead, stack_reads
from engine.variants.residues import changed_residues
from tui.app.drawing.traced import Traced
from tui.app.state.blocks import TRACE_PITCH
from tui.app.state.tabs.read_sites import Finding, ReadSpans
from tui.app.style.colours import ROLES
from tui.app.style.features import feature_lines, overlapping
from tui.app.style.lines import Line, clipped, one_cell_each, padded, rule, ruler


class StackRoom(NamedTuple):
    """How many lines each part may take, beside the title and the reference."""

    reads: int
    features: int
    ruler: int
    trace: int


class ReadStack:
    """Only the reads on screen are stacked, so their number costs a cursor move next to nothing."""

    def __init__(self, result: CheckResult, names: Sequence[str], spans: ReadSpans) -> None:
        self._result, self._names, self._spans = result, names, spans

    def drawn(
        self, title: str, finding: Finding, chosen: int, width: int, name_width: int, room: StackRoom
    ) -> tuple[list[Line], Traced | None]:
        """Draw the stack, and say what of the `chosen` read's trace belongs under it."""
        result, covering = self._result, self._spans.covering(finding.position)
        if chosen < len(result.reads) and result.reads[chosen].alignments and chosen not in covering:
            covering = sorted([*covering, chosen])  # it may end just before
        top = covering.index(chosen) // room.reads * room.reads if chosen in covering else 0
        numbers = covering[top : top + room.reads]
        margin, pitch = name_width + 5, TRACE_PITCH if room.trace else 1
        flank = max(((width - margin - 1) // pitch - 1) // 2, 1)
        shown = replace(result, reads=tuple(result.reads[number] for number in numbers))
        stack = stack_reads(shown, self._middle(finding, flank), flank)
        rows = [row._replace(number=numbers[row.number]) for row in stack.reads]
        # A split read has several rows, which must not push the chosen read out.
        while len(rows) > room.reads:
            rows.remove(next((row for row in reversed(rows) if row.number != chosen), rows[-1]))
        owns = [row for row in rows if row.number == chosen]
        own = next((row for row in owns if row.letters[stack.centre] != " "), owns[0] if owns else None)

        count = f"{len(numbers):,} of {len(covering):,} reads" if len(numbers) < len(covering) else ""
        heading = [(clipped(title, width - 4 - (len(count) + 4 if count else 0)), "strong")]
        lines = [rule(heading, [(count, "dim")] if count else [], width)]
        above = self._features(stack, chosen, room.features, pitch) + [[(_ruler(stack, pitch), "dim")]] * room.ruler
        lines += [[(" " * margin, ""), *line] for line in above]
        bases = [(base.ljust(pitch), ROLES["dna"].get(base, "")) for base in one_cell_each(stack.reference)]
        lines.append([(f" {padded('reference', margin - 2)} ", "dim"), *bases])
        for row in rows:
            label = f" {padded(self._names[row.number], name_width)} {'◀' if row.strand == '-' else '▶'}  "
            lines.append([(label, "strong" if row is own else "dim"), *self._letters(stack, row, pitch)])
        if not (own and room.trace and (trace := result.reads[chosen].record.trace)):
            return lines, None
        mixed = result.reads[chosen].mixed
        indices = _continued(own, len(trace.peaks)) if mixed else own.indices
        return lines, Traced(trace, indices, own.strand == "-", mixed, margin, pitch, room.trace, self._names[chosen])

    def _middle(self, finding: Finding, flank: int) -> int:
        """The position to centre on: the finding's middle, as long as its start stays in view."""
        reference = self._result.reference
        step = min(finding.length // 2, flank // 2)
        return reference.position(min(reference.index(finding.position) + step, len(reference)))

    def _features(self, stack: Stack, chosen: int, rows: int, pitch: int) -> list[Line]:
        """Draw the features, with the residues that the chosen read changes."""
        reference, reads = self._result.reference, self._result.reads
        # An inserted base has the position before it.
        known = [each for each in stack.positions if each is not None]
        positions = np.array(known)[np.maximum(np.cumsum([each is not None for each in stack.positions]) - 1, 0)]
        segments = reads[chosen].alignments if chosen < len(reads) else ()
        changed = {
            feature: {number: new for each in segments for number, new in changed_residues(each, feature).items()}
            for feature in (overlapping(reference.features, positions) if rows else ())
        }
        return feature_lines(reference, positions, rows, changed, pitch)[0]

    def _letters(self, stack: Stack, row: StackedRead, pitch: int) -> Line:
        """Draw one read's bases. Those of low quality are in small letters."""
        record, line = self._result.reads[row.number].record, []
        for base, expected, index in zip(one_cell_each(row.letters), stack.reference, row.indices, strict=True):
            quality = record.quality[record.index(index + 1) - 1] if record.quality and index is not None else None
            is_poor = quality is not None and ord(quality) - ord("!") < self._result.min_quality
            role = "dim" if base in (expected, " ") else "warning" if is_poor else "differs"
            line += [(base.lower() if is_poor else base, role), (" " * (pitch - 1), role if role == "dim" else "")]
        return line


def _continued(row: StackedRead, length: int) -> tuple[int | None, ...]:
    """Continue a row's indices past its ends, where a mixture may have garbled the calls and cut the alignment."""
    called = [(column, index) for column, index in enumerate(row.indices) if index is not None]
    indices, step = list(row.indices), -1 if row.strand == "-" else 1
    for column, letter in enumerate(row.letters):
        if letter == " " and called:
            last_column, last = called[0] if column < called[0][0] else called[-1]
            index = last + step * (column - last_column)
            indices[column] = index if 0 <= index < length else None
    return tuple(indices)


def _ruler(stack: Stack, pitch: int) -> str:
    """Number every tenth position."""
    marks = ((k * pitch, f"▏{each}") for k, each in enumerate(stack.positions) if each and each % 10 == 0)
    return ruler(marks, len(stack.positions) * pitch)
