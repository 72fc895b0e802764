"""Past the reach of brute force: kernels against their source, tiled against whole, and model against model."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import CancelledError, Job, Scoring, Settings, solve
from engine.dp.models.contract import Model
from engine.dp.table import table
from tests.engine.dp.models.cases import MODELS, random_case
from tests.engine.plain import letters, random_pair, random_settings, whole_grid


def answers(a, b, settings):
    result = solve(a, b, settings)
    grid = result.grid
    return {
        "table": whole_grid(grid),
        "arrows": grid.arrows(range(0, grid.m + 1, 3), range(grid.n + 1)),
        "count": result.ties().count,
        "alignments": list(islice(result.alignments(), 5)),
        "suffix": result.suffix_grid().alignment,
        "hits": list(islice(result.hits(), 4)) if settings.mode == "local" else None,
    }


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("model", MODELS)
def test_compiled_equals_its_source(model, seed, uncompiled):
    # From 64 anti-diagonals on, the joined general kernel sets a sign bit, which Python's integers do not have.
    longest = 20 if model == "joined general" else 30
    case = random_case(model, seed, longest=longest if seed else 1)
    with uncompiled():
        expected = answers(*case)
    np.testing.assert_equal(answers(*case), expected)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("model", ["joined", "gap limit", "translated"])
def test_tiled_equals_whole(model, seed, monkeypatch):
    case = random_case(model, seed, longest=40)
    expected = answers(*case)
    monkeypatch.setattr(Model, "leaf", 4 + seed % 4)
    monkeypatch.setattr(table, "BORDER_BUDGET", 4000)
    monkeypatch.setattr(table, "PART_BUDGET", 2000)
    np.testing.assert_equal(answers(*case), expected)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("joined", [False, True])
def test_general_costs_reproduce_affine_ones(joined, seed):
    rng = random.Random(seed)
    (a, b), settings = random_pair(rng, 50), random_settings(rng)
    affine = replace(settings.scoring, joined_gaps=joined)
    general = replace(affine, gap_open=None, gap_extend=None, gap_costs=[affine.gap_cost(1), affine.gap_cost(2)])
    expected, result = (solve(a, b, replace(settings, scoring=scoring)) for scoring in (affine, general))
    np.testing.assert_array_equal(whole_grid(result.grid)[0], whole_grid(expected.grid)[0])
    # With nothing to pay for opening or extending, the separate affine model counts its ties in its own way.
    if joined or (affine.gap_open and affine.gap_extend):
        assert result.alignment == expected.alignment
        assert result.ties().count == expected.ties().count


@pytest.mark.parametrize("numbers", [{"gap_log": True}, {"gap_log": True, "joined_gaps": True}])
def test_a_whole_table_reports_progress_and_stops(numbers):
    fractions = []

    def stop_halfway(job):
        if job.stage == "Filling the table":
            fractions.append(job.fraction)
            if job.fraction > 0.5:
                job.cancel()

    rng = random.Random(0)
    with pytest.raises(CancelledError):
        solve(letters(rng, 80), letters(rng, 100), Settings(Scoring(**numbers)), job=Job(stop_halfway))
    assert fractions == sorted(fractions)
    assert len(fractions) > 50
    assert fractions[-1] < 0.6
