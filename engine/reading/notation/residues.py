"""Three-letter residue names."""

import re

from engine.base.text import shortened
from engine.reading.notation.marks import DASHES, NotationError
from engine.reading.notices import Notices
from engine.sequences.codons import THREE_LETTER_NAMES

STANDARD = {name.upper(): letter for letter, name in THREE_LETTER_NAMES.items()} | {"UNK": "X", "STOP": "*"}
# Each is read as the residue that it is made from, or as X if there is none.
MODIFIED = {
    **{"MSE": "M", "HYP": "P", "SEP": "S", "TPO": "T", "PTR": "Y", "PSER": "S", "PTHR": "T", "PTYR": "Y"},
    **{"PCA": "Q", "PGLU": "Q", "PYR": "Q", "GLP": "Q", "GLA": "E", "HYL": "K", "CIT": "R"},
    **dict.fromkeys(("ABU", "AIB", "CHA", "DAB", "DAP", "NAL", "NLE", "NVA", "ORN", "SAR"), "X"),
}

_KNOWN = STANDARD | MODIFIED
_WORD = re.compile(rf"[^\s0-9,.\u00b7{re.escape(DASHES)}]+")
_JOINED = re.compile(r"(?:[A-Z][a-z]{2}){2,}\*?")
_HANDS = ("D", "L")
_OPENING = 200


def is_residue_names(text: str) -> bool:
    """Whether the text starts like Met-Ala-Gly, MetAla or MET ALA GLY."""
    words = [word for word in _words(text.lstrip()[:_OPENING]) if word not in _HANDS][:6]
    known = [word for word in words if word.upper() in _KNOWN]
    if len(words) >= 3 and known[:3] == words[:3]:
        return True
    return sum(not word.isupper() and not word.islower() for word in known) >= max(2, len(words) - 2, len(words) * 0.6)


def is_one_residue(word: str) -> bool:
    return word.istitle() and word.upper() in _KNOWN


def could_be_names(letters: str) -> bool:
    """Whether bare capitals spell residues, as METLYSTHR does. They are a peptide as they stand, too."""
    return len(letters) >= 9 and all(letters[at : at + 3] in STANDARD for at in range(0, len(letters), 3))


def one_letter_codes(text: str, notices: Notices) -> str:
    letters: list[str] = []
    for word in _words(text):
        if word in _HANDS:
            notices.say("dropped the D and L before residue names")
        elif not word.strip("*"):
            letters.append("*")
        elif letter := _KNOWN.get(word.upper()):
            letters.append(letter)
            if word.upper() in MODIFIED:
                notices.say(f"read {word} as {letter}")
        else:
            raise NotationError(
                f"'{shortened(word)}', after {len(letters):,} three-letter residue names, is no known residue; "
                "correct it, or write Xaa"
            )
    notices.say("read three-letter residue names")
    return "".join(letters)


def _words(text: str) -> list[str]:
    words = []
    for word in _WORD.findall(text):
        words += [word[at : at + 3] for at in range(0, len(word), 3)] if _JOINED.fullmatch(word) else [word]
    return words
