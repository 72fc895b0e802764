from dataclasses import replace

from tests.faults import FAULTS
from tests.tui.app.driving import launch, started
from tui.app.running import farewell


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
