"""A scoring in the form that the recurrences use: small integers over letter codes, always maximised."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError, LimitError
from engine.base.messages import named
from engine.base.text import printable
from engine.scoring.matrices import GAP, Matrix
from engine.scoring.numbers import format_number, from_thousandths, thousandths
from engine.scoring.options import OPTIONS
from engine.scoring.scoring import Scoring
from engine.sequences.codons import AS_PLAIN_STOPS, RECODABLE_STOPS
from engine.sequences.letters import BASE_SETS, SequenceType, is_long_ascii

Codes = NDArray[np.uint8]
Scores = NDArray[np.int64]

# Up to here a float holds every score exactly.
_LARGEST_THOUSANDTHS = 10**15
_LARGEST_WHOLE = 2**53


class Scheme:
    """The raw scores for one alphabet. `scoring` must have its defaults filled in.

    A raw score counts `unit` thousandths, the largest step that divides every number, so that most scorings fit
    narrow integers. Distances are negated.
    """

    def __init__(self, scoring: Scoring, letters: str, type: SequenceType) -> None:
        if len(letters) > 256:
            raise LimitError(f"the sequences use {len(letters)} different letters; the limit is 256")
        self.scoring, self.letters, self.type = scoring, letters, type
        self.sign = -1 if scoring.distance else 1
        self.notices: list[str] = []
        if scoring.translate:
            letters = letters.translate(AS_PLAIN_STOPS)
        same, transitions = _relations(letters, type)
        matrix = scoring.loaded_matrix
        if not matrix and scoring.ambiguity != "literal":
            same &= np.array([type != "dna" or letter in "ACGTU" for letter in letters], bool)
        # One code for each letter, however it is spelled. `identical` cannot serve: N may match both A and C.
        self.plain_codes: Codes = same.argmax(axis=1).astype(np.uint8) if letters else np.empty(0, np.uint8)
        shared_bases = _shared_bases(letters) if scoring.ambiguity == "match" and type == "dna" else None
        if shared_bases is not None:
            same = shared_bases > 0
        if matrix:
            pairs = matrix.scores_for(letters, type, scoring.distance)
            self._note_stand_ins(matrix, letters)
            if shared_bases is not None:
                pairs = np.where(same, self._best_matches(matrix)[shared_bases], pairs)
        else:
            pairs = self._match_mismatch(same, transitions)
        for stop, residue in self._recoded_stops():
            same[stop, residue], pairs[stop, residue] = True, pairs[residue, residue]
        if matrix and matrix.prices_gaps:
            unpaired_a, unpaired_b = self._letter_prices(matrix)
        else:
            unpaired_a = unpaired_b = np.full(len(letters), self._thousandths("gap_extend"), np.int64)

        # From the scoring alone, so that raw scores of different sequences and strands can be compared.
        numbers = [self._thousandths(name) for name, option in OPTIONS.items() if option.kind in ("score", "cost")]
        numbers += set(matrix.thousandths.ravel().tolist()) if matrix else ()
        for name, option in OPTIONS.items():
            if option.kind == "costs":
                numbers += [thousandths(cost, name) for cost in scoring.value(name) or ()]
        self.unit = 1 if any(model.rounds_costs for model in scoring.models) else math.gcd(*numbers) or 1000
        self.pairs: Scores = np.ascontiguousarray(self.sign * pairs // self.unit)
        self.unpaired_a: Scores = unpaired_a // self.unit
        self.unpaired_b: Scores = unpaired_b // self.unit
        self.extend = self.raw(scoring.gap_extend or 0)
        self.open = self.raw(scoring.gap_open or 0)
        if scoring.gap_convention == "emboss":  # its opening penalty includes the first letter
            self.open -= self.extend
        self.largest_step = int(sum(sorted(map(abs, numbers))[-4:])) // self.unit

        self.identical: NDArray[np.bool_] = same
        self.similar: NDArray[np.bool_] = same | (self.pairs > 0 if matrix else False)
        self.transitions: NDArray[np.bool_] = transitions
        if scoring.given("transition"):
            self.similar = same | transitions

    def encode(self, letters: str) -> Codes:
        if is_long_ascii(letters) and self.letters.isascii():
            from engine.sequences.long_text import places_in_alphabet

            return places_in_alphabet(letters, self.letters)
        if letters.isascii() and self.letters.isascii():
            table = bytes.maketrans(self.letters.encode(), bytes(range(len(self.letters))))
            return np.frombuffer(bytearray(letters, "ascii").translate(table), np.uint8)
        codes = {letter: code for code, letter in enumerate(self.letters)}
        return np.fromiter(map(codes.__getitem__, letters), np.uint8, len(letters))

    def raw(self, cost: float) -> int:
        """One of the scoring's costs in raw units."""
        return thousandths(cost, "gap_costs") // self.unit

    def number(self, raw: int) -> float:
        """A raw score as the user sees it."""
        return from_thousandths(int(raw) * self.unit * self.sign)

    def gap_costs(self, longest: int) -> Scores:
        """The raw cost of one gap of each length from 0 to `longest`."""
        costs = np.array([round(self.scoring.gap_cost(length) * 1000) for length in range(longest + 1)], np.int64)
        if len(falls := np.flatnonzero(np.diff(costs) < 0)):
            raise InputError(
                f"gap costs must start at 0 or more and never fall, but length {falls[0] + 1} breaks that",
                "gap_function",
            )
        return costs // self.unit

    def check_range(self, columns: int) -> None:
        """Refuse an alignment of up to `columns` columns whose scores could not be held exactly."""
        largest = self.largest_step * self.unit * (columns + 1)
        if largest > (_LARGEST_WHOLE * 1000 if self.unit % 1000 == 0 else _LARGEST_THOUSANDTHS):
            raise LimitError("scores this large could pass 15 digits on these sequences; divide them all by 1000")

    def _recoded_stops(self) -> list[tuple[int, int]]:
        """The codes of TGA and selenocysteine, and of TAG and pyrrolysine, where both are among the letters."""
        stops = RECODABLE_STOPS.values() if self.scoring.translate else ()
        codes = [(self.letters.find(stop), self.letters.find(stop.upper())) for stop in stops]
        return [pair for pair in codes if min(pair) >= 0]

    def _thousandths(self, field: str) -> int:
        number = self.scoring.value(field)
        return thousandths(number, field) if number else 0

    def _match_mismatch(self, same: NDArray[np.bool_], transitions: NDArray[np.bool_]) -> Scores:
        pairs = np.where(same, self._thousandths("match"), self._thousandths("mismatch"))
        if self.scoring.given("transition"):
            pairs[transitions] = self._thousandths("transition")
        if not self.scoring.distance and (mismatch := self.scoring.mismatch or 0) > 0:
            shown = format_number(mismatch)
            self.notices.append(named("mismatch", shown) + f" rewards a mismatch; a penalty is written -{shown}")
        return pairs

    def _best_matches(self, matrix: Matrix) -> Scores:
        """For each set of bases, the best that one of them scores against itself."""
        own = matrix.scores_for("ACGT", "dna").diagonal().tolist()
        best = min if self.scoring.distance else max
        return np.array([best((own[bit] for bit in range(4) if bases >> bit & 1), default=0) for bases in range(16)])

    def _note_stand_ins(self, matrix: Matrix, scored: str) -> None:
        lacking = [letter for letter in dict.fromkeys(scored) if letter not in matrix.letters]
        stand_ins = {letter: matrix.stand_in(letter, self.type) for letter in lacking}
        for stand_in in ("X", "N", None):
            if letters := ", ".join(letter for letter in lacking if stand_ins[letter] == stand_in):
                scored_as = stand_in or "its worst pair"
                self.notices.append(f"{printable(matrix.name)} has no {letters}: scored as {scored_as}")
        if self.type == "dna" and matrix.is_for_proteins:
            self.notices.append(f"{printable(matrix.name)} is a protein matrix, but the sequences look like DNA")

    def _letter_prices(self, matrix: Matrix) -> tuple[Scores, Scores]:
        """What each letter of A, and of B, costs when unpaired."""
        scores = matrix.scores_for(self.letters + GAP, self.type)
        gap = matrix.letters.index(GAP)
        entries = np.delete(np.stack([matrix.thousandths[gap], matrix.thousandths[:, gap]]), gap, axis=1)
        if entries.min(initial=0) < 0 < entries.max(initial=0):
            raise InputError("the matrix rewards some gaps; make its '-' row and column 0 or negative", "matrix")
        if entries.max(initial=0) > 0 and not self.scoring.distance:
            self.notices.append("the matrix's positive '-' entries are read as gap costs")
        return np.abs(scores[:-1, -1]), np.abs(scores[-1, :-1])


def _shared_bases(letters: str) -> NDArray[np.uint8]:
    """For each pair of nucleotide codes, the set of bases that both can stand for."""
    bases = np.array([BASE_SETS[letter] for letter in letters], np.uint8)
    return bases[:, None] & bases


def _relations(letters: str, type: SequenceType) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which pairs of letters are the same, and which are transitions."""
    plain = np.array(list(letters.replace("U", "T") if type == "dna" else letters), "U1")
    same = plain[:, None] == plain
    if type != "dna":
        return same, np.zeros_like(same)
    purine, pyrimidine = (plain == "A") | (plain == "G"), (plain == "C") | (plain == "T")
    return same, (np.outer(purine, purine) | np.outer(pyrimidine, pyrimidine)) & ~same
