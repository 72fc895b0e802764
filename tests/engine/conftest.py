import pytest

from engine.dp.kernels import loading
from engine.dp.models.affine import AffineModel
from engine.dp.table import block, scheduler, table, traceback


@pytest.fixture
def use_kernel(monkeypatch):
    """Call with "numpy" or "vector" to send all work to numpy or to compiled code, whatever its size."""

    def use(name):
        seconds = {"numpy": float("inf"), "vector": 0}[name]
        monkeypatch.setattr(loading, "LOADING_SECONDS", seconds)
        monkeypatch.setattr(loading, "LOADED_SECONDS", seconds)

    return use


@pytest.fixture
def tiny_tiles(monkeypatch):
    """Shrinks tiles and budgets, so that a few hundred letters meet every level of recursion and several threads."""
    monkeypatch.setattr(AffineModel, "leaf", 8)
    monkeypatch.setattr(block, "SMALLEST_FAST_TILE", 32)
    monkeypatch.setattr(block, "LARGEST_FAST_TILE", 64)
    monkeypatch.setattr(table, "LARGEST_FAST_TILE", 64)
    monkeypatch.setattr(table, "BORDER_BUDGET", 8000)
    monkeypatch.setattr(table, "PART_BUDGET", 4000)
    monkeypatch.setattr(traceback, "LARGEST_TRACED_TILE", 64)
    monkeypatch.setattr(scheduler, "THREADS_FROM_CELLS", 1000)
