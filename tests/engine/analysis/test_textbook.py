import random

import pytest

from engine import InputError, Scoring, Settings, dotplot, score, solve
from engine.analysis.hirschberg import hirschberg


@pytest.mark.parametrize("scoring", [Scoring(gap_open=0), Scoring(distance=True)], ids=["similarity", "distance"])
def test_the_midpoints_lie_on_one_optimal_path(scoring):
    chance = random.Random(4)
    for _ in range(20):
        a, b = ("".join(chance.choices("ACGT", k=chance.randint(2, 12))) for _ in "ab")
        result = solve(a, b, Settings(scoring, type="dna"))
        splits = hirschberg(result)
        first, columns = splits[0], range(len(b) + 1)
        assert first.forward == result.grid.values(range(first.row, first.row + 1), columns)[0].tolist()
        assert first.backward == result.suffix_grid().values(range(first.row, first.row + 1), columns)[0].tolist()
        cells = [(0, 0), *sorted((each.row, each.column) for each in splits), (len(a), len(b))]
        assert [i for i, _ in cells] == list(range(len(a) + 1))
        parts = [score(a[i], b[j : cells[i + 1][1]], scoring, type="dna") for i, j in cells[:-1]]
        assert sum(parts) == result.score


def test_affine_gaps_are_refused_with_the_way_out():
    with pytest.raises(InputError, match="textbook"):
        hirschberg(solve("ATGAC", "ACGC"))


@pytest.mark.parametrize(
    ("name", "mode"), [("needleman-wunsch", "global"), ("smith-waterman", "local"), ("semi-global", "overlap")]
)
def test_the_textbook_names(name, mode):
    assert Settings.from_options({"mode": name.title()}) == Settings(mode=mode)


def test_the_textbook_preset():
    assert solve("ATGAC", "ACGC", Settings(preset="textbook")).score == 3 - 1 - 2


def test_plain_reversed_runs_in_dna():
    letters = "AACAGATCCGTG"
    assert dotplot(letters, letters[::-1], window=12, threshold=12, reversed=True).reverse().tolist() == [[1, 12]]
    assert not dotplot(letters, letters[::-1], window=12, threshold=12).reverse_count
