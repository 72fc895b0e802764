"""The clone check from inside the app: opening reads, the stack, and the trace under its letters."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engine.sequences.annotation import Trace
from samples import PLASMID, READS
from tests import faults
from tests.tui.app.driving import launch, started
from tui.app.actions import sequences
from tui.app.drawing.lists.reads import reads_page
from tui.app.drawing.trace import trace_lines
from tui.app.drawing.traced import Traced
from tui.app.running import farewell
from tui.app.state.questions import PickFile
from tui.app.style.colours import ROLES
from tui.app.style.look import Look

FAULTS = Path(faults.__file__).parent
TRACE = READS / "sim_missense.ab1"
PLAIN = Look("none", dark=True, ascii=True)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(READS, tmp_path / "my reads")
    shutil.copy(PLASMID, tmp_path / "my reads" / "plasmid.embl")
    (tmp_path / "my reads" / "LICENSE").write_text("All rights reserved.\n")
    (tmp_path / "my reads.txt").write_text("ACGT\n")
    monkeypatch.chdir(tmp_path)


def line_of(user, start):
    return next(line for line in reversed(user.lines) if line.startswith(start))


def names(user):
    return [read.id for read in user.session.reads.result.reads]


async def test_a_folder_opens_as_reads_and_the_reference_is_asked_for(folder):
    async with started(launch(), (80, 24)) as user:
        await user.type("omy reads")
        await user.press("enter", "enter")
        await user.type("LIC")
        await user.press("enter")
        assert "reference" in user.session.question.title and user.session.question.error
        user.send(*["backspace"] * 3, *"plas", "enter")
        await user.settle()
        assert "matches: 1  differs: 3  poor: 1" in user.screen
        assert "disagree" not in user.screen.lower()
        assert not user.study.checked.errors


async def test_marked_files_a_pattern_and_a_file_of_reads_are_checked_against_b(folder):
    Path("both.fq").write_text("".join((READS / f"sim_{name}.fastq").read_text() for name in ("origin", "poor")))
    async with started(launch(TRACE, PLASMID), (80, 24)) as user:
        user.app.act(sequences.pick_reads)
        await user.settle()
        await user.type("my")
        user.send(*" reads/sim_", "down", "space", "space")
        await user.settle()
        assert "*sim_missense.ab1" in user.screen and "2 marked" in user.screen
        await user.press("enter")
        assert names(user) == ["sim_matches", "sim_missense"]
        user.send(*"omy reads/*.fastq", "enter")
        await user.settle()
        assert names(user) == ["sim_frameshift", "sim_matches", "sim_origin", "sim_poor"]
        user.send(*"oboth.fq", "enter")
        await user.settle()
        assert "check all as reads" in user.screen
        await user.press("enter")
        assert names(user) == ["sim_origin", "sim_poor"]


def test_the_first_row_for_a_folder_is_never_one_of_its_files(folder):
    question = PickFile("Open", print)
    firsts = [question.matching(text)[0].value for text in ("my reads", "my reads/", ".", "..")]
    assert firsts == ["my reads/", "my reads/", "./", "../"]


async def test_the_stack_follows_the_chosen_difference_with_its_codon_and_peak():
    async with started(replace(launch(TRACE, PLASMID), reads=(str(READS),)), (160, 45), PLAIN) as user:
        assert "Finding 1 of 1: 3798 GA>G" in user.screen
        assert "ATG-ATA" in line_of(user, " sim_frameshift.fastq >") and "sim_matches.fastq" not in user.screen
        user.app.act(lambda session: session.tab.move(0, 1))
        await user.settle()
        assert "Finding 1 of 1: 4349 T>A" in user.screen and "E>V" in user.screen
        reference, read = line_of(user, " reference"), line_of(user, " sim_missense.ab1     <")
        (x,) = [x for x in range(25, 160) if reference[x] != read[x].upper()]
        heights = {base: sum(line[x] != " " for line in lane(user, base)) for base in "ACGT"}
        assert (reference[x], read[x], max(heights, key=heights.get)) == ("T", "A", "A")
        await user.press("enter")
        assert user.view.grid.b.position(user.view.cursor[1]) == 4349
        assert "sim_missense.ab1: differs" in user.screen and "sim_missense.ab1 x" in user.lines[0]


def lane(user, base):
    rows = [line for line in user.lines if line[:25].endswith("|") and len(line[:24].strip()) < 2]
    height = len(rows) // 4
    return rows["ACGT".index(base) * height :][:height]


async def test_each_peak_stands_under_its_letter_in_the_alignment():
    async with started(launch(TRACE, PLASMID), (80, 24), PLAIN) as user:
        read, lanes = line_of(user, " sim_misse"), {line[16]: line for line in user.lines if line[17:19] == " |"}
        letters = {x: base for x, base in enumerate(read) if base in "ACGT"}
        assert len(letters) > 15
        for x, base in letters.items():
            assert max("ACGT", key=lambda each: " _.,-=+*#".index(lanes[each][x])) == base


@pytest.mark.parametrize(
    ("is_reverse", "indices", "bases"), [(False, (1, None, 2), "C G"), (True, (3, None, 2), "A C")]
)
def test_in_colour_each_peak_has_its_base_s_colour_and_a_gap_has_none(is_reverse, indices, bases):
    peaks = np.arange(10, 70, 10)
    channels = {base: np.exp(-((np.arange(80) - at) ** 2) / 8) * 900 for base, at in zip("ACGT", peaks, strict=False)}
    traced = Traced(Trace(channels, peaks), indices, is_reverse, (), margin=8, pitch=3, height=4)
    top = trace_lines(traced, Look("256", dark=True, ascii=False))[1]
    columns = [(letter, role) for text, role in top for letter in text]
    assert columns[1:5] == [(base, f"{ROLES['dna'][base]} bold") for base in "ACGT"]
    assert [role for _, role in columns[8::3]] == [ROLES["dna"].get(base, "") for base in bases]


async def test_a_mixed_stretch_is_marked_over_its_peaks_at_any_size():
    read = FAULTS / "mixed_low_quality.ab1"
    async with started(replace(launch(read, FAULTS / "amplicon.fa"), reads=(str(read),)), (160, 45)) as user:
        assert "Finding 1 of 1: mixed from about 301" in user.screen and "≈  ≈  ≈" in user.screen
        tab = user.session.reads
        for tab.height in range(12, 50):
            tab.catch_up()
            page = reads_page(tab)
            trace = sum(1 + each.height for each in page.traced)
            assert 2 + len(page.above) + len(page.rows) + len(page.remarks) + trace <= tab.height


async def test_escape_returns_from_a_read_to_the_list():
    async with started(replace(launch(TRACE, PLASMID), reads=(str(READS),)), (80, 24)) as user:
        await user.press("down", "enter", "n")
        assert "Esc back to the reads" in user.lines[-1]
        await user.press("tab", "escape")
        assert user.session.tab is user.session.differences
        await user.press("escape")
        assert (user.session.tab, user.session.tab.place) == (user.session.reads, 2)
        assert "Esc" not in user.lines[-1]


@pytest.mark.parametrize("is_alone", [False, True])
async def test_the_report_is_the_first_export_while_one_read_is_on_show(is_alone, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with started(replace(launch(TRACE, PLASMID), reads=() if is_alone else (str(READS),)), (80, 24)) as user:
        await user.press("3" if is_alone else "enter", "e", "enter", "enter")
        page = (tmp_path / "check.html").read_text()
        assert "E36V" in page and ("sim_origin" in page) != is_alone


async def test_quitting_leaves_the_verdicts_until_another_pair_is_aligned():
    async with started(replace(launch(TRACE, PLASMID), reads=(str(READS),)), (80, 24)) as user:
        user.study.tasks.forget()
        user.session.reads.catch_up()
        answer, command = farewell(user.session)
        await user.press("down")
        assert answer.startswith("matches: 1  differs: 3  poor: 1") and command.startswith("alignscope check ")
        await user.press("enter")
        assert farewell(user.session) == [answer, command]
        await user.press("s", "enter")
        await user.press("1")
        assert ": score " in farewell(user.session)[0]
