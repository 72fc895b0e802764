"""One alignment: its rows, positions and counts."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.folds import folded, hidden_columns
from engine.dp.core.steps import AFTER_INTRON, DIAGONAL, LEFT, UP, Steps
from engine.dp.models.contract import Model
from engine.dp.models.traits import Column as Column
from engine.dp.models.traits import SplicedPair, Traits
from engine.dp.table.traceback import Path
from engine.scoring.scheme import Scheme, Scores
from engine.scoring.scoring import Scoring
from engine.sequences.axis import Axis
from engine.sequences.codons import THREE_LETTER_NAMES
from engine.sequences.letters import SequenceType

_STEP_TO_GAP_KIND = np.uint8(Column.A_ONLY - UP)
_IS_PAIR = bytes(step == DIAGONAL for step in range(256))
# The step that puts a gap in A's row, and in B's.
_GAP_STEPS = bytes([LEFT]), bytes([UP])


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


class Alignment:
    """Immutable. The rows hold the scored part only, without free overhangs.

    Positions count from 1, include both ends and refer to the whole forward record. In DNA against protein a codon
    is one column, three characters wide, and so is a residue. Where an intron splits a codon, each base before it
    has a column that is not counted, and the pair's column holds the rest.
    """

    # The phase of each pair that follows an intron, by its column.
    _phases: Mapping[int, int] = MappingProxyType({})

    def __init__(self, a: Axis, b: Axis, model: Model, path: Path, raw_score: int, proven_optimal: bool) -> None:
        self.a, self.b, self.proven_optimal = a, b, proven_optimal
        self.score = model.problem.scheme.number(raw_score)
        if model.skips_in == "a":
            columns = np.flatnonzero(path.steps >= AFTER_INTRON).tolist()
            self._phases = {column: path.steps.item(column) - AFTER_INTRON for column in columns}
            path = path._replace(steps=np.where(path.steps >= AFTER_INTRON, np.uint8(DIAGONAL), path.steps))
        self._model, self._problem, self._path = model, model.problem, path

    def __repr__(self) -> str:
        return f"<Alignment score {self.score}, A {self.a_start}-{self.a_end}, B {self.b_start}-{self.b_end}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alignment) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __getstate__(self) -> dict[str, object]:
        """What is worked out on demand is left out."""
        on_demand = {name for name, member in vars(Alignment).items() if isinstance(member, cached_property)}
        return {name: kept for name, kept in vars(self).items() if name not in on_demand}

    @property
    def steps(self) -> Steps:
        """For each column, the move in the grid."""
        return _frozen(self._path.steps.view())

    @property
    def a_id(self) -> str:
        return self.a.record.id

    @property
    def b_id(self) -> str:
        return self.b.record.id

    @property
    def strand(self) -> str:
        return self.a.strand

    @property
    def traits(self) -> Traits:
        """What its model says of itself, and of this alignment."""
        return self._model

    @property
    def type(self) -> SequenceType:
        """What the paired letters are read as."""
        return self._problem.scheme.type

    @property
    def scoring(self) -> Scoring:
        return self._problem.scheme.scoring

    @property
    def translated(self) -> bool:
        return self._problem.pair_height > 1

    @property
    def a_start(self) -> int:
        return self._a_span[0]

    @property
    def a_end(self) -> int:
        return self._a_span[1]

    @property
    def b_start(self) -> int:
        return self.b.position(self._path.j + 1)

    @property
    def b_end(self) -> int:
        return self.b.position(int(self.cells[1][-1]))

    @property
    def crosses_origin(self) -> bool:
        """Whether it runs over B's last letter into its first. Then `b_start > b_end`."""
        return self._column_past_origin(self.b, self.cells[1]) is not None

    @property
    def a_aligned(self) -> str:
        return self._whole.a

    @property
    def b_aligned(self) -> str:
        return self._whole.b

    @property
    def length(self) -> int:
        """The number of columns, without those of introns."""
        return self.column_count - self._skipped

    @property
    def column_count(self) -> int:
        """The number of all columns: the length of `kinds` and of `steps`."""
        return len(self._path.steps)

    @cached_property
    def skips(self) -> list[list[int]]:
        """The first column of each intron, and the one after its last."""
        return self._model.skips(self)

    @cached_property
    def spliced_pairs(self) -> list[SplicedPair]:
        """The pairs that follow an intron in A."""
        runs = self.gap_runs() if self._phases else []
        return [SplicedPair(start, start + self._phases[stop], stop) for start, stop in runs if stop in self._phases]

    def codon(self, column: int) -> str:
        """The bases of a pair in DNA against protein, without any intron between them."""
        rows, letters = self.cells[0], self.a.letters
        before = (letters[rows[first] : rows[intron]] for first, intron, pair in self.spliced_pairs if pair == column)
        return "".join(before) + letters[rows[column] : rows[column + 1]]

    @cached_property
    def differs(self) -> NDArray[np.bool_]:
        """For each column, whether it is a mismatch or a gap."""
        differs: NDArray[np.bool_] = self.kinds != Column.IDENTICAL
        for start, stop in self._uncounted:
            differs[start:stop] = False
        return _frozen(differs)

    @property
    def letters_aligned(self) -> tuple[int, int]:
        """How many letters of A, and of B, the rows hold."""
        rows, columns = self.cells
        return int(rows[-1] - rows[0]), int(columns[-1] - columns[0])

    @cached_property
    def identities(self) -> int:
        return int(np.count_nonzero(self.kinds == Column.IDENTICAL))

    @cached_property
    def similarities(self) -> int:
        """Identities, pairs that the substitution matrix scores above 0, and transitions if scored apart."""
        return int(np.count_nonzero(self._problem.scheme.similar[self._paired_codes]))

    @cached_property
    def gaps(self) -> int:
        """The number of columns with a gap."""
        return int(np.count_nonzero(self._path.steps)) - self._skipped

    @cached_property
    def cigar(self) -> str:
        """With `=` and `X`. `I` is a letter of A, the query."""
        operations = _spelled(self.kinds, self._model.cigar_operations).replace(" ", "")
        return "".join([f"{len(run)}{run[0]}" for run in _runs_of(self._model.cigar_operations).findall(operations)])

    @cached_property
    def cells(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The path's rows and columns in the grid. Column k of the alignment leads from cell k to cell k + 1."""
        i, j, steps = self._path
        moves = np.empty((2, len(steps) + 1), np.int64)
        rows, columns = moves[0], moves[1]
        rows[0], rows[1:] = i, np.where(steps == DIAGONAL, np.uint8(self._problem.pair_height), steps == UP)
        columns[0], columns[1:] = j, steps != UP
        for column, phase in self._phases.items():
            rows[column + 1] -= phase
        np.add.accumulate(moves, 1, None, moves)
        return _frozen(rows), _frozen(columns)

    @property
    def paired_cells(self) -> NDArray[np.int64]:
        """A row (i, j) for each cell that the path enters by a pair."""
        return np.stack(self.cells, axis=1)[1:][self._path.steps == DIAGONAL]

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        """A `Column` for each column."""
        steps, scheme = self._path.steps, self._problem.scheme
        kinds = steps + _STEP_TO_GAP_KIND
        kinds[steps == DIAGONAL] = _looked_up(_kinds_of_pairs(scheme), *self._paired_codes)
        self._model.mark_columns(kinds, self)
        return _frozen(kinds)

    @property
    def column_scores(self) -> list[float]:
        """What each column adds to the score."""
        return list(map(self._problem.scheme.number, self._gains().tolist()))

    @property
    def has_even_columns(self) -> bool:
        """Whether every column is shown as one character."""
        return not (self.translated or self.skips)

    def line_starts(self, width: int) -> Sequence[int]:
        """The first column of each line, when wrapped to `width` characters. A fold is kept whole if it can be."""
        if self.has_even_columns:
            return range(0, self.column_count, max(width, 1))
        offsets, starts, start = self._offsets, [], 0
        while start < self.column_count:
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
            _spelled(kinds, self._model.column_marks),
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
                self.a, self.b, self._model, Path(int(rows[start]), int(columns[start]), steps[start:stop])
            )
            for start, stop in pairwise([0, *cuts, self.column_count])
        ]

    @staticmethod
    def _column_past_origin(axis: Axis, indices: NDArray[np.int64]) -> int | None:
        if axis.origin is None or not indices[0] < axis.origin < indices[-1]:
            return None
        return int(indices.searchsorted(axis.origin, "right")) - 1

    @property
    def _skipped(self) -> int:
        return sum(stop - start for start, stop in self._uncounted)

    @property
    def _uncounted(self) -> list[list[int]]:
        """The introns, and the bases before them of the codons that they split."""
        return self.skips + [[first, intron] for first, intron, _ in self.spliced_pairs]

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
    def _a_span(self) -> tuple[int, int]:
        return self.a.span(self._path.i, int(self.cells[0][-1]))

    @property
    def _identity(self) -> tuple[object, ...]:
        return self.a, self.b, self.score, self._path.i, self._path.j, self._path.steps.tobytes(), *self._phases.items()

    @property
    def _paired_codes(self) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        problem, (i, j, steps) = self._problem, self._path
        if self.translated:
            ends = np.flatnonzero(steps == DIAGONAL) + 1
            in_a = problem.a[self.cells[0][ends] - 1]
            for each in self.spliced_pairs:
                in_a[ends.searchsorted(each.pair + 1)] = self._across_intron(each)[1]
            return in_a, problem.b[self.cells[1][ends] - 1]
        # For each letter in the rows, whether it is paired.
        in_a, in_b = (np.frombuffer(steps.tobytes().translate(_IS_PAIR, gap), bool) for gap in _GAP_STEPS)
        return problem.a[i : i + len(in_a)][in_a], problem.b[j : j + len(in_b)][in_b]

    def _across_intron(self, columns: SplicedPair) -> tuple[int, int]:
        rows, (first, intron, pair) = self.cells[0], columns
        return self._model.across_intron(rows.item(first), rows.item(pair + 1), intron - first)

    def gap_runs(self) -> list[list[int]]:
        """The start and stop of each indel: adjacent columns without a pair."""
        edges = np.flatnonzero(np.diff(self._path.steps != DIAGONAL, prepend=False, append=False))
        indels: list[list[int]] = edges.reshape(-1, 2).tolist()
        return indels

    def _gains(self) -> Scores:
        """Raw column scores, from the model's definition and not from its table."""
        steps, (rows, columns) = self._path.steps, self.cells
        gains = np.empty(self.column_count, np.int64)
        gains[steps == DIAGONAL] = self._problem.scheme.pairs[self._paired_codes]
        for start, stop in self.gap_runs():
            gains[start:stop] = self._model.gap_gains(int(rows[start]), int(columns[start]), steps[start:stop])
        for each in self.spliced_pairs:
            gains[each.first : each.pair] = 0
            gains[each.intron] = self._across_intron(each)[0]
        return gains


