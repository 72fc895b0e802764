"""Chaining by blocks against chaining run by run, and the corridor around a chain."""

import random

import numpy as np
import pytest

from engine import Job, Settings
from engine.dp.seeded import corridors
from engine.dp.seeded.corridors import seeded_corridor
from engine.dp.seeded.seeding import find_seeds
from engine.pairwise.pair import Pair
from engine.scoring.free_ends import FreeEnds
from engine.seeds import chaining
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import Boxes, Corners, chain_anchors
from engine.seeds.kmers import Sampling, as_bases, shared_kmers
from tests.engine.plain import letters, mutated, random_pair, random_settings
from tests.engine.seeds import plain


def with_repeats(rng, pieces=12):
    """Dispersed copies, a tandem array and an anchor of N between unique stretches."""
    dispersed = letters(rng, 200)
    extras = [lambda: mutated(rng, dispersed, 0.05), lambda: letters(rng, rng.randint(2, 40)) * 8, lambda: "N" * 150]
    return "".join(letters(rng, 600) + rng.choice(extras)() for _ in range(pieces))


@pytest.mark.parametrize("seed", range(8))
def test_blocks_lose_little_against_every_anchor_by_itself(seed, monkeypatch):
    rng = random.Random(seed)
    a = with_repeats(rng)
    b = mutated(rng, a[:4000] + letters(rng, 900) + a[4000:], 0.06)
    anchors = find_anchors(as_bases(a), as_bases(b), Sampling(11, 1), Job())
    scores = []
    for blocks_from in (10**9, 2):
        monkeypatch.setattr(chaining, "BLOCKS_FROM_ANCHORS", blocks_from)
        chain = chain_anchors(anchors, Job())
        assert (np.diff(chain.anchors.i + chain.anchors.length) > 0).all()
        assert (np.diff(chain.anchors.j + chain.anchors.length) > 0).all()
        scores.append(chain.score)
    assert 0.95 * scores[0] <= scores[1] <= scores[0] + 1e-6


def anchors_with_repeats(rng):
    a = with_repeats(rng)
    cut = rng.randrange(len(a))
    b = mutated(rng, a[:cut] + letters(rng, rng.choice([0, 300, 3000])) + a[cut:], rng.choice([0.003, 0.02, 0.1]))
    return find_anchors(as_bases(a), as_bases(b), Sampling(11, 1), Job())


def rows(columns):
    return list(zip(*(column.tolist() for column in columns), strict=True))


@pytest.mark.parametrize("seed", range(8))
def test_the_chain_is_that_of_a_plain_search(seed, monkeypatch):
    monkeypatch.setattr(chaining, "BLOCKS_FROM_ANCHORS", 10**9)
    anchors, gap_letter = anchors_with_repeats(random.Random(seed)), [0.75, 0.1][seed % 2]
    anchors = anchors.take(np.lexsort((anchors.j, anchors.i))[:300])
    boxes = rows(Boxes.of(anchors))
    chosen, score = plain.best_chain(anchors.matched, lambda p, q: plain.link_cost(boxes[p], boxes[q], gap_letter))
    chain = chain_anchors(anchors, Job(), gap_letter=gap_letter)
    assert (rows(Boxes.of(chain.anchors)), chain.score) == ([boxes[each] for each in chosen], score)
    assert score <= chaining.highest_chain_score(anchors)


@pytest.mark.parametrize("seed", range(8))
def test_blocks_are_those_of_a_plain_search(seed, monkeypatch):
    monkeypatch.setattr(chaining, "BLOCKS_FROM_ANCHORS", 2)
    monkeypatch.setattr(chaining, "_ANCHORS_AT_ONCE", 50)
    anchors, borders = anchors_with_repeats(random.Random(seed)), [2000, 2500, 7000]
    blocks = chaining.in_blocks(anchors, anchors.i, Job(), borders=np.array(borders))
    expected = plain.blocks(sorted(rows(anchors), key=lambda anchor: anchor[0]), borders)
    assert [rows(blocks.members(np.array([each]))) for each in range(len(blocks.firsts))] == [*map(list, expected)]
    assert blocks.weights.tolist() == pytest.approx([*expected.values()])
    assert len(expected) < len(anchors.i)


