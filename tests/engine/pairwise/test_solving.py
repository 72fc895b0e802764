import random
import threading

import numpy as np
import pytest

from engine import CancelledError, InputError, Job, Record, Scoring, Settings, align, compare, score, solve
from engine.base.errors import DnaAgainstProteinError
from engine.sequences.letters import reverse_complement
from tests.engine.plain import letters, mutated

DNA = letters(random.Random(0), 60)


@pytest.mark.parametrize(
    ("a", "b", "mode", "expected"),
    [
        ("", "", "global", (0, "", "")),
        ("", "AC", "global", (-9, "--", "AC")),
        ("AC", "", "global", (-9, "AC", "--")),
        ("", "AC", "fit", (0, "", "")),
        ("AC", "", "local", (0, "", "")),
        ("A", "A", "local", (2, "A", "A")),
        ("A", "C", "global", (-3, "A", "C")),
        ("A", "C", "overlap", (0, "", "")),
    ],
)
def test_empty_and_one_letter_sequences(a, b, mode, expected):
    best = align(a, b, mode=mode)
    assert (best.score, best.a_aligned, best.b_aligned) == expected
    assert score(a, b, mode=mode) == best.score


def test_an_empty_sequence_against_a_long_one():
    assert align("", "A" * 5000).cigar == "5000D"
    assert align("A" * 5000, "").score == -10005


@pytest.mark.parametrize(
    ("a", "b", "message"),
    [
        ("AC1GT", "ACGT", "A has '1' at position 3"),
        ("ACGT", "AC\x1bGT", r"B has '\\x1b' at position 3"),
        (DNA, DNA + "E", "B has 'E' at position 61, which is no nucleotide code"),
    ],
)
def test_an_illegal_letter_is_named_with_its_position(a, b, message):
    with pytest.raises(InputError, match=message):
        align(a, b)


def test_dna_against_protein_is_pointed_out_but_a_short_peptide_is_not():
    with pytest.raises(DnaAgainstProteinError, match="B looks like DNA and A like protein"):
        align("MKVLW", DNA)
    assert solve("MKVLW", "GATTACA").settings.type == "protein"


def test_text_keeps_every_printable_letter():
    best = align("Straße 1", "STRASE 2", Scoring(distance=True), type="text")
    assert (best.score, best.a_aligned) == (2, "STRAßE 1")


def test_positions_refer_to_the_whole_forward_record():
    a = Record("read", "TTTTT" + reverse_complement(DNA[20:50]) + "GG").cut(3, 36)
    result = solve(a, Record("ref", DNA).cut(11, 55), Settings(mode="local", strand="both"))
    best = result.alignment
    assert DNA[best.b_start - 1 : best.b_end] == best.b_aligned == best.a_aligned
    assert reverse_complement(a.letters[best.a_start - 3 : best.a_end - 2]) == best.a_aligned
    assert (best.strand, best.length >= 30) == ("-", True)
    assert "reverse strand" in result.notices[0]


@pytest.mark.parametrize("mode", ["global", "local", "fit"])
def test_a_far_better_strand_is_noticed_and_chance_is_not(mode):
    rng = random.Random(4)
    plasmid = letters(rng, 900)
    read, settings = mutated(rng, plasmid[300:600], 0.02), Settings(mode=mode)
    assert solve(reverse_complement(read), plasmid, settings).far_better_strand_score() == score(
        read, plasmid, mode=mode
    )
    assert solve(read, plasmid, settings).far_better_strand_score() is None
    assert not any(solve(letters(rng, 200), plasmid, settings).far_better_strand_score() for _ in range(10))


def test_compare_gives_each_mode_or_its_reason():
    assert {mode: best.score for mode, best in compare("GAAT", "AGAATA")} == {
        "global": -6,
        "overlap": 8,
        "fit": 8,
        "local": 8,
    }
    assert isinstance(dict(compare("GAAT", "AGAATA", Settings(Scoring(distance=True))))["local"], InputError)


def test_a_cancelled_fill_stops_early_and_leaves_no_thread(each_form, tiny_tiles):
    fractions, threads = [], threading.active_count()

    def cancel_at_a_quarter(job):
        if job.stage == "Filling the table":
            fractions.append(job.fraction)
            if job.fraction > 0.25:
                job.cancel()

    rng = random.Random(1)
    with pytest.raises(CancelledError):
        solve(letters(rng, 900), letters(rng, 900), Settings(threads=3), job=Job(cancel_at_a_quarter))
    assert fractions == sorted(fractions)
    assert 0.25 < fractions[-1] < 0.3
    assert threading.active_count() == threads


def test_the_suffix_table_holds_the_score_of_what_follows():
    a, b = "GATTACA", "GCATGC"
    grid = solve(a, b).suffix_grid()
    expected = [[score(a[i:], b[j:], type="dna") for j in range(7)] for i in range(8)]
    np.testing.assert_array_equal(grid.values(range(8), range(7)), expected)
    assert {each.source for each in grid.explain(2, 2)} == {(3, 3), (3, 2), (2, 3)}
    assert "down, open" in [each.label for each in grid.explain(2, 2)]


def test_a_range_keeps_the_type_of_its_record():
    protein, dna = Record("p", "MVLSPAGKEW"), Record("d", "ACGT" * 8 + "RYK")
    assert score(protein.cut(6, 7), protein.cut(6, 7)) == 4 + 6  # AG in BLOSUM62
    assert score(dna.cut(31, 35), dna.cut(31, 35)) == 2 * 2 - 3 * 3
    with pytest.raises(DnaAgainstProteinError):
        score(dna.cut(1, 6), protein)


def test_a_clean_range_of_a_poor_read_is_dna():
    for junk in ("RYKMSW", "XXXXXX"):
        read = Record("r", junk + "ACGT" * 6).cut(7, 30)
        assert score(read, "ACGT" * 6) == 48


def test_dna_rich_in_ambiguity_codes():
    assert score("GTGYCAGCM", DNA) == score("GTGYCAGCM", DNA, type="dna")
    for pair in (("ATGCTRGARTTY", "MLEF"), ("MLEF", "ATGCTRGARTTY")):
        assert score(*pair, Scoring(translate=True)) == 5 + 4 + 5 + 6