def scored_by_columns(a: Axis, b: Axis, model: Model, path: Path) -> Alignment:
    """The alignment along any path, with the sum of its columns as its score."""
    return Alignment(a, b, model, path, int(Alignment(a, b, model, path, 0, False)._gains().sum()), False)


@lru_cache(16)
def _kinds_of_pairs(scheme: Scheme) -> NDArray[np.uint8]:
    kinds = np.where(scheme.similar | scheme.transitions, Column.SIMILAR, Column.DIFFERENT).astype(np.uint8)
    kinds[scheme.identical] = Column.IDENTICAL
    return kinds


def _spelled(kinds: NDArray[np.uint8], characters: str) -> str:
    """`characters` has one for each `Column`."""
    return kinds.tobytes().translate(characters.encode().ljust(256)).decode()


@cache
def _runs_of(characters: str) -> re.Pattern[str]:
    return re.compile("|".join(f"{re.escape(each)}+" for each in dict.fromkeys(characters)))


def _looked_up(table: NDArray[np.uint8], rows: NDArray[np.uint8], columns: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """`table[rows, columns]`. For many columns of DNA, translating bytes is several times quicker."""
    if table.size > 256 or len(rows) < 1000:
        return table[rows, columns]
    places = rows * np.uint8(len(table)) + columns
    return np.frombuffer(places.tobytes().translate(table.tobytes().ljust(256)), np.uint8)


def _with_gaps(letters: str, steps: Steps, gap: int) -> str:
    if len(letters) == len(steps):  # as in nearly every line of two similar genomes
        return letters
    encoding, code = ("ascii", np.uint8) if letters.isascii() else ("utf-32-le", np.dtype("<u4"))
    row = np.full(len(steps), ord("-"), code)
    row[steps != gap] = np.frombuffer(letters.encode(encoding), code)
    return row.tobytes().decode(encoding)


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array
