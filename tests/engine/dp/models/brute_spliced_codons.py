"""Every alignment of a short gene with a few residues, scored straight from the definition."""

from functools import cache
from math import comb
from typing import NamedTuple

from Bio.Seq import Seq

COSTS = {"GTAG": "intron_cost", "GCAG": "minor_intron_cost", "ATAC": "minor_intron_cost"}


class Chain(NamedTuple):
    """A start and some pairs. It stands for `ways` alignments, since a gap's letters may come in any order."""

    score: float
    cell: tuple
    pairs: tuple = ()
    phase: int | None = None  # of the intron before the last pair
    ways: int = 1
    scores_on_the_way: tuple = ()


class BruteGene:
    def __init__(self, gene, protein, settings):
        self.gene, self.protein, self.m, self.n = gene, protein, len(gene), len(protein)
        self.scoring, self.local, self.free = settings.scoring, settings.mode == "local", settings.free_ends
        self.cells = [(i, j) for i in range(self.m + 1) for j in range(self.n + 1)]
        self.pair = cache(self._pair)
        self.chains = [chain for cell in self.cells if self.may_start(*cell) for chain in self._from(Chain(0, cell))]

    def may_start(self, i, j):
        return self.local or (i == 0 and (j == 0 or "b-start" in self.free)) or (j == 0 and "a-start" in self.free)

    def _pair(self, codon, j):
        residue = str(Seq(codon).translate(self.scoring.genetic_code))
        return self.scoring.match if residue == self.protein[j - 1] else self.scoring.mismatch

    def gap(self, bases, residues):
        scoring = self.scoring
        letters = bases * scoring.gap_extend_dna + residues * scoring.gap_extend
        return scoring.gap_open + letters + (scoring.frameshift if bases % 3 else 0) if bases or residues else 0

    def intron(self, letters):
        names = "other_intron_cost", COSTS.get(letters[:2] + letters[-2:], "other_intron_cost")
        return min(map(self.scoring.value, names))

    def _from(self, chain):
        yield chain
        s, t = chain.cell
        for i in range(s + 3, self.m + 1):
            for j in range(t + 1, self.n + 1):
                bases, residues = i - 3 - s, j - 1 - t
                links = [(self.gap(bases, residues), self.gene[i - 3 : i], None, comb(bases + residues, bases))]
                if self.local and not chain.pairs and (bases or residues):
                    links = []  # a start just before the pair does better
                for phase in (
                    range(3) if t and not residues and 30 <= bases <= (self.scoring.max_intron or bases) else ()
                ):
                    codon = self.gene[s : s + phase] + self.gene[i - 3 + phase : i]
                    links.append((self.intron(self.gene[s + phase : i - 3 + phase]), codon, phase, 1))
                for cost, codon, phase, ways in links:
                    score = chain.score - cost + self.pair(codon, j)
                    passed = *chain.scores_on_the_way, *([chain.score] if chain.pairs else [])
                    if cost and phase is None:
                        passed = *passed, chain.score - cost
                    yield from self._from(
                        Chain(score, (i, j), (*chain.pairs, (i, j)), phase, chain.ways * ways, passed)
                    )

    def best_by_cell(self, keep=lambda chain: True):
        best = {}
        for chain in filter(keep, self.chains):
            best[chain.cell] = max(chain.score, best.get(chain.cell, chain.score))
        return best

    def best_with_last_gap(self):
        ends = self.best_by_cell().items()
        return {
            (i, j): max(score - self.gap(i - s, j - t) for (s, t), score in ends if s <= i and t <= j)
            for i, j in self.cells
        }

    def global_ties(self):
        totals = []
        for chain in self.chains:
            bases, residues = self.m - chain.cell[0], self.n - chain.cell[1]
            totals.append((chain.score - self.gap(bases, residues), chain.ways * comb(bases + residues, bases)))
        best = max(totals)[0]
        return sum(ways for score, ways in totals if score == best)

    def best_local(self, blocked=frozenset()):
        """The optimal chains that use none of these pairs, and that no part of theirs equals."""
        chains = [chain for chain in self.chains if blocked.isdisjoint(chain.pairs)]
        best = max(chain.score for chain in chains)
        return [
            chain
            for chain in chains
            if chain.score == best > 0 and all(0 < score < best for score in chain.scores_on_the_way)
        ]
