"""Effects in the numbering of a mature peptide."""

import pytest

from engine import Feature, Record, Span, align, check, differences, map_features, read_pair
from engine.sequences.letters import reverse_complement
from tests.faults import FAULTS

GENE = "ATGAAACCCGGGTTTGATCATTGGCTGTAA"  # MKPG FDHWL*
PEPTIDES = {"first": (1, 12), "second": (13, 27), "other frame": (14, 25)}


def effects(changed, strand):
    def span(start, end):
        return Span(start + 8, end + 8) if strand == "+" else Span(39 - end, 39 - start, "-")

    def letters(gene):
        return f"CACGTACC{gene if strand == '+' else reverse_complement(gene)}CGATCGCA"

    peptides = (Feature(name, "mat_peptide", (span(*ends),)) for name, ends in PEPTIDES.items())
    record = Record("virus", letters(GENE), features=(Feature("poly", "CDS", (span(1, 30),)), *peptides))
    return [str(effect) for each in differences(align(letters(changed), record)) for effect in each.effects]


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("AAA", "AGA", ["poly K2R", "first K2R"]),
        ("GAT", "GAA", ["poly D6E", "second D2E"]),
        ("CATTGG", "TGG", ["poly H7del", "second H3del"]),
        ("CATTGG", "CATGCGTGG", ["poly H7_W8insA", "second H3_W4insA"]),
        ("GGGTTT", "GGGGCATTT", ["poly G4_F5insA"]),
        ("TAA", "CAA", ["poly *10Q"]),
    ],
)
def test_an_effect_is_named_again_for_the_peptide_that_holds_it(old, new, named, strand):
    assert effects(GENE.replace(old, new), strand) == named


def test_a_peptide_has_its_own_row():
    fates = map_features(align(*read_pair(FAULTS / "poly.fa", FAULTS / "poly.gb")))
    changes = [(each.name, [effect.change for effect in each.changes]) for each in fates]
    assert changes == [("pol1", ["L70R"]), ("pepB", ["L10R"]), ("pepA", [])]


@pytest.mark.parametrize("change", ["L70R", "pepB:L10R"])
def test_a_change_is_expected_by_either_name(change):
    assert check(FAULTS / "poly.fa", FAULTS / "poly.gb", expect=[change]).clones[0].verdict == "matches"
