"""DNA or protein: each rule of the guess, and the notice where both are likely."""

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from engine import InputError, Record, Scoring, Settings, check, score, search, solve
from engine.analysis.dotplot.plot import dotplot
from engine.base.errors import DnaAgainstProteinError
from engine.reading import parse_text, read_sequence

MASKED = "ACGTTGCAAGGCTTAACCGGATXXXXXXXXXXGATTACAGGCATTCAGGACT"
OTHER_MASKED = MASKED.replace("TTAACC", "TTGACC")
TEMPLATE = "TTGACCAGAGTTTGATCATGGCTCAGATTGAACGCTGGCGGCAGGCCTAACAGTGCCAGCAGCCGCGGTAATACGGAGGGTGCAAGCGTTAATCGG"
PRIMER_515F = "GTGYCAGCMGCCGCGGTAA"
PROTEIN = "MKTAYIAKQRQISFVKSHFSRQ"


def test_masked_dna_scores_as_in_needle():
    result = solve(MASKED, OTHER_MASKED, Settings(preset="needle"))
    assert (result.settings.type, result.score) == ("dna", 191)
    assert result.notices == tuple(f"X (a masked base) in {name} is read as N" for name in "AB")
    assert result.rescore(MASKED.lower(), OTHER_MASKED).score == 191


def test_515f_finds_its_site():
    site = solve(PRIMER_515F, TEMPLATE, Settings(mode="fit")).alignment
    assert (site.type, site.b_start, site.b_end) == ("dna", 53, 71)


@pytest.mark.parametrize("type", ["dna", None])
def test_inosine_is_n(type):
    result = solve("GTGCCAGCIGCCGCGGTAA", TEMPLATE, Settings(mode="fit", type=type))
    assert result.score == 18 * 2 - 3 and "I (inosine) in A is read as N" in result.notices


@pytest.mark.parametrize(
    ("a", "b", "type", "notice"),
    [
        ("GATTACA", "GATNACA", "dna", None),
        (PRIMER_515F, "GTGCCAGCMGCCGCGGTAA", "dna", "is read as DNA with ambiguity codes"),
        ("TAIACYTCIGGRTGICCRAARAAYCA", "GGWACWGGWTGAACWGTWTAYCCYCC", "dna", "is read as DNA with ambiguity codes"),
        ("RGATCY", TEMPLATE, "dna", "use translate if it is a protein"),
        ("GTGYCAGCM", "GTGCCAGCA", "dna", 'set type="protein"'),
        ("X" * 500 + TEMPLATE, TEMPLATE, "dna", "is read as N"),
        ("GTGYCAGCM", "GTGYCAGCK", "protein", 'set type="dna"'),
        ("VTNVGGAVVTGVTAVA", "VTNVGGAVVTGVTAVA", "protein", 'set type="dna"'),  # of alpha-synuclein
        ("GTGCCAGCAGCCGCGGTAA", PROTEIN, "protein", "use translate if it is DNA"),
        (TEMPLATE + "E", TEMPLATE + "E", "protein", "because of 'E' at position 97"),
        ("GAGAGS", "GAGAGA", "protein", None),
        ("GXGXXG", "CXXC", "protein", None),
        ("GA" * 20 + "X", "GA" * 20 + "I", "protein", None),
        ("GATTACA", PROTEIN, "protein", None),
    ],
)
def test_the_letters_of_both_decide(a, b, type, notice):
    for result in (solve(a, b), solve(b, a)):
        assert result.settings.type == type
        assert notice in result.notices[0] if notice else not result.notices


@pytest.mark.parametrize(
    "settings",
    [
        Settings(preset="blastn"),
        Settings(Scoring(matrix="NUC.4.4")),
        Settings(strand="both"),
        Settings(Scoring(transition=-1)),
    ],
)
def test_settings_for_nucleotides_settle_a_doubt(settings):
    assert solve("GTGYCAGCM", "GTGYCAGCK", settings).settings.type == "dna"
    with pytest.raises(InputError):
        solve(PROTEIN, PROTEIN, settings)


