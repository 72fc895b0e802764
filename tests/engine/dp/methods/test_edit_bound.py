"""A short read in a long target: the count of edits against a plain table, and its windows against the full one."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import Job, Scoring, Settings, score
from engine.dp.kernels.fits import BLOCK
from engine.dp.methods import edit_bound, windows
from engine.dp.methods.edit_bound import EditBound
from engine.dp.methods.window_bound import WindowBound
from engine.pairwise.pair import Pair
from tests.engine.dp.methods.test_windows import SCORINGS, full_table
from tests.engine.dp.solved import solve_with_fill
from tests.engine.plain import ORDERS, letters, mutated


@pytest.fixture(autouse=True)
def small_windows(monkeypatch):
    monkeypatch.setattr(windows, "SHORT_READS_FROM_LETTERS", 1)
    monkeypatch.setattr(windows, "CELLS_OF_A_SETUP", 0)
    monkeypatch.setattr(windows, "MOST_OF_THE_TABLE", 2)
    monkeypatch.setattr(windows, "_TRIAL_MARGIN", 1)
    monkeypatch.setattr(edit_bound, "_BLOCKS_AT_ONCE", 19)


def plain_last_row(read, target):
    row = np.zeros(len(target) + 1, int)
    columns = np.arange(len(row))
    for i, letter in enumerate(read, 1):
        row = np.append(i, np.minimum(row[:-1] + (target != letter), row[1:] + 1))
        row = np.minimum.accumulate(row - columns) + columns
    return row


@pytest.mark.parametrize("length", [1, 22, 32, 33, 64])
def test_one_parts_count_is_the_plain_tables(length):
    rng = np.random.default_rng(length)
    read, target = rng.integers(4, size=length, dtype=np.uint8), rng.integers(4, size=21 * BLOCK + 9, dtype=np.uint8)
    for block, offset in enumerate([-1, 0, 1, length // 2], 1):
        end = 3 * block * BLOCK + offset
        target[end - length : end] = read
    (fewest,) = EditBound(read, target, np.eye(4, dtype=bool)).ever_tighter(Job())
    row = plain_last_row(read, target)
    plain = np.array([row[start : start + BLOCK + 1].min() for start in range(0, len(target), BLOCK)])
    assert (fewest <= plain).all()
    assert (fewest == plain)[1:-1].all()


def read_and_target(rng):
    """Copies with a few edits lie across the blocks' borders, and at or over the target's ends."""
    read = letters(rng, rng.choice([12, 22, 33, 70, 150, 300]), rng.choice(["ACGT", "ACGT", "ACGT" * 9 + "N"]))
    target = letters(rng, 8 * BLOCK + rng.randint(-2, 2))
    for block in rng.sample(range(9), rng.randint(1, 3)):
        copy = mutated(rng, read, rng.choice([1e-9, 0.03, 0.08]), longest_gap=3)
        at = block * BLOCK - rng.choice([0, 32, 64, len(copy)]) + rng.randint(-3, 3)
        target = target[: max(at, 0)] + copy[-at if -4 < at < 0 else 0 :] + target[max(at, 0) + len(copy) :]
    return read, target


@pytest.mark.parametrize("scoring", SCORINGS)
def test_the_answer_and_its_ties_are_the_full_tables(scoring):
    methods = []
    for seed in range(14):
        rng = random.Random(seed)
        a, b = read_and_target(rng)
        mode = "fit" if scoring.distance else rng.choice(["fit", "local", "overlap"])
        settings = Settings(scoring, mode=mode, prefer=rng.choice(ORDERS), type="dna", threads=1)
        if seed % 4 == 0:
            a, b = b, a
            settings = replace(settings, mode=None, free_ends=("a-start", "a-end")) if mode == "fit" else settings
        (result, fill), full = solve_with_fill(a, b, settings), full_table(a, b, settings)
        methods.append(fill.method)
        assert (result.alignment, result.proven_optimal, result.band_width) == (full.alignment, True, None)
        assert score(a, b, settings) == full.score
        assert result.ties().count == full.ties().count
    assert methods.count("proven band") >= 10


def test_further_hits_and_both_strands_are_the_full_tables():
    read, target = read_and_target(random.Random(3))
    settings = Settings(Scoring(distance=True), mode="fit", strand="both", type="dna")
    (result, fill), full = solve_with_fill(read, target, settings), full_table(read, target, settings)
    assert (fill.method, result.notices) == ("proven band", full.notices)
    assert list(islice(result.hits(), 3)) == list(islice(full.hits(), 3))


@pytest.mark.parametrize(
    ("mode", "loss", "edits"),
    [("fit", 3, 0), ("fit", 8, 2), ("fit", 5 + 2 * 9, 9), ("local", 2 * 3, 3)],
)
def test_the_cheapest_edits_set_how_many_a_score_allows(mode, loss, edits):
    bound = WindowBound(Pair.checked("ACGT" * 10, "ACGT" * 50, Settings(mode=mode)).problem())
    assert bound.most_edits(2 * 40 - loss) == edits


def test_a_read_that_is_not_there_gets_the_full_table(monkeypatch):
    monkeypatch.setattr(windows, "MOST_OF_THE_TABLE", 0.5)
    rng = random.Random(5)
    settings = Settings(mode="local")
    assert solve_with_fill(letters(rng, 200), letters(rng, 30_000), settings)[1].method == "table"
