"""What a model says of itself beside its recurrence: how it reads a pair, its wording, and its columns.

The answers here are those of the usual affine model. Another model overrides only what differs.
"""

from enum import IntEnum
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.steps import Steps
from engine.scoring.numbers import format_number
from engine.scoring.options import Declaration
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import DNA_LETTERS, READ_AS_N, SequenceType, letters_outside
from engine.sequences.pairing import ReadPair, is_in_nucleotide_codes, typed_pair
from engine.sequences.record import Record

Kinds = NDArray[np.uint8]

_TYPE_NAMES = {"dna": "DNA", "protein": "protein", "text": "text"}


class Column(IntEnum):
    IDENTICAL = 0
    SIMILAR = 1  # scores above 0 in the matrix, or is a transition
    DIFFERENT = 2
    A_ONLY = 3
    B_ONLY = 4
    FRAMESHIFT = 5  # an unpaired base in a gap that changes the reading frame


class SplicedPair(NamedTuple):
    """The columns of a pair that follows an intron in A. Those from `first` up to `intron` split its codon."""

    first: int
    intron: int
    pair: int


class Columns(Protocol):
    """As much of an `Alignment` as a model needs to describe it."""

    a: Axis
    b: Axis

    @property
    def kinds(self) -> Kinds: ...

    @property
    def cells(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...

    @property
    def spliced_pairs(self) -> list[SplicedPair]: ...

    def gap_runs(self) -> list[list[int]]: ...


class Traits:
    # The declarations that ask for this class.
    serves: tuple[Declaration, ...] = ()
    # How many letters of A one pair takes.
    pair_height = 1
    # The sign between the rows, and the CIGAR operation, for each `Column`. A model may append kinds of its own.
    # A column whose operation is a space is left out of the CIGAR.
    column_marks = "|:.  !"
    cigar_operations = "=XXIDI"
    # The only formats that can hold its alignments, if some cannot, and what the others cannot do.
    formats: tuple[str, ...] | None = None
    other_formats_cannot = "hold this model's alignments"
    # Why its alignments are no list of edits, if they are not.
    why_no_edits = ""
    # Why its table cannot be filled from the other end, if it cannot.
    why_no_suffix_table = ""
    # The sequence that holds the letters of `skips`.
    skips_in: Literal["a", "b"] = "b"

    @classmethod
    def suits(cls, scoring: Scoring) -> bool:
        return any(scoring.given(model.switch.name) for model in cls.serves)

    @classmethod
    def read_pair(cls, a: Record, b: Record, settings: Settings) -> ReadPair:
        """Decide what the two sequences are, and check their letters."""
        return typed_pair(a, b, settings.type or _type_required(a, b, settings), _type_expected(settings))

    @classmethod
    def paired_letters(cls, a: str, scoring: Scoring) -> str:
        """For each letter of A, the letter that is scored in a pair that ends there."""
        return a

    @classmethod
    def further_letters(cls, scoring: Scoring) -> str:
        """Letters that a pair may score although neither sequence shows them."""
        return ""

    @classmethod
    def type_words(cls, scoring: Scoring, type: SequenceType) -> str:
        return _TYPE_NAMES[type]

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        """The gap cost in a report: "5 + 2k"."""
        if scoring.gap_model == "per-letter":
            return "each letter's own, from the matrix"
        return open_and_extend(scoring, _paid_letters(scoring))

    @classmethod
    def gap_examples(cls, scoring: Scoring) -> str:
        """What the shortest gaps cost, if their length alone decides that."""
        if scoring.gap_model == "per-letter":
            return ""
        return f"1 costs {format_number(scoring.gap_cost(1))}, 2 cost {format_number(scoring.gap_cost(2))}"

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        """The gap cost in as few characters as will do: "gap 5+2k", or "gap 2 per letter"."""
        if scoring.gap_model == "per-letter":
            return "gaps by letter"
        if not scoring.gap_open and scoring.gap_convention != "emboss":
            return f"gap {format_number(scoring.gap_extend or 0)} per {'residue' if scoring.translate else 'letter'}"
        return "gap " + open_and_extend(scoring, _paid_letters(scoring)).replace(" ", "")

    @classmethod
    def gap_note(cls, scoring: Scoring) -> str:
        """A line under the form's gap fields."""
        if scoring.gap_model == "per-letter":
            return "the matrix prices each unpaired letter"
        return f"gap of 1 costs {format_number(scoring.gap_cost(1))}; 2 cost {format_number(scoring.gap_cost(2))}"

    def check_given(self, steps: Steps) -> None:
        """Refuse an alignment that the user wrote, if the model does not allow it."""

    def mark_columns(self, kinds: Kinds, alignment: Columns) -> None:
        """Change `kinds` in place, where a column is more than a pair or an unpaired letter."""

    def skips(self, alignment: Columns) -> list[list[int]]:
        """The start and stop of each intron, or other span of columns that is passed over: uncounted, and folded."""
        return []

    def facts(self, alignment: Columns) -> dict[str, str]:
        """Further lines for a report, by label."""
        return {}

    def data(self, alignment: Columns) -> dict[str, Any]:
        """Further keys for JSON."""
        return {}


def open_and_extend(scoring: Scoring, term: str) -> str:
    """The sum "5 + 2k" for the term "k". An opening cost of 0 and a factor of 1 are left out."""
    factor = "" if scoring.gap_extend == 1 else format_number(scoring.gap_extend or 0)
    product = f"{factor}{term}".lstrip()
    return f"{format_number(scoring.gap_open)} + {product}" if scoring.gap_open else product


def _paid_letters(scoring: Scoring) -> str:
    return "(k - 1)" if scoring.gap_convention == "emboss" else "k"


def _type_required(a: Record, b: Record, settings: Settings) -> SequenceType | None:
    """The type under which alone these settings mean what they say."""
    scoring, matrix = settings.scoring, settings.scoring.loaded_matrix
    if scoring.ambiguity == "match" and is_in_nucleotide_codes(a) and is_in_nucleotide_codes(b):
        return "dna"
    if matrix and not matrix.is_for_proteins:
        # DNA would lose the matrix's own scores for inosine or a mask.
        scored = [letter for letter in READ_AS_N if letter in matrix.letters]
        if any(letter in record.letters for letter in scored for record in (a, b)):
            return "protein"
    return None


def _type_expected(settings: Settings) -> SequenceType | None:
    """The type that the preset, the matrix or another setting is made for."""
    scoring, matrix = settings.scoring, settings.scoring.loaded_matrix
    if settings.preset == "blastp" or (matrix and matrix.is_for_proteins):
        return "protein"
    if settings.preset == "blastn" or (matrix and not letters_outside(matrix.letters, DNA_LETTERS + "*-")):
        return "dna"
    needs_dna = settings.strand in ("reverse", "both") or scoring.given("transition") or scoring.ambiguity == "match"
    return "dna" if needs_dna else None
