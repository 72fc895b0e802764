"""The first screen is the answer: automatic settings, coverage, the track, features, quality and the trace."""

from dataclasses import replace

import pytest

from engine.sequences.letters import reverse_complement
from samples import PLASMID, READS
from tests.faults import FAULTS
from tests.tui.app.driving import launch, random_dna, started
from tui.app.style.look import Look

TRACE = READS / "sim_missense.ab1"
RING = random_dna(900, 1)


def changed(letters, *places):
    return "".join(reverse_complement(letter) if at in places else letter for at, letter in enumerate(letters, 1))


def alignment_pane(user):
    return user.pane(user.main.views.alignment)


@pytest.mark.parametrize("look", [None, Look("none", dark=True, ascii=True)], ids=["colour", "plain"])
async def test_a_trace_against_its_plasmid_opens_on_the_mutation_and_its_trace(look):
    async with started(launch(TRACE, PLASMID), (80, 24), look) as user:
        assert "1 difference" in user.screen
        assert "4349 T>A" in user.screen
        assert "E>V" in user.screen
        assert "Chose " in user.screen
        assert ["trace"] in map(str.split, alignment_pane(user).splitlines())


async def test_one_key_gives_plain_global_and_back():
    async with started(launch(reverse_complement(RING[300:550]), RING)) as user:
        assert (user.view.alignment.identities, user.view.alignment.strand) == (250, "-")
        assert "reverse (auto)" in user.screen
        assert user.study.inputs.command().endswith("--strand reverse --mode fit")
        await user.press("G")
        assert (user.view.result.settings.mode, user.view.alignment.strand) == ("global", "+")
        await user.press("G")
        await user.run("reverse")
        assert (user.study.checked.given.preset, user.view.alignment.strand) == ("auto", "+")


async def test_a_named_mode_is_kept_and_a_short_pair_opens_on_its_numbers():
    async with started(launch(RING[300:550], RING, mode="global")) as user:
        assert user.view.result.settings.mode == "global"
    async with started(launch("GATTACA", "TGTAATC"), (80, 24)) as user:
        assert "(1, 1) best" in user.screen
        assert user.study.inputs.command() == "alignscope GATTACA TGTAATC"


@pytest.mark.parametrize(("size", "keys"), [((60, 18), ""), ((60, 18), "p"), ((80, 24), "p"), ((200, 50), "")])
async def test_identity_never_stands_without_coverage(size, keys):
    async with started(launch(RING[:450] + random_dna(300, 2), RING, mode="local"), size) as user:
        await user.press(*keys)
        words = " ".join(alignment_pane(user).split())
        assert "identity" in words
        assert "60% of A, 50% of B" in words or "A 60%, B 50%" in words


async def test_a_read_over_the_origin_shows_the_mutation_beyond_it():
    async with started(launch(RING[450:] + changed(RING, 150)[:300], RING), (80, 24)) as user:
        assert (user.view.alignment.b_start, user.view.alignment.b_end) == (451, 300)
        assert f"150 {RING[149]}>{reverse_complement(RING[149])}" in user.screen
        await user.type("gb 1")
        await user.press("enter")
        assert user.view.cursor[0] == 451
        await user.type("/" + RING[-6:] + RING[:6])
        await user.press("enter", "n")
        assert "at B 895-6 (2 of 2)" in user.screen


async def test_the_track_shows_clusters_and_leads_to_them():
    async with started(launch(changed(RING, 100, 705, 707, 709, 711), RING), (80, 24)) as user:
        assert user.view.cursor == (100, 100)
        await user.run("next cluster")
        assert user.view.cursor == (705, 705)
        await user.press("home")
        track = alignment_pane(user).splitlines()[2]
        assert track.index("█") in (52, 53)
        await user.pilot.click(user.main.views.alignment, (track.index("█"), 2))
        await user.settle()
        assert user.view.cursor == (705, 705)
        await user.type("g50%")
        await user.press("enter")
        assert user.view.cursor == (451, 451)


async def test_zoomed_out_axes_are_round_and_go_to_takes_thousands():
    letters = random_dna(30_000, 3)
    async with started(launch(letters, letters, band="8")) as user:
        await user.press("tab")
        lines = user.pane(user.canvas).splitlines()
        assert lines[1].replace("▏", " ").split() == ["5000", "10k", "15k", "20k", "25k"]
        assert {line[:6].strip() for line in lines[3:]} <= {"", "5000", "10k", "15k", "20k", "25k", "30k"}
        await user.type("g12.5k")
        await user.press("enter")
        assert user.view.cursor == (12_500, 12_500)


