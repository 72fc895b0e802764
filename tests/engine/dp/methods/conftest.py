import pytest

from engine.dp.methods import best_end, remaining_cost, shortcuts, wavefronts


@pytest.fixture
def small_steps(monkeypatch):
    """A few hundred letters meet many strides, several threads, and checkpoints within checkpoints."""
    monkeypatch.setattr(shortcuts, "FROM_CELLS", 1)
    monkeypatch.setattr(best_end, "COSTS_AT_ONCE", 5)
    for name, value in {"STRIDE": 3, "CONE_POINTS": 20, "CHECKPOINTS": 3, "DIAGONALS_PER_THREAD": 50}.items():
        monkeypatch.setattr(wavefronts, name, value)


@pytest.fixture
def whatever_it_costs(monkeypatch, small_steps):
    monkeypatch.setattr(shortcuts, "most_cost_that_pays", lambda *_: 100_000)
    monkeypatch.setattr(wavefronts, "LOW_POINTS_A_LETTER", 0)


@pytest.fixture
def always_pruned(monkeypatch, whatever_it_costs):
    monkeypatch.setattr(shortcuts, "PRUNING_FROM_POINTS", 0)
    monkeypatch.setattr(shortcuts, "PRUNING_POINTS_A_LETTER", 0)
    monkeypatch.setattr(remaining_cost, "KMERS_IN_A_PIECE", 4)
    monkeypatch.setattr(remaining_cost, "MOST_FITS_OF_A_PIECE", 5)
