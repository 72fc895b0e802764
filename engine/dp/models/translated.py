"""DNA against protein, with frameshifts.

A pair is three bases against one residue, and scores w. A gap of s bases and t residues costs o + sd + te, and f more
if s is no multiple of 3. So there is one gap layer G[r] for each phase r = s mod 3:

    P(i, j)    = H(i-3, j-1) + w                                              ends in a pair
    G[r](i, j) = max(G[r-1](i-1, j) - c[r],    G[r](i, j-1) - e,              a gap grows
                     P(i-1, j) - o - c[1] if r = 1, P(i, j-1) - o - e if r = 0)    a gap opens
    H(i, j)    = max(P(i, j), G[0](i, j), G[1](i, j), G[2](i, j))             best

One more base costs c[1] = d + f on leaving the frame, c[2] = d, and c[0] = d - f on coming back into it.

Source: the joined gaps of Zuker and Somorjai (see joined.py, which fills this table too), with codons as pairs.
"""

from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.messages import Message, drop, named
from engine.dp.models.common import check_cells
from engine.dp.models.joined import MAX_CELLS, GapPrices, JoinedModel
from engine.dp.models.traits import Column, Columns, Kinds, Traits
from engine.scoring.numbers import format_number
from engine.scoring.options import TRANSLATION, Declaration
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.codons import residues_by_last_base
from engine.sequences.guessing import look_of, looks_like_dna
from engine.sequences.letters import Look, SequenceType
from engine.sequences.pairing import ReadPair, as_dna, check_letters
from engine.sequences.record import Record


class SwapNotice(Message):
    """Says that the two records have changed places."""


class TranslatedModel(JoinedModel):
    serves: tuple[Declaration, ...] = (TRANSLATION,)
    layers: tuple[str, ...] = ("best", "ends in a pair", "gap in frame", "gap shifted by 1", "gap shifted by 2")
    pair_height = 3
    formats = ("text", "json", "differences", "svg", "html")
    other_formats_cannot = "pair codons with residues"
    why_no_edits = "no edits turn DNA into protein"

    def _check_size(self) -> None:
        check_cells(self.problem, MAX_CELLS, TRANSLATION.name, "translate", "a shorter record")

    def _gap_prices(self) -> GapPrices:
        scheme, scoring = self.problem.scheme, self.problem.scheme.scoring
        per_base, frameshift = scheme.raw(scoring.gap_extend_dna or 0), scheme.raw(scoring.frameshift or 0)
        return GapPrices(scheme.open, per_base, scheme.extend, frameshift)

    @classmethod
    def read_pair(cls, a: Record, b: Record, settings: Settings) -> ReadPair:
        """The DNA becomes A, unless the user has declared the type."""
        notices: tuple[str, ...] = ()
        a_is_dna, b_is_dna = looks_like_dna(a), looks_like_dna(b)
        if not (a_is_dna or b_is_dna):
            a_is_dna, b_is_dna = look_of(a) > look_of(b), look_of(b) > look_of(a)
        if b_is_dna and not a_is_dna and b.letters and not settings.type:
            check_letters(a, "protein", "a")
            swapped = SwapNotice("A and B changed places, since ", named("translate"), " takes the DNA as A")
            a, b, notices = b, a, (swapped,)
        elif a_is_dna and look_of(b) == Look.DNA and not settings.type:
            raise _lacking("a protein, but both look like DNA")
        elif not a_is_dna and not b_is_dna and not settings.type:
            check_letters(a, "protein", "a")
            raise _lacking("DNA, but neither looks like it")
        a, changes = as_dna(a, "a")
        check_letters(b, "protein", "b")
        return a, b, "dna", notices + changes

    @classmethod
    def paired_letters(cls, a: str, scoring: Scoring) -> str:
        return residues_by_last_base(a, scoring.genetic_code or 0)

    @classmethod
    def type_words(cls, scoring: Scoring, type: SequenceType) -> str:
        return f"DNA against protein, genetic code {scoring.genetic_code}"

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        costs = scoring.gap_open, scoring.gap_extend_dna, scoring.gap_extend, scoring.frameshift
        return "{} + {} a base + {} a residue, frameshift {}".format(*(format_number(cost or 0) for cost in costs))

    @classmethod
    def gap_examples(cls, scoring: Scoring) -> str:
        return ""

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return Traits.gap_title(scoring)

    @classmethod
    def gap_note(cls, scoring: Scoring) -> str:
        one, two = (format_number(scoring.gap_cost(length)) for length in (1, 2))
        return f"gap of 1 residue costs {one}; 2 cost {two}"

    def mark_columns(self, kinds: Kinds, alignment: Columns) -> None:
        """In each gap, the bases that are left over from whole codons."""
        for start, stop in alignment.gap_runs():
            bases = start + np.flatnonzero(kinds[start:stop] == Column.A_ONLY)
            kinds[bases[len(bases) // 3 * 3 :]] = Column.FRAMESHIFT

    def facts(self, alignment: Columns) -> dict[str, str]:
        shifts = _frameshift_positions(alignment)
        return {"Frameshifts": f"{len(shifts)}, marked ! at A {', '.join(map(str, shifts))}"} if shifts else {}

    def data(self, alignment: Columns) -> dict[str, Any]:
        return {"frameshifts": _frameshift_positions(alignment)}


def _lacking(what: str) -> InputError:
    return InputError(named("translate") + f" needs {what}; " + drop("translate"), "translate")


def _frameshift_positions(alignment: Columns) -> list[int]:
    """The first base of each frameshift."""
    starts = np.flatnonzero(np.diff((alignment.kinds == Column.FRAMESHIFT).astype(np.int8), prepend=0) == 1)
    return [alignment.a.position(index) for index in alignment.cells[0][starts + 1].tolist()]
