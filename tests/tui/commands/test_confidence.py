"""`align --confidence` and `grid --layer probability`."""

import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from engine import align, read_pair
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, refusal

GLOBINS = SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa"
SLIDING = "GATTACA", "GATACA"


def tenths(chances):
    return "".join(str(min(int(10 * chance), 9)) for chance in chances)


def test_json_has_what_python_has_and_only_if_asked():
    data, best = as_json("align", *GLOBINS, "--confidence"), align(*read_pair(*map(str, GLOBINS)), confidence=True)
    assert data["alignments"][0]["confidence"] == pytest.approx(best.confidence, abs=1e-6)
    assert data["confidence_lambda"] == data["alignments"][0]["confidence_lambda"] == best.confidence_lambda
    assert data == json.loads(best.format("json"))
    assert "confidence" not in printed("align", *GLOBINS, "--format", "json")


def test_text_has_a_digit_under_each_column_and_the_reliable_share():
    text = printed("align", *GLOBINS, "--confidence", "--width", "70")
    chances = as_json("align", *GLOBINS, "--confidence")["alignments"][0]["confidence"]
    blocks = [block.splitlines() for block in text.split("\n\n")[1:]]
    assert "".join(block[3].strip() for block in blocks) == tenths(chances)
    assert all(len(block[3]) == block[2].rindex(" ") for block in blocks)
    assert f"{100 * tenths(chances).count('9') // len(chances)}% of the columns are reliable" in text


def test_each_tie_and_each_of_many_pairs_has_its_own():
    first, second = as_json("align", *SLIDING, "--all", "--confidence")["alignments"]
    assert len(first["confidence"]) == 7 and first["confidence"] != second["confidence"]
    line = printed("align", *SLIDING, "--each", "--confidence", "--format", "json")
    assert json.loads(line)["alignments"] == [first]


def test_the_figures_shade_what_is_not_reliable():
    page = printed("align", *GLOBINS, "--confidence", "--format", "html")
    shades = {role: set("".join(re.findall(rf'"{role}">(\d+)<', page))) for role in ("doubtful", "unsure", "reliable")}
    assert all(shades.values())
    assert (shades["doubtful"] <= set("01234"), shades["unsure"] <= set("5678"), shades["reliable"]) == (
        True,
        True,
        {"9"},
    )
    drawing = ElementTree.fromstring(printed("align", *GLOBINS, "--confidence", "--format", "svg"))
    assert "chance under 0.9" in "".join(drawing.itertext())
    assert "unsure" not in printed("align", *GLOBINS, "--format", "html")


def test_another_model_is_aligned_and_says_that_it_has_none():
    status, out, err = alignscope("align", *SLIDING, "--joined-gaps", "--confidence")
    assert (status, out) == (0, printed("align", *SLIDING, "--joined-gaps"))
    assert "no confidence for joined gaps" in err
    assert "no confidence" in refusal("grid", *SLIDING, "--joined-gaps", "--layer", "probability")


@pytest.mark.parametrize("other", [["--format", "sam"], ["--hits", "2"], ["--split"]])
def test_what_cannot_show_it_is_refused(other):
    line = refusal("align", *SLIDING, "--confidence", *other)
    assert other[0] in line and "--confidence" in line


def test_no_alignment_has_no_columns():
    assert "No alignment" in printed("align", "AAAA", "CCCC", "--mode", "local", "--confidence")


def test_the_grid_has_the_chance_of_each_pair_under_its_letters():
    data = as_json("grid", *SLIDING, "--layer", "probability")
    table, best = np.array(data["table"], float), align(*SLIDING, confidence=True)
    assert (data["layer"], data["confidence_lambda"]) == ("probability", best.confidence_lambda)
    assert np.isnan(table[0]).all() and np.isnan(table[:, 0]).all()
    assert table[tuple(best.paired_cells.T)] == pytest.approx(np.delete(best.confidence, 2), abs=1e-6)
    suffix = as_json("grid", *SLIDING, "--layer", "probability", "--direction", "suffix")["table"]
    np.testing.assert_array_equal(np.array(suffix, float), np.roll(table, -1, (0, 1)))


@pytest.mark.parametrize(
    ("format", "shown"), [("text", "[0.50]"), ("tsv", "\t0.49"), ("svg", ">0.50<"), ("latex", r"\mathbf{0.50}")]
)
def test_the_grid_has_it_in_each_format(format, shown):
    assert shown in printed("grid", *SLIDING, "--layer", "probability", "--format", format)


def test_chances_have_no_arrows():
    assert "--arrows" in refusal("grid", *SLIDING, "--layer", "probability", "--arrows")
