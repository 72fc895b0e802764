"""One alignment: its rows, and the ways to show it."""

import copy
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.folds import folded, hidden_columns
from engine.dp.core.steps import AFTER_INTRON, LEFT, UP, Steps
from engine.dp.models.contract import Model
from engine.dp.models.traits import Column as Column
from engine.dp.table.traceback import Path
from engine.pairwise.aligned_path import AlignedPath, spelled
from engine.pairwise.provenance import Provenance
from engine.pairwise.reliability import Confidence
from engine.sequences.axis import Axis
from engine.sequences.codons import THREE_LETTER_NAMES
from engine.sequences.record import Record

if TYPE_CHECKING:
    import Bio.Align

# The records of A and B, whether A is reversed, `a_start`, `a_end`, `b_start`, `b_end`, `identities` and `length`.
# A named tuple would add a tenth to the time of a line of PAF.
Outline = tuple[Record, Record, bool, int, int, int, int, int, int]


class Stretch(NamedTuple):
    """Some columns as three lines of equal length. `kinds` has a `Column` for each character.

    Positions are of the first and last letter shown; a line of gaps repeats the position before it.
    """

    a: str
    marks: str
    b: str
    kinds: bytes
    a_first: int
    a_last: int
    b_first: int
    b_last: int


class Alignment(AlignedPath):
    """One alignment, from `align` or a `Result`. Immutable. The rows hold the scored part, without free overhangs.

    Attributes:
        score, proven_optimal: the score, and whether it is certain that none is better.
        a_aligned, b_aligned, cigar: the rows with "-" for gaps, and a CIGAR in which A is the query.
        a_start, a_end, b_start, b_end: counted from 1 on the whole forward records, both ends included.
        strand: "-" if A is reverse-complemented.
        length, identities, similarities, gaps, identity: counts of columns, and the identical share.
        settings, notices: every setting in force, and what was assumed.
        confidence, confidence_lambda: with `confidence=True`, each column's chance and the lambda; otherwise None.

    In DNA against protein a codon is one column, three characters wide, and so is a residue. Where an intron splits a
    codon, each base before it has a column that is not counted, and the pair's column holds the rest.

    >>> best = align("GATTACA", "GATACA")
    >>> best.b_aligned, best.cigar, best.format("fasta")
    ('GA-TACA', '2=1I4=', '>A 1-7\\nGATTACA\\n>B 1-6\\nGA-TACA\\n')
    >>> best.to_biopython().coordinates.tolist()
    [[0, 2, 2, 6], [0, 2, 3, 7]]
    """

    # All that is known of its confidence, if that was asked for.
    weighed: Confidence | None = None

    def __repr__(self) -> str:
        return f"<Alignment score {self.score}, A {self.a_start}-{self.a_end}, B {self.b_start}-{self.b_end}>"

    def __str__(self) -> str:
        from engine.writing.showing import alignment_rows

        return alignment_rows(self)

    def _repr_html_(self) -> str:
        from engine.writing.showing import alignment_html

        return alignment_html(self)

    def __format__(self, format: str) -> str:
        return self.format(format) if format else str(self)

    def format(self, format: str = "text") -> str:
        """As `alignscope align` prints it in that format; see `format_alignments`."""
        from engine.writing.showing import format_alignments

        return format_alignments(self, format)

    def to_biopython(self) -> "Bio.Align.Alignment":
        """With B as the target, A as the query, and the score. Coordinates are those of the whole records.

        On the reverse strand the query's coordinates fall. One that crosses an origin must be split there first.
        """
        from engine.writing.showing import biopython_alignment

        return biopython_alignment(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alignment) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def a_aligned(self) -> str:
        return self._whole.a

    @property
    def b_aligned(self) -> str:
        return self._whole.b

    @property
    def a_indices(self) -> tuple[int, int]:
        """The path's first row in the grid, and its last."""
        rows, _ = self.cells
        return rows.item(0), rows.item(-1)

    @property
    def outline(self) -> Outline:
        """Where it lies and how alike it is. A pair of reads gives these far sooner together than one by one."""
        ends = *self._a_span, self.b_start, self.b_end
        return self.a.record, self.b.record, self.a.reverse, *ends, self.identities, self.length

    @cached_property
    def confidence(self) -> list[float] | None:
        return self.weighed.columns.tolist() if self.weighed else None

    @property
    def confidence_lambda(self) -> float | None:
        return self.weighed.lambda_ if self.weighed else None

    def carrying(self, confidence: Confidence) -> "Alignment":
        """A copy with these chances for its columns, which the formats then show."""
        other = copy.copy(self)
        notices = tuple(dict.fromkeys((*self.notices, *confidence.caveats)))
        other.weighed, other._provenance = confidence, self.provenance._replace(notices=notices)
        return other

    @property
    def has_even_columns(self) -> bool:
        """Whether every column is shown as one character."""
        return not (self.translated or self.skips)

    def line_starts(self, width: int, columns: range | None = None) -> Sequence[int]:
        """The first column of each line, when all or some `columns` are wrapped to `width` characters.

        A fold is kept whole if it can be.
        """
        columns = range(self.column_count) if columns is None else columns
        if self.has_even_columns:
            return columns[:: max(width, 1)]
        offsets, starts, start = self._offsets, [], columns.start
        while start < columns.stop:
            starts.append(start)
            stop = max(start + 1, int(offsets.searchsorted(offsets[start] + width, "right")) - 1)
            start = next((first for first, end in self.skips if start < first < stop < end), stop)
        return starts

    def width(self, start: int, stop: int) -> int:
        """How many characters the columns from `start` up to `stop` take."""
        columns = range(self.column_count)[start:stop]
        if self.has_even_columns or not columns:
            return len(columns)
        return int(self._offsets[columns.stop] - self._offsets[columns.start])

    def shown_columns(self, start: int, stop: int) -> NDArray[np.int64]:
        """The column under each character of `shown`."""
        columns = np.arange(start, stop)
        return columns if self.has_even_columns else columns.repeat(np.diff(self._offsets[start : stop + 1]))

    def shown(self, start: int, stop: int, three_letter_names: bool = False) -> Stretch:
        """As `stretch`, with each intron folded to its ends and its length."""
        part = self.stretch(start, stop, three_letter_names)
        if not self.skips:
            return part
        stop = min(stop, self.column_count)
        widths = self._widths[start:stop]
        introns = [
            (int(widths[: first - start].sum()) if first > start else first - start, end - first)
            for first, end in self.skips
            if first < stop and start < end
        ]
        if self._model.skips_in == "a":
            b, a = folded(part.b, part.a, introns)
        else:
            a, b = folded(part.a, part.b, introns)
        kept = np.flatnonzero((np.diff(self._offsets[start : stop + 1]) > 0).repeat(widths)).tolist()
        a, marks, b = ("".join(map(row.__getitem__, kept)) for row in (a, part.marks, b))
        return part._replace(a=a, marks=marks, b=b, kinds=bytes(map(part.kinds.__getitem__, kept)))

    def pair_characters(self, start: int, stop: int) -> list[tuple[int, slice]]:
        """For each column of DNA against protein, the column that it is drawn as, and which of its three characters."""
        parts = [(column, slice(width)) for column, width in enumerate(self._widths[start:stop].tolist(), start)]
        for first, intron, pair in self.spliced_pairs:
            for column in range(max(first, start), min(intron, stop)):
                parts[column - start] = pair, slice(column - first, column - first + 1)
            if start <= pair < stop:
                parts[pair - start] = pair, slice(intron - first, 3)
        return parts

    def _residue_row(self, parts: list[tuple[int, slice]], three_letter_names: bool) -> str:
        steps, columns, row = self._path.steps, self.cells[1], []
        for column, characters in parts:
            if steps[column] == UP:
                row.append("-")
            else:
                residue = self.b.letters[columns[column]]
                row.append((THREE_LETTER_NAMES[residue] if three_letter_names else f" {residue} ")[characters])
        return "".join(row)

    def stretch(self, start: int, stop: int, three_letter_names: bool = False) -> Stretch:
        """The columns from `start` up to `stop`, counted from 0. The cost follows their number."""
        stop = min(stop, self.column_count)
        rows, columns = self.cells
        i, end_i, j, end_j = rows.item(start), rows.item(stop), columns.item(start), columns.item(stop)
        steps, kinds = self._path.steps[start:stop], self.kinds[start:stop]
        a, b = self.a.letters[i:end_i], self.b.letters[j:end_j]
        if self.translated:
            widths, parts = self._widths[start:stop], self.pair_characters(start, stop)
            steps, kinds = steps.repeat(widths), self.kinds[[column for column, _ in parts]].repeat(widths)
            b = self._residue_row(parts, three_letter_names)
        return Stretch(
            _with_gaps(a, steps, LEFT),
            spelled(kinds, self._model.column_marks),
            _with_gaps(b, steps, UP),
            kinds.tobytes(),
            self.a.position(min(i + 1, end_i)),
            self.a.position(end_i),
            self.b.position(min(j + 1, end_j)),
            self.b.position(end_j),
        )

    def split_at_origin(self, of_a_too: bool = False) -> list["Alignment"]:
        """Its parts before and after B's origin, each scored by itself; itself alone if it does not cross."""
        sides = [(self.b, self.cells[1])]
        if of_a_too:
            sides.append((self.a, self.cells[0]))
        cuts = sorted({cut for side in sides if (cut := self._column_past_origin(*side))})
        if not cuts:
            return [self]
        (rows, columns), steps = self.cells, self._path.steps.copy()
        for first, intron, pair in self.spliced_pairs:
            steps[pair] = AFTER_INTRON + intron - first
            # An intron cannot be scored apart from its pair.
            cuts = [first if first < cut <= pair else cut for cut in cuts]
        return [
            scored_by_columns(
                self.a,
                self.b,
                self._model,
                Path(int(rows[start]), int(columns[start]), steps[start:stop]),
                self.provenance,
            )
            for start, stop in pairwise([0, *cuts, self.column_count])
        ]

    @cached_property
    def _widths(self) -> NDArray[np.int64]:
        """How many characters each column has, before introns are folded."""
        widths = np.where((self._path.steps == UP) | (not self.translated), 1, 3)
        for column, phase in self._phases.items():
            widths[column] -= phase
        return widths

    @cached_property
    def _offsets(self) -> NDArray[np.int64]:
        """How many characters are shown before each column, and in all."""
        widths = self._widths.copy()
        for start, stop in self.skips:
            widths[hidden_columns(start, stop)] = 0
        return np.append(0, widths.cumsum())

    @cached_property
    def _whole(self) -> Stretch:
        return self.stretch(0, self.column_count)

    @property
    def _key(self) -> tuple[object, ...]:
        return self.a, self.b, self.score, self._path.i, self._path.j, self._path.steps.tobytes(), *self._phases.items()


def scored_by_columns(a: Axis, b: Axis, model: Model, path: Path, provenance: Provenance | None = None) -> Alignment:
    """The alignment along any path, with the sum of its columns as its score."""
    return Alignment(a, b, model, path, int(Alignment(a, b, model, path, 0, False)._gains().sum()), False, provenance)


def _with_gaps(letters: str, steps: Steps, gap: int) -> str:
    if len(letters) == len(steps):  # as in nearly every line of two similar genomes
        return letters
    encoding, code = ("ascii", np.uint8) if letters.isascii() else ("utf-32-le", np.dtype("<u4"))
    row = np.full(len(steps), ord("-"), code)
    row[steps != gap] = np.frombuffer(letters.encode(encoding), code)
    return row.tobytes().decode(encoding)
