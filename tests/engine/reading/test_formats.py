import bz2
import gzip
import io
import lzma
import random
import subprocess
import sys
from dataclasses import astuple

import pytest
from Bio import SeqIO, bgzf

from engine import InputError, Job
from engine.reading import cleaning, every_record, list_records, parse_text, read_records, read_sequence
from engine.reading.formats import fastq
from tests.engine.reading.files import (
    CLUSTAL,
    DNA,
    EMBL,
    FASTA,
    FASTQ,
    FILES,
    GENBANK,
    PROTEIN,
    QUALITY,
    UNIPROT,
    ab1,
    refusal,
    snapgene,
    wrapped,
)

PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}


@pytest.mark.parametrize("pack", [bytes, *PACKERS.values()], ids=["bare", *PACKERS])
@pytest.mark.parametrize("format", FILES)
def test_each_format_is_told_by_content(save, format, pack):
    path = save(pack(FILES[format]))
    assert read_sequence(path).record.letters == DNA
    assert next(list_records(path)).length == len(DNA)


@pytest.mark.parametrize(
    ("text", "format"), [(FASTA, "fasta"), (FASTQ, "fastq"), (GENBANK, "genbank"), (EMBL, "embl")], ids=lambda x: x[:7]
)
def test_names_and_letters_equal_biopythons(save, text, format):
    theirs = [(record.id, str(record.seq).upper()) for record in SeqIO.parse(io.StringIO(text * 3), format)]
    notices = []
    assert [(record.id, record.letters) for record in read_records(save(text * 3), on_notice=notices.append)] == theirs
    assert notices == []


def test_annotated_entries_keep_their_names(save):
    genbank, uniprot = read_records(save(GENBANK + UNIPROT))
    assert genbank.accessions == ("AB000001", "AB000002", "TESTLOCUS")
    assert genbank.description == "A test whose definition takes two lines"
    assert (uniprot.id, uniprot.accessions) == ("TEST_HUMAN", ("P00001", "Q00002"))
    assert (uniprot.description, uniprot.letters) == ("Test protein", PROTEIN)


@pytest.mark.parametrize("content", [FASTQ, f"@r\n{wrapped(DNA)}+r\n{wrapped(QUALITY)}", ab1()], ids=range(3))
def test_qualities_are_kept_and_cut_with_the_letters(save, content):
    assert read_sequence(save(content)).record.quality == QUALITY
    assert read_sequence(save(content), range="3-9").record.quality == QUALITY[2:9]


def test_no_white_space_of_a_binary_file_reaches_the_letters(save):
    assert read_sequence(save(snapgene("AC\v\r\x1cGT"))).record.letters == "ACGT"


def test_a_dot_in_fastq_is_an_uncalled_base(save):
    reading = read_sequence(save("@r\nAC.T\n+\nII!I\n"))
    assert (reading.record.letters, reading.record.quality) == ("ACNT", "II!I")
    assert reading.notices == ("input.dat: read N for 1 dot",)


def test_qualities_that_no_longer_fit_are_dropped(save):
    reading = read_sequence(save("@r\nAC-T\n+\nIIII\n"))
    assert reading.record.quality is None
    assert "qualities" in reading.notices[-1]


def test_a_sequence_with_no_header_is_named_after_its_file(save):
    assert read_sequence(save(gzip.compress(b"ACGT"), "my clone.txt.gz")).record.id == "my_clone"
    assert read_sequence(save(">\nACGT", "bare.fa")).record.id == "bare"


def test_clustal_rows_may_share_a_name_or_come_in_blocks_of_ten(save):
    text = "CLUSTAL\n\nx  ACGTACGTAC GT\nx  ACGTAC-TAC GA\n\nx  AA\nx  CC\n"
    assert [record.letters for record in read_records(save(text))] == ["ACGTACGTACGTAA", "ACGTACTACGACC"]


def test_the_origin_section_alone_can_be_pasted():
    records, notices = parse_text(GENBANK[GENBANK.index("ORIGIN\n") :], name="A")
    assert ([(record.id, record.letters) for record in records], notices) == ([("A", DNA)], ())


def test_a_whole_entry_with_no_closing_mark_is_read_with_a_notice(save):
    reading = read_sequence(save(GENBANK.removesuffix("//\n")))
    assert (reading.record.letters, reading.notices) == (DNA, ("input.dat: AB000001.3 has no closing //",))


def test_an_edited_entry_is_read_with_a_notice(save):
    (notice,) = read_sequence(save(GENBANK.replace("135 bp", "140 bp"))).notices
    assert "has 135 letters, though its header says 140" in notice


def cut_bgzip():
    packed = io.BytesIO()
    writer = bgzf.BgzfWriter(fileobj=packed)
    writer.write(FASTA[:80].encode())
    writer.flush()
    return packed.getvalue()


