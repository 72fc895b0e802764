"""The fill for spliced_codons.py, a row at a time.

Each column keeps a *past*: its last 3 H and last 33 P, row i in place i mod 3 and i mod 33, and running maxima over the
P that are older. There is a set of maxima for each signal, over the introns that begin with its donor. A split codon
is not known until the intron ends, so each set has eleven:

    phase 0    one, of P
    phase 1    one of P for each first base; the codon is scored when the intron ends
    phase 2    one of P + w for each last base; the codon is scored, in every way, when the intron begins
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.problem import NOTHING
from engine.dp.models.common import BEST, PAIR
from engine.dp.models.joined import GAP
from engine.native.kernel import kernel
from engine.native.parameters import ThreeAxes, TwoAxes, Written
from engine.scoring.options import INTRON_ENDS, SHORTEST_INTRON
from engine.scoring.scheme import Scores

BASES = "ACGTN"
INTRON, LAYERS = GAP + 3, GAP + 6
# The shortest intron and a codon.
DELAY = SHORTEST_INTRON + 3
_BASES, SIGNALS = len(BASES), len(INTRON_ENDS) + 1
PHASE_1, PHASE_2, SET = 1, 1 + _BASES, 1 + 2 * _BASES
FIRST_H, FIRST_P, _FIRST_SET = LAYERS, LAYERS + 3, LAYERS + 3 + DELAY
CHANNELS = _FIRST_SET + SIGNALS * SET


class Gene(NamedTuple):
    bases: Scores
    donors: Scores  # the signal that begins at each base
    acceptors: TwoAxes[NDArray[np.bool_]]  # [signal, base]
    codons: ThreeAxes[Scores]  # the residue of each three bases
    residues: Scores  # the one that ends in each of the rows to fill


class Prices(NamedTuple):
    opening: int
    left_cost: int  # of a residue in a gap
    up_costs: Scores  # of a base, for each gap layer
    intron_costs: Scores  # for each signal
    floor: int  # the lowest P


def holds_rows(gene: Gene, prices: Prices, top: int) -> bool:
    """Whether a kernel may read them for the rows of `gene.residues`, which follow row `top`."""
    bottom = top + len(gene.residues)
    has_signals = len(gene.acceptors) == len(prices.intron_costs) == SIGNALS and len(prices.up_costs) == 3
    has_sites = min(len(gene.donors), gene.acceptors.shape[1]) >= bottom - 2
    return has_signals and has_sites and bottom <= len(gene.bases) and gene.codons.shape == (_BASES,) * 3


def _fits(row: Scores, side: Scores, top: int, profile: Scores, gene: Gene, prices: Prices, kept: Scores) -> bool:
    rows, columns = len(gene.residues) + 1, profile.shape[1] + 1
    has_borders = row.shape == (CHANNELS, columns) and side.shape == (LAYERS, rows)
    return has_borders and holds_rows(gene, prices, top) and (not len(kept) or kept.shape == (rows, LAYERS, columns))


@kernel(_fits)
def sweep_rows(
    row: TwoAxes[Written[Scores]],
    side: TwoAxes[Written[Scores]],
    top: int,
    is_at_edge: bool,
    profile: TwoAxes[Scores],
    blocked: TwoAxes[Scores],
    gene: Gene,
    prices: Prices,
    kept: ThreeAxes[Written[Scores]],
) -> int:
    """Turns `row` from the top border into the bottom one, and `side` from the left into the right.

    Unless `kept` is empty, it gets each row's layers. `blocked` is sorted by row. Returns the highest P.
    Only the gaps carry anything along a row, so every other loop can become vector code.
    """
    bases, donors, acceptors, codons, residues = gene
    opening, left_cost, up_costs, intron_costs, floor = prices
    width, highest, next_blocked = row.shape[1] - 1, NOTHING, 0
    best, pair, gap_0, gap_1, gap_2 = row[BEST, 1:], row[PAIR, 1:], row[GAP, 1:], row[GAP + 1, 1:], row[GAP + 2, 1:]
    intron_0, intron_1, intron_2 = row[INTRON, 1:], row[INTRON + 1, 1:], row[INTRON + 2, 1:]
    up_0, up_1, up_2 = up_costs[0], up_costs[1], up_costs[2]
    for k in range(len(residues) + 1):
        i, s = top + k, top + k - DELAY
        if k:
            old_best, old_pair, scores = row[FIRST_H + i % 3], row[FIRST_P + i % DELAY], profile[residues[k - 1]]
            for j in range(width):
                intron_0[j] = intron_1[j] = intron_2[j] = NOTHING
            for signal in range(SIGNALS if s >= 0 else 0):
                first, cost = _FIRST_SET + signal * SET, intron_costs[signal]
                for phase in range(2):
                    maximum = row[first + phase * (PHASE_1 + bases[s]), 1:]
                    for j in range(width if signal == 0 or signal == donors[s + phase] else 0):
                        maximum[j] = max(maximum[j], old_pair[j])
                for base in range(_BASES if signal == 0 or signal == donors[s + 2] else 0):
                    maximum, split = row[first + PHASE_2 + base, 1:], profile[codons[bases[s], bases[s + 1], base]]
                    for j in range(width):
                        maximum[j] = max(maximum[j], old_pair[j] + split[j])
                maximum = row[first, 1:]
                for j in range(width if acceptors[signal, i - 3] else 0):
                    intron_0[j] = max(intron_0[j], maximum[j] + scores[j] - cost)
                for base in range(_BASES if acceptors[signal, i - 2] else 0):
                    maximum, split = row[first + PHASE_1 + base, 1:], profile[codons[base, bases[i - 2], bases[i - 1]]]
                    for j in range(width):
                        intron_1[j] = max(intron_1[j], maximum[j] + split[j] - cost)
                maximum = row[first + PHASE_2 + bases[i - 1], 1:]
                for j in range(width if acceptors[signal, i - 1] else 0):
                    intron_2[j] = max(intron_2[j], maximum[j] - cost)
            for j in range(width):
                into_0, into_1, into_2 = gap_2[j] - up_0, max(gap_0[j], pair[j] - opening) - up_1, gap_1[j] - up_2
                gap_0[j], gap_1[j], gap_2[j] = max(into_0, NOTHING), max(into_1, NOTHING), max(into_2, NOTHING)
            for j in range(width):
                pair[j] = max(old_best[j] + scores[j], floor, intron_0[j], intron_1[j], intron_2[j])
            while next_blocked < len(blocked) and blocked[next_blocked, 0] == i:
                column = blocked[next_blocked, 1] - 1
                pair[column] = floor
                intron_0[column] = intron_1[column] = intron_2[column] = NOTHING
                next_blocked += 1
            for layer in range(LAYERS):
                row[layer, 0] = side[layer, k]
            before, in_0, in_1, in_2 = side[PAIR, k], side[GAP, k], side[GAP + 1, k], side[GAP + 2, k]
            for j in range(width):
                gap_0[j] = in_0 = max(max(in_0, before - opening) - left_cost, gap_0[j])
                gap_1[j] = in_1 = max(in_1 - left_cost, gap_1[j])
                gap_2[j] = in_2 = max(in_2 - left_cost, gap_2[j])
                before = pair[j]
            for j in range(width):
                best[j] = max(pair[j], gap_0[j], gap_1[j], gap_2[j])
                highest = max(highest, pair[j])
            for j in range(width + 1):
                old_best[j], old_pair[j] = row[BEST, j], row[PAIR, j]
            if is_at_edge:
                old_pair[0] = NOTHING
        for layer in range(LAYERS):
            side[layer, k] = row[layer, width]
            for j in range(width + 1 if len(kept) else 0):
                kept[k, layer, j] = row[layer, j]
    return highest
