import random
from dataclasses import replace

import pytest

from engine import Feature, Record, Span, align, differences, read_sequence, search
from tests.engine.dp.models.test_spliced_codons import coding, with_introns
from tests.tui.commands.shell import SAMPLES, as_json, printed

FAULTS = SAMPLES.parent / "tests" / "faults"
PROTEIN, GENE = FAULTS / "code_protein.fa", FAULTS / "code.gb"


@pytest.mark.parametrize(
    "flags, code, identities",
    [
        ("--preset auto", 2, 101),
        ("--preset auto --genetic-code 2", 2, 101),
        ("--preset auto --genetic-code 1", 1, 97),
        ("--translate --mode local", 2, 101),
        ("--translate --splice", 2, 101),
    ],
)
def test_the_code_is_that_of_the_cds_unless_one_is_given(flags, code, identities):
    report = as_json("align", PROTEIN, GENE, *flags.split())
    assert (report["parameters"]["genetic_code"], report["alignments"][0]["identities"]) == (code, identities)
    assert any("/transl_table" in notice for notice in report["notices"]) == ("--genetic-code" not in flags)


def test_auto_takes_a_code_as_a_keyword():
    protein, gene = read_sequence(PROTEIN), read_sequence(GENE).record.letters
    assert align(protein, gene, preset="auto", genetic_code=2).identities == 101


def test_of_two_codes_that_of_the_proteins_own_cds_is_taken():
    gene = read_sequence(GENE).record
    gene = replace(gene, features=(Feature("other", "CDS", (Span(1, 150),), genetic_code=6), *gene.features))
    assert align(gene, read_sequence(PROTEIN), translate=True).scoring.genetic_code == 2


def test_a_search_reads_each_record_by_its_own_code():
    gene = read_sequence(GENE).record
    found = search(read_sequence(PROTEIN), [gene, Record("bare", gene.letters)], translate=True)
    assert ([hit.score for hit in found.hits], found.settings.scoring.genetic_code) == ([558, 509], 2)
    assert "101/101" in printed("search", PROTEIN, GENE, "--translate", "--alignments")


def test_selenocysteine_is_no_difference():
    text = printed("align", FAULTS / "sec_cds.fa", FAULTS / "sec_protein.fa", "--translate", "--format", "differences")
    assert "Differences none" in text


@pytest.mark.parametrize(
    "codon, residue, listed",
    [
        ("TGA", "U", []),
        ("UGA", "U", []),
        ("TAG", "O", []),
        ("TGA", "*", []),
        ("TAG", "*", []),
        ("TAA", "U", ["4 U>* (TAA)"]),
        ("TAG", "U", ["4 U>* (TAG)"]),
        ("TGA", "O", ["4 O>* (TGA)"]),
        ("TGA", "W", ["4 W>* (TGA)"]),
    ],
)
def test_only_its_own_stop_codes_for_each(codon, residue, listed):
    alignment = align(f"ATGTGATGG{codon}TGGTAGCAT", f"MUW{residue}WOH", translate=True, type="dna")
    assert list(map(str, differences(alignment))) == listed


@pytest.mark.parametrize("longest", [None, 200])
@pytest.mark.parametrize("phase", range(3))
def test_selenocysteine_across_an_intron(phase, longest):
    rng = random.Random(7)
    (before, start), (after, end) = coding(rng, 30), coding(rng, 30)
    gene = with_introns(rng, f"{before}TGA{after}", [90 + phase], 200)
    assert align(gene, f"{start}U{end}", translate=True, splice=True, max_intron=longest).cigar == "30=200N31="
