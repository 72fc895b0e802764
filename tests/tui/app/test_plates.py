"""The Reads tab leads with the clones: a plate, what was wanted of it, several references, and pile-ups."""

import random
import shlex
from pathlib import Path

import pytest

from engine import InputError, read_sequence
from engine.sequences.letters import reverse_complement
from samples import PLASMID, READS
from tests.faults import FAULTS
from tests.simulated_reads import ab1, mixed_signals
from tests.tui.app.driving import random_dna, started
from tui.app.drawing.lists.reads import reads_page
from tui.app.running import farewell
from tui.app.state.tabs import piled_reads
from tui.app.style.look import Look
from tui.commands.opening import launch_for
from tui.commands.request import Request

GENE, OTHER = random_dna(400, 1), random_dna(400, 2)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plate").mkdir()
    Path("gene.fa").write_text(f">gene\n{GENE}\n")


def changed(letters, *places):
    return "".join(reverse_complement(letter) if at in places else letter for at, letter in enumerate(letters, 1))


def change_at(position):
    return f"{position} {GENE[position - 1]}>{reverse_complement(GENE[position - 1])}"


def write_clone(name, letters, reverse=None, as_trace=False):
    for primer, read in (("F", letters), ("R", reverse_complement(reverse or letters))):
        if as_trace:
            Path(f"plate/{name}_{primer}.ab1").write_bytes(ab1(name, *mixed_signals(random.Random(0), [(read, 1)])))
        else:
            Path(f"plate/{name}_{primer}.fq").write_text(f"@{name}_{primer}\n{read}\n+\n{'I' * len(read)}\n")


def write_plate(as_trace=False):
    for number in range(1, 49):
        write_clone(f"c{number}", changed(GENE, 100 + number) if number % 4 else GENE, as_trace=as_trace)


def app(*words, size=(120, 40), look=None, **options):
    return started(launch_for(Request(tuple(map(str, words)) or ("plate", "gene.fa"), options)), size, look)


def cell(user, name):
    return next(line.split(f" {name} ")[1].strip() for line in user.lines if f" {name} " in line)


@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
async def test_a_plate_is_on_one_screen_with_its_changes(size):
    write_plate()
    async with app(size=size) as user:
        assert "= matches: 12  × differs: 36" in user.screen and "disagree" not in user.screen
        for number in range(1, 49):
            assert cell(user, f"c{number}").startswith(f"× {change_at(100 + number)}" if number % 4 else "= ")
        await user.press("end", "up")
        assert f"Finding 1 of 1: {change_at(147)}" in user.screen
        assert "c47_F.fq" in user.screen and "c47_R.fq" in user.screen and "c46_F" not in user.screen


async def test_the_traces_keep_their_room_under_a_plate_and_all_fits_at_any_size():
    write_plate(as_trace=True)
    async with app(look=Look("none", dark=True, ascii=True)) as user:
        tab = user.session.reads
        assert len(reads_page(tab).traced) == 2 and user.screen.isascii()
        for tab.width in (40, 80, 200):
            for tab.height in range(6, 60):
                page = reads_page(tab)
                used = 1 + bool(page.headings) + len(page.above) + len(page.rows) + len(page.remarks)
                assert used + sum(1 + each.height for each in page.traced) <= tab.height
                assert page.traced or tab.height < 36


async def test_a_click_chooses_a_clone_in_its_column():
    write_plate()
    async with app(size=(80, 24)) as user:
        y = next(y for y, line in enumerate(user.lines) if " c27 " in line)
        await user.pilot.click(offset=(user.lines[y].index(" c27 ") + 1, y))
        await user.settle()
        assert "c27, 2 reads: differs" in user.screen


async def test_the_keys_go_through_findings_and_reads_and_open_the_chosen_read():
    write_clone("c1", changed(GENE, 100, 300))
    write_clone("c2", GENE)
    write_clone("c3", changed(GENE, 200))
    async with app() as user:
        await user.press("right")
        assert f"Finding 2 of 2: {change_at(300)}" in user.screen
        await user.press("right", "n", "enter")
        assert user.view.result.a.id == "c3_R" and user.view.grid.b.position(user.view.cursor[1]) == 200
        await user.press("n")
        assert user.view.result.a.id == "c1_F"
        await user.press("escape", "left")
        assert user.session.tab is user.session.reads and change_at(200) in user.screen.split("Finding")[1]


async def test_the_reads_of_one_clone_disagree():
    write_clone("c1", changed(GENE, 100), reverse=GENE)
    write_clone("c2", GENE)
    async with app() as user:
        assert "reads disagree at 100: c1_F.fq against c1_R.fq" in user.screen
        await user.press("down")
        assert "disagree" not in user.screen


