"""The chains of PDB and mmCIF files."""

import io
from pathlib import Path

import gemmi
import pytest
from Bio import SeqIO

from engine import InputError, read_records, read_sequence
from tests.faults import FAULTS

FOLD = read_sequence(FAULTS / "fold.fa").record.letters
HAEMOGLOBIN = Path("/usr/share/EMBOSS/test/data/structure/2hhb.ent")


def atoms(chain, names, first=1, kind="ATOM", atom="CA", alternative=" "):
    return "".join(
        f"{kind:6}{number:5}  {atom:3}{alternative}{name:>3} {chain}{number:4}    {3.8 * number:8.3f}   0.000   0.000\n"
        for number, name in enumerate(names.split(), first)
    )


def as_mmcif(text):
    structure = gemmi.read_pdb_string(text, max_line_length=72)
    structure.setup_entities()
    structure.assign_label_seq_id()
    return structure.make_mmcif_document().as_string()


def chains(text):
    notices = []
    records = list(read_records(io.StringIO(text), on_notice=notices.append))
    return {each.accessions[0]: each.letters for each in records}, " ".join(notices)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("fold.cif", "_entity_poly"),
        ("fold_title.pdb", "SEQRES"),
        ("fold_atoms.pdb", "those that have atoms"),
        ("fold_modres.pdb", "CAS as C"),
    ],
)
def test_a_chain_is_read_with_a_notice_of_its_source(name, source):
    reading = read_sequence(FAULTS / name)
    assert (reading.record.letters, reading.record.molecule) == (FOLD, "protein")
    assert source in " ".join(reading.notices)


@pytest.mark.parametrize("saved", [str, as_mmcif])
def test_atoms_give_each_residue_of_the_first_model_once_and_no_ligand(saved):
    model = (
        atoms("A", "MET HIE")
        + atoms("A", "MSE", 3, "HETATM")
        + atoms("A", "SER", 4, alternative="A")
        + atoms("A", "THR", 4, alternative="B")
        + atoms("A", "LYS LEU", 9)
        + "TER\n"
        + atoms("B", "DA DC DG DT", atom="P")
        + "TER\n"
        + atoms("A", "GLU", 101, "HETATM")
        + atoms("A", "HOH HOH", 201, "HETATM", "O")
    )
    found, notices = chains(saved(f"MODEL        1\n{model}ENDMDL\nMODEL        2\n{model}ENDMDL\n"))
    assert found == {"A": "MHMSKL", "B": "ACGT"}
    assert "may lack residues in 1 place, the first after number 4" in notices


@pytest.mark.parametrize("saved", [str, as_mmcif])
def test_the_stated_residues_go_before_the_atoms_and_the_file_names_a_parent(saved):
    stated = "SEQRES   1 A    5  MET ALA ZZ9 CRO LEU\nMODRES 0XXX ZZ9 A    3  TRP  MADE UP\n"
    found, notices = chains(saved(stated + atoms("A", "ALA ZZ9", 2) + "TER\n" + atoms("B", "GLY VAL")))
    assert found == {"A": "MAWTYGL", "B": "GV"}
    assert "some chains state no residues" in notices


def test_a_one_letter_code_may_be_wrapped_and_serve_several_chains():
    table = "loop_\n_entity_poly.entity_id\n_entity_poly.pdbx_seq_one_letter_code\n_entity_poly.pdbx_strand_id\n"
    found, _ = chains(f"data_x\n{table}1\n;MK(SEP)\nAU\n;\nA,B\n2 (DA)(DT)(DG) C\n")
    assert found == {"A": "MKSAU", "B": "MKSAU", "C": "ATG"}


@pytest.mark.skipif(not HAEMOGLOBIN.exists(), reason="emboss-test is not installed")
@pytest.mark.parametrize("saved", [str, as_mmcif])
def test_a_real_structure_gives_what_biopython_reads_from_either_source(saved):
    lines = HAEMOGLOBIN.read_text().splitlines(keepends=True)
    unnumbered = io.StringIO("".join(line[:70] + "\n" for line in lines))
    expected = {each.annotations["chain"]: str(each.seq) for each in SeqIO.parse(unnumbered, "pdb-seqres")}
    for kept in lines, [line for line in lines if not line.startswith("SEQRES")]:
        assert chains(saved("".join(kept)))[0] == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("data_x\n_cell.length_a 10\n", "no chain of atoms"),
        ("data_x\n_entity_poly.pdbx_seq_one_letter_code\n;MKV\n", "cannot read this mmCIF file"),
        (atoms("A", "HOH HOH", kind="HETATM", atom="O"), "no chain of atoms"),
    ],
)
def test_a_structure_without_a_chain_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        chains(text)
