"""Telling a format by its content, and handing it to its reader."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

from engine.base.errors import InputError
from engine.base.job import Job
from engine.reading import prose
from engine.reading.decoding import decode, normalise
from engine.reading.formats.ab1 import read_ab1
from engine.reading.formats.clustal import CLUSTAL_START, read_clustal
from engine.reading.formats.fasta import read_fasta
from engine.reading.formats.fastq import read_fastq
from engine.reading.formats.flat import ENTRY_START, HEADLESS_ENTRY, LETTERS_START, is_annotation, read_flat
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream
from engine.reading.unpacking import STREAM_START, WORKBOOK_START

_HEAD_CHARACTERS = 1 << 16
_HEAD_LINES = 200
_HEAD_WIDTH = 300

_SAVE = "save the sequence as plain text or FASTA"
_CONVERT = "convert it to FASTA"
_UNPACK = "unpack it first"
_FOREIGN_BYTES = (
    (rb"%PDF-", f"a PDF document; {_SAVE}"),
    (rb"(?s)PK\x03\x04.*(?:word/|opendocument\.text)", f"a word-processor file; {_SAVE}"),
    (rb"(?s)PK\x03\x04.*opendocument\.spreadsheet", "a spreadsheet; save the sheet as CSV or xlsx"),
    (rb"PK\x03\x04", f"a zip archive or an office document; {_UNPACK}, or {_SAVE}"),
    (rb"\xd0\xcf\x11\xe0", f"a word-processor or old spreadsheet file; {_SAVE}, or a sheet as xlsx"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", f"an image; {_SAVE}"),
    (rb"CRAM[\x01-\x04]", "a CRAM file; convert it with samtools fasta"),
    (rb"\.scf\0|\.sff\0|\xaeZTR", "an SCF, SFF or ZTR file, which alignscope does not read; export it as FASTQ"),
    (
        rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d|LZIP\x01|\x5d\0\0[\0\x80]",
        f"a 7z, RAR, LZ4, compress, lzip or LZMA archive; {_UNPACK}",
    ),
    (rb"(?s).{257}ustar[\0 ]", f"a tar archive; {_UNPACK}"),
    (STREAM_START.pattern, f"an archive inside an archive; {_UNPACK}"),
)
_FOREIGN_TEXT = (
    (r"\{\\rtf", f"a word-processor file (RTF); {_SAVE}"),
    (
        r"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|title|h1|pre|!--)",
        "a web page (HTML), perhaps a saved error page; download the sequence again as FASTA",
    ),
    (
        r"(?s)<\?xml.{0,500}<(?:uniprot|seqXML|GBSet|INSDSet|TSeqSet|Bioseq-set)\b",
        "a database's XML, which alignscope does not read; download the sequence as FASTA",
    ),
    (r"<\?xml", "an XML document, perhaps a saved error page; download the sequence again as FASTA"),
    (r"""[\[{][\s{]*["']\w+["']\s*:""", "JSON, perhaps a saved error page; download the sequence again as FASTA"),
    (
        r"(?i)HTTP/[0-9]|error\b ?(?::|[0-9]|messages)|[45][0-9][0-9]:? (?:not|bad|forb|unauth|internal|service|too)",
        "a saved error page; download the sequence again",
    ),
    (r"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"),
    (r"@(?:HD|SQ|PG|RG)\t[A-Z]{2}:", "a SAM file; convert it with samtools fasta"),
    (r"##fileformat=VCF", "a VCF file, which describes a sequence; give the sequence itself"),
    (r"(?i:#MEGA\b)|!![AN]A_SEQUENCE", f"a MEGA or GCG file, which alignscope does not read; {_CONVERT}"),
)
_FORMAT_START = re.compile(
    r"(?P<pir>>(?:P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);)|(?P<fasta>>)|(?P<fastq>@)"
    rf"|(?P<flat>{ENTRY_START}|{LETTERS_START})|(?P<clustal>{CLUSTAL_START})"
    r"|(?P<stockholm># STOCKHOLM)|(?P<nexus>(?i:#NEXUS\b))"
    r"|(?P<msf>!![AN]A_MULTIPLE|PileUp(?:$| of)|.*\bMSF: *[0-9]+ .*\.\.$)"
)
_TWO_NUMBERS = re.compile(r"([0-9]{1,9})[ \t]+([0-9]{1,9})(?:[ \t]+[IiSs])?[^\S\n]*\n\s*(.+)")
_PADDED_NAME = re.compile(r"[^\W\d](?:\S{0,7}  +|\S*[0-9_]\S* +)\S")
_NUMBERS_ALONE = re.compile(r"^[ \t]*[0-9][0-9 \t]*$", re.MULTILINE)


def entries_of_bytes(
    chunks: Iterator[bytes],
    plain_file: IO[bytes] | None,
    name: str,
    notices: Notices,
    as_text: bool,
    job: Job,
    are_oligos: bool = False,
) -> Iterator[RawRecord]:
    """`plain_file`, if any, holds the same bytes and can seek. `name` is given to a sequence that has none."""
    first = next(chunks, b"")
    # The readers that need Biopython or dnaio are imported late, as it would slow every start.
    if re.match(rb"ABIF[\0-\x08]", first):
        return read_ab1(chain([first], chunks), name, notices)
    if first.startswith(b"\t\0\0\0\x0eSnapGene"):
        from engine.reading.formats.snapgene import read_snapgene

        return read_snapgene(chain([first], chunks), name, notices)
    if first.startswith((b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")):
        from engine.reading.formats.twobit import read_twobit

        return read_twobit(chain([first], chunks), plain_file, notices, job)
    if first.startswith(b"BAM\x01"):
        from engine.reading.formats.bam import read_bam

        return read_bam(chain([first], chunks), name)
    if re.match(WORKBOOK_START, first):
        from engine.reading.formats.lists import read_workbook

        return read_workbook(chain([first], chunks), name, notices)
    for pattern, what in _FOREIGN_BYTES:
        if re.match(pattern, first):
            raise InputError(f"this is {what}")
    return entries_of_text(decode(first, chunks, notices), name, notices, as_text, are_oligos)


def entries_of_text(
    texts: Iterable[str], name: str, notices: Notices, as_text: bool, are_oligos: bool = False
) -> Iterator[RawRecord]:
    text = TextStream(normalise(texts))
    start = text.peek(_HEAD_CHARACTERS)
    opening = start.lstrip()
    if not opening and len(start) < _HEAD_CHARACTERS:
        return iter(())
    for pattern, what in _FOREIGN_TEXT:
        if re.match(pattern, opening):
            raise InputError(f"this is {what}")
    if opening.startswith("##gff-version"):
        from engine.reading.formats.gff import read_gff

        return read_gff(text, name, notices)

    head = [line[:_HEAD_WIDTH] for line in start.split("\n", _HEAD_LINES)[:_HEAD_LINES]]
    kind, above = ("phylip", []) if _is_phylip(opening) else _find_format(head, as_text)
    if kind == "pir" and head[len(above)].lstrip().startswith(">XX") and "*" not in start:
        kind = "fasta"  # XX, PIR's mark for an unknown type, is also a likely name
    if kind == "flat" and re.match(LETTERS_START, head[len(above)].strip()) and is_annotation(above):
        notices.say(HEADLESS_ENTRY)
        for _ in above:
            text.read_line()
    else:
        _skip_preamble(text, above, notices)
    match kind:
        case "fasta":
            return read_fasta(text, name)
        case "fastq":
            return read_fastq(text, name, notices)
        case "flat":
            return read_flat(text, name, notices)
        case "clustal":
            return read_clustal(text)
        case None:
            from engine.reading.formats.plain import read_plain

            return read_plain(text, head, name, notices, as_text, are_oligos)
    return _read_through_biopython(kind, text, notices)


def _read_through_biopython(kind: str, text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    from engine.reading.formats.alignments import read_msf, read_pir, read_stockholm
    from engine.reading.formats.nexus import read_nexus
    from engine.reading.formats.phylip import read_phylip

    readers = {
        "msf": read_msf,
        "nexus": read_nexus,
        "phylip": read_phylip,
        "pir": read_pir,
        "stockholm": read_stockholm,
    }
    return readers[kind](text, notices)


def _is_phylip(opening: str) -> bool:
    """Its first line counts rows and columns. But two numbers may also be a ruler above bare letters."""
    if not (header := _TWO_NUMBERS.match(opening)):
        return False
    rows, columns, first_row = int(header[1]), int(header[2]), header[3]
    if rows == 1 or (rows % 10 == 0 and columns == rows + 10):
        # As in "1 60" or "10 20". Only a name tells, by its padding or by a digit in it.
        return bool(_PADDED_NAME.match(first_row))
    if len({tuple(line.split()) for line in _NUMBERS_ALONE.findall(opening)}) > 1 and columns > rows >= 10:
        return False
    is_filled = len("".join(opening.split())) > min(rows * columns, _HEAD_CHARACTERS // 4)
    has_name = _PADDED_NAME.match(first_row) or (rows % 10 and len(first_row.split()) > 1)
    return rows > 0 and (is_filled or bool(has_name))


def _find_format(head: list[str], as_text: bool) -> tuple[str | None, list[str]]:
    """The format, if it is not plain, and the lines above its first record."""
    for index, line in enumerate(head):
        if found := _FORMAT_START.match(line.strip()):
            # A lone "@home" or "origin", given as text, is just that.
            if as_text and not any(below.strip() for below in head[index + 1 :]):
                break
            return found.lastgroup, head[:index]
    return None, []


def _skip_preamble(text: TextStream, lines: list[str], notices: Notices) -> None:
    for line in lines:
        line = line.strip()
        if line and line[0] not in ";#":
            letters = prose.letters_of(line)
            if prose.is_surely_sequence(line) or (len(letters) > 3 and line.isalpha() and not letters.strip("ACGT")):
                raise InputError(f"line {text.line} holds a sequence with no header; put a >name line above it")
        notices.count("skipped", "leading title or comment line", bool(line))
        text.read_line()
