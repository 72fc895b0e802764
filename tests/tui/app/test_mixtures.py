from dataclasses import replace
from pathlib import Path

from tests import faults
from tests.tui.app.driving import launch, started

FAULTS = Path(faults.__file__).parent


def checking(read, reference):
    return started(replace(launch(FAULTS / read, FAULTS / reference), reads=(str(FAULTS / read),)), (80, 24))


async def test_a_mixture_is_on_the_map_and_in_the_trace():
    async with checking("mixed_low_quality.ab1", "amplicon.fa") as user:
        assert "≈≈≈≈" in user.screen
        assert "second allele lacks 2 bases" in user.screen
        await user.press("enter")
        assert "≈ mixed from about 301" in user.screen
        assert "≈  ≈  ≈" in user.screen
        assert "mixed trace" in user.screen
        assert "no differences" not in user.screen.lower()


async def test_an_inversion_and_a_dimer_are_named():
    async with checking("flipped.fa", "plasmid.gb") as user:
        assert "700 bases inverted" in user.screen
        assert "─◀─" in user.screen
    async with checking("dimer.fa", "plasmid.gb") as user:
        assert "goes round the reference 2 times" in user.screen


async def test_a_match_stands_with_its_share():
    async with checking("exact_read.fa", "exact_ref.fa") as user:
        assert "identical, over" in user.screen


async def test_a_lone_read_leads_to_its_verdict_and_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with started(launch(FAULTS / "mixed_low_quality.ab1", FAULTS / "amplicon.fa"), (80, 24)) as user:
        assert "6 checks the read" in user.screen
        await user.press("6")
        assert "differs: 1" in user.screen and "second allele lacks 2 bases" in user.screen
        await user.press("e", "enter", "enter")
        assert "second allele lacks 2 bases" in (tmp_path / "check.html").read_text()


async def test_two_plain_sequences_are_not_offered_a_check():
    async with started(launch(FAULTS / "exact_read.fa", FAULTS / "exact_ref.fa"), (80, 24)) as user:
        assert "6 checks" not in user.screen
        await user.press("6")
        assert "there is no list of reads" in user.screen


async def test_a_narrow_line_keeps_what_the_second_allele_is():
    async with started(launch(FAULTS / "mixed_low_quality.ab1", FAULTS / "amplicon.fa"), (72, 24)) as user:
        line = next(line for line in user.lines if "≈ mixed" in line)
        assert line.rstrip().endswith("second allele lacks 2 bases")
