"""Where an intron may begin and end in a gene, and what its ends then read."""

from typing import Any, NamedTuple

import numpy as np

from engine.dp.core.problem import Problem
from engine.scoring.options import INTRON_ENDS
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring
from engine.sequences.letters import reverse_complement


class Signal(NamedTuple):
    """An intron's first and last two bases along B, the transcript's strand in B, and the setting that prices it."""

    first: str
    last: str
    strand: str
    option: str

    @property
    def name(self) -> str:
        return f"{self.first}...{self.last}" if self.strand else "other ends"


# The number of the signal, the donor and the acceptor that stand for any bases.
ANY = 0
SIGNALS = (
    Signal("", "", "", "other_intron_cost"),
    *(
        signal
        for (first, last), option in INTRON_ENDS.items()
        for signal in (
            Signal(first, last, "+", option),
            Signal(reverse_complement(last), reverse_complement(first), "-", option),
        )
    ),
)
# Signals share their donors, and in a mirrored table their acceptors are the donors.
DONORS = max(len({signal.first for signal in SIGNALS}), len({signal.last for signal in SIGNALS}))


class SpliceSites:
    """For each column, the number of the donor that follows it and of the acceptor that ends in it.

    `signals[donor, acceptor]` is the number of the signal that the two make.
    """

    def __init__(self, problem: Problem) -> None:
        ends = [(each.last[::-1], each.first[::-1]) if problem.is_mirrored else each[:2] for each in SIGNALS]
        firsts, lasts = (list(dict.fromkeys(side)) for side in zip(*ends, strict=True))
        self.donors, self.acceptors = _sites(problem, firsts, 0), _sites(problem, lasts, 2)
        self.signals = np.full((DONORS, DONORS), ANY)
        for signal, (first, last) in enumerate(ends):
            self.signals[firsts.index(first), lasts.index(last)] = signal

    def between(self, starts: Any, ends: Any) -> Any:
        """The signal of each intron from after a column of `starts` up to one of `ends`."""
        return self.signals[self.donors[starts], self.acceptors[ends]]


def an_intron(scoring: Scoring) -> str:
    """What a report calls it, before its costs."""
    longest = scoring.value("max_intron")
    return f"an intron (at most {longest:,} bases)" if longest else "an intron"


def _sites(problem: Problem, dinucleotides: list[str], shift: int) -> Scores:
    letters = np.array(list(problem.scheme.letters.replace("U", "T")), "U1")
    sites = np.full(problem.n + 1, ANY)
    for number, (first, second) in enumerate(map(list, dinucleotides[1:]), 1):
        reads = (letters == first)[problem.b[:-1]] & (letters == second)[problem.b[1:]]
        sites[np.flatnonzero(reads) + shift] = number
    return sites