DAMAGED = {
    "fastq cut in the letters": (FASTQ[:50], "cut off"),
    "fastq cut in the qualities": (FASTQ[:-9], "cut off"),
    "fastq cut in a later record": (FASTQ * 2 + FASTQ[:-9], "cut off"),
    "fastq with too many qualities": (FASTQ[:-1] + "II\n", "do not fit"),
    "fastq with a stray line": (FASTQ + "ACGT\n", "line 5 should start"),
    "genbank cut in the features": (GENBANK[:300], "cut off before its sequence"),
    "genbank cut in the letters": (GENBANK[:-40], "of 135 letters and no closing //"),
    "genbank with no origin": (GENBANK[: GENBANK.index("ORIGIN\n")] + "CONTIG      join(X:1..135)\n//\n", "ORIGIN"),
    "genbank running into the next": (GENBANK[:-3] + GENBANK, "runs into the next entry"),
    "embl cut": (EMBL[:-90], "cut off"),
    "clustal cut": (CLUSTAL[:-20], "seq2 is too short"),
    "ab1 cut": (FILES["ab1"][:200], "AB1 file is damaged or cut off"),
    "snapgene cut": (FILES["snapgene"][:-9], "SnapGene file is damaged or cut off"),
    "utf-16 cut": (FASTA.encode("utf-16")[:-1], "UTF-16 text is damaged"),
    "bgzip cut between blocks": (cut_bgzip(), "archive is cut off"),
    "gzip with a wrong checksum": (gzip.compress(FILES["fasta"])[:-8] + bytes(8), "archive is damaged"),
    "empty record": (">one\n>two\nACGT\n", "the record one is empty"),
    "empty file": ("", "empty"),
    "blank file": (" \n\n", "empty"),
} | {f"{name} cut": (pack(FILES["fasta"])[:-12], f"{name} archive is cut off") for name, pack in PACKERS.items()}


@pytest.mark.parametrize("case", DAMAGED)
def test_damage_is_named_with_the_file(save, case):
    content, cause = DAMAGED[case]
    message = str(refusal(read_sequence, save(content)))
    assert message.startswith("input.dat: ")
    assert cause in message


def test_a_whole_bgzip_file_is_read(save):
    with bgzf.BgzfWriter(save(b"")) as writer:
        writer.write(FASTA.encode())
    assert read_sequence("input.dat").record.letters == DNA


def test_streaming_text_formats_does_not_import_biopython(save):
    code = f"import sys, engine.reading as r; [*r.read_records({save(GENBANK)!r})]; sys.exit('Bio' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("content", "molecule"),
    [
        *((FILES[format], "dna") for format in ("ab1", "snapgene", "2bit", "pir", "nexus")),
        (snapgene("GATTACA", kind=21), "protein"),
        (">P1;a\ntitle\nGATTACA*\n", "protein"),
        (FILES["nexus"].replace(b"=DNA", b"=protein"), "protein"),
        (FILES["phylip"], None),
    ],
    ids=range(9),
)
def test_the_type_that_a_file_states_is_kept(save, content, molecule):
    assert read_sequence(save(content)).record.molecule == molecule


@pytest.mark.parametrize("as_text", [False, True])
def test_plain_reads_are_built_as_any_others(save, monkeypatch, as_text):
    def outcome(path):
        notices = []
        records = read_records(path, type="text" if as_text else None, on_notice=notices.append)
        return [astuple(record) for record in records], notices

    bodies = ["ACGT", "NNNNA", "GATTACAGG\nCTAATGTCC", "GATTACAGG\nCTAAGG", "GATT\nACA\n", "acgT", "AC-GT", "ACGT*", ""]
    fasta = "".join(f">sp|P6990{at}|x a read\n{body}\n" for at, body in enumerate(2 * bodies))
    for content in (fasta, "@r one\nACGN\n+\nII#I\n@d\nA.\n+\nII\n@w\nAC\nGT\n+\nII\nII\n" * 2):
        path = save(content)
        with monkeypatch.context() as patched:
            patched.setattr(cleaning, "_plain_bases", lambda _: None)
            expected = outcome(path)
        assert outcome(path) == expected and len(expected[0]) > 5


def test_usual_fastq_records_are_read_as_any_others(save, monkeypatch):
    def outcome(path):
        found, notices = [], []
        try:
            for record in every_record(
                path, "a", range=None, circular=False, type=None, on_notice=notices.append, job=Job()
            ):
                found.append(str(record) if isinstance(record, InputError) else record)
        except InputError as error:
            found.append(str(error))
        return found, notices

    usual = ["@r one\nACGT\n+\nIIII\n", "@ \nacgn\n+r\n@+II\n", "@sp|P69905|x \nA\n+\n+\n"]
    odd = [
        "@w\nAC\nGT\n+\nII\nII\n",
        "@v\nACGT\n+\nII\nII\n",
        "@d\nA.\n+\nII\n",
        "@e\n\n+\n\n",
        "@b\nA?\n+\nII\n",
        "\n",
    ]
    rng = random.Random(0)
    for ending in ("", "@cut\nACGT\n+\nII", "@long\nAC\n+\nIII\n", "stray\n"):
        path = save("".join([usual[0], *rng.choices(3 * usual + odd, k=200), ending]))
        with monkeypatch.context() as patched:
            patched.setattr(fastq, "_usual_records", lambda *_: ())
            expected = outcome(path)
        assert outcome(path) == expected and len(expected[0]) > 150