@pytest.mark.parametrize("settings", [Settings(preset="blastp"), Settings(Scoring(matrix="PAM250"))])
def test_settings_for_proteins_settle_a_doubt(settings):
    assert solve(PRIMER_515F, "GATTACA", settings).settings.type == "protein"


def test_a_matrix_keeps_its_own_scores_for_inosine(tmp_path):
    rows = [f"{x} " + " ".join("1" if x == y or "I" in (x, y) else "-1" for y in "ACGTI") for x in "ACGTI"]
    (tmp_path / "wobble").write_text("  A C G T I\n" + "\n".join(rows))
    assert score("GTGCCAGCIGCCGCGGTAA", "GTGCCAGCAGCCGCGGTAA", Scoring(matrix=tmp_path / "wobble")) == 19


def entry(letters, unit):
    return parse_text(f"LOCUS       x {len(letters)} {unit}\nORIGIN\n        1 {letters}\n//\n", name="x")[0][0]


def test_the_molecule_that_a_file_states_outweighs_the_letters():
    silk = "GAGAGT" * 5
    for stated in (entry(silk, "aa"), SeqRecord(Seq(silk), "x", annotations={"molecule_type": "protein"})):
        assert solve(stated, "GAGAGT").settings.type == "protein"
    assert solve(entry("RYKMSWAC", "bp"), "ACGT").settings.type == "dna"
    assert solve(Record("read", "RYKMSWAC", quality="#" * 8), "ACGT").settings.type == "dna"
    assert solve(entry(PROTEIN, "bp"), PROTEIN).settings.type == "protein"
    with pytest.raises(DnaAgainstProteinError):
        solve(entry("ATGAAA", "bp"), PROTEIN)


def test_masked_dna_is_dna_everywhere():
    as_n = MASKED.replace("X", "N")
    assert score(Record("m", MASKED).cut(20, 35), "GATT") == score(as_n[19:35], "GATT")
    assert score(PROTEIN, MASKED, Scoring(translate=True)) == score(PROTEIN, as_n, Scoring(translate=True))
    assert dotplot(MASKED, MASKED).type == "dna"
    with pytest.raises(DnaAgainstProteinError):
        solve(MASKED, PROTEIN)
    for query in (MASKED, as_n):
        found = search(query, [Record("plain", TEMPLATE), Record("masked", OTHER_MASKED)])
        assert (found.hits[0].record.id, found.hits[0].score) == ("masked", score(as_n, OTHER_MASKED, mode="local"))
        assert "X (a masked base) in B is read as N" in found.notices


def test_a_check_takes_masked_reads_and_references():
    result = check(Record("read", "X" * 30 + TEMPLATE), Record("plasmid", TEMPLATE + "X" * 30))
    assert not result.failures and not result.reads[0].differences and result.covered
    assert {f"X (a masked base) in {each} is read as N" for each in ("a read", "the reference")} <= set(result.notices)


def snapgene(kind, letters):
    return b"\t\0\0\0\x0eSnapGene\0\1\0\x0f\0\x13" + bytes([kind, 0, 0, 0, len(letters) + 1, 0]) + letters


@pytest.mark.parametrize(
    ("content", "type"),
    [
        (snapgene(21, b"GATTACA"), "protein"),
        (snapgene(0, b"RYKMSW"), "dna"),
        (b">P1;x\ntitle\nGATTACA*\n", "protein"),
        (b">DL;x\ntitle\nRYKMSW*\n", "dna"),
    ],
)
def test_snapgene_and_pir_files_state_their_molecule(tmp_path, content, type):
    (tmp_path / "x").write_bytes(content)
    assert solve(read_sequence(tmp_path / "x").record, "GATT").settings.type == type
