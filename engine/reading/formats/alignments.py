"""Stockholm, MSF and PIR through Biopython, and what all the readers of alignments share.

Biopython passes over some damage and fails on some harmless variants. So each reader checks that its text is whole, and
hands over a plain form of it.
"""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from Bio import Align, AlignIO, SeqIO

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading import prose
from engine.reading.formats.whole_file import damaged, not_understood, within_limit
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord, split_header
from engine.reading.stream import TextStream
from engine.sequences.letters import NUCLEOTIDES

_NOT_IN_A_ROW = re.compile(r"[^A-Za-z*-]")
_STOCKHOLM_END = re.compile(r"^[^\S\n]*//[^\S\n]*$", re.MULTILINE)
_MSF_PART = re.compile(r"^(?=[^\S\n]*(?:!![AN]A_MULTIPLE|PileUp\s)|.*\bMSF: *[0-9])", re.MULTILINE)
_MSF_HEADER = re.compile(r"\bMSF: *([0-9]+)")
# A reference takes two lines: its authors after R; and then its journal.
_PIR_NOTES = re.compile(r"^R;.*\n(?![A-Z];).*[0-9].*|^[A-Z];.*", re.MULTILINE)


def whole_text(kind: str, text: TextStream, until: str | None = None) -> str:
    return "".join(within_limit(kind, (piece for _, piece in text.pieces(until))))


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Around a call of Biopython."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:  # noqa: BLE001 - on odd text its parsers raise nearly anything
        raise not_understood(kind, error) from None


def row_entry(name: str, row: str, notices: Notices, description: str = "", aliases: tuple[str, ...] = ()) -> RawRecord:
    """A row, with "-" for each gap and N or X for each letter that is unknown."""
    id, _, accessions = split_header("_".join(name.split()), "unnamed")
    row = row.replace(".", "-").replace("~", "-")
    if "?" in row:
        unknown = "X" if row.upper().strip(NUCLEOTIDES + "?-") else "N"
        notices.count(f"read {unknown} for", "question mark", row.count("?"))
        row = row.replace("?", unknown)
    if illegal := _NOT_IN_A_ROW.search(row):
        raise InputError(f"illegal letter '{shortened(illegal[0])}' in column {illegal.end():,} of {shortened(id)}")
    return RawRecord(id, ((1, row),), " ".join(description.split()), (*accessions, *(a for a in aliases if a != id)))


def spelled_out(rows: list[str], mark: str) -> list[str]:
    """The rows with the first one's letter wherever `mark` stands for it."""
    return [
        "".join(first if own == mark else own for own, first in zip(row, rows[0], strict=True)) if mark in row else row
        for row in rows
    ]


def read_stockholm(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    *alignments, rest = _STOCKHOLM_END.split(whole_text("Stockholm", text))
    if rest.strip():
        raise damaged("Stockholm", "it does not end with //")
    for alignment in alignments:
        lines = [line.split() for line in alignment.split("\n") if line.strip()]
        if [at for at, words in enumerate(lines) if words[:2] == ["#", "STOCKHOLM"]] != [0]:
            raise damaged("Stockholm", "its # STOCKHOLM and // lines do not pair up")
        rows = [f"{name} {''.join(blocks)}" for name, *blocks in lines if not name.startswith("#")]
        notes = [words for words in lines if words[0] == "#=GS" and len(words) > 3]
        descriptions = [f"#=GS {name} DE {' '.join(text)}" for _, name, tag, *text in notes if tag == "DE"]
        accessions = {name: (accession,) for _, name, tag, accession, *_ in notes if tag == "AC"}
        with parsing("Stockholm"):
            plain = io.StringIO("\n".join(["# STOCKHOLM 1.0", *descriptions, *rows, "//"]))
            records = [record for each in AlignIO.parse(plain, "stockholm") for record in each]
        for record in records:
            description = record.description if record.description != record.id else ""
            aliases = (record.name, *accessions.get(record.id, ()))
            yield row_entry(record.id, str(record.seq), notices, description, aliases)


def read_msf(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    parts = _MSF_PART.split(whole_text("MSF", text))
    if not _MSF_HEADER.search(parts[-1]):
        raise damaged("MSF", "it has no MSF: line")
    for part in parts:
        if not (header := _MSF_HEADER.search(part)):
            continue  # the free text above an alignment
        names, divider, blocks = part.partition("\n")[2].partition("//")
        if not divider:
            raise damaged("MSF", "it has no // line")
        lines = [line.split() for line in blocks.split("\n") if line.strip(" \t0123456789")]
        # A row's stated length counts its gaps, which Biopython does only if they are dots.
        rows = [f"{words[0]} {''.join(words[1:]).replace('-', '.')}" for words in lines]
        plain = "\n".join(["PileUp", f"MSF: {header[1]} Type: P Check: 0 ..", names, "//", "", *rows])
        with parsing("MSF"):
            alignment = Align.read(io.StringIO(plain), "msf")
            named_rows = [(record.id, alignment[index]) for index, record in enumerate(alignment.sequences)]
        for name, row in named_rows:
            yield row_entry(name, row, notices)


def read_pir(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    while header := text.read_filled_line():
        if header[3:4] != ";":
            raise InputError(f"line {text.line - 1:,} should start a PIR record, as >P1;name does")
        name = header[4:].strip()
        title, lines = _pir_title_and_lines(whole_text("PIR", text, until=">"))
        if words := next(filter(prose.is_prose, lines), None):
            raise InputError(f"the PIR record {shortened(name)} has words among its letters ('{shortened(words)}')")
        letters = "".join("".join(lines).split())
        if not letters.endswith("*"):
            raise InputError(f"the PIR record {shortened(name)} needs a title line, then letters that end with *")
        if prose.is_surely_sequence(title):
            notices.say(f"took the line below {shortened(header)} for its title, as PIR has it")
        with parsing("PIR"):
            record = SeqIO.read(io.StringIO(f">XX;{name}\n{title}\n{letters}\n"), "pir")
        id, _, more = record.id.partition(" ")
        entry = row_entry(id, str(record.seq), notices, f"{more} {record.description}")
        entry.circular = header[1:3] in ("DC", "RC")
        entry.molecule = None if header[1] == "X" else "protein" if header[1] in "PF" else "dna"
        yield entry


def _pir_title_and_lines(record: str) -> tuple[str, list[str]]:
    title, *lines = [line.strip() for line in record.split("\n")]
    # A title may be blank. But in a double-spaced copy it stands one line lower.
    if not title and lines[1:2] == [""] and "*" not in lines[0] and not prose.is_surely_sequence(lines[0]):
        title = lines.pop(0)
    return title, _PIR_NOTES.sub("", "\n".join(filter(None, lines))).split("\n")
