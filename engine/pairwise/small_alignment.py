"""The alignment of a small pair. Making all its parts would take many times as long as finding it did."""

from functools import cached_property, lru_cache

from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL
from engine.dp.methods.small_table import SmallAnswer, SmallTable, path_of
from engine.dp.models.affine import AffineModel
from engine.dp.models.contract import Model
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment, Outline
from engine.pairwise.pair import Pair
from engine.pairwise.provenance import Provenance
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record, as_record

_PAIR = chr(DIAGONAL)
# The code of any letter outside the alphabet.
_UNKNOWN = 255
# Reads have few different scores, and looking one up is quicker than working out its decimal.
_MOST_KEPT_SCORES = 1024


class Prepared:
    """What all small pairs of one type and alphabet share. The alphabet is in ASCII.

    If it `is_plain`, they are bases that leave no doubt of their type, and so bring no notice of their own.
    """

    def __init__(self, asked: Settings, type: SequenceType, alphabet: str, is_plain: bool) -> None:
        pair = Pair(Axis(Record("", alphabet)), Axis(Record("", "")), asked.in_force(type))
        self.asked, self.in_force, self.is_plain = asked, pair.settings, is_plain
        self.reverse, self.table = asked.strand == "reverse", SmallTable(pair.problem(), pair.prefer)
        scheme, self.codes = self.table.scheme, bytearray([_UNKNOWN]) * 256
        for code, letter in enumerate(alphabet.encode()):
            self.codes[letter] = code
        self.number = lru_cache(_MOST_KEPT_SCORES)(scheme.number)
        # Scores too large for these tables, or near the limit that `solve` refuses, are left to it.
        self.longest = self.table.most_letters if scheme.largest_step * scheme.unit < 10**8 else 0


class SmallAlignment(Alignment):
    """Its parts are made when first asked for, even the records of bare letters."""

    proven_optimal = True

    def __init__(self, a: Record | str, b: Record | str, prepared: Prepared, answer: SmallAnswer) -> None:
        self._given_a, self._given_b, self._prepared, self._answer = a, b, prepared, answer
        self.score, self.cigar = prepared.number(answer[0][0]), answer[2]

    def __reduce__(self) -> tuple[object, ...]:
        (raw_score, *_), _, _ = self._answer
        return Alignment, (self.a, self.b, self._model, self._path, raw_score, True, self.provenance)

    @property
    def is_plain(self) -> bool:
        """Whether both sequences are known to hold only A, C, G and T."""
        return self._prepared.is_plain

    @property
    def may_cross_origin(self) -> bool:
        """Whether either sequence does."""
        a, b = self._given_a, self._given_b
        return (not isinstance(a, str) and a.tail < 0) or (not isinstance(b, str) and b.tail < 0)

    @property
    def pairs_letters(self) -> bool:
        """Whether any column has a letter of both."""
        return _PAIR in self._answer[1]

    @cached_property
    def provenance(self) -> Provenance:
        prepared = self._prepared
        if prepared.is_plain and not prepared.table.scheme.notices:
            return Provenance(prepared.in_force)
        pair = Pair.checked(self.a.record, self.b.record, prepared.asked).on_strand(prepared.reverse)
        return Provenance(pair.settings, (*pair.notices, *pair.problem().scheme.notices))

    @cached_property
    def a(self) -> Axis:  # type: ignore[override]
        return Axis(as_record(self._given_a, "A"), self._prepared.reverse)

    @cached_property
    def b(self) -> Axis:  # type: ignore[override]
        return Axis(as_record(self._given_b, "B"))

    @cached_property
    def _problem(self) -> Problem:  # type: ignore[override]
        codes = bytearray(self.a.letters + self.b.letters, "ascii").translate(self._prepared.codes)
        return self._prepared.table.problem(codes, len(self.a))

    @cached_property
    def _model(self) -> Model:  # type: ignore[override]
        return AffineModel(self._problem)

    @cached_property
    def _path(self) -> Path:  # type: ignore[override]
        return path_of(self._answer)

    # What a line of PAF or SAM needs is in the kernel's answer, with no arrays.

    @property
    def outline(self) -> Outline:
        a, b, reverse = self._given_a, self._given_b, self._prepared.reverse
        if isinstance(a, str) or isinstance(b, str) or a.tail < 0 or b.tail < 0:  # no records yet, or an origin
            return super().outline
        (_, i, j, end_i, end_j, identities), steps, _ = self._answer
        if reverse:
            i, end_i = len(a.letters) - end_i, len(a.letters) - i
        in_a, in_b = a.offset, b.offset
        return a, b, reverse, in_a + i + 1, in_a + end_i, in_b + j + 1, in_b + end_j, identities, len(steps)

    @property
    def type(self) -> SequenceType:
        return self._prepared.table.scheme.type

    @property
    def skips(self) -> list[list[int]]:
        return []

    @property
    def length(self) -> int:
        return len(self._answer[1])

    @property
    def gaps(self) -> int:
        steps = self._answer[1]
        return len(steps) - steps.count(_PAIR)

    @property
    def identities(self) -> int:
        (*_, identities), _, _ = self._answer
        return identities

    @property
    def a_indices(self) -> tuple[int, int]:
        (_, i, _, end_i, _, _), _, _ = self._answer
        return i, end_i

    @property
    def letters_aligned(self) -> tuple[int, int]:
        (_, i, j, end_i, end_j, _), _, _ = self._answer
        return end_i - i, end_j - j

    @property
    def _a_span(self) -> tuple[int, int]:
        return self.a.span(*self.a_indices)

    @property
    def b_start(self) -> int:
        (_, _, j, _, _, _), _, _ = self._answer
        return self.b.record.position(j + 1)

    @property
    def b_end(self) -> int:
        (_, _, _, _, end_j, _), _, _ = self._answer
        return self.b.record.position(end_j)

    def split_at_origin(self, of_a_too: bool = False) -> list[Alignment]:
        return super().split_at_origin(of_a_too) if self.may_cross_origin else [self]
