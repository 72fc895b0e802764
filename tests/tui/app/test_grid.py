"""The grid, the inspector and the alignment that shares their cursor."""

import re

import pytest

from tests.tui.app.driving import opened, random_dna


def numbers(texts):
    return [float(re.search(r"-?[\d.]*\d", text)[0]) for text in texts if re.search(r"\d", text)]


async def test_the_textbook_table_with_its_tied_arrows_path_and_sources():
    async with opened("textbook-dna", size=(60, 18)) as user:
        await user.press("end")
        rows = [re.findall(r"-?\d+[←↖↑]*", line[5:]) for line in user.pane(user.canvas).splitlines()[2:8]]
        assert rows == [
            ["0", "-2←", "-4←", "-6←", "-8←"],
            ["-2↑", "1↖", "-1←", "-3←", "-5←"],
            ["-4↑", "-1↑", "0↖", "-2←↖", "-4←↖"],
            ["-6↑", "-3↑", "-2↖↑", "1↖", "-1←"],
            ["-8↑", "-5↖↑", "-4↖↑", "-1↑", "0↖"],
            ["-10↑", "-7↑", "-4↖", "-3↑", "0↖"],
        ]
        assert numbers(user.cells_in("path")) == [0, 1, 0, 1]
        assert numbers(user.cells_in("source")) == numbers(user.cells_in("from_diagonal")) == [-1]
        assert "(5, 4) = 0" in user.screen
        assert "*diagonal: -1 + 1 = 0" in user.screen
        assert " up: 0 - 2 = -2" in user.screen


async def test_keys_move_the_cursor_and_it_stops_at_the_edges():
    async with opened("haemoglobin") as user:
        for keys, cell in [
            (["j", "down", "l"], (3, 2)),
            (["k", "h", "left", "left"], (2, 0)),
            (["end", "right"], (142, 147)),
            (["home", *[":", *"walk", "enter"] * 4, ":", *"walk back", "enter"], (2, 3)),
        ]:
            user.send(*keys)
            await user.settle()
            assert user.view.cursor == cell
            assert f"{cell} best" in user.screen
        await user.press("pagedown")
        assert user.view.cursor == (2 + len(user.session.grid.port.rows), 3)


async def test_layers_show_their_own_values():
    async with opened() as user:
        await user.press("v")
        assert "[gap in A]" in user.screen
        assert "(1, 1) gap in A = -14" in user.screen
        assert numbers(user.cells_in("cursor")) == [-14]


async def test_go_to_takes_positions_and_cells_and_refuses_others():
    async with opened("haemoglobin") as user:
        for text, cell in (("100 7", (100, 7)), ("142", (142, 147)), ("b 4", (3, 4)), ("(12, 30)", (12, 30))):
            await user.type("g" + text)
            await user.press("enter")
            assert user.view.cursor == cell
        await user.type("g999")
        await user.press("enter")
        assert "A spans 1-142, so it has no position 999" in user.screen


async def test_find_goes_through_a_then_b():
    async with opened("haemoglobin") as user:
        await user.type("/wgkv")
        await user.press("enter")
        assert "WGKV at A 15" in user.screen
        assert user.view.cursor == (15, 16)
        await user.press("n")
        assert "WGKV at B 16" in user.screen
        await user.type("/WWW")
        await user.press("enter")
        assert "WWW is not in A or B" in user.screen


async def test_zoom_runs_from_numbers_to_the_whole_table_and_back_to_exact_values():
    letters = random_dna(600, 1)
    async with opened(letters, letters[:300] + letters[320:]) as user:
        grid = user.session.grid
        assert grid.port.zoom.kind == "numbers"
        await user.press("-")
        assert grid.port.zoom.kind == "colours"
        await user.press(*"-" * 8)
        assert grid.port.is_whole(user.view.grid)
        drawn = [
            line
            for line in user.canvas.lines[3:]
            if any("heat" in role for _, role in line[2 : 2 + len(grid.port.columns)])
        ]
        assert len(drawn) > 10
        assert all(any("path" in role or role == "cursor" for _, role in line) for line in drawn[:10])
        await user.press("end")
        while not grid.port.zoom.has_numbers:
            await user.press("+")
        assert numbers(user.cells_in("cursor")) == [2 * 580 - 5 - 2 * 20]


async def test_a_band_is_shaded_and_widened_until_it_is_proven():
    core = random_dna(60, 3)
    async with opened("T" * 12 + core, core + "G" * 12, band="2") as user:
        assert "░░░" in user.pane(user.canvas)
        assert "The band lost" in user.screen
        await user.press("j", "j", "j", "j")
        assert "Outside the band" in user.screen
        while not user.view.result.proven_optimal:
            await user.run("widen")
        assert "proven optimal" in user.screen
        assert user.view.result.score == 120 - 2 * (5 + 24)


