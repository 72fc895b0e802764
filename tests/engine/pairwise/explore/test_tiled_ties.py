"""The compiled count of ties against the walk in Python, which other tests hold to brute force."""

import random
from dataclasses import replace
from math import comb
from unittest.mock import patch

import numpy as np
import pytest

from engine import CancelledError, Job, Scoring, Settings, solve
from engine.dp.core.regions import Corridor
from engine.dp.methods.fill import Fill
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.pairwise.explore import tiled_ties
from engine.pairwise.explore.ties import Ties
from engine.pairwise.explore.tiled_ties import TiledTies
from engine.pairwise.pair import Pair
from engine.sequences.letters import reverse_complement
from tests.engine.dp.table.test_corridors import confined
from tests.engine.plain import PROTEIN, letters, mutated, random_pair, random_settings


@pytest.fixture
def compare(monkeypatch, textbook, tiny_tiles):
    """Checks a table's ties both ways, and says whether compiled code counted any of them."""
    monkeypatch.setattr(tiled_ties, "LARGEST_TILE", 32)
    monkeypatch.setattr(tiled_ties, "SUMS_AT_ONCE", 20)

    def ties(table):
        with patch.object(TiledTies, "walk", autospec=True, side_effect=TiledTies.walk) as walk:
            found = Ties(table, Job())
        return found.count, found.mask(range(table.problem.m + 1), range(table.problem.n + 1)), walk.called

    def compare(table):
        count, mask, compiled = ties(table)
        with textbook():
            plain_count, plain_mask, plain_compiled = ties(table)
        assert not plain_compiled
        assert count == plain_count
        assert np.array_equal(mask, plain_mask)
        return compiled

    return compare


def table_of(a, b, settings):
    pair = Pair.checked(a, b, settings)
    return Fill(pair.problem(), settings.band, 1, Job()).optimal_table(Job())


def awkward_pair(rng, kind):
    before, after, unit = letters(rng, 40), letters(rng, 40), letters(rng, rng.randint(1, 7))
    block = letters(rng, 30)
    a, b = {
        "tandem repeat": (unit * (60 // len(unit)), unit * (35 // len(unit))),
        "dispersed repeat": (block + unit + block + before + block, block),
        "run of N": ("N" * 50, rng.choice(["N" * 30, block])),
        "long gap": (letters(rng, 110), ""),
        "inversion": (block, reverse_complement(block)),
    }[kind]
    pair = before + a + after, mutated(rng, before, 0.05) + b + mutated(rng, after, 0.05)
    return pair[:: rng.choice([1, -1])]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", ["tandem repeat", "dispersed repeat", "run of N", "long gap", "inversion"])
def test_awkward_pairs(kind, seed, compare):
    rng = random.Random(f"{kind} {seed}")
    settings = random_settings(rng, band=rng.choice([None, None, 25])) if seed > 1 else Settings(type="dna")
    assert compare(table_of(*awkward_pair(rng, kind), settings))


@pytest.mark.parametrize("seed", range(60))
def test_random_pairs_and_settings(seed, compare):
    rng = random.Random(seed)
    a, b = random_pair(rng, 70, 5)
    table = table_of(a, b, random_settings(rng, band=rng.choice([None, None, 2, 9])))
    assert compare(table) or not table.ends(Job())


@pytest.mark.parametrize("seed", range(40))
def test_corridors(seed, compare):
    rng = random.Random(seed)
    _, problem = confined(rng, *random_pair(rng, 90, 20), random_settings(rng))
    table = Table(model_for(problem), 1, Job())
    assert compare(table) or not table.ends(Job())


def test_a_local_alignment_that_starts_where_a_corridor_widens(compare):
    shared = letters(random.Random(3), 12, "GT")
    problem = Pair.checked("A" * 5 + shared, "C" * 16 + shared, Settings(mode="local")).problem()
    corridor = Corridor(17, 28, np.array([0, 5]), np.array([0, 0]), np.array([2, 28]))
    assert compare(Table(model_for(replace(problem, band=corridor)), 1, Job()))


@pytest.mark.parametrize("scoring", [Scoring(), Scoring(distance=True)])
def test_proteins(scoring, compare):
    rng = random.Random(1)
    a = letters(rng, 200, PROTEIN)
    assert compare(table_of(a, mutated(rng, a, 0.3, PROTEIN), Settings(scoring)))


def test_a_table_that_is_full_of_ties(compare):
    assert compare(table_of("A" * 60, "A" * 30, Settings(Scoring(gap_open=0))))


def test_a_local_alignment_that_regains_its_best_score_is_left_out(compare):
    shared = letters(random.Random(2), 80)
    table = table_of(shared + "AAGTG", shared + "CCGTG", Settings(Scoring(match=2, mismatch=-3), mode="local"))
    assert compare(table)
    assert (len(table.ends(Job())), Ties(table, Job()).count) == (2, 1)


def test_a_count_far_past_64_bits():
    assert solve("A" * 900, "A" * 400, Settings(Scoring(gap_open=0))).ties().count == comb(900, 400)


def test_counting_can_be_cancelled(tiny_tiles):
    result = solve("ACGT" * 100, "ACGT" * 90)
    job = Job(lambda job: job.stage.startswith("Counting") and job.fraction and job.cancel())
    with pytest.raises(CancelledError):
        result.ties(job)
    assert job.fraction < 1
