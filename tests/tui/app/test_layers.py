"""Where the path is marked in each layer."""

from itertools import islice

import pytest

from engine import InputError, solve
from tests.engine.dp.models.cases import MODELS, random_case
from tests.tui.app.driving import opened, random_dna
from tui.app.state.tabs.patch import PATH, TIE

EXONS = random_dna(20, 1), random_dna(20, 2)
PAIRS = {
    "affine": ("GATTTACAGG", "GTACATTGG", {}),
    "joined": ("GATTTACAGG", "GTACATTGG", {"joined_gaps": "true"}),
    "spliced": ("".join(EXONS), f"{EXONS[0]}GT{'C' * 28}AG{EXONS[1]}", {"splice": "true"}),
}


def marked(user, role=PATH):
    tab = user.session.grid
    rows = zip(tab.port.rows, tab.paint, strict=True)
    return {(i, j) for i, row in rows for j, own in zip(tab.port.columns, row, strict=True) if own == role}


@pytest.mark.parametrize("model", PAIRS)
async def test_each_layer_marks_what_the_printed_grid_does(model):
    a, b, options = PAIRS[model]
    async with opened(a, b, size=(250, 70), **options) as user:
        await user.press("-", "-")
        grid, counts = user.view.grid, set()
        for layer in range(len(grid.layers)):
            assert marked(user) == set(grid.path_in(layer))
            assert not layer or not marked(user, TIE)
            counts.add(len(marked(user)))
            await user.press("v")
        assert len(counts) > 1


async def test_the_marks_and_the_exported_table_follow_the_tie_on_show(tmp_path):
    async with opened("GAAAT", "GAAT") as user:
        await user.press("v", "v")
        assert marked(user) == {(2, 1)}
        assert "the path is in another layer" in user.screen
        await user.press("n")
        assert marked(user) == {(3, 2)}
        user.send("e", *"table with", "enter", *str(tmp_path / "table"), "enter")
        await user.settle()
        assert [line[0] for line in (tmp_path / "table").read_text().splitlines() if "[↑" in line] == ["3"]


async def test_a_tie_that_is_no_path_of_the_suffix_table_is_marked_whole():
    async with opened("A", "ACCAA", joined_gaps="true", gap_open="1", gap_extend="0", type="dna") as user:
        await user.run("suffix")
        await user.press("v")
        for _ in range(user.study.solved.ties.count - 1):
            await user.press("n")
            assert marked(user) == set(zip(*user.view.alignment.cells, strict=True))


async def test_side_by_side_an_intron_is_no_gap():
    a, b, options = PAIRS["spliced"]
    async with opened(a, b, **options) as user:
        await user.press("g", *"20 52", "enter")
        await user.run("layers")
        assert "4 of 5, 3 of 73 columns" in user.lines[1]
        names = user.lines[2]
        gap_in_a = slice(names.index("gap in A"), names.index("gap in B"))
        assert not any("•" in line[gap_in_a] for line in user.lines)
        assert any("•" in line[names.index("best") :] for line in user.lines)


async def test_side_by_side_shows_the_source_in_its_own_layer():
    async with opened("GATTA", "GTA", size=(80, 24)) as user:
        await user.run("layers")
        await user.press("down", "down")
        assert user.cells_in("source") == ["-5•"]
        line = next(line for line in user.canvas.lines if any("source" in role for _, role in line))
        before = "".join(text for text, _ in line[: [role for _, role in line].index("path source")])
        assert before.count("2 A") == 3


@pytest.mark.parametrize("model", MODELS)
def test_every_tie_can_be_followed_through_the_layers(model):
    followed = 0
    for seed in range(12):
        try:
            result = solve(*random_case(model, seed, 6))
        except InputError:
            continue
        for tie in islice(result.alignments(), 6):
            cells = [set(result.grid.along(tie).path_in(layer)) for layer in range(len(result.grid.layers))]
            assert set().union(*cells) == cells[0]
            followed += any(cells[1:])
    assert followed > 10
