"""What the app says of a band."""

from engine import align
from tests.tui.app.driving import opened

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
