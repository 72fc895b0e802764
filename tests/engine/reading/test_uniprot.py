"""A UniProt entry's features, in both layouts."""

from pathlib import Path

import pytest
from Bio import SwissProt

from engine import read_records
from engine.reading import parse_text
from tests.engine.reading.files import UNIPROT

SWISSPROT = Path("/usr/share/EMBOSS/test/swiss/seq.dat")
OLD = """\
FT   CHAIN        <1    >30       Test protein.
FT                                /FTId=PRO_0000000001.
FT   VARIANT       4      4       T -> K (in RP4).
FT                                /FTId=VAR_000001.
FT   TRANSMEM     10     25       Helical; Name=1; (Potential).
FT   DISULFID      3     20       By similarity.
FT   METAL         7      7       Zinc 1 (By
FT                                similarity).
FT   ACT_SITE     ?9     ?9       2-oxoglutarate-dependent proton-
FT                                acceptor. {ECO:0000255}.
"""
PRESENT = """\
FT   CHAIN           <1..>30
FT                   /note="Test protein"
FT                   /id="PRO_0000000001"
FT   VARIANT         4
FT                   /note="T -> K (in
FT                   RP4)"
FT   TRANSMEM        10..25
FT                   /note="Helical; Name=1"
FT                   /evidence="ECO:0000255"
FT   DISULFID        3..20
FT                   /evidence="ECO:0000250"
FT   BINDING         7
FT                   /ligand="Zinc"
FT                   /ligand_id="ChEBI:CHEBI:29105"
FT                   /ligand_label="1"
FT   ACT_SITE        ?9
FT                   /note="2-oxoglutarate-dependent proton-
FT                   acceptor"
"""


def read(table):
    (record,), notices = parse_text(UNIPROT.replace("SQ ", table + "SQ "), name="typed")
    return [(each.name, [span[:2] for span in each.spans]) for each in record.features], notices


@pytest.mark.parametrize("table", [OLD, PRESENT])
def test_both_layouts_give_sites_first_and_variants_last(table):
    features = [
        ("2-oxoglutarate-dependent proton-acceptor", [(9, 9)]),
        ("Zinc 1", [(7, 7)]),
        ("Disulfide bond", [(3, 3), (20, 20)]),
        ("Transmembrane 1", [(10, 25)]),
        ("Test protein", [(1, 30)]),
        ("T -> K (in RP4)", [(4, 4)]),
    ]
    assert read(table) == (features, ())


@pytest.mark.parametrize(
    ("place", "why"),
    [
        ("?..20", "an end of it is unknown"),
        ("1      ?", "an end of it is unknown"),
        ("P00001-2:5..9", "it lies in another isoform"),
        ("5..9999", "it lies outside the sequence"),
        ("5-9", "its location '5-9' cannot be read"),
    ],
)
def test_a_feature_that_cannot_be_placed_is_named_and_costs_no_other(place, why):
    features, notices = read(f"FT   DOMAIN          {place}\nFT   SITE            5\n")
    assert (features, notices) == ([("Site", [(5, 5)])], (f"skipped the feature Domain: {why}",))


@pytest.mark.skipif(not SWISSPROT.exists(), reason="emboss-test is not installed")
def test_real_entries_have_the_features_that_biopython_finds():
    with SWISSPROT.open() as file:
        for ours, theirs in zip(read_records(SWISSPROT, features=True), SwissProt.parse(file), strict=True):
            known = [each for each in theirs.features if "Unknown" not in repr(each.location)]
            assert sorted((each.type, each.spans[0].start, each.spans[-1].end) for each in ours.features) == sorted(
                (each.type, each.location.start + 1, each.location.end) for each in known
            )
