"""The band "seeds": the best within its corridor, usually the best of all, and never said to be."""

import json
import pickle
import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import LimitError, Record, Scoring, Settings, align, format_alignments, score, search, solve
from engine.dp.seeded import corridors
from engine.seeds import chaining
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
from tests.engine.seeds.test_chaining import with_repeats

SEEDS = Settings(band="seeds")


def other_strand(sequence):
    return sequence.translate(str.maketrans("ACGT", "TGCA"))[::-1]


@pytest.mark.parametrize("seed", range(40))
def test_the_grid_is_the_plain_table_masked_to_the_corridor(seed, each_form, tiny_tiles, monkeypatch):
    monkeypatch.setattr(corridors, "HOLE_CELLS_A_LETTER", [1024, 3, 3][seed % 3])
    rng = random.Random(seed)
    a, b = random_pair(rng, rng.choice([4, 150, 150, 150]))
    result = solve(a, b, random_settings(rng, band="seeds"))
    everything = range(len(a) + 1), range(len(b) + 1)
    inside = result.grid.inside(*everything)
    expected = plain_table(a, b, result.settings, inside=inside)
    np.testing.assert_array_equal(whole_grid(result.grid), expected)
    assert result.score == plain_score(expected, result.settings) == sum(result.alignment.column_scores)
    assert result.proven_optimal == inside.all()
    suffix = result.suffix_grid()
    assert suffix.alignment.score == result.score
    np.testing.assert_array_equal(suffix.inside(*everything), inside)
    np.testing.assert_array_equal(~np.isnan(suffix.values(*everything)), inside)


@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
@pytest.mark.parametrize("seed", range(4))
def test_repeats_and_a_long_insertion_do_not_lead_it_astray(seed, mode, monkeypatch):
    monkeypatch.setattr(chaining, "BLOCKS_FROM_ANCHORS", 2)
    rng = random.Random(seed)
    a = with_repeats(rng)
    b = letters(rng, 500) + mutated(rng, a[:4000] + letters(rng, 900) + a[4000:], 0.06) + letters(rng, 300)
    result, exact = solve(a, b, replace(SEEDS, mode=mode)), score(a, b, mode=mode)
    assert 0.995 * exact <= result.score <= exact
    assert result.grid.inside(range(0, len(a), 20), range(0, len(b), 20)).mean() < 0.06
    assert not result.notices


def test_seeds_are_runs_of_cells_in_the_grid():
    rng = random.Random(1)
    left, right = letters(rng, 100), letters(rng, 150)
    a, b = f"{left}A{right}", f"GG{left}CCCCC{right}"
    result = solve(other_strand(a), b, replace(SEEDS, strand="reverse"))
    chain = result.seeds.chain
    assert list(zip(chain.i, chain.j, chain.length, strict=True)) == [(0, 2, 100), (101, 107, 150)]
    assert set(chain.i) <= set(result.seeds.words.i)
    assert solve(a, b).seeds is None
    assert pickle.loads(pickle.dumps(result)).grid.alignment == result.alignment


def test_proteins_and_distances_have_seeds_too():
    rng = random.Random(2)
    for alphabet, scoring in ((PROTEIN, Scoring()), ("ACGT", Scoring(distance=True))):
        a = letters(rng, 600, alphabet)
        b = mutated(rng, a, 0.1, alphabet)
        result = solve(a, b, Settings(scoring, band="seeds"))
        assert result.seeds.chain.length.sum() > 400
        assert result.score == score(a, b, scoring)


@pytest.mark.parametrize("mode", ["global", "local", "fit"])
def test_the_other_strand_of_a_ring_opened_elsewhere(mode):
    rng = random.Random(3)
    ring = letters(rng, 1500)
    a = other_strand(mutated(rng, (ring[1100:] + ring[:1100])[: 1500 if mode == "global" else 700], 0.03))
    seeded, exact = (align(a, ring, mode=mode, band=band, strand="both", circular=True) for band in ("seeds", None))
    assert (seeded.score, seeded.strand, seeded.b_start, seeded.b_end) == (exact.score, "-", exact.b_start, exact.b_end)
    assert seeded.crosses_origin
    assert not seeded.proven_optimal


@pytest.mark.parametrize(("mode", "count"), [("local", 4), ("fit", 3)])
def test_further_hits_have_chains_of_their_own(mode, count):
    rng = random.Random(4)
    query = letters(rng, 300)
    copies = mutated(rng, query, 0.1), other_strand(mutated(rng, query, 0.05)), query, query[:120]
    target = "".join(letters(rng, 700) + copy for copy in copies)
    settings = Settings(mode=mode, strand="both")
    results = (solve(query, target, replace(settings, band=band)) for band in ("seeds", None))
    seeded, exact = (list(islice(result.hits(), count)) for result in results)
    assert [(hit.score, hit.b_start, hit.strand) for hit in seeded] == [(x.score, x.b_start, x.strand) for x in exact]
    assert not any(hit.proven_optimal for hit in seeded)


def test_search_finds_the_record_and_says_that_it_is_not_proven():
    rng = random.Random(5)
    records = [Record(f"r{number}", letters(rng, 800)) for number in range(6)]
    query = mutated(rng, records[4].letters[200:500], 0.05)
    found = search(query, records, replace(SEEDS, mode="local"), top=1)
    assert (found.hits[0].record.id, found.hits[0].score) == ("r4", score(query, records[4], mode="local"))
    assert "some scores are not proven optimal: a path away from the seeds may score higher" in found.notices


def test_with_no_shared_words_it_says_so(monkeypatch):
    monkeypatch.setattr(corridors, "HOLE_CELLS_A_LETTER", 8)
    assert "no shared words" in solve("AC" * 100, "GT" * 100, SEEDS).notices[0]


def test_text_and_json_say_that_it_is_not_proven():
    a = letters(random.Random(7), 200)
    result = solve(a, a[:90] + a[95:], Settings.from_options({"band": "Seeds"}))
    assert "seeds, not proven optimal: a path away from the seeds may score higher" in format_alignments(result)
    data = json.loads(format_alignments(result, "json"))
    assert (data["proven_optimal"], data["parameters"]["band"]) == (False, "seeds")


def test_the_refusal_of_a_large_pair_names_seeds_which_then_answer(monkeypatch):
    monkeypatch.setattr("engine.dp.methods.method.MAX_CELLS", 500_000)
    rng = random.Random(8)
    target = letters(rng, 5000)
    with pytest.raises(LimitError, match='band="seeds"'):
        solve(target[3000:3400], target, Settings(mode="local"))
    assert align(target[3000:3400], target, mode="local", band="seeds").b_start == 3001
