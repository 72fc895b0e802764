"""The reads base by base under the reference, round one position."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.base.errors import InputError
from engine.pairwise.alignment import Alignment
from engine.sequences.record import Record

GAP, UNCOVERED = "-", " "


class StackedRead(NamedTuple):
    """One segment of `result.reads[number]`, on the reference's forward strand.

    `letters` has one character a column: a base, `GAP`, or `UNCOVERED` beyond the segment's ends. `indices` has each
    base's index in the read as it was sequenced, from 0, as `Trace.peaks` takes it. They fall along a reverse read.
    """

    number: int
    name: str
    strand: str
    letters: str
    indices: tuple[int | None, ...]


class Stack(NamedTuple):
    """Where a read has an insertion, a column's position is None and the `reference` has `GAP`.

    `centre` is the column of the position that was asked for.
    """

    positions: tuple[int | None, ...]
    reference: str
    reads: tuple[StackedRead, ...]
    centre: int


class _Site(NamedTuple):
    """What a read has at one position, as indices of its aligned strand: its base, and those inserted after it."""

    base: int | None
    inserted: range


def read_name(read: CheckedRead) -> str:
    """A sequencing service names the file after the sample, and the read in it after its own order number."""
    return os.path.basename(read.source.path) if read.source.path and read.is_whole_file else read.id


def stack_reads(result: CheckResult, position: int, flank: int) -> Stack:
    """Up to `flank` columns on each side of `position`, with a row for each segment that reaches into them.

    Gaps are left-aligned, as the differences are. The reads of a sample are not kept, and so have no rows.
    """
    reference = result.reference
    if not 1 <= reference.index(position) <= len(reference):
        raise InputError(f"position {position} is not in the reference")
    window = _window(reference, position, flank)
    segments = [
        (number, read, alignment, sites)
        for number, read in enumerate(result.reads)
        for alignment in read.alignments
        if (sites := _sites(alignment, window))
    ]
    # A column is a position, and how far it lies into the insertion after it.
    columns: list[tuple[int, int]] = []
    for each in window:
        longest = max((len(sites[each].inserted) for *_, sites in segments if each in sites), default=0)
        columns += [(each, depth) for depth in range(longest + 1)]
    centre = columns.index((position, 0))
    columns = columns[max(centre - flank, 0) : centre + flank + 1]
    rows = (_row(*segment, columns) for segment in segments)
    return Stack(
        tuple(None if depth else each for each, depth in columns),
        "".join(GAP if depth else reference.letters[reference.index(each) - 1] for each, depth in columns),
        tuple(row for row in rows if row.letters.strip()),
        min(centre, flank),
    )


def _window(reference: Record, position: int, flank: int) -> list[int]:
    """A circular reference goes on over its origin, but shows no position twice."""
    length = len(reference)
    if reference.circular and length == reference.whole_length:
        steps = range(-min(flank, (length - 1) // 2), min(flank, length // 2) + 1)
        return [(position - 1 + step) % length + 1 for step in steps]
    index = reference.index(position)
    return [reference.position(each) for each in range(max(index - flank, 1), min(index + flank, length) + 1)]


def _sites(alignment: Alignment, window: list[int]) -> dict[int, _Site]:
    rows, columns = alignment.cells
    start, length, span = alignment.b_start, alignment.b.record.whole_length, int(columns[-1] - columns[0])
    offsets = {each: offset for each in window if (offset := (each - start) % length) < span}
    if not offsets:
        return {}
    rows, columns = rows.copy(), columns.copy()
    for first, stop, shift in _shifts(alignment):
        for cells in (rows, columns):
            step = cells[first + 1] - cells[first]
            for k in range(first - shift, stop):
                cells[k + 1] = cells[k] + (step if k < stop - shift else 1)
    indices = [int(columns[0]) + 1 + offset for offset in offsets.values()]
    entered, left = columns.searchsorted(indices), columns.searchsorted(indices, "right") - 1
    found = zip(offsets, rows[entered - 1].tolist(), rows[entered].tolist(), rows[left].tolist(), strict=True)
    return {each: _Site(before if own > before else None, range(own, last)) for each, before, own, last in found}


def _shifts(alignment: Alignment) -> Iterator[tuple[int, int, int]]:
    """The columns of each gap in a repeat, and how many identical pairs it can pass on its way left."""
    (rows, columns), differs = alignment.cells, alignment.differs
    for first, stop in alignment.gap_runs():
        is_deletion = rows[first] == rows[stop]
        if not is_deletion and columns[first] != columns[stop]:
            continue
        letters, cells = (alignment.b.letters, columns) if is_deletion else (alignment.a.letters, rows)
        before, last, shift = int(cells[first]) - 1, int(cells[stop]) - 1, 0
        while shift < first - 1 and not differs[first - 1 - shift] and letters[before - shift] == letters[last - shift]:
            shift += 1
        if shift:
            yield first, stop, shift


def _row(
    number: int, read: CheckedRead, alignment: Alignment, sites: dict[int, _Site], columns: list[tuple[int, int]]
) -> StackedRead:
    axis, last = alignment.a, alignment.b_end
    letters: list[str] = []
    indices: list[int | None] = []
    for position, depth in columns:
        site, index = sites.get(position), None
        if site and not depth:
            index = site.base
        elif site and depth <= len(site.inserted):
            index = site.inserted[depth - 1]
        if index is None:
            letters.append(GAP if site and not (depth and position == last) else UNCOVERED)
        else:
            letters.append(axis.letters[index])
        indices.append(None if index is None else axis.position(index + 1) - 1)
    return StackedRead(number, read_name(read), alignment.strand, "".join(letters), tuple(indices))
