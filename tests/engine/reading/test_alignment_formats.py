"""Clustal, Stockholm, PHYLIP, PIR, MSF and NEXUS."""

import shutil
import subprocess

import pytest

from engine.base.errors import InputError
from engine.reading import parse_aligned, parse_text, read_sequence
from tests.engine.reading.files import ALIGNMENTS, DNA, NEXUS, PROTEIN, STOCKHOLM, refusal

ROWS = (f"{DNA[:58]}--{DNA[58:]}", f"{DNA}--")


def read(text):
    records, notices = parse_text(text, name="A")
    return [(record.id, record.letters) for record in records], [line for line in notices if "gap char" not in line]


def nexus(settings, matrix, columns=4):
    return f"#nexus\nbegin data; dimensions ntax=2 nchar={columns}; format {settings};\nmatrix\n{matrix}\n;end;\n"


@pytest.mark.parametrize("format", ALIGNMENTS)
def test_the_rows_can_be_scored(format):
    assert parse_aligned(ALIGNMENTS[format])[2:] == ROWS


@pytest.mark.parametrize("format", ALIGNMENTS)
def test_joined_files_are_all_read(format):
    records, notices = read(ALIGNMENTS[format] * 2)
    assert ([letters for _, letters in records], notices) == ([DNA] * 4, [])


@pytest.mark.parametrize("format", ALIGNMENTS)
def test_other_content_at_the_end_is_refused(format):
    refusal(read, ALIGNMENTS[format] + ">more\nACGT\n")


@pytest.mark.parametrize("format", ["stockholm", "phylip", "pir", "msf", "nexus"])
def test_no_cut_shortens_a_sequence(format):
    text, refused = ALIGNMENTS[format], 0
    for size in range(20, len(text)):
        try:
            records, _ = read(text[:size])
        except InputError:
            refused += 1
        else:
            assert {letters for _, letters in records} == {DNA}, size
    assert refused > 250


@pytest.mark.skipif(not shutil.which("seqret"), reason="needs emboss")
@pytest.mark.parametrize("format", ["phylip", "phylipnon", "pir", "msf", "nexus", "nexusnon"])
@pytest.mark.parametrize(("letters", "count"), [(DNA, 1), (PROTEIN, 3), (DNA[:20], 10)], ids=["one", "three", "ten"])
def test_what_seqret_writes_is_read(format, letters, count):
    expected = [(f"s{k}", letters[k:] + letters[:k]) for k in range(count)]
    fasta = "".join(f">{name}\n{row}\n" for name, row in expected)
    command = ["seqret", "-filter", "-osformat", format]
    assert read(subprocess.run(command, input=fasta, capture_output=True, text=True, check=True).stdout)[0] == expected


VARIANTS = {
    "phylip with full names": ("2 4\nHomo sapieACGT\nPan trogl.ACGA\n", ["Homo_sapie", "Pan_trogl."]),
    "phylip with long names": ("2 4\nHomo_sapiens_1 AC\nb\tAC\nGT\nGA\n", ["Homo_sapiens_1", "b"]),
    "phylip, sequential": ("2 4\nHomo_sapiens_1 ACG\nT\nb ACG\nA\n", ["Homo_sapiens_1", "b"]),
    "phylip as PAML has it": ("2 4\n\nhuman\nACGT\nchimp\nACGA\n", ["human", "chimp"]),
    "nexus with signs in names": (nexus("datatype=dna", "a-1/2 ACGT\n'b c;' ACGA"), ["a-1/2", "b_c;"]),
    "nexus with a match character": (nexus("datatype=dna matchchar=.", "a AC\nGT\nb ...A"), ["a", "b"]),
    "nexus with its own gap": (nexus("datatype=dna gap=: interleave=no", "a AC:GT\nb ACGA:", 5), ["a", "b"]),
    "msf with no first line": (
        " MSF: 4 Type: A Check: 0 ..\n"
        + "".join(f"Name: {name} oo Len: 4 Check: 0 Weight: 1\n" for name in ("a-1", "2"))
        + "//\na-1 ACGT\n2 ACGA\n",
        ["a-1", "2"],
    ),
}


@pytest.mark.parametrize("case", VARIANTS)
def test_variants(case):
    text, names = VARIANTS[case]
    assert read(text) == (list(zip(names, ["ACGT", "ACGA"], strict=True)), [])


@pytest.mark.parametrize(
    ("text", "second", "notice"),
    [
        ("2 4\na  ACGT\nb  ...A\n", "ACGA", "read the first row's letter for 3 dots"),
        ("2 4\na  MKVL\nb  MK?L\n", "MKXL", "read X for 1 question mark"),
        (nexus("datatype=dna missing=?", "a ACGT\nb {AG}C?T"), "RCNT", "read N for 1 question mark"),
        (NEXUS + "begin trees; tree t = [&R] (seq1,seq2); end;", DNA, "skipped the NEXUS block trees"),
        (
            f">P1;a\n\nMK*\n>P1;b\n{PROTEIN}\nMKV*\n",
            "MKV",
            "took the line below >P1;b for its title, as PIR has it",
        ),
    ],
    ids=range(5),
)
def test_what_is_assumed_gets_a_notice(text, second, notice):
    records, notices = read(text)
    assert (records[1][1], notices) == (second, [notice])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 5\na  ACGT\nb  ACGA\n", "2 rows of 5 columns"),
        ("2 4\na  AC1T\nb  ACGA\n", "'1' in column 3 of a"),
        ("2 3\nA C\nG T\nC A\nT T\n", "as interleaved or as sequential"),
        (">P1;a\ntitle\nfrom the liver of a rat\nMKV*\n", "words among its letters"),
        (nexus("datatype=standard", "a 0101\nb 0111"), "no matrix whose datatype"),
        (nexus("datatype=dna transpose", "a ACGT\nb ACGT"), "does not read a NEXUS matrix with the setting transpose"),
        (STOCKHOLM[:-3] + STOCKHOLM, "do not pair up"),
    ],
    ids=range(7),
)
def test_a_refusal_names_its_cause(text, cause):
    assert cause in str(refusal(read, text))


@pytest.mark.parametrize("ruler", ["1 20", "10 20", "20 40", "61 80"])
def test_a_ruler_is_no_phylip_header(ruler):
    assert read(f"{ruler}\n{PROTEIN[:20]}\n")[0] == [("A", PROTEIN[:20])]


def test_a_name_may_look_like_pirs_unknown_type():
    assert read(">XX;size=2\nACGT\n")[0] == [("XX;size=2", "ACGT")]
    assert read(">XX;a\ntitle\nACGT*\n")[0] == [("a", "ACGT")]


@pytest.mark.parametrize("id", ["seq1/1-135", "seq1", "P00001"])
def test_a_stockholm_row_answers_to_its_name_and_accession(save, id):
    record = read_sequence(save(STOCKHOLM), id=id).record
    assert (record.id, record.description) == ("seq1/1-135", "a test")
