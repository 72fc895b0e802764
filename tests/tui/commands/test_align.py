import json
import re

import pytest

from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, refusal

TEXTBOOK = ("--match", "1", "--mismatch", "-1", "--gap-open", "0", "--gap-extend", "2")
FRAMESHIFT = ("ATGTGGCATTGGAAATATCTGGTGTCACTGGAAT", "MWHWKYWCHWN", "--translate")


def test_json():
    text = printed("align", "ATGAC", "ACGC", *TEXTBOOK, "--count", "--format", "json")
    output = json.loads(text)
    assert (output["a"], output["b"]) == ({"id": "ATGAC", "length": 5}, {"id": "ACGC", "length": 4})
    assert (output["score"], output["proven_optimal"], output["optimal_count"]) == (0, True, "1")
    assert output["parameters"].items() >= {"mode": "global", "type": "dna", "gap_extend": 2, "band": None}.items()
    assert output["alignments"] == [
        {"score": 0, "a_start": 1, "a_end": 5, "b_start": 1, "b_end": 4, "strand": "+"}
        | {"a_aligned": "ATGAC", "b_aligned": "ACG-C", "cigar": "1=1X1=1I1="}
        | {"length": 5, "identities": 3, "similarities": 3, "gaps": 1}
    ]
    assert text == printed("align", "ATGAC", "ACGC", *TEXTBOOK, "--count", "--format", "json", "--threads", "3")


def test_text_has_the_facts():
    text = printed("align", SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa", "--preset", "needle")
    for fact in (
        "HBA_HUMAN  142 aa",
        "protein",
        "BLOSUM62",
        "292.5",
        "65/149 (43.6%)",
        "90/149",
        "9/149",
        "1 costs 10",
    ):
        assert fact in text


def test_ranges_and_strands_keep_the_records_positions():
    output = as_json(
        "align", "GGGGGTGTAATCGG", "TTGATTACATT", "--a-range", "3-13", "--mode", "local", "--strand", "both"
    )
    (best,) = output["alignments"]
    assert output["a"] == {"id": "GGGGGTGTAATCGG", "length": 14, "range": [3, 13]}
    assert [best[key] for key in ("strand", "a_start", "a_end", "b_start", "b_end")] == ["-", 6, 12, 3, 9]
    assert "reverse strand" in output["notices"][0]


def test_a_far_better_strand_is_pointed_out():
    err = alignscope("align", "GGCTAGCCATGTAATCTGTAATCCGG", "CCGGATTACAGATTACATGGCTAGCC", "--mode", "local").err
    assert "other strand of A scores 52" in err


def test_all_is_cut_at_the_limit_and_says_so():
    pair = ("A" * 200, "A" * 100, "--gap-open", "0", "--all", "--format", "json")
    for more, listed in (((), 100), (("--limit", "3"), 3)):
        _, out, err = alignscope("align", *pair, *more)
        assert len({each["cigar"] for each in json.loads(out)["alignments"]}) == listed
        assert f"first {listed} of {json.loads(out)['optimal_count']}" in err
    outcome = alignscope("align", "CCGAAAATGG", "CCGAAATGG", "--all", "--limit", "4")
    assert outcome.err == "" and "Alignment 4 of 4" in outcome.out


def test_a_count_goes_to_standard_error_where_the_format_has_no_place():
    assert "optimal alignments: 4" in alignscope("align", "CCGAAAATGG", "CCGAAATGG", "--count", "--format", "paf").err


def test_hits_imply_local():
    output = as_json("align", "GATTACAGG", "GATTACAGGTTTTTGATTACAGG", "--hits", "2")
    assert output["parameters"]["mode"] == "local"
    assert [(hit["b_start"], hit["score"]) for hit in output["alignments"]] == [(1, 18), (15, 18)]
    assert "found 1 hit;" in alignscope("align", "A", "CAC", "--hits", "5").err


def test_the_band_gets_a_verdict():
    pair = ("G" * 12 + "ACGTTGCATCAGATCC", "ACGTTGCATCAGATCC" + "T" * 12)
    assert "width 1, a wider band may score higher" in printed("align", *pair, "--band", "1")
    assert "proven optimal" in printed("align", *pair, "--band", "auto")
    assert "not proven" in alignscope("align", *pair, "--band", "1", "--format", "sam").err
    assert as_json("align", *pair, "--band", "1").items() >= {"proven_optimal": False, "band_width": 1}.items()


def test_the_equivalent_scheme_gives_the_score_that_is_shown():
    pair = ("align", "TGCATAT", "ATCCGAT")
    other = as_json(*pair, "--distance", "--mismatch", "5", "--gap-open", "5", "--gap-extend", "3")["score"]
    assert f"distance {other} with match 0, mismatch 5, gap 5 + 3k" in printed(*pair)
    assert as_json(*pair)["equivalent"] == {"kind": "distance", "score": other, "constant": 2}
    assert "equivalent" not in as_json(*pair, "--mode", "local")


def test_an_empty_local_alignment_is_no_error():
    assert "No alignment" in printed("align", "AAAA", "CCCC", "--mode", "local")
    assert alignscope("align", "AAAA", "CCCC", "--mode", "local", "--format", "fasta")[:2] == (0, "")


def test_the_best_score_for_each_gap_limit():
    arguments = ("align", "AGGCTACGG", "AGGGACTCGAT", "--max-gaps", "6", "--match", "1", "--mismatch", "-1", "--ascii")
    assert as_json(*arguments)["scores_by_gap_limit"] == [None, 3, 5, 7, 7, 7, 7]
    chart = [line.split() for line in printed(*arguments).splitlines()[-5:]]
    assert [row[:2] for row in chart] == [["0", "none"], ["1", "3"], ["2", "5"], ["3", "7"], ["4-6", "7"]]
    assert len(chart[1][2]) < len(chart[2][2]) < len(chart[3][2]) == len(chart[4][2])


def test_codons_stand_over_residues():
    assert re.search(r" 1 ATGTGGCAT.*\n.*!.*\n.* 1  M  W  H ", printed("align", *FRAMESHIFT))
    assert " 1 MetTrpHis" in printed("align", *FRAMESHIFT, "--three-letter")
    assert len(as_json("align", *FRAMESHIFT)["alignments"][0]["frameshifts"]) == 1


def test_output_goes_to_the_file_alone(tmp_path):
    assert alignscope("align", "ATGAC", "ACGC", "-o", tmp_path / "out") == (0, "", "")
    assert (tmp_path / "out").read_text() == printed("align", "ATGAC", "ACGC", "-o", "-")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("ACGT", "ACG", "--output", "no/such/out"), "folder does not exist"),
        (("MWHW", "MWW", "--format", "sam"), "nucleotides"),
        ((*FRAMESHIFT, "--format", "paf"), "codons"),
        (("ACGT", "ACG", "--hits", "2", "--all"), "drop one"),
        (("ACGT", "ACG", "--hits", "2", "--mode", "overlap"), "--mode overlap"),
        (("ACGT", "ACG", "--hits", "2", "--preset", "edit"), "--preset edit"),
    ],
)
def test_refusals_come_before_the_fill(monkeypatch, arguments, words):
    monkeypatch.setattr("tui.commands.one_pair.solve", lambda *_, **__: pytest.fail("the table was filled"))
    assert words in refusal("align", *arguments)


