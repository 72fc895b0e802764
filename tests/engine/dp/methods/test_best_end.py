"""Wavefronts with free ends and in local mode, against the full table."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import Job, Scoring, Settings, solve
from engine.dp.kernels.fronts import Costs
from engine.dp.methods import shortcuts, wavefronts
from engine.dp.methods.method import Task
from engine.pairwise.pair import Pair
from tests.engine.dp.methods.fooling import FOOLING_THE_BOUND, by_the_full_table, every_preferred, filled_no_table
from tests.engine.dp.solved import solve_with_fill
from tests.engine.plain import letters, mutated, whole_grid

SCORINGS = [
    Scoring(),
    Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=2),
    Scoring(match=2, mismatch=0, gap_open=0, gap_extend=1),
    Scoring(match=1, mismatch=-40, gap_open=1, gap_extend=1),
    Scoring(match=5, mismatch=-4, gap_open=9.5, gap_extend=0.5),
    Scoring(match=3, mismatch=-1, gap_open=2, gap_extend=1),
]
ENDS = [{"mode": mode} for mode in ("local", "overlap", "fit")]
ENDS += [{"free_ends": ends} for ends in (["a-start"], ["a-end", "b-start"], ["a-start", "a-end"], ["b-end"])]


def same(rng):
    return (letters(rng, 150),) * 2


def periodic(rng):
    """Many ends and many starts tie."""
    unit = letters(rng, rng.randint(1, 5))
    return unit * (120 // len(unit)), unit * (rng.randint(100, 140) // len(unit))


def with_ragged_ends(rng, letters_of_one):
    def end():
        return rng.choice(["", "", letters(rng, 1), letters(rng, 4), "NNN", letters(rng, 25)])

    inner = letters_of_one[rng.choice([0, 0, 1, 20]) :][: rng.choice([None, None, -1, -20])]
    return end() + inner + end() or "A"


def cases(ends, count):
    for seed in range(count):
        rng = random.Random(f"{ends} {seed}")
        pair = rng.choice([*FOOLING_THE_BOUND, same, same, periodic, periodic])(rng)[:: rng.choice([1, -1])]
        a, b = (with_ragged_ends(rng, each) for each in pair)
        yield a, b, Settings(rng.choice(SCORINGS), type="dna", threads=3 if seed % 8 == 0 else 1, **ends)


@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_the_score_and_every_preferred_path_are_the_full_tables(ends, whatever_it_costs, monkeypatch):
    answered = 0
    for number, (a, b, settings) in enumerate(cases(ends, 24)):
        monkeypatch.setattr(wavefronts, "LOW_POINTS_A_LETTER", 16 * (number % 2))
        (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        answered += filled_no_table(fill)
    assert answered >= 6


@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_pruning_keeps_the_first_best_end_and_every_preferred_path(ends, always_pruned, monkeypatch):
    monkeypatch.setattr(wavefronts, "CONE_POINTS", 2000)
    answered = 0
    for number, (a, b, settings) in enumerate(cases(ends, 80)):
        full, full_fill = solve_with_fill(a, b, replace(settings, band=len(a) + len(b)))
        costs = Costs.of(full_fill.problem)
        least = (costs.match * (len(a) + len(b)) - 2 * full_fill.best) // costs.unit
        # With the least cost itself to aim at, nothing is kept that need not be.
        enough = least + (0 if number % 4 else 20)
        if enough >= costs.left_out * min(len(a), len(b)):
            continue
        monkeypatch.setattr(wavefronts.Wavefronts, "scout", lambda *_, cost=enough: cost)
        # Pruning after each unit of cost, or each few, meets every bound at its limit.
        stride = [1, 1, 3, 17, 50][number % 5] + enough // 80
        monkeypatch.setattr(
            wavefronts.Wavefronts, "next_pruning", lambda _, front, most, by=stride: min(front.cost + by, most)
        )
        result, fill = solve_with_fill(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        answered += filled_no_table(fill)
    assert answered >= 20


@pytest.mark.parametrize("mode", ["local", "overlap"])
@pytest.mark.parametrize("swap", [1, -1])
def test_a_start_that_takes_the_whole_cost_is_still_entered(mode, swap, always_pruned, monkeypatch):
    shared = letters(random.Random(3), 150)
    a, b = ("N" * 7 + shared, shared)[::swap]
    monkeypatch.setattr(wavefronts.Wavefronts, "scout", lambda waves, *_: 7 * waves.costs.left_out)
    result, fill = solve_with_fill(a, b, Settings(mode=mode))
    assert (result.score, result.alignment.cigar, filled_no_table(fill)) == (300, "150=", True)


def test_the_dearest_step_survives_pruning_in_any_row(always_pruned, monkeypatch):
    """At a piece's first letter the bound is exact, and a substitution here costs as much as any step."""
    b, settings = letters(random.Random(4), 150), Settings(SCORINGS[2], mode="fit")
    monkeypatch.setattr(wavefronts.Wavefronts, "scout", lambda waves, *_: waves.costs.mismatch)
    monkeypatch.setattr(wavefronts.Wavefronts, "next_pruning", lambda _, front, most: min(front.cost + 1, most))
    for row in range(20, 130):
        result, fill = solve_with_fill(b[:row] + ("A" if b[row] != "A" else "C") + b[row + 1 :], b, settings)
        assert (result.score, filled_no_table(fill)) == (298, True)


