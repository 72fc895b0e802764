"""The limit is lowered, so that pairs of a few ten thousand letters are past it."""

import numpy as np
import pytest

from engine import LimitError, align, score
from engine.dp.core.regions import Rect, cells_inside
from engine.dp.methods import fill, method, shortcuts, windows
from engine.dp.methods.wavefronts import Wavefronts
from engine.dp.table.table import Table
from tests.benchmarks.inputs import edited, random_letters

GENOME, OTHER = random_letters(1, 40_000), random_letters(2, 120_000)
RELATIVE = edited(np.random.default_rng(0), GENOME, 0.01)
WITH_INSERTION = RELATIVE[:20_000] + OTHER[:2000] + RELATIVE[20_000:]
LIMIT = 8 * 10**8


def lower_the_limit(monkeypatch):
    """Returns the list that gets the cells of each table that is filled, and the points of each wavefront."""
    for module in method, shortcuts, windows:
        monkeypatch.setattr(module, "MAX_CELLS", LIMIT)
    for module in fill, windows:
        monkeypatch.setattr(module, "PATIENT_CELLS", LIMIT // 1000)
    monkeypatch.setattr(shortcuts, "PATIENT_POINTS", LIMIT // 20_000)
    monkeypatch.setattr(fill, "AUTOMATIC_FROM_CELLS", 0)
    work, fill_table, advance = [], Table.__init__, Wavefronts.advance

    def counted_table(table, model, *arguments, **keywords):
        work.append(cells_inside(Rect(0, 0, model.problem.m, model.problem.n), model.problem.band))
        fill_table(table, model, *arguments, **keywords)

    def counted_front(waves, front, last_cost, *arguments):
        work.append((last_cost - front.cost) * (front.high - front.low))
        return advance(waves, front, last_cost, *arguments)

    monkeypatch.setattr(Table, "__init__", counted_table)
    monkeypatch.setattr(Wavefronts, "advance", counted_front)
    return work


@pytest.mark.parametrize("a", [OTHER, OTHER[:41_000], OTHER + GENOME[:10_000]], ids=["longer", "as long", "a poor hit"])
@pytest.mark.parametrize(
    "options",
    [{}, {"mode": "local"}, {"mode": "overlap"}, {"mode": "fit"}, {"distance": True}, {"band": "auto"}],
    ids=str,
)
def test_a_refusal_takes_little_work(a, options, monkeypatch):
    work = lower_the_limit(monkeypatch)
    with pytest.raises(LimitError):
        align(GENOME, a, **options)
    assert sum(work) < LIMIT // 50


@pytest.mark.parametrize(
    "b, options",
    [
        (OTHER + RELATIVE, {"mode": "local"}),
        (OTHER + RELATIVE, {"mode": "fit"}),
        (WITH_INSERTION, {}),
        (WITH_INSERTION, {"mode": "local"}),
        (WITH_INSERTION, {"distance": True}),
        (WITH_INSERTION, {"transition": -2}),
        (WITH_INSERTION, {"band": "auto"}),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_good_hit_is_still_found_and_proven(b, options, monkeypatch):
    best = score(GENOME, b, **options)
    lower_the_limit(monkeypatch)
    alignment = align(GENOME, b, **options)
    assert (alignment.score, alignment.proven_optimal) == (best, True)


def test_a_model_names_its_own_limit(monkeypatch):
    lower_the_limit(monkeypatch)
    with pytest.raises(LimitError, match="for general gap costs"):
        align(GENOME, OTHER, gap_log=True)
