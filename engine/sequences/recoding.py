"""The /transl_except qualifier: codons that are not read by the genetic code."""

import re

from engine.sequences.annotation import Recoding
from engine.sequences.codons import THREE_LETTER_NAMES

_RESIDUES = {name.upper(): letter for letter, name in THREE_LETTER_NAMES.items()} | {"TERM": "*"}
_EXCEPTION = re.compile(r"pos:(.+?),aa:(\w+)", re.IGNORECASE)
_RANGE = re.compile(r"([0-9]{1,12})(?:\.\.>?([0-9]{1,12}))?")


def recodings_in(text: str) -> tuple[Recoding, ...]:
    """From values like (pos:complement(128..130),aa:Sec). One that names no codon of this record is passed over."""
    found = []
    for place, name in _EXCEPTION.findall("".join(text.split())):
        parts = [range(int(first), int(last or first) + 1) for first, last in _RANGE.findall(place)]
        if ":" not in place and 1 <= sum(map(len, parts)) <= 3:
            positions = tuple(sorted(position for part in parts for position in part))
            found.append(Recoding(positions, _RESIDUES.get(name.upper(), "X")))
    return tuple(found)