async def test_differences_run_from_the_reference_and_open_at_the_cursor():
    read = changed(RING, 200)[100:400] + "T" * 12 + RING[400:600] + RING[630:800]
    async with started(launch(read, RING), (80, 24)) as user:
        await user.run("next difference")
        await user.press("3")
        rows = [" ".join(line.split()) for line in user.pane(user.canvas).splitlines()[2:5]]
        assert rows[0] == f"200 substitution {RING[199]}>{reverse_complement(RING[199])}"
        assert ["insertion of 12" in rows[1], "deletion of 30" in rows[2]] == [True, True]
        assert user.session.differences.place == 1


async def test_a_feature_is_found_by_name_and_poor_ends_are_dim():
    async with started(launch(TRACE, PLASMID)) as user:
        await user.run("feature")
        await user.type("lacz")
        await user.press("enter")
        assert user.study.message[0].startswith("lacZ")
        await user.press("tab", "home")
        row = next(line for line in alignment_pane(user).splitlines() if line.startswith(" sim_"))
        assert row.split()[2][0].islower()


async def test_feature_names_stay_text(tmp_path):
    (path := tmp_path / "plasmid.embl").write_text(PLASMID.read_text().replace("lacZ", "[b]\x1b[2J[/]"))
    async with started(launch(TRACE, path)) as user:
        await user.press("3")
        await user.run("feature")
        assert "[b]" in user.screen
        assert "\x1b" not in user.screen


async def test_a_degenerate_motif_is_found_on_the_other_strand():
    template = RING[:52] + reverse_complement("GTGCCAGCAGCCGCGG") + RING[52:100]
    async with started(launch(RING[:45], template)) as user:
        await user.type("/GTGYCAGCMGCCGCGG")
        await user.press("enter")
        assert "at B 53-68, reverse strand" in user.screen
        assert user.view.cursor[1] == 53


async def test_a_codon_that_differs_names_its_own_residue():
    async with started(launch("ATGAAATGGTTTCATGAACTGCCG", "MKWFHDLP")) as user:
        rows = user.pane(user.main.views.alignment).splitlines()
        above, codons = (next(row for row in rows if word in row) for word in ("reads as", "GAACTG"))
        assert above.rindex("E") == codons.rindex("GAACTG") + 1


async def test_reads_are_listed_under_a_map_and_opened_in_turn(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with started(replace(launch(TRACE, PLASMID), reads=(str(READS),)), (80, 24)) as user:
        assert "matches: 1  differs: 3  poor: 1" in user.screen
        assert user.screen.count("×") >= 3
        await user.press("down", "down")
        assert "4349 T>A" in user.screen
        await user.press("e")
        assert [each.label for each in user.session.question.choices][:5] == ["html", "text", "tsv", "vcf", "sam"]
        user.send("down", "enter", "enter")
        await user.settle()
        assert "E36V" in (tmp_path / "check.txt").read_text()
        await user.press("enter")
        assert user.view.grid.b.position(user.view.cursor[1]) == 4349
        await user.press("n")
        assert user.view.result.a.id == "sim_origin" and "n next read" in user.lines[-1]
        assert user.view.grid.b.position(user.view.cursor[1]) == 150


async def test_an_opened_read_says_which_alignment_its_count_is_of():
    async with started(replace(launch(TRACE, PLASMID), reads=(str(READS),)), (100, 30)) as user:
        await user.press("down", "down", "enter")
        assert "sim_missense.ab1: differs. In the check's own alignment: 1 difference." in user.screen


async def test_the_headline_and_the_list_agree():
    read = changed(RING, 100, 705, 707, 709)
    async with started(launch(read[:400] + "N" + read[401:], RING), (100, 30)) as user:
        await user.press("3")
        assert "2 differences, 1 doubtful" in user.screen
        assert "2 confident and 1 doubtful from B to A" in user.screen


async def test_long_noisy_reads_are_one_row_with_one_verdict():
    reads, plasmid = FAULTS / "nanopore_mutant.fq.gz", FAULTS / "plasmid.gb"
    async with started(replace(launch(reads, plasmid), reads=(str(reads),)), (80, 24)) as user:
        assert "differs: 1" in user.screen and "1201 G>T" in user.screen
        await user.press("enter")
        assert "judged together" in user.screen
        await user.press("e")
        assert "sam" not in [each.label for each in user.session.question.choices]
