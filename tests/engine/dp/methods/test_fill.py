import random
from dataclasses import replace

import numpy as np
import pytest

from engine import LimitError, Scoring, Settings, align, solve
from engine.dp.core.regions import Band
from engine.dp.methods import fill as banding
from engine.dp.methods.band_bound import LeavingBound
from engine.dp.methods.similarity import edited_share
from engine.pairwise.pair import Pair
from engine.pairwise.solving import exact_seconds
from engine.sequences.letters import reverse_complement
from tests.engine.dp.solved import solve_with_fill
from tests.engine.plain import letters, mutated, plain_table, random_pair, random_settings


def early_insertion_late_deletion(rng):
    middle = letters(rng, 150)
    return letters(rng, 40) + middle, middle + letters(rng, 40)


def repeats(rng):
    unit = letters(rng, rng.randint(2, 25))
    return mutated(rng, unit * (160 // len(unit)), 0.03), mutated(rng, unit * (140 // len(unit)), 0.03)


def very_unequal(rng):
    short = letters(rng, 20)
    pair = short, letters(rng, rng.randint(0, 20)) + short + letters(rng, 300)
    return pair if rng.random() < 0.5 else pair[::-1]


def similar(rng):
    a = letters(rng, 200)
    return a, mutated(rng, a, 0.02)


@pytest.mark.parametrize("make", [early_insertion_late_deletion, repeats, very_unequal, similar])
@pytest.mark.parametrize("seed", range(12))
def test_a_proof_is_never_wrong_and_auto_gives_the_full_result(make, seed):
    rng = random.Random(seed)
    a, b = make(rng)
    settings = random_settings(rng)
    full = solve(a, b, settings)
    for width in (1, 4, 15, 39, 60):
        banded = solve(a, b, replace(settings, band=width))
        assert banded.score <= full.score
        assert banded.score == full.score or not banded.proven_optimal
    auto = solve(a, b, replace(settings, band="auto"))
    assert auto.proven_optimal
    assert auto.alignment == full.alignment


def test_a_band_can_hide_the_optimum_and_says_so():
    a, b = early_insertion_late_deletion(random.Random(0))
    narrow, wider, full = (align(a, b, band=width) for width in (10, 20, None))
    assert narrow.score <= wider.score < full.score
    assert (narrow.proven_optimal, wider.proven_optimal, full.proven_optimal) == (False, False, True)


@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
def test_similar_sequences_are_proven_in_a_narrow_band(mode):
    a, b = similar(random.Random(3))
    result = solve(a, b, Settings(mode=mode, band="auto"))
    assert result.proven_optimal
    assert result.band_width < 40
    assert align(a, a, mode=mode, band=1).proven_optimal


@pytest.mark.parametrize("seed", range(60))
def test_the_bound_covers_the_best_path_through_every_outside_cell(seed):
    rng = random.Random(seed)
    a, b = random_pair(rng, 14, shortest=3)
    settings = random_settings(rng)
    result, problem = solve(a, b, settings), Pair.checked(a, b, settings).problem()
    band = Band(rng.randint(1, 2), len(a), len(b))
    outside = [(i, j) for i in range(len(a) + 1) for j in range(len(b) + 1) if not band.holds(i, j)]
    bound = problem.scheme.number(LeavingBound(problem).of_alignments(band))
    assert outside
    assert max(result.through(i, j).score for i, j in outside) <= bound


@pytest.fixture
def automatic(monkeypatch):
    monkeypatch.setattr(banding, "AUTOMATIC_FROM_CELLS", 1000)
    monkeypatch.setattr(banding, "EXACT_MARGIN", 4)


@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
def test_an_automatic_band_shows_only_what_the_full_table_holds(mode, automatic):
    rng = random.Random(5)
    a = letters(rng, 420)
    b = mutated(rng, a, 0.015)
    result, fill = solve_with_fill(a, b, Settings(mode=mode))
    expected, grid = plain_table(a, b, result.settings), result.grid
    assert fill.method == "proven band"
    assert (result.band_width, result.proven_optimal) == (None, True)
    assert result.alignment == solve(a, b, Settings(mode=mode, band=1000)).alignment

    views = [(range(i, i + 3), range(j, j + 3)) for i in range(0, len(a) - 2, 9) for j in range(0, len(b) - 2, 7)]
    ready = [view for view in views if grid.ready(*view)]
    assert 30 < len(ready) < len(views) / 2
    for rows, columns in [*ready, *views[::17]]:
        for layer in range(3):
            np.testing.assert_array_equal(grid.values(rows, columns, layer), expected[layer][np.ix_(rows, columns)])
    assert all(grid.ready(*view) for view in views)
    assert np.nanmax(result.suffix_grid().values(range(len(a) + 1), range(len(b) + 1))) >= result.score


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("shape", ["forward", "reverse", "palindrome"])
def test_both_strands_of_a_similar_pair_need_only_bands(mode, shape, automatic):
    rng = random.Random(6)
    half = letters(rng, 200)
    a = half + (reverse_complement(half) if shape == "palindrome" else letters(rng, 200))
    b = mutated(rng, reverse_complement(a) if shape == "reverse" else a, 0.01)
    result = solve(a, b, Settings(mode=mode, strand="both"))
    assert result.alignment == align(a, b, mode=mode, strand="reverse" if shape == "reverse" else "forward", band=999)
    assert result.proven_optimal
    assert ("proven worse" in result.notices[0]) == (shape != "palindrome")


def test_unrelated_sequences_get_the_full_table(automatic):
    rng = random.Random(1)
    _, fill = solve_with_fill(letters(rng, 400), letters(rng, 400))
    assert fill.method == "table"


def test_too_many_cells_are_refused_with_what_to_try():
    rng = np.random.default_rng(1)
    a, b = (rng.choice(np.frombuffer(b"ACGT", np.uint8), 3_500_000).tobytes().decode() for _ in range(2))
    with pytest.raises(LimitError, match=r'limit is 10,000,000,000,000.*band="auto".*a_range'):
        align(a, b)


@pytest.mark.parametrize(("a", "b"), [("", ""), ("", "ACG"), ("ACG", ""), ("A", "C")])
@pytest.mark.parametrize("band", [1, "auto"])
def test_a_band_on_next_to_nothing(a, b, band):
    assert align(a, b, Scoring(), band=band) == align(a, b)


@pytest.mark.parametrize("share", [0.001, 0.01, 0.1])
def test_sampled_kmers_give_the_share_of_edits(share):
    rng = random.Random(7)
    a = letters(rng, 200_000)
    problem = Pair.checked(a, mutated(rng, a, share, longest_gap=1), Settings()).problem()
    assert 0.6 * share < edited_share(problem) < 1.3 * share


def test_the_estimate_tells_no_wait_from_a_wait_and_from_a_refusal():
    rng = np.random.default_rng(1)
    a, b = (rng.choice(np.frombuffer(b"ACGT", np.uint8), 3_500_000).tobytes().decode() for _ in range(2))
    assert exact_seconds("", "ACGT") < exact_seconds(a[:5000], b[:5000]) < 0.1
    assert exact_seconds(a[:500_000], a[:500_000]) < 1 < exact_seconds(a[:500_000], b[:500_000])
    assert exact_seconds(a, reverse_complement(a), Settings(strand="both")) < exact_seconds(a, b) == float("inf")
    turned = a[2_000_000:] + a[:2_000_000]
    assert exact_seconds(a, turned, Settings(circular=True)) < 1 < exact_seconds(a, turned)
    moved = a[:1_000_000] + a[1_030_000:2_500_000] + b[:30_000] + a[2_500_000:]
    assert exact_seconds(a, moved) > 1
