import pytest

from engine.reading import parse_aligned, read_aligned
from tests.engine.reading.files import refusal


@pytest.mark.parametrize(
    "text",
    [
        "ATGAC\nA-CGC",
        "atgac a.cgc",
        "ATGAC\n|  .|\nA-CGC\n",
        ">A\nATG\nAC\n>B\nA-C\nGC\n",
        "CLUSTAL W\n\nA  ATG\nB  A-C\n   *\n\nA  AC\nB  GC\n",
        "AT-GAC\nA--CGC",
    ],
)
def test_two_rows_in_any_layout(save, text):
    a, b, *rows = parse_aligned(text)
    assert (a.id, a.letters, b.id, b.letters, rows) == ("A", "ATGAC", "B", "ACGC", ["ATGAC", "A-CGC"])
    assert read_aligned(save(text)) == parse_aligned(text)


def test_end_gaps_and_stops_stay_in_the_rows():
    assert parse_aligned("MK*--\n---VL")[2:] == ("MK*--", "---VL")


def test_rows_of_text():
    assert parse_aligned("r2.d2\nc-3po", type="text")[2:] == ("R2.D2", "C-3PO")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "has none"),
        ("ACGT", "has one"),
        (">a\nA\n>b\nA\n>c\nA", "has more"),
        ("ACGT\nACG", "A has 4 columns and B has 3"),
        ("--\n--", "no letters"),
        ("ACGT\nA-!T", "'!' at position 3 (line 2)"),
    ],
)
def test_bad_rows(text, cause):
    assert cause in str(refusal(parse_aligned, text))


def test_what_was_dropped_gets_a_notice():
    notices = []
    assert parse_aligned(">a\n1 AC--G\n>b\n1 A--TG\n", on_notice=notices.append)[2:] == ("AC-G", "A-TG")
    assert "2 position numbers" in " ".join(notices)
    assert "1 gap-only column" in " ".join(notices)
