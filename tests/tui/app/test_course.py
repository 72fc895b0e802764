"""What a course needs of the app."""

import re

import pytest

from engine import Settings, solve
from tests.tui.app.driving import opened
from tui.app.state.practice import Practice

SMALL = (80, 24)


async def test_linear_gaps_have_one_table_and_no_layer_names():
    async with opened("ATGAC", "ACGC", preset="textbook", size=SMALL) as user:
        assert "gap in A" not in user.screen
        await user.press("v")
        assert "only this one table" in user.screen


async def test_the_layers_stand_side_by_side():
    async with opened("ATGAC", "ACGC", size=SMALL) as user:
        await user.run("layers")
        assert re.search("3 of 5 columns.*\n ends in a pair +gap in A +gap in B +best", user.screen)


async def test_two_layers_stand_above_two_where_that_shows_them_whole():
    async with opened("ATGAC", "ACGC") as user:
        await user.run("layers")
        assert "columns" not in user.lines[1]
        assert re.search("ends in a pair +gap in A *\n(.*\n)+.*gap in B +best", user.screen)


def test_the_best_layer_is_the_best_of_the_other_three():
    grid, whole = solve("ATGACCA", "ACGCA").grid, (range(8), range(6))
    layers = [grid.pair_values(*whole), grid.values(*whole, 1), grid.values(*whole, 2)]
    best = [
        max(each for each in cell if each == each) for cell in zip(*(layer.ravel() for layer in layers), strict=True)
    ]
    assert best == grid.values(*whole).ravel().tolist()


async def test_cells_with_three_arrows_stay_apart():
    async with opened(
        "AAAAAAAAAAAAAAAAAA", "CCCCCCCCCC", match="1", mismatch="-2", gap_open="0", gap_extend="1"
    ) as user:
        assert "-2←↖↑· -3←↖↑" in user.screen
        assert not re.search(r"[←↖↑][-\d]", user.screen)


async def test_step_through_gives_nothing_away():
    async with opened("ATGAC", "ACGC", preset="textbook") as user:
        await user.run("step forward")
        assert "score 0" not in user.screen
        assert "identity" not in user.screen
        await user.run("skip to the traceback")
        assert "score 0" in user.screen
        assert "identity" not in user.screen
        await user.run("skip to the traceback")
        assert "identity" in user.screen


async def test_hirschberg_step_by_step():
    async with opened("ATGAC", "ACGC", preset="textbook", size=SMALL) as user:
        await user.run("hirschberg")
        assert "holds 5 of 30 cells" in user.screen
        await user.run("step forward", "step forward")
        assert "The sum is best, 0, at (2, 2)" in user.screen
        await user.run("skip to the traceback")
        assert "held at most 10 of 30 cells" in user.screen
        await user.press("escape")
        assert "identity" in user.screen


async def test_practice_explains_a_wrong_entry():
    async with opened("AT", "AC", preset="textbook", type="dna", size=SMALL) as user:
        await user.run("practice")
        assert "score" not in user.screen
        for value in "0", "-2", "-4", "-2", "-4":
            await user.press(*value, "enter")
        assert "-4 is what 'up' gives" in user.screen
        for value in "1", "-1", "-4", "-1", "0", "u":
            await user.press(*value, "enter")
        assert "Going up does not give" in user.screen
        await user.press("d", "enter", "d", "enter")
        assert "Wrong entries: 2" in user.screen


@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
def test_practice_can_show_every_step_under_affine_gaps(mode):
    result = solve("ATGACCATTG", "ATGACTTG", Settings(mode=mode))
    practice = Practice(result.grid, False)
    while not practice.is_done:
        practice.answer("")
    assert practice.path[::-1] in [list(zip(*each.cells, strict=True)) for each in result.alignments()]


async def test_significance_is_shown_unasked():
    async with opened("haemoglobin", mode="local") as user:
        assert "114 bits" in user.screen


async def test_a_doubtful_match_has_its_figures_beside_the_caution():
    async with opened("MKTAYIAKQRQISFVK", "GGHWPLDERQCNNMEY", mode="local") as user:
        assert re.search(r"bits, E [\d.]+ · (no better than|may be) chance", user.screen)


async def test_the_dot_plot_aligns_its_view_under_a_distance():
    async with opened("ATGACCATTG", "GGATGACTTG", distance="true") as user:
        await user.press("2")
        await user.run("align just")
        assert (user.view.result.settings.mode, user.session.study.stale) == ("fit", False)


async def test_the_textbook_s_names_are_in_the_palette_and_its_keys_on_offer():
    async with opened("ATGAC", "ACGC", free_ends="a-start", size=SMALL) as user:
        for words, mode in ("smith", "local"), ("semi-global", "overlap"), ("needleman", "global"):
            user.send(":", *words, "enter")
            await user.settle()
            assert (user.view.result.settings.mode, user.study.stale) == (mode, False)
        user.send(":", *"textbook", "enter")
        await user.settle()
        assert user.view.result.score == 0
        assert "Space play  p parameters  :practice" in user.lines[-1]


def test_practice_offers_no_choice_where_there_is_one_way():
    practice = Practice(solve("AT", "AC", Settings(preset="textbook")).grid, False)
    practice.answer("0")
    assert practice.feedback[0] == "Right, 0: start here with 0."
    practice.answer("2")
    assert practice.feedback[0] == "No move gives 2. There is only one way here: left (0 - 2)."


async def test_plain_reversed_runs_are_drawn_as_the_legend_says():
    async with opened("GATTACAGGCATTT", "TTTACGGACATTAG", size=SMALL) as user:
        await user.press("2")
        await user.run("window: longer", "window: longer", "window: longer", "plain reversed")
        assert "╱ reversed (11)" in user.screen
        assert user.screen.count("╱") == 14 + 1


async def test_a_tie_is_not_called_worse_than_the_first():
    async with opened("GATTACA", "GCATGCT", size=(80, 24), preset="textbook", gap_extend="1") as user:
        await user.press("n")
        assert "alignment 2 of 3" in user.screen and "Esc back to the first" in user.lines[-1]
