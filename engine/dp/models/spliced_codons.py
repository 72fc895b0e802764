"""A gene A against its protein B: codons against residues, with introns, frameshifts and stops.

H, P and the gap layers G[r] are those of translated.py, and P has three more candidates. Between two pairs may lie
an intron of at least 30 bases. Its *phase* p is how many bases of the second pair's codon come before it. So if the
first pair ends at base s and the second at base i, the intron runs from base s+p+1 to base i-3+p:

    I[p](i, j) = max(P(s, j-1) - c(s+p+1, i-3+p) + w[p](s, i, j) for s <= i - 33)    ends in an intron and a pair
    P(i, j)    = max(H(i-3, j-1) + w, I[0](i, j), I[1](i, j), I[2](i, j))            ends in a pair

The cost c follows from the intron's first and last two bases. w[p] scores residue j against the codon of the p bases
after s and the 3-p bases up to i. No intron comes before the protein's first residue. spliced_codons_fill.py fills
the table in constant time a cell.

Source: the problem is that of exonerate's protein2genome, Slater and Birney (2005), BMC Bioinformatics 6:31.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from engine.base.job import Job
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.models.common import PAIR
from engine.dp.models.contract import Move, Values
from engine.dp.models.splice_sites import an_intron
from engine.dp.models.spliced_codons_fill import (
    BASES,
    CHANNELS,
    DELAY,
    FIRST_H,
    FIRST_P,
    INTRON,
    LAYERS,
    Gene,
    Prices,
    sweep_rows,
)
from engine.dp.models.traits import Column, Columns, Kinds, Traits
from engine.dp.models.translated import TranslatedModel
from engine.scoring.numbers import format_number
from engine.scoring.options import INTRON_ENDS, SPLICING, TRANSLATION
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring
from engine.sequences.codons import residues_by_last_base
from engine.sequences.letters import SequenceType

# A signal is what an intron's ends read. Signal 0 stands for any ends.
_SIGNAL_NAMES = ("other ends", *(f"{donor}...{acceptor}" for donor, acceptor in INTRON_ENDS))
_SIGNAL_COSTS = ("other_intron_cost", *INTRON_ENDS.values())
_SPLIT_CODON, _INTRON_KIND, _OTHER_INTRON_KIND = range(len(Column), len(Column) + 3)
_ROWS_AT_ONCE, _MOST_COLUMN_PARTS = 256, 4096


class SplicedCodonModel(TranslatedModel):
    """A left border holds the layers. A top border adds each column's past, as the fill keeps it."""

    serves = (TRANSLATION, SPLICING)
    layers = (*TranslatedModel.layers, *(f"after a phase {phase} intron" for phase in range(3)))
    column_marks = Traits.column_marks + " >~"
    cigar_operations = Traits.cigar_operations + " NN"
    skips_in = "a"
    why_no_suffix_table = "a split codon is scored where it ends"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        scheme, scoring = problem.scheme, problem.scheme.scoring
        costs = np.array([scheme.raw(scoring.value(name)) for name in _SIGNAL_COSTS])
        self._intron_costs = np.minimum(costs, costs[0])
        self._longest = min(scoring.value("max_intron") or problem.m, problem.m)
        gaps, floor = self._prices, 0 if problem.local else NOTHING
        self._fill_prices = Prices(gaps.open, gaps.letter_of_b, self._up_costs, self._intron_costs, floor)
        self._bases = _coded_bases(problem.a_letters)
        self._donors, self._acceptors = _signals(self._bases)
        self._codons = scheme.encode(self.further_letters(scoring)).reshape((len(BASES),) * 3).astype(np.int64)
        self._column_parts: dict[tuple[int, int], Scores] = {}

    @classmethod
    def suits(cls, scoring: Scoring) -> bool:
        return all(scoring.given(model.switch.name) for model in cls.serves)

    @classmethod
    def further_letters(cls, scoring: Scoring) -> str:
        """The residue of every codon, since an intron may bring any bases together."""
        codons = "".join(map("".join, product(BASES, repeat=3)))
        return residues_by_last_base(codons, scoring.genetic_code or 0)[2::3]

    @classmethod
    def type_words(cls, scoring: Scoring, type: SequenceType) -> str:
        return f"a gene against its protein, genetic code {scoring.genetic_code}"

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        other, usual, minor, _ = (format_number(scoring.value(name)) for name in _SIGNAL_COSTS)
        costs = f"{usual} if GT...AG, {minor} if GC...AG or AT...AC, else {other}"
        return f"{super().gap_formula(scoring)}; {an_intron(scoring)} {costs}"

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return super().gap_title(scoring) + " spliced"

    @property
    def sweeps_fast(self) -> bool:
        return True

    def top_edge(self, left: int, right: int) -> Border:
        edge = np.full((CHANNELS, right - left + 1), NOTHING)
        edge[:LAYERS] = super().top_edge(left, right)[:LAYERS]
        edge[FIRST_H], edge[FIRST_P] = edge[: PAIR + 1]
        if not left:
            edge[FIRST_P, 0] = NOTHING
        return edge

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        values = np.empty((rect.height + 1, LAYERS, rect.width + 1), np.int64)
        self._sweep(rect, top, left, values, job)
        return values.transpose(1, 0, 2)

    def sweep_tile(self, rect: Rect, top: Border, left: Border, job: Job) -> tuple[Border, Border, int]:
        return self._sweep(rect, top, left, np.empty((0, 0, 0), np.int64), job)

    def _sweep(self, rect: Rect, top: Border, left: Border, kept: Scores, job: Job) -> tuple[Border, Border, int]:
        job.check()
        problem, bottom, right = self.problem, top.copy(), left.copy()
        profile = problem.scheme.pairs.take(problem.b[rect.left : rect.right], axis=1)
        blocked = problem.blocked_in(rect) - (0, rect.left)
        by_row, gene = blocked[blocked[:, 0].argsort()], self._gene_in(rect)
        peak = sweep_rows(bottom, right, rect.top, rect.left == 0, profile, by_row, gene, self._fill_prices, kept)
        return bottom, right, peak

    def _gene_in(self, rect: Rect) -> Gene:
        residues = self.problem.a[rect.top : rect.bottom].astype(np.int64)
        return Gene(self._bases, self._donors, self._acceptors, self._codons, residues)

    def moves(self, i: int, j: int, layer: int, values: Values) -> list[Move]:
        moves = super().moves(i, j, layer, values)
        for phase in range(3):
            if layer == INTRON + phase or (layer <= PAIR and values(i, j, INTRON + phase) == values(i, j, layer)):
                moves += self._best_introns(i, j, phase, values)
        return moves

    def _best_introns(self, i: int, j: int, phase: int, values: Values) -> Iterator[Move]:
        """Up the column before, until nothing higher up can have scored enough."""
        target, last = values(i, j, INTRON + phase), i - DELAY
        if target < NOTHING // 2:
            return
        scores, costs = self.problem.scheme.pairs[:, self.problem.b[j - 1]], self._intron_costs
        earliest = max(i - 3 - self._longest, 0)
        while last >= earliest:
            first = last - last % _ROWS_AT_ONCE
            starts = np.arange(first, last + 1)
            signals = self._signal(starts + phase, i - 3 + phase)
            gains = scores[self._split_codon(starts, i, phase)] - costs[signals]
            totals = self._column_part(first, j - 1, values)[: len(starts)] + gains
            for at in np.flatnonzero((totals == target) & (starts >= earliest)).tolist():
                rows = i - first - at
                note = f"{_SIGNAL_NAMES[signals[at]]}, phase {phase}"
                yield Move(note, rows, 1, PAIR, int(gains[at]), True, phase, name=f"intron of {rows - 3:,}")
            last = first - 1
            # Every P up to `last` was a candidate for I[0] 33 rows further down, at no more than the highest cost.
            if (score := self.problem.pair_score(last + DELAY, j)) is not None:
                highest = values(last + DELAY, j, INTRON) - score + costs[0]
                if highest - costs.min() + scores.max() < target:
                    return

    def _column_part(self, first: int, j: int, values: Values) -> Scores:
        """P from row `first` on. It is kept, since the cells of a view look back over the same ones."""
        if (kept := self._column_parts.get((first, j))) is None:
            if len(self._column_parts) >= _MOST_COLUMN_PARTS:
                self._column_parts = {}
            last = min(first + _ROWS_AT_ONCE - 1, self.problem.m)
            kept = self._column_parts[first, j] = values.rectangle(Rect(first, j, last, j))[PAIR, :, 0].copy()
        return kept

    def _signal(self, start: Any, end: int) -> Any:
        """Of the intron from after base `start` to base `end`."""
        return np.where(self._acceptors[self._donors[start], end], self._donors[start], 0)

    def _split_codon(self, start: Any, end: int, phase: int) -> Any:
        """The residue's code, for `phase` bases after base `start` and the others up to base `end`."""
        if not phase:
            return self.problem.a[end - 1]
        return self._codons[tuple(self._bases[start + k if k < phase else end - 3 + k] for k in range(3))]

    def across_intron(self, start: int, end: int, phase: int) -> tuple[int, int]:
        cost = self._intron_costs[self._signal(start + phase, end - 3 + phase)]
        return -int(cost), int(self._split_codon(start, end, phase))

    def mark_columns(self, kinds: Kinds, alignment: Columns) -> None:
        super().mark_columns(kinds, alignment)
        rows = alignment.cells[0]
        for first, start, stop in alignment.spliced_pairs:
            kinds[first:start] = _SPLIT_CODON
            kinds[start:stop] = _INTRON_KIND if self._signal(rows[start], rows[stop]) else _OTHER_INTRON_KIND

    def skips(self, alignment: Columns) -> list[list[int]]:
        return [[start, stop] for _, start, stop in alignment.spliced_pairs]

    def facts(self, alignment: Columns) -> dict[str, str]:
        spans = []
        for (first, start, _), (low, high) in zip(alignment.spliced_pairs, self._introns(alignment), strict=True):
            ends = ", other ends" if alignment.kinds[start] == _OTHER_INTRON_KIND else ""
            spans.append(f"{low}-{high} (phase {start - first}{ends})")
        return {"Introns": f"{len(spans)}, at A {', '.join(spans)}" if spans else "none"} | super().facts(alignment)

    def data(self, alignment: Columns) -> dict[str, Any]:
        phases = [start - first for first, start, _ in alignment.spliced_pairs]
        return super().data(alignment) | {"introns": self._introns(alignment), "intron_phases": phases}

    def _introns(self, alignment: Columns) -> list[list[int]]:
        return [list(alignment.a.span(*alignment.cells[0][intron].tolist())) for intron in self.skips(alignment)]


def _coded_bases(letters: str) -> Scores:
    """Any ambiguity code becomes N."""
    codes = np.full(256, BASES.index("N"), np.int64)
    codes[list(b"ACGTU")] = [BASES.index(base) for base in "ACGTT"]
    return codes[np.frombuffer(letters.encode(), np.uint8)]


def _signals(bases: Scores) -> tuple[Scores, np.ndarray]:
    """For each row, the signal of an intron that begins after it; and for each signal, the rows where one may end."""
    donors, acceptors = np.zeros(len(bases) + 1, np.int64), np.zeros((len(_SIGNAL_NAMES), len(bases) + 1), bool)
    acceptors[0] = True

    def places(two: str) -> Scores:
        return np.flatnonzero((bases[:-1] == BASES.index(two[0])) & (bases[1:] == BASES.index(two[1])))

    for signal, (donor, acceptor) in enumerate(INTRON_ENDS, 1):
        donors[places(donor)], acceptors[signal, places(acceptor) + 2] = signal, True
    return donors, acceptors
