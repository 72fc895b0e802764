"""One alignment: its rows, positions and counts."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.folds import folded, hidden_columns
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.models.contract import Model
from engine.dp.models.traits import Column as Column
from engine.dp.models.traits import Traits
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
    is one column, three characters wide, and so is a residue.
    """

    def __init__(self, a: Axis, b: Axis, model: Model, path: Path, raw_score: int, proven_optimal: bool) -> None:
        self.a, self.b, self.proven_optimal = a, b, proven_optimal
        self.score = model.problem.scheme.number(raw_score)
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
    def differs(self) -> NDArray[np.bool_]:
        """For each column, whether it is a mismatch or a gap."""
        differs: NDArray[np.bool_] = self.kinds != Column.IDENTICAL
        for start, stop in self.skips:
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
        operations = _spelled(self.kinds, self._model.cigar_operations)
        return "".join([f"{len(run)}{run[0]}" for run in _runs_of(self._model.cigar_operations).findall(operations)])

    @cached_property
    def cells(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The path's rows and columns in the grid. Column k of the alignment leads from cell k to cell k + 1."""
        i, j, steps = self._path
        moves = np.empty((2, len(steps) + 1), np.int64)
        rows, columns = moves[0], moves[1]
        rows[0], rows[1:] = i, np.where(steps == DIAGONAL, np.uint8(self._problem.pair_height), steps == UP)
        columns[0], columns[1:] = j, steps != UP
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
        a, b = folded(part.a, part.b, start, self.skips)
        kept = self.shown_columns(start, min(stop, self.column_count)) - start
        a, marks, b = ("".join(map(row.__getitem__, kept.tolist())) for row in (a, part.marks, b))
        return part._replace(a=a, marks=marks, b=b, kinds=self.kinds[kept + start].tobytes())

    def stretch(self, start: int, stop: int, three_letter_names: bool = False) -> Stretch:
        """The columns from `start` up to `stop`, counted from 0. The cost follows their number."""
        stop = min(stop, self.column_count)
        rows, columns = self.cells
        i, end_i, j, end_j = rows.item(start), rows.item(stop), columns.item(start), columns.item(stop)
        steps, kinds = self._path.steps[start:stop], self.kinds[start:stop]
        a, b = self.a.letters[i:end_i], self.b.letters[j:end_j]
        if self.translated:
            widths = np.where(steps == UP, 1, 3)
            steps, kinds = steps.repeat(widths), kinds.repeat(widths)
            b = "".join(THREE_LETTER_NAMES[residue] if three_letter_names else f" {residue} " for residue in b)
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
        (rows, columns), steps = self.cells, self._path.steps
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
        return sum(stop - start for start, stop in self.skips)

    @cached_property
    def _offsets(self) -> NDArray[np.int64]:
        """How many characters are shown before each column, and in all."""
        widths = np.where((self._path.steps == UP) | (not self.translated), 1, 3)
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
        return self.a, self.b, self.score, self._path.i, self._path.j, self._path.steps.tobytes()

    @property
    def _paired_codes(self) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        problem, (i, j, steps) = self._problem, self._path
        if self.translated:
            ends = np.flatnonzero(steps == DIAGONAL) + 1
            return problem.a[self.cells[0][ends] - 1], problem.b[self.cells[1][ends] - 1]
        # For each letter in the rows, whether it is paired.
        in_a, in_b = (np.frombuffer(steps.tobytes().translate(_IS_PAIR, gap), bool) for gap in _GAP_STEPS)
        return problem.a[i : i + len(in_a)][in_a], problem.b[j : j + len(in_b)][in_b]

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
