"""The vector kernel against numpy, and both against the plain table, across tile borders."""

import random
from bisect import bisect_left
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import Scoring, Settings, align, score, solve
from engine.dp.core.regions import Band
from engine.dp.kernels import lanes
from engine.pairwise.pair import Pair
from tests.engine.plain import (
    PROTEIN,
    letters,
    mutated,
    plain_score,
    plain_table,
    random_pair,
    random_settings,
    whole_grid,
)


def lane_type(a, b, settings):
    return lanes.setup_for(Pair.checked(a, b, settings).problem()).gains.dtype


def on_both_kernels(use_kernel, work):
    outcomes = []
    for kernel in ("numpy", "vector"):
        use_kernel(kernel)
        outcomes.append(work())
    return outcomes


@pytest.mark.parametrize("seed", range(120))
def test_every_cell_equals_the_plain_table(seed, use_kernel, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 150)
    settings = random_settings(rng, band=rng.choice([None, None, 1, 3, 20]), threads=rng.randint(1, 3))
    plain, vector = on_both_kernels(use_kernel, lambda: solve(a, b, settings))
    expected = plain_table(a, b, plain.settings)
    for result in (plain, vector):
        np.testing.assert_array_equal(whole_grid(result.grid), expected)
        assert result.score == plain_score(expected, result.settings) == sum(result.alignment.column_scores)
        rows, columns = range(min(1, len(a)), len(a) + 1, 7), range(0, len(b) + 1, 5)
        np.testing.assert_array_equal(result.grid.overview(rows, columns), expected[0][np.ix_(rows, columns)])
    assert plain.alignment == vector.alignment


@pytest.mark.parametrize("seed", range(60))
def test_same_alignment_with_real_tiles_in_every_lane_width(seed, use_kernel):
    rng = random.Random(seed)
    scale, lane = [(1, np.int16), (1000, np.int32), (10**7, np.int64)][seed % 3]
    a, b = random_pair(rng, 2600, shortest=900)
    settings = random_settings(rng, scale, band=rng.choice([None, None, 2, 70, 600]))
    plain, vector = on_both_kernels(use_kernel, lambda: solve(a, b, settings).alignment)
    assert plain == vector
    assert sum(vector.column_scores) == vector.score
    if seed < 3:
        assert lane_type(a, b, settings) == lane


@pytest.mark.parametrize("seed", range(12))
def test_matrices_and_per_letter_gaps(seed, use_kernel, tmp_path):
    rng = random.Random(seed)
    if seed % 2:
        alphabet, scoring = PROTEIN, Scoring(matrix=rng.choice(["BLOSUM62", "PAM250"]), gap_open=9.5, gap_extend=0.5)
    else:
        rows = [
            [row, *(str(rng.randint(-6, -1 if "-" in row + column else 5)) for column in "ACGT-")] for row in "ACGT-"
        ]
        (tmp_path / "matrix").write_text("\n".join(map(" ".join, ["ACGT-", *rows])))
        alphabet, scoring = "ACGT", Scoring(matrix=tmp_path / "matrix")
    a = letters(rng, 1500, alphabet)
    b = mutated(rng, a, 0.3, alphabet)
    settings = replace(random_settings(rng, band=rng.choice([None, 40])), scoring=scoring, type=None)
    plain, vector = on_both_kernels(use_kernel, lambda: solve(a, b, settings).alignment)
    assert plain == vector
    assert sum(vector.column_scores) == vector.score


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("band", [None, 1, 300])
@pytest.mark.parametrize(("field", "others"), [("match", {}), ("gap_open", {}), ("gap_extend", {"match": 1})])
def test_the_largest_scores_that_get_16_bit_lanes(mode, band, field, others, use_kernel):
    """Runs of matches and of mismatches drive the lanes to both ends of their range."""
    a, b = "A" * 700 + "C" * 500 + "A" * 300, "A" * 600 + "G" * 900 + "A" * 700

    def settings(value):
        return Settings(Scoring(**{"mismatch": -9999, field: value} | others), mode=mode, band=band)

    def fits(value):
        problem = Pair.checked(a, b, settings(value)).problem()
        return lanes.setup_for(replace(problem, band=band and Band(band, len(a), len(b)))).gains.dtype == np.int16

    largest = bisect_left(range(1, 9000), True, key=lambda value: not fits(value))
    assert 10 < largest < 8000
    plain, vector = on_both_kernels(use_kernel, lambda: solve(a, b, settings(largest)))
    assert plain.alignment == vector.alignment
    rows, columns = range(1020, 1030), range(len(b) + 1)
    np.testing.assert_array_equal(plain.grid.values(rows, columns), vector.grid.values(rows, columns))


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("match", [7, 1_000_003])
def test_scores_past_16_and_32_bits(mode, match, use_kernel):
    a = letters(random.Random(1), 6000)
    scoring = Scoring(match=match, mismatch=-match, gap_open=5, gap_extend=2)
    use_kernel("vector")
    assert score(a, a, scoring, mode=mode) == 6000 * match
    assert align(a, a[:3000] + a[3001:], scoring, mode=mode).score == 5999 * match - 7


@pytest.mark.parametrize("seed", range(20))
def test_hits_agree(seed, use_kernel, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 200, shortest=60)
    settings = replace(random_settings(rng, band=rng.choice([None, 30])), mode="local", free_ends=())
    plain, vector = on_both_kernels(use_kernel, lambda: list(islice(solve(a, b, settings).hits(), 5)))
    assert plain == vector
    blocked, in_force = set(), settings.in_force("dna")
    for hit in vector:
        assert hit.score == plain_score(plain_table(a, b, in_force, blocked), in_force) == sum(hit.column_scores)
        pairs = {cell for cell, kind in zip(list(zip(*hit.cells, strict=True))[1:], hit.kinds, strict=True) if kind < 3}
        assert not pairs & blocked
        blocked |= pairs


def test_a_huge_overview_is_sampled_from_the_fill(use_kernel, tiny_tiles, monkeypatch):
    use_kernel("vector")
    monkeypatch.setattr("engine.dp.table.overview.EXACT_UP_TO_CELLS", 0)
    rng = random.Random(1)
    grid = solve(letters(rng, 600), letters(rng, 2500)).grid
    sampled = grid.overview(range(66, 600, 64), range(1, 2500, 30))
    # Row by row, since a stepped range would fill every leaf between the rows too.
    nearby = [grid.values(range(i, i + 1), range(0, 2500, 30))[0] for i in range(64, 600, 64)]
    np.testing.assert_array_equal(sampled, nearby)
