"""What the app says of a band."""

import pytest

from engine import align, solve
from tests.tui.app.driving import opened, random_dna
from tui.app.state.band import saving

A, B = "GATCACAGGCTCATTAGC", "GATTTTTCACAGGCTCAGC"


async def test_a_band_that_lost_score_brings_the_true_optimum():
    async with opened(A, B, band="1") as user:
        best, unbanded = align(A, B), user.study.solved.unbanded
        assert (unbanded.score, unbanded.cigar) == (best.score, best.cigar)
        await user.run("widen", "widen")
        assert user.view.result.score == best.score
        assert user.study.solved.unbanded is None


async def test_a_slow_table_is_not_filled_behind_a_band(monkeypatch):
    monkeypatch.setattr("tui.app.state.band.exact_seconds", lambda *_: 60)
    async with opened(A, B, band="1") as user:
        assert user.study.solved.exact is None
        await user.go_to_field("band")
        assert "a wider band may score higher" in user.pane(user.main.controls.panel)


async def test_the_form_gives_the_share_saved_and_the_score_lost():
    m, n = len(A), len(B)
    outside = sum(abs(i * n - j * m) > max(m, n) for i in range(m + 1) for j in range(n + 1))
    best, banded = align(A, B).score, align(A, B, band=1).score
    lost = f"lost {best - banded}: the best score is {best}"
    async with opened(A, B, band="1", size=(80, 24)) as user:
        assert f"The band {lost}. Type :widen" in user.screen
        await user.go_to_field("band")
        form = user.pane(user.main.controls.panel)
        assert f"saves {100 * outside // ((m + 1) * (n + 1))}% of cells" in form
        assert lost in form
        assert not user.main.controls.panel.max_scroll_y


async def test_a_band_that_lost_nothing_raises_no_doubt_though_it_has_no_proof():
    async with opened("ACGTTGCAAGGCTA", "TCGATGGATGCCTT", band="1") as user:
        assert not user.view.result.proven_optimal
        assert "no score was lost" in user.screen
        assert ":widen" not in user.screen


async def test_a_distance_is_lost_upwards():
    best, banded = align(A, B, distance=True).score, align(A, B, band=1, distance=True).score
    async with opened(A, B, band="1", distance="true") as user:
        assert f"lost {banded - best}: the best distance is {best}" in user.screen


@pytest.mark.parametrize("band", [None, 1, 7, 500, "seeds"])
def test_the_share_inside_a_band_is_that_of_its_cells(band, monkeypatch):
    monkeypatch.setattr("engine.pairwise.grid._ROWS_COUNTED_AT_ONCE", 100)
    a = random_dna(1500, 1)
    grid = solve(a, a[:700] + a[900:], band=band).grid
    assert grid.share_inside() == grid.inside(range(grid.m + 1), range(grid.n + 1)).mean()


@pytest.mark.parametrize(("filled", "saved"), [(1, "0%"), (0.1, "90%"), (0.004, "99.6%"), (1e-7, "99.9%")])
def test_a_saving_is_never_rounded_up(filled, saved):
    assert saving(filled) == f"saves {saved} of cells"
