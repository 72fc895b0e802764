import json
import re

import pytest

from engine import LimitError, Record, Scoring, Settings, solve
from engine.writing.alignments import FORMATS, format_alignments
from engine.writing.layout import Layout
from engine.writing.phrases import fraction
from engine.writing.tables import GRID_FORMATS, check_grid_size, format_grid
from tests.engine.writing.pairs import related

TEXTBOOK = Settings(Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=2))


@pytest.mark.parametrize("width", [30, 47, 80, 200])
@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_blocks_fit_and_their_positions_are_true(width, strand):
    a, b = related(2)
    result = solve(Record("first", a).cut(5, len(a)), Record("second", b), Settings(strand=strand))
    text = format_alignments(result, layout=Layout(width))
    rows = re.findall(r"^first +(\d+) (\S+) (\d+)$", text, re.M)
    assert "".join(row for _, row, _ in rows) == result.alignment.a_aligned
    assert max(map(len, text.split("\n\n", 1)[1].splitlines())) <= width
    for first, row, last in rows:
        low, high = sorted([int(first), int(last)])
        shown = row.replace("-", "")
        forward = shown if strand == "forward" else shown[::-1].translate(str.maketrans("ACGT", "TGCA"))
        assert not shown or forward == a[low - 1 : high]


def test_colour_adds_nothing_but_colour():
    result = solve(*related(4))
    layout = Layout(painter=lambda text, role: f"<{role}>{text}</>")
    for write in (lambda **more: format_alignments(result, **more), lambda **more: format_grid(result.grid, **more)):
        painted = write(layout=layout)
        assert painted != write()
        assert [line.rstrip() for line in re.sub(r"<\w+>|</>", "", painted).splitlines()] == write().splitlines()


def test_names_cannot_steer_a_terminal():
    result = solve(Record("a\x1b[2J", "ACGT", "\x07\x9b"), Record("b\r\u202e", "ACT"))
    texts = [format_alignments(result, format) for format in FORMATS]
    texts += [format_grid(result.grid, format, result=result) for format in GRID_FORMATS]
    assert all(text.replace("\n", "").replace("\t", "").isprintable() for text in texts)


def test_wide_letters_keep_their_columns():
    text = format_alignments(solve("日本X", "日X", Settings(type="text")))
    assert text.splitlines()[-3:] == ["A 1 日本 X 3", "     |   |", "B 1 日 - X 2"]


def test_only_all_is_a_hundred_percent():
    assert [fraction(part, 10**5).split()[1] for part in (0, 1, 99_999, 10**5)] == [
        "(0.0%)",
        "(0.1%)",
        "(99.9%)",
        "(100.0%)",
    ]


def test_the_path_is_in_brackets():
    text = format_grid(solve("ATGAC", "ACGC", TEXTBOOK).grid)
    assert re.findall(r"\[(-?\d+)\]", text) == ["0", "1", "0", "1", "-1", "0"]


def test_a_wide_table_is_cut_into_panels():
    grid = solve("ACG", "ACGT" * 10).grid
    whole, cut = format_grid(grid), format_grid(grid, layout=Layout(70))
    assert max(map(len, cut.splitlines())) <= 70 < max(map(len, whole.splitlines()))
    row = [word for line in cut.splitlines() if line.startswith("2 C") for word in line.split()[2:]]
    assert row == next(line for line in whole.splitlines() if line.startswith("2 C")).split()[2:]


def test_arrows_show_every_tie():
    text = format_grid(solve("AA", "A", TEXTBOOK).grid, arrows=True, layout=Layout(ascii=True))
    assert "[\\^-1]" in text


def test_tsv_is_safe_for_spreadsheets():
    grid = solve('="', "@1", Settings(Scoring(match=0.5, mismatch=-1, gap_open=0, gap_extend=0.5), type="text")).grid
    assert format_grid(grid, "tsv") == "\t\t'@\t1\n\t0\t-0.5\t-1\n'=\t-0.5\t-1\t-1.5\n'\"\t-1\t-1.5\t-2\n"


def test_cells_outside_the_band_have_no_value():
    grid = solve("ACGT", "ACGT", Settings(band=1)).grid
    text = format_grid(grid, "json")
    assert json.loads(text)["table"][0] == [0, -7, None, None, None] and ".0" not in text
    assert format_grid(grid, "tsv").splitlines()[1] == "\t0\t-7\t\t\t"


def test_the_size_limit_says_what_to_try():
    check_grid_size(1000, 1000, "tsv")
    with pytest.raises(LimitError, match=r'1,002,001 cells.*format="tsv"'):
        check_grid_size(1000, 1000, "text")
