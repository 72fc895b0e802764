"""Wherever the app lists or saves a match, it says if that may be chance."""

import re

from tests.tui.app.driving import launch, started
from tests.tui.commands.shell import SAMPLES

ALPHA, BETA, LACI = (SAMPLES / name for name in ("hba_human.fa", "hbb_human.fa", "laci_ecoli.fa"))
SMALL = (80, 24)


async def test_in_the_hits_a_search_and_a_figure(tmp_path):
    (tmp_path / "both.fa").write_text(BETA.read_text() + LACI.read_text())
    async with started(launch(ALPHA, LACI), SMALL) as user:
        await user.press("5")
        assert "From rank 1 on they may be chance; from 2 on they are no better than chance." in user.screen
        await user.press("7", "enter")
        await user.paste(str(tmp_path / "both.fa"))
        await user.press("enter")
        assert "From rank 2 on, the matches may be chance." in user.screen
        user.send("1", "e", *"html", "enter", *str(tmp_path / "page"), "enter")
        await user.settle()
        assert "may be chance" in (tmp_path / "page").read_text()


async def test_the_comparison_has_two_kinds_of_bits_in_two_columns():
    async with started(launch(ALPHA, LACI, mode="global"), SMALL) as user:
        await user.press("4", "down", "down", "down")
        assert re.search(r"local +44 +22.0 +18% +7% +9/25 \(36.0%\) +21.6 +0.017", user.screen)
        assert "A 109-133 against B 70-94: may be chance." in user.screen


async def test_hits_without_statistics_have_no_empty_columns():
    async with started(launch(ALPHA, BETA, mode="fit"), SMALL) as user:
        await user.press("5")
        assert user.lines[2].split()[-1] == "identity"


async def test_an_exercise_is_not_told_to_change_its_scores():
    given = launch("HEAGAWGHEE", "PAWHEAE", mode="local", matrix="BLOSUM50", gap_open="0", gap_extend="8")
    async with started(given, SMALL) as user:
        assert "end to end" not in user.screen
        await user.run("significance")
        assert "from end to end" in user.study.solved.statistics and "no E-value" in user.screen
    async with started(launch(ALPHA, LACI, mode="local", gap_open="0", gap_extend="1"), SMALL) as user:
        await user.press("down")
        assert "even random sequences align from end to end" in user.screen


async def test_a_narrow_window_keeps_the_e_values():
    async with started(launch(ALPHA, BETA, mode="local", matrix="PAM70"), (60, 18)) as user:
        await user.press("5")
        assert re.search(r"E-value *\n.*\de-\d\d *\n", user.screen)
        await user.press("4")
        assert re.search(r"E-value *\n(.*\n){3} local.*\de-\d\d *\n", user.screen)


async def test_scores_without_an_e_value_lead_to_that_of_the_usual_ones():
    given = launch(ALPHA, BETA, mode="local", matrix="PAM250", gap_open="10", gap_extend="0.5")
    async with started(given, SMALL) as user:
        assert "Type :significance for an E-value under the usual scores." in user.screen
        await user.run("significance")
        assert user.study.message[0].endswith("(local, BLOSUM62, gap 11+k) give 114 bits, E 7.7e-31: more than chance.")
        assert "score 345" in user.screen and not user.study.was_edited


async def test_auto_speaks_only_of_an_unusual_choice_that_was_left_to_it():
    async with started(launch(ALPHA, BETA), SMALL) as user:
        assert "Chose" not in user.screen
        await user.fill("a_range", "20-100")
        assert "A lies inside B. Chose fit mode." in user.screen
        await user.run("local mode")
        assert "Chose" not in user.screen
