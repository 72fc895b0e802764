"""Giving a pair of sequences one type, and checking their letters against it."""

from dataclasses import replace

from engine.base.errors import DnaAgainstProteinError, InputError
from engine.base.messages import use
from engine.base.text import printable
from engine.sequences.guessing import guess_pair
from engine.sequences.letters import (
    AMINO_ACIDS,
    DNA_LETTERS,
    NUCLEOTIDES,
    READ_AS_N,
    SequenceType,
    distinct_letters,
    letters_outside,
    with_n_for_unknown,
)
from engine.sequences.record import Record, alphabet_of

# A and B as they are aligned, the type that A is read as, and any notices.
ReadPair = tuple[Record, Record, SequenceType, tuple[str, ...]]

_LEGAL = {"dna": DNA_LETTERS, "protein": AMINO_ACIDS}
_EXPECTED = {
    "dna": "which is no nucleotide code; correct it, or " + use("type", "protein", "text", verb="set"),
    "protein": "which is not a sequence letter; remove it, or " + use("type", "text", verb="set"),
    "text": "which cannot be aligned; remove it",
}


def typed_pair(a: Record, b: Record, declared: SequenceType | None, expected: SequenceType | None = None) -> ReadPair:
    """A `declared` type is obeyed. An `expected` one only settles what the sequences leave open."""
    try:
        type, notices = (declared, ()) if declared else guess_pair(a, b, expected)
    except DnaAgainstProteinError:
        check_letters(a, "protein", "a")
        check_letters(b, "protein", "b")
        raise
    if type == "dna":
        (a, a_changes), (b, b_changes) = as_dna(a, "a"), as_dna(b, "b")
        return a, b, type, notices + a_changes + b_changes
    check_letters(a, type, "a")
    check_letters(b, type, "b")
    return a, b, type, notices


def as_dna(record: Record, field: str, name: str = "") -> tuple[Record, tuple[str, ...]]:
    """The record in nucleotide codes alone, and a notice for each letter that became N."""
    if is_in_nucleotide_codes(record):
        return record, ()
    check_letters(record, "dna", field)
    found = [f"{letter} ({meaning})" for letter, meaning in READ_AS_N.items() if letter in record.letters]
    notices = tuple(f"{what} in {name or field.upper()} is read as N" for what in found)
    return replace(record, letters=with_n_for_unknown(record.letters)), notices


def is_in_nucleotide_codes(record: Record) -> bool:
    return not letters_outside(alphabet_of(record), NUCLEOTIDES)


def check_letters(record: Record, type: SequenceType, field: str) -> None:
    letters = record.letters
    if type == "text":
        illegal = [letter for letter in distinct_letters(letters) if letter == "-" or not letter.isprintable()]
    elif letters_outside(letters, _LEGAL[type]):
        illegal = [letter for letter in distinct_letters(letters) if letter not in _LEGAL[type]]
    else:
        return
    if illegal:
        index = min(map(letters.index, illegal))
        where = f"{field.upper()} has '{printable(letters[index])}' at position {record.position(index + 1)}, "
        raise InputError(where + _EXPECTED[type], field)
