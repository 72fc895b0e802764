"""The vector kernel against the textbook form, and both against the plain table, across tile borders."""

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
from tests.engine.native.recording import recorded_calls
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


@pytest.fixture
def in_both_forms(textbook):
    def in_both_forms(work):
        with textbook():
            plain = work()
        return plain, work()

    return in_both_forms


def test_the_two_forms_share_no_kernel_but_the_one_for_shown_cells(in_both_forms):
    """If they did, the tests below would compare a kernel with itself."""
    a = letters(random.Random(1), 3300)

    def kernels_used():
        with recorded_calls() as calls:
            result = solve(a, a[:2000] + a[2001:])
            assert result.alignment.gaps == 1 <= result.ties().count
        return {call.kernel.source.__name__ for call in calls}

    plain, vector = in_both_forms(kernels_used)
    assert plain == {"fill_cell_by_cell"}
    assert vector >= {"advance", "sweep_rect", "mark_moves"}


@pytest.mark.parametrize("seed", range(120))
def test_every_cell_equals_the_plain_table(seed, in_both_forms, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 150)
    scale = [1, 1, 1000, 10**7][seed % 4]
    settings = random_settings(rng, scale, band=rng.choice([None, None, 1, 3, 20]), threads=rng.randint(1, 3))
    expected = plain_table(a, b, settings.in_force("dna"))

    def checked_alignment():
        result = solve(a, b, settings)
        np.testing.assert_array_equal(whole_grid(result.grid), expected)
        assert result.score == plain_score(expected, result.settings) == sum(result.alignment.column_scores)
        rows, columns = range(min(1, len(a)), len(a) + 1, 7), range(0, len(b) + 1, 5)
        np.testing.assert_array_equal(result.grid.overview(rows, columns), expected[0][np.ix_(rows, columns)])
        return result.alignment

    plain, vector = in_both_forms(checked_alignment)
    assert plain == vector


@pytest.mark.parametrize("seed", range(60))
def test_same_alignment_with_real_tiles_in_every_lane_width(seed, in_both_forms):
    rng = random.Random(seed)
    scale, lane = [(1, np.int16), (1000, np.int32), (10**7, np.int64)][seed % 3]
    a, b = random_pair(rng, 2600, shortest=900)
    settings = random_settings(rng, scale, band=rng.choice([None, None, 2, 70, 600]))
    plain, vector = in_both_forms(lambda: solve(a, b, settings).alignment)
    assert plain == vector
    assert sum(vector.column_scores) == vector.score
    if seed < 3:
        assert lane_type(a, b, settings) == lane


@pytest.mark.parametrize("seed", range(12))
def test_matrices_and_per_letter_gaps(seed, in_both_forms, tmp_path):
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
    plain, vector = in_both_forms(lambda: solve(a, b, settings).alignment)
    assert plain == vector
    assert sum(vector.column_scores) == vector.score


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("band", [None, 1, 300])
@pytest.mark.parametrize(("field", "others"), [("match", {}), ("gap_open", {}), ("gap_extend", {"match": 1})])
def test_the_largest_scores_that_get_16_bit_lanes(mode, band, field, others, in_both_forms):
    """Runs of matches and of mismatches drive the lanes to both ends of their range."""
    a, b = "A" * 700 + "C" * 500 + "A" * 300, "A" * 600 + "G" * 900 + "A" * 700

    def settings(value):
        return Settings(Scoring(**{"mismatch": -9999, field: value} | others), mode=mode, band=band)

    def fits(value):
        problem = Pair.checked(a, b, settings(value)).problem()
        return lanes.setup_for(replace(problem, band=band and Band(band, len(a), len(b)))).gains.dtype == np.int16

    largest = bisect_left(range(1, 9000), True, key=lambda value: not fits(value))
    assert 10 < largest < 8000

    def answers():
        result = solve(a, b, settings(largest))
        return result.alignment, result.grid.values(range(1020, 1030), range(len(b) + 1))

    np.testing.assert_equal(*in_both_forms(answers))


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("match", [7, 1_000_003])
def test_scores_past_16_and_32_bits(mode, match):
    a = letters(random.Random(1), 6000)
    scoring = Scoring(match=match, mismatch=-match, gap_open=5, gap_extend=2)
    assert score(a, a, scoring, mode=mode) == 6000 * match
    assert align(a, a[:3000] + a[3001:], scoring, mode=mode).score == 5999 * match - 7


@pytest.mark.parametrize("seed", range(20))
def test_hits_agree(seed, in_both_forms, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 200, shortest=60)
    settings = replace(random_settings(rng, band=rng.choice([None, 30])), mode="local", free_ends=())
    plain, vector = in_both_forms(lambda: list(islice(solve(a, b, settings).hits(), 5)))
    assert plain == vector
    blocked, in_force = set(), settings.in_force("dna")
    for hit in vector:
        assert hit.score == plain_score(plain_table(a, b, in_force, blocked), in_force) == sum(hit.column_scores)
        pairs = {cell for cell, kind in zip(list(zip(*hit.cells, strict=True))[1:], hit.kinds, strict=True) if kind < 3}
        assert not pairs & blocked
        blocked |= pairs


def test_a_huge_overview_is_sampled_from_the_fill(tiny_tiles, monkeypatch):
    monkeypatch.setattr("engine.dp.table.overview.EXACT_UP_TO_CELLS", 0)
    rng = random.Random(1)
    grid = solve(letters(rng, 600), letters(rng, 2500)).grid
    sampled = grid.overview(range(66, 600, 64), range(1, 2500, 30))
    # Row by row, since a stepped range would fill every leaf between the rows too.
    nearby = [grid.values(range(i, i + 1), range(0, 2500, 30))[0] for i in range(64, 600, 64)]
    np.testing.assert_array_equal(sampled, nearby)