async def test_a_sheet_and_an_expected_change_hold_and_are_in_the_command_line():
    write_clone("a", changed(GENE, 100))
    write_clone("b", GENE)
    rows = "a_F.fq,[bold]kept\na_R.fq,[bold]kept\nb_F.fq,parent[/]\nb_R.fq,parent[/]\n"
    Path("my sheet.csv").write_text("file,clone\n" + rows)
    wanted = change_at(100).replace(" ", "")
    async with app(sheet="my sheet.csv", expect=wanted) as user:
        assert cell(user, "[bold]kept").startswith("matches") and f"lacks {wanted}" in cell(user, "parent[/]")
        await user.press("down")
        assert f"Finding 1 of 1: the expected {wanted} is not there" in user.screen
        assert shlex.split(farewell(user.session)[-1])[-4:] == ["--sheet", "my sheet.csv", "--expect", wanted]


async def test_an_expected_change_makes_one_read_a_check():
    async with app(READS / "sim_missense.ab1", PLASMID, expect="E36V") as user:
        assert "matches: 1" in user.screen and "E36V as expected" in user.screen


@pytest.mark.parametrize(
    ("words", "options", "message"),
    [
        (("plate", "gene.fa"), {"expect": "I20C"}, "cannot expect 'I20C': gene has no CDS"),
        (("plate", "gene.fa"), {"sheet": "none.csv"}, "none.csv"),
        (("plate", "gene.fa"), {"sheet": "plate"}, "--sheet takes a file"),
        (("plate", "gene.fa"), {"sheet": "bad.csv"}, "bad.csv, line 2: the reference has no record x"),
        (("gene.fa",), {"expect": "I20C"}, "--expect is for checking reads"),
    ],
)
def test_a_bad_sheet_or_change_is_refused_in_the_shell(words, options, message):
    write_clone("a", GENE)
    Path("bad.csv").write_text("file,clone,reference\na_F.fq,a,x\n")
    with pytest.raises(InputError, match=message):
        launch_for(Request(words, options))


async def test_each_clone_is_shown_on_its_own_record_unless_one_is_chosen():
    Path("gene.fa").write_text(f">gene\n{GENE}\n>other\n{OTHER}\n")
    write_clone("c1", GENE)
    write_clone("c2", changed(OTHER, 200))
    async with app() as user:
        assert "matches: 1  differs: 1  against 2 records" in user.screen
        assert not any("first" in each for each in user.session.notices)
        await user.press("down")
        assert OTHER[180:220] in user.screen
        await user.press("enter")
        assert user.view.result.b.id == "other" and "--b-id other" in user.study.inputs.command()
        assert "--b-id" not in user.session.reads.command()
        user.send(*"oplate/*.fq", "enter")
        await user.settle()
        assert "against 2 records" in user.screen
    async with app(b_id="other") as user:
        assert "no match: 1" in user.screen and user.session.reads.command().endswith("--b-id other")


async def test_a_pile_up_stacks_its_first_reads_and_keeps_no_others(monkeypatch):
    monkeypatch.setattr(piled_reads, "MOST_BASES", 30_000)
    async with app(FAULTS / "nanopore_mutant.fq.gz", FAULTS / "plasmid.gb") as user:
        tab = user.session.reads
        assert "1201 G>T" in user.screen.split("Finding")[1]
        assert sum(line[11:12] in ("◀", "▶") for line in user.lines) >= 4
        (sample,) = tab.result.samples
        assert sample.aligned_reads is None and tab.piled.reads < sample.reads


async def test_a_pile_up_without_findings_is_stacked_too(monkeypatch):
    monkeypatch.setattr(piled_reads, "MOST_BASES", 60_000)
    async with app(FAULTS / "hifi.fq.gz", PLASMID) as user:
        assert "hifi from" in user.screen and "--no-together" in user.screen
        assert sum(line[11:12] in ("◀", "▶") for line in user.lines) >= 4


async def test_a_miscall_that_the_other_read_outweighs_is_no_finding():
    write_clone("c1", GENE)
    Path("plate/c1_F.fq").write_text(f"@f\n{changed(GENE, 200)}\n+\n{'5' * len(GENE)}\n")
    Path("plate/c1_R.fq").write_text(f"@r\n{reverse_complement(GENE)}\n+\n{'S' * len(GENE)}\n")
    async with app() as user:
        assert "matches: 1" in user.screen
        assert "disagree" not in user.screen and "Finding" not in user.screen


async def test_a_match_shows_the_codons_that_it_leaves_open():
    letters = read_sequence(PLASMID).record.letters[4200:4500]
    quality = "I" * 148 + "+" + "I" * 151
    Path("plate/c1_F.fq").write_text(f"@f\n{letters}\n+\n{quality}\n")
    Path("plate/c1_R.fq").write_text(f"@r\n{reverse_complement(letters[200:])}\n+\n{'I' * 100}\n")
    async with app("plate", PLASMID) as user:
        open_sites = [each.words for each in user.session.reads.chosen.findings]
        assert "4346-4349 (lacZ alpha codons 36-37) is not confirmed" in open_sites  # the poor call's whole homopolymer
        assert "is not confirmed" in user.screen
