import random
from itertools import islice

import pytest

from engine import Scoring, Settings, solve
from tests.engine.dp.models.brute import Brute, exact
from tests.engine.pairwise.auto.made_up import bases, reverse_complement, substituted

SCORINGS = [Scoring(match=2, mismatch=-1, gap_open=1, gap_extend=1), Scoring(distance=True), Scoring(gap_costs=[1, 3])]


def used_by(hit, n):
    return {(hit.b_start - 1 + step) % n for step in range(hit.letters_aligned[1])}


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("seed", range(5))
def test_each_site_is_the_best_that_brute_force_finds_in_the_rest_of_b(seed, scoring, circular):
    dice = random.Random(seed)
    a, b = (bases(dice.randint(*lengths), seed + lengths[0], "AAC") for lengths in ((2, 3), (5, 6)))
    result, n = solve(a, b, Settings(scoring, mode="fit", circular=circular)), len(b)
    sign = -1 if scoring.distance else 1
    fits = [
        (each.score, {(turn + j) % n for j in range(each.cells[0][1], each.cells[-1][1])})
        for turn in range(n if circular else 1)
        for each in Brute(a, b[turn:] + b[:turn], result.settings).whole
        if each.pairs
    ]
    hits = list(result.hits())
    assert hits[0] == result.alignment
    for hit in hits:
        assert sign * exact(hit.score) == max(score for score, _ in fits)
        assert (sign * exact(hit.score), used_by(hit, n)) in fits
        assert hit.a_aligned.replace("-", "") == a and sum(hit.column_scores) == hit.score
        fits = [(score, letters) for score, letters in fits if not letters & used_by(hit, n)]
    unpaired = -exact(result.settings.scoring.gap_cost(len(a)))
    assert all(score <= (0 if sign * result.score > 0 else unpaired) for score, _ in fits)


@pytest.mark.parametrize("distance", [False, True])
def test_every_site_of_a_primer_on_both_strands(distance):
    primer = "ACACACACACGTTGCAGGCT"
    sites = [primer, reverse_complement(substituted(primer, 1)), substituted(primer, 4, 18), primer]
    b = "".join(bases(280, seed) + site for seed, site in enumerate(sites))
    hits = list(islice(solve(primer, b, Settings(Scoring(distance=distance), mode="fit", strand="both")).hits(), 5))
    found = [(hit.b_end, hit.strand, hit.identities) for hit in hits]
    assert found[:4] == [(300, "+", 20), (1200, "+", 20), (600, "-", 19), (900, "+", 18)]
    assert all(hit.identities < 17 for hit in hits[4:])


def test_a_later_site_may_lie_over_the_origin():
    primer = bases(20, 1)
    weaker = substituted(primer, 5)
    b = weaker[8:] + bases(100, 2) + primer + bases(100, 3) + weaker[:8]
    hits = solve(primer, b, Settings(mode="fit", circular=True)).hits()
    assert [(hit.b_start, hit.b_end, hit.score) for hit in islice(hits, 2)] == [(113, 132, 40), (233, 12, 35)]
