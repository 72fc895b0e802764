import math
import pickle
import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import CancelledError, InputError, Job, LimitError, Record, align, align_many, solve
from engine.pairwise.confidence import spans, summing
from engine.sequences.letters import reverse_complement
from tests.engine.dp.models.cases import random_case
from tests.engine.pairwise.confidence.sums import by_listing, by_logarithms
from tests.engine.plain import PROTEIN, letters, mutated

MODES = ["global", "local", "overlap", "fit"]


@pytest.fixture
def tiny_strips(monkeypatch):
    monkeypatch.setattr(summing, "_USUAL_STRIP", 1)


def whole(result):
    return result.chances().values(range(result.grid.m + 1), range(result.grid.n + 1))


def assert_agrees(result, plain_way):
    chances, values = result.chances(), whole(result)
    expected = plain_way(result, chances.lambda_)
    has_pair = result.grid.inside(range(result.grid.m + 1), range(result.grid.n + 1))
    has_pair[0] = has_pair[:, 0] = False
    np.testing.assert_allclose(values, np.where(has_pair, expected.pairs, np.nan), rtol=0, atol=1e-9)
    for alignment in islice(result.alignments(), 5):
        assert chances.of(alignment).columns.tolist() == pytest.approx(expected.of(alignment), abs=1e-9)


@pytest.mark.parametrize("model", ["affine", "per letter"])
def test_the_chances_are_sums_over_every_alignment(model, tiny_strips):
    seen = set()
    for seed in range(90):
        a, b, settings = random_case(model, seed, 4)
        settings = replace(settings, band=[None, None, 1][seed % 3], strand=["forward", "reverse"][seed % 5 == 0])
        result = solve(a, b, settings)
        if not result.why_no_confidence:
            assert_agrees(result, by_listing)
            np.testing.assert_allclose(by_logarithms(result, 0.5).pairs, by_listing(result, 0.5).pairs, atol=1e-12)
            seen.add((result.settings.mode, result.band_width))
    assert len(seen) == 2 * len(MODES)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("band", [None, 9])
def test_proteins_agree_with_sums_of_logarithms(mode, band, tiny_strips):
    rng = random.Random(mode)
    a = letters(rng, 50, PROTEIN)
    assert_agrees(solve(a, mutated(rng, a[8:], 0.5, PROTEIN), mode=mode, band=band), by_logarithms)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "scores", [{"gap_extend": 150}, {"gap_open": 150, "gap_extend": 40}, {"gap_open": 0, "gap_extend": 0}]
)
def test_a_row_may_span_more_than_a_float(mode, scores):
    rng = random.Random(mode)
    a = letters(rng, 70)
    assert_agrees(solve(a, a[:15] + mutated(rng, a[45:]), mode=mode, **scores), by_logarithms)


@pytest.mark.parametrize("mode", ["local", "overlap"])
def test_so_may_the_total(mode):
    rng = random.Random(mode)
    a = letters(rng, 330, "WWWC")
    result = solve(a, mutated(rng, a, 0.02, "WC"), mode=mode, band=5, type="protein")
    assert result.score * result.chances().lambda_ > 1000
    assert_agrees(result, by_logarithms)


def test_a_seeded_band_is_what_is_summed():
    rng = random.Random(1)
    a = letters(rng, 60)
    assert_agrees(solve(a, letters(rng, 150) + mutated(rng, a, 0.03), mode="fit", band="seeds"), by_logarithms)


def test_a_gap_that_can_slide_shares_its_chance_and_a_long_one_is_sure_inside():
    rng = random.Random(3)
    before, inside, after = letters(rng, 40), letters(rng, 2500), letters(rng, 40)
    ties = solve(before + "CAAAAG" + after, before + "CAAAG" + after, confidence=True).alignments()
    assert [min(each.confidence) for each in ties] == pytest.approx([0.25] * 4, abs=0.02)
    best = align(before + inside + after, before + after, confidence=True)
    assert best.gaps == 2500 and np.median(best.confidence) > 0.9


def test_ranges_and_strands_are_those_of_the_letters_that_they_stand_for():
    rng = random.Random(4)
    a = letters(rng, 80)
    b = mutated(rng, a, 0.2)
    expected = align(a, b, confidence=True).confidence
    assert align(reverse_complement(a), b, strand="both", confidence=True).confidence == expected
    assert align(Record("A", a, offset=100), b, confidence=True).confidence == expected


@pytest.mark.parametrize("mode", MODES)
def test_a_ring_is_summed_as_it_was_opened(mode):
    rng = random.Random(5)
    ring = letters(rng, 60)
    result = solve(mutated(rng, ring[40:] + ring[:25]), ring, mode=mode, circular=True, confidence=True)
    assert_agrees(result, by_logarithms)
    assert f"opened before position {result.grid.b.position(1)}" in result.notices[-1]


