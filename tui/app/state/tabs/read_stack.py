"""The places where reads differ from their reference, and the reads base by base at one of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.clones import CheckedRead, CheckResult, Stack, StackedRead, mixture_words, stack_reads
from engine.variants.residues import changed_residues
from tui.app.state.traced import TRACE_PITCH, Traced
from tui.app.state.wording import change_words
from tui.app.style.colours import ROLES
from tui.app.style.features import feature_lines, overlapping
from tui.app.style.lines import Line, clipped, one_cell_each, padded, rule, ruler


class Finding(NamedTuple):
    """What one row of the list has at a position, over `length` bases of the reference."""

    position: int
    length: int
    words: str
    confident: bool = True


class Site(NamedTuple):
    """The findings at one position, by their row in the list."""

    position: int
    findings: dict[int, Finding]


class StackRoom(NamedTuple):
    """How many lines each part may take, beside the title and the reference."""

    reads: int
    features: int
    ruler: int
    trace: int


def sites_of(result: CheckResult) -> list[Site]:
    rows = [list(_findings(read)) for read in result.reads]
    for sample in result.samples:
        rows.append([Finding(each.position, 1, change_words(each), each.confident) for each in sample.differences])
    found: dict[int, dict[int, Finding]] = {}
    for row, findings in enumerate(rows):
        for finding in findings:
            found.setdefault(finding.position, {}).setdefault(row, finding)
    reference = result.reference
    return [Site(*each) for each in sorted(found.items()) if 1 <= reference.index(each[0]) <= len(reference)]


def _findings(read: CheckedRead) -> Iterator[Finding]:
    for mixture in read.mixed:
        start = mixture.ref_end if read.strand == "-" else mixture.ref_start
        yield Finding(start, 1, mixture_words(mixture, read.strand).partition(";")[0])
    for each in read.stretches:
        yield Finding(each.position, max(len(each.ref), len(each.alt)), change_words(each), each.confident)
    listed = {(each.kind, each.length) for each in read.differences}
    for event in read.structural_variants:
        if ("deletion" if event.kind == "replacement" else event.kind, event.length) not in listed:
            yield Finding(event.b_start, 1, f"{event.kind} at {event.b_start}")


class ReadStack:
    """Only the reads on screen are stacked, so their number costs a cursor move next to nothing."""

    def __init__(self, result: CheckResult, names: Sequence[str]) -> None:
        self._result, self._names = result, names
        segments = [
            (number, each.b_start, each.b_end) for number, read in enumerate(result.reads) for each in read.alignments
        ]
        self._numbers, self._starts, self._ends = np.array(segments, np.int64).reshape(-1, 3).T

    def covering(self, position: int) -> list[int]:
        """The numbers of the reads."""
        length = self._result.reference.whole_length
        is_inside = (position - self._starts) % length <= (self._ends - self._starts) % length
        return list(dict.fromkeys(self._numbers[is_inside].tolist()))

    def drawn(
        self, title: str, finding: Finding, chosen: int, width: int, name_width: int, room: StackRoom
    ) -> tuple[list[Line], Traced | None]:
        """The lines, and what of the `chosen` read's trace belongs under them."""
        result, covering = self._result, self.covering(finding.position)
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
        reference = self._result.reference
        step = min(finding.length // 2, flank // 2)
        return reference.position(min(reference.index(finding.position) + step, len(reference)))

    def _features(self, stack: Stack, chosen: int, rows: int, pitch: int) -> list[Line]:
        """With the residues that the chosen read changes."""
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
        """Bases of low quality are in small letters."""
        record, line = self._result.reads[row.number].record, []
        for base, expected, index in zip(one_cell_each(row.letters), stack.reference, row.indices, strict=True):
            quality = record.quality[record.index(index + 1) - 1] if record.quality and index is not None else None
            is_poor = quality is not None and ord(quality) - ord("!") < self._result.min_quality
            role = "dim" if base in (expected, " ") else "warning" if is_poor else "differs"
            line += [(base.lower() if is_poor else base, role), (" " * (pitch - 1), role if role == "dim" else "")]
        return line


def _continued(row: StackedRead, length: int) -> tuple[int | None, ...]:
    """On past the row's ends, where a mixture may have garbled the calls and so cut the alignment short."""
    called = [(column, index) for column, index in enumerate(row.indices) if index is not None]
    indices, step = list(row.indices), -1 if row.strand == "-" else 1
    for column, letter in enumerate(row.letters):
        if letter == " " and called:
            last_column, last = called[0] if column < called[0][0] else called[-1]
            index = last + step * (column - last_column)
            indices[column] = index if 0 <= index < length else None
    return tuple(indices)


def _ruler(stack: Stack, pitch: int) -> str:
    marks = ((k * pitch, f"▏{each}") for k, each in enumerate(stack.positions) if each and each % 10 == 0)
    return ruler(marks, len(stack.positions) * pitch)
