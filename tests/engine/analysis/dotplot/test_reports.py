import json
import random
from xml.etree import ElementTree

import numpy as np
import pytest

from engine.analysis.dotplot import raster
from engine.analysis.dotplot.plot import dotplot
from engine.analysis.dotplot.raster import CHAIN, FORWARD, PATH, REVERSE
from engine.analysis.dotplot.reports import svg
from engine.analysis.dotplot.reports.characters import draw, overlay
from engine.analysis.dotplot.reports.formats import to_json, to_svg, to_text
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from tests.engine.analysis.dotplot.plain import letters

# A pair, two letters of B unpaired, a pair, one of A unpaired, a pair.
CELLS = (np.array([0, 1, 1, 1, 2, 3, 4]), np.array([0, 1, 2, 3, 4, 4, 5]))


def pixels_of(index, view, size):
    if index not in view:
        return []
    if size <= len(view):
        return [view.index(index) * size // len(view)]
    return [pixel for pixel in range(size) if view[pixel * len(view) // size] == index]


def plain_raster(plot, rows, columns, height, width):
    pixels = np.zeros((height, width), np.uint8)
    for flag, step, hits in ((FORWARD, 1, plot.forward()), (REVERSE, -1, plot.reverse())):
        for i, j in {(i + k - 1, j + step * k - 1) for i, j in hits.tolist() for k in range(plot.window)}:
            for y in pixels_of(i, rows, height):
                pixels[y, pixels_of(j, columns, width)] |= flag
    return pixels


def picture(pixels, style):
    return ["".join(character for character, _ in row) for row in draw(np.array(pixels, np.uint8), style)]


def inversion():
    a = letters(3000, 1)
    return dotplot(a, a[:1000] + reverse_complement(a[1000:2000]) + a[2000:], window=20, threshold=20)


@pytest.mark.parametrize("seed", range(60))
def test_raster_equals_brute_force_at_any_zoom(seed):
    rng = random.Random(seed)
    plot = dotplot(letters(60, seed), letters(70, seed + 100), window=7, threshold=5)
    rows, columns = (range(rng.randint(-5, 30), rng.randint(30, 80)) for _ in "ab")
    size = rng.choice([1, 7, 20, 33, 130]), rng.choice([1, 9, 20, 41, 150])
    assert (plot.raster(rows, columns, *size) == plain_raster(plot, rows, columns, *size)).all()


def test_a_crowded_raster_is_within_a_pixel_and_invents_nothing(monkeypatch):
    plot = dotplot(letters(90, 1) + "AC" * 150 + letters(90, 2), window=12, threshold=11)
    view = (range(480), range(480), 31, 43)
    exact = plot.raster(*view) > 0
    monkeypatch.setattr(raster, "EXACT_CROSSINGS", 0)
    thinned = plot.raster(*view) > 0
    near = np.lib.stride_tricks.sliding_window_view(np.pad(thinned, 1), (3, 3)).any(axis=(2, 3))
    assert (thinned <= exact).all()
    assert (exact <= near).all()


def test_a_path_as_a_line_or_as_pairs():
    def shown(path, connected):
        blank = np.zeros((4, 5), np.uint8)
        return picture(overlay(blank, range(4), range(5), path=path, connected=connected), "ascii")

    assert shown(CELLS, True) == ["ooo  ", "   o ", "   o ", "    o"]
    assert shown(CELLS, False) == ["o    ", "   o ", "     ", "    o"]
    for connected in (True, False):
        assert shown((4 - CELLS[0], CELLS[1]), connected) == shown(CELLS, connected)[::-1]


def test_overlays_follow_the_view():
    plot = dotplot("ACGT", "ACGTT", window=4)
    view = range(2, 4), range(3, 5)
    marked = overlay(plot.raster(*view, 2, 4), *view, path=CELLS, chain=plot.best_chain())
    assert (marked & PATH > 0).tolist() == [[1, 1, 0, 0], [0, 0, 1, 1]]
    assert (marked & CHAIN > 0).tolist() == [[0, 0, 0, 0], [1, 1, 0, 0]]


def test_shapes():
    pixels = [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 1], [1, 0, 0]]
    assert picture(pixels, "braille") == ["⢣⡀", "⠁ "]
    assert picture(pixels, "blocks") == ["▌ ", "▐▖", "▘ "]


@pytest.mark.parametrize(("style", "wide"), [("ascii", 1), ("blocks", 2)])
def test_kinds_differ_without_colour(style, wide):
    flags = [0, FORWARD, REVERSE, FORWARD | REVERSE, CHAIN | FORWARD, PATH | CHAIN]
    characters, kinds = zip(*draw(np.array([flags], np.uint8).repeat(wide, axis=1), style)[0], strict=True)
    assert kinds == ("empty", "forward", "reverse", "both", "chain", "path")
    assert len(set(characters)) == 6


def test_short_sequences_are_spelled_out():
    assert to_text(dotplot("AACG", "AACGTT", window=3, threshold=3), ascii=True).splitlines()[2:] == [
        "dna, window 3, threshold 3",
        "      2   4   6",
        "    A A C G T T",
        "1 A \\ . . . . /",
        "2 A . \\ . . / .",
        "3 C . . \\ / . .",
        "4 G . . / \\ . .",
        "\\ forward (2)   / reverse complement (2)   X both",
    ]


@pytest.mark.parametrize("ascii", [True, False])
@pytest.mark.parametrize(("width", "height"), [(80, 24), (60, 50), (200, 50)])
def test_text_fits_and_has_axes(width, height, ascii):
    text = to_text(inversion(), width, height, ascii)
    lines = text.splitlines()
    assert len(lines) <= height
    assert max(map(len, lines)) <= width
    assert text.isascii() == ascii
    assert "2,000" in lines[3]
    plotted = lines[5:-2]
    assert [("/" if ascii else "╱") in plotted[k] for k in (0, len(plotted) // 2, -1)] == [False, True, False]


def test_json():
    plot = dotplot(Record("x", "AACG"), "CGTT", window=4)
    assert json.loads(to_json(plot)) == {
        "a": {"id": "x", "length": 4},
        "b": {"id": "B", "length": 4},
        "type": "dna",
        "window": 4,
        "threshold": 4,
        "matrix": None,
        "forward": [],
        "reverse": [[1, 4]],
    }


def outlines(drawing, colour):
    return [part.get("d") for part in ElementTree.fromstring(drawing).iter() if part.get("stroke") == colour]


def test_svg_puts_runs_and_the_path_where_they_belong():
    drawing = to_svg(dotplot("AACG", "CGTTAACG", window=4), (np.arange(5), np.arange(4, 9)))
    assert outlines(drawing, "#0072B2")[0] == "M162.0 18.0l108.0 108.0"
    assert outlines(drawing, "#E69F00")[0] == "M126.0 18.0l-108.0 108.0"
    assert outlines(drawing, "#BBBBBB")[0] == "M144 0L180 36L216 72L252 108L288 144"


def test_a_crowded_svg_is_bounded():
    plot = dotplot(letters(2000, 1), window=2)
    assert len(plot.forward_segments) > 5 * svg.MAX_LINES
    drawing = to_svg(plot, (np.arange(2001), np.arange(2001)))
    assert outlines(drawing, "#0072B2")[0].startswith("M0 0.5h")
    assert len(drawing) < 2_000_000


def test_names_and_letters_stay_text():
    plot = dotplot(Record('<b>&"\x1b[2J\ufffe', "<&>Ж"), type="text")
    words = "".join(ElementTree.fromstring(to_svg(plot)).itertext())
    for shown in (words, to_text(plot), to_text(plot, ascii=True)):
        assert '<b>&"\\x1b[2J\\ufffe' in shown


@pytest.mark.parametrize(("a", "b"), [("", ""), ("", "ACGT" * 99), ("ACGT" * 99, ""), ("A", "ACGT" * 999)])
def test_empty_and_thin_plots_are_drawn(a, b):
    plot = dotplot(a, b, type="dna")
    assert f"forward ({plot.hit_count})" in to_text(plot, 1, 1)
    assert f"forward ({plot.hit_count})" in "".join(ElementTree.fromstring(to_svg(plot)).itertext())
