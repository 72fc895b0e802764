"""What a notebook is given."""

import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from engine import Record, align, check, dotplot, format_dotplot, format_grid, place_primers, solve, split_align

SAMPLES = Path(__file__).parents[3] / "samples"
NAME = "<img/src=x>"
LETTERS = "".join(random.Random(2).choices("ACGT", k=4000))
MARKED = Record(NAME, LETTERS[:600])


def text_of(html):
    return re.sub(r"<style>.*?</style>|<[^>]*>", "", html, flags=re.S)


def test_an_alignment_draws_its_rows_and_notices():
    result = solve("TGTAATCGGA", "CCTCCGATTACACC", preset="auto")
    html = result._repr_html_()
    assert html == result.alignment._repr_html_()
    assert set(str(result.alignment).splitlines()) <= {line.rstrip() for line in text_of(html).splitlines()}
    assert "Notice: " in html
    assert "<style" not in html


def test_a_long_alignment_draws_a_summary():
    lines = text_of(align(LETTERS, LETTERS[:2000] + LETTERS[2001:], band=2)._repr_html_()).splitlines()
    assert "Identity    3999/4000 (99.9%)" in [line.replace(",", "") for line in lines]
    assert len(lines) < 50
    assert lines[-1].startswith("... 3,700 more columns, 1 with")


def test_a_small_grid_and_a_dot_plot_are_their_figures():
    grid, plot = solve("ATGAC", "ACGC").grid, dotplot("GATTACA")
    assert (grid._repr_svg_(), plot._repr_svg_()) == (format_grid(grid, "svg"), format_dotplot(plot, "svg"))


@pytest.mark.parametrize(
    ("m", "n", "keywords"),
    [(500, 480, {}), (41, 0, {}), (3, 900, {"mode": "local"}), (300, 300, {"band": 30, "distance": True})],
)
def test_a_large_grid_is_shaded_with_its_path(m, n, keywords):
    figure = ElementTree.fromstring(solve(LETTERS[:m], LETTERS[:n], **keywords).grid._repr_svg_())
    assert 40 < len(figure.findall(".//{*}rect")) < 2500
    assert figure.find(".//{*}polyline").get("points").startswith("0.0,0.0 ")


def test_a_check_keeps_its_styles_to_itself():
    html = check(SAMPLES / "simulated_reads", SAMPLES / "pmg103.embl")._repr_html_()
    selectors = ",".join(re.findall(r"([^{}]+){", re.search(r"<style>(.*)</style>", html, re.S)[1])).split(",")
    assert {each.split()[0] for each in selectors} == {"div.alignscope.alignscope"}
    assert "4349 T&gt;A" in html
    assert html.count("<section>") > 1


def test_a_check_with_many_differences_draws_none():
    read = "".join("ACGT"[letter == "A"] if k % 30 == 15 else letter for k, letter in enumerate(LETTERS[:900]))
    html = check(Record("read", read), Record("reference", LETTERS))._repr_html_()
    assert "30 places differ" in html
    assert "<section>" not in html


@pytest.mark.parametrize(
    "draw",
    [
        lambda: align(MARKED, MARKED)._repr_html_(),
        lambda: solve(MARKED, MARKED).grid._repr_svg_(),
        lambda: check(MARKED, MARKED)._repr_html_(),
        lambda: split_align(MARKED, MARKED)._repr_html_(),
        lambda: place_primers(LETTERS[:20], MARKED)._repr_html_(),
    ],
)
def test_names_stay_text(draw):
    markup = draw()
    assert "&lt;img/src=x&gt;" in markup
    assert NAME not in markup