async def test_ten_million_columns_scroll_like_any_others():
    async with opened("ACGTACGTAC", random_dna(100_000, 4) * 100, mode="fit", type="dna") as user:
        await user.type("g0 9,999,999")
        await user.press("enter")
        assert "(0, 9999999) best = 0" in user.screen
        await user.press("j")
        assert (
            numbers(user.cells_in("cursor")) == user.view.grid.values(range(1, 2), range(9_999_999, 10**7))[0].tolist()
        )


async def test_the_mouse_places_the_cursor_and_changes_tab():
    async with opened("haemoglobin") as user:
        port = user.session.grid.port
        await user.pilot.click(user.canvas, (port.gutter + 3 * port.cell_width + 1, 3 + 5))
        await user.settle()
        assert user.view.cursor == (5, 3)
        lines = user.pane(user.main.views.alignment).splitlines()
        y = next(y for y, line in enumerate(lines) if "WGKV" in line)
        await user.pilot.click(user.main.views.alignment, (lines[y].index("WGKV"), y))
        await user.settle()
        assert user.view.cursor == (15, 16)
        await user.pilot.click(offset=(user.lines[0].index("Compare"), 0))
        await user.settle()
        assert user.session.tab.TITLE == "Compare"


async def test_the_alignment_moves_the_grids_cursor_and_finds_differences():
    async with opened() as user:
        assert "identity 12/14 (85.7%)  aligned 100% of A, 100% of B  gaps 1/14 (7.1%)" in user.screen
        await user.press("tab", "right")
        assert user.view.cursor == (2, 2)
        await user.run("next difference")
        assert "(4, 4) best = 3" in user.screen
        await user.run("next difference")
        assert user.view.cursor == (8, 7)
        await user.run("next difference")
        assert "No difference after" in user.screen
        await user.run("previous difference", "show differences")
        assert user.view.cursor == (4, 4)
        assert "...C...-......" in user.screen


async def test_the_alignment_scrolls_to_the_cursor():
    async with opened("haemoglobin", size=(80, 24)) as user:
        assert "TSKYR 142" not in user.screen
        await user.press("end")
        assert "TSKYR 142" in user.screen


async def test_a_frameshift_is_marked():
    bases = "ATGAAATGGTTTCATGAACTGCCGTGGTGTCATTATTGG"
    async with opened(bases + "A" + bases, "MKWFHELPWCHYW" * 2, translate="true") as user:
        assert "!" in user.pane(user.main.views.alignment)


@pytest.mark.parametrize(("a", "b", "mode"), [("AAAA", "CCCC", "local"), ("A", "C", "local")])
async def test_an_empty_alignment_says_why(a, b, mode):
    async with opened(a, b, mode=mode) as user:
        await user.run("walk the path forward", "next difference")
        await user.press("tab", "down", "end")
        assert "no pair of regions scores above 0" in user.screen


async def test_a_cell_is_named_by_the_positions_on_its_edges():
    async with opened("GATTACAGGGCTCA", "GATCACAGGCTCA", size=(200, 40), strand="reverse") as user:
        await user.fill("b_range", "5-13")
        await user.press("escape", "g")
        await user.type("12 7")
        await user.press("enter")
        assert user.view.cursor == (3, 3)
        assert "(12, 7) best" in user.screen
        assert "H(13,6) + s(" in user.screen
        await user.run("best whole")
        assert "best through (12, 7)" in user.screen


async def test_the_minimap_gives_way_to_a_table_that_then_fits():
    async with opened("GATTACAGG", "GATCACAGGCT", size=(96, 24)) as user:
        assert user.session.grid.port.is_whole(user.view.grid)
        assert "╭" not in user.screen
        await user.paste("GATTACAGG" * 3)
        assert "╭" in user.screen


async def test_the_legend_names_only_the_marks_in_view():
    async with opened("haemoglobin") as user:
        assert " path" in user.pane(user.canvas) and "tied" not in user.screen
        await user.type("g47 50")
        await user.press("enter")
        assert "tied" in user.screen


async def test_rows_whose_names_look_alike_keep_what_differs(tmp_path):
    for number in "12":
        (tmp_path / number).write_text(f">a_long_name_of_isolate_{number}\nGATTACA\n")
    async with opened(tmp_path / "1", tmp_path / "2") as user:
        assert "a_long_name_of…1 1 GATTACA 7" in user.screen
        assert "a_long_name_of…2 1 GATTACA 7" in user.screen


async def test_the_corridor_of_the_seeds_is_shaded_until_the_exact_answer_is_asked_for():
    a = random_dna(60, 3)
    async with opened(a, a[:30] + a[33:], band="seeds") as user:
        assert "seeds: not proven" in user.screen
        assert not user.view.grid.inside(range(1), range(50, 51)).any()
        await user.run("widen")
        assert user.view.result.proven_optimal
        assert user.view.result.seeds is None
