"""Aligning small pairs, where checking the settings and laying out tiles would take far longer than the cells.

All that does not depend on the letters' order is worked out once, and kept for the next pair.
"""

import re
from functools import cached_property
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.methods.small_table import SmallAnswer, SmallTable, is_small, path_of
from engine.dp.models.affine import AffineModel
from engine.dp.models.contract import Model
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair
from engine.pairwise.provenance import Provenance
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import SHORTEST_CERTAIN_DNA, SequenceType, reverse_complement
from engine.sequences.record import Record

_MOST_ALPHABETS = 256
_IDENTICAL_RUNS = re.compile(r"(\d+)=")


class _Prepared(NamedTuple):
    """For one type and alphabet."""

    codes: bytes
    table: SmallTable
    longest: int


class _SmallAlignment(Alignment):
    """Its parts are made when first asked for: making them all takes as long as the kernel does on two reads."""

    def __init__(
        self, a: Record, b: Record, asked: Settings, table: SmallTable, codes: bytearray, answer: SmallAnswer
    ) -> None:
        self._a, self._b, self._asked, self._table, self._codes, self._answer = a, b, asked, table, codes, answer
        raw_score, _, _, _, self.cigar = answer
        self.score, self.proven_optimal = table.scheme.number(raw_score), True

    def __reduce__(self) -> tuple[object, ...]:
        raw_score, *_ = self._answer
        return Alignment, (self.a, self.b, self._model, self._path, raw_score, True, self.provenance)

    @property
    def _reverse(self) -> bool:
        return self._asked.strand == "reverse"

    @cached_property
    def provenance(self) -> Provenance:
        pair = Pair.checked(self._a, self._b, self._asked).on_strand(self._reverse)
        return Provenance(pair.settings, (*pair.notices, *pair.problem().scheme.notices))

    @cached_property
    def a(self) -> Axis:  # type: ignore[override]
        return Axis(self._a, self._reverse)

    @cached_property
    def b(self) -> Axis:  # type: ignore[override]
        return Axis(self._b)

    @cached_property
    def _problem(self) -> Problem:  # type: ignore[override]
        return self._table.problem(self._codes, len(self._a))

    @cached_property
    def _model(self) -> Model:  # type: ignore[override]
        return AffineModel(self._problem)

    @cached_property
    def _path(self) -> Path:  # type: ignore[override]
        return path_of(self._answer)

    # What a line of PAF needs is counted in the kernel's answer, with no arrays.

    @property
    def type(self) -> SequenceType:
        return self._table.scheme.type

    @property
    def skips(self) -> list[list[int]]:
        return []

    @property
    def length(self) -> int:
        return len(self._answer[3])

    @property
    def gaps(self) -> int:
        steps = self._answer[3]
        return len(steps) - steps.count(DIAGONAL)

    @property
    def identities(self) -> int:
        return sum(map(int, _IDENTICAL_RUNS.findall(self.cigar)))

    @property
    def _a_span(self) -> tuple[int, int]:
        _, i, _, steps, _ = self._answer
        return self.a.span(i, i + len(steps) - steps.count(LEFT))

    @property
    def b_start(self) -> int:
        return self._b.position(self._answer[2] + 1)

    @property
    def b_end(self) -> int:
        _, _, j, steps, _ = self._answer
        return self._b.position(j + len(steps) - steps.count(UP))

    def split_at_origin(self, of_a_too: bool = False) -> list[Alignment]:
        return super().split_at_origin(of_a_too) if self._a.crosses_origin or self._b.crosses_origin else [self]


class SmallPairs:
    """Aligns under one `Settings`. Any thread may use it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        has_more_to_choose = settings.preset == AUTO or settings.circular or settings.strand == "both"
        self._suits = settings.scoring.is_affine and settings.band is None and not has_more_to_choose
        self._reverse = settings.strand == "reverse"
        self._prepared: dict[tuple[SequenceType, frozenset[str]], _Prepared] = {}
        self._for_plain_bases: _Prepared | None = None

    def align(self, a: Record, b: Record, job: Job, *, without_notices: bool = False) -> Alignment | None:
        """What `solve` would give. None for a pair that needs more, and for a bad one, which `solve` explains.

        With `without_notices`, None also for a pair on which `solve` may have something to say.
        """
        m, n = len(a.letters), len(b.letters)
        if not (self._suits and is_small(m, n)):
            return None
        both = (reverse_complement(a.letters) if self._reverse else a.letters) + b.letters
        if not both.isascii():
            return None
        letters = bytearray(both, "ascii")
        # Such pairs are all read as the same type, so only the first needs looking at.
        is_plain = min(m, n) >= SHORTEST_CERTAIN_DNA and not letters.translate(None, b"ACGT")
        is_plain = is_plain and a.molecule != "protein" and b.molecule != "protein"
        prepared = self._for_plain_bases if is_plain else None
        if not prepared:
            try:
                prepared = self._prepared_for(a, b, frozenset("ACGT" if is_plain else both))
            except InputError:
                return None
            if is_plain:
                self._for_plain_bases = prepared
        if not prepared or m + n > prepared.longest:
            return None
        codes, table = letters.translate(prepared.codes), prepared.table
        # Plain bases leave no doubt of their type, and none of them is unknown.
        if without_notices and (table.scheme.notices or (not is_plain and Pair.checked(a, b, self.settings).notices)):
            return None
        return _SmallAlignment(a, b, self.settings, table, codes, table.align(codes, m, job))

    def _prepared_for(self, a: Record, b: Record, alphabet: frozenset[str]) -> _Prepared | None:
        a_as_read, b_as_read, type, _ = AffineModel.read_pair(a, b, self.settings)
        if a_as_read is not a or b_as_read is not b:  # some letters are read as others
            return None
        if prepared := self._prepared.get((type, alphabet)):
            return prepared
        letters = "".join(sorted(alphabet))
        pair = Pair(Axis(Record("", letters)), Axis(Record("", "")), self.settings.in_force(type))
        problem = pair.problem()
        scheme, table = problem.scheme, SmallTable(problem, pair.prefer)
        codes = bytes.maketrans(letters.encode(), bytes(range(len(letters))))
        # Scores too large for these tables, or near the limit that `solve` refuses, are left to it.
        longest = table.most_letters if scheme.largest_step * scheme.unit < 10**8 else 0
        if len(self._prepared) >= _MOST_ALPHABETS:
            self._prepared.clear()
        prepared = self._prepared[type, alphabet] = _Prepared(codes, table, longest)
        return prepared
