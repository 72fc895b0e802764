"""The seeded alignment stands in while the exact one is worked out."""

import math
import threading
import time
from collections import Counter

import pytest
from textual.events import Paste

from engine import solve
from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import User, launch, random_dna, started
from tui.app.application import Alignscope
from tui.app.drawing.dot_picture import picture
from tui.app.state.inputs import check

GENOME = random_dna(3000, 1)
STRAIN = GENOME[:1000] + GENOME[1020:]


@pytest.fixture
def proof(monkeypatch):
    """The exact answer is slow, and comes when this event is set."""
    released = threading.Event()

    def held(a, b, settings, job):
        while settings.band != "seeds" and not released.wait(0.005):
            job.check()
        return solve(a, b, settings, job=job)

    monkeypatch.setattr("tui.app.state.study.solve", held)
    monkeypatch.setattr("tui.app.state.study.exact_seconds", lambda *_: 60)
    return released


async def test_the_draft_shows_at_once_and_the_proof_replaces_it(proof):
    async with Alignscope(launch(STRAIN, GENOME)).run_test(size=(80, 24)) as pilot:
        user = User(pilot)
        await user.until(lambda: "draft, not yet proven" in user.screen and "Esc keeps the draft" in user.screen)
        assert user.study.inputs.command().endswith("--band seeds")
        proof.set()
        await user.settle()
        assert "Proven optimal" in user.screen
        assert (user.view.result.score, user.view.result.settings.band) == (2 * 2980 - 45, None)
        assert "--band" not in user.study.inputs.command()


async def test_short_repeats_are_faint_beside_a_genomes_line():
    repeat = random_dna(30, 0)
    genome = "".join(random_dna(20_000, seed) + repeat for seed in range(1, 9))
    async with started(launch(genome, genome)) as user:
        await user.press("2")
        lines = picture(user.session.dots.raster)
        roles = Counter(role for line in lines for _, role in line)
        assert roles["faint"] >= 8 * 7 // 2 and roles["forward"] >= len(lines)
        assert "only short matches" in user.screen
        await user.press(*"+++++")
        assert "only short matches" not in user.screen


async def test_no_band_is_filled_to_lie_hidden_under_the_path():
    genome = random_dna(200_000, 3)
    async with started(launch(genome[:90_000] + genome[90_003:], genome)) as user:
        await user.press("tab")
        assert "not computed" in user.screen
        under_the_cursor = [range(index, index + 1) for index in user.view.cursor]
        assert not user.view.grid.ready(*under_the_cursor)
        await user.press("z")
        assert user.view.grid.ready(*under_the_cursor)


async def test_escape_keeps_the_draft(proof):
    async with Alignscope(launch(STRAIN, GENOME)).run_test(size=(80, 24)) as pilot:
        user = User(pilot)
        await user.until(lambda: "Esc keeps the draft" in user.screen)
        await user.press("escape")
        assert (user.study.solved.draft, user.view.result.score) == ("kept", 2 * 2980 - 45)
        assert not user.study.stale


async def test_a_pair_too_large_to_fill_opens_on_its_seeds(monkeypatch):
    monkeypatch.setattr("tui.app.state.study.exact_seconds", lambda *_: math.inf)
    turned = reverse_complement(STRAIN[2000:] + STRAIN[:2000])
    async with started(launch(turned, GENOME)) as user:
        assert (user.study.solved.draft, user.view.alignment.identities) == ("too large", 2980)
        await user.press("tab")
        assert any("outside" in role for line in user.canvas.lines for _, role in line)
        await user.press("2")
        await user.run("seeds")
        assert "chain" in {role for line in user.canvas.lines[:-1] for _, role in line}
        runs = user.session.dots.plot.reverse_segments
        assert len(runs)
        for i, j, length in zip(runs.i, runs.j, runs.length, strict=True):
            assert turned[i : i + length] == reverse_complement(GENOME[j + 1 - length : j + 1])


async def test_an_inversion_is_reported_while_the_proof_runs_and_after_it(proof):
    inverted = GENOME[:1000] + reverse_complement(GENOME[1000:1600]) + GENOME[1600:]
    async with Alignscope(launch(inverted, GENOME, mode="global")).run_test(size=(80, 24)) as pilot:
        user = User(pilot)
        await user.until(lambda: "Esc keeps the draft" in user.screen and "Inversion of" in user.screen)
        proof.set()
        await user.settle()
        await user.press("right")
        assert user.view.result.settings.band is None
        assert "Inversion of" in user.screen


async def test_cells_that_were_stopped_wait_until_the_cursor_moves(monkeypatch):
    begun = []

    def endless(grid, rows, columns, job):
        begun.append(rows)
        while not time.sleep(0.005):
            job.check()

    async with started(launch(STRAIN, GENOME), (100, 30)) as user:
        monkeypatch.setattr("engine.Grid.ready", lambda *_: False)
        monkeypatch.setattr("engine.Grid.prepare", endless)
        await user.pilot.press("z")
        await user.until(lambda: "Esc stops" in user.screen)
        await user.pilot.press("escape")
        stopped = len(begun)
        await user.pilot.resize_terminal(100, 34)
        await user.until(lambda: len(user.lines) == 34)
        assert "stopped; :restart starts again" in user.screen and "cells" not in user.study.tasks.running
        await user.pilot.press("pagedown")
        await user.until(lambda: len(begun) > stopped)


async def test_a_new_sequence_is_named_while_auto_is_still_choosing(monkeypatch):
    def endless(*arguments):
        while not time.sleep(0.005):
            arguments[-1].check()

    async with started(launch("HEAGAWGHEE", "PAWHEAE")) as user:
        monkeypatch.setattr("tui.app.state.inputs.choose_settings", endless)
        monkeypatch.setattr("tui.app.state.study.check", lambda *arguments: time.sleep(0.1) or check(*arguments))
        user.pilot.app.post_message(Paste(f">strain\n{STRAIN}"))
        await user.until(lambda: "2,980 nt" in user.screen)
        assert "strain ×" in user.screen and user.study.stale


async def test_a_draft_is_no_draft_once_seeds_are_asked_for(proof):
    async with Alignscope(launch(STRAIN, GENOME)).run_test(size=(80, 24)) as pilot:
        user = User(pilot)
        await user.until(lambda: "Esc keeps the draft" in user.screen)
        pilot.app.act(lambda session: session.study.set_options(band="seeds"))
        await user.settle()
        assert "draft" not in user.screen and user.study.solved.ties
