"""A rearranged pair opens on its split alignment."""

import time
from dataclasses import replace

import pytest

from engine import Record
from engine.analysis.collinearity import is_plainly_collinear
from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import User, launch, random_dna, started
from tui.app.application import Alignscope
from tui.app.state.splitting import without_contigs_as_reads


def flipped(letters, start, end):
    return letters[:start] + reverse_complement(letters[start:end]) + letters[end:]


PLASMID = random_dna(996, 1) + "A" * 8 + random_dna(692, 2) + "A" * 8 + random_dna(1296, 3)
FLIPPED = flipped(PLASMID, 1000, 1700)
SMALL = 80, 24


def fasta(path, **records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    return path


def words(user):
    """Those beside the plot."""
    return " ".join(" ".join(line[:36] for line in user.lines).split())


async def test_a_flipped_insert_opens_on_the_inversion():
    async with started(launch(FLIPPED, PLASMID), SMALL) as user:
        assert "A has 1 inversion, of 700 bases" in words(user)
        assert "700 bases inverted: 1,001-1,700" in user.screen
        assert "end to end" not in user.screen and user.study.solved is None
        assert any(role == "reverse window" for line in user.canvas.lines for _, role in line)
        assert user.study.inputs.command().endswith(" --split")


async def test_enter_opens_the_segment_at_the_junction_and_escape_returns(monkeypatch):
    async with started(launch(PLASMID[:1200] + PLASMID[1500:], PLASMID), SMALL) as user:
        (deletion,) = user.study.split.structural_variants
        monkeypatch.setattr("engine.analysis.split.split_if_needed", None)
        await user.press("enter")
        assert user.view.grid.b.position(user.view.cursor[1]) == deletion.b_start - 1
        assert "Segment 1 of 2. After it, 300 bases deleted" in user.screen and "Esc back to the split" in user.screen
        await user.press("escape")
        assert "300 bases deleted" in user.screen and not user.study.was_edited


async def test_a_segment_over_the_origin_opens():
    turned = FLIPPED[2000:] + FLIPPED[:2000]
    async with started(launch(turned, PLASMID), SMALL) as user:
        await user.press("down", "enter")
        assert (user.view.alignment.b_start, user.view.alignment.b_end) == (2001, 1000)
        assert user.view.alignment.identities == 2000


async def test_the_events_sort_by_size_or_by_position():
    async with started(launch(FLIPPED[:300] + FLIPPED[400:], PLASMID), SMALL) as user:
        assert "700 bases inverted" in user.screen
        await user.run("sort")
        assert "by position" in user.screen and "100 bases deleted" in user.screen


async def test_a_dimer_says_so_and_opens_its_segments():
    async with started(launch(PLASMID * 2, PLASMID, circular="true"), SMALL) as user:
        assert "A is a dimer" in words(user)
        await user.press("down", "enter")
        assert (user.view.alignment.a_start, user.view.alignment.identities) == (3001, 3000)


@pytest.mark.parametrize("way", [["G"], [":", *"global mode", "enter"]])
async def test_one_alignment_is_made_on_request_and_names_what_it_hides(way):
    async with started(launch(FLIPPED, PLASMID), SMALL) as user:
        await user.press(*way)
        assert user.view.result.settings.mode == "global"
        assert "Inversion of 700 bases" in user.screen and "end to end" not in user.screen
        await user.press(":", *"split", "enter")
        assert user.session.tab is user.session.split


async def test_a_collinear_pair_opens_on_the_grid_and_splits_on_request():
    async with started(launch(PLASMID[:500] + PLASMID[510:], PLASMID), SMALL) as user:
        assert user.session.tab is user.session.grid and not user.study.split
        await user.press(":", *"split", "enter")
        assert "no structural variant" in words(user)


@pytest.mark.parametrize(
    ("a", "b", "identities"),
    [("GATTACA", "GATCACA", 6), (reverse_complement(PLASMID[200:500] + PLASMID[503:900]), PLASMID, 697)],
    ids=["exercise", "read"],
)
async def test_a_plain_pair_does_not_wait_for_a_split_alignment(a, b, identities, monkeypatch):
    monkeypatch.setattr("engine.analysis.split.split_if_needed", None)
    async with started(launch(a, b), SMALL) as user:
        assert user.view.alignment.identities == identities


@pytest.mark.parametrize("start", range(1000, 1010))
def test_the_glance_misses_no_event_of_fifty_bases(start):
    before, block, after = PLASMID[:start], PLASMID[start : start + 50], PLASMID[start + 50 :]
    for middle in ("", block * 2, reverse_complement(block), random_dna(50, 9), random_dna(50, 9) + block):
        assert not is_plainly_collinear(Record("a", before + middle + after), Record("b", PLASMID))


async def test_proteins_are_refused_and_unrelated_dna_says_so():
    async with started(launch("HEAGAWGHEE", "PAWHEAE", split="true"), SMALL) as user:
        assert "Split is for nucleotides" in user.screen
        await user.press("G")
        assert user.view.result.settings.type == "protein"
    async with started(launch(random_dna(900, 7), PLASMID, split="true"), SMALL) as user:
        await user.press("enter", "n")
        await user.run("sort")
        assert "look unrelated" in user.screen


async def test_keys_that_need_one_alignment_leave_the_split_in_place():
    async with started(launch(FLIPPED, PLASMID), SMALL) as user:
        for key in [*"34567+-zv", "space", "tab"]:
            await user.press(key)
            await user.press("escape")
            assert "700 bases inverted" in user.screen, key
        await user.press("5")
        assert "this needs one alignment" in user.screen


async def test_export_offers_the_splits_formats(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with started(launch(FLIPPED, PLASMID), SMALL) as user:
        await user.press("e", *"paf", "enter", "enter")
        assert [line.split("\t")[4] for line in (tmp_path / "split.paf").read_text().splitlines()] == ["+", "-", "+"]


async def test_escape_stops_the_split(monkeypatch):
    def endless(*_, job):
        job.begin("Aligning the segments", 2)
        while not time.sleep(0.005):
            job.check()

    monkeypatch.setattr("engine.analysis.split.questions.split_align", endless)
    async with Alignscope(launch(FLIPPED, PLASMID)).run_test(size=SMALL) as pilot:
        user = User(pilot)
        await user.until(lambda: "Aligning the segments" in user.screen and "Esc stops" in user.screen)
        await user.press("escape")
        assert "stopped; :restart starts again" in user.screen


async def test_contigs_are_split_and_reads_are_checked(tmp_path):
    genome = random_dna(120_000, 4)
    reference = tmp_path / "genome.fa"
    reference.write_text(f">gi|1|ref|NC_000001.1| Bacillus fictus K1, complete genome\n{genome}\n")
    contigs = fasta(tmp_path / "contigs.fa", stray=random_dna(98, 5), right=genome[70_000:], left=genome[:69_000])
    async with started(replace(launch(contigs, reference), reads=(str(contigs),)), (120, 40)) as user:
        assert "No partner for stray of A" in user.screen
        assert "Bacillus fictus K1" in user.screen and "gi|" not in user.screen and "the first of" not in user.screen
        await user.press("enter")
        assert user.view.alignment.a_id == "left" and "gi|" not in user.screen
    reads = fasta(tmp_path / "reads.fa", one=genome[:900], two=genome[500:1400])
    assert without_contigs_as_reads(replace(launch(reads, reference), reads=(str(reads),))).reads
