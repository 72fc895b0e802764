import random

import pytest
from Bio.Align import PairwiseAligner, substitution_matrices
from Bio.Data.IUPACData import ambiguous_dna_values

from engine import InputError, Scoring, Settings, align, edits, score, solve
from engine.dp.methods.similarity import kmer_drift
from engine.pairwise.pair import Pair
from tests.engine.pairwise.auto.made_up import bases, mutated

CODES = "ACGTRYSWKMBDHVN"
PRIMER, SITE = "GTGYCAGCMGCCGCGGTAA", "GTGCCAGCAGCCGCGGTAA"
MATCH = Scoring(ambiguity="match")


def compatible(x, y):
    return bool(set(ambiguous_dna_values[x]) & set(ambiguous_dna_values[y]))


@pytest.mark.parametrize("matrix", [None, "NUC.4.4"])
@pytest.mark.parametrize("mode", ["global", "local"])
def test_against_biopython(matrix, mode):
    table = substitution_matrices.load("NUC.4.4")
    for x in CODES:
        for y in CODES:
            table[x, y] = (5 if matrix else 2) if compatible(x, y) else table[x, y] if matrix else -3
    other = PairwiseAligner(mode=mode, substitution_matrix=table, open_gap_score=-7, extend_gap_score=-2)
    dice = random.Random(1)
    for _ in range(40):
        a, b = ("".join(dice.choices("ACGT" * 4 + CODES, k=dice.randrange(1, 30))) for _ in "ab")
        found = align(a, b, Scoring(matrix=matrix, ambiguity="match"), mode)
        assert found.score == other.score(a, b)
        pairs = zip(found.a_aligned, found.b_aligned, strict=True)
        assert found.identities == sum("-" not in pair and compatible(*pair) for pair in pairs)


def test_compatible_codes_are_no_differences():
    found = align(PRIMER, SITE.replace("T", "U"), MATCH)
    assert (found.cigar, list(edits(found))) == ("19=", [])
    assert score(PRIMER, SITE, Scoring(distance=True, ambiguity="match")) == 0
    assert align(PRIMER, SITE).identities == align(PRIMER, SITE, Scoring(ambiguity="mismatch")).identities == 17


def test_it_is_among_the_parameters_only_if_given():
    assert "ambiguity" not in solve(PRIMER, SITE).settings.parameters()
    assert Settings.from_options({"ambiguity": "Match"}).to_options() == {"ambiguity": "match"}


def test_it_needs_nucleotides():
    with pytest.raises(InputError, match="needs nucleotides"):
        align("PAWHEAE", "HEAGAWGHEE", MATCH)
    with pytest.raises(InputError, match="do not go together"):
        Scoring(ambiguity="match", translate=True)


def test_a_code_does_not_make_all_bases_one_letter():
    unrelated = Pair.checked("B" + bases(3000, 1), "D" + bases(3000, 2), Settings(MATCH))
    assert kmer_drift(unrelated.problem()) is None


def test_a_proven_band_gives_the_full_score():
    b = bases(600, 1)
    a = mutated(b[:200], 0.05, 2) + "N" * 60 + mutated(b[230:], 0.05, 3)
    banded = align(a, b, MATCH, band="auto")
    assert banded.proven_optimal and banded.score == score(a, b, MATCH)


@pytest.mark.parametrize("other", [SITE, "GTGCCAGCMGCCGCGGTAA", "GGACTACHVGGGTWTCTAAT", bases(120, 1)])
def test_a_degenerate_primer_is_read_as_dna_with_a_notice(other):
    result = solve(PRIMER, other)
    assert result.settings.type == "dna" and "A is read as DNA with ambiguity codes" in result.notices[0]


@pytest.mark.parametrize("peptide", ["GAGAGSGAGAGSGAGAGS", "MKVHRDSTYWKMRSH", "CATSGAT"])
def test_peptides_in_the_same_letters_stay_peptides(peptide):
    assert solve(peptide, peptide).settings.type == "protein"
