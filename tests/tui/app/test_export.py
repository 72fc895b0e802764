"""Files and the clipboard."""

import json
import shlex
import subprocess
from xml.etree import ElementTree

import pytest

from engine.writing.alignments import FORMATS, format_alignments
from tests.tui.app.driving import opened, random_dna
from tests.tui.terminal import ALIGNSCOPE, ROOT


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def save(user, what, name):
    user.send(":", *"export in any", "enter", *what, "enter", *name, "enter")
    await user.settle()


async def test_every_format_holds_the_alignment_on_show(tmp_path):
    async with opened() as user:
        await user.press("n")
        for format in FORMATS:
            await save(user, format, format)
            assert (tmp_path / format).read_text() == format_alignments(user.view.result, format, [user.view.alignment])
        assert "GATCACA-GGCTCA" not in (tmp_path / "fasta").read_text()


async def test_the_grid_and_the_pictures(tmp_path):
    async with opened("textbook-dna") as user:
        await save(user, "grid", "grid.tsv")
        assert (tmp_path / "grid.tsv").read_text().splitlines()[-1].split("\t")[-5:] == ["-10", "-7", "-4", "-3", "0"]
        for what, word in (("dot plot", "ATGAC"), ("screen", "identity")):
            await save(user, what, f"{word}.svg")
            assert word in "".join(ElementTree.parse(tmp_path / f"{word}.svg").getroot().itertext())


async def test_the_command_line_gives_the_same_result(tmp_path):
    async with opened("haemoglobin") as user:
        await user.fill("b_range", "5-100")
        await user.fill("gap_open", "4")
        await user.press("escape")
        await save(user, "command", "again.sh")
        words = shlex.split((tmp_path / "again.sh").read_text())[1:]
        printed = subprocess.check_output([*ALIGNSCOPE, "align", *words, "--format", "json"], cwd=ROOT)
        assert json.loads(printed)["score"] == user.view.result.score != 282


async def test_it_asks_before_overwriting_and_keeps_the_name_after_a_failure(tmp_path):
    (old := tmp_path / "old.txt").write_text("precious")
    async with opened() as user:
        await save(user, "text", "old.txt")
        assert "old.txt exists" in user.screen
        await user.press("n")
        assert old.read_text() == "precious"
        await user.press("enter", "y")
        assert "GATCACA-GGCTCA" in old.read_text()
        await save(user, "text", "nowhere/new.txt")
        assert "its folder does not exist" in user.screen
        assert user.app.dialog.inputs[0].value == "nowhere/new.txt"


async def test_copying_says_only_that_it_was_sent_and_offers_a_file_for_large_text(tmp_path):
    async with opened() as user:
        await user.type(":copy")
        await user.press("enter")
        await user.type("fasta")
        await user.press("enter")
        assert "GATCACA-GGCTCA" in user.app.clipboard
        assert "sent to the terminal" in user.screen
        await user.paste(letters := random_dna(80_000, 1))
        await user.type(":copy")
        await user.press("enter")
        await user.type("sequence A")
        await user.press("enter")
        assert "more than terminals copy" in user.screen
        await user.press("enter")
        assert "".join((tmp_path / "A.fa").read_text().split()[1:]) == letters


async def test_too_large_a_table_is_refused_before_a_name_is_typed():
    async with opened("haemoglobin", size=(200, 40)) as user:
        user.send("e", *"table figure", "enter")
        await user.settle()
        assert "set Range of A to 1-100 and set Range of B to 1-100" in user.screen
        assert "file's name" not in user.screen
