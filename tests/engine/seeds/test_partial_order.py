import itertools
import random
from decimal import Decimal
from fractions import Fraction

import pytest
from Bio.Align import PairwiseAligner

from engine.base.errors import CancelledError, InputError
from engine.base.job import Job
from engine.seeds.partial_order import Chain, best_chain

ORDERS = {
    "divides": lambda p, q: q % p == 0,
    "subset": lambda p, q: p != q and p & q == p,
    "less": lambda p, q: p < q,
    "near, which is not transitive": lambda p, q: 0 < q - p <= 6,
}


def every_chain(points, precedes):
    """Each of these orders only ever leads to a larger number."""
    for size in range(len(points) + 1):
        for chain in itertools.combinations(sorted(points), size):
            if all(itertools.starmap(precedes, itertools.pairwise(chain))):
                yield chain


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("seed", range(25))
def test_equals_brute_force(order, seed):
    rng, precedes = random.Random(seed), ORDERS[order]
    points = rng.sample(range(1, 25), rng.randint(1, 9))
    weights = {point: rng.randint(-4, 8) for point in points}
    costs = {(p, q): rng.randint(-1, 5) for p in points for q in points if p != q and precedes(p, q)}
    scores = {
        chain: sum(map(weights.get, chain)) - sum(map(costs.get, itertools.pairwise(chain)))
        for chain in every_chain(points, precedes)
    }
    for first, last in itertools.product([None, *points[:3]], repeat=2):
        allowed = {
            chain: score
            for chain, score in scores.items()
            if (first is None or chain[:1] == (first,)) and (last is None or chain[-1:] == (last,))
        }
        arguments = (points, weights.get, precedes, lambda p, q: costs[p, q])
        if allowed:
            best = best_chain(*arguments, first=first, last=last)
            assert best.score == allowed[best.points] == max(allowed.values())
        else:
            with pytest.raises(InputError, match="no chain leads"):
                best_chain(*arguments, first=first, last=last)


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("seed", range(15))
def test_a_chain_of_letter_pairs_is_an_alignment(mode, seed):
    rng = random.Random(seed)
    a, b = ("".join(rng.choices("ACGT", k=rng.randint(1, 12))) for _ in "ab")
    ends = {"first": (0, 0), "last": (len(a) + 1, len(b) + 1)} if mode == "global" else {}
    pairs = {(i, j): 4 if x == y else -3 for i, x in enumerate(a, 1) for j, y in enumerate(b, 1)}
    chain = best_chain(
        [*ends.values(), *pairs],
        lambda point: pairs.get(point, 0),
        lambda p, q: p[0] < q[0] and p[1] < q[1],
        lambda p, q: sum(2 + k for k in (q[0] - p[0] - 1, q[1] - p[1] - 1) if k),
        **ends,
    )
    aligner = PairwiseAligner(mode=mode, match_score=4, mismatch_score=-3, open_gap_score=-3, extend_gap_score=-1)
    assert chain.score == aligner.score(a, b)


@pytest.mark.parametrize("unit", [Fraction(1, 3), Decimal("0.1"), 10**30 + 1])
def test_scores_stay_exact(unit):
    assert best_chain([2, 1], lambda _: 2 * unit, ORDERS["less"], lambda p, q: unit) == Chain((1, 2), 3 * unit)


@pytest.mark.parametrize("points", [[], [1, 2]])
def test_the_empty_chain_beats_losing_points(points):
    assert best_chain(points, lambda _: -1, ORDERS["less"], lambda p, q: 0) == Chain((), 0)


def test_a_circle_is_refused():
    with pytest.raises(InputError, match="partial order"):
        best_chain([0, 1, 2], float, lambda p, q: (p + 1) % 3 == q, lambda p, q: 0)


def test_an_end_must_be_one_of_the_points():
    with pytest.raises(InputError, match="the last point, 7, is not among"):
        best_chain([1, 2], float, ORDERS["less"], lambda p, q: 0, first=1, last=7)


def test_can_be_cancelled_halfway():
    job = Job(lambda job: job.fraction > 0.5 and job.cancel())
    with pytest.raises(CancelledError):
        best_chain(range(20), float, ORDERS["less"], lambda p, q: 0, job=job)
