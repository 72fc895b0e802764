"""Every way of finding hits, against brute force."""

import operator
import random
from decimal import Decimal
from functools import cache

import numpy as np
import pytest
from Bio.Align import substitution_matrices

from engine.analysis.dotplot import dotplot, kmers, plot, segments, windows
from engine.base.errors import LimitError
from engine.sequences.letters import reverse_complement
from tests.engine.analysis.dotplot.plain import equal_bases, letters, plain_hits, related_pair
from tests.engine.native.recording import recorded_calls

ALPHABETS = [
    ("dna", "ACGT"),
    ("dna", "AT"),
    ("dna", "A"),
    ("dna", "ACGTU" * 6 + "NRY"),
    ("protein", "ACDEFGHIKLMNPQRSTVWYX"),
    ("text", "ÄЖ1 🙂"),
]


@pytest.fixture(params=[windows.TILE, (5, 8)], ids=["whole", "tiles"])
def scanning(request, monkeypatch):
    monkeypatch.setattr(windows, "TILE", request.param)


@pytest.fixture(params=[8, kmers.BUCKET])
def sorting(request, monkeypatch):
    monkeypatch.setattr(plot, "SORT_FROM_LETTERS", 0)
    monkeypatch.setattr(kmers, "BUCKET", request.param)


def check(a, b, window, threshold, type, score=None, matrix=None):
    found = dotplot(a, b, window=window, threshold=threshold, type=type, matrix=matrix)
    score = score or (equal_bases if type == "dna" else operator.eq)
    forward, reverse = (plain_hits(a, b, window, threshold, score, step, type == "dna") for step in (1, -1))
    assert found.forward().tolist() == forward
    assert found.reverse().tolist() == reverse
    assert found.hit_count == len(forward) + len(reverse)
    for runs, hits in ((found.forward_segments, forward), (found.reverse_segments, reverse)):
        cells = set(map(tuple, hits))
        assert len(runs) == sum((i - 1, j - runs.step) not in cells for i, j in cells), "a run was left in pieces"
    return found.hit_count


def pair(rng, type, alphabet, length):
    return related_pair(rng, alphabet, length, reverse_complement if type == "dna" else lambda piece: piece[::-1])


@pytest.mark.parametrize(("type", "alphabet"), ALPHABETS)
def test_windows(scanning, type, alphabet):
    rng = random.Random(alphabet)
    sizes = [1, 2, 3, 5, 8, 11, 16, 40]
    assert sum(check(*pair(rng, type, alphabet, 30), size, rng.randint(1, size), type) for size in sizes)


@pytest.mark.parametrize(("type", "alphabet"), ALPHABETS)
def test_kmers(sorting, type, alphabet):
    rng = random.Random(alphabet)
    assert sum(check(*pair(rng, type, alphabet, 20 + 2 * k), k, k, type) for k in (1, 2, 3, 7, 13, 16, 33))


@pytest.mark.parametrize("k", [31, 32, 33, 64, 65, 150])
def test_long_kmers_differ_by_any_one_letter(sorting, k):
    a = letters(k, k)
    for place in range(0, k, 3):
        b = a[:place] + reverse_complement(a[place]) + a[place + 1 :] + "N" + a
        assert dotplot(a, b, window=k, threshold=k).forward().tolist() == [[1, k + 2]]


@pytest.mark.parametrize("window", [125, 126, 127, 128, 129])
def test_sums_at_the_edge_of_a_byte(scanning, window):
    assert check("A" * 131, "A" * 130 + "CC", window, window - 1, "dna")


@pytest.mark.parametrize(
    ("type", "name", "alphabet"), [("protein", "BLOSUM62", "ARNDCWYV*"), ("dna", "NUC.4.4", "ACGTNRY")]
)
def test_named_matrices(scanning, type, name, alphabet):
    rng, matrix = random.Random(name), substitution_matrices.load(name)
    score = cache(lambda x, y: matrix[x, y])
    for window, threshold in [(1, 1), (3, 0), (4, -5), (7, 8.5), (30, -10), (2, -(10**9))]:
        a, b = letters(45, window, alphabet), letters(50, -window - 99, alphabet)
        assert check(a, b, window, threshold, type, score, name)
    assert not check(*pair(rng, type, alphabet, 20), 2, 10**9, type, score, name)


def test_a_lopsided_matrix_of_decimals_is_exact(scanning, tmp_path):
    path = tmp_path / "matrix"
    path.write_text("  X Y\nX 0.1 0.7\nY -0.2 0.001\n")
    scores = {"XX": "0.1", "XY": "0.7", "YX": "-0.2", "YY": "0.001"}
    a, b = letters(20, 1, "XY"), letters(25, 2, "XY")
    assert check(a, b, 2, Decimal("0.8"), "text", lambda x, y: Decimal(scores[x + y]), str(path))
    assert dotplot("XX", "XY", window=2, threshold=0.8, type="text", matrix=str(path)).forward().tolist() == [[1, 1]]


@pytest.mark.parametrize(("match", "lane"), [(2, np.int8), (200, np.int16), (10**4, np.int32), (10**8, np.int64)])
def test_sums_in_every_lane_width(scanning, match, lane, tmp_path):
    path = tmp_path / "matrix"
    path.write_text(f"  X Y\nX {match} -1\nY -1 {match}\n")
    a, b = letters(60, 1, "XY"), letters(70, 2, "XY")
    with recorded_calls() as calls:
        assert check(a, b, 25, 14 * match, "text", lambda x, y: match if x == y else -1, str(path))
    assert [call.lane for call in calls] == [lane]


def test_an_alphabet_past_one_byte(sorting):
    a = "".join(map(chr, range(0x4E00, 0x4E00 + 300)))
    assert check(a, a[250:270] + a[20:5:-1], 9, 9, "text")
    assert check(a, a[250:270] + a[20:5:-1], 9, 7, "text")


@pytest.mark.parametrize("threshold", [3, 4])
def test_the_limit_counts_whole_runs(scanning, sorting, monkeypatch, threshold):
    a, b = "A" * 30 + letters(20, 1), "A" * 30 + letters(20, 2)
    whole = dotplot(a, b, window=4, threshold=threshold)
    most = max(len(whole.forward_segments), len(whole.reverse_segments))
    for module in (segments, kmers):
        monkeypatch.setattr(module, "MAX_SEGMENTS", most)
    check(a, b, 4, threshold, "dna")
    monkeypatch.setattr(segments, "MAX_SEGMENTS", most - 1)
    with pytest.raises(LimitError, match="higher threshold"):
        dotplot(a, b, window=4, threshold=threshold)
