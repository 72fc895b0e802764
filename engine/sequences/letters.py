"""Alphabets: which letters a sequence holds, and what they look like."""

from enum import IntEnum
from typing import Literal

SequenceType = Literal["dna", "protein", "text"]

NUCLEOTIDES = "ACGTURYSWKMBDHVN"
AMINO_ACIDS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*"
# The bases that each code stands for, as bits: A is 1, C 2, G 4 and T 8.
BASE_SETS = dict(zip(NUCLEOTIDES, (1, 2, 4, 8, 8, 5, 10, 6, 9, 12, 3, 14, 13, 11, 7, 15), strict=True))

# In DNA these two are read as N.
READ_AS_N = {"X": "a masked base", "I": "inosine"}
DNA_LETTERS = NUCLEOTIDES + "".join(READ_AS_N)
# Fewer letters than this can look like bases by chance.
SHORTEST_CERTAIN_DNA = 20

# On fewer letters than this, Python's own passes take less time than a kernel's call.
LONG_FROM = 8192

_SHORTEST_PRIMER = 12
_DNA_COMPLEMENT = str.maketrans(NUCLEOTIDES, "TGCAAYRSWMKVHDBN")
_RNA_COMPLEMENT = str.maketrans(NUCLEOTIDES, "UGCAAYRSWMKVHDBN")
_CHUNK = 1 << 15


class Look(IntEnum):
    """How much a sequence looks like DNA."""

    PROTEIN = 0
    EITHER = 1
    DEGENERATE = 2
    SHORT_DNA = 3
    DNA = 4


def as_letters(sequence: object, name: str) -> str:
    """A `str`, or the letters of Biopython's `Seq`."""
    if isinstance(sequence, str):
        return sequence
    if hasattr(sequence, "transcribe") and not hasattr(sequence, "seq"):
        return str(sequence)
    raise TypeError(f"{name} must be a str or a Seq, not {type(sequence).__name__}")


def is_long_ascii(letters: str) -> bool:
    """Whether they are for `long_text.py`."""
    return len(letters) >= LONG_FROM and letters.isascii()


def upper_case(letters: str) -> str:
    """Upper case that keeps the length, which `str.upper` does not for the likes of a sharp s."""
    if letters.isascii():
        return letters if (upper := letters.upper()) == letters else upper  # str.isupper is six times slower
    return "".join(upper if len(upper := letter.upper()) == 1 else letter for letter in letters)


def distinct_letters(letters: str) -> str:
    """Each letter once, sorted."""
    if is_long_ascii(letters):
        from engine.sequences.long_text import letters_in

        return letters_in(letters)
    if not letters.isascii():
        return "".join(sorted(set(letters)))
    # Deleting the first few leaves next to nothing to look at.
    first = letters[:64].encode()
    return bytes(sorted({*first, *letters.encode().translate(None, first)})).decode()


def letters_outside(letters: str, alphabet: str) -> bytes:
    """Those that the alphabet lacks, in their order. Any that is not ASCII comes as a question mark."""
    known = alphabet.encode()
    if len(letters) <= _CHUNK:
        return letters.encode("ascii", "replace").translate(None, known)
    return b"".join(letters_outside(letters[at : at + _CHUNK], alphabet) for at in range(0, len(letters), _CHUNK))


def mostly_bases(letters: str) -> bool:
    """Whether at least 90% of the upper-case letters are ACGTUN."""
    return 10 * len(letters_outside(letters, "ACGTUN")) <= len(letters)


def different_bases(letters: str) -> int:
    present = ("A" in letters, "C" in letters, "G" in letters, "T" in letters or "U" in letters)
    return present.count(True)


def might_be_dna(letters: str) -> bool:
    """Whether all are nucleotide codes and at least half ACGTUN, as in a degenerate primer or a poor read."""
    return not letters_outside(letters, NUCLEOTIDES) and 2 * len(letters_outside(letters, "ACGTUN")) <= len(letters)


def look_of_letters(letters: str) -> Look:
    """The first look that fits. A mask of X says nothing of what it hides, so it is not counted."""
    others = letters_outside(letters, "ACGTUN")
    if not others:
        return Look.DNA if len(letters) >= SHORTEST_CERTAIN_DNA else Look.SHORT_DNA
    if others.translate(None, DNA_LETTERS.encode()):
        return Look.PROTEIN
    length, bases, kinds = len(letters) - others.count(b"X"), len(letters) - len(others), different_bases(letters)
    only_codes = b"X" not in others and b"I" not in others
    if 10 * bases >= 9 * length and length >= SHORTEST_CERTAIN_DNA and (only_codes or kinds >= 3):
        return Look.DNA
    if 10 * bases >= 9 * length and only_codes:
        return Look.SHORT_DNA
    # Peptides too can be spelled in nucleotide codes, but few are this rich in A, C, G and T.
    if length >= _SHORTEST_PRIMER and kinds >= 3 and 100 * bases >= (60 if kinds == 4 else 75) * length:
        return Look.DEGENERATE
    return Look.EITHER if 2 * bases >= length and (only_codes or kinds == 4) else Look.PROTEIN


def guess_type(letters: str) -> SequenceType:
    """What one upper-case sequence looks like by itself."""
    if look_of_letters(letters) >= Look.DEGENERATE:
        return "dna"
    return "text" if letters_outside(letters, AMINO_ACIDS) else "protein"


def with_n_for_unknown(letters: str) -> str:
    for letter in READ_AS_N:
        letters = letters.replace(letter, "N")
    return letters


def reverse_complement(letters: str) -> str:
    """The other strand of upper-case nucleotides. RNA stays RNA."""
    is_rna = "U" in letters and "T" not in letters
    return letters.translate(_RNA_COMPLEMENT if is_rna else _DNA_COMPLEMENT)[::-1]
