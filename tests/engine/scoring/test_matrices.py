import pytest

from engine import InputError, Scoring, Settings, align, score, solve

LOPSIDED = "# row is A's letter\n   A   C\nA  3  -1\nC -2 1.5\n"
PRICED = "   A  C  -\nA  2 -9 -1\nC -9  2 -4\n- -2 -3  0\n"


@pytest.fixture
def matrix(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "matrix").write_text(text, encoding)
        return tmp_path / "matrix"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_row_is_the_letter_of_a(matrix, encoding):
    scoring = Scoring(matrix=matrix(LOPSIDED.lower().replace("\n", "\r\n"), encoding))
    assert [score(a, b, scoring) for a, b in ("AA", "AC", "CA", "CC")] == [3, -1, -2, 1.5]


def test_each_letter_has_its_own_gap_price(matrix):
    scoring = Scoring(matrix=matrix(PRICED))
    assert [score(a, b, scoring) for a, b in (("A", ""), ("C", ""), ("", "A"), ("", "C"))] == [-1, -4, -2, -3]
    assert score("A", "C", scoring) == -4
    with pytest.raises(InputError, match="drop gap_open"):
        Scoring(matrix=matrix(PRICED), gap_open=1)


def test_per_letter_distance(matrix):
    scoring = Scoring(matrix=matrix("  A C -\nA 0 9 1\nC 9 0 4\n- 2 3 0\n"), distance=True)
    assert (score("AA", "AC", scoring), score("CA", "AA", scoring)) == (4, 6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "first line should list"),
        ("A A\nA 1 1\n", "letter twice"),
        ("A C\nA 1\nC 1\n", "line 2 has 1 scores for 2 columns"),
        ("A C\nA 1 x\nC 1 1\n", "'x' on line 2"),
        ("A C\nA 1 1\n", "no row for 'C'"),
    ],
)
def test_a_broken_file_is_explained(matrix, text, message):
    with pytest.raises(InputError, match=message):
        Scoring(matrix=matrix(text))


def test_a_letter_that_the_matrix_lacks(matrix):
    with pytest.raises(InputError, match="has no letter 'G'"):
        align("ACG", "AC", Scoring(matrix=matrix(LOPSIDED)))
    result = solve("MKUW", "MKXW")
    assert (result.score, result.notices) == (score("MKXW", "MKXW"), ("BLOSUM62 has no U: scored as X",))


def test_ambiguity_codes_match_only_in_a_matrix():
    assert align("ACGTN", "ACGUN").cigar == "4=1X"
    assert score("ACGTACGTAR", "ACGUACGTAA", Scoring(matrix="nuc.4.4")) == 9 * 5 + 1


def test_short_letters_under_a_protein_matrix_are_a_peptide():
    assert solve("GATTACA", "GATTACA", Settings(Scoring(matrix="BLOSUM62"))).settings.type == "protein"


@pytest.mark.parametrize(
    "text",
    [
        "\xa0\nA C\nA 1 -2\nC -2 1",
        "A C\n\xa0\nA 1 -2\nC -2 1",
        "A C\nA 1 -2\nC -2 1\n\xa0",
        ",A,C\nA,1,-2\n,\xa0,\nC,-2,1",
    ],
)
def test_a_line_of_no_break_spaces_is_blank(matrix, text):
    assert [score("A", b, Scoring(matrix=matrix(text))) for b in "AC"] == [1, -2]
