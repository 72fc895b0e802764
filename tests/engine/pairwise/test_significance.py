import random
import re
import shutil
import subprocess

import pytest

from engine import InputError, Scoring, Settings, search, solve, statistics
from engine.pairwise.significance import PUBLISHED, Significance, chance_words
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, refusal

ALPHA, BETA, LACI = (SAMPLES / name for name in ("hba_human.fa", "hbb_human.fa", "laci_ecoli.fa"))
FAU = SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"
# Percentages in Swiss-Prot, rounded.
RESIDUES = "".join(
    letter * int(share) for letter, share in re.findall(r"(\D)(\d+)", "A8R6N4D5C1Q4E7G7H2I6L10K6M2F4P5S7T5W1Y3V7")
)


def best(*arguments):
    return as_json("align", *arguments, "--significance")["alignments"][0]


def test_the_haemoglobins_have_blastp_s_bits():
    assert "Bits        114\n" in printed("align", ALPHA, BETA, "--significance")
    assert best(ALPHA, BETA)["evalue"] < 1e-25


def test_an_unrelated_pair_is_called_chance():
    assert best(ALPHA, LACI)["evalue"] > 0.01
    assert "chance)" in printed("align", ALPHA, LACI, "--significance")


@pytest.mark.skipif(not shutil.which("ssearch36"), reason="needs FASTA")
def test_the_e_value_is_near_that_of_ssearch():
    command = ["ssearch36", "-q", "-s", "BP62", "-z", "3", "-m", "8", "-E", "100", ALPHA, LACI]
    theirs = float(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\t")[10])
    assert theirs / 4 < best(ALPHA, LACI)["evalue"] < theirs * 4


@pytest.mark.skipif(not shutil.which("blastp"), reason="needs NCBI BLAST+")
@pytest.mark.parametrize("key", list(PUBLISHED)[::3], ids=str)
def test_the_constants_are_those_that_blast_prints(key):
    pairs, gap_open, gap_extend = key
    if isinstance(pairs, str):
        command = ["blastp", "-query", ALPHA, "-subject", BETA, "-matrix", pairs]
    else:
        command = [
            "blastn",
            "-task",
            "blastn",
            "-query",
            FAU[0],
            "-subject",
            FAU[1],
            "-reward",
            pairs[0],
            "-penalty",
            pairs[1],
        ]
    command += ["-gapopen", gap_open, "-gapextend", gap_extend]
    report = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
    assert tuple(map(float, report.partition("\nGapped\n")[2].splitlines()[1].split()[:2])) == PUBLISHED[key]


@pytest.mark.parametrize(
    ("letters", "scoring", "method"),
    [(RESIDUES, Scoring(), "published"), ("ACGT", Scoring(), "published"), (RESIDUES, Scoring(matrix="PAM120"), "fit")],
    ids=["protein", "dna", "fitted"],
)
def test_about_one_unrelated_pair_in_ten_is_below_a_tenth(letters, scoring, method):
    chance, settings = random.Random(1), Settings(scoring, mode="local")

    def drawn():
        return "".join(chance.choices(letters, k=250))

    weights = statistics(solve(drawn(), drawn(), settings))
    found = [hit for _ in range(6) for hit in search(drawn(), [drawn() for _ in range(60)], settings, top=60).hits]
    assert method in weights.method
    assert 0.04 < sum(weights.of(hit.score).evalue < 0.1 for hit in found) / len(found) < 0.17


def test_blosum80_in_third_bits_does_not_take_blast_s_constants():
    flags = "--matrix", "BLOSUM80", "--gap-open", "10", "--significance"
    assert as_json("align", ALPHA, BETA, *flags, "--preset", "blastp")["significance"]["lambda"] == 0.299
    assert "published" not in printed("align", ALPHA, BETA, *flags)


def test_scores_under_which_everything_aligns_have_no_statistics():
    lax = Settings(Scoring(match=2, mismatch=-1, gap_open=0, gap_extend=1), mode="local")
    with pytest.raises(InputError, match="from end to end"):
        statistics(solve("ACGTTGCAGT", "TGCATGGTAC", lax))
    assert "drop it or --mode global" in refusal("align", ALPHA, BETA, "--significance", "--mode", "global")


def test_hits_and_searches(tmp_path):
    hits = as_json("align", *FAU, "--hits", "3", "--significance")["alignments"]
    assert hits[0]["bits"] > hits[1]["bits"] > hits[2]["bits"]
    (tmp_path / "both.fa").write_text(BETA.read_text() + LACI.read_text())
    found = as_json("search", ALPHA, tmp_path / "both.fa", "--significance")
    assert found["significance"]["cells"] == 142 * (147 + 360)
    assert found["hits"][0]["bits"] == best(ALPHA, BETA)["bits"]
    assert "From rank 2 on" in printed("search", ALPHA, tmp_path / "both.fa", "--significance")
    assert "114 bits" in alignscope("align", ALPHA, BETA, "--significance", "--format", "fasta").err


def test_compare_gives_each_mode_and_matrix():
    rows = as_json("compare", ALPHA, BETA)["rows"]
    assert [(row["mode"], row["score"]) for row in rows] == [
        (mode, as_json("align", ALPHA, BETA, "--mode", mode)["score"]) for mode in ("global", "overlap", "fit", "local")
    ]
    rows = as_json("compare", ALPHA, BETA, "--mode", "global", "--matrix", "BLOSUM75", "--matrix", "BLOSUM80")["rows"]
    assert [row["score"] / row["score_in_bits"] for row in rows] == pytest.approx([2, 3], abs=0.01)
    assert "a row is left out" in alignscope("compare", "kitten", "sitting", "--distance").err
    assert "no matrix or file" in refusal("compare", ALPHA, BETA, "--matrix", "BLOSUM62", "--matrix", "nope")


def test_compare_keeps_the_bit_score_apart_from_the_score_in_bits():
    rows = as_json("compare", ALPHA, BETA)["rows"]
    assert [row["score_in_bits"] for row in rows] == [141, 141.5, 141.5, 142.5]
    assert [row["bits"] for row in rows] == [None, None, None, pytest.approx(114.4, abs=0.05)]
    assert re.search(r"local +285 +142.5 +114 +7.7e-31", printed("compare", ALPHA, BETA))


def test_compare_runs_no_shuffles_under_a_slow_model():
    row = as_json("compare", *FAU, "--splice", "--mode", "local")["rows"][0]
    assert (row["score"], row["evalue"]) == (893, None)


def test_a_doubtful_local_alignment_gets_a_notice_unasked():
    assert "E-value 0.017: may be chance" in alignscope("align", ALPHA, LACI, "--mode", "local").err
    assert "E-value" not in alignscope("align", ALPHA, LACI, "--significance").err
    assert "E-value" not in alignscope("align", ALPHA, LACI).err


@pytest.mark.parametrize(
    ("evalues", "words"),
    [
        ([1e-9, 1e-5], ""),
        ([1e-9, 0.01, 0.02], "From rank 2 on, the matches may be chance."),
        ([1e-9, 3], "From rank 2 on, the matches are no better than chance."),
        ([0.01, 0.02, 3], "From rank 1 on they may be chance; from 3 on they are no better than chance."),
    ],
)
def test_where_a_list_turns_to_chance(evalues, words):
    assert chance_words(Significance(0, evalue) for evalue in evalues) == words
