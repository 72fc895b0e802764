"""A pair of sequences as small numbers, with the rule that scores two of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dotplot.segments import Integers
from engine.scoring.matrices import Matrix
from engine.scoring.scheme import Scheme
from engine.scoring.scoring import Scoring
from engine.sequences.letters import SequenceType, distinct_letters, reverse_complement

Codes = NDArray[np.unsignedinteger[Any]]


@dataclass(frozen=True, eq=False)
class CodedPair:
    """Codes below `letters` stand for letters. The next two equal nothing: the first is A's and the second B's."""

    a: Codes
    b: Codes
    letters: int
    table: Integers | None = None  # without one, equal codes score 1 and others 0
    unit: int = 1000  # the thousandths that a score of 1 stands for
    notices: tuple[str, ...] = ()

    def scores(self, a: Codes, b: Codes) -> NDArray[Any]:
        """The score of each of `a`, down the rows, against each of `b`."""
        return np.asarray(a[:, None] == b if self.table is None else self.table[a].take(b, axis=1))


def encode(
    a: str, b: str, type: SequenceType, matrix: Matrix | None, *, reverse_b: bool = False, complement: bool = True
) -> CodedPair:
    """With `reverse_b`, B is read backwards, as its reverse complement if it is DNA and `complement` holds."""
    if reverse_b:
        b = reverse_complement(b) if type == "dna" and complement else b[::-1]
    if type == "dna" and matrix is None:
        bases = {"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}
        return CodedPair(_coded(a, bases, 4), _coded(b, bases, 5), 4)
    alphabet = distinct_letters(distinct_letters(a) + distinct_letters(b))
    codes = {letter: code for code, letter in enumerate(alphabet)}
    coded_a, coded_b = _coded(a, codes, len(codes)), _coded(b, codes, len(codes) + 1)
    if matrix is None or not alphabet:
        return CodedPair(coded_a, coded_b, len(codes))
    scheme = Scheme(Scoring(matrix=matrix).with_defaults(type), alphabet, type)
    return CodedPair(coded_a, coded_b, len(codes), scheme.pairs, scheme.unit, tuple(scheme.notices))


def _coded(letters: str, codes: dict[str, int], other: int) -> Codes:
    points = np.frombuffer(letters.encode(), np.uint8) if letters.isascii() else _code_points(letters)
    known = _code_points("".join(codes))
    size = max(int(points.max(initial=0)), int(known.max(initial=0))) + 1
    lookup = np.full(size, other, np.min_scalar_type(len(codes) + 1))
    lookup[known] = list(codes.values())
    return lookup[points]


def _code_points(letters: str) -> Codes:
    return np.frombuffer(letters.encode("utf-32-le", "surrogatepass"), np.uint32)
