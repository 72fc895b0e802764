"""E-values of unrelated pairs, whatever they are made of; and repeats, which no E-value allows for."""

import random
from statistics import median

import pytest

from engine import Scoring, Settings, solve, statistics
from engine.pairwise.significance import PUBLISHED, repeat_notice
from engine.sequences.repeats import simple_repeats
from tests.engine.plain import letters
from tests.faults import records

USUAL = "AAAARRRNNDDDCQQEEEGGGGHIIILLLLLKKKMFFPPPSSSSTTTWYYVVV"


def evalues(alphabet, length, scoring, type):
    rng, settings = random.Random(1), Settings(scoring, mode="local", type=type)
    results = (solve(letters(rng, length, alphabet), letters(rng, length, alphabet), settings) for _ in range(60))
    return [statistics(result).of(result.score).evalue for result in results]


def assert_calibrated(found, highest_median=4):
    """Of true E-values a tenth are below 0.1, and the median is 0.7."""
    assert sum(each < 0.1 for each in found) <= len(found) // 4
    assert 0.25 < median(found) < highest_median


@pytest.mark.parametrize("scoring", [Scoring(), Scoring(match=1, mismatch=-2, gap_open=0, gap_extend=2)])
@pytest.mark.parametrize("gc", [20, 30, 40, 50, 65, 75])
def test_dna_of_any_gc_content(gc, scoring):
    assert_calibrated(evalues("GC" * gc + "AT" * (100 - gc), 400, scoring, "dna"))


@pytest.mark.parametrize("scoring", [Scoring(), Scoring(matrix="BLOSUM45", gap_open=15, gap_extend=2)])
@pytest.mark.parametrize(
    "more", ["", "NNNNKKKIIY", "N" * 12 + "K" * 10, "G" * 20 + "P" * 12, "LIVF" * 6, "Q" * 14 + "S" * 8]
)
def test_biased_proteins(more, scoring):
    assert_calibrated(evalues(USUAL + more, 300, scoring, "protein"), highest_median=15)


def test_at_rich_strangers_get_the_e_value_of_ssearch():
    result = solve(records("at_rich_1.fa")[0], records("at_rich_2.fa")[0], Settings(mode="local"))
    found = statistics(result).of(result.score)
    assert 0.002 < found.evalue < 0.012 and found.verdict == "may be chance"


@pytest.mark.parametrize("length", [60, 300, 1000])
def test_balanced_dna_keeps_blasts_constants(length):
    rng = random.Random(length)
    results = [solve(letters(rng, length), letters(rng, length), Settings(mode="local")) for _ in range(10)]
    assert {statistics(result).lambda_ for result in results} == {PUBLISHED[(2, -3), 5, 2][0]}


@pytest.mark.parametrize(
    ("repeat", "tail", "words"),
    [("CA" * 30, 200, "a simple repeat, ("), ("A" * 40, 0, "a poly-A tract"), ("GATA" * 14, 200, "a simple repeat, (")],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_shared_repeat_is_named(repeat, tail, words, seed):
    rng = random.Random(seed)
    a, b = (letters(rng, length) + repeat + letters(rng, tail) for length in (300, 500))
    assert f"all that they share is {words}" in solve(a, b, Settings(preset="auto")).notices[-1]
    assert words in repeat_notice(solve(a, b, Settings(mode="local")))


def test_a_repeat_with_shared_flanks_is_a_likeness():
    rng = random.Random(1)
    locus = letters(rng, 30) + "CA" * 50 + letters(rng, 30)
    a, b = (letters(rng, 300) + locus + letters(rng, 300) for _ in "ab")
    assert "only a part is shared" in solve(a, b, Settings(preset="auto")).notices[-1]
    assert repeat_notice(solve(a, b, Settings(mode="local"))) is None


def test_a_run_of_one_residue_is_a_repeat_too():
    rng = random.Random(2)
    a, b = (letters(rng, 200, USUAL) + "Q" * 30 + letters(rng, 100, USUAL) for _ in "ab")
    assert "(Q)n" in repeat_notice(solve(a, b, Settings(mode="local")))


def test_only_the_repeat_is_masked():
    mask, name = simple_repeats("GGCT" + "CAG" * 5 + "TTGC" + "N" * 20, "dna")
    assert (mask.tolist(), name) == ([False] * 4 + [True] * 15 + [False] * 24, "a simple repeat, (CAG)n")
