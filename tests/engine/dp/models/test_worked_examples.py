from pathlib import Path

import pytest

import samples
from engine import InputError, LimitError, Scoring, Settings, align, score, solve
from engine.pairwise.alignment import Column

SHORT = "AGGCTACGG", "AGGGACTCGAT"
LOCAL = "TCTTCTCCAAGGCGTTAACT", "AACTTCGTTTGAGGCTTCTT"
TOUCHING = "GATTCCCCGATT", "GATTAAAAGATT"
LONG_GAP = "GATTACAGGGGGGGGGGCATTAG", "GATTACACATTAG"
EXTRA_BASE = "ATGTGGCATTGGAAATATCTGGTGTCACTGGAAT", "MWHWKYWCHWN"


def settings(options):
    return Settings.from_options(
        {name: value or "true" for name, _, value in (w.partition("=") for w in options.split())}
    )


def sample(name):
    return "".join((Path(samples.__file__).parent / f"{name}.fa").read_text().splitlines()[1:])


@pytest.mark.parametrize(
    ("pair", "options", "expected"),
    [
        (SHORT, "joined_gaps match=10 transition=2 mismatch=-5 gap_open=10 gap_extend=1", 38),
        (LOCAL, "mode=local joined_gaps match=1 transition=0 mismatch=-1 gap_open=1 gap_extend=1", 7),
        (TOUCHING, "match=3 mismatch=-6 gap_open=5 gap_extend=1", 6),
        (TOUCHING, "match=3 mismatch=-6 gap_open=5 gap_extend=1 joined_gaps", 11),
        (TOUCHING, "match=3 mismatch=-6 gap_open=6 gap_extend=1 gap_convention=emboss joined_gaps", 11),
        (LONG_GAP, "gap_log gap_open=5 gap_extend=2", 16.395),
        (LONG_GAP, "gap_costs=1,5", -11),
        *((SHORT, f"max_gaps={most} match=1 mismatch=-1", best) for most, best in enumerate([3, 5, 7, 7], 1)),
        (EXTRA_BASE, "translate frameshift=0", 80.5),
        (EXTRA_BASE, "translate frameshift=15", 65.5),
    ],
)
def test_known_scores(pair, options, expected):
    assert solve(*pair, settings(options)).score == expected


def test_the_best_score_for_each_gap_limit():
    assert solve(*SHORT, settings("max_gaps=4 match=1 mismatch=-1")).scores_by_gap_limit == [None, 3, 5, 7, 7]


@pytest.mark.parametrize(
    ("pair", "cell", "options", "label"),
    [
        (("GATTCCC", "GATT"), (7, 4), "gap_costs=4,6,7", "up, gap of 3"),
        (("GATT", "GATTCC"), (4, 6), "gap_costs=4,6,7 joined_gaps", "left, gap of 2"),
        (TOUCHING, (8, 7), "gap_costs=4,5,5 joined_gaps", "up 4 and left 3, gap of 7"),
        (("ATGTGGC", "MW"), (7, 2), "translate", "up, open, frameshift"),
    ],
)
def test_the_winning_candidate_is_named(pair, cell, options, label):
    assert [each.label for each in solve(*pair, settings(options)).grid.explain(*cell) if each.best] == [label]


def test_a_run_split_by_the_other_kind_is_still_priced_whole():
    assert solve("AA", "C", settings("gap_costs=1,5")).rescore("A-A", "-C-").column_scores == [-1, -1, -4]


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("strand", ["+", "-"])
@pytest.mark.parametrize("deleted", [0, 1])
def test_the_laci_gene_covers_its_protein(mode, strand, deleted):
    gene, protein = sample("laci_gene"), sample("laci_ecoli")
    gene = gene[:550] + gene[550 + deleted :]
    if strand == "-":
        gene = gene[::-1].translate(str.maketrans("ACGT", "TGCA"))
    ends = {"free_ends": ("a-start", "a-end")} if mode == "global" else {}
    alignment = align(gene, protein, Scoring(translate=True), mode, strand="both", **ends)
    assert (alignment.b_start, alignment.b_end, alignment.strand) == (1, len(protein), strand)
    assert alignment.identities >= len(protein) - 4
    shifted = alignment.cells[0][1:][alignment.kinds == Column.FRAMESHIFT]
    assert len(shifted) == 2 * deleted
    assert all(abs(shifted - 550) < 6)


@pytest.mark.parametrize(
    ("m", "n", "options", "message"),
    [
        (2001, 2000, "gap_log", "4,000,000 cells for general gap costs"),
        (2001, 2000, "gap_costs=1,5 joined_gaps", "4,000,000 cells for general gap costs"),
        (0, 10_001, "gap_log", "B has 10,001 letters"),
        (400_000, 400_000, "joined_gaps", "drop joined_gaps"),
        (4, 4, "max_gaps=1000000000", "up to 200"),
        (20_000, 20_000, "max_gaps=100", "fewer gaps"),
    ],
)
def test_input_past_a_limit_is_refused(m, n, options, message):
    with pytest.raises(LimitError, match=message):
        solve("A" * m, "C" * n, settings(options))


def test_unequal_lengths_need_a_gap():
    with pytest.raises(InputError, match="no alignment has 0 gaps, since A has 9 letters and B 11"):
        solve(*SHORT, settings("max_gaps=0"))


def test_impossible_cells_stay_impossible_across_many_tiles():
    assert score("A" * 1200, "C" * 1200, Scoring(max_gaps=0, mismatch=-(10**9))) == -1200 * 10**9
