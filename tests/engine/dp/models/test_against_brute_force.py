from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest

from engine import InputError, solve
from engine.dp.models.affine import AffineModel
from engine.dp.models.contract import Model
from tests.engine.dp.models.brute import Brute, exact
from tests.engine.dp.models.cases import MODELS, random_case
from tests.engine.plain import whole_grid

SEEDS = 30


@pytest.fixture(params=["affine", "per letter", "affine, textbook", "per letter, textbook", *MODELS])
def model(request, textbook):
    name, _, is_textbook = request.param.partition(", ")
    with textbook() if is_textbook else nullcontext():
        yield name


def cells_of(alignment):
    return tuple(zip(*(axis.tolist() for axis in alignment.cells), strict=True))


def column_total(alignment):
    return sum(map(exact, alignment.column_scores))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_answer_equals_brute_force(model, seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(Model, "leaf", 1 + seed % 3)
        monkeypatch.setattr(AffineModel, "leaf", 1 + seed % 3)
    a, b, settings = random_case(model, seed, longest=4 if model == "translated" else 5)
    result = solve(a, b, settings)
    brute = Brute(a, b, result.settings)
    check_table(result.grid, brute)
    check_ties(result, brute)
    check_through(result, brute)
    check_suffix_table(result, Brute(a, b, result.settings, backwards=True))
    if brute.local:
        hits = [(hit.score, cells_of(hit)) for hit in result.hits()]
        assert hits == [(brute.number(hit.score), hit.cells) for hit in brute.hits()]
    if model == "gap limit":
        check_gap_limits(result, brute)
    if model != "translated" and settings.mode == "global":
        check_rescoring(result, brute)


def check_table(grid, brute):
    table = whole_grid(grid)
    np.testing.assert_array_equal(table[0], brute.best_by_cell())
    if not brute.scoring.is_affine:
        pair_layer = next(layer for layer, name in enumerate(grid.layers) if name.endswith("ends in a pair"))
        np.testing.assert_array_equal(table[pair_layer], brute.best_by_cell(lambda each: each.columns[-1:] in "D"))
    better = min if brute.scoring.distance else max
    for layer, i, j in np.argwhere(~np.isnan(table)).tolist():
        assert better(each.total for each in grid.explain(i, j, layer)) == table[layer, i, j]
        assert column_total(grid.ending_at(i, j, layer)) == exact(table[layer, i, j])


def check_ties(result, brute):
    optimal, ties = brute.optimal(), result.ties()
    assert result.score == brute.number(max(each.score for each in brute.whole))
    assert column_total(result.alignment) == exact(result.score)
    assert [cells_of(each) for each in result.alignments()] == [each.cells for each in optimal]
    assert ties.count == len(optimal)
    tinted = np.argwhere(ties.mask(range(brute.m + 1), range(brute.n + 1)))
    assert set(map(tuple, tinted.tolist())) == {cell for each in optimal for cell in each.cells}
    if optimal:
        assert cells_of(result.alignment) == optimal[0].cells


def check_through(result, brute):
    best = brute.best_through()
    scores = {each.cells: each.score for each in brute.whole}
    for cell in brute.cells:
        if cell not in best:
            with pytest.raises(InputError, match="no alignment passes"):
                result.through(*cell)
            continue
        alignment = result.through(*cell)
        assert cell in cells_of(alignment)
        assert scores[cells_of(alignment)] == best[cell]
        assert column_total(alignment) == exact(alignment.score) == brute.sign * best[cell]


def check_suffix_table(result, backwards):
    grid = result.suffix_grid()
    np.testing.assert_array_equal(whole_grid(grid)[0, ::-1, ::-1], backwards.best_by_cell())
    assert column_total(grid.alignment) == exact(grid.alignment.score) == exact(result.score)


def check_gap_limits(result, brute):
    expected = []
    for limit in range(brute.scoring.max_gaps + 1):
        settings = replace(result.settings, scoring=replace(brute.scoring, max_gaps=limit))
        scores = [each.score for each in Brute(brute.a, brute.b, settings).whole]
        expected.append(brute.number(max(scores)) if scores else None)
    assert result.scores_by_gap_limit == expected


def check_rescoring(result, brute):
    for each in brute.whole[:: len(brute.whole) // 20 + 1]:
        a, b = iter(brute.a), iter(brute.b)
        a_row = "".join("-" if column == "L" else next(a) for column in each.columns)
        b_row = "".join("-" if column == "U" else next(b) for column in each.columns)
        assert result.rescore(a_row, b_row).score == brute.number(each.score)
