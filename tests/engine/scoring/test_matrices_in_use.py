"""Matrices as people have them, and as other tools have them."""

import shutil
import subprocess
import warnings
from collections import Counter

import numpy as np
import pytest

from engine import InputError, Scoring, Settings, align, score, solve
from engine.reading import read_sequence
from engine.scoring.matrices import load_matrix, matrix_names
from engine.writing.layout import PLAIN
from engine.writing.phrases import pair_facts
from tests.test_packaging import ROOT

SCORES = [[5, -4, -1, -4], [-4, 5, -4, -1], [-1, -4, 5, -4], [-4, -1, -4, 5]]
PLAIN_TEXT = "  A C G T\nA 5 -4 -1 -4\nC -4 5 -4 -1\nG -1 -4 5 -4\nT -4 -1 -4 5\n"
CSV = PLAIN_TEXT[1:].replace(" ", ",")
ALPHA, BETA = (ROOT / "samples" / name for name in ("hba_human.fa", "hbb_human.fa"))


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "matrix").write_bytes(text.encode(encoding))
        return load_matrix(tmp_path / "matrix")

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace("\n", ",,\r\n") + ",,,,,,\r\n",
        "sep=;\n" + CSV.replace(",", ";").replace("5", "5,0"),
        CSV.replace(",", "\t").replace("5", "5,00"),
        "base" + CSV,
        "X" + CSV,
        '""' + "".join(f'"{each}"' if each.isalpha() else each for each in CSV),
        '""' + "".join(f'"{each}"' if each.isalpha() else each for each in CSV).replace(",", "\t"),
        PLAIN_TEXT.replace("-", "\N{MINUS SIGN}"),
        "A,C,G,T\n5,-4,-1,-4\n-4,5,-4,-1\n-1,-4,5,-4\n-4,-1,-4,5",
        "  A C G T\nA 5\nC -4 5\nG -1 -4 5\nT -4 -1 -4 5",
        ",A,C,G,T\nA,5,-4,-1,-4\nC,,5,-4,-1\nG,,,5,-4\nT,,,,5",
        "base,A,C,G,T\nA,5,,,\nC,-4,5,,\nG,-1,-4,5,\nT,-4,-1,-4,5",
    ],
)
def test_every_layout_gives_the_same_matrix(saved, text, encoding):
    matrix = saved(text, encoding)
    assert (matrix.letters, (matrix.thousandths // 1000).tolist()) == ("ACGT", SCORES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CSV.replace("C,-4,5", "C,,5"), "line 3 has 3 scores for 4 columns"),
        (CSV.rpartition("T,")[0], "no row for 'T'"),
        (PLAIN_TEXT.replace("A 5", "A 1,000"), "'1,000' on line 2"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_a_doubtful_table_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        saved(text)


def test_a_code_that_the_matrix_lacks_scores_as_its_worst_pair(saved):
    result = solve("ACGNT", "ACGAT", Settings(Scoring(matrix=saved(CSV))))
    assert result.score == 4 * 5 - 4
    assert result.notices[-1].endswith("has no N: scored as its worst pair")


def test_the_worst_cost_is_the_highest(saved):
    costs = saved("  A C G T -\nA 0 2 1 2 7\nC 2 0 2 1 8\nG 1 2 0 2 7\nT 2 1 2 0 7\n- 7 7 7 7 0")
    scoring = Scoring(matrix=costs, distance=True)
    assert (score("ACGTN", "ACGTA", scoring), score("AANAA", "AAAA", scoring)) == (2, 8)


def test_a_code_takes_the_row_of_n_where_there_is_one(saved):
    text = "  A C G T N\nA 5\nC -4 5\nG -4 -4 5\nT -4 -4 -4 5\nN -1 -1 -1 -1 -1"
    result = solve("ACGRT", "ACGAT", Settings(Scoring(matrix=saved(text)), type="dna"))
    assert (result.score, result.notices[-1][-21:]) == (19, "has no R: scored as N")


def test_a_protein_is_not_scored_by_a_matrix_of_bases(saved):
    with pytest.raises(InputError, match="has no letter"):
        score("MKTAYIAKQRQISFVE", "MKTAYIAKQRQISFVE", Scoring(matrix=saved(CSV)))


@pytest.mark.parametrize("name", matrix_names())
def test_every_listed_matrix_aligns(name):
    is_dna = name in ("EDNAFULL", "NUC.4.4")
    letters = "ACGTACGTNACG" if is_dna else "ARNDCQEGHILKMFPSTWYVX"
    with warnings.catch_warnings(action="error"):
        alignment = align(letters, letters, Scoring(matrix=name))
    assert alignment.score > 0
    assert alignment.score == pytest.approx(sum(alignment.column_scores))


@pytest.mark.parametrize("name", [name for name in matrix_names() if load_matrix(name).units_per_bit])
def test_the_stated_units_agree_with_the_scores(name):
    """In true units, the odds of a random pair average 1."""
    counts = Counter("".join(read_sequence(path).record.letters for path in (ALPHA, BETA)) + "ARNDCQEGILKMPSTWYV" * 9)
    shares = np.array(list(counts.values())) / counts.total()
    matrix = load_matrix(name)
    scores = matrix.scores_for("".join(counts), "protein") / 1000
    tried = np.arange(1, 9, 0.1)
    odds = np.array([shares @ 2 ** (scores / units) @ shares for units in tried])
    assert tried[(odds > 1).sum()] == pytest.approx(matrix.units_per_bit, rel=0.3)


def test_the_report_gives_the_units(saved):
    def pairs(matrix):
        return "\n".join(pair_facts(*SIDES, Settings(Scoring(matrix=matrix)).in_force("protein"), PLAIN))

    assert "BLOSUM80  (in units of 1/3 bit)" in pairs("BLOSUM80")
    assert "1/2 bit" in pairs("BLOSUM85")
    assert "1/4 bit" in pairs(saved("# scale = ln(2)/4 = 0.173287\n" + PLAIN_TEXT))
    assert "bit" not in pairs("BLOSUM62")


SIDES = [read_sequence(path).record for path in (ALPHA, BETA)]


def test_blastp_has_its_own_blosum80():
    scoring = Scoring(matrix="BLOSUM80", gap_open=10)
    assert solve(*SIDES, Settings(scoring, preset="blastp")).score == 283
    assert solve(*SIDES, Settings(scoring, mode="local")).score == 468


@pytest.mark.skipif(not shutil.which("blastp"), reason="needs NCBI BLAST+")
@pytest.mark.parametrize(("name", "gap_open"), [("BLOSUM62", 11), ("BLOSUM80", 10), ("BLOSUM90", 10), ("PAM70", 10)])
def test_ambiguous_residues_score_as_in_blastp(name, gap_open, tmp_path):
    letters = SIDES[0].letters
    masked = letters[:30] + "XXBZJX" + letters[36:]
    (tmp_path / "masked.fa").write_text(f">masked\n{masked}\n")
    flags = f"-matrix {name} -gapopen {gap_open} -gapextend 1 -comp_based_stats 0 -max_hsps 1".split()
    command = ["blastp", "-query", tmp_path / "masked.fa", "-subject", ALPHA, *flags, "-outfmt", "6 score"]
    theirs = int(subprocess.run(command, capture_output=True, text=True, check=True).stdout)
    assert solve(masked, letters, Settings(Scoring(matrix=name, gap_open=gap_open), preset="blastp")).score == theirs


def test_edit_distance_compares_letters():
    assert solve("GATTNACA", "GATTNACA", Settings(preset="edit")).score == 0
    assert solve("GATTNACA", "GATTAACA", Settings(preset="edit")).score == 1
    assert solve("GATTNACA", "GATTNACA", Settings(Scoring(ambiguity="mismatch"), preset="edit")).score == 1
