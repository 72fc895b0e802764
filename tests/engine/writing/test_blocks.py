"""Lines that are cut from long stretches are those made one by one."""

import pytest

from engine import Record, Settings, solve
from engine.writing.blocks import block_lines
from engine.writing.layout import Layout
from tests.engine.pairwise.auto.made_up import bases, mutated, reverse_complement

RING = bases(900, 1)
WITH_GAPS = mutated(RING[:300] + RING[400:600] + bases(70, 2) + RING[600:], 0.05, 3)


@pytest.mark.parametrize(
    ("a", "b", "options"),
    [
        (WITH_GAPS, RING, {}),
        (reverse_complement(WITH_GAPS), RING, {"strand": "reverse"}),
        (WITH_GAPS[500:] + WITH_GAPS[:500], RING, {"circular": True}),
        (Record("a", WITH_GAPS).cut(50, 800), Record("b", RING).cut(20, 850), {"mode": "local"}),
        ("äö" + WITH_GAPS, RING + "ß", {"type": "text"}),
    ],
)
def test_lines_cut_from_a_long_stretch(a, b, options, monkeypatch):
    alignment = solve(a, b, Settings(**options)).alignment
    layout = Layout(width=40, painter=lambda text, role: f"<{role} {text}>")
    monkeypatch.setattr("engine.writing.blocks._LINES_AT_ONCE", 7)
    in_batches = list(block_lines(alignment, layout))
    monkeypatch.setattr("engine.writing.blocks._FEW_LINES", 10**6)
    assert in_batches == list(block_lines(alignment, layout))
    assert len(in_batches) > 4 * 21