def test_running_out_of_memory_is_a_message(monkeypatch):
    monkeypatch.setattr("tui.commands.one_pair.solve", lambda *_, **__: bytearray(2**62))
    assert "out of memory" in refusal("align", "ACGT", "ACG")


def test_ties_are_listed_without_counting_where_no_count_is_shown(monkeypatch):
    monkeypatch.delattr("engine.pairwise.result.Result.ties")
    for limit, is_cut in ((3, True), (4, False)):
        outcome = alignscope("align", "CCGAAAATGG", "CCGAAATGG", "--all", "--limit", limit, "--format", "paf")
        assert (outcome.out.count("\n"), "raise --limit" in outcome.err) == (limit, is_cut)


def test_empty_ties_are_accounted_for():
    outcome = alignscope("align", "ACG", "G", "--mode", "overlap", "--distance", "--all", "--format", "json")
    output = json.loads(outcome.out)
    assert (output["optimal_count"], len(output["alignments"])) == ("3", 1)
    assert "not listed: 2 optimal alignments" in outcome.err


@pytest.mark.parametrize("format", ["text", "emboss", "fasta", "clustal", "sam", "paf", "edits", "differences"])
def test_every_format_says_that_seeds_prove_nothing(format):
    a = "ACGTTGCATCAGATCCGGATATTACCGCTAAGT"
    outcome = alignscope("align", a, a[:15] + a[17:], "--band", "seeds", "--format", format)
    assert "not proven optimal: a path away from the seeds may score higher" in outcome.out + outcome.err
