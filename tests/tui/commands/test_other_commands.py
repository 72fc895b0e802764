import csv
import io
from xml.etree import ElementTree

import pytest

from tests.tui.commands.shell import SAMPLES, as_json, printed, refusal

TEXTBOOK = ("--match", "1", "--mismatch", "-1", "--gap-open", "0", "--gap-extend", "2")


def test_the_suffix_table_starts_with_the_best_score():
    output = as_json("grid", "ATGAC", "ACGC", *TEXTBOOK, "--direction", "suffix")
    mirror = as_json("grid", "CAGTA", "CGCA", *TEXTBOOK)["table"]
    assert output["table"] == [row[::-1] for row in mirror[::-1]]
    assert output["path"][0] == [0, 0] and output["path"][-1] == [5, 4]


def test_layers_go_by_name_or_number():
    output = as_json("grid", "AC", "A", "--layer", "gap-in-b")
    assert output["table"] == as_json("grid", "AC", "A", "--layer", "3")["table"]
    assert output["table"] == [[None, None], [-7, -14], [-9, -5]]
    assert "1 best, 2 gap-in-a, 3 gap-in-b" in refusal("grid", "AC", "A", "--layer", "0")


def test_a_huge_grid_is_refused_before_the_fill(monkeypatch):
    monkeypatch.setattr("tui.commands.grid.solve", lambda *_, **__: pytest.fail("the table was filled"))
    assert "--a-range" in refusal("grid", *[SAMPLES / "hbb_cluster.fa"] * 2, "--format", "json")


def test_one_sequence_is_plotted_against_itself():
    output = as_json("dotplot", "GATGAT", "--window", "3", "--threshold", "3")
    assert output["forward"] == [[1, 1], [1, 4], [2, 2], [3, 3], [4, 1], [4, 4]]


def test_dot_plots_as_pictures():
    pair = SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"
    lines = printed("dotplot", *pair, "--width", "60", "--height", "25", "--ascii").splitlines()
    assert len(lines) <= 25 and max(map(len, lines)) <= 60 and "".join(lines).isascii()
    plain, overlaid = (printed("dotplot", *pair, "--format", "svg", *more) for more in ((), ("--path", "--chain")))
    assert len(list(ElementTree.fromstring(overlaid).iter())) > len(list(ElementTree.fromstring(plain).iter()))


@pytest.mark.parametrize(("rows", "score"), [(("ATGAC", "A-CGC"), -2), (("ATGAC--", "---ACGC"), -8)])
def test_a_given_alignment(tmp_path, rows, score):
    (path := tmp_path / "mine.fa").write_text(">A\n{}\n>B\n{}\n".format(*rows))
    output = as_json("score", path, *TEXTBOOK)
    assert (output["score"], output["best_score"], output["distance_from_best"]) == (score, 0, -score)
    assert sum(output["column_scores"]) == score and len(output["column_scores"]) == len(rows[0])
    assert f"this one is {-score} worse" in printed("score", *TEXTBOOK, "--", *rows)


@pytest.mark.parametrize("format", ["fasta", "clustal"])
def test_our_own_alignment_ties_with_the_best(tmp_path, format):
    printed("align", SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa", "--format", format, "-o", tmp_path / "rows")
    assert as_json("score", tmp_path / "rows").items() >= {"score": 282, "distance_from_best": 0}.items()


def test_two_file_names_are_not_scored_as_rows():
    assert "one file" in refusal("score", "one.fa", "two.fa")


@pytest.fixture
def database(tmp_path):
    (path := tmp_path / "db.fa").write_text(
        ">none\nCCCC\n>=part +a\tnote\nGGGATTAGG\n>turned\nCTGTAATCC\n>whole\nGATTACA\n"
    )
    return path


def test_search_ranks_local_scores(database):
    output = as_json("search", "GATTACA", database, "--top", "2")
    assert [(hit["id"], hit["score"]) for hit in output["hits"]] == [("whole", 14), ("=part", 10)]
    assert (output["searched"], output["parameters"]["mode"]) == (4, "local")
    text = printed("search", "GATTACA", database, "--alignments")
    assert text.index("whole") < text.index("=part") and "7/7 (100.0%)" in text


def test_search_as_tsv(database):
    text = printed("search", "GATTACA", database, "--format", "tsv", "--strand", "both", "--alignments")
    rows = list(csv.DictReader(io.StringIO(text), delimiter="\t"))
    assert [(row["id"], row["strand"], row["b_start"]) for row in rows[:3]] == [
        ("turned", "-", "2"),
        ("whole", "+", "1"),
        ("'=part", "+", "3"),
    ]
    assert rows[2]["description"].startswith("'+a") and all(None not in row for row in rows)


def test_a_database_is_a_file():
    assert "no such file" in refusal("search", "GATTACA", "swissprot")
    assert "not both" in refusal("search", "-", "-")
