"""Small valid files in every format, all holding the same sequence."""

import io
import random
import struct
import textwrap

import pytest

from engine.errors import InputError

DNA = "".join(random.Random(1).choices("ACGT", k=135))
PROTEIN = "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHFDLSHGSAQVKGHGKKVADALTNAVAHVDDMPNALSALSDLHAHKLRVDPVNFKLLSH"
QUALITY = "@" + "".join(chr(33 + position % 60) for position in range(len(DNA) - 1))


def wrapped(letters, width=60):
    return "".join(letters[start : start + width] + "\n" for start in range(0, len(letters), width))


def numbered(letters, line="{first:>9} {blocks}\n"):
    return "".join(
        line.format(
            first=start + 1,
            last=min(start + 60, len(letters)),
            blocks=" ".join(textwrap.wrap(letters[start : start + 60], 10)),
        )
        for start in range(0, len(letters), 60)
    )


FASTA = f">seq1 a test\n{wrapped(DNA)}"
FASTQ = f"@seq1 a test\n{DNA}\n+\n{QUALITY}\n"
GENBANK = f"""\
LOCUS       TESTLOCUS                135 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  A test whose definition
            takes two lines.
ACCESSION   AB000001 AB000002
VERSION     AB000001.3
FEATURES             Location/Qualifiers
     CDS             1..9
                     /note="a note that names the
                     ORIGIN of replication"
ORIGIN
{numbered(DNA.lower())}//
"""
EMBL = f"""\
ID   AB000001; SV 3; linear; genomic DNA; STD; SYN; 135 BP.
XX
AC   AB000001; AB000002;
XX
DE   A test
XX
SQ   Sequence 135 BP;
{numbered(DNA.lower(), "     {blocks:<66}{last:>9}" + chr(10))}//
"""
UNIPROT = f"""\
ID   TEST_HUMAN              Reviewed;         {len(PROTEIN)} AA.
AC   P00001; Q00002;
DE   RecName: Full=Test protein {{ECO:0000250}};
SQ   SEQUENCE   {len(PROTEIN)} AA;  1 MW;  0 CRC64;
{numbered(PROTEIN, "     {blocks}" + chr(10))}//
"""
CLUSTAL = f"""\
CLUSTAL W (1.83) multiple sequence alignment

seq1      {DNA[:58]}-- 58
seq2      {DNA[:60]} 60
          {"*" * 58}

seq1      {DNA[58:]} 135
seq2      {DNA[60:]}--
"""


def ab1(letters=DNA, quality=QUALITY):
    tags = [
        (b"PBAS", 2, 2, letters.encode()),
        (b"PCON", 2, 2, bytes(ord(char) - 33 for char in quality)),
        (b"SMPL", 1, 18, b"\x05read1"),
    ]
    start, data, directory = 128, b"", b""
    for name, number, kind, value in tags:
        directory += struct.pack(">4sI2H4I", name, number, kind, 1, len(value), len(value), start + len(data), 0)
        data += value
    header = struct.pack(
        ">4sH4sI2H3I", b"ABIF", 101, b"tdir", 1, 1023, 28, len(tags), len(directory), start + len(data)
    )
    return header.ljust(start, b"\0") + data + directory


def snapgene(letters=DNA):
    packets = [(9, b"SnapGene" + struct.pack(">3H", 1, 15, 19)), (0, b"\x01" + letters.lower().encode())]
    return b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)


TEXTS = {
    "fasta": FASTA,
    "fastq": FASTQ,
    "genbank": GENBANK,
    "embl": EMBL,
    "clustal": CLUSTAL,
    "plain": wrapped(DNA),
}
FILES = {name: text.encode() for name, text in TEXTS.items()} | {"ab1": ab1(), "snapgene": snapgene()}


def standard_input(content):
    return io.TextIOWrapper(io.BytesIO(content))


def refusal(read, *arguments, **options):
    """The one-line error that the call must raise."""
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    assert str(caught.value).isprintable()
    return caught.value
