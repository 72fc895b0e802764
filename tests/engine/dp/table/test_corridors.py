"""Any corridor, against the plain table masked to the same cells."""

import random
from dataclasses import replace

import numpy as np
import pytest

from engine import Job
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Corridor, Rect, cells_inside
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.dp.table.traceback import trace
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair
from tests.engine.plain import plain_score, plain_table, random_pair, random_settings


def random_corridor(rng, problem):
    """With long jumps down and across, and passages one cell wide."""
    m, n, free = problem.m, problem.n, problem.free
    top, left, bottom, right = 0, 0, m, n
    if rng.random() < 0.5:
        top = rng.randint(0, m // 2) * (problem.local or free.a_start)
    else:
        left = rng.randint(0, n // 2) * (problem.local or free.b_start)
    if rng.random() < 0.5:
        bottom -= rng.randint(0, m // 3) * (problem.local or free.a_end)
    else:
        right -= rng.randint(0, n // 3) * (problem.local or free.b_end)
    tops = sorted({top, *(rng.randint(top, bottom) for _ in range(rng.choice([2, 10, m])))})
    turns = np.array([left, *sorted(rng.randint(left, right) for _ in tops[1:]), right])
    margin = rng.choice([0, 1, 5, n // 8])
    first, last = np.maximum(turns[:-1] - margin, 0), np.minimum(turns[1:] + margin, n)
    strips = [(0, 0, -1)] * (top > 0) + [*zip(tops, first, last, strict=True)] + [(bottom + 1, n + 1, n)] * (bottom < m)
    return Corridor(m, n, *np.array(strips).T.copy())


def confined(rng, a, b, settings):
    pair = Pair.checked(a, b, settings)
    problem = pair.problem()
    return pair, replace(problem, band=random_corridor(rng, problem))


def best_alignment(pair, table):
    if ends := table.ends(Job(), first_only=True):
        path = trace(table, (*ends[0], 0), pair.prefer, Job())
        alignment = Alignment(pair.a, pair.b, table.model, path, table.best, False)
        assert sum(alignment.column_scores) == alignment.score
        assert all(map(table.problem.band.holds, *alignment.cells))
        return alignment


@pytest.mark.parametrize("seed", range(100))
def test_every_cell_equals_the_masked_plain_table(seed, textbook, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 150, shortest=1)
    pair, problem = confined(rng, a, b, random_settings(rng))
    inside = problem.band.mask(np.arange(len(a) + 1), np.arange(len(b) + 1))
    expected = plain_table(a, b, pair.settings, inside=inside)

    def checked_alignment():
        table = Table(model_for(problem), rng.randint(1, 3), Job())
        raw = table.reader(Job()).rectangle(table.rect)
        np.testing.assert_array_equal(np.where(raw > NOTHING // 2, raw * problem.scheme.number(1), np.nan), expected)
        assert problem.scheme.number(table.best) == plain_score(expected, pair.settings)
        assert Table(model_for(problem.mirrored()), 1, Job()).best == table.best
        return best_alignment(pair, table)

    with textbook():
        plain = checked_alignment()
    assert checked_alignment() == plain


@pytest.mark.parametrize("seed", range(45))
def test_same_alignment_with_real_tiles_in_every_lane_width(seed, textbook):
    rng = random.Random(seed)
    a, b = random_pair(rng, 2600, shortest=900)
    pair, problem = confined(rng, a, b, random_settings(rng, [1, 1000, 10**7][seed % 3]))
    with textbook():
        plain = best_alignment(pair, Table(model_for(problem), 1, Job()))
    assert best_alignment(pair, Table(model_for(problem), 1, Job())) == plain


@pytest.mark.parametrize("seed", range(20))
def test_all_descriptions_of_a_corridor_agree(seed):
    rng = random.Random(seed)
    corridor = confined(rng, *random_pair(rng, 40, shortest=4), random_settings(rng))[1].band
    rows, columns = np.arange(corridor.m + 1), np.arange(corridor.n + 1)
    inside = np.array([[corridor.holds(i, j) for j in columns] for i in rows])
    np.testing.assert_array_equal(corridor.mask(rows, columns), inside)
    np.testing.assert_array_equal(corridor.mirrored().mask(rows, columns), inside[::-1, ::-1])
    first, last = corridor.row_spans(2, corridor.n)
    np.testing.assert_array_equal((first <= rows[:, None]) & (rows[:, None] <= last), inside[:, 2:])
    assert [corridor.rows(j) for j in columns[2:]] == list(zip(first, last, strict=True))
    assert cells_inside(Rect(1, 2, corridor.m - 1, corridor.n), corridor) == inside[2:-1, 3:].sum()


@pytest.mark.parametrize(
    ("strips", "cause"),
    [
        ([(1, 0, 9)], "row 0"),
        ([(0, 2, 9), (4, 1, 9)], "move left"),
        ([(0, 0, 3), (4, 4, 9)], "share a column"),
        ([(0, 0, 10)], "within the table"),
        ([(0, 0, -1), (4, 2, 9)], "edge"),
    ],
)
def test_a_region_that_the_kernel_cannot_follow_is_refused(strips, cause):
    with pytest.raises(ValueError, match=cause):
        Corridor(9, 9, *np.array(strips).T)
