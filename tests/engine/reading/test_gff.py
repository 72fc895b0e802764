"""GFF3, with its own sequence or beside a FASTA file."""

import gzip
import shutil
import subprocess
from pathlib import Path

import pytest

from engine import InputError, read_pair, read_records, read_sequence
from engine.reading import parse_text
from tests.engine.pairwise.auto.made_up import bases

GENBANK = Path("/usr/share/EMBOSS/test/genbank")
LETTERS = bases(300, 1)


def table(*rows, id="chr"):
    """Each row is the type, start, end, strand, phase and attributes."""
    lines = ("\t".join([id, ".", *row[:3], ".", *row[3:]]) for row in (row.split(None, 5) for row in rows))
    return "".join(f"{line}\n" for line in ("##gff-version 3", *lines))


def read(*rows):
    (record,), notices = parse_text(f"{table(*rows)}##FASTA\n>chr\n{LETTERS}\n", name="typed")
    assert record.letters == LETTERS
    return record, notices


def genes(*rows):
    record, notices = read(*rows)
    assert notices == ()
    return [
        (each.name, [span[:2] for span in each.spans], each.codon_start) for each in record.features if each.is_coding
    ]


@pytest.mark.parametrize(
    "attributes",
    [("ID=c;Parent=t", "ID=c;Parent=t"), ("Parent=t", "Parent=t"), ("ID=c1;Parent=t", "ID=c2;Parent=t")],
)
def test_the_parts_of_a_cds_are_read_along_its_strand_from_the_first_phase(attributes):
    parents = "gene 1 200 - . ID=g;Name=abc%3B1", "mRNA 1 200 - . ID=t;Parent=g"
    parts = f"CDS 10 50 - 2 {attributes[0]}", f"CDS 100 140 - 1 {attributes[1]}"
    assert genes(*parents, *parts) == [("abc;1", [(100, 140), (10, 50)], 2)]


def test_a_part_with_two_parents_is_in_both_proteins():
    rows = "CDS 1 30 + 0 Parent=t1,t2", "CDS 61 90 + 0 Parent=t1", "CDS 121 150 + 0 Parent=t2"
    assert genes(*rows) == [("t1", [(1, 30), (61, 90)], 1), ("t2", [(1, 30), (121, 150)], 1)]


def test_two_proteins_of_one_gene_stay_apart_and_a_slipped_one_stays_whole():
    rows = "CDS 1 90 + 0 ID=a;Parent=g;gene=x", "CDS 31 90 + 0 ID=b;Parent=g;gene=x"
    slipped = "CDS 1 60 + 0 ID=c;Parent=g;gene=x", "CDS 60 119 + 0 ID=c;Parent=g;gene=x"
    assert [spans for _, spans, _ in genes(*rows, *slipped)] == [[(1, 90)], [(31, 90)], [(1, 60), (60, 119)]]


@pytest.mark.parametrize(("strand", "spans"), [("+", [(280, 300), (1, 30)]), ("-", [(1, 30), (280, 300)])])
def test_a_gene_runs_over_the_origin(strand, spans):
    rows = "region 1 300 + . Is_circular=true", f"CDS 280 330 {strand} 0 gene=x"
    assert genes(*rows) == [("x", spans, 1)]
    assert read(*rows)[0].circular and len(read(*rows)[0].features) == 1


def test_attributes_say_how_a_cds_is_translated():
    record, _ = read(
        "CDS 1 30 + 0 gene=a;transl_table=2;transl_except=(pos:4..6%2Caa:Sec)",
        "CDS 31 60 - 0 gene=b;partial=true;end_range=60,.",
        "pseudogene 61 90 + . ID=p",
        "CDS 61 90 + 0 Parent=p",
    )
    a, b, _, pseudo = record.features
    assert (a.genetic_code, a.recodings, a.lacks_start) == (2, (((4, 5, 6), "U"),), False)
    assert b.lacks_start and not pseudo.is_coding


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("CDS 290 310 + 0 gene=x", "x: it lies outside"),
        ("CDS 30 10 + 0 gene=x", "x: its start and end"),
        ("CDS ten 30 + 0 gene=x", "x: its start and end"),
        ("CDS 1 30 . 0 gene=x", "x: a CDS needs the strand"),
        ("CDS 1 30 + 3 gene=x", "x: a CDS needs the strand + or -, and the phase"),
    ],
)
def test_a_faulty_feature_is_named_and_costs_no_other(row, words):
    record, (notice,) = read(row, "CDS 1 30 + 0 gene=y")
    assert [each.name for each in record.features] == ["y"] and words in notice


