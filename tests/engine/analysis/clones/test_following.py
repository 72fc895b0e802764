"""The band that follows a noisy read, against the whole table."""

import numpy as np
import pytest

from engine import Record, check
from engine.analysis.clones.pileup.following import followed
from engine.analysis.split.aligning import SCORING
from engine.base.job import Job
from engine.dp.methods.between_ends import BetweenEnds
from engine.scoring.scheme import Scheme
from engine.seeds.kmers import as_bases
from tests.benchmarks.inputs import edited, nanopore_reads, random_letters

EXACT = BetweenEnds(Scheme(SCORING.with_defaults("dna"), "ACGTN", "dna"), threads=1)
LEFT_FLANK, RIGHT_FLANK = random_letters(1, 700), random_letters(2, 700)


def band_path(a, b):
    steps = followed(as_bases(a), as_bases(b))
    return None if steps is None else steps.tolist()


def best_path(a, b):
    return EXACT.steps(as_bases(a), as_bases(b), Job())[0].tolist()


@pytest.mark.parametrize("alphabet", ["AC", "ACGT", "ACN"])
def test_short_pairs_get_the_tables_path_through_every_tie(alphabet):
    rng = np.random.default_rng(0)
    for _ in range(500):
        a, b = ("".join(rng.choice(list(alphabet), rng.integers(41))) for _ in range(2))
        assert band_path(a, b) == best_path(a, b), (a, b)


@pytest.mark.parametrize("errors", [0, 0.01, 0.05, 0.12])
@pytest.mark.parametrize("length", [31, 32, 33, 128, 1000, 20_000])
def test_a_noisy_read_gets_the_tables_path(length, errors):
    b = random_letters(length, length)
    a = edited(np.random.default_rng(length), b, errors)
    assert band_path(a, b) == best_path(a, b)


@pytest.mark.parametrize(("lost", "gained"), [(49, 0), (0, 49), (100, 100), (30, 70)])
@pytest.mark.parametrize("before", [0, 5, 700])
def test_it_holds_what_is_less_than_an_event_anywhere(lost, gained, before):
    a, b = (LEFT_FLANK[:before] + random_letters(seed, size) + RIGHT_FLANK for seed, size in ((3, gained), (4, lost)))
    # A difference at each end keeps the matches there in the band.
    a, b = f"A{a}A", f"C{b}C"
    assert band_path(a, b) == best_path(a, b)
    assert band_path(a[::-1], b[::-1]) == best_path(a[::-1], b[::-1])


@pytest.mark.parametrize(
    ("in_a", "in_b"),
    [
        pytest.param("", random_letters(3, 400), id="a deletion"),
        pytest.param(random_letters(3, 400), "", id="an insertion"),
        pytest.param(random_letters(3, 600), random_letters(4, 600), id="unrelated bases"),
        pytest.param(random_letters(3, 300), "N" * 300, id="unknown bases"),
    ],
)
def test_it_gives_up_where_it_could_lose_the_path(in_a, in_b):
    assert band_path(f"A{LEFT_FLANK}{in_a}{RIGHT_FLANK}A", f"C{LEFT_FLANK}{in_b}{RIGHT_FLANK}C") is None


@pytest.mark.parametrize("unit", [1, 2, 7, 33, 150])
def test_a_tandem_repeat_never_leads_it_to_another_path(unit):
    rng, repeat, kept = np.random.default_rng(unit), random_letters(unit, unit), 0
    b = LEFT_FLANK + repeat * (900 // unit) + RIGHT_FLANK
    for length in range(600, 1200, 20):
        a = edited(rng, LEFT_FLANK + repeat * (length // unit) + RIGHT_FLANK, 0.05)
        if path := band_path(a, b):
            assert path == best_path(a, b), length
            kept += 1
    assert 0 < kept < 30


def test_a_sample_is_the_same_whether_or_not_its_alignments_are_proven():
    ring = LEFT_FLANK + "CAG" * 100 + RIGHT_FLANK
    clone = LEFT_FLANK[:300] + LEFT_FLANK[320:] + "CAG" * 80 + RIGHT_FLANK
    reads = [Record(f"read{number}", each) for number, each in enumerate(nanopore_reads(0, clone, 30, errors=0.06))]
    counted, kept = (check(reads, ring, together=True, keep_alignments=keeps).samples[0] for keeps in (False, True))
    assert counted == kept
    assert counted.verdict == "differs"
    assert np.array_equal(counted.weights[0][1], kept.weights[0][1])


def test_the_alignments_that_are_kept_are_proven():
    reads = list(nanopore_reads(0, LEFT_FLANK, 5, fragments=0, start=0))
    (sample,) = check(reads, LEFT_FLANK, together=True, keep_alignments=True).samples
    assert [each.proven_optimal for read in sample.aligned_reads for each in read.alignments] == [True] * 5
