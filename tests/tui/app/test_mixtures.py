import random
from dataclasses import replace
from pathlib import Path

from engine.sequences.letters import reverse_complement
from tests import faults
from tests.simulated_reads import ab1, mixed_signals
from tests.tui.app.driving import launch, random_dna, started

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
    async with checking("collapse.fq", "ref.fa") as user:
        assert "identical, over 31%" in user.screen and "31% confirmed" in user.screen
        assert "unreadable from its base 131 on" in user.screen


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


async def test_the_list_calls_a_base_with_two_peaks_mixed(tmp_path):
    gene = random_dna(600, 1)
    other = gene[:300] + reverse_complement(gene[300]) + gene[301:]
    signals = mixed_signals(random.Random(0), [(other, 0.6), (gene, 0.4)])
    (tmp_path / "read.ab1").write_bytes(ab1("read", *signals))
    async with started(launch(tmp_path / "read.ab1", gene), (80, 24)) as user:
        await user.press("3")
        row = next(line for line in user.lines if " 301  substitution" in line)
        assert row.split()[-1] == "mixed"
