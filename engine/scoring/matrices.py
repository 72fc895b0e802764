"""Substitution matrices: the named ones, and files."""

import codecs
import difflib
import functools
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.base.text import printable
from engine.scoring.matrix_text import parse_matrix, stated_units_per_bit
from engine.scoring.numbers import thousandths
from engine.sequences.letters import BASE_SETS, SequenceType, upper_case

GAP = "-"

_LARGEST_FILE = 1 << 20
_ALIASES = {"NUC44": "NUC.4.4", "NUC4.4": "NUC.4.4", "DNAFULL": "EDNAFULL"}
# NCBI BLAST's own tables, which are in the public domain. They differ in B, Z and X, and BLOSUM80 in its units.
_BLAST_FOLDER = Path(__file__).parent / "blast"
# PAM1 gives some pairs minus infinity.
_NEVER = -1000
# For each family, how many units make a bit from each level on.
_UNITS_PER_BIT = {
    "BLOSUM": {30: 5, 35: 4, 45: 3, 60: 2, 80: 3, 85: 2, 100: 3},
    "PAM": {10: 2, 170: 3, 270: 4, 350: 5, 410: 6, 470: 7},
    "VTML": {10: 2, 160: 3},
    "BLOSUMN": {0: 2},
    "DAYHOFF": {0: 3},
    "BENNER": {0: 3},
    "GONNET": {0: 3},
}


@dataclass(frozen=True, eq=False)
class Matrix:
    """Scores in thousandths. The row is A's letter; a `-` among the letters prices each letter's gap."""

    name: str
    letters: str
    thousandths: NDArray[np.int64] = field(repr=False)
    # How many units of score make one bit, if that is known. Only scores in the same units can be compared.
    units_per_bit: int | None = field(default=None, repr=False)
    is_built_in: bool = field(default=False, repr=False)

    @property
    def unit_words(self) -> str:
        return f"1/{self.units_per_bit} bit" if self.units_per_bit else ""

    @property
    def prices_gaps(self) -> bool:
        return GAP in self.letters

    @property
    def is_for_proteins(self) -> bool:
        return set(self.letters) >= set("ACDEFGHIKLMNPQRSTVWY")

    def stand_in(self, letter: str, type: SequenceType) -> str | None:
        """The letter of this matrix that scores for `letter`, if there is one."""
        choices = letter + "X" if type == "protein" else letter
        if type == "dna":
            choices = "TU" if letter in "TU" else letter if letter in "ACG" else letter + "N"
        return next((choice for choice in choices if choice in self.letters), None)

    def scores_for(self, letters: str, type: SequenceType, as_costs: bool = False) -> NDArray[np.int64]:
        """The square of thousandths for these letters, in their order.

        An ambiguity code that has no stand-in scores as the worst pair.
        """
        indices = []
        for letter in letters:
            stand_in = self.stand_in(letter, type)
            if stand_in is None and not self._may_leave_out(letter, type):
                raise InputError(
                    f"the matrix {printable(self.name)} has no letter '{printable(letter)}'; choose another matrix",
                    "matrix",
                )
            indices.append(-1 if stand_in is None else self.letters.index(stand_in))
        scores = self._with_worst_letter(as_costs) if -1 in indices else self.thousandths
        return scores[np.ix_(indices, indices)]

    def _may_leave_out(self, letter: str, type: SequenceType) -> bool:
        if type == "dna":
            return letter in BASE_SETS and letter not in "ACGTU" and set(self.letters.replace("U", "T")) >= set("ACGT")
        return type == "protein" and self.is_for_proteins and letter in "BJOUXZ*"

    def _with_worst_letter(self, as_costs: bool) -> NDArray[np.int64]:
        """With one more row and column, for a letter that pairs worst with all and costs most when unpaired."""
        paired = [index for index, letter in enumerate(self.letters) if letter != GAP]
        pairs = self.thousandths[np.ix_(paired, paired)]
        scores = np.pad(self.thousandths, (0, 1), constant_values=pairs.max() if as_costs else pairs.min())
        if self.prices_gaps:
            gap = self.letters.index(GAP)
            scores[-1, gap], scores[gap, -1] = max(scores[paired, gap], key=abs), max(scores[gap, paired], key=abs)
        return scores


