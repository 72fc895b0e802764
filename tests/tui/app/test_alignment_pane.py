"""The alignment's pane: what stands out, the ruler, the cursor's words, what a change moved, and a selection."""

import random
import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from engine import Record, align
from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import launch, random_dna, started
from tui.app.drawing.alignment import alignment_lines
from tui.app.state.blocks import FEWEST_LINES
from tui.app.state.places import column_words
from tui.app.state.revision import Revision
from tui.app.style.lines import clipped_apart, width_of
from tui.app.style.look import Look

GENE = random_dna(300, 1)
MUTANT = GENE[:99] + reverse_complement(GENE[99]) + GENE[100:200] + GENE[203:]
PLAIN = Look("none", dark=True, ascii=False)


def drawn(user, room=60, width=100):
    """The pane at a size of its own, whatever the layout would give it."""
    blocks = user.session.blocks
    blocks.width = width
    blocks.catch_up(room)
    return alignment_lines(blocks, True, PLAIN)


def texts(lines):
    return ["".join(text for text, _ in line) for line in lines]


def in_role(lines, role):
    return "".join(text for line in lines for text, own in line if own == role)


def said(user, **size):
    return "\n".join(texts(drawn(user, **size)))


async def go_to(user, place):
    user.send("g", *place, "enter")
    await user.settle()


async def set_open(user, text):
    user.send("p", *"open", "enter")
    await user.settle()
    await user.press(*text, "escape")


async def copied(user, label):
    await user.run("copy")
    user.send(*label, "enter")
    await user.settle()
    return user.app.clipboard


async def test_only_the_differences_of_a_close_pair_stand_out():
    async with started(launch(MUTANT, GENE)) as user:
        lines = drawn(user)
        assert len(in_role(lines, "differs")) == 2 * 4
        assert in_role(lines, "differs").startswith(MUTANT[99] + GENE[99] + "---")
        assert PLAIN.style("differs").reverse and not PLAIN.style("dim")
        await user.run("colour by residue")
        assert set(in_role(drawn(user), "green")) == {"A"} and not in_role(drawn(user), "differs")
        await user.run("colour by residue")
        assert drawn(user) == lines


async def test_a_distant_pair_shows_what_is_conserved_and_a_fragment_is_not_distant():
    async with started(launch("haemoglobin")) as user:
        lines = drawn(user)
        # One identical pair lies in a doubtful stretch, which is set back.
        assert len(in_role(lines, "conserved")) == 2 * (user.view.alignment.identities - 1)
        assert not in_role(lines, "differs")
        assert re.fullmatch(r" overview .* identical", texts(lines)[2])
    async with started(launch(GENE[:60], GENE, mode="global")) as user:
        assert not in_role(drawn(user), "conserved")


@pytest.mark.parametrize(
    "given",
    [
        launch(MUTANT, GENE),
        launch(reverse_complement(MUTANT), GENE),
        launch("translation"),
        launch("GATTACA", "GATACA"),
    ],
    ids=["forward", "reverse", "codons", "exercise"],
)
async def test_each_tick_of_the_ruler_stands_over_the_letter_that_it_numbers(given):
    async with started(given) as user:
        lines, step, ticks = texts(drawn(user)), -1 if user.view.alignment.strand == "-" else 1, 0
        for ruler, row in pairwise(lines):
            for tick in re.finditer(r"╷(\d+)", ruler):
                _, first, letters = row[: tick.start() + 1].split()
                assert letters[-1].isalpha()
                assert int(first) + step * (len(letters.replace("-", "")) - 1) == int(tick[1])
                ticks += 1
        assert ticks >= len(lines) // 3 - 1


@pytest.mark.parametrize(("room", "width"), [(FEWEST_LINES, 46), (FEWEST_LINES, 80), (6, 60), (9, 47), (50, 200)])
async def test_at_any_size_the_pane_fits_and_gives_the_score_and_the_cursor_s_place(room, width):
    async with started(launch("haemoglobin")) as user:
        await go_to(user, "88")
        lines = drawn(user, room, width)
        assert len(lines) == user.session.blocks.height <= room
        assert max(map(width_of, lines)) <= width
        assert all(words in "".join(texts(lines)) for words in ("score 282", "A H88 · B H93 · identical"))


