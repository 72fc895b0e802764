import pytest

from engine import Scoring, Settings, solve

DISTANCE = Scoring(distance=True)


@pytest.mark.parametrize(
    ("letters", "distance", "cause"),
    [
        ("ANNA", 2, "N is an unknown base"),
        ("ACGTTGCA" * 10 + "N", 1, "N is an unknown base"),
        ("ACGTTGCA" * 10 + "RY", 2, "R, Y are unknown bases"),
    ],
)
def test_a_distance_from_itself_is_explained(letters, distance, cause):
    result = solve(letters, letters, Settings(DISTANCE))
    (notice,) = result.notices
    assert result.score == distance and cause in notice and 'ambiguity="literal"' in notice
    advised = solve(letters, letters, Settings(Scoring(distance=True, ambiguity="literal")))
    assert (advised.score, advised.notices) == (0, ())


def test_a_word_that_is_read_as_dna_is_explained_under_similarity_too():
    assert "N is an unknown base" in solve("ANNA", "ANNA").notices[0]


@pytest.mark.parametrize(
    ("a", "b", "settings"),
    [
        ("ANNA", "ACCA", Settings(DISTANCE)),
        ("ANNA", "ANNA", Settings(DISTANCE, type="text")),
        ("ANNA", "ANNA", Settings(type="dna")),
        ("ACGTTGCA" * 10 + "N", "ACGTTGCA" * 10 + "N", Settings()),
    ],
)
def test_no_notice_where_nothing_surprises(a, b, settings):
    assert not any("unknown base" in notice for notice in solve(a, b, settings).notices)
