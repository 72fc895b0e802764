"""How sure the alignment is, shown unasked."""

import numpy as np

import engine
from tests.tui.app.driving import launch, opened, random_dna, started
from tui.app.style.look import Look


def roles(pane):
    return {word for line in pane.lines for _, role in line for word in role.split()}


async def test_a_gap_that_can_slide_has_its_chances_under_it_and_at_the_cursor():
    async with opened() as user:
        rows = user.pane(user.main.views.alignment).splitlines()
        b, chances = (next(row for row in rows if word in row) for word in ("GATCACA-", "chance"))
        assert chances[b.index("-") :].strip() == "336"
        await user.run("next difference", "next difference")
        assert "gap · chance 32%" in user.screen
        await user.press("right")
        assert "chance of the pair 66%" in user.screen


async def test_a_sure_alignment_says_nothing_of_it():
    letters = random_dna(60, 1)
    async with started(launch(letters, letters)) as user:
        assert user.view.confidence.reliable_share == 1
        assert not any(word in user.screen for word in ("reliable", "chance"))


async def test_distant_proteins_open_on_the_chances_one_key_from_the_scores():
    async with started(launch("haemoglobin"), (200, 55)) as user:
        result = user.view.result
        chances = np.array(engine.align(result.a, result.b, confidence=True).confidence)
        assert f"{100 * (chances >= 0.9).sum() // len(chances)}% of the columns are reliable" in user.screen
        assert "chance of each pair" in user.screen and any("cloud" in role for role in roles(user.canvas))
        await user.press("v")
        assert "chance of each pair" not in user.screen and "heat8" in roles(user.canvas)
        await user.press("v")
        assert "chance of each pair" in user.screen
        await user.press("z")
        assert user.session.grid.patch.texts


async def test_the_cloud_is_drawn_in_signs_without_colour():
    async with started(launch("haemoglobin"), (200, 55), Look("none", True, False)) as user:
        assert {"•", "#", "."} <= set(user.pane(user.canvas))


async def test_the_chances_follow_a_tie_and_leave_with_a_rival():
    async with opened() as user:
        await user.press("n")
        assert user.view.confidence.digits(7, 10) == "636"
        await user.run("best alignment that ends")
        assert user.view.confidence is None and "chance" not in user.pane(user.main.views.alignment)


async def test_a_distance_is_weighed_only_on_request():
    async with opened("GATTACA", "GATACA", distance="true") as user:
        assert user.view.confidence is None
        await user.run("confidence")
        assert "chance of each pair" in user.screen and user.view.confidence


async def test_a_band_that_lost_score_is_not_called_sure():
    async with opened("TTTTGATTACAG", "GATTACAGCC", band="2") as user:
        assert "chance" not in user.screen
        await user.run("confidence")
        assert any("only the alignments inside the band" in each for each in user.view.confidence.caveats)


async def test_another_model_says_that_it_has_none():
    async with opened("GATTACA", "GATACA", max_gaps="1") as user:
        await user.run("confidence")
        assert "there is no confidence" in user.screen
