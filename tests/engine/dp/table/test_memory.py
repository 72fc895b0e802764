import random
import tracemalloc

import pytest

from engine import Settings, solve
from engine.dp.table import table
from tests.engine.plain import letters, mutated


def peak_megabytes(a, b, settings):
    solve(a[:6000], b[:6000], settings)  # imports and loads all that it needs
    tracemalloc.start()
    try:
        solve(a, b, settings).grid.values(range(100, 130), range(100, 130))
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("m", "n"), [(40_000, 40_000), (1500, 1_000_000), (1_000_000, 1500)])
def test_borders_stay_inside_the_budget_whatever_the_shape(m, n, monkeypatch):
    for budget in ("BORDER_BUDGET", "PART_BUDGET", "CACHE_BUDGET"):
        monkeypatch.setattr(table, budget, 1 << 20)
    rng = random.Random(1)
    # Borders on every tile would take 24 MB.
    assert peak_megabytes(letters(rng, m), letters(rng, n), Settings(mode="local", threads=2)) < 14


def test_a_narrow_band_keeps_only_its_own_cells():
    rng = random.Random(1)
    a = letters(rng, 300_000)
    assert peak_megabytes(a, mutated(rng, a, 0.001), Settings(band=50)) < 10
