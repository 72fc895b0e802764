import shutil
from dataclasses import replace

import pytest

from tests.faults import FAULTS
from tests.tui.app.driving import launch, started
from tests.tui.commands.shell import SAMPLES
from tui.app.running import farewell
from tui.commands.opening import launch_for
from tui.commands.request import Request


async def test_a_file_of_oligos_opens_on_their_sites_and_product(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    given = replace(launch(FAULTS / "primers.fa", FAULTS / "plasmid.gb"), reads=(str(FAULTS / "primers.fa"),))
    async with started(given, (80, 24)) as user:
        for words in ("One product of 810 bp", "401-421", "1181-1202", "tail of 8"):
            assert words in user.screen
        assert "poor" not in user.screen
        await user.press("n")
        assert "gcggaattCCACGCC" in user.screen
        await user.press("e", "enter", "enter")
        assert "810 bp" in (tmp_path / "primers.txt").read_text()
        await user.press("enter")
        assert (user.view.alignment.strand, user.view.alignment.b_start) == ("-", 1181)
        assert "Esc back to the primers" in user.lines[-1]
        await user.press("escape")
        assert "One product of 810 bp" in user.screen
        answer, command = farewell(user.session)
        assert "810 bp" in answer and command.startswith("alignscope primers ")


@pytest.mark.parametrize(("name", "length"), [("primers_bare.txt", 720), ("primers.csv", 729), ("primers_fr.txt", 729)])
async def test_a_list_as_a_lab_keeps_it_opens_on_its_product(name, length):
    given = launch_for(Request((str(FAULTS / name), str(SAMPLES / "fau_gene.fa")), {}))
    async with started(given, (80, 24)) as user:
        assert f"One product of {length} bp" in user.screen


async def test_a_site_on_a_later_record_opens_there_and_no_export_replaces_an_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FAULTS / "parts_primers.fa", "primers.txt")
    async with started(launch_for(Request(("primers.txt", str(FAULTS / "parts.gb")), {})), (80, 24)) as user:
        assert "part2:201-700" in user.screen
        await user.press("enter")
        assert (user.view.alignment.b.record.id, user.view.alignment.b_start) == ("part2", 201)
        await user.press("escape", "e", "enter", "enter")
        assert "it is an input" in user.screen
    assert (tmp_path / "primers.txt").read_text() == (FAULTS / "parts_primers.fa").read_text()