@pytest.mark.parametrize("mode", MODES)
def test_a_corridor_gives_the_whole_tables_chances_and_says_so(mode, monkeypatch):
    rng = random.Random(6)
    a = letters(rng, 900)
    b = letters(rng, 100) + mutated(rng, a[:400] + a[500:]) + letters(rng, 150)
    exact = align(a, b, mode=mode, confidence=True)
    monkeypatch.setattr(spans, "MOST_CELLS", 300_000)
    result = solve(a, b, mode=mode, confidence=True)
    assert result.alignment.confidence == pytest.approx(exact.confidence, abs=1e-3)
    assert not exact.notices and f"a corridor of {result.chances().reach} letters" in result.notices[0]
    assert result.chances().at(900, 1) is None


def test_a_corridor_says_when_it_is_too_narrow(monkeypatch):
    monkeypatch.setattr(spans, "MOST_CELLS", 0)
    assert "near its edge" in align("AC" * 200, "AC" * 100, type="dna", confidence=True).notices[0]


def test_a_tie_outside_the_corridor_gets_its_own(monkeypatch):
    monkeypatch.setattr(spans, "MOST_CELLS", 0)
    rng = random.Random(7)
    read = letters(rng, 50)
    first, second = solve(read, read + letters(rng, 300) + read, mode="fit", confidence=True).alignments()
    assert second.b_start == 351 and second.confidence == pytest.approx(first.confidence, abs=0.05)


def test_memory_is_bounded(monkeypatch):
    rng = random.Random(8)
    a, b = letters(rng, 200), letters(rng, 200)
    exact = whole(solve(a, b))
    monkeypatch.setattr(summing, "_MOST_KEPT", 0)
    kept = whole(solve(a, b))
    assert np.count_nonzero(kept > 0) <= 4 * 201
    assert np.array_equal(kept[exact > 0.25], exact[exact > 0.25])
    monkeypatch.setattr(summing, "_LARGEST_STRIP", 100)
    with pytest.raises(LimitError, match="too long"):
        align(a, b, confidence=True)


@pytest.mark.parametrize("band", [None, 6])
def test_a_pixel_has_the_greatest_chance_of_its_cells(band):
    rng = random.Random(9)
    a = letters(rng, 90)
    result = solve(a, mutated(rng, a, 0.4), band=band)
    values = np.pad(whole(result), (0, 200), constant_values=np.nan)
    for _ in range(60):
        top, left, high, wide, height, width = (rng.randint(least, 70) for least in (0, 0, 1, 1, 1, 1))
        picture = result.chances().picture(range(top, top + high), range(left, left + wide), height, width)
        expected = np.fmax.reduceat(values[top : top + high, left : left + wide], np.arange(height) * high // height)
        np.testing.assert_array_equal(picture, np.fmax.reduceat(expected, np.arange(width) * wide // width, axis=1))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"type": "protein"}, math.log(2) / 2),
        ({"matrix": "PAM250"}, math.log(2) / 3),
        ({}, 0.6337),  # as BLAST prints it
        ({"match": 200, "mismatch": -300}, 0.006337),
        ({"match": 1, "mismatch": -1}, math.log(3)),
        ({"match": 1, "mismatch": 0}, math.log(9)),
        ({"distance": True}, math.log(9)),
    ],
)
def test_lambda(settings, expected):
    assert align("GATTACA", "GATACA", confidence=True, **settings).confidence_lambda == pytest.approx(expected, 1e-4)


def test_a_huge_cost_is_capped_and_says_so():
    best = align("GATTACAGATTACA", "GATTACAGATACA", gap_open=10**6, confidence=True)
    assert best.confidence == pytest.approx(align("GATTACAGATTACA", "GATTACAGATACA", gap_open=99, confidence=True).confidence)
    assert "beyond 157.8" in best.notices[0]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"joined_gaps": True}, "for joined gaps"),
        ({"splice": True}, "for a transcript"),
        ({"gap_log": True}, "for logarithmic gaps"),
        ({"match": 1, "mismatch": 1}, "do not favour equal letters"),
    ],
)
def test_other_scorings_say_that_they_have_none(settings, cause):
    assert cause in solve("GATTACA", "GATACA", **settings).why_no_confidence
    with pytest.raises(InputError, match=cause):
        align("GATTACA", "GATACA", confidence=True, **settings)


def test_every_way_in_gives_the_same_and_a_copy_keeps_it():
    pair = "GATTACA", "GATACA"
    best, result = align(*pair, confidence=True), solve(*pair, confidence=True)
    copied = pickle.loads(pickle.dumps(result))
    others = [*align_many([pair], confidence=True), pickle.loads(pickle.dumps(best)), result.alignment]
    others += [result.preferring("diagonal"), copied.alignment, next(copied.alignments())]
    assert [each.confidence for each in others] == [best.confidence] * 6
    assert align(*pair).confidence is align(*pair).confidence_lambda is None


def test_it_can_be_cancelled_and_asked_again():
    result, job = solve("GATTACA" * 60, "GATACA" * 60), Job(lambda job: job.fraction and job.cancel())
    with pytest.raises(CancelledError):
        result.chances(job)
    assert result.chances() is result.chances()
