"""The dot plot, hits, compare, differences and search."""

import pytest

from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import opened, random_dna
from tui.app.drawing.lists.differences import differences_page

CORE = random_dna(300, 1)


def roles(pane):
    return {role for line in pane.lines[:-1] for text, role in line if text.strip()}


async def test_the_dot_plot_shows_an_inversion_and_its_keys_change_it():
    async with opened(CORE, CORE[:100] + reverse_complement(CORE[100:200]) + CORE[200:]) as user:
        await user.press("2")
        tab = user.session.tab
        assert {"forward", "reverse"} <= roles(user.canvas)
        assert "window 15" in user.screen
        await user.run("window: longer")
        threshold, count = tab.plot.threshold, tab.plot.hit_count
        await user.run("threshold: lower", "threshold: lower", "threshold: lower")
        assert f"window 16  threshold {threshold - 3}" in user.screen
        assert tab.plot.hit_count > count
        await user.run("k-mers")
        assert "k-mers of 7" in user.screen
        assert tab.command().endswith("--window 7 --threshold 7")
        await user.run("default", "braille")
        assert "╱" in user.screen
        await user.run("chain")
        assert "chain" in roles(user.canvas)
        await user.run("path as")
        assert "trail" in roles(user.canvas)


async def test_zooming_the_dot_plot_follows_a_repeat_down_to_its_cells():
    letters = random_dna(400, 2) + CORE[:60] + random_dna(400, 3) + CORE[:60] + random_dna(80, 4)
    async with opened(letters) as user:
        tab = user.session.tab
        assert "A against itself" in user.screen
        await user.pilot.click(user.canvas, (7 + tab.area.across.place(890), 3 + tab.area.down.place(430)))
        await user.press(*"+" * 7)
        assert tab.area.is_closest
        assert "╲" in user.screen
        await user.press("enter")
        i, j = user.view.cursor
        assert user.session.tab is user.session.grid
        assert j - i == 460


async def test_hits_are_offered_listed_and_shown_on_the_grid():
    primer = CORE[:20]
    async with opened(
        primer, CORE[100:150] + primer + CORE[200:250] + reverse_complement(primer), strand="both"
    ) as user:
        await user.press("5")
        assert "Press Enter to switch to local mode" in user.screen
        await user.press("enter")
        assert [(hit.score, hit.b_start, hit.strand) for hit in user.session.tab.found[:2]] == [
            (40, 51, "+"),
            (40, 121, "-"),
        ]
        assert "51-70" in user.screen
        await user.press("down", "enter", "end")
        assert "hit 2" in user.screen
        assert "(1, 140) best = 40" in user.screen  # the reverse strand ends on A's first letter
        await user.press("escape")
        assert user.view.grid is user.view.result.grid


async def test_compare_lists_the_modes_and_switches_to_one():
    async with opened("ACGTAC", "TTTTACGTACTTTT") as user:
        await user.press("4")
        rows = [line.replace("*", "").split()[:2] for line in user.pane(user.canvas).splitlines()[2:6]]
        assert rows == [["global", "-14"], ["overlap", "12"], ["fit", "12"], ["local", "12"]]
        await user.press("down", "down", "enter")
        assert user.view.result.settings.mode == "fit"
        assert " fit *" in user.screen


async def test_at_most_k_gaps_has_a_chart():
    async with opened("AACCGGTT", "AAGGTT", max_gaps="2") as user:
        await user.press("4")
        rows = [line.split()[:2] for line in user.pane(user.canvas).splitlines()[2:5]]
        assert rows == [["0", "none"], ["1", "12"], ["2", "12"]]
        await user.press("down", "enter")
        assert user.view.result.settings.scoring.max_gaps == 1


async def test_the_differences_of_a_short_pair_give_the_string_after_each_step():
    async with opened("edit-distance") as user:
        await user.press("3")
        rows = [line.split() for line in user.pane(user.canvas).splitlines()[2:5]]
        assert [row[-1] for row in rows] == ["KITTING", "KITTENG", "KITTEN"]
        await user.press("down", "enter")
        assert user.view.cursor == (5, 5)


async def test_a_short_pair_s_neighbouring_differences_are_listed_one_by_one():
    async with opened("GATTACA", "GACCACA", distance="true") as user:
        await user.press("3")
        assert [row[-1][0][0] for row in differences_page(user.session.tab).rows] == ["GATCACA", "GATTACA"]


async def test_a_search_ranks_records_and_enter_opens_the_pair(tmp_path):
    records = {"far": random_dna(50, 5), "near": CORE[:20], "same": "TT" + CORE[:40]}
    (database := tmp_path / "all.fa").write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    async with opened(CORE[:40], "ACGT") as user:
        await user.press("7", "enter")
        await user.paste(str(database))
        await user.press("enter")
        rows = [line.split()[1:5] for line in user.pane(user.canvas).splitlines()[2:4]]
        assert [(row[0], row[1], row[3]) for row in rows] == [("80", "73.4", "same"), ("40", "37.4", "near")]
        await user.press("down", "enter")
        assert (user.view.result.b.id, user.view.result.score) == ("near", 40)
        assert user.session.tab is user.session.grid


async def test_a_view_that_cannot_serve_says_why():
    async with opened("ATGAAATGGTTTCATGAACTGCCG", "MKWFHELP", translate="true") as user:
        await user.press("2")
        assert "does not translate" in " ".join(user.pane(user.canvas).split())


async def test_a_mode_can_be_chosen_before_it_is_compared():
    async with opened() as user:
        user.send("4", "down", "down", "enter")
        await user.settle()
        assert user.view.result.settings.mode == "fit"
        assert "fit: all of A inside B" in user.screen


@pytest.mark.parametrize("strand", "+-")
async def test_a_repeat_in_the_dot_plot_is_aligned_by_itself(strand):
    repeat = random_dna(100, 7)
    copy = repeat if strand == "+" else reverse_complement(repeat)
    async with opened(random_dna(200, 8) + repeat + random_dna(1200, 9) + copy + random_dna(400, 10)) as user:
        user.session.tab.cursor = 250, 1550
        await user.press("+", "+", "enter")
        assert "Off the alignment" in user.screen
        await user.press("2")
        await user.run("align just")
        found = user.view.alignment
        assert user.session.tab is user.session.grid
        assert found.strand == strand
        assert 190 < found.a_start <= 201 < 300 <= found.a_end < 310
        assert 1490 < found.b_start <= 1501 < 1600 <= found.b_end < 1610
        await user.press("Z")
        assert user.view.alignment.length == 2000


async def test_a_refused_plot_offers_the_defaults_only_if_they_were_left():
    async with opened("translation") as user:
        await user.press("2")
        assert "looks like DNA" in user.screen
        assert "restores" not in user.screen


async def test_a_long_list_is_paged_and_its_rows_can_be_clicked():
    changed = "".join(reverse_complement(letter) if at % 15 == 12 else letter for at, letter in enumerate(CORE))
    async with opened(CORE, changed, size=(80, 24), gap_open="50") as user:
        await user.press("3", "end")
        assert "20 of 20" in user.screen
        assert " 298  substitution" in user.screen
        await user.press("home")
        for _ in range(2):
            await user.pilot.click(user.main.views.table, (5, 3))
            await user.settle()
        assert (user.session.tab, user.view.cursor) == (user.session.grid, (43, 43))