def test_phases_that_contradict_each_other_get_a_notice():
    assert "went by the first phase" in read("CDS 1 31 + 0 ID=c", "CDS 61 92 + 0 ID=c")[1][0]


def test_uniprots_gff_gives_its_keys(save):
    rows = "P00001\tUniProtKB\tNatural variant\t2\t2\t.\t.\t.\t\n"
    rows += "P00001\tUniProtKB\tActive site\t3\t3\t.\t.\t.\tNote=Acid\t\n"
    record = read_sequence(save(">sp|P00001|TEST\nMKEWL\n"), annotation=save(rows, "p.gff")).record
    assert [(each.type, each.name) for each in record.features] == [
        ("ACT_SITE", "Acid"),
        ("VARIANT", "Natural variant"),
    ]


def test_a_packed_file_annotates_each_record_by_its_name(save):
    fasta = save(f">one.2\n{LETTERS}\n>two\n{LETTERS}\n>three\n{LETTERS}\n")
    text = (
        table("CDS 1 30 + 0 gene=x", id="one") + table("CDS 1 30 + 0 gene=y", id="two.1") + table("gene 1 9 + . ID=z")
    )
    notices, gff = [], save(gzip.compress(text.encode()), "genes.gz")
    records = read_records(fasta, annotation=gff, on_notice=notices.append)
    assert [[each.name for each in record.features] for record in records] == [["x"], ["y"], []]
    assert "no features for 1 record" in notices[0] and "skipped the features of chr" in notices[1]
    a, b = read_pair("ACGT", fasta, b_id="two", annotation=gff)
    assert (a.record.features, b.record.features[0].name) == ((), "y")


def test_an_annotation_of_another_length_gets_a_notice(save):
    gff = save("##sequence-region chr 1 999\n" + table("CDS 1 30 + 0 gene=x"), "genes.gff")
    assert "for one of 999" in read_sequence(save(f">chr\n{LETTERS}\n"), annotation=gff).notices[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("CDS 1 30 + 0 gene=x", id="chr.1"), r"features of chr\.1, and not of chr\.2"),
        (table('CDS 1 30 + 0 gene_id "x";', id="chr.2"), "GTF"),
        ("chr.2 . CDS 1 30 . + 0 gene=x\n", "line 1 has 1 column"),
        (">chr.2\nACGT\n", "no features"),
        ("", "no features"),
    ],
)
def test_an_annotation_that_does_not_fit_is_refused(save, text, words):
    with pytest.raises(InputError, match=words):
        read_sequence(save(f">chr.2\n{LETTERS}\n"), annotation=save(text, "genes.gff"))


@pytest.mark.skipif(not (shutil.which("seqret") and GENBANK.exists()), reason="emboss-test is not installed")
@pytest.mark.parametrize("name", ["gbbct1.seq", "gbvrt.seq", "gbpln2.seq"])
def test_joined_files_from_emboss_have_the_genes_of_their_genbank_entries(save, name):
    command = ["seqret", GENBANK / name, "-feature", "-osformat", "gff3", "-stdout", "-auto"]
    converted = save(subprocess.run(command, capture_output=True, check=True).stdout)

    def coding(path):
        return [
            (
                record.letters,
                {(each.spans, each.codon_start, each.genetic_code) for each in record.features if each.is_coding},
            )
            for record in read_records(path, features=True)
        ]

    assert coding(converted) == coding(GENBANK / name)