@pytest.mark.parametrize("scoring", SCORINGS)
def test_the_bound_allows_for_stopping_in_any_row(scoring, always_pruned):
    for a, b, _ in cases({}, 15):
        problem = Pair.checked(a, b, Settings(scoring, mode="local", type="dna")).problem()
        costs = Costs.of(problem)
        bound = wavefronts.Wavefronts(problem, costs, 10_000).remaining_cost(Job()).from_rows(np.arange(len(a) + 1))
        # The rest of A may start and end anywhere in B, and each letter of A that is aligned saves leaving it out.
        saved = costs.left_out
        rest = np.zeros(len(b) + 1, int)
        up, along = np.full(len(b) + 1, 10**9), costs.extend * np.arange(len(b) + 1)
        for i in range(len(a) - 1, -1, -1):
            up = np.minimum(up, rest + costs.opening) + costs.extend
            paired = rest[1:] + costs.mismatch * (problem.scheme.pairs[problem.a[i], problem.b] != costs.match)
            rest = np.minimum(np.minimum(up, np.append(paired, 10**9)), saved * (len(a) - i))
            rest = np.minimum(rest, np.minimum.accumulate((rest + along)[::-1])[::-1] - along + costs.opening)
            assert bound[i] <= rest.min()
        assert (np.diff(bound) <= 0).all()


@pytest.mark.parametrize("mode", ["local", "overlap", "fit"])
def test_ties_hits_and_cells_are_filled_on_request(mode, whatever_it_costs):
    rng = random.Random(2)
    b = letters(rng, 150) * 2
    a, settings = mutated(rng, b[20:], 0.02), Settings(mode=mode)
    (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
    assert filled_no_table(fill)
    assert result.ties().count == full.ties().count
    assert list(islice(result.alignments(), 20)) == list(islice(full.alignments(), 20))
    assert result.suffix_grid().alignment == full.suffix_grid().alignment
    if mode == "local":
        assert list(islice(solve(a, b, settings).hits(), 3)) == list(islice(full.hits(), 3))
    np.testing.assert_array_equal(whole_grid(result.grid), whole_grid(full.grid))


@pytest.mark.parametrize("mode", ["local", "overlap"])
@pytest.mark.parametrize("swap", [1, -1])
def test_the_scout_enters_where_the_likeness_begins(mode, swap):
    rng = random.Random(6)
    whole = letters(rng, 40_000)
    a, b = (mutated(rng, whole[1500:], 0.002), whole[:-700])[::swap]
    result, fill = solve_with_fill(a, b, Settings(mode=mode))
    assert filled_no_table(fill)
    assert result.score == solve(a, b, Settings(mode=mode, band=2500)).score
    assert shortcuts.wavefront_seconds(Task(fill.problem, 1), 0.002) < 0.1


def test_an_unrelated_pair_is_left_to_the_table(whatever_it_costs):
    result, fill = solve_with_fill("A" * 50, "C" * 50, Settings(mode="local"))
    assert (result.score, result.alignment.length, fill.method == "wavefronts") == (0, 0, False)
