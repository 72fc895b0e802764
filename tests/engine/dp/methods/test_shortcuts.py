import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import CancelledError, Job, Scoring, Settings, score, solve
from engine.dp.kernels.fronts import Costs
from engine.dp.methods import bit_vectors, remaining_cost, shortcuts, wavefronts
from engine.dp.methods import fill as banding
from engine.dp.methods.method import Task
from engine.pairwise.pair import Pair
from tests.engine.dp.methods.fooling import (
    FOOLING,
    FOOLING_THE_BOUND,
    SCORINGS,
    anything,
    by_the_full_table,
    every_preferred,
    filled_no_table,
    tandem_repeats,
)
from tests.engine.dp.solved import solve_with_fill
from tests.engine.plain import letters, mutated, plain_table, whole_grid


@pytest.mark.parametrize("make", FOOLING)
@pytest.mark.parametrize("scoring", SCORINGS)
def test_the_score_and_every_preferred_path_are_the_full_tables(make, scoring, whatever_it_costs):
    for seed in range(15 if make is anything else 3):
        rng = random.Random(seed)
        a, b = make(rng)[:: rng.choice([1, -1])]
        settings = Settings(scoring, type="dna", threads=[3, 1, 1][seed % 3])
        (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
        assert result.score == full.score == score(a, b, scoring, type="dna", threads=1)
        assert every_preferred(result) == every_preferred(full)
        assert filled_no_table(fill)
        assert (result.proven_optimal, result.band_width) == (True, None)


@pytest.mark.parametrize("make", FOOLING_THE_BOUND)
@pytest.mark.parametrize("scoring", SCORINGS)
def test_pruning_keeps_every_preferred_path(make, scoring, always_pruned, monkeypatch):
    for seed in range(3):
        rng = random.Random(seed)
        a, b = make(rng)[:: rng.choice([1, -1])]
        settings = Settings(scoring, type="dna", threads=[3, 1, 1][seed])
        full, full_fill = solve_with_fill(a, b, replace(settings, band=len(a) + len(b)))
        # With the least cost itself to aim at, nothing is kept that need not be.
        costs = Costs.of(Pair.checked(a, b, settings).problem())
        least = (costs.match * (len(a) + len(b)) - 2 * full_fill.best) // costs.unit
        monkeypatch.setattr(wavefronts.Wavefronts, "scout", lambda *_, cost=least: cost)
        result, fill = solve_with_fill(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        assert filled_no_table(fill)


@pytest.mark.parametrize("make", FOOLING_THE_BOUND)
def test_a_low_limit_answers_exactly_or_not_at_all(make, whatever_it_costs, monkeypatch):
    for seed in range(12):
        rng = random.Random(seed)
        monkeypatch.setattr(wavefronts, "LOW_POINTS_A_LETTER", rng.choice([1, 16, 1000]))
        a, b = make(rng)[:: rng.choice([1, -1])]
        settings = Settings(rng.choice(SCORINGS), type="dna", threads=rng.choice([3, 1, 1]))
        (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        assert filled_no_table(fill)


@pytest.mark.parametrize("make", FOOLING)
def test_fronts_that_are_kept_whole_give_every_preferred_path(make, whatever_it_costs, monkeypatch):
    monkeypatch.setattr(wavefronts, "LOW_POINTS_A_LETTER", 10**4)
    monkeypatch.setattr(wavefronts, "CONE_POINTS", 10**6)
    monkeypatch.delattr(wavefronts.Wavefronts, "_cone")
    for seed in range(8):
        rng = random.Random(seed)
        a, b = make(rng)[:: rng.choice([1, -1])]
        settings = Settings(rng.choice([Scoring(), Scoring(distance=True)]), type="dna")
        (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        assert filled_no_table(fill)


def test_a_low_limit_is_not_met_one_letter_short_of_the_end(small_steps):
    a = letters(random.Random(5), 300)
    for edits in range(40):
        b = "".join("N" if 0 < at <= 3 * edits and at % 3 == 0 else each for at, each in enumerate(a))[:-1] + "N"
        assert score(a, b, Scoring(distance=True), type="dna") == edits + 1


@pytest.mark.parametrize("mode", ["global", "local"])
def test_a_low_limit_finds_the_lost_unit_that_the_scout_misses(mode):
    rng = random.Random(1)
    unit = letters(rng, 171)
    units = [mutated(rng, unit, 0.01, longest_gap=1) for _ in range(200)]
    a, b = "".join(units), mutated(rng, "".join(units[:20] + units[21:]), 0.0005)
    result, fill = solve_with_fill(a, b, Settings(mode=mode))
    waves = wavefronts.Wavefronts(fill.problem, costs := Costs.of(fill.problem), 30_000)
    _, cost = waves.below_low_limit(Job())
    assert 2 * cost < waves.scout(1000, Job())
    assert filled_no_table(fill)
    assert result.score == costs.score(cost, len(a) + len(b)) == solve(a, b, Settings(mode=mode, band=2000)).score


def bound_and_truth(a, b, scoring):
    """For each row: the bound, and the least cost of fitting the rest of A anywhere in B."""
    problem = Pair.checked(a, b, Settings(scoring, type="dna")).problem()
    costs = Costs.of(problem)
    bound = wavefronts.Wavefronts(problem, costs, 10_000).remaining_cost(Job()).from_rows(np.arange(len(a) + 1))
    as_scores = Scoring(match=0, mismatch=-costs.mismatch, gap_open=costs.opening, gap_extend=costs.extend)
    backwards = solve(a[::-1], b[::-1], Settings(as_scores, mode="fit", type="dna", band=len(a) + len(b)))
    return bound, -whole_grid(backwards.grid)[0].max(axis=1)[::-1]


@pytest.mark.parametrize("make", FOOLING_THE_BOUND)
@pytest.mark.parametrize("scoring", SCORINGS)
def test_the_bound_is_never_more_than_the_rest_costs(make, scoring, always_pruned):
    for seed in range(4):
        bound, truth = bound_and_truth(*make(random.Random(seed)), scoring)
        assert (bound <= truth).all()


@pytest.mark.parametrize("make", FOOLING_THE_BOUND)
def test_a_piece_counts_for_its_cheapest_fit_or_for_all_its_kmers(make, always_pruned, monkeypatch):
    monkeypatch.setattr(remaining_cost, "MOST_FITS_OF_A_PIECE", 1000)
    as_scores, spacer, length = Scoring(match=0, mismatch=-5, gap_open=5, gap_extend=3), 2, 4 * 8
    for seed in range(6):
        a, b = make(random.Random(seed))
        bound = bound_and_truth(a, b, Scoring())[0][:: spacer + length]
        pieces = [a[at : at + length] for at in range(spacer, len(a) - length + 1, spacer + length)]
        fits = [min(-score(piece, b, as_scores, mode="fit", type="dna"), 4 * 5) for piece in pieces]
        assert (bound[:-1] - bound[1:]).tolist() == fits


def test_a_gap_across_two_pieces_pays_one_opening(always_pruned):
    b = letters(random.Random(3), 300)
    for at in range(90, 150, 3):
        bound, truth = bound_and_truth(b[:at] + "N" * 10 + b[at:], b, Scoring(gap_open=12, gap_extend=0))
        assert bound[0] <= truth[0] == 12 + 10


def test_the_bound_explains_scattered_edits_and_keeps_the_fronts_narrow():
    rng = random.Random(7)
    a = letters(rng, 40_000)
    problem = Pair.checked(a, mutated(rng, a, 0.02), Settings()).problem()
    waves = wavefronts.Wavefronts(problem, Costs.of(problem), 20_000)
    enough, remaining = waves.scout(1000, Job()), waves.remaining_cost(Job())
    (narrow, cost), (wide, same_cost) = (waves.to_last_cell(enough, each, Job()) for each in (remaining, None))
    assert 0.9 * cost < remaining.total <= cost == same_cost
    assert 5 * max(len(front.rows) for front in narrow) < max(len(front.rows) for front in wide)


@pytest.mark.parametrize("make", FOOLING)
@pytest.mark.parametrize("pieces", [1, 4, 20])
def test_bit_vectors_give_the_full_tables_distance_and_paths(make, pieces, monkeypatch):
    monkeypatch.setattr(shortcuts, "FROM_CELLS", 1)
    monkeypatch.setattr(bit_vectors, "CHECKPOINTS", 2)
    monkeypatch.setattr(banding, "METHODS", [each for each in banding.METHODS if each.name == "bit vectors"])
    settings = Settings(Scoring(distance=True), type="dna")
    for seed in range(4):
        rng = random.Random(seed)
        a, b = map("".join, zip(*(make(rng) for _ in range(pieces)), strict=True))
        # Some get a gap that is longer than a strip, at either end or in the middle.
        at = len(b) * seed // 2
        b = b[:at] + letters(rng, len(a) // 3 if seed < 3 else 0) + b[at:]
        a, b = (a, b)[:: rng.choice([1, -1])]
        (result, fill), full = solve_with_fill(a, b, settings), by_the_full_table(a, b, settings)
        assert result.score == full.score
        assert every_preferred(result) == every_preferred(full)
        assert filled_no_table(fill, "bit vectors") == (2 * min(len(a), len(b)) >= max(len(a), len(b)))


@pytest.mark.parametrize("band_from", [1000, 10**9])
def test_ties_and_cells_are_filled_on_request(band_from, whatever_it_costs, monkeypatch):
    monkeypatch.setattr(banding, "AUTOMATIC_FROM_CELLS", band_from)
    monkeypatch.setattr(banding, "EXACT_MARGIN", 4)
    rng = random.Random(2)
    a = letters(rng, 300)
    b = mutated(rng, a, 0.02)
    (result, fill), full = solve_with_fill(a, b), by_the_full_table(a, b, Settings())
    near = range(100, 103), range(100, 103)
    assert filled_no_table(fill)
    assert not result.grid.ready(*near)
    expected = plain_table(a, b, result.settings)
    np.testing.assert_array_equal(result.grid.values(*near), expected[0][np.ix_(*near)])
    assert result.grid.ready(*near)
    assert result.grid.ready(range(2), range(250, 252)) == (band_from > 1000)
    assert solve(a, b).ties().count == result.ties().count == full.ties().count > 1
    assert list(islice(result.alignments(), 20)) == list(islice(full.alignments(), 20))
    assert result.through(20, 200) == full.through(20, 200)
    assert result.suffix_grid().alignment == full.suffix_grid().alignment
    np.testing.assert_array_equal(whole_grid(result.grid), expected)


@pytest.mark.parametrize(
    "settings",
    [
        Settings(Scoring(distance=True), mode="fit"),
        Settings(Scoring(gap_extend=0), mode="overlap"),
        Settings(Scoring(transition=-1)),
        Settings(Scoring(ambiguity="match")),
        Settings(Scoring(joined_gaps=True)),
        Settings(Scoring(match=0, gap_extend=0)),
        Settings(Scoring(mismatch=-3.001)),
    ],
)
def test_other_scorings_are_left_to_the_table(settings, whatever_it_costs):
    def answer(settings):
        problem = Pair.checked("ACGTNACGTTACG", "ACGTCACGTACG", replace(settings, type="dna")).problem()
        return shortcuts.by_wavefronts(Task(problem, 1), Job())

    assert answer(Settings())
    assert not answer(settings)


def test_u_matches_t(whatever_it_costs):
    result, fill = solve_with_fill("ACGUUACGUA", "ACGTTACGTA")
    assert (result.score, filled_no_table(fill)) == (20, True)


def test_an_unrelated_pair_is_given_up_early_and_a_long_gap_is_crossed(monkeypatch):
    monkeypatch.setattr(shortcuts, "most_cost_that_pays", lambda *_: 10_000)
    rng, strides = random.Random(4), []
    a = letters(rng, 20_000)
    unrelated = Task(Pair.checked(a, letters(rng, 20_000), Settings()).problem(), 1)
    result, fill = solve_with_fill(a, a[:5000] + a[5600:15_000] + letters(rng, 500) + a[15_000:])
    assert (result.score, filled_no_table(fill)) == (2 * 19_400 - (5 + 1200) - (5 + 1000), True)
    assert shortcuts.by_wavefronts(unrelated, Job(strides.append)) is None
    assert 0 < len(strides) < 20


def test_a_cancelled_fill_can_be_asked_for_again(whatever_it_costs):
    a, b = tandem_repeats(random.Random(1))
    (result, fill), job = solve_with_fill(a, b), Job()
    assert filled_no_table(fill)
    job.cancel()
    with pytest.raises(CancelledError):
        result.ties(job)
    assert result.ties().count == by_the_full_table(a, b, Settings()).ties().count


def test_the_ties_of_an_edit_distance_fill_only_a_band():
    rng = random.Random(1)
    a = letters(rng, 100_000)
    result, fill = solve_with_fill(a, a[:50_000] + a[50_001:], Settings(preset="edit"))
    assert result.score == 1
    assert fill.optimal_table(Job()).problem.band.width < 5000
