"""The reads base by base, at one place of the reference."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import InputError
from engine.analysis.clones import CheckedRead, Sample, Stack, StackedRead, sample_as_reads, stack_reads
from engine.variants.residues import changed_residues
from tui.app.drawing.traced import Traced
from tui.app.state.blocks import TRACE_PITCH
from tui.app.state.form import in_form_words
from tui.app.state.tabs.read_sites import ChosenClone, Finding
from tui.app.style.colours import ROLES
from tui.app.style.features import feature_lines, overlapping
from tui.app.style.lines import Line, clipped, clipped_apart, one_cell_each, padded, rule, ruler, tails_apart

# A trace takes a line for its heading, and four or more for its peaks.
_LEAST_TRACE = 5
# Without colour each base has a lane, so the peaks' height is a multiple of this.
_LANES = 4
# Taller peaks show no more.
_TALLEST = 12


class StackRoom(NamedTuple):
    """How many lines each part may take, beside the title and the reference."""

    reads: int
    features: int
    ruler: int
    trace: int


class ReadStack:
    """Only the reads on screen are stacked, so their number costs a cursor move next to nothing."""

    def __init__(self, chosen: ChosenClone, width: int, name_width: int, room: StackRoom) -> None:
        self._chosen, self._result = chosen, chosen.result
        self._width, self._name_width = width, name_width
        self._names = tails_apart(chosen.names, name_width)
        has_traces = any(read.record.trace for read in chosen.clone.reads)
        self._room = room if has_traces else room._replace(reads=room.reads + room.trace, trace=0)

    def drawn(
        self, title: str, finding: Finding, chosen: int, piled: Sample | InputError | None
    ) -> tuple[list[Line], list[Traced]]:
        """Draw the stack, and say what of the traces belongs under it. That of the `chosen` read always does."""
        room, width, name_width = self._room, self._width, self._name_width
        reads, names = list(self._result.reads), list(self._names)
        covering = self._chosen.covering(finding.position)
        if reads and reads[chosen].alignments and chosen not in covering:
            covering = sorted([*covering, chosen])  # it may end just before
        if isinstance(piled, Sample):
            of_pile = sample_as_reads(piled, finding.position, self._result).reads
            covering += range(len(reads), len(reads) + len(of_pile))
            chosen = chosen if reads else -1
            reads, names = [*reads, *of_pile], [*names, *clipped_apart([read.id for read in of_pile], name_width)]
        top = covering.index(chosen) // room.reads * room.reads if chosen in covering else 0
        numbers = covering[top : top + room.reads]
        margin, pitch = name_width + 5, TRACE_PITCH if room.trace else 1
        flank = max(((width - margin - 1) // pitch - 1) // 2, 1)
        shown = replace(self._result, reads=tuple(reads[number] for number in numbers))
        stack = stack_reads(shown, self._middle(finding, flank), flank)
        rows = [row._replace(number=numbers[row.number]) for row in stack.reads]
        # A split read has several rows, which must not push the chosen read out.
        while len(rows) > room.reads:
            rows.remove(next((row for row in reversed(rows) if row.number != chosen), rows[-1]))
        # Each read's row at the finding, the chosen read's first.
        main: dict[int, StackedRead] = {}
        for row in sorted(rows, key=lambda row: (row.number != chosen, row.letters[stack.centre] == " ")):
            main.setdefault(row.number, row)

        count = f"{len(numbers):,} of {len(covering):,} reads" if len(numbers) < len(covering) else ""
        count = f"the first {len(numbers):,} reads" if isinstance(piled, Sample) and numbers else count
        heading = [(clipped(title, width - 4 - (len(count) + 4 if count else 0)), "strong")]
        lines = [rule(heading, [(count, "dim")] if count else [], width)]
        read = reads[chosen] if 0 <= chosen < len(reads) else None
        above = self._features(stack, read, room.features, pitch) + [[(_ruler(stack, pitch), "dim")]] * room.ruler
        lines += [[(" " * margin, ""), *line] for line in above]
        bases = [(base.ljust(pitch), ROLES["dna"].get(base, "")) for base in one_cell_each(stack.reference)]
        lines.append([(f" {padded('reference', margin - 2)} ", "dim"), *bases])
        for row in rows:
            label = f" {padded(names[row.number], name_width)} {'◀' if row.strand == '-' else '▶'}  "
            role = "strong" if row is main.get(chosen) else "dim"
            lines.append([(label, role), *self._letters(stack, row, reads[row.number], pitch)])
        if not rows:
            lines.append([(" " + clipped(self._why_empty(piled), width - 2), "dim")])
        return lines, self._traces([row for row in main.values() if reads[row.number].record.trace], margin, pitch)

    def _why_empty(self, piled: Sample | InputError | None) -> str:
        """Say why no read is stacked."""
        if isinstance(piled, InputError):
            return in_form_words(piled)
        if piled:
            return f"None of the first {piled.reads:,} reads lies here."
        return "Stacking the reads…" if self._result.samples else "No read lies here."

    def _traces(self, rows: list[StackedRead], margin: int, pitch: int) -> list[Traced]:
        """Share the room among the traces of the first rows, and put them in the stack's order."""
        rows, traces = sorted(rows[: self._room.trace // _LEAST_TRACE], key=lambda row: row.number), []
        for row in rows:
            read, name = self._result.reads[row.number], self._names[row.number]
            assert read.record.trace
            height = min((self._room.trace // len(rows) - 1) // _LANES * _LANES, _TALLEST)
            indices = _continued(row, len(read.record.trace.peaks)) if read.mixed else row.indices
            traces.append(
                Traced(read.record.trace, indices, row.strand == "-", read.mixed, margin, pitch, height, name)
            )
        return traces

    def _middle(self, finding: Finding, flank: int) -> int:
        """The position to centre on: the finding's middle, as long as its start stays in view."""
        reference = self._result.reference
        step = min(finding.length // 2, flank // 2)
        return reference.position(min(reference.index(finding.position) + step, len(reference)))

    def _features(self, stack: Stack, read: CheckedRead | None, rows: int, pitch: int) -> list[Line]:
        """Draw the features, with the residues that the chosen read changes."""
        reference = self._result.reference
        # An inserted base has the position before it.
        known = [each for each in stack.positions if each is not None]
        positions = np.array(known)[np.maximum(np.cumsum([each is not None for each in stack.positions]) - 1, 0)]
        segments = read.alignments if read else ()
        changed = {
            feature: {number: new for each in segments for number, new in changed_residues(each, feature).items()}
            for feature in (overlapping(reference.features, positions) if rows else ())
        }
        return feature_lines(reference, positions, rows, changed, pitch)[0]

    def _letters(self, stack: Stack, row: StackedRead, read: CheckedRead, pitch: int) -> Line:
        """Draw one read's bases. Those of low quality are in small letters."""
        record, line = read.record, []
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
