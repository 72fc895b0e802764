"""--features and --annotation."""

import json

import pytest

from tests.faults import FAULTS
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, process, refusal

READ = FAULTS / "poly.fa"
BESIDE = FAULTS / "poly_ref.fa", "--annotation", FAULTS / "poly.gff3"


@pytest.mark.parametrize("reference", [BESIDE, (FAULTS / "poly_with_fasta.gff3",)])
@pytest.mark.parametrize(
    "command",
    [
        ("align", "--format", "differences"),
        ("align", "--format", "differences", "--split"),
        ("align", "--format", "differences", "--each"),
        ("align", "--format", "differences", "--paired"),
        ("check", "--format", "tsv"),
        ("check", "--format", "tsv", "--b-id", "poly"),
    ],
)
def test_every_command_takes_the_features_from_gff3(command, reference):
    assert "pol1 L70R" in printed(*command, READ, *reference)


def test_primers_take_an_annotation():
    assert as_json("primers", "GAAAATTCGTATCCCGGATCC", *BESIDE)["sites"][0]["features"] == ["pol1"]


def test_the_annotation_may_be_a_pipe():
    words = "align", READ, BESIDE[0], "--annotation", "-", "--features"
    assert b"L70R (missense)" in process(*words, input=BESIDE[2].read_bytes()).stdout


def test_an_effect_also_names_the_mature_peptide():
    assert "pol1 L70R (missense); pepB L10R" in printed("align", READ, FAULTS / "poly.gb", "--format", "differences")


@pytest.mark.parametrize("more", [(), ("--split",)])
def test_json_gains_the_features_and_nothing_else(more):
    data = as_json("align", READ, *BESIDE, "--features", *more)
    (gene,) = data.pop("features")
    assert data == as_json("align", READ, *BESIDE, *more)
    wanted = {"name": "pol1", "type": "CDS", "b_start": 101, "b_end": 553, "a_start": 101, "a_end": 553}
    assert gene.items() >= (wanted | {"identity": 452 / 453, "effects": {"missense": 1}}).items()


def test_a_proteins_site_says_how_sure_it_is_where_the_model_can(tmp_path):
    (gff := tmp_path / "sites.gff").write_text("HBB_HUMAN\t.\tBinding site\t93\t93\t.\t.\t.\tNote=Heme\n")
    words = "align", SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa", "--annotation", gff, "--features"
    data = as_json(*words)
    (site,) = data["features"]
    assert (site["b_residues"], site["a_residues"], site["outcome"]) == (["H93"], ["H88"], "kept")
    assert site["confidence"] > 0.9 and "confidence" not in data["alignments"][0]
    assert "confidence" not in as_json(*words, "--max-gaps", "3")["features"][0]


def test_each_pair_has_its_own_features():
    assert json.loads(printed("align", READ, *BESIDE, "--each", "--features", "--format", "json"))["features"]


def test_the_table_follows_the_report():
    pair = SAMPLES / "pmg103_flipped.fa", SAMPLES / "pmg103.embl", "--split"
    report, _, table = printed("align", *pair, "--features").partition("\nFeatures")
    assert report == printed("align", *pair) and "E36V (missense)" in table.splitlines()[3]


def test_what_cannot_work_says_why():
    assert "B has no features" in alignscope("align", FAULTS / "poly.gb", READ, "--features").err
    assert "--features goes with text" in refusal("align", READ, *BESIDE, "--features", "--format", "sam")
    assert "this one as --annotation" in refusal("align", READ, BESIDE[2])
    assert "missing.gff: no such file" in refusal("align", READ, BESIDE[0], "--annotation", "missing.gff")
    assert "and not of poly_read" in refusal("align", READ, READ, *BESIDE[1:])
