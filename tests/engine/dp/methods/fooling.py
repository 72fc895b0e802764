"""Pairs and scores that could fool a shortcut, and the full table to hold it to."""

from dataclasses import replace
from itertools import permutations

from engine import Scoring, solve
from engine.sequences.letters import reverse_complement
from tests.engine.plain import letters, mutated, random_pair

ORDERS = list(permutations(["diagonal", "up", "left"]))
SCORINGS = [
    Scoring(),
    Scoring(distance=True),
    Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=2),
    Scoring(match=1, mismatch=-40, gap_open=1, gap_extend=1),
    Scoring(match=2, mismatch=0, gap_open=11, gap_extend=0),
    Scoring(match=5, mismatch=-4, gap_open=9.5, gap_extend=0.5),
    Scoring(match=0, mismatch=-2, gap_open=1, gap_extend=1),
]


def tandem_repeats(rng):
    unit, left, right = letters(rng, rng.randint(1, 12)), letters(rng, 40), letters(rng, 40)
    return tuple(left + mutated(rng, unit * (rng.randint(60, 160) // len(unit)), 0.02) + right for _ in "ab")


def dispersed_repeats(rng):
    repeat = letters(rng, 35)
    parts = [part for _ in range(5) for part in (mutated(rng, repeat, 0.03), letters(rng, 12))]
    return "".join(parts), mutated(rng, "".join(parts[:2] + parts[4:] + parts[:1]), 0.02)


def runs_of_n(rng):
    a = letters(rng, 80) + "N" * 30 + letters(rng, 80)
    return a, mutated(rng, a[:30] + "N" * 9 + a[35:], 0.03)


def long_insertions(rng):
    a = letters(rng, 200)
    at = rng.choice([0, 70, 200])
    return a[:150] + letters(rng, 50) + a[150:], a[:at] + letters(rng, 90) + a[at:]


def inversion(rng):
    a = letters(rng, 240)
    return a, a[:80] + reverse_complement(a[80:150]) + a[150:]


def anything(rng):
    a, b = random_pair(rng, 60, shortest=1)
    return a + "A", "C" + b


def few_edits(rng):
    a = letters(rng, 500)
    return a, mutated(rng, a, 0.04)


def gaps_across_pieces(rng):
    a = b = letters(rng, 400)
    for _ in range(4):
        at = rng.randrange(len(b))
        b = b[:at] + b[at + rng.choice([2, 3, 9, 40]) :]
    return a, b


def better_copies_elsewhere(rng):
    part = letters(rng, 150)
    return part + letters(rng, 60) + part, mutated(rng, part, 0.08) + letters(rng, 60) + part


def satellite(rng):
    unit = letters(rng, 17)
    units = [mutated(rng, unit, 0.02) for _ in range(30)]
    lost = rng.randrange(30)
    return "".join(units), "".join(units[:lost] + units[lost + 1 :])


FOOLING = [tandem_repeats, dispersed_repeats, runs_of_n, long_insertions, inversion, anything]
FOOLING_THE_BOUND = [*FOOLING, few_edits, gaps_across_pieces, better_copies_elsewhere, satellite]


def filled_no_table(fill, method="wavefronts"):
    return fill.method == method and not fill.has_table


def by_the_full_table(a, b, settings):
    return solve(a, b, replace(settings, band=len(a) + len(b)))


def every_preferred(result):
    return [result.preferring(order) for order in ORDERS]
