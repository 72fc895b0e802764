"""Small valid files in every format, all holding the same sequence."""

import io
import random
import struct
import textwrap
from pathlib import Path

import pytest

from engine.base.errors import InputError

DATA = Path(__file__).parent / "data"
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
STOCKHOLM = f"""\
# STOCKHOLM 1.0
#=GF ID test
#=GS seq1/1-135 AC P00001.2
#=GS seq1/1-135 DE a test
seq1/1-135  {DNA[:58]}..
seq2\t{DNA[:60]}
#=GC SS_cons  {"." * 60}

seq1/1-135  {DNA[58:]}
seq2\t{DNA[60:]}--
//
"""
PHYLIP = f"2 137\nseq1      {DNA[:58]}--\nseq2      {DNA[:60]}\n\n{DNA[58:]}\n{DNA[60:]}--\n"
PIR = f">DL;seq1\na test\n{wrapped(DNA[:58] + '--' + DNA[58:])}*\n>N1;seq2\n\n{DNA}--*\nC;Species: none\n"
MSF = f"""\
!!NA_MULTIPLE_ALIGNMENT 1.0

 test.msf  MSF: 137  Type: N  Check: 0 ..

 Name: seq1  Len: 137  Check: 0  Weight: 1.00
 Name: seq2  Len: 137  Check: 0  Weight: 1.00

//

      1   60
seq1  {DNA[:58]}..
seq2  {DNA[:60]}

seq1  {DNA[58:]}
seq2  {DNA[60:]}--
"""
NEXUS = f"""\
#NEXUS
begin taxa; dimensions ntax=2; taxlabels seq1 seq2; end;
begin characters; [it's a [nested] comment; with a semicolon]
dimensions nchar=137;
format datatype=DNA gap=- interleave;
matrix
seq1 {DNA[:58]}--
seq2 {DNA[:60]}

seq1 {DNA[58:]}
seq2 {DNA[60:]}--
;
end;
"""
ALIGNMENTS = {"clustal": CLUSTAL, "stockholm": STOCKHOLM, "phylip": PHYLIP, "pir": PIR, "msf": MSF, "nexus": NEXUS}


def ab1(letters=DNA, quality=QUALITY, name=b"read1", more_tags=()):
    tags = [
        (b"PBAS", 2, 2, letters.encode()),
        (b"PCON", 2, 2, bytes(ord(char) - 33 for char in quality)),
        (b"SMPL", 1, 18, bytes([len(name)]) + name),
        *more_tags,
    ]
    start, data, directory = 128, b"", b""
    for tag, number, kind, value in tags:
        place = value if len(value) <= 4 else struct.pack(">I", start + len(data))
        directory += struct.pack(">4sI2H2I4sI", tag, number, kind, 1, len(value), len(value), place, 0)
        data += value
    header = struct.pack(
        ">4sH4sI2H3I", b"ABIF", 101, b"tdir", 1, 1023, 28, len(tags), len(directory), start + len(data)
    )
    return header.ljust(start, b"\0") + data + directory


def snapgene(letters=DNA, kind=0, more_packets=()):
    packets = [(9, b"SnapGene" + struct.pack(">3H", 1, 15, 19)), (kind, b"\x01" + letters.lower().encode())]
    return b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in [*packets, *more_packets])


def twobit(records, order="<"):
    """`records` maps names to letters. An N or a lower-case letter gets a block of its own."""
    index, data = b"", b""
    start = 16 + sum(len(name) + 5 for name in records)
    for name, letters in records.items():
        index += bytes([len(name)]) + name.encode() + struct.pack(order + "I", start + len(data))
        numbers = [len(letters)]
        for is_marked in ("N".__eq__, str.islower):
            places = [at for at, letter in enumerate(letters) if is_marked(letter)]
            numbers += [len(places), *places, *[1] * len(places)]
        digits = letters.upper().translate(str.maketrans("TCAGN", "01230"))
        data += struct.pack(f"{order}{len(numbers) + 1}I", *numbers, 0)
        data += bytes(int(digits[at : at + 4].ljust(4, "0"), 4) for at in range(0, len(digits), 4))
    return struct.pack(order + "4I", 0x1A412743, 0, len(records), 0) + index + data


TEXTS = {
    "fasta": FASTA,
    "fastq": FASTQ,
    "genbank": GENBANK,
    "embl": EMBL,
    **ALIGNMENTS,
    "plain": wrapped(DNA),
}
FILES = {name: text.encode() for name, text in TEXTS.items()} | {
    "ab1": ab1(),
    "snapgene": snapgene(),
    "2bit": twobit({"seq1": DNA}),
}


def standard_input(content):
    return io.TextIOWrapper(io.BytesIO(content))


def refusal(read, *arguments, **options):
    """The one-line error that the call must raise."""
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    assert str(caught.value).isprintable()
    return caught.value
