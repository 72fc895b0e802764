import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from engine import Job
from engine.seeds import kmers
from engine.seeds.anchors import Anchors, along_diagonals, find_anchors, maximal_matches
from engine.seeds.chaining import chain_anchors
from engine.seeds.kmers import KmerIndex, Sampling, as_bases, shared_kmers
from tests.engine.pairwise.auto.made_up import bases, mutated, substituted


def found_kmers(a, b, sampling):
    i, j = shared_kmers(as_bases(a), as_bases(b), sampling, Job())
    return sorted(zip(i.tolist(), j.tolist(), strict=True))


@pytest.mark.parametrize("length", [4, 5, 8, 11, 19, 32])
@pytest.mark.parametrize("swap", [False, True])
def test_shared_kmers_are_those_of_a_plain_search(length, swap, monkeypatch):
    monkeypatch.setattr(kmers, "_CHUNK", 64)
    b = bases(300, length)
    a = mutated(b[40:150], 0.02, 1) + "N" + b[151:260].replace("T", "U")
    a, b = (b, a) if swap else (a, b)
    of_a, of_b = ([each.replace("U", "T")[k : k + length] for k in range(len(each) - length + 1)] for each in (a, b))
    plain = [(i, j) for i, x in enumerate(of_a) for j, y in enumerate(of_b) if x == y and "N" not in x]
    assert found_kmers(a, b, Sampling(length, 1)) == plain != []


def test_a_sample_takes_the_same_kmers_from_both():
    b = bases(8000, 1)
    found = found_kmers(b[1000:5000], b, Sampling(16, 8))
    assert {j - i for i, j in found} == {1000} and 400 < len(found) < 600


def test_repeats_and_short_sequences_give_no_kmers():
    assert found_kmers("A" * 500, "A" * 500, Sampling(8, 1)) == found_kmers("ACG", "ACGT" * 9, Sampling(8, 1)) == []


def test_an_anchor_passes_a_substitution_and_ends_at_a_gap():
    b = "ACGT" + bases(96, 1) + "AAAAA" + "C" + bases(99, 2)
    a = substituted(b[:99] + "G" + b[105:], 50)
    anchors = find_anchors(as_bases(a), as_bases(b[:99] + "G" + b[100:]), Sampling(12, 1), Job())
    assert np.array(anchors).T.tolist() == [[0, 0, 100, 99], [100, 105, 100, 100]]


@pytest.mark.parametrize("seed", range(20))
def test_no_chain_beats_the_one_found(seed):
    dice = random.Random(seed)
    starts = [(i, i + dice.randrange(25)) for i in dice.sample(range(150), 7)]
    listed = sorted((i, j, *[dice.randrange(8, 40)] * 2) for i, j in starts)

    def score(chain):
        total = sum(run[3] for run in chain)
        for (i, j, length, _), (next_i, next_j, next_length, _) in pairwise(chain):
            down, across = next_i - i - length, next_j - j - length
            if next_j <= j or min(down, across) + next_length <= 0:
                return 0
            total -= 5 + 0.75 * abs(down - across) + max(0.04 * min(down, across), -min(down, across))
        return total

    best = max(score(chain) for count in range(1, 8) for chain in combinations(listed, count))
    chain = chain_anchors(Anchors(*np.array(listed).T), Job())
    assert chain.score == pytest.approx(best) == score(np.array(chain.anchors).T.tolist())


def test_one_index_answers_many_queries():
    b = bases(500, 3)
    index = KmerIndex(as_bases(b), Sampling(12, 1), Job())
    for start in (0, 100, 450):
        i, j = index.matches(as_bases(b[start : start + 50]), Job())
        assert sorted(zip(i, j, strict=True)) == [(k, start + k) for k in range(39)]


def test_a_query_inside_a_repeat_gets_its_first_copies_only_if_it_asks():
    index, query = KmerIndex(as_bases("ACG" * 100), Sampling(9, 1), Job()), as_bases("ACG" * 3)
    assert index.matches(query, Job(), 4)[1].tolist() == []
    assert index.matches(query, Job(), 4, repeats_if_needed=True)[1].tolist() == [0, 3, 6, 9]


@pytest.mark.parametrize("seed", range(10))
def test_maximal_matches_are_those_of_a_plain_search(seed):
    b = f"N{bases(300, seed)}{'CAG' * 9}{bases(100, seed + 1)}N"
    a, sampling = mutated(b[1:200], 0.04, seed) + b[150:], Sampling(7, 3)
    i, j = shared_kmers(as_bases(a), as_bases(b), sampling, Job())
    plain = set()
    for start, place in zip(i.tolist(), j.tolist(), strict=True):
        stop, diagonal = start, place - start
        while start and a[start - 1] == b[start - 1 + diagonal] != "N":
            start -= 1
        while stop < len(a) and a[stop] == b[stop + diagonal] != "N":
            stop += 1
        plain.add((start, start + diagonal, stop - start))
    found = maximal_matches(along_diagonals(i, j, sampling, 7), as_bases(a), as_bases(b), Job())
    assert sorted(zip(found.i, found.j, found.length, strict=True)) == sorted(plain) != []


@pytest.mark.parametrize("step", [1, 3])
@pytest.mark.parametrize("seed", range(5))
def test_anchors_are_those_of_a_plain_walk_along_each_diagonal(seed, step):
    dice, k, farthest = random.Random(seed), 6, 20
    cells = sorted({(dice.randrange(-3, 3), dice.randrange(3, 300)) for _ in range(150)})
    plain = []
    for (last_diagonal, last), (diagonal, i) in pairwise([(None, 0), *cells]):
        if diagonal == last_diagonal and i - last <= farthest:
            plain[-1][2:] = i + k - plain[-1][0], plain[-1][3] + min(i - last, k + 4 * (step - 1))
        else:
            plain.append([i, i + diagonal, k, k])
    diagonals, i = np.array(dice.sample(cells, len(cells))).T
    assert np.array(along_diagonals(i, i + diagonals, Sampling(k, step), farthest)).T.tolist() == plain


def test_in_a_long_repeat_only_the_diagonals_with_most_room_are_followed_to_their_ends():
    repeat, i, length = as_bases("AC" * 10_000), 2 * np.arange(3000)[::-1], np.full(3000, 8)
    found = maximal_matches(Anchors(i, 0 * i, length, length), repeat, repeat, Job())
    assert (found.end_i[-64:] == len(repeat)).all()
    assert found.length[0] < 1000


def test_residues_are_found_as_bases_are():
    a, b = np.random.default_rng(1).choice(np.array([0, 7, 30, 31, 32], np.uint8), (2, 120))
    words = [[each[at : at + 4].tolist() for at in range(117)] for each in (a, b)]
    plain = [(i, j) for i, x in enumerate(words[0]) for j, y in enumerate(words[1]) if x == y and 32 not in x]
    assert sorted(zip(*shared_kmers(a, b, Sampling(4, 1, bits=5), Job()), strict=True)) == plain != []


def test_the_chance_of_a_match_follows_the_composition_of_either_strand():
    assert kmers.composition(as_bases("AACCCGNTTTT")) == [3, 4, 2, 5]
    assert kmers.match_chance(as_bases("AAC" * 3), as_bases("GTT" * 3)) == (7 * 7 + 4 * 4 + 2) / 13**2