@pytest.mark.parametrize("reach", [None, 3])
@pytest.mark.parametrize("has_ends", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_callers_own_costs_give_the_chain_of_a_plain_search(seed, has_ends, reach):
    rng, count = np.random.default_rng(seed), 150
    i, j, length = np.sort(rng.integers(0, 2000, count)), rng.integers(0, 50, count), rng.integers(1, 60, count)
    ends = tuple(rng.integers(0, 500, (2, count)).astype(float)) if has_ends else None

    def link_costs(before, after):
        return np.where(after.i >= before.end_i, abs(after.j - before.j), np.inf)

    def link_cost(p, q):
        is_in_reach = not reach or -reach <= q - np.count_nonzero(i < i[p] + length[p]) < reach
        return abs(j[q] - j[p]) if is_in_reach and i[q] >= i[p] + length[p] else np.inf

    found = chaining.chain_boxes(Boxes(i, j, i + length, j + length), 1.0 * length, link_costs, Job(), ends, reach)
    assert found == plain.best_chain(length, link_cost, ends)


def test_a_chain_keeps_far_more_anchors_than_are_compared():
    count = 20 * chaining.MOST_BLOCKS
    i, length = 50 * np.arange(count), np.full(count, 30)
    true = Anchors(i, i + np.arange(count) % 3, length, length)
    decoys = true._replace(j=np.random.default_rng(1).integers(0, i[-1], count), matched=length + 1)
    chain = chain_anchors(Anchors.joined([decoys, true]), Job())
    assert np.count_nonzero(chain.anchors.matched == 30) > 0.999 * count


@pytest.mark.parametrize(("free", "j"), [(FreeEnds(), 10), (FreeEnds(True, True, True, True), 800)])
def test_an_anchor_far_from_the_corners_pays_for_the_way_unless_the_ends_are_free(free, j):
    anchors = Anchors(*np.array([(10, 10, 50, 50), (10, 800, 150, 150)]).T)
    assert chain_anchors(anchors, Job(), Corners(1000, 1000, free)).anchors.j.tolist() == [j]


@pytest.mark.parametrize("seed", range(150))
def test_the_corridor_holds_the_chain_a_start_and_an_end(seed, monkeypatch):
    monkeypatch.setattr(corridors, "HOLE_CELLS_A_LETTER", [1024, 4][seed % 2])
    monkeypatch.setattr(corridors, "_SMOOTH_UP_TO_ROWS", [1000, 0, 0][seed % 3])
    rng = random.Random(seed)
    problem = Pair.checked(*random_pair(rng, rng.choice([3, 30, 400])), random_settings(rng)).problem()
    chain, corridor = find_seeds(problem, Job()).chain, seeded_corridor(problem, Job())
    cells = np.argwhere(corridor.mask(np.arange(problem.m + 1), np.arange(problem.n + 1)))
    assert problem.may_start(*cells[0])
    assert problem.may_end(*cells[-1])
    assert all(map(corridor.holds, chain.i + chain.length, chain.j + chain.length))


def test_a_long_hole_is_seeded_again_with_shorter_kmers(monkeypatch):
    monkeypatch.setattr(corridors, "HOLE_CELLS_A_LETTER", 16)
    rng = random.Random(3)
    left, right, middle = letters(rng, 20_000), letters(rng, 20_000), letters(rng, 400)
    # No k-mer of 11 letters survives.
    worn = "".join("N" if at % 11 == 10 else letter for at, letter in enumerate(middle))
    a, b = left + middle + letters(rng, 300) + right, left + letters(rng, 300) + worn + right
    problem = Pair.checked(a, b, Settings()).problem()
    assert len(find_seeds(problem, Job()).chain.i) == 2
    assert all(seeded_corridor(problem, Job()).holds(i, i + 300) for i in range(20_000, 20_400, 100))


@pytest.mark.parametrize("step", [4, 8, 12, 16])
@pytest.mark.parametrize("seed", range(4))
def test_strides_find_every_shared_kmer_that_starts_on_one(seed, step, monkeypatch):
    monkeypatch.setattr("engine.seeds.kmers._CHUNK", 64)
    rng = random.Random(seed)
    query = letters(rng, 300, "ACGT" * 20 + "N")
    target = "".join(letters(rng, rng.randrange(300)) + mutated(rng, query, 0.02) for _ in range(4))
    found = shared_kmers(as_bases(query), as_bases(target), Sampling(16, step, is_strided=True), Job())
    words = {j: target[j : j + 16] for j in range(0, len(target) - 15, step)}
    expected = {(query.find(word), j) for j, word in words.items() if word in query and "N" not in word}
    assert expected
    assert sorted(zip(*found, strict=True)) == sorted(expected)
