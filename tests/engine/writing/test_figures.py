import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from engine import LimitError, Record, Settings, format_alignments, format_grid, solve
from engine.writing import figures
from engine.writing.tables import check_grid_size
from tests.tui.commands.shell import SAMPLES, printed, refusal

NAME = r"<b>&$x_1^%#{\\input}~é"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def result():
    return solve(Record(NAME, "ATGAC"), Record("b", "ACGC"), Settings(preset="textbook"))


def texts(svg):
    return [each.text or "" for each in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_the_table_has_every_value_and_arrow(result):
    svg, whole = format_grid(result.grid, "svg", result=result), (range(6), range(5))
    assert texts(svg)[-30:] == [f"{value:g}" for value in result.grid.values(*whole).ravel()]
    assert svg.count("marker-end") == sum(bits.bit_count() for bits in result.grid.arrows(*whole).ravel().tolist())
    assert svg.count('stroke-width="2"') == result.alignment.length
    assert NAME in texts(svg)[0]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_latex_compiles_whatever_the_names(result, tmp_path):
    (tmp_path / "table.tex").write_text(format_grid(result.grid, "latex", result=result))
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "table.tex"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout
    assert b"(1 page" in done.stdout


def test_names_stay_text(result):
    assert any(NAME in text for text in texts(format_alignments(result, "svg")))
    assert "<b>" not in format_alignments(result, "html")
    assert "\\input" not in format_grid(result.grid, "latex", result=result)


def test_a_figure_has_features_and_settings():
    page = printed(
        "align",
        SAMPLES / "pmg103.embl",
        SAMPLES / "pmg103.embl",
        "--a-range",
        "3400-3700",
        "--mode",
        "fit",
        "--format",
        "html",
    )
    assert all(words in page for words in ('class="feature"', "match 2, mismatch -3", "Coverage"))
    assert "http" not in page


def test_too_large_a_figure_names_the_ranges(result, monkeypatch):
    pair = SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa"
    assert "give --a-range 1-40 and --b-range 1-40" in refusal("grid", *pair, "--format", "latex")
    check_grid_size(40, 40, "latex")
    monkeypatch.setitem(figures.MOST_COLUMNS, "svg", 4)
    with pytest.raises(LimitError, match=r"1-2.*1-2"):
        format_alignments(result, "svg")


@pytest.mark.parametrize("format", ["svg", "latex"])
@pytest.mark.parametrize("ranges", [("300-500", "500-900"), ("300-304", "11-2000"), ("11-500", "500-519")])
def test_the_ranges_on_offer_fit_and_start_where_the_user_s_did(format, ranges):
    def grid(a, b):
        pair = SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"
        return "grid", *pair, "--format", format, "--a-range", a, "--b-range", b

    offered = re.findall(r"-range ([\d-]+)", refusal(*grid(*ranges)))
    assert [each.split("-")[0] for each in offered] == [each.split("-")[0] for each in ranges]
    assert printed(*grid(*offered))