class _HasAlphabet(Protocol):
    """Biopython's substitution matrix: a square array that knows its letters."""

    @property
    def alphabet(self) -> Any: ...


MatrixSource = str | os.PathLike[str] | Matrix | _HasAlphabet


def matrix_names() -> list[str]:
    """The built-in matrices, each family in order of its levels."""
    from scoring_matrices import ScoringMatrix

    return sorted(ScoringMatrix.BUILTIN_MATRICES, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def load_matrix(source: MatrixSource) -> Matrix:
    """The matrix in that file or, failing that, of that name; or a copy of Biopython's."""
    if isinstance(source, Matrix):
        return source
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "alphabet"):
            kinds = "a name or the path of a file in NCBI format, or one of Biopython's"
            raise TypeError(f"a matrix is {kinds}, not {type(source).__name__}")
        return _copied_matrix(tuple(source.alphabet), np.asarray(source, np.float64).tobytes())
    text = os.fspath(source)
    path = os.path.expanduser(text)
    if os.path.exists(path) and not os.path.isdir(path):
        return _read_matrix(text, Path(path))
    names = matrix_names()
    name = _ALIASES.get(text.upper(), text.upper())
    for spelling in (name, name.removeprefix("E")):  # EMBOSS writes EBLOSUM62
        if spelling in names:
            return _named_matrix(spelling)
    similar = difflib.get_close_matches(name, names, 3) or ["BLOSUM62", "PAM250", "NUC.4.4"]
    raise InputError(
        f"no matrix or file is named '{printable(text)}'; try {', '.join(similar)}, or a file in NCBI format", "matrix"
    )


@functools.cache
def _named_matrix(name: str) -> Matrix:
    from scoring_matrices import ScoringMatrix

    builtin = ScoringMatrix.from_name(name)
    scores = np.rint(np.maximum(list(builtin), _NEVER) * 1000).astype(np.int64)
    return Matrix(name, builtin.alphabet, scores, _units_per_bit(name), is_built_in=True)


@functools.lru_cache(16)
def _copied_matrix(alphabet: tuple[object, ...], entries: bytes) -> Matrix:
    """One that equals a built-in matrix becomes that one, and so has its name and its E-values."""
    letters, scores = upper_case("".join(map(str, alphabet))), np.frombuffer(entries)
    if not len(set(letters)) == len(letters) == len(alphabet) or len(scores) != len(letters) ** 2:
        raise InputError("a matrix needs a row and a column for each of its letters, all single and distinct", "matrix")
    exact = np.array([thousandths(score, "matrix") for score in scores.tolist()], np.int64).reshape(len(letters), -1)
    for builtin in map(_named_matrix, matrix_names()):
        if set(builtin.letters) == set(letters) and np.array_equal(builtin.scores_for(letters, "text"), exact):
            return builtin
    return Matrix("custom", letters, exact)


def _units_per_bit(name: str) -> int | None:
    family, level = re.split(r"(\d*)\Z", name)[:2]
    reached = [units for first, units in _UNITS_PER_BIT.get(family, {}).items() if first <= int(level or 0)]
    return reached[-1] if reached else None


def as_in_blast(matrix: Matrix) -> Matrix:
    """BLAST's version of a built-in matrix, where it has one."""
    return (matrix.is_built_in and _blast_matrix(matrix.name)) or matrix


@functools.cache
def _blast_matrix(name: str) -> Matrix | None:
    path = _BLAST_FOLDER / name
    return _read_matrix(name, path) if path.is_file() else None


def _read_matrix(name: str, path: Path) -> Matrix:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
        if len(data) > _LARGEST_FILE:
            raise InputError("it is too large to be a matrix")
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise InputError("it is a workbook; save the sheet as CSV")
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig", "replace")
        return Matrix(name, *parse_matrix(text), stated_units_per_bit(text))
    except OSError as error:
        raise InputError(f"cannot read the matrix {printable(name)}: {error.strerror}", "matrix") from error
    except InputError as error:
        raise InputError(f"cannot read the matrix {printable(name)}: " + error.message, "matrix") from error
