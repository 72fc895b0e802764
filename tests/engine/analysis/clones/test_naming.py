"""Which reads are one clone, going by their names."""

import pytest

from engine import check
from engine.analysis.clones.naming import grouped_by_name
from tests.engine.analysis.clones.clones import Mutation, fasta, plasmid, read_of

RING = plasmid(3)


def grouped(*names):
    return dict(grouped_by_name(names, [""] * len(names)))


@pytest.mark.parametrize(
    ("forward", "reverse", "clone"),
    [
        ("A06_X1234AB567-27_I20C-3_T7", "A12_X1234AB567-75_I20C-3_T7-Ter", "I20C-3"),
        ("S16Q_T7_Plate_Plate 01_D06", "S16Q_T7term_Plate_Plate 01_H06", "S16Q_Plate_Plate 01"),
        ("clone3_F", "clone3_R", "clone3"),
        ("pUC-7.M13F", "pUC-7.M13R", "pUC-7"),
        ("A01_fwd", "A01_rev", "A01"),
        ("T7-GFP_2_seq1", "T7-GFP_2_seq2", "T7-GFP_2"),
    ],
)
def test_names_that_differ_in_the_primer_and_the_providers_numbers_are_one_clone(forward, reverse, clone):
    assert grouped(forward, reverse) == {clone: (0, 1)}


def test_a_plate_has_a_clone_for_each_colony():
    names = [
        f"{row}0{colony}_X1234AB567-{colony + 48 * (row == 'B')}_I20C-{colony}_{primer}"
        for row, primer in (("A", "T7"), ("B", "T7-Ter"))
        for colony in (1, 2, 3)
    ]
    assert grouped(*names) == {"I20C-1": (0, 3), "I20C-2": (1, 4), "I20C-3": (2, 5)}


@pytest.mark.parametrize(
    "names",
    [
        ("clone1_F", "clone2_R"),
        ("clone1", "clone2"),
        ("I20C-1_T7", "I20C-2_T7"),
        ("A01_I20C_T7", "A02_I20C_T7"),
        ("mutant_C3_T7", "mutant_C4_T7term"),
        ("plate_E1", "plate_F1", "plate_F2"),
        ("F", "R"),
        # Only the wells tell these colonies apart, and nothing says which are mates.
        tuple(
            f"E177D_{primer}_Plate_Plate 01_{row}0{k}" for primer, row in (("T7", "B"), ("T7term", "F")) for k in "67"
        ),
    ],
)
def test_names_that_do_not_settle_it_stand_alone(names):
    assert grouped(*names) == {name: (number,) for number, name in enumerate(names)}


def test_reads_in_different_folders_stand_alone():
    assert [each.members for each in grouped_by_name(["c1_F", "c1_R"], ["monday", "friday"])] == [(0,), (1,)]


def test_the_letters_never_decide_and_notices_say_what_was_taken(tmp_path):
    mutant, plain = read_of(RING, 101, 300, [Mutation(202, 1, "C")]), read_of(RING, 101, 300)
    for name, read in {"c1_F": mutant, "c1_R": plain, "left": plain, "right": plain}.items():
        (tmp_path / f"{name}.fa").write_text(fasta(read))
    result = check(tmp_path, RING)
    assert [(each.name, len(each.files)) for each in result.clones] == [("c1", 2), ("left", 1), ("right", 1)]
    assert result.notices == (
        "took 2 reads for 1 clone, by their names: c1 has c1_F and c1_R",
        "2 reads stand alone, as the names do not say which are of one clone; sheet can say so",
    )
