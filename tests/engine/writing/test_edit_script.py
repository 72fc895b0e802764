import pytest

from engine import Record, Scoring, Settings, solve
from engine.writing.alignments import format_alignments
from engine.writing.edit_script import edits
from tests.engine.writing.pairs import related

LEVENSHTEIN = Settings(Scoring(distance=True))


@pytest.mark.parametrize("whole_gaps", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_edits_turn_a_into_b(seed, whole_gaps):
    a, b = related(seed)
    result = solve(Record("a", a, offset=100), b, LEVENSHTEIN)
    script, text = edits(result.alignment, whole_gaps=whole_gaps), a
    for edit in reversed(script):
        at = edit.position - 100 - (edit.kind != "insert")
        assert text[at : at + len(edit.old)] == edit.old
        text = text[:at] + edit.new + text[at + len(edit.old) :]
    assert text == b
    assert sum(len(edit.old or edit.new) for edit in script) == result.score
    assert whole_gaps or len(script) == result.score


def test_short_input_shows_each_string():
    lines = format_alignments(solve("KITTEN", "SITTING", LEVENSHTEIN), "edits").splitlines()
    assert [line.split()[-1] for line in lines[-4:]] == ["KITTEN", "SITTEN", "SITTIN", "SITTING"]


def test_long_input_names_whole_gaps():
    a = "GATTACAC" * 5 + "TTTTT" + "GCGGCATG" * 5
    assert format_alignments(solve(a, a.replace("TTTTT", "")), "edits").endswith("1  delete TTTTT at 41-45\n")


def test_positions_on_the_reverse_strand_are_the_forward_records():
    (edit,) = edits(solve("AACCCCCCCC", "GGGGGGGGAT", Settings(strand="reverse")).alignment)
    assert (edit.kind, edit.position, edit.old, edit.new) == ("substitute", 2, "T", "A")
