"""Which tabs and exports are offered, and what a view says when it has no answer."""

import pytest

from samples import SAMPLES
from tests.tui.app.driving import launch, opened, random_dna, started
from tui.app.drawing.lists.differences import differences_page

LACI = next(each for each in SAMPLES if each.name == "translation")


def labels(user):
    return [choice.label for choice in user.session.question.choices]


async def test_only_the_tabs_that_apply_are_shown():
    async with opened(size=(80, 24)) as user:
        assert "1 Grid  2 Dot plot  3 Differences  4 Compare " in user.lines[0]
        assert not any(title in user.lines[0] for title in ("Hits", "Reads", "Search"))
        await user.run("local mode")
        assert "5 Hits" in user.lines[0]


async def test_the_exports_suit_the_view_and_the_rest_are_found_by_name():
    async with started(launch("haemoglobin")) as user:
        for view, first in (("1", "text"), ("2", "dot plot"), ("3", "differences")):
            await user.press(view, "e")
            assert labels(user)[0] == first
            assert not {"sam", "table in LaTeX"} & set(labels(user))
            await user.press("escape")
        await user.run("export in any")
        assert {"sam", "table in LaTeX"} < set(labels(user))


async def test_the_largest_difference_can_be_put_first():
    b = random_dna(600, 1)
    async with started(launch(b[:100] + b[101:300] + b[312:500] + b[503:], b)) as user:
        await user.run("largest")
        assert [row[1][0][0] for row in differences_page(user.session.tab).rows] == [
            f"deletion of {n}" for n in (12, 3, 1)
        ]
        assert 290 < user.view.cursor[1] < 310
        await user.run("sort")
        assert user.view.cursor[1] < 110


@pytest.mark.parametrize("pair", [(LACI.a, LACI.b), (LACI.b, LACI.a)])
async def test_dna_and_its_protein_can_be_aligned_globally(pair):
    async with started(launch(*pair)) as user:
        await user.press("G")
        assert not user.study.stale
        assert (user.view.result.settings.mode, user.view.alignment.translated) == ("global", True)


@pytest.mark.parametrize("view", "45")
async def test_a_list_gives_the_error_in_the_inputs(view):
    async with opened() as user:
        await user.paste("-5")
        before = user.study.inputs.form
        await user.press(view, "enter")
        assert user.session.tab.note is user.study.checked.errors[0]
        assert user.study.message[1] == "error"
        assert user.study.inputs.form == before


async def test_the_reason_stands_in_the_place_of_a_missing_e_value():
    given = launch("haemoglobin", mode="local", matrix="PAM250", gap_open="10", gap_extend="0.5")
    async with started(given, (80, 24)) as user:
        assert "score 345 · no E-value: even random sequences align from end to end" in user.screen


async def test_significance_is_found_from_a_global_alignment():
    async with started(launch("haemoglobin"), (80, 28)) as user:
        assert user.screen.count("HBB_HUMAN  ") + user.screen.count("HBB_HUMAN 1") >= 3  # all its rows
        await user.run("significance")
        assert " bits, E " in user.screen


@pytest.mark.parametrize("start", ["preset", "match"])
async def test_typing_a_name_in_the_form_reaches_a_field_or_a_choice(start):
    async with opened(size=(80, 24)) as user:
        await user.go_to_field(start)
        user.send(*"mismatch", "enter", *"-7", "enter", *"linear", "enter", "4")
        await user.settle()
        scoring = user.view.result.settings.scoring
        assert (scoring.mismatch, scoring.gap_open, scoring.gap_extend) == (-7, 0, 4)
        await user.until(lambda: "▸Each letter" in user.screen)


async def test_a_split_alignment_has_no_mode_in_the_form():
    async with started(launch(random_dna(500, 1), random_dna(500, 1), split="true")) as user:
        assert user.study.split
        assert "mode" not in [field.name for field in user.session.panel.fields]
