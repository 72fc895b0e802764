"""The parameter form."""

import pytest

from engine.pairwise.solving import score
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from tests.tui.app.driving import opened


def names(user):
    return {field.name for field in user.session.panel.fields}


async def test_a_preset_gives_that_tools_score_and_spells_out_its_gaps():
    async with opened("haemoglobin", gap_open="3") as user:
        assert "gap of 1 costs 4; 2 cost 5" in user.screen
        await user.press("p", "right", "right")
        assert "score 292.5" in user.screen
        assert "identity 65/149" in user.screen
        assert "gap of 1 costs 10; 2 cost 10.5" in user.screen


async def test_an_error_stands_beside_its_field_and_nothing_is_lost():
    async with opened() as user:
        await user.fill("gap_open", "-4")
        lines = user.pane(user.main.controls.panel).splitlines()
        at = next(y for y, line in enumerate(lines) if "Open" in line)
        assert "-4" in lines[at]
        assert "Open is a cost" in lines[at + 1]
        assert "stale · score 14" in user.screen
        await user.press("home", "delete", "end", ",", "5")
        assert "score 14.5" in user.screen


async def test_only_the_models_own_fields_show_and_the_others_keep_their_text():
    async with opened(gap_open="7") as user:
        assert not names(user) & {"matrix", "gap_costs", "max_gaps", "frameshift"}
        await user.go_to_field("gaps")
        await user.press("right")
        assert "gap_costs" in names(user)
        assert not names(user) & {"gap_open", "gap_extend", "band"}
        assert "gap of 1 costs 4; 2 cost 6" in user.screen
        await user.press("left")
        assert user.view.result.settings.scoring.gap_open == 7


@pytest.mark.parametrize(
    ("field", "keys", "scoring"),
    [
        ("gaps", ["right"], Scoring(gap_costs=[4, 6, 7])),
        ("gaps", ["right", "right"], Scoring(gap_log=True)),
        ("gaps", ["left", "left"], Scoring(max_gaps=3)),
        ("joined_gaps", ["right"], Scoring(joined_gaps=True)),
        ("gap_convention", ["right"], Scoring(gap_convention="emboss")),
        ("pairs", ["right"], Scoring(matrix="NUC.4.4")),
        ("transition", ["-", "1"], Scoring(transition=-1)),
        ("distance", ["right"], Scoring(distance=True)),
    ],
)
async def test_each_model_is_reached_by_keys(field, keys, scoring):
    a, b = "AACATTTTTTTTTTCCGGAC", "AACAGGGGGGGGGCCAGAC"
    async with opened(a, b) as user:
        await user.go_to_field(field)
        await user.press(*keys)
        assert user.view.result.settings.parameters() == Settings(scoring).in_force("dna").parameters()
        assert f" {score(a, b, scoring)} " in user.pane(user.main.views.alignment).splitlines()[0]


async def test_a_matrix_is_chosen_from_a_filtered_list():
    async with opened("haemoglobin") as user:
        await user.go_to_field("matrix")
        await user.press("enter")
        await user.type("pam250")
        await user.press("enter")
        assert "global  PAM250 (1/3 bit)  gap 11+k" in user.screen


async def test_the_equivalent_distance_is_shown_and_converted_to():
    async with opened() as user:
        assert "as distance" not in user.screen
        await user.press("4")
        assert "the same alignments are best, with distance 13" in user.screen
        rows = user.view.alignment.b_aligned
        await user.run("convert")
        assert "distance 13 · was score 14 · alignment 1 of 3" in user.screen
        assert "Score 14 is now distance 13, with the same alignments." in user.screen
        assert user.view.alignment.b_aligned == rows


async def test_a_small_window_folds_the_panel_away_and_one_key_brings_it_back():
    async with opened(size=(80, 24)) as user:
        assert "Preset" not in user.screen
        await user.press("p")
        assert "Preset" in user.screen
        await user.go_to_field("prefer")
        assert "Ties prefer" in user.screen
        await user.press("escape")
        assert "Ties prefer" not in user.screen
        assert "GATCACA-GGCTCA" in user.screen


async def test_a_list_of_choices_opens_on_the_one_in_use_and_explains_them():
    async with opened("haemoglobin") as user:
        await user.go_to_field("matrix")
        await user.press("enter")
        assert user.app.dialog.choice.label == "BLOSUM62"
        assert "BLOSUM62" in user.pane(user.app.dialog.options).split()
        await user.press("escape")
        await user.go_to_field("mode")
        await user.press("enter")
        assert "fit      all of A inside B" in user.screen


async def test_a_matrix_file_is_read_again_when_the_work_restarts(tmp_path):
    path = tmp_path / "matrix.txt"
    path.write_text("  A C\nA 3 0\nC 0 3\n")
    async with opened("ACCA", "ACCA", matrix=str(path)) as user:
        assert "score 12 " in user.screen
        path.write_text("  A C\nA 5 0\nC 0 5\n")
        await user.run("restart")
        assert "score 20 " in user.screen


async def test_p_returns_to_the_field_last_used():
    async with opened() as user:
        await user.fill("gap_open", "4")
        await user.press("escape", "a", "escape", "p", "3")
        assert user.view.result.settings.scoring.gap_open == 3


async def test_going_back_and_comparing_reuse_the_table(monkeypatch):
    async with opened() as user:
        first = user.view.result
        await user.fill("gap_open", "4")
        await user.press("escape", "Z")
        assert user.view.result is first
        modes = []
        monkeypatch.setattr(
            "engine.analysis.compare.comparing.solve", lambda a, b, settings, job: modes.append(settings.mode) or first
        )
        await user.press("4")
        assert modes == ["overlap", "fit", "local"]
        await user.run("restart")
        assert user.view.result is not first


@pytest.mark.parametrize("field", ["mode", "gap_open"])
async def test_the_palette_and_the_notices_open_from_the_form(field):
    async with opened() as user:
        await user.go_to_field(field)
        for key, title in (":", "Commands"), ("!", "Notices"):
            await user.press(key)
            assert user.session.question.title == title
            await user.press("escape")
        assert user.session.panel.field.name == field and not user.study.was_edited