async def test_a_jump_lands_in_the_middle_and_a_step_scrolls_by_one_block():
    async with started(launch(GENE * 10, GENE * 10), (80, 40)) as user:
        blocks = user.session.blocks
        await go_to(user, "1500")
        before = blocks.in_view
        assert before[len(before) // 2] == blocks.wrapping.block_of(1499)
        await user.press(*["up"] * (len(before) // 2 + 1))
        assert blocks.in_view.start == before.start - 1


async def test_the_height_asked_for_shows_every_column():
    async with started(launch(random_dna(20_000, 2), random_dna(20_000, 2), band="8")) as user:
        blocks = user.session.blocks
        blocks.catch_up(blocks.lines_for_all())
        assert (blocks.columns_in_view, blocks.height) == (range(20_000), blocks.lines_for_all())


def test_every_kind_of_column_in_words():
    best = align("GGACGTTACGTACC", "ATGTTAGCGTTCC", preset="textbook")
    words = {column_words(best, column) for column in range(best.column_count)}
    assert {("G1", "before 1", "gap"), ("C4", "T2", "transition"), ("after 8", "G7", "gap")} < words
    assert {("A3", "A1", "identical"), ("A12", "T11", "different")} < words
    assert column_words(align("ATGAGATGG", "MKW", translate=True), 1) == ("AGA 4-6 (R)", "K2", "similar")
    assert column_words(align("a 1", "a 2", type="text"), 2) == ("'1' 3", "'2' 3", "different")


async def test_off_the_path_no_partner_is_claimed():
    async with started(launch("GATTACA", "GATACA")) as user:
        await go_to(user, "1 5")
        assert "A G1 · B C5 · off the path" in said(user)


def columns_of(alignment):
    """Each column as the positions of its letters, with None for a gap."""
    rows, columns = (cells.tolist() for cells in alignment.cells)
    a = [alignment.a.position(now) if now > before else None for before, now in pairwise(rows)]
    b = [alignment.b.position(now) if now > before else None for before, now in pairwise(columns)]
    return list(zip(a, b, strict=True))


def test_moved_columns_against_sets_of_pairs():
    chance = random.Random(3)
    for seed in range(150):
        a, b = Record("a", random_dna(18, seed)), Record("b", random_dna(22, seed + 1000), circular=seed % 3 == 0)
        earlier, later = (
            align(
                a,
                b,
                mode=chance.choice(["global", "local", "fit"]),
                strand=chance.choice(["forward", "forward", "reverse"]),
                gap_open=chance.randrange(6),
            )
            for _ in range(2)
        )
        pairs, columns = {each for each in columns_of(earlier) if all(each)}, columns_of(later)
        kept = pairs if earlier.strand == later.strand else set()
        expected = [
            (x, y) not in kept if x and y else any(x == old_x or y == old_y for old_x, old_y in pairs)
            for x, y in columns
        ]
        revision = Revision.of(earlier, later)
        assert revision.moved.tolist() == expected
        assert revision.dropped == sum(all(x != old_x and y != old_y for x, y in columns) for old_x, old_y in pairs)


async def test_a_change_is_told_against_the_value_before_the_typing():
    async with started(launch("haemoglobin")) as user:
        assert "was" not in said(user)
        await set_open(user, "4.0")
        assert "score 310 · was 282 · 6 columns paired otherwise" in said(user)
        assert len(in_role(drawn(user), "moved")) == "".join(texts(drawn(user))[3:]).count("^") == 6
        await user.press("Z")
        assert "score 282 · was 310" in said(user)
        await user.press("escape")
        assert "was" not in said(user) and "^" not in said(user)


async def test_a_change_that_moves_nothing_says_so_and_other_sequences_are_not_compared():
    async with started(launch(MUTANT, GENE)) as user:
        await set_open(user, "7")
        assert re.search(r"score \d+ · was \d+ · 2 differences · same pairs", said(user))
        await user.press("x")
        assert "was" not in said(user)


async def test_a_selection_is_copied_in_each_form():
    async with started(launch("haemoglobin")) as user:
        await go_to(user, "22")
        await user.press("m")
        await go_to(user, "15")
        assert "A 15-22 · B 16-21 · 8 selected" in said(user)
        rows = "HBA_HUMAN  15 WGKVGAHA 22\n              ||||  :.\nHBB_HUMAN  16 WGKV--NV 21\n"
        assert await copied(user, "selection") == rows
        assert await copied(user, "selection in FASTA") == ">HBA_HUMAN 15-22\nWGKVGAHA\n>HBB_HUMAN 16-21\nWGKV--NV\n"
        assert await copied(user, "selected B") == ">HBB_HUMAN 16-21\nWGKVNV\n"
        await user.press("escape")
        assert "selected" not in said(user)


async def test_a_slide_has_the_stretch_in_the_app_s_colours_and_names_stay_text(tmp_path):
    (path := tmp_path / "a.fa").write_text(f"><b>&\n{MUTANT}\n")
    async with started(launch(path, GENE)) as user:
        await go_to(user, "91")
        await user.press("m")
        await go_to(user, "110")
        figure = ElementTree.fromstring(await copied(user, "selection for a slide"))
    title, footnote, *words = (each.text for each in figure.findall("{*}text"))
    assert title.startswith("<b>& 91-110 against ")
    assert footnote.startswith("identity 19/20 (95.0%) here · score ") and "global" in footnote
    assert all(part in "".join(words) for part in ("╷100╷110", MUTANT[90:110], GENE[90:110]))
    differs = Look("true", dark=False, ascii=False).style("differs").bgcolor.get_truecolor().hex
    # The two letters, and the key.
    assert [each.get("fill") for each in figure.findall("{*}rect")].count(differs) == 3


async def test_too_much_for_a_slide_is_refused_before_a_name_is_typed():
    async with started(launch(GENE * 3, GENE * 3)) as user:
        user.send("e", *"slide", "enter")
        await user.settle()
        assert "a slide holds 840 columns, and this has 900" in user.screen


@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
async def test_names_that_start_alike_differ_wherever_they_stand(size, tmp_path):
    for year in (2009, 2019):
        (tmp_path / f"{year}.fa").write_text(f">Influenza_A_virus_California_segment_four_{year}\n{GENE}\n")
    async with started(launch(tmp_path / "2009.fa", tmp_path / "2019.fa"), size) as user:
        for text in (user.lines[0], said(user, width=size[0])):
            assert "2009" in text and "2019" in text
        assert user.screen.count("2009") == user.screen.count("2019") == user.screen.count("…") // 2


def test_wide_characters_are_shortened_by_their_cells():
    short = clipped_apart(["大腸菌大腸菌大腸菌_1", "大腸菌大腸菌大腸菌_2"], 10)
    assert [name[-1] for name in short] == ["1", "2"]
    assert all(width_of([(name, "")]) <= 10 for name in short)


async def test_an_exercise_is_weighed_only_on_request():
    async with started(launch("GATTACA", "GATCACA", mode="local", mismatch="-7", gap_open="9")) as user:
        await user.press("4")
        assert user.study.solved.statistics is None and "E-value" not in user.screen
        await user.run("significance")
        assert " bits, E " in said(user) and "E-value" in user.screen


async def test_the_equivalent_distance_is_offered_only_where_the_form_can_hold_it():
    async with started(launch("haemoglobin")) as user:
        await user.press("4")
        assert "distance" not in user.pane(user.canvas)
    async with started(launch("textbook-dna")) as user:
        await user.press("4")
        assert "Counted as costs, the same alignments are best, with distance" in user.screen
