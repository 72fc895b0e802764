"""NEXUS, through Biopython. It is given each matrix alone, since it fails on the commands of many programs."""

import io
import re
import string
from collections.abc import Iterator
from typing import Any

from Bio.Nexus.Nexus import Nexus

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading.formats.alignments import parsing, row_entry, spelled_out, whole_text
from engine.reading.formats.whole_file import damaged, not_understood
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream

_QUOTED = re.compile(r"'[^'\n]*'|\"[^\"\n]*\"")
_TOKEN = re.compile(r"[\[\];]|[^\[\];'\"]+|.", re.DOTALL)
_SETTING = re.compile(r"(\w+)(?:\s*=\s*(\"[^\"]*\"|\S+))?")
_DATATYPES = ("dna", "rna", "nucleotide", "protein")
_UNKNOWN_SETTINGS = ("transpose", "nolabels", "tokens", "equate")
# Biopython ends a name at any of these signs, so they pass through it as control characters.
_SIGNS, _STAND_INS = "-+/:=*,", "\x01\x02\x03\x04\x05\x06\x07"
_HIDE, _RESTORE = str.maketrans(_SIGNS + "{}", _STAND_INS + "()"), str.maketrans(_STAND_INS, _SIGNS)


def read_nexus(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    block, found = "", False
    settings: dict[str, str] = {}
    for command, rest in _commands(whole_text("NEXUS", text)):
        if command == "begin" and not block:
            block = rest.strip().lower()
            settings = {"ntax": settings.get("ntax", "0")}
            if block not in ("taxa", "data", "characters"):
                notices.say(f"skipped the NEXUS block {shortened(block)}")
        elif command == "begin" or not block:
            raise not_understood("NEXUS", f"'{command}' is out of place")
        elif command in ("end", "endblock"):
            block = ""
        elif command in ("dimensions", "format") and block in ("taxa", "data", "characters"):
            settings |= {key.lower(): value for key, value in _SETTING.findall(rest)}
        elif command == "matrix" and block in ("data", "characters"):
            if settings.get("datatype", "").lower() in _DATATYPES:
                found = True
                yield from _entries(rest, settings, notices)
            else:
                notices.say("skipped a NEXUS matrix whose datatype is not DNA, RNA or protein")
    if block:
        raise damaged("NEXUS", f"its block {shortened(block)} has no end")
    if not found:
        raise InputError("this NEXUS file has no matrix whose datatype is DNA, RNA or protein")


def _commands(text: str) -> Iterator[tuple[str, str]]:
    """Each command's first word in lower case, and the rest of it, without comments."""
    parts: list[str] = []
    at = depth = 0
    while token := (not depth and _QUOTED.match(text, at)) or _TOKEN.match(text, at):
        at = token.end()
        piece = token.group()
        if piece == "[":
            depth += 1
        elif depth:
            if piece == "]":
                depth -= 1
        elif piece != ";":
            parts.append(piece)
        else:
            if words := re.sub(r"(?i)\A\s*#NEXUS", "", "".join(parts)).split(None, 1):
                yield words[0].lower(), "".join(words[1:])
            parts.clear()
    if depth or "".join(parts).strip().lower() not in ("", "#nexus"):
        raise damaged("NEXUS", "its last command or comment has no end")


def _entries(matrix: str, settings: dict[str, str], notices: Notices) -> Iterator[RawRecord]:
    if unknown := [name for name in _UNKNOWN_SETTINGS if name in settings]:
        raise InputError(f"alignscope does not read a NEXUS matrix with the setting {unknown[0]}; export it as FASTA")
    interleave = "interleave" if settings.get("interleave", "no").lower() != "no" else ""
    with parsing("NEXUS"):
        nexus: Any = Nexus(
            io.StringIO(
                f"begin data; dimensions ntax={int(settings['ntax'])} nchar={int(settings.get('nchar', 0))}; "
                f"format datatype={settings['datatype']} {interleave}; end;"
            )
        )
        nexus.valid_characters = string.printable + _STAND_INS  # the letters are checked later, as in any format
        nexus.read(io.StringIO(f"begin data; matrix\n{matrix.translate(_HIDE)}\n; end;"))
        rows = [str(nexus.matrix[label]).translate(_RESTORE) for label in nexus.taxlabels]
    gap, missing, same = (settings.get(key, "").strip("'\"")[:1] for key in ("gap", "missing", "matchchar"))
    marks = {ord(own): usual for own, usual in ((missing, "?"), (gap, "-")) if own and own not in "NnXx-"}
    for name, row in zip(nexus.unaltered_taxlabels, spelled_out(rows, same) if same else rows, strict=True):
        entry = row_entry(name.translate(_RESTORE), row.translate(marks), notices)
        entry.molecule = "protein" if settings["datatype"].lower() == "protein" else "dna"
        yield entry
