"""Codons that a file says are not read by the genetic code."""

import io
from dataclasses import replace
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement

from engine import Record, Settings, check, differences, read_sequence, solve
from engine.sequences.coding import CodingSequence, codons_of
from engine.sequences.record import as_record
from engine.variants.residues import changed_residues
from tests.engine.reading.files import snapgene

FAULTS = Path(__file__).parents[3] / "tests" / "faults"
LEFT, RIGHT = "GGCCTTCGAC", "CCGGATCCGTTGCAGC"
SEC = "ATGAAACCCTGAGCTCATTAA"  # its TGA is at 20..22


def genbank(letters, location, *qualifiers):
    lines = [f"LOCUS       gene{len(letters):>24} bp    DNA     linear   SYN 01-JAN-2020"]
    lines += ["FEATURES             Location/Qualifiers", f"     CDS             {location}"]
    lines += [" " * 21 + line for line in ('/gene="g"', *qualifiers)]
    return "\n".join([*lines, "ORIGIN", f"        1 {letters.lower()}", "//", ""])


@pytest.fixture(params=["genbank", "embl", "biopython"])
def record_of(request, tmp_path):
    def made(*entry):
        text = genbank(*entry)
        if request.param != "genbank":
            parsed = SeqIO.read(io.StringIO(text), "genbank")
            if request.param == "biopython":
                return as_record(parsed, "b")
            text = parsed.format("embl")
        (tmp_path / "gene").write_text(text)
        return read_sequence(tmp_path / "gene").record

    return made


def protein(record):
    residues = "".join(each.residue for each in codons_of(record.features[0], record, 1, len(record)))
    assert residues == CodingSequence(record.features[0], record).protein
    return residues


def effects(record, coding):
    alignment = solve(Record("read", LEFT + coding + RIGHT), record, Settings()).alignment
    return [(effect.kind, effect.change) for each in differences(alignment) for effect in each.effects]


@pytest.mark.parametrize(("name", "kind", "change"), [("gtg", "start lost", "M1V"), ("sec", "nonsense", "U10*")])
def test_the_reported_files(name, kind, change):
    result = check(FAULTS / f"{name}.fa", FAULTS / f"{name}.gb")
    ((effect,),) = (each.effects for each in result.reads[0].differences)
    assert (effect.kind, effect.change) == (kind, change)
    residues = changed_residues(result.reads[0].alignment, result.reference.features[0])
    assert residues == {int(change[1:-1]): change[-1]}


@pytest.mark.parametrize(("name", "residue"), [("Sec", "U"), ("Pyl", "O"), ("Trp", "W"), ("OTHER", "X")])
def test_each_residue(record_of, name, residue):
    record = record_of(LEFT + SEC + RIGHT, "11..31", f"/transl_except=(pos:20..22,aa:{name})")
    assert protein(record) == f"MKP{residue}AH*"


def test_several_on_the_other_strand_and_over_an_intron(record_of):
    letters = reverse_complement("ATGTAGT" + "GTCCAG" + "GAGCTTAA")
    exceptions = ["/transl_except=(pos:complement(join(7..8,", "15)),aa:Sec)"]
    exceptions.append("/transl_except=(pos:complement(16..18),aa:Pyl)")
    assert protein(record_of(letters, "complement(join(1..8,15..21))", *exceptions)) == "MOUA*"


@pytest.mark.parametrize("place", ["21..23", "2..4", "11..31", "X1.1:20..22", "here"])
def test_what_is_no_codon_marks_nothing(record_of, place):
    assert protein(record_of(LEFT + SEC + RIGHT, "11..31", f"/transl_except=(pos:{place},aa:Sec)")) == "MKP*AH*"


@pytest.mark.parametrize(
    ("coding", "effect"),
    [
        ("ATGAAACCCTGGGCTCATTAA", ("missense", "U4W")),
        ("ATGAAATGAGCTCATTAA", ("in-frame", "P3del")),
        ("ATGAAACCCGCTCATTAA", ("in-frame", "U4del")),
        ("ATGAAACCCGGGTGAGCTCATTAA", ("in-frame", "P3_U4insG")),
        ("ATGAAACCCTTTTGAGCTCATTAA", ("in-frame", "P3_U4insF")),
        ("ATGAAACCCTGAGCTCTTAA", ("frameshift", "H6fs")),
    ],
)
def test_changes_around_a_selenocysteine(record_of, coding, effect):
    assert effects(record_of(LEFT + SEC + RIGHT, "11..31", "/transl_except=(pos:20..22,aa:Sec)"), coding) == [effect]


@pytest.mark.parametrize(("stop", "place"), [("T", "20"), ("TA", "20..21")])
def test_a_stop_that_the_tail_completes(record_of, stop, place):
    coding = "ATGAAACCC" + stop
    record = record_of(LEFT + coding + RIGHT, f"11..{10 + len(coding)}", f"/transl_except=(pos:{place},aa:TERM)")
    assert protein(record) == "MKP*"
    assert effects(record, "ATGAAACCCG" + stop[1:]) == [("stop lost", "*4E")]


@pytest.mark.parametrize("mark", ["/transl_except=(pos:11..13,aa:Met)", '/translation="MKP"'])
def test_any_start_that_is_marked(record_of, mark):
    record = record_of(LEFT + "ACGAAACCCTAA" + RIGHT, "11..22", mark)
    assert protein(record) == "MKP*"
    assert effects(record, "ACTAAACCCTAA") == [("start lost", "M1T")]
    assert effects(record, "ATGAAACCCTAA") == [("silent", "M1M")]


@pytest.mark.parametrize(("mark", "expected"), [("1", "MKP*"), ("0", "VKP*")])
def test_snapgene_marks_its_start(tmp_path, mark, expected):
    feature = f'<Feature name="g" type="CDS" translateFirstCodonAsMet="{mark}"><Segment range="11-22"/></Feature>'
    packet = (10, f"<Features>{feature}</Features>".encode())
    (tmp_path / "gene.dna").write_bytes(snapgene(LEFT + "GTGAAACCCTAA" + RIGHT, more_packets=[packet]))
    assert protein(read_sequence(tmp_path / "gene.dna").record) == expected


@pytest.mark.filterwarnings("ignore::Bio.BiopythonParserWarning")
def test_the_cds_of_a_protein_is_not_translated(tmp_path):
    text = (FAULTS / "genpept.gp").read_text()
    (tmp_path / "bare.gp").write_text(text.replace("/coded_by", "/note"))
    records = [read_sequence(path).record for path in (FAULTS / "genpept.gp", tmp_path / "bare.gp")]
    for record in [*records, as_record(SeqIO.read(tmp_path / "bare.gp", "genbank"), "b")]:
        (feature,) = record.features
        assert not feature.is_coding
        assert codons_of(replace(feature, translatable=True), record, 1, 90) == []
