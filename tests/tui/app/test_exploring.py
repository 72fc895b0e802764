"""Ties, step-through, a cell's story and a given alignment."""

from tests.tui.app.driving import opened


async def test_ties_are_tinted_counted_and_visited_in_a_cycle():
    async with opened() as user:
        assert user.cells_in("tie")
        seen = []
        for number in (2, 3, 1):
            await user.press("n")
            assert f"alignment {number} of 3" in user.screen
            seen.append(user.view.alignment.b_aligned)
        assert sorted(seen) == ["GATCACA-GGCTCA", "GATCACAG-GCTCA", "GATCACAGG-CTCA"]
        await user.press("N")
        assert "alignment 3 of 3" in user.screen
        await user.run("upmost")
        assert "GATCACAGG-CTCA" in user.screen
        assert user.session.tab.command().endswith("--prefer up,diagonal,left")
        await user.run("downmost")
        assert "GATCACA-GGCTCA" in user.screen


async def test_a_long_alignment_is_counted_on_a_key(monkeypatch):
    monkeypatch.setattr("tui.app.state.study.MOST_COLUMNS_COUNTED", 5)
    async with opened() as user:
        assert "alignment 1 (:count for all)" in user.screen
        await user.run("count")
        assert "alignment 1 of 3" in user.screen


async def test_stepping_fills_in_three_orders_and_then_traces_back():
    async with opened("textbook-dna") as user:
        await user.run("step forward")
        await user.type("n" * 6)
        assert user.view.cursor == (1, 1)
        assert "filling by row, cell 7 of 30" in user.screen
        assert "(1, 1) = 1" in user.screen
        assert "-10" not in "".join(line[:45] for line in user.pane(user.canvas).splitlines())
        assert not user.cells_in("path")[1:]
        await user.run("step back")
        assert user.view.cursor == (1, 0)
        await user.run("order of")
        assert user.view.cursor == (5, 0)
        await user.run("order of")
        assert user.view.cursor == (2, 0)
        await user.run("skip to the traceback", "step forward")
        assert "traceback, cell 2 " in user.screen
        assert user.view.cursor == (4, 3)
        await user.press("escape")
        assert not user.view.stepper


async def test_play_runs_to_the_end_of_the_traceback_and_stops():
    async with opened("AC", "A") as user:
        await user.press("space")
        await user.run("faster", "faster", "faster")
        await user.until(lambda: not user.view.stepper.playing)
        await user.settle()
        assert "paused: traceback, cell 3, the last" in user.screen


async def test_the_suffix_table_has_the_score_in_its_first_cell_and_fills_from_the_last():
    async with opened("haemoglobin") as user:
        await user.run("suffix")
        await user.press("home")
        assert "(0, 0) best = 282" in user.screen
        assert "↘" in user.screen
        await user.run("step forward", "step forward")
        assert user.view.cursor == (142, 146)


async def test_a_cells_story():
    async with opened("textbook-dna") as user:
        await user.press("j")
        await user.run("best alignment that")
        assert "score -1 · best ending at (2, 1)" in user.screen
        assert (user.view.alignment.a_aligned, user.view.alignment.b_aligned) == ("AT", "A-")
        await user.run("best whole")
        assert "score -2 · best through (2, 1) · 2 worse than the best, 0" in user.screen
        await user.press("escape")
        assert "score 0 · alignment 1 of 1" in user.screen


async def test_my_alignment_is_scored_by_column_and_drawn():
    async with opened("textbook-dna") as user:
        user.send(":", *"score my", "enter", *"ATGAC", "enter", *"A-CGC", "enter")
        await user.settle()
        assert "score -2 · my alignment · 2 worse than the best, 0" in user.screen
        assert "+1 -2 -1 -1 +1" in user.screen
        await user.run("score my")
        await user.paste("ATGAC--\n---ACGC\n")
        await user.press("enter")
        assert "score -8 · my alignment · 8 worse" in user.screen
        assert user.view.alignment.cells[0].tolist() == [0, 1, 2, 3, 4, 5, 5, 5]


async def test_rows_of_other_sequences_bring_those_in_and_uneven_rows_are_kept_for_mending():
    async with opened("textbook-dna") as user:
        user.send(":", *"score my", "enter", *"GGTT", "enter", *"G-T", "enter")
        await user.settle()
        assert "the rows differ in length" in user.screen
        await user.press("T", "enter")
        assert "score 1 · my alignment · as good as the best" in user.screen
        assert user.view.result.b.letters == "GTT"


async def test_the_fill_plays_on_when_the_suffix_table_arrives():
    async with opened("haemoglobin") as user:
        user.send(":", *"suffix", "enter", "space")
        await user.until(lambda: user.view.grid.direction == "suffix" and user.view.stepper)
        assert user.view.stepper.playing
