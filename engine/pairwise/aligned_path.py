"""What a path through the grid amounts to: its positions, its kinds of column, its counts and its scores."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import Problem
from engine.dp.core.regions import Band, Region
from engine.dp.core.steps import AFTER_INTRON, DIAGONAL, LEFT, UP, Steps
from engine.dp.kernels.columns import mark_pairs, run_lengths
from engine.dp.models.contract import Model
from engine.dp.models.traits import Column, SplicedPair, Traits
from engine.dp.table.traceback import Path
from engine.pairwise.provenance import Provenance
from engine.scoring.scheme import Scheme, Scores
from engine.scoring.scoring import Scoring
from engine.scoring.settings import ENDS, Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import SequenceType

_STEP_TO_GAP_KIND = np.uint8(Column.A_ONLY - UP)
_IS_PAIR = bytes(step == DIAGONAL for step in range(256))
# The step that puts a gap in A's row, and in B's.
_GAP_STEPS = bytes([LEFT]), bytes([UP])


class AlignedPath:
    """The part of an `Alignment` that is numbers."""

    # The phase of each pair that follows an intron, by its column.
    _phases: Mapping[int, int] = MappingProxyType({})

    def __init__(
        self,
        a: Axis,
        b: Axis,
        model: Model,
        path: Path,
        raw_score: int,
        proven_optimal: bool,
        provenance: Provenance | None = None,
    ) -> None:
        self.a, self.b, self.proven_optimal, self._provenance = a, b, proven_optimal, provenance
        self.score = model.problem.scheme.number(raw_score)
        if model.skips_in == "a":
            columns = np.flatnonzero(path.steps >= AFTER_INTRON).tolist()
            self._phases = {column: path.steps.item(column) - AFTER_INTRON for column in columns}
            path = path._replace(steps=np.where(path.steps >= AFTER_INTRON, np.uint8(DIAGONAL), path.steps))
        self._model, self._problem, self._path = model, model.problem, path

    def __getstate__(self) -> dict[str, object]:
        """What is worked out on demand is left out."""
        kind = type(self)
        return {name: kept for name, kept in vars(self).items() if type(getattr(kind, name, 0)) is not cached_property}

    @property
    def provenance(self) -> Provenance:
        """If none was given, the settings are those that its table shows."""
        if self._provenance:
            return self._provenance
        problem = self._problem
        free_ends = [end for end, is_free in zip(ENDS, problem.free, strict=True) if is_free]
        settings = Settings(self.scoring, mode="local" if problem.local else "global", free_ends=free_ends)
        return Provenance(settings.in_force("dna" if self.translated else self.type))

    @property
    def settings(self) -> Settings:
        """Those in force, with every default filled in."""
        return self.provenance.settings

    @property
    def notices(self) -> tuple[str, ...]:
        """What was assumed or chosen on the way."""
        return self.provenance.notices

    @property
    def problem(self) -> Problem:
        """Its `band` may be one that only saved time; `asked_band` is the user's."""
        return self._problem

    @property
    def asked_band(self) -> Region | None:
        """The cells to which the settings confine an alignment."""
        if self.provenance.is_seeded:
            return self._problem.band
        width = self.provenance.band_width
        return Band(width, self._problem.m, self._problem.n) if width else None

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

    @property
    def identity(self) -> float:
        """`identities` over `length`, from 0 to 1. It is of the aligned part only, and gaps count against it."""
        return self.identities / self.length if self.length else 0.0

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
        return run_lengths(self.kinds, self._model.cigar_operations)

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
        problem, (i, j, steps) = self._problem, self._path
        of_pairs, kinds = _kinds_of_pairs(problem.scheme), steps + _STEP_TO_GAP_KIND
        if self.translated:
            kinds[steps == DIAGONAL] = of_pairs[self._paired_codes]
        else:
            mark_pairs(problem.a[i:], problem.b[j:], steps, of_pairs, kinds)
        self._model.mark_columns(kinds, self)
        return _frozen(kinds)

    @property
    def column_scores(self) -> list[float]:
        """What each column adds to the score."""
        return list(map(self._problem.scheme.number, self._gains().tolist()))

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

    @property
    def _a_span(self) -> tuple[int, int]:
        return self.a.span(self._path.i, int(self.cells[0][-1]))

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


@lru_cache(16)
@lru_cache(1)
def _kinds_of_pairs(scheme: Scheme) -> NDArray[np.uint8]:
    kinds = np.where(scheme.similar | scheme.transitions, Column.SIMILAR, Column.DIFFERENT).astype(np.uint8)
    kinds[scheme.identical] = Column.IDENTICAL
    return kinds


def spelled(kinds: NDArray[np.uint8], characters: str) -> str:
    """`characters` has one for each `Column`."""
    return kinds.tobytes().translate(characters.encode().ljust(256)).decode()


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array
