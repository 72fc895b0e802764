"""GenBank, EMBL and UniProt text.

The feature table is only set aside here, to be parsed if it is wanted. That streams a chromosome, places a bad letter,
and takes the files of plasmid editors that a full parser refuses.
"""

import re
from collections import deque
from collections.abc import Iterator

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading import limits
from engine.reading.formats.feature_table import FeatureTable
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import Piece, TextStream

ENTRY_START = r"LOCUS\s+\S|ID\s{3}\S"
LETTERS_START = r"ORIGIN(?:\s|$)|SQ\s{3}"
HEADLESS_ENTRY = "the entry lacks its first lines; read its letters alone"

_ENTRY_START = re.compile(ENTRY_START)
_LETTERS_START = re.compile(LETTERS_START)
_LENGTH = re.compile(r"\s([0-9]{1,12}) +(?:bp|aa)\b", re.IGNORECASE)
_UNIPROT_NAME = re.compile(r"(?:Rec|Sub)Name: Full=([^;{]+)")
_CIRCULAR = re.compile(r"\S\s.*\bcircular\b", re.IGNORECASE)
_UNIPROT_LENGTH = re.compile(r"[0-9] AA\.")
_FEATURE_LINES = re.compile(r"(?:(?: {5}|FT ).*\n)++")
_ANNOTATION = re.compile(r"\s*(?:FEATURES +Location|(?:FT +)?/[a-z_]+=)")
_FIELDS = {
    "LOCUS": "name",
    "ID": "name",
    "DEFINITION": "description",
    "DE": "description",
    "ACCESSION": "accessions",
    "AC": "accessions",
    "VERSION": "version",
    "SV": "version",
}


def read_flat(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    while first := text.read_filled_line():
        if not (_ENTRY_START.match(first) or _LETTERS_START.match(first)):
            notices.count("skipped", "stray line")
            continue
        table = FeatureTable()
        fields, last = _read_annotation(text, first, table)
        entry = _describe(fields, name)
        entry.circular = table.circular = bool(_CIRCULAR.search(fields["name"]))
        if unit := _LENGTH.search(fields["name"]):
            entry.molecule = "protein" if unit[0].lower().endswith("aa") else "dna"
        if table.size:
            entry.features = table.parse_uniprot if _UNIPROT_LENGTH.search(fields["name"]) else table.parse
        if _LETTERS_START.match(last):
            entry.body = _read_letters(text, entry)
        elif not last.startswith("//"):
            raise InputError(f"{shortened(entry.id)} is cut off before its sequence; get the whole entry")
        yield entry
        deque(entry.body, maxlen=0)


def is_annotation(lines: list[str]) -> bool:
    """Whether these lines, above an entry's letters, are the end of its annotation."""
    return any(map(_ANNOTATION.match, lines))


def _read_annotation(text: TextStream, first: str, table: FeatureTable) -> tuple[dict[str, str], str]:
    """The fields that matter, and the line that ended them."""
    fields = dict.fromkeys(_FIELDS.values(), "")
    line, field, key = first, None, ""
    while line and not (line.startswith("//") or _LETTERS_START.match(line)):
        if fields["name"] and _ENTRY_START.match(line):
            break
        value = line.strip()
        if line[:1].strip():
            key = value.split(None, 1)[0]
            field, value = _FIELDS.get(key), value[len(key) :]
        if key in ("FEATURES", "FT"):
            table.add("" if line.startswith("FEATURES") else line)
            table.add(text.read_matching(_FEATURE_LINES))
        elif field and len(fields[field]) < limits.LINE_CHARACTERS:
            fields[field] += " " + value.strip()
        line = text.read_line()
        # Pasted from a page, the whole entry may be indented. No continuation line is indented so little.
        margin = len(line) - len(line.lstrip())
        if margin < 5 and line.strip() and not (key == "FEATURES" and line[0] == "\t"):
            line = line[margin:]
    return fields, line


def _describe(fields: dict[str, str], fallback_id: str) -> RawRecord:
    locus = (fields["name"].replace(";", " ").split() or [fallback_id])[0]
    accessions = fields["accessions"].partition("REGION:")[0].replace(";", " ").split()
    version = [word for word in fields["version"].split()[:1] if word.strip(".")]
    if embl_version := re.search(r"; SV ([0-9]+);", fields["name"]):
        version = [f"{locus}.{embl_version[1]}"]
    id = version[0] if version else locus
    names = tuple(dict.fromkeys(word for word in (*accessions, locus) if word.strip(".") and word != id))
    description = " ".join(fields["description"].split())
    if uniprot_name := _UNIPROT_NAME.match(description):
        description = uniprot_name[1].strip()
    length = _LENGTH.search(fields["name"])
    stated = int(length[1]) if length else None
    return RawRecord(id, (), description.removesuffix("."), names, stated_length=stated, numbered=True)


def _read_letters(text: TextStream, entry: RawRecord) -> Iterator[Piece]:
    for line, piece in text.pieces(until="//"):
        if "LOCUS " in piece or "\nID   " in piece:
            raise InputError(f"{shortened(entry.id)} has no closing // and runs into the next entry; add the line")
        yield line, piece
    entry.closed = bool(text.read_line())
