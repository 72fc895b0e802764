"""The layout follows the pair."""

import re
from itertools import combinations

import pytest

from tests.tui.app.driving import launch, opened, random_dna, started
from tui.app.style.look import Look

TEN, TWELVE = "GATTACAGGC", "CTTGATCACAGG"


def table_on_screen(user):
    """The numbers of each row, as a reader would take them from the screen."""
    port = user.session.grid.port
    rows = [line[port.gutter :] for line in user.pane(user.canvas).splitlines()[1 + port.header :]]
    return [numbers for row in rows if (numbers := [int(each) for each in re.findall(r"-?\d+", row)])]


def whole_table(user):
    grid = user.view.grid
    return grid.values(range(grid.m + 1), range(grid.n + 1)).tolist()


@pytest.mark.parametrize(
    ("pair", "size"),
    [
        (("textbook-protein",), (80, 24)),
        (("textbook-dna",), (80, 24)),
        ((TEN, TWELVE), (80, 24)),
        ((TWELVE, TEN), (80, 24)),
        (("HEAGAWGHEEWW", "PAWHEAEWKL"), (80, 24)),
        ((), (80, 24)),
        ((), (120, 40)),
        ((), (200, 55)),
        ((random_dna(24, 1), random_dna(20, 2)), (120, 40)),
    ],
)
async def test_a_table_that_can_fit_is_shown_whole_with_the_alignment(pair, size):
    async with started(launch(*pair, mode="global"), size) as user:
        assert table_on_screen(user) == whole_table(user)
        assert not re.search("[←↖↑]-", user.screen)
        assert user.view.alignment.a_aligned in user.screen and user.view.alignment.b_aligned in user.screen
        areas = [area for area in user.session.layout[:4] if area.height]
        assert all(area.bottom <= size[1] - 3 for area in areas)
        for one, other in combinations(areas, 2):
            assert one.bottom <= other.y or other.bottom <= one.y or one.x + one.width <= other.x


async def test_the_form_folds_only_for_a_table_that_then_fits_and_returns_on_its_key():
    async with opened() as user:
        assert user.session.shows_panel
    async with opened(random_dna(20, 1), random_dna(20, 2)) as user:
        assert not user.session.shows_panel
        await user.press("p")
        assert "Mode" in user.screen
    async with opened(random_dna(40, 1), random_dna(40, 2)) as user:
        assert user.session.shows_panel


async def test_a_cell_with_no_room_for_its_arrows_says_that_it_has_several():
    async with opened(size=(80, 24)) as user:
        assert "-17* -19*" in user.screen
        assert "(1, 1) best = 2  diagonal: 0 + 2 = 2" in user.lines[1]


async def test_the_recurrence_stands_beside_the_table_and_shares_its_colours_with_the_cells():
    async with opened("textbook-dna", size=(80, 24)) as user:
        await user.press("end")
        assert user.session.layout.inspector.y == 0
        assert [" ".join(line.split()) for line in user.pane(user.main.views.inspector).splitlines()[1:5]] == [
            "H(5,4) = max of",
            "H(4,3) + s(C,C) = -1 + 1 = 0 *",
            "H(4,4) - gap = 0 - 2 = -2",
            "H(5,3) - gap = -3 - 2 = -5",
        ]
        terms = {role: text for line in user.main.views.inspector.lines for text, role in line}
        for role, cell, value in (("diagonal", "4,3", "-1"), ("above", "4,4", "0"), ("left", "5,3", "-3")):
            assert terms[f"from_{role}"] == f"H({cell})"
            assert re.findall(r"-?\d", "".join(user.cells_in(f"from_{role}"))) == [value]


async def test_a_distance_takes_the_least():
    async with opened("edit-distance") as user:
        assert "H(1,1) = min" in user.screen and "H(0,1) + gap" in user.screen


async def test_tied_alignments_are_listed_together_and_the_one_on_show_is_marked():
    async with opened() as user:
        await user.press("n")
        listed = user.pane(user.main.views.ties)
        assert "3 alignments tie at score 14" in listed and "▸ 2 GATTACAGGGCTCA" in listed
        assert listed.splitlines()[2].split() == ["GATCACA-GGCTCA", "GATCACAG-GCTCA", "GATCACAGG-CTCA"]


async def test_a_long_pair_leaves_its_grid_to_a_key_and_the_arrows_move_along_the_alignment():
    async with started(launch("haemoglobin"), (80, 24)) as user:
        assert user.session.is_grid_folded and "Tab grid" in user.screen
        column = user.view.column
        await user.press("right", "right")
        assert user.view.is_on_path and user.view.column == column + 2
        for key in ("tab", "1", "z", "enter", "+"):
            await user.press(key)
            assert user.session.layout.tab.height >= 9, key
            await user.press("escape")
            assert user.session.is_grid_folded, key


async def test_a_wide_window_has_a_long_pairs_grid_beside_its_alignment():
    async with started(launch("haemoglobin"), (200, 55)) as user:
        layout = user.session.layout
        assert layout.tab.y == layout.alignment.y == 0 and layout.tab.width < layout.alignment.x
        assert user.session.grid.port.is_whole(user.view.grid)


async def test_the_optimum_that_a_band_missed_is_drawn_over_it_also_without_colour():
    async with opened("TTTTGATTACAG", "GATTACAGCC", band="2", gap_open="1", look=Look("none", True, False)) as user:
        optimum, path = (
            set(zip(*each.cells, strict=True)) for each in (user.study.solved.unbanded, user.view.alignment)
        )
        assert "".join(user.cells_in("missed")).count("◆") == len(optimum - path - {(1, 0)}) > 8


async def test_the_minimap_touches_an_edge_only_where_the_view_does():
    async with opened(random_dna(40, 1), random_dna(40, 2), size=(80, 24)) as user:
        frame = re.compile("╭([─━]+)╮")
        assert re.fullmatch("━+─+", frame.search(user.screen)[1])
        await user.press("end")
        assert re.fullmatch("─+━+", frame.search(user.screen)[1])
        await user.press(*["left"] * 14)
        assert re.fullmatch("─+━+─+", frame.search(user.screen)[1])
