"""Guessing whether a pair is DNA or protein.

A file that states its molecule is believed, and qualities mean DNA. Otherwise a sequence looks like DNA if it is mostly
ACGTUN and the rest are IUPAC codes, and like a protein if it has other letters. A short one may look like either.

Where the settings require no type, the first rule that applies decides for the pair:

1. DNA against protein is refused.
2. If one is protein, both are.
3. If one is DNA, both are.
4. The settings decide, if they are made for one type, as a matrix or a strand is.
5. A few letters that are nearly all bases are DNA, and the rest protein.
"""

from engine.base.errors import DnaAgainstProteinError
from engine.base.messages import use
from engine.sequences.letters import (
    DNA_LETTERS,
    SHORTEST_CERTAIN_DNA,
    Look,
    SequenceType,
    different_bases,
    letters_outside,
    look_of_letters,
    might_be_dna,
    mostly_bases,
)
from engine.sequences.record import Record, alphabet_of

# A shorter peptide is too often spelled in nucleotide codes for that to be worth a notice.
_SHORTEST_DOUBTFUL = 8


def look_of(record: Record) -> Look:
    """By what its file states, else by the record that it was cut from, else by its letters."""
    if record.molecule == "protein":
        return Look.PROTEIN
    is_stated_dna = record.molecule == "dna" or record.quality is not None
    if (is_stated_dna or record.cut_from == "dna") and not letters_outside(alphabet_of(record), DNA_LETTERS):
        return Look.DNA if is_stated_dna or record.whole_length >= SHORTEST_CERTAIN_DNA else Look.SHORT_DNA
    if len(record) >= SHORTEST_CERTAIN_DNA and not letters_outside(alphabet_of(record), "ACGTUN"):
        return Look.DNA
    look = look_of_letters(record.letters)
    return Look.PROTEIN if record.cut_from == "protein" and look != Look.DNA else look


def looks_like_dna(record: Record) -> bool:
    return look_of(record) >= Look.SHORT_DNA


def can_be_dna(record: Record) -> bool:
    """Where nothing else would do, as for a read or its reference."""
    return look_of(record) > Look.PROTEIN or might_be_dna(record.letters)


def guess_pair(a: Record, b: Record, expected: SequenceType | None) -> tuple[SequenceType, tuple[str, ...]]:
    """The type of both, and notices where the other is likely too. `expected` is what the settings are made for."""
    a_look, b_look = look_of(a), look_of(b)
    least, most = sorted((a_look, b_look))
    more_like_dna, less_like_dna = (a, b) if a_look > b_look else (b, a)
    type: SequenceType

    if least == Look.PROTEIN and most == Look.DNA:
        if not _has_stray_letter(less_like_dna):
            raise _dna_against_protein(*("AB" if a_look == Look.DNA else "BA"))
        return "dna", ()  # The check of the letters names the stray one.
    if least == Look.PROTEIN:
        type = "protein"
    elif most == Look.DNA:
        type = "dna"
    elif expected:
        return expected, ()
    elif least > Look.EITHER or (most > Look.EITHER and different_bases(more_like_dna.letters) >= 3):
        type = "dna"
    else:
        type = "protein"

    doubts = _doubt("A", a, a_look, type, b_look), _doubt("B", b, b_look, type, a_look)
    return type, tuple(filter(None, doubts))


def _doubt(name: str, record: Record, look: Look, type: SequenceType, other: Look) -> str:
    """A notice if this sequence may well be of the type that was not taken."""
    if type == "dna":
        if look >= Look.SHORT_DNA:
            return ""
        mend = use("translate") if other == Look.DNA else use("type", "protein", verb="set")
        return f"{name} is read as DNA with ambiguity codes; " + mend + " if it is a protein"
    letters = record.letters
    if len(letters) >= SHORTEST_CERTAIN_DNA and _has_stray_letter(record):
        stray = letters_outside(letters, DNA_LETTERS)[:1].decode()
        return f"{name} is read as protein because of '{stray}' at position {record.position(letters.find(stray) + 1)}"
    if look == Look.PROTEIN or len(letters) < _SHORTEST_DOUBTFUL or different_bases(letters) < 3:
        return ""
    if other != Look.PROTEIN:
        return f"{name} is read as protein; " + use("type", "dna", verb="set") + " if it is DNA with ambiguity codes"
    if look == Look.EITHER:
        return ""
    return f"{name} is read as protein, like the other sequence; " + use("translate") + " if it is DNA"


def _has_stray_letter(record: Record) -> bool:
    """Whether it would be DNA, but for a letter that DNA cannot have."""
    letters = record.letters
    return record.molecule != "protein" and mostly_bases(letters) and bool(letters_outside(letters, DNA_LETTERS))


def _dna_against_protein(dna: str, protein: str) -> DnaAgainstProteinError:
    return DnaAgainstProteinError(
        f"{dna} looks like DNA and {protein} like protein; "
        + use("translate")
        + " to align codons with residues, or "
        + use("type", verb="")
        + " to read both alike",
        "translate",
    )
