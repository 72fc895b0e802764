import math
from contextlib import contextmanager, nullcontext

import pytest

from engine.dp.methods import shortcuts
from engine.dp.models.affine import AffineModel
from engine.dp.table import block, scheduler, table, traceback
from engine.native.fingerprint import functions_reached
from engine.native.kernel import Kernel
from engine.native.marks import MARKED
from engine.pairwise.explore.tiled_ties import TiledTies


@pytest.fixture
def textbook(monkeypatch):
    """Inside `with textbook():`, `solve` fills affine tables cell by cell, and Python traces them and counts ties.

    A result works out its answers when it is asked for them, so ask inside the block.
    """

    @contextmanager
    def textbook():
        with monkeypatch.context() as patch:
            patch.setattr(AffineModel, "sweeps_fast", False)
            patch.setattr(shortcuts, "FROM_CELLS", math.inf)
            patch.setattr(TiledTies, "suits", lambda _: False)
            yield

    return textbook


@pytest.fixture(params=["textbook", "vector"])
def each_form(request, textbook):
    """Runs the test once in the textbook form, and once as a user would."""
    with textbook() if request.param == "textbook" else nullcontext():
        yield


@pytest.fixture
def uncompiled(monkeypatch):
    """Inside `with uncompiled():`, kernels run as the Python that they are written in, which checks every index."""

    @contextmanager
    def uncompiled():
        def call(kernel, *arguments):
            assert "instruction" not in map(MARKED.get, functions_reached(kernel.source)), "it needs compiling"
            return kernel.source(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Kernel, "__call__", call)
            yield

    return uncompiled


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
