"""Output that the next tool accepts, and that says nothing untrue."""

import random
import shutil
import subprocess
from itertools import accumulate

import pytest

from engine import Scoring, Settings, solve
from engine.writing.alignments import format_alignments
from engine.writing.tables import format_grid


@pytest.mark.skipif(not shutil.which("hmmbuild"), reason="needs HMMER")
def test_hmmbuild_reads_clustal(tmp_path):
    (tmp_path / "pair.aln").write_text(format_alignments(solve("MKTAYIAKQRQISFVK", "MKTAYIAKQISFVK"), "clustal"))
    done = subprocess.run(["hmmbuild", "--amino", "pair.hmm", "pair.aln"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_identical_rna_has_no_differences_in_sam():
    line = format_alignments(solve("ACGUUGCAUU", "ACGUUGCAUU"), "sam").splitlines()[-1]
    assert "\t10=\t" in line
    assert "\tNM:i:0\t" in line


def test_the_edit_preset_adds_no_line_to_the_report():
    assert "Coverage" not in format_alignments(solve("GATTNACA", "GATTACA", Settings(preset="edit")), "text")


def test_a_wider_band_may_cost_less():
    result = solve("AAAAAAAACCCCGTGTGTGT", "CCCCGTGTGTGTAAAAAAAA", Settings(Scoring(distance=True), band=1))
    assert "a wider band may cost less" in format_alignments(result, "text")


def test_a_gap_layer_has_brackets_only_in_its_gaps():
    grid = solve("ACGTACGTTTTGCAGCA", "ACGTACGGCAGCA").grid
    rows = [i for i, _ in grid.path_in(2)]
    assert (rows, grid.path_in(1)) == ([8, 9, 10, 11], [])
    assert format_grid(grid, layer=2).partition("the path")[2].count("[") == 4
    assert "[" not in format_grid(grid, layer=1)


@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
def test_a_path_is_in_a_gap_layer_after_each_unpaired_letter(mode):
    chance = random.Random(mode)
    for _ in range(40):
        a, b = ("".join(chance.choices("ACG", k=chance.randint(4, 14))) for _ in "ab")
        result = solve(a, b, Settings(Scoring(gap_open=chance.randint(0, 2), gap_extend=1), mode=mode, type="dna"))
        for grid in result.grid, result.suffix_grid():
            cells = grid.path_in(0)[1:] if grid.direction == "prefix" else grid.path_in(0)[:-1]
            for layer, row in (1, grid.alignment.a_aligned), (2, grid.alignment.b_aligned):
                assert grid.path_in(layer) == [cell for cell, letter in zip(cells, row, strict=True) if letter == "-"]


@pytest.mark.parametrize("scoring", [Scoring(max_gaps=2), Scoring(gap_log=True), Scoring(joined_gaps=True)])
def test_a_bracketed_value_is_the_path_s_score_so_far(scoring):
    chance, seen = random.Random(3), 0
    for _ in range(25):
        a, b = ("".join(chance.choices("ACG", k=chance.randint(4, 12))) for _ in "ab")
        grid = solve(a, b, Settings(scoring, type="dna")).grid
        so_far = dict(zip(grid.path_in(0), accumulate([0, *grid.alignment.column_scores]), strict=True))
        for layer in range(1, len(grid.layers)):
            for i, j in grid.path_in(layer):
                assert grid.values(range(i, i + 1), range(j, j + 1), layer)[0, 0] == pytest.approx(so_far[i, j])
                seen += 1
    assert seen
